//! Constraints in normal form, and the sharing of equal ones.

use std::hash::{Hash, Hasher};

use microzinc_flatzinc::{Builtin, Kind, Predicate, Tag, Term};
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use crate::domain::Values;
use crate::variable::Variable;
use crate::{NONE, Result, Store};

/// The arguments of a constraint that is being made.
pub(crate) type Words = SmallVec<[Term; 12]>;

/// Where the result of an operation goes: into a term that is there, or into a new variable.
pub(crate) type Sink = Option<Term>;

/// What a constraint computes from its words.
///
/// The words of a linear operation are a constant `k`, then coefficients and variables in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Whether the sum equals `k`.
    Eq,
    /// Whether the sum is at most `k`.
    Le,
    /// The sum, plus `k`.
    Sum,
    FloatEq,
    FloatLe,
    FloatSum,
    /// Whether any of the literals holds.
    Or,
    /// Whether an odd number of them do.
    Xor,
    /// The least or the greatest of integers or floats.
    Extremum {
        kind: Kind,
        is_max: bool,
    },
    /// The member at an index, of an interned array.
    Element(Kind),
    /// The last argument of a built-in that has no arrays, from the others.
    Apply(Builtin),
    /// Whether a predicate holds, of which nothing is known.
    Call(Predicate),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub op: Op,
    pub result: Term,
    pub start: u32,
    pub length: u32,
    /// The time at which it was last simplified.
    pub revised: u32,
    pub origin: u32,
    pub annotations: u32,
    /// Whether a revision found it entailed or replaced it. It stays in the table.
    pub is_retired: bool,
    /// Whether it was made in a scope that was not known to be needed.
    pub is_scoped: bool,
}

/// What an operation can give, as its arguments stand.
pub(crate) struct Image {
    pub values: Values,
    /// Whether it has a value for all of them.
    pub is_total: bool,
}

impl Image {
    pub const BOOL: Self = Self::total(Values::Bool);

    pub const fn total(values: Values) -> Self {
        Self {
            values,
            is_total: true,
        }
    }
}

/// A loop posts constraints that differ only a little in their last word. These lie side by side in
/// the table, which saves cache misses, and are told apart by the top bits.
#[inline]
pub(crate) fn hash(op: Op, words: &[Term]) -> u32 {
    const NEIGHBOURS: u64 = 16;
    let (last, rest) = words.split_last().unwrap_or((&Term(0), words));
    let mut hasher = FxHasher::default();
    op.hash(&mut hasher);
    rest.iter().for_each(|word| hasher.write_u64(word.0));
    hasher.write_u64(last.0 / NEIGHBOURS);
    let hash = hasher.finish();
    (hash ^ hash >> 32).wrapping_add(last.0 % NEIGHBOURS * (1 << 25 | 1)) as u32
}

/// The table reads both ends of a hash of 64 bits.
#[inline]
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Store {
    #[inline]
    pub(crate) fn constraint(&self, id: u32) -> &Constraint {
        &self.constraints[id as usize]
    }

    #[inline]
    pub(crate) fn words_of(&self, constraint: &Constraint) -> &[Term] {
        &self.words[constraint.start as usize..][..constraint.length as usize]
    }

    /// Whether a constraint reads only variables older than this one.
    pub(crate) fn precedes(&self, constraint: u32, variable: u32) -> bool {
        let is_older = |term: &Term| {
            term.as_variable().is_none_or(|id| id < variable)
                || self
                    .resolve(*term)
                    .as_variable()
                    .is_none_or(|id| id < variable)
        };
        self.words_of(self.constraint(constraint))
            .iter()
            .all(|word| match word.id(Tag::Array) {
                Some(array) => {
                    self.arrays[array].newest < Some(variable)
                        || self.arrays[array].members.iter().all(is_older)
                }
                None => is_older(word),
            })
    }

    /// The variable that a constraint defines. If there is none, the model must keep it.
    #[inline]
    pub(crate) fn defined_by(&self, id: u32) -> Option<u32> {
        let result = self.resolve(self.constraint(id).result);
        result
            .as_variable()
            .filter(|&variable| self.variable(variable).definition == id)
    }

    /// Ends a rule that has found its result among the terms that are there.
    #[inline]
    pub(crate) fn conclude(&mut self, result: Term, sink: Sink) -> Result<Term> {
        self.statistics.folded += 1;
        let Some(sink) = sink else { return Ok(result) };
        self.join(result, sink);
        Ok(sink)
    }

    /// Ends a rule that has put all of its constraint into domains.
    pub(crate) fn absorbed(&mut self, result: Term) -> Result<Term> {
        self.statistics.absorbed += 1;
        Ok(result)
    }

    /// Ends a rule that needs a constraint: finds its equal, or adds it.
    pub(crate) fn share(
        &mut self,
        op: Op,
        words: &[Term],
        image: Image,
        sink: Sink,
    ) -> Result<Term> {
        if !self.simplifies {
            let id = self.add(op, words);
            return Ok(self.bind(id, image, sink));
        }
        if image.is_total
            && let Some(value) = self.sole_value(&image.values)
        {
            return self.conclude(value, sink);
        }
        let hash = hash(op, words);
        let is_equal = |&[id, other]: &[u32; 2]| {
            other == hash
                && self.constraint(id).op == op
                && self.words_of(self.constraint(id)) == words
        };
        let id = match self.table.find(widen(hash), is_equal) {
            Some(&[id, _]) if self.constraint(id).is_retired => id,
            Some(&[id, _]) => return Ok(self.reuse(id, sink)),
            None => {
                let id = self.add(op, words);
                self.table
                    .insert_unique(widen(hash), [id, hash], |entry| widen(entry[1]));
                id
            }
        };
        Ok(self.bind(id, image, sink))
    }

    fn reuse(&mut self, id: u32, sink: Sink) -> Term {
        self.statistics.shared += 1;
        let annotations = self.annotations.current;
        if annotations != NONE && self.constraint(id).annotations == NONE {
            self.constraint_mut(id).annotations = annotations;
        }
        let result = self.constraint(id).result;
        if let Some(sink) = sink {
            self.join(result, sink);
        }
        self.find(result)
    }

    #[inline]
    fn add(&mut self, op: Op, words: &[Term]) -> u32 {
        self.constraints.push(Constraint {
            op,
            result: Term::TRUE,
            start: self.words.len() as u32,
            length: words.len() as u32,
            revised: self.clock,
            origin: self.origin,
            annotations: self.annotations.current,
            is_retired: false,
            is_scoped: self.scopes.is_deferring(),
        });
        self.words.extend_from_slice(words);
        self.constraints.len() as u32 - 1
    }

    /// Gives a new or retired constraint its result.
    #[inline]
    fn bind(&mut self, id: u32, image: Image, sink: Sink) -> Term {
        let result = match sink {
            None => self.new_defined(id, &image),
            Some(sink) if !self.simplifies => sink,
            Some(sink) => {
                self.confine(sink, &image.values);
                let result = self.find(sink);
                if let Some(variable) = result.as_variable() {
                    self.adopt(
                        variable,
                        id,
                        image.is_total && self.admits(variable, &image.values),
                    );
                }
                result
            }
        };
        let clock = self.clock;
        let constraint = self.constraint_mut(id);
        constraint.result = result;
        constraint.revised = clock;
        constraint.is_retired = false;
        result
    }

    #[inline]
    fn new_defined(&mut self, definition: u32, image: &Image) -> Term {
        if let Some(value) = self.sole_value(&image.values) {
            return value;
        }
        let term = Term::variable(self.variables.len() as u32);
        self.variables.push(Variable {
            definition,
            is_implied: image.is_total,
            is_anonymous: true,
            ..Variable::new(term, &image.values, self.origin)
        });
        term
    }
}
