//! Errors about the text, with a remedy for the slips that spreadsheets and word processors make.

use microzinc_diagnostics::Lookalike;

use super::Scanner;
use crate::Error;
use crate::input::{Extent, text_of};
use crate::literal::{Kind, Literal};

impl Scanner {
    pub fn error(&self, extent: Extent, title: &str) -> Error {
        match &self.parameter {
            Some(name) => (self.input).error(extent, format!("in the data for `{name}`: {title}")),
            None => self.input.error(extent, title),
        }
    }

    pub fn unclosed(&self, start: usize, what: &str) -> Error {
        let end = start + 1;
        self.error(Extent { start, end }, &format!("this {what} is not closed"))
    }

    /// An error about what comes next.
    pub fn unexpected(&mut self, expected: &str) -> Error {
        let start = self.offset();
        let Some((character, bytes)) = self.character(0) else {
            let title = format!("expected {expected}, found the end of the data");
            return self.error(self.since(start), &title);
        };
        let length = self.word_length().max(bytes);
        let text = text_of(self.take(length)).into_owned();
        let lookalike = Lookalike::of(character);
        let found = match lookalike {
            Some(lookalike) => lookalike.name.into(),
            None if character.is_control() => format!("{character:?}"),
            None => format!("`{text:.40}`"),
        };
        let title = format!("expected {expected}, found {found}");
        let error = self.error(self.since(start), &title);
        match lookalike {
            Some(lookalike) => error.hint(lookalike.remedy),
            None => error,
        }
    }

    /// The error for a comma between digits, if that comes after the number that starts there.
    pub fn decimal_comma(&mut self, value: &Literal) -> Option<Error> {
        let adjoins = matches!(value.kind, Kind::Int(_) | Kind::Float(_))
            && value.extent.end == self.offset()
            && self.peek(0) == Some(b',');
        let length = self.span(1, |byte| byte.is_ascii_digit());
        (adjoins && length > 1).then(|| {
            self.take(length);
            let title = "a number has a decimal comma or a thousands separator";
            let error = self.error(self.since(value.extent.start), title);
            error.hint("write numbers as in `1500.5`")
        })
    }
}
