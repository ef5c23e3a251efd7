//! The MiniZinc lexer, parser and syntax tree.

pub mod ast;
mod lexer;
mod operator;
mod parser;
mod token;

pub use operator::Op;
pub use parser::{MAX_NESTING, parse};
