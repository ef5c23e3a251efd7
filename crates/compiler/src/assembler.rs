//! One function's code while jumps still go to labels, and instructions can still be removed.

use microzinc_bytecode::{Function, Instruction, Program, Target};
use microzinc_diagnostics::Span;

use crate::regions::Region;

#[derive(Default)]
pub(crate) struct Assembly {
    /// `None` where an instruction has been removed. A [`Target`] here is a label's number.
    pub code: Vec<Option<Instruction>>,
    spans: Vec<Span>,
    labels: Vec<usize>,
    pub regions: Vec<Region>,
    /// The instructions that build what a loop gathers, and so make no garbage.
    pub products: Vec<usize>,
    pub registers: u16,
}

impl Assembly {
    /// Appends an instruction, and gives its position.
    pub fn push(&mut self, instruction: Instruction, span: Span) -> usize {
        self.code.push(Some(instruction));
        self.spans.push(span);
        self.code.len() - 1
    }

    pub fn label(&mut self) -> Target {
        self.labels.push(0);
        Target(self.labels.len() as u32 - 1)
    }

    /// Makes a label stand for the next instruction.
    pub fn place(&mut self, label: Target) {
        self.labels[label.index()] = self.code.len();
    }

    /// Appends the function to a program, under its heading.
    pub fn link(mut self, heading: Function, program: &mut Program) {
        self.shorten_jumps();
        let start = program.code.len() as u32;
        let mut next = start;
        let addresses: Vec<u32> = (self.code.iter())
            .map(|instruction| {
                let address = next;
                next += u32::from(instruction.is_some());
                address
            })
            .collect();
        for (instruction, span) in self.code.into_iter().zip(self.spans) {
            let Some(mut instruction) = instruction else {
                continue;
            };
            if let Some(target) = instruction.target_mut() {
                *target = Target(addresses[self.labels[target.index()]]);
            }
            program.code.push(instruction);
            program.spans.push(span);
        }
        program.functions.push(Function {
            registers: self.registers,
            code: start..next,
            ..heading
        });
    }

    /// Removes jumps to the next instruction, and takes a jump to a jump straight to its end. From
    /// the last to the first, so that one pass resolves every forward chain.
    fn shorten_jumps(&mut self) {
        for at in (0..self.code.len()).rev() {
            let Some(mut instruction) = self.code[at] else {
                continue;
            };
            let is_plain = matches!(instruction, Instruction::Jump { .. });
            let Some(target) = instruction.target_mut() else {
                continue;
            };
            let landing = self.first_from(self.labels[target.index()]);
            if let Some(Instruction::Jump { target: further }) = self.code[landing] {
                *target = further;
            }
            let is_idle = is_plain && landing == self.first_from(at + 1);
            self.code[at] = (!is_idle).then_some(instruction);
        }
    }

    /// The first position from `at` on that holds an instruction.
    fn first_from(&self, at: usize) -> usize {
        at + self.code[at..]
            .iter()
            .take_while(|instruction| instruction.is_none())
            .count()
    }
}
