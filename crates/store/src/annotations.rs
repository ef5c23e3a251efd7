//! Annotations on constraints and on variables.

use microzinc_flatzinc::{Annotation, Term};
use rustc_hash::FxHashMap;

use crate::{NONE, Store};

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

    /// All that can reach the flat model.
    pub fn kept(&self) -> impl Iterator<Item = &Annotation> {
        let on_constraints = self.links.iter().map(|link| &link.0);
        let on_variables = self.on_variables.iter().map(|pair| &pair.1);
        on_constraints.chain(on_variables).filter(|it| is_kept(it))
    }
}

impl Store {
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
        let Annotations { links, current, .. } = &mut self.annotations;
        if let Some(&(_, outer)) = links.get(*current as usize) {
            *current = outer;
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
