//! `uzn solve`: the stream of solutions.

use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::path::Path;

use microzinc::{Event, SolveOptions, Solver, Status};

use crate::Failure;
use crate::destination::Destination;
use crate::job::Job;
use crate::watchdog::Limit;

pub fn solve(job: &Job<'_>, solver: &Solver) -> Result<(), Failure> {
    let program = ManuallyDrop::new(job.program()?);
    let mut instance = match program.run(job.settings()) {
        Ok(instance) => ManuallyDrop::new(instance),
        Err(error) if error.is_interruption() && job.watchdog.reached() == Some(Limit::Time) => {
            job.watchdog.say(&format!("{}\n", job.explain(error)));
            job.watchdog.end_flattening();
            return give_up(job.arguments.output.as_deref());
        }
        Err(error) => return Err(job.explain(error)),
    };
    if let Some(value) = instance.value() {
        return job.deliver(format!("{value}\n").as_bytes());
    }
    let model = ManuallyDrop::new(instance.flatten_for(solver)?);
    let mut destination = job.destination()?;
    destination.write_text(&job.statistics(&model).unwrap_or_default())?;

    let mut written = Ok(());
    let status = instance.solve(&model, solver, &options(job), |event| {
        written = match event {
            Event::Solution(solution) => {
                destination.write_text(&format!("{}----------\n", solution.text()))
            }
            Event::Comment(line) => destination.write_text(&(line + "\n")),
            _ => Ok(()),
        };
        if written.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    written?;
    destination.write_text(&ending(status?))?;
    destination.commit()
}

/// The answer when time has run out before solving.
pub fn give_up(output: Option<&Path>) -> Result<(), Failure> {
    let mut destination = Destination::open(output)?;
    destination.write_text(&ending(Status::Unknown))?;
    destination.commit()
}

fn ending(status: Status) -> String {
    status
        .marker()
        .map(|marker| format!("{marker}\n"))
        .unwrap_or_default()
}

fn options(job: &Job<'_>) -> SolveOptions {
    let (arguments, watchdog) = (job.arguments, &job.watchdog);
    let mut options = SolveOptions::default();
    options.all_solutions = arguments.all_solutions;
    options.solution_limit = arguments.num_solutions;
    options.deadline = (watchdog.time_limit).and_then(|limit| watchdog.start.checked_add(limit));
    options.free_search = arguments.free_search;
    options.seed = arguments.random_seed;
    options.threads = arguments.parallel;
    options.statistics = arguments.statistics;
    options.solver_flags = arguments.solver_flags();
    options
}
