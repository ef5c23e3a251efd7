//! `name = value;`, as a solution has it in `dzn` mode: arrays keep their index sets.

use super::Printer;
use crate::ranges::Range;
use crate::{Array, Datum, Members, Shape};

/// One dimension of an array.
#[derive(Clone, Copy)]
struct Axis<'a> {
    ends: Range,
    shape: &'a Shape,
}

impl Axis<'_> {
    /// Whether a literal has these indices without saying so.
    fn is_implied(self) -> bool {
        self.ends[0] == 1 && !matches!(self.shape, Shape::Enum(_))
    }

    fn indices(self) -> impl Iterator<Item = Datum> {
        (self.ends[0]..=self.ends[1]).map(Datum::Int)
    }
}

impl Printer<'_> {
    /// A line, or for a matrix several, that gives the name this value when read as data.
    pub fn assignment(mut self, name: &str, datum: &Datum, shape: &Shape) -> String {
        self.identifier(name);
        self.put(" = ");
        match datum {
            Datum::Array(array) if !array.members.is_empty() => self.indexed(array, shape),
            _ => self.value(datum, shape),
        }
        self.put(";\n");
        self.text
    }

    fn indexed(&mut self, array: &Array, shape: &Shape) {
        let indices = match shape {
            Shape::Array(indices, _) => &indices[..],
            _ => &[],
        };
        let axis = |(at, &ends)| Axis {
            ends,
            shape: <[Shape]>::get(indices, at).unwrap_or(&Shape::Int),
        };
        let axes: Vec<Axis> = array.index_sets.iter().enumerate().map(axis).collect();
        let (members, member) = (&array.members, shape.member());
        match axes[..] {
            [only] if only.is_implied() => self.list(members, member),
            [only] => {
                let entries = only.indices().zip(members.iter());
                self.sequence(["[", ", ", "]"], entries, |printer, (index, value)| {
                    printer.value(&index, only.shape);
                    printer.put(": ");
                    printer.value(&value, member);
                });
            }
            [rows, columns] => self.matrix(rows, columns, members, member),
            _ => {
                self.put(&format!("array{}d", axes.len()));
                self.sequence(["(", ", ", ", "], axes, |printer, axis| {
                    printer.range(axis.ends, |p, end| p.value(&Datum::Int(end), axis.shape));
                });
                self.list(members, member);
                self.put(")");
            }
        }
    }

    /// A literal whose columns line up on the right.
    fn matrix(&mut self, rows: Axis, columns: Axis, members: &Members, member: &Shape) {
        let text = |datum: &Datum, shape| Printer::new(self.enums, self.style).show(datum, shape);
        let [row_labels, column_labels] = [rows, columns].map(|axis| {
            let labelled = axis.indices().filter(|_| !axis.is_implied());
            Vec::from_iter(labelled.map(|index| text(&index, axis.shape)))
        });
        let cells: Vec<String> = members.iter().map(|cell| text(&cell, member)).collect();
        let mut widths = vec![0; columns.indices().count().max(1)];
        for line in cells.chunks(widths.len()).chain([&column_labels[..]]) {
            for (width, cell) in widths.iter_mut().zip(line) {
                *width = cell.chars().count().max(*width);
            }
        }
        let margin = row_labels.iter().map(|label| label.chars().count() + 2);
        let margin = margin.max().unwrap_or(0);
        let aligned = |printer: &mut Self, (cell, &width): (&String, &usize)| {
            printer.put(&" ".repeat(width - cell.chars().count()));
            printer.put(cell);
        };

        self.put("\n[|");
        if !column_labels.is_empty() {
            self.put(&" ".repeat(margin + 1));
            self.sequence(
                ["", ": ", ": \n |"],
                column_labels.iter().zip(&widths),
                aligned,
            );
        }
        for (at, line) in cells.chunks(widths.len()).enumerate() {
            self.put(" ");
            if let Some(label) = row_labels.get(at) {
                aligned(self, (&format!("{label}: "), &margin));
            }
            self.sequence(["", ", ", "\n |"], line.iter().zip(&widths), aligned);
        }
        self.put("]");
    }
}
