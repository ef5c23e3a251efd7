//! Where an expression stands.
//!
//! MiniZinc's partial functions are relational: what is undefined makes the nearest Boolean
//! expression around it false, and nothing beyond it. So a context describes that Boolean.

use std::ops::Not;

/// How the truth of a Boolean bears on that of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// Making it true never breaks a solution.
    Positive,
    /// Making it false never does.
    Negative,
    Mixed,
}

impl Polarity {
    pub const ALL: [Self; 3] = [Self::Positive, Self::Negative, Self::Mixed];

    /// The polarity of something that counts for this one if `truth`, and against it otherwise.
    pub fn signed(self, truth: bool) -> Self {
        if truth { self } else { !self }
    }
}

impl Not for Polarity {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Positive => Self::Negative,
            Self::Negative => Self::Positive,
            Self::Mixed => Self::Mixed,
        }
    }
}

/// What becomes of the nearest Boolean expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// It must hold, so whatever it needs is posted.
    Root,
    /// It becomes a variable, so whatever it needs is a condition of its truth.
    Reified(Polarity),
}

impl Place {
    pub fn polarity(self) -> Polarity {
        match self {
            Self::Root => Polarity::Positive,
            Self::Reified(polarity) => polarity,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Context {
    pub place: Place,
    /// The polarity that a Boolean has here, as a greater number would.
    pub sense: Polarity,
}

impl Context {
    /// For a value that the model needs, whatever it is used for.
    pub const ROOT: Self = Self::within(Place::Root);

    /// For a value that nothing more is known of.
    pub const fn within(place: Place) -> Self {
        Self {
            place,
            sense: Polarity::Mixed,
        }
    }

    /// For the nearest Boolean expression itself.
    pub fn of(place: Place) -> Self {
        Self {
            place,
            sense: place.polarity(),
        }
    }

    pub fn mixed(self) -> Self {
        Self::within(self.place)
    }

    pub fn signed(self, truth: bool) -> Self {
        Self {
            sense: self.sense.signed(truth),
            ..self
        }
    }

    /// For a value that is needed only under a variable condition.
    pub fn guarded(self) -> Self {
        Self {
            place: Place::Reified(self.place.polarity()),
            ..self
        }
    }
}
