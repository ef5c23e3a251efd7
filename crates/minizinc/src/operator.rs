//! Arithmetic and comparison.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Kind, Operator};

use crate::builder::Builder;
use crate::context::Context;
use crate::erase::is_array;
use crate::lowerer::Lowerer;

/// A sum of more terms than this is written as a list, which is not deep.
const LONG_SUM: usize = 16;

impl<'a> Lowerer<'a, '_> {
    pub fn sum(&mut self, b: Builder<'a>, terms: &[mzn::Term<'a>], cx: Context) -> Expr<'a> {
        let signed = |is_negated, value| match is_negated {
            true => b.call("neg", &[value]),
            false => value,
        };
        let values = terms.iter().map(|term| {
            let value = self.value(&term.expr, cx.signed(!term.is_negated));
            (term.is_negated, value)
        });
        if terms.len() > LONG_SUM {
            let values: Vec<_> = values.map(|(minus, value)| signed(minus, value)).collect();
            return b.call("sum", &[b.list(&values)]);
        }
        let total = values.fold(None, |total, (minus, value)| match total {
            None => Some(signed(minus, value)),
            Some(total) => Some(b.call(if minus { "sub" } else { "add" }, &[total, value])),
        });
        total.unwrap_or(b.int(0))
    }

    pub fn binary(
        &mut self,
        b: Builder<'a>,
        operator: Operator,
        [left, right]: [&mzn::Expr<'a>; 2],
        cx: Context,
    ) -> Expr<'a> {
        let [left_cx, right_cx] = match (operator, left.kind, right.kind) {
            (Operator::Lt | Operator::Le, ..) if !is_array(left.ty) => [cx.signed(false), cx],
            (Operator::Times, Node::Int(factor), _) | (Operator::Times, _, Node::Int(factor)) => {
                [cx.signed(factor >= 0); 2]
            }
            _ => [cx.mixed(); 2],
        };
        let (x, y) = (self.value(left, left_cx), self.value(right, right_cx));
        let typed = [(x, left.ty), (y, right.ty)];
        let is_var = left.ty.is_var || right.ty.is_var;
        let cx = cx.mixed();
        match operator {
            Operator::Times => b.call("mul", &[x, y]),
            Operator::Range => b.range(x, y),
            Operator::Div if is_var => self.helper(b, "uzn_quotient", &typed, cx),
            Operator::Mod if is_var => self.helper(b, "uzn_remainder", &typed, cx),
            Operator::Divide if is_var => self.helper(b, "uzn_ratio", &typed, cx),
            Operator::Div => self.division(b, "div", [x, y], right),
            Operator::Mod => self.division(b, "mod", [x, y], right),
            Operator::Divide => self.division(b, "divide", [x, y], right),
            Operator::In => self.membership(b, typed),
            _ if is_array(left.ty) => {
                let [x, y] = [x, y].map(|array| self.bind(b, array));
                let check = self.helper(b, "uzn_comparable", &[(x, left.ty), (y, right.ty)], cx);
                let [x, y] = [x, y].map(|array| b.call("flatten", &[array]));
                b.and(&[check, comparison(b, operator, left.ty.kind, false, [x, y])])
            }
            _ => comparison(b, operator, left.ty.kind, is_var, [x, y]),
        }
    }

    /// Whether a number is in a set.
    pub fn membership(&mut self, b: Builder<'a>, typed: [(Expr<'a>, mzn::Ty<'a>); 2]) -> Expr<'a> {
        let [(number, number_ty), (set, set_ty)] = typed;
        match number_ty.kind {
            _ if !number_ty.is_var && !set_ty.is_var => b.call("contains", &[set, number]),
            Kind::Float => self.helper(b, "uzn_float_within", &typed, Context::ROOT),
            _ => b.call("set_in", &[number, set]),
        }
    }

    fn division(
        &mut self,
        b: Builder<'a>,
        name: &'static str,
        operands: [Expr<'a>; 2],
        divisor: &mzn::Expr<'a>,
    ) -> Expr<'a> {
        let result = b.call(name, &operands);
        match divisor.kind {
            Node::Int(1..) => result,
            _ => self.unwinding(result),
        }
    }
}

fn comparison<'a>(
    b: Builder<'a>,
    operator: Operator,
    kind: Kind<'a>,
    is_var: bool,
    [x, y]: [Expr<'a>; 2],
) -> Expr<'a> {
    let (plain, on_sets) = match operator {
        Operator::Eq => ("eq", "set_eq"),
        Operator::Ne => ("ne", "set_ne"),
        Operator::Lt => ("lt", "set_lt"),
        _ => ("le", "set_le"),
    };
    match (kind, operator) {
        (Kind::Set(_), _) if is_var => b.call(on_sets, &[x, y]),
        (Kind::Bool, Operator::Lt) => b.and(&[b.not(x), y]),
        (Kind::Bool, Operator::Le) => b.or(&[b.not(x), y]),
        _ => b.call(plain, &[x, y]),
    }
}
