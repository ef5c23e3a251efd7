//! The outputs of the flat model.
//!
//! A variable or an array of them keeps its name and its index sets. FlatZinc has no records,
//! tuples or option types, so the variables of such a global go into one list for each kind, in
//! the order in which the machine visits them, under a name that is made up.

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_flatzinc::{Kind, Output, Term};
use microzinc_types::Type;
use microzinc_values::ranges::Range;
use microzinc_values::{Datum, Identifier};
use microzinc_vm::{Machine, Observer, Stop};
use rustc_hash::FxHashSet;

pub(super) const OBJECTIVE: &str = "_objective";

/// A global whose variables are outputs.
pub(super) struct Mark {
    pub global: GlobalId,
    /// For each kind of variable in it, a position among the flat model's outputs.
    outputs: Vec<(Kind, usize)>,
}

impl Mark {
    /// The global's value in a solution.
    pub fn fix<O: Observer>(
        &self,
        machine: &mut Machine<O>,
        solution: &[Vec<Datum>],
    ) -> Result<Datum, Stop> {
        let values = |at: usize| solution.get(at).into_iter().flatten();
        let mut lists = Vec::from_iter(self.outputs.iter().map(|&(kind, at)| (kind, values(at))));
        machine.value_with(self.global, |leaf| {
            let list = lists.iter_mut().find(|list| list.0 == leaf.kind);
            list.and_then(|list| list.1.next())
                .cloned()
                .unwrap_or(Datum::Open)
        })
    }
}

pub(super) struct Marker<'a, 'p, O> {
    machine: &'a mut Machine<'p, O>,
    /// The names of the outputs so far.
    names: FxHashSet<String>,
}

impl<'a, 'p, O: Observer> Marker<'a, 'p, O> {
    pub fn new(machine: &'a mut Machine<'p, O>) -> Self {
        let names = FxHashSet::default();
        Self { machine, names }
    }

    /// Marks those of the globals that have a value now and another in each solution.
    pub fn globals(&mut self, mut ids: Vec<GlobalId>) -> Result<Vec<Mark>, Stop> {
        ids.retain(|&id| {
            let global = self.machine.program().global(id);
            has_terms(&global.ty) && global.kind != GlobalKind::OutputOnly
        });
        ids.into_iter().map(|id| self.global(id)).collect()
    }

    /// Gives the position of the objective, if there is one.
    pub fn objective(&mut self) -> Option<usize> {
        let (kind, goal) = self.machine.store().goal();
        Some(self.add(OBJECTIVE, kind, Vec::new(), vec![goal.objective()?]))
    }

    /// Gives the position of each variable that the program has noted.
    pub fn noted(&mut self) -> Vec<usize> {
        let leaves = self.machine.noted_leaves().to_vec().into_iter();
        (leaves.map(|leaf| self.add("", leaf.kind, Vec::new(), vec![leaf.term]))).collect()
    }

    fn global(&mut self, id: GlobalId) -> Result<Mark, Stop> {
        let global = self.machine.program().global(id);
        let is_plain = global.ty.member().unwrap_or(&global.ty).is_var();
        let (leaves, mut outputs) = (self.machine.leaves(id)?, Vec::new());
        for kind in [Kind::Bool, Kind::Int, Kind::Float, Kind::Set] {
            let of_kind = leaves.iter().filter(|leaf| leaf.kind == kind);
            let terms = Vec::from_iter(of_kind.map(|leaf| leaf.term));
            if terms.is_empty() {
                continue;
            }
            let (name, index_sets) = match is_plain {
                true => (global.name.as_str(), self.machine.index_sets(id)?),
                false => ("", vec![[1, terms.len() as i64]]),
            };
            outputs.push((kind, self.add(name, kind, index_sets, terms)));
        }
        Ok(Mark {
            global: id,
            outputs,
        })
    }

    /// Adds an output, under another name if FlatZinc cannot have that one. Gives its position.
    fn add(&mut self, name: &str, kind: Kind, index_sets: Vec<Range>, terms: Vec<Term>) -> usize {
        let position = self.names.len();
        let mut name = match Identifier(name).is_plain() {
            true => name.to_owned(),
            false => format!("X_OUTPUT_{position}_"),
        };
        while !self.names.insert(name.clone()) {
            name.push('_');
        }
        self.machine.store_mut().add_output(Output {
            name,
            kind,
            index_sets,
            terms,
        });
        position
    }
}

/// Whether a value refers to the store, as variables and the arguments of annotations do.
fn has_terms(ty: &Type) -> bool {
    match ty {
        Type::Array(_, member) => has_terms(member),
        Type::Tuple(fields) => fields.iter().any(has_terms),
        scalar => scalar.is_var() || *scalar == Type::Ann,
    }
}
