//! The values that do not fit in a term. Each is held once, so equal constants are equal terms.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use microzinc_values::ranges::Range;
use rustc_hash::FxBuildHasher;

use crate::{Kind, Tag, Term};

/// Distinct slices, end to end, numbered in the order of their arrival.
#[derive(Clone, Debug)]
struct Interner<T> {
    items: Vec<T>,
    starts: Vec<usize>,
    /// Ids with their hashes, so that growing the table reads no slice.
    table: HashTable<(u32, u64)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            starts: vec![0],
            table: HashTable::new(),
        }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    fn intern(&mut self, slice: &[T]) -> u32 {
        let hash = FxBuildHasher.hash_one(slice);
        if let Some(&(id, _)) = self.table.find(hash, |&(id, _)| self.get(id) == slice) {
            return id;
        }
        let id = self.count() as u32;
        self.items.extend_from_slice(slice);
        self.starts.push(self.items.len());
        self.table.insert_unique(hash, (id, hash), |entry| entry.1);
        id
    }

    #[inline]
    fn get(&self, id: u32) -> &[T] {
        &self.items[self.starts[id as usize]..self.starts[id as usize + 1]]
    }

    fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// Forgets all but the first `count` slices.
    fn truncate(&mut self, count: usize) {
        for id in count as u32..self.count() as u32 {
            let hash = FxBuildHasher.hash_one(self.get(id));
            if let Ok(entry) = self.table.find_entry(hash, |entry| entry.0 == id) {
                entry.remove();
            }
        }
        self.starts.truncate(count + 1);
        self.items.truncate(self.starts[self.count()]);
    }
}

/// Sets, strings and boxed integers. A reader panics on a term that is not of its kind.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    ranges: Interner<Range>,
    strings: Interner<u8>,
}

impl Constants {
    #[inline]
    pub fn add_int(&mut self, value: i64) -> Term {
        Term::int(value).unwrap_or_else(|| self.add_ranges(Tag::BoxedInt, &[[value, value]]))
    }

    pub fn add_set(&mut self, set: &[Range]) -> Term {
        self.add_ranges(Tag::Set, set)
    }

    pub fn add_float_set(&mut self, intervals: &[[f64; 2]]) -> Term {
        self.add_ranges(Tag::FloatSet, bytemuck::cast_slice(intervals))
    }

    pub fn add_string(&mut self, text: &str) -> Term {
        Term::tagged(Tag::String, self.strings.intern(text.as_bytes()))
    }

    fn add_ranges(&mut self, tag: Tag, ranges: &[Range]) -> Term {
        Term::tagged(tag, self.ranges.intern(ranges))
    }

    /// The value of an integer constant; 0 or 1 for a Boolean.
    #[inline]
    pub fn int(&self, term: Term) -> i64 {
        debug_assert!(!term.is_variable());
        if term.is_plain() {
            term.0 as i64
        } else {
            self.set(term)[0][0]
        }
    }

    #[inline]
    pub fn set(&self, term: Term) -> &[Range] {
        debug_assert!(!term.is_variable() && !term.is_plain());
        self.ranges.get(term.0 as u32)
    }

    pub fn float_set(&self, term: Term) -> &[[f64; 2]] {
        bytemuck::cast_slice(self.set(term))
    }

    pub fn string(&self, term: Term) -> &str {
        str::from_utf8(self.strings.get(term.0 as u32)).expect("only strings are added")
    }

    /// Whether a term, which may be any bits, is a constant of that kind.
    #[inline]
    pub fn holds(&self, term: Term, kind: Kind) -> bool {
        let ranges = |tag| {
            let id = term
                .id(tag)
                .filter(|&id| (id as usize) < self.ranges.count());
            id.map(|id| self.ranges.get(id))
        };
        match kind {
            Kind::Bool => term.0 <= 1,
            Kind::Int => term.is_plain() || ranges(Tag::BoxedInt).is_some_and(|set| set.len() == 1),
            Kind::Float => !term.to_float().is_nan(),
            Kind::Set => ranges(Tag::Set).is_some(),
            Kind::FloatSet => ranges(Tag::FloatSet).is_some(),
            Kind::String => term
                .id(Tag::String)
                .is_some_and(|id| (id as usize) < self.strings.count()),
        }
    }

    /// A state to which [`truncate`](Self::truncate) can return.
    pub fn mark(&self) -> [usize; 2] {
        [self.ranges.count(), self.strings.count()]
    }

    pub fn truncate(&mut self, [ranges, strings]: [usize; 2]) {
        self.ranges.truncate(ranges);
        self.strings.truncate(strings);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_integer_loses_a_bit() {
        let mut constants = Constants::default();
        for value in [0, -1, i64::MIN, i64::MAX, Term::variable(3).0 as i64] {
            let term = constants.add_int(value);
            assert!(!term.is_variable() && constants.holds(term, Kind::Int));
            assert_eq!(constants.int(term), value);
            assert_eq!(constants.add_int(value), term);
        }
    }

    #[test]
    fn truncation_forgets_later_constants() {
        let mut constants = Constants::default();
        let kept = constants.add_set(&[[1, 2]]);
        let mark = constants.mark();
        let lost = constants.add_set(&[[3, 4]]);
        constants.truncate(mark);
        assert!(!constants.holds(lost, Kind::Set));
        assert_eq!(constants.add_set(&[[5, 6]]), lost);
        assert_eq!(constants.add_set(&[[1, 2]]), kept);
    }
}
