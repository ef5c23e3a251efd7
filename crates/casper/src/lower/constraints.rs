//! Formulas as constraints: the Boolean that says whether they hold.

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::Expr;
use microzinc_types::Inst;

use super::data::mismatch;
use super::value::{Data, Formula, OneOf, Scope};
use super::{Lowerer, Result, Stop};
use crate::syntax::{Fold, Kind, Node};
use crate::ty::Ty;

fn only_in_search<T>(what: &str, span: Span) -> Result<T> {
    let error = Diagnostic::error(format!("{what} can only be part of a search"));
    Err(Stop::OnlyInSearch(error.at(span).into()))
}

fn inst(data: &Data<'_>) -> Inst {
    data.ty.inst().unwrap_or(Inst::Par)
}

/// Booleans, and whether any is a variable.
fn together<'a>(parts: &[Data<'a>]) -> (Vec<Expr<'a>>, Inst) {
    let inst = parts.iter().map(inst).max().unwrap_or(Inst::Par);
    (parts.iter().map(|part| part.expr).collect(), inst)
}

impl<'a> Lowerer<'a, '_> {
    /// A Boolean in a block of its own, so that nothing of it is evaluated unless it is reached.
    pub(super) fn condition(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Data<'a>> {
        self.data_in_block(|this| {
            let value = this.value(node, scope)?;
            this.boolean(&value, node.span)
        })
    }

    pub(super) fn truth(&mut self, formula: &Formula<'a>, span: Span) -> Result<Data<'a>> {
        self.nested(span, |this| match formula {
            Formula::Written(node, scope) => {
                this.data_in_block(|this| this.written_truth(node, scope))
            }
            Formula::Deferred(node, scope) => this.condition(node, scope),
            Formula::Call(closure, arguments) => this.recur(closure, arguments, None, span),
            Formula::OneOf(one_of) => this.truth_of_one(one_of, span),
            Formula::Goal { .. } => only_in_search("a goal", span),
        })
    }

    fn truth_of_one(&mut self, one_of: &OneOf<'a>, span: Span) -> Result<Data<'a>> {
        let parts = (one_of.alternatives.iter())
            .map(|it| self.data_in_block(|this| this.boolean(it, span)));
        let (exprs, inst) = together(&parts.collect::<Result<Vec<_>>>()?);
        let (expr, ty) = (self.at(span).select(one_of.number, &exprs), Ty::Bool(inst));
        Ok(Data { expr, ty })
    }

    fn written_truth(&mut self, node: &'a Node<'a>, scope: &Scope<'a>) -> Result<Data<'a>> {
        let b = self.at(node.span);
        let (connective, (operands, inst)) = match node.kind {
            Kind::All(parts) => ("and_then", self.conditions(parts, scope)?),
            Kind::Any(parts) => ("or_else", self.conditions(parts, scope)?),
            Kind::Implies(parts) => {
                let (mut operands, inst) = self.conditions(parts, scope)?;
                operands[0] = b.call("not", &operands[..1]);
                ("or_else", (operands, inst))
            }
            Kind::Loop(fold, repetition) => {
                let (list, inst) = self.repeat(repetition, scope, |this, body, scope| {
                    this.condition(body, scope)
                        .map(|data| (data.expr, inst(&data)))
                })?;
                (
                    if fold == Fold::Forall {
                        "and_then"
                    } else {
                        "or_else"
                    },
                    (vec![list], inst),
                )
            }
            Kind::Label([x, values]) => ("and_then", self.membership(x, values, scope)?),
            Kind::Assign(_) => return only_in_search("an assignment", node.span),
            _ => return only_in_search("this", node.span),
        };
        let (expr, ty) = (b.call(connective, &operands), Ty::Bool(inst));
        Ok(Data { expr, ty })
    }

    fn conditions(
        &mut self,
        nodes: &'a [Node<'a>],
        scope: &Scope<'a>,
    ) -> Result<(Vec<Expr<'a>>, Inst)> {
        let parts = nodes.iter().map(|node| self.condition(node, scope));
        Ok(together(&parts.collect::<Result<Vec<_>>>()?))
    }

    /// The conditions for `x` to be among some values.
    fn membership(
        &mut self,
        x: &'a Node<'a>,
        values: &'a Node<'a>,
        scope: &Scope<'a>,
    ) -> Result<(Vec<Expr<'a>>, Inst)> {
        let b = self.at(x.span.to(values.span));
        let (x, inst) = self.shared_number(x, scope)?;
        if let Kind::Range([low, high]) = values.kind {
            let (low, high) = (self.integer(low, scope)?, self.integer(high, scope)?);
            return Ok((
                vec![b.call("le", &[low, x]), b.call("le", &[x, high])],
                inst,
            ));
        }
        let list = self.value(values, scope)?;
        let (array, member) = self.array(&list, values.span)?;
        if member.inst() == Some(Inst::Var) {
            let name = self.fresh_name("value");
            let equalities = b.comprehension(name, array, b.call("eq", &[x, b.reference(name)]));
            return Ok((vec![b.call("or_else", &[equalities])], Inst::Var));
        }
        if member == Ty::Cell {
            return mismatch("a list of numbers", &list, values.span);
        }
        let set = b.call("set_of", &[array]);
        let holds = match inst {
            Inst::Par => b.call("contains", &[set, x]),
            Inst::Var => b.call("set_in", &[x, set]),
        };
        Ok((vec![holds], inst))
    }
}
