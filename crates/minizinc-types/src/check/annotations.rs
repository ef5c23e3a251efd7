//! Annotations on declarations and expressions.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Name};

use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Kind, Type};

/// What a declaration's annotations say about showing it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visibility {
    Unstated,
    Shown,
    /// Shown, and decisions that are not marked are no longer.
    Added,
    Hidden,
}

impl Visibility {
    pub fn of(annotations: &[ast::Expr]) -> Self {
        let mut stated = annotations.iter().filter_map(marker).map(Self::named);
        stated
            .find(|&it| it != Self::Unstated)
            .unwrap_or(Self::Unstated)
    }

    fn named(marker: &str) -> Self {
        match marker {
            "output" => Self::Shown,
            "add_to_output" => Self::Added,
            "no_output" => Self::Hidden,
            _ => Self::Unstated,
        }
    }
}

/// The name of an annotation, with or without arguments.
pub(super) fn marker<'a>(annotation: &ast::Expr<'a>) -> Option<&'a str> {
    match annotation.kind {
        ast::ExprKind::Name(name) => Some(name),
        ast::ExprKind::Call(call) => Some(call.name.text),
        _ => None,
    }
}

pub(super) fn has_marker(annotations: &[ast::Expr], name: &str) -> bool {
    annotations
        .iter()
        .any(|annotation| marker(annotation) == Some(name))
}

/// Whether it is for this crate, and means nothing to a solver.
fn is_directive(annotation: &ast::Expr) -> bool {
    marker(annotation).is_some_and(|name| {
        name == "output_only" || Visibility::named(name) != Visibility::Unstated
    })
}

impl<'a> Checker<'a, '_> {
    pub(super) fn annotations(
        &mut self,
        syntax: &[ast::Expr<'a>],
        subject: Option<Expr<'a>>,
    ) -> Result<&'a [Expr<'a>]> {
        let written = syntax.iter().filter(|annotation| !is_directive(annotation));
        let checked = written.map(|annotation| self.annotation(annotation, subject));
        let checked = checked.collect::<Result<Few<_>>>()?;
        Ok(self.keep(&checked))
    }

    /// An annotation whose first parameter is marked `annotated_expression` gets its subject there.
    fn annotation(
        &mut self,
        syntax: &ast::Expr<'a>,
        subject: Option<Expr<'a>>,
    ) -> Result<Expr<'a>> {
        let span = syntax.span;
        if let (Some(subject), Some(text)) = (subject, marker(syntax))
            && self.takes_subject(text)?
        {
            let (mut arguments, mut labels) = (Few::from_slice(&[subject]), &[][..]);
            if let ast::ExprKind::Call(call) = syntax.kind {
                arguments.extend(self.exprs(call.arguments)?);
                labels = call.labels;
            }
            let annotation = self.call_function(Name { text, span }, &arguments, labels, span)?;
            return self.coerce(annotation, Type::ANN);
        }
        let annotation = self.expr(syntax)?;
        match annotation.ty.kind {
            Kind::String => self.library_call("mzn_expression_name", &[annotation], span),
            _ => self.coerce(annotation, Type::ANN),
        }
    }

    /// A call of a function with `ann: name` after its parameters passes its annotations there.
    pub(super) fn annotated(
        &mut self,
        subject: &ast::Expr<'a>,
        annotations: &[ast::Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut subject = self.expr(subject)?;
        let annotations = self.annotations(annotations, Some(subject))?;
        if let ExprKind::Call(function, [arguments @ .., captured]) = subject.kind
            && self.captures_annotations(function)
        {
            let captured = Expr {
                kind: ExprKind::List(annotations),
                ..*captured
            };
            subject.kind = ExprKind::Call(function, self.keep(&[arguments, &[captured]].concat()));
        }
        Ok(Expr::new(
            ExprKind::Annotated(self.boxed(subject), annotations),
            subject.ty,
            span,
        ))
    }
}
