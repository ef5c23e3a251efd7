//! Access to an array of integers by a variable index.
//!
//! Huub's propagators see only bounds, which say little about an index. Clauses see its gaps.

use huub::constraints::int_array_element::IntArrayElementBounds;
use microzinc_flatzinc::{Builtin, Constraint, Predicate};
use microzinc_values::ranges;
use rustc_hash::FxHashMap;

use super::encoder::{Encoder, Int, Lit};
use super::logic::Guard;
use crate::linear::Linear;

impl Encoder<'_> {
    /// `members[index] = result`, counting from 1.
    pub fn element(&mut self, index: Int, members: &[Int], mut result: Int) {
        let positions = self.positions(index, members.len());
        let values: Option<Vec<_>> = members.iter().map(|&it| self.fixed(it)).collect();
        if let Some(values) = values {
            return self.look_up(values.into_iter().zip(positions).collect(), result);
        }
        if let Some(value) = self.fixed(result) {
            for (&member, is_chosen) in members.iter().zip(positions) {
                let fits = self.is(member, value);
                self.clause([!is_chosen, fits]);
            }
            return;
        }
        let mut index = self.narrowed(index, [1, members.len() as i128]) + -1;
        let mut members = members.to_vec();
        self.separate([&mut index, &mut result].into_iter().chain(&mut members));
        let is_possible = self.is_consistent()
            && IntArrayElementBounds::post(&mut self.solver, members, index, result).is_ok();
        self.clause([is_possible.into()]);
    }

    /// The result has a value exactly if a position that holds it is chosen.
    fn look_up(&mut self, mut entries: Vec<(i128, Lit)>, result: Int) {
        entries.retain(|entry| entry.1 != false.into());
        entries.sort_by_key(|entry| entry.0);
        let values = ranges::from_members(entries.iter().map(|entry| entry.0 as i64));
        self.confine(result, &values, true.into());
        for equals in entries.chunk_by(|a, b| a.0 == b.0).rev() {
            let positions: Vec<_> = equals.iter().map(|entry| entry.1).collect();
            let has_value = self.is(result, equals[0].0);
            self.disjunction(&positions, Guard::exactly_if(has_value));
        }
    }

    /// An index into a matrix is `width · row + column`. This ties the three value by value.
    pub(super) fn link_coordinates(&mut self, constraints: &[Constraint<'_>]) {
        let (mut lengths, mut equations) = (FxHashMap::default(), Vec::new());
        for constraint in constraints {
            let Predicate::Builtin(builtin) = constraint.predicate else {
                continue;
            };
            let arguments: Vec<_> = constraint.arguments().collect();
            if builtin.name().ends_with("_element") {
                lengths.insert(arguments[0].terms()[0], arguments[1].terms().len());
            } else if builtin == Builtin::IntLinEq && arguments[1].terms().len() == 3 {
                equations.extend(Linear::of(self.model, builtin, &arguments));
            }
        }
        for mut equation in equations {
            let terms = &mut equation.terms;
            terms.sort_by_key(|term| (term.0.abs(), lengths.get(&term.1).copied()));
            if let &[
                (step @ (1 | -1), column),
                (sign @ (1 | -1), index),
                (width, row),
            ] = &terms[..]
                && let Some(&length) = lengths.get(&index)
            {
                let axes = [(width, row), (step, column)].map(|it| (-sign * it.0, self.int(it.1)));
                self.link(self.int(index), length, axes, -sign * equation.constant);
            }
        }
    }

    /// For `index = width · row + step · column + offset`, if each index has one row and column.
    fn link(&mut self, index: Int, length: usize, axes: [(i128, Int); 2], offset: i128) {
        let [(width, row), (step, column)] = axes;
        let ([top, bottom], [left, right]) = (self.bounds(row), self.bounds(column));
        let cells = (bottom - top + 1) * (right - left + 1);
        if right - left >= width.abs() || cells > length as i128 {
            return;
        }
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        for (y, x) in (top..=bottom).flat_map(|y| (left..=right).map(move |x| (y, x))) {
            let is_chosen = self.is(index, width * y + step * x + offset);
            rows.push((y, is_chosen));
            columns.push((x, is_chosen));
        }
        self.look_up(rows, row);
        self.look_up(columns, column);
    }
}
