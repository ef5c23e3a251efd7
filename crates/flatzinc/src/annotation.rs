//! Annotations on variables, constraints and the solve item.

use std::sync::Arc;

use crate::{Kind, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Annotation {
    /// A name with its arguments, if it has any.
    Call(Arc<str>, Vec<Annotation>),
    Array(Vec<Annotation>),
    /// A constant or a variable.
    Term(Kind, Term),
}

impl Annotation {
    /// An annotation without arguments.
    pub fn atom(name: &str) -> Self {
        Self::Call(name.into(), Vec::new())
    }

    /// Calls `visit` on each term in it.
    pub fn for_each_term(&self, visit: &mut impl FnMut(Kind, Term)) {
        match self {
            Self::Call(_, parts) | Self::Array(parts) => {
                parts.iter().for_each(|part| part.for_each_term(visit));
            }
            Self::Term(kind, term) => visit(*kind, *term),
        }
    }

    /// A copy with other terms.
    pub fn map_terms(&self, map: &mut impl FnMut(Kind, Term) -> Term) -> Self {
        let mut map_all = |parts: &[Self]| parts.iter().map(|part| part.map_terms(map)).collect();
        match self {
            Self::Call(name, arguments) => Self::Call(name.clone(), map_all(arguments)),
            Self::Array(members) => Self::Array(map_all(members)),
            Self::Term(kind, term) => Self::Term(*kind, map(*kind, *term)),
        }
    }
}
