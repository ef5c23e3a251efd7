//! Random programs.
//!
//! Every number stays a small whole one, floats too, so that trying all values decides a model.

use fastrand::Rng;
use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Kind, Parameter};
use microzinc_store::Relation;
use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};

use super::program::{Formula, Operand, Program, Step, result_first, result_kind};

/// No value of a step is further from 0.
const LARGEST: i64 = 64;

#[derive(Clone)]
pub struct Generator {
    pub rng: Rng,
    /// The kind of each value, and a bound on its magnitude.
    values: Vec<(Kind, i64)>,
    builtins: Vec<Builtin>,
    kinds: Vec<Kind>,
}

/// How many programs a test tries.
pub fn cases(default: u64) -> std::ops::Range<u64> {
    let number = |name| {
        std::env::var(name)
            .ok()
            .map(|text: String| text.parse().expect("a number"))
    };
    let first = number("UZN_FIRST_CASE").unwrap_or(0);
    first..first + number("UZN_CASES").unwrap_or(default)
}

/// Whether a built-in's result is whole wherever its arguments are.
pub fn keeps_whole(builtin: Builtin) -> bool {
    !matches!(builtin, FloatDiv | FloatPow) && !(FloatSqrt..=FloatAtanh).contains(&builtin)
}

impl Generator {
    /// Draws on the built-ins that `is_allowed` takes. Most programs have few kinds, so that their
    /// constraints meet.
    pub fn new(seed: u64, is_allowed: impl Fn(Builtin) -> bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut kinds = vec![Kind::Bool, Kind::Int];
        kinds.extend((rng.u8(..5) == 0).then_some(Kind::Set));
        kinds.extend((rng.u8(..5) == 0 && is_allowed(IntToFloat)).then_some(Kind::Float));
        let fits = |builtin: &Builtin| {
            builtin
                .parameters()
                .iter()
                .all(|parameter| kinds.contains(&parameter.kind))
        };
        let builtins = Builtin::ALL
            .iter()
            .copied()
            .filter(|&builtin| keeps_whole(builtin) && is_allowed(builtin));
        Self {
            rng,
            values: Vec::new(),
            builtins: builtins.filter(fits).collect(),
            kinds,
        }
    }

    pub fn program(&mut self) -> Program {
        let mut steps = self.variables();
        // Some programs begin with many definitions, to nest deeply and still have solutions.
        for _ in 0..self.rng.choice([0, 0, 4, 10]).unwrap_or(0) {
            let choice = self.rng.u8(3..=12);
            steps.extend(self.step(choice));
        }
        let count = self.rng.usize(1..=9);
        steps.extend(self.steps(count));
        Program {
            steps,
            outputs: self.outputs(),
        }
    }

    pub fn variables(&mut self) -> Vec<Step> {
        let mut steps = Vec::new();
        let booleans = self.rng.u8(1..4);
        for position in 0..self.rng.usize(2..=4) {
            let kind = match position {
                0 | 1 if self.kinds.contains(&Kind::Set) => Kind::Set,
                _ if self.rng.u8(..4) < booleans => Kind::Bool,
                _ => Kind::Int,
            };
            let domain = if kind == Kind::Set {
                self.set()
            } else {
                self.domain()
            };
            steps.push(Step::Free(kind, domain));
            self.values
                .push((kind, if kind == Kind::Bool { 1 } else { 4 }));
        }
        for position in (0..steps.len()).filter(|_| self.kinds.contains(&Kind::Float)) {
            if self.values[position].0 == Kind::Int {
                steps.push(Step::Define(
                    IntToFloat,
                    vec![vec![Operand::Value(position)]],
                ));
                self.values.push((Kind::Float, 4));
            }
        }
        steps
    }

    pub fn steps(&mut self, count: usize) -> Vec<Step> {
        let choices: Vec<_> = (0..count).map(|_| self.rng.u8(..20)).collect();
        choices
            .into_iter()
            .filter_map(|choice| self.step(choice))
            .collect()
    }

    pub fn outputs(&mut self) -> Vec<(Kind, usize)> {
        let mut outputs = Vec::new();
        for (position, &(kind, _)) in self.values.iter().enumerate() {
            if self.rng.u8(..8) < if position < 4 { 7 } else { 2 } {
                outputs.push((
                    if kind == Kind::Bool && self.rng.u8(..4) == 0 {
                        Kind::Int
                    } else {
                        kind
                    },
                    position,
                ));
            }
        }
        outputs
    }

    fn step(&mut self, choice: u8) -> Option<Step> {
        Some(match choice {
            0..=4 => return self.definition(),
            5..=6 => {
                let kind = self.number_kind();
                let summands = self.summands(kind);
                let size = summands
                    .iter()
                    .map(|(factor, operand)| factor.abs() * self.size(operand))
                    .sum();
                self.add_value(kind, size)?;
                Step::Sum(kind, summands)
            }
            7..=12 => {
                let formula = self.formula()?;
                self.add_value(Kind::Bool, 1)?;
                Step::Reify(formula)
            }
            13..=16 => Step::Post(self.formula()?),
            17 => {
                let kind = self.rng.choice(self.kinds.iter().copied())?;
                let operand = self.operand(kind);
                Step::Post(match self.rng.bool() {
                    true => Formula::Equal(kind, operand, self.operand(kind)),
                    false => Formula::Within(
                        kind,
                        operand,
                        ranges::union(&self.domain(), &self.domain()),
                    ),
                })
            }
            18 => self
                .call()
                .map(|(builtin, operands)| Step::Deny(builtin, operands))?,
            _ => {
                let visible = self.values.len();
                let steps = self.steps(3);
                self.values.truncate(visible);
                Step::Scope {
                    steps,
                    is_needed: self.rng.bool(),
                }
            }
        })
    }

    fn definition(&mut self) -> Option<Step> {
        let functions = self
            .builtins
            .iter()
            .copied()
            .filter(|&builtin| builtin.defines_last() || result_first(builtin));
        let builtin = self.rng.choice(functions.collect::<Vec<_>>())?;
        let mut operands = self.operands(builtin)?;
        operands.remove(if result_first(builtin) {
            0
        } else {
            operands.len() - 1
        });
        self.add_value(result_kind(builtin), self.result_size(builtin, &operands))?;
        let is_partial = matches!(builtin, IntDiv | IntMod | IntPow | IntPowFixed)
            || builtin.name().ends_with("element");
        let is_total = !is_partial && operands.iter().all(|argument| !argument.is_empty());
        Some(if is_total && self.rng.u8(..4) == 0 {
            Step::Wrap(builtin, operands)
        } else {
            Step::Define(builtin, operands)
        })
    }

    fn result_size(&self, builtin: Builtin, operands: &[Vec<Operand>]) -> i64 {
        let sizes: Vec<_> = operands
            .iter()
            .flatten()
            .map(|operand| self.size(operand))
            .collect();
        match builtin {
            _ if result_kind(builtin) == Kind::Bool => 1,
            IntTimes | FloatTimes => sizes[0] * sizes[1],
            IntPow | IntPowFixed => sizes[0].saturating_pow(sizes[1] as u32).max(1),
            IntPlus | FloatPlus => sizes[0] + sizes[1],
            BoolLinEq => sizes.iter().sum(),
            _ => sizes.into_iter().fold(5, i64::max),
        }
    }

    fn add_value(&mut self, kind: Kind, size: i64) -> Option<()> {
        (size <= LARGEST).then(|| self.values.push((kind, size)))
    }

    fn formula(&mut self) -> Option<Formula> {
        Some(match self.rng.u8(..10) {
            0..=3 => self
                .call()
                .map(|(builtin, operands)| Formula::Call(builtin, operands))?,
            4..=6 => {
                let relation =
                    self.rng
                        .choice([Relation::Eq, Relation::Ne, Relation::Le, Relation::Lt])?;
                let kind = self.number_kind();
                Formula::Linear(kind, relation, self.summands(kind))
            }
            choice => {
                let literals = (0..self.rng.usize(1..=3))
                    .map(|_| self.operand(Kind::Bool))
                    .collect();
                if choice == 7 {
                    Formula::And(literals)
                } else {
                    Formula::Or(literals)
                }
            }
        })
    }

    fn call(&mut self) -> Option<(Builtin, Vec<Vec<Operand>>)> {
        let builtin = *self.rng.choice(&self.builtins)?;
        Some((builtin, self.operands(builtin)?))
    }

    fn operands(&mut self, builtin: Builtin) -> Option<Vec<Vec<Operand>>> {
        if builtin == FloatDom {
            let ends = self
                .domain()
                .into_iter()
                .flatten()
                .map(|end| Operand::Constant(Datum::Float(end as f64)));
            return Some(vec![vec![self.operand(Kind::Float)], ends.collect()]);
        }
        let length = self.rng.choice([0, 1, 2, 2, 2, 3, 3, 3, 4])?;
        let mut argument = |&Parameter {
                                kind,
                                is_var,
                                is_array,
                            }| {
            let operand = |_| {
                if is_var {
                    self.operand(kind)
                } else {
                    self.constant(kind)
                }
            };
            (0..if is_array { length } else { 1 })
                .map(operand)
                .collect()
        };
        let operands: Vec<Vec<_>> = builtin.parameters().iter().map(&mut argument).collect();
        let is_small = !builtin.defines_last()
            || self.result_size(builtin, &operands[..operands.len() - 1]) <= LARGEST;
        is_small.then_some(operands)
    }

    fn number_kind(&mut self) -> Kind {
        if self.kinds.contains(&Kind::Float) && self.rng.bool() {
            Kind::Float
        } else {
            Kind::Int
        }
    }

    fn summands(&mut self, kind: Kind) -> Vec<(i64, Operand)> {
        let factors = [1, 1, 1, -1, -1, -1, 2, -2, 3, 0];
        (0..self.rng.usize(1..=5))
            .map(|_| (factors[self.rng.usize(..factors.len())], self.operand(kind)))
            .collect()
    }

    /// Mostly a value of that kind, and more often a recent one. A Boolean may stand for an integer.
    fn operand(&mut self, kind: Kind) -> Operand {
        let takes_booleans = kind == Kind::Int && self.rng.bool();
        let fits = |&position: &usize| {
            self.values[position].0 == kind
                || takes_booleans && self.values[position].0 == Kind::Bool
        };
        let positions: Vec<_> = (0..self.values.len()).filter(fits).collect();
        if positions.is_empty() || self.rng.u8(..7) == 0 {
            return self.constant(kind);
        }
        let position = positions[self.rng.usize(..=positions.len()).min(positions.len() - 1)];
        if self.values[position].0 == Kind::Bool && self.rng.u8(..3) == 0 {
            Operand::Not(position)
        } else {
            Operand::Value(position)
        }
    }

    fn constant(&mut self, kind: Kind) -> Operand {
        Operand::Constant(match kind {
            Kind::Bool => Datum::Bool(self.rng.bool()),
            Kind::Float => Datum::Float(self.rng.i8(-2..=3).into()),
            Kind::Set => Datum::IntSet(self.set()),
            _ => Datum::Int(self.rng.i64(-2..=3)),
        })
    }

    fn size(&self, operand: &Operand) -> i64 {
        match *operand {
            Operand::Value(position) | Operand::Not(position) => self.values[position].1,
            Operand::Constant(Datum::Int(value)) => value.abs(),
            Operand::Constant(_) => 3,
        }
    }

    fn domain(&mut self) -> Vec<Range> {
        let low = self
            .rng
            .choice([-4, -3, -2, -1, 0, 0, 0, 1, 1])
            .unwrap_or(0);
        let high = (low + self.rng.i64(1..=5)).min(4);
        ranges::from_members((low..=high).filter(|&value| value == low || self.rng.u8(..6) > 0))
    }

    fn set(&mut self) -> Vec<Range> {
        ranges::from_members((-1..=3).filter(|_| self.rng.bool()).take(3))
    }
}
