//! What is live, and in which forms each variable is wanted.
//!
//! The constraints that define nothing come first, then the definitions from the newest variable
//! to the oldest. So when a definition's turn comes, all its users have said what they want.

use microzinc_flatzinc::{Builtin, Kind, Tag, Term};
use rustc_hash::FxHashSet;

use crate::constraint::{Constraint, Op};
use crate::{NONE, Store};

/// A set of the bits below.
pub(super) type Needs = u8;

/// The forms. Each is followed by its complement. `VALUE` is all that other kinds have.
pub(super) const BOOLEAN: Needs = 1;
pub(super) const VALUE: Needs = 4;
pub(super) const BOOLEANS: Needs = BOOLEAN * 3;
pub(super) const VALUES: Needs = VALUE * 3;
pub(super) const FORMS: Needs = BOOLEANS | VALUES;
/// Some user takes a form or its complement, whichever there is.
const ANY_BOOLEAN: Needs = 16;
const ANY_VALUE: Needs = 32;
/// The contexts: some user gains when the variable rises, or when it falls.
const RISING: Needs = 64;
const FALLING: Needs = 128;
const MIXED: Needs = RISING | FALLING;

/// The form in which a resolved term stands where that kind is asked for.
#[inline]
pub(super) fn form_of(kind: Kind, term: Term) -> Needs {
    (if kind == Kind::Bool { BOOLEAN } else { VALUE }) << u8::from(term.is_complement())
}

#[inline]
fn reversed_if(reverse: bool, context: Needs) -> Needs {
    if reverse && context != MIXED {
        context ^ MIXED
    } else {
        context
    }
}

/// How a constraint is written.
#[derive(Clone, Copy, Default)]
pub(super) struct Plan {
    pub is_live: bool,
    pub is_definition: bool,
    /// As the opposite relation, which gives the complement of the result.
    pub is_opposite: bool,
    /// With `bool_lin_le` or `bool_lin_eq`.
    pub is_on_booleans: bool,
}

pub(super) struct Demand<'a> {
    store: &'a Store,
    pub needs: Vec<Needs>,
    pub plans: Vec<Plan>,
    pub removed: u64,
    arrays: FxHashSet<(u32, Kind)>,
}

impl Op {
    #[inline]
    pub(super) fn result_kind(self) -> Kind {
        match self {
            Self::Sum => Kind::Int,
            Self::FloatSum => Kind::Float,
            Self::Extremum { kind, .. } | Self::Element(kind) => kind,
            Self::Apply(builtin) => builtin.parameters()[builtin.parameters().len() - 1].kind,
            _ => Kind::Bool,
        }
    }

    /// Whether its opposite is a built-in as well, that solvers have.
    #[inline]
    fn has_opposite(self) -> bool {
        use Builtin::{SetEqReif, SetLeReif};
        matches!(
            self,
            Self::Eq
                | Self::Le
                | Self::FloatLe
                | Self::Or
                | Self::Xor
                | Self::Apply(SetEqReif | SetLeReif)
        )
    }
}

impl<'a> Demand<'a> {
    pub fn of(store: &'a Store) -> Self {
        let mut demand = Self {
            store,
            needs: vec![0; store.variables.len()],
            plans: vec![Plan::default(); store.constraints.len()],
            removed: 0,
            arrays: FxHashSet::default(),
        };
        store.for_each_visible(&mut |kind, term| demand.want(kind, store.resolve(term), MIXED));
        for (id, constraint) in (0..).zip(&store.constraints) {
            if !constraint.is_retired && store.defined_by(id).is_none() {
                demand.visit_root(id);
            }
        }
        for id in (0..store.variables.len() as u32).rev() {
            demand.visit_variable(id);
        }
        demand
    }

    /// Whether every user of a literal gains when it is true, so that it need only imply its
    /// relation.
    pub fn is_positive(&self, literal: Term) -> bool {
        self.context(literal) == RISING
    }

    #[inline]
    fn context(&self, term: Term) -> Needs {
        match term.as_variable().map(|id| self.needs[id as usize] & MIXED) {
            None | Some(0) => MIXED,
            Some(context) => reversed_if(term.is_complement(), context),
        }
    }

    #[inline]
    fn visit_root(&mut self, id: u32) {
        let constraint = self.store.constraint(id);
        let (kind, result) = (
            constraint.op.result_kind(),
            self.store.resolve(constraint.result),
        );
        let context = match result {
            Term::TRUE if kind == Kind::Bool => RISING,
            Term::FALSE if kind == Kind::Bool => FALLING,
            _ => MIXED,
        };
        let result = self.plan(id, result, context);
        self.want(kind, result, MIXED);
    }

    #[inline]
    fn visit_variable(&mut self, id: u32) {
        let variable = self.store.variable(id);
        if variable.definition != NONE {
            let constraint = self.store.constraint(variable.definition);
            let is_optional = self.store.simplifies
                || constraint.is_scoped
                || self.store.scopes.is_dormant(variable.owner);
            if self.needs[id as usize] == 0 && variable.is_implied && is_optional {
                self.removed += 1;
                return;
            }
            let result = self.store.resolve(constraint.result);
            let context = if variable.is_implied {
                self.context(result)
            } else {
                MIXED
            };
            let result = self.plan(variable.definition, result, context);
            self.plans[variable.definition as usize].is_definition = true;
            self.needs[id as usize] |= form_of(constraint.op.result_kind(), result);
        }
        let needs = &mut self.needs[id as usize];
        if *needs & ANY_BOOLEAN != 0 && *needs & BOOLEANS == 0 {
            *needs |= if *needs & VALUES == VALUE << 1 {
                BOOLEAN << 1
            } else {
                BOOLEAN
            };
        }
        if *needs & ANY_VALUE != 0 && *needs & VALUES == 0 {
            *needs |= if *needs & BOOLEANS == BOOLEAN << 1 {
                VALUE << 1
            } else {
                VALUE
            };
        }
        if self.main_form(id) & BOOLEANS != 0 {
            // `bool2int` makes each integer from the Boolean of its sign.
            let needs = &mut self.needs[id as usize];
            *needs |= (*needs & VALUES) / VALUE;
        }
    }

    /// The form from which a variable's others are made: the one that its definition gives.
    #[inline]
    pub fn main_form(&self, id: u32) -> Needs {
        let (variable, forms) = (self.store.variable(id), self.needs[id as usize] & FORMS);
        if forms & forms.wrapping_sub(1) == 0 {
            return forms;
        }
        if let Some(constraint) = self.store.constraints.get(variable.definition as usize) {
            return form_of(
                constraint.op.result_kind(),
                self.result(variable.definition),
            );
        }
        let preferred = if variable.kind != Kind::Bool && forms & VALUES != 0 {
            forms & VALUES
        } else {
            forms
        };
        1 << preferred.trailing_zeros()
    }

    /// The term that a live constraint gives, as it is planned.
    #[inline]
    pub fn result(&self, id: u32) -> Term {
        self.store
            .resolve(self.store.constraint(id).result)
            .negated_if(self.plans[id as usize].is_opposite)
    }

    /// Makes a constraint live, asks for its arguments, and returns the term that it will give.
    #[inline]
    fn plan(&mut self, id: u32, result: Term, context: Needs) -> Term {
        let constraint = self.store.constraint(id);
        let is_opposite =
            constraint.op.has_opposite() && self.prefers_opposite(constraint, result, context);
        let is_on_booleans = self.store.is_on_booleans(constraint, result);
        let plan = Plan {
            is_live: true,
            is_definition: false,
            is_opposite,
            is_on_booleans,
        };
        self.plans[id as usize] = plan;
        self.want_arguments(constraint, result, plan, context);
        result.negated_if(is_opposite)
    }

    #[inline]
    fn prefers_opposite(&self, constraint: &Constraint, result: Term, context: Needs) -> bool {
        if !result.is_variable() {
            return result == Term::FALSE;
        }
        if self.store.equates_weighted_booleans(constraint) {
            return false;
        }
        let cost = |is_opposite: bool| {
            let literals = if constraint.op == Op::Or {
                self.junction_cost(constraint, is_opposite)
            } else {
                0
            };
            literals + usize::from(self.is_wanted(result.negated_if(!is_opposite)))
        };
        (cost(true), context != FALLING) < (cost(false), true)
    }

    /// Whether a resolved literal is wanted with this sign.
    #[inline]
    fn is_wanted(&self, literal: Term) -> bool {
        self.needs[literal.0 as u32 as usize]
            & (form_of(Kind::Bool, literal) | form_of(Kind::Int, literal))
            != 0
    }

    /// Whether a literal with this sign looks like needing a constraint of its own.
    #[inline]
    fn is_dear(&self, literal: Term) -> bool {
        let Some(id) = literal.as_variable().filter(|_| !self.is_wanted(literal)) else {
            return false;
        };
        let variable = self.store.variable(id);
        match self.store.constraints.get(variable.definition as usize) {
            _ if variable.kind != Kind::Bool => false,
            Some(definition) if definition.op.has_opposite() => self.is_wanted(!literal),
            Some(definition) => self.store.resolve(definition.result) != literal,
            None => literal.is_complement(),
        }
    }

    /// How many negations it takes to write a disjunction, or its opposite as a conjunction.
    fn junction_cost(&self, constraint: &Constraint, is_opposite: bool) -> usize {
        let literals = self.store.words_of(constraint);
        let dear = literals
            .iter()
            .filter(|literal| self.is_dear(literal.negated_if(is_opposite)))
            .count();
        if self.takes_any_signs(is_opposite)
            || dear == 1 && self.takes_mixed_signs(literals, is_opposite)
        {
            0
        } else {
            dear
        }
    }

    pub fn takes_any_signs(&self, is_opposite: bool) -> bool {
        !is_opposite && self.store.target.takes(Builtin::BoolClauseReif)
    }

    fn takes_mixed_signs(&self, literals: &[Term], is_opposite: bool) -> bool {
        literals.len() == 2
            && self.store.target.takes(if is_opposite {
                Builtin::BoolLtReif
            } else {
                Builtin::BoolLeReif
            })
    }

    #[inline]
    fn want_arguments(
        &mut self,
        constraint: &Constraint,
        result: Term,
        plan: Plan,
        context: Needs,
    ) {
        let (store, is_opposite) = (self.store, plan.is_opposite);
        let words = store.words_of(constraint);
        match constraint.op {
            Op::Eq | Op::Le | Op::Sum => {
                for pair in words[1..].chunks_exact(2) {
                    let is_reversed =
                        (store.constants.int(pair[0]) > 0) == (constraint.op == Op::Le);
                    let context = if constraint.op == Op::Eq {
                        MIXED
                    } else {
                        reversed_if(is_reversed, context)
                    };
                    let is_boolean = plan.is_on_booleans && store.is_boolean(pair[1]);
                    self.note(
                        pair[1],
                        if is_boolean { ANY_BOOLEAN } else { ANY_VALUE },
                        context,
                    );
                }
            }
            Op::Or if result == Term::TRUE || self.takes_any_signs(is_opposite) => {
                words
                    .iter()
                    .for_each(|&literal| self.note(literal, ANY_BOOLEAN, context));
            }
            Op::Or => self.want_literals(words, is_opposite, reversed_if(is_opposite, context)),
            Op::Xor => words
                .iter()
                .for_each(|&literal| self.note(literal, ANY_BOOLEAN, MIXED)),
            Op::FloatEq | Op::FloatLe | Op::FloatSum => words
                .iter()
                .for_each(|&word| self.want(Kind::Float, word, MIXED)),
            op => {
                for (position, &word) in words.iter().enumerate() {
                    self.want_argument(store.argument_kind(op, position), word);
                }
            }
        }
    }

    #[inline]
    fn want_literals(&mut self, literals: &[Term], is_opposite: bool, context: Needs) {
        let signed = |position: usize| literals[position].negated_if(is_opposite);
        let dear = self
            .takes_mixed_signs(literals, is_opposite)
            .then(|| [0, 1].map(|position| self.is_dear(signed(position))));
        for position in 0..literals.len() {
            let turns = dear.is_some_and(|dear| dear[position] && !dear[1 - position]);
            self.want(
                Kind::Bool,
                signed(position).negated_if(turns),
                reversed_if(turns, context),
            );
        }
    }

    fn want_argument(&mut self, kind: Kind, word: Term) {
        match word.id(Tag::Array) {
            None => self.want(kind, word, MIXED),
            Some(array) if self.arrays.insert((array, kind)) => {
                let store = self.store;
                let members = store.arrays[array].open_members().iter();
                members.for_each(|&member| self.want(kind, store.resolve(member), MIXED));
            }
            Some(_) => {}
        }
    }

    #[inline]
    fn want(&mut self, kind: Kind, term: Term, context: Needs) {
        self.note(term, form_of(kind, term), context);
    }

    #[inline(always)]
    fn note(&mut self, term: Term, forms: Needs, context: Needs) {
        if let Some(id) = term.as_variable() {
            self.needs[id as usize] |= forms | reversed_if(term.is_complement(), context);
        }
    }
}

impl Store {
    /// The kind of a word of an operation whose words are its arguments.
    #[inline]
    pub(super) fn argument_kind(&self, op: Op, position: usize) -> Kind {
        match op {
            Op::Element(_) if position == 0 => Kind::Int,
            Op::Apply(builtin) => builtin.parameters()[position].kind,
            Op::Call(predicate) => self.parameters(predicate)[position].kind,
            _ => op.result_kind(),
        }
    }
}
