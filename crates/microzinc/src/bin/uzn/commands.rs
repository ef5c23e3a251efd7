//! What each command does.

use std::mem::ManuallyDrop;

use crate::Failure;
use crate::arguments::{Command, Emit, Format, Weight};
use crate::destination::Destination;
use crate::job::Job;
use crate::solve::solve;

pub fn perform(job: &Job<'_>, command: Command) -> Result<(), Failure> {
    let outcome = match command {
        Command::Check => job.program().map(drop),
        Command::Compile => compile(job),
        Command::Disasm => job
            .program()
            .and_then(|program| job.deliver(program.disassemble().as_bytes())),
        Command::Run => run(job),
        Command::Profile => profile(job),
        Command::Solve => solve(job, &job.solver.clone().unwrap_or_default()),
    };
    job.watchdog.end_flattening();
    outcome
}

fn compile(job: &Job<'_>) -> Result<(), Failure> {
    if job.arguments.emit == Some(Emit::Uzn) {
        return job.deliver(job.compiler()?.to_microzinc(job.sources()?)?.as_bytes());
    }
    let bytes = job.program()?.to_bytes();
    let beside_model = || {
        job.arguments
            .models()
            .next()
            .map(|model| model.with_extension("uzb"))
    };
    let path = job.arguments.output.clone().or_else(beside_model);
    let mut destination = Destination::open(path.as_deref())?;
    destination.write(|out| out.write_all(&bytes))?;
    job.commit(destination)
}

fn run(job: &Job<'_>) -> Result<(), Failure> {
    // The process is about to end, and taking a large model apart would only delay that.
    let program = ManuallyDrop::new(job.program()?);
    let instance = program
        .run(job.settings())
        .map_err(|error| job.explain(error))?;
    let mut instance = ManuallyDrop::new(instance);
    if let Some(value) = instance.value() {
        return job.deliver(format!("{value}\n").as_bytes());
    }
    let model = ManuallyDrop::new(instance.flatten()?);
    let format = job
        .arguments
        .format
        .and_then(Format::of_model)
        .unwrap_or_default();
    let mut destination = job.destination()?;
    destination.write(|out| model.write(format, out))?;
    job.commit(destination)?;
    match job.statistics(&model) {
        Some(lines) if job.arguments.output.is_some() => {
            Destination::open(None)?.write_text(&lines)?
        }
        Some(lines) => job.watchdog.say(&lines),
        None => {}
    }
    Ok(())
}

fn profile(job: &Job<'_>) -> Result<(), Failure> {
    let program = job.program()?;
    let (profile, interruption) = program.profile(&job.settings())?;
    let report = job
        .arguments
        .format
        .and_then(Format::of_profile)
        .unwrap_or_default();
    let weight = match job.arguments.weight {
        None | Some(Weight::Time) => microzinc::Weight::Time,
        Some(Weight::Instructions) => microzinc::Weight::Instructions,
        Some(Weight::Constraints) => microzinc::Weight::Constraints,
    };
    let mut destination = job.destination()?;
    destination.write(|out| profile.write(report, weight, out))?;
    destination.commit()?;
    interruption.map_or(Ok(()), |error| Err(job.explain(error)))
}
