//! What an expression sees from where it stands.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::Name;
use rustc_hash::FxHashMap;

use super::{Checker, Result};
use crate::types::{Rules, Substitution};
use crate::{Binding, FunctionId, GlobalId, Origin, Ty, Type};

pub(super) struct Scope<'a> {
    pub origin: Origin,
    pub rules: Rules,
    /// Whether it is evaluated on a solution, where every variable is fixed.
    pub is_output: bool,
    pub variables: Substitution<'a>,
    /// The instance whose body this is.
    pub instance: Option<FunctionId>,
    /// The global whose declaration this is.
    pub global: Option<GlobalId>,
    /// What `_` is where nothing nearer says.
    pub anonymous: Ty<'a>,
    /// The innermost is last.
    pub locals: Vec<Local<'a>>,
    /// The position of the innermost local of each name.
    pub positions: FxHashMap<&'a str, usize>,
    /// How often a parameter has been named that is declared `var` but is `par` in this instance.
    pub narrowed_uses: u32,
    /// Whether that has chosen an overload, or left members out of an array where they would be absent.
    pub narrowing_shows: bool,
}

pub(super) struct Local<'a> {
    pub binding: &'a Binding<'a>,
    pub uses: u32,
    pub is_narrowed: bool,
    /// The position of the local that it hides.
    hidden: Option<usize>,
}

impl<'a> Scope<'a> {
    /// The top level of somebody's text.
    pub fn new(origin: Origin) -> Self {
        Self {
            origin,
            rules: match origin {
                Origin::Model => Rules::Strict,
                _ => Rules::Lenient,
            },
            is_output: false,
            variables: Substitution::default(),
            instance: None,
            global: None,
            anonymous: Type::VAR_INT,
            locals: Vec::new(),
            positions: FxHashMap::default(),
            narrowed_uses: 0,
            narrowing_shows: false,
        }
    }

    /// The top level of somebody's text, on behalf of what this scope is in.
    pub fn borrowing(&self, origin: Origin) -> Self {
        Self {
            is_output: self.is_output,
            instance: self.instance,
            global: self.global,
            ..Self::new(origin)
        }
    }

    pub fn find(&mut self, name: &str) -> Option<&'a Binding<'a>> {
        let local = &mut self.locals[*self.positions.get(name)?];
        local.uses += 1;
        self.narrowed_uses += u32::from(local.is_narrowed);
        Some(local.binding)
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn within<T>(&mut self, scope: Scope<'a>, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let outcome = work(self);
        self.scope = outer;
        outcome
    }

    /// Does `work`, and forgets the names that it brings into scope.
    pub(super) fn enclosed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.locals.len();
        let outcome = work(self);
        let Scope {
            locals, positions, ..
        } = &mut self.scope;
        for Local {
            binding, hidden, ..
        } in locals.drain(outer..).rev()
        {
            match hidden {
                Some(position) => positions.insert(binding.name, position),
                None => positions.remove(binding.name),
            };
        }
        outcome
    }

    pub(super) fn binding(&mut self, name: &'a str, ty: Ty<'a>, span: Span) -> &'a Binding<'a> {
        self.bindings += 1;
        let id = self.bindings;
        self.arena.alloc(Binding { name, id, ty, span })
    }

    /// Brings a new name into scope.
    pub(super) fn bind(&mut self, name: Name<'a>, ty: Ty<'a>) -> &'a Binding<'a> {
        let binding = self.binding(name.text, ty, name.span);
        let hidden = self
            .scope
            .positions
            .insert(name.text, self.scope.locals.len());
        self.scope.locals.push(Local {
            binding,
            uses: 0,
            is_narrowed: false,
            hidden,
        });
        binding
    }

    /// Refuses a name that is among the locals from position `first` on.
    pub(super) fn forbid_repeat(&mut self, name: Name<'a>, first: usize) -> Result<()> {
        match self.scope.positions.get(name.text) {
            Some(&position) if position >= first && name.text != "_" => {
                let title = format!("`{}` is declared twice", name.text);
                Err(self.repeated(&title, self.scope.locals[position].binding.span, name.span))
            }
            _ => Ok(()),
        }
    }
}
