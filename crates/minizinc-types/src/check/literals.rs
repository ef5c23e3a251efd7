//! Literals of arrays, sets, tuples, records and strings.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Name};

use super::calls::types_of;
use super::{Checker, Few, Result};
use crate::{Expr, ExprKind, Generator, Type};

impl<'a> Checker<'a, '_> {
    pub(super) fn list(&mut self, members: &[ast::Expr<'a>], span: Span) -> Result<Expr<'a>> {
        let members = self.exprs(members)?;
        let member = self.common_type(members.iter().copied())?;
        let kind = ExprKind::List(self.convert_all(&members, member));
        Ok(Expr::new(kind, self.types.list(member), span))
    }

    pub(super) fn set(&mut self, members: &[ast::Expr<'a>], span: Span) -> Result<Expr<'a>> {
        let list = self.list(members, span)?;
        self.set_of(list)
    }

    /// The set of a list's members.
    pub(super) fn set_of(&mut self, list: Expr<'a>) -> Result<Expr<'a>> {
        let member = list.ty.member().unwrap_or(Type::BOTTOM);
        if !self.types.with_opt(member, false).is_numeric() {
            return self.fail(
                list.span,
                format!("a set cannot hold `{}`", self.show(member)),
            );
        }
        match list.kind {
            ExprKind::List(members) if !member.is_var && !member.is_opt => Ok(Expr::new(
                ExprKind::Set(members),
                self.types.set(member),
                list.span,
            )),
            _ => self.library_call("array2set", &[list], list.span),
        }
    }

    pub(super) fn tuple(&mut self, fields: &[ast::Expr<'a>], span: Span) -> Result<Expr<'a>> {
        let fields = self.exprs(fields)?;
        Ok(self.structure(None, &fields, span))
    }

    pub(super) fn record(
        &mut self,
        fields: &[(Name<'a>, ast::Expr<'a>)],
        span: Span,
    ) -> Result<Expr<'a>> {
        let (names, fields) = self.sorted_fields(fields)?;
        let fields = self.exprs(&fields)?;
        Ok(self.structure(Some(names), &fields, span))
    }

    pub(super) fn structure(
        &self,
        names: Option<&'a [&'a str]>,
        fields: &[Expr<'a>],
        span: Span,
    ) -> Expr<'a> {
        let ty = self.types.structure(names, &types_of(fields));
        Expr::new(ExprKind::Tuple(self.keep(fields)), ty, span)
    }

    pub(super) fn interpolation(
        &mut self,
        parts: &[ast::Expr<'a>],
        span: Span,
    ) -> Result<Expr<'a>> {
        let mut strings = Few::new();
        for (at, part) in self.exprs(parts)?.into_iter().enumerate() {
            if at % 2 == 1 {
                strings.push(self.library_call("show", &[part], part.span)?);
            } else if !matches!(part.kind, ExprKind::String("")) {
                strings.push(part);
            }
        }
        Ok(match strings[..] {
            [only] => only,
            _ => Expr::new(ExprKind::Concat(self.keep(&strings)), Type::STRING, span),
        })
    }

    pub(super) fn matrix(&mut self, matrix: &ast::Matrix<'a>, span: Span) -> Result<Expr<'a>> {
        let from_one =
            |&size: &usize| self.int_range(Expr::int(1, span), Expr::int(size as i64, span));
        let index_sets: Few<_> = matrix.sizes.iter().map(from_one).collect();
        let members = self.expr(&matrix.members)?;
        let plain = self.reshaped(&index_sets, members, span);
        if matrix.row_keys.is_empty() && matrix.column_keys.is_empty() {
            return Ok(plain);
        }
        let mut keys = |written: &[_], positions| {
            let keys = if written.is_empty() {
                positions
            } else {
                self.list(written, span)?
            };
            self.coerce(keys, self.types.list(Type::INT))
        };
        let rows = keys(matrix.row_keys, index_sets[0])?;
        let columns = keys(matrix.column_keys, index_sets[1])?;
        self.library_call("uzn_keyed", &[rows, columns, plain], span)
    }

    /// `[k: a, b]` starts at `k`; `[k: a, l: b]` is `[keys[i]: members[i] | i in 1..2]`.
    pub(super) fn keyed(
        &mut self,
        keys: &[ast::Expr<'a>],
        members: &ast::Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let count = match members.kind {
            ast::ExprKind::Ints(members) => members.len(),
            ast::ExprKind::Floats(members) => members.len(),
            ast::ExprKind::List(members) => members.len(),
            _ => keys.len(),
        };
        let members = self.expr(members)?;
        let mut shared = Few::new();
        if keys.len() < count {
            let first = self.expr_as(&keys[0], Type::INT)?;
            let first = self.share("first", first, &mut shared);
            let range = self.int_range(first, self.shifted(first, count as i64 - 1));
            return Ok(self.with_items(&shared, self.reshaped(&[range], members, span)));
        }
        let keys = self.list(keys, span)?;
        let keys = self.share("keys", keys, &mut shared);
        let members = self.share("members", members, &mut shared);
        let position = self.binding("position", Type::INT, span);
        let all = self.int_range(Expr::int(1, span), Expr::int(count as i64, span));
        let mut generators = Few::from_slice(&[Generator::over(position, all)]);
        let key = self.element(keys, &[Expr::local(position, span)], span)?;
        let member = self.element(members, &[Expr::local(position, span)], span)?;
        let indices = self.indices_of_key(key, &mut generators)?;
        Ok(self.with_items(&shared, self.collected(&indices, member, &generators, span)))
    }
}
