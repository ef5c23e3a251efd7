//! What the names in data mean.

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_data::{Error, Place, Result, Scope};
use microzinc_diagnostics::Diagnostic;
use microzinc_values::{Constructor, Datum, Shape};
use microzinc_vm::Observer;

use super::Binder;

impl<O: Observer> Binder<'_, '_, O> {
    /// The value of a global that the data at `place` names.
    pub(super) fn value(&mut self, id: GlobalId, place: &Place) -> Result<Datum> {
        let global = self.globals.get(id);
        if global.ty.has_var() || global.kind == GlobalKind::OutputOnly {
            let title = format!(
                "data cannot use `{}`, which is not known before solving",
                global.name
            );
            self.progress.has_bad_expression = true;
            return Err(Error::new(Diagnostic::error(title), place.clone()));
        }
        self.evaluate(id)?;
        self.machine
            .value(id)
            .map_err(|stop| self.stopped(stop, None))
    }
}

impl<O: Observer> Scope for Binder<'_, '_, O> {
    fn lookup(&mut self, name: &str, place: &Place) -> Result<Option<(Datum, Shape)>> {
        let enums = self.machine.enums();
        Ok(if let Some((of, member)) = enums.member(name) {
            Some((Datum::Int(member), Shape::Enum(of.to_owned())))
        } else if let Some(id) = self.globals.find(name) {
            Some((self.value(id, place)?, self.globals.shape(id).clone()))
        } else {
            None
        })
    }

    fn constructor(&self, name: &str) -> Option<&Constructor> {
        self.machine.enums().constructor(name)
    }

    fn evaluate(
        &mut self,
        parameter: &str,
        expression: &Place,
        shape: &Shape,
    ) -> Result<(Datum, Shape)> {
        self.run_expression(parameter, expression, shape)
    }

    fn names(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.machine.enums().names());
        self.globals.names().for_each(|name| names.push(name));
        names
    }
}
