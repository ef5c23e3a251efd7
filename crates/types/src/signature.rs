//! The types that a built-in takes and gives, which may depend on those of its arguments.

use std::fmt;

use crate::{Inst, Type};

/// A family of types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    Is(Type),
    /// Any type of value: the least one that fits everywhere it stands in the signature.
    T,
    /// Like `T`, with no variable in it. As a result, `T` made `par`.
    ParT,
    /// An array of one dimension.
    List(&'static Pattern),
    /// An array of two dimensions.
    Matrix(&'static Pattern),
    /// An array of any number of dimensions. As a result, of as many as the first such argument.
    Array(&'static Pattern),
    Tuple(&'static [Pattern]),
}

/// The types that one call of a built-in takes and gives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl Signature {
    /// Fits patterns to the types of some arguments, if they are subtypes of an instance.
    pub(crate) fn fit(parameters: &[Pattern], result: &Pattern, found: &[Type]) -> Option<Self> {
        if parameters.len() != found.len() {
            return None;
        }
        let pairs = || parameters.iter().zip(found);
        let mut t = Type::Never;
        pairs().try_for_each(|(pattern, found)| pattern.admit(found, &mut t))?;
        let shaped = pairs().find(|(pattern, _)| matches!(pattern, Pattern::Array(_)));
        Some(Self {
            parameters: pairs()
                .map(|(pattern, found)| pattern.instance(found, &t))
                .collect(),
            result: result.instance(shaped.map_or(&Type::Never, |(_, found)| found), &t),
        })
    }
}

impl Pattern {
    /// Widens `t` so that the pattern takes `found`, if it can.
    fn admit(&self, found: &Type, t: &mut Type) -> Option<()> {
        match (self, found) {
            (_, Type::Never) => Some(()),
            (Self::Is(ty), _) => found.is_subtype_of(ty).then_some(()),
            (Self::T | Self::ParT, Type::Pred) => None,
            (Self::ParT, _) if found.has_var() => None,
            (Self::T | Self::ParT, _) => t.join(found).map(|joined| *t = joined),
            (Self::List(member), Type::Array(1, found))
            | (Self::Matrix(member), Type::Array(2, found))
            | (Self::Array(member), Type::Array(_, found)) => member.admit(found, t),
            (Self::Tuple(fields), Type::Tuple(found)) if fields.len() == found.len() => fields
                .iter()
                .zip(found.iter())
                .try_for_each(|(field, found)| field.admit(found, t)),
            _ => None,
        }
    }

    /// The type for `t`, with the dimensions of `like`.
    fn instance(&self, like: &Type, t: &Type) -> Type {
        let part = |pattern: &Pattern| pattern.instance(&Type::Never, t);
        match (self, like) {
            (Self::Is(ty), _) => ty.clone(),
            (Self::T, _) => t.clone(),
            (Self::ParT, _) => t.with_inst(Inst::Par),
            (Self::Array(member), Type::Array(dimensions, _)) => {
                Type::array(*dimensions, part(member))
            }
            (Self::List(member) | Self::Array(member), _) => Type::array(1, part(member)),
            (Self::Matrix(member), _) => Type::array(2, part(member)),
            (Self::Tuple(fields), _) => Type::Tuple(fields.iter().map(part).collect()),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Is(ty) => ty.fmt(f),
            Self::T => f.write_str("T"),
            Self::ParT => f.write_str("par T"),
            Self::List(member) => write!(f, "array[int] of {member}"),
            Self::Matrix(member) => write!(f, "array[int, int] of {member}"),
            Self::Array(member) => write!(f, "array[…] of {member}"),
            Self::Tuple(fields) => {
                let fields: Vec<String> = fields.iter().map(Self::to_string).collect();
                write!(f, "tuple({})", fields.join(", "))
            }
        }
    }
}
