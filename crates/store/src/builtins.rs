//! FlatZinc's built-ins in terms of the store's few operations.

use std::iter::once;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Kind, Predicate, Tag, Term};

use crate::constraint::{Sink, Words};
use crate::domain::Values;
use crate::rules::{float_domain_of, negated};
use crate::{Error, Relation, Result, Store};

/// Whether it is one of the built-ins whose result comes first.
pub(crate) fn is_extremum(builtin: Builtin) -> bool {
    matches!(
        builtin,
        ArrayIntMaximum | ArrayIntMinimum | ArrayFloatMaximum | ArrayFloatMinimum
    )
}

pub(crate) fn is_function(builtin: Builtin) -> bool {
    builtin.defines_last() || is_extremum(builtin)
}

fn is_element(builtin: Builtin) -> bool {
    (ArrayBoolElement..=ArrayVarSetElement).contains(&builtin)
}

fn result_kind(builtin: Builtin) -> Kind {
    let parameters = builtin.parameters();
    parameters[if is_extremum(builtin) {
        0
    } else {
        parameters.len() - 1
    }]
    .kind
}

fn comparison(builtin: Builtin) -> Relation {
    match builtin {
        IntEq | IntLinEq | FloatEq | FloatLinEq | BoolLinEq => Relation::Eq,
        IntNe | IntLinNe | FloatNe | FloatLinNe => Relation::Ne,
        IntLt | FloatLt | FloatLinLt => Relation::Lt,
        _ => Relation::Le,
    }
}

/// The arguments of a function apart from its result, and that.
fn split<'a, 'b>(builtin: Builtin, arguments: &'a [Arg<'b>]) -> (&'a [Arg<'b>], Term) {
    let (result, rest) = if is_extremum(builtin) {
        (0, 1..arguments.len())
    } else {
        (arguments.len() - 1, 0..arguments.len() - 1)
    };
    (&arguments[rest], arguments[result].terms()[0])
}

impl Store {
    /// Whether a built-in holds of all its arguments.
    pub(crate) fn relation(
        &mut self,
        builtin: Builtin,
        arguments: &[Arg<'_>],
        sink: Sink,
    ) -> Result<Term> {
        use Arg::{Array, Term as One};
        match (builtin, arguments) {
            (IntEq | IntNe | IntLe | IntLt, &[One(a), One(b)]) => {
                self.int_compare(comparison(builtin), [(1, a), (-1, b)], sink)
            }
            (FloatEq | FloatNe | FloatLe | FloatLt, &[One(a), One(b)]) => {
                self.float_compare(comparison(builtin), [(1.0, a), (-1.0, b)], sink)
            }
            (
                IntLinEq | IntLinNe | IntLinLe | BoolLinEq | BoolLinLe,
                &[Array(factors), Array(terms), One(total)],
            ) => {
                let mut linear = self.weighted(factors, terms)?;
                self.gather(&mut linear, -1, total)?;
                self.compare(comparison(builtin), &mut linear, sink)
            }
            (
                FloatLinEq | FloatLinNe | FloatLinLe | FloatLinLt,
                &[Array(factors), Array(terms), One(total)],
            ) => {
                let pairs = paired(factors, terms)?.map(|(factor, term)| (factor.to_float(), term));
                self.float_compare(comparison(builtin), pairs.chain(once((-1.0, total))), sink)
            }
            (FloatIn, &[One(x), One(low), One(high)]) => {
                self.float_within(x, &[[low.to_float(), high.to_float()]], sink)
            }
            (FloatDom, &[One(x), Array(ends)]) if ends.len() % 2 == 0 => {
                self.float_within(x, bytemuck::cast_slice(ends), sink)
            }
            (BoolEq, &[One(a), One(b)]) => self.parity(&[!a, b], sink),
            (BoolNe, &[One(a), One(b)]) => self.parity(&[a, b], sink),
            (BoolLe, &[One(a), One(b)]) => self.any_of([!a, b], sink),
            (BoolLt, &[One(a), One(b)]) => negated(sink, |sink| self.any_of([a, !b], sink)),
            (BoolClause, &[Array(positive), Array(negative)]) => self.any_of(
                positive
                    .iter()
                    .copied()
                    .chain(negative.iter().map(|&term| !term)),
                sink,
            ),
            (ArrayBoolXor, &[Array(terms)]) => self.parity(terms, sink),
            (SetIn, &[One(a), One(b)]) => self.apply(SetInReif, &[a, b], sink),
            (SetEq, &[One(a), One(b)]) => self.apply(SetEqReif, &[a, b], sink),
            (SetNe, &[One(a), One(b)]) => {
                negated(sink, |sink| self.apply(SetEqReif, &[a, b], sink))
            }
            (SetLe, &[One(a), One(b)]) => self.apply(SetLeReif, &[a, b], sink),
            (SetLt, &[One(a), One(b)]) => {
                negated(sink, |sink| self.apply(SetLeReif, &[b, a], sink))
            }
            (SetSubset, &[One(a), One(b)]) => self.apply(SetSubsetReif, &[a, b], sink),
            (SetSuperset, &[One(a), One(b)]) => self.apply(SetSubsetReif, &[b, a], sink),
            _ if is_function(builtin) => self.function_holds(builtin, arguments, sink),
            _ => Err(Error::WrongArguments),
        }
    }

    /// The result of a built-in, from its other arguments. A precondition is enforced.
    pub(crate) fn function(
        &mut self,
        builtin: Builtin,
        arguments: &[Arg<'_>],
        sink: Sink,
    ) -> Result<Term> {
        use Arg::{Array, Term as One};
        if let Some(relation) = builtin.unreified() {
            return self.relation(relation, arguments, sink);
        }
        let is_max = matches!(
            builtin,
            IntMax | FloatMax | ArrayIntMaximum | ArrayFloatMaximum
        );
        match (builtin, arguments) {
            (IntPlus, &[One(a), One(b)]) => self.int_sum([(1, a), (1, b)], sink),
            (FloatPlus, &[One(a), One(b)]) => self.float_sum([(1.0, a), (1.0, b)], sink),
            (BoolLinEq, &[Array(factors), Array(terms)]) => {
                let mut linear = self.weighted(factors, terms)?;
                self.total(&mut linear, sink)
            }
            (IntMin | IntMax | FloatMin | FloatMax, &[One(a), One(b)]) => {
                self.extremum(result_kind(builtin), is_max, &[a, b], sink)
            }
            (_, &[Array(terms)]) if is_extremum(builtin) => {
                self.extremum(result_kind(builtin), is_max, terms, sink)
            }
            (BoolNot, &[One(a)]) => self.copy(Kind::Bool, !a, sink),
            (BoolToInt, &[One(a)]) => self.copy(Kind::Int, a, sink),
            (BoolOr, &[One(a), One(b)]) => self.any_of([a, b], sink),
            (BoolAnd, &[One(a), One(b)]) => negated(sink, |sink| self.any_of([!a, !b], sink)),
            (ArrayBoolOr, &[Array(terms)]) => self.any(&mut Words::from_slice(terms), sink),
            (ArrayBoolAnd, &[Array(terms)]) => negated(sink, |sink| {
                self.any_of(terms.iter().map(|&term| !term), sink)
            }),
            (_, &[One(index), Array(members)]) => {
                let array = self.arrays.intern(members);
                self.element(result_kind(builtin), index, array, sink)
            }
            (IntPowFixed, &[One(a), One(b)]) => self.apply(IntPow, &[a, b], sink),
            (_, &[One(a), One(b)]) => self.apply(builtin, &[a, b], sink),
            (_, &[One(a)]) => self.apply(builtin, &[a], sink),
            _ => Err(Error::WrongArguments),
        }
    }

    /// Whether two terms are equal.
    pub(crate) fn equal(&mut self, kind: Kind, a: Term, b: Term, sink: Sink) -> Result<Term> {
        match kind {
            Kind::Bool => self.parity(&[!a, b], sink),
            Kind::Int => self.int_compare(Relation::Eq, [(1, a), (-1, b)], sink),
            Kind::Float => self.float_compare(Relation::Eq, [(1.0, a), (-1.0, b)], sink),
            Kind::Set => self.apply(SetEqReif, &[a, b], sink),
            Kind::FloatSet | Kind::String => self.conclude(Term::bool(a == b), sink),
        }
    }

    fn copy(&mut self, kind: Kind, term: Term, sink: Sink) -> Result<Term> {
        let Some(sink) = sink else { return Ok(term) };
        self.equal(kind, term, sink, Some(Term::TRUE)).map(|_| sink)
    }

    /// What is left to hold of a total built-in that is posted in a scope. Nothing is, if it just
    /// defines a variable of the scope's own: that restricts nothing, and need not wait.
    pub(crate) fn condition(&mut self, builtin: Builtin, all: &[Arg<'_>]) -> Result<Term> {
        if !self.simplifies || !is_function(builtin) {
            return self.relation(builtin, all, None);
        }
        let (arguments, result) = split(builtin, all);
        let newest = arguments
            .iter()
            .flat_map(Arg::terms)
            .filter_map(|term| term.as_variable())
            .max();
        let Some(local) = result
            .id(Tag::Variable)
            .filter(|&id| self.is_local(id) && newest < Some(id))
        else {
            return self.relation(builtin, all, None);
        };
        // These take one constraint, and so can make the variable's definition in place.
        if builtin
            .unreified()
            .is_some_and(|plain| (IntEq..=IntLinLe).contains(&plain))
        {
            return self
                .function(builtin, arguments, Some(result))
                .map(|_| Term::TRUE);
        }
        let value = self.function(builtin, arguments, None)?;
        if self.can_define(local, value) {
            self.join(result, value);
            self.variable_mut(local).is_anonymous = true;
            return Ok(Term::TRUE);
        }
        self.equal(result_kind(builtin), value, result, None)
    }

    fn function_holds(&mut self, builtin: Builtin, all: &[Arg<'_>], sink: Sink) -> Result<Term> {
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

pub(crate) fn paired<'a>(
    factors: &'a [Term],
    terms: &'a [Term],
) -> Result<impl Iterator<Item = (Term, Term)> + 'a> {
    let pairs = factors.iter().copied().zip(terms.iter().copied());
    if factors.len() == terms.len() {
        Ok(pairs)
    } else {
        Err(Error::UnequalLengths)
    }
}
