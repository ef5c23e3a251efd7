//! Builds the array of an indexed comprehension, whose indices must fill a box exactly once.

use microzinc_values::Indexing;
use microzinc_values::ranges::Range;

use crate::fault::{Outcome, error};
use crate::heap::{describe, places};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    /// Each entry is the indices, and then the member.
    pub fn indexed_array(&mut self, entries: &[Value], dimensions: usize) -> Outcome<Value> {
        let entries = || {
            entries
                .chunks_exact(dimensions + 1)
                .map(|entry| entry.split_at(dimensions))
        };
        let span = |dimension: usize| {
            let indices = entries().map(|(indices, _)| indices[dimension].int());
            indices
                .map(|index| [index; 2])
                .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
                .unwrap_or([1, 0])
        };
        let index_sets: Vec<Range> = (0..dimensions).map(span).collect();
        let places = places(&index_sets);
        if places > entries().len() {
            return Err(error(format!(
                "the indices leave gaps: there are {} members for the index sets {}",
                entries().len(),
                describe(&index_sets),
            )));
        }

        let mut members = vec![Value::NOTHING; places];
        let mut filled = vec![false; places];
        for (indices, member) in entries() {
            let place = (indices.iter().zip(&index_sets)).fold(0, |place, (index, [low, high])| {
                place * (high - low + 1) + (index.int() - low)
            }) as usize;
            if std::mem::replace(&mut filled[place], true) {
                let indices: Vec<_> = indices
                    .iter()
                    .map(|index| index.int().to_string())
                    .collect();
                return Err(error(format!(
                    "the index [{}] is given twice",
                    indices.join(", ")
                )));
            }
            members[place] = member[0];
        }
        let list = self.heap.new_list(&members)?;
        self.heap.reshape(list, &index_sets, Indexing::Exact)
    }
}
