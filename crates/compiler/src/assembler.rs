//! One function's code while jumps still go to labels, and instructions can still be removed.

mod peephole;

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
        self.polish();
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
}
