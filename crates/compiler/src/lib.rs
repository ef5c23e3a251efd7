//! Compiles checked MicroZinc to register bytecode.
