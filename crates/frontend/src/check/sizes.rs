//! Builds the types of arrays and tuples, and keeps them small enough to walk.
//!
//! With `any`, each line of a program can double a type or nest it deeper.

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_types::Type;

use super::Checker;

const MOST_LEVELS: usize = 100;
const MOST_PARTS: usize = 10_000;

impl Checker<'_> {
    pub(super) fn array_of(&mut self, dimensions: usize, member: Type, span: Span) -> Type {
        match u8::try_from(dimensions) {
            Ok(dimensions @ 1..) => self.limited(Type::array(dimensions, member), span),
            _ => {
                let error = Diagnostic::error("an array has from 1 to 255 dimensions");
                self.fail(error.label(span, format!("found {dimensions}")))
                    .ty
            }
        }
    }

    pub(super) fn tuple_of(&mut self, fields: impl IntoIterator<Item = Type>, span: Span) -> Type {
        self.limited(Type::Tuple(fields.into_iter().collect()), span)
    }

    fn limited(&mut self, ty: Type, span: Span) -> Type {
        if spare_parts(&ty, MOST_LEVELS, MOST_PARTS).is_some() {
            return ty;
        }
        let note =
            format!("a type has at most {MOST_PARTS} parts, nested at most {MOST_LEVELS} deep");
        self.fail(
            Diagnostic::error("this type is too large")
                .at(span)
                .note(note),
        )
        .ty
    }
}

/// How many of some parts are left once a type has taken its own, if it fits.
fn spare_parts(ty: &Type, levels: usize, parts: usize) -> Option<usize> {
    let (levels, parts) = (levels.checked_sub(1)?, parts.checked_sub(1)?);
    match ty {
        Type::Array(_, member) => spare_parts(member, levels, parts),
        Type::Tuple(fields) => fields
            .iter()
            .try_fold(parts, |parts, field| spare_parts(field, levels, parts)),
        _ => Some(parts),
    }
}
