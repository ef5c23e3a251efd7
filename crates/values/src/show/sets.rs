//! Sets of integers, enum members, Booleans and floats.

use super::Printer;
use crate::ranges::{self, Range};
use crate::{Datum, Shape};

const JSON_SET: [&str; 3] = ["{ \"set\" : [", ",", "]}"];

impl Printer<'_> {
    pub(super) fn int_set(&mut self, set: &[Range], shape: &Shape) {
        let is_finite = ranges::card(set).is_some();
        match (shape, shape.member()) {
            (Shape::Definition(name), _) | (_, Shape::Enum(name)) if is_finite => {
                self.enum_set(set, name);
            }
            _ if self.is_json() => self.json_set(set, Self::bound),
            (_, Shape::Bool) if ranges::is_subset(set, &[[0, 1]]) => {
                self.sequence(["{", ",", "}"], ranges::members(set), |printer, member| {
                    printer.value(&Datum::Bool(member == 1), &Shape::Bool);
                });
            }
            _ if set.len() == 1 => self.range(set[0], Self::bound),
            _ if is_finite => self.sequence(["{", ",", "}"], ranges::members(set), Self::int),
            _ => self.sequence(["", " union ", ""], set, |printer, &[low, high]| {
                if low == high {
                    printer.sequence(["{", "", "}"], [low], Self::int);
                } else {
                    printer.range([low, high], Self::bound);
                }
            }),
        }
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
