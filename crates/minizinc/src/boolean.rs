//! Booleans outside the root context.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Operator};

use crate::builder::Builder;
use crate::context::{Context, Place, Polarity};
use crate::lowerer::Lowerer;

/// A Boolean, or its negation.
#[derive(Clone, Copy)]
pub struct Literal<'a> {
    pub expr: mzn::Expr<'a>,
    pub truth: bool,
}

impl<'a> Literal<'a> {
    pub fn new(expr: &mzn::Expr<'a>, truth: bool) -> Self {
        match expr.kind {
            Node::Not(operand) => Self::new(operand, !truth),
            _ => Self { expr: *expr, truth },
        }
    }

    /// Whether it is a conjunction, a disjunction (`Some(false)`), or neither.
    pub fn is_conjunction(self) -> Option<bool> {
        match self.expr.kind {
            Node::And(_) => Some(self.truth),
            Node::Or(_) | Node::Binary(Operator::Implies, ..) => Some(!self.truth),
            _ => None,
        }
    }

    /// The operands of its connective, through any nesting of the same one, in their order.
    pub fn operands(self) -> Vec<Self> {
        let mut operands = Vec::new();
        self.gather(self.is_conjunction(), &mut operands);
        operands
    }

    fn gather(self, is_conjunction: Option<bool>, operands: &mut Vec<Self>) {
        let mut visit = |e, truth| Self::new(e, truth).gather(is_conjunction, operands);
        match self.expr.kind {
            _ if self.is_conjunction() != is_conjunction => operands.push(self),
            Node::And(all) | Node::Or(all) => all.iter().for_each(|e| visit(e, self.truth)),
            Node::Binary(Operator::Implies, premise, conclusion) => {
                visit(premise, !self.truth);
                visit(conclusion, self.truth);
            }
            _ => operands.push(self),
        }
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Lowers a Boolean, which is false wherever something in it is undefined.
    pub fn boolean(&mut self, e: &mzn::Expr<'a>, polarity: Polarity) -> Expr<'a> {
        if let Some(shared) = self.shared(e) {
            return shared;
        }
        let b = self.at(e.span);
        match self.boolean_attempt(e, polarity) {
            (attempt, true) => b.otherwise(attempt, b.bool(false)),
            (attempt, false) => attempt,
        }
    }

    /// Lowers a Boolean but for what is undefined while flattening, and says if anything may be.
    pub fn boolean_attempt(&mut self, e: &mzn::Expr<'a>, polarity: Polarity) -> (Expr<'a>, bool) {
        let b = self.at(e.span);
        let cx = Context::of(Place::Reified(polarity));
        let (part, may_unwind) = self.catching(|this| this.apart(|this| this.node(e, cx)));
        (part.conjoined(b, e.ty.is_var), may_unwind)
    }

    pub fn literal(&mut self, literal: Literal<'a>, polarity: Polarity) -> Expr<'a> {
        let value = self.boolean(&literal.expr, polarity.signed(literal.truth));
        self.at(literal.expr.span).signed(value, literal.truth)
    }

    pub fn literals(&mut self, all: &[Literal<'a>], polarity: Polarity) -> Vec<Expr<'a>> {
        (all.iter().map(|&literal| self.literal(literal, polarity))).collect()
    }

    /// `/\`, `\/` or `->`. Fixed operands go first, as they may spare building the others.
    pub fn connective(
        &mut self,
        b: Builder<'a>,
        e: &mzn::Expr<'a>,
        polarity: Polarity,
    ) -> Expr<'a> {
        let whole = Literal::new(e, true);
        let mut operands = whole.operands();
        operands.sort_by_key(|operand| operand.expr.ty.is_var);
        let operands = self.literals(&operands, polarity);
        match whole.is_conjunction() {
            Some(true) => b.and(&operands),
            _ => b.or(&operands),
        }
    }
}
