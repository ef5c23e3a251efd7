//! Lowers MiniZinc to MicroZinc.
