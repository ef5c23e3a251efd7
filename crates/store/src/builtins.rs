//! FlatZinc's built-ins in terms of the store's few operations.

use std::iter::once;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Kind, Tag, Term};

use crate::constraint::{Sink, Words};
use crate::rules::negated;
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

pub(crate) fn result_kind(builtin: Builtin) -> Kind {
    let parameters = builtin.parameters();
    let result = if is_extremum(builtin) {
        0
    } else {
        parameters.len() - 1
    };
    parameters[result].kind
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
pub(crate) fn split<'a, 'b>(builtin: Builtin, arguments: &'a [Arg<'b>]) -> (&'a [Arg<'b>], Term) {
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
