//! Operators. On plain operands they are nodes of the tree; on others, calls into the library.

use std::iter::{once, zip};

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Link};
use microzinc_minizinc_syntax::{MAX_NESTING, Op};

use super::calls::types_of;
use super::{Checker, Few, Result};
use crate::types::{Cost, Rules, enums_clash};
use crate::{Expr, ExprKind, Kind, Operator, Origin, Term, Ty, Type};

/// A longer chain of an associative operator becomes a balanced tree.
const MAX_FOLDED: usize = 64;

impl<'a> Checker<'a, '_> {
    pub(super) fn unary(&mut self, op: Op, operand: Expr<'a>, span: Span) -> Result<Expr<'a>> {
        if let Some(call) = self.models_operator(op, &[operand], span)? {
            return Ok(call);
        }
        match op {
            Op::Not if operand.ty.is_logical() => {
                let operand = self.convert(operand, Type::VAR_BOOL);
                Ok(Expr::new(
                    ExprKind::Not(self.boxed(operand)),
                    operand.ty,
                    span,
                ))
            }
            Op::Minus if operand.ty.is_numeric() => Ok(self.sum(
                &[Term {
                    is_negated: true,
                    expr: operand,
                }],
                span,
            )),
            Op::Plus if operand.ty.is_numeric() => {
                Ok(self.convert(operand, self.arithmetic_type([operand.ty])))
            }
            _ => self.operator_call(op, &[operand], span),
        }
    }

    pub(super) fn chain(
        &mut self,
        first: &ast::Expr<'a>,
        links: &[Link<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        if let [Link { op, operand }] = links {
            let (left, right) = (self.expr(first), self.expr(operand));
            return self.binary(*op, left?, right?, span);
        }
        let operands = self.exprs(once(first).chain(links.iter().map(|link| &link.operand)))?;
        let ops: Few<_> = links.iter().map(|link| link.op).collect();
        self.fold(&ops, &operands, span)
    }

    /// There is one operand more than there are operators.
    fn fold(&mut self, ops: &[Op], operands: &[Expr<'a>], span: Span) -> Result<Expr<'a>> {
        if !ops.iter().any(|&op| self.is_overloaded(op))
            && let Some(flat) = self.flat(ops, operands, span)?
        {
            return Ok(flat);
        }
        if ops.len() > MAX_FOLDED && is_associative(ops[0]) && ops.iter().all(|&op| op == ops[0]) {
            let half = ops.len() / 2;
            let left = self.fold(&ops[..half], &operands[..=half], span)?;
            let right = self.fold(&ops[half + 1..], &operands[half + 1..], span)?;
            return self.binary(ops[0], left, right, span);
        }
        if ops.len() > MAX_NESTING {
            let title =
                format!("a chain of more than {MAX_NESTING} of these operators is too deep");
            return self.fail_with_hint(span, title, "give a part of it a name of its own");
        }
        zip(ops, &operands[1..]).try_fold(operands[0], |left, (&op, &right)| {
            self.binary(op, left, right, span.to(right.span))
        })
    }

    /// One node for a whole chain, if there is such a node for these operands.
    fn flat(&mut self, ops: &[Op], operands: &[Expr<'a>], span: Span) -> Result<Option<Expr<'a>>> {
        let all = |test: fn(&Type<'a>) -> bool| operands.iter().all(|operand| test(operand.ty));
        let are = |wanted: &[Op]| ops.iter().all(|op| wanted.contains(op));
        Ok(Some(
            if are(&[Op::Plus, Op::Minus]) && all(Type::is_numeric) {
                let signs = once(false).chain(ops.iter().map(|&op| op == Op::Minus));
                let terms: Few<_> = zip(signs, operands)
                    .map(|(is_negated, &expr)| Term { is_negated, expr })
                    .collect();
                self.sum(&terms, span)
            } else if are(&[Op::And]) && all(Type::is_logical) {
                let parts = self.convert_all(operands, Type::VAR_BOOL);
                self.conjunction(parts, span)
            } else if are(&[Op::Or]) && all(Type::is_logical) {
                let parts = self.convert_all(operands, Type::VAR_BOOL);
                self.disjunction(parts, span)
            } else if are(&[Op::Concat]) {
                return self.concatenation(operands, span);
            } else {
                return Ok(None);
            },
        ))
    }

    pub(super) fn binary(
        &mut self,
        op: Op,
        left: Expr<'a>,
        right: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        if let Some(call) = self.models_operator(op, &[left, right], span)? {
            return Ok(call);
        }
        if self.scope.rules == Rules::Strict
            && relates_members(op)
            && enums_clash(left.ty, right.ty)
        {
            let (left, right) = (self.show(left.ty), self.show(right.ty));
            let title = format!("`{}` mixes two enums: `{left}` and `{right}`", op.name());
            return self.fail_with_hint(span, title, "`enum2int` gives a member's number");
        }
        let node = match op {
            Op::Plus | Op::Minus | Op::And | Op::Or | Op::Concat => {
                self.flat(&[op], &[left, right], span)?
            }
            Op::Times | Op::Div | Op::Mod | Op::Divide => self.product(op, [left, right], span),
            Op::Implies => self.logical(Operator::Implies, [left, right], span),
            Op::ImpliedBy => self.logical(Operator::Implies, [right, left], span),
            Op::Equivalent => self.logical(Operator::Eq, [left, right], span),
            Op::Xor => self.logical(Operator::Ne, [left, right], span),
            Op::Eq => self.comparison(Operator::Eq, [left, right], span)?,
            Op::Ne => self.comparison(Operator::Ne, [left, right], span)?,
            Op::Lt => self.comparison(Operator::Lt, [left, right], span)?,
            Op::Le => self.comparison(Operator::Le, [left, right], span)?,
            Op::Gt => self.comparison(Operator::Lt, [right, left], span)?,
            Op::Ge => self.comparison(Operator::Le, [right, left], span)?,
            Op::In => self.membership(left, right, span)?,
            _ if op.is_range() => self.range(op, left, right, span)?,
            _ => None,
        };
        node.map_or_else(|| self.operator_call(op, &[left, right], span), Ok)
    }

    /// The call of the model's own overload, if that takes the operands as they are.
    fn models_operator(
        &mut self,
        op: Op,
        operands: &[Expr<'a>],
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        if !self.is_overloaded(op) {
            return Ok(None);
        }
        let fit = self
            .resolve(op.name(), &types_of(operands), &[])?
            .filter(|fit| {
                let declared = self.declared(fit.overload);
                declared.origin == Origin::Model
                    && declared.syntax.body.is_some()
                    && fit.cost < Cost::TO_OPT
            });
        fit.map(|fit| self.apply(fit, operands, span)).transpose()
    }

    /// The library has no `>`, `>=` or `<-`, as exchanging the operands gives them.
    fn operator_call(&mut self, op: Op, operands: &[Expr<'a>], span: Span) -> Result<Expr<'a>> {
        if let Some(fit) = self.resolve(op.name(), &types_of(operands), &[])? {
            return self.apply(fit, operands, span);
        }
        if let (Some(mirror), &[left, right]) = (mirror(op), operands)
            && let Some(fit) = self.resolve(mirror.name(), &[right.ty, left.ty], &[])?
        {
            return self.apply(fit, &[right, left], span);
        }
        let given: Vec<_> = operands
            .iter()
            .map(|operand| self.show(operand.ty))
            .collect();
        self.fail(
            span,
            format!("`{}` does not take `{}`", op.name(), given.join("` and `")),
        )
    }

    fn arithmetic_type(&self, operands: impl IntoIterator<Item = Ty<'a>>) -> Ty<'a> {
        let (is_float, is_var) = (operands.into_iter())
            .fold((false, false), |(is_float, is_var), ty| {
                (is_float || ty.kind == Kind::Float, is_var || ty.is_var)
            });
        self.types
            .with_var(if is_float { Type::FLOAT } else { Type::INT }, is_var)
    }

    /// The integers before the first float are added as integers.
    fn sum(&mut self, terms: &[Term<'a>], span: Span) -> Expr<'a> {
        if let Some(integers @ 2..) = terms
            .iter()
            .position(|term| term.expr.ty.kind == Kind::Float)
        {
            let expr = self.sum(&terms[..integers], span.to(terms[integers - 1].expr.span));
            return self.sum(
                &[
                    &[Term {
                        is_negated: false,
                        expr,
                    }],
                    &terms[integers..],
                ]
                .concat(),
                span,
            );
        }
        let ty = self.arithmetic_type(terms.iter().map(|term| term.expr.ty));
        let arena = self.arena;
        let terms = terms.iter().map(|&term| Term {
            expr: self.convert(term.expr, ty),
            ..term
        });
        Expr::new(ExprKind::Sum(arena.alloc_slice_fill_iter(terms)), ty, span)
    }

    fn product(&mut self, op: Op, operands: [Expr<'a>; 2], span: Span) -> Option<Expr<'a>> {
        if !operands.iter().all(|operand| operand.ty.is_numeric()) {
            return None;
        }
        let ty = self.arithmetic_type(operands.map(|operand| operand.ty));
        let (operator, ty) = match (op, ty.kind) {
            (Op::Times, _) => (Operator::Times, ty),
            (Op::Divide, _) => (Operator::Divide, Type::VAR_FLOAT),
            (Op::Div, Kind::Int) => (Operator::Div, ty),
            (Op::Mod, Kind::Int) => (Operator::Mod, ty),
            _ => return None,
        };
        let operands = operands.map(|operand| self.convert(operand, ty));
        Some(self.operation(operator, operands, ty, span))
    }

    fn logical(
        &mut self,
        operator: Operator,
        operands: [Expr<'a>; 2],
        span: Span,
    ) -> Option<Expr<'a>> {
        operands
            .iter()
            .all(|operand| operand.ty.is_logical())
            .then(|| {
                let operands = operands.map(|operand| self.convert(operand, Type::VAR_BOOL));
                self.operation(operator, operands, Type::BOOL, span)
            })
    }

    /// `++` on strings, lists, tuples or records.
    fn concatenation(&mut self, operands: &[Expr<'a>], span: Span) -> Result<Option<Expr<'a>>> {
        let all = |test: fn(Ty) -> bool| operands.iter().all(|operand| test(operand.ty));
        if all(|ty| ty == Type::STRING) {
            return Ok(Some(Expr::new(
                ExprKind::Concat(self.keep(operands)),
                Type::STRING,
                span,
            )));
        }
        if all(|ty| matches!(ty.kind, Kind::Array([_], _)) || ty.is_listable()) {
            let members = operands
                .iter()
                .map(|list| list.typed(list.ty.member().unwrap_or(Type::BOTTOM)));
            let member = self.common_type(members)?;
            let ty = self.types.list(member);
            return Ok(Some(Expr::new(
                ExprKind::Concat(self.convert_all(operands, ty)),
                ty,
                span,
            )));
        }
        if !all(|ty| ty.fields().is_some()) {
            return Ok(None);
        }
        let (mut shared, mut fields) = (Few::new(), Few::new());
        for &operand in operands {
            let whole = self.share("part", operand, &mut shared);
            fields.extend(self.fields_of(whole));
        }
        let wholes: Few<_> = operands
            .iter()
            .map(|operand| (operand.ty, operand.span))
            .collect();
        let (names, fields) = self.merged_fields(&wholes, fields)?;
        Ok(Some(
            self.with_items(&shared, self.structure(names, &fields, span)),
        ))
    }
}

fn is_associative(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Plus | Times | And | Or | Xor | Union | Intersect | Symdiff | Concat | WeakPlus | WeakTimes
    )
}

/// Whether it makes sense only within one enum.
fn relates_members(op: Op) -> bool {
    use Op::*;
    let is_on_sets = matches!(
        op,
        In | Subset | Superset | Union | Intersect | Diff | Symdiff
    );
    is_on_sets || op.is_range() || matches!(op, Eq | Ne | Lt | Le | Gt | Ge | Concat)
}

fn mirror(op: Op) -> Option<Op> {
    match op {
        Op::Gt => Some(Op::Lt),
        Op::Ge => Some(Op::Le),
        Op::ImpliedBy => Some(Op::Implies),
        _ => None,
    }
}
