//! The MiniZinc lexer, parser and syntax tree.
