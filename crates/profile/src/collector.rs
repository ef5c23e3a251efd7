//! Counts what the VM does, one instruction at a time.

use std::time::Duration;

use microzinc_bytecode::{Instruction, OPCODES, Program};
use microzinc_flatzinc::Model;
use microzinc_vm::{Observer, Step};
use rustc_hash::FxHashMap;

use crate::profile::{Peaks, Profile};
use crate::sampler::Sampler;
use crate::tree::{CellId, NodeId, Tree};

/// The observer that a profiled machine runs with.
pub struct Collector<'p> {
    program: &'p Program,
    tree: Tree,
    /// For a calling cell, or none for the host, and the address that it led to.
    callees: FxHashMap<(Option<CellId>, u32), NodeId>,
    /// One node for each frame.
    stack: Vec<NodeId>,
    last: Option<Visit>,
    /// The store's variables and constraints at the last instruction.
    counts: [usize; 2],
    /// How often each opcode came after each other.
    pairs: Vec<u64>,
    peaks: Peaks,
    sampler: Sampler,
}

/// An instruction that ran.
#[derive(Clone, Copy)]
struct Visit {
    node: NodeId,
    pc: u32,
    cell: CellId,
    instruction: Instruction,
}

impl<'p> Collector<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            tree: Tree::new(program),
            callees: FxHashMap::default(),
            stack: Vec::new(),
            last: None,
            counts: [0; 2],
            pairs: vec![0; OPCODES.len() * OPCODES.len()],
            peaks: Peaks::default(),
            sampler: Sampler::start(),
        }
    }

    /// What has been seen. `model` is the flat model if the run came that far, and `stages` the
    /// time that the host's own stages took.
    pub fn finish(
        mut self,
        model: Option<&Model>,
        store_bytes: usize,
        stages: Vec<(&'static str, Duration)>,
    ) -> Profile<'p> {
        let cells = &mut self.tree.cells;
        for (cell, nanoseconds) in cells.iter_mut().zip(self.sampler.finish()) {
            cell.nanoseconds = nanoseconds;
        }
        if let Some(model) = model {
            for variable in &model.variables {
                if let Some(cell) = cells.get_mut(variable.origin as usize) {
                    cell.variables.kept += 1;
                }
            }
            for constraint in model.constraints() {
                if let Some(cell) = cells.get_mut(constraint.origin as usize) {
                    cell.constraints.kept += 1;
                }
            }
        }
        let peaks = Peaks {
            store_bytes,
            ..self.peaks
        };
        Profile {
            program: self.program,
            tree: self.tree,
            pairs: self.pairs,
            peaks,
            stages,
        }
    }

    /// Brings the stack of nodes in step with the VM's frames, and gives the top one.
    #[inline]
    fn follow(&mut self, step: &Step<'_>) -> NodeId {
        let is_tail_call = self.last.is_some_and(|last| {
            last.instruction.callee().is_some() && !last.instruction.falls_through()
        });
        self.stack
            .truncate(step.depth.saturating_sub(is_tail_call.into()));
        match self.stack.last() {
            Some(&node) if self.stack.len() == step.depth && self.covers(node, step.pc) => node,
            _ => self.enter(step),
        }
    }

    fn covers(&self, node: NodeId, pc: u32) -> bool {
        self.program
            .function(self.tree.nodes[node].function)
            .code
            .contains(&pc)
    }

    fn enter(&mut self, step: &Step<'_>) -> NodeId {
        let node = *self
            .callees
            .entry((self.last.map(|last| last.cell), step.pc))
            .or_insert_with(|| {
                let caller = self.last.map(|last| (last.node, last.pc));
                self.tree
                    .callee(self.program, self.program.function_at(step.pc), caller)
            });
        self.tree.nodes[node].calls += 1;
        self.stack.truncate(step.depth.saturating_sub(1));
        self.stack.push(node);
        node
    }

    #[inline]
    fn note_peaks(&mut self, step: &Step<'_>, node: NodeId) {
        let function = self.program.function(self.tree.nodes[node].function);
        let (registers, peaks) = (step.base + usize::from(function.registers), &mut self.peaks);
        peaks.heap_bytes = peaks.heap_bytes.max(8 * step.heap_words);
        peaks.register_bytes = peaks.register_bytes.max(8 * registers);
        peaks.call_depth = peaks.call_depth.max(step.depth);
    }

    /// Gives what the store has gained to the last instruction.
    #[inline]
    fn credit(&mut self, counts: [usize; 2]) {
        let before = std::mem::replace(&mut self.counts, counts);
        if let Some(last) = self.last.filter(|_| counts != before) {
            let cell = &mut self.tree.cells[last.cell];
            cell.variables.made += counts[0].saturating_sub(before[0]) as u64;
            cell.constraints.made += counts[1].saturating_sub(before[1]) as u64;
        }
    }
}

impl Observer for Collector<'_> {
    fn step(&mut self, step: Step<'_>) {
        self.sampler.show(None);
        self.credit(step.store.counts());
        let node = self.follow(&step);
        let (cell, instruction) = (
            self.tree.nodes[node].cell(step.pc),
            self.program.code[step.pc as usize],
        );
        self.tree.cells[cell].instructions += 1;
        if let Some(last) = self.last {
            let [first, second] =
                [last.instruction, instruction].map(|it| usize::from(it.opcode()));
            self.pairs[first * OPCODES.len() + second] += 1;
        }
        self.last = Some(Visit {
            node,
            pc: step.pc,
            cell,
            instruction,
        });
        self.note_peaks(&step, node);
        self.sampler.show(Some(cell));
    }

    fn leave(&mut self, store: &microzinc_store::Store) {
        self.sampler.show(None);
        self.credit(store.counts());
        self.stack.clear();
        self.last = None;
    }

    fn origin(&mut self, _: u32) -> u32 {
        self.last.map_or(0, |last| last.cell as u32)
    }
}
