//! Resolves, types and specialises MiniZinc models.
//!
//! [`check`] gathers a model's files and turns them into the tree of [`Expr`]: typed, without
//! sugar, and with an instance of each function for the types that it is called with. The data is
//! not seen, and of the library only what the model reaches is read.

mod check;
mod includes;
mod program;
mod tree;
mod types;

pub use includes::{Files, Options, SolverLibrary};
pub use program::{Program, check};
pub use tree::*;
pub use types::{EnumId, Kind, Ty, Type};
