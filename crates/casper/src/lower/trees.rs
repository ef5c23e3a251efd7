//! Formulas as searches: predicates that run under a Boolean `active`, as `prelude.uzn` describes.

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{Expr, ExprKind};
use microzinc_types::Inst;

use super::data::mismatch;
use super::value::{Data, Formula, Scope, Value};
use super::{Lowerer, Result};
use crate::Question;
use crate::syntax::{Fold, Kind, Loop, Node};
use crate::ty::Ty;

const ACTIVE: Ty<'_> = Ty::Bool(Inst::Var);

impl<'a> Lowerer<'a, '_> {
    pub(super) fn tree(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
        active: Expr<'a>,
    ) -> Result<Expr<'a>> {
        self.tree_in_block(|this| {
            let value = this.value(node, scope)?;
            this.tree_of(&value, active, node.span)
        })
    }

    pub(super) fn tree_of(
        &mut self,
        value: &Value<'a>,
        active: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let Value::Formula(formula) = value else {
            return self.tell(value, active, span);
        };
        self.nested(span, |this| match &**formula {
            Formula::Written(node, scope) => {
                this.tree_in_block(|this| this.written_tree(node, scope, active))
            }
            Formula::Deferred(node, scope) => this.tree(node, scope, active),
            Formula::Call(closure, arguments) => {
                Ok(this.recur(closure, arguments, Some(active), span)?.expr)
            }
            Formula::OneOf(one_of) => {
                let trees = (one_of.alternatives.iter())
                    .map(|it| this.tree_in_block(|this| this.tree_of(it, active, span)));
                let trees: Vec<_> = trees.collect::<Result<_>>()?;
                Ok(this.at(span).select(one_of.number, &trees))
            }
            Formula::Goal {
                constraints,
                search,
            } => {
                let steps = [
                    this.tell(constraints, active, span)?,
                    this.tree_of(search, active, span)?,
                ];
                Ok(this.at(span).sequence(&steps))
            }
        })
    }

    fn tell(&mut self, value: &Value<'a>, active: Expr<'a>, span: Span) -> Result<Expr<'a>> {
        let (b, holds) = (self.at(span), self.boolean(value, span)?.expr);
        Ok(b.sequence(&[b.call("or_else", &[b.call("not", &[active]), holds])]))
    }

    fn written_tree(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
        active: Expr<'a>,
    ) -> Result<Expr<'a>> {
        let b = self.at(node.span);
        match node.kind {
            Kind::All(steps) => self.steps(steps, scope, active, node.span),
            Kind::Any(branches) => {
                let count = b.int(branches.len() as i64);
                self.choice(count, active, node.span, |this, taken, active| {
                    let mut cases = Vec::new();
                    for (position, branch) in (1..).zip(branches) {
                        let is_taken = b.call("eq", &[taken, b.int(position)]);
                        cases.push((is_taken, this.tree(branch, scope, active)?));
                    }
                    Ok(b.branch(&cases, b.expr(ExprKind::Root)))
                })
            }
            Kind::Loop(Fold::Forall, repetition) => {
                let (steps, ()) = self.repeat(repetition, scope, |this, body, scope| {
                    Ok((this.tree(body, scope, active)?, ()))
                })?;
                Ok(b.call("forall_root", &[steps]))
            }
            Kind::Loop(_, Loop { name, source, body }) => {
                self.choice_among(source, scope, active, |this, member, active| {
                    this.tree(body, &scope.with(name, member), active)
                })
            }
            Kind::Label([x, values]) => self.labelling(x, values, scope, active),
            Kind::Assign([cell, value]) => {
                let cell = match self.value(cell, scope)? {
                    Value::Data(Data { expr, ty: Ty::Cell }) => expr,
                    other => return mismatch("a `ref`", &other, cell.span),
                };
                let arguments = [cell, self.integer(value, scope)?];
                Ok(self.instruct(Question::Set, &arguments, node.span))
            }
            Kind::Call(function, [search]) if function.is_name("once") => {
                let mark = self.declare(
                    "mark",
                    Ty::INT,
                    Some(b.ask_int(Question::Mark, &[])),
                    node.span,
                );
                let cut = self.instruct(Question::Cut, &[mark.expr], node.span);
                Ok(b.sequence(&[self.tree(search, scope, active)?, cut]))
            }
            Kind::Call(_, [search]) => {
                let every = self.instruct(Question::Every, &[], node.span);
                Ok(b.sequence(&[every, self.tree(search, scope, active)?]))
            }
            _ => {
                let error = Diagnostic::error("`=>` is not allowed in a search").at(node.span);
                Err(error
                    .hint("write the choice out, as in `not(a) \\/ a /\\ b`")
                    .into())
            }
        }
    }

    /// A predicate that tells the host something, to which the answer is empty.
    fn instruct(&self, question: Question<'_>, arguments: &[Expr<'a>], span: Span) -> Expr<'a> {
        let b = self.at(span);
        let answers = b.call("length", &[b.ask(question, arguments)]);
        b.sequence(&[b.call("eq", &[answers, b.int(0)])])
    }

    /// A step that is a fixed Boolean guards those after it, which may be undefined without it.
    fn steps(
        &mut self,
        steps: &'a [Node<'a>],
        scope: &Scope<'a>,
        active: Expr<'a>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let (b, mut done) = (self.at(span), Vec::new());
        for (position, step) in steps.iter().enumerate() {
            let (expr, is_guard) = self.in_block(|this| match this.value(step, scope)? {
                Value::Data(Data { expr, ty }) if ty == Ty::BOOL => Ok((expr, true)),
                value => Ok((this.tree_of(&value, active, step.span)?, false)),
            })?;
            if is_guard {
                let rest = &steps[position + 1..];
                let rest = self.nested(span, |this| this.steps(rest, scope, active, span))?;
                let fail = b.sequence(&[b.call("not", &[active])]);
                done.push(b.branch(&[(expr, rest)], fail));
                break;
            }
            done.push(expr);
        }
        Ok(b.sequence(&done))
    }

    /// `branch` is given the number of a branch, from 1, and whether that is active.
    fn choice(
        &mut self,
        count: Expr<'a>,
        active: Expr<'a>,
        span: Span,
        branch: impl FnOnce(&mut Self, Expr<'a>, Expr<'a>) -> Result<Expr<'a>>,
    ) -> Result<Expr<'a>> {
        let b = self.at(span);
        let branches = b.call("casper_branches", &[active, count]);
        let branches = self
            .declare("branches", ACTIVE.list(), Some(branches), span)
            .expr;
        let (body, name) = self.in_block(|this| {
            let (name, taken) = this.local("branch", Ty::INT, span);
            let active = this.declare("active", ACTIVE, Some(b.index(branches, taken.expr)), span);
            Ok((branch(this, taken.expr, active.expr)?, name))
        })?;
        let taken = b.call("index_set", &[branches]);
        Ok(b.call("forall_root", &[b.comprehension(name, taken, body)]))
    }

    /// A choice with a branch for each member of a list.
    fn choice_among(
        &mut self,
        list: &'a Node<'a>,
        scope: &Scope<'a>,
        active: Expr<'a>,
        branch: impl FnOnce(&mut Self, Value<'a>, Expr<'a>) -> Result<Expr<'a>>,
    ) -> Result<Expr<'a>> {
        let (b, source) = (self.at(list.span), self.source(list, scope)?);
        let (size, low) = match source.expr.kind {
            ExprKind::Range(low, _) => ("card", Some(*low)),
            _ => ("length", None),
        };
        let count = b.call(size, &[source.expr]);
        self.choice(count, active, list.span, |this, taken, active| {
            let expr = match low {
                Some(low) => b.call("add", &[low, b.call("sub", &[taken, b.int(1)])]),
                None => b.index(source.expr, taken),
            };
            let ty = source.member.clone();
            let given = this.share("member", Data { expr, ty });
            let member = this.member_of(&source, given);
            branch(this, member, active)
        })
    }

    fn labelling(
        &mut self,
        x: &'a Node<'a>,
        values: &'a Node<'a>,
        scope: &Scope<'a>,
        active: Expr<'a>,
    ) -> Result<Expr<'a>> {
        let b = self.at(x.span.to(values.span));
        let variable = self.shared_number(x, scope)?.0;
        if let Kind::Range([low, high]) = values.kind
            && low.is_bound("inf", x)
            && high.is_bound("sup", x)
        {
            return Ok(b.call("casper_enumerate", &[active, variable]));
        }
        self.choice_among(values, scope, active, |this, value, active| {
            let data = this.data(&value, values.span)?;
            if data.ty == Ty::Cell {
                return mismatch("a number", &value, values.span);
            }
            Ok(b.call(
                "casper_tell",
                &[active, b.call("eq", &[variable, data.expr])],
            ))
        })
    }
}
