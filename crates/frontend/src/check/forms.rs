//! Forms: calls whose operands are not evaluated beforehand.

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Name;
use microzinc_ir::checked::{
    Comprehension, Connective, Constraint, Expr, ExprKind, Generator, LetItem,
};
use microzinc_types::{Inst, Type};

use super::calls::wrong_arity;
use super::coerce::{convert, fits, mismatch};
use super::{Checker, typed};

pub(crate) const FORMS: [&str; 4] = ["forall_root", "and_then", "or_else", "otherwise"];

impl Checker<'_> {
    pub(super) fn forall_root(&mut self, arguments: Vec<Expr>, span: Span) -> Expr {
        let array = match <[Expr; 1]>::try_from(arguments) {
            Ok([array]) => array,
            Err(all) => return self.fail(wrong_arity("forall_root", 1, all.len(), span)),
        };
        let kind = match (array.kind, array.ty) {
            (ExprKind::Comprehension(mut all), _) if all.indices.is_empty() => {
                all.body = self.coerce(all.body, &Type::Pred);
                ExprKind::ForallRoot(all)
            }
            (ExprKind::List(members), _) => {
                let constraints = members.into_iter().map(|member| {
                    LetItem::Constraint(Constraint {
                        expr: self.coerce(member, &Type::Pred),
                        annotations: Vec::new(),
                        is_binding: false,
                    })
                });
                let root = typed(ExprKind::Root, Type::Pred, span);
                ExprKind::Let(constraints.collect(), Box::new(root))
            }
            (kind, ty) => return self.require_members(typed(kind, ty, array.span), span),
        };
        typed(kind, Type::Pred, span)
    }

    /// `forall_root([member | member in array])`.
    fn require_members(&mut self, array: Expr, span: Span) -> Expr {
        let ty = match &array.ty {
            Type::Array(_, member) if fits(member, &Type::Pred) => Type::clone(member),
            Type::Never => return array,
            _ => return self.fail(mismatch("an array of predicates or Booleans", &array)),
        };
        let member = self.scope.add(
            Name {
                text: "member",
                span,
            },
            ty.clone(),
        );
        let all = Comprehension {
            body: self.coerce(typed(ExprKind::Local(member), ty, span), &Type::Pred),
            generators: vec![Generator::In(member, array)],
            indices: Vec::new(),
        };
        typed(ExprKind::ForallRoot(Box::new(all)), Type::Pred, span)
    }

    pub(super) fn lazy(
        &mut self,
        connective: Connective,
        mut operands: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let mut inst = Inst::Par;
        for operand in &mut operands {
            match (&operand.ty, operand.ty.member()) {
                (Type::Bool(found), _) | (_, Some(Type::Bool(found))) => inst = inst.max(*found),
                (Type::Never, _) => convert(operand, &Type::BOOL),
                (&Type::Array(dimensions, _), Some(Type::Never)) => {
                    convert(operand, &Type::array(dimensions, Type::BOOL));
                }
                _ => self
                    .errors
                    .push(mismatch("a Boolean or an array of them", operand)),
            }
        }
        typed(ExprKind::Lazy(connective, operands), Type::Bool(inst), span)
    }

    pub(super) fn otherwise(&mut self, arguments: Vec<Expr>, span: Span) -> Expr {
        let mut both = match <[Expr; 2]>::try_from(arguments) {
            Ok(both) => both,
            Err(all) => return self.fail(wrong_arity("otherwise", 2, all.len(), span)),
        };
        let ty = self.unify(&mut both, "the operands of `otherwise`");
        let [attempt, fallback] = both.map(Box::new);
        typed(ExprKind::Otherwise { attempt, fallback }, ty, span)
    }
}
