//! The MicroZinc parser, type checker and printer.
