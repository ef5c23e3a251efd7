//! Built-in functions that may have no result.
//!
//! A partial function restricts its arguments where it is posted, and must not where it is only
//! reified. There it is given arguments for which it is total, beside the condition that these
//! are the real ones.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Kind, Predicate, Term};

use crate::builtins::{is_extremum, result_kind, split};
use crate::constraint::Sink;
use crate::domain::Values;
use crate::rules::{float_domain_of, negated};
use crate::{Relation, Result, Store};

fn is_element(builtin: Builtin) -> bool {
    (ArrayBoolElement..=ArrayVarSetElement).contains(&builtin)
}

impl Store {
    /// Whether a function gives the result that is among its arguments.
    pub(crate) fn function_holds(
        &mut self,
        builtin: Builtin,
        all: &[Arg<'_>],
        sink: Sink,
    ) -> Result<Term> {
        let (arguments, result) = split(builtin, all);
        if sink.map(|sink| self.resolve(sink)) == Some(Term::TRUE) {
            return self
                .function(builtin, arguments, Some(result))
                .map(|_| Term::TRUE);
        }
        if self.is_total(builtin, arguments) {
            let value = self.function(builtin, arguments, None)?;
            return self.equal(result_kind(builtin), value, result, sink);
        }
        if self.is_nowhere_defined(builtin, arguments) {
            return self.conclude(Term::FALSE, sink);
        }
        let Some((is_defined, safe)) = self.make_total(builtin, arguments)? else {
            return self.call(Predicate::Builtin(builtin), all, sink);
        };
        let value = self.function(builtin, &safe, None)?;
        let is_equal = self.equal(result_kind(builtin), value, result, None)?;
        negated(sink, |sink| self.any_of([!is_defined, !is_equal], sink))
    }

    /// Whether a built-in is a relation, or has a result for all values of its other arguments.
    pub(crate) fn is_total(&self, builtin: Builtin, arguments: &[Arg<'_>]) -> bool {
        let term = |position: usize| arguments[position].terms()[0];
        match builtin {
            IntDiv | IntMod => !self.may_equal(term(1), 0),
            IntPow | IntPowFixed => !self.may_equal(term(0), 0) || self.int_bounds(term(1))[0] >= 0,
            _ if is_extremum(builtin) => !arguments[arguments.len() - 1].terms().is_empty(),
            _ if is_element(builtin) => {
                let [low, high] = self.int_bounds(term(0));
                low >= 1 && high <= arguments[1].terms().len() as i64
            }
            FloatDiv | FloatPow => self.is_float_total(builtin, &[term(0), term(1)]),
            _ => float_domain_of(builtin).is_none() || self.is_float_total(builtin, &[term(0)]),
        }
    }

    /// Whether a function that is not total has no result at all.
    fn is_nowhere_defined(&self, builtin: Builtin, arguments: &[Arg<'_>]) -> bool {
        let is_fixed = |argument: &Arg<'_>| {
            argument
                .terms()
                .iter()
                .all(|&term| self.fixed(term).is_some())
        };
        is_element(builtin) && arguments[1].terms().is_empty() || arguments.iter().all(is_fixed)
    }

    /// Whether a partial function on integers is defined, and arguments for which it always is.
    fn make_total<'a>(
        &mut self,
        builtin: Builtin,
        arguments: &[Arg<'a>],
    ) -> Result<Option<(Term, [Arg<'a>; 2])>> {
        let &[Arg::Term(first), second] = arguments else {
            return Ok(None);
        };
        Ok(Some(match (builtin, second) {
            (IntDiv | IntMod, Arg::Term(divisor)) => {
                let is_zero = self.int_compare(Relation::Eq, [(1, divisor)], None)?;
                let safe = self.int_sum([(1, divisor), (1, is_zero)], None)?;
                (!is_zero, [Arg::Term(first), Arg::Term(safe)])
            }
            (IntPow | IntPowFixed, Arg::Term(exponent)) => {
                let is_defined = self.power_is_defined(first, exponent, None)?;
                let safe = self.int_sum([(1, first), (1, !is_defined)], None)?;
                (is_defined, [Arg::Term(safe), second])
            }
            (_, Arg::Array(members)) => {
                let is_defined = self.within(first, &[[1, members.len() as i64]], None)?;
                let low = self.extremum(Kind::Int, true, &[first, Term(1)], None)?;
                let safe =
                    self.extremum(Kind::Int, false, &[low, Term(members.len() as u64)], None)?;
                (is_defined, [Arg::Term(safe), second])
            }
            _ => return Ok(None),
        }))
    }

    /// What a partial function can give where it is defined, found without restricting anything.
    pub(crate) fn partial_image(
        &mut self,
        builtin: Builtin,
        arguments: &[Arg<'_>],
    ) -> Option<Values> {
        match *arguments {
            [Arg::Term(index), Arg::Array(members)] if is_element(builtin) => {
                let array = self.arrays.intern(members);
                self.reachable(result_kind(builtin), index, array)
            }
            [Arg::Term(a), Arg::Term(b)]
                if matches!(builtin, IntDiv | IntMod) && self.int_bounds(b) != [0, 0] =>
            {
                self.division_bounds(builtin, a, b)
                    .ok()
                    .map(|bounds| Values::Int(bounds, None))
            }
            _ => None,
        }
    }
}
