//! A fault in the data, or one that was met while resolving it.

use microzinc_diagnostics::{Diagnostic, Sources};

use crate::Place;

pub type Result<T> = std::result::Result<T, Error>;

/// A diagnostic whose place in the data is not yet among the [`Sources`].
#[derive(Debug)]
pub struct Error(Box<(Diagnostic, Option<Place>)>);

impl Error {
    pub fn new(diagnostic: Diagnostic, place: impl Into<Option<Place>>) -> Self {
        Self(Box::new((diagnostic, place.into())))
    }

    #[must_use]
    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.0.hint = Some(hint.into());
        self
    }

    /// Adds the line of the fault to the sources, and points at it.
    pub fn report(self, sources: &mut Sources) -> Diagnostic {
        let (mut diagnostic, place) = *self.0;
        if let Some(place) = place {
            diagnostic = diagnostic.at(place.locate(sources));
            diagnostic.labels.rotate_right(1);
        }
        diagnostic
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(diagnostic, None)
    }
}

/// Why a literal was given up.
pub(crate) enum Stop {
    /// It may still be a good expression.
    NotLiteral,
    Fault(Error),
}

pub(crate) type Attempt<T> = std::result::Result<T, Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Fault(error)
    }
}

/// `1 row`, `2 rows`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
