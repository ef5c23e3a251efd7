//! Makes a value of a literal, given the parameter that it is for and the meaning of its names.
//!
//! Nothing is computed here. Where a literal needs more than looking up names and applying
//! constructors, its whole text goes to the scope as an expression.

mod arrays;
mod definitions;
mod ordinals;
mod target;

use microzinc_diagnostics::Diagnostic;
use microzinc_values::{Constructor, Datum, EnumPart, Shape};

use crate::error::{Attempt, Stop, count};
use crate::input::Extent;
use crate::items::to_float;
use crate::literal::{Kind, Literal};
use crate::{Assignment, Error, Input, Place, Result};
pub use target::Target;

/// What data can name: parameters, what the model derives from them, and the parts of enums.
pub trait Scope {
    /// The value and the shape of a global or an enum member.
    fn lookup(&mut self, name: &str, place: &Place) -> Result<Option<(Datum, Shape)>>;

    fn constructor(&self, name: &str) -> Option<&Constructor>;

    /// The value of the MiniZinc expression at a place, which must have the shape unless that is
    /// `any`, and the shape that it has.
    fn evaluate(
        &mut self,
        parameter: &str,
        expression: &Place,
        shape: &Shape,
    ) -> Result<(Datum, Shape)>;

    /// The names that `lookup` knows, to find what a misspelt one was meant to be.
    fn names(&self) -> Vec<&str>;
}

impl Assignment {
    /// The value that it gives a parameter.
    pub fn resolve(self, target: Target, scope: &mut dyn Scope) -> Result<Datum> {
        let (mut resolver, value) = Resolver::new(self, scope);
        let extent = value.extent;
        match resolver.value(value, target) {
            Ok(datum) => Ok(datum),
            Err(Stop::Fault(error)) => Err(error),
            Err(Stop::NotLiteral) => Ok(resolver.evaluate(extent, target.shape)?.0),
        }
    }

    /// The definition that it gives an enum.
    pub fn resolve_enum(self, scope: &mut dyn Scope) -> Result<Vec<EnumPart>> {
        let (mut resolver, value) = Resolver::new(self, scope);
        resolver.definition(value)
    }
}

struct Resolver<'a> {
    scope: &'a mut dyn Scope,
    parameter: String,
    input: Input,
    is_json: bool,
}

impl<'a> Resolver<'a> {
    fn new(assignment: Assignment, scope: &'a mut dyn Scope) -> (Self, Literal) {
        let resolver = Self {
            scope,
            parameter: assignment.name,
            input: assignment.input,
            is_json: assignment.is_json,
        };
        (resolver, assignment.value)
    }

    fn value(&mut self, literal: Literal, target: Target) -> Attempt<Datum> {
        let Literal { kind, extent } = literal;
        Ok(match (kind, target.shape) {
            (Kind::Bool(value), Shape::Bool) => Datum::Bool(value),
            (Kind::Bool(value), Shape::Float) => Datum::Float(value.into()),
            (Kind::Int(value), Shape::Float) => Datum::Float(to_float(value)),
            (Kind::Float(value), Shape::Float) => Datum::Float(value),
            (Kind::String(value), Shape::String) => Datum::String(value),
            (Kind::IntSet(set), Shape::Set(member)) if matches!(**member, Shape::Int) => {
                Datum::IntSet(set)
            }
            (Kind::Open, _) => target
                .open()
                .ok_or_else(|| self.error(extent, "`_` can stand only for a decision variable"))?,
            (Kind::Absent, Shape::Opt(_)) => target.absent(),
            (Kind::Name(_), Shape::Ann) if !self.is_json => return Err(Stop::NotLiteral),
            (Kind::Name(name), _) => self.named(&name, extent, target.shape)?,
            (kind, Shape::Opt(_)) => {
                present(self.value(Literal { kind, extent }, target.field(1))?)
            }
            (kind, Shape::Int | Shape::Enum(_)) => {
                Datum::Int(self.ordinal(Literal { kind, extent }, target.shape)?)
            }
            (kind, Shape::Set(member)) => self.set(Literal { kind, extent }, member)?,
            (kind, Shape::Array(..)) => self.array(Literal { kind, extent }, target)?,
            (Kind::Tuple(fields), Shape::Tuple(declared)) if fields.len() != declared.len() => {
                let found = format!("a tuple of {}", count(fields.len(), "field"));
                return Err(self.mismatch(extent, target.shape, &found).into());
            }
            (Kind::Tuple(fields), Shape::Tuple(_)) => self.fields(fields, target)?,
            (Kind::Record(fields), Shape::Record(declared)) => {
                let fields = self.in_declared_order(fields, declared, extent)?;
                self.fields(fields, target)?
            }
            (kind, shape) => return Err(self.refuse(&kind, extent, shape)),
        })
    }

    fn fields(&mut self, fields: Vec<Literal>, target: Target) -> Attempt<Datum> {
        let fields = fields.into_iter().enumerate();
        let values = fields.map(|(at, field)| self.value(field, target.field(at)));
        values.collect::<Attempt<_>>().map(Datum::Tuple)
    }

    fn in_declared_order(
        &self,
        fields: Vec<(String, Literal)>,
        declared: &[(String, Shape)],
        extent: Extent,
    ) -> Result<Vec<Literal>> {
        let names = || declared.iter().map(|field| field.0.as_str());
        let mut ordered: Vec<Option<Literal>> = names().map(|_| None).collect();
        for (name, field) in fields {
            let extent = field.extent;
            let Some(at) = names().position(|declared| declared == name) else {
                let unknown = self.diagnostic(&format!("the record has no field `{name}`"));
                return Err(self.fault(extent, unknown.suggest(&name, names())));
            };
            if ordered[at].replace(field).is_some() {
                return Err(self.error(extent, &format!("the field `{name}` is given twice")));
            }
        }
        let missing = |name| self.error(extent, &format!("the field `{name}` is missing"));
        let fields = ordered.into_iter().zip(names());
        (fields.map(|(field, name)| field.ok_or_else(|| missing(name)))).collect()
    }

    /// The value of a name, where it has the shape or a simple coercion gives it that.
    fn named(&mut self, name: &str, extent: Extent, shape: &Shape) -> Attempt<Datum> {
        let (datum, found) = self.lookup(name, extent)?;
        if let Some(datum) = coerce(datum, &found, shape) {
            return Ok(datum);
        }
        let is_compound = |shape: &Shape| {
            !matches!(
                shape,
                Shape::Bool | Shape::Int | Shape::Float | Shape::String | Shape::Enum(_)
            )
        };
        if is_compound(&found) && is_compound(shape) && !self.is_json {
            return Err(Stop::NotLiteral);
        }
        let found = format!("`{name}` of type `{found}`");
        Err(self.mismatch(extent, shape, &found).into())
    }

    fn lookup(&mut self, name: &str, extent: Extent) -> Result<(Datum, Shape)> {
        match self.scope.lookup(name, &self.input.place(extent))? {
            Some(found) => Ok(found),
            None if self.scope.constructor(name).is_some() => Err(self.error(
                extent,
                &format!("the constructor `{name}` needs an argument"),
            )),
            None => Err(self.unknown(name, extent)),
        }
    }

    fn evaluate(&mut self, extent: Extent, shape: &Shape) -> Result<(Datum, Shape)> {
        if self.is_json {
            return Err(self.mismatch(extent, shape, "something else"));
        }
        self.scope
            .evaluate(&self.parameter, &self.input.place(extent), shape)
    }

    /// Gives up on a literal that is not of the shape, unless evaluation might make it so.
    fn refuse(&self, kind: &Kind, extent: Extent, shape: &Shape) -> Stop {
        match kind {
            Kind::Call(..) | Kind::Concatenation(_) | Kind::Expression if !self.is_json => {
                Stop::NotLiteral
            }
            _ => self.mismatch(extent, shape, kind.description()).into(),
        }
    }

    fn mismatch(&self, extent: Extent, expected: &Shape, found: &str) -> Error {
        self.error(extent, &format!("expected `{expected}`, found {found}"))
    }

    fn unknown(&self, name: &str, extent: Extent) -> Error {
        let unknown = self.diagnostic(&format!("`{name}` is not defined"));
        let known = self.scope.names().into_iter().chain(["true", "false"]);
        let others = known.filter(|&known| known != self.parameter);
        self.fault(extent, unknown.suggest(name, others))
    }

    fn error(&self, extent: Extent, title: &str) -> Error {
        self.fault(extent, self.diagnostic(title))
    }

    fn diagnostic(&self, title: &str) -> Diagnostic {
        Diagnostic::error(format!("in the data for `{}`: {title}", self.parameter))
    }

    fn fault(&self, extent: Extent, diagnostic: Diagnostic) -> Error {
        Error::new(diagnostic, self.input.place(extent))
    }
}

fn present(value: Datum) -> Datum {
    Datum::Tuple(vec![Datum::Bool(true), value])
}

fn coerce(datum: Datum, from: &Shape, to: &Shape) -> Option<Datum> {
    match (datum, from, to) {
        (datum, ..) if from == to => Some(datum),
        (datum, Shape::Enum(_), Shape::Int) => Some(datum),
        (Datum::Int(value), _, Shape::Float) => Some(Datum::Float(to_float(value))),
        (Datum::Bool(value), _, Shape::Int) => Some(Datum::Int(value.into())),
        (Datum::Bool(value), _, Shape::Float) => Some(Datum::Float(value.into())),
        (set @ Datum::IntSet(_), _, Shape::Set(member)) => {
            let fits = **member == Shape::Int || **member == ordinals::member_of(from);
            fits.then_some(set)
        }
        (datum, _, Shape::Opt(value)) => coerce(datum, from, value).map(present),
        _ => None,
    }
}
