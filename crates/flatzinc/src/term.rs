//! Constants and variables in eight bytes.
//!
//! An integer, a float or a Boolean constant is its own bits, so that an array of numbers is an
//! array of terms without a copy. Everything else lives in a corner of the NaNs that no arithmetic
//! reaches: sixteen fixed bits, a tag, and an id. The few integers with those sixteen bits are
//! boxed in [`Constants`](crate::Constants). A term does not know its type; its place does.

use bytemuck::{Pod, Zeroable};

const MARK: u64 = 0x7FF9 << 48;

/// What the id of a term that is not a plain number refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Variable,
    /// One minus a variable in `0..1`. Only the store has these; no [`Model`](crate::Model) does.
    Complement,
    BoxedInt,
    Set,
    FloatSet,
    String,
    /// An array that is held once, however often it is used.
    Array,
    /// An array whose members follow this term. The id is their number.
    Inline,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Term(pub u64);

impl Term {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    #[inline]
    pub const fn bool(value: bool) -> Self {
        Self(value as u64)
    }

    /// The term of an integer, unless it has to be boxed.
    #[inline]
    pub fn int(value: i64) -> Option<Self> {
        Some(Self(value as u64)).filter(|term| term.is_plain())
    }

    #[inline]
    pub fn float(value: f64) -> Self {
        Self(if value.is_nan() { f64::NAN } else { value }.to_bits())
    }

    #[inline]
    pub const fn variable(id: u32) -> Self {
        Self::tagged(Tag::Variable, id)
    }

    #[inline]
    pub const fn tagged(tag: Tag, id: u32) -> Self {
        Self(MARK | (tag as u64) << 32 | id as u64)
    }

    /// Whether the bits are the value.
    #[inline]
    pub const fn is_plain(self) -> bool {
        self.0 >> 48 != MARK >> 48
    }

    /// The id, if the term has this tag.
    #[inline]
    pub fn id(self, tag: Tag) -> Option<u32> {
        (self.0 >> 32 == MARK >> 32 | tag as u64).then_some(self.0 as u32)
    }

    /// The variable that the term is, or is the complement of.
    #[inline]
    pub fn as_variable(self) -> Option<u32> {
        self.is_variable().then_some(self.0 as u32)
    }

    #[inline]
    pub const fn is_variable(self) -> bool {
        self.0 >> 33 == MARK >> 33
    }

    #[inline]
    pub fn is_complement(self) -> bool {
        self.id(Tag::Complement).is_some()
    }

    /// The opposite of a Boolean if `negate` is set, and else the term itself.
    #[inline]
    pub const fn negated_if(self, negate: bool) -> Self {
        let bit = if self.is_variable() { 32 } else { 0 };
        Self(self.0 ^ (negate as u64) << bit)
    }

    /// The value of a float constant.
    #[inline]
    pub const fn to_float(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl std::ops::Not for Term {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.as_variable() {
            Some(id) if self.is_complement() => write!(f, "!v{id}"),
            Some(id) => write!(f, "v{id}"),
            None => write!(f, "{}", self.0 as i64),
        }
    }
}

/// An argument of a constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arg<'a> {
    Term(Term),
    Array(&'a [Term]),
}

impl Arg<'_> {
    /// The members of an array, or the one term.
    #[inline]
    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Term(term) => std::slice::from_ref(term),
            Self::Array(terms) => terms,
        }
    }
}

/// The type of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Bool,
    Int,
    Float,
    /// A set of integers.
    Set,
    /// Always a constant, and only for native predicates and annotations.
    FloatSet,
    /// Likewise.
    String,
}

/// The type of a predicate's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameter {
    pub kind: Kind,
    pub is_var: bool,
    pub is_array: bool,
}

impl Parameter {
    pub const fn par(kind: Kind) -> Self {
        Self {
            kind,
            is_var: false,
            is_array: false,
        }
    }

    pub const fn var(kind: Kind) -> Self {
        Self {
            kind,
            is_var: true,
            is_array: false,
        }
    }

    /// An array of this.
    pub const fn array(self) -> Self {
        Self {
            is_array: true,
            ..self
        }
    }

    /// Whether every argument of type `other` may be passed for this parameter.
    pub fn takes(self, other: Self) -> bool {
        self.kind == other.kind && self.is_array == other.is_array && self.is_var >= other.is_var
    }
}
