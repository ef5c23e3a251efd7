//! Constraints that belong to a function's result.
//!
//! A constraint posted in a scope is only reified, which restricts nothing, and the scope keeps
//! its Boolean. The scope owns its variables, and those defined from them. When the model mentions
//! one, the scope wakes and makes its Booleans true. Until then they are unused definitions, and go
//! the way of all such.
//!
//! A mention counts before it is simplified, so that dropping an entailed constraint never drops a
//! scope with it. Where simplification hides who owns a result, the scope is woken at once.

use microzinc_flatzinc::Term;
use smallvec::SmallVec;

use crate::{NONE, Result, Store};

/// Where constraints are being posted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scope(u32);

impl Scope {
    /// The model itself.
    pub const ROOT: Self = Self(NONE);
}

#[derive(Clone)]
pub(crate) struct Scopes {
    pub states: Vec<ScopeState>,
    /// The entries of all scopes, each with the one before it in its own.
    pub entries: Vec<(Entry, u32)>,
    pub current: u32,
    /// How many are not awake. Mostly none, and then no argument is searched for owners.
    pub dormant: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct ScopeState {
    parent: u32,
    last_entry: u32,
    first_variable: u32,
    is_dormant: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Entry {
    Holds { literal: Term, origin: u32 },
    Needs(u32),
}

impl Default for Scopes {
    fn default() -> Self {
        Self {
            states: Vec::new(),
            entries: Vec::new(),
            current: NONE,
            dormant: 0,
        }
    }
}

impl Scopes {
    #[inline]
    pub fn is_dormant(&self, scope: u32) -> bool {
        self.states
            .get(scope as usize)
            .is_some_and(|state| state.is_dormant)
    }

    /// Whether what is posted now has to wait.
    #[inline]
    pub fn is_deferring(&self) -> bool {
        self.is_dormant(self.current)
    }
}

type Owners = SmallVec<[u32; 4]>;

impl Store {
    pub fn scope(&self) -> Scope {
        Scope(self.scopes.current)
    }

    /// The scope in which the current one was opened.
    pub fn enclosing_scope(&self) -> Scope {
        Scope(
            self.scopes
                .states
                .get(self.scopes.current as usize)
                .map_or(NONE, |state| state.parent),
        )
    }

    /// Goes on in another open scope, and returns the one that was current.
    pub fn set_scope(&mut self, scope: Scope) -> Scope {
        Scope(std::mem::replace(&mut self.scopes.current, scope.0))
    }

    /// The variables and constraints from here to [`close_scope`](Self::close_scope) are dropped
    /// unless the model needs one of its results.
    pub fn open_scope(&mut self) {
        self.scopes.current = self.new_scope();
    }

    pub fn close_scope(&mut self, results: &[Term]) -> Result<()> {
        let scope = self.set_scope(self.enclosing_scope()).0;
        if !self.scopes.is_dormant(scope) {
            return Ok(());
        }
        let state = self.scopes.states[scope as usize];
        let is_local = |result: &Term| {
            result.as_variable() >= Some(state.first_variable) && self.fixed(*result).is_none()
        };
        if state.last_entry == NONE {
            self.wake(scope);
        } else if results.is_empty() || !results.iter().all(is_local) {
            self.need(scope);
        } else {
            results
                .iter()
                .for_each(|result| self.give(result.0 as u32, &[scope]));
        }
        self.settle()
    }

    /// Runs a rule that gives a Boolean, and makes that true: now, or when the scope is needed.
    #[inline]
    pub(crate) fn enforce(
        &mut self,
        arguments: impl Iterator<Item = Term>,
        rule: impl FnOnce(&mut Self, Option<Term>) -> Result<Term>,
    ) -> Result<()> {
        if self.scopes.dormant > 0 {
            self.owners(arguments)
                .into_iter()
                .for_each(|owner| self.need(owner));
        }
        if self.scopes.is_deferring() {
            let literal = rule(self, None)?;
            self.defer(literal);
        } else {
            rule(self, Some(Term::TRUE))?;
        }
        self.settle()
    }

    /// Runs a rule that gives a term, which needs whatever its arguments need.
    #[inline]
    pub(crate) fn derive(
        &mut self,
        arguments: impl Iterator<Item = Term>,
        rule: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let first_new = self.variables.len() as u32;
        let result = rule(self)?;
        if self.scopes.dormant > 0 {
            let owners = self.owners(arguments);
            self.inherit(result, first_new, &owners);
        }
        self.settle()?;
        Ok(result)
    }

    fn inherit(&mut self, result: Term, first_new: u32, owners: &[u32]) {
        match result.as_variable() {
            Some(id) if owners == [self.variable(id).owner] => {}
            // A partial definition restricts its arguments, and so the model has to keep it.
            Some(id) if id >= first_new && self.variable(id).is_implied => self.give(id, owners),
            _ => owners.iter().for_each(|&owner| self.need(owner)),
        }
    }

    pub(crate) fn defer(&mut self, literal: Term) {
        if literal != Term::TRUE {
            self.append(
                self.scopes.current,
                Entry::Holds {
                    literal,
                    origin: self.origin,
                },
            );
            self.preview(literal);
        }
    }

    /// Wakes the scopes of the outputs, the objective and the annotations.
    pub(crate) fn wake_visible(&mut self) -> Result<()> {
        if self.scopes.dormant > 0 {
            let mut terms = Vec::new();
            self.for_each_visible(&mut |_, term| terms.push(term));
            self.owners(terms.into_iter())
                .into_iter()
                .for_each(|owner| self.wake(owner));
        }
        self.settle()
    }

    /// Wakes the scopes of terms on which a precondition is about to be enforced.
    pub(crate) fn need_all(&mut self, terms: impl Iterator<Item = Term>) {
        self.owners(terms)
            .into_iter()
            .for_each(|owner| self.need(owner));
    }

    /// Whether a variable is the open scope's own and still free, so that nothing outside notices
    /// if it is narrowed or defined ahead of time.
    pub(crate) fn is_local(&self, id: u32) -> bool {
        let variable = self.variable(id);
        variable.owner == self.scopes.current
            && variable.definition == NONE
            && variable.value == Term::variable(id)
    }

    /// Whether making a free variable equal to a value restricts nothing else.
    pub(crate) fn can_define(&self, local: u32, value: Term) -> bool {
        self.resolve(value).as_variable().is_some_and(|id| {
            let variable = self.variable(id);
            let stays_defined = id < local
                || variable.definition != NONE && self.precedes(variable.definition, local);
            stays_defined && self.admits(local, &variable.values())
        })
    }

    fn owners(&self, terms: impl Iterator<Item = Term>) -> Owners {
        let owners = terms
            .filter_map(Term::as_variable)
            .map(|id| self.variable(id).owner);
        let mut owners: Owners = owners
            .filter(|&owner| self.scopes.is_dormant(owner))
            .collect();
        owners.sort_unstable();
        owners.dedup();
        owners
    }

    /// Makes a variable need these scopes too.
    fn give(&mut self, id: u32, scopes: &[u32]) {
        let mut all = Owners::from_slice(scopes);
        let owner = self.variable(id).owner;
        if self.scopes.is_dormant(owner) && !all.contains(&owner) {
            all.push(owner);
        }
        self.variable_mut(id).owner = match all[..] {
            [] => return,
            [only] => only,
            _ => {
                let union = self.new_scope();
                all.iter()
                    .for_each(|&scope| self.append(union, Entry::Needs(scope)));
                union
            }
        };
    }

    /// The place where constraints now go needs a scope.
    fn need(&mut self, scope: u32) {
        if !self.scopes.is_deferring() {
            self.wake(scope);
        } else if scope != self.scopes.current {
            self.append(self.scopes.current, Entry::Needs(scope));
        }
    }

    fn wake(&mut self, scope: u32) {
        let origin = self.origin;
        let mut waking = Owners::from_slice(&[scope]);
        while let Some(scope) = waking.pop() {
            if !self.scopes.is_dormant(scope) {
                continue;
            }
            self.scopes.dormant -= 1;
            let state = self.scope_mut(scope);
            state.is_dormant = false;
            let mut next = state.last_entry;
            while let Some(&(entry, before)) = self.scopes.entries.get(next as usize) {
                match entry {
                    Entry::Needs(other) => waking.push(other),
                    Entry::Holds { literal, origin } => {
                        self.origin = origin;
                        self.join(literal, Term::TRUE);
                    }
                }
                next = before;
            }
        }
        self.origin = origin;
    }

    fn new_scope(&mut self) -> u32 {
        self.scopes.states.push(ScopeState {
            parent: self.scopes.current,
            last_entry: NONE,
            first_variable: self.variables.len() as u32,
            is_dormant: true,
        });
        self.scopes.dormant += 1;
        self.scopes.states.len() as u32 - 1
    }

    fn append(&mut self, scope: u32, entry: Entry) {
        let position = self.scopes.entries.len() as u32;
        let before = std::mem::replace(&mut self.scope_mut(scope).last_entry, position);
        self.scopes.entries.push((entry, before));
    }
}
