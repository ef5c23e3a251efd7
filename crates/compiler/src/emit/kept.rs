//! Keeps the [invariants](crate::invariants) of a loop in registers, from their first use on.

use microzinc_bytecode::{Instruction as I, Reg};
use microzinc_ir::checked::{Expr, Function, LocalId};
use rustc_hash::FxHashMap;

use super::{Emitter, Use};
use crate::invariants::{self, Invariants, Node};

pub(super) struct Kept {
    invariants: Invariants,
    /// A cell is a register that says whether the next one has the value yet.
    cells: FxHashMap<Node, Reg>,
}

impl Kept {
    pub fn of(function: &Function) -> Self {
        Self {
            invariants: invariants::find(function),
            cells: FxHashMap::default(),
        }
    }

    /// The cell of an invariant, the first time that it is asked for.
    pub fn claim(&mut self, expr: &Expr) -> Option<Reg> {
        self.cells.remove(&(expr as Node))
    }
}

impl Emitter<'_> {
    /// Comes before the generator's loop.
    pub(super) fn clear_cells(&mut self, generator: LocalId) {
        for node in self.kept.invariants.remove(&generator).unwrap_or_default() {
            let to = self.registers.take(2);
            self.put(I::LoadInt { to, value: 0 });
            self.kept.cells.insert(node, to);
        }
    }

    pub(super) fn evaluate_once(&mut self, expr: &Expr, cell: Reg, to: Use) {
        let [known] = self.labels();
        let value = cell.offset(1);
        self.put(I::JumpNeImm {
            a: cell,
            b: 0,
            target: known,
        });
        self.emit(expr, Use::Into(value));
        self.put(I::LoadInt { to: cell, value: 1 });
        self.assembly.place(known);
        self.consume(value, &expr.ty, to);
    }
}
