//! From text to [`ast::Program`].
//!
//! Items are parsed one at a time, so that a syntax error costs only the item that it is in.

mod expressions;
mod items;
mod literals;
mod syntax_error;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Span};
use microzinc_ir::ast;
use pest::Parser;

use crate::ENOUGH_ERRORS;
use crate::check::is_standard_annotation;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "parse/microzinc.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// How deep expressions and types may nest.
const NESTING_LIMIT: usize = 2000;

/// Parses a whole file, or reports every item that is wrong.
pub fn parse<'a>(
    arena: &'a Bump,
    file: FileId,
    text: &'a str,
) -> Result<ast::Program<'a>, Vec<Diagnostic>> {
    let mut builder = Builder {
        arena,
        file,
        text,
        offset: 0,
        next: 0,
        depth: 0,
        errors: Vec::new(),
        nested_calls: Vec::new(),
    };
    let mut program = ast::Program::default();
    while builder.next < text.len() && builder.errors.len() < ENOUGH_ERRORS {
        let item = builder
            .read(Rule::next_item)
            .and_then(|pair| match pair.as_rule() {
                Rule::item => builder.item(pair).map(Some),
                _ => Ok(None),
            });
        match item {
            Ok(item) => program.items.extend(item),
            Err(error) => builder.errors.push(*error),
        }
    }
    let errors = builder.finish(&program);
    if errors.is_empty() {
        Ok(program)
    } else {
        Err(errors)
    }
}

/// Whether a name can be written without quotes.
pub(crate) fn is_word(name: &str) -> bool {
    Grammar::parse(Rule::word, name).is_ok_and(|word| word.as_str() == name)
}

/// The number of dimensions in a name like `array2d`.
pub(crate) fn reshape_dimensions(name: &str) -> Option<usize> {
    name.strip_prefix("array")?.strip_suffix('d')?.parse().ok()
}

/// Builds the tree from pest's pairs. An `Err` abandons the item; `errors` holds lesser faults.
struct Builder<'a> {
    arena: &'a Bump,
    file: FileId,
    text: &'a str,
    /// Where the piece that is being built starts, and where the one after it does.
    offset: usize,
    next: usize,
    depth: usize,
    errors: Vec<Diagnostic>,
    /// Calls where a value must stand. They are errors unless they build annotations.
    nested_calls: Vec<(&'a str, Diagnostic)>,
}

type Built<T> = Result<T, Box<Diagnostic>>;

impl<'a> Builder<'a> {
    /// Parses the next piece of the file. After a syntax error, the piece after it is the next
    /// function.
    fn read(&mut self, rule: Rule) -> Built<Pair<'a>> {
        self.offset = self.next;
        match Grammar::parse(rule, &self.text[self.offset..]) {
            Ok(mut pairs) => {
                self.next += pairs
                    .clone()
                    .next_back()
                    .map_or(0, |last| last.as_span().end());
                Ok(pairs.next().expect("each piece has a token"))
            }
            Err(error) => {
                let (error, resume) =
                    syntax_error::explain(&error, self.file, self.text, self.offset);
                self.next = resume;
                Err(error.into())
            }
        }
    }

    fn finish(mut self, program: &ast::Program<'a>) -> Vec<Diagnostic> {
        let declared = program.items.iter().filter_map(|item| match item {
            ast::Item::Annotation(annotation) => Some(annotation.name.text),
            _ => None,
        });
        let declared: rustc_hash::FxHashSet<&str> = declared.collect();
        for (name, error) in self.nested_calls {
            if !declared.contains(name) && !is_standard_annotation(name) {
                self.errors.push(error);
            }
        }
        self.errors.sort_by_key(|error| error.labels[0].span);
        self.errors
    }

    /// A pair's place. pest counts the blanks before an optional part that is absent; this does
    /// not.
    fn span(&self, pair: &Pair<'a>) -> Span {
        let start = self.offset + pair.as_span().start();
        Span::new(self.file, start, start + pair.as_str().trim_end().len())
    }

    /// Builds something that lies `levels` deeper in the tree.
    fn nested<T>(
        &mut self,
        levels: usize,
        span: Span,
        build: impl FnOnce(&mut Self) -> Built<T>,
    ) -> Built<T> {
        if self.depth + levels > NESTING_LIMIT {
            return Err(syntax_error::too_deep(span).into());
        }
        self.depth += levels;
        let built = build(self);
        self.depth -= levels;
        built
    }

    fn each<T: Copy>(
        &mut self,
        pairs: impl Iterator<Item = Pair<'a>>,
        mut build: impl FnMut(&mut Self, Pair<'a>) -> Built<T>,
    ) -> Built<&'a [T]> {
        let built = pairs.map(|pair| build(self, pair));
        let built = built.collect::<Built<Vec<T>>>()?;
        Ok(self.arena.alloc_slice_copy(&built))
    }

    fn name(&self, pair: &Pair<'a>) -> ast::Name<'a> {
        let written = pair.as_str();
        ast::Name {
            text: if written.starts_with('\'') {
                literals::unquote(self.arena, written)
            } else {
                written
            },
            span: self.span(pair),
        }
    }
}

/// The children of a pair that match a rule.
fn children<'a>(pair: &Pair<'a>, rule: Rule) -> impl Iterator<Item = Pair<'a>> + use<'a> {
    let all = pair.clone().into_inner();
    all.filter(move |child| child.as_rule() == rule)
}

fn optional<'a>(pair: &Pair<'a>, rule: Rule) -> Option<Pair<'a>> {
    children(pair, rule).next()
}

fn child<'a>(pair: &Pair<'a>, rule: Rule) -> Pair<'a> {
    optional(pair, rule).expect("the grammar requires this child")
}

fn first_child<'a>(pair: &Pair<'a>) -> Pair<'a> {
    let first = pair.clone().into_inner().next();
    first.expect("the grammar requires a child")
}
