//! Finds the cycles of the call graph, by Tarjan's algorithm.
//!
//! Only a call within a cycle can repeat without bound. So only such a call replaces its caller's
//! frame, which keeps every other caller in the call trace, and only a function in a cycle has to
//! free its temporary values itself.

use microzinc_bytecode::FunctionId;
use microzinc_ir::checked::ExprKind;

use crate::unit::Unit;

pub(crate) struct Cycles {
    callees: Vec<Vec<usize>>,
    /// One number for all functions that can reach each other.
    components: Vec<usize>,
}

const UNSEEN: usize = usize::MAX;

impl Cycles {
    pub fn of(units: &[Unit]) -> Self {
        let callees: Vec<_> = units.iter().map(callees).collect();
        let mut search = Search {
            callees: &callees,
            positions: vec![UNSEEN; units.len()],
            components: vec![UNSEEN; units.len()],
            open: Vec::new(),
        };
        for function in 0..units.len() {
            search.visit(function);
        }
        Self {
            components: search.components,
            callees,
        }
    }

    /// Whether `callee` can lead back to `caller`.
    pub fn leads_back(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.components[caller.index()] == self.components[callee.index()]
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        let component = self.components[function.index()];
        self.callees[function.index()]
            .iter()
            .any(|&callee| self.components[callee] == component)
    }
}

fn callees(unit: &Unit) -> Vec<usize> {
    let mut callees = Vec::new();
    unit.function.for_each_child(&mut |expr| {
        expr.for_each_node(&mut |node| {
            if let ExprKind::Call(callee, _) = node.kind {
                callees.push(callee.0 as usize);
            }
        });
    });
    callees
}

struct Search<'a> {
    callees: &'a [Vec<usize>],
    /// Each function's position in `open`, from when it is first seen.
    positions: Vec<usize>,
    components: Vec<usize>,
    /// The functions that are seen, and have no component yet.
    open: Vec<usize>,
}

impl Search<'_> {
    /// The earliest position in `open` that a function reaches.
    fn visit(&mut self, function: usize) -> usize {
        if self.components[function] != UNSEEN {
            return UNSEEN;
        }
        if self.positions[function] != UNSEEN {
            return self.positions[function];
        }
        let position = self.open.len();
        self.positions[function] = position;
        self.open.push(function);
        let callees = &self.callees[function];
        let earliest = callees
            .iter()
            .map(|&callee| self.visit(callee))
            .fold(position, usize::min);
        if earliest == position {
            for member in self.open.drain(position..) {
                self.components[member] = function;
            }
        }
        earliest
    }
}
