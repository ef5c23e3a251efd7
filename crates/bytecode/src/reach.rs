//! Which globals the output of a solution can read.

use crate::operand::Operand;
use crate::{GlobalId, GlobalKind, Program};

impl Program {
    /// The globals that may be read when the output item is evaluated, if `item` is set, and when
    /// the `shown` globals are. Only `output_only` globals are looked into: the others have their
    /// values by then.
    pub fn read_by_output(&self, item: bool, shown: &[GlobalId]) -> Vec<GlobalId> {
        let mut pending: Vec<Operand> = shown.iter().map(|&global| global.into()).collect();
        pending.extend(self.output_item.filter(|_| item).map(Operand::from));
        let mut called = vec![false; self.functions.len()];
        let mut read = vec![false; self.globals.len()];
        while let Some(operand) = pending.pop() {
            match operand {
                Operand::FunctionId(id) if !std::mem::replace(&mut called[id.index()], true) => {
                    for instruction in self.code_of(id) {
                        instruction.for_each_operand(|operand| pending.push(operand));
                    }
                }
                Operand::GlobalId(id) if !std::mem::replace(&mut read[id.index()], true) => {
                    let global = self.global(id);
                    if global.kind == GlobalKind::OutputOnly {
                        pending.extend(global.initialiser.map(Operand::from));
                    }
                }
                _ => {}
            }
        }
        self.global_ids().filter(|id| read[id.index()]).collect()
    }
}
