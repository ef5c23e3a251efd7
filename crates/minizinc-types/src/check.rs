//! The type checker.
//!
//! It works on demand. A global gets its type when it is first named, a library item is parsed
//! when its name is first looked up, and a call queues the instance that it needs. So declarations
//! may come in any order, and what a model does not reach costs nothing. A generic function is
//! checked anew for each instance, and so no type ever has a variable in it.
//!
//! An error ends the item that it is in, and silently whatever needs that item's type.

mod access;
mod annotations;
mod build;
mod calls;
mod coerce;
mod comparisons;
mod comprehensions;
mod constructors;
mod cycles;
mod declarations;
mod definitions;
mod described;
mod enums;
mod errors;
mod expressions;
mod functions;
mod globals;
mod instances;
mod items;
mod literals;
mod names;
mod operators;
mod outputs;
mod overloads;
mod ranges;
mod requests;
mod scope;
mod signatures;
mod structures;
mod type_insts;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_library::Section;
use rustc_hash::FxHashSet;

pub(crate) use items::Model;

use crate::types::Types;
use errors::Result;

/// A few values that need no place in the arena yet.
type Few<T> = smallvec::SmallVec<[T; 4]>;

pub(crate) struct Checker<'a, 's> {
    arena: &'a Bump,
    types: Types<'a>,
    sources: &'s mut Sources,
    errors: Vec<Diagnostic>,
    names: names::Names<'a>,
    globals: globals::Globals<'a>,
    enums: enums::Enums<'a>,
    functions: functions::Functions<'a>,
    instances: instances::Instances<'a>,
    scope: scope::Scope<'a>,
    /// How many bindings have been made.
    bindings: u32,
    /// How many expressions and types are being checked, one for the sake of another.
    depth: usize,
}

impl<'a, 's> Checker<'a, 's> {
    pub fn new(arena: &'a Bump, sources: &'s mut Sources, sections: FxHashSet<Section>) -> Self {
        Self {
            arena,
            types: Types { arena },
            sources,
            errors: Vec::new(),
            names: names::Names::new(sections),
            globals: Default::default(),
            enums: Default::default(),
            functions: Default::default(),
            instances: Default::default(),
            scope: scope::Scope::new(crate::Origin::Standard),
            bindings: 0,
            depth: 0,
        }
    }

    pub fn sources(&self) -> &Sources {
        self.sources
    }

    /// Does `work`, and then checks every definition and body that it has reached.
    pub fn run<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> std::result::Result<T, Vec<Diagnostic>> {
        let outcome = work(self);
        self.finish_reached();
        match outcome {
            Ok(value) if self.errors.is_empty() => Ok(value),
            _ => Err(self.take_errors()),
        }
    }

    fn finish_reached(&mut self) {
        while self.define_next_global() || self.finish_next_instance() {}
    }
}
