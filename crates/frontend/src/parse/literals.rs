//! The values of numbers and of quoted text, which the grammar has already recognised.

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, Span};

use super::Built;

pub(super) fn integer(text: &str, span: Span) -> Built<i64> {
    text.parse().map_err(|_| {
        let error = Diagnostic::error("this integer does not fit in 64 bits").at(span);
        let range = format!("integers run from {} to {}", i64::MIN, i64::MAX);
        error.note(range).into()
    })
}

pub(super) fn float(text: &str, span: Span) -> Built<f64> {
    let lower = text.to_ascii_lowercase();
    let value = match lower.split_once("0x") {
        Some(("-", digits)) => Some(-hexadecimal(digits)),
        Some((_, digits)) => Some(hexadecimal(digits)),
        None => text.parse().ok(),
    };
    value.filter(|value| value.is_finite()).ok_or_else(|| {
        let error = Diagnostic::error("this float is too large").at(span);
        error.hint("write `infinity` for no bound").into()
    })
}

/// The double nearest to something like `1.8p1`.
///
/// The leading digits go into 64 bits, of which the last is set if any digit was lost. That
/// leaves enough below a double's 53 bits to round once, correctly.
fn hexadecimal(text: &str) -> f64 {
    let (digits, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let fraction = digits.split_once('.').map_or(0, |(_, after)| after.len());
    let mut exponent = exponent.parse::<f64>().unwrap_or(0.0) as i32 as i64 - 4 * fraction as i64;
    let mut mantissa = 0_u64;
    for digit in digits.chars().filter_map(|digit| digit.to_digit(16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    scale(mantissa, exponent)
}

/// `mantissa` times 2 to the power `exponent`, with ties rounded to even.
fn scale(mantissa: u64, exponent: i64) -> f64 {
    const LEAST_EXPONENT: i64 = -1074;
    let width = i64::from(u64::BITS - mantissa.leading_zeros());
    let unit = (exponent + width - i64::from(f64::MANTISSA_DIGITS)).max(LEAST_EXPONENT);
    if mantissa == 0 || unit - exponent > width {
        return 0.0;
    }
    let fixed_point = u128::from(mantissa) << (64 - (unit - exponent));
    let (units, rest) = ((fixed_point >> 64) as u64, fixed_point as u64);
    let rounds_up = rest > 1 << 63 || rest == 1 << 63 && units % 2 == 1;
    let biased = (unit - LEAST_EXPONENT).min(2047) as u64;
    f64::from_bits(((biased << 52) + units + u64::from(rounds_up)).min(f64::INFINITY.to_bits()))
}

/// The text between two quotes. A backslash that starts no escape stands for itself.
pub(super) fn unquote<'a>(arena: &'a Bump, quoted: &'a str) -> &'a str {
    let mut rest = &quoted[1..quoted.len() - 1];
    if !rest.contains('\\') {
        return rest;
    }
    let mut text = bumpalo::collections::String::new_in(arena);
    while let Some((before, after)) = rest.split_once('\\') {
        let (character, length) = escape(after).unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text.push_str(rest);
    text.into_bump_str()
}

/// The character that the text after a backslash stands for, and how many bytes say so.
fn escape(text: &str) -> Option<(char, usize)> {
    Some(match text.chars().next()? {
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        't' => ('\t', 1),
        'x' => (u8::from_str_radix(text.get(1..3)?, 16).ok()?.into(), 3),
        itself @ ('\\' | '"' | '\'') => (itself, 1),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hexadecimal_floats_round_to_the_nearest() {
        let cases = [
            ("1.8p1", 3.0),
            ("10", 16.0),
            (".8", 0.5),
            ("0p99999999999", 0.0),
            ("1.00000000000008", 1.0),
            ("1.000000000000080000000001", 1.0 + f64::EPSILON),
            ("1.00000000000018", 1.0 + 2.0 * f64::EPSILON),
            ("1.fffffffffffffp1023", f64::MAX),
            ("1.fffffffffffff8p1023", f64::INFINITY),
            ("1p99999999999", f64::INFINITY),
            ("1p-1022", f64::MIN_POSITIVE),
            ("1p-1074", f64::from_bits(1)),
            ("1p-1075", 0.0),
            ("1.1p-1075", f64::from_bits(1)),
            ("1p-99999999999", 0.0),
        ];
        for (text, value) in cases {
            assert_eq!(hexadecimal(text), value, "0x{text}");
        }
    }

    #[test]
    fn a_backslash_without_an_escape_is_kept() {
        let arena = Bump::new();
        assert_eq!(unquote(&arena, r#""a\n\x41\"\q\""#), "a\nA\"\\q\\");
    }
}
