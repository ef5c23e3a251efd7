//! One of several values, where only the running program knows which.
//!
//! The choice is pushed into records and lists. At data it is a conditional; at functions and
//! formulas it waits until they are called or used.

use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Expr;

use super::lists::Source;
use super::value::{Data, Formula, OneOf, Table, Value};
use super::{Lowerer, Result, error};
use crate::ty::Ty;

impl<'a> Lowerer<'a, '_> {
    /// What `make` gives for the alternative that is meant. It runs for no other.
    pub(super) fn for_alternative(
        &mut self,
        one_of: &OneOf<'a>,
        span: Span,
        mut make: impl FnMut(&mut Self, &Value<'a>) -> Result<Value<'a>>,
    ) -> Result<Value<'a>> {
        let (b, mut results) = (self.at(span), Vec::new());
        for (alternative, number) in one_of.alternatives.iter().zip(1..) {
            let is_meant = b.call("eq", &[one_of.number, b.int(number)]);
            let once_if_meant = Source {
                expr: b.range(b.int(1), b.branch(&[(is_meant, b.int(1))], b.int(0))),
                member: Ty::INT,
                table: None,
            };
            let list = self.gather(&once_if_meant, "once", span, |this, _| {
                make(this, alternative)
            })?;
            let list = self.shared("result", list);
            results.extend(self.as_table(&list).map(|it| self.row(&it, b.int(1))));
        }
        match self.one_of(one_of.number, results, span) {
            Some(value) => Ok(value),
            None => error("the results have no type in common", span),
        }
    }

    /// The alternative that has a number, from 1, or `None` if they have no type in common. Of
    /// records it keeps the fields that have one.
    pub(super) fn one_of(
        &mut self,
        number: Expr<'a>,
        alternatives: Vec<Value<'a>>,
        span: Span,
    ) -> Option<Value<'a>> {
        let b = self.at(span);
        // A member of `[]` is never meant, so any other can stand in for it.
        let real = alternatives.iter().find(|it| !it.is_nothing());
        let first = real.or(alternatives.first())?.clone();
        let stand_in = |it: Value<'a>| if it.is_nothing() { first.clone() } else { it };
        let alternatives: Vec<_> = alternatives.into_iter().map(stand_in).collect();
        if let Some((exprs, ty)) = self.uniform(&alternatives, span) {
            let expr = b.select(number, &exprs);
            return Some(Data { expr, ty }.into());
        }
        match first {
            Value::Table(_)
            | Value::Data(Data {
                ty: Ty::List(_), ..
            }) => self.one_of_lists(number, &alternatives, span),
            Value::Record(_)
            | Value::Data(Data {
                ty: Ty::Record(_), ..
            }) => self.one_of_records(number, &alternatives, span),
            Value::Function(_) | Value::Functions(_) => Some(Value::Functions(Rc::new(OneOf {
                number,
                alternatives,
            }))),
            _ if alternatives.iter().all(Value::is_data) => None,
            _ => Some(
                Formula::OneOf(OneOf {
                    number,
                    alternatives,
                })
                .into(),
            ),
        }
    }

    fn one_of_lists(
        &mut self,
        number: Expr<'a>,
        lists: &[Value<'a>],
        span: Span,
    ) -> Option<Value<'a>> {
        let (b, position) = (self.at(span), self.fresh_name("position"));
        let (mut lengths, mut members) = (Vec::new(), Vec::new());
        for list in lists {
            let table = self.as_table(list)?;
            lengths.push(table.length);
            members.push(self.row(&table, b.reference(position)));
        }
        Some(Value::Table(Rc::new(Table {
            length: b.select(number, &lengths),
            position,
            member: self.one_of(number, members, span)?,
        })))
    }

    fn one_of_records(
        &mut self,
        number: Expr<'a>,
        records: &[Value<'a>],
        span: Span,
    ) -> Option<Value<'a>> {
        let records = records.iter().map(|it| self.fields(it, span).ok());
        let records: Vec<_> = records.collect::<Option<_>>()?;
        let common = records.first()?.iter().filter_map(|&(name, _)| {
            let field = |record: &Vec<(&str, Value<'a>)>| {
                record.iter().find(|it| it.0 == name).map(|it| it.1.clone())
            };
            let alternatives = records.iter().map(field).collect::<Option<_>>()?;
            Some((name, self.one_of(number, alternatives, span)?))
        });
        Some(Value::Record(common.collect()))
    }
}
