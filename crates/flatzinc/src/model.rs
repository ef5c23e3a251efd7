//! A flat model, as writers and solvers read it.
//!
//! Variables are numbered from 0 without gaps, and every term has the kind that its place asks
//! for. The arguments of all constraints lie in one pool.

use std::sync::Arc;

use microzinc_values::ranges::Range;

use crate::{Annotation, Arg, Builtin, Constants, Kind, Parameter, Tag, Term};

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub constants: Constants,
    pub natives: Vec<Native>,
    pub variables: Vec<Variable>,
    pub outputs: Vec<Output>,
    pub goal: Goal,
    /// The annotations of the solve item.
    pub search: Vec<Annotation>,
    /// Annotations with their variables, in ascending order of variable.
    pub variable_annotations: Vec<(u32, Annotation)>,
    /// The lists of annotations that constraints have.
    pub annotation_lists: Vec<Vec<Annotation>>,
    /// The origin of an inconsistency. The model then has one constraint, which is false.
    pub inconsistency: Option<u32>,
    /// The arrays that arguments name by [`Tag::Array`], with their types.
    pub(crate) arrays: Vec<(Parameter, Arc<[Term]>)>,
    rows: Vec<Row>,
    pool: Vec<Term>,
}

/// A predicate that only the solver knows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Native {
    pub name: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    Builtin(Builtin),
    /// A position among the native predicates.
    Native(u32),
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub kind: Kind,
    /// A constant set, of floats for a float, and unread for a Boolean. See [`Model::domain`].
    pub domain: Term,
    /// Whether no output shows it and no search names it.
    pub is_introduced: bool,
    /// Whether a constraint says that it defines it.
    pub is_defined: bool,
    /// Where it came from, in the terms of whoever made it.
    pub origin: u32,
}

/// The values of a variable. There is at least one, and bounds may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain<'a> {
    Bool,
    Int(&'a [Range]),
    Float([f64; 2]),
    /// The subsets of this set.
    Set(&'a [Range]),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    pub name: String,
    pub kind: Kind,
    /// One for each dimension: none for a scalar.
    pub index_sets: Vec<Range>,
    /// Variables and constants; one for a scalar.
    pub terms: Vec<Term>,
}

/// In a model, an objective is a variable, of integers or of floats.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    #[default]
    Satisfy,
    Minimize(Term),
    Maximize(Term),
}

impl Goal {
    pub fn objective(self) -> Option<Term> {
        match self {
            Self::Satisfy => None,
            Self::Minimize(objective) | Self::Maximize(objective) => Some(objective),
        }
    }

    /// The same sense with another objective.
    pub fn map(self, map: impl FnOnce(Term) -> Term) -> Self {
        match self {
            Self::Satisfy => Self::Satisfy,
            Self::Minimize(objective) => Self::Minimize(map(objective)),
            Self::Maximize(objective) => Self::Maximize(map(objective)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Row {
    predicate: Predicate,
    /// Where its arguments end in the pool, and those of the next row begin.
    end: u32,
    defines: u32,
    annotations: u32,
    origin: u32,
}

const NOTHING: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Constraint<'a> {
    pub predicate: Predicate,
    /// The variable of its `defines_var`. Definitions form no cycle.
    pub defines: Option<u32>,
    /// A position among the model's lists of annotations.
    pub annotations: Option<u32>,
    /// Where it came from, in the terms of whoever made it.
    pub origin: u32,
    pub(crate) words: &'a [Term],
    arrays: &'a [(Parameter, Arc<[Term]>)],
}

impl<'a> Constraint<'a> {
    pub fn arguments(&self) -> impl Iterator<Item = Arg<'a>> + use<'a> {
        let Self {
            mut words, arrays, ..
        } = *self;
        std::iter::from_fn(move || {
            let word = *words.split_off_first()?;
            Some(match (word.id(Tag::Inline), word.id(Tag::Array)) {
                (Some(length), _) => Arg::Array(words.split_off(..length as usize)?),
                (_, Some(id)) => Arg::Array(&arrays[id as usize].1),
                _ => Arg::Term(word),
            })
        })
    }
}

impl Model {
    pub fn domain(&self, variable: u32) -> Domain<'_> {
        let Variable { kind, domain, .. } = self.variables[variable as usize];
        match kind {
            Kind::Bool => Domain::Bool,
            Kind::Int => Domain::Int(self.constants.set(domain)),
            Kind::Float => Domain::Float(self.constants.float_set(domain)[0]),
            Kind::Set | Kind::FloatSet | Kind::String => Domain::Set(self.constants.set(domain)),
        }
    }

    pub fn constraints(&self) -> impl ExactSizeIterator<Item = Constraint<'_>> {
        (0..self.rows.len()).map(|position| self.constraint(position))
    }

    #[inline]
    pub fn constraint(&self, position: usize) -> Constraint<'_> {
        let row = self.rows[position];
        let start = position
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].end);
        Constraint {
            predicate: row.predicate,
            defines: Some(row.defines).filter(|&variable| variable != NOTHING),
            annotations: Some(row.annotations).filter(|&list| list != NOTHING),
            origin: row.origin,
            words: &self.pool[start as usize..row.end as usize],
            arrays: &self.arrays,
        }
    }

    #[inline]
    pub fn name(&self, predicate: Predicate) -> &str {
        match predicate {
            Predicate::Builtin(builtin) => builtin.name(),
            Predicate::Native(id) => &self.natives[id as usize].name,
        }
    }

    #[inline]
    pub fn parameters(&self, predicate: Predicate) -> &[Parameter] {
        match predicate {
            Predicate::Builtin(builtin) => builtin.parameters(),
            Predicate::Native(id) => &self.natives[id as usize].parameters,
        }
    }

    /// Makes room for so many variables, constraints and words of arguments.
    pub fn reserve(&mut self, variables: usize, constraints: usize, words: usize) {
        self.variables.reserve(variables);
        self.rows.reserve(constraints);
        self.pool.reserve(words);
    }

    /// Adds a variable that is neither introduced nor defined.
    pub fn add_variable(&mut self, domain: Domain<'_>) -> Term {
        let (kind, domain) = match domain {
            Domain::Bool => (Kind::Bool, Term::FALSE),
            Domain::Int(set) => (Kind::Int, self.constants.add_set(set)),
            Domain::Float(bounds) => (Kind::Float, self.constants.add_float_set(&[bounds])),
            Domain::Set(set) => (Kind::Set, self.constants.add_set(set)),
        };
        self.variables.push(Variable {
            kind,
            domain,
            is_introduced: false,
            is_defined: false,
            origin: 0,
        });
        Term::variable(self.variables.len() as u32 - 1)
    }

    /// Adds a constraint that defines nothing.
    pub fn add_constraint(&mut self, predicate: Predicate, arguments: &[Arg<'_>]) {
        for argument in arguments {
            match *argument {
                Arg::Term(term) => self.push_word(term),
                Arg::Array(members) => self.push_array(members),
            }
        }
        self.end_constraint(predicate, None, None, 0);
    }

    /// The word for an array that is written once, however often it is used.
    pub fn add_array(&mut self, kind: Kind, members: Arc<[Term]>) -> Term {
        let is_var = members.iter().any(|member| member.is_variable());
        self.arrays.push((
            Parameter {
                kind,
                is_var,
                is_array: true,
            },
            members,
        ));
        Term::tagged(Tag::Array, self.arrays.len() as u32 - 1)
    }

    /// Whether an array from [`add_array`](Self::add_array) has a variable among its members.
    pub fn has_variables(&self, array: Term) -> bool {
        array
            .id(Tag::Array)
            .is_some_and(|id| self.arrays[id as usize].0.is_var)
    }

    /// Adds to the arguments of the constraint that is being built: a term, a word from
    /// [`add_array`](Self::add_array), or a [`Tag::Inline`] that its members follow.
    #[inline]
    pub fn push_word(&mut self, word: Term) {
        self.pool.push(word);
    }

    /// Adds an array that only this constraint has.
    #[inline]
    pub fn push_array(&mut self, members: &[Term]) {
        self.push_word(Term::tagged(Tag::Inline, members.len() as u32));
        self.pool.extend_from_slice(members);
    }

    /// Makes a constraint of the words pushed since the last.
    #[inline]
    pub fn end_constraint(
        &mut self,
        predicate: Predicate,
        defines: Option<u32>,
        annotations: Option<u32>,
        origin: u32,
    ) {
        if let Some(variable) = defines {
            self.variables[variable as usize].is_defined = true;
        }
        let end = self.pool.len() as u32;
        self.rows.push(Row {
            predicate,
            end,
            defines: defines.unwrap_or(NOTHING),
            annotations: annotations.unwrap_or(NOTHING),
            origin,
        });
    }
}
