//! Literals and comprehensions of arrays and sets.

use microzinc_diagnostics::Diagnostic;

use super::errors::{error, error_with_hint};
use super::{Gathered, Parser, Result};
use crate::ast::{Comprehension, Expr, ExprKind, Matrix};
use crate::token::Kind;

/// The rows of a `[| … |]` so far.
#[derive(Default)]
struct Rows<'a> {
    count: usize,
    width: Option<usize>,
    row_keys: Vec<Expr<'a>>,
    column_keys: Vec<Expr<'a>>,
    members: Vec<Expr<'a>>,
}

impl<'a> Parser<'a> {
    pub(super) fn set(&mut self) -> Result<ExprKind<'a>> {
        self.advance();
        if self.eat(Kind::CloseCurly) {
            return Ok(ExprKind::Set(&[]));
        }
        let first = self.expr()?;
        if self.eat(Kind::Bar) {
            return self.comprehension(None, first, Kind::CloseCurly);
        }
        let members = self.members_after(first, Kind::CloseCurly)?;
        Ok(ExprKind::Set(self.keep(&members)))
    }

    pub(super) fn array(&mut self) -> Result<ExprKind<'a>> {
        let start = self.advance().start;
        let (mut keys, mut members) = (Gathered::new(), Gathered::new());
        while !self.eat(Kind::CloseSquare) {
            let mut member = self.expr()?;
            if self.eat(Kind::Colon) {
                keys.push(std::mem::replace(&mut member, self.expr()?));
                if keys.len() <= members.len() {
                    return Err(mixed_keys(member));
                }
            } else if keys.len() > 1 {
                return Err(mixed_keys(member));
            }
            if members.is_empty() && self.eat(Kind::Bar) {
                return self.comprehension(keys.pop(), member, Kind::CloseSquare);
            }
            members.push(member);
            self.separator(Kind::CloseSquare)?;
        }
        let list = self.list(&members);
        if keys.is_empty() {
            return Ok(list);
        }
        let list = self.arena.alloc(self.finish(start, list));
        Ok(ExprKind::Keyed(self.keep(&keys), list))
    }

    /// `first` and the members after it, with the closing bracket.
    pub(super) fn members_after(
        &mut self,
        first: Expr<'a>,
        close: Kind,
    ) -> Result<Gathered<Expr<'a>>> {
        let mut members = Gathered::from_slice(&[first]);
        self.separator(close)?;
        while !self.eat(close) {
            members.push(self.expr()?);
            self.separator(close)?;
        }
        Ok(members)
    }

    fn comprehension(
        &mut self,
        key: Option<Expr<'a>>,
        body: Expr<'a>,
        close: Kind,
    ) -> Result<ExprKind<'a>> {
        if self.at(close) {
            return Err(self.unexpected("a generator"));
        }
        Ok(ExprKind::Comprehension(self.arena.alloc(Comprehension {
            is_set: close == Kind::CloseCurly,
            key,
            body,
            generators: self.separated(close, Self::generator)?,
        })))
    }

    /// A list, in 8 bytes a member if they are all numbers of one kind.
    fn list(&self, members: &[Expr<'a>]) -> ExprKind<'a> {
        let int = |member: &Expr| match member.kind {
            ExprKind::Int(value) => Some(value),
            _ => None,
        };
        let float = |member: &Expr| match member.kind {
            ExprKind::Float(value) => Some(value),
            _ => None,
        };
        if members.is_empty() {
            ExprKind::List(&[])
        } else if let Some(values) = members.iter().map(int).collect::<Option<Vec<_>>>() {
            ExprKind::Ints(self.keep(&values))
        } else if let Some(values) = members.iter().map(float).collect::<Option<Vec<_>>>() {
            ExprKind::Floats(self.keep(&values))
        } else {
            ExprKind::List(self.keep(members))
        }
    }

    pub(super) fn matrix(&mut self) -> Result<ExprKind<'a>> {
        let start = self.advance().start;
        let mut rows = Rows::default();
        let mut sizes = Gathered::new();
        if self.at(Kind::Bar) {
            sizes.extend(self.layers(&mut rows)?);
        } else {
            while !self.at(Kind::CloseMatrix) {
                self.row(&mut rows)?;
                if !self.eat(Kind::Bar) {
                    break;
                }
            }
            sizes.push(rows.count);
        }
        self.expect(Kind::CloseMatrix, "`,`, `|` or `|]`")?;
        sizes.push(rows.width.unwrap_or(0));
        Ok(ExprKind::Matrix(self.arena.alloc(Matrix {
            sizes: self.keep(&sizes),
            row_keys: self.keep(&rows.row_keys),
            column_keys: self.keep(&rows.column_keys),
            members: self.finish(start, self.list(&rows.members)),
        })))
    }

    /// `|…|…|, |…|…|`: the number of layers, and of rows in each.
    fn layers(&mut self, rows: &mut Rows<'a>) -> Result<[usize; 2]> {
        let (mut layers, mut height) = (0, None);
        while self.at(Kind::Bar) {
            let (start, before) = (self.advance().start, rows.count);
            while self.at_expr() {
                self.row(rows)?;
                self.expect(Kind::Bar, "`,` or `|`")?;
            }
            if rows.count == before {
                self.eat(Kind::Bar);
            }
            if rows.count - before != *height.get_or_insert(rows.count) {
                let title = "this layer does not have as many rows as the first";
                return Err(error(title, self.span_from(start)));
            }
            layers += 1;
            self.eat(Kind::Comma);
        }
        if let Some(key) = rows.row_keys.first().or(rows.column_keys.first()) {
            return Err(error(
                "a literal of three dimensions takes no indices",
                key.span,
            ));
        }
        Ok([layers, height.unwrap_or(0)])
    }

    fn row(&mut self, rows: &mut Rows<'a>) -> Result<()> {
        let (start, before) = (self.token.start, rows.members.len());
        let mut keys = Gathered::new();
        loop {
            let entry = self.expr()?;
            if rows.members.len() == before && self.eat(Kind::Colon) {
                keys.push(entry);
            } else {
                rows.members.push(entry);
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            if matches!(self.token.kind, Kind::Bar | Kind::CloseMatrix) {
                break;
            }
        }
        let (width, span) = (rows.members.len() - before, self.span_from(start));
        if width == 0 && rows.width.is_none() {
            rows.width = Some(keys.len());
            rows.column_keys.extend(keys);
            return Ok(());
        }
        let wanted = *rows.width.get_or_insert(width);
        if width != wanted {
            let title = format!("this row has {width} members, but the first has {wanted}");
            return Err(error(title, span));
        }
        if rows.count > 0 && keys.is_empty() != rows.row_keys.is_empty() || keys.len() > 1 {
            return Err(error(
                "either every row has one index, or none has any",
                span,
            ));
        }
        rows.row_keys.extend(keys);
        rows.count += 1;
        Ok(())
    }
}

fn mixed_keys(member: Expr) -> Box<Diagnostic> {
    let title = "some members of this array have an index and others do not";
    error_with_hint(
        title,
        member.span,
        "give one to every member, or to the first alone",
    )
}
