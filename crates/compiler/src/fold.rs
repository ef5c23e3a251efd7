//! Folds constants, and puts trivial definitions where they are used.
//!
//! An operation that would fail is left as it is, so that it fails at run time with its place.

mod operation;

use microzinc_ir::checked::{
    Connective, Constraint, Declaration, Domain, Expr, ExprKind, LetItem, Local, LocalId,
};
use microzinc_types::{Builtin, Type};
use microzinc_values::Datum;

use crate::purity::{is_atom, is_trivial};
use crate::unit::{Unit, binding, is_binding, take};

pub(crate) fn fold(unit: &mut Unit) {
    let mut folder = Folder {
        uses: unit.uses(),
        loop_depths: vec![0; unit.function.locals.len()],
        replacements: vec![None; unit.function.locals.len()],
        locals: std::mem::take(&mut unit.function.locals),
    };
    unit.function
        .for_each_child(&mut |expr| folder.note_depths(expr, 0));
    unit.function
        .for_each_child_mut(&mut |expr| folder.expr(expr, 0));
    unit.function
        .parameters
        .iter_mut()
        .for_each(|parameter| tidy(&mut parameter.domain, None));
    tidy(&mut unit.function.result_domain, None);
    unit.function.locals = folder.locals;
}

struct Folder {
    locals: Vec<Local>,
    uses: Vec<u32>,
    /// How many comprehensions enclose the last use of each local.
    loop_depths: Vec<u32>,
    replacements: Vec<Option<Expr>>,
}

fn depth_within(expr: &Expr, depth: u32) -> u32 {
    depth
        + u32::from(matches!(
            expr.kind,
            ExprKind::Comprehension(_) | ExprKind::ForallRoot(_)
        ))
}

impl Folder {
    fn note_depths(&mut self, expr: &Expr, depth: u32) {
        if let ExprKind::Local(local) = expr.kind {
            self.loop_depths[local.0 as usize] = depth;
        }
        expr.for_each_child(&mut |child| self.note_depths(child, depth_within(expr, depth)));
    }

    fn expr(&mut self, expr: &mut Expr, depth: u32) {
        let inner = depth_within(expr, depth);
        match &mut expr.kind {
            ExprKind::Local(local) => {
                if let Some(replacement) = &self.replacements[local.0 as usize] {
                    expr.kind = replacement.kind.clone();
                }
            }
            ExprKind::Let(items, body) => {
                items.retain_mut(|item| self.keeps(item, depth));
                self.expr(body, depth);
                end_in_last_constraint(items, body);
                if items.is_empty() {
                    *expr = take(body);
                }
            }
            _ => {
                expr.for_each_child_mut(&mut |child| self.expr(child, inner));
                self.make_lazy(expr);
                if let Some(folded) = operation::fold(expr) {
                    expr.kind = folded;
                }
            }
        }
    }

    /// Folds an item, and says whether its `let` still needs it.
    fn keeps(&mut self, item: &mut LetItem, depth: u32) -> bool {
        item.for_each_child_mut(&mut |child| self.expr(child, depth));
        let LetItem::Declaration(declaration) = item else {
            return true;
        };
        let Declaration {
            domain,
            definition,
            local,
            ..
        } = declaration;
        let local = local.0 as usize;
        if definition.is_some() {
            tidy(domain, definition.as_ref());
        }
        let is_used_once = self.uses[local] == 1 && self.loop_depths[local] == depth;
        let moves = |definition: &Expr| {
            is_atom(definition) || (is_used_once || self.uses[local] == 0) && is_trivial(definition)
        };
        if is_binding(declaration) && declaration.definition.as_ref().is_some_and(moves) {
            self.replacements[local] = declaration.definition.take();
            return false;
        }
        true
    }

    /// Turns `and` and `or` into their lazy forms, which the emitter knows, with the operands
    /// evaluated beforehand unless nothing could tell the difference.
    fn make_lazy(&mut self, expr: &mut Expr) {
        let ExprKind::Builtin(builtin, operands) = &mut expr.kind else {
            return;
        };
        let connective = match builtin {
            Builtin::And | Builtin::AndVar => Connective::And,
            Builtin::Or | Builtin::OrVar => Connective::Or,
            _ => return,
        };
        let mut operands = std::mem::take(operands);
        if operands.last().is_some_and(is_trivial) {
            expr.kind = ExprKind::Lazy(connective, operands);
            return;
        }
        let items = operands
            .iter_mut()
            .map(|operand| self.name(operand))
            .collect();
        let kind = ExprKind::Lazy(connective, operands);
        let lazy = Expr {
            kind,
            ty: expr.ty.clone(),
            span: expr.span,
        };
        expr.kind = ExprKind::Let(items, lazy.into());
    }

    /// Replaces an expression by a new local, and gives the item that binds it.
    fn name(&mut self, expr: &mut Expr) -> LetItem {
        let local = LocalId(self.locals.len() as u32);
        self.locals.push(Local {
            name: String::new(),
            ty: expr.ty.clone(),
            span: expr.span,
        });
        self.replacements.push(None);
        let name = Expr {
            kind: ExprKind::Local(local),
            ty: expr.ty.clone(),
            span: expr.span,
        };
        binding(local, std::mem::replace(expr, name))
    }
}

/// `let { …; constraint c; } in root` is `let { … } in c`, where `c` may be a tail call.
fn end_in_last_constraint(items: &mut Vec<LetItem>, body: &mut Expr) {
    if let ExprKind::Root = body.kind
        && let Some(LetItem::Constraint(Constraint {
            expr, annotations, ..
        })) = items.last_mut()
        && annotations.is_empty()
        && expr.ty == Type::Pred
    {
        *body = take(expr);
        items.pop();
    }
}

/// Drops the parts of a domain that say nothing, or that its definition evidently meets.
fn tidy(domain: &mut Domain, definition: Option<&Expr>) {
    let is_any = |domain: &Domain| matches!(domain, Domain::Any);
    let is_idle = match domain {
        Domain::Any | Domain::Within(_) => false,
        Domain::Tuple(fields) => {
            fields.iter_mut().for_each(|field| tidy(field, None));
            fields.iter().all(is_any)
        }
        Domain::Array { index_sets, member } => {
            tidy(member, None);
            if let [index_set] = &mut index_sets[..]
                && let Some(length) = definition.and_then(list_length)
            {
                index_set.take_if(|set| operation::counts_from_one(set, length));
            }
            is_any(member) && index_sets.iter().all(Option::is_none)
        }
    };
    if is_idle {
        *domain = Domain::Any;
    }
}

/// The length of a literal array that is indexed from 1.
fn list_length(expr: &Expr) -> Option<usize> {
    match &expr.kind {
        ExprKind::List(members) => Some(members.len()),
        ExprKind::Constant(datum) => match &**datum {
            Datum::Array(array) if matches!(array.index_sets[..], [[1, _]]) => {
                Some(array.members.len())
            }
            _ => None,
        },
        _ => None,
    }
}
