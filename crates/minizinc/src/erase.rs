//! MiniZinc's types as MicroZinc's.
//!
//! An enum is `1..n`, a record is a tuple, and `opt T` is a tuple of whether it occurs and a `T`.
//! An absent `par` value holds the [zero](Lowerer::zero) of its type, so that equal values are
//! equal tuples; an absent variable holds anything.
//!
//! The type of a lowered expression may be a subtype of the erased one, as MicroZinc coerces by
//! itself. Only integers are always made floats, since some built-ins take both.

use microzinc_ir::ast::{Expr, ExprKind};
use microzinc_minizinc_types::{self as mzn, Kind, Ty};
use microzinc_types::{Inst, Type};
use microzinc_values::Shape;

use crate::builder::Builder;
use crate::context::Context;
use crate::lowerer::Lowerer;

pub fn is_boolean(ty: Ty<'_>) -> bool {
    ty.kind == Kind::Bool && !ty.is_opt
}

pub fn has_opt(ty: Ty<'_>) -> bool {
    ty.contains(&|ty| ty.is_opt)
}

pub fn is_array(ty: Ty<'_>) -> bool {
    dimensions(ty) > 0
}

/// 0 for what is not an array.
pub fn dimensions(ty: Ty<'_>) -> usize {
    match ty.kind {
        Kind::Array(indices, _) => indices.len(),
        _ => 0,
    }
}

/// The type of an optional value where it occurs.
pub fn present<'a>(b: Builder<'a>, ty: Ty<'a>) -> Ty<'a> {
    b.arena.alloc(mzn::Type {
        is_opt: false,
        ..*ty
    })
}

pub fn inst(ty: Ty<'_>) -> Inst {
    if ty.is_var { Inst::Var } else { Inst::Par }
}

pub fn erased(ty: Ty<'_>) -> Type {
    let value = match ty.kind {
        Kind::Bottom if ty.is_opt => Type::BOOL,
        Kind::Bottom => Type::Never,
        Kind::Bool => Type::Bool(inst(ty)),
        Kind::Int | Kind::Enum(_) => Type::Int(inst(ty)),
        Kind::Float => Type::Float(inst(ty)),
        Kind::String => Type::String,
        Kind::Ann => Type::Ann,
        Kind::Set(member) if member.kind == Kind::Float => Type::FloatSet,
        Kind::Set(_) => Type::IntSet(inst(ty)),
        Kind::Array(indices, member) => Type::array(indices.len() as u8, erased(member)),
        Kind::Tuple(fields) | Kind::Record(_, fields) => {
            Type::Tuple(fields.iter().map(|field| erased(field)).collect())
        }
    };
    if ty.is_opt {
        Type::Tuple([Type::Bool(inst(ty)), value].into())
    } else {
        value
    }
}

impl<'a> Lowerer<'a, '_> {
    /// What erasure forgets of a type.
    pub fn shape(&self, ty: Ty<'_>) -> Shape {
        let all = |types: &[Ty<'_>]| types.iter().map(|ty| self.shape(ty)).collect::<Vec<_>>();
        let value = match ty.kind {
            Kind::Bottom => Shape::Any,
            Kind::Bool => Shape::Bool,
            Kind::Int => Shape::Int,
            Kind::Enum(id) => (self.model.enums().get(id.0 as usize))
                .map_or(Shape::Int, |known| Shape::Enum(known.name.into())),
            Kind::Float => Shape::Float,
            Kind::String => Shape::String,
            Kind::Ann => Shape::Ann,
            Kind::Set(member) => Shape::Set(self.shape(member).into()),
            Kind::Array(indices, member) => Shape::Array(all(indices), self.shape(member).into()),
            Kind::Tuple(fields) => Shape::Tuple(all(fields)),
            Kind::Record(names, fields) => {
                let names = names.iter().map(|&name| name.into());
                Shape::Record(names.zip(all(fields)).collect())
            }
        };
        if ty.is_opt {
            Shape::Opt(value.into())
        } else {
            value
        }
    }

    /// The plainest value of a type: false, 0, empty or absent.
    pub fn zero(&mut self, b: Builder<'a>, ty: Ty<'a>) -> Expr<'a> {
        let value = match ty.kind {
            Kind::Bottom if !ty.is_opt => b.undefined("there is no value"),
            Kind::Bottom | Kind::Bool => b.bool(false),
            Kind::Int | Kind::Enum(_) => b.int(0),
            Kind::Float => b.expr(ExprKind::Float(0.0)),
            Kind::String => b.string(""),
            Kind::Ann => self.helper(b, "empty_annotation", &[], Context::ROOT),
            Kind::Set(member) if member.kind == Kind::Float => b.cast(b.set(&[]), Type::FloatSet),
            Kind::Set(_) => b.set(&[]),
            Kind::Array(indices, _) => b.reshape(
                &vec![b.range(b.int(1), b.int(0)); indices.len()],
                b.list(&[]),
            ),
            Kind::Tuple(fields) | Kind::Record(_, fields) => {
                let zeros: Vec<_> = fields.iter().map(|field| self.zero(b, field)).collect();
                b.tuple(&zeros)
            }
        };
        if ty.is_opt {
            b.tuple(&[b.bool(false), value])
        } else {
            value
        }
    }

    /// The value of something whose variables are fixed.
    pub fn fixed(&mut self, b: Builder<'a>, value: Expr<'a>, ty: Ty<'a>) -> Expr<'a> {
        if !ty.has_var() {
            return value;
        }
        if !has_opt(ty) {
            return b.call("fix", &[value]);
        }
        b.with(value, |value| match ty.kind {
            _ if ty.is_opt => {
                let inner = self.fixed(b, b.field(value, 1), present(b, ty));
                let occurs = b.call("fix", &[b.field(value, 0)]);
                b.branch(occurs, b.tuple(&[b.bool(true), inner]), self.zero(b, ty))
            }
            Kind::Array(indices, member) => {
                b.map(value, indices.len(), |value| self.fixed(b, value, member))
            }
            _ => {
                let fields = ty.fields().unwrap_or_default().iter().enumerate();
                let fixed = fields.map(|(at, ty)| self.fixed(b, b.field(value, at), ty));
                b.tuple(&fixed.collect::<Vec<_>>())
            }
        })
    }
}

/// Whether the variables of a value are fixed, but for those of what is absent.
pub fn is_fixed<'a>(b: Builder<'a>, value: Expr<'a>, ty: Ty<'a>) -> Expr<'a> {
    if !has_opt(ty) {
        return b.call("is_fixed", &[value]);
    }
    b.with(value, |value| match ty.kind {
        _ if ty.is_opt => {
            let occurs = b.field(value, 0);
            let is_absent = b.not(b.call("ub", &[occurs]));
            b.or(&[is_absent, b.call("is_fixed", &[value])])
        }
        Kind::Array(_, member) => {
            let members = b.each(value, |value| is_fixed(b, value, member));
            b.call("and_then", &[members])
        }
        _ => {
            let fields = ty.fields().unwrap_or_default().iter().enumerate();
            let tests = fields.map(|(at, ty)| is_fixed(b, b.field(value, at), ty));
            b.and(&tests.collect::<Vec<_>>())
        }
    })
}
