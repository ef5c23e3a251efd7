//! The instances of functions: one for each list of argument types.
//!
//! An instance's result type comes from its signature, so its body can wait in a queue, and a
//! chain of calls takes no native stack. The body is needed at once only for a result of `any`, and
//! where the standard library's `var` function may turn out `par` for `par` arguments.

use std::iter::zip;

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Name};
use rustc_hash::FxHashMap;

use super::annotations::marker;
use super::errors::Reported;
use super::functions::{Declared, Overload};
use super::scope::Scope;
use super::{Checker, Few, Result};
use crate::types::{Rules, Substitution};
use crate::{Binding, Declaration, Domain, Expr, Function, FunctionId, LetItem, Origin, Ty, Type};

/// How many instances of one generic function may each call the next.
const MAX_GENERATIONS: usize = 12;

#[derive(Default)]
pub(super) struct Instances<'a> {
    functions: Vec<Function<'a>>,
    details: Vec<Instance<'a>>,
    by_key: FxHashMap<Key<'a>, FunctionId>,
    /// How many have had their turn to be finished.
    finished: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key<'a> {
    pub overload: Overload,
    pub parameters: Few<Ty<'a>>,
    /// Whether an output calls it, so that it sees every variable as fixed.
    pub is_output: bool,
}

struct Instance<'a> {
    key: Key<'a>,
    variables: Substitution<'a>,
    /// The first call of it, and the instance that this call is in.
    call: Option<Span>,
    caller: Option<FunctionId>,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Waiting,
    /// Its body is being checked, to find its result.
    Inferring,
    /// Its body is being checked, to find whether its result is `par`. A recursive call settles
    /// that it is not.
    Narrowing,
    Finished,
    Failed,
}

impl<'a> Checker<'a, '_> {
    pub fn function(&self, id: FunctionId) -> Function<'a> {
        self.instances.functions[id.0 as usize]
    }

    fn instance(&self, id: FunctionId) -> &Instance<'a> {
        &self.instances.details[id.0 as usize]
    }

    pub(super) fn key_of(&self, id: FunctionId) -> &Key<'a> {
        &self.instance(id).key
    }

    pub(super) fn captures_annotations(&self, id: FunctionId) -> bool {
        self.declared(self.key_of(id).overload)
            .syntax
            .capture
            .is_some()
    }

    /// The instance being checked, the one that first called it, and so on.
    fn ancestors(&self) -> impl Iterator<Item = &Instance<'a>> {
        let ids = std::iter::successors(self.scope.instance, |&id| self.instance(id).caller);
        ids.map(|id| self.instance(id))
    }

    /// The model's call that gave a generic or library function the types it is being checked for.
    pub(super) fn blamed_call(&self) -> Option<Span> {
        let innermost = self.ancestors().next()?;
        let is_models = self.declared(innermost.key.overload).origin == Origin::Model;
        let mut calls = self.ancestors().filter_map(|instance| instance.call);
        calls
            .find(|&call| !self.sources.is_library(call))
            .filter(|_| !is_models || !innermost.variables.is_empty())
    }

    /// The instance of an overload for arguments of these types, one for each parameter.
    pub(super) fn instantiate(
        &mut self,
        overload: Overload,
        variables: Substitution<'a>,
        arguments: &[Ty<'a>],
        call: Option<Span>,
    ) -> Result<FunctionId> {
        let syntax = self.declared(overload).syntax;
        let declared = self
            .signature(overload)?
            .parameters
            .iter()
            .map(|it| variables.apply(self.types, it));
        let has_body = syntax.body.is_some();
        let parameters = zip(declared, arguments).map(|(declared, given)| match has_body {
            true => self.types.narrowed(declared, given),
            false => declared,
        });
        let key = Key {
            overload,
            parameters: parameters.collect(),
            is_output: self.scope.is_output && has_body,
        };
        let Some(&id) = self.instances.by_key.get(&key) else {
            return self.add_instance(key, variables, call);
        };
        match self.instance(id).state {
            State::Inferring => {
                let title = format!(
                    "`{}` is recursive, so its result needs a type",
                    syntax.name.text
                );
                self.fail(syntax.result.span, title)
            }
            State::Narrowing => {
                self.instances.details[id.0 as usize].state = State::Finished;
                Ok(id)
            }
            State::Failed => Err(Reported),
            State::Waiting | State::Finished => Ok(id),
        }
    }

    fn add_instance(
        &mut self,
        key: Key<'a>,
        variables: Substitution<'a>,
        call: Option<Span>,
    ) -> Result<FunctionId> {
        let Declared { syntax, origin, .. } = *self.declared(key.overload);
        let generations = || {
            self.ancestors()
                .filter(|it| it.key.overload == key.overload)
                .count()
        };
        if !variables.is_empty() && generations() == MAX_GENERATIONS {
            let title = format!("`{}` calls itself with ever new types", syntax.name.text);
            return self.fail(syntax.name.span, title);
        }
        let result = self
            .signature(key.overload)?
            .result
            .map(|it| variables.apply(self.types, it));
        let result = result.map(|ty| {
            if key.is_output {
                self.types.fixed(ty)
            } else {
                ty
            }
        });
        let id = FunctionId(self.instances.functions.len() as u32);
        let markers: Few<_> = syntax.annotations.iter().filter_map(marker).collect();
        self.instances.functions.push(Function {
            name: syntax.name.text,
            span: syntax.name.span,
            parameters: &[],
            result: result.unwrap_or(Type::BOTTOM),
            result_domain: Domain::Any,
            markers: self.keep(&markers),
            body: None,
            origin,
        });
        self.functions.declared[key.overload.0].is_called = true;
        self.instances.by_key.insert(key.clone(), id);
        let may_be_par = origin == Origin::Standard
            && syntax.body.is_some()
            && !key.parameters.iter().any(|it| it.has_var());
        let state = match result {
            None => State::Inferring,
            Some(result) if may_be_par && result.has_var() => State::Narrowing,
            Some(_) => State::Waiting,
        };
        let caller = self.scope.instance;
        self.instances.details.push(Instance {
            key,
            variables,
            call,
            caller,
            state,
        });
        if state != State::Waiting {
            self.finish_instance(id)
                .inspect_err(|_| self.instances.details[id.0 as usize].state = State::Failed)?;
        }
        Ok(id)
    }

    /// Says whether there was one left.
    pub(super) fn finish_next_instance(&mut self) -> bool {
        let id = FunctionId(self.instances.finished as u32);
        let Some(instance) = self.instances.details.get(self.instances.finished) else {
            return false;
        };
        if instance.state == State::Waiting {
            _ = self.finish_instance(id);
        }
        self.instances.finished += 1;
        true
    }

    fn finish_instance(&mut self, id: FunctionId) -> Result<()> {
        let Instance { key, variables, .. } = self.instance(id);
        let mut scope = Scope {
            is_output: key.is_output,
            variables: variables.clone(),
            instance: Some(id),
            ..Scope::new(self.function(id).origin)
        };
        if !variables.is_empty() {
            scope.rules = Rules::Lenient;
        }
        self.instances.functions[id.0 as usize] =
            self.within(scope, |checker| checker.checked_instance(id))?;
        self.instances.details[id.0 as usize].state = State::Finished;
        Ok(())
    }

    fn checked_instance(&mut self, id: FunctionId) -> Result<Function<'a>> {
        let mut function = self.function(id);
        let key = self.key_of(id).clone();
        let syntax = self.declared(key.overload).syntax;
        let mut parameters = Few::new();
        for (parameter, ty) in zip(syntax.parameters, key.parameters) {
            let domain = self.type_inst(&parameter.ty, None)?.domain;
            if syntax.body.is_some() {
                self.forbid_repeat(parameter.name, 0)?;
            }
            let promises = parameter
                .annotations
                .iter()
                .filter(|it| marker(it).is_some_and(|name| name.starts_with("promise_")));
            let annotations = self.annotations(&promises.copied().collect::<Few<_>>(), None)?;
            let plain = parameter_of(self.bind(parameter.name, ty), domain);
            parameters.push(Declaration {
                annotations,
                ..plain
            });
        }
        if let Some(name) = syntax.capture {
            parameters.push(parameter_of(
                self.bind(name, self.types.list(Type::ANN)),
                Domain::Any,
            ));
        }
        function.parameters = self.keep(&parameters);

        let body = syntax.body.map(|body| self.body(body, id)).transpose()?;
        let result = self.type_inst(&syntax.result, body.map(|body| body.ty))?;
        function.result_domain = result.domain;
        if self.instance(id).state == State::Inferring {
            function.result = result.ty;
        }
        if let Some(body) = body {
            let body = self.coerce(body, function.result)?;
            if self.instance(id).state == State::Narrowing {
                function.result = self.types.narrowed(function.result, body.ty);
            }
            function.body = Some(self.boxed(body));
        }
        Ok(function)
    }

    /// MiniZinc itself makes a `par` version only of a `var` function that gets no variable.
    /// Elsewhere a `par` argument must not change what the body means. Where it might, the body is
    /// checked again, behind a `let` that gives each parameter its declared type.
    fn body(&mut self, syntax: &ast::Expr<'a>, id: FunctionId) -> Result<Expr<'a>> {
        let is_fixed = !self.key_of(id).parameters.iter().any(|ty| ty.has_var());
        let is_par_version = self.scope.is_output || is_fixed && self.function(id).result.has_var();
        if self.scope.origin != Origin::Model || is_par_version {
            return self.expr(syntax);
        }
        let patterns = self.signature(self.key_of(id).overload)?.parameters;
        let mut narrowed = Few::new();
        for (local, pattern) in zip(&mut self.scope.locals, patterns) {
            let declared = self.scope.variables.apply(self.types, pattern);
            local.is_narrowed = local.binding.ty != declared;
            narrowed.extend(local.is_narrowed.then_some((local.binding, declared)));
        }
        let body = self.expr(syntax)?;
        if !self.scope.narrowing_shows {
            return Ok(body);
        }
        let mut items = Few::new();
        for (
            parameter @ &Binding {
                name: text, span, ..
            },
            declared,
        ) in narrowed
        {
            let definition = Some(self.boxed(Expr::local(parameter, span)));
            let widened = parameter_of(self.bind(Name { text, span }, declared), Domain::Any);
            items.push(LetItem::Declaration(self.arena.alloc(Declaration {
                definition,
                ..widened
            })));
        }
        let body = self.expr(syntax)?;
        Ok(self.with_items(&items, body))
    }
}

fn parameter_of<'a>(binding: &'a Binding<'a>, domain: Domain<'a>) -> Declaration<'a> {
    Declaration {
        binding,
        domain,
        annotations: &[],
        definition: None,
    }
}
