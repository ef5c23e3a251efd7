//! The faults in what is posted.

use std::fmt;

/// Why a constraint was not taken. An inconsistency is no error, but an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    IntegerOverflow,
    FloatOverflow,
    UnequalLengths,
    WrongArguments,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::IntegerOverflow => {
                "integer overflow: a number in this constraint does not fit in 64 bits"
            }
            Self::FloatOverflow => "float overflow: a number in this constraint is not finite",
            Self::UnequalLengths => "the coefficients and the variables differ in number",
            Self::WrongArguments => "the arguments do not fit the predicate",
        })
    }
}

impl std::error::Error for Error {}
