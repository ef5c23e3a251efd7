//! Checkpoints.
//!
//! Tables only grow, so going back truncates them. An entry that was there at the last checkpoint
//! is copied to the trail before it changes. Both cost what has changed, and no more.

use microzinc_flatzinc::{Goal, Kind};

use crate::constraint::{self, Constraint};
use crate::scope::ScopeState;
use crate::variable::Variable;
use crate::{Statistics, Store};

/// A state of a store, to which it can [return](Store::rollback).
#[derive(Debug)]
#[must_use]
pub struct Checkpoint {
    serial: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Trail {
    marks: Vec<Mark>,
    /// The sizes at the last mark. Newer entries need no copy.
    watched: Sizes,
    changes: Vec<Change>,
    serial: u64,
}

#[derive(Clone)]
enum Change {
    Variable(u32, Variable),
    Constraint(u32, Constraint),
    Scope(u32, ScopeState),
}

#[derive(Clone, Copy, Default)]
struct Sizes {
    variables: u32,
    constraints: u32,
    scopes: u32,
    clock: u32,
}

#[derive(Clone)]
struct Mark {
    serial: u64,
    sizes: Sizes,
    changes: usize,
    words: usize,
    arrays: usize,
    constants: [usize; 2],
    scope: u32,
    scope_entries: usize,
    dormant_scopes: u32,
    annotation: u32,
    annotation_links: usize,
    variable_annotations: usize,
    outputs: usize,
    search: usize,
    declared: usize,
    goal: (Kind, Goal),
    simplified: (u32, usize),
    inconsistency: Option<u32>,
    statistics: Statistics,
}

impl Store {
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.trail.serial += 1;
        self.trail.watched = Sizes {
            variables: self.variables.len() as u32,
            constraints: self.constraints.len() as u32,
            scopes: self.scopes.states.len() as u32,
            clock: self.clock,
        };
        self.trail.marks.push(Mark {
            serial: self.trail.serial,
            sizes: self.trail.watched,
            changes: self.trail.changes.len(),
            words: self.words.len(),
            arrays: self.arrays.count(),
            constants: self.constants.mark(),
            scope: self.scopes.current,
            scope_entries: self.scopes.entries.len(),
            dormant_scopes: self.scopes.dormant,
            annotation: self.annotations.current,
            annotation_links: self.annotations.links.len(),
            variable_annotations: self.annotations.on_variables.len(),
            outputs: self.interface.outputs.len(),
            search: self.interface.search.len(),
            declared: self.interface.declared.len(),
            goal: self.interface.goal,
            simplified: self.simplified,
            inconsistency: self.inconsistency,
            statistics: self.statistics,
        });
        Checkpoint {
            serial: self.trail.serial,
        }
    }

    /// Undoes everything since the checkpoint, but for declared predicates. Terms made since are
    /// no longer valid, and rolling back to a later checkpoint now does nothing.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        let Ok(depth) = self
            .trail
            .marks
            .binary_search_by_key(&checkpoint.serial, |mark| mark.serial)
        else {
            return;
        };
        let mark = self.trail.marks[depth].clone();
        self.trail.marks.truncate(depth);
        self.trail.watched = self
            .trail
            .marks
            .last()
            .map(|mark| mark.sizes)
            .unwrap_or_default();
        for change in self.trail.changes.drain(mark.changes..).rev() {
            match change {
                Change::Variable(id, variable) => self.variables[id as usize] = variable,
                Change::Constraint(id, constraint) => self.constraints[id as usize] = constraint,
                Change::Scope(id, state) => self.scopes.states[id as usize] = state,
            }
        }
        self.truncate(&mark);
        self.clock = mark.sizes.clock;
        self.scopes.current = mark.scope;
        self.scopes.dormant = mark.dormant_scopes;
        self.annotations.current = mark.annotation;
        self.interface.goal = mark.goal;
        self.simplified = mark.simplified;
        self.inconsistency = mark.inconsistency;
        self.statistics = mark.statistics;
    }

    fn truncate(&mut self, mark: &Mark) {
        for id in mark.sizes.constraints..self.constraints.len() as u32 {
            let hash = constraint::hash(self.constraint(id).op, self.words_of(self.constraint(id)));
            if let Ok(entry) = self
                .table
                .find_entry(constraint::widen(hash), |entry| entry[0] == id)
            {
                entry.remove();
            }
        }
        self.variables.truncate(mark.sizes.variables as usize);
        self.constraints.truncate(mark.sizes.constraints as usize);
        self.words.truncate(mark.words);
        self.arrays.truncate(mark.arrays);
        self.constants.truncate(mark.constants);
        self.scopes.states.truncate(mark.sizes.scopes as usize);
        self.scopes.entries.truncate(mark.scope_entries);
        for link in self.annotations.links.drain(mark.annotation_links..) {
            self.annotations.ids.remove(&link);
        }
        self.annotations
            .on_variables
            .truncate(mark.variable_annotations);
        self.interface.outputs.truncate(mark.outputs);
        self.interface.search.truncate(mark.search);
        self.interface.declared.truncate(mark.declared);
        self.agenda.clear();
        self.elements = Default::default();
    }

    #[inline]
    pub(crate) fn variable_mut(&mut self, id: u32) -> &mut Variable {
        let variable = &mut self.variables[id as usize];
        if id < self.trail.watched.variables && variable.changed <= self.trail.watched.clock {
            self.trail
                .changes
                .push(Change::Variable(id, variable.clone()));
        }
        variable
    }

    /// A variable whose domain is about to change, so that its constraints need revising.
    #[inline]
    pub(crate) fn change(&mut self, id: u32) -> &mut Variable {
        self.clock = self.clock.saturating_add(1);
        let clock = self.clock;
        let variable = self.variable_mut(id);
        variable.changed = clock;
        variable
    }

    #[inline]
    pub(crate) fn constraint_mut(&mut self, id: u32) -> &mut Constraint {
        let constraint = &mut self.constraints[id as usize];
        if id < self.trail.watched.constraints {
            self.trail.changes.push(Change::Constraint(id, *constraint));
        }
        constraint
    }

    pub(crate) fn scope_mut(&mut self, id: u32) -> &mut ScopeState {
        let state = &mut self.scopes.states[id as usize];
        if id < self.trail.watched.scopes {
            self.trail.changes.push(Change::Scope(id, *state));
        }
        state
    }
}
