//! Values that a program notes while it runs, for its output item to recall.
//!
//! A noted value leaves the heap with a hole for each of its variables. The host makes these
//! outputs of the flat model, and gives their values back for each solution.

use microzinc_types::Type;
use microzinc_values::{Datum, Members};

use crate::fault::{Outcome, error};
use crate::machine::Machine;
use crate::runtime::Runtime;
use crate::terms::Leaf;
use crate::value::Value;

#[derive(Default)]
pub(crate) struct Journal {
    entries: Vec<Entry>,
    leaves: Vec<Leaf>,
    /// The value of each leaf in the current solution.
    solution: Vec<Datum>,
}

struct Entry {
    key: i64,
    value: Datum,
    first_leaf: usize,
}

impl Journal {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, length: usize) {
        if let Some(first) = self.entries.get(length) {
            self.leaves.truncate(first.first_leaf);
            self.entries.truncate(length);
        }
    }
}

impl Runtime<'_> {
    pub(crate) fn note(&mut self, key: i64, value: Value, ty: &Type) -> Outcome<Value> {
        let first_leaf = self.journal.leaves.len();
        let with_holes = self.export_with(value, ty, &mut |_| Ok(Datum::Open))?;
        self.journal.leaves.extend(self.leaves(value, ty)?);
        self.journal.entries.push(Entry {
            key,
            value: with_holes,
            first_leaf,
        });
        Ok(true.into())
    }

    pub(crate) fn noted_keys(&mut self) -> Outcome<Value> {
        let keys = self.journal.entries.iter().map(|entry| entry.key.into());
        self.heap.take_list(keys.collect())
    }

    pub(crate) fn recall_note(&mut self, position: i64, ty: &Type) -> Outcome<Value> {
        let at = usize::try_from(position)
            .ok()
            .and_then(|position| position.checked_sub(1));
        let entry = at.and_then(|at| self.journal.entries.get(at));
        let entry = entry.ok_or_else(|| error("nothing has been noted at this position"))?;
        let mut value = entry.value.clone();
        fill(
            &mut value,
            &mut self.journal.solution.iter().skip(entry.first_leaf),
        );
        self.import(value, ty)
    }
}

impl<O> Machine<'_, O> {
    /// The variables in the values that the program has noted.
    pub fn noted_leaves(&self) -> &[Leaf] {
        &self.runtime.journal.leaves
    }

    /// Gives each of [`Self::noted_leaves`] its value in a solution.
    pub fn fix_noted(&mut self, values: Vec<Datum>) {
        self.runtime.journal.solution = values;
    }
}

fn fill<'d>(datum: &mut Datum, values: &mut impl Iterator<Item = &'d Datum>) {
    let parts = match datum {
        Datum::Open => return *datum = values.next().cloned().unwrap_or(Datum::Open),
        Datum::Tuple(fields) => fields,
        Datum::Array(array) => match &mut array.members {
            Members::Mixed(members) => members,
            _ => return,
        },
        _ => return,
    };
    parts.iter_mut().for_each(|part| fill(part, values));
}
