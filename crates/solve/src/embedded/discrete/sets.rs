//! Sets, as one literal for each value that they may hold.

use std::rc::Rc;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Term};
use microzinc_values::ranges::{self, Range};

use super::encoder::{Encoder, Int, Lit, Slot};
use super::logic::Guard;
use crate::linear::Relation;

enum Set<'a> {
    Fixed(&'a [Range]),
    Open(Rc<[(i64, Lit)]>),
}

impl Set<'_> {
    fn holds(&self, value: i64) -> Lit {
        match self {
            Self::Fixed(set) => ranges::contains(set, value).into(),
            Self::Open(members) => {
                let position = members.binary_search_by_key(&value, |member| member.0);
                position.map_or(false.into(), |position| members[position].1)
            }
        }
    }
}

/// For each value at which the sets may differ, in ascending order, whether each holds it. Fixed
/// sets can be vast, so of a run in which nothing changes only the ends are taken.
fn columns(sets: &[Set<'_>]) -> Vec<Vec<Lit>> {
    let mut values = Vec::new();
    for set in sets {
        match set {
            Set::Fixed(set) => values.extend(set.iter().flatten()),
            Set::Open(members) => values.extend(members.iter().map(|member| member.0)),
        }
    }
    let around = |value: i64| [value.saturating_sub(1), value.saturating_add(1)];
    let neighbours = values.iter().flat_map(|&value| around(value));
    let is_held = |&value: &i64| sets.iter().any(|set| set.holds(value) != false.into());
    values.extend(neighbours.filter(is_held).collect::<Vec<_>>());
    values.sort_unstable();
    values.dedup();
    let column = |value| sets.iter().map(|set| set.holds(value)).collect();
    values.into_iter().map(column).collect()
}

impl<'a> Encoder<'a> {
    fn set(&self, term: Term) -> Set<'a> {
        match term.as_variable().map(|id| self.slot(id)) {
            None => Set::Fixed(self.model.constants.set(term)),
            Some(Slot::Set(members)) => Set::Open(members),
            Some(_) => unreachable!("terms have the kinds of their places"),
        }
    }

    fn columns(&self, arguments: &[Arg<'_>]) -> Vec<Vec<Lit>> {
        let terms = arguments.iter().flat_map(|argument| argument.terms());
        columns(&terms.map(|&term| self.set(term)).collect::<Vec<_>>())
    }

    /// Answers whether it knows the built-in.
    pub(super) fn post_set(&mut self, builtin: Builtin, args: &[Arg<'_>], guard: Guard) -> bool {
        let term = |position: usize| args[position].terms()[0];
        match builtin {
            SetIn => {
                let (x, set) = (self.int(term(0)), self.set(term(1)));
                self.membership(x, &set, guard);
            }
            SetCard => {
                let (set, size) = (self.set(term(0)), self.int(term(1)));
                self.cardinality(&set, size);
            }
            SetEq | SetNe | SetSubset | SetSuperset | SetLe | SetLt => {
                let columns = self.columns(&args[..2]);
                let truth = self.comparison(builtin, &columns);
                self.disjunction(&[truth], guard);
            }
            SetUnion | SetIntersect | SetDiff | SetSymdiff => {
                for column in self.columns(args) {
                    self.operation(builtin, column[0], column[1], column[2]);
                }
            }
            ArraySetElement | ArrayVarSetElement => {
                let (index, length) = (self.int(term(0)), args[1].terms().len());
                self.positions(index, length);
                for column in self.columns(&args[1..]) {
                    self.choose(index, &column[..length], column[length]);
                }
            }
            _ => return false,
        }
        true
    }

    fn membership(&mut self, x: Int, set: &Set<'_>, guard: Guard) {
        match set {
            Set::Fixed(set) => {
                self.confine(x, set, guard.holds);
                self.confine(x, &ranges::complement(set), guard.fails);
            }
            Set::Open(members) => {
                let possible = ranges::from_members(members.iter().map(|member| member.0));
                self.confine(x, &possible, guard.holds);
                for &(value, is_held) in members.iter() {
                    let is_value = self.is(x, value.into());
                    self.clause([!guard.holds, !is_value, is_held]);
                    self.clause([!guard.fails, !is_value, !is_held]);
                }
            }
        }
    }

    fn cardinality(&mut self, set: &Set<'_>, size: Int) {
        let mut terms = vec![(1, size)];
        let total = match set {
            Set::Fixed(set) => ranges::card(set).map_or(i128::from(u64::MAX), i128::from),
            Set::Open(members) => {
                terms.extend(members.iter().map(|member| (-1, member.1.into())));
                0
            }
        };
        self.relate(&terms, Relation::Eq, total, Guard::always());
    }

    fn operation(&mut self, builtin: Builtin, a: Lit, b: Lit, result: Lit) {
        match builtin {
            SetUnion => self.disjunction(&[a, b], Guard::exactly_if(result)),
            SetIntersect => self.disjunction(&[!a, !b], Guard::exactly_if(!result)),
            SetDiff => self.disjunction(&[!a, b], Guard::exactly_if(!result)),
            _ => self.equivalence(a, !b, Guard::exactly_if(result)),
        }
    }

    fn comparison(&mut self, builtin: Builtin, columns: &[Vec<Lit>]) -> Lit {
        let mut everywhere = |test: fn(&mut Self, Lit, Lit) -> Lit| {
            let tests: Vec<_> = columns.iter().map(|it| test(self, it[0], it[1])).collect();
            self.and(&tests)
        };
        match builtin {
            SetEq => everywhere(Self::same),
            SetNe => !everywhere(Self::same),
            SetSubset => everywhere(|this, a, b| this.or(&[!a, b])),
            SetSuperset => everywhere(|this, a, b| this.or(&[a, !b])),
            _ => self.precedence(columns, builtin == SetLe),
        }
    }

    /// Whether the first set comes first as an ascending list. Going down from the largest value,
    /// it keeps that answer for the parts seen so far, and whether each of them has members.
    fn precedence(&mut self, columns: &[Vec<Lit>], or_equals: bool) -> Lit {
        let mut is_first: Lit = or_equals.into();
        let [mut a_goes_on, mut b_goes_on] = [false.into(); 2];
        for column in columns.iter().rev() {
            let (a, b) = (column[0], column[1]);
            let agree = self.same(a, b);
            let cases = [
                self.and(&[agree, is_first]),
                self.and(&[a, !b, b_goes_on]),
                self.and(&[!a, b, !a_goes_on]),
            ];
            is_first = self.or(&cases);
            a_goes_on = self.or(&[a_goes_on, a]);
            b_goes_on = self.or(&[b_goes_on, b]);
        }
        is_first
    }
}
