//! Which expressions can be moved or dropped freely.

use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::{Builtin, Inst, Type};

/// Whether an expression is a constant or a local, and so takes no work.
pub(crate) fn is_atom(expr: &Expr) -> bool {
    use ExprKind as K;
    matches!(
        expr.kind,
        K::Root | K::Bool(_) | K::Int(_) | K::Float(_) | K::Constant(_) | K::Local(_)
    )
}

/// Whether a coercion changes no bit of any value.
pub(crate) fn is_free(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Never, _) | (Type::Bool(Inst::Par), Type::Bool(_) | Type::Int(_)) => true,
        (Type::Float(_), Type::Float(_)) | (Type::Bool(_), Type::Int(Inst::Var)) => true,
        (Type::Array(_, from), Type::Array(_, to)) => is_free(from, to),
        (Type::Tuple(from), Type::Tuple(to)) => {
            from.iter().zip(to.iter()).all(|(a, b)| is_free(a, b))
        }
        _ => from == to,
    }
}

/// Whether an expression's own operation, apart from its operands, can neither fail nor touch the
/// store.
pub(crate) fn is_harmless(expr: &Expr) -> bool {
    use Builtin as B;
    use ExprKind as K;
    match &expr.kind {
        K::Coerce(operand) => !operand.ty.has_var(),
        K::Global(_) | K::Range(..) | K::Tuple(_) | K::List(_) | K::Field(..) => true,
        K::Lazy(..) => !expr.ty.is_var(),
        K::Builtin(builtin, _) => matches!(
            builtin,
            B::EqInt
                | B::NeInt
                | B::LtInt
                | B::LeInt
                | B::GtInt
                | B::GeInt
                | B::MinInt
                | B::MaxInt
                | B::And
                | B::Or
                | B::Not
                | B::Length
                | B::Contains
        ),
        _ => is_atom(expr),
    }
}

/// Whether an expression's own operation, apart from its operands, does the same each time and
/// leaves no trace. It may fail.
pub(crate) fn is_repeatable(expr: &Expr) -> bool {
    use Builtin as B;
    use ExprKind as K;
    // What reports, asks or defines has text among its operands, or else is named below.
    let is_plain = |expr: &Expr| !expr.ty.has_var() && expr.ty != Type::String;
    match &expr.kind {
        K::Call(..) | K::Native(..) | K::Annotation(..) | K::Require(_) => false,
        K::Builtin(B::Random | B::Note | B::NotedKeys | B::Recall, _) => false,
        K::Builtin(B::Length | B::IndexSet | B::IndexSetOf | B::Undefined | B::Abort, _) => true,
        K::Builtin(B::Append | B::Flatten | B::Slice | B::Reverse, _) => true,
        K::Builtin(_, operands) => {
            expr.ty != Type::Pred && is_plain(expr) && operands.iter().all(is_plain)
        }
        K::Coerce(operand) => !operand.ty.has_var() || is_free(&operand.ty, &expr.ty),
        K::Lazy(..) => !expr.ty.has_var(),
        _ => true,
    }
}

/// Whether an expression is harmless throughout, and has only a few nodes.
pub(crate) fn is_trivial(expr: &Expr) -> bool {
    fn within(expr: &Expr, budget: &mut u32) -> bool {
        if *budget == 0 || !is_harmless(expr) {
            return false;
        }
        *budget -= 1;
        let mut holds = true;
        expr.for_each_child(&mut |child| holds = holds && within(child, budget));
        holds
    }
    within(expr, &mut 16)
}
