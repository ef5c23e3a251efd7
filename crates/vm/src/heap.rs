//! The heap of sets, strings, arrays and tuples: one stack of words, freed by regions.
//!
//! Values never change, so an object points only to older ones, and everything above a mark can be
//! dropped at once. An address is checked at every use, which is why no bytecode can do harm here.
//!
//! | Object | Words |
//! |---|---|
//! | Tuple | its fields |
//! | Set | the number of ranges, then both ends of each |
//! | String | the number of bytes, then the bytes |
//! | Array | see [`array`] |

mod array;
mod copy;

use microzinc_values::ranges::Range;

pub(crate) use self::array::{describe, places, size_of_range};
pub(crate) use self::copy::Frozen;
use crate::fault::{Outcome, error, malformed};
use crate::value::Value;

/// The most words that the heap holds, and so the most members of an array: 16 GiB.
pub(crate) const MAX_HEAP_WORDS: usize = 1 << 31;

#[derive(Default)]
pub(crate) struct Heap {
    words: Vec<Value>,
    /// What lies below is kept for good, whatever is released: the constants and the globals.
    floor: usize,
    /// Where survivors are assembled.
    spare: Vec<Value>,
}

/// A heap's extent, to which it can be taken back.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    height: usize,
    floor: usize,
}

impl Heap {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.words.len()
    }

    #[inline(always)]
    pub fn release(&mut self, mark: usize) {
        self.words.truncate(mark.max(self.floor));
    }

    pub fn pin(&mut self) {
        self.floor = self.height();
    }

    pub fn extent(&self) -> Extent {
        Extent {
            height: self.height(),
            floor: self.floor,
        }
    }

    /// Frees even what was pinned since.
    pub fn restore(&mut self, extent: Extent) {
        self.words.truncate(extent.height);
        self.floor = extent.floor;
    }

    #[inline(always)]
    pub fn word(&self, address: usize) -> Outcome<Value> {
        self.words.get(address).copied().ok_or_else(malformed)
    }

    #[inline(always)]
    pub fn words(&self, address: usize, count: usize) -> Outcome<&[Value]> {
        self.words
            .get(address..address + count)
            .ok_or_else(malformed)
    }

    /// Makes room for an object, and gives its address.
    #[inline]
    fn allocate(&mut self, words: usize) -> Outcome<Value> {
        if self.words.capacity() - self.height() < words {
            self.grow(words)?;
        }
        Ok(self.height().into())
    }

    #[cold]
    fn grow(&mut self, words: usize) -> Outcome<()> {
        if words > MAX_HEAP_WORDS.saturating_sub(self.height()) {
            return Err(error(
                "the values in use take more than the limit of 16 GiB",
            ));
        }
        self.words
            .try_reserve(words)
            .map_err(|_| error("out of memory"))
    }

    #[inline]
    pub fn new_tuple(&mut self, fields: &[Value]) -> Outcome<Value> {
        let tuple = self.allocate(fields.len())?;
        self.words.extend_from_slice(fields);
        Ok(tuple)
    }

    #[inline(always)]
    pub fn field(&self, tuple: Value, index: usize) -> Outcome<Value> {
        self.word(tuple.low() + index)
    }

    #[inline]
    pub fn new_range(&mut self, low: i64, high: i64) -> Outcome<Value> {
        if low <= high {
            self.new_set(&[[low, high]])
        } else {
            self.new_set(&[])
        }
    }

    #[inline]
    pub fn new_set(&mut self, ranges: &[Range]) -> Outcome<Value> {
        let set = self.allocate(1 + 2 * ranges.len())?;
        self.words.push(ranges.len().into());
        self.words.extend_from_slice(bytemuck::cast_slice(ranges));
        Ok(set)
    }

    pub fn new_float_set(&mut self, intervals: &[[f64; 2]]) -> Outcome<Value> {
        self.new_set(bytemuck::cast_slice(intervals))
    }

    #[inline]
    pub fn set(&self, set: Value) -> Outcome<&[Range]> {
        let count = self.word(set.low())?.low();
        self.words(set.low() + 1, 2 * count)
            .map(bytemuck::cast_slice)
    }

    /// Like [`Self::set`], for code that relies on the ranges' being in order.
    pub fn checked_set(&self, set: Value) -> Outcome<&[Range]> {
        let ranges = self.set(set)?;
        let is_normal = ranges.iter().all(|[low, high]| low <= high)
            && ranges.is_sorted_by(|a, b| a[1].saturating_add(1) < b[0]);
        if is_normal {
            Ok(ranges)
        } else {
            Err(malformed())
        }
    }

    pub fn float_set(&self, set: Value) -> Outcome<&[[f64; 2]]> {
        let intervals: &[[f64; 2]] = bytemuck::cast_slice(self.set(set)?);
        if intervals.as_flattened().is_sorted() {
            Ok(intervals)
        } else {
            Err(malformed())
        }
    }

    pub fn new_string(&mut self, text: &str) -> Outcome<Value> {
        let words = text.len().div_ceil(8);
        if u32::try_from(text.len()).is_err() {
            return Err(error("a string is longer than the limit of 4 GiB"));
        }
        let string = self.allocate(1 + words)?;
        self.words.push(text.len().into());
        self.words.resize(string.low() + 1 + words, Value(0));
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.words[string.low() + 1..]);
        bytes[..text.len()].copy_from_slice(text.as_bytes());
        Ok(string)
    }

    pub fn string(&self, string: Value) -> Outcome<&str> {
        let length = self.word(string.low())?.low();
        let bytes: &[u8] = bytemuck::cast_slice(self.words(string.low() + 1, length.div_ceil(8))?);
        str::from_utf8(&bytes[..length]).map_err(|_| malformed())
    }
}
