//! Huub's solver together with what stands in it for each variable of the model.
//!
//! A contradiction is remembered, not returned: encoding goes on harmlessly, and the next solve
//! says so.

use std::rc::Rc;

use huub::actions::{BrancherInitActions, IntDecisionActions, IntInspectionActions};
use huub::solver::{
    IntLitMeaning, LiteralStrategy, Solution, Solver, Status, TerminationSignal, Valuation, View,
};
use microzinc_flatzinc::{Model, Term};
use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};

use super::domains::{Domains, LIMIT};
use crate::Error;
use crate::embedded::fault;

pub type Int = View<i64>;
pub type Lit = View<bool>;

/// Domains up to these sizes get all their `≤` and `=` literals at once, and larger ones on demand.
pub const EAGER_ORDER: i64 = 255;
const EAGER_DIRECT: i64 = 64;

#[derive(Clone)]
pub enum Slot {
    Bool(Lit),
    Int(Int),
    /// Whether it holds each value that it may, in ascending order.
    Set(Rc<[(i64, Lit)]>),
}

pub enum Answer {
    /// A value for each variable of the model.
    Solution(Vec<Datum>),
    None,
    Cancelled,
}

pub struct Encoder<'a> {
    pub model: &'a Model,
    pub solver: Solver,
    pub domains: Domains,
    pub slots: Vec<Slot>,
    is_contradictory: bool,
    is_cancelled: Rc<dyn Fn() -> bool>,
    /// A literal that is true, though Huub does not know it for a constant.
    truth: Lit,
}

impl<'a> Encoder<'a> {
    pub fn of(
        model: &'a Model,
        restarts: bool,
        is_cancelled: impl Fn() -> bool + 'static,
    ) -> Result<Self, Error> {
        // Lowering an empty model is the only way to a solver with Huub's own SAT settings.
        // With lazy reasons, CaDiCaL's conflict analysis can run off the start of its trail.
        let mut nothing = huub::model::Model::default();
        let lowered = nothing
            .lower()
            .reason_eager(true)
            .restart(restarts)
            .to_solver();
        let (mut solver, _): (Solver, _) = lowered.map_err(fault)?;
        let is_cancelled: Rc<dyn Fn() -> bool> = Rc::new(is_cancelled);
        let should_end = is_cancelled.clone();
        solver.set_terminate_callback(Some(move || match should_end() {
            true => TerminationSignal::Terminate,
            false => TerminationSignal::Continue,
        }));
        let mut encoder = Self {
            model,
            domains: Domains::of(model)?,
            slots: Vec::new(),
            is_contradictory: false,
            is_cancelled,
            truth: solver.new_bool_decision().into(),
            solver,
        };
        let constraints = encoder.make_variables();
        for &constraint in &constraints {
            encoder.post(constraint)?;
        }
        encoder.link_coordinates(&constraints);
        Ok(encoder)
    }

    /// What must be said along with a claim that the search is complete.
    pub fn caveat(&self) -> Option<String> {
        self.domains.assumed.map(|limit| {
            format!(
                "some integers have no bounds that the embedded solver can use, so it searched \
                 them only up to about ±{limit}; there may be more or better solutions beyond"
            )
        })
    }

    pub fn solve(&mut self, assumptions: &[Lit]) -> Answer {
        if self.is_contradictory {
            return Answer::None;
        }
        if (self.is_cancelled)() {
            return Answer::Cancelled;
        }
        let mut values = Vec::new();
        let read = |solution: Solution<'_>| {
            values = self.slots.iter().map(|it| it.value(solution)).collect();
        };
        let assumptions = assumptions.iter().copied();
        let status = self.solver.solve_assuming(assumptions, read, |_| ());
        // Until a clause is added, the solver stays where it stopped, and so do the bounds.
        self.clause([self.truth]);
        match status {
            Status::Satisfied | Status::Complete => Answer::Solution(values),
            Status::Unsatisfiable => Answer::None,
            Status::Unknown => Answer::Cancelled,
        }
    }

    /// Demands that one of these variables differs from its value.
    pub fn exclude(&mut self, variables: &[u32], values: &[Datum]) {
        let mut differences = Vec::new();
        let differs = |lit: Lit, value: bool| if value { !lit } else { lit };
        for &id in variables {
            match (self.slot(id), &values[id as usize]) {
                (Slot::Bool(lit), &Datum::Bool(value)) => differences.push(differs(lit, value)),
                (Slot::Int(x), &Datum::Int(value)) => differences.push(!self.is(x, value.into())),
                (Slot::Set(members), Datum::IntSet(value)) => {
                    let members = members.iter();
                    differences
                        .extend(members.map(|it| differs(it.1, ranges::contains(value, it.0))));
                }
                _ => unreachable!("the values come from these slots"),
            }
        }
        self.clause(differences);
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.is_contradictory = self.is_contradictory || self.solver.add_clause(literals).is_err();
    }

    pub fn fail(&mut self) {
        self.is_contradictory = true;
    }

    pub fn is_consistent(&self) -> bool {
        !self.is_contradictory
    }

    pub fn slot(&self, id: u32) -> Slot {
        self.slots[id as usize].clone()
    }

    /// An integer, or a Boolean as 0 or 1.
    pub fn int(&self, term: Term) -> Int {
        match term.as_variable().map(|id| self.slot(id)) {
            None => self.model.constants.int(term).into(),
            Some(Slot::Int(int)) => int,
            Some(Slot::Bool(lit)) => lit.into(),
            Some(_) => unreachable!("terms have the kinds of their places"),
        }
    }

    pub fn ints(&self, terms: &[Term]) -> Vec<Int> {
        terms.iter().map(|&term| self.int(term)).collect()
    }

    pub fn lit(&mut self, term: Term) -> Lit {
        let int = self.int(term);
        self.at_least(int, 1)
    }

    pub fn lits(&mut self, terms: &[Term]) -> Vec<Lit> {
        terms.iter().map(|&term| self.lit(term)).collect()
    }

    /// It is observed from the start: Huub would hear twice of one that was fixed before that.
    pub fn new_lit(&mut self) -> Lit {
        let literal: Lit = self.solver.new_bool_decision().into();
        self.solver.ensure_decidable::<bool>(literal);
        literal
    }

    pub fn new_int(&mut self, domain: &[Range]) -> Int {
        if domain.is_empty() {
            self.fail();
            return 0.into();
        }
        let size = ranges::card(domain).unwrap_or(i64::MAX);
        // Huub forgets the meaning of every lazy literal that is older than an eager integer.
        let may_be_eager = self.solver.solver_statistics().lazy_literals == 0;
        let strategy = |limit| match may_be_eager && size <= limit {
            true => LiteralStrategy::Eager,
            false => LiteralStrategy::Lazy,
        };
        let domain: huub::Set<i64> = domain.iter().map(|&[low, high]| low..=high).collect();
        let variable = self.solver.new_int_decision(domain);
        let variable = variable.order_literals(strategy(EAGER_ORDER));
        let int = variable.direct_literals(strategy(EAGER_DIRECT)).view();
        self.solver.ensure_decidable::<i64>(int);
        int
    }

    /// A new integer for an intermediate result, which is assumed to be within [`LIMIT`].
    pub fn new_between(&mut self, low: i128, high: i128) -> Int {
        let limit = i128::from(LIMIT);
        let range = [
            low.max(-limit).min(limit + 1),
            high.clamp(-limit - 1, limit),
        ];
        self.new_int(&ranges::normalise(vec![range.map(|bound| bound as i64)]))
    }

    pub fn bounds(&self, x: Int) -> [i128; 2] {
        let (low, high) = x.bounds(&self.solver);
        [low.into(), high.into()]
    }

    pub fn fixed(&self, x: Int) -> Option<i128> {
        let [low, high] = self.bounds(x);
        (low == high).then_some(low)
    }

    pub fn at_least(&mut self, x: Int, value: i128) -> Lit {
        match self.bounds(x) {
            [low, _] if value <= low => true.into(),
            [_, high] if value > high => false.into(),
            _ => x.lit(&mut self.solver, IntLitMeaning::GreaterEq(value as i64)),
        }
    }

    pub fn at_most(&mut self, x: Int, value: i128) -> Lit {
        !self.at_least(x, value.saturating_add(1))
    }

    pub fn is(&mut self, x: Int, value: i128) -> Lit {
        match self.bounds(x) {
            [low, high] if value < low || value > high => false.into(),
            [low, high] if low == high => true.into(),
            _ => x.lit(&mut self.solver, IntLitMeaning::Eq(value as i64)),
        }
    }
}

impl Slot {
    fn value(&self, solution: Solution<'_>) -> Datum {
        match self {
            Self::Bool(lit) => Datum::Bool(Valuation::val(lit, solution)),
            Self::Int(int) => Datum::Int(Valuation::val(int, solution)),
            Self::Set(members) => {
                let held = members.iter().filter(|it| Valuation::val(&it.1, solution));
                Datum::IntSet(ranges::from_members(held.map(|it| it.0)))
            }
        }
    }
}
