//! How each operation simplifies.
//!
//! A rule takes its arguments and a [`Sink`], and ends in one of three ways: it `conclude`s with a
//! term that is there, it is `absorbed` by domains, or it `share`s a constraint in normal form.
//! Without a sink it restricts nothing, but for the precondition of a partial function. With
//! simplification off it still evaluates constants and finds the bounds of its result.

mod arithmetic;
mod boolean;
mod comparison;
mod element;
mod extremum;
mod float;
mod float_linear;
mod linear;
mod set;

pub(crate) use element::ElementCache;
pub(crate) use extremum::extremum_builtins;
pub(crate) use float::float_domain_of;

use microzinc_flatzinc::{Builtin, Term};

use crate::constraint::Sink;
use crate::{Result, Store};

/// The opposite of what a rule gives.
#[inline]
pub(crate) fn negated(sink: Sink, rule: impl FnOnce(Sink) -> Result<Term>) -> Result<Term> {
    negated_if(true, sink, rule)
}

#[inline]
fn negated_if(negate: bool, sink: Sink, rule: impl FnOnce(Sink) -> Result<Term>) -> Result<Term> {
    Ok(rule(sink.map(|sink| sink.negated_if(negate)))?.negated_if(negate))
}

impl Store {
    /// The result of a built-in of one or two terms.
    pub(crate) fn apply(
        &mut self,
        builtin: Builtin,
        arguments: &[Term],
        sink: Sink,
    ) -> Result<Term> {
        use Builtin::*;
        let (a, b) = (
            self.find(arguments[0]),
            self.find(arguments[arguments.len() - 1]),
        );
        match builtin {
            IntTimes => self.times(a, b, sink),
            IntDiv | IntMod => self.division(builtin, a, b, sink),
            IntPow | IntPowFixed => self.power(a, b, sink),
            IntAbs => self.abs(a, sink),
            IntToFloat => self.convert(a, sink),
            FloatTimes => self.float_times(a, b, sink),
            FloatDiv => self.float_div(a, b, sink),
            FloatPow => self.float_pow(a, b, sink),
            FloatAbs => self.float_abs(a, sink),
            SetInReif => self.member(a, b, sink),
            SetEqReif => self.set_equal(a, b, sink),
            SetLeReif => self.set_order(a, b, sink),
            SetSubsetReif => self.subset(a, b, sink),
            SetCard => self.cardinality(a, sink),
            SetUnion | SetIntersect | SetDiff | SetSymdiff => {
                self.set_operation(builtin, a, b, sink)
            }
            _ => self.float_function(builtin, a, sink),
        }
    }

    /// Whether a rule may do more than name its constraint: always, if all its terms are constant.
    #[inline]
    fn may_simplify(&self, terms: &[Term]) -> bool {
        self.simplifies || !terms.iter().any(|term| term.is_variable())
    }

    /// The value that a relation is known to have.
    #[inline]
    fn demanded(&self, sink: Sink) -> Option<bool> {
        self.fixed(sink?).map(|truth| truth == Term::TRUE)
    }

    /// Ends a rule whose function has no value.
    fn undefined(&mut self, stand_in: Term) -> Result<Term> {
        self.contradict();
        Ok(stand_in)
    }
}
