//! A recursive-descent parser, with precedence climbing for operators.
//!
//! It never backs up: where the grammar needs more than one token to choose, it scans ahead with
//! a copy of the lexer.

mod arrays;
mod calls;
mod errors;
mod expressions;
mod items;
mod literals;
mod types;

use std::ops::Range;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Span};
use smallvec::SmallVec;

use crate::ast::{Item, Name};
use crate::lexer::Lexer;
use crate::token::{Kind, Token};

/// How deep expressions and types may nest. A chain of operators counts once, however long.
pub const MAX_NESTING: usize = 1000;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Members on their way into the arena.
type Gathered<T> = SmallVec<[T; 4]>;

/// The items in a range of a file's text.
pub fn parse<'a>(
    arena: &'a Bump,
    text: &'a str,
    file: FileId,
    range: Range<usize>,
) -> Result<Vec<Item<'a>>> {
    let text = &text[..range.end];
    let mut lexer = Lexer::new(text, range.start);
    let mut parser = Parser {
        arena,
        text,
        file,
        token: lexer.next(),
        lexer,
        previous_end: range.start,
        depth: 0,
    };
    parser.items()
}

struct Parser<'a> {
    arena: &'a Bump,
    text: &'a str,
    file: FileId,
    token: Token,
    /// Stands after `token`.
    lexer: Lexer<'a>,
    previous_end: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Token {
        self.previous_end = self.token.end;
        std::mem::replace(&mut self.token, self.lexer.next())
    }

    fn at(&self, kind: impl Into<Kind>) -> bool {
        self.token.kind == kind.into()
    }

    fn at_name(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Quoted)
    }

    /// Whether a name comes next, and then a token of this kind.
    fn at_name_before(&self, kind: impl Into<Kind>) -> bool {
        self.at_name() && self.ahead().next() == Some(kind.into())
    }

    /// The kinds of the tokens after the current one.
    fn ahead(&self) -> impl Iterator<Item = Kind> + use<'a> {
        let mut lexer = self.lexer;
        std::iter::from_fn(move || Some(lexer.next().kind).filter(|&kind| kind != Kind::End))
    }

    fn eat(&mut self, kind: impl Into<Kind>) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, kind: impl Into<Kind>, wanted: &str) -> Result<()> {
        if self.eat(kind) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    /// What `rule` reads, if a token of this kind announces it.
    fn after<T>(
        &mut self,
        kind: impl Into<Kind>,
        rule: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.eat(kind).then(|| rule(self)).transpose()
    }

    fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    fn span_of(&self, token: Token) -> Span {
        Span::new(self.file, token.start, token.end)
    }

    /// From `start` to the end of the last token read.
    fn span_from(&self, start: usize) -> Span {
        Span::new(self.file, start, self.previous_end)
    }

    fn keep<T: Copy>(&self, members: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(members)
    }

    fn name(&mut self) -> Result<Name<'a>> {
        if self.at_name() {
            Ok(self.word())
        } else {
            Err(self.unexpected("a name"))
        }
    }

    /// The current token as a name, whatever its kind.
    fn word(&mut self) -> Name<'a> {
        let token = self.advance();
        let written = self.text_of(token);
        let text = match token.kind {
            Kind::Quoted if written == "'=='" => "=",
            Kind::Quoted | Kind::Backquoted => &written[1..written.len() - 1],
            _ if written == "∀" => "forall",
            _ if written == "∃" => "exists",
            _ => written,
        };
        let span = self.span_of(token);
        Name { text, span }
    }

    /// Members with commas between them and perhaps after them, and the bracket that closes them.
    fn separated<T: Copy>(
        &mut self,
        close: Kind,
        mut member: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        let mut members = Gathered::new();
        while !self.eat(close) {
            members.push(member(self)?);
            self.separator(close)?;
        }
        Ok(self.keep(&members))
    }

    /// A comma, unless the closing bracket is next.
    fn separator(&mut self, close: Kind) -> Result<()> {
        if self.eat(Kind::Comma) || self.at(close) {
            return Ok(());
        }
        Err(self.unexpected(match close {
            Kind::CloseSquare => "`,` or `]`",
            Kind::CloseCurly => "`,` or `}`",
            _ => "`,` or `)`",
        }))
    }

    /// Counts one more level of nesting, until `depth` is set back.
    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.too_deep());
        }
        Ok(())
    }
}
