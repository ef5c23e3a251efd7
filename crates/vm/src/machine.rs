//! The machine as its host sees it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use microzinc_bytecode::{FunctionId, GlobalId, GlobalKind, Program};
use microzinc_diagnostics::Diagnostic;
use microzinc_store::Store;
use microzinc_types::Type;
use microzinc_values::ranges::Range;
use microzinc_values::{Datum, Enums};

use crate::control::{Code, Control, Position, Stack, code_from};
use crate::fault::{Fault, Outcome, error, malformed};
use crate::globals::Globals;
use crate::observer::Observer;
use crate::report::{Stop, locate};
use crate::runtime::{Note, Oracle, Runtime};
use crate::terms::Leaf;
use crate::value::Value;

/// What a program says while it runs.
#[derive(Debug)]
pub enum Message {
    Trace(String),
    Warning(Diagnostic),
}

/// A state of a machine's collection, to which it can [return](Machine::rollback).
#[derive(Debug)]
#[must_use]
pub struct Checkpoint {
    store: microzinc_store::Checkpoint,
    cached_results: usize,
    notes: usize,
}

/// One instance of a verified program.
pub struct Machine<'p, O = ()> {
    pub(crate) runtime: Runtime<'p>,
    pub(crate) control: Control<'p>,
    pub(crate) constants: Vec<Value>,
    /// Where each function starts.
    pub(crate) entries: Vec<Code<'p>>,
    pub(crate) globals: Globals,
    pub(crate) stop: Arc<AtomicBool>,
    pub(crate) observer: O,
    stack: Option<Stack>,
    listener: Box<dyn FnMut(Message) + Send + 'p>,
}

impl<'p, O: Observer> Machine<'p, O> {
    /// A machine that collects into `store`, and stops soon after `stop` is raised.
    pub fn new(
        program: &'p Program,
        store: Store,
        stop: Arc<AtomicBool>,
        observer: O,
        listener: impl FnMut(Message) + Send + 'p,
    ) -> Result<Self, Stop> {
        let mut runtime = Runtime::new(program, store);
        let constants = (program.constants.iter())
            .map(|constant| runtime.import((*constant.value).clone(), &constant.ty))
            .collect::<Outcome<_>>()
            .map_err(|fault| Stop::Error(Diagnostic::error(fault.to_string()).into()))?;
        runtime.heap.pin();
        Ok(Self {
            runtime,
            control: Control::default(),
            constants,
            entries: program
                .functions
                .iter()
                .map(|function| code_from(program, function.code.start))
                .collect(),
            globals: Globals::new(program.globals.len()),
            stop,
            observer,
            stack: None,
            listener: Box::new(listener),
        })
    }

    pub fn program(&self) -> &'p Program {
        self.runtime.program
    }

    pub fn stop_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.stop)
    }

    pub fn set_oracle(&mut self, oracle: Oracle) {
        self.runtime.oracle = Some(oracle);
    }

    pub fn store(&self) -> &Store {
        &self.runtime.store
    }

    pub fn store_mut(&mut self) -> &mut Store {
        &mut self.runtime.store
    }

    pub fn enums(&self) -> &Enums {
        &self.runtime.enums
    }

    pub fn enums_mut(&mut self) -> &mut Enums {
        &mut self.runtime.enums
    }

    pub fn into_observer(self) -> O {
        self.observer
    }

    /// Gives a parameter its value, which is checked against its declaration. `supply` is asked for
    /// each parameter that the declaration names and that is still unbound.
    pub fn bind<E: From<Stop>>(
        &mut self,
        id: GlobalId,
        data: Datum,
        mut supply: impl FnMut(&mut Self, GlobalId) -> Result<(), E>,
    ) -> Result<(), E> {
        let global = self.program().global(id);
        let value = self
            .runtime
            .import(data, &global.ty)
            .map_err(|fault| self.about(id, &fault))?;
        self.runtime.heap.pin();
        let initialiser = global
            .initialiser
            .filter(|_| global.kind == GlobalKind::Parameter);
        let initialiser =
            initialiser.ok_or_else(|| self.about(id, &error("it is not a parameter")))?;
        loop {
            match self.call(initialiser, &[value]) {
                Err(Stop::Unbound(needed)) => supply(self, needed)?,
                outcome => return Ok(outcome.map(|_| ())?),
            }
        }
    }

    /// Makes a decision global equal to some data, but for the places that are [`Datum::Open`].
    pub fn assign(&mut self, id: GlobalId, data: &Datum) -> Result<(), Stop> {
        let value = self.force(id)?;
        let ty = &self.program().global(id).ty;
        let outcome = self
            .runtime
            .assign(value, ty, data)
            .and_then(|()| self.runtime.check_store());
        outcome.map_err(|fault| self.about(id, &fault))
    }

    pub fn has_value(&self, id: GlobalId) -> bool {
        self.globals.get(id).is_some()
    }

    /// Evaluates a global if it has no value yet.
    pub fn evaluate(&mut self, id: GlobalId) -> Result<(), Stop> {
        self.force(id).map(|_| ())
    }

    /// A global's value. A variable that is not fixed is shown by a name.
    pub fn value(&mut self, id: GlobalId) -> Result<Datum, Stop> {
        let value = self.force(id)?;
        self.runtime
            .export(value, &self.program().global(id).ty)
            .map_err(|fault| self.about(id, &fault))
    }

    /// A global's value, with what `fix` gives for each of its [`Self::leaves`] in turn.
    pub fn value_with(
        &mut self,
        id: GlobalId,
        mut fix: impl FnMut(Leaf) -> Datum,
    ) -> Result<Datum, Stop> {
        let value = self.force(id)?;
        let ty = &self.program().global(id).ty;
        let datum = self
            .runtime
            .export_with(value, ty, &mut |leaf| Ok(fix(leaf)));
        datum.map_err(|fault| self.about(id, &fault))
    }

    /// The terms in the places of a global that have a `var` type.
    pub fn leaves(&mut self, id: GlobalId) -> Result<Vec<Leaf>, Stop> {
        let value = self.force(id)?;
        self.runtime
            .leaves(value, &self.program().global(id).ty)
            .map_err(|fault| self.about(id, &fault))
    }

    /// The index sets of a global, which has none unless it is an array.
    pub fn index_sets(&mut self, id: GlobalId) -> Result<Vec<Range>, Stop> {
        let value = self.force(id)?;
        if self.program().global(id).ty.member().is_none() {
            return Ok(Vec::new());
        }
        let array = self
            .runtime
            .heap
            .array(value)
            .map_err(|fault| self.about(id, &fault))?;
        Ok(array.index_sets().into_vec())
    }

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

    /// Every global that holds variables must have been evaluated by now, as it is after a run.
    pub fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            store: self.runtime.store.checkpoint(),
            cached_results: self.runtime.cache.results.len(),
            notes: self.runtime.journal.len(),
        }
    }

    /// Undoes every call since the checkpoint.
    pub fn rollback(&mut self, checkpoint: Checkpoint) {
        self.runtime.store.rollback(checkpoint.store);
        self.runtime.journal.truncate(checkpoint.notes);
        let results = &mut self.runtime.cache.results;
        while results.len() > checkpoint.cached_results {
            results.pop();
        }
    }

    /// Runs `body` with some globals replaced by their values in a solution, and with an empty
    /// store. Afterwards the machine is as it was.
    pub fn with_solution<T>(
        &mut self,
        values: impl IntoIterator<Item = (GlobalId, Datum)>,
        body: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let (globals, extent) = (self.globals.clone(), self.runtime.heap.extent());
        let (collection, stop) = (self.runtime.set_aside(), std::mem::take(&mut self.stop));
        let replaced = values.into_iter().try_for_each(|(id, datum)| {
            let value = self.runtime.import(datum, &self.program().global(id).ty);
            value
                .and_then(|value| self.store_global(id, value))
                .map_err(|fault| self.about(id, &fault))
        });
        let result = replaced.and_then(|()| body(self));
        (self.globals, self.stop) = (globals, stop);
        self.runtime.resume(collection);
        self.runtime.heap.restore(extent);
        result
    }

    /// The warning for an inconsistency that the store has traced to an origin.
    pub fn inconsistency_at(&self, origin: u32) -> Diagnostic {
        locate(
            Diagnostic::warning(Fault::Inconsistent.to_string()),
            self.program(),
            &self.control,
            origin,
        )
    }

    fn force(&mut self, id: GlobalId) -> Result<Value, Stop> {
        if self.globals.get(id).is_none() {
            let start = self
                .demand(id, Position::HOST)
                .map_err(|fault| self.about(id, &fault))?;
            self.execute(start, &[])?;
        }
        self.globals
            .get(id)
            .ok_or_else(|| self.about(id, &malformed()))
    }

    fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Result<Value, Stop> {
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
    fn execute(&mut self, start: Position, arguments: &[Value]) -> Result<Value, Stop> {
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

    /// Reports a fault that concerns a global as a whole.
    fn about(&self, id: GlobalId, fault: &Fault) -> Stop {
        let global = self.program().global(id);
        match fault {
            Fault::Unbound(id) => Stop::Unbound(*id),
            Fault::Inconsistent => Stop::Inconsistent(
                Diagnostic::warning(fault.to_string())
                    .at(global.span)
                    .into(),
            ),
            _ => Stop::Error(
                Diagnostic::error(format!("`{}`: {fault}", global.name))
                    .at(global.span)
                    .into(),
            ),
        }
    }

    #[cold]
    pub(crate) fn deliver_messages(&mut self, pc: u32) {
        for note in self.runtime.messages.drain(..) {
            (self.listener)(match note {
                Note::Trace(text) => Message::Trace(text),
                Note::Warning(text) => Message::Warning(locate(
                    Diagnostic::warning(text),
                    self.runtime.program,
                    &self.control,
                    pc,
                )),
            });
        }
    }
}
