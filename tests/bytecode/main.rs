//! What constructs compile to, and what becomes of damaged bytecode.

mod damage;
mod reference;
mod selection;

use microzinc::{Compiler, Program, Source};

fn compile(text: &str) -> Program {
    Compiler::default()
        .compile([Source::new("m.uzn", text)])
        .unwrap()
}
