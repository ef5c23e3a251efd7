//! Streaming readers for `.dzn` and `.json` data.
//!
//! Data may name what a later line, another file or the model defines, so it goes through two
//! steps. [`read_dzn`] and [`read_json`] turn bytes into [`Assignment`]s, in which numbers are
//! already packed as the VM takes them. Then each is resolved in a [`Scope`], which knows the
//! names and evaluates whatever is not a literal.

mod dzn;
mod error;
mod input;
mod items;
mod json;
mod literal;
mod resolve;
mod scanner;

pub use dzn::read_dzn;
pub use error::{Error, Result};
pub use input::{Input, Place};
pub use json::read_json;
pub use literal::Assignment;
pub use resolve::{Scope, Target};
