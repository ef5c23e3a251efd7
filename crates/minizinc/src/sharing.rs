//! Booleans that a model spells out many times.
//!
//! A generated model may repeat one formula over its variables thousands of times. The store would
//! find that they are equal, but only after each had been compiled and run. So from its second
//! occurrence a long formula is a global. It must be made of operators and top-level names alone,
//! so that it is total and means the same everywhere.

use std::hash::BuildHasher;

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Operator};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::builder::declaration;
use crate::context::Polarity;
use crate::lowerer::Lowerer;

/// The length of text from which a formula is worth sharing.
const LONG: usize = 64;

/// The first formula with each hash of its text, and its global once it has one.
pub type Formulas<'a> = FxHashMap<u64, (mzn::Expr<'a>, Option<&'a str>)>;

impl<'a> Lowerer<'a, '_> {
    /// A reference to the global for a Boolean, if it has been seen before.
    pub fn shared(&mut self, e: &mzn::Expr<'a>) -> Option<Expr<'a>> {
        let place = e.span.start as usize..e.span.end as usize;
        if place.len() < LONG || !e.ty.is_var || !self.body.locals.is_empty() {
            return None;
        }
        let hash = FxBuildHasher.hash_one(self.model.sources().text(e.span.file).get(place)?);
        let (first, name) = *self.formulas.entry(hash).or_insert((*e, None));
        if first.span == e.span || !self.is_same(&first, e, false) {
            return None;
        }
        let b = self.at(e.span);
        let name = name.unwrap_or_else(|| {
            let ((value, _), _) = self.in_new_body(|this| this.boolean_attempt(e, Polarity::Mixed));
            let name = b.fresh("formula");
            self.add_global(declaration(name, b.inferred(), Some(value)));
            self.formulas.insert(hash, (first, Some(name.text)));
            name.text
        });
        Some(b.reference(name))
    }

    /// Whether both are the same operators on the same top-level names; or, with `any_place`, on
    /// the same names and members of arrays.
    pub fn is_same(&self, a: &mzn::Expr<'a>, b: &mzn::Expr<'a>, any_place: bool) -> bool {
        let same = |a, b| self.is_same(a, b, any_place);
        let all_same = |a: &[_], b: &[_]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.is_same(a, b, any_place))
        };
        match (a.kind, b.kind) {
            (Node::Bool(a), Node::Bool(b)) => a == b,
            (Node::Int(a), Node::Int(b)) => a == b,
            (Node::Global(a), Node::Global(b)) => a == b,
            (Node::Local(a), Node::Local(b)) => any_place && a.id == b.id,
            (Node::Index(a, i), Node::Index(b, j)) => any_place && same(a, b) && all_same(i, j),
            (Node::And(a), Node::And(b)) | (Node::Or(a), Node::Or(b)) => all_same(a, b),
            (Node::Not(a), Node::Not(b)) => same(a, b),
            (Node::Coerce(x), Node::Coerce(y)) => a.ty == b.ty && same(x, y),
            (Node::Sum(a), Node::Sum(b)) => {
                let mut terms = a.iter().zip(b);
                a.len() == b.len()
                    && terms.all(|(a, b)| a.is_negated == b.is_negated && same(&a.expr, &b.expr))
            }
            (Node::Binary(Operator::Div | Operator::Mod | Operator::Divide, ..), _) => false,
            (Node::Binary(f, a, x), Node::Binary(g, b, y)) => f == g && same(a, b) && same(x, y),
            (Node::Call(f, x), Node::Call(g, y)) => {
                f == g && matches!(self.intrinsic_call(a), Some(("bool2int", _))) && all_same(x, y)
            }
            _ => false,
        }
    }
}
