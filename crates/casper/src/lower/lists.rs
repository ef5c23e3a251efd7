//! Lists, and what is repeated over them.
//!
//! A list of data is an array. Any other is a [`Table`]: functions and formulas do not exist at
//! run time, so a table keeps one [`Value`] for all its members, whose data depends on a position.
//! The members of a comprehension differ only in the locals that each iteration made, which are
//! kept in an array. Those of a literal are told apart by [`super::alternatives`].

use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Expr;

use super::data::mismatch;
use super::rebind::rebind;
use super::value::{Data, Scope, Table, Value};
use super::{Lowerer, Result, error};
use crate::syntax::{Kind, Loop, Node};
use crate::ty::Ty;

/// What a loop runs over.
pub struct Source<'a> {
    /// A range, which takes no room, or an array.
    pub expr: Expr<'a>,
    pub member: Ty<'a>,
    /// If there is one, the range is its positions.
    pub table: Option<Rc<Table<'a>>>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn source(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Source<'a>> {
        let b = self.at(node.span);
        let (expr, member, table) = if let Kind::Range([low, high]) = node.kind {
            let (low, high) = (self.integer(low, scope)?, self.integer(high, scope)?);
            (b.range(low, high), Ty::INT, None)
        } else {
            match self.value(node, scope)? {
                Value::Table(table) => (b.range(b.int(1), table.length), Ty::INT, Some(table)),
                other => {
                    let (array, member) = self.array(&other, node.span)?;
                    (array, member, None)
                }
            }
        };
        Ok(Source {
            expr,
            member,
            table,
        })
    }

    /// What a loop's name means, when its source gives this.
    pub(super) fn member_of(&self, source: &Source<'a>, given: Data<'a>) -> Value<'a> {
        match &source.table {
            Some(table) => self.row(table, given.expr),
            None => given.into(),
        }
    }

    /// A list as an array that can be repeated for nothing, and the type of its members.
    pub(super) fn array(&mut self, list: &Value<'a>, span: Span) -> Result<(Expr<'a>, Ty<'a>)> {
        let data = self.data(list, span)?;
        match data.ty.clone() {
            Ty::List(member) => Ok((self.share("list", data).expr, Ty::clone(&member))),
            Ty::Nothing => Ok((self.at(span).list(&[]), Ty::Nothing)),
            _ => mismatch("a list", list, span),
        }
    }

    /// Any list as a table.
    pub(super) fn as_table(&mut self, list: &Value<'a>) -> Option<Rc<Table<'a>>> {
        let (array, ty) = match list {
            Value::Table(table) => return Some(table.clone()),
            Value::Data(Data {
                expr,
                ty: Ty::List(member),
            }) => (*expr, Ty::clone(member)),
            _ => return None,
        };
        let (b, position) = (self.at(array.span), self.fresh_name("position"));
        let expr = b.index(array, b.reference(position));
        Some(Rc::new(Table {
            length: b.call("length", &[array]),
            position,
            member: Data { expr, ty }.into(),
        }))
    }

    /// The member at a position, from 1.
    pub(super) fn row(&self, table: &Table<'a>, position: Expr<'a>) -> Value<'a> {
        let b = self.at(position.span);
        let binding = b.declaration(table.position, None, Some(position));
        rebind(b, &table.member, &[binding])
    }

    /// `list[index]`
    pub(super) fn member(
        &mut self,
        list: &'a Node<'a>,
        index: &'a Node<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        let (b, list_value) = (self.at(span), self.value(list, scope)?);
        let position = |index, length| b.call("casper_position", &[index, length]);
        if let Value::Table(table) = &list_value {
            let position = position(self.integer(index, scope)?, table.length);
            let position = self.declare("position", Ty::INT, Some(position), span);
            return Ok(self.row(table, position.expr));
        }
        let (array, ty) = self.array(&list_value, list.span)?;
        let position = position(self.integer(index, scope)?, b.call("length", &[array]));
        let expr = b.index(array, position);
        Ok(Data { expr, ty }.into())
    }

    /// `[a, b]`
    pub(super) fn listed(
        &mut self,
        members: &'a [Node<'a>],
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        let values = members.iter().map(|it| self.postponed(it, scope));
        let values: Vec<_> = values.collect::<Result<_>>()?;
        let b = self.at(span);
        if let Some((exprs, ty)) = self.uniform(&values, span) {
            let (expr, ty) = (b.list(&exprs), ty.list());
            return Ok(Data { expr, ty }.into());
        }
        let values = values.into_iter().map(|it| self.shared("member", it));
        let (values, position) = (values.collect(), self.fresh_name("position"));
        let Some(member) = self.one_of(b.reference(position), values, span) else {
            return error("the members of this list have no type in common", span);
        };
        Ok(Value::Table(Rc::new(Table {
            length: b.int(members.len() as i64),
            position,
            member,
        })))
    }

    /// The values and their common type, if they are data and have one with all their fields.
    pub(super) fn uniform(
        &mut self,
        values: &[Value<'a>],
        span: Span,
    ) -> Option<(Vec<Expr<'a>>, Ty<'a>)> {
        let (mut all, mut common) = (Vec::new(), Ty::Nothing);
        for value in values {
            let data = value.is_data().then(|| self.data(value, span))?.ok()?;
            common = common.join(&data.ty)?;
            all.push(data);
        }
        let exprs = all
            .iter()
            .map(|it| (!it.ty.is_wider_than(&common)).then_some(it.expr));
        Some((exprs.collect::<Option<_>>()?, common))
    }

    /// `[body | name in source]`
    pub(super) fn comprehension(
        &mut self,
        repetition: &'a Loop<'a>,
        scope: &Scope<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        let source = self.source(&repetition.source, scope)?;
        self.gather(&source, repetition.name, span, |this, member| {
            this.postponed(&repetition.body, &scope.with(repetition.name, member))
        })
    }

    /// The list of what `make` gives for each member of a source.
    pub(super) fn gather(
        &mut self,
        source: &Source<'a>,
        stem: &str,
        span: Span,
        make: impl FnOnce(&mut Self, Value<'a>) -> Result<Value<'a>>,
    ) -> Result<Value<'a>> {
        let (b, outer) = (self.at(span), self.locals.as_ref().map_or(0, Vec::len));
        let (expr, (ty, member)) = self.each(source, stem, span, |this, given| {
            let value = make(this, given)?;
            if value.is_data() {
                let Data { expr, ty } = this.data(&value, span)?;
                return Ok((expr, (ty, None)));
            }
            let locals: Rc<[_]> = this.locals.as_deref().unwrap_or_default()[outer..].into();
            let names: Vec<_> = locals.iter().map(|local| b.reference(local.0)).collect();
            let ty = Ty::Record(locals.clone());
            Ok((b.tuple(&names), (ty, Some((value, locals)))))
        })?;
        let ty = ty.list();
        let Some((member, locals)) = member else {
            return Ok(Data { expr, ty }.into());
        };
        let rows = self.declare("rows", ty, Some(expr), span).expr;
        let position = self.fresh_name("position");
        let row = b.index(rows, b.reference(position));
        let bindings = locals.iter().zip(1..);
        let bindings = bindings.map(|(it, at)| b.declaration(it.0, None, Some(b.field(row, at))));
        Ok(Value::Table(Rc::new(Table {
            length: b.call("length", &[rows]),
            position,
            member: rebind(b, &member, &bindings.collect::<Vec<_>>()),
        })))
    }

    /// The array of what `body` makes for each member of a loop's source.
    pub(super) fn repeat<T>(
        &mut self,
        repetition: &'a Loop<'a>,
        scope: &Scope<'a>,
        body: impl FnOnce(&mut Self, &'a Node<'a>, &Scope<'a>) -> Result<(Expr<'a>, T)>,
    ) -> Result<(Expr<'a>, T)> {
        let (name, span) = (repetition.name, repetition.source.span);
        let source = self.source(&repetition.source, scope)?;
        self.each(&source, name, span, |this, member| {
            body(this, &repetition.body, &scope.with(name, member))
        })
    }

    pub(super) fn each<T>(
        &mut self,
        source: &Source<'a>,
        stem: &str,
        span: Span,
        body: impl FnOnce(&mut Self, Value<'a>) -> Result<(Expr<'a>, T)>,
    ) -> Result<(Expr<'a>, T)> {
        let (body, (name, extra)) = self.in_block(|this| {
            let (name, given) = this.local(stem, source.member.clone(), span);
            let member = this.member_of(source, given);
            let (body, extra) = body(this, member)?;
            Ok((body, (name, extra)))
        })?;
        Ok((self.at(span).comprehension(name, source.expr, body), extra))
    }

    /// A table as an array, with its formulas as constraints.
    pub(super) fn array_of_table(&mut self, table: &Rc<Table<'a>>, span: Span) -> Result<Data<'a>> {
        let b = self.at(span);
        let source = Source {
            expr: b.range(b.int(1), table.length),
            member: Ty::INT,
            table: Some(table.clone()),
        };
        let (expr, member) = self.each(&source, "position", span, |this, member| {
            this.data(&member, span).map(|data| (data.expr, data.ty))
        })?;
        let ty = member.list();
        Ok(Data { expr, ty })
    }
}
