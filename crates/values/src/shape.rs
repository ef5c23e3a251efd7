//! What MiniZinc knows of a type and MicroZinc does not: enums, records and option types.
//!
//! A shape says how data is read into a MicroZinc value and how that value is shown. Its text is
//! MiniZinc's type syntax without `var` and without domains, such as
//! `array[Color, int] of record(opt int: a, set of Color: b)`.

mod parse;

use std::fmt;

use microzinc_types::Type;

use crate::Identifier;
pub use parse::ShapeError;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// `any`: nothing is known, as of the members of `[]`. A value is shown as what it is.
    Any,
    Bool,
    Int,
    Float,
    String,
    Ann,
    /// A member of the enum of that name, held as its position from 1.
    Enum(String),
    /// `enum Color`: the enum itself, held as the set `1..n`. Data for it defines it.
    Definition(String),
    /// A set of Booleans is held as one of 0 and 1.
    Set(Box<Shape>),
    /// Held as a tuple of whether it occurs and the value.
    Opt(Box<Shape>),
    /// `Int` or an `Enum` for each dimension, and the members.
    Array(Vec<Shape>, Box<Shape>),
    Tuple(Vec<Shape>),
    /// Held as a tuple. The fields are sorted by name.
    Record(Vec<(String, Shape)>),
}

impl Shape {
    /// A record of fields given in any order.
    pub fn record(mut fields: Vec<(String, Shape)>) -> Self {
        fields.sort_by(|a, b| a.0.cmp(&b.0));
        Self::Record(fields)
    }

    /// The shape of a field of the tuple that holds such a value.
    pub fn field(&self, at: usize) -> &Shape {
        match (self, at) {
            (Self::Tuple(fields), _) => fields.get(at).unwrap_or(&Self::Any),
            (Self::Record(fields), _) => fields.get(at).map_or(&Self::Any, |field| &field.1),
            (Self::Opt(_), 0) => &Self::Bool,
            (Self::Opt(value), 1) => value,
            _ => &Self::Any,
        }
    }

    /// The shape of an array's or a set's members.
    pub fn member(&self) -> &Shape {
        match self {
            Self::Array(_, member) | Self::Set(member) => member,
            _ => &Self::Any,
        }
    }

    /// The names of the enums that it mentions, with repeats.
    pub fn enums(&self) -> Vec<&str> {
        match self {
            Self::Enum(name) | Self::Definition(name) => vec![name],
            Self::Set(inner) | Self::Opt(inner) => inner.enums(),
            Self::Array(indices, member) => {
                let parts = indices.iter().chain([&**member]);
                parts.flat_map(Self::enums).collect()
            }
            Self::Tuple(fields) => fields.iter().flat_map(Self::enums).collect(),
            Self::Record(fields) => fields.iter().flat_map(|field| field.1.enums()).collect(),
            _ => Vec::new(),
        }
    }
}

impl From<&Type> for Shape {
    fn from(ty: &Type) -> Self {
        match ty {
            Type::Never | Type::Pred => Self::Any,
            Type::Bool(_) => Self::Bool,
            Type::Int(_) => Self::Int,
            Type::Float(_) => Self::Float,
            Type::IntSet(_) => Self::Set(Box::new(Self::Int)),
            Type::FloatSet => Self::Set(Box::new(Self::Float)),
            Type::String => Self::String,
            Type::Ann => Self::Ann,
            Type::Array(dimensions, member) => Self::Array(
                vec![Self::Int; usize::from(*dimensions)],
                Box::new(Self::from(&**member)),
            ),
            Type::Tuple(fields) => Self::Tuple(fields.iter().map(Self::from).collect()),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |shapes: &[Shape]| {
            let texts: Vec<String> = shapes.iter().map(Self::to_string).collect();
            texts.join(", ")
        };
        match self {
            Self::Any => f.write_str("any"),
            Self::Bool => f.write_str("bool"),
            Self::Int => f.write_str("int"),
            Self::Float => f.write_str("float"),
            Self::String => f.write_str("string"),
            Self::Ann => f.write_str("ann"),
            Self::Enum(name) => Identifier(name).fmt(f),
            Self::Definition(name) => write!(f, "enum {}", Identifier(name)),
            Self::Set(member) => write!(f, "set of {member}"),
            Self::Opt(value) => write!(f, "opt {value}"),
            Self::Array(indices, member) => write!(f, "array[{}] of {member}", list(indices)),
            Self::Tuple(fields) => write!(f, "tuple({})", list(fields)),
            Self::Record(fields) => {
                let field = |(name, shape): &(String, _)| format!("{shape}: {}", Identifier(name));
                let texts: Vec<String> = fields.iter().map(field).collect();
                write!(f, "record({})", texts.join(", "))
            }
        }
    }
}
