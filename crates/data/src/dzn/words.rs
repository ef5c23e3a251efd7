//! Names, words and strings.

use microzinc_values::Identifier;
use microzinc_values::ranges::INFINITY;

use super::Reader;
use crate::Result;
use crate::error::{Attempt, Stop};
use crate::input::text_of;
use crate::literal::{Kind, Literal};

impl Reader {
    /// A plain or a quoted name, if one comes next.
    pub(super) fn name(&mut self) -> Result<Option<String>> {
        let scanner = &mut self.scanner;
        if scanner.peek(0) == Some(b'\'') {
            let end = scanner.span(1, |byte| !matches!(byte, b'\'' | b'\n' | b'\r'));
            if scanner.peek(end) != Some(b'\'') {
                return Err(scanner.unclosed(scanner.offset(), "quoted name"));
            }
            return Ok(Some(text_of(&scanner.take(end + 1)[1..end]).into_owned()));
        }
        let length = scanner.word_length();
        let is_name = length > 0 && !matches!(scanner.peek(0), Some(b'0'..=b'9'));
        Ok(is_name.then(|| text_of(scanner.take(length)).into_owned()))
    }

    /// A value that starts with a word.
    pub(super) fn word(&mut self) -> Attempt<Literal> {
        let start = self.scanner.offset();
        let is_quoted = self.scanner.peek(0) == Some(b'\'');
        let name = self.name()?.ok_or(Stop::NotLiteral)?;
        let mut extent = self.scanner.since(start);
        let kind = match if is_quoted { "" } else { name.as_str() } {
            "true" => Kind::Bool(true),
            "false" => Kind::Bool(false),
            "infinity" => Kind::Int(INFINITY),
            word if Identifier(word).is_keyword() => return Err(Stop::NotLiteral),
            _ if self.scanner.next()? == Some(b'(') => {
                let call = self.nested(|reader| reader.call(name))?;
                extent = self.scanner.since(start);
                call
            }
            "_" => Kind::Open,
            _ => Kind::Name(name),
        };
        Ok(Literal { kind, extent })
    }

    /// A string with none but the common escapes.
    pub(super) fn string(&mut self) -> Attempt<String> {
        let scanner = &mut self.scanner;
        scanner.take(1);
        let mut bytes = Vec::new();
        loop {
            let plain = scanner.span(0, |byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
            bytes.extend_from_slice(scanner.take(plain));
            bytes.push(match (scanner.peek(0), scanner.peek(1)) {
                (Some(b'"'), _) => break,
                (Some(b'\\'), Some(b'n')) => b'\n',
                (Some(b'\\'), Some(b't')) => b'\t',
                (Some(b'\\'), Some(byte @ (b'"' | b'\'' | b'\\'))) => byte,
                _ => return Err(Stop::NotLiteral),
            });
            scanner.take(2);
        }
        scanner.take(1);
        Ok(text_of(&bytes).into_owned())
    }
}
