//! The type of a parameter, with its type-inst variables.
//!
//! A call first binds each variable to the join of all that it stands for among the arguments,
//! and then checks the arguments against the parameters' types like any others.

use std::iter::zip;

use microzinc_minizinc_syntax::ast::Inst;
use smallvec::SmallVec;

use super::{Cost, Kind, Ty, Type, Types, enums_clash};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern<'a> {
    Exact(Ty<'a>),
    /// `$T` or `$$E`. Its inst is that of the argument if it is `any`, and otherwise `par`.
    Variable(&'a str, Inst),
    Var(&'a Pattern<'a>),
    Opt(&'a Pattern<'a>),
    Set(&'a Pattern<'a>),
    Array(Indices<'a>, &'a Pattern<'a>),
    /// A record if there are names, and otherwise a tuple.
    Structure(Option<&'a [&'a str]>, &'a [Pattern<'a>]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Indices<'a> {
    Each(&'a [Pattern<'a>]),
    /// `array[$X]`: any number of dimensions. The variable is bound to the tuple of their types.
    All(&'a str),
}

/// What the type-inst variables stand for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Substitution<'a> {
    bound: SmallVec<[(&'a str, Ty<'a>); 3]>,
    /// A variable that has met two different enums, and so stands for `int`.
    pub mixed: Option<&'a str>,
}

impl<'a> Substitution<'a> {
    pub fn is_empty(&self) -> bool {
        self.bound.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<Ty<'a>> {
        self.bound
            .iter()
            .find(|bound| bound.0 == name)
            .map(|bound| bound.1)
    }

    /// The type that `$T` or `any $T` means.
    pub fn variable(&self, types: Types<'a>, name: &str, inst: Inst) -> Ty<'a> {
        let bound = self.get(name).unwrap_or(Type::BOTTOM);
        let ty = match bound.kind {
            Kind::Bottom if is_enum_variable(name) => types.make(Type {
                kind: Kind::Int,
                ..*bound
            }),
            _ => bound,
        };
        match inst {
            Inst::Any => ty,
            _ => types.with_opt(types.fixed(ty), false),
        }
    }

    /// The types of the indices that `array[$X]` means.
    pub fn indices(&self, name: &str) -> &'a [Ty<'a>] {
        match self.get(name) {
            Some(Type {
                kind: Kind::Tuple(indices),
                ..
            }) => indices,
            _ => &[Type::INT],
        }
    }

    /// Widens the variables so that `pattern` can take a `given`. Gives the cost of being generic,
    /// or `None` if their shapes differ.
    pub fn bind(&mut self, types: Types<'a>, pattern: &Pattern<'a>, given: Ty<'a>) -> Option<Cost> {
        match (*pattern, given.kind) {
            (Pattern::Exact(_), _) => Some(Cost::FREE),
            (Pattern::Variable(name, inst), _) => self.bind_variable(types, name, inst, given),
            (Pattern::Var(&Pattern::Opt(inner)), Kind::Set(_)) => {
                Some(Cost::TO_OPT + self.bind(types, inner, given)?)
            }
            (Pattern::Opt(_), Kind::Array(..)) => None,
            (Pattern::Var(inner) | Pattern::Opt(inner), _) => self.bind(types, inner, given),
            (_, Kind::Bottom) => Some(Cost::vague(4)),
            (Pattern::Set(pattern), Kind::Set(member)) => self.bind(types, pattern, member),
            (Pattern::Array(..), Kind::Set(member)) => {
                self.bind(types, pattern, types.list(member))
            }
            (Pattern::Array(Indices::All(name), pattern), Kind::Array(indices, member)) => {
                self.widen(types, name, types.par(Kind::Tuple(indices)))?;
                Some(Cost::vague(2) + self.bind(types, pattern, member)?)
            }
            (Pattern::Array(Indices::Each(patterns), pattern), Kind::Array(indices, member)) => {
                Some(
                    self.bind_each(types, patterns, indices)?
                        + self.bind(types, pattern, member)?,
                )
            }
            (Pattern::Structure(_, patterns), _) => {
                self.bind_each(types, patterns, given.fields()?)
            }
            _ => None,
        }
    }

    fn bind_each(
        &mut self,
        types: Types<'a>,
        patterns: &[Pattern<'a>],
        given: &[Ty<'a>],
    ) -> Option<Cost> {
        (zip(patterns, given).map(|(pattern, given)| self.bind(types, pattern, given))).sum()
    }

    fn bind_variable(
        &mut self,
        types: Types<'a>,
        name: &'a str,
        inst: Inst,
        given: Ty<'a>,
    ) -> Option<Cost> {
        let (kind, cost) = match (is_enum_variable(name), given.kind) {
            (true, Kind::Bool) => (Kind::Int, Cost::vague(1)),
            (true, Kind::Bottom | Kind::Int | Kind::Enum(_)) => (given.kind, Cost::vague(1)),
            (true, _) => return None,
            (false, Kind::Array(..)) => (given.kind, Cost::ARRAY_AS_VARIABLE),
            (false, Kind::Set(_) | Kind::Tuple(_) | Kind::Record(..)) => {
                (given.kind, Cost::vague(16))
            }
            (false, _) => (given.kind, Cost::vague(5)),
        };
        if inst != Inst::Any {
            self.widen(types, name, types.fixed(types.par(kind)))?;
            return Some(cost);
        }
        self.widen(types, name, types.make(Type { kind, ..*given }))?;
        // `any` takes what `var opt` takes, and so is as good a fit, though a vaguer one.
        let widest = Cost::TO_VAR.when(!given.has_var()) + Cost::TO_OPT.when(!given.is_opt);
        Some(cost + widest + Cost::vague(1))
    }

    fn widen(&mut self, types: Types<'a>, name: &'a str, ty: Ty<'a>) -> Option<()> {
        match self.bound.iter_mut().find(|bound| bound.0 == name) {
            Some(bound) => {
                self.mixed = self.mixed.or(enums_clash(bound.1, ty).then_some(name));
                bound.1 = types.join(bound.1, ty)?;
            }
            None => self.bound.push((name, ty)),
        }
        Some(())
    }

    pub fn apply(&self, types: Types<'a>, pattern: &Pattern<'a>) -> Ty<'a> {
        let apply = |pattern| self.apply(types, pattern);
        match *pattern {
            Pattern::Exact(ty) => ty,
            Pattern::Variable(name, inst) => self.variable(types, name, inst),
            Pattern::Var(inner) => {
                // No set is both, and `var` is the more useful.
                let ty = apply(inner);
                types.varified(types.with_opt(
                    ty,
                    ty.is_opt && !matches!(ty.kind, Kind::Set(member) if member.is_integer()),
                ))
            }
            Pattern::Opt(inner) => {
                let ty = apply(inner);
                types.with_opt(ty, !ty.is_array())
            }
            Pattern::Set(member) => types.set(apply(member)),
            Pattern::Array(Indices::All(name), member) => {
                types.par(Kind::Array(self.indices(name), apply(member)))
            }
            Pattern::Array(Indices::Each(indices), member) => {
                let index = |pattern| Some(apply(pattern)).filter(|ty| ty.is_integer());
                let indices = indices
                    .iter()
                    .map(|pattern| index(pattern).unwrap_or(Type::INT));
                types.array(indices, apply(member))
            }
            Pattern::Structure(names, fields) => {
                types.structure(names, &fields.iter().map(apply).collect::<Vec<_>>())
            }
        }
    }
}

fn is_enum_variable(name: &str) -> bool {
    name.starts_with("$$")
}
