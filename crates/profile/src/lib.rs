//! Collects and reports where a run spends time, instructions and constraints.
