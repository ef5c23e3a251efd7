//! Keeps the [invariants](crate::invariants) of a loop in registers, from their first use on.
//!
//! One on the heap must outlive the iteration that makes it, so the regions in between are made to
//! start above it. That cannot be done to a region that moves what it has gathered.

use microzinc_bytecode::{Instruction as I, Reg};
use microzinc_ir::checked::{Expr, Function, LocalId};
use rustc_hash::FxHashMap;

use super::{Emitter, Use};
use crate::invariants::{self, Invariants, Node};

pub(super) struct Kept {
    invariants: Invariants,
    cells: FxHashMap<Node, Cell>,
    /// The marks of the regions that are open; `None` for one that gathers from the heap.
    pub regions: Vec<Option<Reg>>,
}

pub(super) struct Cell {
    /// Says whether the register after it has the value yet.
    is_known: Reg,
    /// How many regions are open outside its loop.
    outer_regions: usize,
}

impl Kept {
    pub fn of(function: &Function) -> Self {
        Self {
            invariants: invariants::find(function),
            cells: FxHashMap::default(),
            regions: Vec::new(),
        }
    }

    /// The cell of an invariant that can be kept, the first time that it is asked for.
    pub fn claim(&mut self, expr: &Expr) -> Option<Cell> {
        let cell = self.cells.remove(&(expr as Node))?;
        let would_move = expr.ty.is_on_heap() && self.regions[cell.outer_regions..].contains(&None);
        (!would_move).then_some(cell)
    }
}

impl Emitter<'_> {
    /// Comes before the generator's loop.
    pub(super) fn clear_cells(&mut self, generator: LocalId) {
        for node in self.kept.invariants.remove(&generator).unwrap_or_default() {
            let to = self.registers.take(2);
            self.put(I::LoadInt { to, value: 0 });
            let cell = Cell {
                is_known: to,
                outer_regions: self.kept.regions.len(),
            };
            self.kept.cells.insert(node, cell);
        }
    }

    pub(super) fn evaluate_once(&mut self, expr: &Expr, cell: &Cell, to: Use) {
        let [known] = self.labels();
        let (flag, value) = (cell.is_known, cell.is_known.offset(1));
        self.put(I::JumpNeImm {
            a: flag,
            b: 0,
            target: known,
        });
        self.emit(expr, Use::Into(value));
        self.put(I::LoadInt { to: flag, value: 1 });
        if expr.ty.is_on_heap() {
            for &to in self.kept.regions[cell.outer_regions..].iter().flatten() {
                self.assembly.push(I::Mark { to }, self.span);
            }
        }
        self.assembly.place(known);
        self.consume(value, &expr.ty, to);
    }
}
