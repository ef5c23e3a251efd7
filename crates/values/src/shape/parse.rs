//! Reads the text of a shape.

use std::fmt;
use std::str::FromStr;

use super::Shape;

/// Everything that walks a shape recurses, and its text may come from an untrusted `.uzb`.
const MAX_DEPTH: usize = 64;

/// A text that is no shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShapeError(String);

impl fmt::Display for ShapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` is not a shape", self.0)
    }
}

impl std::error::Error for ShapeError {}

impl FromStr for Shape {
    type Err = ShapeError;

    fn from_str(text: &str) -> Result<Self, ShapeError> {
        let mut parser = Parser { rest: text };
        let shape = parser.shape(0).filter(|_| parser.rest.trim().is_empty());
        shape.ok_or_else(|| ShapeError(text.to_owned()))
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn shape(&mut self, depth: usize) -> Option<Shape> {
        if depth > MAX_DEPTH {
            return None;
        }
        if self.rest.trim_start().starts_with('\'') {
            return Some(Shape::Enum(self.name()?));
        }
        let inner = |parser: &mut Self| parser.shape(depth + 1);
        Some(match self.word()? {
            "any" => Shape::Any,
            "bool" => Shape::Bool,
            "int" => Shape::Int,
            "float" => Shape::Float,
            "string" => Shape::String,
            "ann" => Shape::Ann,
            "var" | "par" => inner(self)?,
            "enum" => Shape::Definition(self.name()?),
            "opt" => Shape::Opt(Box::new(inner(self)?)),
            "set" => Shape::Set(Box::new(self.of(depth)?)),
            "array" => Shape::Array(self.list('[', ']', inner)?, Box::new(self.of(depth)?)),
            "tuple" => Shape::Tuple(self.list('(', ')', inner)?),
            "record" => Shape::record(self.list('(', ')', |parser| {
                let shape = inner(parser)?;
                parser.eat(':')?;
                Some((parser.name()?, shape))
            })?),
            name => Shape::Enum(name.to_owned()),
        })
    }

    fn of(&mut self, depth: usize) -> Option<Shape> {
        self.word().filter(|&word| word == "of")?;
        self.shape(depth + 1)
    }

    fn list<T>(
        &mut self,
        open: char,
        close: char,
        item: impl Fn(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.eat(open)?;
        let mut items = vec![item(self)?];
        while self.eat(',').is_some() {
            items.push(item(self)?);
        }
        self.eat(close).map(|()| items)
    }

    fn name(&mut self) -> Option<String> {
        if self.eat('\'').is_none() {
            return self.word().map(str::to_owned);
        }
        let (name, rest) = self.rest.split_once('\'')?;
        self.rest = rest;
        Some(name.to_owned())
    }

    fn word(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        Some(word).filter(|word| !word.is_empty())
    }

    fn eat(&mut self, symbol: char) -> Option<()> {
        self.rest = self.rest.trim_start().strip_prefix(symbol)?;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::Shape;

    #[test]
    fn a_shape_prints_as_it_is_read() {
        for text in [
            "array[Color, int] of record(opt int: a, set of 'my enum': 'b c')",
            "tuple(bool, float, string, ann, any, 'int')",
            "enum Color",
        ] {
            assert_eq!(text.parse::<Shape>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn record_fields_are_sorted() {
        let shape: Shape = "record(var int: b, bool: a)".parse().unwrap();
        assert_eq!(shape.to_string(), "record(bool: a, int: b)");
    }

    #[test]
    fn other_text_is_refused() {
        for text in ["", "set int", "tuple()", "int int", &"opt ".repeat(99_999)] {
            assert!(text.parse::<Shape>().is_err());
        }
    }
}
