//! Lowers MiniZinc to MicroZinc, without seeing the data.
//!
//! The type checker has resolved, specialised and desugared the model. One walk over its tree
//! does the rest, from the model's items outwards, so only the library that they reach is lowered:
//!
//! | Step | Where |
//! |---|---|
//! | Enums, records and option types become integers and tuples | `erase`, `coerce` |
//! | Each expression gets its context: root, positive, negative or mixed | `context` |
//! | A constraint in the root context is posted, any other Boolean reified | `root`, `boolean` |
//! | A partial expression becomes a condition and a safe value | `body` and its users |
//! | A function gets one version for each context that it can tell apart | `function` |

mod access;
mod annotation;
mod body;
mod boolean;
mod builder;
mod call;
mod coerce;
mod comprehension;
mod conditional;
mod context;
mod declaration;
mod deferred;
mod domain;
mod enums;
mod erase;
mod expression;
mod function;
mod global;
mod intrinsic;
mod lowerer;
mod model;
mod native;
mod operator;
mod redefinition;
mod reflection;
mod root;
mod sharing;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Sources};
use microzinc_ir::ast;
pub use microzinc_minizinc_types::{Files, Options, SolverLibrary};
pub use redefinition::Declared;

/// A model as MicroZinc.
#[derive(Debug)]
pub struct Lowered<'a> {
    pub program: ast::Program<'a>,
    /// What the solver's library, or the model, says of FlatZinc's built-ins.
    pub declared: Declared,
}

/// Lowers the model made of `files`, whose names in `sources` are their paths. The files that it
/// includes are added to `sources`.
pub fn compile<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    files: &[FileId],
    options: Options<'_>,
) -> Result<Lowered<'a>, Vec<Diagnostic>> {
    let model = microzinc_minizinc_types::check(arena, sources, files, options)?;
    lowerer::Lowerer::new(arena, model).lower()
}
