//! The tree of calls, with a cell of counts for each instruction of each node.
//!
//! A call of a function that is already on the path goes back to that node, so recursion makes the
//! tree no larger than the program's call graph unfolds to.

use std::iter::successors;
use std::ops::AddAssign;

use microzinc_bytecode::{FunctionId, Program};

/// Past this many cells, a function gets no more nodes and shares its first.
const MAX_CELLS: usize = 1 << 21;

pub(crate) type NodeId = usize;
pub(crate) type CellId = usize;

/// A function, as it is reached by one path of calls.
pub(crate) struct Node {
    pub function: FunctionId,
    /// The calling node and its instruction.
    pub caller: Option<(NodeId, u32)>,
    pub calls: u64,
    /// What turns the function's addresses into cells.
    shift: usize,
}

/// What happened at an instruction, or in any part of a program.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Costs {
    pub instructions: u64,
    pub nanoseconds: u64,
    pub variables: Yield,
    pub constraints: Yield,
}

/// How many the store was given, and how many the flat model has.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Yield {
    pub made: u64,
    pub kept: u64,
}

pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    pub cells: Vec<Costs>,
    /// For each function, its first node.
    firsts: Vec<Option<NodeId>>,
}

impl Node {
    #[inline]
    pub fn cell(&self, pc: u32) -> CellId {
        self.shift.wrapping_add(pc as usize)
    }
}

impl Tree {
    pub fn new(program: &Program) -> Self {
        Self {
            nodes: Vec::new(),
            cells: Vec::new(),
            firsts: vec![None; program.functions.len()],
        }
    }

    /// The node for a call that has not been seen before.
    pub fn callee(
        &mut self,
        program: &Program,
        function: FunctionId,
        caller: Option<(NodeId, u32)>,
    ) -> NodeId {
        let mut path =
            successors(caller, |&(node, _)| self.nodes[node].caller).map(|(node, _)| node);
        let first = self.firsts[function.index()];
        let shared = first.filter(|_| self.cells.len() > MAX_CELLS);
        if let Some(node) = path
            .find(|&node| self.nodes[node].function == function)
            .or(shared)
        {
            return node;
        }
        let code = &program.function(function).code;
        let shift = self.cells.len().wrapping_sub(code.start as usize);
        self.cells
            .resize(self.cells.len() + code.len(), Costs::default());
        self.nodes.push(Node {
            function,
            caller,
            calls: 0,
            shift,
        });
        self.firsts[function.index()].get_or_insert(self.nodes.len() - 1);
        self.nodes.len() - 1
    }

    /// Every instruction that ran, in every node.
    pub fn places<'a>(
        &'a self,
        program: &'a Program,
    ) -> impl Iterator<Item = (NodeId, u32, Costs)> + 'a {
        let cells = self.nodes.iter().enumerate().flat_map(move |(id, node)| {
            program
                .function(node.function)
                .code
                .clone()
                .map(move |pc| (id, pc, self.cells[node.cell(pc)]))
        });
        cells.filter(|(_, _, costs)| costs.instructions > 0)
    }

    /// An instruction and those that called it, the innermost first.
    pub fn path(&self, node: NodeId, pc: u32) -> impl Iterator<Item = (NodeId, u32)> {
        successors(Some((node, pc)), |&(node, _)| self.nodes[node].caller)
    }
}

impl AddAssign for Costs {
    fn add_assign(&mut self, other: Self) {
        self.instructions += other.instructions;
        self.nanoseconds += other.nanoseconds;
        self.variables += other.variables;
        self.constraints += other.constraints;
    }
}

impl AddAssign for Yield {
    fn add_assign(&mut self, other: Self) {
        self.made += other.made;
        self.kept += other.kept;
    }
}
