//! Takes values as the types that their places ask for.

use microzinc_diagnostics::Span;
use microzinc_ir::ast::{Expr, ExprKind, LetItem};
use microzinc_types::Inst;

use super::value::{Data, Scope, Value};
use super::{Lowerer, Result, error};
use crate::Question;
use crate::syntax::Node;
use crate::ty::Ty;

pub fn mismatch<T>(wanted: &str, found: &Value<'_>, span: Span) -> Result<T> {
    error(
        format!("expected {wanted}, found {}", found.describe()),
        span,
    )
}

impl<'a> Lowerer<'a, '_> {
    /// A value as something that the program computes.
    pub(super) fn data(&mut self, value: &Value<'a>, span: Span) -> Result<Data<'a>> {
        match value {
            Value::Data(data) => Ok(data.clone()),
            Value::Formula(formula) => self.truth(formula, span),
            Value::Table(table) => self.array_of_table(table, span),
            Value::Function(_) | Value::Functions(_) => {
                error("a recursive definition cannot give a function", span)
            }
            Value::Record(fields) => {
                let (mut exprs, mut types) = (Vec::new(), Vec::new());
                for (name, field) in fields.iter() {
                    let Data { expr, ty } = self.data(field, span)?;
                    exprs.push(expr);
                    types.push((*name, ty));
                }
                let (expr, ty) = (self.at(span).tuple(&exprs), Ty::Record(types.into()));
                Ok(Data { expr, ty })
            }
        }
    }

    pub(super) fn data_of(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Data<'a>> {
        let value = self.value(node, scope)?;
        self.data(&value, node.span)
    }

    /// Data as a supertype. MicroZinc sees to the numbers, but not to the fields.
    pub(super) fn upcast(&mut self, data: &Data<'a>, ty: &Ty<'a>) -> Expr<'a> {
        match data.ty.is_wider_than(ty) {
            true => self.copy(data.expr, &data.ty, ty),
            false => data.expr,
        }
    }

    /// A copy with just the fields of a supertype, whose arrays are indexed from 1.
    pub(super) fn copy(&mut self, expr: Expr<'a>, from: &Ty<'a>, to: &Ty<'a>) -> Expr<'a> {
        let b = self.at(expr.span);
        match (from, to) {
            (Ty::List(from), Ty::List(to)) => {
                let name = self.fresh_name("member");
                b.comprehension(name, expr, self.copy(b.reference(name), from, to))
            }
            (Ty::Record(from), Ty::Record(to)) => {
                let name = self.fresh_name("record");
                let fields = from.iter().zip(1..).filter_map(|(own, position)| {
                    let wanted = to.iter().find(|field| field.0 == own.0)?;
                    Some(self.copy(b.field(b.reference(name), position), &own.1, &wanted.1))
                });
                let record = b.arena.alloc(b.declaration(name, None, Some(expr)));
                b.let_in(
                    &[LetItem::Declaration(record)],
                    b.tuple(&Vec::from_iter(fields)),
                )
            }
            _ => expr,
        }
    }

    /// An integer or a Boolean. A cell stands for what it holds.
    pub(super) fn number(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Expr<'a>, Inst)> {
        let data = self.data_of(node, scope)?;
        if data.ty == Ty::Cell {
            self.counts.readings += 1;
            return Ok((
                self.at(node.span).ask_int(Question::Get, &[data.expr]),
                Inst::Par,
            ));
        }
        match data.ty.inst() {
            Some(inst) => Ok((data.expr, inst)),
            None => mismatch("a number", &data.into(), node.span),
        }
    }

    pub(super) fn shared_number(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Expr<'a>, Inst)> {
        let (expr, inst) = self.number(node, scope)?;
        let ty = Ty::Int(inst);
        Ok((self.share("number", Data { expr, ty }).expr, inst))
    }

    pub(super) fn integer(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Expr<'a>> {
        match self.shared_number(node, scope)? {
            (expr, Inst::Par) => Ok(expr),
            _ => error("expected `int`, found `var(int)`", node.span),
        }
    }

    /// An integer that inference lets stand here is 0 or 1.
    pub(super) fn boolean(&mut self, value: &Value<'a>, span: Span) -> Result<Data<'a>> {
        let (b, data) = (self.at(span), self.data(value, span)?);
        match (&data.ty, data.ty.inst(), data.expr.kind) {
            (Ty::Bool(_), ..) => Ok(data),
            (.., ExprKind::Int(bit)) => Ok(self.constant(bit != 0, span)),
            (_, Some(inst), _) => Ok(Data {
                expr: b.call("ne", &[data.expr, b.int(0)]),
                ty: Ty::Bool(inst),
            }),
            _ => mismatch("a Boolean", value, span),
        }
    }

    pub(super) fn constant(&self, truth: bool, span: Span) -> Data<'a> {
        let (expr, ty) = (self.at(span).bool(truth), Ty::BOOL);
        Data { expr, ty }
    }
}
