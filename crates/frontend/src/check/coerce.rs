//! Makes subtyping explicit.
//!
//! A coercion sinks through whatever only passes a value on or collects values, and lands on the
//! leaves. So no array is built only to be converted, a call in tail position stays there, and a
//! relation that must hold is posted instead of reified.

use std::mem;

use microzinc_diagnostics::Diagnostic;
use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::{Inst, Type};
use microzinc_values::ranges::is_infinite;

use super::{Checker, invalid};

impl Checker<'_> {
    /// The expression with exactly that type.
    pub(super) fn coerce(&mut self, mut expr: Expr, ty: &Type) -> Expr {
        if fits(&expr.ty, ty) {
            convert(&mut expr, ty);
            expr
        } else {
            self.fail(wrong_type(&expr, ty))
        }
    }

    /// Gives expressions their least common type. `what` names them in an error.
    pub(super) fn unify(&mut self, exprs: &mut [Expr], what: &str) -> Type {
        let mut common = Type::Never;
        for index in 0..exprs.len() {
            let (earlier, expr) = (&exprs[..index], &exprs[index]);
            let Some(joined) = join(&common, &expr.ty) else {
                let mut error = Diagnostic::error(format!("{what} have no common type"))
                    .label(expr.span, format!("this is `{}`", expr.ty));
                if let Some(other) = earlier.iter().find(|e| join(&e.ty, &expr.ty).is_none()) {
                    error = error.label(other.span, format!("this is `{}`", other.ty));
                }
                return self.fail(error).ty;
            };
            common = joined;
        }
        exprs.iter_mut().for_each(|expr| convert(expr, &common));
        common
    }
}

/// Whether one type may stand for another: as a subtype, or as a Boolean for a `pred`.
pub(super) fn fits(found: &Type, expected: &Type) -> bool {
    match (found, expected) {
        (Type::Bool(_), Type::Pred) => true,
        _ => found.is_subtype_of(expected),
    }
}

fn join(a: &Type, b: &Type) -> Option<Type> {
    match (a, b) {
        (Type::Bool(_), Type::Pred) | (Type::Pred, Type::Bool(_)) => Some(Type::Pred),
        _ => a.join(b),
    }
}

/// Changes an expression's type to one that it [`fits`].
pub(super) fn convert(expr: &mut Expr, ty: &Type) {
    if expr.ty == *ty {
        return;
    }
    match (&mut expr.kind, ty) {
        (ExprKind::Let(_, body), _) => convert(body, ty),
        (
            ExprKind::If {
                then: first,
                otherwise: second,
                ..
            }
            | ExprKind::Otherwise {
                attempt: first,
                fallback: second,
            },
            _,
        ) => {
            convert(first, ty);
            convert(second, ty);
        }
        (ExprKind::List(members), Type::Array(_, member)) => {
            members.iter_mut().for_each(|each| convert(each, member));
        }
        (ExprKind::Comprehension(comprehension), Type::Array(_, member)) => {
            convert(&mut comprehension.body, member);
        }
        (ExprKind::Reshape { members, .. }, Type::Array(_, member)) => {
            if let Type::Array(dimensions, _) = members.ty {
                convert(members, &Type::Array(dimensions, member.clone()));
            }
        }
        (ExprKind::Tuple(fields), Type::Tuple(types)) => {
            let fields = fields.iter_mut().zip(types.iter());
            fields.for_each(|(field, ty)| convert(field, ty));
        }
        (ExprKind::Coerce(operand), _) => {
            *expr = mem::replace(operand, invalid(expr.span));
            convert(expr, ty);
        }
        (ExprKind::Bool(true), Type::Pred) => expr.kind = ExprKind::Root,
        (_, Type::Pred) if expr.ty != Type::Never => wrap(expr, ExprKind::Require),
        _ => {
            widen_literal(expr, ty);
            if expr.ty != *ty {
                wrap(expr, ExprKind::Coerce);
            }
        }
    }
    expr.ty = ty.clone();
}

fn wrap(expr: &mut Expr, wrapper: fn(Box<Expr>) -> ExprKind) {
    let operand = mem::replace(expr, invalid(expr.span));
    expr.kind = wrapper(Box::new(operand));
}

/// Rewrites a literal as the kind of number that is wanted. It stays `par`.
fn widen_literal(expr: &mut Expr, ty: &Type) {
    expr.kind = match (&expr.kind, ty) {
        (&ExprKind::Bool(value), Type::Int(_)) => ExprKind::Int(value.into()),
        (&ExprKind::Bool(value), Type::Float(_)) => ExprKind::Float(value.into()),
        (&ExprKind::Int(value), Type::Float(_)) if is_infinite(value) => {
            ExprKind::Float(f64::INFINITY.copysign(value as f64))
        }
        (&ExprKind::Int(value), Type::Float(_)) => ExprKind::Float(value as f64),
        _ => return,
    };
    expr.ty = ty.with_inst(Inst::Par);
}

pub(super) fn mismatch(expected: &str, found: &Expr) -> Diagnostic {
    Diagnostic::error(format!("expected {expected}, found `{}`", found.ty)).at(found.span)
}

/// The error for an expression that does not fit, at the part of it that is to blame.
pub(super) fn wrong_type(found: &Expr, expected: &Type) -> Diagnostic {
    if let Some((part, expected)) = culprit(found, expected) {
        return wrong_type(part, expected);
    }
    let mut error = match expected {
        Type::Pred => mismatch("a predicate or a Boolean", found),
        _ => mismatch(&format!("`{expected}`"), found),
    };
    let hint = match (&found.ty, expected) {
        (Type::Pred, Type::Bool(_)) => {
            "a predicate gives no value: for a truth value, write a `function var bool`"
        }
        (&Type::FLOAT, Type::Int(_)) => "`floor`, `ceil` and `round` make an integer of a float",
        (found, _) if found.with_inst(Inst::Par).is_subtype_of(expected) => {
            "a variable has no value while flattening; `lb`, `ub` and `dom` give what is known"
        }
        _ => return error,
    };
    error.hint = Some(hint.into());
    error
}

/// A part of an expression that does not fit what the whole is expected to be.
fn culprit<'e>(found: &'e Expr, expected: &'e Type) -> Option<(&'e Expr, &'e Type)> {
    let parts = match (&found.kind, expected) {
        (ExprKind::Let(_, part) | ExprKind::Coerce(part), _) => vec![(&**part, expected)],
        (
            ExprKind::If {
                then, otherwise, ..
            },
            _,
        ) => vec![(&**then, expected), (otherwise, expected)],
        (ExprKind::List(members), Type::Array(1, member)) => {
            members.iter().map(|each| (each, &**member)).collect()
        }
        _ => return None,
    };
    let misfits = parts
        .into_iter()
        .filter(|(part, ty)| !fits(written_type(part), ty));
    misfits.min_by_key(|(part, _)| may_be_widened(part))
}

/// Whether a literal may have been written as an integer, and so be innocent.
fn may_be_widened(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Float(value) if value.fract() == 0.0)
}

fn written_type(expr: &Expr) -> &Type {
    match &expr.kind {
        ExprKind::Coerce(operand) => &operand.ty,
        _ => &expr.ty,
    }
}
