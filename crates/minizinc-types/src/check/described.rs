//! What a type-inst says: a type, and what it asks of a value beyond that.

use crate::{Domain, Expr, Ty};

#[derive(Clone, Copy)]
pub(super) struct Described<'a> {
    pub ty: Ty<'a>,
    pub domain: Domain<'a>,
    pub sizes: Sizes<'a>,
}

/// What `set(cardinality) of` asks of the sets in a value. It has the shape of the type.
#[derive(Clone, Copy)]
pub(super) enum Sizes<'a> {
    Any,
    /// An integer, or a set of them.
    Set(&'a Expr<'a>),
    Members(&'a Sizes<'a>),
    Fields(&'a [Sizes<'a>]),
}

impl<'a> Described<'a> {
    pub fn plain(ty: Ty<'a>) -> Self {
        Self {
            ty,
            domain: Domain::Any,
            sizes: Sizes::Any,
        }
    }

    pub fn field(&self, at: usize) -> Self {
        Self {
            ty: self.ty.fields().map_or(self.ty, |fields| fields[at]),
            domain: match self.domain {
                Domain::Fields(domains) => domains[at],
                _ => Domain::Any,
            },
            sizes: match self.sizes {
                Sizes::Fields(sizes) => sizes[at],
                _ => Sizes::Any,
            },
        }
    }
}
