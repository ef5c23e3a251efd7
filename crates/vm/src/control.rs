//! Where a run is: its registers, its call frames, and what it is in the middle of.

use std::ops::{Index, IndexMut};

use microzinc_bytecode::{GlobalId, Instruction, Program, Reg};

use crate::fault::{Outcome, error};
use crate::value::Value;

/// How many calls may be unfinished at once.
pub const MAX_CALL_DEPTH: usize = 1_000_000;

/// The most registers that all frames together may have.
const MAX_REGISTERS: usize = 1 << 28;

/// As many as a [`Reg`] can name, and two beyond, so that using them needs no check.
const WINDOW: usize = (1 << 16) + 2;

/// The register stack. A frame's registers are a window on it.
pub(crate) struct Stack(Vec<Value>);

/// The registers of the running function.
pub(crate) struct Registers<'s>(&'s mut [Value; WINDOW]);

impl Default for Stack {
    fn default() -> Self {
        Self(bytemuck::zeroed_vec(2 * WINDOW))
    }
}

impl Stack {
    /// The host puts the arguments of its call at the start, and finds the result there.
    pub fn values(&mut self) -> &mut [Value] {
        &mut self.0
    }

    /// Makes room for a frame at `base`.
    pub fn reach(&mut self, base: usize) -> Outcome<()> {
        if base > MAX_REGISTERS {
            return Err(error(
                "the unfinished calls hold more than the limit of 2 GiB of values",
            ));
        }
        if self.0.len() < base + WINDOW {
            self.0.resize(base + 2 * WINDOW, Value::NOTHING);
        }
        Ok(())
    }
}

impl<'s> Registers<'s> {
    /// The frame at `base`, if the stack reaches that far.
    #[inline(always)]
    pub fn at(stack: &'s mut [Value], base: u32) -> Option<Self> {
        let base = base as usize;
        stack
            .get_mut(base..base + WINDOW)?
            .first_chunk_mut()
            .map(Self)
    }

    /// The verifier has shown that the run is within the frame.
    #[inline(always)]
    pub fn run(&mut self, first: Reg, count: impl Into<usize>) -> &mut [Value] {
        &mut self.0[first.index()..][..count.into()]
    }

    #[inline(always)]
    pub fn set_three(&mut self, first: Reg, values: [Value; 3]) {
        self.0[first.index()..][..3].copy_from_slice(&values);
    }

    /// The same registers, for a callee to borrow.
    #[inline(always)]
    pub fn lend(&mut self) -> Registers<'_> {
        Registers(self.0)
    }
}

impl Index<Reg> for Registers<'_> {
    type Output = Value;

    #[inline(always)]
    fn index(&self, register: Reg) -> &Value {
        &self.0[register.index()]
    }
}

impl IndexMut<Reg> for Registers<'_> {
    #[inline(always)]
    fn index_mut(&mut self, register: Reg) -> &mut Value {
        &mut self.0[register.index()]
    }
}

/// An instruction, and the base of the registers that it works on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub pc: u32,
    pub base: u32,
}

impl Position {
    /// Where the outermost call returns to: past the end of any code.
    pub const HOST: Self = Self {
        pc: u32::MAX,
        base: 0,
    };
}

/// The code from some instruction on. Stepping this costs less than indexing.
pub(crate) type Code<'p> = std::slice::Iter<'p, Instruction>;

pub(crate) fn code_from(program: &Program, pc: u32) -> Code<'_> {
    program.code.get(pc as usize..).unwrap_or_default().iter()
}

/// An unfinished call.
pub(crate) struct Frame<'p> {
    /// Where the caller goes on, which is nowhere if it is the host.
    pub resume: Code<'p>,
    /// The base of the caller's registers.
    pub base: u32,
    /// The heap's height when the call began. A tail call keeps it.
    pub mark: u32,
    /// The height from which a `Sweep` is worth its time again.
    pub next_sweep: u32,
}

/// An unfinished `Attempt`, with the heights that the stacks had at its start.
pub(crate) struct Handler {
    pub fallback: Position,
    pub frames: usize,
    pub gathered: usize,
    pub brackets: usize,
}

/// A global whose initialiser is running because an instruction needed it.
pub(crate) struct Demand {
    pub global: GlobalId,
    /// The index of the initialiser's frame, which resumes at the instruction and not after it.
    pub frame: usize,
    /// The handlers below this height do not catch what is undefined in the initialiser.
    pub handlers: usize,
}

#[derive(Default)]
pub(crate) struct Control<'p> {
    pub frames: Vec<Frame<'p>>,
    pub handlers: Vec<Handler>,
    pub demands: Vec<Demand>,
}

impl<'p> Control<'p> {
    #[inline(always)]
    pub fn enter(&mut self, resume: Code<'p>, base: u32, mark: usize) -> Outcome<()> {
        if self.frames.len() == self.frames.capacity() {
            self.make_room()?;
        }
        self.frames.push(Frame {
            resume,
            base,
            mark: mark as u32,
            next_sweep: 0,
        });
        Ok(())
    }

    /// Grows in steps, so that only here the limit needs a look.
    #[cold]
    #[inline(never)]
    fn make_room(&mut self) -> Outcome<()> {
        const STEP: usize = 1000;
        if self.frames.len() >= MAX_CALL_DEPTH {
            let depth = self.frames.len();
            return Err(error(format!(
                "the calls nest {depth} deep, which is the limit: is this recursion endless?"
            )));
        }
        self.frames.reserve_exact(STEP);
        Ok(())
    }

    /// The innermost attempt that covers the running code.
    pub fn catch(&mut self) -> Option<Handler> {
        let shielded = self.demands.last().map_or(0, |demand| demand.handlers);
        if self.handlers.len() > shielded {
            self.handlers.pop()
        } else {
            None
        }
    }

    /// The instructions that made the unfinished calls, the innermost first.
    pub fn call_sites(&self, program: &Program) -> impl Iterator<Item = u32> {
        let frames = self.frames.iter().enumerate().rev();
        frames
            .filter(|(_, frame)| frame.resume.len() > 0)
            .map(|(index, frame)| {
                let repeats = self
                    .demands
                    .binary_search_by_key(&index, |demand| demand.frame)
                    .is_ok();
                (program.code.len() - frame.resume.len()).saturating_sub((!repeats).into()) as u32
            })
    }
}
