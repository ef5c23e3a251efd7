//! The counts that `-s` prints.

/// What simplification did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    /// Constraints that came to a constant or to a variable that was there already.
    pub folded: u64,
    /// Constraints that became part of a domain.
    pub absorbed: u64,
    /// Constraints that met their equal.
    pub shared: u64,
    pub fixed: u64,
    /// Variables that were found equal to another.
    pub joined: u64,
    /// Sums and disjunctions that went into the constraint that uses them.
    pub inlined: u64,
    /// Constraints that were simplified again, after a change to one of their variables.
    pub revised: u64,
    /// Definitions that nothing needed.
    pub removed: u64,
    pub half_reified: u64,
}

impl Statistics {
    /// Each figure, under its name in `%%%mzn-stat` lines.
    pub fn entries(&self) -> [(&'static str, u64); 9] {
        [
            ("foldedConstraints", self.folded),
            ("absorbedConstraints", self.absorbed),
            ("sharedConstraints", self.shared),
            ("fixedVariables", self.fixed),
            ("joinedVariables", self.joined),
            ("inlinedDefinitions", self.inlined),
            ("revisedConstraints", self.revised),
            ("removedDefinitions", self.removed),
            ("halfReifiedConstraints", self.half_reified),
        ]
    }
}
