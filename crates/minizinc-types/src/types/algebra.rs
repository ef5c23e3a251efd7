//! Makes types from types.

use bumpalo::Bump;

use super::{Kind, Ty, Type};

#[derive(Clone, Copy)]
pub(crate) struct Types<'a> {
    pub arena: &'a Bump,
}

impl<'a> Types<'a> {
    pub fn make(self, ty: Type<'a>) -> Ty<'a> {
        match (ty.kind, ty.is_var, ty.is_opt) {
            (Kind::Bool, false, false) => Type::BOOL,
            (Kind::Bool, true, false) => Type::VAR_BOOL,
            (Kind::Int, false, false) => Type::INT,
            (Kind::Int, true, false) => Type::VAR_INT,
            _ => self.arena.alloc(ty),
        }
    }

    pub fn par(self, kind: Kind<'a>) -> Ty<'a> {
        self.make(Type::par(kind))
    }

    pub fn with_var(self, ty: Ty<'a>, is_var: bool) -> Ty<'a> {
        self.make(Type { is_var, ..*ty })
    }

    pub fn with_opt(self, ty: Ty<'a>, is_opt: bool) -> Ty<'a> {
        self.make(Type { is_opt, ..*ty })
    }

    pub fn set(self, member: Ty<'a>) -> Ty<'a> {
        self.par(Kind::Set(member))
    }

    pub fn list(self, member: Ty<'a>) -> Ty<'a> {
        self.par(Kind::Array(&[Type::INT], member))
    }

    pub fn array(self, indices: impl ExactSizeIterator<Item = Ty<'a>>, member: Ty<'a>) -> Ty<'a> {
        self.par(Kind::Array(
            self.arena.alloc_slice_fill_iter(indices),
            member,
        ))
    }

    /// A record if there are names, and otherwise a tuple.
    pub fn structure(self, names: Option<&'a [&'a str]>, fields: &[Ty<'a>]) -> Ty<'a> {
        let fields = self.arena.alloc_slice_copy(fields);
        self.par(names.map_or(Kind::Tuple(fields), |names| Kind::Record(names, fields)))
    }

    /// The same array, tuple or record with each member or field changed, given its position.
    fn map_parts(self, ty: Ty<'a>, change: impl Fn(usize, Ty<'a>) -> Ty<'a>) -> Option<Ty<'a>> {
        let each = |fields: &[Ty<'a>]| {
            &*(self.arena).alloc_slice_fill_with(fields.len(), |at| change(at, fields[at]))
        };
        let kind = match ty.kind {
            Kind::Array(indices, member) => Kind::Array(indices, change(0, member)),
            Kind::Tuple(fields) => Kind::Tuple(each(fields)),
            Kind::Record(names, fields) => Kind::Record(names, each(fields)),
            _ => return None,
        };
        Some(self.make(Type { kind, ..*ty }))
    }

    /// The type with each part that is no array, tuple or record changed.
    pub fn map_leaves(self, ty: Ty<'a>, change: &impl Fn(Ty<'a>) -> Ty<'a>) -> Ty<'a> {
        (self.map_parts(ty, |_, part| self.map_leaves(part, change))).unwrap_or_else(|| change(ty))
    }

    /// The type with every part `var` that can be.
    pub fn varified(self, ty: Ty<'a>) -> Ty<'a> {
        self.map_leaves(ty, &|leaf| self.with_var(leaf, leaf.is_varifiable()))
    }

    /// The type with no part `var`.
    pub fn fixed(self, ty: Ty<'a>) -> Ty<'a> {
        if !ty.has_var() {
            return ty;
        }
        self.map_leaves(ty, &|leaf| self.with_var(leaf, false))
    }

    /// The type of a value of type `given` once it is coerced to `wanted`: what was `par` stays so.
    pub fn narrowed(self, wanted: Ty<'a>, given: Ty<'a>) -> Ty<'a> {
        if !given.has_var() {
            return self.fixed(wanted);
        }
        let part = |at: usize| {
            given
                .fields()
                .map_or(given.member(), |fields| Some(fields[at]))
        };
        let narrow = |at, wanted| part(at).map_or(wanted, |given| self.narrowed(wanted, given));
        self.map_parts(wanted, narrow).unwrap_or(wanted)
    }

    /// The type with `int` for each enum among its values, though not among its indices.
    pub fn without_enums(self, ty: Ty<'a>) -> Ty<'a> {
        self.map_leaves(ty, &|leaf| {
            let kind = match leaf.kind {
                Kind::Enum(_) => Kind::Int,
                Kind::Set(member) => Kind::Set(self.without_enums(member)),
                kind => kind,
            };
            self.make(Type { kind, ..*leaf })
        })
    }

    /// The narrowest type that both can be coerced to. Two different enums have `int`.
    pub fn join(self, a: Ty<'a>, b: Ty<'a>) -> Option<Ty<'a>> {
        if std::ptr::eq(a, b) || a == b {
            return Some(a);
        }
        let kind = match (a.kind, b.kind) {
            (Kind::Bottom, Kind::Array(..)) => return (a == Type::BOTTOM).then_some(b),
            (Kind::Array(..), Kind::Bottom) => return self.join(b, a),
            (Kind::Bottom, kind) | (kind, Kind::Bottom) => kind,
            (Kind::Set(a), Kind::Set(b)) => Kind::Set(self.join(a, b)?),
            (Kind::Set(member), Kind::Array(..)) if a.is_listable() => {
                return self.join(self.list(member), b);
            }
            (Kind::Array(..), Kind::Set(_)) => return self.join(b, a),
            (Kind::Array(_, member), Kind::Array(..)) if member == Type::BOTTOM => b.kind,
            (Kind::Array(..), Kind::Array(_, member)) if member == Type::BOTTOM => a.kind,
            (Kind::Array(i, a), Kind::Array(j, b)) => {
                Kind::Array(self.join_each(i, j)?, self.join(a, b)?)
            }
            (Kind::Tuple(a), Kind::Tuple(b)) => Kind::Tuple(self.join_each(a, b)?),
            (Kind::Record(names, a), Kind::Record(same, b)) if names == same => {
                Kind::Record(names, self.join_each(a, b)?)
            }
            (a, b) if a == b => a,
            (Kind::Bool | Kind::Int | Kind::Enum(_), Kind::Bool | Kind::Int | Kind::Enum(_)) => {
                Kind::Int
            }
            (Kind::Bool | Kind::Int | Kind::Enum(_), Kind::Float)
            | (Kind::Float, Kind::Bool | Kind::Int | Kind::Enum(_)) => Kind::Float,
            _ => return None,
        };
        let joined = self.with_opt(self.par(kind), a.is_opt || b.is_opt);
        match a.is_var || b.is_var {
            true => joined.is_varifiable().then(|| self.varified(joined)),
            false => Some(joined),
        }
    }

    fn join_each(self, a: &[Ty<'a>], b: &[Ty<'a>]) -> Option<&'a [Ty<'a>]> {
        if a.len() != b.len() {
            return None;
        }
        let joined = a.iter().zip(b).map(|(a, b)| self.join(a, b).ok_or(()));
        Some(self.arena.alloc_slice_try_fill_iter(joined).ok()?)
    }
}
