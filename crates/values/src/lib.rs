//! Range sets and data values, and how MiniZinc prints them.

mod datum;
pub mod ranges;

pub use datum::{Array, Datum, Indexing, Members};
