//! Numbers, strings and names.

use std::fmt;

use super::Printer;
use crate::ranges;

/// The significant digits that MiniZinc shows of a float.
const PRECISION: i32 = 16;

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "ann", "annotation", "any", "array", "bool", "case", "constraint", "default", "diff", "div",
    "else", "elseif", "endif", "enum", "false", "float", "function", "if", "in", "include",
    "infinity", "int", "intersect", "let", "list", "maximize", "minimize", "mod", "not", "of",
    "opt", "output", "par", "predicate", "record", "satisfy", "set", "solve", "string", "subset",
    "superset", "symdiff", "test", "then", "true", "tuple", "type", "union", "var", "where", "xor",
];

/// A name as MiniZinc source has it: in single quotes unless it is a plain identifier.
#[derive(Clone, Copy, Debug)]
pub struct Identifier<'a>(pub &'a str);

impl Identifier<'_> {
    pub fn is_keyword(self) -> bool {
        KEYWORDS.binary_search(&self.0).is_ok()
    }

    /// Whether it needs no quotes.
    pub fn is_plain(self) -> bool {
        let name = self.0.strip_prefix('_').unwrap_or(self.0);
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !self.is_keyword()
    }
}

impl fmt::Display for Identifier<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_plain() {
            f.write_str(self.0)
        } else {
            write!(f, "'{}'", self.0)
        }
    }
}

impl Printer<'_> {
    pub(super) fn identifier(&mut self, name: &str) {
        self.put(&Identifier(name).to_string());
    }

    pub(super) fn int(&mut self, value: i64) {
        self.put(itoa::Buffer::new().format(value));
    }

    /// An end of a range, where the extreme integers stand for infinity.
    pub(super) fn bound(&mut self, bound: i64) {
        match bound {
            _ if !ranges::is_infinite(bound) => self.int(bound),
            0.. => self.put("infinity"),
            _ => self.put("-infinity"),
        }
    }

    /// As C's `%.16g`, and with `.0` where that would look like an integer.
    pub(super) fn float(&mut self, value: f64) {
        if value.is_infinite() {
            return self.put(if value < 0.0 { "-infinity" } else { "infinity" });
        }
        let scientific = format!("{value:.*e}", PRECISION as usize - 1);
        let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
        let exponent: i32 = exponent.parse().unwrap_or(0);
        if (-4..PRECISION).contains(&exponent) {
            let decimals = (PRECISION - 1 - exponent) as usize;
            let fixed = format!("{value:.decimals$}");
            let (whole, fraction) = fixed.split_once('.').unwrap_or((&fixed, ""));
            self.put(&format!("{whole}.{:0<1}", fraction.trim_end_matches('0')));
        } else {
            let digits = digits.trim_end_matches('0').trim_end_matches('.');
            self.put(&format!("{digits}e{exponent:+03}"));
        }
    }

    pub(super) fn string(&mut self, value: &str) {
        if self.is_json() {
            return self.put(&serde_json::Value::from(value).to_string());
        }
        self.put("\"");
        for character in value.chars() {
            match character {
                '\n' => self.put("\\n"),
                '\t' => self.put("\\t"),
                '"' => self.put("\\\""),
                '\\' => self.put("\\\\"),
                other => self.text.push(other),
            }
        }
        self.put("\"");
    }
}
