//! The fast path: runs of plain items, which are nearly all the bytes of a large file.
//!
//! A run works on the window alone, and takes an item only when it sees the comma or the bracket
//! after it. Whatever else there is, the end of the window included, it leaves untouched for the
//! general reader.

use super::{Scanner, is_word_byte};
use crate::items::Items;

impl Scanner {
    /// After an item of a list, takes each `, item` that is of the kind that the list packs.
    #[inline]
    pub fn run(&mut self, items: &mut Items) {
        let bytes = &self.window[self.at..];
        self.at += match items {
            Items::Ints(items, _) => run(bytes, integer, |value| push(items, value)),
            Items::Floats(items, _) => run(bytes, float, |value| push(items, value)),
            Items::Bools(items, _) => run(bytes, boolean, |value| push(items, value)),
            Items::Names(names) => run(bytes, word, |name| names.repeat(name)),
            Items::Mixed(_) => 0,
        };
    }
}

fn push<T>(items: &mut Vec<T>, item: T) -> bool {
    items.push(item);
    true
}

/// The number of bytes taken.
#[inline]
fn run<'a, T>(
    bytes: &'a [u8],
    read: impl Fn(&'a [u8]) -> Option<(T, &'a [u8])>,
    mut accept: impl FnMut(T) -> bool,
) -> usize {
    let mut rest = bytes;
    while let [b',', after @ ..] = rest
        && let Some((item, after)) = read(after.trim_ascii_start())
        && let after @ [b',' | b'|' | b']' | b'}', ..] = after.trim_ascii_start()
        && accept(item)
    {
        rest = after;
    }
    bytes.len() - rest.len()
}

#[inline]
fn integer(bytes: &[u8]) -> Option<(i64, &[u8])> {
    let is_negative = *bytes.first()? == b'-';
    let bytes = &bytes[usize::from(is_negative)..];
    let (mut value, mut length) = eight_digits(*bytes.first_chunk()?)?;
    if length == 8 {
        while let Some(digit @ b'0'..=b'9') = bytes.get(length) {
            value = value.checked_mul(10)?.checked_add((digit - b'0').into())?;
            length += 1;
        }
    }
    Some((if is_negative { -value } else { value }, &bytes[length..]))
}

/// The value and the number of the leading digits, with no branch on how many there are.
#[inline]
fn eight_digits(bytes: [u8; 8]) -> Option<(i64, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    let above_nine = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let length = above_nine.trailing_zeros() / 8;
    let ones = digits.checked_shl(64 - 8 * length)?;
    let pairs = (ones.wrapping_mul(10) + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    let value = fours.wrapping_mul(10_000).wrapping_add(fours >> 32) & 0xFFFF_FFFF;
    Some((value as i64, length as usize))
}

fn float(bytes: &[u8]) -> Option<(f64, &[u8])> {
    let is_part = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
    let (text, rest) = bytes.split_at(bytes.iter().position(|byte| !is_part(byte))?);
    let ([b'-', b'0'..=b'9', ..] | [b'0'..=b'9', ..], [.., b'0'..=b'9']) = (text, text) else {
        return None;
    };
    let value: f64 = str::from_utf8(text).ok()?.parse().ok()?;
    value.is_finite().then_some((value, rest))
}

fn boolean(bytes: &[u8]) -> Option<(i64, &[u8])> {
    let truth = bytes.strip_prefix(b"true").map(|rest| (1, rest));
    truth.or_else(|| Some((0, bytes.strip_prefix(b"false")?)))
}

fn word(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let length = bytes.iter().position(|&byte| !is_word_byte(byte))?;
    let (word, rest) = bytes.split_at(length);
    let is_name = word.first()?.is_ascii_alphabetic();
    (is_name && !matches!(word, b"true" | b"false" | b"infinity" | b"null")).then_some((word, rest))
}
