//! Numbers, one at a time.

use super::Scanner;
use crate::Result;
use crate::literal::Kind;

impl Scanner {
    /// Reads the number whose first digit comes next. Its sign, if any, stood at `start`.
    pub fn number(&mut self, start: usize, is_negative: bool) -> Result<Kind> {
        let radix = match (self.peek(0), self.peek(1), self.peek(2)) {
            (Some(b'0'), Some(b'x'), Some(digit)) if digit.is_ascii_hexdigit() => 16,
            (Some(b'0'), Some(b'o'), Some(b'0'..=b'7')) => 8,
            _ => 10,
        };
        self.take(if radix == 10 { 0 } else { 2 });
        let whole = self.span(0, |byte| char::from(byte).is_digit(radix));
        let length = if radix == 10 {
            self.float_length(whole)
        } else {
            whole
        };
        let digits = str::from_utf8(self.take(length)).unwrap_or_default();
        let (number, limit) = if length == whole {
            let magnitude = i128::from_str_radix(digits, radix).ok();
            let value = magnitude.map(|value| if is_negative { -value } else { value });
            let value = value.and_then(|value| i64::try_from(value).ok());
            (value.map(Kind::Int), "an integer does not fit in 64 bits")
        } else {
            let magnitude = digits.parse().ok().filter(|value: &f64| value.is_finite());
            let value = magnitude.map(|value| if is_negative { -value } else { value });
            (value.map(Kind::Float), "a float is too large")
        };
        number.ok_or_else(|| self.error(self.since(start), limit))
    }

    /// Extends the length of a run of digits over a fraction and an exponent.
    fn float_length(&mut self, mut length: usize) -> usize {
        if self.peek(length) == Some(b'.') {
            length = self.digits(length + 1).unwrap_or(length);
        }
        if matches!(self.peek(length), Some(b'e' | b'E')) {
            let sign = usize::from(matches!(self.peek(length + 1), Some(b'+' | b'-')));
            length = self.digits(length + 1 + sign).unwrap_or(length);
        }
        length
    }

    fn digits(&mut self, ahead: usize) -> Option<usize> {
        Some(self.span(ahead, |byte| byte.is_ascii_digit())).filter(|&end| end > ahead)
    }
}
