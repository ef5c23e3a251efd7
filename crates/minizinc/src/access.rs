//! Array access.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{
    self as mzn, Domain, ExprKind as Node, IndexSet, Kind, Operator, Ty, Type,
};

use crate::builder::Builder;
use crate::context::Context;
use crate::erase::present;
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn access(
        &mut self,
        b: Builder<'a>,
        array: &mzn::Expr<'a>,
        indices: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        let member = array.ty.member().unwrap_or(Type::BOTTOM);
        let is_fixed = indices.iter().all(|index| !index.ty.is_var);
        let is_safe = self.is_plainly_within(array, indices);
        let array = self.value(array, cx);
        let indices = self.values(indices, cx.mixed());
        if is_safe {
            return b.index(array, &indices);
        }
        if is_fixed {
            return self.unwinding(b.index(array, &indices));
        }
        let is_root = self.is_root(cx);
        let name = if is_root { "select" } else { "try_select" };
        let selection = self.unwinding(b.call(name, &[array, b.list(&indices)]));
        let selection = self.bind(b, selection);
        if !is_root {
            self.defined_if(b.field(selection, 2), cx);
        }
        self.element(b, b.field(selection, 0), b.field(selection, 1), member)
    }

    /// Whether the indices are literals within those that a global is declared with.
    fn is_plainly_within(&self, array: &mzn::Expr<'a>, indices: &[mzn::Expr<'a>]) -> bool {
        let Node::Global(id) = array.kind else {
            return false;
        };
        let Domain::Array(index_sets, _) = self.model.globals()[id.0 as usize].declaration.domain
        else {
            return false;
        };
        index_sets.iter().zip(indices).all(|(index_set, index)| {
            if let IndexSet::Exactly(set) = index_set
                && let Node::Binary(Operator::Range, low, high) = set.kind
                && let [Node::Int(low), Node::Int(high), Node::Int(index)] =
                    [low.kind, high.kind, index.kind]
            {
                return (low..=high).contains(&index);
            }
            false
        })
    }

    /// The member of a list at a variable position: an element constraint for each of its fields.
    fn element(
        &mut self,
        b: Builder<'a>,
        position: Expr<'a>,
        list: Expr<'a>,
        member: Ty<'a>,
    ) -> Expr<'a> {
        let occurs = if member.is_var {
            Type::VAR_BOOL
        } else {
            Type::BOOL
        };
        let optional = [occurs, present(b, member)];
        let fields = match member.kind {
            Kind::Bottom => return self.zero(b, member),
            _ if member.is_opt => Some(&optional[..]),
            _ => member.fields(),
        };
        if let Some(fields) = fields {
            let fields = fields.iter().enumerate().map(|(at, ty)| {
                let column = b.each(list, |tuple| b.field(tuple, at));
                b.with(column, |column| self.element(b, position, column, ty))
            });
            return b.tuple(&fields.collect::<Vec<_>>());
        }
        let name = match (member.kind, member.is_var) {
            (Kind::Bool, false) => "array_bool_element",
            (Kind::Bool, true) => "array_var_bool_element",
            (Kind::Float, false) => "array_float_element",
            (Kind::Float, true) => "array_var_float_element",
            (Kind::Set(_), false) => "array_set_element",
            (Kind::Set(_), true) => "array_var_set_element",
            (_, false) => "array_int_element",
            (_, true) => "array_var_int_element",
        };
        self.define(b, name, &[position, list])
    }
}
