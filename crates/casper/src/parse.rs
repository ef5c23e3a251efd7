//! From text to [`Node`]s.

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, FileId, Lookalike, Span};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

use crate::Failure;
use crate::syntax::{Definition, Fold, Kind, Loop, Node};
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "casper.pest"]
    pub struct Grammar;
}

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// How deep expressions may nest. Each `let` is within the one before it.
pub const NESTING_LIMIT: usize = 2000;

pub fn parse<'a>(arena: &'a Bump, file: FileId, text: &'a str) -> Result<&'a Node<'a>, Failure> {
    let mut pairs =
        Grammar::parse(Rule::file, text).map_err(|error| explain(&error, file, text))?;
    let reader = Reader { arena, file };
    let expression = pairs.next().expect("a file is an expression");
    Ok(arena.alloc(reader.node(expression, 0)?))
}

pub fn too_deep(span: Span) -> Failure {
    let title = format!("expressions and calls are nested more than {NESTING_LIMIT} deep");
    Diagnostic::error(title).at(span).into()
}

fn explain(error: &pest::error::Error<Rule>, file: FileId, text: &str) -> Failure {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = error.location;
    let next = text[start..].chars().next();
    let span = Span::new(file, start, start + next.map_or(0, char::len_utf8));
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return too_deep(span);
    };
    let wants = |rule| positives.contains(&rule);
    let expected = match () {
        () if wants(Rule::in_word) => "`in`",
        () if wants(Rule::EOI) => "an operator or the end of the file",
        () if wants(Rule::comparator) => "an operator, a comma or a closing bracket",
        () if wants(Rule::parameters) => "parameters or `:=`",
        () if wants(Rule::name) || wants(Rule::generator) => "a name",
        () => "an expression",
    };
    let found = next.map_or("the end of the file".into(), |next| format!("`{next}`"));
    let title = format!("expected {expected}, found {found}");
    let mut diagnostic = Diagnostic::error(title).at(span);
    diagnostic.hint = next.and_then(remedy);
    diagnostic.into()
}

/// What to write for a character from a word processor or from another language.
fn remedy(found: char) -> Option<String> {
    let remedy = match found {
        '"' | '“' | '”' | '„' | '‘' | '’' => {
            "strings and primes take the straight quote `'`"
        }
        '&' => "conjunction is written `/\\`",
        '#' => "a comment starts with `%`",
        _ => return Lookalike::of(found).map(Lookalike::hint),
    };
    Some(remedy.into())
}

struct Reader<'a> {
    arena: &'a Bump,
    file: FileId,
}

impl<'a> Reader<'a> {
    fn span(&self, pair: &Pair<'a>) -> Span {
        let start = pair.as_span().start();
        Span::new(self.file, start, start + pair.as_str().trim_end().len())
    }

    fn node(&self, mut pair: Pair<'a>, depth: usize) -> Result<Node<'a>, Failure> {
        while is_level(pair.as_rule()) && pair.clone().into_inner().len() == 1 {
            pair = pair.into_inner().next().expect("there is one");
        }
        let (span, rule, text) = (self.span(&pair), pair.as_rule(), pair.as_str());
        if depth > NESTING_LIMIT {
            return Err(too_deep(span));
        }
        let parts: Vec<_> = pair.into_inner().collect();
        let depth = depth + 1;
        let kind =
            match rule {
                Rule::integer => Kind::Int(text.parse().map_err(|_| {
                    Diagnostic::error("the integer does not fit in 64 bits").at(span)
                })?),
                Rule::string => Kind::Text(&text[1..text.len() - 1]),
                Rule::name => Kind::Name(text),
                Rule::fresh => Kind::Fresh,
                Rule::expression => Kind::Implies(self.pair(&parts[0], &parts[1], depth)?),
                Rule::range => Kind::Range(self.pair(&parts[0], &parts[1], depth)?),
                Rule::disjunction => Kind::Any(self.nodes(parts, depth)?),
                Rule::conjunction => Kind::All(self.nodes(parts, depth)?),
                Rule::relation => match parts[1].as_str() {
                    "<-" => Kind::Label(self.pair(&parts[0], &parts[2], depth)?),
                    ":=" => Kind::Assign(self.pair(&parts[0], &parts[2], depth)?),
                    _ => Kind::Comparison(self.tagged(Some(""), &parts, depth)?),
                },
                Rule::sum => Kind::Sum(self.tagged(Some("+"), &parts, depth)?),
                Rule::product => {
                    Kind::Product(self.tagged(Some("*"), &parts, depth + parts.len() / 2)?)
                }
                Rule::operand if parts[0].as_rule() == Rule::minus => {
                    Kind::Sum(self.tagged(None, &parts, depth)?)
                }
                Rule::operand => return self.postfix(&parts, depth + parts.len()),
                Rule::record => Kind::Record(self.tagged(None, &parts, depth)?),
                Rule::definition => self.definition(&parts, depth)?,
                Rule::quantified => {
                    let fold = match parts[0].as_str() {
                        "forall" => Fold::Forall,
                        "exists" => Fold::Exists,
                        "sum" => Fold::Sum,
                        _ => Fold::Product,
                    };
                    Kind::Loop(fold, self.repetition(&parts[1], &parts[2], depth)?)
                }
                _ => match parts.as_slice() {
                    [body, generator] if generator.as_rule() == Rule::generator => {
                        Kind::Loop(Fold::List, self.repetition(generator, body, depth)?)
                    }
                    _ => Kind::List(self.nodes(parts, depth)?),
                },
            };
        Ok(Node { kind, span })
    }

    fn nodes(
        &self,
        pairs: impl IntoIterator<Item = Pair<'a>>,
        depth: usize,
    ) -> Result<&'a [Node<'a>], Failure> {
        let nodes = pairs.into_iter().map(|pair| self.node(pair, depth));
        Ok(self
            .arena
            .alloc_slice_copy(&nodes.collect::<Result<Vec<_>, _>>()?))
    }

    fn pair(&self, a: &Pair<'a>, b: &Pair<'a>, depth: usize) -> Result<&'a [Node<'a>; 2], Failure> {
        Ok(self
            .arena
            .alloc([self.node(a.clone(), depth)?, self.node(b.clone(), depth)?]))
    }

    /// Reads words and nodes in turn. The first word may be given instead.
    fn tagged(
        &self,
        first: Option<&'a str>,
        parts: &[Pair<'a>],
        depth: usize,
    ) -> Result<&'a [(&'a str, Node<'a>)], Failure> {
        let written = usize::from(first.is_some());
        let words = first
            .into_iter()
            .chain(parts[written..].iter().step_by(2).map(Pair::as_str));
        let nodes = self.nodes(parts[1 - written..].iter().step_by(2).cloned(), depth)?;
        let tagged: Vec<_> = words.zip(nodes.iter().copied()).collect();
        Ok(self.arena.alloc_slice_copy(&tagged))
    }

    fn postfix(&self, parts: &[Pair<'a>], depth: usize) -> Result<Node<'a>, Failure> {
        let mut node = self.node(parts[0].clone(), depth)?;
        for suffix in &parts[1..] {
            let inner = self.nodes(suffix.clone().into_inner(), depth)?;
            let kind = match (suffix.as_rule(), inner.first().map(|first| first.kind)) {
                (Rule::field, Some(Kind::Name(field))) => {
                    Kind::Field(self.arena.alloc(node), field)
                }
                (Rule::index, _) => Kind::Index(self.arena.alloc([node, inner[0]])),
                _ => Kind::Call(self.arena.alloc(node), inner),
            };
            let span = node.span.to(self.span(suffix));
            node = Node { kind, span };
        }
        Ok(node)
    }

    fn definition(&self, parts: &[Pair<'a>], depth: usize) -> Result<Kind<'a>, Failure> {
        let [_, name, parameters @ .., value, _, body] = parts else {
            unreachable!("the grammar gives these parts");
        };
        let parameters = parameters.first().map(|list| {
            let names = list.clone().into_inner().map(|name| name.as_str());
            &*self.arena.alloc_slice_fill_iter(names)
        });
        let definition = self.arena.alloc(Definition {
            name: name.as_str(),
            span: self.span(name),
            parameters,
            body: self.node(value.clone(), depth)?,
        });
        Ok(Kind::Let(
            definition,
            self.arena.alloc(self.node(body.clone(), depth)?),
        ))
    }

    fn repetition(
        &self,
        generator: &Pair<'a>,
        body: &Pair<'a>,
        depth: usize,
    ) -> Result<&'a Loop<'a>, Failure> {
        let parts: Vec<_> = generator.clone().into_inner().collect();
        let [source, body] = *self.pair(&parts[2], body, depth)?;
        let name = parts[0].as_str();
        Ok(self.arena.alloc(Loop { name, source, body }))
    }
}

/// Whether a rule is a level of precedence, which with one part is just that part.
fn is_level(rule: Rule) -> bool {
    use Rule::*;
    matches!(
        rule,
        expression | disjunction | conjunction | relation | range | sum | product | operand
    )
}
