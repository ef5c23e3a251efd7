//! A program's globals, as data sees them.

use microzinc_bytecode::{Global, GlobalId, GlobalKind, Program};
use microzinc_data::Target;
use microzinc_diagnostics::Diagnostic;
use microzinc_values::{Datum, Shape};
use rustc_hash::FxHashMap;

/// The shape that a global is annotated with, or else that of its type.
pub(crate) fn shape_of(global: &Global) -> Result<Shape, Diagnostic> {
    match &global.shape {
        Some(text) => text
            .parse()
            .map_err(|error| Diagnostic::error(format!("{error}")).at(global.span)),
        None => Ok(Shape::from(&global.ty)),
    }
}

pub(super) struct Globals<'p> {
    pub program: &'p Program,
    shapes: Vec<Shape>,
    /// Without the variables of `main`, which do not exist until it runs.
    by_name: FxHashMap<&'p str, GlobalId>,
}

impl<'p> Globals<'p> {
    pub fn new(program: &'p Program) -> Result<Self, Diagnostic> {
        let visible =
            (program.global_ids()).filter(|&id| program.global(id).kind != GlobalKind::Local);
        Ok(Self {
            program,
            shapes: program
                .globals
                .iter()
                .map(shape_of)
                .collect::<Result<_, _>>()?,
            by_name: visible
                .map(|id| (program.global(id).name.as_str(), id))
                .collect(),
        })
    }

    pub fn find(&self, name: &str) -> Option<GlobalId> {
        self.by_name.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &'p str> {
        self.by_name.keys().copied()
    }

    pub fn get(&self, id: GlobalId) -> &'p Global {
        self.program.global(id)
    }

    pub fn shape(&self, id: GlobalId) -> &Shape {
        &self.shapes[id.index()]
    }

    pub fn target(&self, id: GlobalId) -> Target<'_> {
        Target {
            shape: self.shape(id),
            ty: &self.get(id).ty,
        }
    }

    /// What a parameter is without data: absent, or the annotation of its own name.
    pub fn default(&self, id: GlobalId) -> Option<Datum> {
        match self.shape(id) {
            Shape::Opt(_) => Some(self.target(id).absent()),
            Shape::Ann => Some(Datum::Annotation(self.get(id).name.clone(), Vec::new())),
            _ => None,
        }
    }

    pub fn of_kind(&self, kind: GlobalKind) -> impl Iterator<Item = GlobalId> {
        (self.program.global_ids()).filter(move |&id| self.get(id).kind == kind)
    }

    /// Those of the model's, and those that the data defines.
    pub fn enums(&self) -> Vec<GlobalId> {
        let is_enum = |&id: &GlobalId| matches!(self.shape(id), Shape::Definition(_));
        self.program.global_ids().filter(is_enum).collect()
    }
}
