//! Gives everything a name that hides nothing else, and declares natives and annotations.
//!
//! The names of globals and of outputs are seen from outside, so they never change.

use std::sync::Arc;

use microzinc_ir::checked::{ExprKind, Function, LetItem, LocalId, Native, Program};
use microzinc_types::{Builtin, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{call, quoted};
use crate::check::{FORMS, Library, is_directive, standard_signatures};
use crate::parse::{is_word, reshape_dimensions};

/// Names that mean something else in some place, unless they are quoted.
const CONTEXTUAL: [&str; 6] = ["ann", "annotation", "any", "never", "pred", "root"];

pub(super) fn spelled(name: &str) -> String {
    if is_word(name) && !CONTEXTUAL.contains(&name) && reshape_dimensions(name).is_none() {
        name.into()
    } else {
        quoted(name, '\'')
    }
}

/// The names in use.
#[derive(Default)]
struct Taken {
    names: FxHashSet<String>,
    in_order: Vec<String>,
    /// The last number that was put after each name.
    numbers: FxHashMap<String, usize>,
}

impl Taken {
    fn fresh(&mut self, wanted: &str, is_reserved: impl Fn(&str) -> bool) -> String {
        let mut name = wanted.to_owned();
        while name.is_empty() || self.names.contains(&name) || is_reserved(&name) {
            let number = self.numbers.entry(wanted.into()).or_insert(1);
            *number += 1;
            name = format!("{wanted}_{number}");
        }
        self.names.insert(name.clone());
        self.in_order.push(name.clone());
        spelled(&name)
    }
}

/// The names of values.
pub(super) struct Values {
    globals: Vec<String>,
    /// The names of globals and outputs.
    fixed: FxHashSet<String>,
    locals: FxHashMap<LocalId, String>,
    taken: Taken,
}

impl Values {
    pub fn new(program: &Program) -> Self {
        let globals = program.globals.iter();
        let globals =
            globals.map(|global| &global.locals[global.declaration.local.0 as usize].name);
        let outputs = program
            .functions
            .iter()
            .flat_map(outputs)
            .map(|(_, name)| name);
        Self {
            globals: globals.clone().map(|name| spelled(name)).collect(),
            fixed: globals.chain(outputs).cloned().collect(),
            locals: FxHashMap::default(),
            taken: Taken::default(),
        }
    }

    /// Starts on a function, or with `None` on a global.
    pub fn enter(&mut self, function: Option<&Function>) {
        self.taken = Taken::default();
        let kept = function.into_iter().flat_map(outputs);
        self.locals = kept.map(|(local, name)| (local, spelled(name))).collect();
    }

    /// Keeps the name of a parameter of `main`, which data is given under.
    pub fn keep(&mut self, local: LocalId, name: &str) {
        self.taken.names.insert(name.into());
        self.locals.insert(local, spelled(name));
    }

    pub fn global(&self, index: u32) -> &str {
        &self.globals[index as usize]
    }

    pub fn local(&mut self, local: LocalId, written: &str) -> &str {
        if !self.locals.contains_key(&local) {
            let name = self.fresh(written);
            self.locals.insert(local, name);
        }
        &self.locals[&local]
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        let is_reserved =
            |name: &str| self.fixed.contains(name) || name == "infinity" || is_directive(name);
        self.taken.fresh(wanted, is_reserved)
    }

    pub fn mark(&self) -> usize {
        self.taken.in_order.len()
    }

    /// Frees the names given since a mark, as their scope has ended.
    pub fn release(&mut self, mark: usize) {
        for name in self.taken.in_order.drain(mark..) {
            self.taken.names.remove(&name);
        }
    }

    /// Whether a value of this name may be in scope.
    pub fn may_hide(&self, name: &str) -> bool {
        self.fixed.contains(name) || self.taken.names.contains(name)
    }
}

fn outputs(function: &Function) -> impl Iterator<Item = (LocalId, &String)> {
    let items = match &function.body.kind {
        ExprKind::Let(items, _) => items.as_slice(),
        _ => &[],
    };
    items.iter().filter_map(|item| match item {
        LetItem::Declaration(declaration) if declaration.is_output => {
            let local = declaration.local;
            Some((local, &function.locals[local.0 as usize].name))
        }
        _ => None,
    })
}

/// The names of what can be called.
pub(super) struct Callees {
    functions: Vec<String>,
    natives: FxHashMap<Arc<Native>, String>,
    annotations: FxHashMap<(String, Vec<Type>), String>,
    /// The names that are called without a declaration, which none may therefore take.
    undeclared: FxHashSet<String>,
    taken: Taken,
    library: Library,
    /// The items that declare the natives and annotations met so far.
    pub declarations: String,
}

impl Callees {
    pub fn new(program: &Program) -> Self {
        let always = Builtin::all().map(Builtin::name).chain(FORMS);
        let mut callees = Self {
            functions: Vec::new(),
            natives: FxHashMap::default(),
            annotations: FxHashMap::default(),
            undeclared: always.map(String::from).collect(),
            taken: Taken::default(),
            library: Library::default(),
            declarations: String::new(),
        };
        for function in &program.functions {
            let name = callees.fresh(&function.name);
            callees.functions.push(name);
        }
        callees
    }

    pub fn function(&self, index: usize) -> &str {
        &self.functions[index]
    }

    pub fn native(&mut self, native: &Arc<Native>) -> String {
        if let Some(name) = self.natives.get(native) {
            return name.clone();
        }
        let (name, parameters) = (&native.name, &native.signature.parameters);
        let is_standard = self.library.flatzinc(name, parameters).as_ref() == Some(native);
        let keyword = match &native.signature.result {
            Type::Pred => "predicate".into(),
            result => format!("function {result}:"),
        };
        let name = self.declare(is_standard, &keyword, name, parameters);
        self.natives.insert(native.clone(), name.clone());
        name
    }

    pub fn annotation(&mut self, name: &str, parameters: Vec<Type>) -> String {
        let key = (name.to_owned(), parameters);
        if let Some(name) = self.annotations.get(&key) {
            return name.clone();
        }
        let is_standard = standard_signatures(name).any(|standard| standard == key.1);
        let name = self.declare(is_standard, "annotation", name, &key.1);
        self.annotations.insert(key, name.clone());
        name
    }

    /// Declares something without a body, unless it is standard and its name is still free.
    fn declare(&mut self, is_standard: bool, keyword: &str, name: &str, types: &[Type]) -> String {
        if is_standard && !self.taken.names.contains(name) {
            self.undeclared.insert(name.into());
            return name.into();
        }
        let declared = self.fresh(name);
        let parameters = types.iter().zip(1..).map(|(ty, n)| format!("{ty}: x{n}"));
        let head = call(&declared, &parameters.collect::<Vec<_>>());
        self.declarations += &format!("{keyword} {head}");
        if declared != spelled(name) {
            self.declarations += &format!(" :: source_name({})", quoted(name, '"'));
        }
        self.declarations += ";\n";
        declared
    }

    fn fresh(&mut self, wanted: &str) -> String {
        self.taken.fresh(wanted, |name| {
            self.undeclared.contains(name) || is_directive(name)
        })
    }
}
