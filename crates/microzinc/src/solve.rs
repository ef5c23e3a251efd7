//! Solves an instance, and shows the solutions as its model asks.

use std::hash::{BuildHasher, RandomState};
use std::ops::ControlFlow;
use std::sync::Arc;

use microzinc_diagnostics::Diagnostic;
use microzinc_flatzinc::Model;
pub use microzinc_solve::{Options as SolveOptions, Status};
use rustc_hash::FxHashSet;

use crate::{Error, FlatModel, Instance, Message, Solution};

/// A solver. The default is the embedded one.
#[derive(Clone, Debug, Default)]
pub struct Solver(pub(crate) microzinc_solve::Solver);

/// What a solver says as it runs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A solution that differs from those before it.
    Solution(Solution),
    /// A line that starts with `%`, such as a statistic.
    Comment(String),
}

impl Solver {
    /// A FlatZinc solver by the id, last part of the id, tag or path of its `.msc` file.
    pub fn find(name: &str) -> Result<Self, Error> {
        microzinc_solve::Solver::find(name)
            .map(Self)
            .map_err(|error| Error::new(error.to_string()))
    }
}

/// The texts of the solutions so far, each by 128 bits of hash.
#[derive(Default)]
pub(crate) struct Seen {
    keys: [RandomState; 2],
    hashes: FxHashSet<[u64; 2]>,
}

impl Seen {
    fn is_new(&mut self, text: &str) -> bool {
        self.hashes
            .insert(self.keys.each_ref().map(|key| key.hash_one(text)))
    }
}

impl Instance<'_> {
    /// Solves a model that [`Self::flatten`] gave, and passes on each solution as it is found. The
    /// search ends early if `on_event` breaks.
    pub fn solve(
        &mut self,
        model: &FlatModel,
        solver: &Solver,
        options: &SolveOptions,
        on_event: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        self.check_solver(solver)?;
        match self.tree.clone().filter(|_| model.lacks_tree) {
            Some(tree) => self.explore(&tree, solver, options, on_event),
            None => self.solve_flat(
                &model.model,
                solver,
                options,
                &mut Seen::default(),
                on_event,
            ),
        }
    }

    pub(crate) fn solve_flat(
        &mut self,
        model: &Model,
        solver: &Solver,
        options: &SolveOptions,
        seen: &mut Seen,
        mut on_event: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        use microzinc_solve::Event as Said;
        let (stop, listener) = (
            Arc::clone(&self.settings.stop),
            Arc::clone(&self.settings.listener),
        );
        let mut failure = None;
        let status = solver.0.solve(model, options, &stop, |said| {
            match said {
                Said::Solution(solution) => match self.show(&solution) {
                    Ok(solution) if seen.is_new(solution.text()) => {
                        return on_event(Event::Solution(solution));
                    }
                    Ok(_) => {}
                    Err(error) => {
                        failure = Some(error);
                        return ControlFlow::Break(());
                    }
                },
                Said::Comment(line) => return on_event(Event::Comment(line)),
                Said::Log(line) => listener(Message::Trace(line + "\n")),
                Said::Warning(text) if !seen.is_new(&text) => {}
                Said::Warning(text) => listener(Message::Warning(format!("warning: {text}"))),
            }
            ControlFlow::Continue(())
        });
        failure.map_or_else(|| status.map_err(|error| self.blame(&error)), Err)
    }

    fn check_solver(&self, solver: &Solver) -> Result<(), Error> {
        match &self.machine.program().library.solver {
            Some(own) if own != solver.0.id() => {
                let title = format!(
                    "the program was compiled for the solver `{own}`, not for `{}`",
                    solver.0.id()
                );
                let hint = format!(
                    "give `--solver {own}`, or compile it without `--solver` for every solver"
                );
                Err(Diagnostic::error(title).hint(hint).into())
            }
            _ => Ok(()),
        }
    }

    fn show(&mut self, solution: &microzinc_solve::Solution) -> Result<Solution, Error> {
        let Some(output) = &self.output else {
            return Ok(Solution::default());
        };
        let shown = output.solution(&mut self.machine, &solution.outputs);
        shown.map_err(|stop| self.error(stop))
    }

    fn blame(&self, error: &microzinc_solve::Error) -> Error {
        let program = self.machine.program();
        let mut diagnostic = Diagnostic::error(error.to_string());
        if let microzinc_solve::Error::Unsupported { origin, .. } = error
            && let Some(&span) = program.spans.get(*origin as usize)
        {
            diagnostic = diagnostic.at(span);
        }
        Error::report(&[diagnostic], &program.sources)
    }
}
