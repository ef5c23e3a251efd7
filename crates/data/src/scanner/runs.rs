//! The fast path: runs of plain items, which are nearly all the bytes of a large file.
//!
//! A run works on the window alone, and takes an item only when it sees the comma or the bracket
//! after it. Whatever else there is, the end of the window included, it leaves untouched for the
//! general reader.

use microzinc_values::ranges::{self, Range};

use super::{Scanner, is_word_byte};
use crate::input::Extent;
use crate::items::Items;
use crate::literal::{Kind, Literal};

impl Scanner {
    /// Takes the next items of a list and the commas between them, while they are of the kind that
    /// the list packs. Says whether it took any.
    pub fn run(&mut self, items: &mut Items) -> bool {
        let bytes = &self.window[self.at..];
        let length = match items {
            Items::Ints(items, _) => run(bytes, integer, |value| push(items, value)),
            Items::Floats(items, _) => run(bytes, float, |value| push(items, value)),
            Items::Bools(items, _) => run(bytes, boolean, |value| push(items, value)),
            Items::Names(names) => run(bytes, word, |name| names.repeat(name)),
            Items::Mixed(others) if others.is_empty() => return self.first_run(items),
            Items::Mixed(_) => 0,
        };
        self.at += length;
        length > 0
    }

    /// Like `run`, for sets of integers in braces, which only `.dzn` has.
    pub fn run_of_sets(&mut self, items: &mut Items) -> bool {
        let (limit, mut members) = (self.base + self.window.len(), Vec::new());
        let read = |bytes| {
            let (set, rest) = set(bytes, &mut members)?;
            let [start, end] = [bytes, rest].map(|tail| limit - tail.len());
            let (kind, extent) = (Kind::IntSet(set), Extent { start, end });
            Some((Literal { kind, extent }, rest))
        };
        let length = run(&self.window[self.at..], read, |set| {
            items.push(set);
            true
        });
        self.at += length;
        length > 0
    }

    /// Most lists start with an integer, and most sets have too few to spare the first.
    fn first_run(&mut self, items: &mut Items) -> bool {
        let (start, end) = (self.offset(), self.offset() + 1);
        let mut integers = Items::Ints(Vec::new(), Extent { start, end });
        let is_taken = self.run(&mut integers);
        if is_taken {
            *items = integers;
        }
        is_taken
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
    mut read: impl FnMut(&'a [u8]) -> Option<(T, &'a [u8])>,
    mut accept: impl FnMut(T) -> bool,
) -> usize {
    let (mut next, mut rest) = (bytes, bytes);
    while let Some((item, after)) = read(next.trim_ascii_start())
        && let after @ [separator @ (b',' | b'|' | b']' | b'}'), beyond @ ..] =
            after.trim_ascii_start()
        && accept(item)
    {
        (next, rest) = (beyond, after);
        if *separator != b',' {
            break;
        }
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

#[inline]
fn float(bytes: &[u8]) -> Option<(f64, &[u8])> {
    short_float(bytes).or_else(|| any_float(bytes))
}

/// With 15 digits or fewer, both sides of the division are exact, so its one rounding is right.
#[inline]
fn short_float(bytes: &[u8]) -> Option<(f64, &[u8])> {
    let sign = usize::from(*bytes.first()? == b'-');
    let (whole, before) = eight_digits(*bytes[sign..].first_chunk()?)?;
    let bytes = bytes[sign + before..].strip_prefix(b".")?;
    let (fraction, after) = eight_digits(*bytes.first_chunk()?)?;
    if matches!(bytes.get(after)?, b'0'..=b'9' | b'e' | b'E') || before + after > 15 {
        return None;
    }
    let scale = 10_i64.pow(after as u32);
    let value = (whole * scale + fraction) as f64 / scale as f64;
    Some((if sign == 1 { -value } else { value }, &bytes[after..]))
}

fn any_float(bytes: &[u8]) -> Option<(f64, &[u8])> {
    let is_part = |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'-' | b'+' | b'e' | b'E');
    let (text, rest) = bytes.split_at(bytes.iter().position(|byte| !is_part(byte))?);
    let ([b'-', b'0'..=b'9', ..] | [b'0'..=b'9', ..], [.., b'0'..=b'9']) = (text, text) else {
        return None;
    };
    let value: f64 = str::from_utf8(text).ok()?.parse().ok()?;
    value.is_finite().then_some((value, rest))
}

/// `members` is scratch space.
fn set<'a>(bytes: &'a [u8], members: &mut Vec<i64>) -> Option<(Vec<Range>, &'a [u8])> {
    let inside = bytes.strip_prefix(b"{")?;
    members.clear();
    let length = run(inside, integer, |member| push(members, member));
    let rest = inside[length..].trim_ascii_start().strip_prefix(b"}")?;
    Some((ranges::from_members(members.iter().copied()), rest))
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
