//! What is kept while a model is lowered.

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{Expr, Item, Program};
use microzinc_minizinc_types as mzn;

use crate::Lowered;
use crate::body::Body;
use crate::builder::Builder;
use crate::function::Versions;
use crate::global::Globals;
use crate::sharing::Formulas;

pub struct Lowerer<'a, 's> {
    pub model: mzn::Program<'a, 's>,
    pub body: Body<'a>,
    pub versions: Versions<'a>,
    pub globals: Globals<'a>,
    pub formulas: Formulas<'a>,
    /// The calls of `output_to_section` so far.
    pub deferred: Vec<&'a mzn::Deferred<'a>>,
    /// The program so far.
    pub items: Vec<Item<'a>>,
    builder: Builder<'a>,
    errors: Vec<Diagnostic>,
}

impl<'a, 's> Lowerer<'a, 's> {
    pub fn new(arena: &'a Bump, model: mzn::Program<'a, 's>) -> Self {
        let names = (model.globals().iter()).map(|global| global.declaration.binding.name);
        Self {
            builder: Builder::new(arena, names),
            model,
            body: Body::default(),
            versions: Versions::default(),
            globals: Globals::default(),
            formulas: Formulas::default(),
            deferred: Vec::new(),
            items: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub fn lower(mut self) -> Result<Lowered<'a>, Vec<Diagnostic>> {
        self.lower_model();
        let declared = self.declared();
        if !self.errors.is_empty() {
            self.errors.dedup();
            return Err(self.errors);
        }
        Ok(Lowered {
            program: Program { items: self.items },
            declared,
        })
    }

    /// A builder for what is written at `span`.
    pub fn at(&self, span: Span) -> Builder<'a> {
        self.builder.at(self.body.inlined_at.unwrap_or(span))
    }

    /// Reports an error, and gives something to go on with.
    pub fn error(&mut self, b: Builder<'a>, title: String) -> Expr<'a> {
        self.errors.push(Diagnostic::error(title).at(b.span));
        b.root()
    }

    /// What the type checker found when asked for more of the library; nothing if that is faulty.
    pub fn found<T>(&mut self, result: Result<Option<T>, Vec<Diagnostic>>) -> Option<T> {
        result.unwrap_or_else(|errors| {
            self.errors.extend(errors);
            None
        })
    }
}
