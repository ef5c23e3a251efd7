//! The embedded solver: microlp for a model with float variables, and Huub for any other.
//!
//! Neither is taken at its word: every solution is checked against the flat model.

mod discrete;
mod mixed;
mod worker;

use std::fmt::Display;
use std::time::Instant;

use microzinc_flatzinc::{Assignment, Constraint, Kind, Model, Output, Violation};
use microzinc_values::Datum;

use crate::relay::{GRACE, POLL, Relay};
use crate::{EMBEDDED, Error, Event, Options, Solution, Status};
use worker::{Link, Worker};

enum Report {
    Event(Event),
    Status(Status),
}

pub fn solve(model: &Model, options: &Options, relay: &mut Relay<'_>) -> Result<(), Error> {
    if options.threads.is_some_and(|threads| threads > 1) {
        let warning = "the embedded solver uses one thread".to_owned();
        relay.pass(Event::Warning(warning));
    }
    if !options.solver_flags.is_empty() {
        let warning = "the embedded solver takes no flags of its own".to_owned();
        relay.pass(Event::Warning(warning));
    }
    let (model, options) = (model.clone(), options.clone());
    let worker = Worker::start(move |link| {
        let job = Job {
            model: &model,
            options: &options,
            link,
            started: Instant::now(),
        };
        if model.variables.iter().any(|it| it.kind == Kind::Float) {
            mixed::solve(&job)
        } else {
            discrete::solve(&job)
        }
    })?;
    let mut cancelled = None;
    while cancelled.is_none_or(|since: Instant| since.elapsed() < GRACE) {
        if cancelled.is_none() && relay.wants_end() {
            worker.cancel();
            cancelled = Some(Instant::now());
        }
        match worker.listen(POLL)? {
            worker::Heard::Nothing => {}
            worker::Heard::Report(Report::Event(event)) => relay.pass(event),
            worker::Heard::Report(Report::Status(status)) => relay.conclude(status),
            worker::Heard::End => break,
        }
    }
    Ok(())
}

/// What a back end is asked, and where it answers.
struct Job<'a> {
    model: &'a Model,
    options: &'a Options,
    link: &'a Link<Report>,
    started: Instant,
}

impl Job<'_> {
    /// Gives out the values of all variables as a solution, if they are one.
    fn submit(&self, values: &[Datum]) -> Result<(), Error> {
        let solution = checked_solution(self.model, values)?;
        self.tell(Event::Solution(solution));
        Ok(())
    }

    fn warn(&self, warning: impl Into<String>) {
        self.tell(Event::Warning(warning.into()));
    }

    fn conclude(&self, status: Status, statistics: &[(&str, &dyn Display)]) {
        self.link.send(Report::Status(status));
        if self.options.statistics {
            let seconds = format!("{:.3}", self.started.elapsed().as_secs_f64());
            for (name, value) in [statistics, &[("solveTime", &seconds)]].concat() {
                self.tell(Event::Comment(format!("%%%mzn-stat: {name}={value}")));
            }
            self.tell(Event::Comment("%%%mzn-stat-end".to_owned()));
        }
    }

    fn tell(&self, event: Event) {
        self.link.send(Report::Event(event));
    }
}

fn checked_solution(model: &Model, values: &[Datum]) -> Result<Solution, Error> {
    let assignment = Assignment { model, values };
    assignment.check().map_err(|violation| {
        let broken = match violation {
            Violation::Domain(_) => "a domain".to_owned(),
            Violation::Constraint(position) | Violation::Unknown(position) => {
                format!("`{}`", model.name(model.constraint(position).predicate))
            }
        };
        fault(format!("its answer breaks {broken}"))
    })?;
    let values_of = |output: &Output| {
        let values = output.terms.iter();
        let values = values.map(|&term| assignment.value(output.kind, term).into_owned());
        values.collect()
    };
    let objective = model.goal.objective().and_then(|term| term.as_variable());
    Ok(Solution {
        outputs: model.outputs.iter().map(values_of).collect(),
        objective: objective.map(|variable| values[variable as usize].clone()),
    })
}

/// Whether a constraint holds, if it has no variables.
fn ground_truth(model: &Model, constraint: Constraint<'_>) -> Option<bool> {
    let mut arguments = constraint.arguments();
    if arguments.any(|argument| argument.terms().iter().any(|term| term.is_variable())) {
        return None;
    }
    Assignment { model, values: &[] }.satisfies(constraint)
}

fn unsupported(model: &Model, constraint: Constraint<'_>, circumstance: &str) -> Error {
    let name = model.name(constraint.predicate);
    Error::Unsupported {
        what: format!("the constraint `{name}`{circumstance}"),
        origin: constraint.origin,
    }
}

/// A fault of the solver's own, not of the model.
fn fault(cause: impl Display) -> Error {
    Error::Failed {
        solver: EMBEDDED.to_owned(),
        reason: format!("failed: {cause}; choose another solver with `--solver`"),
    }
}
