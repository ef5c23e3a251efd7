//! Flat models: the FlatZinc built-ins, their meaning, and the writers.
