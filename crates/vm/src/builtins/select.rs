//! Array access with variable indices, brought to the form of FlatZinc's element constraints: one
//! position, counted from 1, in one list.
//!
//! A fixed index cuts the list down to its row or column. A variable one keeps its whole dimension,
//! so that many accesses share one list, unless most of that is out of its reach.

use std::sync::LazyLock;

use microzinc_flatzinc::{Annotation, Arg, Builtin as Flat, Kind, Predicate, Term};
use microzinc_types::Builtin as B;
use microzinc_values::ranges::Range;
use smallvec::SmallVec;

use super::Call;
use crate::fault::{Fault, Outcome, error, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

/// Asks the solver to carry the holes in a position back to the indices.
static DOMAIN: LazyLock<Annotation> = LazyLock::new(|| Annotation::atom("domain"));

/// A dimension, and the part of it that goes into the list.
#[derive(Clone, Copy)]
struct Axis {
    index_set: Range,
    window: Range,
}

impl Axis {
    fn is_whole(&self) -> bool {
        self.window == self.index_set
    }

    fn offset(&self) -> usize {
        self.window[0].abs_diff(self.index_set[0]) as usize
    }
}

impl Runtime<'_> {
    pub(super) fn select_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        Ok(Some(match call.builtin {
            B::Select => self.select(call[0], call[1], false)?,
            B::TrySelect => self.select(call[0], call[1], true)?,
            B::Slice => self.slice(call[0], call[1])?,
            _ => return Ok(None),
        }))
    }

    fn select(&mut self, array: Value, indices: Value, is_total: bool) -> Outcome<Value> {
        let index_sets = self.heap.checked_index_sets(array)?;
        let indices = SmallVec::<[Value; 4]>::from_slice(self.heap.members(indices)?);
        check_dimensions(&indices, &index_sets)?;
        let mut safe: SmallVec<[Term; 4]> = SmallVec::new();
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
            axes.push(Axis { index_set, window });
            safe.push(index);
        }
        let position = self.position(&safe, &axes)?.into();
        let list = self.candidates(array, &axes)?;
        if !is_total {
            return self.heap.new_tuple(&[position, list]);
        }
        let is_defined = match conditions[..] {
            [] => Term::TRUE,
            _ => self.store.and(&conditions)?,
        };
        self.heap.new_tuple(&[position, list, is_defined.into()])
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

    fn position(&mut self, indices: &[Term], axes: &[Axis]) -> Outcome<Term> {
        let open = || (indices.iter().zip(axes)).filter(|(_, axis)| size(axis.window) > 1);
        match (open().next(), open().nth(1)) {
            (None, _) => return Ok(self.store.constant_int(1)),
            (Some((&only, axis)), None) if axis.window[0] == 1 => return Ok(only),
            _ => {}
        }
        let mut terms: SmallVec<[[u64; 2]; 9]> = SmallVec::new();
        let mut stride: i64 = 1;
        for (index, axis) in open().rev() {
            let first = self.store.constant_int(axis.window[0]);
            terms.extend([
                [stride.cast_unsigned(), index.0],
                [(-stride).cast_unsigned(), first.0],
            ]);
            stride *= size(axis.window) as i64;
        }
        terms.push([1, self.store.constant_int(1).0]);
        self.store.push_annotation(DOMAIN.clone());
        let position = self.store.sum(Kind::Int, &terms);
        self.store.pop_annotation();
        Ok(position?)
    }

    /// The members inside the windows, in row-major order.
    fn candidates(&mut self, array: Value, axes: &[Axis]) -> Outcome<Value> {
        if axes.iter().all(Axis::is_whole) {
            return self.flatten(array);
        }
        let mut list = Vec::with_capacity(axes.iter().map(|axis| size(axis.window)).product());
        gather(self.heap.members(array)?, axes, &mut list);
        self.heap.new_list(&list)
    }

    fn slice(&mut self, array: Value, sets: Value) -> Outcome<Value> {
        let index_sets = self.heap.checked_index_sets(array)?;
        let sets = self.heap.members(sets)?;
        check_dimensions(sets, &index_sets)?;
        let mut axes: SmallVec<[Axis; 4]> = SmallVec::new();
        for (&set, &index_set) in sets.iter().zip(&index_sets) {
            if self.heap.set(set)?.len() > 1 {
                return Err(undefined("a slice must be a range, with no gap in it"));
            }
            let window = self.heap.index_set(set)?;
            if window[0] <= window[1] && (window[0] < index_set[0] || index_set[1] < window[1]) {
                return Err(undefined("the slice is not within the array's index sets"));
            }
            axes.push(Axis { index_set, window });
        }
        if axes.iter().any(|axis| axis.window[0] > axis.window[1]) {
            return self.heap.new_list(&[]);
        }
        self.candidates(array, &axes)
    }
}

fn check_dimensions(indices: &[Value], index_sets: &[Range]) -> Outcome<()> {
    let fits = indices.len() == index_sets.len();
    (fits.then_some(()))
        .ok_or_else(|| error("the array needs one index for each of its dimensions"))
}

/// Adds the members inside the windows of a block that fills the axes' index sets.
fn gather(block: &[Value], axes: &[Axis], list: &mut Vec<Value>) {
    let Some((axis, inner)) = axes.split_first() else {
        return list.extend_from_slice(block);
    };
    let stride = block.len() / size(axis.index_set);
    let rows = &block[axis.offset() * stride..][..size(axis.window) * stride];
    if inner.iter().all(Axis::is_whole) {
        list.extend_from_slice(rows);
    } else if inner.iter().all(|axis| size(axis.window) == 1) {
        let column = (inner.iter()).fold(0, |at, axis| at * size(axis.index_set) + axis.offset());
        list.extend(rows.chunks_exact(stride).map(|row| row[column]));
    } else {
        rows.chunks_exact(stride)
            .for_each(|row| gather(row, inner, list));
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
