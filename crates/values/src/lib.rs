//! Range sets and data values, and how MiniZinc prints them.

mod datum;
mod enums;
pub mod ranges;
mod shape;
mod show;

pub use datum::{Array, Datum, Indexing, Members};
pub use enums::{Constructor, EnumError, EnumPart, Enums};
pub use shape::{Shape, ShapeError};
pub use show::{Identifier, Printer, Style, show};
