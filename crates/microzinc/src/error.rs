//! Errors and warnings, as the user reads them.

use std::fmt;

use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_vm::Stop;

/// Why something could not be done: one or more reports, each with its place in the source.
#[derive(Clone)]
pub struct Error {
    text: String,
    cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Fault,
    Interruption,
    DataExpression,
}

/// What a model or its compiler says along the way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Message {
    /// The argument of a call of `trace`.
    Trace(String),
    /// A warning with its place in the source, without a final line break.
    Warning(String),
}

/// More reports than this help nobody.
const MAX_REPORTS: usize = 20;

impl Error {
    /// Whether the work was stopped by its stop flag, and not by a fault.
    pub fn is_interruption(&self) -> bool {
        self.cause == Cause::Interruption
    }

    /// Whether an expression in the data was refused. One that names a variable or a function of
    /// the model is accepted when its `.dzn` text is compiled as one of the model's sources.
    pub fn is_data_expression(&self) -> bool {
        self.cause == Cause::DataExpression
    }

    pub(crate) fn of_data_expression(diagnostic: Diagnostic, sources: &Sources) -> Self {
        Self {
            cause: Cause::DataExpression,
            ..Self::report(&[diagnostic], sources)
        }
    }

    pub(crate) fn new(title: impl Into<String>) -> Self {
        Diagnostic::error(title).into()
    }

    pub(crate) fn report(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        let shown = diagnostics.iter().take(MAX_REPORTS);
        let mut reports: Vec<String> = shown.map(|report| report.render(sources, false)).collect();
        if diagnostics.len() > MAX_REPORTS {
            reports.push(format!("… and {} more", diagnostics.len() - MAX_REPORTS));
        }
        Self {
            text: reports.join("\n\n"),
            cause: Cause::Fault,
        }
    }

    pub(crate) fn of_stop(
        stop: Stop,
        program: &microzinc_bytecode::Program,
        sources: &Sources,
    ) -> Self {
        let cause = match stop {
            Stop::Interrupted(_) => Cause::Interruption,
            _ => Cause::Fault,
        };
        let diagnostic = match stop {
            Stop::Error(report) | Stop::Inconsistent(report) | Stop::Interrupted(report) => *report,
            Stop::Unbound(id) => {
                let global = program.global(id);
                Diagnostic::error(format!("the parameter `{}` has no value", global.name))
                    .at(global.span)
            }
        };
        Self {
            cause,
            ..Self::report(&[diagnostic], sources)
        }
    }
}

impl Message {
    pub(crate) fn warning(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        Self::Warning(diagnostic.render(sources, false))
    }
}

#[doc(hidden)]
impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::report(&[diagnostic], &Sources::default())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
