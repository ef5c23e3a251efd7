//! The instruction set, the `.uzb` format, its verifier and its disassembler.

mod codec;
mod disassemble;
mod file;
mod instruction;
mod operand;
mod program;
mod reach;
mod verify;

pub use disassemble::Listing;
pub use file::LoadError;
pub use instruction::{Instruction, OPCODES, Opcode};
pub use operand::{Comparison, ConstantId, FunctionId, GlobalId, LayoutId, Reg, SiteId, Target};
pub use program::{Callee, Constant, Function, Global, GlobalKind, Library, Program, Site};
