//! Prints expressions where only values may stand, binding those that are none.

use microzinc_ir::checked::{Expr, ExprKind};
use microzinc_types::Type;
use microzinc_values::Datum;

use super::Printer;

impl Printer<'_> {
    /// Operands, in their order of evaluation.
    ///
    /// Whatever comes before the last one that needs a binding is bound too, unless it does not
    /// matter when it is evaluated.
    pub(super) fn operands<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) -> Vec<String> {
        let operands: Vec<&Expr> = operands.into_iter().collect();
        let last = operands.iter().rposition(|operand| !is_value(operand));
        let printed = operands.iter().enumerate().map(|(index, operand)| {
            let is_early = last.is_some_and(|last| index < last);
            if parts(operand).is_none() || is_early && !is_inert(operand) {
                self.bind(operand)
            } else {
                self.expr(operand)
            }
        });
        printed.collect()
    }

    fn bind(&mut self, expr: &Expr) -> String {
        let ty = match &expr.kind {
            ExprKind::Coerce(operand) if !operand.ty.has_var() => &operand.ty,
            _ => &expr.ty,
        };
        let definition = self.expr(expr);
        let name = self.values.fresh("t");
        self.bindings.push(format!("{ty}: {name} = {definition}"));
        name
    }
}

/// Whether an expression can be written as a value without any binding.
pub(super) fn is_value(expr: &Expr) -> bool {
    parts(expr).is_some_and(|parts| parts.into_iter().all(is_value))
}

/// The parts of an expression that has the shape of a value.
///
/// A constant other than a string, or an infinite float, has not: its text alone would not have
/// its type.
fn parts(expr: &Expr) -> Option<Vec<&Expr>> {
    Some(match &expr.kind {
        ExprKind::Root
        | ExprKind::Bool(_)
        | ExprKind::Int(_)
        | ExprKind::Local(_)
        | ExprKind::Global(_) => Vec::new(),
        ExprKind::Float(value) if value.is_finite() => Vec::new(),
        ExprKind::Constant(datum) if matches!(**datum, Datum::String(_)) => Vec::new(),
        ExprKind::Coerce(operand) => return parts(operand),
        ExprKind::Field(tuple, _) => vec![tuple],
        ExprKind::Range(low, high) => vec![low, high],
        ExprKind::Set(members)
        | ExprKind::Tuple(members)
        | ExprKind::List(members)
        | ExprKind::Annotation(_, members) => members.iter().collect(),
        ExprKind::Reshape {
            index_sets,
            members,
        } => index_sets.iter().chain([&**members]).collect(),
        ExprKind::Index(array, indices) => [&**array].into_iter().chain(indices).collect(),
        _ => return None,
    })
}

/// Whether an expression is a value that can neither fail nor make a variable.
fn is_inert(expr: &Expr) -> bool {
    let is_risky = match &expr.kind {
        ExprKind::Index(..) | ExprKind::Reshape { .. } => true,
        ExprKind::Coerce(_) if expr.ty == Type::FloatSet => true,
        ExprKind::Coerce(operand) => return !operand.ty.has_var() && is_inert(operand),
        _ => false,
    };
    !is_risky && parts(expr).is_some_and(|parts| parts.into_iter().all(is_inert))
}
