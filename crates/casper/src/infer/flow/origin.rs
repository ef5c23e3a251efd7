//! Where each fact about a type comes from, so that a conflict can point at both its causes.

use microzinc_diagnostics::{Diagnostic, Span};

use super::{Form, Graph, Type};
use crate::Result;

/// The expression from which something is known.
#[derive(Clone, Copy)]
pub struct Origin {
    span: Span,
    /// The last parameter of a function on its way.
    parameter: Option<Type>,
}

impl Graph<'_> {
    /// An origin, once what it says has reached a type.
    pub(super) fn passed(&self, origin: Origin, ty: Type) -> Origin {
        let own = self.vertices[ty.0].is_parameter.then_some(ty);
        let parameter = own.or(origin.parameter);
        Origin {
            parameter,
            ..origin
        }
    }

    /// Whether it came by way of a parameter that has several arguments.
    fn is_shared(&self, origin: Origin) -> bool {
        origin.parameter.is_some_and(|ty| {
            let edges = self.vertices[ty.0].edges.iter();
            edges.filter(|edge| edge.to == ty).count() > 1
        })
    }

    pub(super) fn conflict<T>(&self, wanted: (&str, Origin), found: (&str, Origin)) -> Result<T> {
        let title = format!("expected {}, found {}", wanted.0, found.0);
        let causes = [
            (format!("this asks for {}", wanted.0), wanted.1),
            (format!("this gives {}", found.0), found.1),
        ];
        let mut error = self.blame(title, &causes);
        if self.is_shared(wanted.1) || self.is_shared(found.1) {
            error = error.note("a function has one type for all its calls");
        }
        Err(error.into())
    }

    pub(super) fn blame(&self, title: String, causes: &[(String, Origin)]) -> Diagnostic {
        let elsewhere = causes.iter().filter(|cause| cause.1.span != self.span);
        elsewhere.fold(Diagnostic::error(title).at(self.span), |error, cause| {
            error.label(cause.1.span, &cause.0)
        })
    }
}

impl Origin {
    pub(super) fn at(span: Span) -> Self {
        Self {
            span,
            parameter: None,
        }
    }
}

impl Form {
    pub(super) fn describe(&self) -> String {
        match self {
            Self::Scalar => "a number".to_owned(),
            Self::Text => "a string".to_owned(),
            Self::List(_) => "a list".to_owned(),
            Self::Record => "a record".to_owned(),
            Self::Function(parameters, _) => match parameters.len() {
                1 => "a function of 1 argument".to_owned(),
                count => format!("a function of {count} arguments"),
            },
        }
    }
}
