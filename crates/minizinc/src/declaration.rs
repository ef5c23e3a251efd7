//! The declarations and constraints of a `let`.

use microzinc_ir::ast::{Expr, TypeInstKind};
use microzinc_minizinc_types::{self as mzn, Domain, Ty};

use crate::builder::Builder;
use crate::context::{Context, Polarity};
use crate::domain::{Split, Subject};
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn let_items(&mut self, items: &[mzn::LetItem<'a>], cx: Context) {
        for item in items {
            match item {
                mzn::LetItem::Declaration(declaration) => self.local(declaration, cx.mixed()),
                mzn::LetItem::Constraint(e) => self.local_constraint(e, cx),
            }
        }
    }

    fn local_constraint(&mut self, e: &mzn::Expr<'a>, cx: Context) {
        let b = self.at(e.span);
        if !e.ty.is_var {
            let test = self.boolean(e, Polarity::Mixed);
            let failed = self.unwinding(b.undefined("a constraint of a `let` does not hold"));
            self.bind(b, b.branch(test, b.bool(true), failed));
        } else if self.is_root(cx) {
            let constraint = self.require(e);
            self.post(constraint);
        } else {
            let condition = self.boolean(e, cx.place.polarity());
            self.defined_if(condition, cx);
        }
    }

    fn local(&mut self, declaration: &mzn::Declaration<'a>, cx: Context) {
        let mzn::Binding { name, id, ty, span } = *declaration.binding;
        let b = self.at(span);
        let value = match declaration.definition {
            Some(definition) => self.defined(b, declaration, definition, cx),
            None => {
                self.check_existential(b, declaration, cx);
                self.new_variables(b, name, declaration.domain, ty, cx)
            }
        };
        self.body.locals.insert(id, value);
        self.annotate(b, value, ty, declaration.annotations, cx);
    }

    /// A free variable says that there is some value. FlatZinc cannot deny that, and if the domain
    /// is empty it is plainly false.
    fn check_existential(
        &mut self,
        b: Builder<'a>,
        declaration: &mzn::Declaration<'a>,
        cx: Context,
    ) {
        let mzn::Binding { name, ty, .. } = *declaration.binding;
        if !self.is_root(cx)
            && ty.is_integer()
            && !ty.is_opt
            && let Domain::Within(set) = declaration.domain
        {
            let is_empty = b.call("eq", &[self.value(set, cx), b.set(&[])]);
            let failed = self.unwinding(b.undefined(&format!("the domain of `{name}` is empty")));
            self.bind(b, b.branch(is_empty, failed, b.bool(true)));
        }
        self.body.effects.reads_polarity = true;
        if cx.place.polarity() != Polarity::Positive {
            let message = format!(
                "`{name}` is a free variable in a negative or mixed context; define it, or mark its function `promise_total`"
            );
            self.bind(b, b.abort(&message));
        }
    }

    /// Names the value of a definition.
    pub fn defined(
        &mut self,
        b: Builder<'a>,
        declaration: &mzn::Declaration<'a>,
        definition: &mzn::Expr<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let mzn::Binding { name, ty, .. } = *declaration.binding;
        let universe = match declaration.domain {
            Domain::Within(set) | Domain::Array(_, &Domain::Within(set)) => Some(set),
            _ => None,
        };
        let outer = std::mem::replace(&mut self.body.universe, universe);
        let value = self.value(definition, cx);
        self.body.universe = outer;
        self.restricted(b, name, value, declaration.domain, ty, cx)
    }

    /// Names a value, which is defined only within a domain.
    pub fn restricted(
        &mut self,
        b: Builder<'a>,
        name: &str,
        value: Expr<'a>,
        domain: Domain<'a>,
        ty: Ty<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let Split { declared, tests } = self.split(b, domain, ty, Subject::Definition, cx);
        let declared = match domain {
            Domain::Any => b.inferred(),
            _ => declared,
        };
        let mut value = self.declare(b, name, declared, Some(value));
        // Any empty array fits empty index sets, but then takes them.
        if let TypeInstKind::Array {
            index_sets: index_sets @ [_, _, ..],
            ..
        } = declared.kind
            && let Some(index_sets) = index_sets.iter().copied().collect::<Option<Vec<_>>>()
        {
            value = self.bind(b, b.reshape(&index_sets, value));
        }
        if let Some(tests) = tests {
            let test = self.test(b, &tests, value, name);
            if ty.has_var() {
                self.defined_if(test, cx);
            } else {
                self.bind(b, test);
            }
        }
        value
    }

    pub fn new_variables(
        &mut self,
        b: Builder<'a>,
        name: &str,
        domain: Domain<'a>,
        ty: Ty<'a>,
        cx: Context,
    ) -> Expr<'a> {
        self.body.effects.makes_variables = true;
        let Split { declared, tests } = self.split(b, domain, ty, Subject::Unknown, cx);
        let variables = self.declare(b, name, declared, None);
        if let Some(tests) = tests {
            let test = self.test(b, &tests, variables, name);
            self.post(test);
        }
        variables
    }
}
