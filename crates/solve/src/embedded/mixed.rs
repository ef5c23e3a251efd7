//! Linear models with floats, and perhaps integers and Booleans too, on microlp.

mod constraints;
mod program;

use std::time::Duration;

use microlp::{ResumeOptions, SolveOptions, SolveOutcome};
use microzinc_flatzinc::{Goal, Kind};
use microzinc_values::Datum;

use super::{Job, fault};
use crate::{Error, Status};
use program::Program;

/// How long microlp runs before it is asked for its best solution, and whether to go on.
const SLICE: Duration = Duration::from_millis(100);

/// How near to an integer counts as one. It must be well below the gap of a strict comparison.
const WHOLE: f64 = 1e-10;

pub fn solve(job: &Job<'_>) -> Result<(), Error> {
    let program = Program::of(job.model)?;
    if !job.model.search.is_empty() && !job.options.free_search {
        job.warn("the embedded solver ignores search annotations in a model with floats");
    }
    let mut search = Search {
        job,
        program,
        best: None,
        nodes: 0,
    };
    let status = search.run()?;
    if job.model.goal == Goal::Satisfy && status == Status::Satisfied {
        if job.options.limit(Goal::Satisfy) != Some(1) {
            job.warn("the embedded solver gives only one solution of a model with floats");
        }
    } else if search.program.assumes_bounds && status != Status::Unknown {
        job.warn("the embedded solver searched integers only up to ±2147483647");
    }
    job.conclude(status, &[("nodes", &search.nodes)]);
    Ok(())
}

struct Search<'a> {
    job: &'a Job<'a>,
    program: Program<'a>,
    /// The least cost that has been given out.
    best: Option<f64>,
    nodes: u64,
}

impl Search<'_> {
    fn run(&mut self) -> Result<Status, Error> {
        let is_cancelled = self.job.link.cancellation();
        let mut options = SolveOptions::default();
        options.time_limit = Some(SLICE);
        options.int_tol = WHOLE;
        let mut resumption = ResumeOptions::default();
        resumption.time_limit = Some(SLICE);
        let (problem, columns) = self.program.problem(None);
        let mut result = problem.solve_with(options);
        loop {
            let outcome: SolveOutcome = match result {
                Ok(outcome) => outcome,
                Err(microlp::Error::Infeasible) => return Ok(Status::Unsatisfiable),
                Err(microlp::Error::Unbounded) => return Ok(Status::Unbounded),
                Err(other) => return Err(fault(other)),
            };
            self.nodes = outcome.stats().nodes_solved;
            if let Some(solution) = outcome.solution() {
                let point = columns.iter().map(|&column| solution.var_value(column));
                self.submit(solution.objective(), point.collect())?;
                if self.job.model.goal == Goal::Satisfy {
                    return Ok(Status::Satisfied);
                }
            }
            if outcome.is_optimal() {
                return Ok(Status::Complete);
            }
            if is_cancelled() {
                return Ok(Status::Unknown);
            }
            result = outcome.resume_with(resumption.clone());
        }
    }

    fn submit(&mut self, cost: f64, point: Vec<f64>) -> Result<(), Error> {
        if self.best.is_some_and(|best| best <= cost) {
            return Ok(());
        }
        self.best = Some(cost);
        let point = self.polished(&point).unwrap_or(point);
        let variables = self.job.model.variables.iter().zip(point);
        let values = variables.map(|(variable, value)| match variable.kind {
            Kind::Bool => Datum::Bool(value > 0.5),
            Kind::Int => Datum::Int(value.round() as i64),
            // Adding zero turns -0.0 into 0.0.
            _ => Datum::Float(value + 0.0),
        });
        self.job.submit(&values.collect::<Vec<_>>())
    }

    /// microlp's integers are only nearly whole. This solves for the floats with them rounded.
    fn polished(&self, point: &[f64]) -> Option<Vec<f64>> {
        if !self.program.has_integers() {
            return None;
        }
        let (problem, columns) = self.program.problem(Some(point));
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some(columns.iter().map(|&it| solution.var_value(it)).collect())
    }
}
