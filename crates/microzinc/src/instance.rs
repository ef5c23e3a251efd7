//! A program that has run on its data.

use microzinc_values::show;
use microzinc_vm::{Machine, Stop};

use crate::casper::Tree;
use crate::output::Output;
use crate::run::{self, Ending};
use crate::{Error, FlatModel, Message, Program, Settings, Solver};

/// A program with its data: the variables and constraints that it has collected.
pub struct Instance<'p> {
    pub(crate) machine: Machine<'p>,
    pub(crate) settings: Settings,
    /// `None` if there is no solution to show.
    pub(crate) output: Option<Output>,
    /// The search tree of a Casper program.
    pub(crate) tree: Option<Tree>,
    value: Option<String>,
}

impl Program {
    /// Runs the program on some data.
    ///
    /// A model that is found to have no solution is no error: its instance is unsatisfiable.
    pub fn run(&self, settings: Settings) -> Result<Instance<'_>, Error> {
        let mut machine = run::machine(self, &settings, ())?;
        let tree = Tree::attach(&mut machine);
        let ending = run::evaluate(&mut machine, &settings)?;
        let mut instance = Instance {
            machine,
            settings,
            output: None,
            tree,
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
    ///
    /// A Casper search is compiled into it, or else is an error that says why it cannot be.
    pub fn flatten(&mut self) -> Result<FlatModel, Error> {
        match self.tree.clone().filter(|_| !self.is_inconsistent()) {
            Some(tree) => self.flatten_tree(&tree),
            None => self.flatten_store(),
        }
    }

    /// Like [`Self::flatten`], but for the embedded solver a Casper search is left as it is, for
    /// [`Self::solve`] to explore.
    pub fn flatten_for(&mut self, solver: &Solver) -> Result<FlatModel, Error> {
        if !solver.0.is_embedded() {
            return self.flatten();
        }
        let mut flat = self.flatten_store()?;
        flat.lacks_tree = !flat.is_inconsistent();
        Ok(flat)
    }

    pub(crate) fn flatten_store(&mut self) -> Result<FlatModel, Error> {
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
            lacks_tree: false,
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
