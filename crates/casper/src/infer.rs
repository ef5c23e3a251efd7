//! Monomorphic type inference with subtyping.
//!
//! Every expression is visited once, whether or not it is ever evaluated, and every name and
//! module has one type. The walk states which types are subtypes of which, and [`flow`] draws the
//! consequences at once, so a conflict is found at the first expression that does not fit.

mod flow;

use std::collections::BTreeMap;
use std::rc::Rc;

use microzinc_diagnostics::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::modules::Modules;
use crate::parse::{NESTING_LIMIT, too_deep};
use crate::syntax::{BUILTINS, Builtin, Definition, Fold, Kind, Loop, Node};
use crate::ty::Ty;
use crate::{Result, error};
pub use flow::GOAL_FIELDS;
use flow::Trait::{Immutable, Integer, Variable};
use flow::{Field, Form, Graph, Trait, Type};

/// What lowering cannot see for itself, as it depends on later uses.
pub struct Inferred<'a> {
    /// The places of the `_`s that are `var(bool)`.
    pub booleans: FxHashSet<Span>,
    pub parameters: FxHashMap<&'a str, Ty<'a>>,
    /// The module that each `import` gives.
    pub imports: FxHashMap<Span, &'a Node<'a>>,
}

pub fn infer<'a>(modules: &mut Modules<'a, '_>, program: &'a Node<'a>) -> Result<Inferred<'a>> {
    let mut walk = Walk {
        modules,
        graph: Graph::default(),
        scope: Vec::new(),
        depth: 0,
        variables: Vec::new(),
        parameters: BTreeMap::new(),
        imports: FxHashMap::default(),
        module_types: FxHashMap::default(),
    };
    walk.boolean(program)?;
    let graph = &walk.graph;
    let booleans = walk.variables.iter().filter(|it| graph.is_boolean(it.0));
    let parameters = walk.parameters.iter().map(|(&name, &(ty, span))| {
        let refuse = || {
            error(
                format!("the parameter `{name}` is used as a function"),
                span,
            )
        };
        graph.data_type(ty).map_or_else(refuse, |ty| Ok((name, ty)))
    });
    Ok(Inferred {
        booleans: booleans.map(|it| it.1).collect(),
        parameters: parameters.collect::<Result<_>>()?,
        imports: walk.imports,
    })
}

struct Walk<'a, 'w, 's> {
    modules: &'w mut Modules<'a, 's>,
    graph: Graph<'a>,
    /// The innermost name is last.
    scope: Vec<(&'a str, Type)>,
    depth: usize,
    variables: Vec<(Type, Span)>,
    parameters: BTreeMap<&'a str, (Type, Span)>,
    imports: FxHashMap<Span, &'a Node<'a>>,
    /// By the place of the module's text; `None` while it is being checked.
    module_types: FxHashMap<Span, Option<Type>>,
}

impl<'a> Walk<'a, '_, '_> {
    fn type_of(&mut self, node: &'a Node<'a>) -> Result<Type> {
        if self.depth > 2 * NESTING_LIMIT {
            return Err(too_deep(node.span));
        }
        let names = self.scope.len();
        self.depth += 1;
        let ty = self.visit(node);
        self.depth -= 1;
        self.scope.truncate(names);
        ty
    }

    fn visit(&mut self, node: &'a Node<'a>) -> Result<Type> {
        let span = node.span;
        match node.kind {
            Kind::Int(0 | 1) => Ok(self.graph.scalar(&[Immutable], span)),
            Kind::Int(_) => Ok(self.graph.scalar(&[Immutable, Integer], span)),
            Kind::Text(_) => Ok(self.graph.with_form(Form::Text, span)),
            Kind::Name(name) => self.named(name, span),
            Kind::Fresh => {
                let ty = self.graph.scalar(&[Immutable, Variable], span);
                self.variables.push((ty, span));
                Ok(ty)
            }
            Kind::Sum(_) | Kind::Product(_) => {
                self.operation(node.children(), &[], &[Integer], span)
            }
            Kind::Comparison(_) => self.operation(node.children(), &[], &[], span),
            Kind::All(_) | Kind::Any(_) | Kind::Implies(_) => {
                self.operation(node.children(), &[Integer], &[], span)
            }
            Kind::Label([x, values]) => {
                let holds = self.operation([x], &[], &[], span)?;
                let value = self.scalar_member(values, &[])?;
                self.graph.inherit(value, holds, Variable, span)?;
                Ok(holds)
            }
            Kind::Assign([cell, value]) => {
                self.scalar(cell, &[Immutable])?;
                self.scalar(value, &[Variable])?;
                Ok(self.goal(span))
            }
            Kind::Range([low, high]) => {
                self.scalar(low, &[Variable])?;
                self.scalar(high, &[Variable])?;
                Ok(self.integers(span))
            }
            Kind::Index([list, index]) => {
                let member = self.member(list)?;
                self.scalar(index, &[Variable])?;
                Ok(member)
            }
            Kind::List(members) => self.list(members, span),
            Kind::Loop(fold, repetition) => self.repetition(fold, repetition, span),
            Kind::Record(fields) => self.record(fields, span),
            Kind::Field(record, name) => {
                let (record, ty) = (self.type_of(record)?, self.graph.unknown());
                let is_optional = false;
                let wanted = self.graph.having(Field { name, is_optional }, ty, span);
                self.graph.flow(record, wanted, span)?;
                Ok(ty)
            }
            Kind::Let(definition, body) => {
                self.define(definition)?;
                self.type_of(body)
            }
            Kind::Call(function, arguments) => {
                match Builtin::called(function, |name| self.look_up(name).is_some()) {
                    Some(builtin) => self.builtin(builtin, arguments, span),
                    None => self.call(function, arguments, span),
                }
            }
        }
    }

    fn expect(&mut self, node: &'a Node<'a>, wanted: Type) -> Result<Type> {
        let found = self.type_of(node)?;
        self.graph.flow(found, wanted, node.span)?;
        Ok(wanted)
    }

    fn scalar(&mut self, node: &'a Node<'a>, bans: &[Trait]) -> Result<Type> {
        let wanted = self.graph.scalar_without(bans, node.span);
        self.expect(node, wanted)
    }

    fn boolean(&mut self, node: &'a Node<'a>) -> Result<Type> {
        self.scalar(node, &[Integer])
    }

    /// The type of the members of a list.
    fn member(&mut self, list: &'a Node<'a>) -> Result<Type> {
        let member = self.graph.unknown();
        let wanted = self.graph.with_form(Form::List(member), list.span);
        self.expect(list, wanted)?;
        Ok(member)
    }

    fn scalar_member(&mut self, list: &'a Node<'a>, bans: &[Trait]) -> Result<Type> {
        let member = self.member(list)?;
        let wanted = self.graph.scalar_without(bans, list.span);
        self.graph.flow(member, wanted, list.span)?;
        Ok(wanted)
    }

    fn goal(&mut self, span: Span) -> Type {
        self.graph.scalar(&[Immutable, Variable], span)
    }

    fn integers(&mut self, span: Span) -> Type {
        let member = self.graph.scalar(&[Immutable, Integer], span);
        self.graph.with_form(Form::List(member), span)
    }

    /// A scalar with these traits, made of scalars without the banned ones. It is a variable if
    /// any of them is.
    fn operation(
        &mut self,
        operands: impl IntoIterator<Item = &'a Node<'a>>,
        bans: &[Trait],
        traits: &[Trait],
        span: Span,
    ) -> Result<Type> {
        let result = self.graph.scalar(traits, span);
        self.graph.give(result, Immutable, span);
        for operand in operands {
            let operand = self.scalar(operand, bans)?;
            self.graph.inherit(operand, result, Variable, span)?;
        }
        Ok(result)
    }

    fn look_up(&self, name: &str) -> Option<Type> {
        let entry = self.scope.iter().rfind(|entry| entry.0 == name);
        entry.map(|entry| entry.1)
    }

    fn named(&mut self, name: &str, span: Span) -> Result<Type> {
        match (self.look_up(name), name) {
            (Some(ty), _) => Ok(ty),
            (None, "true" | "false") => Ok(self.graph.scalar(&[Immutable], span)),
            _ if Builtin::named(name).is_some() => error(format!("`{name}` must be called"), span),
            _ => {
                let known = self.scope.iter().map(|entry| entry.0);
                let known = known.chain(BUILTINS.map(|row| row.0));
                let error = Diagnostic::error(format!("`{name}` is not defined"));
                Err(error.at(span).suggest(name, known).into())
            }
        }
    }

    fn list(&mut self, members: &'a [Node<'a>], span: Span) -> Result<Type> {
        let common = self.graph.unknown();
        for member in members {
            self.expect(member, common)?;
        }
        Ok(self.graph.with_form(Form::List(common), span))
    }

    fn repetition(&mut self, fold: Fold, repetition: &'a Loop<'a>, span: Span) -> Result<Type> {
        let Loop { name, source, body } = repetition;
        let member = self.member(source)?;
        self.scope.push((name, member));
        match fold {
            Fold::List => self.list(std::slice::from_ref(body), span),
            Fold::Forall | Fold::Exists => self.operation([body], &[Integer], &[], span),
            Fold::Sum | Fold::Product => self.operation([body], &[], &[Integer], span),
        }
    }

    fn record(&mut self, fields: &'a [(&'a str, Node<'a>)], span: Span) -> Result<Type> {
        let mut types = BTreeMap::new();
        for (name, node) in fields {
            if types.insert(*name, self.type_of(node)?).is_some() {
                return error(format!("the field `{name}` is given twice"), node.span);
            }
        }
        Ok(self.graph.record(types, span))
    }

    fn define(&mut self, definition: &'a Definition<'a>) -> Result<()> {
        let Definition { name, span, .. } = *definition;
        let (result, outer) = (self.graph.unknown(), self.scope.len());
        let names = definition.parameters.unwrap_or_default();
        let parameters: Rc<[_]> = names.iter().map(|_| self.graph.parameter()).collect();
        let own = match definition.parameters {
            Some(_) => (self.graph).with_form(Form::Function(parameters.clone(), result), span),
            None => result,
        };
        if definition.is_recursive(self.look_up(name).is_some()) {
            self.scope.push((name, own));
        }
        for (position, (name, ty)) in names.iter().zip(parameters.iter()).enumerate() {
            if names[..position].contains(name) {
                return error(format!("the function has two parameters `{name}`"), span);
            }
            self.scope.push((name, *ty));
        }
        self.expect(&definition.body, result)?;
        self.scope.truncate(outer);
        self.scope.push((name, own));
        Ok(())
    }

    fn call(
        &mut self,
        function: &'a Node<'a>,
        arguments: &'a [Node<'a>],
        span: Span,
    ) -> Result<Type> {
        let callee = self.type_of(function)?;
        let (parameters, result) = match self.graph.form(callee) {
            Some(Form::Function(parameters, result)) => (parameters.clone(), *result),
            _ => {
                let parameters: Rc<[_]> = arguments.iter().map(|_| self.graph.unknown()).collect();
                let result = self.graph.unknown();
                let form = Form::Function(parameters.clone(), result);
                let wanted = self.graph.with_form(form, function.span);
                self.graph.flow(callee, wanted, function.span)?;
                (parameters, result)
            }
        };
        if parameters.len() != arguments.len() {
            return miscounted(parameters.len(), arguments.len(), span);
        }
        for (argument, &parameter) in arguments.iter().zip(parameters.iter()) {
            self.expect(argument, parameter)?;
        }
        Ok(result)
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &'a [Node<'a>], span: Span) -> Result<Type> {
        match (builtin, arguments) {
            (Builtin::Once | Builtin::Every, [search]) => {
                self.operation([search], &[Integer], &[Variable], span)
            }
            (Builtin::Not, [operand]) => self.operation([operand], &[Integer], &[], span),
            (Builtin::Solve, [problem]) => self.solve(problem, span),
            (Builtin::Import, [file]) => self.import(quoted(file)?, span),
            (Builtin::Parameter, [name]) => {
                let entry = self.parameters.entry(quoted(name)?).or_insert_with(|| {
                    let ty = self.graph.unknown();
                    self.graph.give(ty, Immutable, span);
                    (ty, span)
                });
                Ok(entry.0)
            }
            (Builtin::Inf | Builtin::Sup, [x]) => {
                let (x, bound) = (self.scalar(x, &[])?, self.graph.scalar(&[Immutable], span));
                self.graph.inherit(x, bound, Integer, span)?;
                Ok(bound)
            }
            (Builtin::Ref, [value]) => {
                self.scalar(value, &[Variable])?;
                Ok(self.graph.scalar(&[Integer], span))
            }
            (Builtin::Length, [list]) => {
                self.member(list)?;
                Ok(self.graph.scalar(&[Immutable, Integer], span))
            }
            (Builtin::Sbml, [file, path]) => {
                let text = self.graph.with_form(Form::Text, file.span);
                self.expect(file, text)?;
                self.scalar_member(path, &[Variable])?;
                Ok(self.integers(span))
            }
            (Builtin::Sbml, _) => miscounted(2, arguments.len(), span),
            _ => miscounted(1, arguments.len(), span),
        }
    }

    fn solve(&mut self, problem: &'a Node<'a>, span: Span) -> Result<Type> {
        let found = self.type_of(problem)?;
        for name in GOAL_FIELDS {
            let part = self.graph.scalar_without(&[Integer], problem.span);
            let is_optional = true;
            let wanted = (self.graph).having(Field { name, is_optional }, part, problem.span);
            let written = match problem.kind {
                Kind::Record(fields) => fields.iter().find(|field| field.0 == name),
                _ => None,
            };
            let place = written.map_or(problem.span, |field| field.1.span);
            self.graph.flow(found, wanted, place)?;
        }
        Ok(self.goal(span))
    }

    fn import(&mut self, name: &'a str, span: Span) -> Result<Type> {
        let module = self.modules.import(name, span)?;
        self.imports.insert(span, module);
        match self.module_types.get(&module.span) {
            Some(&Some(ty)) => return Ok(ty),
            Some(None) => return error(format!("the module `{name}` imports itself"), span),
            None => self.module_types.insert(module.span, None),
        };
        let importer = std::mem::take(&mut self.scope);
        let ty = self.type_of(module)?;
        self.scope = importer;
        self.module_types.insert(module.span, Some(ty));
        Ok(ty)
    }
}

fn miscounted<T>(wanted: usize, given: usize, span: Span) -> Result<T> {
    let plural = if wanted == 1 { "" } else { "s" };
    let title = format!("the function takes {wanted} argument{plural}, but is given {given}");
    error(title, span)
}

fn quoted<'a>(node: &Node<'a>) -> Result<&'a str> {
    match node.kind {
        Kind::Text(text) if !text.is_empty() => Ok(text),
        _ => error("expected a name in quotes", node.span),
    }
}
