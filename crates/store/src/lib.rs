//! The constraint store, which simplifies as it collects.
//!
//! Every constraint has the form `result = operation(arguments)`. A relation has a Boolean
//! result, which is `true` where it is posted. So posting, negating, reifying and defining are one
//! act, equal constraints meet in one hash table, and a reified constraint becomes a plain one by
//! no more than its result becoming fixed.
//!
//! A Boolean is an integer in `0..1`, and its negation a bit in its term. Which of these forms
//! become FlatZinc variables is decided last, in `emit`.
//!
//! Each step leaves the solutions of the whole store as they were. Only `emit` drops anything
//! else: definitions that nothing reads, and that restrict nothing.

mod annotations;
mod arrays;
mod builtins;
mod constraint;
mod domain;
mod emit;
mod error;
mod fixpoint;
mod inline;
mod interface;
mod interval;
mod options;
mod partial;
mod post;
mod rules;
mod scope;
mod statistics;
mod store;
mod trail;
mod variable;

pub use error::Error;
pub use options::{Options, Target};
pub use post::Relation;
pub use scope::Scope;
pub use statistics::Statistics;
pub use store::Store;
pub use trail::Checkpoint;

type Result<T> = std::result::Result<T, Error>;

/// In place of the id of a variable, constraint, scope or annotation.
const NONE: u32 = u32::MAX;
