//! Rewrites of a few instructions at a time, each of which saves a dispatch or a jump.

use microzinc_bytecode::{Instruction, Target};

use super::Assembly;

impl Assembly {
    pub(super) fn polish(&mut self) {
        self.shorten_jumps();
        self.fuse_returns();
        self.repeat_back_edges();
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

    /// Joins a return to the sum or the test that leads to it. The `Return` itself stays, for any
    /// other jump that lands on it.
    fn fuse_returns(&mut self) {
        for at in 0..self.code.len() {
            if let Some(fused) = self.code[at].and_then(|first| self.with_return(at, first)) {
                self.code[at] = Some(fused);
            }
        }
    }

    fn with_return(&self, at: usize, mut first: Instruction) -> Option<Instruction> {
        use Instruction as I;
        let returned = |from: usize| match self.code.get(self.first_from(from)) {
            Some(&Some(I::Return { value })) => Some(value),
            _ => None,
        };
        let landing = first.target_mut().map(|target| self.labels[target.index()]);
        Some(match (first, landing.and_then(returned)) {
            (I::Add { to, a, b }, _) if returned(at + 1) == Some(to) => I::ReturnSum { a, b },
            (I::AddImm { to, a, b }, _) if returned(at + 1) == Some(to) => I::ReturnSumImm { a, b },
            (I::JumpEq { a, b, .. }, Some(value)) => I::ReturnIfEq { a, b, value },
            (I::JumpLe { a, b, .. }, Some(value)) => I::ReturnIfLe { a, b, value },
            (I::JumpEqImm { a, b, .. }, Some(value)) => I::ReturnIfEqImm { a, b, value },
            (I::JumpLeImm { a, b, .. }, Some(value)) => I::ReturnIfLeImm { a, b, value },
            _ => return None,
        })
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
