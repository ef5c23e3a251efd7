//! Calls: of functions, of constructors, and of the few forms that only change a type.

use std::iter::zip;

use microzinc_diagnostics::Span;
use microzinc_library::Section;
use microzinc_minizinc_syntax::Op;
use microzinc_minizinc_syntax::ast::{self, Name};

use super::comprehensions::Reduction;
use super::functions::Declared;
use super::overloads::Fit;
use super::{Checker, Few, Result};
use crate::types::Rules;
use crate::{Expr, ExprKind, Kind, Origin, Ty, Type};

pub(super) fn types_of<'a>(exprs: &[Expr<'a>]) -> Few<Ty<'a>> {
    exprs.iter().map(|expr| expr.ty).collect()
}

impl<'a> Checker<'a, '_> {
    pub(super) fn call(&mut self, call: &ast::Call<'a>, span: Span) -> Result<Expr<'a>> {
        let name = call.name.text;
        if let Some(deferred) = self.deferred_output(call, span)? {
            return Ok(deferred);
        }
        let narrowed_uses = self.scope.narrowed_uses;
        let arguments = self.arguments(call)?;
        if self.scope.narrowed_uses != narrowed_uses && self.models_overloads(name) > 1 {
            self.scope.narrowing_shows = true;
        }
        if let Some(constructor) = self.constructor(name)
            && (call.is_inverse || self.constructor_comes_first(name, &arguments)?)
        {
            return self.construct(constructor, call.is_inverse, &arguments, span);
        }
        if let Some(outcome) = self.special_call(call, &arguments, span) {
            return outcome;
        }
        if self.namesakes(name).is_empty()
            && self.visible(name)?.is_empty()
            && let Some(outcome) = self.data_construct(call, &arguments, span)
        {
            return outcome;
        }
        let name = match call.is_inverse {
            true => Name {
                text: self.arena.alloc_str(&format!("{name}⁻¹")),
                ..call.name
            },
            false => call.name,
        };
        self.call_function(name, &arguments, call.labels, span)
    }

    fn arguments(&mut self, call: &ast::Call<'a>) -> Result<Few<Expr<'a>>> {
        if let [
            ast::Expr {
                kind: ast::ExprKind::Comprehension(members),
                span,
            },
        ] = *call.arguments
            && let Some(reduction) = Reduction::named(call.name.text)
            && !self.is_models_own(call.name.text)
        {
            return Ok(Few::from_slice(&[self.comprehension(
                members,
                Some(reduction),
                span,
            )?]));
        }
        self.exprs(call.arguments)
    }

    /// A constructor may share its name with functions that take other types.
    fn constructor_comes_first(&mut self, name: &str, arguments: &[Expr<'a>]) -> Result<bool> {
        let overloads = self.visible(name)?;
        let is_integers = |ty: Ty| ty.member().unwrap_or(ty).is_integer();
        Ok(overloads.is_empty() || matches!(arguments, [only] if is_integers(only.ty)))
    }

    /// An operator under its quoted name, or a form that needs no declaration.
    fn special_call(
        &mut self,
        call: &ast::Call<'a>,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Option<Result<Expr<'a>>> {
        let name = call.name.text;
        Some(match (Op::from_name(name), arguments) {
            (Some(op @ (Op::Plus | Op::Minus | Op::Not)), &[operand]) => {
                self.unary(op, operand, span)
            }
            (Some(op), &[left, right]) if op != Op::Not => self.binary(op, left, right, span),
            (None, &[value])
                if matches!(name, "enum_of" | "enum2int" | "index2int")
                    && !self.is_models_own(name) =>
            {
                Ok(self.reflect(name, value, span))
            }
            _ => return None,
        })
    }

    fn reflect(&mut self, form: &str, value: Expr<'a>, span: Span) -> Expr<'a> {
        let innermost = std::iter::successors(Some(value.ty), |ty| ty.member()).last();
        match (form, value.ty.kind, innermost.unwrap_or(value.ty).kind) {
            ("enum_of", _, Kind::Enum(id)) => self.members_of(id, span),
            ("enum_of", ..) => {
                self.int_range(Expr::int(-i64::MAX, span), Expr::int(i64::MAX, span))
            }
            ("index2int", Kind::Array(indices, member), _) => {
                value.typed(self.types.array(indices.iter().map(|_| Type::INT), member))
            }
            ("index2int", ..) => value,
            _ => {
                let ty = self.types.map_leaves(value.ty, &|leaf| match leaf.kind {
                    Kind::Bool => self.types.make(Type {
                        kind: Kind::Int,
                        ..*leaf
                    }),
                    _ => self.types.without_enums(leaf),
                });
                self.convert(value, ty).typed(ty)
            }
        }
    }

    /// A name on its own may be an annotation, or any function without parameters.
    pub(super) fn atom(&mut self, name: &str, span: Span) -> Result<Option<Expr<'a>>> {
        let fit = self.resolve(name, &[], &[])?;
        fit.map(|fit| self.apply(fit, &[], span)).transpose()
    }

    pub(super) fn call_function(
        &mut self,
        name: Name<'a>,
        arguments: &[Expr<'a>],
        labels: &[Name<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        if let Some(fit) = self.resolve(name.text, &types_of(arguments), labels)? {
            return self.apply(fit, arguments, span);
        }
        let overloads = self.visible(name.text)?;
        Err(self.no_overload(name, &overloads, &types_of(arguments), labels))
    }

    /// Models lean on one of MiniZinc's files including another. So when nothing that a model has
    /// included fits, the rest of the library may serve.
    pub(super) fn resolve(
        &mut self,
        name: &str,
        arguments: &[Ty<'a>],
        labels: &[Name<'a>],
    ) -> Result<Option<Fit<'a>>> {
        let visible = self.visible(name)?;
        let fit = self.best_fit(&visible, arguments, labels)?;
        if fit.is_some() || self.scope.origin != Origin::Model || !self.names.includes_any() {
            return Ok(fit);
        }
        let all = Few::from_slice(self.namesakes(name));
        self.best_fit(&all, arguments, labels)
    }

    /// A call that stands for a piece of syntax, and so means the same whatever the model defines.
    pub(super) fn library_call(
        &mut self,
        text: &str,
        arguments: &[Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let name = Name {
            text: self.arena.alloc_str(text),
            span,
        };
        self.as_library(|checker| checker.call_function(name, arguments, &[], span))
    }

    pub(super) fn as_library<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.scope.origin, self.scope.rules);
        (self.scope.origin, self.scope.rules) = (Origin::Standard, Rules::Lenient);
        let outcome = work(self);
        (self.scope.origin, self.scope.rules) = outer;
        outcome
    }

    /// The call of a chosen overload, with its arguments in order, coerced and completed.
    pub(super) fn apply(
        &mut self,
        fit: Fit<'a>,
        given: &[Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        if let Some(rival) = fit.rival {
            return Err(self.ambiguous([fit.overload, rival], span));
        }
        let is_strict = self.scope.rules == Rules::Strict
            && self.declared(fit.overload).origin == Origin::Model;
        if let Some(variable) = fit.variables.mixed.filter(|_| is_strict) {
            return self.fail(
                span,
                format!("`{variable}` stands for two different enums in this call"),
            );
        }
        let settled: Few<_> = given
            .iter()
            .map(|&argument| self.settle(argument))
            .collect();
        let mut variables = fit.variables;
        for (&place, (settled, given)) in zip(&fit.places, zip(&settled, given)) {
            if !std::ptr::eq(settled.ty, given.ty) {
                variables.bind(self.types, &fit.parameters[place], settled.ty);
            }
        }
        let Declared {
            syntax,
            origin,
            section,
            ..
        } = *self.declared(fit.overload);
        let is_basic = origin == Origin::Standard && section == Section::COMMON;
        if !is_basic {
            self.note_opaque();
        }
        let mut arguments = Few::new();
        for (place, (pattern, parameter)) in zip(fit.parameters, syntax.parameters).enumerate() {
            let wanted = variables.apply(self.types, pattern);
            let supplied = fit
                .places
                .iter()
                .position(|&it| it == place)
                .map(|at| given[at]);
            arguments.push(match (supplied, parameter.definition) {
                (Some(argument), _) => self.convert(argument, wanted),
                (None, Some(default)) => self.within(self.scope.borrowing(origin), |checker| {
                    checker.expr_as(default, wanted)
                })?,
                (None, None) => unreachable!("an overload fits only if each parameter has a value"),
            });
        }
        let function =
            self.instantiate(fit.overload, variables, &types_of(&arguments), Some(span))?;
        if syntax.capture.is_some() {
            arguments.push(Expr::new(
                ExprKind::List(&[]),
                self.types.list(Type::ANN),
                span,
            ));
        }
        let kind = ExprKind::Call(function, self.keep(&arguments));
        let call = Expr::new(kind, self.function(function).result, span);
        // In an output only `_` is still a variable, and it has no value to fix.
        let is_open = arguments.iter().any(|argument| argument.ty.has_var());
        Ok(if is_open { call } else { self.as_seen(call) })
    }
}
