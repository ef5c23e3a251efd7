//! Array access by a variable index.

use microzinc_flatzinc::{Kind, Tag, Term};
use microzinc_values::ranges::{self, Range};
use rustc_hash::FxHashMap;

use crate::constraint::{Image, Op, Sink};
use crate::domain::Values;
use crate::{Result, Store, interval};

/// Arrays this long are worth remembering.
const LONG: usize = 16;

/// Saves work on a long array that many constraints read.
#[derive(Clone, Default)]
pub(crate) struct ElementCache {
    /// The array that last lay at an address. Comparing the members is faster than hashing them.
    by_address: FxHashMap<(usize, usize), u32>,
    /// The values in a stretch of an array of integer constants.
    values: FxHashMap<(u32, Range), Values>,
}

impl Store {
    pub(crate) fn intern_array(&mut self, members: &[Term]) -> u32 {
        if members.len() < LONG {
            return self.arrays.intern(members);
        }
        let place = (members.as_ptr().addr(), members.len());
        let bits = |terms| bytemuck::cast_slice::<Term, u64>(terms);
        if let Some(&id) = self.elements.by_address.get(&place)
            && bits(self.arrays.get(id)) == bits(members)
        {
            return id;
        }
        let id = self.arrays.intern(members);
        self.elements.by_address.insert(place, id);
        id
    }

    /// The member at an index from 1, which is kept inside the array.
    pub(crate) fn element(
        &mut self,
        kind: Kind,
        index: Term,
        array: u32,
        sink: Sink,
    ) -> Result<Term> {
        self.narrow(index, [1, self.arrays.get(array).len() as i64]);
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

    /// The positions that an index can reach, with their members.
    fn candidates(&self, index: Term, array: u32) -> impl Iterator<Item = (i64, Term)> {
        let members = self.arrays.get(array);
        let positions = ranges::intersection(&self.int_domain(index), &[[1, members.len() as i64]]);
        let positions = positions.into_iter().flat_map(|[low, high]| low..high + 1);
        positions.map(|position| (position, self.resolve(members[position as usize - 1])))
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
        let key = Some((array, self.int_bounds(index)))
            .filter(|_| !has_holes && self.arrays.get(array).len() >= LONG);
        if let Some(values) = key.and_then(|key| self.elements.values.get(&key)) {
            return values.clone();
        }
        let mut is_constant = true;
        let mut found: Vec<Range> = Vec::new();
        for (_, member) in self.candidates(index, array) {
            let mut add = |range: Range| match found.last_mut() {
                Some(last)
                    if range[0] <= last[1].saturating_add(1)
                        && last[0] <= range[1].saturating_add(1) =>
                {
                    *last = [last[0].min(range[0]), last[1].max(range[1])];
                }
                _ => found.push(range),
            };
            match member.as_variable() {
                Some(id) => self.variable(id).domain().for_each(add),
                None => add([self.constants.int(member); 2]),
            }
            is_constant &= !member.is_variable();
        }
        let values = self.int_values(&ranges::normalise(found));
        if let Some(key) = key.filter(|_| is_constant) {
            self.elements.values.insert(key, values.clone());
        }
        values
    }
}
