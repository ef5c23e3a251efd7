//! The texts that a program was made from, and places in them.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

/// A file's number in its [`Sources`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in a source file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Self {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self {
            file,
            start: clamp(start),
            end: clamp(end),
        }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self {
            end: last.end,
            ..self
        }
    }
}

/// A place as people count it: lines and columns start at 1, and a column is a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// A named text.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub text: Cow<'static, str>,
    /// Library code is not the user's own, so reports prefer the line that called it.
    pub is_library: bool,
    /// The number of the text's first line: more than 1 for an excerpt of a large file.
    first_line: u32,
    line_starts: OnceLock<Vec<usize>>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, text: impl Into<Cow<'static, str>>) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            is_library: false,
            first_line: 1,
            line_starts: OnceLock::new(),
        }
    }

    pub fn library(name: impl Into<String>, text: impl Into<Cow<'static, str>>) -> Self {
        Self {
            is_library: true,
            ..Self::new(name, text)
        }
    }

    /// Part of a file that is too large to keep, starting on line `first_line`.
    pub fn excerpt(name: impl Into<String>, text: String, first_line: u32) -> Self {
        Self {
            first_line,
            ..Self::new(name, text)
        }
    }

    /// The text of a line without its line break; empty if there is no such line.
    pub fn line(&self, number: usize) -> &str {
        let index = number.checked_sub(self.first_line as usize);
        let start = index.and_then(|index| self.line_starts().get(index));
        start
            .and_then(|&start| self.text[start..].lines().next())
            .unwrap_or("")
    }

    /// The number of the line that holds a byte, and the byte's offset in that line.
    pub(crate) fn line_and_offset(&self, offset: u32) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset as usize);
        let starts = self.line_starts();
        let index = starts.partition_point(|&start| start <= offset) - 1;
        (index + self.first_line as usize, offset - starts[index])
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(breaks).collect()
        })
    }
}

/// Every text that spans can point into. A span that points nowhere is tolerated, as a `.uzb`
/// is untrusted.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(file);
        FileId(self.files.len() as u32 - 1)
    }

    pub fn get(&self, file: FileId) -> Option<&SourceFile> {
        self.files.get(file.0 as usize)
    }

    /// The files, in the order of their ids.
    pub fn files(&self) -> &[SourceFile] {
        &self.files
    }

    /// The whole text of a file.
    pub fn text(&self, file: FileId) -> &str {
        self.get(file).map_or("", |file| &file.text)
    }

    pub fn is_library(&self, span: Span) -> bool {
        self.get(span.file).is_some_and(|file| file.is_library)
    }

    /// The line that a span starts on.
    pub fn line_number(&self, span: Span) -> usize {
        self.get(span.file)
            .map_or(1, |file| file.line_and_offset(span.start).0)
    }

    /// Where a span starts.
    pub fn locate(&self, span: Span) -> Location<'_> {
        let Some(file) = self.get(span.file) else {
            return Location {
                file: "?",
                line: 1,
                column: 1,
            };
        };
        let (line, offset) = file.line_and_offset(span.start);
        let before = file
            .line(line)
            .char_indices()
            .take_while(|&(at, _)| at < offset);
        Location {
            file: &file.name,
            line,
            column: before.count() + 1,
        }
    }
}
