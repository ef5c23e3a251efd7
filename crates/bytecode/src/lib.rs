//! The instruction set, the .uzb format, its verifier and its disassembler.
