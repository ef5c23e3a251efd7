//! A compiled model.

use std::path::Path;

use crate::compile::read;
use crate::{Error, Message};

/// A model compiled to bytecode. It holds no data, and can be shared between threads.
#[derive(Debug)]
pub struct Program {
    pub(crate) bytecode: microzinc_bytecode::Program,
    pub(crate) warnings: Vec<Message>,
}

impl Program {
    /// Reads and verifies a `.uzb` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::decode(&read(path)?, &format!("`{}`", path.display()))
    }

    /// Reads and verifies the contents of a `.uzb` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::decode(bytes, "the bytecode")
    }

    /// The contents of its `.uzb` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.bytecode.to_bytes()
    }

    /// The bytecode beside its source lines.
    pub fn disassemble(&self) -> String {
        self.bytecode.listing().to_string()
    }

    /// What the compiler warned of.
    pub fn warnings(&self) -> &[Message] {
        &self.warnings
    }

    fn decode(bytes: &[u8], name: &str) -> Result<Self, Error> {
        match microzinc_bytecode::Program::from_bytes(bytes) {
            Ok(bytecode) => Ok(Self {
                bytecode,
                warnings: Vec::new(),
            }),
            Err(error) => Err(Error::new(format!("{name} {error}"))),
        }
    }
}
