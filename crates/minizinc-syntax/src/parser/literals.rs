//! Numbers, strings and the other constants.

use microzinc_diagnostics::Span;

use super::errors::{error, error_with_hint};
use super::{Gathered, Parser, Result};
use crate::ast::{Expr, ExprKind};
use crate::lexer::Lexer;
use crate::token::{Keyword, Kind};

impl<'a> Parser<'a> {
    pub(super) fn constant(&mut self) -> Result<ExprKind<'a>> {
        let kind = match self.token.kind {
            Kind::Keyword(Keyword::True) => ExprKind::Bool(true),
            Kind::Keyword(Keyword::False) => ExprKind::Bool(false),
            Kind::Keyword(Keyword::Infinity) => ExprKind::Int(i64::MAX),
            Kind::Absent => ExprKind::Absent,
            _ => return Err(self.unexpected("an expression")),
        };
        self.advance();
        Ok(kind)
    }

    pub(super) fn integer(&mut self) -> Result<ExprKind<'a>> {
        let token = self.advance();
        let text = self.text_of(token);
        let value = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => i64::from_str_radix(&text[2..], 16),
            [b'0', b'o', ..] => i64::from_str_radix(&text[2..], 8),
            _ => text.parse(),
        };
        (value.map(ExprKind::Int))
            .map_err(|_| error("this is no integer of 64 bits", self.span_of(token)))
    }

    /// A minus sign and the one magnitude that fits only with it.
    pub(super) fn at_least_integer(&self) -> bool {
        self.text_of({ self.lexer }.next()) == "9223372036854775808"
    }

    pub(super) fn float(&mut self) -> Result<ExprKind<'a>> {
        let token = self.advance();
        let text = self.text_of(token);
        let value = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => hexadecimal_float(&text[2..]),
            _ => text.parse().ok(),
        };
        (value.filter(|value| value.is_finite()).map(ExprKind::Float))
            .ok_or_else(|| error("this is no float of 64 bits", self.span_of(token)))
    }

    pub(super) fn string(&mut self) -> Result<Expr<'a>> {
        let (token, after) = (self.token, self.lexer);
        let span = self.span_of(token);
        let mut parts = Gathered::new();
        let mut at = token.start + 1;
        loop {
            let (text, stop) = self.string_text(at, token.end - 1)?;
            let kind = ExprKind::String(text);
            parts.push(Expr { kind, span });
            if stop == token.end - 1 {
                break;
            }
            self.lexer = Lexer::new(&self.text[..token.end - 1], stop + 2);
            self.advance();
            parts.push(self.expr()?);
            at = self.token.end;
            if !self.at(Kind::Close) {
                return Err(self.unexpected("`)`"));
            }
        }
        (self.token, self.lexer) = (token, after);
        self.advance();
        Ok(match parts[..] {
            [text] => text,
            _ => self.finish(token.start, ExprKind::Interpolation(self.keep(&parts))),
        })
    }

    /// The text from `start` to the next `\(` or to `end`, and where it stops.
    fn string_text(&self, start: usize, end: usize) -> Result<(&'a str, usize)> {
        let mut rest = &self.text[start..end];
        if !rest.contains('\\') {
            return Ok((rest, end));
        }
        let mut bytes = Vec::with_capacity(rest.len());
        while !rest.is_empty() && !rest.starts_with("\\(") {
            if let Some(escaped) = rest.strip_prefix('\\') {
                let (byte, length) = escape(escaped).ok_or_else(|| {
                    let span = Span::new(self.file, end - rest.len(), end - rest.len() + 2);
                    error_with_hint("unknown escape", span, "a backslash is written `\\\\`")
                })?;
                bytes.push(byte);
                rest = &escaped[length..];
            } else {
                let plain;
                (plain, rest) = rest.split_at(rest.find('\\').unwrap_or(rest.len()));
                bytes.extend(plain.as_bytes());
            }
        }
        let text = self.arena.alloc_str(&String::from_utf8_lossy(&bytes));
        Ok((text, end - rest.len()))
    }
}

/// The byte that the text after a backslash stands for, and how much of the text says so.
fn escape(text: &str) -> Option<(u8, usize)> {
    let number = |skip: usize, most: usize, radix: u32| {
        let digits = text[skip..].chars().take(most);
        let end = skip + digits.take_while(|digit| digit.is_digit(radix)).count();
        Some((u8::from_str_radix(&text[skip..end], radix).ok()?, end))
    };
    match text.bytes().next()? {
        b'n' => Some((b'\n', 1)),
        b't' => Some((b'\t', 1)),
        b'r' => Some((b'\r', 1)),
        same @ (b'"' | b'\'' | b'\\') => Some((same, 1)),
        b'x' => number(1, 2, 16),
        _ => number(0, 3, 8),
    }
}

/// The value of `1.8p+1`.
fn hexadecimal_float(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P'])?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mantissa = u128::from_str_radix(&[whole, fraction].concat(), 16).ok()?;
    let exponent =
        i32::from(exponent.parse::<i16>().ok()?) - 4 * i32::try_from(fraction.len()).ok()?;
    // In two steps, as the power alone may be out of range where the product is not.
    let half = exponent / 2;
    Some(mantissa as f64 * 2_f64.powi(half) * 2_f64.powi(exponent - half))
}
