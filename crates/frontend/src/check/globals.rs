//! Declarations at the top level.

use microzinc_ir::ast;
use microzinc_ir::checked::{Global, GlobalId};
use microzinc_types::Type;

use super::declarations::{Position, Typed};
use super::{Checker, OnDemand, Scope, circular, defined_twice};

pub(super) struct GlobalEntry<'a> {
    source: &'a ast::Declaration<'a>,
    ty: OnDemand<Type>,
    /// What working out the type has already checked.
    begun: Option<Box<(Typed, Scope<'a>)>>,
}

impl<'a> Checker<'a> {
    pub(super) fn add_global(&mut self, source: &'a ast::Declaration<'a>) {
        let id = GlobalId(self.globals.len() as u32);
        let first = *self.global_names.entry(source.name.text).or_insert(id);
        if first != id {
            let first = self.globals[first.0 as usize].source.name.span;
            self.errors.push(defined_twice(source.name, first));
        }
        self.globals.push(GlobalEntry {
            source,
            ty: OnDemand::Waiting,
            begun: None,
        });
    }

    pub(super) fn global_type(&mut self, index: usize) -> Type {
        let entry = &self.globals[index];
        let source = entry.source;
        match &entry.ty {
            OnDemand::Done(ty) => return ty.clone(),
            OnDemand::Working => return self.fail(circular(source.name)).ty,
            OnDemand::Waiting => {}
        }
        if !self.can_wait_for(source.name) {
            return Type::Never;
        }
        self.globals[index].ty = OnDemand::Working;
        let begun = self.within(Scope::default(), |this| this.declared_type(source));
        let ty = begun.0.ty.clone();
        self.globals[index].ty = OnDemand::Done(ty.clone());
        self.globals[index].begun = Some(Box::new(begun));
        ty
    }

    pub(super) fn global(&mut self, index: usize) -> Global {
        self.global_type(index);
        let entry = &mut self.globals[index];
        let source = entry.source;
        let (typed, mut scope) = *entry.begun.take().expect("a global is finished once");
        scope.locals.reserve_exact(1);
        let (declaration, scope) = self.within(scope, |this| {
            this.declaration(source, typed, Position::Global)
        });
        Global {
            locals: scope.locals,
            declaration,
        }
    }
}
