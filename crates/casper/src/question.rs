//! What a lowered program asks of its host.

/// The first argument of `ask`. Each is described by its other arguments and its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question<'a> {
    /// `[count]`: the branch to take, from 1; or nothing, for all of them.
    Choose,
    /// `[x]`: its bounds; or nothing, if the tree is not being explored.
    Enumerate,
    /// `[x]`: its lower bound at this node.
    Inf,
    /// `[x]`: its upper bound at this node.
    Sup,
    /// `[]`: a mark for this node.
    Mark,
    /// `[mark]`: nothing. The choices since the mark are final.
    Cut,
    /// `[value]`: a new cell that holds it.
    Ref,
    /// `[cell]`: its value.
    Get,
    /// `[cell, value]`: nothing. The cell keeps the value when the search backtracks.
    Set,
    /// `[]`: nothing. Every solution is wanted.
    Every,
    /// About the network in the file of this name: see `sbml.csp`.
    Sbml(&'a str),
}

const WORDS: [(Question<'_>, &str); 10] = [
    (Question::Choose, "choose"),
    (Question::Enumerate, "enumerate"),
    (Question::Inf, "inf"),
    (Question::Sup, "sup"),
    (Question::Mark, "mark"),
    (Question::Cut, "cut"),
    (Question::Ref, "ref"),
    (Question::Get, "get"),
    (Question::Set, "set"),
    (Question::Every, "every"),
];

const SBML: &str = "sbml ";

impl<'a> Question<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let word = WORDS.iter().find(|row| row.1 == text).map(|row| row.0);
        word.or_else(|| text.strip_prefix(SBML).map(Self::Sbml))
    }

    /// Its text, up to the name of a file.
    pub(crate) fn word(self) -> &'static str {
        WORDS
            .iter()
            .find(|row| row.0 == self)
            .map_or(SBML, |row| row.1)
    }
}
