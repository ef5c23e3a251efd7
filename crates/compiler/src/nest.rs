//! Moves a definition that is used once into its use, where that is the next thing to be evaluated.
//!
//! MicroZinc names every intermediate result. Undoing that lets the emitter see whole expressions:
//! calls in tail position, comparisons under a branch, sums of comprehensions, linear constraints.

use std::ops::ControlFlow::{self, Break, Continue};

use microzinc_ir::checked::{Expr, ExprKind, Generator, LetItem, LocalId};

use crate::purity::is_harmless;
use crate::unit::{Unit, is_binding, owns_constraints, take};

/// The search for a use gives up after this many nodes, which bounds both the time that this pass
/// takes and the depth that it adds.
const SEARCH_BUDGET: u32 = 200;

pub(crate) fn nest(unit: &mut Unit) {
    let uses = unit.uses();
    unit.function
        .for_each_child_mut(&mut |expr| nest_within(expr, &uses));
}

fn nest_within(expr: &mut Expr, uses: &[u32]) {
    expr.for_each_child_mut(&mut |child| nest_within(child, uses));
    let ExprKind::Let(items, body) = &mut expr.kind else {
        return;
    };
    let mut kept: Vec<LetItem> = Vec::with_capacity(items.len());
    while let Some(mut item) = items.pop() {
        if let LetItem::Declaration(declaration) = &mut item
            && is_binding(declaration)
            && uses[declaration.local.0 as usize] == 1
        {
            let definition = &mut declaration.definition;
            let mut search = Search {
                local: declaration.local,
                definition,
                budget: SEARCH_BUDGET,
            };
            let _ = match kept.last_mut() {
                Some(next) => search.item(next),
                None => search.expr(body),
            };
            if declaration.definition.is_none() {
                continue;
            }
        }
        kept.push(item);
    }
    kept.reverse();
    *items = kept;
    if items.is_empty() {
        *expr = take(body);
    }
}

/// Follows the order of evaluation, and stops at the use, or at whatever must stay after the
/// definition.
struct Search<'a> {
    local: LocalId,
    /// Taken once it is placed.
    definition: &'a mut Option<Expr>,
    budget: u32,
}

impl Search<'_> {
    fn item(&mut self, item: &mut LetItem) -> ControlFlow<()> {
        match item {
            LetItem::Declaration(declaration) => {
                declaration
                    .definition
                    .iter_mut()
                    .try_for_each(|expr| self.expr(expr))?;
            }
            LetItem::Constraint(constraint) if constraint.annotations.is_empty() => {
                self.expr(&mut constraint.expr)?;
            }
            LetItem::Constraint(_) => {}
        }
        Break(())
    }

    fn expr(&mut self, expr: &mut Expr) -> ControlFlow<()> {
        let Some(budget) = self.budget.checked_sub(1) else {
            return Break(());
        };
        self.budget = budget;
        match &mut expr.kind {
            ExprKind::Local(local) if *local == self.local => {
                if let Some(definition) = self.definition.take() {
                    *expr = definition;
                }
            }
            ExprKind::If { condition, .. } => self.expr(condition)?,
            ExprKind::Otherwise { .. } => {}
            ExprKind::Lazy(_, operands) => {
                let first = operands
                    .first_mut()
                    .filter(|first| first.ty.member().is_none());
                first.into_iter().try_for_each(|first| self.expr(first))?;
            }
            ExprKind::Let(items, body) => {
                if !owns_constraints(items, body) {
                    items.iter_mut().try_for_each(|item| self.item(item))?;
                }
            }
            ExprKind::Comprehension(comprehension) | ExprKind::ForallRoot(comprehension) => {
                if let Some(Generator::In(_, source)) = comprehension.generators.first_mut() {
                    self.expr(source)?;
                }
            }
            _ => return self.operation(expr),
        }
        Break(())
    }

    /// Searches an expression that evaluates all of its operands first.
    fn operation(&mut self, expr: &mut Expr) -> ControlFlow<()> {
        if matches!(&expr.kind, ExprKind::List(all) | ExprKind::Set(all) if all.len() > self.budget as usize)
        {
            return Break(());
        }
        let mut flow = Continue(());
        expr.for_each_child_mut(&mut |operand| {
            if flow.is_continue() {
                flow = self.expr(operand);
            }
        });
        flow?;
        if is_harmless(expr) {
            Continue(())
        } else {
            Break(())
        }
    }
}
