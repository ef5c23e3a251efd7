//! Prints bytecode beside its source lines.

use std::fmt;

use microzinc_types::Type;
use microzinc_values::{Datum, show};

use crate::operand::Operand;
use crate::{Callee, Function, OPCODES, Program};

/// A constant is cut to this many characters.
const CONSTANT_WIDTH: usize = 40;

/// A program's disassembly, as its [`fmt::Display`].
pub struct Listing<'a> {
    pub program: &'a Program,
    /// Gives the text that stands before each instruction, such as how often it ran.
    pub margin: &'a dyn Fn(u32) -> String,
}

impl Program {
    pub fn listing(&self) -> Listing<'_> {
        Listing {
            program: self,
            margin: &|_| String::new(),
        }
    }
}

impl fmt::Display for Listing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, function) in self.program.functions.iter().enumerate() {
            if position > 0 {
                writeln!(f)?;
            }
            self.function(function, f)?;
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn function(&self, function: &Function, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Function {
            name,
            signature,
            registers,
            ..
        } = function;
        let sources = &self.program.sources;
        if function.is_synthetic {
            write!(f, "<{name}>")?;
        } else {
            write!(
                f,
                "{name}({}): {}",
                list(&signature.parameters),
                signature.result
            )?;
        }
        writeln!(
            f,
            ", {registers} registers, at {}",
            sources.locate(function.span)
        )?;
        let mut shown = None;
        for pc in function.code.clone() {
            let span = self.program.spans[pc as usize];
            let line = sources.line_number(span);
            if shown.replace((span.file, line)) != Some((span.file, line)) {
                let text = sources.get(span.file).map_or("", |file| file.line(line));
                writeln!(f, "  % {line}: {}", text.trim())?;
            }
            writeln!(f, "{}{pc:6}  {}", (self.margin)(pc), self.instruction(pc))?;
        }
        Ok(())
    }

    fn instruction(&self, pc: u32) -> String {
        let instruction = self.program.code[pc as usize];
        let opcode = &OPCODES[usize::from(instruction.opcode())];
        let mut names = opcode.operands.iter();
        let mut operands = Vec::new();
        instruction.for_each_operand(|operand| {
            operands.extend(names.next().and_then(|name| self.operand(name, operand)));
        });
        format!("{:14}{}", opcode.name, operands.join(", "))
            .trim_end()
            .to_owned()
    }

    fn operand(&self, name: &str, operand: Operand) -> Option<String> {
        let program = self.program;
        Some(match operand {
            Operand::Reg(register) => format!("r{}", register.0),
            Operand::Target(target) => format!("-> {}", target.0),
            Operand::FunctionId(id) => program.function(id).name.clone(),
            Operand::GlobalId(id) => program.global(id).name.clone(),
            Operand::ConstantId(id) => constant(&program.constants[id.index()].value),
            Operand::SiteId(id) => {
                let site = &program.sites[id.index()];
                match &site.callee {
                    Callee::Builtin(builtin) => builtin.name().to_owned(),
                    Callee::Coercion => site.signature.result.to_string(),
                    Callee::Relation(name)
                    | Callee::Definition(name)
                    | Callee::Annotation(name)
                    | Callee::Declaration(name) => name.clone(),
                }
            }
            Operand::LayoutId(id) => format!("({})", list(&program.layouts[id.index()])),
            Operand::Comparison(comparison) => comparison.to_string(),
            Operand::Immediate(value) => value.to_string(),
            Operand::Flag(is_set) => is_set.then(|| name.to_owned())?,
        })
    }
}

fn list(types: &[Type]) -> String {
    types
        .iter()
        .map(Type::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

fn constant(value: &Datum) -> String {
    let mut text = show(value);
    if let Some((cut, _)) = text.char_indices().nth(CONSTANT_WIDTH) {
        text.replace_range(cut.., "…");
    }
    text
}
