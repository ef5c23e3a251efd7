//! Functions of fixed sets.

use microzinc_types::Builtin as B;
use microzinc_values::ranges::{self, Range};

use super::Call;
use crate::fault::{Outcome, error, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn set_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let heap = &mut self.heap;
        let bounds = || {
            let empty = || {
                undefined(format!(
                    "`{}` is undefined for an empty set",
                    call.builtin.name()
                ))
            };
            ranges::bounds(heap.set(call[0])?).ok_or_else(empty)
        };
        Ok(Some(match call.builtin {
            B::Card => {
                let count = ranges::card(heap.set(call[0])?);
                count
                    .ok_or_else(|| error("the set has too many members to count"))?
                    .into()
            }
            B::SetMin => bounds()?[0].into(),
            B::SetMax => bounds()?[1].into(),
            B::Subset => ranges::is_subset(heap.set(call[0])?, heap.set(call[1])?).into(),
            B::Union => self.combine(call, ranges::union)?,
            B::Intersect => self.combine(call, ranges::intersection)?,
            B::Diff => self.combine(call, ranges::difference)?,
            B::Symdiff => self.combine(call, ranges::symmetric_difference)?,
            B::UnionAll => {
                let sets = heap.members(call[0])?.iter().map(|&set| heap.set(set));
                let all = sets.collect::<Outcome<Vec<_>>>()?.concat();
                heap.new_set(&ranges::normalise(all))?
            }
            B::SetOf => {
                let members = heap.members(call[0])?.iter().map(|member| member.int());
                heap.new_set(&ranges::from_members(members))?
            }
            B::Ranges | B::FloatRanges => {
                let ends: Vec<Value> = bytemuck::cast_slice(heap.set(call[0])?).to_vec();
                heap.new_list(&ends)?
            }

            B::ContainsFloat => {
                let holds = |&[low, high]: &[f64; 2]| (low..=high).contains(&call[1].float());
                heap.float_set(call[0])?.iter().any(holds).into()
            }
            B::FloatRange => {
                heap.new_float_set(&merged(vec![[call[0].float(), call[1].float()]]))?
            }
            B::FloatSetOf => {
                let points = heap
                    .members(call[0])?
                    .iter()
                    .map(|member| [member.float(); 2]);
                heap.new_float_set(&merged(points.collect()))?
            }
            B::FloatUnion => {
                let both = [heap.float_set(call[0])?, heap.float_set(call[1])?].concat();
                heap.new_float_set(&merged(both))?
            }
            B::FloatIntersect | B::FloatDiff | B::FloatSymdiff => {
                let (a, b) = (heap.float_set(call[0])?, heap.float_set(call[1])?);
                let parts = match call.builtin {
                    B::FloatIntersect => overlaps(a, b),
                    B::FloatDiff => overlaps(a, &gaps(b)),
                    _ => [overlaps(a, &gaps(b)), overlaps(b, &gaps(a))].concat(),
                };
                heap.new_float_set(&merged(parts))?
            }
            _ => return Ok(None),
        }))
    }

    fn combine(
        &mut self,
        call: Call<'_>,
        operation: fn(&[Range], &[Range]) -> Vec<Range>,
    ) -> Outcome<Value> {
        self.heap
            .new_set(&operation(self.heap.set(call[0])?, self.heap.set(call[1])?))
    }
}

/// The set that some intervals cover, given in any order.
fn merged(mut intervals: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    intervals.retain(|[low, high]| low <= high);
    intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
    intervals.dedup_by(|next, kept| {
        let touches = next[0] <= kept[1];
        if touches {
            kept[1] = kept[1].max(next[1]);
        }
        touches
    });
    intervals
}

/// Where each of `a` meets each of `b`; many of these are empty.
fn overlaps(a: &[[f64; 2]], b: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let with_each = |x: &[f64; 2]| {
        b.iter()
            .map(|y| [x[0].max(y[0]), x[1].min(y[1])])
            .collect::<Vec<_>>()
    };
    a.iter().flat_map(with_each).collect()
}

/// The floats that are not in a set.
fn gaps(set: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let starts = [f64::NEG_INFINITY]
        .into_iter()
        .chain(set.iter().map(|it| it[1].next_up()));
    let ends = set
        .iter()
        .map(|it| it[0].next_down())
        .chain([f64::INFINITY]);
    starts
        .zip(ends)
        .map(Into::into)
        .filter(|&[low, high]: &[f64; 2]| low < high || low.is_finite())
        .collect()
}
