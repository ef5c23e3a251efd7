//! Writes values as MiniZinc 2.10 does, down to the spaces.
//!
//! The value leads and the shape refines: where the two disagree, the value is shown as what it
//! is, so no shape can make printing fail.

mod assignment;
mod scalar;
mod sets;
#[cfg(test)]
mod tests;

use crate::enums::Member;
use crate::{Array, Datum, Enums, Members, Shape};
pub use scalar::Identifier;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// `show`.
    Show,
    /// `showDzn`: as `show`, with quotes around the enum members that need them.
    Dzn,
    /// `showJSON`.
    Json,
}

/// `show` of a value that has no enums, records or option types in it.
pub fn show(datum: &Datum) -> String {
    Printer::new(&Enums::default(), Style::Show).show(datum, &Shape::Any)
}

/// Shows one value by its shape.
pub struct Printer<'a> {
    enums: &'a Enums,
    style: Style,
    text: String,
}

impl<'a> Printer<'a> {
    pub fn new(enums: &'a Enums, style: Style) -> Self {
        Self {
            enums,
            style,
            text: String::new(),
        }
    }

    pub fn show(mut self, datum: &Datum, shape: &Shape) -> String {
        self.value(datum, shape);
        self.text
    }

    fn value(&mut self, datum: &Datum, shape: &Shape) {
        match (datum, shape) {
            (Datum::Bool(value), _) => self.put(if *value { "true" } else { "false" }),
            (&Datum::Int(bit @ (0 | 1)), Shape::Bool) => self.value(&Datum::Bool(bit == 1), shape),
            (Datum::Int(value), Shape::Enum(name)) => self.enum_member(name, *value),
            (Datum::Int(value), _) => self.int(*value),
            (Datum::Float(value), _) => self.float(*value),
            (Datum::String(value), _) => self.string(value),
            (Datum::IntSet(set), _) => self.int_set(set, shape),
            (Datum::FloatSet(set), _) => self.float_set(set),
            (Datum::Array(array), _) => self.array(array, shape.member()),
            (Datum::Tuple(fields), _) => self.structure(fields, shape),
            (Datum::Annotation(..), _) if self.is_json() => self.string(&show(datum)),
            (Datum::Annotation(name, arguments), _) => self.annotation(name, arguments),
            (Datum::Open, _) => self.put(if self.is_json() { "null" } else { "_" }),
        }
    }

    fn enum_member(&mut self, name: &str, value: i64) {
        let mut next = (Some(name), value);
        let mut constructors = 0;
        loop {
            let (Some(name), value) = next else {
                break self.int(next.1);
            };
            match self.enums.describe(name, value) {
                Member::Named(member) => break self.named_member(member),
                Member::Anonymous => break self.anonymous_member(name, value),
                Member::Constructed(constructor, argument) => {
                    self.put(if self.is_json() { "{ \"c\" : " } else { "" });
                    self.enum_name(&constructor.name);
                    self.put(if self.is_json() { ", \"e\" : " } else { "(" });
                    constructors += 1;
                    next = (constructor.of.as_deref(), argument);
                }
            }
        }
        self.put(&if self.is_json() { "}" } else { ")" }.repeat(constructors));
    }

    fn named_member(&mut self, member: &str) {
        self.put(if self.is_json() { "{\"e\":" } else { "" });
        self.enum_name(member);
        self.put(if self.is_json() { "}" } else { "" });
    }

    fn anonymous_member(&mut self, name: &str, value: i64) {
        let [before, between, after] = match self.style {
            Style::Json => ["{\"e\":", ", \"i\":", "}"],
            Style::Show | Style::Dzn => ["to_enum(", ",", ")"],
        };
        self.put(before);
        self.enum_name(name);
        self.put(between);
        self.int(value);
        self.put(after);
    }

    fn enum_name(&mut self, name: &str) {
        match self.style {
            Style::Show => self.put(name),
            Style::Dzn => self.identifier(name),
            Style::Json => self.string(name),
        }
    }

    fn array(&mut self, array: &Array, member: &Shape) {
        if !self.is_json() {
            return self.list(&array.members, member);
        }
        let size = |&[low, high]: &[i64; 2]| high.saturating_sub(low).saturating_add(1).max(0);
        let sizes: Vec<i64> = array.index_sets.iter().map(size).collect();
        self.nested(&sizes, &mut array.members.iter(), member);
    }

    fn list(&mut self, members: &Members, shape: &Shape) {
        self.sequence(["[", ", ", "]"], members.iter(), |printer, member| {
            printer.value(&member, shape);
        });
    }

    fn nested<D: std::borrow::Borrow<Datum>>(
        &mut self,
        sizes: &[i64],
        members: &mut impl Iterator<Item = D>,
        shape: &Shape,
    ) {
        if let [size, inner @ ..] = sizes {
            self.sequence(["[", ", ", "]"], 0..*size, |printer, _| {
                printer.nested(inner, members, shape);
            });
        } else if let Some(member) = members.next() {
            self.value(member.borrow(), shape);
        }
    }

    fn structure(&mut self, fields: &[Datum], shape: &Shape) {
        let json = self.is_json();
        match (fields, shape) {
            ([Datum::Bool(false), _], Shape::Opt(_)) => self.put(if json { "null" } else { "<>" }),
            ([Datum::Bool(true), value], Shape::Opt(shape)) => self.value(value, shape),
            (_, Shape::Record(named)) if named.len() == fields.len() => {
                let marks = if json {
                    ["{", ", ", "}"]
                } else {
                    ["(", ", ", ")"]
                };
                let fields = fields.iter().zip(named);
                self.sequence(marks, fields, |printer, (field, (name, shape))| {
                    if json {
                        printer.string(name);
                    } else {
                        printer.identifier(name);
                    }
                    printer.put(": ");
                    printer.value(field, shape);
                });
            }
            _ => {
                let marks = match fields {
                    _ if json => ["[", ", ", "]"],
                    [_] => ["(", ", ", ",)"],
                    _ => ["(", ", ", ")"],
                };
                self.sequence(marks, fields.iter().enumerate(), |printer, (at, field)| {
                    printer.value(field, shape.field(at));
                });
            }
        }
    }

    fn annotation(&mut self, name: &str, arguments: &[Datum]) {
        self.identifier(name);
        if !arguments.is_empty() {
            self.sequence(["(", ",", ")"], arguments, Self::argument);
        }
    }

    fn argument(&mut self, argument: &Datum) {
        match argument {
            Datum::Array(array) => {
                self.sequence(["[", ",", "]"], array.members.iter(), |printer, member| {
                    printer.argument(&member);
                });
            }
            other => self.value(other, &Shape::Any),
        }
    }

    fn sequence<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T),
    ) {
        self.put(open);
        for (at, each) in items.into_iter().enumerate() {
            self.put(if at == 0 { "" } else { separator });
            item(self, each);
        }
        self.put(close);
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn is_json(&self) -> bool {
        self.style == Style::Json
    }
}
