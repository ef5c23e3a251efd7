//! The regular expressions of MiniZinc's `regular`.

use microzinc_values::Enums;
use microzinc_values::ranges::{self, Range};

const MAX_DEPTH: usize = 200;

pub enum Regex {
    /// One symbol of a set.
    Class(Vec<Range>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    /// At least, and at most, so many times.
    Repeat(Box<Regex>, u32, Option<u32>),
}

type Parsed<T> = Result<T, String>;

pub fn parse(text: &str, enums: &Enums) -> Parsed<Regex> {
    let mut parser = Parser { rest: text, enums };
    let regex = parser.choice(0)?;
    match parser.peek() {
        None => Ok(regex),
        Some(stray) => Err(format!("`{stray}` is out of place")),
    }
}

struct Parser<'t> {
    rest: &'t str,
    enums: &'t Enums,
}

impl<'t> Parser<'t> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, mark: char) -> bool {
        let is_there = self.peek() == Some(mark);
        if is_there {
            self.rest = &self.rest[mark.len_utf8()..];
        }
        is_there
    }

    fn expect(&mut self, mark: char) -> Parsed<()> {
        (self.eat(mark).then_some(())).ok_or_else(|| format!("`{mark}` is missing"))
    }

    fn choice(&mut self, depth: usize) -> Parsed<Regex> {
        let mut options = vec![self.sequence(depth)?];
        while self.eat('|') {
            options.push(self.sequence(depth)?);
        }
        Ok(Regex::Choice(options))
    }

    fn sequence(&mut self, depth: usize) -> Parsed<Regex> {
        let mut parts = Vec::new();
        while !matches!(self.peek(), None | Some('|' | ')')) {
            let mut part = self.atom(depth)?;
            if let Some((least, most)) = self.quantifier()? {
                part = Regex::Repeat(part.into(), least, most);
            }
            parts.push(part);
        }
        Ok(Regex::Sequence(parts))
    }

    fn atom(&mut self, depth: usize) -> Parsed<Regex> {
        if self.eat('(') {
            if depth == MAX_DEPTH {
                return Err(format!("groups nest deeper than {MAX_DEPTH}"));
            }
            let group = self.choice(depth + 1)?;
            self.expect(')')?;
            return Ok(group);
        }
        Ok(Regex::Class(match () {
            _ if self.eat('.') => vec![ranges::ALL],
            _ if self.eat('[') => self.class()?,
            _ => vec![[self.symbol()?; 2]],
        }))
    }

    fn class(&mut self) -> Parsed<Vec<Range>> {
        let is_negated = self.eat('^');
        let mut members = Vec::new();
        while !self.eat(']') {
            let first = self.symbol()?;
            let last = if self.eat('-') { self.symbol()? } else { first };
            members.push([first.min(last), first.max(last)]);
        }
        let members = ranges::normalise(members);
        Ok(if is_negated {
            ranges::complement(&members)
        } else {
            members
        })
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        Ok(Some(match () {
            _ if self.eat('*') => (0, None),
            _ if self.eat('+') => (1, None),
            _ if self.eat('?') => (0, Some(1)),
            _ if self.eat('{') => {
                let least = self.count()?;
                let most = match self.eat(',') {
                    false => Some(least),
                    true if self.peek() == Some('}') => None,
                    true => Some(self.count()?),
                };
                self.expect('}')?;
                (least, most)
            }
            _ => return Ok(None),
        }))
    }

    fn count(&mut self) -> Parsed<u32> {
        u32::try_from(self.symbol()?).map_err(|_| "a count is too large".into())
    }

    /// A number, or a member of an enum, which constructors may make.
    fn symbol(&mut self) -> Parsed<i64> {
        let (mut word, mut constructors) = (self.word()?, Vec::new());
        while let Some(constructor) = self.enums.constructor(word)
            && self.eat('(')
        {
            constructors.push(constructor);
            word = self.word()?;
        }
        let member = || Some(self.enums.member(word)?.1);
        let innermost = word
            .parse()
            .ok()
            .or_else(member)
            .ok_or_else(|| match word {
                "" => "a number or a member of an enum is missing".into(),
                _ => format!("`{word}` is neither a number nor a member of an enum"),
            })?;
        constructors
            .iter()
            .try_rfold(innermost, |argument, constructor| {
                self.expect(')')?;
                let outside = || format!("`{}` does not take this value", constructor.name);
                constructor.apply(argument).ok_or_else(outside)
            })
    }

    fn word(&mut self) -> Parsed<&'t str> {
        let word;
        if self.eat('\'') {
            (word, self.rest) = self
                .rest
                .split_once('\'')
                .ok_or("a quoted name is not closed")?;
        } else {
            let end = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            (word, self.rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        }
        Ok(word)
    }
}
