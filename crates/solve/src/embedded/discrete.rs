//! Integers, Booleans and sets, on Huub.
//!
//! Huub is driven at its lower level, of literals, clauses and propagators. Its modelling level
//! would join and rewrite variables after [`encoder`] had made the arguments safe, and the store
//! has done that work already.

mod annotations;
mod arithmetic;
mod brancher;
mod constraints;
mod domains;
mod elements;
mod encoder;
mod globals;
mod linear;
mod logic;
mod sets;
mod variables;

use huub::solver::{SearchStrategy, SwitchTrigger};
use microzinc_flatzinc::{Goal, Term};
use microzinc_values::Datum;

use super::Job;
use crate::{Error, Status};
use encoder::{Answer, Encoder, Int};

/// In free search, the branchers and the SAT solver's own heuristic take turns of this length.
const TURN: SwitchTrigger = SwitchTrigger::Conflicts(1000);

pub fn solve(job: &Job<'_>) -> Result<(), Error> {
    let plan = annotations::Plan::new(&job.model.search, job.options.seed);
    let is_free = job.options.free_search || plan.is_empty();
    let mut encoder = Encoder::of(job.model, is_free, job.link.cancellation())?;
    for warning in plan.install(&mut encoder) {
        job.warn(warning);
    }
    if is_free {
        let strategy = SearchStrategy::Interleaved(TURN);
        encoder.solver.set_search_strategy(strategy);
    }
    let mut search = Search {
        job,
        encoder,
        solutions: 0,
    };
    let is_exhausted = match job.model.goal {
        Goal::Satisfy => search.enumerate()?,
        Goal::Minimize(objective) => search.optimise(objective, 1)?,
        Goal::Maximize(objective) => search.optimise(objective, -1)?,
    };
    search.conclude(is_exhausted);
    Ok(())
}

/// Its loops answer whether they exhausted the search space.
struct Search<'a> {
    job: &'a Job<'a>,
    encoder: Encoder<'a>,
    solutions: u64,
}

impl Search<'_> {
    fn enumerate(&mut self) -> Result<bool, Error> {
        let outputs = self.job.model.outputs.iter();
        let terms = outputs.flat_map(|output| &output.terms);
        let mut shown: Vec<_> = terms.filter_map(|term| term.as_variable()).collect();
        shown.sort_unstable();
        shown.dedup();
        while self.wants_more() {
            match self.encoder.solve(&[]) {
                Answer::Solution(values) => {
                    self.submit(&values)?;
                    self.encoder.exclude(&shown, &values);
                }
                Answer::None => return Ok(true),
                Answer::Cancelled => break,
            }
        }
        Ok(false)
    }

    /// Minimises `sign · objective` by asking again and again for a better solution.
    fn optimise(&mut self, objective: Term, sign: i64) -> Result<bool, Error> {
        let cost: Int = self.encoder.int(objective);
        let cost = if sign < 0 { -cost } else { cost };
        let (mut best, mut stride) = (None, Stride::default());
        while self.wants_more() {
            let leap = best.and_then(|best: i128| Some(best - stride.leap()?));
            let hope = leap.map(|target| self.encoder.at_most(cost, target));
            match (self.encoder.solve(hope.as_slice()), hope) {
                (Answer::Solution(values), _) => {
                    self.submit(&values)?;
                    let value = i128::from(sign * self.value(objective, &values));
                    stride.gained(best.map_or(0, |best| best - value));
                    best = Some(value);
                    let better = self.encoder.at_most(cost, value - 1);
                    self.encoder.clause([better]);
                }
                (Answer::None, Some(hope)) => {
                    self.encoder.clause([!hope]);
                    stride.missed();
                }
                (Answer::None, None) => return Ok(true),
                (Answer::Cancelled, _) => break,
            }
        }
        Ok(false)
    }

    fn value(&self, term: Term, values: &[Datum]) -> i64 {
        match term.as_variable().map(|id| &values[id as usize]) {
            Some(&Datum::Int(value)) => value,
            Some(other) => (*other == Datum::Bool(true)).into(),
            None => self.job.model.constants.int(term),
        }
    }

    fn wants_more(&self) -> bool {
        let limit = self.job.options.limit(self.job.model.goal);
        limit.is_none_or(|limit| self.solutions < limit)
    }

    fn submit(&mut self, values: &[Datum]) -> Result<(), Error> {
        self.solutions += 1;
        self.job.submit(values)
    }

    fn conclude(&self, is_exhausted: bool) {
        if let Some(warning) = self.encoder.caveat().filter(|_| is_exhausted) {
            self.job.warn(warning);
        }
        let size = self.encoder.solver.init_statistics();
        let work = self.encoder.solver.solver_statistics();
        let nodes = work.sat_search_directives + work.user_search_directives;
        let status = if is_exhausted {
            Status::Complete
        } else {
            Status::Unknown
        };
        self.job.conclude(
            status,
            &[
                ("intVariables", &size.int_decisions),
                ("boolVariables", &size.bool_decisions),
                ("propagators", &size.propagators),
                ("solutions", &self.solutions),
                ("nodes", &nodes),
                ("failures", &work.conflicts),
                ("restarts", &work.restarts),
                ("propagations", &work.cp_propagator_calls),
                ("peakDepth", &work.peak_depth),
            ],
        );
    }
}

/// How much better the next solution should be. An objective that creeps through a wide domain
/// would never arrive, so after a run of solutions each demand is twice the last gain.
#[derive(Default)]
struct Stride {
    solutions: u32,
    /// The demand is two to this power.
    doublings: u32,
}

impl Stride {
    const PATIENCE: u32 = 16;

    /// The demand, unless any improvement will do.
    fn leap(&self) -> Option<i128> {
        (self.doublings > 0).then(|| 1 << self.doublings)
    }

    fn gained(&mut self, gain: i128) {
        self.solutions += 1;
        if self.solutions > Self::PATIENCE {
            self.doublings = (gain.max(1).ilog2() + 1).min(62);
        }
    }

    fn missed(&mut self) {
        self.doublings /= 2;
    }
}
