//! The function or definition that is being lowered, and how partial expressions are made total.
//!
//! An expression can be undefined in two ways. If that is known while flattening, as for a fixed
//! index out of range, MicroZinc's own `undefined` unwinds to the nearest `otherwise`, and all
//! that is kept here is whether one is needed. If it depends on variables, the expression gives a
//! value that is safe in any case, and leaves behind a *condition*, which the nearest Boolean
//! expression takes up. The declarations that a condition speaks of must rise with it; all others
//! stay where they are, so that the compiler sees total expressions nested, and can fuse them.

use std::mem;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::{Expr, LetItem, TypeInst};
use microzinc_minizinc_types as mzn;
use rustc_hash::FxHashMap;

use crate::builder::{Builder, constraint, is_atom};
use crate::context::{Context, Place};
use crate::lowerer::Lowerer;

#[derive(Default)]
pub struct Body<'a> {
    /// What each of the model's bindings has become, by its id.
    pub locals: FxHashMap<u32, Expr<'a>>,
    pub effects: Effects,
    /// Whether its constraints only define its result, and so may be dropped with it.
    pub is_definition: bool,
    /// The call whose place is given to the library's code, while that is inlined.
    pub inlined_at: Option<Span>,
    /// The domain of the declaration whose definition this is, which an anonymous set needs.
    pub universe: Option<&'a mzn::Expr<'a>>,
    items: Vec<LetItem<'a>>,
    conditions: Vec<Expr<'a>>,
}

/// What the code so far does, beyond giving a value.
#[derive(Clone, Copy, Default)]
pub struct Effects {
    /// It may be undefined while flattening.
    pub may_unwind: bool,
    /// It would differ between the root context and the others.
    pub reads_place: bool,
    /// It would differ between polarities.
    pub reads_polarity: bool,
    /// It declares a variable without a definition.
    pub makes_variables: bool,
    /// It loops or recurses.
    pub is_costly: bool,
}

impl Effects {
    /// What must be assumed of a function that is still being lowered.
    pub const UNKNOWN: Self = Self {
        may_unwind: true,
        reads_place: true,
        reads_polarity: true,
        makes_variables: false,
        is_costly: true,
    };

    /// Takes on the effects of a call.
    pub fn absorb(&mut self, callee: Self) {
        self.may_unwind |= callee.may_unwind;
        self.reads_place |= callee.reads_place;
        self.reads_polarity |= callee.reads_polarity;
        self.is_costly |= callee.is_costly;
    }
}

/// A value with all that it left behind.
pub struct Partial<'a> {
    pub items: Vec<LetItem<'a>>,
    pub conditions: Vec<Expr<'a>>,
    pub value: Expr<'a>,
}

impl<'a> Partial<'a> {
    pub fn is_total(&self) -> bool {
        self.conditions.is_empty()
    }

    /// The value alone.
    pub fn total(&self, b: Builder<'a>) -> Expr<'a> {
        b.let_in(&self.items, self.value)
    }

    /// A tuple of whether it is defined, and the value.
    pub fn pair(&self, b: Builder<'a>) -> Expr<'a> {
        let pair = b.tuple(&[b.and(&self.conditions), self.value]);
        b.let_in(&self.items, pair)
    }

    /// A Boolean, made false where it is undefined. A fixed one, such as `lb(a[x]) > 0`, asks
    /// only about the safe value.
    pub fn conjoined(mut self, b: Builder<'a>, is_var: bool) -> Expr<'a> {
        if is_var {
            self.conditions.push(self.value);
            self.value = b.and(&self.conditions);
        }
        self.total(b)
    }

    /// The pair if `is_paired`, and otherwise the value alone.
    pub fn packed(&self, b: Builder<'a>, is_paired: bool) -> Expr<'a> {
        if is_paired {
            self.pair(b)
        } else {
            self.total(b)
        }
    }
}

impl<'a> Lowerer<'a, '_> {
    /// Lowers something in a body of its own.
    pub fn in_new_body<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (T, Effects) {
        let outer = mem::take(&mut self.body);
        let result = lower(self);
        (result, mem::replace(&mut self.body, outer).effects)
    }

    /// Lowers a value, and takes what it leaves behind.
    pub fn apart(&mut self, lower: impl FnOnce(&mut Self) -> Expr<'a>) -> Partial<'a> {
        let (items, conditions) = (self.body.items.len(), self.body.conditions.len());
        let value = lower(self);
        let mut items = self.body.items.split_off(items);
        if !self.body.is_definition {
            items.iter_mut().for_each(|item| self.make_binding(item));
        }
        Partial {
            items,
            conditions: self.body.conditions.split_off(conditions),
            value,
        }
    }

    /// Lowers a value with its own `let`, unless it leaves a condition.
    pub fn nested(
        &mut self,
        b: Builder<'a>,
        lower: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let part = self.apart(lower);
        if part.is_total() {
            return part.total(b);
        }
        self.body.items.extend(part.items);
        self.body.conditions.extend(part.conditions);
        part.value
    }

    /// Lowers a predicate with its own `let`. In the root context nothing leaves a condition.
    pub fn nested_root(
        &mut self,
        b: Builder<'a>,
        lower: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        let start = self.body.items.len();
        let last = lower(self);
        b.let_in(&self.body.items.split_off(start), last)
    }

    /// Lowers something whose unwinding the caller will catch, and says whether it may unwind.
    pub fn catching<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let outer = self.body.effects;
        self.body.effects.may_unwind = false;
        let result = lower(self);
        let effects = &mut self.body.effects;
        effects.reads_place = outer.reads_place;
        let may_unwind = mem::replace(&mut effects.may_unwind, outer.may_unwind);
        (result, may_unwind)
    }

    /// Marks an expression as one that may be undefined while flattening.
    pub fn unwinding(&mut self, expr: Expr<'a>) -> Expr<'a> {
        self.body.effects.may_unwind = true;
        expr
    }

    pub fn is_root(&mut self, cx: Context) -> bool {
        self.body.effects.reads_place = true;
        cx.place == Place::Root
    }

    /// Evaluates a value now, so that it can be used many times.
    pub fn bind(&mut self, b: Builder<'a>, value: Expr<'a>) -> Expr<'a> {
        if is_atom(value) {
            return value;
        }
        self.declare(b, "t", b.inferred(), Some(value))
    }

    pub fn declare(
        &mut self,
        b: Builder<'a>,
        stem: &str,
        ty: TypeInst<'a>,
        definition: Option<Expr<'a>>,
    ) -> Expr<'a> {
        let (item, name) = b.declare(stem, ty, definition);
        self.body.items.push(item);
        name
    }

    /// Posts a predicate or a Boolean, whatever the context.
    pub fn post(&mut self, expr: Expr<'a>) {
        self.body.items.push(constraint(expr));
    }

    /// Says that the value being lowered is defined only if a variable Boolean holds.
    pub fn defined_if(&mut self, condition: Expr<'a>, cx: Context) {
        if self.is_root(cx) {
            self.post(condition);
        } else {
            self.body.conditions.push(condition);
        }
    }

    /// The value of a [`Partial::pair`].
    pub fn unpair(&mut self, b: Builder<'a>, pair: Expr<'a>, cx: Context) -> Expr<'a> {
        let pair = self.bind(b, pair);
        self.defined_if(b.field(pair, 0), cx);
        b.field(pair, 1)
    }

    fn make_binding(&self, item: &mut LetItem<'a>) {
        if let LetItem::Constraint { expr, annotations } = item {
            let b = self.at(expr.span);
            *annotations = b.slice(&[b.reference("binding")]);
        }
    }
}
