//! Allocates a frame's registers.
//!
//! They form a stack, since a call's frame starts above all that are in use. Within a `let`, the
//! register of a value that is read no more goes to a later declaration.

use microzinc_bytecode::Reg;
use microzinc_ir::checked::LocalId;

pub(super) struct Registers {
    height: usize,
    peak: usize,
    homes: Vec<Reg>,
    /// For each local, how many of its reads have not been emitted yet.
    unread: Vec<u32>,
    /// The locals whose last read has been emitted, and that no `let` has reclaimed yet.
    finished: Vec<LocalId>,
    /// For each local of a `let`, the number of its block.
    owners: Vec<usize>,
    blocks: usize,
}

/// The registers of one `let`.
pub(super) struct Block {
    number: usize,
    free: Vec<Reg>,
    /// How many of the finished locals are known to belong to other blocks.
    foreign: usize,
}

impl Registers {
    pub fn new(uses: Vec<u32>) -> Self {
        Self {
            height: 0,
            peak: 1,
            homes: vec![Reg(0); uses.len()],
            owners: vec![0; uses.len()],
            unread: uses,
            finished: Vec::new(),
            blocks: 0,
        }
    }

    /// The size of the frame, unless it is past the limit.
    pub fn needed(&self) -> Option<u16> {
        self.peak.try_into().ok()
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// The first of `count` new registers.
    pub fn take(&mut self, count: usize) -> Reg {
        let first = Reg(self.height as u16);
        self.peak = self.peak.max(self.height + count.max(1));
        self.height += count;
        first
    }

    pub fn free_to(&mut self, height: usize) {
        self.height = height;
    }

    pub fn is_top(&self, register: Reg) -> bool {
        register.index() + 1 == self.height
    }

    pub fn bind(&mut self, local: LocalId, register: Reg) {
        self.homes[local.0 as usize] = register;
    }

    pub fn home(&self, local: LocalId) -> Reg {
        self.homes[local.0 as usize]
    }

    /// The register of a local, for one of its reads.
    pub fn read(&mut self, local: LocalId) -> Reg {
        let unread = &mut self.unread[local.0 as usize];
        *unread -= 1;
        if *unread == 0 && self.owners[local.0 as usize] != 0 {
            self.finished.push(local);
        }
        self.home(local)
    }

    pub fn block(&mut self) -> Block {
        self.blocks += 1;
        Block {
            number: self.blocks,
            free: Vec::new(),
            foreign: self.finished.len(),
        }
    }

    /// Gives a register to a local of a `let`: a new one if `on_top` is set or none is free.
    pub fn declare(&mut self, local: LocalId, block: &mut Block, on_top: bool) -> Reg {
        let register = block
            .free
            .pop_if(|_| !on_top)
            .unwrap_or_else(|| self.take(1));
        self.bind(local, register);
        self.owners[local.0 as usize] = block.number;
        if self.unread[local.0 as usize] == 0 {
            self.finished.push(local);
        }
        register
    }

    /// Frees a block's locals that are read no more. Between two items that is safe, because any
    /// loop that reads them is complete.
    pub fn reclaim(&mut self, block: &mut Block) {
        for local in self.finished.split_off(block.foreign) {
            match self.owners[local.0 as usize].cmp(&block.number) {
                std::cmp::Ordering::Less => self.finished.push(local),
                std::cmp::Ordering::Equal => block.free.push(self.home(local)),
                std::cmp::Ordering::Greater => {}
            }
        }
        block.foreign = self.finished.len();
        block.free.sort();
        while block
            .free
            .pop_if(|&mut register| self.is_top(register))
            .is_some()
        {
            self.height -= 1;
        }
    }
}
