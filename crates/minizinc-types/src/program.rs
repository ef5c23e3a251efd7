//! A checked model, and the way to more of the library.

use std::path::{Path, PathBuf};

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Sources};

use crate::{Enum, Expr, Function, FunctionId, Global, Output, Solve, Ty};

/// How included files are read: this crate does no I/O.
pub trait Files {
    /// The decoded text of a file, or `None` if there is no such file.
    fn read(&self, path: &Path) -> Option<String>;
    /// The names of the files in a folder.
    fn list(&self, folder: &Path) -> Vec<String>;
}

/// The library that says which constraints a solver has.
#[derive(Clone, Debug, Default)]
pub enum SolverLibrary {
    #[default]
    None,
    /// One that is embedded, by its name.
    Embedded(String),
    Folder(PathBuf),
}

#[derive(Clone, Copy)]
pub struct Options<'s> {
    pub files: &'s dyn Files,
    /// Searched after the folder of the file that includes.
    pub include_folders: &'s [PathBuf],
    pub solver_library: &'s SolverLibrary,
}

/// Checks the model made of `files`, whose names in `sources` are their paths.
pub fn check<'a, 's>(
    _arena: &'a Bump,
    _sources: &'s mut Sources,
    _files: &[FileId],
    _options: Options<'s>,
) -> Result<Program<'a, 's>, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error("MiniZinc is not supported yet")])
}

/// A checked model. Asking for an instance may add functions and internal globals.
pub struct Program<'a, 's> {
    globals: Vec<Global<'a>>,
    functions: Vec<Function<'a>>,
    enums: Vec<Enum<'a>>,
    constraints: Vec<Expr<'a>>,
    outputs: Vec<Output<'a>>,
    solve: Solve<'a>,
    sources: &'s mut Sources,
}

impl<'a> Program<'a, '_> {
    /// The model's declarations in the order of its text, then internal ones. None needs itself.
    pub fn globals(&self) -> &[Global<'a>] {
        &self.globals
    }

    pub fn enums(&self) -> &[Enum<'a>] {
        &self.enums
    }

    /// Booleans that are not optional.
    pub fn constraints(&self) -> &[Expr<'a>] {
        &self.constraints
    }

    pub fn solve(&self) -> Solve<'a> {
        self.solve
    }

    pub fn outputs(&self) -> &[Output<'a>] {
        &self.outputs
    }

    pub fn function(&self, id: FunctionId) -> Function<'a> {
        self.functions[id.0 as usize]
    }

    pub fn sources(&self) -> &Sources {
        self.sources
    }

    /// The call `name(arguments…)` as if the library had written it, with its coercions; `None`
    /// if no overload takes them.
    pub fn call(
        &mut self,
        _name: &str,
        _arguments: &[Expr<'a>],
        _span: microzinc_diagnostics::Span,
    ) -> Result<Option<Expr<'a>>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// The instance that the library would call for arguments of these types, if any.
    pub fn instance(
        &mut self,
        _name: &str,
        _arguments: &[Ty<'a>],
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// A predicate's twin with this suffix (`_reif`, `_imp`), which takes the same arguments and
    /// a `var bool`.
    pub fn twin(
        &mut self,
        _predicate: FunctionId,
        _suffix: &str,
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// The standard library's own definition of a function that the solver's has replaced.
    pub fn standard(
        &mut self,
        _function: FunctionId,
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        Ok(None)
    }

    /// Whether the model or the solver's library declares a function of this name.
    pub fn is_redefined(&self, _name: &str) -> bool {
        false
    }

    /// The warnings so far.
    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        Vec::new()
    }
}
