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
        self.repeat_back_edges();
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

    /// Where a filter jumps to the end of its loop, gives it a back edge of its own. An iteration
    /// that is filtered out then takes one jump in place of two.
    fn repeat_back_edges(&mut self) {
        let (mut code, mut spans, mut moved) = (Vec::new(), Vec::new(), Vec::new());
        for at in 0..self.code.len() {
            moved.push(code.len());
            let expansion = self.with_back_edge(at);
            let instructions = expansion.as_ref().map_or(&self.code[at..=at], |all| all);
            code.extend_from_slice(instructions);
            spans.resize(code.len(), self.spans[at]);
        }
        moved.push(code.len());
        self.labels
            .iter_mut()
            .for_each(|label| *label = moved[*label]);
        (self.code, self.spans) = (code, spans);
    }

    fn with_back_edge(&mut self, at: usize) -> Option<[Option<Instruction>; 3]> {
        let mut filter = opposite(self.code[at]?)?;
        let target = filter.target_mut()?;
        let end = self.first_from(self.labels[target.index()]);
        let back_edge = self.code[end].filter(|last| matches!(last, Instruction::Loop { .. }))?;
        let [body, exit] = [at + 1, end + 1].map(|position| {
            self.labels.push(position);
            Target(self.labels.len() as u32 - 1)
        });
        *target = body;
        Some([filter, back_edge, Instruction::Jump { target: exit }].map(Some))
    }

    /// The first position from `at` on that holds an instruction.
    fn first_from(&self, at: usize) -> usize {
        at + self.code[at..]
            .iter()
            .take_while(|instruction| instruction.is_none())
            .count()
    }
}

/// The conditional jump that is taken whenever this one is not.
fn opposite(jump: Instruction) -> Option<Instruction> {
    use Instruction as I;
    Some(match jump {
        I::JumpEq { a, b, target } => I::JumpNe { a, b, target },
        I::JumpNe { a, b, target } => I::JumpEq { a, b, target },
        I::JumpLt { a, b, target } => I::JumpLe { a: b, b: a, target },
        I::JumpLe { a, b, target } => I::JumpLt { a: b, b: a, target },
        I::JumpEqImm { a, b, target } => I::JumpNeImm { a, b, target },
        I::JumpNeImm { a, b, target } => I::JumpEqImm { a, b, target },
        I::JumpLeImm { a, b, target } => I::JumpGtImm { a, b, target },
        I::JumpGtImm { a, b, target } => I::JumpLeImm { a, b, target },
        _ => return None,
    })
}
