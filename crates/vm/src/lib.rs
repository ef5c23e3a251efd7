//! The virtual machine that runs MicroZinc bytecode.
