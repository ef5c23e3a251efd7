//! A value as the data wrote it, before its names are known.

use microzinc_values::ranges::Range;

use crate::input::Extent;
use crate::items::Items;
use crate::{Input, Place};

/// `name = value`.
#[derive(Clone)]
pub struct Assignment {
    pub(crate) name: String,
    pub(crate) name_extent: Extent,
    pub(crate) value: Literal,
    pub(crate) input: Input,
    /// JSON has no expressions to fall back on.
    pub(crate) is_json: bool,
}

impl Assignment {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where the name stands.
    pub fn place(&self) -> Place {
        self.input.place(self.name_extent)
    }
}

#[derive(Clone)]
pub(crate) struct Literal {
    pub kind: Kind,
    pub extent: Extent,
}

#[derive(Clone)]
pub(crate) enum Kind {
    Bool(bool),
    /// `infinity` too.
    Int(i64),
    Float(f64),
    String(String),
    /// `<>`
    Absent,
    /// `_`
    Open,
    Name(String),
    Range(Box<[Literal; 2]>),
    Set(Items),
    /// A set of integers alone, as a run reads it.
    IntSet(Vec<Range>),
    Union(Vec<Literal>),
    /// Operands of `++`.
    Concatenation(Vec<Literal>),
    Array(Box<(Layout, Items)>),
    Tuple(Vec<Literal>),
    Record(Vec<(String, Literal)>),
    /// A constructor, `arrayNd`, or a function that makes the whole value an expression.
    Call(Box<str>, Vec<Literal>),
    /// No literal: its text is fetched for the scope to evaluate.
    Expression,
}

/// How an array literal gives its indices.
#[derive(Clone)]
pub(crate) enum Layout {
    /// `[…]`, `[| … |]`: the size of each dimension, indexed from 1.
    Sizes(Vec<usize>),
    /// JSON lists: the sizes at each depth, indexed as declared.
    Nested(Vec<usize>),
    /// `[i: …]`: an index or a tuple of them for each member, or for the first alone.
    Keys(Vec<Literal>),
    /// A matrix with labels on its rows, its columns or both.
    Labelled([(usize, Vec<Literal>); 2]),
}

impl Kind {
    /// What it is, as an error says it.
    pub fn description(&self) -> &'static str {
        match self {
            Self::Bool(_) => "a Boolean",
            Self::Int(_) => "an integer",
            Self::Float(_) => "a float",
            Self::String(_) => "a string",
            Self::Absent => "an absent value",
            Self::Open => "`_`",
            Self::Name(_) => "a name",
            Self::Range(_) | Self::Set(_) | Self::IntSet(_) | Self::Union(_) => "a set",
            Self::Array(_) => "an array",
            Self::Tuple(_) => "a tuple",
            Self::Record(_) => "a record",
            Self::Call(..) | Self::Concatenation(_) | Self::Expression => "an expression",
        }
    }
}
