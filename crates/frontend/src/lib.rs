//! MicroZinc from text to a checked tree, and back.
//!
//! All three stages recurse on the tree, so a caller with deeply nested programs runs them on a
//! thread with a large stack.

mod check;
mod parse;
mod print;

pub use check::check;
pub use parse::parse;
pub use print::print;

/// After so many errors, no more effort goes into finding and explaining further ones.
const ENOUGH_ERRORS: usize = 100;
