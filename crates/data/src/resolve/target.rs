//! The parameter, or the part of one, that a literal is for.

use microzinc_types::Type;
use microzinc_values::{Array, Datum, Indexing, Members, Shape};

/// The shape says what may be written, and the type where there are variables.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub shape: &'a Shape,
    pub ty: &'a Type,
}

impl Target<'_> {
    pub(super) fn member(self) -> Self {
        Self {
            shape: self.shape.member(),
            ty: self.ty.member().unwrap_or(&Type::Never),
        }
    }

    pub(super) fn field(self, at: usize) -> Self {
        let ty = match self.ty {
            Type::Tuple(fields) => fields.get(at),
            _ => None,
        };
        Self {
            shape: self.shape.field(at),
            ty: ty.unwrap_or(&Type::Never),
        }
    }

    /// The value of `<>`.
    pub fn absent(self) -> Datum {
        Datum::Tuple(vec![Datum::Bool(false), filler(self.field(1).ty)])
    }

    /// The value of `_`, if there is nothing here but variables.
    pub(super) fn open(self) -> Option<Datum> {
        match self.ty {
            Type::Tuple(fields) => {
                let fields = (0..fields.len()).map(|at| self.field(at).open());
                fields.collect::<Option<_>>().map(Datum::Tuple)
            }
            scalar => scalar.is_var().then_some(Datum::Open),
        }
    }
}

/// What stands beside `false` in an absent value. A variable stays open, as its domain is unknown.
fn filler(ty: &Type) -> Datum {
    match ty {
        _ if ty.is_var() => Datum::Open,
        Type::Bool(_) => Datum::Bool(false),
        Type::Int(_) | Type::Never | Type::Pred => Datum::Int(0),
        Type::Float(_) => Datum::Float(0.0),
        Type::IntSet(_) => Datum::IntSet(Vec::new()),
        Type::FloatSet => Datum::FloatSet(Vec::new()),
        Type::String => Datum::String(String::new()),
        Type::Ann => Datum::Annotation("empty_annotation".to_owned(), Vec::new()),
        Type::Array(dimensions, _) => Datum::Array(Box::new(Array {
            index_sets: vec![[1, 0]; usize::from(*dimensions)],
            indexing: Indexing::Exact,
            members: Members::Mixed(Vec::new()),
        })),
        Type::Tuple(fields) => Datum::Tuple(fields.iter().map(filler).collect()),
    }
}
