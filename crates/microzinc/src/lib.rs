//! MicroZinc.
