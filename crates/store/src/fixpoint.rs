//! Simplifying constraints again, after their variables have changed.
//!
//! Posting keeps no lists of where a variable occurs. Instead variables and constraints carry
//! times, and sweeps over all constraints revise those that are older than one of their variables.
//! The sweeps run in both directions, to follow chains either way, and on a budget that is linear
//! in the model's size. To stop early loses simplifications, and never a solution.

use microzinc_flatzinc::{Arg, Predicate, Tag, Term};

use crate::constraint::{Constraint, Op, Words};
use crate::{Error, NONE, Relation, Result, Scope, Store};

/// The budget, in words read: for any model, and for each word that it has.
const LEAST_BUDGET: usize = 200_000;
const BUDGET_PER_WORD: usize = 24;
/// How much dearer it is to revise a word than to read it.
const REVISION_COST: usize = 12;

impl Store {
    /// Revises the definitions of Booleans that have become fixed.
    #[inline]
    pub(crate) fn settle(&mut self) -> Result<()> {
        while let Some(id) = self.agenda.pop() {
            let Constraint { op, is_retired, .. } = *self.constraint(id);
            if !is_retired && (self.simplifies || matches!(op, Op::Call(_))) {
                self.revise(id)?;
            }
        }
        Ok(())
    }

    pub(crate) fn simplify(&mut self) -> Result<()> {
        self.wake_visible()?;
        if self.simplifies {
            self.sweep_to_fixpoint(0)?;
            let since = self.clock;
            self.inline_single_uses()?;
            self.sweep_to_fixpoint(since)?;
        }
        for id in 0..self.variables.len() as u32 {
            self.find(Term::variable(id));
        }
        Ok(())
    }

    fn sweep_to_fixpoint(&mut self, mut since: u32) -> Result<()> {
        let mut budget = LEAST_BUDGET + BUDGET_PER_WORD * self.words.len();
        let mut is_forward = true;
        while self.clock != since && budget > 0 && self.inconsistency.is_none() {
            since = self.clock;
            let count = self.constraints.len() as u32;
            budget = budget.saturating_sub(self.words.len() + count as usize);
            for step in 0..count {
                let id = if is_forward { step } else { count - 1 - step };
                if self.is_stale(self.constraint(id)) {
                    budget = budget.saturating_sub(REVISION_COST * self.revision_size(id));
                    self.revise(id)?;
                    self.settle()?;
                }
            }
            is_forward = !is_forward;
        }
        Ok(())
    }

    /// The members of an array are left out: many constraints may share a long one.
    #[inline]
    fn is_stale(&self, constraint: &Constraint) -> bool {
        let has_changed = |word: &Term| {
            word.as_variable()
                .is_some_and(|id| self.variable(id).changed > constraint.revised)
        };
        !constraint.is_retired
            && (has_changed(&constraint.result)
                || self.words_of(constraint).iter().any(has_changed))
    }

    fn revision_size(&self, id: u32) -> usize {
        let size = |word: &Term| {
            word.id(Tag::Array)
                .map_or(1, |array| 1 + self.arrays.get(array).len() / REVISION_COST)
        };
        self.words_of(self.constraint(id)).iter().map(size).sum()
    }

    /// Retires a constraint and posts it anew. If its normal form is the same, it comes back.
    fn revise(&mut self, id: u32) -> Result<()> {
        self.statistics.revised += 1;
        let constraint = *self.constraint(id);
        if let Some(defined) = self.defined_by(id) {
            let variable = self.variable_mut(defined);
            variable.definition = NONE;
            variable.is_implied = false;
        }
        self.constraint_mut(id).is_retired = true;
        let origin = std::mem::replace(&mut self.origin, constraint.origin);
        let annotations = std::mem::replace(&mut self.annotations.current, constraint.annotations);
        let scope = self.set_scope(Scope::ROOT);
        let outcome = self.repost(&constraint);
        self.set_scope(scope);
        self.annotations.current = annotations;
        self.origin = origin;
        match outcome {
            // With its fixed variables multiplied out it does not fit. As it stands, it does.
            Err(Error::IntegerOverflow | Error::FloatOverflow)
                if !matches!(constraint.op, Op::Call(_)) =>
            {
                *self.constraint_mut(id) = Constraint {
                    revised: self.clock,
                    ..constraint
                };
                Ok(())
            }
            outcome => outcome.map(drop),
        }
    }

    fn repost(&mut self, constraint: &Constraint) -> Result<Term> {
        let mut words = Words::from_slice(self.words_of(constraint));
        let sink = Some(self.find(constraint.result));
        match constraint.op {
            Op::Eq | Op::Le | Op::Sum => self.repost_linear(constraint.op, &words, sink),
            Op::FloatEq | Op::FloatLe | Op::FloatSum => {
                let sign = if constraint.op == Op::FloatSum {
                    1.0
                } else {
                    -1.0
                };
                let pairs = words[1..]
                    .chunks_exact(2)
                    .map(|pair| (pair[0].to_float(), pair[1]));
                let pairs = pairs.chain([(sign, words[0])]);
                match constraint.op {
                    Op::FloatEq => self.float_compare(Relation::Eq, pairs, sink),
                    Op::FloatLe => self.float_compare(Relation::Le, pairs, sink),
                    _ => self.float_sum(pairs, sink),
                }
            }
            Op::Or => self.any(&mut words, sink),
            Op::Xor => self.parity(&words, sink),
            Op::Extremum { kind, is_max } => self.extremum(kind, is_max, &words, sink),
            Op::Element(kind) => self.element(kind, words[0], words[1].0 as u32, sink),
            Op::Apply(builtin) => self.apply(builtin, &words, sink),
            Op::Call(Predicate::Builtin(builtin)) if sink == Some(Term::TRUE) => {
                let members = |word: &Term| {
                    word.id(Tag::Array)
                        .map(|array| self.arrays.get(array).to_vec())
                };
                let arrays: Vec<_> = words.iter().map(members).collect();
                let arguments = arrays
                    .iter()
                    .zip(&words)
                    .map(|(array, &word)| array.as_deref().map_or(Arg::Term(word), Arg::Array));
                self.relation(builtin, &arguments.collect::<Vec<_>>(), sink)
            }
            Op::Call(_) => {
                words.iter_mut().for_each(|word| *word = self.find(*word));
                self.share(constraint.op, &words, crate::constraint::Image::BOOL, sink)
            }
        }
    }

    /// Puts each sum or disjunction that is used once into its user, if that is of its own sort.
    fn inline_single_uses(&mut self) -> Result<()> {
        let users = self.sole_users();
        let mut hosts = Vec::new();
        for (id, &user) in (0..).zip(&users).filter(|(_, user)| **user < SEVERAL) {
            if self.fits_into(id, user) {
                self.variable_mut(id).is_inlined = true;
                hosts.push(user);
            }
        }
        hosts.retain(|&host| {
            self.defined_by(host)
                .is_none_or(|id| !self.variable(id).is_inlined)
        });
        hosts.sort_unstable();
        hosts.dedup();
        for host in hosts {
            if !self.constraint(host).is_retired {
                self.revise(host)?;
                self.settle()?;
            }
        }
        Ok(())
    }

    fn fits_into(&self, id: u32, user: u32) -> bool {
        let variable = self.variable(id);
        if variable.definition == NONE || !variable.is_implied {
            return false;
        }
        let (definition, user) = (self.constraint(variable.definition), self.constraint(user));
        match (definition.op, user.op) {
            (Op::Sum, Op::Eq | Op::Le | Op::Sum)
            | (Op::FloatSum, Op::FloatEq | Op::FloatLe | Op::FloatSum) => true,
            (Op::Or, Op::Or) => {
                // A search would make a long clause of many disjunctions quadratic.
                let words = self.words_of(user);
                let result = self.resolve(definition.result);
                words
                    .binary_search_by_key(&id, |word| word.0 as u32)
                    .is_ok_and(|at| words[at] == result)
            }
            _ => false,
        }
    }

    /// For each variable, the one live constraint that reads it, or `SEVERAL`, or `NONE`.
    fn sole_users(&self) -> Vec<u32> {
        let mut users = Users {
            store: self,
            of: vec![NONE; self.variables.len()],
            arrays: vec![false; self.arrays.count()],
        };
        self.for_each_visible(&mut |_, term| users.note(term, SEVERAL));
        for (id, constraint) in (0..).zip(&self.constraints) {
            if !constraint.is_retired && self.defined_by(id).is_none() {
                users.note(constraint.result, SEVERAL);
                users.note_arguments(id);
            }
        }
        for (id, variable) in self.variables.iter().enumerate().rev() {
            if variable.definition != NONE && (users.of[id] != NONE || !variable.is_implied) {
                users.note_arguments(variable.definition);
            }
        }
        users.of
    }
}

const SEVERAL: u32 = NONE - 1;

struct Users<'a> {
    store: &'a Store,
    of: Vec<u32>,
    arrays: Vec<bool>,
}

impl Users<'_> {
    #[inline]
    fn note(&mut self, term: Term, user: u32) {
        if let Some(id) = self.store.resolve(term).as_variable() {
            let known = &mut self.of[id as usize];
            *known = if *known == NONE { user } else { SEVERAL };
        }
    }

    #[inline]
    fn note_arguments(&mut self, user: u32) {
        let store = self.store;
        for &word in store.words_of(store.constraint(user)) {
            match word.id(Tag::Array) {
                None => self.note(word, user),
                Some(array) if std::mem::replace(&mut self.arrays[array as usize], true) => {}
                Some(array) => store
                    .arrays
                    .get(array)
                    .iter()
                    .for_each(|&member| self.note(member, SEVERAL)),
            }
        }
    }
}
