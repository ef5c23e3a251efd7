//! Arrays: a header that points to the members, so that reshaping copies none of them.
//!
//! The header is the members' address and number in one word, a word of [`Notes`], and then the
//! least index and the size of each dimension.

use microzinc_values::Indexing;
use microzinc_values::ranges::Range;
use smallvec::SmallVec;

use super::{Heap, MAX_HEAP_WORDS};
use crate::fault::{Fault, Outcome, error, malformed};
use crate::value::Value;

pub(super) const HEADER: usize = 2;

/// The number of dimensions in the low byte, then flags, and in the high half the number that the
/// call cache knows the array by.
#[derive(Clone, Copy)]
pub(super) struct Notes(pub u64);

impl Notes {
    const SIZES_ONLY: u64 = 1 << 8;
    const LENGTH_ONLY: u64 = 1 << 9;
    /// No member is an integer that has to be boxed to be a term.
    const PLAIN: u64 = 1 << 10;

    pub fn dimensions(self) -> usize {
        self.0 as u8 as usize
    }
}

/// An array's header.
#[derive(Clone, Copy)]
pub(crate) struct Array<'h> {
    pub first: usize,
    pub length: usize,
    notes: Notes,
    /// The least index and the size of each.
    dimensions: &'h [[i64; 2]],
}

impl Array<'_> {
    pub fn index_sets(&self) -> SmallVec<[Range; 4]> {
        self.dimensions
            .iter()
            .map(|&dimension| index_set(dimension))
            .collect()
    }

    pub fn index_set(&self, dimension: usize) -> Option<Range> {
        self.dimensions.get(dimension).copied().map(index_set)
    }

    pub fn indexing(&self) -> Indexing {
        match self.notes.0 & (Notes::SIZES_ONLY | Notes::LENGTH_ONLY) {
            0 => Indexing::Exact,
            Notes::SIZES_ONLY => Indexing::Sizes,
            _ => Indexing::Length,
        }
    }

    pub fn is_known_plain(&self) -> bool {
        self.notes.0 & Notes::PLAIN != 0
    }

    pub fn identity(&self) -> Option<u32> {
        ((self.notes.0 >> 32) as u32).checked_sub(1)
    }
}

fn index_set([low, size]: [i64; 2]) -> Range {
    [low, low.wrapping_add(size).wrapping_sub(1)]
}

/// The number of indices in a range, if an array can have that many.
pub(crate) fn size_of_range([low, high]: Range) -> Option<usize> {
    let size = usize::try_from((i128::from(high) - i128::from(low) + 1).max(0));
    size.ok().filter(|&size| size <= MAX_HEAP_WORDS)
}

/// How many members fill some index sets; `usize::MAX` stands for too many.
pub(crate) fn places(index_sets: &[Range]) -> usize {
    let sizes = index_sets
        .iter()
        .map(|&range| size_of_range(range).unwrap_or(usize::MAX));
    sizes.fold(1, usize::saturating_mul)
}

/// Index sets as they are written in a type.
pub(crate) fn describe(index_sets: &[Range]) -> String {
    let sets: Vec<_> = index_sets
        .iter()
        .map(|[low, high]| format!("{low}..{high}"))
        .collect();
    format!("[{}]", sets.join(", "))
}

/// The position of an index in a dimension.
#[inline(always)]
fn position(index: Value, low: Value, size: Value, dimension: Option<usize>) -> Outcome<usize> {
    #[cold]
    #[inline(never)]
    fn outside(index: Value, low: Value, size: Value, dimension: Option<usize>) -> Box<Fault> {
        let index_set = index_set([low.int(), size.int()]);
        Fault::OutOfRange {
            index: index.int(),
            index_set,
            dimension,
        }
        .into()
    }
    let position = index.0.wrapping_sub(low.0);
    if position < size.0 {
        Ok(position as usize)
    } else {
        Err(outside(index, low, size, dimension))
    }
}

impl Heap {
    #[inline]
    pub fn array(&self, array: Value) -> Outcome<Array<'_>> {
        let &[members, notes] = self.header(array)?;
        let notes = Notes(notes.0);
        let dimensions = self.words(array.low() + HEADER, 2 * notes.dimensions())?;
        let dimensions = bytemuck::cast_slice(dimensions);
        Ok(Array {
            first: members.low(),
            length: members.high(),
            notes,
            dimensions,
        })
    }

    #[inline(always)]
    pub fn members(&self, array: Value) -> Outcome<&[Value]> {
        let members = self.word(array.low())?;
        self.words(members.low(), members.high())
    }

    /// The addresses of the members.
    #[inline(always)]
    pub fn member_addresses(&self, array: Value) -> Outcome<std::ops::Range<usize>> {
        let members = self.word(array.low())?;
        let addresses = members.low()..members.low() + members.high();
        if addresses.end <= self.height() {
            Ok(addresses)
        } else {
            Err(malformed())
        }
    }

    #[inline(always)]
    fn header<const N: usize>(&self, array: Value) -> Outcome<&[Value; N]> {
        self.words(array.low(), N)?
            .first_chunk()
            .ok_or_else(malformed)
    }

    #[inline(always)]
    pub fn index1(&self, array: Value, i: Value) -> Outcome<Value> {
        let &[members, _, low, size] = self.header(array)?;
        self.word(members.low().wrapping_add(position(i, low, size, None)?))
    }

    #[inline(always)]
    pub fn index2(&self, array: Value, i: Value, j: Value) -> Outcome<Value> {
        let &[members, _, first_row, rows, first_column, columns] = self.header(array)?;
        let row = position(i, first_row, rows, Some(1))?;
        let column = position(j, first_column, columns, Some(2))?;
        self.word(
            members
                .low()
                .wrapping_add(row.wrapping_mul(columns.low()))
                .wrapping_add(column),
        )
    }

    pub fn index(&self, array: Value, indices: &[Value]) -> Outcome<Value> {
        let (dimensions, _) = self
            .words(array.low() + HEADER, 2 * indices.len())?
            .as_chunks();
        let mut offset: usize = 0;
        for (number, (&index, &[low, size])) in (1..).zip(indices.iter().zip(dimensions)) {
            let position = position(index, low, size, Some(number))?;
            offset = offset.wrapping_mul(size.low()).wrapping_add(position);
        }
        self.word(self.word(array.low())?.low().wrapping_add(offset))
    }

    /// An array of one dimension, indexed from 1.
    #[inline]
    pub fn new_list(&mut self, members: &[Value]) -> Outcome<Value> {
        let list = self.begin_list(members.len())?;
        self.words.extend_from_slice(members);
        Ok(list)
    }

    /// The members of two arrays in one list.
    pub fn append(&mut self, left: Value, right: Value) -> Outcome<Value> {
        let (left, right) = (self.member_addresses(left)?, self.member_addresses(right)?);
        let list = self.begin_list(left.len() + right.len())?;
        self.words.extend_from_within(left);
        self.words.extend_from_within(right);
        Ok(list)
    }

    /// Like [`Self::new_list`], but frees `members` as it goes, so that a long list is never held
    /// twice.
    pub fn take_list(&mut self, mut members: Vec<Value>) -> Outcome<Value> {
        const CHUNK: usize = 1 << 18;
        let list = self.begin_list(members.len())?;
        if members.len() > CHUNK.max(8 * self.height()) {
            // Fresh pages cost more than the move, so the heap goes to the members.
            members.splice(..0, self.words.drain(..));
            self.words = members;
            return Ok(list);
        }
        members.reverse();
        while !members.is_empty() {
            self.words
                .extend(members.drain(members.len().saturating_sub(CHUNK)..).rev());
            members.shrink_to_fit();
        }
        Ok(list)
    }

    /// Writes the header of a list whose members come next.
    #[inline]
    fn begin_list(&mut self, length: usize) -> Outcome<Value> {
        let list = self.allocate(HEADER + 2 + length)?;
        let members = Value::pack(list.low() + HEADER + 2, length);
        self.words
            .extend_from_slice(&[members, Value(1), Value(1), length.into()]);
        Ok(list)
    }

    /// An array's members under other index sets.
    pub fn reshape(
        &mut self,
        array: Value,
        index_sets: &[Range],
        indexing: Indexing,
    ) -> Outcome<Value> {
        let Array {
            first,
            length,
            notes,
            ..
        } = self.array(array)?;
        if places(index_sets) != length {
            let sets = describe(index_sets);
            return Err(error(format!(
                "an array of {length} members does not fit the index sets {sets}"
            )));
        }
        let flags = match indexing {
            Indexing::Exact => 0,
            Indexing::Sizes => Notes::SIZES_ONLY,
            Indexing::Length => Notes::LENGTH_ONLY,
        };
        let dimensions = u8::try_from(index_sets.len()).map_err(|_| malformed())?;
        let reshaped = self.allocate(HEADER + 2 * index_sets.len())?;
        let notes = u64::from(dimensions) | flags | notes.0 & Notes::PLAIN;
        self.words
            .extend([Value::pack(first, length), Value(notes)]);
        for range in index_sets {
            let size = size_of_range(*range).ok_or_else(|| error("an index set is too large"))?;
            let low = if size == 0 { 1 } else { range[0] };
            self.words.extend([low.into(), Value::from(size)]);
        }
        Ok(reshaped)
    }

    /// New members under the index sets of `like`.
    pub fn new_array_like(&mut self, like: Value, members: &[Value]) -> Outcome<Value> {
        let index_sets = self.array(like)?.index_sets();
        let list = self.new_list(members)?;
        if let [[1, _]] = index_sets[..] {
            Ok(list)
        } else {
            self.reshape(list, &index_sets, Indexing::Exact)
        }
    }

    /// An array's index sets, for code that relies on their having as many places as it has members.
    pub fn checked_index_sets(&self, array: Value) -> Outcome<SmallVec<[Range; 4]>> {
        let array = self.array(array)?;
        let index_sets = array.index_sets();
        if !index_sets.is_empty() && places(&index_sets) == array.length {
            Ok(index_sets)
        } else {
            Err(malformed())
        }
    }

    /// The range that a set is, if it can be an index set.
    pub fn index_set(&self, set: Value) -> Outcome<Range> {
        match *self.set(set)? {
            [] => Ok([1, 0]),
            [range] => Ok(range),
            _ => Err(error("an index set must be a range, with no gap in it")),
        }
    }

    pub fn note_plain(&mut self, array: Value) {
        self.add_notes(array, Notes::PLAIN);
    }

    pub fn note_identity(&mut self, array: Value, identity: u32) {
        self.add_notes(array, (u64::from(identity) + 1) << 32);
    }

    fn add_notes(&mut self, array: Value, bits: u64) {
        if let Some(notes) = self.words.get_mut(array.low() + 1) {
            notes.0 |= bits;
        }
    }
}
