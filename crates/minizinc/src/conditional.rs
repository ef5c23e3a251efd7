//! `if` and `default`.
//!
//! Under a variable condition a branch is evaluated unless it is known not to be taken, and it
//! must be defined only where it is taken.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Kind, Ty, Type};

use crate::builder::Builder;
use crate::context::{Context, Place, Polarity};
use crate::erase::{is_array, is_boolean, present};
use crate::lowerer::Lowerer;

type Case<'a> = (mzn::Expr<'a>, mzn::Expr<'a>);

/// Each branch names the conditions before it. Past this many they are joined into one, so that a
/// long chain does not cost the square of its length.
const LONG_CHAIN: usize = 32;

/// A branch that has been evaluated, if it may be taken.
#[derive(Clone, Copy)]
struct Branch<'a> {
    /// `None` if it is always defined.
    defined: Option<Expr<'a>>,
    value: Expr<'a>,
}

impl<'a> Lowerer<'a, '_> {
    pub fn conditional(
        &mut self,
        b: Builder<'a>,
        cases: &[Case<'a>],
        otherwise: &mzn::Expr<'a>,
        ty: Ty<'a>,
        cx: Context,
    ) -> Expr<'a> {
        if cases.iter().all(|(test, _)| !test.ty.is_var) {
            self.fixed_conditional(b, cases, otherwise, cx)
        } else if is_boolean(ty) {
            self.boolean_conditional(b, &[], cases, otherwise, cx.sense)
        } else {
            self.open_conditional(b, cases, otherwise, ty, cx)
        }
    }

    fn fixed_conditional(
        &mut self,
        b: Builder<'a>,
        cases: &[Case<'a>],
        otherwise: &mzn::Expr<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let mut live = Vec::new();
        let mut last = otherwise;
        for (test, then) in cases {
            match self.known(test, cx) {
                Some(false) => {}
                Some(true) => {
                    last = then;
                    break;
                }
                None => {
                    let test = self.boolean(test, Polarity::Mixed);
                    live.push((test, self.apart(|this| this.tail(then, cx))));
                }
            }
        }
        if live.is_empty() {
            return self.tail(last, cx);
        }
        let last = self.apart(|this| this.tail(last, cx));
        let is_paired = !last.is_total() || live.iter().any(|(_, then)| !then.is_total());
        let cases = live
            .iter()
            .map(|(test, then)| (*test, then.packed(b, is_paired)));
        let result = b.cases(&cases.collect::<Vec<_>>(), last.packed(b, is_paired));
        if is_paired {
            self.unpair(b, result, cx)
        } else {
            result
        }
    }

    /// A clause for each branch: an `earlier` condition holds, or its own fails, or it holds.
    pub fn boolean_conditional(
        &mut self,
        b: Builder<'a>,
        earlier: &[Expr<'a>],
        cases: &[Case<'a>],
        otherwise: &mzn::Expr<'a>,
        polarity: Polarity,
    ) -> Expr<'a> {
        if earlier.len() > LONG_CHAIN {
            return b.with(b.or(earlier), |any| {
                self.boolean_conditional(b, &[any], cases, otherwise, polarity)
            });
        }
        let after = |rest: &[Expr<'a>]| [earlier, rest].concat();
        let [(test, then), cases @ ..] = cases else {
            return b.or(&after(&[self.boolean(otherwise, polarity)]));
        };
        let is_var = test.ty.is_var;
        let (test, then) = (
            self.boolean(test, Polarity::Mixed),
            self.boolean(then, polarity),
        );
        if !is_var {
            let rest = self.boolean_conditional(b, earlier, cases, otherwise, polarity);
            return b.branch(test, b.or(&after(&[then])), rest);
        }
        b.with(test, |test| {
            let mut rest = self.boolean_conditional(b, &after(&[test]), cases, otherwise, polarity);
            if !cases.is_empty() {
                rest = b.branch(b.call("lb", &[test]), b.bool(true), rest);
            }
            b.and(&[b.or(&after(&[b.not(test), then])), rest])
        })
    }

    fn open_conditional(
        &mut self,
        b: Builder<'a>,
        cases: &[Case<'a>],
        otherwise: &mzn::Expr<'a>,
        ty: Ty<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let (mut tests, mut earlier, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let is_decided = |tests: &[Expr<'a>]| {
            let known = tests.iter().map(|&test| b.call("lb", &[test]));
            b.or(&known.collect::<Vec<_>>())
        };
        for (test, then) in cases {
            let mut test = self.boolean(test, Polarity::Mixed);
            if !tests.is_empty() {
                test = b.branch(is_decided(&earlier), b.bool(false), test);
            }
            let test = self.bind(b, test);
            let branch = self.branch(b, b.call("ub", &[test]), then, cx);
            if let Some(defined) = branch.defined {
                self.defined_if(b.or(&[&earlier[..], &[b.not(test), defined]].concat()), cx);
            }
            tests.push(test);
            earlier.push(test);
            if earlier.len() > LONG_CHAIN {
                earlier = vec![self.bind(b, b.or(&earlier))];
            }
            values.push(branch.value);
        }
        let last = self.branch(b, b.not(is_decided(&earlier)), otherwise, cx);
        if let Some(defined) = last.defined {
            self.defined_if(b.or(&[&earlier[..], &[defined]].concat()), cx);
        }
        values.push(last.value);
        match (cases, &values[..]) {
            ([(_, then)], &[value, _]) if is_absent(otherwise) && then.ty.is_opt => {
                let occurs = b.and(&[tests[0], b.field(value, 0)]);
                b.tuple(&[occurs, b.field(value, 1)])
            }
            ([(_, then)], &[value, _]) if matches!(otherwise.kind, Node::Int(0)) => {
                match then.kind {
                    Node::Coerce(inner) if is_boolean(inner.ty) => b.and(&[tests[0], value]),
                    _ => b.call("mul", &[tests[0], value]),
                }
            }
            _ => self.choice(b, &tests, &values, ty),
        }
    }

    /// Evaluates a branch if `is_live`.
    fn branch(
        &mut self,
        b: Builder<'a>,
        is_live: Expr<'a>,
        e: &mzn::Expr<'a>,
        cx: Context,
    ) -> Branch<'a> {
        let cx = cx.guarded();
        let (part, may_unwind) = self.catching(|this| this.apart(|this| this.value(e, cx)));
        let zero = match e.kind {
            Node::Coerce(inner) if is_boolean(inner.ty) && e.ty.is_integer() && !e.ty.is_opt => {
                b.bool(false)
            }
            _ => self.zero(b, e.ty),
        };
        if part.is_total() && !may_unwind {
            let value = match e.kind {
                Node::Int(_) | Node::Local(_) | Node::Global(_) => part.value,
                _ => self.bind(b, b.branch(is_live, part.total(b), zero)),
            };
            let defined = None;
            return Branch { defined, value };
        }
        let failed = b.tuple(&[b.bool(false), zero]);
        let attempt = match may_unwind {
            true => b.otherwise(part.pair(b), failed),
            false => part.pair(b),
        };
        let pair = self.bind(b, b.branch(is_live, attempt, failed));
        Branch {
            defined: Some(b.field(pair, 0)),
            value: b.field(pair, 1),
        }
    }

    /// The value beside the first test that holds, or else the last value.
    fn choice(
        &mut self,
        b: Builder<'a>,
        tests: &[Expr<'a>],
        values: &[Expr<'a>],
        ty: Ty<'a>,
    ) -> Expr<'a> {
        let optional = [Type::VAR_BOOL, present(b, ty)];
        if let Some(fields) = if ty.is_opt {
            Some(&optional[..])
        } else {
            ty.fields()
        } {
            let fields = fields.iter().enumerate().map(|(at, ty)| {
                let values: Vec<_> = values.iter().map(|&value| b.field(value, at)).collect();
                self.choice(b, tests, &values, ty)
            });
            return b.tuple(&fields.collect::<Vec<_>>());
        }
        if tests.len() > LONG_CHAIN {
            let half = tests.len() / 2;
            let halves = [
                self.choice(b, &tests[..half - 1], &values[..half], ty),
                self.choice(b, &tests[half..], &values[half..], ty),
            ];
            return self.choice(b, &[b.or(&tests[..half])], &halves, ty);
        }
        let list_of = |ty| &*b.arena.alloc(Type::par(Kind::Array(&[Type::INT], ty)));
        let ty = b.arena.alloc(Type::var(ty.kind));
        match (tests, values) {
            (&[test], &[then, otherwise]) => {
                let arguments = [(test, Type::VAR_BOOL), (then, ty), (otherwise, ty)];
                self.helper(b, "uzn_either", &arguments, Context::ROOT)
            }
            _ => {
                let tests = (b.list(tests), list_of(Type::VAR_BOOL));
                let arguments = [tests, (b.list(values), list_of(ty))];
                self.helper(b, "uzn_first_of", &arguments, Context::ROOT)
            }
        }
    }

    /// `first default second`: the second where the first is undefined or absent.
    pub fn default(
        &mut self,
        b: Builder<'a>,
        [first, second]: [&mzn::Expr<'a>; 2],
        ty: Ty<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let first = match first.kind {
            Node::Coerce(inner) if inner.ty.kind == first.ty.kind => inner,
            _ => first,
        };
        let own = Context::within(Place::Reified(Polarity::Mixed));
        let Branch { defined, mut value } = self.branch(b, b.bool(true), first, own);
        let mut tests: Vec<_> = defined.into_iter().collect();
        if first.ty.is_opt {
            tests.push(b.field(value, 0));
            value = b.field(value, 1);
        }
        let test = self.bind(b, b.and(&tests));
        let value = self.coerce(b, value, present(b, first.ty), ty);
        if !first.ty.has_var() || is_array(ty) {
            let second = self.apart(|this| this.value(second, cx.mixed()));
            let chosen = b.branch(
                b.call("fix", &[test]),
                b.tuple(&[b.bool(true), value]),
                second.pair(b),
            );
            return match second.is_total() {
                true => b.field(chosen, 1),
                false => self.unpair(b, chosen, cx),
            };
        }
        let value = self.bind(b, value);
        let second = self.branch(b, b.not(b.call("lb", &[test])), second, cx.mixed());
        if let Some(defined) = second.defined {
            self.defined_if(b.or(&[test, defined]), cx);
        }
        self.choice(b, &[test], &[value, second.value], ty)
    }
}

fn is_absent(e: &mzn::Expr<'_>) -> bool {
    match e.kind {
        Node::Coerce(inner) => is_absent(inner),
        kind => matches!(kind, Node::Absent),
    }
}
