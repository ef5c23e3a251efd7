//! Products, quotients, powers and extremes.
//!
//! Huub's propagators assume that their arguments are distinct variables, and that the bounds they
//! are born with meet their preconditions. Copies see to both.

use huub::constraints::int_array_minimum::IntArrayMinimumBounds;
use huub::constraints::int_mul::IntMulBounds;
use microzinc_values::ranges;
use rustc_hash::FxHashSet;

use super::encoder::{Encoder, Int, Lit};
use super::logic::Guard;
use crate::linear::Relation;

/// The widest root whose squares are listed.
const LISTED_SQUARES: i128 = 1 << 10;

/// No squares are listed once the model has this many lazy literals.
const SPARE_LITERALS: u64 = 1 << 16;

impl Encoder<'_> {
    /// A new variable that equals `x`, and keeps it within the bounds.
    fn copy(&mut self, x: Int, [low, high]: [i128; 2]) -> Int {
        let [least, most] = self.bounds(x);
        let copy = self.new_between(least.max(low), most.min(high));
        self.equate(x, copy, true.into());
        copy
    }

    /// `x`, kept within the bounds, as something whose own bounds show it.
    pub fn narrowed(&mut self, x: Int, [low, high]: [i128; 2]) -> Int {
        match self.bounds(x) {
            [least, most] if low <= least && most <= high => x,
            _ => self.copy(x, [low, high]),
        }
    }

    /// Replaces each integer that is a view of the same variable as an earlier one by a copy.
    pub fn separate<'x>(&mut self, integers: impl IntoIterator<Item = &'x mut Int>) {
        let (mut variables, mut literals) = (FxHashSet::default(), FxHashSet::default());
        for x in integers {
            let is_new = match x.int_reverse_map_info() {
                (Some(variable), _) => variables.insert(variable),
                _ if self.fixed(*x).is_some() => true,
                _ => {
                    let literal = self.at_least(*x, self.bounds(*x)[1]);
                    literals.insert(literal) && literals.insert(!literal)
                }
            };
            if !is_new {
                *x = self.copy(*x, self.bounds(*x));
            }
        }
    }

    pub fn magnitude(&self, x: Int) -> i128 {
        let [low, high] = self.bounds(x);
        high.max(-low)
    }

    pub fn product(&mut self, mut x: Int, mut y: Int, mut z: Int) {
        for (constant, other) in [(x, y), (y, x)] {
            if let Some(factor) = self.fixed(constant) {
                return self.relate(
                    &[(factor, other), (-1, z)],
                    Relation::Eq,
                    0,
                    Guard::always(),
                );
            }
        }
        if x == y {
            let size = self.absolute_of(x);
            x = self.narrowed(size, [0, self.bounds(z)[1].max(0).isqrt()]);
            y = x;
            if self.list_squares(x, z) {
                return;
            }
        }
        self.separate([&mut x, &mut y, &mut z]);
        IntMulBounds::post(&mut self.solver, x, y, z);
    }

    /// Ties each bound of a natural number to that of its square, if the literals can be spared.
    /// The propagator takes the factors for strangers, and so finds no roots.
    fn list_squares(&mut self, root: Int, square: Int) -> bool {
        let [low, high] = self.bounds(root);
        let made = self.solver.solver_statistics().lazy_literals;
        if high - low > LISTED_SQUARES || made > SPARE_LITERALS {
            return false;
        }
        for value in (low..=high).rev() {
            let below = [
                !self.at_most(root, value),
                self.at_most(square, value * value),
            ];
            let above = [
                !self.at_least(root, value),
                self.at_least(square, value * value),
            ];
            self.clause(below);
            self.clause(above);
        }
        true
    }

    /// A new variable for a product whose magnitude cannot exceed `most`.
    fn product_of(&mut self, x: Int, y: Int, most: i128) -> Int {
        let ([a, b], [c, d]) = (self.bounds(x), self.bounds(y));
        let mut corners = [a * c, a * d, b * c, b * d];
        corners.sort_unstable();
        let z = self.new_between(corners[0].max(-most), corners[3].min(most));
        self.product(x, y, z);
        z
    }

    pub fn absolute(&mut self, x: Int, y: Int) {
        let is_natural = self.at_least(x, 0);
        self.equate(x, y, is_natural);
        self.equate(-x, y, !is_natural);
        self.confine(y, &[[0, self.magnitude(x) as i64]], true.into());
        for sign in [1, -1] {
            self.relate(&[(sign, x), (-1, y)], Relation::Le, 0, Guard::always());
        }
    }

    fn absolute_of(&mut self, x: Int) -> Int {
        match self.bounds(x) {
            [low, _] if low >= 0 => x,
            [_, high] if high <= 0 => -x,
            _ => {
                let y = self.new_between(0, self.magnitude(x));
                self.absolute(x, y);
                y
            }
        }
    }

    /// `x = quotient · y + remainder`, where the remainder is smaller than `y` and neither it nor
    /// the product has a sign against that of `x`.
    pub fn division(&mut self, x: Int, y: Int, quotient: Option<Int>, remainder: Option<Int>) {
        let ([low, high], most) = (self.bounds(x), self.magnitude(x));
        let quotient = quotient.unwrap_or_else(|| match self.bounds(y) {
            [least, _] if least > 0 => self.new_between(low.min(0) / least, high.max(0) / least),
            _ => self.new_between(-most, most),
        });
        let remainder = remainder.unwrap_or_else(|| {
            let most = (self.magnitude(y) - 1).max(0);
            self.new_between(low.clamp(-most, 0), high.clamp(0, most))
        });
        let multiple = match self.fixed(y) {
            Some(divisor) => (divisor, quotient),
            None => (1, self.product_of(quotient, y, most)),
        };
        self.relate(
            &[multiple, (1, remainder), (-1, x)],
            Relation::Eq,
            0,
            Guard::always(),
        );
        let size = self.absolute_of(y);
        for (x, remainder) in [(x, remainder), (-x, -remainder)] {
            self.relate(
                &[(1, remainder), (-1, size)],
                Relation::Le,
                -1,
                Guard::always(),
            );
            let signs = [self.at_least(x, 1), self.at_most(remainder, 0)];
            self.clause(signs);
        }
    }

    /// A chain of products, whose factors are the base up to the exponent, and 1 from there on.
    /// None is larger than the result, so none overflows.
    pub fn power(&mut self, base: Int, exponent: Int, result: Int) {
        let most = self.magnitude(result).max(1);
        let longest = i128::from(most.ilog2()).max(2);
        let (base, exponent) = self.shorten_power(base, exponent, longest);
        let mut power: Int = 1.into();
        for step in 1..=self.bounds(exponent)[1] {
            let is_taken = self.at_least(exponent, step);
            let factor = self.either(is_taken, base, 1.into());
            power = match step {
                1 => factor,
                _ => self.product_of(power, factor, most),
            };
        }
        self.equate(power, result, true.into());
    }

    /// The same power with an exponent in `0..=longest`. Beyond that range only the exponent's
    /// parity matters, for the base is -1, 0 or 1, or else the power is 0 or too large.
    fn shorten_power(&mut self, base: Int, exponent: Int, longest: i128) -> (Int, Int) {
        let is_negative = self.at_most(exponent, -1);
        let is_long = self.at_least(exponent, longest + 1);
        let is_beyond = self.or(&[is_negative, is_long]);
        if is_beyond == false.into() {
            return (base, exponent);
        }
        self.confine(base, &ranges::complement(&[[0, 0]]), is_negative);
        self.confine(base, &[[-1, 1]], is_long);
        let (size, parity) = (self.absolute_of(exponent), self.new_between(0, 1));
        self.division(size, 2.into(), None, Some(parity));
        let exponent = self.either(is_beyond, -parity + 2, exponent);
        let is_large = [self.at_most(base, -2), self.at_least(base, 2)];
        let is_large = self.or(&is_large);
        let vanishes = self.and(&[is_negative, is_large]);
        let base = self.either(vanishes, 0.into(), base);
        (base, self.narrowed(exponent, [0, longest]))
    }

    fn either(&mut self, condition: Lit, then: Int, otherwise: Int) -> Int {
        if condition == true.into() {
            return then;
        }
        let ([a, b], [c, d]) = (self.bounds(then), self.bounds(otherwise));
        let result = self.new_between(a.min(c), b.max(d));
        self.equate(result, then, condition);
        self.equate(result, otherwise, !condition);
        result
    }

    pub fn minimum(&mut self, mut members: Vec<Int>, mut least: Int) {
        if members.is_empty() {
            return self.fail();
        }
        self.separate(members.iter_mut().chain([&mut least]));
        IntArrayMinimumBounds::post(&mut self.solver, members, least);
    }
}
