//! A compiled program: all that a `.uzb` holds.

use std::ops::Range;
use std::sync::Arc;

use microzinc_diagnostics::{Sources, Span};
use microzinc_types::{Builtin, Signature, Type};
use microzinc_values::Datum;

use crate::{FunctionId, GlobalId, Instruction};

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The functions' code, end to end in their order.
    pub code: Vec<Instruction>,
    /// Where each instruction comes from.
    pub spans: Vec<Span>,
    pub functions: Vec<Function>,
    /// The top-level declarations, the parameters of `main`, and its output variables.
    pub globals: Vec<Global>,
    pub constants: Vec<Constant>,
    pub sites: Vec<Site>,
    /// The types of runs of values, for the instructions that have to look inside them.
    pub layouts: Vec<Vec<Type>>,
    /// Takes nothing, and calls `main` on its parameters.
    pub entry: Option<FunctionId>,
    /// Takes nothing, and gives the text of a solution.
    pub output_item: Option<FunctionId>,
    pub library: Library,
    pub sources: Sources,
}

/// The solver library that a program was compiled for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Library {
    /// The id of the one solver that it is for, if it is not portable.
    pub solver: Option<String>,
    /// The optional and half-reified built-ins that the solver takes and, each after a `-`,
    /// the standard ones that it lacks.
    pub predicates: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// As the user knows it.
    pub name: String,
    pub span: Span,
    pub signature: Signature,
    /// Made by the compiler for a global or for the entry, and not written as a function.
    pub is_synthetic: bool,
    pub registers: u16,
    pub code: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub kind: GlobalKind,
    /// Stores the global's value. For a parameter it takes the data, and otherwise nothing.
    pub initialiser: Option<FunctionId>,
    pub is_output: bool,
    /// The text of its `shape` annotation.
    pub shape: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlobalKind {
    /// Comes from the data.
    Parameter,
    /// Variables without a definition, to which data may be assigned.
    Decision,
    Defined,
    /// Defined, and evaluated for each solution.
    OutputOnly,
    /// Declared in the `let` of `main`, which stores it as it runs.
    Local,
}

#[derive(Clone, Debug)]
pub struct Constant {
    pub ty: Type,
    pub value: Arc<Datum>,
}

/// An operation outside the instruction set, at the types that it is used with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub callee: Callee,
    pub signature: Signature,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Builtin(Builtin),
    /// A solver's constraint: posted, or reified where its result is wanted.
    Relation(String),
    /// A solver's constraint that defines its last argument, which is the result.
    Definition(String),
    Annotation(String),
    /// From the type of the parameter to that of the result.
    Coercion,
    /// The declaration of this name. The result is the declared type, and the parameter, if there
    /// is one, that of its domain.
    Declaration(String),
}

impl Program {
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.index()]
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[id.index()]
    }

    pub fn global_ids(&self) -> impl Iterator<Item = GlobalId> + use<> {
        (0..self.globals.len() as u32).map(GlobalId)
    }

    /// The function that holds an instruction.
    pub fn function_at(&self, pc: u32) -> FunctionId {
        FunctionId(
            self.functions
                .partition_point(|function| function.code.end <= pc) as u32,
        )
    }

    pub(crate) fn code_of(&self, id: FunctionId) -> &[Instruction] {
        let code = &self.function(id).code;
        &self.code[code.start as usize..code.end as usize]
    }

    /// The type that `main` gives.
    pub fn result(&self) -> Option<&Type> {
        self.entry
            .map(|entry| &self.function(entry).signature.result)
    }
}
