//! Linear expressions over floats.
//!
//! Constants are folded as the model's own arithmetic would. Bounds are rounded outwards, and
//! nothing is divided unless the quotient is exact.

use microzinc_flatzinc::Term;
use smallvec::SmallVec;

use super::{negated, negated_if};
use crate::constraint::{Image, Op, Sink, Words};
use crate::domain::Values;
use crate::{Error, Relation, Result, Store, interval};

struct Linear {
    terms: SmallVec<[(u32, f64); 8]>,
    constant: f64,
}

impl Linear {
    fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.1 = -term.1);
        self.constant = -self.constant;
    }

    fn words(&self, constant: f64) -> Result<Words> {
        if !constant.is_finite() {
            return Err(Error::FloatOverflow);
        }
        let pairs = self
            .terms
            .iter()
            .flat_map(|&(id, factor)| [Term::float(factor), Term::variable(id)]);
        Ok(std::iter::once(Term::float(constant + 0.0))
            .chain(pairs)
            .collect())
    }
}

impl Store {
    fn gather_floats(&mut self, pairs: impl IntoIterator<Item = (f64, Term)>) -> Result<Linear> {
        let mut linear = Linear {
            terms: SmallVec::new(),
            constant: 0.0,
        };
        let mut pairs: SmallVec<[(f64, Term); 8]> = pairs.into_iter().collect();
        let mut position = 0;
        while let Some(&(factor, term)) = pairs.get(position) {
            position += 1;
            let term = self.find(term);
            let Some(id) = term.as_variable() else {
                linear.constant += factor * term.to_float();
                continue;
            };
            let Some(sum) = self.expansion(id, Op::FloatSum).filter(|_| self.simplifies) else {
                linear.terms.push((id, factor));
                continue;
            };
            let words = self.words_of(&sum);
            pairs.extend(
                words[1..]
                    .chunks_exact(2)
                    .map(|pair| (factor * pair[0].to_float(), pair[1])),
            );
            pairs.push((factor, words[0]));
            self.statistics.inlined += 1;
        }
        linear.terms.sort_by_key(|term| term.0);
        linear.terms.dedup_by(|next, kept| {
            kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
            next.0 == kept.0
        });
        linear.terms.retain(|term| term.1 != 0.0);
        let is_number =
            !linear.constant.is_nan() && linear.terms.iter().all(|term| term.1.is_finite());
        if is_number {
            Ok(linear)
        } else {
            Err(Error::FloatOverflow)
        }
    }

    /// The bounds of the terms, without the constant.
    fn float_extent(&self, linear: &Linear) -> [f64; 2] {
        let scaled = |&(id, factor): &(u32, f64)| {
            interval::float_times([factor; 2], self.float_bounds(Term::variable(id)))
        };
        linear
            .terms
            .iter()
            .map(scaled)
            .fold([0.0; 2], interval::float_plus)
    }

    pub(crate) fn float_sum(
        &mut self,
        pairs: impl IntoIterator<Item = (f64, Term)>,
        sink: Sink,
    ) -> Result<Term> {
        if let Some(value) = sink.and_then(|sink| self.fixed(sink)) {
            let pairs: Vec<_> = pairs.into_iter().chain([(-1.0, value)]).collect();
            return self
                .float_compare(Relation::Eq, pairs, Some(Term::TRUE))
                .map(|_| value);
        }
        let linear = self.gather_floats(pairs)?;
        let words = linear.words(linear.constant)?;
        match linear.terms[..] {
            [] => self.conclude(words[0], sink),
            [(id, 1.0)] if linear.constant == 0.0 && (self.simplifies || sink.is_none()) => {
                self.conclude(Term::variable(id), sink)
            }
            _ => {
                let bounds = interval::float_plus(self.float_extent(&linear), [linear.constant; 2]);
                self.share(
                    Op::FloatSum,
                    &words,
                    Image::total(Values::Float(bounds)),
                    sink,
                )
            }
        }
    }

    pub(crate) fn float_compare(
        &mut self,
        relation: Relation,
        pairs: impl IntoIterator<Item = (f64, Term)>,
        sink: Sink,
    ) -> Result<Term> {
        let mut linear = self.gather_floats(pairs)?;
        let is_equation = matches!(relation, Relation::Eq | Relation::Ne);
        if relation == Relation::Lt
            || is_equation && linear.terms.first().is_some_and(|term| term.1 < 0.0)
        {
            linear.negate();
        }
        let op = if is_equation {
            Op::FloatEq
        } else {
            Op::FloatLe
        };
        negated_if(
            matches!(relation, Relation::Ne | Relation::Lt),
            sink,
            |sink| self.float_relate(op, &linear, sink),
        )
    }

    /// Whether a float lies in one of some intervals.
    pub(crate) fn float_within(
        &mut self,
        term: Term,
        intervals: &[[f64; 2]],
        sink: Sink,
    ) -> Result<Term> {
        if sink == Some(Term::TRUE) {
            self.narrow_float(term, interval::float_hull(intervals.iter().copied()));
            if intervals.len() <= 1 {
                return self.absorbed(Term::TRUE);
            }
        }
        let mut tests = Words::new();
        for &[low, high] in intervals {
            let above =
                self.float_compare(Relation::Le, [(1.0, Term::float(low)), (-1.0, term)], None)?;
            let below =
                self.float_compare(Relation::Le, [(1.0, term), (-1.0, Term::float(high))], None)?;
            tests.push(negated(None, |sink| self.any_of([!above, !below], sink))?);
        }
        self.any(&mut tests, sink)
    }

    fn float_relate(&mut self, op: Op, linear: &Linear, sink: Sink) -> Result<Term> {
        let limit = -linear.constant;
        if linear.terms.is_empty() || limit.is_infinite() {
            return self.conclude(
                Term::bool(if op == Op::FloatEq {
                    limit == 0.0
                } else {
                    limit >= 0.0
                }),
                sink,
            );
        }
        if !self.simplifies {
            return self.share(op, &linear.words(limit)?, Image::BOOL, sink);
        }
        let [low, high] = self.float_extent(linear);
        if limit < low || limit > high || op == Op::FloatLe && limit == high {
            return self.conclude(Term::bool(op == Op::FloatLe && limit >= high), sink);
        }
        match (op, &linear.terms[..], self.demanded(sink)) {
            (Op::FloatEq, &[(x, a), (y, b)], Some(true)) if a == -b && limit == 0.0 => {
                self.join(Term::variable(x), Term::variable(y));
                return Ok(Term::TRUE);
            }
            (_, &[(id, factor)], Some(truth)) if truth || op == Op::FloatLe => {
                let quotient = interval::float_div([limit; 2], [factor; 2]);
                let bounds = match op {
                    Op::FloatEq => quotient,
                    _ if truth == (factor > 0.0) => [f64::NEG_INFINITY, quotient[1]],
                    _ => [quotient[0], f64::INFINITY],
                };
                self.narrow_float(Term::variable(id), bounds);
                if truth && quotient[0] == quotient[1] {
                    return self.absorbed(Term::TRUE);
                }
            }
            (Op::FloatEq, _, Some(true)) => self.bound_the_unbounded(linear),
            _ => {}
        }
        self.share(op, &linear.words(limit)?, Image::BOOL, sink)
    }

    /// Gives bounds to the one variable of an equation that lacks them. Solvers that search by
    /// intervals overflow without.
    fn bound_the_unbounded(&mut self, linear: &Linear) {
        let is_bounded = |term: &(u32, f64)| {
            self.float_bounds(Term::variable(term.0))
                .iter()
                .all(|bound| bound.is_finite())
        };
        let (terms, unbounded): (SmallVec<_>, _) =
            linear.terms.iter().copied().partition(is_bounded);
        if let [(id, factor)] = unbounded[..] {
            let others = self.float_extent(&Linear {
                terms,
                constant: 0.0,
            });
            let rest = interval::float_plus(others, [linear.constant; 2]);
            self.narrow_float(Term::variable(id), interval::float_div(rest, [-factor; 2]));
        }
    }
}
