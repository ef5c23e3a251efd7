//! Resolves, types and specialises MiniZinc models.

mod program;
mod tree;
mod ty;

pub use program::{Files, Options, Program, SolverLibrary, check};
pub use tree::*;
pub use ty::{EnumId, Kind, Ty, Type};
