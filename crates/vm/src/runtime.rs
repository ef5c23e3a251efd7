//! What instructions and built-ins work on, apart from the registers.

use microzinc_bytecode::Program;
use microzinc_flatzinc::{Annotation, Term};
use microzinc_store::{Options, Scope, Store};
use microzinc_values::Enums;

use crate::cache::{Cache, Results};
use crate::fault::{Fault, Outcome, malformed};
use crate::heap::Heap;
use crate::journal::Journal;
use crate::native::Natives;
use crate::value::Value;

/// Answers the built-in `ask`, or says why not. It may read and narrow the store.
pub type Oracle = Box<dyn FnMut(&mut Store, &str, &[Term]) -> Result<Vec<i64>, String> + Send>;

pub(crate) struct Runtime<'p> {
    pub program: &'p Program,
    pub heap: Heap,
    /// The members, terms and literals of what is being built, the innermost last.
    pub gathered: Vec<Value>,
    pub store: Store,
    pub natives: Natives,
    pub cache: Cache,
    pub enums: Enums,
    pub journal: Journal,
    pub random: fastrand::Rng,
    /// The fault that an `otherwise` last caught.
    pub caught: Option<Box<Fault>>,
    /// A value of type `ann` is an index into this.
    pub annotations: Vec<Annotation>,
    pub brackets: Vec<Bracket>,
    pub is_showing_solution: bool,
    /// What the running instruction has to say to the host.
    pub messages: Vec<Note>,
    pub oracle: Option<Oracle>,
}

/// Something that has been opened on the store, and has to be closed even if an attempt fails.
#[derive(Clone, Copy)]
pub(crate) enum Bracket {
    Scope,
    /// A stretch outside this scope, which is open.
    Outside(Scope),
    Annotation,
}

pub(crate) enum Note {
    Trace(String),
    Warning(String),
}

/// The store, with all that refers to it.
pub(crate) struct Collection {
    store: Store,
    natives: Natives,
    results: Results,
    annotations: usize,
}

impl<'p> Runtime<'p> {
    pub fn new(program: &'p Program, store: Store) -> Self {
        Self {
            program,
            heap: Heap::default(),
            gathered: Vec::new(),
            store,
            natives: Natives::default(),
            cache: Cache::default(),
            enums: Enums::default(),
            journal: Journal::default(),
            random: fastrand::Rng::with_seed(0),
            caught: None,
            annotations: Vec::new(),
            brackets: Vec::new(),
            is_showing_solution: false,
            messages: Vec::new(),
            oracle: None,
        }
    }

    /// Nothing is evaluated once the model has failed, as its domains then mean nothing.
    #[inline]
    pub fn check_store(&self) -> Outcome<()> {
        if self.store.inconsistency().is_some() {
            Err(Fault::Inconsistent.into())
        } else {
            Ok(())
        }
    }

    pub fn is_in_scope(&self) -> bool {
        self.store.scope() != Scope::ROOT
    }

    /// Goes on in another scope, until this bracket is closed.
    pub fn step_outside(&mut self, scope: Scope) {
        self.brackets
            .push(Bracket::Outside(self.store.set_scope(scope)));
    }

    /// Ends the innermost bracket. If it is a scope, these are its results.
    pub fn close(&mut self, results: &[Term]) -> Outcome<()> {
        match self.brackets.pop().ok_or_else(malformed)? {
            Bracket::Scope => self.store.close_scope(results)?,
            Bracket::Outside(scope) => _ = self.store.set_scope(scope),
            Bracket::Annotation => self.store.pop_annotation(),
        }
        Ok(())
    }

    /// Takes the gathering stack and the brackets back to earlier heights.
    pub fn unwind(&mut self, gathered: usize, brackets: usize) {
        self.gathered.truncate(gathered);
        while self.brackets.len() > brackets && self.close(&[]).is_ok() {}
    }

    /// Continues with an empty store, until [`Self::resume`].
    pub fn set_aside(&mut self) -> Collection {
        self.is_showing_solution = true;
        Collection {
            store: std::mem::replace(&mut self.store, Store::new(Options::default())),
            natives: std::mem::take(&mut self.natives),
            results: std::mem::take(&mut self.cache.results),
            annotations: self.annotations.len(),
        }
    }

    pub fn resume(&mut self, collection: Collection) {
        self.is_showing_solution = false;
        self.store = collection.store;
        self.natives = collection.natives;
        self.cache.results = collection.results;
        self.annotations.truncate(collection.annotations);
    }
}
