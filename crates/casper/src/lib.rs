//! Lowers Casper, a modelling language with and/or search trees, to MicroZinc.
//!
//! The outermost `let`s become globals, the constraints become `main`, and the search becomes the
//! predicate [`SEARCH`], which the host runs after `main`. That predicate leaves all that concerns
//! the course of the search to the host, through the built-in `ask`: see [`Question`].

mod builder;
mod infer;
mod lower;
mod modules;
mod parse;
mod question;
mod syntax;
mod termination;
mod ty;

use std::path::Path;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Sources, Span};
use microzinc_ir::ast;

pub use question::Question;

/// The name of the predicate that is the search tree. It takes nothing.
pub const SEARCH: &str = "casper_search";

type Failure = Box<Diagnostic>;

type Result<T, E = Failure> = std::result::Result<T, E>;

fn error<T, E: From<Diagnostic>>(title: impl Into<String>, span: Span) -> Result<T, E> {
    Err(Diagnostic::error(title).at(span).into())
}

/// Lowers the program in `file`. The modules that it imports are given by `read`, or else come
/// from the library, and are added to `sources`.
pub fn compile<'a>(
    arena: &'a Bump,
    sources: &mut Sources,
    file: FileId,
    read: &dyn Fn(&Path) -> Option<String>,
) -> Result<ast::Program<'a>, Vec<Diagnostic>> {
    let mut modules = modules::Modules::new(arena, sources, read);
    let mut program = modules.prelude()?;
    let items = modules.parse(file).and_then(|node| {
        let inferred = infer::infer(&mut modules, node)?;
        lower::lower(arena, &inferred, node)
    });
    program.items.extend(items.map_err(|error| vec![*error])?);
    Ok(program)
}
