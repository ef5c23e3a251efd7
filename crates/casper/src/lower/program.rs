//! The whole program: globals, `main` and the search.

use microzinc_diagnostics::Span;
use microzinc_ir::ast::{Declaration, Expr, Item};
use microzinc_types::Type;

use super::value::{Formula, Scope, Value};
use super::{Lowerer, Result, Stop, error};
use crate::SEARCH;
use crate::syntax::{Definition, Kind, Node};
use crate::ty::Hole;

/// The constraints, which are posted once, and the searches that follow them in turn.
#[derive(Default)]
struct Parts<'a> {
    constraints: Vec<Expr<'a>>,
    searches: Vec<Expr<'a>>,
}

impl<'a> Lowerer<'a, '_, '_> {
    pub(super) fn program(mut self, mut node: &'a Node<'a>) -> Result<Vec<Item<'a>>> {
        let (mut scope, mut outermost) = (Scope::default(), Vec::<&Definition<'a>>::new());
        while let Kind::Let(definition, body) = node.kind {
            scope = self.define(definition, &scope)?;
            outermost.retain(|hidden| hidden.name != definition.name);
            outermost.push(definition);
            node = body;
        }
        let mut parts = Parts::default();
        self.divide(node, &scope, &mut parts)?;
        if parts.searches.is_empty() {
            return error(
                "a program must be a goal, as `solve({…})` makes one",
                node.span,
            );
        }
        for definition in outermost {
            self.show(definition, &scope)?;
        }
        let b = self.at(node.span);
        let parameters = self.parameters.iter().map(|&(name, span)| {
            let ty = self.holes.get(Hole::Parameter(name, 0));
            self.at(span).declaration(name, Some(ty.erased()), None)
        });
        let globals = parameters.chain(self.block.iter().copied());
        let mut items: Vec<_> = globals
            .map(|it| Item::Global(self.arena.alloc(it)))
            .collect();
        items.extend(self.items);
        items.push(b.function("main", &[], Type::Pred, b.sequence(&parts.constraints)));
        items.push(b.function(SEARCH, &[], Type::Pred, b.sequence(&parts.searches)));
        Ok(items)
    }

    /// Of a conjunction at the top, the operands that hold no goal are constraints.
    fn divide(
        &mut self,
        node: &'a Node<'a>,
        scope: &Scope<'a>,
        parts: &mut Parts<'a>,
    ) -> Result<()> {
        if let Kind::All(operands) = node.kind {
            return operands
                .iter()
                .try_for_each(|it| self.divide(it, scope, parts));
        }
        let (value, span) = (self.bound("goal", node, scope)?, node.span);
        if let Value::Formula(formula) = &value
            && let Formula::Goal {
                constraints,
                search,
            } = &**formula
        {
            parts.constraints.push(self.constraint(constraints, span)?);
            parts.searches.push(self.search(search, span)?);
            return Ok(());
        }
        match self.constraint(&value, span) {
            Err(Stop::OnlyInSearch(_)) => parts.searches.push(self.search(&value, span)?),
            constraint => parts.constraints.push(constraint?),
        }
        Ok(())
    }

    fn constraint(&mut self, value: &Value<'a>, span: Span) -> Result<Expr<'a>> {
        Ok(self.data_in_block(|this| this.boolean(value, span))?.expr)
    }

    fn search(&mut self, value: &Value<'a>, span: Span) -> Result<Expr<'a>> {
        let always = self.at(span).bool(true);
        self.tree_in_block(|this| this.tree_of(value, always, span))
    }

    /// Makes an outermost `let` part of the solutions, if it holds decision variables.
    fn show(&mut self, definition: &Definition<'a>, scope: &Scope<'a>) -> Result<()> {
        let (name, span) = (definition.name, definition.span);
        let Some(value) = scope.get(name).filter(|value| value.is_data()) else {
            return Ok(());
        };
        let (b, data) = (self.at(span), self.data(value, span)?);
        if !data.ty.erased().has_var() {
            return Ok(());
        }
        if self.parameters.iter().any(|parameter| parameter.0 == name) {
            return error(format!("`{name}` is the name of a parameter too"), span);
        }
        let shape = b.call("shape", &[b.string(&data.ty.shape().to_string())]);
        self.block.push(Declaration {
            annotations: b.slice(&[b.reference("output"), shape]),
            ..b.declaration(name, Some(data.ty.erased()), Some(data.expr))
        });
        Ok(())
    }
}
