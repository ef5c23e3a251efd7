//! The functions that need no definition.

use microzinc_diagnostics::Span;
use microzinc_types::Inst;

use super::value::{Data, Formula, Scope, Value};
use super::{Lowerer, Result, error};
use crate::Question;
use crate::syntax::{Kind, Node};
use crate::ty::{Hole, Ty};

pub const NAMES: [&str; 11] = [
    "every",
    "import",
    "inf",
    "length",
    "not",
    "once",
    "parameter",
    "ref",
    "sbml",
    "solve",
    "sup",
];

impl<'a> Lowerer<'a, '_, '_> {
    pub(super) fn builtin(
        &mut self,
        name: &str,
        call: &'a Node<'a>,
        arguments: &'a [Node<'a>],
        scope: &Scope<'a>,
    ) -> Result<Value<'a>> {
        let (span, b) = (call.span, self.at(call.span));
        let (expr, ty) = match (name, arguments) {
            ("once" | "every", [_]) => return Ok(Formula::Written(call, scope.clone()).into()),
            ("solve", [problem]) => return self.goal(problem, scope),
            ("import", [file]) => return self.import(literal(file)?, span),
            ("parameter", [name]) => {
                let name = literal(name)?;
                if self.parameters.iter().all(|known| known.0 != name) {
                    self.parameters.push((name, span));
                }
                (b.reference(name), self.holes.get(Hole::Parameter(name, 0)))
            }
            ("inf" | "sup", [x]) => {
                self.counts.readings += 1;
                let question = if name == "inf" {
                    Question::Inf
                } else {
                    Question::Sup
                };
                (b.ask_int(question, &[self.number(x, scope)?.0]), Ty::INT)
            }
            ("ref", [value]) => {
                self.counts.readings += 1;
                (
                    b.ask_int(Question::Ref, &[self.integer(value, scope)?]),
                    Ty::Cell,
                )
            }
            ("not", [operand]) => {
                let Data { expr, ty } = self.condition(operand, scope)?;
                (
                    b.call("not", &[expr]),
                    Ty::Bool(ty.inst().unwrap_or(Inst::Par)),
                )
            }
            ("length", [list]) => (b.call("length", &[self.list(list, scope)?.0]), Ty::INT),
            ("sbml", [file, path]) => {
                let words = [b.string(Question::Sbml("").word()), self.text(file, scope)?];
                let question = b.call("concat", &[b.list(&words)]);
                (
                    b.call("ask", &[question, self.list(path, scope)?.0]),
                    Ty::INT.list(),
                )
            }
            ("sbml", _) => return error("`sbml` takes 2 arguments", span),
            _ => return error(format!("`{name}` takes 1 argument"), span),
        };
        Ok(Data { expr, ty }.into())
    }

    /// Either field may be left out. A goal is its own solution.
    fn goal(&mut self, problem: &'a Node<'a>, scope: &Scope<'a>) -> Result<Value<'a>> {
        let value = self.value(problem, scope)?;
        let fields = self.fields(&value, problem.span)?;
        let parts = ["constraints", "search"].map(|name| {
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

    fn import(&mut self, name: &'a str, span: Span) -> Result<Value<'a>> {
        if self.importing.contains(&span) {
            return error(format!("the module `{name}` imports itself"), span);
        }
        let module = self.modules.import(name, span)?;
        self.importing.push(span);
        let value = self.value(module, &Scope::default());
        self.importing.pop();
        value
    }
}

fn literal<'a>(node: &Node<'a>) -> Result<&'a str> {
    match node.kind {
        Kind::Text(text) if !text.is_empty() => Ok(text),
        _ => error("expected a name in quotes", node.span),
    }
}
