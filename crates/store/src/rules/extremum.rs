//! The least or the greatest of integers or floats.

use microzinc_flatzinc::{Builtin, Kind, Term};

use crate::constraint::{Image, Op, Sink, Words};
use crate::domain::Values;
use crate::{Result, Store};

/// The built-in for two terms, and the one for any number.
pub(crate) fn extremum_builtins(kind: Kind, is_max: bool) -> [Builtin; 2] {
    use Builtin::*;
    match (kind, is_max) {
        (Kind::Float, true) => [FloatMax, ArrayFloatMaximum],
        (Kind::Float, false) => [FloatMin, ArrayFloatMinimum],
        (_, true) => [IntMax, ArrayIntMaximum],
        (_, false) => [IntMin, ArrayIntMinimum],
    }
}

impl Store {
    pub(crate) fn extremum(
        &mut self,
        kind: Kind,
        is_max: bool,
        terms: &[Term],
        sink: Sink,
    ) -> Result<Term> {
        let mut terms: Words = terms.iter().map(|&term| self.find(term)).collect();
        if terms.is_empty() {
            return self.undefined(Term(0));
        }
        if self.may_simplify(&terms) {
            terms.sort_unstable();
            terms.dedup();
            match kind {
                Kind::Float => keep_contenders(&mut terms, is_max, |term| self.float_bounds(term)),
                _ => keep_contenders(&mut terms, is_max, |term| self.int_bounds(term)),
            }
        }
        let [_, n_ary] = extremum_builtins(kind, is_max);
        match terms[..] {
            [only] if kind == Kind::Float => self.float_sum([(1.0, only)], sink),
            [only] => self.int_sum([(1, only)], sink),
            _ if self.simplifies
                && sink.is_none()
                && terms.iter().all(|&term| self.is_boolean(term)) =>
            {
                Ok(self
                    .any_of(terms.iter().map(|term| term.negated_if(!is_max)), None)?
                    .negated_if(!is_max))
            }
            [first, ref middle @ .., last] if !middle.is_empty() && !self.target.takes(n_ary) => {
                let others = middle.iter().try_fold(first, |best, &next| {
                    self.extremum(kind, is_max, &[best, next], None)
                })?;
                self.extremum(kind, is_max, &[others, last], sink)
            }
            _ => {
                let values = match kind {
                    Kind::Float => {
                        Values::Float(best_bounds(&terms, is_max, |term| self.float_bounds(term)))
                    }
                    _ => Values::Int(
                        best_bounds(&terms, is_max, |term| self.int_bounds(term)),
                        None,
                    ),
                };
                self.share(
                    Op::Extremum { kind, is_max },
                    &terms,
                    Image::total(values),
                    sink,
                )
            }
        }
    }
}

fn beats<T: PartialOrd>(is_max: bool, a: T, b: T) -> bool {
    if is_max { a > b } else { a < b }
}

fn best_bounds<T: PartialOrd + Copy>(
    terms: &[Term],
    is_max: bool,
    bounds: impl Fn(Term) -> [T; 2],
) -> [T; 2] {
    let better = |a: T, b: T| if beats(is_max, b, a) { b } else { a };
    let combine = |best: [T; 2], next: [T; 2]| [better(best[0], next[0]), better(best[1], next[1])];
    terms[1..]
        .iter()
        .map(|&term| bounds(term))
        .fold(bounds(terms[0]), combine)
}

/// Drops the terms that at their best do not beat the leader at its worst.
fn keep_contenders<T: PartialOrd + Copy>(
    terms: &mut Words,
    is_max: bool,
    bounds: impl Fn(Term) -> [T; 2],
) {
    let (worst, best) = (usize::from(!is_max), usize::from(is_max));
    let assured = best_bounds(terms, is_max, &bounds)[worst];
    let assures = |term: &&Term| bounds(**term)[worst] == assured;
    let leaders = || terms.iter().filter(assures).copied();
    let leader = leaders()
        .find(|leader| leader.is_variable())
        .or_else(|| leaders().next());
    terms.retain(|term| Some(*term) == leader || beats(is_max, bounds(*term)[best], assured));
}
