//! The MiniZinc library that is embedded in the binary.
