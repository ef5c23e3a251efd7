//! Cuts text into tokens, one at a time.
//!
//! The lexer is a position and nothing more, so the parser looks ahead by copying it. A fault is a
//! token of its own, which no rule of the grammar takes.

use crate::Op;
use crate::token::{Kind, Token};

#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at }
    }

    pub fn next(&mut self) -> Token {
        self.skip_blanks();
        let start = self.at;
        let kind = match self.rest() {
            [] => Kind::End,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                self.skip_while(is_word);
                Kind::of_word(&self.text.as_bytes()[start..self.at])
            }
            [b'0'..=b'9', ..] => self.number(),
            [b'"', ..] => self.string(),
            [b'\'', ..] => self.enclosed(b'\'', Kind::Quoted),
            [b'`', ..] => self.enclosed(b'`', Kind::Backquoted),
            [b'$', ..] => {
                self.skip_while(|byte| byte == b'$');
                self.skip_while(is_word);
                Kind::TypeVariable
            }
            [0x80..=0xFF, ..] => self.symbol(),
            rest => {
                let (kind, length) = punctuation(rest);
                self.at += length;
                kind
            }
        };
        let end = self.at;
        Token { kind, start, end }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| test(byte)).count();
    }

    /// Stops at a comment that never ends.
    fn skip_blanks(&mut self) {
        loop {
            match self.rest() {
                [b' ' | b'\n' | b'\t' | b'\r' | 0x0C, ..] => self.at += 1,
                [b'%', ..] => {
                    let rest = &self.text[self.at..];
                    self.at += rest.find('\n').unwrap_or(rest.len());
                }
                [b'/', b'*', rest @ ..] => match memchr::memmem::find(rest, b"*/") {
                    Some(length) => self.at += length + 4,
                    None => return,
                },
                _ => return,
            }
        }
    }

    fn number(&mut self) -> Kind {
        let is_field =
            matches!(self.text.as_bytes()[..self.at], [.., before, b'.'] if before != b'.');
        match self.rest() {
            _ if is_field => self.skip_while(|byte| byte.is_ascii_digit()),
            [
                b'0',
                b'x' | b'X',
                b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F' | b'.',
                ..,
            ] => {
                self.at += 2;
                return self.digits(|byte| byte.is_ascii_hexdigit(), b'p');
            }
            [b'0', b'o', b'0'..=b'7', ..] => {
                self.at += 2;
                self.skip_while(|byte| byte.is_ascii_digit());
            }
            _ => return self.digits(|byte| byte.is_ascii_digit(), b'e'),
        }
        Kind::Int
    }

    /// Digits, and then a fraction and an exponent if they are there.
    fn digits(&mut self, is_digit: impl Fn(u8) -> bool + Copy, exponent: u8) -> Kind {
        self.skip_while(is_digit);
        let whole = self.at;
        if matches!(self.rest(), &[b'.', next, ..] if is_digit(next) || exponent == b'p' && next | 32 == b'p')
        {
            self.at += 1;
            self.skip_while(is_digit);
        }
        if let [mark, b'0'..=b'9', ..] | [mark, b'+' | b'-', b'0'..=b'9', ..] = self.rest()
            && mark.to_ascii_lowercase() == exponent
        {
            self.at += 2;
            self.skip_while(|byte| byte.is_ascii_digit());
        }
        if self.at == whole {
            Kind::Int
        } else {
            Kind::Float
        }
    }

    fn enclosed(&mut self, quote: u8, kind: Kind) -> Kind {
        self.at += 1;
        self.skip_while(|byte| byte != quote && byte != b'\n');
        if self.rest().first() != Some(&quote) {
            return Kind::UnclosedName;
        }
        self.at += 1;
        kind
    }

    /// A string ends at the first quote that is in no `\(…)`.
    fn string(&mut self) -> Kind {
        // For each interpolation that is open, the number of brackets open in it.
        let mut open = Vec::<usize>::new();
        let mut in_text = true;
        self.at += 1;
        loop {
            let mut length = 1;
            match (in_text, self.rest(), open.last_mut()) {
                (_, [], _) | (true, [b'\n', ..], _) => return Kind::UnclosedString,
                (true, [b'"', ..], None) => {
                    self.at += 1;
                    return Kind::String;
                }
                (_, [b'"', ..], _) => in_text = !in_text,
                (true, [b'\\', b'(', ..], _) => {
                    open.push(0);
                    (in_text, length) = (false, 2);
                }
                (true, [b'\\', b'"' | b'\\', ..], _) => length = 2,
                (false, [b'\'', ..], _) => {
                    self.enclosed(b'\'', Kind::Quoted);
                    length = 0;
                }
                (false, [b'(', ..], Some(brackets)) => *brackets += 1,
                (false, [b')', ..], Some(0)) => {
                    open.pop();
                    in_text = true;
                }
                (false, [b')', ..], Some(brackets)) => *brackets -= 1,
                _ => {}
            }
            self.at += length;
        }
    }

    fn symbol(&mut self) -> Kind {
        let rest = &self.text[self.at..];
        if rest.starts_with("⁻¹") {
            self.at += "⁻¹".len();
            return Kind::Inverse;
        }
        rest.chars().next().map_or(Kind::End, |symbol| {
            self.at += symbol.len_utf8();
            Kind::of_symbol(symbol)
        })
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// The longest token at the start of `text`, and its length.
fn punctuation(text: &[u8]) -> (Kind, usize) {
    match text {
        [b'(', ..] => (Kind::Open, 1),
        [b')', ..] => (Kind::Close, 1),
        [b'[', b'|', ..] => (Kind::OpenMatrix, 2),
        [b'[', ..] => (Kind::OpenSquare, 1),
        [b']', ..] => (Kind::CloseSquare, 1),
        [b'{', ..] => (Kind::OpenCurly, 1),
        [b'}', ..] => (Kind::CloseCurly, 1),
        [b'|', b']', ..] => (Kind::CloseMatrix, 2),
        [b'|', ..] => (Kind::Bar, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b':', b':', ..] => (Kind::Colons, 2),
        [b':', ..] => (Kind::Colon, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'.', b'.', b'<', ..] => (Op::RangeOpenHigh.into(), 3),
        [b'.', b'.', ..] => (Op::Range.into(), 2),
        [b'.', ..] => (Kind::Dot, 1),
        [b'<', b'.', b'.', b'<', ..] => (Op::RangeOpen.into(), 4),
        [b'<', b'.', b'.', ..] => (Op::RangeOpenLow.into(), 3),
        [b'<', b'-', b'>', ..] => (Op::Equivalent.into(), 3),
        [b'<', b'-', ..] => (Op::ImpliedBy.into(), 2),
        [b'<', b'=', ..] => (Op::Le.into(), 2),
        [b'<', b'>', ..] => (Kind::Absent, 2),
        [b'<', ..] => (Op::Lt.into(), 1),
        [b'>', b'=', ..] => (Op::Ge.into(), 2),
        [b'>', ..] => (Op::Gt.into(), 1),
        [b'=', b'=', ..] => (Op::Eq.into(), 2),
        [b'=', ..] => (Op::Eq.into(), 1),
        [b'!', b'=', ..] => (Op::Ne.into(), 2),
        [b'-', b'>', ..] => (Op::Implies.into(), 2),
        [b'-', ..] => (Op::Minus.into(), 1),
        [b'+', b'+', ..] => (Op::Concat.into(), 2),
        [b'+', ..] => (Op::Plus.into(), 1),
        [b'*', ..] => (Op::Times.into(), 1),
        [b'^', ..] => (Op::Power.into(), 1),
        [b'/', b'*', ..] => (Kind::UnclosedComment, 2),
        [b'/', b'\\', ..] => (Op::And.into(), 2),
        [b'/', ..] => (Op::Divide.into(), 1),
        [b'\\', b'/', ..] => (Op::Or.into(), 2),
        [b'~', b'=', ..] => (Op::WeakEq.into(), 2),
        [b'~', b'!', b'=', ..] => (Op::WeakNe.into(), 3),
        [b'~', b'+', ..] => (Op::WeakPlus.into(), 2),
        [b'~', b'-', ..] => (Op::WeakMinus.into(), 2),
        [b'~', b'*', ..] => (Op::WeakTimes.into(), 2),
        [b'~', b'/', ..] => (Op::WeakDivide.into(), 2),
        [b'~', b'd', b'i', b'v', ..] => (Op::WeakDiv.into(), 4),
        _ => (Kind::Stray, 1),
    }
}
