//! Linear constraints.

use std::num::NonZero;

use huub::constraints::int_linear::{IntLinearLessEqImpBounds, IntLinearNotEqImpValue};
use huub::helpers::overflow::OverflowPossible;
use huub::solver::Decision;
use microzinc_flatzinc::Term;
use rustc_hash::FxHashMap;

use super::domains::LIMIT;
use super::encoder::{Encoder, Int, Lit};
use super::logic::Guard;
use crate::linear::{Linear, Relation};

type AtMostIf = IntLinearLessEqImpBounds<OverflowPossible, Int, Decision<bool>>;
type DiffersIf = IntLinearNotEqImpValue<OverflowPossible, Int, Decision<bool>>;

/// Each bound that a sum moves is explained by all its other terms, which is quadratic. So a sum
/// of more terms than this becomes a tree of subtotals, with [`GROUP`] terms in each.
const LONG: usize = 256;
const GROUP: usize = 16;

/// `Σ coefficient · integer`, where the integers are distinct and not fixed, and the coefficients
/// have no common divisor.
struct Sum(Vec<(i128, Int)>);

/// A relation in its simplest form.
enum Simplified {
    Literal(Lit),
    /// A sum of two or more terms, and what it is compared with.
    Comparison(Sum, i128),
}

impl Encoder<'_> {
    pub(super) fn post_linear(&mut self, linear: &Linear, guard: Guard) {
        let terms = self.operands(&linear.terms);
        self.relate(&terms, linear.relation, -linear.constant, guard);
    }

    fn operands(&self, terms: &[(i128, Term)]) -> Vec<(i128, Int)> {
        terms.iter().map(|it| (it.0, self.int(it.1))).collect()
    }

    /// The literal of a relation on one variable.
    pub(super) fn literal_of(&mut self, linear: &Linear) -> Lit {
        let terms = self.operands(&linear.terms);
        match self.simplify(&terms, linear.relation, -linear.constant) {
            Simplified::Literal(literal) => literal,
            Simplified::Comparison(..) => unreachable!("it has one variable"),
        }
    }

    pub fn equate(&mut self, x: Int, y: Int, condition: Lit) {
        self.relate(
            &[(1, x), (-1, y)],
            Relation::Eq,
            0,
            Guard::if_true(condition),
        );
    }

    /// Relates `Σ coefficient · integer` to a total.
    pub fn relate(&mut self, terms: &[(i128, Int)], relation: Relation, total: i128, guard: Guard) {
        let (sum, total) = match self.simplify(terms, relation, total) {
            Simplified::Literal(literal) => return self.disjunction(&[literal], guard),
            Simplified::Comparison(sum, total) => (sum, total),
        };
        let mut terms: Vec<_> = sum.0.iter().map(|it| self.scaled(it.1, it.0)).collect();
        while terms.len() > LONG && self.extent(&terms) <= LIMIT.into() {
            terms = terms.chunks(GROUP).map(|it| self.subtotal(it)).collect();
        }
        let negated = || terms.iter().map(|&term| -term);
        let solver = &mut self.solver;
        let guard = match relation {
            Relation::Ne => guard.opposite(),
            _ => guard,
        };
        AtMostIf::post(solver, terms.iter().copied(), total, guard.holds);
        if relation == Relation::Le {
            AtMostIf::post(solver, negated(), -total - 1, guard.fails);
        } else {
            AtMostIf::post(solver, negated(), -total, guard.holds);
            DiffersIf::post(solver, terms.iter().copied(), total, guard.fails);
        }
    }

    /// A bound on the magnitude of every partial sum.
    fn extent(&self, terms: &[Int]) -> i128 {
        terms.iter().map(|&term| self.magnitude(term)).sum()
    }

    fn subtotal(&mut self, terms: &[Int]) -> Int {
        let [low, high] = [0, 1].map(|end| terms.iter().map(|&it| self.bounds(it)[end]).sum());
        let subtotal = self.new_between(low, high);
        let terms: Vec<_> = terms
            .iter()
            .map(|&it| (1, it))
            .chain([(-1, subtotal)])
            .collect();
        self.relate(&terms, Relation::Eq, 0, Guard::always());
        subtotal
    }

    fn simplify(&mut self, terms: &[(i128, Int)], relation: Relation, total: i128) -> Simplified {
        let (mut sum, total) = self.gather(terms, total);
        let divisor = sum.iter().fold(0, |divisor, it| gcd(divisor, it.0)).max(1);
        sum.iter_mut().for_each(|term| term.0 /= divisor);
        let (is_divisible, total) = (total % divisor == 0, total.div_euclid(divisor));
        let literal = match (relation, sum.as_slice()) {
            (Relation::Le, []) => (total >= 0).into(),
            (Relation::Le, &[(1, x)]) => self.at_most(x, total),
            (Relation::Le, &[(_, x)]) => self.at_least(x, -total),
            (Relation::Eq | Relation::Ne, _) if !is_divisible => false.into(),
            (_, []) => (total == 0).into(),
            (_, &[(sign, x)]) => self.is(x, sign * total),
            _ => return Simplified::Comparison(Sum(sum), total),
        };
        Simplified::Literal(match relation {
            Relation::Ne => !literal,
            _ => literal,
        })
    }

    /// Adds up the coefficients of each integer, and moves the fixed ones to the total.
    fn gather(&self, terms: &[(i128, Int)], mut total: i128) -> (Vec<(i128, Int)>, i128) {
        let mut sum: Vec<(i128, Int)> = Vec::with_capacity(terms.len());
        let mut positions = FxHashMap::default();
        for &(coefficient, x) in terms {
            if let Some(value) = self.fixed(x) {
                total = total.saturating_sub(coefficient * value);
                continue;
            }
            let position = *positions.entry(x).or_insert_with(|| {
                sum.push((0, x));
                sum.len() - 1
            });
            sum[position].0 += coefficient;
        }
        sum.retain(|term| term.0 != 0);
        (sum, total)
    }

    /// Huub scales in 64 bits, so a product that might not fit is assumed to.
    fn scaled(&mut self, mut x: Int, coefficient: i128) -> Int {
        let room = i128::from(LIMIT) / coefficient.abs();
        if self.bounds(x).iter().any(|bound| bound.abs() > room) {
            self.domains.assume(room as i64);
            x = self.narrowed(x, [-room, room]);
        }
        let scale = i64::try_from(coefficient).ok().and_then(NonZero::new);
        scale.map_or(0.into(), |scale| x * scale)
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}
