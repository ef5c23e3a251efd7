//! The coercions that MicroZinc's own subtyping does not make.

use microzinc_ir::ast::{Expr, ExprKind};
use microzinc_minizinc_types::{Kind, Ty};

use crate::builder::Builder;
use crate::erase::{erased, present};
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn coerce(
        &mut self,
        b: Builder<'a>,
        value: Expr<'a>,
        from: Ty<'a>,
        to: Ty<'a>,
    ) -> Expr<'a> {
        if !any_pair(from, to, &changes_form) {
            return match value.kind {
                _ if !any_pair(from, to, &becomes_float) => value,
                ExprKind::Int(n) if n.unsigned_abs() < 1 << 53 => b.expr(ExprKind::Float(n as f64)),
                _ => b.cast(value, erased(to)),
            };
        }
        match (from.kind, to.kind) {
            (Kind::Bottom, _) => b.with(value, |_| self.zero(b, to)),
            _ if to.is_opt => self.coerce_to_opt(b, value, from, to),
            (Kind::Set(from), Kind::Array(_, to)) => b.each(value, |member| {
                let member = match from.kind {
                    Kind::Bool => b.call("ne", &[member, b.int(0)]),
                    _ => member,
                };
                self.coerce(b, member, from, to)
            }),
            (Kind::Array(indices, from), Kind::Array(_, to)) => {
                b.map(value, indices.len(), |member| {
                    self.coerce(b, member, from, to)
                })
            }
            _ => b.with(value, |value| {
                let fields = field_pairs(from, to).enumerate();
                let fields = fields.map(|(at, (f, t))| self.coerce(b, b.field(value, at), f, t));
                b.tuple(&fields.collect::<Vec<_>>())
            }),
        }
    }

    fn coerce_to_opt(
        &mut self,
        b: Builder<'a>,
        value: Expr<'a>,
        from: Ty<'a>,
        to: Ty<'a>,
    ) -> Expr<'a> {
        let to = present(b, to);
        if !from.is_opt {
            return b.tuple(&[b.bool(true), self.coerce(b, value, from, to)]);
        }
        b.with(value, |value| {
            let inner = self.coerce(b, b.field(value, 1), present(b, from), to);
            b.tuple(&[b.field(value, 0), inner])
        })
    }
}

fn changes_form(from: Ty<'_>, to: Ty<'_>) -> bool {
    match (from.kind, to.kind) {
        (Kind::Bottom, kind) => from.is_opt && kind != Kind::Bottom,
        (Kind::Set(_), Kind::Array(..)) => true,
        _ => to.is_opt && !from.is_opt,
    }
}

fn becomes_float(from: Ty<'_>, to: Ty<'_>) -> bool {
    to.kind == Kind::Float && from.kind != Kind::Float
}

/// Whether `test` holds of two types, or of any two types in the same place inside them.
fn any_pair<'a>(from: Ty<'a>, to: Ty<'a>, test: &impl Fn(Ty<'a>, Ty<'a>) -> bool) -> bool {
    let members = from.member().zip(to.member());
    test(from, to)
        || (members.into_iter().chain(field_pairs(from, to))).any(|(f, t)| any_pair(f, t, test))
}

fn field_pairs<'a>(from: Ty<'a>, to: Ty<'a>) -> impl Iterator<Item = (Ty<'a>, Ty<'a>)> {
    let fields = |ty: Ty<'a>| ty.fields().unwrap_or_default().iter().copied();
    fields(from).zip(fields(to))
}
