//! Putting a sum or a disjunction that is used once into its user.
//!
//! This waits until the end, when uses can be counted. The definition is only marked: revising the
//! outermost user then spreads out all that are nested in it, so a chain costs its length.

use microzinc_flatzinc::{Tag, Term};

use crate::constraint::{Constraint, Op};
use crate::{NONE, Result, Store};

/// In place of a variable's one user.
const SEVERAL: u32 = NONE - 1;

impl Store {
    pub(crate) fn inline_single_uses(&mut self) -> Result<()> {
        let is_candidate = |constraint: &Constraint| {
            matches!(constraint.op, Op::Sum | Op::FloatSum | Op::Or)
                && constraint.result.is_variable()
        };
        if !self.constraints.iter().any(is_candidate) {
            return Ok(());
        }
        let users = (0..).zip(Users::of(self));
        let inlined: Vec<_> = users
            .filter(|&(id, user)| user < SEVERAL && self.fits_into(id, user))
            .collect();
        inlined
            .iter()
            .for_each(|&(id, _)| self.variable_mut(id).is_inlined = true);
        let is_outermost = |&host: &u32| {
            self.defined_by(host)
                .is_none_or(|id| !self.variable(id).is_inlined)
        };
        let mut hosts: Vec<_> = inlined
            .iter()
            .map(|pair| pair.1)
            .filter(is_outermost)
            .collect();
        hosts.sort_unstable();
        hosts.dedup();
        for host in hosts {
            if !self.constraint(host).is_retired {
                self.revise(host)?;
                self.settle()?;
            }
        }
        inlined
            .iter()
            .for_each(|&(id, _)| self.variable_mut(id).is_inlined = false);
        Ok(())
    }

    #[inline]
    fn fits_into(&self, id: u32, user: u32) -> bool {
        let variable = self.variable(id);
        if !variable.is_implied {
            return false;
        }
        let (definition, user) = (self.constraint(variable.definition), self.constraint(user));
        match (definition.op, user.op) {
            (Op::Sum, Op::Eq | Op::Le | Op::Sum)
            | (Op::FloatSum, Op::FloatEq | Op::FloatLe | Op::FloatSum) => true,
            (Op::Or, Op::Or) => {
                let literals = self.words_of(user);
                let position = literals.binary_search_by_key(&id, |literal| literal.0 as u32);
                position.is_ok_and(|position| literals[position] == self.resolve(definition.result))
            }
            _ => false,
        }
    }
}

struct Users<'a> {
    store: &'a Store,
    sole: Vec<u32>,
    seen_arrays: Vec<bool>,
}

impl Users<'_> {
    /// For each variable, the one live constraint that reads it, or `SEVERAL`, or `NONE`.
    fn of(store: &Store) -> Vec<u32> {
        let mut users = Users {
            store,
            sole: vec![NONE; store.variables.len()],
            seen_arrays: vec![false; store.arrays.count()],
        };
        store.for_each_visible(&mut |_, term| users.pin(term));
        for (id, constraint) in (0..).zip(&store.constraints) {
            if !constraint.is_retired && store.defined_by(id).is_none() {
                users.pin(constraint.result);
                users.read(id);
            }
        }
        for (id, variable) in store.variables.iter().enumerate().rev() {
            if variable.definition != NONE && (users.sole[id] != NONE || !variable.is_implied) {
                users.read(variable.definition);
            }
        }
        users.sole
    }

    /// Notes a use that needs the variable itself.
    #[inline]
    fn pin(&mut self, term: Term) {
        if let Some(id) = self.store.resolve(term).as_variable() {
            self.sole[id as usize] = SEVERAL;
        }
    }

    /// The sweeps have resolved the words, unless their budget ran out. A use that is missed then
    /// costs one copy of a definition.
    #[inline]
    fn read(&mut self, user: u32) {
        let store = self.store;
        for &word in store.words_of(store.constraint(user)) {
            if let Some(id) = word.as_variable() {
                let known = &mut self.sole[id as usize];
                *known = if *known == NONE { user } else { SEVERAL };
            } else if let Some(array) = word.id(Tag::Array)
                && !std::mem::replace(&mut self.seen_arrays[array as usize], true)
            {
                store.arrays[array]
                    .open_members()
                    .iter()
                    .for_each(|&member| self.pin(member));
            }
        }
    }
}
