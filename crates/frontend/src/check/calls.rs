//! Calls: of the program's own items, and else of forms, built-ins and standard annotations.

use std::sync::Arc;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{self, Name};
use microzinc_ir::checked::{Connective, Expr, ExprKind, Native};
use microzinc_types::Type;

use super::annotations::{lacks_strategy, standard_names, standard_signatures};
use super::builtins::listed;
use super::coerce::{convert, fits, wrong_type};
use super::functions::Meaning;
use super::{Checker, FORMS, invalid, typed};

impl<'a> Checker<'a> {
    pub(super) fn call(&mut self, name: Name, arguments: &'a [ast::Expr<'a>], span: Span) -> Expr {
        let arguments = self.exprs(arguments);
        let Some(index) = self.function_names.get(name.text).map(|all| all[0]) else {
            return self.library_call(name, arguments, span);
        };
        let Some(header) = self.header(index) else {
            return invalid(span);
        };
        let entry = &self.functions[index];
        let (id, source) = (entry.id, entry.source);
        match &header.meaning {
            Meaning::Annotation(_) => self
                .annotation_call(name, arguments, span)
                .unwrap_or_else(|arguments| self.library_call(name, arguments, span)),
            Meaning::Builtin if id.is_none() => self.library_call(name, arguments, span),
            Meaning::Missing => invalid(span),
            meaning => {
                let signature = &header.signature;
                if !self.check_arguments(source, &signature.parameters, &arguments, span) {
                    return typed(ExprKind::Root, signature.result.clone(), span);
                }
                match (id, meaning) {
                    (None, Meaning::Native(native)) => {
                        self.native_call(native.clone(), arguments, span)
                    }
                    _ => {
                        let id = id.expect("a function with a body has an id");
                        let kind = ExprKind::Call(id, pass(arguments, &signature.parameters));
                        typed(kind, signature.result.clone(), span)
                    }
                }
            }
        }
    }

    /// Whether the arguments suit a function of the program's. If not, that is reported.
    fn check_arguments(
        &mut self,
        callee: &ast::Function,
        parameters: &[Type],
        arguments: &[Expr],
        span: Span,
    ) -> bool {
        if parameters.len() != arguments.len() {
            let error = wrong_arity(callee.name.text, parameters.len(), arguments.len(), span);
            self.errors
                .push(error.label(callee.name.span, "declared here"));
            return false;
        }
        let before = self.errors.len();
        for ((argument, ty), declared) in arguments.iter().zip(parameters).zip(callee.parameters) {
            if !fits(&argument.ty, ty) {
                let label = format!("for this parameter of `{}`", callee.name.text);
                let error = wrong_type(argument, ty).label(declared.name.span, label);
                self.errors.push(error);
            }
        }
        self.errors.len() == before
    }

    pub(super) fn native_call(
        &mut self,
        native: Arc<Native>,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let parameters = &native.signature.parameters;
        let is_flat = |ty: &Type| {
            let scalar = ty.member().unwrap_or(ty);
            !matches!(scalar, Type::Pred | Type::Array(..) | Type::Tuple(_))
        };
        if let Some(ty) = parameters.iter().find(|ty| !is_flat(ty)) {
            let title = format!(
                "`{}` has no body, and a solver takes no `{ty}`",
                native.name
            );
            self.errors.push(Diagnostic::error(title).at(span));
        }
        let (arguments, ty) = (pass(arguments, parameters), native.signature.result.clone());
        typed(ExprKind::Native(native, arguments), ty, span)
    }

    /// A call of something that needs no declaration.
    pub(super) fn library_call(&mut self, name: Name, arguments: Vec<Expr>, span: Span) -> Expr {
        match name.text {
            "forall_root" => return self.forall_root(arguments, span),
            "and_then" => return self.lazy(Connective::And, arguments, span),
            "or_else" => return self.lazy(Connective::Or, arguments, span),
            "otherwise" => return self.otherwise(arguments, span),
            _ => {}
        }
        let types: Vec<Type> = arguments.iter().map(|each| each.ty.clone()).collect();
        if let Some((builtin, signature)) = self.library.builtin(name.text, &types) {
            let kind = ExprKind::Builtin(builtin, pass(arguments, &signature.parameters));
            return typed(kind, signature.result, span);
        }
        if let Some(native) = self.library.flatzinc(name.text, &types) {
            return self.native_call(native, arguments, span);
        }
        match self.annotation_call(name, arguments, span) {
            Ok(annotation) => annotation,
            Err(_) => {
                let error = self.no_such_function(name, &types, span);
                self.fail(error)
            }
        }
    }

    /// Builds the program's own annotation of that name, or else a standard one, preferring one
    /// of just these types. If none takes the arguments, they are handed back.
    pub(super) fn annotation_call(
        &mut self,
        name: Name,
        arguments: Vec<Expr>,
        span: Span,
    ) -> Result<Expr, Vec<Expr>> {
        let mut candidates = self.annotations_named(name.text);
        candidates.retain(|(_, parameters)| {
            let mut pairs = arguments.iter().zip(parameters);
            arguments.len() == parameters.len() && pairs.all(|(found, ty)| fits(&found.ty, ty))
        });
        let is_inexact = |(_, parameters): &(String, Vec<Type>)| {
            !arguments.iter().map(|each| &each.ty).eq(parameters)
        };
        let Some((name, parameters)) = candidates.into_iter().min_by_key(is_inexact) else {
            return Err(arguments);
        };
        let annotation =
            |name, arguments| typed(ExprKind::Annotation(name, arguments), Type::Ann, span);
        let mut arguments = pass(arguments, &parameters);
        if lacks_strategy(&name, arguments.len()) {
            arguments.push(annotation("complete".into(), Vec::new()));
        }
        Ok(annotation(name, arguments))
    }

    /// Each overload's name in FlatZinc, and its parameters.
    fn annotations_named(&mut self, name: &str) -> Vec<(String, Vec<Type>)> {
        let mut declared = self.function_names.get(name).cloned().unwrap_or_default();
        declared.retain(|&index| self.functions[index].is_annotation);
        let headers = declared.into_iter().filter_map(|index| self.header(index));
        let declared = headers.filter_map(|header| match &header.meaning {
            Meaning::Annotation(name) => Some((name.clone(), header.signature.parameters.clone())),
            _ => None,
        });
        let standard = standard_signatures(name).map(|parameters| (name.into(), parameters));
        declared.chain(standard).collect()
    }

    fn no_such_function(&mut self, name: Name, found: &[Type], span: Span) -> Diagnostic {
        let Name { text, .. } = name;
        let mut overloads = self.library.overloads(text);
        for (_, parameters) in self.annotations_named(text) {
            overloads.push(format!(
                "there is `annotation {text}({})`",
                listed(&parameters)
            ));
        }
        if overloads.is_empty() {
            let own = self
                .function_names
                .keys()
                .copied()
                .take_while(|_| self.is_worth_suggesting());
            let known = own.chain(FORMS).chain(self.library.names());
            return Diagnostic::error(format!("there is no function named `{text}`"))
                .at(name.span)
                .hint("a solver's own constraint is declared as a predicate without a body")
                .suggest(text, known.chain(standard_names()));
        }
        let title = format!("`{text}` does not take these arguments");
        let mut error =
            Diagnostic::error(title).label(span, format!("found `({})`", listed(found)));
        error.notes = overloads;
        error
    }
}

/// Arguments that fit their parameters, with exactly those types.
fn pass(mut arguments: Vec<Expr>, parameters: &[Type]) -> Vec<Expr> {
    let pairs = arguments.iter_mut().zip(parameters);
    pairs.for_each(|(argument, ty)| convert(argument, ty));
    arguments
}

pub(super) fn wrong_arity(name: &str, expected: usize, found: usize, span: Span) -> Diagnostic {
    Diagnostic::error(format!("wrong number of arguments to `{name}`"))
        .label(span, format!("expected {expected}, found {found}"))
}
