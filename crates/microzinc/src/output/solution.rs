//! A solution as the library's user gets it: its text, and its values as Rust values.

use std::sync::Arc;

use microzinc_values::{Array, Datum, Enums, Printer, Shape, Style, ranges, show};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::Error;

/// An assignment that satisfies the model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solution {
    pub(super) text: String,
    pub(super) values: Vec<Datum>,
    pub(super) legend: Arc<Legend>,
}

/// What the values of every solution of an instance stand for.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Legend {
    pub variables: Vec<(String, Shape)>,
    pub enums: Enums,
}

impl Solution {
    /// As the output mode shows it. Unless it is empty, it ends with a line break.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The value of a decision variable that the text depends on, or of `_objective` with
    /// [`Settings::output_objective`](crate::Settings::output_objective).
    ///
    /// The Rust types are those of [`Data::value`](crate::Data::value). An enum's member can
    /// also be taken as an integer, its position from 1.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Result<T, Error> {
        let mut variables = self.legend.variables.iter().zip(&self.values);
        let Some(((_, shape), datum)) = variables.find(|(variable, _)| variable.0 == name) else {
            return Err(Error::new(format!(
                "`{name}` is not among the variables of the output"
            )));
        };
        let convert = |enums| serde_json::from_value(Converter { enums }.convert(datum, shape));
        let value = convert(Some(&self.legend.enums)).or_else(|error| convert(None).or(Err(error)));
        value.map_err(|error| Error::new(format!("cannot take `{name}` as that type: {error}")))
    }
}

struct Converter<'a> {
    /// Without them, an enum's member becomes its position.
    enums: Option<&'a Enums>,
}

impl Converter<'_> {
    fn convert(&self, datum: &Datum, shape: &Shape) -> Value {
        let field = |(at, field)| self.convert(field, shape.field(at));
        match (datum, shape) {
            (&Datum::Bool(value), _) => value.into(),
            (&Datum::Int(value), Shape::Bool) => (value != 0).into(),
            (Datum::Int(_), Shape::Enum(_)) if let Some(enums) = self.enums => {
                Printer::new(enums, Style::Show).show(datum, shape).into()
            }
            (&Datum::Int(value), _) => value.into(),
            (&Datum::Float(value), _) => value.into(),
            (Datum::String(value), _) => value.as_str().into(),
            (Datum::IntSet(set), _) if ranges::card(set).is_some() => {
                let members = ranges::members(set).map(Datum::Int);
                members
                    .map(|member| self.convert(&member, shape.member()))
                    .collect()
            }
            (Datum::Array(array), _) => self.nest(array, shape.member()),
            (Datum::Tuple(fields), Shape::Opt(shape)) => match &fields[..] {
                [Datum::Bool(true), value] => self.convert(value, shape),
                _ => Value::Null,
            },
            (Datum::Tuple(fields), Shape::Record(named)) => {
                let names = named.iter().map(|field| field.0.as_str());
                names.zip(fields.iter().enumerate().map(field)).collect()
            }
            (Datum::Tuple(fields), _) => fields.iter().enumerate().map(field).collect(),
            _ => show(datum).into(),
        }
    }

    /// Gathers the members into lists, from the last dimension to the first.
    fn nest(&self, array: &Array, member: &Shape) -> Value {
        let mut items =
            Vec::from_iter(array.members.iter().map(|item| self.convert(&item, member)));
        for &index_set in array.index_sets.iter().skip(1).rev() {
            let size = ranges::card(&[index_set]).unwrap_or(0).max(1) as usize;
            items = items.chunks(size).map(Value::from).collect();
        }
        items.into()
    }
}
