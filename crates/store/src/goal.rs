//! What a model has besides constraints: outputs, a goal, a search and annotations.

use microzinc_flatzinc::{Annotation, Goal, Kind, Output, Term};
use rustc_hash::FxHashMap;

use crate::{NONE, Store};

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

#[derive(Clone)]
pub(crate) struct Annotations {
    /// Lists that share their tails: an annotation, and the link that was current before it.
    pub links: Vec<(Annotation, u32)>,
    pub ids: FxHashMap<(Annotation, u32), u32>,
    /// The list that new constraints get.
    pub current: u32,
    pub on_variables: Vec<(Term, Annotation)>,
}

impl Default for Annotations {
    fn default() -> Self {
        Self {
            links: Vec::new(),
            ids: FxHashMap::default(),
            current: NONE,
            on_variables: Vec::new(),
        }
    }
}

impl Annotations {
    /// The annotations of a list, from the innermost outwards.
    pub fn list(&self, first: u32) -> impl Iterator<Item = &Annotation> {
        let link = |id: u32| self.links.get(id as usize);
        std::iter::successors(link(first), move |&&(_, next)| link(next)).map(|link| &link.0)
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

    /// Annotates a variable, if the flat model comes to have it.
    pub fn annotate(&mut self, term: Term, annotation: Annotation) {
        if term.is_variable() {
            self.annotations.on_variables.push((term, annotation));
        }
    }

    pub fn has_annotation(&self, term: Term, annotation: &Annotation) -> bool {
        (self.annotations.on_variables.iter()).any(|(own, it)| *own == term && it == annotation)
    }

    /// Annotates the constraints that are made until the matching pop.
    pub fn push_annotation(&mut self, annotation: Annotation) {
        let Annotations {
            links,
            ids,
            current,
            ..
        } = &mut self.annotations;
        *current = *ids
            .entry((annotation, *current))
            .or_insert_with_key(|link| {
                links.push(link.clone());
                links.len() as u32 - 1
            });
    }

    pub fn pop_annotation(&mut self) {
        if let Some(&(_, outer)) = self
            .annotations
            .links
            .get(self.annotations.current as usize)
        {
            self.annotations.current = outer;
        }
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
        let on_constraints = self.annotations.links.iter().map(|link| &link.0);
        let on_variables = self.annotations.on_variables.iter().map(|pair| &pair.1);
        for annotation in search.iter().chain(
            on_constraints
                .chain(on_variables)
                .filter(|annotation| is_kept(annotation)),
        ) {
            annotation.for_each_term(visit);
        }
    }
}

/// Whether an annotation reaches the flat model. The store writes the others itself, and a copy
/// from the program might no longer be true.
pub(crate) fn is_kept(annotation: &Annotation) -> bool {
    const OWN: [&str; 5] = [
        "defines_var",
        "is_defined_var",
        "var_is_introduced",
        "output_var",
        "output_array",
    ];
    matches!(annotation, Annotation::Call(name, _) if !OWN.contains(&&**name))
}
