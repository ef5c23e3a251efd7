//! Flat models: the FlatZinc built-ins, their meaning, and the writers.

mod annotation;
mod builtin;
mod constants;
mod evaluate;
mod model;
mod term;
mod write;

pub use annotation::Annotation;
pub use builtin::Builtin;
pub use constants::Constants;
pub use evaluate::{Assignment, Global, Meaning, Violation};
pub use model::{Constraint, Domain, Goal, Model, Native, Output, Predicate, Variable};
pub use term::{Arg, Kind, Parameter, Tag, Term};
pub use write::{Format, identifier, is_compact};
