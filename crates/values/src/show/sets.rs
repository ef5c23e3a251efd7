//! Sets of integers, enum members, Booleans and floats.

use super::Printer;
use crate::ranges::{self, Range};
use crate::{Datum, Shape};

const JSON_SET: [&str; 3] = ["{ \"set\" : [", ",", "]}"];

/// Whether there is room to write each member. MiniZinc tries for every finite set.
fn can_be_listed(set: &[Range]) -> bool {
    ranges::card(set).is_some_and(|size| size <= 1 << 24)
}

impl Printer<'_> {
    pub(super) fn int_set(&mut self, set: &[Range], shape: &Shape) {
        match (shape, shape.member()) {
            (Shape::Definition(name), _) | (_, Shape::Enum(name)) if can_be_listed(set) => {
                self.enum_set(set, name);
            }
            _ if self.is_json() => self.json_set(set, Self::bound),
            (_, Shape::Bool) if can_be_listed(set) => self.members(set, &Shape::Bool),
            _ if set.is_empty() => self.put("{}"),
            _ if set.len() == 1 => self.range(set[0], Self::bound),
            _ => {
                let parts = set.chunk_by(|&a, &b| can_be_listed(&[a]) && can_be_listed(&[b]));
                self.sequence(["", " union ", ""], parts, |printer, part| match part {
                    &[range] if !can_be_listed(part) => printer.range(range, Self::bound),
                    _ => printer.members(part, &Shape::Int),
                });
            }
        }
    }

    fn members(&mut self, set: &[Range], shape: &Shape) {
        self.sequence(["{", ",", "}"], ranges::members(set), |printer, member| {
            printer.value(&Datum::Int(member), shape);
        });
    }

    pub(super) fn float_set(&mut self, set: &[[f64; 2]]) {
        if self.is_json() {
            self.json_set(set, Self::float);
        } else if set.len() != 1 && set.iter().all(|[low, high]| low == high) {
            self.sequence(["{", ",", "}"], set.iter().map(|ends| ends[0]), Self::float);
        } else {
            self.sequence(["", " union ", ""], set, |printer, &ends| {
                printer.range(ends, Self::float);
            });
        }
    }

    fn enum_set(&mut self, set: &[Range], name: &str) {
        let marks = if self.is_json() {
            ["{\"set\":[", ", ", "]}"]
        } else {
            ["{", ", ", "}"]
        };
        self.sequence(marks, ranges::members(set), |printer, member| {
            printer.enum_member(name, member);
        });
    }

    fn json_set<T: Copy + PartialEq>(&mut self, set: &[[T; 2]], end: fn(&mut Self, T)) {
        self.sequence(JSON_SET, set, |printer, &[low, high]| {
            if low == high {
                end(printer, low);
            } else {
                printer.sequence(["[", ",", "]"], [low, high], end);
            }
        });
    }

    pub(super) fn range<T>(&mut self, ends: [T; 2], end: impl FnMut(&mut Self, T)) {
        self.sequence(["", "..", ""], ends, end);
    }
}
