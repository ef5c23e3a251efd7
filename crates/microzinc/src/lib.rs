//! Compiles, flattens and solves MiniZinc, MicroZinc and Casper models.
//!
//! A [`Compiler`] turns a model into a [`Program`] once, without data. Running that on some data
//! gives an [`Instance`], which can be written as a [`FlatModel`] or solved.
//!
//! ```
//! use microzinc::{Compiler, Format, Settings, Source};
//!
//! let model = "predicate main(par int: n) = let { var 1..n: x; constraint int_ne(x, 1); } in root;";
//! let program = Compiler::default().compile([Source::new("model.uzn", model)])?;
//! let mut flatzinc = Vec::new();
//! program.run(Settings::with_text("n = 5"))?.flatten()?.write(Format::FlatZinc, &mut flatzinc)?;
//! assert!(flatzinc.starts_with(b"var 2..5: x"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod bind;
mod casper;
mod compile;
mod error;
mod flat_model;
mod incremental;
mod instance;
mod minizinc;
mod output;
mod profile;
mod program;
mod run;
mod settings;
mod solve;
mod target;

pub use bind::{Data, Prompt};
pub use compile::{Compiler, Source};
pub use error::{Error, Message};
pub use flat_model::{FlatModel, Format};
pub use incremental::Checkpoint;
pub use instance::Instance;
pub use output::{OutputMode, Solution};
pub use profile::{Profile, Report, Weight};
pub use program::Program;
pub use settings::Settings;
pub use solve::{Event, SolveOptions, Solver, Status};
pub use target::Target;
