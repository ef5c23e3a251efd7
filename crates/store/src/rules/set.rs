//! Membership, and sets of integers.

use microzinc_flatzinc::{Builtin, Term};
use microzinc_values::ranges::{self, ALL, Range, difference, intersection, is_subset, union};

use super::negated_if;
use crate::constraint::{Image, Op, Sink, Words};
use crate::domain::Values;
use crate::{Relation, Result, Store};

/// Each change to the bounds of a set copies them, so with this many ranges they take no more
/// single members.
const MOST_RANGES: usize = 64;

impl Store {
    /// Whether an integer lies in a constant set.
    pub(crate) fn within(&mut self, term: Term, set: &[Range], sink: Sink) -> Result<Term> {
        let term = self.find(term);
        if !self.may_simplify(&[term]) {
            return self.share_within(term, set, sink);
        }
        let domain = self.int_domain(term);
        let (inside, outside) = (intersection(&domain, set), difference(&domain, set));
        let (Some(yes), Some(no)) = (ranges::bounds(&inside), ranges::bounds(&outside)) else {
            return self.conclude(Term::bool(outside.is_empty()), sink);
        };
        if let Some(truth) = self.demanded(sink) {
            self.restrict(term, if truth { &inside } else { &outside })?;
            return self.absorbed(Term::bool(truth));
        }
        let (relation, limit, negate) = match () {
            _ if yes[0] == yes[1] => (Relation::Eq, yes[0], false),
            _ if no[0] == no[1] => (Relation::Eq, no[0], true),
            _ if yes[1] < no[0] => (Relation::Le, yes[1], false),
            _ if no[1] < yes[0] => (Relation::Le, no[1], true),
            _ => return self.share_within(term, &intersection(set, &[yes]), sink),
        };
        let limit = self.constants.add_int(limit);
        negated_if(negate, sink, |sink| {
            self.int_compare(relation, [(1, term), (-1, limit)], sink)
        })
    }

    /// FlatZinc spells out a set with gaps, so a wide one is tested range by range.
    fn share_within(&mut self, term: Term, set: &[Range], sink: Sink) -> Result<Term> {
        if microzinc_flatzinc::is_compact(set) {
            let words = [term, self.constants.add_set(set)];
            return self.share(Op::Apply(Builtin::SetInReif), &words, Image::BOOL, sink);
        }
        let mut tests = Words::new();
        for &[low, high] in set {
            let mut compare = |sign: i64, bound: i64| {
                let limit = self.constants.add_int(bound);
                self.int_compare(Relation::Le, [(sign, term), (-sign, limit)], None)
            };
            tests.push(match [low, high].map(ranges::is_infinite) {
                [true, true] => Term::TRUE,
                [true, false] => compare(1, high)?,
                [false, true] => compare(-1, low)?,
                [false, false] => self.within(term, &[[low, high]], None)?,
            });
        }
        self.any(&mut tests, sink)
    }

    pub(super) fn member(&mut self, term: Term, set: Term, sink: Sink) -> Result<Term> {
        if !set.is_variable() {
            let members = self.constants.set(set).to_vec();
            return self.within(term, &members, sink);
        }
        if self.simplifies {
            let ([must, may], domain) = (self.set_bounds(set), self.int_domain(term));
            if is_subset(&domain, must) || intersection(&domain, may).is_empty() {
                return self.conclude(Term::bool(is_subset(&domain, must)), sink);
            }
            let is_absorbable = !term.is_variable() && must.len() + may.len() < MOST_RANGES;
            match self.demanded(sink) {
                Some(truth) if is_absorbable => {
                    let [lower, upper] = if truth {
                        [domain, vec![ALL]]
                    } else {
                        [Vec::new(), ranges::complement(&domain)]
                    };
                    self.narrow_set(set, &lower, &upper);
                    return self.absorbed(Term::bool(truth));
                }
                Some(true) if !is_subset(&domain, may) => {
                    self.intersect(term, &intersection(&domain, may));
                    return self.apply(Builtin::SetInReif, &[term, set], sink);
                }
                _ => {}
            }
        }
        self.share(
            Op::Apply(Builtin::SetInReif),
            &[term, set],
            Image::BOOL,
            sink,
        )
    }

    pub(super) fn set_equal(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        if self.may_simplify(&[a, b]) {
            let (x, y) = (self.set_bounds(a), self.set_bounds(b));
            if a == b || !is_subset(x[0], y[1]) || !is_subset(y[0], x[1]) {
                return self.conclude(Term::bool(a == b), sink);
            }
            if self.demanded(sink) == Some(true) {
                self.join(a, b);
                return Ok(Term::TRUE);
            }
        }
        self.share(
            Op::Apply(Builtin::SetEqReif),
            &[a.min(b), a.max(b)],
            Image::BOOL,
            sink,
        )
    }

    /// Whether the sorted members of `a` come no later than those of `b`.
    pub(super) fn set_order(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        if !a.is_variable() && !b.is_variable() {
            let holds = is_no_later(self.constants.set(a), self.constants.set(b));
            return self.conclude(Term::bool(holds), sink);
        }
        if self.simplifies && a == b {
            return self.conclude(Term::TRUE, sink);
        }
        self.share(Op::Apply(Builtin::SetLeReif), &[a, b], Image::BOOL, sink)
    }

    pub(super) fn subset(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        if self.may_simplify(&[a, b]) {
            if self.demanded(sink) == Some(true) {
                let (must, may) = (
                    self.set_bounds(a)[0].to_vec(),
                    self.set_bounds(b)[1].to_vec(),
                );
                self.narrow_set(a, &[], &may);
                self.narrow_set(b, &must, &[ALL]);
            }
            let (x, y) = (self.set_bounds(a), self.set_bounds(b));
            let holds = a == b || is_subset(x[1], y[0]);
            if holds || !is_subset(x[0], y[1]) {
                return self.conclude(Term::bool(holds), sink);
            }
        }
        self.share(
            Op::Apply(Builtin::SetSubsetReif),
            &[a, b],
            Image::BOOL,
            sink,
        )
    }

    pub(super) fn cardinality(&mut self, set: Term, sink: Sink) -> Result<Term> {
        let [least, most] = self.set_bounds(set).map(ranges::card);
        let bounds = [
            least.ok_or(crate::Error::IntegerOverflow)?,
            most.unwrap_or(ranges::INFINITY),
        ];
        // Gecode 6.2 refuses a negative size.
        let wanted = sink.and_then(|size| self.constant(size));
        if !set.is_variable() || wanted.is_some_and(i64::is_negative) {
            let size = self.constants.add_int(bounds[0]);
            return self.conclude(size, sink);
        }
        self.share(
            Op::Apply(Builtin::SetCard),
            &[set],
            Image::total(Values::Int(bounds, None)),
            sink,
        )
    }

    pub(super) fn set_operation(
        &mut self,
        builtin: Builtin,
        a: Term,
        b: Term,
        sink: Sink,
    ) -> Result<Term> {
        use Builtin::{SetDiff, SetIntersect, SetSymdiff, SetUnion};
        let (x, y) = (self.set_bounds(a), self.set_bounds(b));
        let same = match builtin {
            SetUnion | SetIntersect if a == b => Some(a),
            SetUnion if is_subset(y[1], x[0]) => Some(a),
            SetUnion if is_subset(x[1], y[0]) => Some(b),
            SetIntersect if is_subset(x[1], y[0]) => Some(a),
            SetIntersect if is_subset(y[1], x[0]) => Some(b),
            SetDiff if intersection(x[1], y[1]).is_empty() => Some(a),
            SetSymdiff if y[1].is_empty() => Some(a),
            SetSymdiff if x[1].is_empty() => Some(b),
            _ => None,
        };
        let bounds = [0, 1].map(|side| match builtin {
            SetUnion => union(x[side], y[side]),
            SetIntersect => intersection(x[side], y[side]),
            _ if a == b => Vec::new(),
            SetDiff => difference(x[side], y[1 - side]),
            _ => union(
                &difference(x[side], y[1 - side]),
                &difference(y[side], x[1 - side]),
            ),
        });
        let bounds = bounds.map(|set| self.constants.add_set(&set));
        match same {
            Some(same) if self.simplifies => self.conclude(same, sink),
            _ if !a.is_variable() && !b.is_variable() => self.conclude(bounds[0], sink),
            _ => {
                let words = if builtin == SetDiff {
                    [a, b]
                } else {
                    [a.min(b), a.max(b)]
                };
                self.share(
                    Op::Apply(builtin),
                    &words,
                    Image::total(Values::Set(bounds)),
                    sink,
                )
            }
        }
    }
}

/// Compares two sets as the lists of their members. The least member of just one decides: that
/// one comes first, unless the other has ended before it.
fn is_no_later(a: &[Range], b: &[Range]) -> bool {
    let Some(&[first, _]) = ranges::symmetric_difference(a, b).first() else {
        return true;
    };
    let goes_on = |set: &[Range]| set.last().is_some_and(|last| last[1] > first);
    if ranges::contains(a, first) {
        goes_on(b)
    } else {
        !goes_on(a)
    }
}
