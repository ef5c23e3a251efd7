//! How errors are recorded, and how types read in them.

use std::fmt::Display;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_minizinc_syntax::MAX_NESTING;

use super::Checker;
use crate::{Kind, Ty};

/// An expression may be as deep as the parser allows, and need others that are too.
const MAX_DEPTH: usize = 3 * MAX_NESTING;

/// Errors after this many are dropped.
const MAX_ERRORS: usize = 100;

/// An error has been recorded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

pub(crate) type Result<T> = std::result::Result<T, Reported>;

impl<'a> Checker<'a, '_> {
    /// Records an error. Inside an instance, it also points to the model's call that led there.
    #[cold]
    pub(super) fn report(&mut self, mut error: Diagnostic) -> Reported {
        if self.has_enough_errors() {
            return Reported;
        }
        if let Some(call) = self.blamed_call() {
            error = error.label(call, "for the types of this call");
        }
        self.errors.push(error);
        Reported
    }

    #[cold]
    pub(super) fn fail<T>(&mut self, span: Span, title: impl Into<String>) -> Result<T> {
        Err(self.report(Diagnostic::error(title).at(span)))
    }

    #[cold]
    pub(super) fn fail_with_hint<T>(
        &mut self,
        span: Span,
        title: impl Into<String>,
        hint: &str,
    ) -> Result<T> {
        Err(self.report(Diagnostic::error(title).at(span).hint(hint)))
    }

    /// Whether it would be wasted work to look for what a name is a slip for.
    pub(super) fn has_enough_errors(&self) -> bool {
        self.errors.len() == MAX_ERRORS
    }

    /// "expected …, found …".
    #[cold]
    pub(super) fn mismatch<T>(
        &mut self,
        span: Span,
        wanted: impl Display,
        found: Ty<'a>,
    ) -> Result<T> {
        self.fail(
            span,
            format!("expected {wanted}, found `{}`", self.show(found)),
        )
    }

    #[cold]
    pub(super) fn repeated(&mut self, what: &str, first: Span, again: Span) -> Reported {
        self.report(
            Diagnostic::error(what)
                .at(again)
                .label(first, "the first is here"),
        )
    }

    /// The errors in the order of the text, and one for each place.
    pub(super) fn take_errors(&mut self) -> Vec<Diagnostic> {
        let place = |error: &Diagnostic| error.labels.first().map(|label| label.span);
        let mut errors = std::mem::take(&mut self.errors);
        errors.sort_by_key(place);
        errors.dedup_by_key(|error| place(error));
        errors
    }

    /// Does `work` one level deeper, unless the native stack might not hold that.
    pub(super) fn deeper<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let title = format!("the type of this depends on others more than {MAX_DEPTH} deep");
            return self.fail_with_hint(span, title, "declare things before they are used");
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// A type as MiniZinc writes it.
    pub(super) fn show(&self, ty: Ty<'a>) -> String {
        let kind = match ty.kind {
            Kind::Bottom => "_".into(),
            Kind::Bool => "bool".into(),
            Kind::Int => "int".into(),
            Kind::Float => "float".into(),
            Kind::String => "string".into(),
            Kind::Ann => "ann".into(),
            Kind::Enum(id) => self.enums()[id.0 as usize].name.into(),
            Kind::Set(member) => format!("set of {}", self.show(member)),
            Kind::Array(indices, member) => {
                format!("array[{}] of {}", self.show_all(indices), self.show(member))
            }
            Kind::Tuple(fields) => format!("tuple({})", self.show_all(fields)),
            Kind::Record(names, fields) => {
                let fields = std::iter::zip(names, fields);
                let fields = fields.map(|(name, field)| format!("{}: {name}", self.show(field)));
                format!("record({})", fields.collect::<Vec<_>>().join(", "))
            }
        };
        let var = if ty.is_var { "var " } else { "" };
        let opt = if ty.is_opt { "opt " } else { "" };
        format!("{var}{opt}{kind}")
    }

    pub(super) fn show_all(&self, types: &[Ty<'a>]) -> String {
        let shown: Vec<_> = types.iter().map(|ty| self.show(ty)).collect();
        shown.join(", ")
    }
}
