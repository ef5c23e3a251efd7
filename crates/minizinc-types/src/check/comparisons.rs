//! Equality, order and membership. Tuples and records with variables go field by field.

use std::iter::zip;

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::Op;

use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Kind, Operator, Type};

impl<'a> Checker<'a, '_> {
    /// `None` if it is for the library.
    pub(super) fn comparison(
        &mut self,
        operator: Operator,
        operands: [Expr<'a>; 2],
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        let Some(mut ty) = self.types.join(operands[0].ty, operands[1].ty) else {
            return Ok(None);
        };
        if ty.kind == Kind::Bottom {
            ty = self.types.make(Type {
                kind: Kind::Int,
                ..*ty
            });
        }
        let is_equality = matches!(operator, Operator::Eq | Operator::Ne);
        let has_node = match ty.kind {
            _ if ty.is_opt => is_equality && !ty.has_var(),
            Kind::Array(..) | Kind::Tuple(_) | Kind::Record(..) => !ty.has_var(),
            _ => true,
        };
        if !has_node && (ty.is_opt || ty.fields().is_none()) {
            return Ok(None);
        }
        let operands = operands.map(|operand| self.convert(operand, ty));
        Ok(Some(match has_node {
            true => self.operation(operator, operands, Type::BOOL, span),
            false => self.as_library(|checker| checker.fieldwise(operator, operands, span))?,
        }))
    }

    fn fieldwise(
        &mut self,
        operator: Operator,
        operands: [Expr<'a>; 2],
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut shared = Few::new();
        let [left, right] = operands.map(|operand| match operand.kind {
            ExprKind::Tuple(fields) if fields.iter().all(Expr::is_atom) => Few::from_slice(fields),
            _ => {
                let whole = self.share("whole", operand, &mut shared);
                self.fields_of(whole)
            }
        });
        let mut each = |op| {
            zip(&left, &right)
                .map(|(&a, &b)| self.binary(op, a, b, span))
                .collect::<Result<Few<_>>>()
        };
        let whole = match operator {
            Operator::Eq => each(Op::Eq).map(|equal| self.conjunction(&equal, span))?,
            Operator::Ne => each(Op::Ne).map(|different| self.disjunction(&different, span))?,
            _ => self.lexicographic(operator, &left, &right, span)?,
        };
        Ok(self.with_items(&shared, whole))
    }

    /// `a.1 < b.1 \/ a.1 = b.1 /\ (…)`, with the operator itself on the last fields.
    fn lexicographic(
        &mut self,
        operator: Operator,
        left: &[Expr<'a>],
        right: &[Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let last = if operator == Operator::Lt {
            Op::Lt
        } else {
            Op::Le
        };
        let mut rest = None;
        for (&a, &b) in zip(left, right).rev() {
            rest = Some(match rest {
                None => self.binary(last, a, b, span)?,
                Some(rest) => {
                    let (less, equal) = (
                        self.binary(Op::Lt, a, b, span)?,
                        self.binary(Op::Eq, a, b, span)?,
                    );
                    self.disjunction(&[less, self.conjunction(&[equal, rest], span)], span)
                }
            });
        }
        Ok(rest.unwrap_or(Expr::bool(last == Op::Le, span)))
    }

    /// `None` if it is for the library.
    pub(super) fn membership(
        &mut self,
        value: Expr<'a>,
        whole: Expr<'a>,
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        let Some(ty) = whole
            .ty
            .member()
            .and_then(|member| self.types.join(value.ty, member))
        else {
            return Ok(None);
        };
        if whole.ty.is_array() {
            return self
                .library_call("uzn_member", &[value, whole], span)
                .map(Some);
        }
        let member = match ty.kind {
            _ if !ty.is_numeric() || whole.ty.is_opt => return Ok(None),
            Kind::Float if whole.ty.is_var => return Ok(None),
            Kind::Float => Type::FLOAT,
            _ => Type::INT,
        };
        let value = self.convert(value, self.types.with_var(member, true));
        let whole = self.convert(whole, self.types.with_var(self.types.set(member), true));
        Ok(Some(self.operation(
            Operator::In,
            [value, whole],
            Type::BOOL,
            span,
        )))
    }
}
