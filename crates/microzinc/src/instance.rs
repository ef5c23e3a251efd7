//! A program that has run on its data.

use microzinc_values::show;
use microzinc_vm::{Machine, Stop};

use crate::output::Output;
use crate::run::{self, Ending};
use crate::{Error, FlatModel, Message, Program, Settings};

/// A program with its data: the variables and constraints that it has collected.
pub struct Instance<'p> {
    pub(crate) machine: Machine<'p>,
    pub(crate) settings: Settings,
    /// `None` if there is no solution to show.
    pub(crate) output: Option<Output>,
    value: Option<String>,
}

impl Program {
    /// Runs the program on some data.
    ///
    /// A model that is found to have no solution is no error: its instance is unsatisfiable.
    pub fn run(&self, settings: Settings) -> Result<Instance<'_>, Error> {
        let mut machine = run::machine(self, &settings, ())?;
        let ending = run::evaluate(&mut machine, &settings)?;
        let mut instance = Instance {
            machine,
            settings,
            output: None,
            value: None,
        };
        match ending {
            Ending::Value(value) => instance.value = Some(show(&value)),
            Ending::Model => instance.mark_output()?,
            Ending::Inconsistent => {}
        }
        Ok(instance)
    }
}

impl Instance<'_> {
    /// What `main` gave, as `show` prints it, if it is a function to a `par` value.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The model as a solver would get it now.
    pub fn flatten(&mut self) -> Result<FlatModel, Error> {
        let was_consistent = !self.is_inconsistent();
        let model = self
            .machine
            .store_mut()
            .finish()
            .map_err(|error| Error::new(error.to_string()))?;
        if let Some(origin) = model.inconsistency.filter(|_| was_consistent) {
            let warning = self.machine.inconsistency_at(origin);
            (self.settings.listener)(Message::warning(&warning, &self.machine.program().sources));
        }
        Ok(FlatModel {
            model,
            statistics: self.machine.store().statistics(),
        })
    }

    fn mark_output(&mut self) -> Result<(), Error> {
        let Settings {
            output_mode,
            output_objective,
            ..
        } = self.settings;
        let output = Output::mark(&mut self.machine, output_mode, output_objective);
        self.output = Some(output.map_err(|stop| self.error(stop))?);
        Ok(())
    }

    pub(crate) fn error(&self, stop: Stop) -> Error {
        let program = self.machine.program();
        Error::of_stop(stop, program, &program.sources)
    }
}
