//! Source files, places in them, and the errors that point there.

mod diagnostic;
mod encoding;
mod lookalike;
mod render;
mod source;

pub use diagnostic::{Diagnostic, Label, Severity, closest};
pub use encoding::decode;
pub use lookalike::Lookalike;
pub use source::{FileId, Location, SourceFile, Sources, Span};
