//! The virtual machine that runs MicroZinc bytecode.
//!
//! A [`Machine`] is one instance of a program: the host binds its parameters and runs it, and finds
//! the variables and constraints in its store. The machine trusts the verifier for the indices in
//! the code and nothing else, so no bytecode makes it panic.

mod arithmetic;
mod builtins;
mod cache;
mod coerce;
mod control;
mod declare;
mod export;
mod fault;
mod globals;
mod heap;
mod import;
mod indexed;
mod interpret;
mod journal;
mod machine;
mod native;
mod observer;
mod perform;
mod report;
mod rewrite;
mod runtime;
mod terms;
mod value;

pub use control::MAX_CALL_DEPTH;
pub use machine::{Checkpoint, Machine, Message};
pub use observer::{Observer, Step};
pub use report::Stop;
pub use runtime::Oracle;
pub use terms::Leaf;
