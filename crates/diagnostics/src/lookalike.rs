//! The characters that word processors put in the place of plain ones.

/// A character that looks like one of the syntax, or like nothing.
#[derive(Clone, Copy, Debug)]
pub struct Lookalike {
    pub name: &'static str,
    pub remedy: &'static str,
}

impl Lookalike {
    pub fn of(character: char) -> Option<Self> {
        let (name, remedy) = match character {
            '“' | '”' | '„' | '‘' | '’' | '«' | '»' => {
                ("a curly quote", "use straight quotes: `\"`")
            }
            '−' | '–' | '—' => ("a typographic dash", "write a minus sign as `-`"),
            '\u{A0}' | '\u{202F}' => ("a no-break space", "use a plain space, or none"),
            '\u{200B}' | '\u{FEFF}' => ("an invisible character", "delete it"),
            _ => return None,
        };
        Some(Self { name, remedy })
    }

    /// The one that a text starts with.
    pub fn starting(text: &str) -> Option<Self> {
        Self::of(text.chars().next()?)
    }

    /// For an error that shows the character and does not name it.
    pub fn hint(self) -> String {
        format!("this is {}; {}", self.name, self.remedy)
    }
}
