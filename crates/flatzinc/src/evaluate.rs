//! What constraints mean: whether values for the variables satisfy them.
//!
//! This is the judge of the simplifier and of the embedded solvers, so it shares no code with
//! them and prefers plainness to speed. A partial function holds of nothing where it is undefined.

mod builtins;
mod globals;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};

use crate::{Arg, Builtin, Constraint, Domain, Kind, Model, Native, Parameter, Predicate, Term};
pub use globals::Global;

/// How far apart two floats may be and yet count as equal, relative to their size if that is
/// above 1. Strict comparisons are exact.
const TOLERANCE: f64 = 1e-6;

/// A predicate whose definition is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Builtin(Builtin),
    /// The `_imp` form of a built-in: it holds if a further, last argument is true.
    Implied(Builtin),
    Global(Global),
}

impl Meaning {
    pub fn of(model: &Model, predicate: Predicate) -> Option<Self> {
        match predicate {
            Predicate::Builtin(builtin) => Some(Self::Builtin(builtin)),
            Predicate::Native(id) => {
                let native = &model.natives[id as usize];
                let global = || Global::of(native).map(Self::Global);
                implied(native).map(Self::Implied).or_else(global)
            }
        }
    }
}

fn implied(native: &Native) -> Option<Builtin> {
    let (&condition, given) = native.parameters.split_last()?;
    let builtin = Builtin::find(native.name.strip_suffix("_imp")?, given.len())?;
    let is_conditional = Parameter::var(Kind::Bool).takes(condition);
    (is_conditional && fits(builtin.parameters(), given)).then_some(builtin)
}

fn fits(wanted: &[Parameter], given: &[Parameter]) -> bool {
    wanted.len() == given.len() && wanted.iter().zip(given).all(|(a, &b)| a.takes(b))
}

/// Why an assignment is no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Violation {
    /// This variable's value is outside its domain.
    Domain(u32),
    /// The constraint at this position is false.
    Constraint(usize),
    /// The constraint at this position has no known [`Meaning`].
    Unknown(usize),
}

/// A value for each variable of a model, in their order.
#[derive(Clone, Copy)]
pub struct Assignment<'a> {
    pub model: &'a Model,
    pub values: &'a [Datum],
}

impl<'a> Assignment<'a> {
    /// Checks every domain, then every constraint.
    pub fn check(self) -> Result<(), Violation> {
        let mut variables = 0..self.model.variables.len() as u32;
        if let Some(variable) = variables.find(|&variable| !self.is_in_domain(variable)) {
            return Err(Violation::Domain(variable));
        }
        let mut constraints = self.model.constraints().enumerate();
        constraints.try_for_each(|(position, constraint)| match self.satisfies(constraint) {
            Some(true) => Ok(()),
            Some(false) => Err(Violation::Constraint(position)),
            None => Err(Violation::Unknown(position)),
        })
    }

    /// Whether a constraint holds, if its meaning is known. Its variables must have values of
    /// their kinds.
    pub fn satisfies(self, constraint: Constraint<'a>) -> Option<bool> {
        let arguments: Vec<_> = constraint.arguments().collect();
        let call = Call {
            assignment: self,
            arguments: &arguments,
        };
        Some(match Meaning::of(self.model, constraint.predicate)? {
            Meaning::Builtin(builtin) => call.holds(builtin),
            Meaning::Implied(builtin) => !call.bool(arguments.len() - 1) || call.holds(builtin),
            Meaning::Global(global) => call.holds_global(global),
        })
    }

    /// The value of a variable or a constant.
    pub fn value(self, kind: Kind, term: Term) -> Cow<'a, Datum> {
        if let Some(variable) = term.as_variable() {
            return Cow::Borrowed(&self.values[variable as usize]);
        }
        let constants = &self.model.constants;
        Cow::Owned(match kind {
            Kind::Bool => Datum::Bool(term == Term::TRUE),
            Kind::Int => Datum::Int(constants.int(term)),
            Kind::Float => Datum::Float(term.to_float()),
            Kind::Set => Datum::IntSet(constants.set(term).to_vec()),
            Kind::FloatSet => Datum::FloatSet(constants.float_set(term).to_vec()),
            Kind::String => Datum::String(constants.string(term).to_owned()),
        })
    }

    fn is_in_domain(self, variable: u32) -> bool {
        let value = self.values.get(variable as usize);
        match (self.model.domain(variable), value) {
            (Domain::Bool, Some(Datum::Bool(_))) => true,
            (Domain::Int(set), Some(&Datum::Int(value))) => ranges::contains(set, value),
            (Domain::Float(bounds), Some(&Datum::Float(value))) => is_within(value, bounds),
            (Domain::Set(set), Some(Datum::IntSet(value))) => ranges::is_subset(value, set),
            _ => false,
        }
    }

    /// The value of an integer, or 0 or 1 for a Boolean. Sums and products of two do not overflow.
    fn int(self, term: Term) -> i128 {
        match *self.value(Kind::Int, term) {
            Datum::Int(value) => value.into(),
            Datum::Bool(value) => value.into(),
            ref other => panic!("{other:?} is assigned to an integer or a Boolean"),
        }
    }

    fn float(self, term: Term) -> f64 {
        match *self.value(Kind::Float, term) {
            Datum::Float(value) => value,
            ref other => panic!("{other:?} is assigned to a float"),
        }
    }

    fn set(self, term: Term) -> &'a [Range] {
        match term.as_variable().map(|id| &self.values[id as usize]) {
            None => self.model.constants.set(term),
            Some(Datum::IntSet(value)) => value,
            Some(other) => panic!("{other:?} is assigned to a set"),
        }
    }
}

fn is_close(a: f64, b: f64) -> bool {
    let allowed = TOLERANCE * a.abs().min(b.abs()).max(1.0);
    (a - b).abs() <= allowed
}

fn is_at_most(a: f64, b: f64) -> bool {
    a <= b || is_close(a, b)
}

fn is_within(value: f64, [low, high]: [f64; 2]) -> bool {
    is_at_most(low, value) && is_at_most(value, high)
}

/// The values of a constraint's arguments, by position.
#[derive(Clone, Copy)]
struct Call<'a> {
    assignment: Assignment<'a>,
    arguments: &'a [Arg<'a>],
}

impl<'a> Call<'a> {
    fn term(self, position: usize) -> Term {
        self.arguments[position].terms()[0]
    }

    fn bool(self, position: usize) -> bool {
        self.int(position) == 1
    }

    fn int(self, position: usize) -> i128 {
        self.assignment.int(self.term(position))
    }

    fn float(self, position: usize) -> f64 {
        self.assignment.float(self.term(position))
    }

    fn set(self, position: usize) -> &'a [Range] {
        self.assignment.set(self.term(position))
    }

    fn ints(self, position: usize) -> impl ExactSizeIterator<Item = i128> {
        let terms = self.arguments[position].terms().iter();
        terms.map(move |&term| self.assignment.int(term))
    }

    fn floats(self, position: usize) -> impl ExactSizeIterator<Item = f64> {
        let terms = self.arguments[position].terms().iter();
        terms.map(move |&term| self.assignment.float(term))
    }
}
