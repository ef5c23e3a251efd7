//! Finds the terms in values. Every term is checked here before the store sees it.

use microzinc_flatzinc::{Kind, Term};
use microzinc_types::Type;

use crate::fault::{Outcome, malformed};
use crate::runtime::Runtime;
use crate::value::Value;

/// A variable or a constant, in a place that has a `var` type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leaf {
    pub kind: Kind,
    pub term: Term,
}

/// The kind of term that a value of this type is, or can be made.
pub(crate) fn kind_of(ty: &Type) -> Option<Kind> {
    Some(match ty {
        Type::Bool(_) => Kind::Bool,
        Type::Int(_) => Kind::Int,
        Type::Float(_) => Kind::Float,
        Type::IntSet(_) => Kind::Set,
        Type::FloatSet => Kind::FloatSet,
        Type::String => Kind::String,
        _ => return None,
    })
}

impl Runtime<'_> {
    /// A value of a `var` type as a term.
    #[inline(always)]
    pub fn term(&self, value: Value, kind: Kind) -> Outcome<Term> {
        if self.store.is_valid(value.term(), kind) {
            Ok(value.term())
        } else {
            Err(malformed())
        }
    }

    /// A scalar, `par` or `var`, as a term.
    #[inline]
    pub fn make_term(&mut self, value: Value, ty: &Type) -> Outcome<Term> {
        match *ty {
            Type::INT => Ok(self.store.constant_int(value.int())),
            Type::INT_SET => Ok(self.store.constant_set(self.heap.checked_set(value)?)),
            Type::FloatSet => Ok(self.store.constant_float_set(self.heap.float_set(value)?)),
            Type::String => Ok(self.store.constant_string(self.heap.string(value)?)),
            _ => self.term(value, kind_of(ty).ok_or_else(malformed)?),
        }
    }

    pub fn leaves(&self, value: Value, ty: &Type) -> Outcome<Vec<Leaf>> {
        let mut leaves = Vec::new();
        self.for_each_leaf(value, ty, &mut |leaf| leaves.push(leaf))?;
        Ok(leaves)
    }

    pub fn for_each_leaf(
        &self,
        value: Value,
        ty: &Type,
        visit: &mut impl FnMut(Leaf),
    ) -> Outcome<()> {
        match ty {
            Type::Array(_, member) if member.has_var() => self
                .heap
                .members(value)?
                .iter()
                .try_for_each(|&value| self.for_each_leaf(value, member, visit)),
            Type::Tuple(types) => {
                let mut fields = self
                    .heap
                    .words(value.low(), types.len())?
                    .iter()
                    .zip(types.iter());
                fields.try_for_each(|(&field, ty)| self.for_each_leaf(field, ty, visit))
            }
            _ => {
                if let Some(kind) = kind_of(ty).filter(|_| ty.is_var()) {
                    visit(Leaf {
                        kind,
                        term: self.term(value, kind)?,
                    });
                }
                Ok(())
            }
        }
    }
}
