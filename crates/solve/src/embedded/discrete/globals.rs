//! The global constraints that Huub has propagators for. Where the arguments are not what a
//! propagator assumes, they are shifted or copied, or the constraint is decomposed.

use huub::constraints::cumulative::CumulativeTimeTable;
use huub::constraints::disjunctive::DisjunctivePropagator;
use huub::constraints::int_no_overlap::IntNoOverlapSweep;
use huub::constraints::int_unique::{IntUniqueBounds, IntUniqueValue};
use microzinc_flatzinc::{Arg, Global};
use microzinc_values::ranges;

use super::domains::LIMIT;
use super::encoder::{Encoder, Int};
use super::logic::Guard;
use crate::linear::Relation;

const NATURAL: [i128; 2] = [0, LIMIT as i128];

/// The most `=` literals that one `all_different` is worth.
const VALUE_LITERALS: i128 = 1 << 17;

impl Encoder<'_> {
    pub(super) fn post_global(&mut self, global: Global, arguments: &[Arg<'_>]) {
        let arrays = arguments.iter().filter(|it| matches!(it, Arg::Array(_)));
        let mut lists: Vec<_> = arrays.map(|array| self.ints(array.terms())).collect();
        if lists.iter().any(|list| list.len() != lists[0].len()) {
            return self.fail();
        }
        if lists[0].is_empty() {
            return;
        }
        self.separate(lists.iter_mut().flatten());
        match global {
            Global::AllDifferent => self.all_different(&lists[0]),
            Global::Cumulative => {
                let capacity = self.int(arguments[3].terms()[0]);
                self.cumulative(&lists[0], &lists[1], &lists[2], capacity);
            }
            Global::DisjunctiveStrict => self.disjunctive(&lists[0], &lists[1]),
            Global::Diffn => self.diffn(&lists[..2], &lists[2..]),
        }
    }

    fn all_different(&mut self, members: &[Int]) {
        let values = members.iter().filter_map(|&x| self.fixed(x));
        let values: Vec<_> = values.map(|value| value as i64).collect();
        let taken = ranges::from_members(values.iter().copied());
        self.clause([(ranges::card(&taken) == Some(values.len() as i64)).into()]);
        let mut open = members.to_vec();
        open.retain(|&x| self.fixed(x).is_none());
        let free = ranges::complement(&taken);
        for &x in &open {
            self.confine(x, &free, true.into());
        }
        if open.len() > 1 {
            if self.make_value_literals(&open) {
                IntUniqueValue::post(&mut self.solver, open.clone());
            }
            IntUniqueBounds::post(&mut self.solver, open);
        }
    }

    /// Answers whether there are few enough. The propagator on values can give a false reason
    /// when it has to make a literal itself.
    fn make_value_literals(&mut self, members: &[Int]) -> bool {
        let bounds: Vec<_> = members.iter().map(|&x| self.bounds(x)).collect();
        if bounds.iter().map(|[low, high]| high - low).sum::<i128>() > VALUE_LITERALS {
            return false;
        }
        for (&x, [low, high]) in members.iter().zip(bounds) {
            (low..=high).rev().for_each(|value| _ = self.is(x, value));
        }
        true
    }

    /// The same times, moved so that none is negative.
    fn shifted(&self, starts: &[Int]) -> Vec<Int> {
        let earliest = starts.iter().map(|&start| self.bounds(start)[0]).min();
        let shift = -earliest.unwrap_or(0) as i64;
        starts.iter().map(|&start| start + shift).collect()
    }

    fn naturals(&mut self, amounts: &[Int]) -> Vec<Int> {
        amounts.iter().map(|&x| self.narrowed(x, NATURAL)).collect()
    }

    fn cumulative(&mut self, starts: &[Int], durations: &[Int], usages: &[Int], capacity: Int) {
        let mut capacity = self.narrowed(capacity, NATURAL);
        let (mut starts, mut durations) = (self.shifted(starts), self.naturals(durations));
        let mut usages = self.naturals(usages);
        let tasks = starts.iter_mut().chain(&mut durations).chain(&mut usages);
        self.separate(tasks.chain([&mut capacity]));
        for (&duration, &usage) in durations.iter().zip(&usages) {
            let lasts = Guard::if_true(self.at_least(duration, 1));
            self.relate(&[(1, usage), (-1, capacity)], Relation::Le, 0, lasts);
        }
        CumulativeTimeTable::post(&mut self.solver, starts, durations, usages, capacity);
    }

    /// The propagator raises starts only, so a second one works on the mirror image.
    fn disjunctive(&mut self, starts: &[Int], durations: &[Int]) {
        let lengths = durations
            .iter()
            .map(|&it| self.fixed(it).filter(|&length| length > 0));
        let lengths: Option<Vec<_>> = lengths.map(|length| Some(length? as i64)).collect();
        let Some(lengths) = lengths.filter(|lengths| lengths.len() > 2) else {
            let durations = self.naturals(durations);
            return self.keep_apart(&[starts.to_vec()], &[durations]);
        };
        let ends = starts.iter().zip(&lengths);
        let mirrored: Vec<_> = ends.map(|(&start, &length)| -(start + length)).collect();
        for times in [self.shifted(starts), self.shifted(&mirrored)] {
            DisjunctivePropagator::post(&mut self.solver, times, lengths.clone(), true, true, true);
        }
    }

    fn diffn(&mut self, starts: &[Vec<Int>], sizes: &[Vec<Int>]) {
        if sizes
            .iter()
            .flatten()
            .any(|&size| self.bounds(size)[0] <= 0)
        {
            return self.keep_apart(starts, sizes);
        }
        let by_box = |axes: &[Vec<Int>]| {
            let boxes = axes[0].iter().zip(&axes[1]);
            boxes.map(|(&x, &y)| vec![x, y]).collect()
        };
        IntNoOverlapSweep::<true, _, _>::post(&mut self.solver, by_box(starts), by_box(sizes));
    }

    /// Of any two boxes, one comes before the other along some axis.
    fn keep_apart(&mut self, starts: &[Vec<Int>], sizes: &[Vec<Int>]) {
        let count = starts[0].len();
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let mut orders = Vec::new();
            for (start, size) in starts.iter().zip(sizes) {
                for (first, second) in [(a, b), (b, a)] {
                    let overlap = [(1, start[first]), (1, size[first]), (-1, start[second])];
                    let is_before = self.new_lit();
                    self.relate(&overlap, Relation::Le, 0, Guard::exactly_if(is_before));
                    orders.push(is_before);
                }
            }
            self.clause(orders);
        }
    }
}
