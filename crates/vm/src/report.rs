//! Puts a fault in words, with its place and the call trace.

use microzinc_bytecode::{GlobalId, Program};
use microzinc_diagnostics::Diagnostic;

use crate::control::Control;
use crate::fault::Fault;

/// How many calls of a long trace are shown, at each of its ends.
const SHOWN_CALLS: usize = 6;

/// Why the machine stopped before it had a result.
#[derive(Debug)]
pub enum Stop {
    Error(Box<Diagnostic>),
    /// The model has no solution, as the warning explains. The store knows, and can be finished.
    Inconsistent(Box<Diagnostic>),
    /// The stop flag was raised while this was running.
    Interrupted(Box<Diagnostic>),
    /// This parameter was needed. It can be bound, and the request made again.
    Unbound(GlobalId),
}

impl Stop {
    pub(crate) fn new(fault: &Fault, program: &Program, control: &Control<'_>, pc: u32) -> Self {
        let locate = |diagnostic| Box::new(locate(diagnostic, program, control, pc));
        match fault {
            Fault::Unbound(global) => Self::Unbound(*global),
            Fault::Inconsistent => {
                Self::Inconsistent(locate(Diagnostic::warning(fault.to_string())))
            }
            Fault::Interrupted => Self::Interrupted(locate(Diagnostic::error(fault.to_string()))),
            _ => Self::Error(locate(Diagnostic::error(fault.to_string()))),
        }
    }
}

/// Points at the innermost place in the user's own text, and lists the calls that led to `pc`.
pub(crate) fn locate(
    diagnostic: Diagnostic,
    program: &Program,
    control: &Control<'_>,
    pc: u32,
) -> Diagnostic {
    let is_written = |&pc: &u32| {
        (pc as usize) < program.code.len() && Some(program.function_at(pc)) != program.entry
    };
    let trace: Vec<u32> = std::iter::once(pc)
        .chain(control.call_sites(program))
        .filter(is_written)
        .collect();
    let spans = || trace.iter().map(|&pc| program.spans[pc as usize]);
    let own = spans().find(|&span| !program.sources.is_library(span));
    let Some(place) = own.or(spans().next()) else {
        return diagnostic;
    };
    let diagnostic = diagnostic.at(place);
    if trace.len() == 1 {
        diagnostic
    } else {
        diagnostic.note(describe(&trace, program))
    }
}

fn describe(trace: &[u32], program: &Program) -> String {
    let line = |calls: &[u32]| {
        let name = &program.function(program.function_at(calls[0])).name;
        let place = program.sources.locate(program.spans[calls[0] as usize]);
        match calls.len() {
            1 => format!("\n  in `{name}` at {place}"),
            count => format!("\n  in `{name}` at {place}, {count} times"),
        }
    };
    let runs: Vec<&[u32]> = trace.chunk_by(|a, b| a == b).collect();
    let lines = |runs: &[&[u32]]| runs.iter().map(|calls| line(calls)).collect::<String>();
    match runs.len().saturating_sub(2 * SHOWN_CALLS) {
        0 => format!("the calls, innermost first:{}", lines(&runs)),
        omitted => format!(
            "the calls, innermost first:{}\n  … {omitted} more …{}",
            lines(&runs[..SHOWN_CALLS]),
            lines(&runs[SHOWN_CALLS + omitted..]),
        ),
    }
}
