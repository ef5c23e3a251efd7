//! Why an instruction could not go on. The machine adds the place and the call trace.

use std::borrow::Cow;
use std::fmt;

use microzinc_bytecode::GlobalId;
use microzinc_values::ranges::Range;

/// Boxed, so that a result fits two machine registers.
pub(crate) type Outcome<T> = Result<T, Box<Fault>>;

#[derive(Debug)]
pub(crate) enum Fault {
    /// Undefined, and not put in words until it is known that nothing catches it.
    OutOfRange {
        index: i64,
        index_set: Range,
        dimension: Option<usize>,
    },
    /// A partial operation outside its domain, which `otherwise` catches.
    Undefined(Cow<'static, str>),
    Error(Cow<'static, str>),
    /// The model has no solution.
    Inconsistent,
    Interrupted,
    /// A parameter was read before the host bound it.
    Unbound(GlobalId),
}

impl From<microzinc_store::Error> for Box<Fault> {
    #[cold]
    fn from(refusal: microzinc_store::Error) -> Self {
        error(refusal.to_string())
    }
}

impl Fault {
    pub fn is_undefined(&self) -> bool {
        matches!(self, Self::OutOfRange { .. } | Self::Undefined(_))
    }
}

#[cold]
pub(crate) fn undefined(reason: impl Into<Cow<'static, str>>) -> Box<Fault> {
    Fault::Undefined(reason.into()).into()
}

#[cold]
pub(crate) fn error(message: impl Into<Cow<'static, str>>) -> Box<Fault> {
    Fault::Error(message.into()).into()
}

/// For what no compiled program does, but an altered `.uzb` may.
#[cold]
#[inline(never)]
pub(crate) fn malformed() -> Box<Fault> {
    error("the bytecode is malformed: a value does not have the type that its use asks for")
}

#[cold]
#[inline(never)]
pub(crate) fn overflow() -> Box<Fault> {
    error("integer overflow: the result does not fit in 64 bits")
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange {
                index,
                index_set: [low, high],
                dimension,
            } => {
                write!(
                    f,
                    "the index {index} is outside the array's index set {low}..{high}"
                )?;
                dimension.map_or(Ok(()), |dimension| write!(f, " in dimension {dimension}"))
            }
            Self::Undefined(message) | Self::Error(message) => f.write_str(message),
            Self::Inconsistent => f.write_str("the model is inconsistent, and has no solution"),
            Self::Interrupted => f.write_str("flattening was stopped"),
            Self::Unbound(_) => f.write_str("a parameter has no value"),
        }
    }
}
