//! Array access by a variable index.

use microzinc_flatzinc::{Kind, Tag, Term};
use microzinc_values::ranges::{self, Range};
use rustc_hash::FxHashMap;

use crate::arrays::LONG;
use crate::constraint::{Image, Op, Sink};
use crate::domain::Values;
use crate::{Result, Store, interval};

/// The values in stretches of long arrays of integer constants, which many constraints may read.
pub(crate) type ElementCache = FxHashMap<(u32, Range), Values>;

impl Store {
    /// The member at an index from 1, which is kept inside the array.
    pub(crate) fn element(
        &mut self,
        kind: Kind,
        index: Term,
        array: u32,
        sink: Sink,
    ) -> Result<Term> {
        self.narrow(index, [1, self.arrays[array].members.len() as i64]);
        if let Some(result) = sink
            .and_then(|sink| self.fixed(sink))
            .filter(|_| self.simplifies && kind != Kind::Float)
        {
            self.keep_candidates(kind, index, array, result);
        }
        let index = self.find(index);
        let Some(values) = self.reachable(kind, index, array) else {
            let stand_in = if kind == Kind::Set {
                self.constants.add_set(&[])
            } else {
                Term(0)
            };
            return self.undefined(stand_in);
        };
        if let Some(member) = self.sole_member(index, array) {
            return match sink {
                Some(sink) if !self.simplifies => self
                    .equal(kind, member, sink, Some(Term::TRUE))
                    .map(|_| sink),
                _ => self.conclude(member, sink),
            };
        }
        self.share(
            Op::Element(kind),
            &[index, Term::tagged(Tag::Array, array)],
            Image::total(values),
            sink,
        )
    }

    /// The stretches of an array that an index can reach, each with its first position.
    fn stretches(&self, index: Term, array: u32) -> impl Iterator<Item = (i64, &[Term])> {
        let (members, index) = (&*self.arrays[array].members, self.resolve(index));
        let fixed = (!index.is_variable()).then(|| [self.constants.int(index); 2]);
        let open = index
            .as_variable()
            .into_iter()
            .flat_map(|id| self.variable(id).domain());
        let inside = open
            .chain(fixed)
            .map(|[low, high]| [low.max(1), high.min(members.len() as i64)]);
        inside
            .filter(|[low, high]| low <= high)
            .map(|[low, high]| (low, &members[low as usize - 1..high as usize]))
    }

    /// The positions that an index can reach, with their members.
    fn candidates(&self, index: Term, array: u32) -> impl Iterator<Item = (i64, Term)> {
        let pairs = self
            .stretches(index, array)
            .flat_map(|(first, members)| (first..).zip(members));
        pairs.map(|(position, &member)| (position, self.resolve(member)))
    }

    fn sole_member(&self, index: Term, array: u32) -> Option<Term> {
        let mut members = self.candidates(index, array).map(|(_, member)| member);
        let first = members.next().filter(|_| self.may_simplify(&[index]))?;
        members.all(|member| member == first).then_some(first)
    }

    /// Keeps the index from the members that cannot be the fixed result.
    fn keep_candidates(&mut self, kind: Kind, index: Term, array: u32, result: Term) {
        let may_match = |member: Term| match kind {
            Kind::Set => member.is_variable() || member == result,
            _ => self.may_equal(member, self.constants.int(result)),
        };
        let positions = self
            .candidates(index, array)
            .filter(|&(_, member)| may_match(member));
        let positions = ranges::from_members(positions.map(|(position, _)| position));
        self.intersect(index, &positions);
    }

    /// The values of the members that an index can reach, if it can reach any.
    pub(crate) fn reachable(&mut self, kind: Kind, index: Term, array: u32) -> Option<Values> {
        self.candidates(index, array).next()?;
        let members = self.candidates(index, array).map(|(_, member)| member);
        Some(match kind {
            Kind::Bool => Values::Bool,
            Kind::Float => Values::Float(interval::float_hull(
                members.map(|member| self.float_bounds(member)),
            )),
            Kind::Set => {
                let possible = members
                    .flat_map(|member| self.set_bounds(member)[1])
                    .copied()
                    .collect();
                Values::Set(
                    [&[][..], &ranges::normalise(possible)].map(|set| self.constants.add_set(set)),
                )
            }
            _ => {
                drop(members);
                self.reachable_ints(index, array)
            }
        })
    }

    fn reachable_ints(&mut self, index: Term, array: u32) -> Values {
        let has_holes = self
            .resolve(index)
            .as_variable()
            .is_some_and(|id| self.variable(id).has_holes());
        let is_table =
            self.arrays[array].newest.is_none() && self.arrays[array].members.len() >= LONG;
        let key = (is_table && !has_holes).then(|| (array, self.int_bounds(index)));
        if let Some(values) = key.and_then(|key| self.elements.get(&key)) {
            return values.clone();
        }
        let set = is_table.then(|| self.dense_values(index, array)).flatten();
        let values = self.int_values(&set.unwrap_or_else(|| self.all_values(index, array)));
        self.elements.extend(key.map(|key| (key, values.clone())));
        values
    }

    /// The values of constants, without sorting, if they lie close enough together.
    fn dense_values(&self, index: Term, array: u32) -> Option<Vec<Range>> {
        let values = || {
            self.stretches(index, array)
                .flat_map(|stretch| stretch.1)
                .map(|&member| self.constants.int(member))
        };
        let widen = |([low, high], count): (Range, i64), value: i64| {
            ([low.min(value), high.max(value)], count + 1)
        };
        let ([low, high], count) = values().fold(([i64::MAX, i64::MIN], 0), widen);
        let span = high.checked_sub(low).filter(|&span| span < 8 * count)?;
        let mut is_taken = vec![false; span as usize + 1];
        values().for_each(|value| is_taken[(value - low) as usize] = true);
        let mut set = Vec::new();
        (low..=high)
            .zip(is_taken)
            .filter(|pair| pair.1)
            .for_each(|(value, _)| extend(&mut set, [value; 2]));
        Some(set)
    }

    fn all_values(&self, index: Term, array: u32) -> Vec<Range> {
        let mut found = Vec::new();
        for &member in self.stretches(index, array).flat_map(|stretch| stretch.1) {
            let member = self.resolve(member);
            match member.as_variable().map(|id| self.variable(id)) {
                Some(variable) if variable.holes.is_none() => extend(&mut found, variable.bounds),
                Some(variable) => variable
                    .domain()
                    .for_each(|range| extend(&mut found, range)),
                None => extend(&mut found, [self.constants.int(member); 2]),
            }
        }
        ranges::normalise(found)
    }
}

/// Adds a range to a list: to its last, if they touch.
#[inline(always)]
fn extend(list: &mut Vec<Range>, [low, high]: Range) {
    match list.last_mut() {
        Some(last) if low <= last[1].saturating_add(1) && last[0] <= high.saturating_add(1) => {
            *last = [last[0].min(low), last[1].max(high)];
        }
        _ => list.push([low, high]),
    }
}
