//! What the parser says when it cannot go on.

use microzinc_diagnostics::{Diagnostic, Lookalike, Span};

use super::{MAX_NESTING, Parser};
use crate::Op;
use crate::token::Kind;

pub(super) fn error(title: impl Into<String>, span: Span) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(title).at(span))
}

pub(super) fn error_with_hint(title: &str, span: Span, hint: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(title).at(span).hint(hint))
}

impl Parser<'_> {
    #[cold]
    pub(super) fn unexpected(&self, wanted: &str) -> Box<Diagnostic> {
        let (text, span) = (self.text_of(self.token), self.span_of(self.token));
        let title = match self.token.kind {
            Kind::UnclosedString => "this string does not end on its line".into(),
            Kind::UnclosedName => "this quoted name does not end on its line".into(),
            Kind::UnclosedComment => "this comment never ends".into(),
            Kind::Stray => format!("unexpected character `{}`", text.escape_debug()),
            Kind::End => {
                let span = Span::new(self.file, self.previous_end, self.previous_end);
                return error(format!("expected {wanted}, but the text ends"), span);
            }
            Kind::String => format!("expected {wanted}, found a string"),
            _ => format!("expected {wanted}, found `{text}`"),
        };
        let mut diagnostic = error(title, span);
        diagnostic.hint = self.hint(text, wanted);
        diagnostic
    }

    fn hint(&self, found: &str, wanted: &str) -> Option<String> {
        let hint = match (found, self.token.kind) {
            ("&" | "and", _) => "conjunction is written `/\\`",
            ("or", _) => "disjunction is written `\\/`",
            ("!", _) => "negation is written `not`",
            ("#", _) => "a comment starts with `%`",
            ("elif" | "elsif", _) => "it is spelt `elseif`",
            ("<>", _) => "`<>` is the absent value; inequality is written `!=`",
            (_, Kind::Keyword(_) | Kind::Op(Op::Default | Op::Diff)) if wanted == "a name" => {
                return Some(format!(
                    "`{found}` is reserved; as a name, write `'{found}'`"
                ));
            }
            _ => return Lookalike::starting(found).map(Lookalike::hint),
        };
        Some(hint.into())
    }

    #[cold]
    pub(super) fn too_deep(&self) -> Box<Diagnostic> {
        let title = format!("this is nested more than {MAX_NESTING} deep");
        let hint = "give an inner part a name of its own";
        error_with_hint(&title, self.span_of(self.token), hint)
    }
}
