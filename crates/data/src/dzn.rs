//! Reads `.dzn` text.
//!
//! Every value is first tried as a literal. If it turns out to be more, the reader goes back to
//! its start, finds its end, and keeps it as an expression. The arguments of an outermost call
//! get the same chance each, so `array2d(0..n-1, 1..m, […])` still streams its members.

mod arrays;
mod expression;
mod words;

use microzinc_values::Identifier;
use microzinc_values::ranges::INFINITY;

use crate::error::{Attempt, Stop};
use crate::items::Items;
use crate::literal::{Kind, Literal};
use crate::scanner::Scanner;
use crate::{Assignment, Input, Result};

/// The assignments of a `.dzn` file, or of the text of `-D`.
pub fn read_dzn(input: &Input) -> Result<Vec<Assignment>> {
    let mut reader = Reader {
        scanner: Scanner::new(input, "%"),
    };
    let assignments = reader.assignments();
    reader.scanner.finish(assignments)
}

struct Reader {
    scanner: Scanner,
}

impl Reader {
    fn assignments(&mut self) -> Result<Vec<Assignment>> {
        let mut assignments = Vec::new();
        while self.scanner.next()?.is_some() {
            if !self.scanner.eat(";")? {
                assignments.push(self.assignment()?);
            }
        }
        Ok(assignments)
    }

    fn assignment(&mut self) -> Result<Assignment> {
        let start = self.scanner.offset();
        let Some(name) = self.name()? else {
            return Err(self.scanner.unexpected("the name of a parameter"));
        };
        let name_extent = self.scanner.since(start);
        if !self.scanner.eat("=")? {
            let error = self.scanner.unexpected(&format!("`=` after `{name}`"));
            return Err(error.hint("data holds only assignments, such as `n = 8;`"));
        }
        self.scanner.parameter = Some(name.clone());
        let value = self.value_or_expression(&[Some(b';'), None])?;
        self.scanner.parameter = None;
        Ok(Assignment {
            name,
            name_extent,
            value,
            input: self.scanner.input.clone(),
            is_json: false,
        })
    }

    /// Whatever stands before the first of the `ends` that is outside all brackets.
    fn value_or_expression(&mut self, ends: &[Option<u8>]) -> Result<Literal> {
        self.scanner.next()?;
        let start = self.scanner.offset();
        let attempt = self.value().and_then(|value| {
            if ends.contains(&self.scanner.next()?) {
                return Ok(value);
            }
            Err(match self.scanner.decimal_comma(&value) {
                Some(error) => error.into(),
                None => self.stop(if ends.contains(&None) { "`;`" } else { "`,`" }),
            })
        });
        match attempt {
            Ok(value) => Ok(value),
            Err(Stop::Fault(error)) => Err(error),
            Err(Stop::NotLiteral) => {
                self.scanner.rewind(start);
                self.expression(ends)
            }
        }
    }

    /// After a value, something other than the separator came. An operator makes the whole an
    /// expression, but another value means that the separator is missing.
    fn stop(&mut self, expected: &str) -> Stop {
        let start = self.scanner.offset();
        let length = self.scanner.word_length();
        let word = str::from_utf8(self.scanner.take(length)).unwrap_or_default();
        let is_value = match word {
            "" => self.scanner.peek(0) == Some(b'"'),
            _ => !Identifier(word).is_keyword() || matches!(word, "true" | "false"),
        };
        self.scanner.rewind(start);
        if is_value {
            return self.scanner.unexpected(expected).into();
        }
        Stop::NotLiteral
    }

    fn value(&mut self) -> Attempt<Literal> {
        let first = self.range()?;
        let (operator, kind): (_, fn(_) -> _) = match self.scanner.next()? {
            Some(b'+') => ("++", Kind::Concatenation),
            Some(b'u') if self.scanner.word_length() == 5 => ("union", Kind::Union),
            _ => return Ok(first),
        };
        if !self.scanner.sees(operator) {
            return Ok(first);
        }
        let (mut extent, mut operands) = (first.extent, vec![first]);
        while self.scanner.eat(operator)? {
            let operand = self.range()?;
            extent.end = operand.extent.end;
            operands.push(operand);
        }
        let kind = kind(operands);
        Ok(Literal { kind, extent })
    }

    fn range(&mut self) -> Attempt<Literal> {
        let low = self.atom()?;
        if !self.scanner.eat("..")? {
            return Ok(low);
        }
        if matches!(self.scanner.next()?, None | Some(b',' | b';')) {
            return Err(Stop::NotLiteral);
        }
        let (mut extent, high) = (low.extent, self.atom()?);
        extent.end = high.extent.end;
        let kind = Kind::Range(Box::new([low, high]));
        Ok(Literal { kind, extent })
    }

    fn atom(&mut self) -> Attempt<Literal> {
        let next = self.scanner.next()?;
        let start = self.scanner.offset();
        let kind = match next {
            Some(b'0'..=b'9') => self.number(start, false)?,
            Some(b'-') => self.negative(start)?,
            Some(b'"') => Kind::String(self.string()?),
            Some(b'<') if self.scanner.eat("<>")? => Kind::Absent,
            Some(b'[') => self.nested(Self::array)?,
            Some(b'{') => self.nested(Self::set)?,
            Some(b'(') => self.nested(Self::structure)?,
            None | Some(b',' | b';') => return Err(self.scanner.unexpected("a value").into()),
            _ => return self.word(),
        };
        Ok(self.scanner.literal(start, kind))
    }

    fn number(&mut self, start: usize, is_negative: bool) -> Attempt<Kind> {
        let number = self.scanner.number(start, is_negative)?;
        match self.scanner.peek(0) {
            // It goes on as a hexadecimal float.
            Some(b'p' | b'P') => Err(Stop::NotLiteral),
            _ => Ok(number),
        }
    }

    fn negative(&mut self, start: usize) -> Attempt<Kind> {
        self.scanner.take(1);
        match self.scanner.next()? {
            Some(b'0'..=b'9') => self.number(start, true),
            _ if self.scanner.word_length() == 8 && self.scanner.eat("infinity")? => {
                Ok(Kind::Int(-INFINITY))
            }
            _ => Err(Stop::NotLiteral),
        }
    }

    /// Reads what follows an opening bracket.
    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Attempt<Kind>) -> Attempt<Kind> {
        self.scanner.enter()?;
        self.scanner.take(1);
        let kind = read(self);
        self.scanner.leave();
        kind
    }

    /// Reads items with commas between them, and the closing bracket.
    fn list(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Attempt<()>) -> Attempt<()> {
        while !self.scanner.eat(close)? {
            item(self)?;
            if !self.scanner.eat(",")? && !self.scanner.sees(close) {
                return Err(self.stop(&format!("`,` or `{close}`")));
            }
        }
        Ok(())
    }

    fn set(&mut self) -> Attempt<Kind> {
        let mut items = Items::default();
        self.list("}", |reader| {
            if !reader.scanner.run(&mut items) {
                items.push(reader.value()?);
            }
            Ok(())
        })?;
        Ok(Kind::Set(items))
    }

    /// A tuple, a record, or a value in parentheses.
    fn structure(&mut self) -> Attempt<Kind> {
        let (mut names, mut fields) = (Vec::new(), Vec::new());
        let mut has_comma = false;
        self.list(")", |reader| {
            let (key, field) = reader.keyed()?;
            match key.map(|key| key.kind) {
                Some(Kind::Name(name)) => names.push(name),
                Some(_) => return Err(Stop::NotLiteral),
                None => {}
            }
            fields.push(field);
            has_comma |= reader.scanner.next()? == Some(b',');
            Ok(())
        })?;
        match (names.len(), fields.len()) {
            (0, _) if has_comma => Ok(Kind::Tuple(fields)),
            (0, _) => fields.pop().map(|only| only.kind).ok_or(Stop::NotLiteral),
            (named, all) if named == all => {
                Ok(Kind::Record(names.into_iter().zip(fields).collect()))
            }
            _ => Err(Stop::NotLiteral),
        }
    }

    /// `key: value`, or a value alone.
    fn keyed(&mut self) -> Attempt<(Option<Literal>, Literal)> {
        let first = self.value()?;
        if self.scanner.eat(":")? {
            return Ok((Some(first), self.value()?));
        }
        Ok((None, first))
    }

    fn call(&mut self, name: String) -> Attempt<Kind> {
        let mut arguments = Vec::new();
        self.list(")", |reader| {
            arguments.push(match reader.scanner.depth() {
                1 => reader.value_or_expression(&[Some(b','), Some(b')')])?,
                _ => reader.value()?,
            });
            Ok(())
        })?;
        Ok(Kind::Call(name.into(), arguments))
    }
}
