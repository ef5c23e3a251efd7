//! Gives new meanings to the names that a value's data refers to.
//!
//! Each expression that mentions one is put within a `let` that defines it. What mentions none
//! stays the very same, so a recursive function is still known when it calls itself.

use std::rc::Rc;

use microzinc_ir::ast::{Declaration, Expr, ExprKind, LetItem};
use rustc_hash::FxHashMap;

use super::value::{Closure, Data, Formula, OneOf, Scope, Table, Value};
use crate::builder::Builder;

/// The bindings must not refer to each other.
pub fn rebind<'a>(b: Builder<'a>, value: &Value<'a>, bindings: &[Declaration<'a>]) -> Value<'a> {
    let mut walk = Walk {
        b,
        bindings,
        changes: 0,
        scopes: FxHashMap::default(),
    };
    walk.value(value)
}

struct Walk<'a, 'w> {
    b: Builder<'a>,
    bindings: &'w [Declaration<'a>],
    /// Grows whenever something is made anew.
    changes: usize,
    /// What each scope has become, by its address, as many closures share one.
    scopes: FxHashMap<usize, Scope<'a>>,
}

impl<'a> Walk<'a, '_> {
    fn value(&mut self, value: &Value<'a>) -> Value<'a> {
        self.unless_same(value, |this| match value {
            Value::Data(Data { expr, ty }) => Value::Data(Data {
                expr: this.expr(*expr),
                ty: ty.clone(),
            }),
            Value::Record(fields) => {
                Value::Record(fields.iter().map(|it| (it.0, this.value(&it.1))).collect())
            }
            Value::Table(table) => Value::Table(Rc::new(Table {
                length: this.expr(table.length),
                position: table.position,
                member: this.value(&table.member),
            })),
            Value::Function(closure) => Value::Function(this.closure(closure)),
            Value::Functions(one_of) => Value::Functions(Rc::new(this.one_of(one_of))),
            Value::Formula(formula) => this.formula(formula).into(),
        })
    }

    fn unless_same<T: Clone>(&mut self, old: &T, remake: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.changes;
        let new = remake(self);
        if self.changes > before {
            new
        } else {
            old.clone()
        }
    }

    fn values(&mut self, values: &[Value<'a>]) -> Vec<Value<'a>> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn one_of(&mut self, one_of: &OneOf<'a>) -> OneOf<'a> {
        OneOf {
            number: self.expr(one_of.number),
            alternatives: self.values(&one_of.alternatives),
        }
    }

    fn closure(&mut self, closure: &Rc<Closure<'a>>) -> Rc<Closure<'a>> {
        self.unless_same(closure, |this| {
            let scope = this.scope(&closure.scope);
            Rc::new(Closure { scope, ..**closure })
        })
    }

    fn formula(&mut self, formula: &Formula<'a>) -> Formula<'a> {
        match formula {
            Formula::Written(node, scope) => Formula::Written(node, self.scope(scope)),
            Formula::Deferred(node, scope) => Formula::Deferred(node, self.scope(scope)),
            Formula::Call(closure, given) => {
                Formula::Call(self.closure(closure), self.values(given))
            }
            Formula::OneOf(one_of) => Formula::OneOf(self.one_of(one_of)),
            Formula::Goal {
                constraints,
                search,
            } => Formula::Goal {
                constraints: self.value(constraints),
                search: self.value(search),
            },
        }
    }

    fn scope(&mut self, scope: &Scope<'a>) -> Scope<'a> {
        let Some((name, value, outer)) = scope.innermost() else {
            return Scope::default();
        };
        if let Some(known) = self.scopes.get(&scope.address()) {
            self.changes += usize::from(known.address() != scope.address());
            return known.clone();
        }
        let new = self.unless_same(scope, |this| {
            this.scope(outer).with(name, this.value(value))
        });
        self.scopes.insert(scope.address(), new.clone());
        new
    }

    fn expr(&mut self, expr: Expr<'a>) -> Expr<'a> {
        let needed = self
            .bindings
            .iter()
            .filter(|it| mentions(&expr, it.name.text));
        let items: Vec<_> = needed
            .map(|it| LetItem::Declaration(self.b.arena.alloc(*it)))
            .collect();
        self.changes += items.len();
        self.b.let_in(&items, expr)
    }
}

/// Whether a name occurs in the data of a value, which has none but these forms.
fn mentions(expr: &Expr<'_>, name: &str) -> bool {
    let is_in = |expr: &Expr<'_>| mentions(expr, name);
    match expr.kind {
        ExprKind::Name(own) => own == name,
        ExprKind::Field(tuple, _) => is_in(tuple),
        ExprKind::Index(array, indices) => is_in(array) || indices.iter().any(is_in),
        ExprKind::Tuple(parts) | ExprKind::Call(_, parts) => parts.iter().any(is_in),
        ExprKind::If(cases, otherwise) => {
            is_in(otherwise) || cases.iter().any(|case| is_in(&case.0) || is_in(&case.1))
        }
        ExprKind::Let(items, body) => {
            let declarations = items.iter().filter_map(|item| match item {
                LetItem::Declaration(declaration) => Some(declaration),
                LetItem::Constraint { .. } => None,
            });
            declarations.rev().fold(is_in(body), |is_free, it| {
                is_free && it.name.text != name || it.definition.as_ref().is_some_and(is_in)
            })
        }
        _ => false,
    }
}
