//! A window that slides over an input, and what `.dzn` and JSON have in common.

mod errors;
mod numbers;
mod runs;

use crate::input::{BLOCK, Extent, text_of};
use crate::literal::{Kind, Literal};
use crate::{Error, Input, Result};

/// How deep brackets may nest in a literal.
const MAX_NESTING: usize = 100;

pub(crate) struct Scanner {
    pub input: Input,
    window: Vec<u8>,
    /// The offset of the window in the input, and that of the next byte in the window.
    base: usize,
    at: usize,
    is_last_window: bool,
    /// A failed read looks like the end of the input, and is reported by `finish`.
    failure: Option<Error>,
    /// What starts a comment that runs to the end of the line.
    line_comment: &'static str,
    depth: usize,
    /// The name being assigned, for errors.
    pub parameter: Option<String>,
}

impl Scanner {
    pub fn new(input: &Input, line_comment: &'static str) -> Self {
        Self {
            input: input.clone(),
            window: Vec::new(),
            base: 0,
            at: 0,
            is_last_window: false,
            failure: None,
            line_comment,
            depth: 0,
            parameter: None,
        }
    }

    pub fn finish<T>(self, result: Result<T>) -> Result<T> {
        self.failure.map_or(result, Err)
    }

    pub fn offset(&self) -> usize {
        self.base + self.at
    }

    pub fn since(&self, start: usize) -> Extent {
        let end = self.offset();
        Extent { start, end }
    }

    pub fn literal(&self, start: usize, kind: Kind) -> Literal {
        let extent = self.since(start);
        Literal { kind, extent }
    }

    pub fn rewind(&mut self, offset: usize) {
        if offset < self.base {
            self.window.clear();
            (self.base, self.is_last_window) = (offset, false);
        }
        self.at = offset - self.base;
    }

    /// A byte ahead, without taking it.
    #[inline]
    pub fn peek(&mut self, ahead: usize) -> Option<u8> {
        match self.window.get(self.at + ahead) {
            Some(&byte) => Some(byte),
            None => self.slide(ahead),
        }
    }

    #[cold]
    fn slide(&mut self, ahead: usize) -> Option<u8> {
        if self.is_last_window {
            return None;
        }
        self.window.drain(..self.at);
        self.base += std::mem::take(&mut self.at);
        let end = self.base + self.window.len();
        match self.input.fetch(end, BLOCK, &mut self.window) {
            Ok(length) => self.is_last_window = length < BLOCK,
            Err(error) => (self.is_last_window, self.failure) = (true, Some(error)),
        }
        self.peek(ahead)
    }

    /// Passes bytes that have been peeked at.
    #[inline]
    pub fn take(&mut self, length: usize) -> &[u8] {
        self.at += length;
        &self.window[self.at - length..self.at]
    }

    /// How far ahead the first byte from `ahead` on is that fails the test.
    #[inline]
    pub fn span(&mut self, mut ahead: usize, test: impl Fn(u8) -> bool) -> usize {
        while self.peek(ahead).is_some_and(&test) {
            ahead += 1;
        }
        ahead
    }

    /// A character ahead, and its length in bytes.
    pub fn character(&mut self, ahead: usize) -> Option<(char, usize)> {
        self.peek(ahead + 3);
        let rest = self.window.get(self.at + ahead..)?;
        let chunk = rest[..rest.len().min(4)].utf8_chunks().next()?;
        match chunk.valid().chars().next() {
            Some(character) => Some((character, character.len_utf8())),
            None => Some((text_of(&rest[..1]).chars().next()?, 1)),
        }
    }

    /// The length of the run of letters, digits and `_` that comes next.
    pub fn word_length(&mut self) -> usize {
        let mut length = 0;
        loop {
            length = self.span(length, is_word_byte);
            let foreign = self.peek(length).filter(|byte| !byte.is_ascii());
            match foreign.and_then(|_| self.character(length)) {
                Some((letter, bytes)) if letter.is_alphabetic() => length += bytes,
                _ => return length,
            }
        }
    }

    #[inline(always)]
    pub fn sees(&mut self, text: &str) -> bool {
        (text.bytes().enumerate()).all(|(ahead, byte)| self.peek(ahead) == Some(byte))
    }

    /// Passes white space and comments, and peeks at what follows.
    #[inline]
    pub fn next(&mut self) -> Result<Option<u8>> {
        loop {
            match self.peek(0) {
                Some(byte) if byte.is_ascii_whitespace() => self.at += 1,
                Some(b'%' | b'/') if self.comment()? => {}
                other => return Ok(other),
            }
        }
    }

    /// Takes the text if it comes next.
    #[inline(always)]
    pub fn eat(&mut self, text: &str) -> Result<bool> {
        self.next()?;
        let is_next = self.sees(text);
        self.at += if is_next { text.len() } else { 0 };
        Ok(is_next)
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text)? {
            return Ok(());
        }
        Err(self.unexpected(&format!("`{text}`")))
    }

    fn comment(&mut self) -> Result<bool> {
        let start = self.offset();
        if self.sees(self.line_comment) {
            while !matches!(self.peek(0), None | Some(b'\n' | b'\r')) {
                self.at += 1;
            }
        } else if self.sees("/*") {
            self.at += 2;
            while !self.sees("*/") {
                if self.peek(0).is_none() {
                    return Err(self.unclosed(start, "comment"));
                }
                self.at += 1;
            }
            self.at += 2;
        }
        Ok(self.offset() > start)
    }

    /// Goes one bracket deeper, until `leave`.
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let title = format!("brackets are nested more than {MAX_NESTING} deep");
        Err(self.error(self.since(self.offset()), &title))
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    pub fn depth(&self) -> usize {
        self.depth
    }
}

pub(crate) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
