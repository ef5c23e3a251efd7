//! Reads JSON data.
//!
//! A JSON list may be a row, a set or a tuple, and an object a record, a set or an enum member,
//! so the reader follows the parameter's shape. What does not fit the shape is read as what it
//! looks like, and refused when it is resolved.

mod objects;
mod strings;

use microzinc_values::Shape;
use microzinc_values::ranges::INFINITY;

use crate::error::count;
use crate::input::Extent;
use crate::items::Items;
use crate::literal::{Kind, Layout, Literal};
use crate::scanner::Scanner;
use crate::{Assignment, Input, Result};

/// The members of a JSON object, as assignments. `shape_of` knows the parameters. Other keys are
/// read too, with any JSON for a value.
pub fn read_json<'a>(
    input: &Input,
    shape_of: impl Fn(&str) -> Option<&'a Shape>,
) -> Result<Vec<Assignment>> {
    let mut reader = Reader {
        scanner: Scanner::new(input, "//"),
    };
    let assignments = reader.assignments(shape_of);
    reader.scanner.finish(assignments)
}

struct Reader {
    scanner: Scanner,
}

/// Nested lists as far as they have been read.
struct Rows {
    items: Items,
    /// For each depth that has been entered, the length of its first list once that is known.
    sizes: Vec<Option<usize>>,
    /// How many depths of lists there are; the first member may lower it.
    depths: usize,
}

impl Reader {
    fn assignments<'a>(
        &mut self,
        shape_of: impl Fn(&str) -> Option<&'a Shape>,
    ) -> Result<Vec<Assignment>> {
        let mut assignments = Vec::new();
        self.members(|reader, name, name_extent| {
            reader.scanner.parameter = Some(name.clone());
            let value = reader.value(shape_of(&name).unwrap_or(&Shape::Any))?;
            if let Some(error) = reader.scanner.decimal_comma(&value) {
                return Err(error);
            }
            reader.scanner.parameter = None;
            assignments.push(Assignment {
                name,
                name_extent,
                value,
                input: reader.scanner.input.clone(),
                is_json: true,
            });
            Ok(())
        })?;
        match self.scanner.next()? {
            None => Ok(assignments),
            Some(_) => Err(self.scanner.unexpected("the end of the data")),
        }
    }

    fn value(&mut self, shape: &Shape) -> Result<Literal> {
        let next = self.scanner.next()?;
        let start = self.scanner.offset();
        let kind = match (next, shape) {
            (_, Shape::Opt(shape)) => return self.value(shape),
            (Some(b'"'), Shape::Enum(_)) => Kind::Name(self.string()?),
            (Some(b'"'), _) => Kind::String(self.string()?),
            (Some(b'['), Shape::Array(indices, member)) => self.array(indices.len(), member)?,
            (Some(b'['), Shape::Set(member)) => self.set(member)?,
            (Some(b'['), Shape::Tuple(_)) => self.tuple(shape)?,
            (Some(b'['), Shape::Definition(_)) => self.definition()?,
            (Some(b'['), _) => self.array(1, &Shape::Any)?,
            (Some(b'{'), _) => self.object(shape)?,
            _ => self.scalar(start)?,
        };
        Ok(self.scanner.literal(start, kind))
    }

    fn scalar(&mut self, start: usize) -> Result<Kind> {
        let scanner = &mut self.scanner;
        let is_negative = scanner.eat("-")?;
        Ok(match scanner.peek(0) {
            Some(b'0'..=b'9') => scanner.number(start, is_negative)?,
            _ if scanner.eat("infinity")? || scanner.eat("Infinity")? => {
                Kind::Int(if is_negative { -INFINITY } else { INFINITY })
            }
            _ if is_negative => return Err(scanner.unexpected("a number")),
            _ if scanner.eat("true")? => Kind::Bool(true),
            _ if scanner.eat("false")? => Kind::Bool(false),
            _ if scanner.eat("null")? => Kind::Absent,
            _ => return Err(scanner.unexpected("a value")),
        })
    }

    /// Reads a bracket, items with commas between them, and the closing bracket.
    fn list(
        &mut self,
        [open, close]: [&str; 2],
        mut item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.scanner.enter()?;
        self.scanner.expect(open)?;
        while !self.scanner.eat(close)? {
            item(self)?;
            if !self.scanner.eat(",")? && !self.scanner.sees(close) {
                return Err(self.scanner.unexpected(&format!("`,` or `{close}`")));
            }
        }
        self.scanner.leave();
        Ok(())
    }

    /// Reads an object; `value` gets each key and reads what it stands for.
    fn members(
        &mut self,
        mut value: impl FnMut(&mut Self, String, Extent) -> Result<()>,
    ) -> Result<()> {
        self.list(["{", "}"], |reader| {
            let start = reader.scanner.offset();
            if !reader.scanner.sees("\"") {
                return Err(reader.scanner.unexpected("a name in double quotes"));
            }
            let key = reader.string()?;
            let extent = reader.scanner.since(start);
            reader.scanner.expect(":")?;
            value(reader, key, extent)
        })
    }

    fn array(&mut self, depths: usize, member: &Shape) -> Result<Kind> {
        let mut rows = Rows {
            items: Items::default(),
            sizes: Vec::new(),
            depths,
        };
        self.row(&mut rows, 0, member)?;
        let layout = Layout::Nested(rows.sizes.into_iter().flatten().collect());
        Ok(Kind::Array(Box::new((layout, rows.items))))
    }

    fn row(&mut self, rows: &mut Rows, depth: usize, member: &Shape) -> Result<()> {
        if rows.sizes.len() == depth {
            rows.sizes.push(None);
        }
        let (start, mut length) = (self.scanner.offset(), 0);
        self.list(["[", "]"], |reader| {
            if rows.sizes.len() == depth + 1 && !reader.scanner.sees("[") {
                rows.depths = depth + 1;
            }
            if depth + 1 < rows.depths {
                length += 1;
                return reader.row(rows, depth + 1, member);
            }
            let before = rows.items.len();
            reader.items(&mut rows.items, member)?;
            length += rows.items.len() - before;
            Ok(())
        })?;
        let first = *rows.sizes[depth].get_or_insert(length);
        if length == first {
            return Ok(());
        }
        let found = count(length, "member");
        let title =
            format!("the matrix is ragged: this row has {found}, but the first has {first}");
        Err(self.scanner.error(self.scanner.since(start), &title))
    }

    /// One member of a list, or a run of them. Runs read names without quotes, which JSON lacks.
    fn items(&mut self, items: &mut Items, member: &Shape) -> Result<()> {
        if matches!(items, Items::Names(_)) || !self.scanner.run(items) {
            items.push(self.value(member)?);
        }
        Ok(())
    }

    /// Members, and pairs that stand for ranges.
    fn set(&mut self, member: &Shape) -> Result<Kind> {
        let start = self.scanner.offset();
        let (mut items, mut parts) = (Items::default(), Vec::new());
        self.list(["[", "]"], |reader| {
            if !reader.scanner.sees("[") {
                return reader.items(&mut items, member);
            }
            let mut range = reader.value(&Shape::Tuple(vec![member.clone(); 2]))?;
            if let Kind::Tuple(ends) = range.kind {
                range.kind = ends.try_into().map_or_else(Kind::Tuple, Kind::Range);
            }
            parts.push(range);
            Ok(())
        })?;
        if parts.is_empty() {
            return Ok(Kind::Set(items));
        }
        parts.push(self.scanner.literal(start, Kind::Set(items)));
        Ok(Kind::Union(parts))
    }

    fn tuple(&mut self, shape: &Shape) -> Result<Kind> {
        let mut fields = Vec::new();
        self.list(["[", "]"], |reader| {
            fields.push(reader.value(shape.field(fields.len()))?);
            Ok(())
        })?;
        Ok(Kind::Tuple(fields))
    }

    /// The members and constructors of an enum.
    fn definition(&mut self) -> Result<Kind> {
        let mut parts = Vec::new();
        self.list(["[", "]"], |reader| {
            let mut part = reader.value(&objects::SOME_ENUM)?;
            if let Kind::Name(_) = part.kind {
                let extent = part.extent;
                let kind = Kind::Set(Items::Mixed(vec![part]));
                part = Literal { kind, extent };
            }
            parts.push(part);
            Ok(())
        })?;
        Ok(Kind::Concatenation(parts))
    }
}
