//! Makes an expression one of the type that is wanted.
//!
//! A coercion moves into literals and comprehensions, so that `sum(i in S)(x[i] = 1)` coerces
//! each Boolean as it is made, and no array needs to be built for it.

use std::iter::zip;

use microzinc_minizinc_syntax::ast;

use super::{Checker, Few, Result};
use crate::types::is_represented_as;
use crate::{Declaration, Domain, Expr, ExprKind, Kind, LetItem, Ty, Type};

impl<'a> Checker<'a, '_> {
    /// Checks an expression that must be of a type.
    pub(super) fn expr_as(&mut self, syntax: &ast::Expr<'a>, wanted: Ty<'a>) -> Result<Expr<'a>> {
        let expr = self.expr(syntax)?;
        self.coerce(expr, wanted)
    }

    pub(super) fn coerce(&mut self, expr: Expr<'a>, wanted: Ty<'a>) -> Result<Expr<'a>> {
        if std::ptr::eq(expr.ty, wanted) {
            return Ok(expr);
        }
        if self.scope.rules.cost(expr.ty, wanted).is_none() {
            let (wanted_text, found) = (self.show(wanted), self.show(expr.ty));
            let title = format!("expected `{wanted_text}`, found `{found}`");
            return match advice(expr.ty, wanted) {
                Some(hint) => self.fail_with_hint(expr.span, title, hint),
                None => self.fail(expr.span, title),
            };
        }
        Ok(self.convert(expr, wanted))
    }

    /// `expr`, whose type is known to fit, as a `wanted`. What is `par` in it stays so.
    pub(super) fn convert(&mut self, expr: Expr<'a>, wanted: Ty<'a>) -> Expr<'a> {
        if is_represented_as(expr.ty, wanted) {
            return expr;
        }
        let ty = self.types.narrowed(wanted, expr.ty);
        let kind = match (expr.kind, ty.kind) {
            (ExprKind::Absent, _) => expr.kind,
            (ExprKind::Anonymous, _) => return self.anonymous(expr.typed(ty)),
            (ExprKind::Bool(value), Kind::Int) if !ty.is_opt => ExprKind::Int(value.into()),
            (ExprKind::Int(value), Kind::Float) if !ty.is_opt => ExprKind::Float(to_float(value)),
            (_, Kind::Array(indices @ [_, _, ..], member)) if dimensions(expr.ty) == 1 => {
                let none = self.int_range(Expr::int(1, expr.span), Expr::int(0, expr.span));
                let members = self.convert(expr, self.types.list(member));
                return self.reshaped(&vec![none; indices.len()], members, expr.span);
            }
            (_, Kind::Array(..)) if expr.ty.kind == Kind::Set(Type::BOTTOM) => ExprKind::List(&[]),
            (ExprKind::Ints(values), Kind::Array(_, member)) if member == Type::FLOAT => {
                ExprKind::Floats(
                    self.arena
                        .alloc_slice_fill_iter(values.iter().map(|&value| to_float(value))),
                )
            }
            (ExprKind::List(members), Kind::Array(_, member)) => {
                ExprKind::List(self.convert_all(members, member))
            }
            (ExprKind::Set(members), Kind::Set(member)) if !ty.is_opt => {
                ExprKind::Set(self.convert_all(members, member))
            }
            (ExprKind::Tuple(fields), Kind::Tuple(types) | Kind::Record(_, types))
                if !ty.is_opt =>
            {
                let fields: Few<_> = zip(fields, types)
                    .map(|(&field, ty)| self.convert(field, ty))
                    .collect();
                ExprKind::Tuple(self.keep(&fields))
            }
            (ExprKind::Reshape(index_sets, members), Kind::Array(_, member)) => {
                let members = self.convert(*members, self.types.list(member));
                ExprKind::Reshape(index_sets, self.boxed(members))
            }
            (ExprKind::Comprehension(whole), Kind::Array(_, member)) => {
                let body = self.convert(whole.body, member);
                return self.collected(whole.indices, body, whole.generators, expr.span);
            }
            _ => ExprKind::Coerce(self.boxed(expr)),
        };
        Expr::new(kind, ty, expr.span)
    }

    pub(super) fn convert_all(&mut self, exprs: &[Expr<'a>], wanted: Ty<'a>) -> &'a [Expr<'a>] {
        let arena = self.arena;
        arena.alloc_slice_fill_iter(exprs.iter().map(|&expr| self.convert(expr, wanted)))
    }

    /// The type that all of these can be coerced to.
    pub(super) fn common_type(
        &mut self,
        exprs: impl IntoIterator<Item = Expr<'a>>,
    ) -> Result<Ty<'a>> {
        exprs.into_iter().try_fold(Type::BOTTOM, |so_far, expr| {
            self.types.join(so_far, expr.ty).map_or_else(
                || {
                    let wanted = format!("a type that goes with `{}`", self.show(so_far));
                    self.mismatch(expr.span, wanted, expr.ty)
                },
                Ok,
            )
        })
    }

    /// `expr`, with a type for each `_` in it that has none yet.
    pub(super) fn settle(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let is_open = |ty: &Type| ty.is_var && ty.kind == Kind::Bottom;
        if !expr.ty.contains(&is_open) {
            return expr;
        }
        let settled = self.types.map_leaves(expr.ty, &|leaf| match is_open(leaf) {
            true => self.types.with_opt(self.scope.anonymous, leaf.is_opt),
            false => leaf,
        });
        self.convert(expr, settled)
    }

    /// A `_` that has found its type. If that is of an enum, it has a domain too.
    fn anonymous(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let Kind::Enum(id) = expr.ty.member().unwrap_or(expr.ty).kind else {
            return expr;
        };
        let binding = self.binding("_", expr.ty, expr.span);
        let members = self.members_of(id, expr.span);
        let declaration = self.arena.alloc(Declaration {
            binding,
            domain: Domain::Within(self.boxed(members)),
            annotations: &[],
            definition: None,
        });
        self.with_items(
            &[LetItem::Declaration(declaration)],
            Expr::local(binding, expr.span),
        )
    }
}

fn dimensions(ty: Ty) -> usize {
    match ty.kind {
        Kind::Array(indices, _) => indices.len(),
        _ => 0,
    }
}

fn to_float(value: i64) -> f64 {
    match value {
        i64::MAX => f64::INFINITY,
        _ if value == -i64::MAX => f64::NEG_INFINITY,
        _ => value as f64,
    }
}

fn advice(found: Ty, wanted: Ty) -> Option<&'static str> {
    if found.has_var() && !wanted.has_var() {
        Some("this depends on a decision, and so is not known before solving")
    } else if found.is_opt && !wanted.is_opt {
        Some("`default` gives a value for when it is absent")
    } else if found.kind == Kind::Float && wanted.is_integer() {
        Some("`round`, `floor` and `ceil` make an integer; `div` divides integers")
    } else if found.is_integer() && matches!(wanted.kind, Kind::Enum(_)) {
        Some("`to_enum` gives an enum's member by its number")
    } else {
        None
    }
}
