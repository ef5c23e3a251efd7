//! The local names of one function or global.

use microzinc_ir::ast::Name;
use microzinc_ir::checked::{Local, LocalId};
use microzinc_types::Type;
use rustc_hash::FxHashMap;

/// One table holds what is visible, and a trail of what each binding hid restores it, so a
/// look-up costs the same at any depth.
#[derive(Default)]
pub(super) struct Scope<'a> {
    pub locals: Vec<Local>,
    visible: FxHashMap<&'a str, LocalId>,
    hidden: Vec<(&'a str, Option<LocalId>)>,
}

impl<'a> Scope<'a> {
    /// A new local that no name refers to.
    pub fn add(&mut self, name: Name, ty: Type) -> LocalId {
        self.locals.push(Local {
            name: name.text.into(),
            ty,
            span: name.span,
        });
        LocalId(self.locals.len() as u32 - 1)
    }

    pub fn bind(&mut self, name: Name<'a>, ty: Type) -> LocalId {
        let local = self.add(name, ty);
        let hidden = self.visible.insert(name.text, local);
        self.hidden.push((name.text, hidden));
        local
    }

    pub fn find(&self, name: &str) -> Option<LocalId> {
        self.visible.get(name).copied()
    }

    pub fn get(&self, local: LocalId) -> &Local {
        &self.locals[local.0 as usize]
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.visible.keys().copied()
    }

    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// Ends the bindings made since a mark.
    pub fn release(&mut self, mark: usize) {
        for (name, hidden) in self.hidden.drain(mark..).rev() {
            match hidden {
                Some(local) => self.visible.insert(name, local),
                None => self.visible.remove(name),
            };
        }
    }
}
