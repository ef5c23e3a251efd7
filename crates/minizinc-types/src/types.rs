//! MiniZinc's type-insts, with no type-inst variable left in them.

mod algebra;
mod fit;
mod pattern;

pub(crate) use algebra::Types;
pub(crate) use fit::{Cost, Rules, enums_clash, is_represented_as};
pub(crate) use pattern::{Indices, Pattern, Substitution};

/// Types live in the arena, and are compared by structure.
pub type Ty<'a> = &'a Type<'a>;

/// Only `Bool`, `Int`, `Enum`, `Float` and sets of integers or enums are ever `is_var`: an array,
/// tuple or record has its variables in its members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type<'a> {
    pub kind: Kind<'a>,
    pub is_var: bool,
    /// Never an array. An optional tuple, record, string or annotation occurs or not as a `par`.
    pub is_opt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind<'a> {
    /// No value has this type: the members of `[]` and `{}`, and what `<>` would hold.
    Bottom,
    Bool,
    Int,
    Enum(EnumId),
    Float,
    String,
    Ann,
    /// A set of `par` Booleans, integers, members of an enum, or floats.
    Set(Ty<'a>),
    /// The type of each index (`int` or an enum), and that of the members, which may be arrays.
    Array(&'a [Ty<'a>], Ty<'a>),
    Tuple(&'a [Ty<'a>]),
    /// The names, sorted, and the type of each field.
    Record(&'a [&'a str], &'a [Ty<'a>]),
}

/// An enum's position in [`Program::enums`](crate::Program::enums).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnumId(pub u32);

impl<'a> Type<'a> {
    pub const BOTTOM: Ty<'static> = &Type::par(Kind::Bottom);
    pub const BOOL: Ty<'static> = &Type::par(Kind::Bool);
    pub const INT: Ty<'static> = &Type::par(Kind::Int);
    pub const FLOAT: Ty<'static> = &Type::par(Kind::Float);
    pub const STRING: Ty<'static> = &Type::par(Kind::String);
    pub const ANN: Ty<'static> = &Type::par(Kind::Ann);
    pub const INT_SET: Ty<'static> = &Type::par(Kind::Set(Type::INT));
    pub const VAR_BOOL: Ty<'static> = &Type::var(Kind::Bool);
    pub const VAR_INT: Ty<'static> = &Type::var(Kind::Int);
    pub const VAR_FLOAT: Ty<'static> = &Type::var(Kind::Float);
    pub const VAR_INT_SET: Ty<'static> = &Type::var(Kind::Set(Type::INT));

    pub const fn par(kind: Kind<'a>) -> Self {
        Self {
            kind,
            is_var: false,
            is_opt: false,
        }
    }

    pub const fn var(kind: Kind<'a>) -> Self {
        Self {
            is_var: true,
            ..Self::par(kind)
        }
    }

    /// Whether it is an integer or a member of an enum.
    pub fn is_integer(&self) -> bool {
        matches!(self.kind, Kind::Int | Kind::Enum(_))
    }

    /// The fields of a tuple or record.
    pub fn fields(&self) -> Option<&'a [Ty<'a>]> {
        match self.kind {
            Kind::Tuple(fields) | Kind::Record(_, fields) => Some(fields),
            _ => None,
        }
    }

    /// The type of an array's or a set's members.
    pub fn member(&self) -> Option<Ty<'a>> {
        match self.kind {
            Kind::Set(member) | Kind::Array(_, member) => Some(member),
            _ => None,
        }
    }

    /// Whether `test` holds of this type or of any type inside it, indices aside.
    pub fn contains(&self, test: &impl Fn(&Type<'a>) -> bool) -> bool {
        test(self)
            || self.member().is_some_and(|member| member.contains(test))
            || (self.fields()).is_some_and(|fields| fields.iter().any(|field| field.contains(test)))
    }

    /// Whether there is a variable anywhere in it.
    pub fn has_var(&self) -> bool {
        self.contains(&|ty| ty.is_var)
    }

    /// Whether it is a Boolean or a number that is not optional.
    pub(crate) fn is_numeric(&self) -> bool {
        let is_number = matches!(self.kind, Kind::Bottom | Kind::Bool | Kind::Float);
        !self.is_opt && (is_number || self.is_integer())
    }

    /// Whether it is a Boolean that is not optional.
    pub(crate) fn is_logical(&self) -> bool {
        !self.is_opt && matches!(self.kind, Kind::Bottom | Kind::Bool)
    }

    pub(crate) fn is_set(&self) -> bool {
        matches!(self.kind, Kind::Set(_))
    }

    pub(crate) fn is_array(&self) -> bool {
        matches!(self.kind, Kind::Array(..))
    }

    /// Whether it is a set that can stand for the list of its members.
    pub(crate) fn is_listable(&self) -> bool {
        let is_finite = matches!(self.kind, Kind::Set(member) if member.kind != Kind::Float);
        is_finite && !self.is_var && !self.is_opt
    }

    /// Whether a solver can choose a value of this type.
    pub(crate) fn is_varifiable(&self) -> bool {
        match self.kind {
            Kind::Bottom | Kind::Bool | Kind::Int | Kind::Enum(_) | Kind::Float => true,
            Kind::String | Kind::Ann | Kind::Array(..) => false,
            Kind::Set(member) => !self.is_opt && (member.is_integer() || member == Type::BOTTOM),
            Kind::Tuple(fields) | Kind::Record(_, fields) => {
                !self.is_opt && fields.iter().all(|field| field.is_varifiable())
            }
        }
    }
}
