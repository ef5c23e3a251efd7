//! Simplifying constraints again, after their variables have changed.
//!
//! Posting keeps no lists of where a variable occurs. Instead variables and constraints carry
//! times, and sweeps over all constraints revise those that are older than one of their variables.
//! The sweeps run in both directions, to follow chains either way, and on a budget that is linear
//! in the model's size. To stop early loses simplifications, and never a solution.

use microzinc_flatzinc::{Arg, Predicate, Tag, Term};

use crate::constraint::{Constraint, Image, Op, Words};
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

    /// Narrows the domains by what has been posted, as far as the budget goes. More can be posted
    /// afterwards.
    pub fn narrow_domains(&mut self) -> Result<()> {
        self.sweep_to_fixpoint(0)
    }

    pub(crate) fn simplify(&mut self) -> Result<()> {
        self.wake_visible()?;
        if self.simplifies && self.simplified != (self.clock, self.constraints.len()) {
            self.sweep_to_fixpoint(self.simplified.0)?;
            let since = self.clock;
            self.inline_single_uses()?;
            self.sweep_to_fixpoint(since)?;
            self.simplified = (self.clock, self.constraints.len());
        }
        for id in 0..self.variables.len() as u32 {
            self.find(Term::variable(id));
        }
        Ok(())
    }

    fn sweep_to_fixpoint(&mut self, mut since: u32) -> Result<()> {
        let mut budget = LEAST_BUDGET + BUDGET_PER_WORD * self.words.len();
        let mut spent = 0;
        for round in 0.. {
            if self.clock == since || spent > budget || self.inconsistency.is_some() {
                break;
            }
            since = self.clock;
            let settled = self.statistics.fixed + self.statistics.joined;
            spent += self.sweep(round % 2 == 0)?;
            // Bounds that only creep are left to the solver, unless the model is small.
            if round > 0 && settled == self.statistics.fixed + self.statistics.joined {
                budget = LEAST_BUDGET;
            }
        }
        Ok(())
    }

    /// Revises each stale constraint, and returns the cost.
    fn sweep(&mut self, is_forward: bool) -> Result<usize> {
        let count = self.constraints.len() as u32;
        let mut cost = self.words.len() + count as usize;
        for step in 0..count {
            let id = if is_forward { step } else { count - 1 - step };
            let constraint = self.constraint(id);
            if !self.is_stale(constraint) {
                continue;
            }
            if self.stands(constraint) {
                self.constraint_mut(id).revised = self.clock;
            } else {
                cost += REVISION_COST * self.revision_size(id);
                self.revise(id)?;
                self.settle()?;
            }
        }
        Ok(cost)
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

    /// Whether a linear relation that narrows nothing is sure to stay as it is. Most stale ones
    /// are, and this is far quicker than to revise them.
    #[inline]
    fn stands(&self, constraint: &Constraint) -> bool {
        let is_open = |term: Term| term.is_variable() && self.resolve(term) == term;
        let is_passive = match constraint.op {
            Op::Eq if constraint.result == Term::FALSE => constraint.length > 3,
            Op::Eq | Op::Le => is_open(constraint.result),
            _ => false,
        };
        if !is_passive {
            return false;
        }
        let words = self.words_of(constraint);
        let limit = self.constants.int(words[0]);
        let mut sum = [Some(0_i64); 2];
        for &[factor, term] in words[1..].as_chunks().0 {
            let (factor, variable) = (self.constants.int(factor), self.variable(term.0 as u32));
            let has_become_binary = variable.is_binary() && variable.changed > constraint.revised;
            let misses = words.len() == 3 && !variable.contains(limit);
            if variable.value != term || has_become_binary || misses {
                return false;
            }
            let [low, high] = variable.bounds;
            let ends = if factor > 0 { [low, high] } else { [high, low] };
            sum = [0, 1].map(|side| sum[side]?.checked_add(factor.checked_mul(ends[side])?));
        }
        matches!(sum, [Some(low), Some(high)] if low < limit && limit + 1 < high)
    }

    fn revision_size(&self, id: u32) -> usize {
        let size = |word: &Term| {
            word.id(Tag::Array).map_or(1, |array| {
                1 + self.arrays[array].members.len() / REVISION_COST
            })
        };
        self.words_of(self.constraint(id)).iter().map(size).sum()
    }

    /// Retires a constraint and posts it anew. If its normal form is the same, it comes back.
    pub(crate) fn revise(&mut self, id: u32) -> Result<()> {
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
                        .map(|array| self.arrays[array].members.clone())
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
                self.share(constraint.op, &words, Image::BOOL, sink)
            }
        }
    }
}
