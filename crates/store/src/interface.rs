//! What a model has besides constraints: outputs, a goal and a search.

use microzinc_flatzinc::{Annotation, Goal, Kind, Output, Term};

use crate::Store;

#[derive(Clone)]
pub(crate) struct Interface {
    pub outputs: Vec<Output>,
    pub goal: (Kind, Goal),
    pub search: Vec<Annotation>,
    pub declared: Vec<Term>,
}

impl Default for Interface {
    fn default() -> Self {
        Self {
            outputs: Vec::new(),
            goal: (Kind::Int, Goal::Satisfy),
            search: Vec::new(),
            declared: Vec::new(),
        }
    }
}

impl Store {
    pub fn add_output(&mut self, output: Output) {
        self.interface.outputs.push(output);
    }

    /// Sets the goal, whose objective is of that kind.
    pub fn set_goal(&mut self, kind: Kind, goal: Goal) {
        self.interface.goal = (kind, goal);
    }

    pub fn goal(&self) -> (Kind, Goal) {
        self.interface.goal
    }

    /// Adds an annotation to the solve item.
    pub fn add_search(&mut self, annotation: Annotation) {
        self.interface.search.push(annotation);
    }

    /// Says that the model names these variables, so that they do not count as introduced.
    pub fn mark_declared(&mut self, terms: &[Term]) {
        self.interface
            .declared
            .extend(terms.iter().filter(|term| term.is_variable()));
    }

    /// Visits the terms that the flat model mentions outside its constraints.
    pub(crate) fn for_each_visible(&self, visit: &mut impl FnMut(Kind, Term)) {
        let Interface {
            outputs,
            goal: (kind, goal),
            search,
            ..
        } = &self.interface;
        for output in outputs {
            output
                .terms
                .iter()
                .for_each(|&term| visit(output.kind, term));
        }
        if let Some(objective) = goal.objective() {
            visit(*kind, objective);
        }
        for annotation in search.iter().chain(self.annotations.kept()) {
            annotation.for_each_term(visit);
        }
    }
}
