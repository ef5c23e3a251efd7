//! Jumps on a fixed Boolean, without computing it.

use microzinc_bytecode::{Instruction as I, Reg, Target};
use microzinc_ir::checked::{Connective, Expr, ExprKind as K};
use microzinc_types::Builtin as B;

use super::value::immediate;
use super::{Emitter, Use};

/// A comparison of two integers, as the outcomes under which it holds.
#[derive(Clone, Copy)]
struct Test {
    less: bool,
    equal: bool,
    greater: bool,
}

impl Test {
    fn of(builtin: B) -> Option<Self> {
        let [less, equal, greater] = match builtin {
            B::EqInt => [false, true, false],
            B::NeInt => [true, false, true],
            B::LtInt => [true, false, false],
            B::LeInt => [true, true, false],
            B::GtInt => [false, false, true],
            B::GeInt => [false, true, true],
            _ => return None,
        };
        Some(Self {
            less,
            equal,
            greater,
        })
    }

    /// The test for this one's being `outcome`.
    fn being(self, outcome: bool) -> Self {
        let Self {
            less,
            equal,
            greater,
        } = self;
        Self {
            less: less == outcome,
            equal: equal == outcome,
            greater: greater == outcome,
        }
    }

    /// The test with its operands exchanged.
    fn mirrored(self) -> Self {
        Self {
            less: self.greater,
            greater: self.less,
            ..self
        }
    }

    fn jump(self, a: Reg, b: Reg, target: Target) -> I {
        match (self.less, self.equal, self.greater) {
            (false, _, true) => self.mirrored().jump(b, a, target),
            (false, _, false) => I::JumpEq { a, b, target },
            (true, _, true) => I::JumpNe { a, b, target },
            (true, false, false) => I::JumpLt { a, b, target },
            (true, true, false) => I::JumpLe { a, b, target },
        }
    }

    /// `b` must not be the least `i32`.
    fn jump_immediate(self, a: Reg, b: i32, target: Target) -> I {
        match (self.less, self.equal, self.greater) {
            (false, _, false) => I::JumpEqImm { a, b, target },
            (true, _, true) => I::JumpNeImm { a, b, target },
            (true, equal, false) => I::JumpLeImm {
                a,
                b: b - i32::from(!equal),
                target,
            },
            (false, equal, true) => I::JumpGtImm {
                a,
                b: b - i32::from(equal),
                target,
            },
        }
    }
}

impl Emitter<'_> {
    pub(super) fn branch(&mut self, expr: &Expr, when: bool, target: Target) {
        match &expr.kind {
            &K::Bool(value) if value == when => self.put(I::Jump { target }),
            K::Bool(_) => {}
            K::Builtin(B::Not, operands) => self.emit(
                &operands[0],
                Use::Branch {
                    when: !when,
                    target,
                },
            ),
            K::Builtin(B::Contains, operands) if let K::Range(low, high) = &operands[0].kind => {
                self.branch_on_range([low, high], &operands[1], when, target);
            }
            K::Builtin(builtin, operands) if let Some(test) = Test::of(*builtin) => {
                self.compare(test.being(when), operands, target);
            }
            K::Lazy(connective, operands) => {
                self.branch_lazily(*connective, operands, when, target)
            }
            _ => self.evaluate_for(expr, Use::Branch { when, target }),
        }
    }

    pub(super) fn value_by_branch(&mut self, expr: &Expr, to: Reg) {
        let [end] = self.labels();
        self.put(I::LoadInt { to, value: 1 });
        self.branch(expr, true, end);
        self.put(I::LoadInt { to, value: 0 });
        self.assembly.place(end);
    }

    fn compare(&mut self, test: Test, operands: &[Expr], target: Target) {
        let constant = |at: usize| immediate(&operands[at]).filter(|&value| value > i32::MIN);
        let instruction = match (constant(0), constant(1)) {
            (_, Some(b)) => test.jump_immediate(self.operand(&operands[0]), b, target),
            (Some(a), _) => test
                .mirrored()
                .jump_immediate(self.operand(&operands[1]), a, target),
            (None, None) => {
                let (a, b) = self.pair(operands);
                test.jump(a, b, target)
            }
        };
        self.put(instruction);
    }

    fn branch_on_range(
        &mut self,
        [low, high]: [&Expr; 2],
        member: &Expr,
        when: bool,
        target: Target,
    ) {
        let [low, high, member] = [low, high, member].map(|expr| self.operand(expr));
        let [end] = self.labels();
        self.put(I::JumpLt {
            a: member,
            b: low,
            target: if when { end } else { target },
        });
        self.put(if when {
            I::JumpLe {
                a: member,
                b: high,
                target,
            }
        } else {
            I::JumpLt {
                a: high,
                b: member,
                target,
            }
        });
        self.assembly.place(end);
    }

    fn branch_lazily(
        &mut self,
        connective: Connective,
        operands: &[Expr],
        when: bool,
        target: Target,
    ) {
        let decisive = connective == Connective::Or;
        if when == decisive {
            return self.operands(operands, Use::Branch { when, target });
        }
        let [end] = self.labels();
        let undecided = Use::Branch {
            when: decisive,
            target: end,
        };
        match operands.split_last() {
            Some((last, rest)) if last.ty.member().is_none() => {
                self.operands(rest, undecided);
                self.emit(last, Use::Branch { when, target });
            }
            _ => {
                self.operands(operands, undecided);
                self.put(I::Jump { target });
            }
        }
        self.assembly.place(end);
    }

    /// Puts each operand of a lazy connective to a use, or each member where it is an array.
    pub(super) fn operands(&mut self, operands: &[Expr], to: Use) {
        for operand in operands {
            match operand.ty.member() {
                Some(_) => self.emit_members(operand, to),
                None => self.emit(operand, to),
            }
        }
    }
}
