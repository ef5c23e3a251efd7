//! Resolves, types and specialises MiniZinc models.
