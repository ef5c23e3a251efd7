//! The built-ins, forms and natives that can give each type.

use microzinc_ir::ast::{Expr, LetItem};
use microzinc_types::Type;

use super::{Grower, Kind, list};
use crate::tree::{constraint, named};

const COMPARISONS: [&str; 6] = ["eq", "ne", "lt", "le", "gt", "ge"];

impl<'a> Grower<'a> {
    fn lazy(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        let operand = |_| match self.rng.u8(..5) {
            0 => self.comprehension(ty, 0, depth),
            1 => self.literal(&list(ty.clone()), depth),
            _ => self.expr(ty, depth),
        };
        let operands: Vec<_> = (0..3).map(operand).collect();
        let count = self.rng.usize(1..4);
        self.tree
            .call(self.pick(&["and_then", "or_else"]), &operands[..count])
    }

    pub(super) fn operation(&mut self, ty: &Type, depth: u8) -> Expr<'a> {
        const INT: Type = Type::INT;
        const FLOAT: Type = Type::FLOAT;
        const SET: Type = Type::INT_SET;
        let (tree, kind, same) = (self.tree, self.kind, || ty.clone());
        let native_rest = [list(Type::VAR_INT), INT];
        match (ty, self.rng.u8(..10)) {
            (Type::Pred, 0..=2) if depth > 0 => {
                tree.call("forall_root", &[self.comprehension(ty, 0, depth)])
            }
            (Type::Pred, _) if kind == Kind::Arithmetic => self.operation(&Type::VAR_BOOL, depth),
            (Type::Pred, _) => self.apply(
                &["holds"],
                &[&[Type::VAR_INT][..], &native_rest].concat(),
                depth,
            ),
            (&Type::VAR_INT, _) if kind == Kind::Natives => {
                let [others, number] = native_rest.map(|ty| self.expr(&ty, depth));
                let definition = constraint(tree.call("defines", &[named("new"), others, number]));
                tree.let_in(
                    &[LetItem::Declaration(tree.variable("new", 0, 9)), definition],
                    named("new"),
                )
            }
            (&Type::VAR_INT, 0) => self.apply(&["int_max"], &[same(), same()], depth),
            (&Type::VAR_INT, 1) => self.apply(&["int_abs", "neg"], &[same()], depth),
            (&Type::VAR_INT, 2) => self.apply(&["mul"], &[INT, same()], depth),
            (&Type::VAR_INT, 3) => self.expr(&Type::VAR_BOOL, depth),
            (&Type::VAR_BOOL, 0) => self.apply(&["bool_xor", "eq", "ne"], &[same(), same()], depth),
            (&Type::VAR_BOOL, 1) => self.apply(&["set_in"], &[Type::VAR_INT, SET], depth),
            (&Type::VAR_BOOL, 2) => self.apply(&["int_le"], &[Type::VAR_INT, Type::VAR_INT], depth),
            (&Type::VAR_BOOL, 3..=5) => {
                self.apply(&COMPARISONS, &[Type::VAR_INT, Type::VAR_INT], depth)
            }
            (&Type::BOOL, 0) if kind == Kind::Value => {
                self.apply(&COMPARISONS, &[FLOAT, FLOAT], depth)
            }
            (&Type::BOOL, 1) => self.apply(&["contains"], &[SET, INT], depth),
            (&Type::BOOL, 2) => self.apply(&["subset", "eq", "ne"], &[SET, SET], depth),
            (&Type::BOOL, ..=5) => self.apply(&COMPARISONS, &[INT, INT], depth),
            (Type::Bool(_), 6) => self.apply(&["not"], &[same()], depth),
            (Type::Bool(_), 7) => self.apply(&["and", "or"], &[same(), same()], depth),
            (Type::Bool(_), _) => self.lazy(ty, depth),
            (&INT, 0) if !self.is_total() => self.apply(&["div", "mod"], &[INT, INT], depth),
            (&INT, 1) if !self.is_total() => {
                let all = self.pick(&[SET, list(INT)]);
                self.apply(&["min", "max"], &[all], depth)
            }
            (&INT, 2) if kind == Kind::Value && self.rng.bool() => {
                self.apply(&["floor"], &[FLOAT], depth)
            }
            (&INT, 2) => self.apply(&["card"], &[SET], depth),
            (&INT, 3) => {
                let array = list(self.any_type(1));
                self.apply(&["length"], &[array], depth)
            }
            (&FLOAT, 0 | 1) => self.apply(&["divide"], &[FLOAT, FLOAT], depth),
            (&FLOAT, 2) => self.expr(&INT, depth),
            (&INT | &FLOAT, 4) => self.apply(&["neg", "abs"], &[same()], depth),
            (&INT, 5) => self.apply(&["min", "max"], &[INT, INT], depth),
            (Type::Int(_) | Type::Float(_), 6) => self.apply(&["sum"], &[list(same())], depth),
            (Type::Int(_) | Type::Float(_), _) => {
                self.apply(&["add", "add", "sub", "mul"], &[same(), same()], depth)
            }
            (&SET, 0..=2) => self.apply(&["union", "intersect", "diff"], &[SET, SET], depth),
            (&SET, 3) => self.apply(&["set_of", "index_set"], &[list(INT)], depth),
            (&SET, 4..=6) => tree.range(self.expr(&INT, depth), self.expr(&INT, depth)),
            (Type::Array(1, member), 0..=4) => self.comprehension(member, 0, depth),
            (Type::Array(1, _), 5) => self.apply(&["append"], &[same(), same()], depth),
            (Type::Array(1, member), 6) => {
                self.apply(&["flatten"], &[Type::Array(2, member.clone())], depth)
            }
            (Type::Array(dimensions, member), ..=7) if !self.is_total() => {
                self.comprehension(member, *dimensions, depth)
            }
            _ => self.literal(ty, depth),
        }
    }
}
