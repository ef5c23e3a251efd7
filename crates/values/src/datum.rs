//! Fixed values outside the VM: constants of a program, data on its way in, results on their
//! way out.

use crate::ranges::Range;

/// A fixed MicroZinc value.
#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Bool(bool),
    Int(i64),
    Float(f64),
    String(String),
    IntSet(Vec<Range>),
    /// Closed intervals that ascend and do not touch.
    FloatSet(Vec<[f64; 2]>),
    Array(Box<Array>),
    Tuple(Vec<Datum>),
    /// An annotation and its arguments.
    Annotation(String, Vec<Datum>),
    /// `_`: in data for a decision variable, a place that is left open.
    Open,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    /// One range a dimension. Their sizes multiply to the number of members.
    pub index_sets: Vec<Range>,
    pub indexing: Indexing,
    /// In row-major order.
    pub members: Members,
}

/// How far an array's index sets bind the parameter that it is given for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexing {
    /// They must be the declared ones.
    Exact,
    /// Only their sizes must match, as for nested JSON lists.
    Sizes,
    /// Only the number of members must match, as for one flat JSON list.
    Length,
}

/// The members of an array. Numbers take 8 bytes each.
#[derive(Clone, Debug, PartialEq)]
pub enum Members {
    Ints(Vec<i64>),
    Floats(Vec<f64>),
    Mixed(Vec<Datum>),
}

impl Datum {
    pub fn array(index_sets: Vec<Range>, members: Members) -> Self {
        Self::Array(Box::new(Array {
            index_sets,
            indexing: Indexing::Exact,
            members,
        }))
    }

    /// An array of one dimension, indexed from 1.
    pub fn list(members: Members) -> Self {
        Self::array(vec![[1, members.len() as i64]], members)
    }
}

impl Members {
    pub fn len(&self) -> usize {
        match self {
            Self::Ints(members) => members.len(),
            Self::Floats(members) => members.len(),
            Self::Mixed(members) => members.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = std::borrow::Cow<'_, Datum>> {
        use std::borrow::Cow;
        (0..self.len()).map(move |at| match self {
            Self::Ints(members) => Cow::Owned(Datum::Int(members[at])),
            Self::Floats(members) => Cow::Owned(Datum::Float(members[at])),
            Self::Mixed(members) => Cow::Borrowed(&members[at]),
        })
    }
}
