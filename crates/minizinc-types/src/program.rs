//! A checked model, and the way to more of the library.

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Sources, Span};

use crate::check::{Checker, Model};
use crate::includes::gather;
use crate::{Enum, Expr, Function, FunctionId, Global, Options, Output, Solve, Ty};

/// Checks the model made of `files`, whose names in `sources` are their paths.
pub fn check<'a, 's>(
    arena: &'a Bump,
    sources: &'s mut Sources,
    files: &[FileId],
    options: Options<'s>,
) -> Result<Program<'a, 's>, Vec<Diagnostic>> {
    let gathered = gather(arena, sources, files, options)?;
    let mut checker = Checker::new(arena, sources, gathered.sections);
    let start = Span::new(files.first().copied().unwrap_or_default(), 0, 0);
    let model = checker.run(|checker| checker.model(&gathered.files, start))?;
    Ok(Program { checker, model })
}

/// A checked model. Asking for an instance may add functions and internal globals.
pub struct Program<'a, 's> {
    checker: Checker<'a, 's>,
    model: Model<'a>,
}

impl<'a> Program<'a, '_> {
    /// The model's declarations in the order of its text, then internal ones. None needs itself,
    /// unless through the body of a function.
    pub fn globals(&self) -> &[Global<'a>] {
        self.checker.globals()
    }

    pub fn enums(&self) -> &[Enum<'a>] {
        self.checker.enums()
    }

    /// Booleans that are not optional.
    pub fn constraints(&self) -> &[Expr<'a>] {
        &self.model.constraints
    }

    pub fn solve(&self) -> Solve<'a> {
        self.model.solve
    }

    pub fn outputs(&self) -> &[Output<'a>] {
        &self.model.outputs
    }

    /// The model's predicates that are marked `export`, each for the types that it declares.
    pub fn exports(&self) -> &[FunctionId] {
        &self.model.exports
    }

    pub fn function(&self, id: FunctionId) -> Function<'a> {
        self.checker.function(id)
    }

    pub fn sources(&self) -> &Sources {
        self.checker.sources()
    }

    /// The call `name(arguments…)` as if the library had written it, with its coercions; `None`
    /// if no overload takes them.
    pub fn call(
        &mut self,
        name: &str,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Result<Option<Expr<'a>>, Vec<Diagnostic>> {
        (self.checker).run(|checker| checker.requested_call(name, arguments, span))
    }

    /// The instance that the library would call for arguments of these types, if any.
    pub fn instance(
        &mut self,
        name: &str,
        arguments: &[Ty<'a>],
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        (self.checker).run(|checker| checker.requested_instance(name, arguments))
    }

    /// A predicate's twin with this suffix (`_reif`, `_imp`), which takes the same arguments and
    /// a `var bool`.
    pub fn twin(
        &mut self,
        predicate: FunctionId,
        suffix: &str,
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        self.checker.run(|checker| checker.twin(predicate, suffix))
    }

    /// The standard library's own definition of a function that the solver's has replaced.
    pub fn standard(
        &mut self,
        function: FunctionId,
    ) -> Result<Option<FunctionId>, Vec<Diagnostic>> {
        self.checker.run(|checker| checker.standard(function))
    }

    /// Whether the model or the solver's library declares a function of this name.
    pub fn is_redefined(&self, name: &str) -> bool {
        self.checker.is_redefined(name)
    }
}
