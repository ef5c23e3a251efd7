//! Calls. Most are expanded in place; a recursive function becomes a MicroZinc function.
//!
//! That function takes every local in scope under its own name, so whatever the closure and its
//! arguments refer to is still there. Its types start as those of the first call, and widen until
//! they fit every call and the body.

use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_ir::ast::Expr;
use microzinc_types::{Inst, Type};

use super::data::mismatch;
use super::value::{Closure, Data, Formula, Scope, Value};
use super::{Lowerer, Result, error};
use crate::syntax::{Builtin, Node};
use crate::termination;
use crate::ty::Ty;

/// No sound program widens a function's types more often.
const WIDENINGS: usize = 16;

/// A recursive function whose body is being lowered.
#[derive(Clone)]
pub struct Lifted<'a> {
    closure: Rc<Closure<'a>>,
    is_search: bool,
    name: &'a str,
    captured: Vec<(&'a str, Ty<'a>)>,
    /// The arguments that are not data, and so must be the same in every call.
    fixed: Vec<Option<Value<'a>>>,
    signature: Signature<'a>,
}

#[derive(Clone, PartialEq)]
struct Signature<'a> {
    /// One for each argument that is data.
    parameters: Vec<Ty<'a>>,
    result: Ty<'a>,
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn call(
        &mut self,
        call: &'a Node<'a>,
        function: &'a Node<'a>,
        arguments: &'a [Node<'a>],
        scope: &Scope<'a>,
    ) -> Result<Value<'a>> {
        if let Some(builtin) = Builtin::called(function, |name| scope.get(name).is_some()) {
            return self.builtin(builtin, call, arguments, scope);
        }
        let function = self.value(function, scope)?;
        let names = match &function {
            Value::Function(closure) => closure.definition.parameters.unwrap_or_default(),
            _ => &[],
        };
        let stems = names.iter().chain(std::iter::repeat(&"argument"));
        let values = (stems.zip(arguments)).map(|(stem, it)| self.bound(stem, it, scope));
        let values: Vec<_> = values.collect::<Result<_>>()?;
        self.call_value(&function, &values, call.span)
    }

    fn call_value(
        &mut self,
        function: &Value<'a>,
        arguments: &[Value<'a>],
        span: Span,
    ) -> Result<Value<'a>> {
        match function {
            Value::Function(closure) => self.apply(closure, arguments.to_vec(), span),
            Value::Functions(one_of) => self.for_alternative(one_of, span, |this, function| {
                this.call_value(function, arguments, span)
            }),
            _ if function.is_nothing() => Ok(function.clone()),
            _ => mismatch("a function", function, span),
        }
    }

    pub(super) fn apply(
        &mut self,
        closure: &Rc<Closure<'a>>,
        arguments: Vec<Value<'a>>,
        span: Span,
    ) -> Result<Value<'a>> {
        let body = &closure.definition.body;
        if !closure.is_recursive {
            self.value(body, &scope_of_call(closure, arguments))
        } else if body.is_boolean() {
            Ok(Formula::Call(closure.clone(), arguments).into())
        } else {
            self.recur(closure, &arguments, None, span).map(Value::from)
        }
    }

    /// Calls a recursive function: for its value, or as a search if it is said when that is active.
    pub(super) fn recur(
        &mut self,
        closure: &Rc<Closure<'a>>,
        arguments: &[Value<'a>],
        active: Option<Expr<'a>>,
        span: Span,
    ) -> Result<Data<'a>> {
        // Outside a search a formula can only be a constraint, which may differ from call to call.
        let evaluated = arguments.iter().map(|it| match active {
            None if !it.is_data() => self.data(it, span).map_or_else(|_| it.clone(), Value::from),
            _ => it.clone(),
        });
        let arguments = &evaluated.collect::<Vec<_>>();
        let data = arguments.iter().filter(|it| it.is_data());
        let data: Vec<_> = data.map(|it| self.data(it, span)).collect::<Result<_>>()?;
        let is_same =
            |it: &Lifted<'a>| Rc::ptr_eq(&it.closure, closure) && it.is_search == active.is_some();
        let lifted = match self.lifted.iter().position(is_same) {
            Some(position) => {
                self.lifted[position].admit(arguments, &data, span)?;
                self.lifted[position].clone()
            }
            None => self.lift(closure, arguments, &data, active.is_some())?,
        };
        let (b, Signature { parameters, result }) = (self.at(span), lifted.signature);
        let captured = lifted.captured.iter().map(|local| b.reference(local.0));
        let passed = data
            .iter()
            .zip(&parameters)
            .map(|(it, ty)| self.upcast(it, ty));
        let exprs: Vec<_> = captured.chain(passed).chain(active).collect();
        let (expr, ty) = (b.call(lifted.name, &exprs), result);
        Ok(Data { expr, ty })
    }

    fn lift(
        &mut self,
        closure: &Rc<Closure<'a>>,
        arguments: &[Value<'a>],
        data: &[Data<'a>],
        is_search: bool,
    ) -> Result<Lifted<'a>> {
        let definition = closure.definition;
        if is_search {
            termination::check(definition)?;
        }
        let lifted = Lifted {
            closure: closure.clone(),
            is_search,
            name: self.fresh_name(definition.name),
            captured: self.locals.clone().unwrap_or_default(),
            fixed: arguments
                .iter()
                .map(|it| Some(it.clone()).filter(|it| !it.is_data()))
                .collect(),
            signature: Signature {
                parameters: data.iter().map(|it| it.ty.clone()).collect(),
                result: Ty::Nothing,
            },
        };
        let items = self.items.len();
        self.lifted.push(lifted);
        let outcome = self.settle(definition.span);
        let lifted = self.lifted.pop().expect("it was pushed");
        outcome.inspect_err(|_| self.items.truncate(items))?;
        if !is_search && self.lifted.is_empty() && lifted.signature.result == Ty::Nothing {
            let title = format!("`{}` only calls itself, and never ends", definition.name);
            return error(title, definition.span);
        }
        Ok(lifted)
    }

    /// Lowers the innermost recursive function until its types stay as they are.
    fn settle(&mut self, span: Span) -> Result<()> {
        let (position, items) = (self.lifted.len() - 1, self.items.len());
        for _ in 0..WIDENINGS {
            let before = self.lifted[position].signature.clone();
            self.items.truncate(items);
            self.lower_lifted(position, span)?;
            if self.lifted[position].signature == before {
                return Ok(());
            }
        }
        error("the types of this function differ from call to call", span)
    }

    fn lower_lifted(&mut self, position: usize, span: Span) -> Result<()> {
        let lifted = &self.lifted[position];
        let (closure, fixed, is_search) = (
            lifted.closure.clone(),
            lifted.fixed.clone(),
            lifted.is_search,
        );
        let mut types = lifted.signature.parameters.clone().into_iter();
        let body = &closure.definition.body;
        let (body, (parameters, result)) = self.in_block(|this| {
            let names = closure.definition.parameters.unwrap_or_default();
            let arguments = names.iter().zip(fixed).filter_map(|(name, fixed)| {
                fixed.or_else(|| Some(this.local(name, types.next()?, span).1.into()))
            });
            let scope = scope_of_call(&closure, arguments.collect());
            let active = is_search.then(|| this.local("active", Ty::Bool(Inst::Var), span).1.expr);
            let parameters = this.locals.clone().unwrap_or_default();
            let Data { expr, ty } = match active {
                Some(active) => Data {
                    expr: this.tree(body, &scope, active)?,
                    ty: Ty::Nothing,
                },
                None => this.data_of(body, &scope)?,
            };
            Ok((expr, (parameters, ty)))
        })?;
        let body = Data {
            expr: body,
            ty: result,
        };
        widen(&mut self.lifted[position].signature.result, &body.ty, span)?;
        let (b, lifted) = (self.at(span), self.lifted[position].clone());
        let body = self.upcast(&body, &lifted.signature.result);
        let result = if is_search {
            Type::Pred
        } else {
            lifted.signature.result.erased()
        };
        let parameters = parameters
            .iter()
            .map(|(name, ty)| b.declaration(name, Some(ty.erased()), None));
        self.items
            .push(b.function(lifted.name, &parameters.collect::<Vec<_>>(), result, body));
        Ok(())
    }
}

impl<'a> Lifted<'a> {
    fn admit(&mut self, arguments: &[Value<'a>], data: &[Data<'a>], span: Span) -> Result<()> {
        let is_kept = |(fixed, argument): (&Option<Value<'a>>, &Value<'a>)| match fixed {
            Some(fixed) => fixed.is_identical(argument),
            None => argument.is_data(),
        };
        if !self.fixed.iter().zip(arguments).all(is_kept) {
            return error(
                "a recursive call must pass on its functions and goals unchanged",
                span,
            );
        }
        let mut pairs = self.signature.parameters.iter_mut().zip(data);
        pairs.try_for_each(|(parameter, argument)| widen(parameter, &argument.ty, span))
    }
}

fn widen<'a>(ty: &mut Ty<'a>, other: &Ty<'a>, span: Span) -> Result<()> {
    let Some(wider) = ty.join(other) else {
        return error(format!("expected `{ty}`, found `{other}`"), span);
    };
    *ty = wider;
    Ok(())
}

fn scope_of_call<'a>(closure: &Rc<Closure<'a>>, arguments: Vec<Value<'a>>) -> Scope<'a> {
    let definition = closure.definition;
    let scope = closure
        .scope
        .with(definition.name, Value::Function(closure.clone()));
    let pairs = definition
        .parameters
        .unwrap_or_default()
        .iter()
        .zip(arguments);
    pairs.fold(scope, |scope, (name, argument)| scope.with(name, argument))
}
