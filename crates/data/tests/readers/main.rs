//! Data is read, resolved in a small fixed scope, and shown again.

mod dzn;
mod files;
mod json;

use std::io::Cursor;

use microzinc_data::{Input, Place, Result, Scope, Target, read_dzn, read_json};
use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_types::{Inst, Type};
use microzinc_values::{Constructor, Datum, EnumPart, Enums, Printer, Shape, Style};

/// `n = 3`, `enum Color = {R, G, B}` and `enum Node = Leaf(Color) ++ {Root}`. It evaluates
/// `0..n-1`, and reports any other expression as an error.
struct Fixture(Enums);

impl Fixture {
    fn new() -> Self {
        let member = |name: &str| EnumPart::Member(name.into());
        let leaf = EnumPart::Constructor {
            name: "Leaf".into(),
            of: Some("Color".into()),
            arguments: vec![[1, 3]],
        };
        let mut enums = Enums::default();
        let colors = ["R", "G", "B"].map(member);
        enums.define("Color", colors.into()).unwrap();
        enums.define("Node", vec![leaf, member("Root")]).unwrap();
        Self(enums)
    }
}

impl Scope for Fixture {
    fn lookup(&mut self, name: &str, _: &Place) -> Result<Option<(Datum, Shape)>> {
        Ok(if name == "n" {
            Some((Datum::Int(3), Shape::Int))
        } else if let Some(size) = self.0.size(name) {
            let members = Datum::IntSet(vec![[1, size]]);
            Some((members, Shape::Definition(name.into())))
        } else if let Some((of, value)) = self.0.member(name) {
            Some((Datum::Int(value), Shape::Enum(of.into())))
        } else {
            None
        })
    }

    fn constructor(&self, name: &str) -> Option<&Constructor> {
        self.0.constructor(name)
    }

    fn evaluate(&mut self, _: &str, expression: &Place, _: &Shape) -> Result<(Datum, Shape)> {
        match expression.text()?.as_str() {
            "0..n-1" => Ok((Datum::IntSet(vec![[0, 2]]), Shape::Set(Shape::Int.into()))),
            text => Err(Diagnostic::error(format!("evaluate {text}")).into()),
        }
    }

    fn names(&self) -> Vec<&str> {
        self.0.names().collect()
    }
}

/// Only the types of integers and tuples matter here.
fn erase(shape: &Shape, inst: Inst) -> Type {
    match shape {
        Shape::Array(indices, member) => Type::array(indices.len() as u8, erase(member, inst)),
        Shape::Opt(value) => Type::Tuple([Type::Bool(inst), erase(value, inst)].into()),
        _ => Type::Int(inst),
    }
}

/// The value that a file gives its first parameter, or `line:column: error`.
fn read(file: &str, shape: &str, bytes: impl Into<Vec<u8>>) -> String {
    let inst = if shape.contains("var") {
        Inst::Var
    } else {
        Inst::Par
    };
    let shape: Shape = shape.parse().unwrap();
    let shown = Input::new(file, Cursor::new(bytes.into())).and_then(|input| {
        let assignments = match file {
            "json" => read_json(&input, |_| Some(&shape))?,
            _ => read_dzn(&input)?,
        };
        let Some(assignment) = assignments.into_iter().next() else {
            return Ok(String::new());
        };
        let mut scope = Fixture::new();
        let datum = if let Shape::Definition(name) = &shape {
            let parts = assignment.resolve_enum(&mut scope)?;
            Datum::IntSet(vec![[1, scope.0.define(name, parts).unwrap_or(0)]])
        } else {
            let (shape, ty) = (&shape, &erase(&shape, inst));
            assignment.resolve(Target { shape, ty }, &mut scope)?
        };
        let text = Printer::new(&scope.0, Style::Dzn).assignment("x", &datum, &shape);
        let words = text[4..text.len() - 2].split_ascii_whitespace();
        Ok(Vec::from_iter(words).join(" "))
    });
    shown.unwrap_or_else(|error| {
        let mut sources = Sources::default();
        let diagnostic = error.report(&mut sources);
        let title = diagnostic.title.replace("in the data for `x`: ", "");
        match diagnostic.labels.first() {
            Some(label) => {
                let place = sources.locate(label.span);
                format!("{}:{}: {title}", place.line, place.column)
            }
            None => title,
        }
    })
}

/// Checks lines of `shape :: value => result`, where the result is the value if it is left out.
#[track_caller]
fn check(table: &str, read: impl Fn(&str, &str) -> String) {
    let mut failures = String::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (shape, case) = line.split_once(" :: ").unwrap();
        let (value, expected) = case.split_once(" => ").unwrap_or((case, case));
        let found = read(shape, value);
        if found != expected {
            failures += &format!("{line}\n    gave {found}\n");
        }
    }
    assert!(failures.is_empty(), "\n{failures}");
}
