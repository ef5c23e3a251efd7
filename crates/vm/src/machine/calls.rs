//! Calls from the host, and the catching of undefined values within them.

use microzinc_bytecode::{FunctionId, GlobalKind};
use microzinc_diagnostics::Diagnostic;
use microzinc_types::Type;
use microzinc_values::Datum;

use super::Machine;
use crate::control::{Code, Position};
use crate::fault::{Fault, Outcome, error};
use crate::observer::Observer;
use crate::report::Stop;
use crate::value::Value;

impl<O: Observer> Machine<'_, O> {
    /// Evaluates the globals in their order and then `main`, and gives its value unless it is a
    /// predicate.
    pub fn run(&mut self) -> Result<Option<Datum>, Stop> {
        let program = self.program();
        for id in program.global_ids() {
            if matches!(
                program.global(id).kind,
                GlobalKind::Decision | GlobalKind::Defined
            ) {
                self.force(id)?;
            }
            if program.global(id).kind == GlobalKind::Decision {
                let terms: Vec<_> = self.leaves(id)?.iter().map(|leaf| leaf.term).collect();
                self.runtime.store.mark_declared(&terms);
            }
        }
        let entry = program.entry.ok_or_else(|| {
            let hint = "define `predicate main(…)`, or a function `main` that gives a `par` value";
            Stop::Error(
                Diagnostic::error("the program has no `main`")
                    .hint(hint)
                    .into(),
            )
        })?;
        self.invoke(entry, Vec::new())
    }

    /// Calls a function, and gives its value unless it is a predicate.
    pub fn invoke(&mut self, id: FunctionId, arguments: Vec<Datum>) -> Result<Option<Datum>, Stop> {
        let function = self.program().function(id);
        let blame = |fault: Box<Fault>| {
            Stop::Error(
                Diagnostic::error(fault.to_string())
                    .at(function.span)
                    .into(),
            )
        };
        let parameters = &function.signature.parameters;
        if arguments.len() != parameters.len() {
            return Err(blame(error(format!(
                "`{}` takes {} arguments",
                function.name,
                parameters.len()
            ))));
        }
        let mark = self.runtime.heap.height();
        let arguments = arguments
            .into_iter()
            .zip(parameters)
            .map(|(data, ty)| self.runtime.import(data, ty));
        let arguments = arguments.collect::<Outcome<Vec<_>>>().map_err(blame)?;
        let value = self.call(id, &arguments)?;
        let result = Some(&function.signature.result).filter(|&ty| *ty != Type::Pred);
        let datum = result
            .map(|ty| self.runtime.export(value, ty))
            .transpose()
            .map_err(blame);
        self.runtime.heap.release(mark);
        datum
    }

    pub(super) fn call(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
    ) -> Result<Value, Stop> {
        let start = Position {
            pc: self.program().function(function).code.start,
            base: 0,
        };
        let entered = self
            .control
            .enter(Code::default(), 0, self.runtime.heap.height());
        entered.map_err(|fault| self.stop_at(&fault, start.pc))?;
        self.execute(start, arguments)
    }

    /// Runs the call that has just been entered.
    pub(super) fn execute(&mut self, start: Position, arguments: &[Value]) -> Result<Value, Stop> {
        let mut stack = self.stack.take().unwrap_or_default();
        stack.values()[..arguments.len()].copy_from_slice(arguments);
        let mut position = start;
        let outcome = loop {
            let Err((fault, pc)) = self.interpret(&mut stack, position) else {
                break Ok(stack.values()[0]);
            };
            let handler = if fault.is_undefined() {
                self.control.catch()
            } else {
                None
            };
            let Some(handler) = handler else {
                break Err(self.stop_at(&fault, pc));
            };
            self.control.frames.truncate(handler.frames);
            self.runtime.unwind(handler.gathered, handler.brackets);
            self.runtime.caught = Some(fault);
            position = handler.fallback;
        };
        self.observer.leave(&self.runtime.store);
        self.stack = Some(stack);
        self.control
            .demands
            .drain(..)
            .for_each(|demand| self.globals.abandon(demand.global));
        self.control.frames.clear();
        self.control.handlers.clear();
        self.runtime.unwind(0, 0);
        outcome
    }

    fn stop_at(&self, fault: &Fault, pc: u32) -> Stop {
        Stop::new(fault, self.program(), &self.control, pc)
    }
}
