//! Casper's search trees: explored on a solver, or compiled into the flat model.
//!
//! The machine has no continuations, so to explore a tree it runs the search predicate afresh for
//! each leaf, from a checkpoint. The [`Guide`] answers its questions as it did before, up to the
//! last choice that has a branch left.

mod guide;
mod path;
mod sbml;

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use microzinc_bytecode::{FunctionId, Program};
use microzinc_flatzinc::{Annotation, Model};
use microzinc_vm::{Machine, Observer, Stop};

use crate::solve::Seen;
use crate::{Error, Event, FlatModel, Instance, SolveOptions, Solver, Status};
use guide::{Explorer, Guide, Mode};

/// The search tree of a program, which the machine that runs it shares.
#[derive(Clone)]
pub(crate) struct Tree {
    predicate: FunctionId,
    guide: Arc<Mutex<Guide>>,
}

impl Tree {
    pub fn predicate_of(program: &Program) -> Option<FunctionId> {
        let mut functions = (0..).map(FunctionId).zip(&program.functions);
        Some(
            functions
                .find(|it| it.1.name == microzinc_casper::SEARCH)?
                .0,
        )
    }

    /// Lets a machine ask its questions, if its program has a tree.
    pub fn attach<O: Observer>(machine: &mut Machine<'_, O>) -> Option<Self> {
        let tree = Self {
            predicate: Self::predicate_of(machine.program())?,
            guide: Arc::default(),
        };
        let shared = tree.clone();
        machine.set_oracle(Box::new(move |store, question, terms| {
            shared.guide().answer(store, question, terms)
        }));
        Some(tree)
    }

    fn guide(&self) -> MutexGuard<'_, Guide> {
        self.guide.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// How far an exploration has come.
#[derive(Default)]
struct Progress {
    seen: Seen,
    solutions: u64,
    leaves: u64,
    is_over: bool,
}

impl Instance<'_> {
    /// The flat model with its search tree as constraints and an order of labelling.
    pub(crate) fn flatten_tree(&mut self, tree: &Tree) -> Result<FlatModel, Error> {
        tree.guide().mode = Mode::Compiling;
        let flat = self.at_leaf(tree, |instance| instance.flatten_store());
        tree.guide().mode = Mode::Outside;
        let mut flat = flat?;
        let phases = Annotation::Array(std::mem::take(&mut flat.model.search));
        flat.model.search = vec![Annotation::Call("seq_search".into(), vec![phases])];
        Ok(flat)
    }

    /// Runs the search predicate, then `visit`, and undoes both.
    fn at_leaf<T>(
        &mut self,
        tree: &Tree,
        visit: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let root = self.machine.checkpoint();
        let result = match self.machine.invoke(tree.predicate, Vec::new()) {
            Ok(_) | Err(Stop::Inconsistent(_)) => visit(self),
            Err(stop) => Err(self.error(stop)),
        };
        self.machine.rollback(root);
        result
    }

    pub(crate) fn explore(
        &mut self,
        tree: &Tree,
        solver: &Solver,
        options: &SolveOptions,
        mut on_event: impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Status, Error> {
        let explorer = Explorer::new(solver, options.deadline, &self.settings.stop);
        tree.guide().mode = Mode::Exploring(Box::new(explorer));
        let mut progress = Progress::default();
        let outcome = self.visit_leaves(tree, solver, options, &mut progress, &mut on_event);
        tree.guide().mode = Mode::Outside;
        if options.statistics {
            let Progress {
                leaves, solutions, ..
            } = progress;
            for line in [
                format!(": leaves={leaves}"),
                format!(": solutions={solutions}"),
                "-end".into(),
            ] {
                let _ = on_event(Event::Comment(format!("%%%mzn-stat{line}")));
            }
        }
        let is_exhausted =
            outcome.or_else(|error| error.is_interruption().then_some(false).ok_or(error))?;
        Ok(match (is_exhausted, progress.solutions) {
            (true, 0) => Status::Unsatisfiable,
            (true, _) => Status::Complete,
            (false, 0) => Status::Unknown,
            (false, _) => Status::Satisfied,
        })
    }

    /// Answers whether it has seen them all.
    fn visit_leaves(
        &mut self,
        tree: &Tree,
        solver: &Solver,
        options: &SolveOptions,
        progress: &mut Progress,
        on_event: &mut impl FnMut(Event) -> ControlFlow<()>,
    ) -> Result<bool, Error> {
        loop {
            progress.leaves += 1;
            let leaf = self.at_leaf(tree, Self::consistent_model)?;
            let mut guide = tree.guide();
            let Mode::Exploring(explorer) = &mut guide.mode else {
                unreachable!("the mode is set for the whole exploration");
            };
            if let Some(model) = leaf {
                let wants_all = options.all_solutions || explorer.wants_all;
                let limit = options.solution_limit.or((!wants_all).then_some(1));
                let mut plain = SolveOptions::default();
                plain.all_solutions = limit != Some(1);
                plain.deadline = options.deadline;
                let Progress {
                    seen,
                    solutions,
                    is_over,
                    ..
                } = progress;
                let status = self.solve_flat(&model, solver, &plain, seen, |event| {
                    *solutions += u64::from(matches!(event, Event::Solution(_)));
                    *is_over = on_event(event).is_break() || limit == Some(*solutions);
                    if *is_over {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                })?;
                if matches!(status, Status::Satisfied | Status::Complete) {
                    explorer.path.confirm();
                }
            }
            if progress.is_over || explorer.should_end() {
                return Ok(false);
            }
            if !explorer.path.backtrack() {
                return Ok(true);
            }
        }
    }

    fn consistent_model(&mut self) -> Result<Option<Model>, Error> {
        if self.is_inconsistent() {
            return Ok(None);
        }
        let model = self.machine.store_mut().finish();
        model
            .map(Some)
            .map_err(|error| Error::new(error.to_string()))
    }
}
