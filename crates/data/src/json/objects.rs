//! JSON objects: records, and the encodings of sets and enum members.

use microzinc_values::Shape;

use super::Reader;
use crate::Result;
use crate::literal::{Kind, Literal};

/// Has strings read as names.
pub(super) static SOME_ENUM: Shape = Shape::Enum(String::new());

impl Reader {
    pub(super) fn object(&mut self, shape: &Shape) -> Result<Kind> {
        if let Shape::Record(declared) = shape {
            return self.record(declared);
        }
        let mut fields = Vec::new();
        self.members(|reader, key, _| {
            let value = match (key.as_str(), shape) {
                ("set", Shape::Set(_) | Shape::Definition(_)) => reader.value(shape),
                ("set", _) => reader.value(&Shape::Set(Box::new(SOME_ENUM.clone()))),
                ("c" | "e" | "i", _) => reader.value(&SOME_ENUM),
                _ => reader.value(&Shape::Any),
            };
            fields.push((key, value?));
            Ok(())
        })?;
        Ok(decode(fields))
    }

    /// An optional field may be left out.
    fn record(&mut self, declared: &[(String, Shape)]) -> Result<Kind> {
        let start = self.scanner.offset();
        let mut fields = Vec::with_capacity(declared.len());
        self.members(|reader, key, _| {
            let field = declared.iter().find(|field| field.0 == key);
            let value = reader.value(field.map_or(&Shape::Any, |field| &field.1))?;
            fields.push((key, value));
            Ok(())
        })?;
        for (name, shape) in declared {
            if matches!(shape, Shape::Opt(_)) && fields.iter().all(|field| field.0 != *name) {
                fields.push((name.clone(), self.scanner.literal(start, Kind::Absent)));
            }
        }
        Ok(Kind::Record(fields))
    }
}

/// What a `.dzn` file would have in the place of such an object.
fn decode(mut fields: Vec<(String, Literal)>) -> Kind {
    fields.sort_by(|a, b| a.0.cmp(&b.0));
    let keys = fields
        .iter()
        .map(|(key, value)| (key.as_str(), &value.kind));
    let (function, skipped) = match Vec::from_iter(keys)[..] {
        [("set", Kind::Set(_) | Kind::Union(_) | Kind::Concatenation(_))]
        | [("e", Kind::Name(_))] => return fields.swap_remove(0).1.kind,
        [("c", Kind::Name(constructor)), ("e", _)] => (constructor.as_str().into(), 1),
        [("e", Kind::Name(_)), ("i", _)] => ("to_enum".into(), 0),
        [("i", _)] => ("_".into(), 0),
        _ => return Kind::Record(fields),
    };
    let arguments = fields.into_iter().skip(skipped).map(|field| field.1);
    Kind::Call(function, arguments.collect())
}
