//! A mixed integer program, with conditional rows by the big-M method.
//!
//! The first columns are the variables of the model, in their order.

use std::ops::{Add, Mul, Neg, Sub};

use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use microzinc_flatzinc::{Domain, Goal, Model, Term};
use microzinc_values::ranges::{self, Range};

use crate::Error;

/// How far apart two floats must be for one to be less than the other.
pub const STRICTLY: f64 = 1e-6;

/// `Σ coefficient · column + constant`
#[derive(Clone, Default)]
pub struct Sum {
    terms: Vec<(usize, f64)>,
    constant: f64,
}

impl Sum {
    pub fn column(column: usize) -> Self {
        Self {
            terms: vec![(column, 1.0)],
            constant: 0.0,
        }
    }

    pub fn as_constant(&self) -> Option<f64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The opposite of a condition, which is 0 or 1.
    pub fn not(self) -> Self {
        Self::from(1.0) - self
    }

    /// The same with each column once, as microlp demands.
    fn gathered(mut self) -> Self {
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|next, kept| {
            let is_repeat = next.0 == kept.0;
            kept.1 += if is_repeat { next.1 } else { 0.0 };
            is_repeat
        });
        self.terms.retain(|term| term.1 != 0.0);
        self
    }
}

impl From<f64> for Sum {
    fn from(constant: f64) -> Self {
        let terms = Vec::new();
        Self { terms, constant }
    }
}

impl Add for Sum {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self.constant += other.constant;
        self
    }
}

impl Mul<f64> for Sum {
    type Output = Self;

    fn mul(mut self, factor: f64) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 *= factor);
        self.constant *= factor;
        self
    }
}

impl Neg for Sum {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl std::iter::Sum for Sum {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

struct Column {
    bounds: [f64; 2],
    is_integer: bool,
}

/// Why a constraint cannot be written as rows.
pub enum Obstacle {
    NotLinear,
    Unbounded,
}

pub struct Program<'a> {
    pub model: &'a Model,
    /// Whether some integer was cut down to the 32 bits that microlp takes.
    pub assumes_bounds: bool,
    columns: Vec<Column>,
    /// Each is compared with zero.
    rows: Vec<(Sum, ComparisonOp)>,
}

impl<'a> Program<'a> {
    pub fn of(model: &'a Model) -> Result<Self, Error> {
        let mut program = Self {
            model,
            assumes_bounds: false,
            columns: Vec::new(),
            rows: Vec::new(),
        };
        let variables = || (0..).zip(&model.variables);
        let refusal = |what: &str, origin| Error::Unsupported {
            what: format!("{what} in a model with floats"),
            origin,
        };
        for (id, variable) in variables() {
            let (bounds, is_integer) = match model.domain(id) {
                Domain::Bool => ([0.0, 1.0], true),
                Domain::Int(set) => (program.integer_bounds(set), true),
                Domain::Float(bounds) => (bounds, false),
                Domain::Set(_) => return Err(refusal("a set variable", variable.origin)),
            };
            program.columns.push(Column { bounds, is_integer });
        }
        for (id, variable) in variables() {
            if let Domain::Int(set @ [_, _, ..]) = model.domain(id) {
                let confined = program.confine(Sum::column(id as usize), set, 1.0.into());
                confined.map_err(|_| refusal("an unbounded domain with gaps", variable.origin))?;
            }
        }
        model.constraints().try_for_each(|it| program.post(it))?;
        Ok(program)
    }

    fn integer_bounds(&mut self, set: &[Range]) -> [f64; 2] {
        ranges::bounds(set).unwrap_or([1, 0]).map(|bound| {
            let fits = i32::try_from(bound).is_ok();
            self.assumes_bounds |= !fits;
            bound as f64 * if fits { 1.0 } else { f64::INFINITY }
        })
    }

    pub fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.is_integer)
    }

    /// The program for microlp, which minimises; with its integers fixed near a point, if given.
    pub fn problem(&self, point: Option<&[f64]>) -> (Problem, Vec<Variable>) {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let columns = self.columns.iter().enumerate().map(|(position, column)| {
            let ([low, high], term) = (column.bounds, Term::variable(position as u32));
            let cost = match self.model.goal {
                Goal::Minimize(objective) if objective == term => 1.0,
                Goal::Maximize(objective) if objective == term => -1.0,
                _ => 0.0,
            };
            match point.map(|point| point[position].round()) {
                _ if !column.is_integer => problem.add_var(cost, (low, high)),
                Some(value) => problem.add_var(cost, (value, value)),
                None => problem.add_integer_var(cost, (low as i32, high as i32)),
            }
        });
        let columns: Vec<_> = columns.collect();
        for (sum, comparison) in &self.rows {
            let terms = sum.terms.iter().map(|term| (columns[term.0], term.1));
            problem.add_constraint(terms, *comparison, -sum.constant);
        }
        (problem, columns)
    }

    fn new_condition(&mut self) -> Sum {
        self.columns.push(Column {
            bounds: [0.0, 1.0],
            is_integer: true,
        });
        Sum::column(self.columns.len() - 1)
    }

    /// New conditions of which exactly one is true if `condition` is, and none otherwise.
    pub fn alternatives(&mut self, count: usize, condition: Sum) -> Vec<Sum> {
        if count == 1 {
            return vec![condition];
        }
        let alternatives: Vec<_> = (0..count).map(|_| self.new_condition()).collect();
        let excess = alternatives.iter().cloned().sum::<Sum>() - condition;
        self.rows.push((excess.gathered(), ComparisonOp::Eq));
        alternatives
    }

    /// If the condition is true, the sum is at most zero.
    pub fn at_most_zero(&mut self, sum: Sum, condition: Sum) -> Result<(), Obstacle> {
        let sum = sum.gathered();
        let reach = |&(column, factor): &(usize, f64)| {
            factor * self.columns[column].bounds[usize::from(factor > 0.0)]
        };
        let most = sum.constant + sum.terms.iter().map(reach).sum::<f64>();
        let row = match condition.as_constant() {
            _ if most <= 0.0 => return Ok(()),
            Some(0.0) => return Ok(()),
            Some(_) => sum,
            None if most.is_finite() => (sum - condition.not() * most).gathered(),
            None => return Err(Obstacle::Unbounded),
        };
        self.rows.push((row, ComparisonOp::Le));
        Ok(())
    }

    /// If the condition is true, the sum is zero.
    pub fn zero(&mut self, sum: Sum, condition: Sum) -> Result<(), Obstacle> {
        if condition.as_constant() == Some(1.0) {
            self.rows.push((sum.gathered(), ComparisonOp::Eq));
            return Ok(());
        }
        self.at_most_zero(sum.clone(), condition.clone())?;
        self.at_most_zero(-sum, condition)
    }

    /// If the condition is true, `x` is in one of the intervals.
    pub fn within(
        &mut self,
        x: Sum,
        intervals: &[[f64; 2]],
        condition: Sum,
    ) -> Result<(), Obstacle> {
        if condition.as_constant() == Some(0.0) {
            return Ok(());
        }
        let alternatives = self.alternatives(intervals.len(), condition);
        for (&[low, high], is_chosen) in intervals.iter().zip(alternatives) {
            if low.is_finite() {
                self.at_most_zero(Sum::from(low) - x.clone(), is_chosen.clone())?;
            }
            if high.is_finite() {
                self.at_most_zero(x.clone() - high.into(), is_chosen)?;
            }
        }
        Ok(())
    }

    pub fn confine(&mut self, x: Sum, set: &[Range], condition: Sum) -> Result<(), Obstacle> {
        let bound = |it: i64| {
            it as f64
                * if ranges::is_infinite(it) {
                    f64::INFINITY
                } else {
                    1.0
                }
        };
        let intervals: Vec<_> = set.iter().map(|range| range.map(bound)).collect();
        self.within(x, &intervals, condition)
    }
}
