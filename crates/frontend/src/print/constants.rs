//! Turns a constant that a front end read in one piece into the literals that spell it.

use std::sync::Arc;

use microzinc_diagnostics::Span;
use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::{Builtin, Type};
use microzinc_values::ranges::{self, Range};
use microzinc_values::{Array, Datum};

/// The most members of a set that are listed one by one.
const LISTED: i64 = 64;

pub(super) fn expand(datum: &Datum, ty: &Type) -> Expr {
    let kind = match (datum, ty) {
        (&Datum::Bool(value), _) => ExprKind::Bool(value),
        (&Datum::Int(value), _) => ExprKind::Int(value),
        (&Datum::Float(value), _) => ExprKind::Float(value),
        (Datum::String(_), _) => ExprKind::Constant(Arc::new(datum.clone())),
        (Datum::IntSet(set), _) => int_set(set),
        (Datum::FloatSet(set), _) => float_set(set),
        (Datum::Array(array), _) => self::array(array, ty),
        (Datum::Tuple(fields), Type::Tuple(types)) => {
            let fields = fields.iter().zip(types.iter());
            ExprKind::Tuple(fields.map(|(field, ty)| expand(field, ty)).collect())
        }
        (Datum::Annotation(..) | Datum::Open | Datum::Tuple(_), _) => {
            unreachable!("a constant of type `{ty}` is no literal")
        }
    };
    typed(kind, ty.clone())
}

fn typed(kind: ExprKind, ty: Type) -> Expr {
    let span = Span::default();
    Expr { kind, ty, span }
}

fn int(value: i64) -> Expr {
    typed(ExprKind::Int(value), Type::INT)
}

fn range(&[low, high]: &Range) -> Expr {
    typed(
        ExprKind::Range(int(low).into(), int(high).into()),
        Type::INT_SET,
    )
}

fn int_set(set: &[Range]) -> ExprKind {
    let most = LISTED.max(2 * set.len() as i64);
    match (set, ranges::card(set)) {
        ([only], _) => range(only).kind,
        (_, Some(card)) if card <= most => ExprKind::Set(ranges::members(set).map(int).collect()),
        _ => {
            let runs = ExprKind::List(set.iter().map(range).collect());
            ExprKind::Builtin(
                Builtin::UnionAll,
                vec![typed(runs, Type::array(1, Type::INT_SET))],
            )
        }
    }
}

fn float_set(set: &[[f64; 2]]) -> ExprKind {
    let float = |value| typed(ExprKind::Float(value), Type::FLOAT);
    match set {
        [] => ExprKind::Range(float(1.0).into(), float(0.0).into()),
        &[[low, high]] => ExprKind::Range(float(low).into(), float(high).into()),
        _ => {
            let halves: [_; 2] = set.split_at(set.len() / 2).into();
            let halves = halves.map(|half| typed(float_set(half), Type::FloatSet));
            ExprKind::Builtin(Builtin::FloatUnion, halves.into())
        }
    }
}

fn array(array: &Array, ty: &Type) -> ExprKind {
    let member = ty.member().unwrap_or(ty);
    let members = array.members.iter().map(|each| expand(&each, member));
    let members = ExprKind::List(members.collect());
    match array.index_sets[..] {
        [[1, _]] => members,
        _ => ExprKind::Reshape {
            index_sets: array.index_sets.iter().map(range).collect(),
            members: typed(members, Type::array(1, member.clone())).into(),
        },
    }
}
