//! Adds constraints to an instance, and takes them back.

use microzinc_bytecode::{Function, FunctionId, Program};
use microzinc_diagnostics::Diagnostic;
use microzinc_types::Type;
use microzinc_vm::Stop;
use serde::Serialize;

use crate::{Error, Instance, bind};

/// A state of an [`Instance`], to which it can [return](Instance::rollback).
#[derive(Debug)]
#[must_use = "until it is rolled back to, the instance records every change"]
pub struct Checkpoint(microzinc_vm::Checkpoint);

impl Instance<'_> {
    /// Remembers the present state, in constant time. Checkpoints nest.
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint(self.machine.checkpoint())
    }

    /// Undoes every call since a checkpoint of this instance, at the cost of what they changed.
    /// Later checkpoints lapse: rolling back to one of them does nothing.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        self.machine.rollback(checkpoint.0);
    }

    /// Adds the constraints of one of the model's predicates. A MiniZinc predicate must be
    /// annotated `:: export`.
    ///
    /// The arguments are a tuple of Rust values as for [`Data::value`](crate::Data::value), with
    /// enum members as their positions. Constraints that leave no solution are no error: the
    /// instance is [inconsistent](Self::is_inconsistent) until it is rolled back. After an error,
    /// the constraints that the predicate had added stay.
    ///
    /// ```
    /// # use microzinc::{Compiler, Settings, Source};
    /// let model = "var 1..9: x; predicate above(int: low) :: export = x > low;";
    /// let program = Compiler::default().compile([Source::new("model.mzn", model)])?;
    /// let mut instance = program.run(Settings::default())?;
    /// let start = instance.checkpoint();
    /// instance.call("above", &(9,))?;
    /// assert!(instance.is_inconsistent());
    /// instance.rollback(start);
    /// assert!(!instance.is_inconsistent());
    /// # Ok::<(), microzinc::Error>(())
    /// ```
    pub fn call(&mut self, predicate: &str, arguments: &impl Serialize) -> Result<(), Error> {
        let program = self.machine.program();
        let mut refusal = None;
        for (id, function) in predicates(program).filter(|(_, it)| it.name == predicate) {
            match bind::arguments(predicate, arguments, &function.signature.parameters) {
                Ok(_) if self.is_inconsistent() => return Ok(()),
                Ok(arguments) => {
                    return match self.machine.invoke(id, arguments) {
                        Ok(_) | Err(Stop::Inconsistent(_)) => Ok(()),
                        Err(stop) => Err(self.error(stop)),
                    };
                }
                Err(error) => refusal = refusal.or(Some(error)),
            }
        }
        Err(refusal.unwrap_or_else(|| {
            let known = predicates(program).map(|(_, it)| it.name.as_str());
            Diagnostic::error(format!("the program has no predicate `{predicate}`"))
                .hint("in MiniZinc, annotate it `:: export`")
                .suggest(predicate, known)
                .into()
        }))
    }

    /// Whether it is already known to have no solution. [`Self::flatten`] may find out more.
    pub fn is_inconsistent(&self) -> bool {
        self.machine.store().inconsistency().is_some()
    }
}

/// The model's own predicates. Those of MiniZinc may share a name.
fn predicates(program: &Program) -> impl Iterator<Item = (FunctionId, &Function)> {
    let functions = (0..).map(FunctionId).zip(&program.functions);
    functions.filter(|(_, function)| {
        function.signature.result == Type::Pred
            && !function.is_synthetic
            && function.name != "main"
            && !program.sources.is_library(function.span)
    })
}
