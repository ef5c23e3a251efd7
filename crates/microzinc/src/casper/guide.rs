//! Answers what a Casper program asks. An error is the text of a fault at the question's place.
//!
//! The store propagates, and so gives `inf` and `sup`. The solver has the last word on whether a
//! node has a solution: before a cut or an assignment, which cannot be taken back, and before the
//! second branch of a choice whose first had none, so that a dead subtree is left at once.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use microzinc_casper::Question;
use microzinc_flatzinc::Term;
use microzinc_store::Store;
use microzinc_values::ranges;

use super::path::{Path, Step};
use super::sbml::Networks;
use crate::{SolveOptions, Solver, Status};

/// The most choices and readings on the way to one leaf.
const MAX_DEPTH: usize = 1_000_000;

/// The most branches of one choice that are compiled.
const MAX_BRANCHES: i64 = 1_000_000;

type Answer = Result<Vec<i64>, String>;

#[derive(Default)]
pub struct Guide {
    pub mode: Mode,
    cells: Vec<i64>,
    networks: Networks,
}

#[derive(Default)]
pub enum Mode {
    /// The constraints are being posted.
    #[default]
    Outside,
    Compiling,
    Exploring(Box<Explorer>),
}

pub struct Explorer {
    pub path: Path,
    pub wants_all: bool,
    solver: Solver,
    deadline: Option<Instant>,
    stop: Arc<AtomicBool>,
}

impl Guide {
    pub fn answer(&mut self, store: &mut Store, text: &str, terms: &[Term]) -> Answer {
        let question = Question::parse(text).ok_or_else(malformed)?;
        let cells = &mut self.cells;
        match (question, &mut self.mode) {
            (Question::Sbml(file), _) => self.networks.look_up(file, &numbers(store, terms)),
            (_, Mode::Outside) => perform(question, store, terms, cells),
            (_, Mode::Compiling) => compile(question, &numbers(store, terms)),
            (_, Mode::Exploring(explorer)) => explorer.answer(question, store, terms, cells),
        }
    }
}

fn malformed() -> String {
    "the question makes no sense here".to_owned()
}

fn numbers(store: &Store, terms: &[Term]) -> Vec<i64> {
    terms
        .iter()
        .map(|&term| store.int_bounds(term)[0])
        .collect()
}

/// Reads bounds, and reads and writes cells.
fn perform(question: Question<'_>, store: &Store, terms: &[Term], cells: &mut Vec<i64>) -> Answer {
    let bound = |side: usize| {
        let bound = store.int_bounds(*terms.first().ok_or_else(malformed)?)[side];
        let missing = || format!("the variable has no {} bound", ["lower", "upper"][side]);
        Some(bound)
            .filter(|&it| !ranges::is_infinite(it))
            .ok_or_else(missing)
    };
    let count = cells.len() as i64;
    match (question, numbers(store, terms).as_slice()) {
        (Question::Inf, _) => Ok(vec![bound(0)?]),
        (Question::Sup, _) => Ok(vec![bound(1)?]),
        (Question::Enumerate, _) => Ok(vec![bound(0)?, bound(1)?]),
        (Question::Ref, &[value]) => {
            cells.push(value);
            Ok(vec![count])
        }
        (Question::Get, &[cell]) if (0..count).contains(&cell) => Ok(vec![cells[cell as usize]]),
        (Question::Set, &[cell, value]) if (0..count).contains(&cell) => {
            cells[cell as usize] = value;
            Ok(Vec::new())
        }
        _ => Err(malformed()),
    }
}

fn compile(question: Question<'_>, numbers: &[i64]) -> Answer {
    let reason = match (question, numbers) {
        (Question::Choose, &[count]) if count > MAX_BRANCHES => {
            "has a choice of more than a million branches"
        }
        (Question::Choose | Question::Enumerate | Question::Every, _) => return Ok(Vec::new()),
        (Question::Inf | Question::Sup, _) => "reads a bound that changes during the search",
        (Question::Mark | Question::Cut, _) => "cuts off branches with `once`",
        _ => "keeps a value from one branch to the next",
    };
    Err(format!(
        "the search cannot be compiled to constraints, as it {reason}; only the embedded solver \
         can explore it"
    ))
}

impl Explorer {
    pub fn new(solver: &Solver, deadline: Option<Instant>, stop: &Arc<AtomicBool>) -> Self {
        Self {
            path: Path::default(),
            wants_all: false,
            solver: solver.clone(),
            deadline,
            stop: Arc::clone(stop),
        }
    }

    pub fn should_end(&self) -> bool {
        self.stop.load(Ordering::Relaxed) || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// A node that has no solution leaves the store inconsistent, which ends the run.
    fn answer(
        &mut self,
        question: Question<'_>,
        store: &mut Store,
        terms: &[Term],
        cells: &mut Vec<i64>,
    ) -> Answer {
        if self.path.is_at_end() {
            match self.new_step(question, store, terms, cells)? {
                Some(step) => self.path.extend(step),
                None => return Ok(fail(store)),
            }
        }
        match *self.path.advance() {
            Step::Answer(ref answer) => Ok(answer.clone()),
            Step::Choice {
                taken, is_viable, ..
            } => {
                if taken == 1 || is_viable || self.has_solution(store)? {
                    return Ok(vec![taken]);
                }
                self.path.cut(self.path.position() - 1);
                Ok(fail(store))
            }
        }
    }

    fn new_step(
        &mut self,
        question: Question<'_>,
        store: &mut Store,
        terms: &[Term],
        cells: &mut Vec<i64>,
    ) -> Result<Option<Step>, String> {
        if self.path.position() > MAX_DEPTH {
            return Err("the search has gone a million steps deep".to_owned());
        }
        store.narrow_domains().map_err(|error| error.to_string())?;
        let is_final = matches!(question, Question::Cut | Question::Set);
        if store.inconsistency().is_some()
            || self.should_end()
            || is_final && !self.has_solution(store)?
        {
            return Ok(None);
        }
        let answer = match (question, numbers(store, terms).as_slice()) {
            (Question::Choose, &[count]) => {
                let (taken, is_viable) = (1, false);
                return Ok((count > 0).then_some(Step::Choice {
                    taken,
                    count,
                    is_viable,
                }));
            }
            (Question::Mark, _) => vec![self.path.position() as i64],
            (Question::Cut, &[mark]) => {
                self.path.cut(mark as usize);
                Vec::new()
            }
            (Question::Every, _) => {
                self.wants_all = true;
                Vec::new()
            }
            _ => perform(question, store, terms, cells)?,
        };
        Ok(Some(Step::Answer(answer)))
    }

    fn has_solution(&mut self, store: &mut Store) -> Result<bool, String> {
        let model = store.finish().map_err(|error| error.to_string())?;
        let mut options = SolveOptions::default();
        options.deadline = self.deadline;
        let status = self
            .solver
            .0
            .solve(&model, &options, &self.stop, |_| ControlFlow::Continue(()));
        let status = status.map_err(|error| error.to_string())?;
        let has_solution = matches!(status, Status::Satisfied | Status::Complete);
        if has_solution {
            self.path.confirm();
        }
        Ok(has_solution)
    }
}

fn fail(store: &mut Store) -> Vec<i64> {
    store.fail();
    Vec::new()
}
