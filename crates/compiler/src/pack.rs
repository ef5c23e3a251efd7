//! Packs the values of a very long `let` into tuples, since a frame has only so many registers.
//!
//! After each so many declarations comes one of a tuple that holds them all. Whatever follows
//! reads the tuple, so their own registers are free again.

use microzinc_ir::checked::{Expr, ExprKind, Function, LetItem, Local, LocalId};
use microzinc_types::Type;
use rustc_hash::FxHashMap;

use crate::unit::binding;

/// A `let` with no more items than this is left as it is.
const LONGEST_UNPACKED: usize = 8192;
const FIELDS: usize = 256;

pub(crate) fn pack(function: &mut Function) {
    if function.locals.len() <= LONGEST_UNPACKED {
        return;
    }
    let mut packer = Packer {
        locals: std::mem::take(&mut function.locals),
        places: FxHashMap::default(),
    };
    function.for_each_child_mut(&mut |expr| packer.expr(expr));
    function.locals = packer.locals;
}

struct Packer {
    locals: Vec<Local>,
    /// The tuple and the field of each local that has been packed.
    places: FxHashMap<LocalId, (LocalId, u32)>,
}

impl Packer {
    fn expr(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Local(local) => {
                if let Some(&(tuple, field)) = self.places.get(local) {
                    expr.kind = ExprKind::Field(self.read(tuple).into(), field);
                }
            }
            ExprKind::Let(items, body) if items.len() > LONGEST_UNPACKED => {
                *items = self.items(std::mem::take(items));
                self.expr(body);
            }
            _ => expr.for_each_child_mut(&mut |child| self.expr(child)),
        }
    }

    fn items(&mut self, items: Vec<LetItem>) -> Vec<LetItem> {
        let mut packed = Vec::with_capacity(items.len() + items.len() / FIELDS);
        let mut loose = Vec::new();
        for mut item in items {
            item.for_each_child_mut(&mut |expr| self.expr(expr));
            if let LetItem::Declaration(declaration) = &item {
                loose.push(declaration.local);
            }
            packed.push(item);
            if loose.len() == FIELDS {
                packed.push(self.tuple(&std::mem::take(&mut loose)));
            }
        }
        packed
    }

    fn tuple(&mut self, members: &[LocalId]) -> LetItem {
        let tuple = LocalId(self.locals.len() as u32);
        let places = members.iter().zip(0..);
        self.places
            .extend(places.map(|(&member, field)| (member, (tuple, field))));
        let fields: Vec<Expr> = members.iter().map(|&member| self.read(member)).collect();
        self.locals.push(Local {
            name: String::new(),
            ty: Type::Tuple(fields.iter().map(|field| field.ty.clone()).collect()),
            span: fields[0].span,
        });
        let kind = ExprKind::Tuple(fields);
        binding(
            tuple,
            Expr {
                kind,
                ..self.read(tuple)
            },
        )
    }

    fn read(&self, local: LocalId) -> Expr {
        let Local { ty, span, .. } = &self.locals[local.0 as usize];
        Expr {
            kind: ExprKind::Local(local),
            ty: ty.clone(),
            span: *span,
        }
    }
}
