//! The values of a program's globals, each evaluated when it is first needed.

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_store::Scope;

use crate::control::{Demand, Position, code_from};
use crate::fault::{Fault, Outcome, error, malformed};
use crate::machine::Machine;
use crate::value::Value;

#[derive(Clone, Copy)]
enum Slot {
    Empty,
    Evaluating,
    Ready(Value),
}

#[derive(Clone)]
pub(crate) struct Globals(Vec<Slot>);

impl Globals {
    pub fn new(count: usize) -> Self {
        Self(vec![Slot::Empty; count])
    }

    #[inline(always)]
    pub fn get(&self, global: GlobalId) -> Option<Value> {
        match self.0[global.index()] {
            Slot::Ready(value) => Some(value),
            Slot::Empty | Slot::Evaluating => None,
        }
    }

    pub fn set(&mut self, global: GlobalId, value: Value) {
        self.0[global.index()] = Slot::Ready(value);
    }

    /// Forgets that a global's initialiser was started.
    pub fn abandon(&mut self, global: GlobalId) {
        self.0[global.index()] = Slot::Empty;
    }
}

impl<O> Machine<'_, O> {
    /// Calls a global's initialiser so that it returns to `at`, and gives its start.
    #[cold]
    pub(crate) fn demand(&mut self, id: GlobalId, at: Position) -> Outcome<Position> {
        let program = self.runtime.program;
        let global = program.global(id);
        if global.kind == GlobalKind::Parameter {
            return Err(Fault::Unbound(id).into());
        }
        if let Slot::Evaluating = self.globals.0[id.index()] {
            return Err(error(format!(
                "the definition of `{}` is circular",
                global.name
            )));
        }
        let initialiser = program.function(global.initialiser.ok_or_else(malformed)?);
        let (frame, handlers) = (self.control.frames.len(), self.control.handlers.len());
        self.control.enter(
            code_from(program, at.pc),
            at.base,
            self.runtime.heap.height(),
        )?;
        self.control.demands.push(Demand {
            global: id,
            frame,
            handlers,
        });
        self.globals.0[id.index()] = Slot::Evaluating;
        self.runtime.step_outside(Scope::ROOT);
        let caller = program.functions.get(program.function_at(at.pc).index());
        let base = at.base + caller.map_or(0, |caller| u32::from(caller.registers));
        Ok(Position {
            pc: initialiser.code.start,
            base,
        })
    }

    #[inline(never)]
    pub(crate) fn store_global(&mut self, global: GlobalId, value: Value) -> Outcome<()> {
        self.globals.set(global, value);
        self.runtime.heap.pin();
        match self
            .control
            .demands
            .pop_if(|demand| demand.global == global)
        {
            Some(_) => self.runtime.close(&[]),
            None => Ok(()),
        }
    }
}
