//! The type checker: from [`ast::Program`] to [`checked::Program`].
//!
//! Types are inferred from the leaves up, and `coerce` then carries the wanted type back down.
//! What is in error has the type `never`, which fits everywhere, so one fault is reported once.
//!
//! Items may use each other in any order, and even a declared type depends on others, since
//! `var S` is an integer or a float as `S` decides. So the type of an item is worked out when it
//! is first needed, and the rest of it afterwards.

mod annotations;
mod builtins;
mod calls;
mod coerce;
mod declarations;
mod expressions;
mod forms;
mod functions;
mod globals;
mod scope;
mod sizes;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast;
use microzinc_ir::checked::{self, Expr, ExprKind, GlobalId};
use microzinc_types::Type;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use annotations::{is_directive, is_standard_annotation, standard_signatures};
pub(crate) use builtins::Library;
pub(crate) use forms::FORMS;
use functions::FunctionEntry;
use globals::GlobalEntry;
use scope::Scope;

/// The longest chain of items of which each needs the type of the next, a later one.
const LONGEST_WAIT: usize = 10_000;

/// Checks a program, or reports every independent fault in it.
pub fn check(program: &ast::Program) -> Result<checked::Program, Vec<Diagnostic>> {
    let mut checker = Checker::default();
    for item in &program.items {
        match *item {
            ast::Item::Function(function) => checker.add_function(function, false),
            ast::Item::Annotation(annotation) => checker.add_function(annotation, true),
            ast::Item::Global(declaration) => checker.add_global(declaration),
        }
    }
    let globals = (0..checker.globals.len()).map(|index| checker.global(index));
    let globals = globals.collect();
    let functions = (0..checker.functions.len()).filter_map(|index| checker.function(index));
    let program = checked::Program {
        functions: functions.collect(),
        globals,
        main: checker.main(),
    };
    let mut errors = checker.errors;
    if errors.is_empty() {
        return Ok(program);
    }
    errors.sort_by_key(|error| error.labels[0].span);
    errors.dedup();
    Err(errors)
}

#[derive(Default)]
struct Checker<'a> {
    functions: Vec<FunctionEntry<'a>>,
    /// Annotations and declarations of built-ins can have several entries for a name.
    function_names: FxHashMap<&'a str, Vec<usize>>,
    compiled_functions: u32,
    globals: Vec<GlobalEntry<'a>>,
    global_names: FxHashMap<&'a str, GlobalId>,
    output_names: FxHashSet<&'a str>,
    library: Library,
    /// Of the function or global that is being checked.
    scope: Scope<'a>,
    /// How many items are waiting for each other's types.
    waiting: usize,
    errors: Vec<Diagnostic>,
}

/// Something that is worked out when it is first needed.
#[derive(Default)]
enum OnDemand<T> {
    #[default]
    Waiting,
    Working,
    Done(T),
}

impl<'a> Checker<'a> {
    /// Reports an error, and gives something to stand for the expression that is wrong.
    fn fail(&mut self, error: Diagnostic) -> Expr {
        let span = error.labels[0].span;
        self.errors.push(error);
        invalid(span)
    }

    /// Whether the type of one more item can be worked out. If not, that is reported.
    fn can_wait_for(&mut self, name: ast::Name) -> bool {
        if self.waiting >= LONGEST_WAIT {
            let error = Diagnostic::error("too many types depend on later ones")
                .label(name.span, format!("{LONGEST_WAIT} items wait for this one"))
                .hint("declare them in the order in which they are needed");
            self.errors.push(error);
        }
        self.waiting < LONGEST_WAIT
    }

    /// Whether an error is still worth a search for similar names.
    fn is_worth_suggesting(&self) -> bool {
        self.errors.len() < crate::ENOUGH_ERRORS
    }

    /// Works in another item's scope, and hands that back.
    fn within<T>(&mut self, scope: Scope<'a>, work: impl FnOnce(&mut Self) -> T) -> (T, Scope<'a>) {
        let outer = std::mem::replace(&mut self.scope, scope);
        self.waiting += 1;
        let result = work(self);
        self.waiting -= 1;
        (result, std::mem::replace(&mut self.scope, outer))
    }
}

fn typed(kind: ExprKind, ty: Type, span: Span) -> Expr {
    Expr { kind, ty, span }
}

fn invalid(span: Span) -> Expr {
    typed(ExprKind::Root, Type::Never, span)
}

fn circular(name: ast::Name) -> Diagnostic {
    Diagnostic::error(format!("the type of `{}` depends on itself", name.text)).at(name.span)
}

fn defined_twice(name: ast::Name, first: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined twice", name.text))
        .label(name.span, "defined again here")
        .label(first, "first defined here")
}
