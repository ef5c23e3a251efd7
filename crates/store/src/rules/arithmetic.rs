//! Products, quotients, powers and magnitudes of integers.

use microzinc_flatzinc::{Builtin, Kind, Term};
use microzinc_values::ranges::{self, Range};

use super::negated;
use crate::constraint::{Image, Op, Sink, Words};
use crate::domain::Values;
use crate::variable::LIMIT;
use crate::{Error, Relation, Result, Store, interval};

fn bounded(bounds: Range) -> Image {
    Image::total(Values::Int(bounds, None))
}

impl Store {
    pub(super) fn constant(&self, term: Term) -> Option<i64> {
        (!term.is_variable()).then(|| self.constants.int(term))
    }

    fn conclude_int(&mut self, value: Option<i64>, sink: Sink) -> Result<Term> {
        let value = self.constants.add_int(value.ok_or(Error::IntegerOverflow)?);
        self.conclude(value, sink)
    }

    pub(super) fn times(&mut self, a: Term, b: Term, sink: Sink) -> Result<Term> {
        if self.may_simplify(&[a, b]) {
            match (self.constant(a), self.constant(b)) {
                (Some(factor), _) => return self.int_sum([(factor, b)], sink),
                (_, Some(factor)) => return self.int_sum([(factor, a)], sink),
                _ if a == b && self.int_bounds(a) == [0, 1] => return self.conclude(a, sink),
                _ if self.is_boolean(a) && self.is_boolean(b) => {
                    sink.into_iter().for_each(|sink| self.narrow(sink, [0, 1]));
                    if self.inconsistency.is_some()
                        && let Some(sink) = sink
                    {
                        return Ok(sink);
                    }
                    return negated(sink, |sink| self.any_of([!a, !b], sink));
                }
                _ => {}
            }
        }
        let [x, y] = [a, b].map(|term| self.int_bounds(term));
        let bounds = if a == b {
            interval::times(interval::abs(x), interval::abs(x))
        } else {
            interval::times(x, y)
        }?;
        self.share(
            Op::Apply(Builtin::IntTimes),
            &[a.min(b), a.max(b)],
            bounded(bounds),
            sink,
        )
    }

    pub(crate) fn division_bounds(&self, builtin: Builtin, a: Term, b: Term) -> Result<Range> {
        let [x, y] = [a, b].map(|term| self.int_bounds(term));
        if builtin == Builtin::IntDiv {
            interval::div(x, y)
        } else {
            Ok(interval::rem(x, y))
        }
    }

    pub(super) fn division(
        &mut self,
        builtin: Builtin,
        a: Term,
        b: Term,
        sink: Sink,
    ) -> Result<Term> {
        let is_quotient = builtin == Builtin::IntDiv;
        if self.may_equal(b, 0) {
            self.intersect(b, &ranges::complement(&[[0, 0]]));
        }
        let (a, b) = (self.find(a), self.find(b));
        let is_small =
            || interval::abs(self.int_bounds(a))[1] < interval::abs(self.int_bounds(b))[0];
        match (self.constant(a), self.constant(b)) {
            (_, Some(0)) => self.undefined(Term(0)),
            (Some(x), Some(y)) => self.conclude_int(
                if is_quotient {
                    x.checked_div(y)
                } else {
                    Some(x.wrapping_rem(y))
                },
                sink,
            ),
            (_, Some(sign @ (1 | -1))) if self.simplifies && is_quotient => {
                self.int_sum([(sign, a)], sink)
            }
            // Even without simplification: Gecode 6.2 finds solutions of `int_mod(x, x, x)`.
            _ if a == b => self.conclude(Term::bool(is_quotient), sink),
            _ if self.simplifies && !is_quotient && is_small() => self.conclude(a, sink),
            _ => self.share(
                Op::Apply(builtin),
                &[a, b],
                bounded(self.division_bounds(builtin, a, b)?),
                sink,
            ),
        }
    }

    /// Whether this is not 0 to a negative power.
    pub(crate) fn power_is_defined(
        &mut self,
        base: Term,
        exponent: Term,
        sink: Sink,
    ) -> Result<Term> {
        let is_zero = self.int_compare(Relation::Eq, [(1, base)], None)?;
        let is_negative = self.int_compare(Relation::Lt, [(1, exponent)], None)?;
        self.any_of([!is_zero, !is_negative], sink)
    }

    pub(super) fn power(&mut self, base: Term, exponent: Term, sink: Sink) -> Result<Term> {
        if self.may_equal(base, 0) && self.int_bounds(exponent)[0] < 0 {
            self.power_is_defined(base, exponent, Some(Term::TRUE))?;
        }
        let (base, exponent) = (self.find(base), self.find(exponent));
        let builtin = match (self.constant(base), self.constant(exponent)) {
            (Some(x), Some(y)) => {
                return match interval::power(x, y) {
                    Some(value) => self.conclude_int(value.try_into().ok(), sink),
                    None => self.undefined(Term(0)),
                };
            }
            (_, Some(3..)) if self.target.takes(Builtin::IntPowFixed) => Builtin::IntPowFixed,
            (_, Some(count @ 0..)) => return self.repeated_product(base, count, sink),
            _ => Builtin::IntPow,
        };
        let [x, y] = [base, exponent].map(|term| self.int_bounds(term));
        if x == [0, 0] && y[1] < 0 {
            return self.undefined(Term(0));
        }
        let bounds = interval::pow(x, y)?;
        if self.simplifies
            && 0 <= y[0]
            && y[0] < y[1]
            && y[1] < 32
            && interval::abs(bounds)[1] <= LIMIT
        {
            return self.power_by_table(base, exponent, sink);
        }
        let image = Image {
            values: Values::Int(bounds, None),
            is_total: y[0] >= 0 || !self.may_equal(base, 0),
        };
        self.share(Op::Apply(builtin), &[base, exponent], image, sink)
    }

    /// Picks the power from all that there can be. Not every solver has `int_pow`.
    fn power_by_table(&mut self, base: Term, exponent: Term, sink: Sink) -> Result<Term> {
        let [low, high] = self.int_bounds(exponent);
        let powers = (low..=high).map(|count| self.repeated_product(base, count, None));
        let powers = powers.collect::<Result<Words>>()?;
        let index = self.int_sum([(1, exponent), (1 - low, Term(1))], None)?;
        let table = self.arrays.intern(&powers);
        self.element(Kind::Int, index, table, sink)
    }

    fn repeated_product(&mut self, base: Term, count: i64, sink: Sink) -> Result<Term> {
        match count {
            0 => self.int_sum([(1, Term(1))], sink),
            1 => self.int_sum([(1, base)], sink),
            _ if count % 2 == 0 => {
                let root = self.repeated_product(base, count / 2, None)?;
                self.apply(Builtin::IntTimes, &[root, root], sink)
            }
            _ => {
                let rest = self.repeated_product(base, count - 1, None)?;
                self.apply(Builtin::IntTimes, &[rest, base], sink)
            }
        }
    }

    pub(super) fn abs(&mut self, term: Term, sink: Sink) -> Result<Term> {
        let [low, high] = self.int_bounds(term);
        if self.may_simplify(&[term]) && (low >= 0 || high <= 0) {
            return self.int_sum([(if low >= 0 { 1 } else { -1 }, term)], sink);
        }
        let [least, most] = interval::abs([low, high]);
        let least = least.max(i64::from(!self.may_equal(term, 0)));
        self.share(
            Op::Apply(Builtin::IntAbs),
            &[term],
            bounded([least, most]),
            sink,
        )
    }
}
