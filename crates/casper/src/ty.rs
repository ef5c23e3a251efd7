//! The types of the values that exist at run time, and what has been inferred of open ones.

use std::fmt;
use std::rc::Rc;

use microzinc_diagnostics::Span;
use microzinc_types::{Inst, Type};
use microzinc_values::Shape;
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq)]
pub enum Ty<'a> {
    /// The type of the members of `[]`, and of a recursive call before its result is known.
    Nothing,
    Bool(Inst),
    Int(Inst),
    /// An integer, unless some use of its origin asks for another type.
    Open(Inst, Hole<'a>),
    Text,
    Cell,
    List(Rc<Ty<'a>>),
    /// The fields are sorted by name.
    Record(Rc<[(&'a str, Ty<'a>)]>),
}

/// Where a value comes from whose type is not written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Hole<'a> {
    /// A `_`.
    Variable(Span),
    /// A parameter, or what lies within so many lists in it.
    Parameter(&'a str, u8),
}

/// The types that uses have asked for.
#[derive(Default)]
pub struct Holes<'a>(FxHashMap<Hole<'a>, Ty<'a>>);

impl<'a> Holes<'a> {
    pub fn get(&self, hole: Hole<'a>) -> Ty<'a> {
        match (self.0.get(&hole), hole) {
            (Some(Ty::List(_)), Hole::Parameter(name, depth)) => {
                self.get(Hole::Parameter(name, depth + 1)).list()
            }
            (Some(Ty::Bool(_)), Hole::Variable(_)) => Ty::Bool(Inst::Var),
            (Some(ty), _) => ty.clone(),
            (None, Hole::Variable(_)) => Ty::Open(Inst::Var, hole),
            (None, Hole::Parameter(..)) => Ty::Open(Inst::Par, hole),
        }
    }

    /// Answers whether the hole can be of that kind of type.
    pub fn fill(&mut self, hole: Hole<'a>, wanted: Ty<'a>) -> bool {
        let fits = match hole {
            Hole::Variable(_) => matches!(wanted, Ty::Bool(_)),
            Hole::Parameter(_, depth) => depth < u8::MAX,
        };
        fits && self.0.insert(hole, wanted).is_none()
    }
}

impl<'a> Ty<'a> {
    pub const BOOL: Self = Self::Bool(Inst::Par);
    pub const INT: Self = Self::Int(Inst::Par);

    pub fn list(self) -> Self {
        Self::List(Rc::new(self))
    }

    /// Whether a number is fixed, or `None` for what is no number.
    pub fn inst(&self) -> Option<Inst> {
        match *self {
            Self::Nothing => Some(Inst::Par),
            Self::Bool(inst) | Self::Int(inst) | Self::Open(inst, _) => Some(inst),
            _ => None,
        }
    }

    /// The least type of which both are subtypes.
    pub fn join(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            (Self::Nothing, ty) | (ty, Self::Nothing) => ty.clone(),
            _ if self == other => self.clone(),
            (Self::Bool(a), Self::Bool(b)) => Self::Bool(*a.max(b)),
            (open @ Self::Open(a, _), Self::Bool(b) | Self::Open(b, _))
            | (Self::Bool(b), open @ Self::Open(a, _))
                if a >= b =>
            {
                open.clone()
            }
            (Self::List(a), Self::List(b)) => a.join(b)?.list(),
            (Self::Record(a), Self::Record(b)) if a.len() == b.len() => {
                let pairs = a.iter().zip(b.iter());
                let fields =
                    pairs.map(|(a, b)| Some((a.0, a.1.join(&b.1).filter(|_| a.0 == b.0)?)));
                Self::Record(fields.collect::<Option<_>>()?)
            }
            _ => Self::Int(self.inst()?.max(other.inst()?)),
        })
    }

    pub fn erased(&self) -> Type {
        match self {
            Self::Nothing | Self::Cell => Type::INT,
            Self::Bool(inst) => Type::Bool(*inst),
            Self::Int(inst) | Self::Open(inst, _) => Type::Int(*inst),
            Self::Text => Type::String,
            Self::List(member) => Type::array(1, member.erased()),
            Self::Record(fields) => Type::Tuple(fields.iter().map(|it| it.1.erased()).collect()),
        }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Bool(_) => Shape::Bool,
            Self::Text => Shape::String,
            Self::List(member) => Shape::Array(vec![Shape::Int], member.shape().into()),
            Self::Record(fields) => Shape::Record(
                fields
                    .iter()
                    .map(|it| (it.0.into(), it.1.shape()))
                    .collect(),
            ),
            _ => Shape::Int,
        }
    }
}

impl fmt::Display for Ty<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(Inst::Par) => f.write_str("bool"),
            Self::Bool(Inst::Var) => f.write_str("var(bool)"),
            Self::Int(Inst::Var) | Self::Open(Inst::Var, _) => f.write_str("var(int)"),
            Self::Nothing | Self::Int(_) | Self::Open(..) => f.write_str("int"),
            Self::Text => f.write_str("string"),
            Self::Cell => f.write_str("ref"),
            Self::List(member) => write!(f, "[{member}]"),
            Self::Record(fields) => {
                let fields = fields.iter().map(|(name, ty)| format!("{name}: {ty}"));
                write!(f, "{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
        }
    }
}
