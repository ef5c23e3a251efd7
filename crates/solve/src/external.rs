//! Runs a FlatZinc solver as a process of its own.

mod config;
mod flags;
mod output;
mod process;
mod registry;

use std::time::Instant;

use microzinc_flatzinc::{Format, Model};
use tempfile::TempPath;

use crate::relay::{GRACE, POLL, Relay};
use crate::{Error, Event, Options};
pub use config::Config;
use flags::Flags;
use output::{Line, Reader};
use process::{Heard, Process};
pub use registry::{find, find_library};

pub fn solve(
    config: &Config,
    model: &Model,
    options: &Options,
    relay: &mut Relay<'_>,
) -> Result<(), Error> {
    let input = write_input(model, config.format()).map_err(Error::Input)?;
    let flags = Flags::choose(config, model.goal, options);
    for warning in &flags.warnings {
        relay.pass(Event::Warning(warning.clone()));
    }
    if relay.wants_end() {
        return Ok(());
    }
    let mut command = config.command();
    command.args(&flags.arguments).arg(&input);
    let process = Process::start(&mut command, &input).map_err(|cause| Error::Start {
        program: command.get_program().into(),
        cause,
    })?;
    follow(process, Reader::new(model), &flags, relay).map_err(|reason| Error::Failed {
        solver: config.id.clone(),
        reason,
    })
}

fn write_input(model: &Model, format: Format) -> std::io::Result<TempPath> {
    let suffix = match format {
        Format::Json => ".fzn.json",
        _ => ".fzn",
    };
    let mut builder = tempfile::Builder::new();
    let mut file = builder.prefix("uzn-").suffix(suffix).tempfile()?;
    model.write(format, &mut file)?;
    Ok(file.into_temp_path())
}

/// Passes on what the solver says until it ends. Once it has been interrupted, neither its exit
/// status nor a line cut short counts against it.
fn follow(
    mut process: Process,
    mut reader: Reader<'_>,
    flags: &Flags,
    relay: &mut Relay<'_>,
) -> Result<(), String> {
    let mut interrupted = None;
    let exit = loop {
        let overruns = relay.has_enough() && !flags.counts_solutions;
        if interrupted.is_none() && (overruns || relay.wants_end()) {
            process.interrupt();
            interrupted = Some(Instant::now());
        }
        if interrupted.is_some_and(|since| since.elapsed() > GRACE) {
            return Ok(());
        }
        match process.listen(POLL) {
            Heard::Nothing => {}
            Heard::Log(line) => relay.pass(Event::Log(line)),
            Heard::Output(line) => match reader.read(line) {
                Ok(Line::Part) => {}
                Ok(Line::Event(event)) => relay.pass(event),
                Ok(Line::Status(status)) => relay.conclude(status),
                Err(_) if interrupted.is_some() => return Ok(()),
                Err(reason) => return Err(reason),
            },
            Heard::Exit(exit) => break exit,
        }
    };
    match exit {
        _ if interrupted.is_some() => Ok(()),
        Ok(status) if status.success() => reader.finish(),
        Ok(status) => Err(format!("failed ({status})")),
        Err(cause) => Err(format!("could not be waited for: {cause}")),
    }
}
