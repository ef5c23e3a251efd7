//! The order of fixed values: sets, strings, arrays and tuples compare member by member.

use std::cmp::Ordering;

use microzinc_types::{Builtin as B, Type};
use microzinc_values::ranges::Range;

use super::Call;
use crate::fault::{Outcome, error, malformed};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn comparison_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let order = || self.compare(call[0], call[1], call.ty(0));
        Ok(Some(match call.builtin {
            B::EqValue => order()?.is_eq().into(),
            B::NeValue => order()?.is_ne().into(),
            B::LtValue => order()?.is_lt().into(),
            B::LeValue => order()?.is_le().into(),
            B::SortOrder => self.sort_order(call[0], call.ty(0).member().ok_or_else(malformed)?)?,
            _ => return Ok(None),
        }))
    }

    fn compare(&self, a: Value, b: Value, ty: &Type) -> Outcome<Ordering> {
        let heap = &self.heap;
        Ok(match ty {
            Type::Float(_) => (a.float() + 0.0).total_cmp(&(b.float() + 0.0)),
            Type::IntSet(_) => compare_sets(heap.checked_set(a)?, heap.checked_set(b)?),
            Type::FloatSet => heap
                .float_set(a)?
                .partial_cmp(heap.float_set(b)?)
                .ok_or_else(malformed)?,
            Type::String => heap.string(a)?.cmp(heap.string(b)?),
            Type::Tuple(types) => {
                let fields = |tuple: Value| heap.words(tuple.low(), types.len());
                self.compare_runs(fields(a)?, fields(b)?, types.iter())?
            }
            Type::Array(_, ty) => {
                self.compare_runs(heap.members(a)?, heap.members(b)?, std::iter::repeat(&**ty))?
            }
            Type::Ann if self.annotation(a)? == self.annotation(b)? => Ordering::Equal,
            _ => a.int().cmp(&b.int()),
        })
    }

    fn compare_runs<'t>(
        &self,
        a: &[Value],
        b: &[Value],
        types: impl Iterator<Item = &'t Type>,
    ) -> Outcome<Ordering> {
        for ((&a, &b), ty) in a.iter().zip(b).zip(types) {
            let order = self.compare(a, b, ty)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(a.len().cmp(&b.len()))
    }

    fn sort_order(&mut self, list: Value, ty: &Type) -> Outcome<Value> {
        let [low, high] = self.heap.checked_index_sets(list)?[0];
        let mut entries: Vec<(i64, Value)> = (low..=high)
            .zip(self.heap.members(list)?.iter().copied())
            .collect();
        if *ty == Type::Ann {
            return Err(error("annotations have no order"));
        }
        entries
            .iter()
            .try_for_each(|&(_, key)| self.compare(key, key, ty).map(|_| ()))?;
        entries.sort_by(|a, b| self.compare(a.1, b.1, ty).unwrap_or(Ordering::Equal));
        let indices: Vec<Value> = entries.into_iter().map(|(index, _)| index.into()).collect();
        self.heap.new_list(&indices)
    }
}

/// Compares the ascending sequences of two sets' members.
fn compare_sets(a: &[Range], b: &[Range]) -> Ordering {
    let common = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    match (&a[common..], &b[common..]) {
        ([x, ..], [y, ..]) if x[0] != y[0] => x[0].cmp(&y[0]),
        // The shorter run ends its set, which is then a prefix, or else skips to a greater member.
        ([x, rest @ ..], [y, ..]) if x[1] < y[1] => {
            if rest.is_empty() {
                Ordering::Less
            } else {
                Ordering::Greater
            }
        }
        ([_, ..], [_, ..]) => compare_sets(&b[common..], &a[common..]).reverse(),
        (a, b) => a.len().cmp(&b.len()),
    }
}
