//! Work that a machine can take back: calls after a checkpoint, and the showing of a solution.

use microzinc_bytecode::GlobalId;
use microzinc_values::Datum;

use super::Machine;
use crate::observer::Observer;
use crate::report::Stop;

/// A state of a machine's collection, to which it can [return](Machine::rollback).
#[derive(Debug)]
#[must_use]
pub struct Checkpoint {
    store: microzinc_store::Checkpoint,
    cached_results: usize,
    notes: usize,
}

impl<O: Observer> Machine<'_, O> {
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
}
