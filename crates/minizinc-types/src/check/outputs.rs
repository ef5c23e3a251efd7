//! Output items, and the calls that add to the output from anywhere in the model.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast;

use super::{Checker, Few, Result};
use crate::{Deferred, Expr, ExprKind, Kind, Output, Type};

impl<'a> Checker<'a, '_> {
    /// `None` for a picture, which is an annotation that only MiniZinc's IDE draws.
    pub(super) fn output(
        &mut self,
        section: Option<&ast::Expr<'a>>,
        text: &ast::Expr<'a>,
    ) -> Result<Option<Output<'a>>> {
        self.scope.is_output = true;
        let json_section = section.and_then(|section| match section.kind {
            ast::ExprKind::Call(&ast::Call {
                name,
                arguments: [section],
                ..
            }) => (name.text == "json_section").then_some(section),
            _ => None,
        });
        let is_json = json_section.is_some();
        let section = json_section.or(section).map(|name| self.expr(name));
        let (section, text) = (section.transpose()?, self.text(text, is_json)?);
        if section.iter().chain([&text]).any(|it| it.ty == Type::ANN) {
            return Ok(None);
        }
        let section = section.map(|name| self.coerce(name, Type::STRING));
        let strings = self.types.list(Type::STRING);
        let text = match text.ty.kind {
            Kind::String if !text.ty.is_opt => {
                Expr::new(ExprKind::List(self.keep(&[text])), strings, text.span)
            }
            Kind::Array([_, _, ..], _) => self.library_call("array1d", &[text], text.span)?,
            _ => text,
        };
        let text = self.coerce(text, strings)?;
        Ok(Some(Output {
            section: section.transpose()?.map(|section| self.boxed(section)),
            text: self.boxed(text),
            is_json,
        }))
    }

    fn text(&mut self, syntax: &ast::Expr<'a>, as_json: bool) -> Result<Expr<'a>> {
        let value = self.expr(syntax)?;
        if as_json {
            self.library_call("uzn_json_line", &[value], value.span)
        } else {
            Ok(value)
        }
    }

    /// `None` unless it is a call of `output_to_section` or `output_to_json_section`.
    pub(super) fn deferred_output(
        &mut self,
        call: &ast::Call<'a>,
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        let (name @ ("output_to_section" | "output_to_json_section"), [section, text]) =
            (call.name.text, call.arguments)
        else {
            return Ok(None);
        };
        if self.scope.is_output {
            return self.fail(span, format!("an output cannot call `{name}`"));
        }
        self.note_opaque();
        let section = self.expr_as(section, Type::STRING)?;
        let before: Few<_> = self.scope.locals.iter().map(|local| local.uses).collect();
        // The text is made after solving, so it is no part of any global's definition.
        let global = self.scope.global.take();
        self.scope.is_output = true;
        let is_json = name == "output_to_json_section";
        let text = self.text(text, is_json);
        (self.scope.is_output, self.scope.global) = (false, global);
        let text = self.coerce(text?, Type::STRING)?;
        let used = self
            .scope
            .locals
            .iter()
            .zip(before)
            .filter(|(local, before)| local.uses != *before);
        let captured: Few<_> = used.map(|(local, _)| local.binding).collect();
        let deferred = self.arena.alloc(Deferred {
            section,
            text,
            is_json,
            captured: self.keep(&captured),
        });
        Ok(Some(Expr::new(
            ExprKind::Deferred(deferred),
            Type::BOOL,
            span,
        )))
    }
}

impl Output<'_> {
    /// A JSON section shows only its first item.
    pub(super) fn hides(&self, later: &Self) -> bool {
        let names = [self, later].map(|output| match output.section?.kind {
            ExprKind::String(name) if output.is_json => Some(name),
            _ => None,
        });
        matches!(names, [Some(first), Some(second)] if first == second)
    }
}
