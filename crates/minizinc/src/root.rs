//! Constraints in the root context, which are posted rather than reified.

use microzinc_ir::ast::{Expr, LetItem};
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Operator};

use crate::boolean::Literal;
use crate::builder::Builder;
use crate::context::{Context, Place, Polarity};
use crate::erase::is_boolean;
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    /// Lowers a Boolean that must hold, to a predicate or a Boolean.
    pub fn require(&mut self, e: &mzn::Expr<'a>) -> Expr<'a> {
        self.require_literal(Literal::new(e, true))
    }

    fn require_literal(&mut self, literal: Literal<'a>) -> Expr<'a> {
        let b = self.at(literal.expr.span);
        match literal.is_conjunction() {
            Some(true) => {
                let operands = literal.operands().into_iter();
                let all: Vec<_> = operands.map(|one| self.require_literal(one)).collect();
                b.all(&all)
            }
            Some(false) => self.require_any(b, literal.operands()),
            None if literal.truth => {
                self.nested_root(b, |this| this.require_node(b, &literal.expr))
            }
            None => self.refute(b, &literal.expr),
        }
    }

    /// Lowers a Boolean that must be false or undefined.
    fn refute(&mut self, b: Builder<'a>, e: &mzn::Expr<'a>) -> Expr<'a> {
        match self.boolean_attempt(e, Polarity::Negative) {
            (attempt, false) => b.not(attempt),
            // A comparison posts nothing until its operands are known to be defined.
            (attempt, true) if matches!(e.kind, Node::Binary(..)) => {
                b.otherwise(b.all(&[b.not(attempt), b.root()]), b.root())
            }
            (attempt, true) => b.not(b.otherwise(attempt, b.bool(false))),
        }
    }

    /// A disjunction. An operand is in the root context if all the others turn out false.
    fn require_any(&mut self, b: Builder<'a>, operands: Vec<Literal<'a>>) -> Expr<'a> {
        let (open, fixed): (Vec<_>, Vec<_>) = operands.iter().partition(|one| one.expr.ty.is_var);
        let fixed = self.literals(&fixed, Polarity::Positive);
        let rest = match open[..] {
            [] => return b.or(&fixed),
            [only] => self.require_literal(only),
            [guard, last] if last.truth && self.prefers_root(&last.expr) => {
                let guard = self.literal(guard, Polarity::Positive);
                let reified = self.literal(last, Polarity::Positive);
                let posted = self.require_literal(last);
                b.with(guard, |guard| {
                    b.branch(b.call("ub", &[guard]), b.or(&[guard, reified]), posted)
                })
            }
            _ => b.or(&self.literals(&open, Polarity::Positive)),
        };
        match fixed[..] {
            [] => rest,
            _ => b.branch(b.or(&fixed), b.root(), rest),
        }
    }

    /// Whether reifying a Boolean may cost much more than posting it, or be impossible.
    pub fn prefers_root(&self, e: &mzn::Expr<'a>) -> bool {
        if let Some(("forall", [members])) = self.intrinsic_call(e) {
            return matches!(members.kind, Node::Comprehension(all) if self.prefers_root(&all.body));
        }
        e.ty.is_var
            && match e.kind {
                Node::Call(id, _) => {
                    let function = self.model.function(id);
                    self.intrinsic_call(e).is_none() && !function.markers.contains(&"uzn_inline")
                }
                Node::And(all) => all.iter().any(|e| self.prefers_root(e)),
                Node::Let(items, body) => items.iter().any(is_free) || self.prefers_root(body),
                Node::Annotated(body, _) => self.prefers_root(body),
                _ => false,
            }
    }

    fn require_node(&mut self, b: Builder<'a>, e: &mzn::Expr<'a>) -> Expr<'a> {
        let cx = Context::of(Place::Root);
        match e.kind {
            Node::Let(items, body) => {
                self.let_items(items, cx);
                self.require(body)
            }
            Node::If(cases, otherwise) => self.require_conditional(b, cases, otherwise),
            Node::Annotated(inner, annotations) => {
                let annotations = b.slice(&self.annotations(annotations, cx));
                let expr = self.require(inner);
                b.let_in(&[LetItem::Constraint { expr, annotations }], b.root())
            }
            Node::Binary(Operator::Eq, fixed, open) | Node::Binary(Operator::Eq, open, fixed)
                if is_boolean(fixed.ty) && !fixed.ty.is_var && self.prefers_root(open) =>
            {
                let truth = self.boolean(fixed, Polarity::Mixed);
                let refuted = self.require_literal(Literal::new(open, false));
                b.branch(truth, self.require(open), refuted)
            }
            Node::Binary(Operator::Eq, truth, open) | Node::Binary(Operator::Eq, open, truth)
                if is_boolean(truth.ty) && self.prefers_root(open) && !self.prefers_root(truth) =>
            {
                let truth = self.boolean(truth, Polarity::Mixed);
                let truth = self.bind(b, truth);
                let equal = b.call("eq", &[truth, self.boolean(open, Polarity::Mixed)]);
                b.branch(b.call("lb", &[truth]), self.require(open), equal)
            }
            Node::Call(id, arguments) => match self.intrinsic_call(e) {
                Some(("forall", [members])) => self.require_all(members),
                Some(("assert" | "trace", [first @ .., body])) if is_boolean(body.ty) => {
                    self.diagnose(b, first, cx);
                    self.require(body)
                }
                Some((name, [body])) if let Some(ignored) = self.is_ignored(b, name) => {
                    b.branch(ignored, b.root(), self.require(body))
                }
                None if e.ty.is_var => {
                    let arguments = self.arguments(id, arguments, cx);
                    self.post_call(b, id, &arguments)
                }
                _ => self.node(e, cx),
            },
            _ => self.node(e, cx),
        }
    }

    /// Every member of an array of Booleans.
    fn require_all(&mut self, members: &mzn::Expr<'a>) -> Expr<'a> {
        let b = self.at(members.span);
        match members.kind {
            Node::Comprehension(all) if all.indices.is_empty() => {
                let (generators, _) = self.generators(b, all.generators, Context::ROOT);
                let body = self.require(&all.body);
                b.call("forall_root", &[b.comprehension(&[], body, &generators)])
            }
            Node::List(all) => b.all(&all.iter().map(|e| self.require(e)).collect::<Vec<_>>()),
            Node::Concat(all) => {
                b.all(&all.iter().map(|e| self.require_all(e)).collect::<Vec<_>>())
            }
            _ => b.call("and_then", &[self.value(members, Context::of(Place::Root))]),
        }
    }

    fn require_conditional(
        &mut self,
        b: Builder<'a>,
        cases: &[(mzn::Expr<'a>, mzn::Expr<'a>)],
        otherwise: &mzn::Expr<'a>,
    ) -> Expr<'a> {
        let fixed = cases.iter().take_while(|case| !case.0.ty.is_var).count();
        let (fixed, open) = cases.split_at(fixed);
        let fixed: Vec<_> = (fixed.iter())
            .map(|(test, then)| match self.known(test, Context::ROOT) {
                Some(truth) => (b.bool(truth), self.require(then)),
                None => (self.boolean(test, Polarity::Mixed), self.require(then)),
            })
            .collect();
        let rest = match open {
            [] => self.require(otherwise),
            [(test, then)] if self.prefers_root(then) || self.prefers_root(otherwise) => {
                let test = self.boolean(test, Polarity::Mixed);
                b.with(test, |test| {
                    let [yes, no] = [then, otherwise].map(|e| self.boolean(e, Polarity::Positive));
                    let both = b.and(&[b.or(&[b.not(test), yes]), b.or(&[test, no])]);
                    let if_true = (b.call("lb", &[test]), self.require(then));
                    let if_open = (b.call("ub", &[test]), both);
                    b.cases(&[if_true, if_open], self.require(otherwise))
                })
            }
            _ if let Some(equation) = self.as_equation(b, open, otherwise) => {
                self.require(&equation)
            }
            _ => self.boolean_conditional(b, &[], open, otherwise, Polarity::Positive),
        };
        b.cases(&fixed, rest)
    }

    /// `if c then x = a else x = b endif` as `x = if c then a else b endif`, which bounds `x`.
    fn as_equation(
        &self,
        b: Builder<'a>,
        cases: &[(mzn::Expr<'a>, mzn::Expr<'a>)],
        otherwise: &mzn::Expr<'a>,
    ) -> Option<mzn::Expr<'a>> {
        let Node::Binary(Operator::Eq, subject, last) = otherwise.kind else {
            return None;
        };
        let value_of = |&(test, then): &(_, mzn::Expr<'a>)| match then.kind {
            Node::Binary(Operator::Eq, left, value) if self.is_same(left, subject, true) => {
                Some((test, *value))
            }
            _ => None,
        };
        let cases = cases.iter().map(value_of).collect::<Option<Vec<_>>>()?;
        let (kind, ty) = (Node::If(b.slice(&cases), last), subject.ty);
        let value = b.arena.alloc(mzn::Expr {
            kind,
            ty,
            ..*otherwise
        });
        let kind = Node::Binary(Operator::Eq, subject, value);
        (ty.is_var && !is_boolean(ty)).then_some(mzn::Expr { kind, ..*otherwise })
    }
}

fn is_free(item: &mzn::LetItem<'_>) -> bool {
    matches!(item, mzn::LetItem::Declaration(it) if it.definition.is_none())
}
