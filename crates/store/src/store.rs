//! The store itself, its constants and its new variables.

use hashbrown::HashTable;
use microzinc_flatzinc::{Builtin, Constants, Kind, Model, Native, Parameter, Predicate, Term};
use microzinc_values::ranges::{self, Range};

use crate::annotations::Annotations;
use crate::arrays::Arrays;
use crate::constraint::Constraint;
use crate::domain::{Holes, Values};
use crate::interface::Interface;
use crate::rules::ElementCache;
use crate::scope::Scopes;
use crate::trail::Trail;
use crate::variable::{Variable, is_far};
use crate::{Options, Result, Statistics, Target, emit};

/// Collects variables and constraints, and makes a flat [`Model`] of them.
///
/// Every term passed to it must be [valid](Self::is_valid) for its place.
#[derive(Clone, Default)]
pub struct Store {
    pub(crate) simplifies: bool,
    pub(crate) target: Target,
    pub(crate) constants: Constants,
    pub(crate) arrays: Arrays,
    pub(crate) natives: Vec<Native>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) constraints: Vec<Constraint>,
    /// The arguments of all constraints.
    pub(crate) words: Vec<Term>,
    /// Constraints by operation and arguments: an id, and the hash that it is filed under.
    pub(crate) table: HashTable<[u32; 2]>,
    /// Definitions whose Boolean has become fixed, and that are yet to be revised.
    pub(crate) agenda: Vec<u32>,
    pub(crate) scopes: Scopes,
    pub(crate) annotations: Annotations,
    pub(crate) interface: Interface,
    pub(crate) trail: Trail,
    pub(crate) elements: ElementCache,
    /// The last domain with holes, which the next variable of an array will share.
    pub(crate) recent_holes: Holes,
    /// Counts the changes to domains.
    pub(crate) clock: u32,
    /// The clock and the number of constraints at the end of the last simplification.
    pub(crate) simplified: (u32, usize),
    pub(crate) origin: u32,
    pub(crate) inconsistency: Option<u32>,
    pub(crate) statistics: Statistics,
}

impl Store {
    pub fn new(options: Options) -> Self {
        Self {
            simplifies: options.simplify,
            target: options.target,
            ..Self::default()
        }
    }

    /// Says where the variables and constraints that follow come from.
    #[inline]
    pub fn set_origin(&mut self, origin: u32) {
        self.origin = origin;
    }

    /// The origin of the first constraint that was found to leave no solution.
    #[inline]
    pub fn inconsistency(&self) -> Option<u32> {
        self.inconsistency
    }

    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// How many variables and constraints have been made.
    #[inline]
    pub fn counts(&self) -> [usize; 2] {
        [self.variables.len(), self.constraints.len()]
    }

    /// The memory that those take up.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.variables)
            + size_of_val(&*self.constraints)
            + size_of_val(&*self.words)
            + self.table.allocation_size()
    }

    /// Simplifies, and makes the flat model. More can be posted afterwards.
    pub fn finish(&mut self) -> Result<Model> {
        self.simplify()?;
        Ok(emit::model(self))
    }

    #[inline]
    pub fn constants(&self) -> &Constants {
        &self.constants
    }

    #[inline]
    pub fn constant_int(&mut self, value: i64) -> Term {
        self.constants.add_int(value)
    }

    pub fn constant_set(&mut self, set: &[Range]) -> Term {
        self.constants.add_set(set)
    }

    pub fn constant_float_set(&mut self, intervals: &[[f64; 2]]) -> Term {
        self.constants.add_float_set(intervals)
    }

    pub fn constant_string(&mut self, text: &str) -> Term {
        self.constants.add_string(text)
    }

    /// Whether a term, which may be any bits, can stand where that kind is asked for.
    #[inline]
    pub fn is_valid(&self, term: Term, kind: Kind) -> bool {
        let Some(id) = term.as_variable() else {
            return self.constants.holds(term, kind);
        };
        self.variables
            .get(id as usize)
            .is_some_and(|variable| match kind {
                Kind::Int if !term.is_complement() => {
                    matches!(variable.kind, Kind::Bool | Kind::Int)
                }
                Kind::Bool | Kind::Int => {
                    variable.kind == Kind::Bool
                        || variable.kind == Kind::Int && variable.is_binary()
                }
                _ => variable.kind == kind && !term.is_complement(),
            })
    }

    /// The built-in of that name if it takes such arguments, and else a native predicate.
    pub fn declare(&mut self, name: &str, parameters: &[Parameter]) -> Predicate {
        let fits = |builtin: &Builtin| {
            builtin
                .parameters()
                .iter()
                .zip(parameters)
                .all(|(a, b)| a.takes(*b))
        };
        if let Some(builtin) = Builtin::find(name, parameters.len()).filter(fits) {
            return Predicate::Builtin(builtin);
        }
        let known = self
            .natives
            .iter()
            .position(|native| native.name == name && native.parameters == parameters);
        let position = known.unwrap_or_else(|| {
            self.natives.push(Native {
                name: name.to_owned(),
                parameters: parameters.to_vec(),
            });
            self.natives.len() - 1
        });
        Predicate::Native(position as u32)
    }

    #[inline]
    pub fn parameters(&self, predicate: Predicate) -> &[Parameter] {
        match predicate {
            Predicate::Builtin(builtin) => builtin.parameters(),
            Predicate::Native(id) => &self.natives[id as usize].parameters,
        }
    }

    pub fn new_bool(&mut self) -> Term {
        self.new_free(&Values::Bool)
    }

    /// A new variable, or a constant if the domain has just one value. An empty domain is an
    /// inconsistency.
    pub fn new_int(&mut self, domain: &[Range]) -> Term {
        if domain.is_empty() {
            self.fail();
            return Term::FALSE;
        }
        let values = self.int_values(domain);
        self.new_free(&values)
    }

    /// Likewise, for a domain of ascending intervals.
    pub fn new_float(&mut self, domain: &[[f64; 2]]) -> Term {
        let hull = domain
            .first()
            .zip(domain.last())
            .map(|(first, last)| [first[0], last[1]]);
        let Some(hull) = hull
            .filter(|[low, high]| low <= high && *low < f64::INFINITY && *high > f64::NEG_INFINITY)
        else {
            self.fail();
            return Term::float(0.0);
        };
        let variable = self.new_free(&Values::Float(hull));
        if domain.len() > 1 && self.restrict_float(variable, domain).is_err() {
            self.fail();
        }
        variable
    }

    pub fn new_set(&mut self, universe: &[Range]) -> Term {
        let bounds = [
            self.constants.add_set(&[]),
            self.constants.add_set(universe),
        ];
        self.new_free(&Values::Set(bounds))
    }

    pub(crate) fn new_unbounded(&mut self, kind: Kind) -> Term {
        match kind {
            Kind::Bool => self.new_bool(),
            Kind::Float => self.new_float(&[[f64::NEG_INFINITY, f64::INFINITY]]),
            Kind::Set => self.new_set(&[ranges::ALL]),
            _ => self.new_int(&[ranges::ALL]),
        }
    }

    /// A variable that nothing defines. It belongs to the open scope.
    pub(crate) fn new_free(&mut self, values: &Values) -> Term {
        if let Some(constant) = self.sole_value(values) {
            return constant;
        }
        let term = Term::variable(self.variables.len() as u32);
        let mut variable = Variable::new(term, values, self.origin);
        variable.keeps_far_bounds = variable.bounds.into_iter().any(is_far);
        variable.owner = self.scopes.current;
        self.variables.push(variable);
        term
    }
}
