//! Expressions as values.

use microzinc_ir::ast::{Expr, ExprKind};
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Kind};
use microzinc_types::Type;
use microzinc_values::{Datum, Members};

use crate::builder::Builder;
use crate::context::{Context, Place};
use crate::erase::{erased, is_boolean};
use crate::lowerer::Lowerer;

/// A list of numbers longer than this is one constant, which no later stage walks.
const LONG_LITERAL: usize = 8;

impl<'a> Lowerer<'a, '_> {
    /// Lowers an operand. A Boolean one is a context of its own.
    pub fn value(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        if is_boolean(e.ty) {
            self.boolean(e, cx.sense)
        } else {
            self.term(e, cx)
        }
    }

    pub fn values(&mut self, all: &[mzn::Expr<'a>], cx: Context) -> Vec<Expr<'a>> {
        all.iter().map(|e| self.value(e, cx)).collect()
    }

    /// Lowers an expression whose undefinedness, even if it is a Boolean, belongs to `cx`.
    pub fn term(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        self.nested(self.at(e.span), |this| this.node(e, cx))
    }

    /// Lowers what a function, a `let` or a fixed `if` gives. The `let` of a Boolean function that
    /// is promised to be total stays in the root context, however deep it is in these.
    pub fn tail(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        let passes_context = match e.kind {
            Node::Let(..) => true,
            Node::If(cases, _) => cases.iter().all(|(condition, _)| !condition.ty.is_var),
            _ => matches!(self.intrinsic_call(e), Some(("assert", _))),
        };
        if passes_context && cx.place == Place::Root {
            self.term(e, cx)
        } else {
            self.value(e, cx)
        }
    }

    /// Lowers an expression, and leaves its declarations and conditions behind.
    pub fn node(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        let b = self.at(e.span);
        match e.kind {
            Node::Bool(value) => b.bool(value),
            Node::Int(value) => b.int(value),
            Node::Float(value) => b.expr(ExprKind::Float(value)),
            Node::String(text) => b.expr(ExprKind::String(text)),
            Node::Absent => self.zero(b, e.ty),
            Node::Anonymous => {
                let universe = self
                    .body
                    .universe
                    .filter(|_| matches!(e.ty.kind, Kind::Set(_)));
                let domain = universe.map_or(mzn::Domain::Any, mzn::Domain::Within);
                self.new_variables(b, "anonymous", domain, e.ty, cx)
            }
            Node::Local(binding) => match self.body.locals.get(&binding.id) {
                Some(local) => b.expr(local.kind),
                None => self.error(b, format!("`{}` has no value here", binding.name)),
            },
            Node::Global(id) => self.global(b, id),
            Node::DataMember(name) => b.call("enum_member", &[b.string(name), self.data_enums(b)]),
            Node::List(members) => b.list(&self.values(members, cx)),
            Node::Ints(all) => numbers(b, all, ExprKind::Int, Members::Ints, Type::INT),
            Node::Floats(all) => numbers(b, all, ExprKind::Float, Members::Floats, Type::FLOAT),
            Node::Set([]) => self.zero(b, e.ty),
            Node::Set(members) => b.set(&self.values(members, cx.mixed())),
            Node::Tuple(fields) => b.tuple(&self.values(fields, cx.mixed())),
            Node::Reshape(index_sets, members) => {
                let index_sets = self.values(index_sets, cx.mixed());
                b.reshape(&index_sets, self.value(members, cx))
            }
            Node::Comprehension(comprehension) => self.comprehension(b, comprehension, cx),
            Node::Index(array, indices) => self.access(b, array, indices, cx),
            Node::Field(tuple, at) => b.field(self.value(tuple, cx.mixed()), at as usize),
            Node::Sum(terms) => self.sum(b, terms, cx),
            Node::And(_) | Node::Or(_) | Node::Binary(mzn::Operator::Implies, ..) => {
                self.connective(b, e, cx.sense)
            }
            Node::Not(operand) => b.not(self.boolean(operand, !cx.sense)),
            Node::Concat(parts) => {
                let parts = self.values(parts, cx);
                match e.ty.kind {
                    Kind::String => b.call("concat", &[b.list(&parts)]),
                    _ => appended(b, &parts),
                }
            }
            Node::Binary(operator, left, right) => self.binary(b, operator, [left, right], cx),
            Node::Call(function, arguments) => self.call(b, function, arguments, cx),
            Node::If(cases, otherwise) => self.conditional(b, cases, otherwise, e.ty, cx),
            Node::Let(items, body) => {
                self.let_items(items, cx);
                self.tail(body, cx)
            }
            Node::Annotated(inner, annotations) => self.annotated(b, inner, annotations, cx),
            Node::Coerce(inner) => {
                let value = self.value(inner, cx);
                self.coerce(b, value, inner.ty, e.ty)
            }
            Node::Deferred(call) => self.defer(b, call),
            Node::Fix(inner) => match inner.kind {
                Node::Global(id) if !inner.ty.is_var => self.solved_global(b, id),
                _ => {
                    let value = self.value(inner, cx.mixed());
                    self.fixed(b, value, inner.ty)
                }
            },
        }
    }

    /// The value with exactly the erased type, for where a subtype would show.
    pub fn exact_value(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        let value = self.value(e, cx.mixed());
        self.at(e.span).cast(value, erased(e.ty))
    }
}

fn numbers<'a, N: Copy>(
    b: Builder<'a>,
    all: &[N],
    literal: fn(N) -> ExprKind<'a>,
    members: fn(Vec<N>) -> Members,
    ty: Type,
) -> Expr<'a> {
    if all.len() <= LONG_LITERAL {
        let literals = all.iter().map(|&number| b.expr(literal(number)));
        return b.expr(ExprKind::List(b.arena.alloc_slice_fill_iter(literals)));
    }
    let datum = b.arena.alloc(Datum::list(members(all.to_vec())));
    b.expr(ExprKind::Constant(datum, b.arena.alloc(Type::array(1, ty))))
}

/// Lists end to end, joined in halves so that a long chain is neither deep nor quadratic.
fn appended<'a>(b: Builder<'a>, lists: &[Expr<'a>]) -> Expr<'a> {
    match lists {
        [] => b.list(&[]),
        [only] => *only,
        _ => {
            let (front, back) = lists.split_at(lists.len() / 2);
            b.call("append", &[appended(b, front), appended(b, back)])
        }
    }
}
