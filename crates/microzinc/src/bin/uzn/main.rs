//! The `uzn` command.

mod arguments;
mod commands;
mod destination;
mod job;
mod memory;
mod solve;
mod watchdog;

use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;

use crate::arguments::{Arguments, Command};
use crate::destination::Destination;
use crate::job::Job;

/// What is said before the command exits with status 1.
pub struct Failure {
    text: String,
    is_data_expression: bool,
}

impl Failure {
    pub fn new(reason: impl std::fmt::Display) -> Self {
        Self::of(format!("error: {reason}"))
    }

    fn of(text: String) -> Self {
        Self {
            text,
            is_data_expression: false,
        }
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl From<microzinc::Error> for Failure {
    fn from(error: microzinc::Error) -> Self {
        Self {
            text: error.to_string(),
            is_data_expression: error.is_data_expression(),
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::read();
    let outcome = match arguments.command {
        Some(command) => perform(&arguments, command),
        None => arguments.completions.map_or(Ok(()), print_completions),
    };
    let Err(failure) = outcome else {
        return ExitCode::SUCCESS;
    };
    let _ = writeln!(std::io::stderr(), "{failure}");
    ExitCode::FAILURE
}

/// Data that names the model's variables or functions gets a second try, as part of the model.
fn perform(arguments: &Arguments, command: Command) -> Result<(), Failure> {
    let mut job = Job::new(arguments)?;
    match commands::perform(&job, command) {
        Err(failure) if failure.is_data_expression && job.move_data_into_model() => {
            commands::perform(&job, command)
        }
        outcome => outcome,
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "uzn", &mut script);
    Destination::open(None)?.write(|out| out.write_all(&script))
}
