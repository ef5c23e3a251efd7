//! Which expressions can be moved or dropped freely.

use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::Builtin;

/// Whether an expression is a constant or a local, and so takes no work.
pub(crate) fn is_atom(expr: &Expr) -> bool {
    use ExprKind as K;
    matches!(
        expr.kind,
        K::Root | K::Bool(_) | K::Int(_) | K::Float(_) | K::Constant(_) | K::Local(_)
    )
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
