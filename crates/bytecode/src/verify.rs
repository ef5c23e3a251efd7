//! Checks that a program is well formed, before anything trusts it.
//!
//! After this, every index in the program is within its table, every jump stays in its function
//! and goes back only in a loop, no function runs off its end, and every built-in has a signature
//! that its row allows. What a register holds is not proved: the VM checks addresses and variables
//! where it uses them.

use microzinc_types::Type;

use crate::operand::Operand;
use crate::{Callee, Function, FunctionId, Global, GlobalKind, Instruction, Program, Reg, Site};

type Verdict = Result<(), String>;

fn require(holds: bool, fault: &str) -> Verdict {
    if holds { Ok(()) } else { Err(fault.to_owned()) }
}

impl Program {
    /// Says what is wrong with the program, if anything.
    pub(crate) fn verify(&self) -> Verdict {
        require(
            self.spans.len() == self.code.len(),
            "its positions do not match its code",
        )?;
        let end = self.functions.iter().try_fold(0, |end, function| {
            (function.code.start == end && function.code.end > end).then_some(function.code.end)
        });
        require(
            end == self.code.len().try_into().ok(),
            "its functions do not cover its code",
        )?;
        for site in &self.sites {
            require(site.is_well_typed(), "a call has the wrong types")?;
        }
        for global in &self.globals {
            require(
                self.is_well_initialised(global),
                "a global has the wrong initialiser",
            )?;
        }
        for id in self.entry.iter().chain(&self.output_item) {
            require(
                self.takes(*id, &[]),
                "an entry point is missing or takes arguments",
            )?;
        }
        for (id, function) in (0..).map(FunctionId).zip(&self.functions) {
            self.verify_function(id)
                .map_err(|fault| format!("in `{}`, {fault}", function.name))?;
        }
        Ok(())
    }

    fn takes(&self, id: FunctionId, parameters: &[Type]) -> bool {
        self.functions
            .get(id.index())
            .is_some_and(|f| f.signature.parameters == parameters)
    }

    fn is_well_initialised(&self, global: &Global) -> bool {
        match (global.kind, global.initialiser) {
            (GlobalKind::Local, initialiser) => initialiser.is_none(),
            (GlobalKind::Parameter, Some(id)) => self.takes(id, std::slice::from_ref(&global.ty)),
            (_, initialiser) => initialiser.is_some_and(|id| self.takes(id, &[])),
        }
    }

    fn verify_function(&self, id: FunctionId) -> Verdict {
        let function = self.function(id);
        let code = self.code_of(id);
        let parameters = function.signature.parameters.len();
        require(
            parameters <= function.registers.into(),
            "the parameters do not fit the frame",
        )?;
        require(
            code.last().is_some_and(|last| !last.falls_through()),
            "the code has no end",
        )?;
        for (pc, &instruction) in function.code.clone().zip(code) {
            let mut in_range = true;
            instruction.for_each_operand(|operand| in_range &= self.is_in_range(function, operand));
            require(in_range, "an operand is out of range")?;
            require(
                self.can_be_stopped(pc, instruction),
                "a jump goes back outside a loop",
            )?;
            let (first, count) = self.window(instruction);
            let fits = first.index() + count <= function.registers.into();
            require(fits, "a run of registers leaves the frame")?;
        }
        Ok(())
    }

    /// The VM looks at its stop flag only in calls and in the instructions of loops.
    fn can_be_stopped(&self, pc: u32, mut instruction: Instruction) -> bool {
        matches!(instruction, Instruction::Loop { .. })
            || instruction.target_mut().is_none_or(|target| {
                target.0 > pc || matches!(self.code[target.index()], Instruction::EnterRun { .. })
            })
    }

    fn is_in_range(&self, function: &Function, operand: Operand) -> bool {
        match operand {
            Operand::Reg(register) => register.0 < function.registers,
            Operand::Target(target) => function.code.contains(&target.0),
            Operand::FunctionId(id) => id.index() < self.functions.len(),
            Operand::GlobalId(id) => id.index() < self.globals.len(),
            Operand::ConstantId(id) => id.index() < self.constants.len(),
            Operand::SiteId(id) => id.index() < self.sites.len(),
            Operand::LayoutId(id) => id.index() < self.layouts.len(),
            Operand::Comparison(_) | Operand::Immediate(_) | Operand::Flag(_) => true,
        }
    }

    /// The run of registers that an instruction uses, beyond those that it names.
    fn window(&self, instruction: Instruction) -> (Reg, usize) {
        use Instruction as I;
        let arity = |id| self.function(id).signature.parameters.len();
        match instruction {
            I::Tuple { first, count, .. }
            | I::List { first, count, .. }
            | I::Reshape { first, count, .. }
            | I::Adopt { first, count, .. }
            | I::Index { first, count, .. } => (first, count.into()),
            I::Builtin { first, site, .. } | I::Post { first, site, .. } => {
                (first, self.sites[site.index()].signature.parameters.len())
            }
            I::Sweep { first, layout }
            | I::CloseScope {
                result: first,
                layout,
            } => (first, self.layouts[layout.index()].len()),
            I::CallWith { window, .. } => (window, 3),
            I::TailCallWith { .. } => (Reg(0), 3),
            I::Call { window, function } => (window, arity(function)),
            I::TailCall { function } | I::Recall { function } | I::Remember { function, .. } => {
                (Reg(0), arity(function))
            }
            I::EnterRange { counter, .. } | I::EnterArray { counter, .. } => (counter, 2),
            I::Loop { counter, .. } => (counter, 2),
            I::EnterRun { counter, .. } => (counter, 3),
            _ => (Reg(0), 0),
        }
    }
}

impl Site {
    fn is_well_typed(&self) -> bool {
        let Self { callee, signature } = self;
        match callee {
            Callee::Builtin(builtin) => builtin
                .fit(&signature.parameters)
                .is_some_and(|fit| fit == *signature),
            Callee::Coercion => {
                matches!(&signature.parameters[..], [from] if from.is_subtype_of(&signature.result))
            }
            Callee::Declaration(_) => signature.parameters.len() <= 1,
            Callee::Relation(_) | Callee::Definition(_) | Callee::Annotation(_) => true,
        }
    }
}
