//! Variables, and the joining of equal ones.
//!
//! A definition reads only variables older than the one that it defines, and of two equal
//! variables the older stands for both. So definitions form no cycle, and one pass from the newest
//! variable to the oldest meets every user before what it uses.

use microzinc_flatzinc::{Kind, Term};
use microzinc_values::ranges::is_infinite;

use crate::domain::{Holes, Values};
use crate::{NONE, Store};

/// Where the integers of Gecode, and of other solvers, end.
pub(crate) const LIMIT: i64 = 2_147_483_646;

/// Whether a bound is one, and lies beyond [`LIMIT`].
pub(crate) fn is_far(bound: i64) -> bool {
    !(-LIMIT..=LIMIT).contains(&bound) && !is_infinite(bound)
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// Itself, until it is fixed to a constant or joined to an older variable.
    pub value: Term,
    /// The bounds: integers, the bits of floats, or the terms of two sets.
    pub bounds: [i64; 2],
    pub holes: Holes,
    /// The constraint that defines it.
    pub definition: u32,
    /// The time of the last change to its domain.
    pub changed: u32,
    /// The scope whose constraints come with it.
    pub owner: u32,
    pub origin: u32,
    /// `Bool` is a hint: every integer in `0..1` may serve as a Boolean.
    pub kind: Kind,
    /// Whether its definition always has a value, and one inside its domain. Only then may the
    /// definition be dropped, or take the variable's place.
    pub is_implied: bool,
    /// Whether a definition made it, and no declaration.
    pub is_anonymous: bool,
    /// Whether its definition is to take its place, whatever its size.
    pub is_inlined: bool,
    /// Whether the model itself gave it a bound beyond [`LIMIT`]. Others that far follow from
    /// definitions, and are not written.
    pub keeps_far_bounds: bool,
}

impl Variable {
    #[inline]
    pub fn new(term: Term, values: &Values, origin: u32) -> Self {
        let (kind, bounds, holes) = match values {
            Values::Bool => (Kind::Bool, [0, 1], None),
            Values::Int(bounds, holes) => (Kind::Int, *bounds, holes.clone()),
            Values::Float(bounds) => (Kind::Float, bytemuck::cast(*bounds), None),
            Values::Set(bounds) => (Kind::Set, bytemuck::cast(*bounds), None),
        };
        Self {
            value: term,
            bounds,
            holes,
            definition: NONE,
            changed: 0,
            owner: NONE,
            origin,
            kind,
            is_implied: false,
            is_anonymous: false,
            is_inlined: false,
            keeps_far_bounds: false,
        }
    }

    pub fn values(&self) -> Values {
        match self.kind {
            Kind::Float => Values::Float(bytemuck::cast(self.bounds)),
            Kind::Set => Values::Set(bytemuck::cast(self.bounds)),
            _ => Values::Int(self.bounds, self.holes.clone()),
        }
    }

    /// Whether an integer lies in `0..1`.
    #[inline]
    pub fn is_binary(&self) -> bool {
        self.bounds[0] >= 0 && self.bounds[1] <= 1
    }
}

impl Store {
    #[inline]
    pub(crate) fn variable(&self, id: u32) -> &Variable {
        &self.variables[id as usize]
    }

    /// The constant or the oldest variable that a term is known to equal.
    #[inline]
    pub fn resolve(&self, mut term: Term) -> Term {
        while let Some(id) = term.as_variable() {
            let value = self.variable(id).value;
            if value == Term::variable(id) {
                break;
            }
            term = value.negated_if(term.is_complement());
        }
        term
    }

    /// The constant that a term is known to equal.
    #[inline]
    pub fn fixed(&self, term: Term) -> Option<Term> {
        Some(self.resolve(term)).filter(|term| !term.is_variable())
    }

    /// Resolves a term, and shortens the way for the next time.
    #[inline(always)]
    pub(crate) fn find(&mut self, term: Term) -> Term {
        match term.as_variable() {
            Some(id) if self.variable(id).value != Term::variable(id) => self.compress(term),
            _ => term,
        }
    }

    #[inline(never)]
    fn compress(&mut self, mut term: Term) -> Term {
        let root = self.resolve(term);
        while let Some(id) = term.as_variable().filter(|_| term != root) {
            let next = self.variable(id).value.negated_if(term.is_complement());
            if next != root {
                self.variable_mut(id).value = root.negated_if(term.is_complement());
            }
            term = next;
        }
        root
    }

    /// Whether a resolved term was made as a Boolean.
    #[inline]
    pub(crate) fn is_boolean(&self, term: Term) -> bool {
        term.as_variable()
            .is_some_and(|id| self.variable(id).kind == Kind::Bool)
    }

    /// Makes two terms of one kind equal.
    pub(crate) fn join(&mut self, a: Term, b: Term) {
        let (a, b) = (self.find(a), self.find(b));
        match (a.as_variable(), b.as_variable()) {
            _ if a == b => {}
            (None, None) => self.contradict(),
            (Some(id), None) => self.assign(id, a, b),
            (None, Some(id)) => self.assign(id, b, a),
            (Some(x), Some(y)) if x == y => self.contradict(),
            (Some(x), Some(y)) if x < y => self.merge(a, b),
            (Some(_), Some(_)) => self.merge(b, a),
        }
    }

    fn assign(&mut self, id: u32, term: Term, constant: Term) {
        let values = match self.variable(id).kind {
            Kind::Float => Values::Float([constant.to_float(); 2]),
            Kind::Set => Values::Set([constant; 2]),
            _ => Values::Int([self.constants.int(constant); 2], None),
        };
        self.confine(term, &values);
    }

    fn merge(&mut self, old: Term, new: Term) {
        let (old_id, new_id) = (old.0 as u32, new.0 as u32);
        self.confine(new, &self.variable(old_id).values());
        if self.fixed(new).is_some() {
            return self.join(old, new);
        }
        self.confine(old, &self.variable(new_id).values());
        if self.inconsistency.is_some() {
            return;
        }
        self.statistics.joined += 1;
        let Variable {
            definition,
            is_implied,
            kind,
            keeps_far_bounds,
            ..
        } = *self.variable(new_id);
        let retired = self.change(new_id);
        retired.value = old.negated_if(new.is_complement());
        retired.definition = NONE;
        retired.is_implied = false;
        let survivor = self.variable_mut(old_id);
        survivor.keeps_far_bounds |= keeps_far_bounds;
        if kind == Kind::Bool {
            survivor.kind = kind;
        }
        if definition != NONE {
            self.adopt(old_id, definition, is_implied);
        }
    }

    /// Makes a constraint the definition of its result, unless that has one or is too old.
    pub(crate) fn adopt(&mut self, id: u32, constraint: u32, is_implied: bool) {
        if self.variable(id).definition == NONE && self.precedes(constraint, id) {
            let variable = self.variable_mut(id);
            variable.definition = constraint;
            variable.is_implied = is_implied;
        }
    }

    /// Notes that there is no solution. Domains stay as they are, and so are never empty.
    #[cold]
    pub(crate) fn contradict(&mut self) {
        self.inconsistency.get_or_insert(self.origin);
    }
}
