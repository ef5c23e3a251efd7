//! The machine as its host sees it.

mod calls;
mod undo;
mod values;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use microzinc_bytecode::{GlobalId, Program};
use microzinc_diagnostics::Diagnostic;
use microzinc_store::Store;
use microzinc_values::Enums;

pub use self::undo::Checkpoint;
use crate::control::{Code, Control, Stack, code_from};
use crate::fault::{Fault, Outcome};
use crate::globals::Globals;
use crate::observer::Observer;
use crate::report::{Stop, locate};
use crate::runtime::{Note, Oracle, Runtime};
use crate::value::Value;

/// What a program says while it runs.
#[derive(Debug)]
pub enum Message {
    Trace(String),
    Warning(Diagnostic),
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

    /// The warning for an inconsistency that the store has traced to an origin.
    pub fn inconsistency_at(&self, origin: u32) -> Diagnostic {
        locate(
            Diagnostic::warning(Fault::Inconsistent.to_string()),
            self.program(),
            &self.control,
            origin,
        )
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
