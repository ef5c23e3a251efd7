//! MicroZinc's types and its table of built-ins.

mod builtin;
mod signature;
mod ty;

pub use builtin::Builtin;
pub use signature::{Pattern, Signature};
pub use ty::{Inst, Type};
