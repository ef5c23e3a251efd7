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

use crate::arguments::Arguments;
use crate::destination::Destination;
use crate::job::Job;

/// What is said before the command exits with status 1.
pub struct Failure(String);

impl Failure {
    pub fn new(reason: impl std::fmt::Display) -> Self {
        Self(format!("error: {reason}"))
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<microzinc::Error> for Failure {
    fn from(error: microzinc::Error) -> Self {
        Self(error.to_string())
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::read();
    let outcome = match arguments.command {
        Some(command) => Job::new(&arguments).and_then(|job| commands::perform(&job, command)),
        None => arguments.completions.map_or(Ok(()), print_completions),
    };
    let Err(failure) = outcome else {
        return ExitCode::SUCCESS;
    };
    let _ = writeln!(std::io::stderr(), "{failure}");
    ExitCode::FAILURE
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "uzn", &mut script);
    Destination::open(None)?.write(|out| out.write_all(&script))
}
