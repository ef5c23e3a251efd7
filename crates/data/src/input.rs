//! A data file, and places in it.
//!
//! The file is never held. A place is a range of its bytes, and the text and the line number are
//! fetched again in the rare case that somebody asks, so reading counts no lines.

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::ops::Range;
use std::rc::Rc;

use microzinc_diagnostics::{Diagnostic, SourceFile, Sources, Span, decode};

use crate::{Error, Result};

pub(crate) const BLOCK: usize = 1 << 16;

/// How much of a long value, and of the line after it, a report can show.
const SHOWN: [usize; 2] = [1 << 20, 200];

trait Stream: Read + Seek {}
impl<T: Read + Seek> Stream for T {}

/// A named stream of data.
#[derive(Clone)]
pub struct Input(Rc<Shared>);

struct Shared {
    name: String,
    stream: RefCell<Box<dyn Stream>>,
    /// The length of the byte-order mark, which offsets do not count.
    mark: usize,
}

impl Input {
    /// UTF-8 and Latin-1 are read as they are. UTF-16 is converted in memory first.
    pub fn new(name: &str, mut stream: impl Read + Seek + 'static) -> Result<Self> {
        let mut head = Vec::new();
        let read = stream.by_ref().take(3).read_to_end(&mut head);
        read.map_err(|error| unreadable(name, &error))?;
        match head[..] {
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..=127, 0, ..] | [0, 1..=127, ..] => {
                let read = stream.read_to_end(&mut head);
                read.map_err(|error| unreadable(name, &error))?;
                Ok(Self::from_text(name, decode(head)))
            }
            [0xEF, 0xBB, 0xBF] => Ok(Self::share(name, Box::new(stream), 3)),
            _ => Ok(Self::share(name, Box::new(stream), 0)),
        }
    }

    pub fn from_text(name: &str, text: impl Into<String>) -> Self {
        Self::share(name, Box::new(Cursor::new(text.into())), 0)
    }

    fn share(name: &str, stream: Box<dyn Stream>, mark: usize) -> Self {
        Self(Rc::new(Shared {
            name: name.to_owned(),
            stream: RefCell::new(stream),
            mark,
        }))
    }

    /// Appends up to `length` bytes from `offset` on: fewer only at the end of the file.
    pub(crate) fn fetch(&self, offset: usize, length: usize, bytes: &mut Vec<u8>) -> Result<usize> {
        let mut stream = self.0.stream.borrow_mut();
        bytes.reserve(length.min(BLOCK));
        (stream.seek(SeekFrom::Start((self.0.mark + offset) as u64)))
            .and_then(|_| stream.by_ref().take(length as u64).read_to_end(bytes))
            .map_err(|error| unreadable(&self.0.name, &error))
    }

    pub(crate) fn place(&self, extent: Extent) -> Place {
        Place {
            input: self.clone(),
            extent,
        }
    }

    pub(crate) fn error(&self, extent: Extent, title: impl Into<String>) -> Error {
        Error::new(Diagnostic::error(title), self.place(extent))
    }

    fn text(&self, start: usize, end: usize) -> Result<String> {
        let mut bytes = Vec::new();
        self.fetch(start, end - start, &mut bytes)?;
        Ok(decode(bytes))
    }

    /// The number of the line that holds a byte, and where that line starts.
    fn line_of(&self, offset: usize) -> Result<(u32, usize)> {
        let (mut line, mut start, mut after_return) = (1_u32, 0, None);
        let mut block = Vec::new();
        for base in (0..offset).step_by(BLOCK) {
            block.clear();
            self.fetch(base, BLOCK.min(offset - base), &mut block)?;
            for at in memchr::memchr2_iter(b'\n', b'\r', &block) {
                let is_return = block[at] == b'\r';
                if is_return || after_return != Some(base + at) {
                    line = line.saturating_add(1);
                }
                start = base + at + 1;
                after_return = is_return.then_some(start);
            }
        }
        Ok((line, start))
    }
}

fn unreadable(name: &str, error: &io::Error) -> Error {
    Diagnostic::error(format!("cannot read `{name}`: {error}")).into()
}

/// The text of a string or a name, which is UTF-8 or else Latin-1.
pub(crate) fn text_of(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| decode(bytes.to_vec()).into(), Cow::Borrowed)
}

/// Where an offset in the decoded text lies in the bytes, which may be Latin-1 and have CRLF.
fn raw_offset(bytes: &[u8], offset: usize) -> usize {
    let widths = bytes.utf8_chunks().flat_map(|chunk| {
        let latin = chunk.invalid().iter().map(|&byte| text_of(&[byte]).len());
        std::iter::repeat_n(1, chunk.valid().len()).chain(latin)
    });
    let mut decoded = 0;
    for (at, width) in widths.enumerate() {
        if decoded >= offset {
            return at;
        }
        decoded += if bytes[at..].starts_with(b"\r\n") {
            0
        } else {
            width
        };
    }
    bytes.len()
}

/// A range of an input's bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub start: usize,
    pub end: usize,
}

/// A stretch of an [`Input`].
#[derive(Clone)]
pub struct Place {
    pub(crate) input: Input,
    pub(crate) extent: Extent,
}

impl Place {
    pub fn text(&self) -> Result<String> {
        self.input.text(self.extent.start, self.extent.end)
    }

    /// The place of a range of [`Self::text`].
    pub fn part(&self, range: Range<usize>) -> Result<Self> {
        let Extent { start, end } = self.extent;
        let mut bytes = Vec::new();
        self.input.fetch(start, end - start, &mut bytes)?;
        let [start, end] =
            [range.start, range.end].map(|offset| start + raw_offset(&bytes, offset));
        Ok(self.input.place(Extent { start, end }))
    }

    /// Adds the lines of this place to the sources. If they cannot be read again, the span only
    /// names the file.
    pub fn locate(&self, sources: &mut Sources) -> Span {
        let (line, [before, within, after]) = self.surroundings().unwrap_or((1, <_>::default()));
        let (start, end) = (before.len(), before.len() + within.len());
        let excerpt = SourceFile::excerpt(&self.input.0.name, before + &within + &after, line);
        Span::new(sources.add(excerpt), start, end)
    }

    fn surroundings(&self) -> Result<(u32, [String; 3])> {
        let Extent { start, end } = self.extent;
        let end = end.min(start + SHOWN[0]);
        let (line, line_start) = self.input.line_of(start)?;
        let before = self.input.text(line_start, start)?;
        // The line break keeps an empty last line in being, for a fault at the end of the file.
        let after = self.input.text(end, end + SHOWN[1])? + "\n";
        Ok((line, [before, self.input.text(start, end)?, after]))
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Extent { start, end } = self.extent;
        write!(f, "{}[{start}..{end}]", self.input.0.name)
    }
}
