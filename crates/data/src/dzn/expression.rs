//! Finds the end of an expression, knowing only brackets, strings and comments.

use microzinc_diagnostics::Lookalike;

use super::Reader;
use crate::Result;
use crate::input::Extent;
use crate::literal::{Kind, Literal};

/// A bracket that is still open.
struct Open {
    start: usize,
    close: u8,
    /// It is the `\(` of the string that starts there, which goes on after it.
    string: Option<usize>,
}

impl Reader {
    pub(super) fn expression(&mut self, ends: &[Option<u8>]) -> Result<Literal> {
        let start = self.scanner.offset();
        let mut open: Vec<Open> = Vec::new();
        loop {
            let end = self.scanner.offset();
            let next = self.scanner.next()?;
            if open.is_empty() && ends.contains(&next) && end > start {
                let (kind, extent) = (Kind::Expression, Extent { start, end });
                return Ok(Literal { kind, extent });
            }
            let here = self.scanner.offset();
            let close = open.last().map(|open| open.close);
            match next {
                Some(b'\'') => drop(self.name()?),
                Some(b'"') => open.extend(self.string_part(here)?),
                Some(bracket @ (b'(' | b'[' | b'{')) => {
                    self.scanner.take(1);
                    open.push(Open {
                        start: here,
                        close: if bracket == b'(' { b')' } else { bracket + 2 },
                        string: None,
                    });
                }
                Some(_) if next == close => match open.pop().and_then(|open| open.string) {
                    Some(string) => open.extend(self.string_part(string)?),
                    None => drop(self.scanner.take(1)),
                },
                // Between the items of a `let`.
                Some(b';') if close == Some(b'}') => drop(self.scanner.take(1)),
                Some(b',') if close.is_some() => drop(self.scanner.take(1)),
                None if let Some(last) = open.last() => {
                    return Err(self.scanner.unclosed(last.start, "bracket"));
                }
                None | Some(b')' | b']' | b'}' | b';' | b',') => {
                    let expected = match close.or(ends.last().copied().flatten()) {
                        Some(close) => format!("`,` or `{}`", char::from(close)),
                        None if end == start => "a value".to_owned(),
                        None => "`;`".to_owned(),
                    };
                    return Err(self.scanner.unexpected(&expected));
                }
                Some(_) => self.other_character()?,
            }
        }
    }

    /// Passes a `"` or the `)` of an interpolation, and the text up to the next of them.
    fn string_part(&mut self, start: usize) -> Result<Option<Open>> {
        let scanner = &mut self.scanner;
        scanner.take(1);
        let mut has_curly_quote = false;
        loop {
            let length = match (scanner.character(0), scanner.peek(1)) {
                (Some(('"', _)), _) => {
                    scanner.take(1);
                    return Ok(None);
                }
                (Some(('\\', _)), Some(b'(')) => {
                    scanner.take(2);
                    return Ok(Some(Open {
                        start: scanner.offset() - 1,
                        close: b')',
                        string: Some(start),
                    }));
                }
                (Some(('\\', _)), Some(_)) => 2,
                (None | Some(('\n' | '\r', _)), _) => break,
                (Some((character, length)), _) => {
                    has_curly_quote |= matches!(character, '“' | '”');
                    length
                }
            };
            scanner.take(length);
        }
        let error = scanner.unclosed(start, "string");
        Err(if has_curly_quote {
            error.hint("a curly quote does not end a string; use `\"`")
        } else {
            error
        })
    }

    fn other_character(&mut self) -> Result<()> {
        match self.scanner.character(0) {
            Some((character, length)) if Lookalike::of(character).is_none() => {
                self.scanner.take(length);
                Ok(())
            }
            _ => Err(self.scanner.unexpected("a value")),
        }
    }
}
