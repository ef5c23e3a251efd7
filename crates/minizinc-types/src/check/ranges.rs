//! `a..b`, with open ends and ends left out.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::{Op, ast};

use super::{Checker, Result};
use crate::{Expr, Kind, Operator, Type};

impl<'a> Checker<'a, '_> {
    /// An end that is left out is that of the other end's enum, or else infinite.
    pub(super) fn written_range(
        &mut self,
        op: Op,
        low: Option<&ast::Expr<'a>>,
        high: Option<&ast::Expr<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let ends = self.exprs(low.into_iter().chain(high))?;
        let [low, high] = match ends[..] {
            [low, high] => [low, high],
            [end] if low.is_some() => [end, self.extreme(end, "max", i64::MAX)?],
            [end] => [self.extreme(end, "min", -i64::MAX)?, end],
            _ => return self.fail(span, "only a slice can leave out both ends of a range"),
        };
        self.binary(op, low, high, span)
    }

    fn extreme(&mut self, other: Expr<'a>, function: &str, infinity: i64) -> Result<Expr<'a>> {
        let Kind::Enum(id) = other.ty.kind else {
            return Ok(Expr::int(infinity, other.span));
        };
        self.library_call(function, &[self.members_of(id, other.span)], other.span)
    }

    /// In a slice, an end that is left out is that of the `whole` index set.
    pub(super) fn range_within(
        &mut self,
        op: Op,
        ends: [Option<&ast::Expr<'a>>; 2],
        whole: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        if op == Op::Range && ends.iter().all(Option::is_none) {
            return Ok(whole);
        }
        let mut end = |written: Option<_>, function| match written {
            Some(written) => self.expr(written),
            None => {
                let end = self.library_call(function, &[whole], span)?;
                Ok(end.typed(whole.ty.member().unwrap_or(Type::INT)))
            }
        };
        let (low, high) = (
            end(ends[0], "uzn_first_index")?,
            end(ends[1], "uzn_last_index")?,
        );
        self.binary(op, low, high, span)
    }

    /// `None` unless both ends are numbers.
    pub(super) fn range(
        &mut self,
        op: Op,
        low: Expr<'a>,
        high: Expr<'a>,
        span: Span,
    ) -> Result<Option<Expr<'a>>> {
        let Some(ty) = self
            .types
            .join(low.ty, high.ty)
            .filter(|ty| ty.is_numeric())
        else {
            return Ok(None);
        };
        let ty = match ty.kind {
            Kind::Float if op != Op::Range || ty.is_var => return Ok(None),
            Kind::Bool if op == Op::Range && !ty.is_var => ty,
            Kind::Bool | Kind::Bottom => self.types.with_var(Type::INT, ty.is_var),
            _ => ty,
        };
        let (low, high) = (self.convert(low, ty), self.convert(high, ty));
        let low = self.shifted(low, matches!(op, Op::RangeOpenLow | Op::RangeOpen).into());
        let high = self.shifted(
            high,
            -i64::from(matches!(op, Op::RangeOpenHigh | Op::RangeOpen)),
        );
        if ty.is_var {
            return self.library_call("..", &[low, high], span).map(Some);
        }
        Ok(Some(self.operation(
            Operator::Range,
            [low, high],
            self.types.set(ty),
            span,
        )))
    }
}
