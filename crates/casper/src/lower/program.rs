//! The whole program: globals, `main` and the search.

use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::{Declaration, Expr, Item};
use microzinc_types::Type;

use super::value::{Formula, Scope, Table, Value};
use super::{Lowerer, Result, Stop, error};
use crate::SEARCH;
use crate::syntax::{Definition, Kind, Node};

/// The constraints, which are posted once, and the searches that follow them in turn.
#[derive(Default)]
struct Parts<'a> {
    constraints: Vec<Expr<'a>>,
    searches: Vec<Expr<'a>>,
}

impl<'a> Lowerer<'a, '_> {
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
        let globals = self.parameters.iter().chain(&self.block).copied();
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
        let Some(value) = scope.get(name).and_then(visible) else {
            return Ok(());
        };
        let (b, data) = (self.at(span), self.data(&value, span)?);
        if !data.ty.erased().has_var() {
            return Ok(());
        }
        if self.parameters.iter().any(|it| it.name.text == name) {
            return error(format!("`{name}` is the name of a parameter too"), span);
        }
        self.block.push(Declaration {
            annotations: b.slice(&[b.reference("output"), b.shape(&data.ty)]),
            ..b.declaration(name, Some(data.ty.erased()), Some(data.expr))
        });
        Ok(())
    }
}

/// A value without its functions and formulas, if anything is left.
fn visible<'a>(value: &Value<'a>) -> Option<Value<'a>> {
    match value {
        Value::Data(_) => Some(value.clone()),
        Value::Record(fields) => {
            let fields = fields.iter().filter_map(|it| Some((it.0, visible(&it.1)?)));
            let fields: Rc<[_]> = fields.collect();
            (!fields.is_empty()).then_some(Value::Record(fields))
        }
        Value::Table(table) => {
            let member = visible(&table.member)?;
            Some(Value::Table(Rc::new(Table { member, ..**table })))
        }
        Value::Function(_) | Value::Functions(_) | Value::Formula(_) => None,
    }
}
