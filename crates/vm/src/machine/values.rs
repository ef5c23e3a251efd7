//! How the host gives globals their values, and reads them.

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_values::Datum;
use microzinc_values::ranges::Range;

use super::Machine;
use crate::control::Position;
use crate::fault::{error, malformed};
use crate::observer::Observer;
use crate::report::Stop;
use crate::terms::Leaf;
use crate::value::Value;

impl<O: Observer> Machine<'_, O> {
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

    pub(super) fn force(&mut self, id: GlobalId) -> Result<Value, Stop> {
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
}
