//! The types of the values that exist at run time.

use std::fmt;
use std::rc::Rc;

use microzinc_types::{Inst, Type};
use microzinc_values::Shape;

#[derive(Clone, PartialEq)]
pub enum Ty<'a> {
    /// The type of the members of `[]`, and of a recursive call before its result is known.
    Nothing,
    Bool(Inst),
    Int(Inst),
    Text,
    Cell,
    List(Rc<Ty<'a>>),
    /// The fields are sorted by name.
    Record(Rc<[(&'a str, Ty<'a>)]>),
}

impl Ty<'_> {
    pub const BOOL: Self = Self::Bool(Inst::Par);
    pub const INT: Self = Self::Int(Inst::Par);

    pub fn list(self) -> Self {
        Self::List(Rc::new(self))
    }

    /// Whether a number is fixed, or `None` for what is no number.
    pub fn inst(&self) -> Option<Inst> {
        match *self {
            Self::Nothing => Some(Inst::Par),
            Self::Bool(inst) | Self::Int(inst) => Some(inst),
            _ => None,
        }
    }

    /// The least type of which both are subtypes.
    pub fn join(&self, other: &Self) -> Option<Self> {
        Some(match (self, other) {
            (Self::Nothing, ty) | (ty, Self::Nothing) => ty.clone(),
            _ if self == other => self.clone(),
            (Self::Bool(a), Self::Bool(b)) => Self::Bool(*a.max(b)),
            (Self::List(a), Self::List(b)) => a.join(b)?.list(),
            (Self::Record(a), Self::Record(b)) => {
                let common = a.iter().filter_map(|(name, own)| {
                    let (_, other) = b.iter().find(|field| field.0 == *name)?;
                    Some((*name, own.join(other)?))
                });
                Self::Record(common.collect())
            }
            _ => Self::Int(self.inst()?.max(other.inst()?)),
        })
    }

    /// Whether it has fields, at any depth, that a supertype lacks.
    pub fn is_wider_than(&self, supertype: &Self) -> bool {
        match (self, supertype) {
            (Self::List(own), Self::List(other)) => own.is_wider_than(other),
            (Self::Record(own), Self::Record(other)) => {
                let mut pairs = own.iter().zip(other.iter());
                own.len() > other.len() || pairs.any(|(a, b)| a.1.is_wider_than(&b.1))
            }
            _ => false,
        }
    }

    pub fn parts(&self) -> usize {
        match self {
            Self::List(member) => 1 + member.parts(),
            Self::Record(fields) => 1 + fields.iter().map(|it| it.1.parts()).sum::<usize>(),
            _ => 1,
        }
    }

    pub fn erased(&self) -> Type {
        match self {
            Self::Nothing | Self::Cell => Type::INT,
            Self::Bool(inst) => Type::Bool(*inst),
            Self::Int(inst) => Type::Int(*inst),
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
            Self::Int(Inst::Var) => f.write_str("var(int)"),
            Self::Nothing | Self::Int(_) => f.write_str("int"),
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
