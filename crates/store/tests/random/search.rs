//! The solutions of a flat model, by trying every value of every variable.

use microzinc_flatzinc::{Arg, Assignment, Domain, Kind, Model};
use microzinc_values::{Datum, ranges};

use super::meaning::{Solutions, show, values};

/// Wider than any value that a program has.
const REACH: i64 = 100;

pub fn solutions(model: &Model) -> Solutions {
    let mut search = Search {
        model,
        choices: (0..model.variables.len() as u32)
            .map(|variable| choices(model.domain(variable)))
            .collect(),
        checks: vec![Vec::new(); model.variables.len() + 1],
        values: Vec::new(),
        found: Solutions::new(),
    };
    for (position, constraint) in model.constraints().enumerate() {
        let newest = |argument: Arg<'_>| {
            argument
                .terms()
                .iter()
                .filter_map(|term| term.as_variable())
                .max()
        };
        let depth = constraint
            .arguments()
            .filter_map(newest)
            .max()
            .map_or(0, |variable| variable as usize + 1);
        search.checks[depth].push(position);
    }
    search.descend();
    search.found
}

fn choices(domain: Domain<'_>) -> Vec<Datum> {
    match domain {
        Domain::Bool => values(Kind::Bool, &[]),
        Domain::Int(set) => values(Kind::Int, &ranges::intersection(set, &[[-REACH, REACH]])),
        Domain::Float([low, high]) => values(
            Kind::Float,
            &[[
                (low.ceil() as i64).max(-REACH),
                (high.floor() as i64).min(REACH),
            ]],
        ),
        Domain::Set(universe) => values(Kind::Set, &ranges::intersection(universe, &[[-1, 3]])),
    }
}

struct Search<'a> {
    model: &'a Model,
    choices: Vec<Vec<Datum>>,
    /// The constraints that can be checked once that many variables have values.
    checks: Vec<Vec<usize>>,
    values: Vec<Datum>,
    found: Solutions,
}

impl Search<'_> {
    fn descend(&mut self) {
        let (model, depth) = (self.model, self.values.len());
        let assignment = Assignment {
            model,
            values: &self.values,
        };
        let holds = |&position: &usize| {
            assignment
                .satisfies(model.constraint(position))
                .expect("a known predicate")
        };
        if !self.checks[depth].iter().all(holds) {
            return;
        }
        if depth == self.choices.len() {
            self.found.insert(
                model
                    .outputs
                    .iter()
                    .map(|output| show(&assignment.value(output.kind, output.terms[0])))
                    .collect(),
            );
            return;
        }
        for choice in 0..self.choices[depth].len() {
            self.values.push(self.choices[depth][choice].clone());
            self.descend();
            self.values.pop();
        }
    }
}
