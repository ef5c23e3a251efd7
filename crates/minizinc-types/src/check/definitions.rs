//! The model's functions in themselves, whether or not anything calls them.

use microzinc_minizinc_syntax::ast::{Function, TypeKind};

use super::annotations::has_marker;
use super::functions::{Declared, Overload, is_predicate};
use super::signatures::{Progress, Signature};
use super::{Checker, Few, Result};
use crate::types::Substitution;
use crate::{FunctionId, Origin};

impl<'a> Checker<'a, '_> {
    /// Checks them so far as can be done without a call, and gives those marked `export`.
    pub(super) fn check_definitions(&mut self) -> Vec<FunctionId> {
        let mut exports = Vec::new();
        for overload in (0..self.functions.declared.len()).map(Overload) {
            if self.declared(overload).origin == Origin::Model {
                exports.extend(self.check_definition(overload).unwrap_or(None));
            }
        }
        exports
    }

    fn check_definition(&mut self, overload: Overload) -> Result<Option<FunctionId>> {
        let signature = self.signature(overload)?;
        self.forbid_redefinition(overload, signature)?;
        self.require_body(overload)?;
        let Declared {
            syntax, is_called, ..
        } = *self.declared(overload);
        let is_export = has_marker(syntax.annotations, "export");
        if is_export && (signature.is_generic() || syntax.body.is_none() || !is_predicate(syntax)) {
            let title =
                "only a predicate with a body and without type-inst variables can be exported";
            return self.fail(syntax.name.span, title);
        }
        if signature.is_generic() || is_called && !is_export {
            return Ok(None);
        }
        let variables = Substitution::default();
        let declared = signature
            .parameters
            .iter()
            .map(|it| variables.apply(self.types, it));
        let declared: Few<_> = declared.collect();
        let instance = self.instantiate(overload, variables, &declared, None)?;
        Ok(is_export.then_some(instance))
    }

    /// A solver can provide only a predicate or an annotation.
    fn require_body(&mut self, overload: Overload) -> Result<()> {
        let syntax = self.declared(overload).syntax;
        if syntax.body.is_some()
            || is_predicate(syntax)
            || matches!(syntax.result.kind, TypeKind::Ann)
            || has_marker(syntax.annotations, "output_only")
        {
            return Ok(());
        }
        let name = syntax.name;
        let namesakes = self.visible(name.text)?;
        let mut namesakes = namesakes.iter().map(|&it| self.declared(it));
        if namesakes.any(|it| it.origin != Origin::Model || it.syntax.body.is_some()) {
            return Ok(());
        }
        let title = format!("`{}` has no body, and is no predicate", name.text);
        self.fail(name.span, title)
    }

    /// Two definitions of one signature must differ in the names of their parameters.
    fn forbid_redefinition(&mut self, overload: Overload, signature: Signature<'a>) -> Result<()> {
        let again = self.declared(overload).syntax;
        let names = |syntax: &'a Function<'a>| syntax.parameters.iter().map(|it| it.name.text);
        let earlier = self
            .namesakes(again.name.text)
            .iter()
            .take_while(|&&it| it != overload);
        let first = earlier.map(|&it| self.declared(it)).find(|first| {
            let is_alike = matches!(first.signature, Progress::Done(it) if it.parameters == signature.parameters);
            first.origin == Origin::Model && first.syntax.body.is_some() && is_alike && names(first.syntax).eq(names(again))
        });
        match first {
            Some(first) if again.body.is_some() => {
                let title = format!("`{}` is defined twice for these types", again.name.text);
                Err(self.repeated(&title, first.syntax.name.span, again.name.span))
            }
            _ => Ok(()),
        }
    }
}
