//! MicroZinc as trees: as written, and as checked.
//!
//! Every front end builds an [`ast::Program`]. The type checker turns it into a
//! [`checked::Program`], which the printer and the compiler take.

pub mod ast;
pub mod checked;
mod children;
