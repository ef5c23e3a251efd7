//! Whether a value of one type may stand for another, and at what cost.
//!
//! A call takes the overload of least cost. Each step up the order of subtypes adds to the cost,
//! so an overload that is more specific in every parameter always costs less.

use std::iter::{Sum, zip};
use std::ops::Add;

use super::{Kind, Ty, Type};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    pub coercion: u32,
    /// What the parameter's type leaves unsaid. It only decides between equal coercions.
    pub vagueness: u32,
}

impl Cost {
    pub const FREE: Self = Self::coercion(0);
    pub const TO_VAR: Self = Self::coercion(1);
    pub const TO_OPT: Self = Self::coercion(1 << 4);
    pub const TO_ENUM: Self = Self::coercion(1 << 5);
    pub const TO_INT: Self = Self::coercion(1 << 6);
    pub const TO_FLOAT: Self = Self::coercion(1 << 10);
    /// A type-inst variable that stands for a whole array is a last resort.
    pub const ARRAY_AS_VARIABLE: Self = Self::coercion(1 << 12);
    pub const TO_ARRAY: Self = Self::coercion(1 << 13);

    const fn coercion(coercion: u32) -> Self {
        Self {
            coercion,
            vagueness: 0,
        }
    }

    pub const fn vague(vagueness: u32) -> Self {
        Self {
            coercion: 0,
            vagueness,
        }
    }

    pub fn when(self, applies: bool) -> Self {
        if applies { self } else { Self::FREE }
    }
}

impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            coercion: self.coercion.saturating_add(other.coercion),
            vagueness: self.vagueness.saturating_add(other.vagueness),
        }
    }
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::FREE, Add::add)
    }
}

/// Whether an integer or another enum may stand for an enum. It may in the library and in generic
/// functions, whose authors cannot know the enums.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    Strict,
    Lenient,
}

impl Rules {
    /// `None` if `from` cannot be coerced to `to`.
    pub fn cost(self, from: Ty, to: Ty) -> Option<Cost> {
        if from.is_var && !to.is_var || from.is_opt && !to.is_opt {
            return None;
        }
        let kind = match (from.kind, to.kind) {
            (Kind::Bottom, Kind::Bottom) => Cost::FREE,
            (Kind::Bottom, Kind::Bool) => Cost::vague(1),
            (Kind::Bottom, Kind::Int) => Cost::vague(2),
            (Kind::Bottom, Kind::Float) => Cost::vague(8),
            (Kind::Bottom, _) => Cost::vague(9),
            (Kind::Bool, Kind::Int) => Cost::TO_INT,
            (Kind::Bool, Kind::Float) => Cost::TO_INT + Cost::TO_FLOAT,
            (Kind::Int | Kind::Enum(_), Kind::Float) => Cost::TO_FLOAT,
            (Kind::Enum(_), Kind::Int) => Cost::vague(4),
            (Kind::Int, Kind::Enum(_)) if self == Self::Lenient => Cost::TO_ENUM,
            (Kind::Enum(a), Kind::Enum(b)) if a != b && self == Self::Lenient => Cost::TO_ENUM,
            (Kind::Set(from), Kind::Set(to)) => self.cost(from, to)?,
            (Kind::Set(member), Kind::Array([_], to)) if from.is_listable() => {
                Cost::TO_ARRAY + self.cost(member, to)?
            }
            (Kind::Array(i, from), Kind::Array(j, to)) if i.len() != j.len() => {
                let is_empty = from == Type::BOTTOM && i.len() == 1;
                is_empty.then_some(Cost::TO_ARRAY + self.cost(from, to)?)?
            }
            (Kind::Array(i, from), Kind::Array(j, to)) => {
                let vagueness = zip(i, j).filter(|(i, j)| i != j).count() as u32 * 4;
                // A literal's indices are integers, which may stand for any enum.
                let clash = self == Self::Strict && zip(i, j).any(|(i, j)| enums_clash(i, j));
                (!clash).then_some(Cost::vague(vagueness) + self.cost(from, to)?)?
            }
            (Kind::Tuple(from), Kind::Tuple(to)) => self.cost_of_each(from, to)?,
            (Kind::Record(a, from), Kind::Record(b, to)) if a == b => {
                self.cost_of_each(from, to)?
            }
            (from, to) if from == to => Cost::FREE,
            _ => return None,
        };
        let to_var = Cost::TO_VAR.when(from.is_var != to.is_var);
        Some(kind + to_var + Cost::TO_OPT.when(from.is_opt != to.is_opt))
    }

    fn cost_of_each(self, from: &[Ty], to: &[Ty]) -> Option<Cost> {
        let costs = zip(from, to).map(|(from, to)| self.cost(from, to));
        (from.len() == to.len()).then(|| costs.sum())?
    }
}

/// Whether a value of type `from` is already one of type `to`, insts and enums aside.
pub(crate) fn is_represented_as(from: Ty, to: Ty) -> bool {
    from.is_opt == to.is_opt
        && match (from.kind, to.kind) {
            (Kind::Set(from), Kind::Set(to)) => is_represented_as(from, to),
            (Kind::Array(i, from), Kind::Array(j, to)) => {
                i.len() == j.len() && is_represented_as(from, to)
            }
            (Kind::Tuple(from), Kind::Tuple(to)) | (Kind::Record(_, from), Kind::Record(_, to)) => {
                zip(from, to).all(|(from, to)| is_represented_as(from, to))
            }
            (a, b) => a == b || from.is_integer() && to.is_integer(),
        }
}

/// Whether comparing values of these types would compare members of two different enums.
pub(crate) fn enums_clash(a: Ty, b: Ty) -> bool {
    match (a.kind, b.kind) {
        (Kind::Enum(a), Kind::Enum(b)) => a != b,
        (Kind::Set(a) | Kind::Array(_, a), _) => enums_clash(a, b),
        (_, Kind::Set(b) | Kind::Array(_, b)) => enums_clash(a, b),
        (Kind::Tuple(a), Kind::Tuple(b)) | (Kind::Record(_, a), Kind::Record(_, b)) => {
            zip(a, b).any(|(a, b)| enums_clash(a, b))
        }
        _ => false,
    }
}
