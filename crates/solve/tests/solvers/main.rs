//! The solvers, through their one interface.

#[cfg(feature = "embedded")]
mod embedded;
#[cfg(unix)]
mod external;
#[cfg(feature = "embedded")]
mod random;

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;

use microzinc_flatzinc::{Domain, Model, Output, Term};
use microzinc_solve::{Error, Event, Options, Solver, Status};
use microzinc_values::Datum;

/// All that a solver said.
#[derive(Debug)]
struct Run {
    status: Result<Status, Error>,
    /// The values of all outputs, end to end.
    solutions: Vec<Vec<Datum>>,
    others: Vec<Event>,
}

impl Run {
    fn new(solver: &Solver, model: &Model, options: &Options) -> Self {
        let (mut solutions, mut others) = (Vec::new(), Vec::new());
        let status = solver.solve(model, options, &AtomicBool::new(false), |event| {
            match event {
                Event::Solution(solution) => solutions.push(solution.outputs.concat()),
                other => others.push(other),
            }
            ControlFlow::Continue(())
        });
        Self {
            status,
            solutions,
            others,
        }
    }

    /// The status, and the first value of each solution, which is an integer.
    #[track_caller]
    fn summary(&self) -> (Status, Vec<i64>) {
        let firsts = self.solutions.iter().map(|it| first_integer(it)).collect();
        (*self.status.as_ref().unwrap(), firsts)
    }

    #[track_caller]
    fn error(&self) -> String {
        self.status.as_ref().unwrap_err().to_string()
    }
}

fn first_integer(solution: &[Datum]) -> i64 {
    match solution[0] {
        Datum::Int(value) => value,
        ref other => panic!("{other:?} is no integer"),
    }
}

fn all() -> Options {
    let mut options = Options::default();
    options.all_solutions = true;
    options
}

/// Adds a variable that an output shows.
fn shown(model: &mut Model, name: &str, domain: Domain<'_>) -> Term {
    let term = model.add_variable(domain);
    model.outputs.push(Output {
        name: name.to_owned(),
        kind: model.variables.last().unwrap().kind,
        index_sets: Vec::new(),
        terms: vec![term],
    });
    term
}
