//! Array access with variable indices, brought to the form of FlatZinc's element constraints: one
//! position, counted from 1, in one list.
//!
//! A fixed index cuts the list down to its row or column. A variable one keeps its whole dimension,
//! so that many accesses share one list, unless most of that is out of its reach.

use microzinc_flatzinc::{Arg, Builtin as Flat, Kind, Predicate, Term};
use microzinc_types::Builtin as B;
use microzinc_values::ranges::Range;
use smallvec::SmallVec;

use super::Call;
use crate::fault::{Fault, Outcome, error, malformed, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

/// An index that is within its index set, and the part of that set which goes into the list.
#[derive(Clone, Copy)]
struct Axis {
    index: Term,
    index_set: Range,
    window: Range,
}

impl Runtime<'_> {
    pub(super) fn select_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let is_total = match call.builtin {
            B::Select => false,
            B::TrySelect => true,
            _ => return Ok(None),
        };
        let index_sets = self.heap.checked_index_sets(call[0])?;
        let indices: SmallVec<[Value; 4]> = self.heap.members(call[1])?.into();
        if indices.len() != index_sets.len() {
            return Err(error(
                "the array needs one index for each of its dimensions",
            ));
        }
        let mut axes: SmallVec<[Axis; 4]> = SmallVec::new();
        let mut conditions: SmallVec<[[u64; 2]; 4]> = SmallVec::new();
        for (&index, &index_set) in indices.iter().zip(&index_sets) {
            let mut index = self.term(index, Kind::Int)?;
            if !self.is_within(index, index_set)? {
                if is_total {
                    let is_within;
                    (index, is_within) = self.clamp(index, index_set)?;
                    conditions.push([0, is_within.0]);
                } else {
                    self.store.restrict_int(index, &[index_set])?;
                    self.check_store()?;
                }
            }
            let window = window(self.store.int_bounds(index), index_set, indices.len());
            axes.push(Axis {
                index,
                index_set,
                window,
            });
        }
        let position = self.position(&axes)?.into();
        let list = self.candidates(call[0], &axes)?;
        if !is_total {
            return self.heap.new_tuple(&[position, list]).map(Some);
        }
        let is_defined = match conditions[..] {
            [] => Term::TRUE,
            _ => self.store.and(&conditions)?,
        };
        self.heap
            .new_tuple(&[position, list, is_defined.into()])
            .map(Some)
    }

    /// Whether an index is always within its index set. It is undefined if it never is.
    fn is_within(&self, index: Term, index_set: Range) -> Outcome<bool> {
        let ([least, greatest], [low, high]) = (self.store.int_bounds(index), index_set);
        if low > high || greatest < low || least > high {
            if least == greatest {
                let (index, dimension) = (least, None);
                return Err(Fault::OutOfRange {
                    index,
                    index_set,
                    dimension,
                }
                .into());
            }
            return Err(undefined(
                "no value of the index is in the array's index set",
            ));
        }
        Ok(low <= least && greatest <= high)
    }

    /// The nearest index in the index set, and whether that is the index itself.
    fn clamp(&mut self, index: Term, [low, high]: Range) -> Outcome<(Term, Term)> {
        let mut safe = index;
        for (builtin, bound) in [(Flat::IntMax, low), (Flat::IntMin, high)] {
            let arguments = [safe, self.store.constant_int(bound)].map(Arg::Term);
            safe = self.store.define(Predicate::Builtin(builtin), &arguments)?;
        }
        let mut reify = |builtin, other| {
            let arguments = [index, other].map(Arg::Term);
            self.store.reify(Predicate::Builtin(builtin), &arguments)
        };
        // Either says it all, but one follows the bounds and the other carries holes across.
        let is_same = reify(Flat::IntEq, safe)?;
        let index_set = self.store.constant_set(&[[low, high]]);
        let arguments = [index, index_set].map(Arg::Term);
        let is_within = self
            .store
            .reify(Predicate::Builtin(Flat::SetIn), &arguments)?;
        self.store.equate(Kind::Bool, is_same, is_within)?;
        Ok((safe, is_within))
    }

    fn position(&mut self, axes: &[Axis]) -> Outcome<Term> {
        let mut open = axes.iter().filter(|axis| size(axis.window) > 1);
        match (open.next(), open.next()) {
            (None, _) => return Ok(self.store.constant_int(1)),
            (Some(only), None) if only.window[0] == 1 => return Ok(only.index),
            _ => {}
        }
        let mut terms: SmallVec<[[u64; 2]; 9]> = SmallVec::new();
        let mut stride: i64 = 1;
        for axis in axes.iter().rev().filter(|axis| size(axis.window) > 1) {
            terms.push([stride.cast_unsigned(), axis.index.0]);
            terms.push([
                (-stride).cast_unsigned(),
                self.store.constant_int(axis.window[0]).0,
            ]);
            stride *= size(axis.window) as i64;
        }
        terms.push([1, self.store.constant_int(1).0]);
        Ok(self.store.sum(Kind::Int, &terms)?)
    }

    /// The members inside the windows, in row-major order.
    fn candidates(&mut self, array: Value, axes: &[Axis]) -> Outcome<Value> {
        // The trailing dimensions that are whole, and one before them, are contiguous.
        let cut = axes.iter().rposition(|axis| axis.window != axis.index_set);
        let Some(cut) = cut else {
            return self.flatten(array);
        };
        let block: usize = axes[cut + 1..]
            .iter()
            .map(|axis| size(axis.index_set))
            .product();
        let mut starts: SmallVec<[usize; 8]> = smallvec::smallvec![0];
        for (at, axis) in axes[..=cut].iter().enumerate() {
            let first = axis.window[0].abs_diff(axis.index_set[0]) as usize;
            let offsets = first..first + if at == cut { 1 } else { size(axis.window) };
            let within = |&start: &usize| {
                offsets
                    .clone()
                    .map(move |k| start * size(axis.index_set) + k)
            };
            starts = starts.iter().flat_map(within).collect();
        }
        let length = size(axes[cut].window) * block;
        let members = self.heap.members(array)?;
        let mut list: SmallVec<[Value; 64]> = SmallVec::with_capacity(starts.len() * length);
        for start in starts {
            list.extend_from_slice(
                members
                    .get(start * block..start * block + length)
                    .ok_or_else(malformed)?,
            );
        }
        self.heap.new_list(&list)
    }
}

fn size([low, high]: Range) -> usize {
    high.abs_diff(low) as usize + 1
}

/// The part of an index set to list for an index with these bounds.
fn window([least, greatest]: Range, [low, high]: Range, dimensions: usize) -> Range {
    let reach = [least.clamp(low, high), greatest.clamp(low, high)];
    let is_narrow = size(reach) * 2 < size([low, high]);
    match () {
        _ if reach[0] == reach[1] => reach,
        // An index that is its own position needs no variable for that.
        _ if dimensions == 1 && low <= 1 && 1 <= reach[0] => {
            [1, if is_narrow { reach[1] } else { high }]
        }
        _ if is_narrow => reach,
        _ => [low, high],
    }
}
