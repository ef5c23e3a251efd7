//! From the store to a flat model.
//!
//! A first pass finds what is live, and in which forms each variable is wanted: one in `0..1` may
//! be a Boolean or an integer, itself or its complement. A second makes a FlatZinc variable of each
//! wanted form, and picks for each constraint the built-in that fits the forms that there are.

mod constraints;
mod demand;
mod linear;
mod logic;
mod variables;

use std::sync::Arc;

use microzinc_flatzinc::{Annotation, Arg, Builtin, Domain, Kind, Model, Output, Predicate, Term};
use rustc_hash::FxHashMap;

use crate::Store;
use crate::annotations::is_kept;
use demand::Demand;

struct Emitter<'a> {
    store: &'a Store,
    demand: Demand<'a>,
    model: Model,
    /// For each variable of the store, its first in the model.
    first_forms: Vec<u32>,
    /// The model's word for each of the store's arrays, as an array of some kind.
    arrays: FxHashMap<(u32, Kind), Term>,
    /// The model's predicate for each that has been used with a suffix, or natively.
    natives: FxHashMap<(Predicate, &'static str), Predicate>,
    /// The word for each array that the model has, by its kind and members.
    named_arrays: [FxHashMap<Arc<[Term]>, Term>; 6],
    /// The model's list for each of the store's lists of annotations.
    annotation_lists: FxHashMap<u32, Option<u32>>,
    coefficients: Vec<Term>,
    terms: Vec<Term>,
    half_reified: u64,
}

pub(crate) fn model(store: &mut Store) -> Model {
    if let Some(origin) = store.inconsistency {
        return inconsistent(store, origin);
    }
    let stale = store.resolve_words();
    let mut emitter = Emitter::new(store);
    emitter.variables();
    emitter.constraints();
    emitter.interface();
    let (model, removed, half_reified) =
        (emitter.model, emitter.demand.removed, emitter.half_reified);
    store.statistics.removed = removed;
    store.statistics.half_reified = half_reified;
    for (position, word) in stale {
        store.words[position] = word;
    }
    model
}

impl Store {
    /// Resolves all words, so that neither pass has to. Returns those that it replaced: the table
    /// of constraints needs them back.
    fn resolve_words(&mut self) -> Vec<(usize, Term)> {
        let mut stale = Vec::new();
        let spans = self
            .constraints
            .iter()
            .filter(|constraint| !constraint.is_retired);
        let spans = spans.map(|constraint| {
            constraint.start as usize..(constraint.start + constraint.length) as usize
        });
        for span in spans.filter(|_| self.statistics.fixed + self.statistics.joined > 0) {
            let words = span.clone().zip(self.words[span].iter().copied());
            stale.extend(words.filter(|&(_, word)| self.resolve(word) != word));
        }
        for &(position, word) in &stale {
            self.words[position] = self.resolve(word);
        }
        stale
    }
}

/// A model without solutions that still has its outputs.
fn inconsistent(store: &Store, origin: u32) -> Model {
    let mut model = Model::default();
    for output in &store.interface.outputs {
        let value = if output.kind == Kind::Set {
            model.constants.add_set(&[])
        } else {
            Term(0)
        };
        model.outputs.push(Output {
            terms: vec![value; output.terms.len()],
            ..output.clone()
        });
    }
    model.add_constraint(
        Predicate::Builtin(Builtin::BoolEq),
        &[Term::FALSE, Term::TRUE].map(Arg::Term),
    );
    model.inconsistency = Some(origin);
    model
}

impl<'a> Emitter<'a> {
    fn new(store: &'a Store) -> Self {
        let mut model = Model::default();
        model.constants = store.constants.clone();
        // Room that stays unused costs nothing, whereas growing leaves copies behind.
        let [variables, constraints] = store.counts();
        model.reserve(
            2 * variables,
            variables + constraints,
            store.words.len() + 3 * (variables + constraints),
        );
        Self {
            store,
            demand: Demand::of(store),
            model,
            first_forms: Vec::with_capacity(store.variables.len()),
            arrays: FxHashMap::default(),
            natives: FxHashMap::default(),
            named_arrays: Default::default(),
            annotation_lists: FxHashMap::default(),
            coefficients: Vec::new(),
            terms: Vec::new(),
            half_reified: 0,
        }
    }

    fn interface(&mut self) {
        let interface = &self.store.interface;
        for output in &interface.outputs {
            let terms = output
                .terms
                .iter()
                .map(|&term| self.named(output.kind, term))
                .collect();
            let (name, index_sets) = (output.name.clone(), output.index_sets.clone());
            self.model.outputs.push(Output {
                name,
                kind: output.kind,
                index_sets,
                terms,
            });
        }
        for annotation in &interface.search {
            let annotation = annotation.map_terms(&mut |kind, term| self.named(kind, term));
            self.model.search.push(annotation);
        }
        for &term in &interface.declared {
            if let Some(id) = self.main_form(term) {
                self.model.variables[id as usize].is_introduced = false;
            }
        }
        let (kind, goal) = interface.goal;
        self.model.goal = goal.map(|objective| self.objective(kind, objective));
        self.variable_annotations();
    }

    /// The form of a term that the model has a name for.
    fn named(&mut self, kind: Kind, term: Term) -> Term {
        let form = self.outer_form(kind, term);
        if let Some(id) = form.as_variable() {
            self.model.variables[id as usize].is_introduced = false;
        }
        form
    }

    fn objective(&mut self, kind: Kind, term: Term) -> Term {
        match self.outer_form(kind, term) {
            form if form.is_variable() => form,
            value if kind == Kind::Float => self
                .model
                .add_variable(Domain::Float([value.to_float(); 2])),
            value => self
                .model
                .add_variable(Domain::Int(&[[self.model.constants.int(value); 2]])),
        }
    }

    fn variable_annotations(&mut self) {
        let kept = self
            .store
            .annotations
            .on_variables
            .iter()
            .filter(|pair| is_kept(&pair.1));
        let mut found: Vec<_> = kept
            .filter_map(|(term, annotation)| {
                Some((self.main_form(*term)?, self.translate(annotation)))
            })
            .collect();
        found.sort_by_key(|pair| pair.0);
        found.dedup();
        self.model.variable_annotations = found;
    }

    fn translate(&self, annotation: &Annotation) -> Annotation {
        annotation.map_terms(&mut |kind, term| self.outer_form(kind, term))
    }
}
