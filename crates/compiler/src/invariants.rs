//! Finds the fixed numbers, the sets and the arrays that a loop would work out again in each iteration.
//!
//! Only those that take a loop of their own are worth keeping. They are not moved: the first
//! iteration that needs one evaluates it in its place, so what fails still fails there.

use microzinc_ir::checked::{
    Comprehension, Expr, ExprKind as K, Function, Generator, LetItem, LocalId,
};
use microzinc_types::{Builtin as B, Type};
use rustc_hash::FxHashMap;

use crate::purity::{is_free, is_repeatable};
use crate::unit::is_binding;

/// Each takes two registers while its loop runs.
const MOST_IN_A_LOOP: usize = 64;

/// An expression, by its place in the tree.
pub(crate) type Node = *const Expr;

/// By the local of the outermost generator that they do not depend on.
pub(crate) type Invariants = FxHashMap<LocalId, Vec<Node>>;

pub(crate) fn find(function: &Function) -> Invariants {
    let mut finder = Finder {
        loops: Vec::new(),
        depends_on: vec![0; function.locals.len()],
        found: Invariants::default(),
    };
    function.for_each_child(&mut |expr| _ = finder.expr(expr));
    finder.found
}

struct Finder {
    /// The generators that enclose the expression at hand, from the outermost.
    loops: Vec<LocalId>,
    /// For each local, as in [`Facts`].
    depends_on: Vec<u64>,
    found: Invariants,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    /// A bit for each enclosing loop that the value may change with. The last stands for all deeper.
    depends_on: u64,
    has_effect: bool,
    is_costly: bool,
}

impl Facts {
    fn add(&mut self, other: Self) {
        self.depends_on |= other.depends_on;
        self.has_effect |= other.has_effect;
        self.is_costly |= other.is_costly;
    }
}

impl Finder {
    fn expr(&mut self, expr: &Expr) -> Facts {
        let mut facts = Facts::default();
        match &expr.kind {
            K::Local(local) => facts.depends_on = self.depends_on[local.0 as usize],
            K::Let(items, body) => {
                items.iter().for_each(|item| facts.add(self.item(item)));
                facts.add(self.expr(body));
            }
            K::Comprehension(inner) | K::ForallRoot(inner) => facts = self.comprehension(inner),
            _ => expr.for_each_child(&mut |child| facts.add(self.expr(child))),
        }
        facts.has_effect |= !is_repeatable(expr);
        let loops = has_own_loop(expr);
        facts.is_costly |= loops;
        match expr.ty {
            _ if facts.has_effect || !facts.is_costly => {}
            Type::BOOL | Type::INT | Type::FLOAT => {
                facts.is_costly = !self.keep(expr, facts.depends_on);
            }
            // An array stays costly, as it is never built where its members are used one by one.
            _ if loops && expr.ty.is_on_heap() => _ = self.keep(expr, facts.depends_on),
            _ => {}
        }
        facts
    }

    /// Whether there is a loop through which the expression's value is now kept.
    fn keep(&mut self, expr: &Expr, depends_on: u64) -> bool {
        let depth = (u64::BITS - depends_on.leading_zeros()) as usize;
        let Some(&generator) = self.loops.get(depth).filter(|_| depth < 64) else {
            return false;
        };
        let kept = self.found.entry(generator).or_default();
        let has_room = kept.len() < MOST_IN_A_LOOP;
        kept.extend(has_room.then_some(expr as Node));
        has_room
    }

    fn item(&mut self, item: &LetItem) -> Facts {
        let mut facts = Facts::default();
        item.for_each_child(&mut |child| facts.add(self.expr(child)));
        match item {
            LetItem::Constraint(_) => facts.has_effect = true,
            LetItem::Declaration(declaration) => {
                let is_fixed = (declaration.definition.as_ref()).is_some_and(|it| !it.ty.has_var());
                facts.has_effect |= !is_fixed && !is_binding(declaration);
                self.bind(declaration.local, facts);
            }
        }
        facts
    }

    fn comprehension(&mut self, comprehension: &Comprehension) -> Facts {
        let (depth, mut facts) = (self.loops.len(), Facts::default());
        for generator in &comprehension.generators {
            match generator {
                Generator::In(local, source) => {
                    facts.add(self.expr(source));
                    self.loops.push(*local);
                    self.depends_on[local.0 as usize] = self.innermost();
                }
                Generator::Assign(local, definition) => {
                    let definition = self.expr(definition);
                    self.bind(*local, definition);
                    facts.add(definition);
                }
                Generator::Where(condition) => facts.add(self.expr(condition)),
            }
        }
        for expr in comprehension.indices.iter().chain([&comprehension.body]) {
            facts.add(self.expr(expr));
        }
        self.loops.truncate(depth);
        facts.depends_on &= self.innermost() | self.innermost().saturating_sub(1);
        facts
    }

    fn bind(&mut self, local: LocalId, definition: Facts) {
        self.depends_on[local.0 as usize] = match definition.has_effect {
            true => self.innermost(),
            false => definition.depends_on,
        };
    }

    /// The bit of the innermost loop, if there is one.
    fn innermost(&self) -> u64 {
        let last = self.loops.len().checked_sub(1);
        last.map_or(0, |last| 1 << last.min(63))
    }
}

fn has_own_loop(expr: &Expr) -> bool {
    match &expr.kind {
        K::Comprehension(_) => true,
        K::Coerce(operand) => expr.ty.member().is_some() && !is_free(&operand.ty, &expr.ty),
        K::Builtin(B::SumInt | B::SumFloat | B::ProductInt | B::ProductFloat, _)
        | K::Builtin(B::LeastInt | B::LeastFloat | B::GreatestInt | B::GreatestFloat, _)
        | K::Builtin(B::Append | B::Slice | B::Reverse | B::SortOrder | B::SetOf, _)
        | K::Builtin(B::Card | B::Union | B::UnionAll | B::Intersect | B::Diff, _) => true,
        _ => false,
    }
}
