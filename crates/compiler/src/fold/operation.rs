//! Evaluates one operation whose operands are constants.

use std::sync::Arc;

use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::{Builtin, Type};
use microzinc_values::{Datum, Members, ranges};

use super::list_length;
use crate::unit::take;

/// What an expression whose subexpressions are folded can be replaced by.
pub(super) fn fold(expr: &mut Expr) -> Option<ExprKind> {
    use ExprKind as K;
    let constant = |datum| Some(K::Constant(Arc::new(datum)));
    match &mut expr.kind {
        K::Builtin(builtin, operands) => match operands[..] {
            [
                Expr {
                    kind: K::Int(a), ..
                },
                Expr {
                    kind: K::Int(b), ..
                },
            ] => binary(*builtin, a, b),
            [
                Expr {
                    kind: K::Int(a), ..
                },
            ] if *builtin == Builtin::NegInt => a.checked_neg().map(K::Int),
            [
                Expr {
                    kind: K::Bool(a), ..
                },
            ] if *builtin == Builtin::Not => Some(K::Bool(!a)),
            _ => None,
        },
        K::Coerce(operand) => match (&operand.kind, &expr.ty) {
            (&K::Bool(value), &Type::INT) => Some(K::Int(value.into())),
            (&K::Int(value), &Type::FLOAT) if !ranges::is_infinite(value) => {
                Some(K::Float(value as f64))
            }
            _ => None,
        },
        K::If {
            condition,
            then,
            otherwise,
        } => match condition.kind {
            K::Bool(holds) => Some(take(if holds { then } else { otherwise }).kind),
            _ => None,
        },
        K::Range(low, high) if expr.ty == Type::INT_SET => {
            constant(Datum::IntSet(ranges::normalise(vec![[
                int(low)?,
                int(high)?,
            ]])))
        }
        K::Set(members) if expr.ty == Type::INT_SET => {
            constant(Datum::IntSet(ranges::from_members(ints(members)?)))
        }
        K::List(members) if expr.ty.member() == Some(&Type::INT) => {
            constant(Datum::list(Members::Ints(ints(members)?)))
        }
        K::List(members) if !expr.ty.has_var() || members.is_empty() => {
            constant(Datum::list(Members::Mixed(data(members)?)))
        }
        K::Tuple(fields) if !expr.ty.has_var() => constant(Datum::Tuple(data(fields)?)),
        K::Reshape {
            index_sets,
            members,
        } => match &index_sets[..] {
            [set] if counts_from_one(set, list_length(members)?) => Some(take(members).kind),
            _ => None,
        },
        _ => None,
    }
}

/// Whether an expression is the constant `1..length`.
pub(super) fn counts_from_one(set: &Expr, length: usize) -> bool {
    let expected = Datum::IntSet(ranges::normalise(vec![[1, length as i64]]));
    matches!(&set.kind, ExprKind::Constant(set) if **set == expected)
}

fn binary(builtin: Builtin, a: i64, b: i64) -> Option<ExprKind> {
    use ExprKind::{Bool, Int};
    Some(match builtin {
        Builtin::AddInt => Int(a.checked_add(b)?),
        Builtin::SubInt => Int(a.checked_sub(b)?),
        Builtin::MulInt => Int(a.checked_mul(b)?),
        Builtin::DivInt => Int(a.checked_div(b)?),
        Builtin::ModInt => Int(a.checked_rem(b)?),
        Builtin::MinInt => Int(a.min(b)),
        Builtin::MaxInt => Int(a.max(b)),
        Builtin::EqInt => Bool(a == b),
        Builtin::NeInt => Bool(a != b),
        Builtin::LtInt => Bool(a < b),
        Builtin::LeInt => Bool(a <= b),
        Builtin::GtInt => Bool(a > b),
        Builtin::GeInt => Bool(a >= b),
        _ => return None,
    })
}

fn int(expr: &Expr) -> Option<i64> {
    match expr.kind {
        ExprKind::Int(value) => Some(value),
        _ => None,
    }
}

fn ints(exprs: &[Expr]) -> Option<Vec<i64>> {
    exprs.iter().map(int).collect()
}

/// The values of constants. Arrays are left out, so that no large one is ever copied.
fn data(exprs: &[Expr]) -> Option<Vec<Datum>> {
    let datum = |expr: &Expr| match &expr.kind {
        &ExprKind::Bool(value) => Some(Datum::Bool(value)),
        &ExprKind::Int(value) => Some(Datum::Int(value)),
        &ExprKind::Float(value) => Some(Datum::Float(value)),
        ExprKind::Constant(datum) => match &**datum {
            Datum::Array(_) => None,
            Datum::Tuple(fields) if fields.iter().any(|f| matches!(f, Datum::Tuple(_))) => None,
            datum => Some(datum.clone()),
        },
        _ => None,
    };
    exprs.iter().map(datum).collect()
}
