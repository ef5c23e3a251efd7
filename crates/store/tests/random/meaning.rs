//! The solutions of a program, found without the store.

use std::collections::BTreeSet;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Assignment, Kind, Model, Predicate, Term};
use microzinc_store::Relation;
use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};

use super::program::{Formula, Operand, Program, Step, arguments, result_first, result_kind};

/// Each the text of the outputs' values.
pub type Solutions = BTreeSet<Vec<String>>;

pub fn show(datum: &Datum) -> String {
    match datum {
        Datum::IntSet(set) => format!("{:?}", ranges::members(set).collect::<Vec<_>>()),
        other => number(other).to_string(),
    }
}

fn number(datum: &Datum) -> i64 {
    match *datum {
        Datum::Bool(value) => value.into(),
        Datum::Int(value) => value,
        Datum::Float(value) => value.round() as i64,
        _ => unreachable!("{datum:?} is no number"),
    }
}

fn of_kind(kind: Kind, value: i64) -> Datum {
    match kind {
        Kind::Bool => Datum::Bool(value == 1),
        Kind::Float => Datum::Float(value as f64),
        _ => Datum::Int(value),
    }
}

/// The values of a variable. The domain of a set is its universe.
pub fn values(kind: Kind, domain: &[Range]) -> Vec<Datum> {
    let members: Vec<_> = ranges::members(if kind == Kind::Bool {
        &[[0, 1]]
    } else {
        domain
    })
    .collect();
    if kind != Kind::Set {
        return members
            .into_iter()
            .map(|member| of_kind(kind, member))
            .collect();
    }
    let subset = |bits: u32| {
        (0..)
            .zip(&members)
            .filter(move |(at, _)| bits >> at & 1 == 1)
            .map(|pair| *pair.1)
    };
    (0..1 << members.len())
        .map(|bits| Datum::IntSet(ranges::from_members(subset(bits))))
        .collect()
}

pub fn solutions(program: &Program) -> Solutions {
    let mut found = Solutions::new();
    search(program, &mut Values(Vec::new()), &mut found);
    found
}

fn search(program: &Program, known: &mut Values, found: &mut Solutions) {
    let depth = known.0.len();
    if let Some(Step::Free(kind, domain)) = program.steps.get(depth) {
        for value in values(*kind, domain) {
            known.0.push(value);
            search(program, known, found);
            known.0.truncate(depth);
        }
    } else if known.run(&program.steps[depth..]).is_some() {
        found.insert(
            program
                .outputs
                .iter()
                .map(|&(_, position)| show(&known.0[position]))
                .collect(),
        );
    }
}

struct Values(Vec<Datum>);

impl Values {
    /// Adds the value of each step, unless one has none or is false.
    fn run(&mut self, steps: &[Step]) -> Option<()> {
        for step in steps {
            let value = match step {
                Step::Free(..) => unreachable!("variables come first"),
                Step::Define(builtin, operands) | Step::Wrap(builtin, operands) => {
                    Some(result(*builtin, self.all(operands))?)
                }
                Step::Sum(kind, summands) => Some(of_kind(*kind, self.sum(summands))),
                Step::Reify(formula) => Some(Datum::Bool(self.holds(formula))),
                Step::Post(formula) => self.holds(formula).then_some(None)?,
                Step::Deny(builtin, operands) => {
                    (!holds(*builtin, &self.all(operands))).then_some(None)?
                }
                Step::Scope { steps, is_needed } => {
                    let visible = self.0.len();
                    let holds = !is_needed || self.run(steps).is_some();
                    self.0.truncate(visible);
                    holds.then_some(None)?
                }
            };
            self.0.extend(value);
        }
        Some(())
    }

    fn holds(&self, formula: &Formula) -> bool {
        let is_true = |operand| number(&self.get(operand)) == 1;
        match formula {
            Formula::Call(builtin, operands) => holds(*builtin, &self.all(operands)),
            Formula::Linear(_, relation, summands) => match (relation, self.sum(summands)) {
                (Relation::Eq, sum) => sum == 0,
                (Relation::Ne, sum) => sum != 0,
                (Relation::Le, sum) => sum <= 0,
                (Relation::Lt, sum) => sum < 0,
            },
            Formula::Or(operands) => operands.iter().any(is_true),
            Formula::And(operands) => operands.iter().all(is_true),
            Formula::Equal(_, a, b) => show(&self.get(a)) == show(&self.get(b)),
            Formula::Within(_, operand, domain) => match self.get(operand) {
                Datum::IntSet(set) => ranges::is_subset(&set, domain),
                other => ranges::contains(domain, number(&other)),
            },
        }
    }

    fn sum(&self, summands: &[(i64, Operand)]) -> i64 {
        summands
            .iter()
            .map(|(factor, operand)| factor * number(&self.get(operand)))
            .sum()
    }

    fn get(&self, operand: &Operand) -> Datum {
        match operand {
            Operand::Constant(datum) => datum.clone(),
            Operand::Value(position) => self.0[*position].clone(),
            Operand::Not(position) => Datum::Bool(number(&self.0[*position]) == 0),
        }
    }

    fn all(&self, operands: &[Vec<Operand>]) -> Vec<Vec<Datum>> {
        operands
            .iter()
            .map(|argument| argument.iter().map(|operand| self.get(operand)).collect())
            .collect()
    }
}

/// The call of a built-in on variables, and those variables' values.
fn call(builtin: Builtin, values: &[Vec<Datum>]) -> (Model, Vec<Datum>) {
    let mut variables = (0..).map(Term::variable);
    let terms: Vec<Vec<_>> = values
        .iter()
        .map(|argument| variables.by_ref().take(argument.len()).collect())
        .collect();
    let mut model = Model::default();
    model.add_constraint(Predicate::Builtin(builtin), &arguments(builtin, &terms));
    (model, values.concat())
}

fn satisfies(model: &Model, values: &[Datum]) -> bool {
    Assignment { model, values }.satisfies(model.constraint(0)) == Some(true)
}

pub fn holds(builtin: Builtin, values: &[Vec<Datum>]) -> bool {
    let (model, values) = call(builtin, values);
    satisfies(&model, &values)
}

/// The one result of which a function holds, found by trying them from the smallest.
fn result(builtin: Builtin, mut given: Vec<Vec<Datum>>) -> Option<Datum> {
    given.insert(
        if result_first(builtin) {
            0
        } else {
            given.len()
        },
        vec![Datum::Int(0)],
    );
    let (model, mut all) = call(builtin, &given);
    let slot = if result_first(builtin) {
        0
    } else {
        all.len() - 1
    };
    let mut fits = |candidate: &Datum| {
        all[slot] = candidate.clone();
        satisfies(&model, &all)
    };
    match result_kind(builtin) {
        kind @ (Kind::Bool | Kind::Set) => values(kind, &[[-1, 3]]).into_iter().find(fits),
        kind => {
            let most = if matches!(builtin, SetCard | BoolToInt) {
                5
            } else {
                64
            };
            (0..=most)
                .flat_map(|size| [size, -size])
                .map(|value| of_kind(kind, value))
                .find(&mut fits)
        }
    }
}
