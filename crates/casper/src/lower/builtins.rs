//! The functions that need no definition.

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Declaration;
use microzinc_types::Inst;

use super::value::{Data, Formula, Scope, Value};
use super::{Lowerer, Result, error};
use crate::Question;
use crate::infer::GOAL_FIELDS;
use crate::syntax::{Builtin, Kind, Node};
use crate::ty::Ty;

impl<'a> Lowerer<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        call: &'a Node<'a>,
        arguments: &'a [Node<'a>],
        scope: &Scope<'a>,
    ) -> Result<Value<'a>> {
        let (span, b, first) = (call.span, self.at(call.span), &arguments[0]);
        if matches!(builtin, Builtin::Inf | Builtin::Sup | Builtin::Ref) {
            self.counts.readings += 1;
        }
        let (expr, ty) = match builtin {
            Builtin::Once | Builtin::Every => {
                return Ok(Formula::Written(call, scope.clone()).into());
            }
            Builtin::Solve => return self.goal(first, scope),
            Builtin::Import => return self.value(self.inferred.imports[&span], &Scope::default()),
            Builtin::Parameter => {
                let Kind::Text(name) = first.kind else {
                    unreachable!("inference has seen the name");
                };
                return Ok(self.parameter(name, span).into());
            }
            Builtin::Inf => (
                b.ask_int(Question::Inf, &[self.number(first, scope)?.0]),
                Ty::INT,
            ),
            Builtin::Sup => (
                b.ask_int(Question::Sup, &[self.number(first, scope)?.0]),
                Ty::INT,
            ),
            Builtin::Ref => (
                b.ask_int(Question::Ref, &[self.integer(first, scope)?]),
                Ty::Cell,
            ),
            Builtin::Not => {
                let Data { expr, ty } = self.condition(first, scope)?;
                (
                    b.call("not", &[expr]),
                    Ty::Bool(ty.inst().unwrap_or(Inst::Par)),
                )
            }
            Builtin::Length => match self.value(first, scope)? {
                Value::Table(table) => (table.length, Ty::INT),
                list => (b.call("length", &[self.array(&list, span)?.0]), Ty::INT),
            },
            Builtin::Sbml => {
                let words = [
                    b.string(Question::Sbml("").word()),
                    self.data_of(first, scope)?.expr,
                ];
                let question = b.call("concat", &[b.list(&words)]);
                let path = self.data_of(&arguments[1], scope)?.expr;
                (b.call("ask", &[question, path]), Ty::INT.list())
            }
        };
        Ok(Data { expr, ty }.into())
    }

    /// Data may index a list from anywhere, so the program reads a copy.
    fn parameter(&mut self, name: &'a str, span: Span) -> Data<'a> {
        let (b, ty) = (self.at(span), self.inferred.parameters[name].clone());
        let own = self.arena.alloc_str(&format!("{name}.0"));
        if !self.parameters.iter().any(|known| known.name.text == name) {
            let copy = self.copy(b.reference(name), &ty, &ty);
            self.parameters.push(Declaration {
                annotations: b.slice(&[b.shape(&ty)]),
                ..b.declaration(name, Some(ty.erased()), None)
            });
            self.parameters
                .push(b.declaration(own, Some(ty.erased()), Some(copy)));
        }
        let expr = b.reference(own);
        Data { expr, ty }
    }

    /// Either field may be left out. A goal is its own solution.
    fn goal(&mut self, problem: &'a Node<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        let value = self.value(problem, scope)?;
        let value = self.shared("goal", value);
        let fields = self.fields(&value, problem.span)?;
        let parts = GOAL_FIELDS.map(|name| {
            let field = fields.iter().find(|field| field.0 == name);
            field.map(|field| field.1.clone())
        });
        if parts.iter().flatten().count() < fields.len().min(2) {
            return error(
                "`solve` takes a record with `constraints`, `search` or both",
                problem.span,
            );
        }
        let [constraints, search] =
            parts.map(|part| part.unwrap_or_else(|| self.constant(true, problem.span).into()));
        Ok(Formula::Goal {
            constraints,
            search,
        }
        .into())
    }
}
