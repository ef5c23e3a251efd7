//! Takes values as the types that their places ask for.

use microzinc_diagnostics::Span;
use microzinc_ir::ast::{Expr, ExprKind};
use microzinc_types::Inst;

use super::value::{Data, Scope, Value};
use super::{Lowerer, Result, Stop, error};
use crate::Question;
use crate::syntax::{Kind, Loop, Node};
use crate::ty::Ty;

pub fn mismatch<T>(wanted: &str, found: &Value<'_>, span: Span) -> Result<T> {
    error(
        format!("expected {wanted}, found {}", found.describe()),
        span,
    )
}

impl<'a> Lowerer<'a, '_, '_> {
    /// A value as something that the program computes.
    pub(super) fn data(&mut self, value: &Value<'a>, span: Span) -> Result<Data<'a>> {
        match value {
            Value::Data(data) => Ok(data.clone()),
            Value::Formula(formula) => self.truth(formula, span),
            Value::Function(_) => mismatch("a number, a string, a list or a record", value, span),
            Value::Record(fields) => {
                let (mut exprs, mut types) = (Vec::new(), Vec::new());
                for (name, field) in fields.iter() {
                    let Data { expr, ty } = self.data(field, span)?;
                    exprs.push(expr);
                    types.push((*name, ty));
                }
                let b = self.at(span);
                let (expr, ty) = (
                    b.expr(ExprKind::Tuple(b.slice(&exprs))),
                    Ty::Record(types.into()),
                );
                Ok(Data { expr, ty })
            }
        }
    }

    pub(super) fn data_of(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Data<'a>> {
        let value = self.value(node, scope)?;
        self.data(&value, node.span)
    }

    /// Complains of a type, unless it is open and can become the wanted one.
    fn refuse<T>(&mut self, data: Data<'a>, wanted: Ty<'a>, words: &str, span: Span) -> Result<T> {
        match data.ty {
            Ty::Open(_, hole) if self.holes.fill(hole, wanted) => Err(Stop::Again),
            _ => mismatch(words, &data.into(), span),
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

    pub(super) fn boolean(&mut self, value: &Value<'a>, span: Span) -> Result<Data<'a>> {
        let data = self.data(value, span)?;
        match (&data.ty, data.expr.kind) {
            (Ty::Bool(_) | Ty::Nothing, _) => Ok(data),
            (_, ExprKind::Int(bit @ (0 | 1))) => Ok(self.constant(bit == 1, span)),
            _ => self.refuse(data, Ty::BOOL, "a Boolean", span),
        }
    }

    pub(super) fn constant(&self, truth: bool, span: Span) -> Data<'a> {
        let (expr, ty) = (self.at(span).bool(truth), Ty::BOOL);
        Data { expr, ty }
    }

    pub(super) fn text(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Expr<'a>> {
        match self.data_of(node, scope)? {
            Data { expr, ty: Ty::Text } => Ok(expr),
            other => self.refuse(other, Ty::Text, "a string", node.span),
        }
    }

    /// A list, and the type of its members.
    pub(super) fn list(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let data = self.data_of(node, scope)?;
        match &data.ty {
            Ty::List(member) => {
                let member = Ty::clone(member);
                Ok((self.share("list", data).expr, member))
            }
            _ => self.refuse(data, Ty::INT.list(), "a list", node.span),
        }
    }

    /// Like [`Self::list`], but a range stays a set, which takes no room.
    pub(super) fn source(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Expr<'a>, Ty<'a>)> {
        let Kind::Range([low, high]) = node.kind else {
            return self.list(node, scope);
        };
        let (low, high) = (self.integer(low, scope)?, self.integer(high, scope)?);
        Ok((self.at(node.span).range(low, high), Ty::INT))
    }

    /// The comprehension of what `body` makes for each member of a loop's source.
    pub(super) fn repeat<T>(
        &mut self,
        repetition: &'a Loop<'a>,
        scope: &Scope<'a>,
        body: impl FnOnce(&mut Self, &'a Node<'a>, &Scope<'a>) -> Result<(Expr<'a>, T)>,
    ) -> Result<(Expr<'a>, T)> {
        let (source, member) = self.source(&repetition.source, scope)?;
        let span = repetition.source.span;
        let (body, (name, extra)) = self.in_block(|this| {
            let (name, member) = this.local(repetition.name, member, span);
            let scope = scope.with(repetition.name, member.into());
            let (body, extra) = body(this, &repetition.body, &scope)?;
            Ok((body, (name, extra)))
        })?;
        Ok((self.at(span).comprehension(name, source, body), extra))
    }
}
