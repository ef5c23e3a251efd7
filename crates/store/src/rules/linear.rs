//! Linear expressions over integers.
//!
//! In normal form the variables are unfixed, distinct and ascending, and no coefficient is 0.

use microzinc_flatzinc::{Kind, Term};
use microzinc_values::ranges::{self, INFINITY, Range, is_infinite};
use smallvec::SmallVec;

use crate::builtins::paired;
use crate::constraint::{Constraint, Image, Op, Sink, Words};
use crate::domain::Values;
use crate::interval::{self, FAR};
use crate::{Error, NONE, Relation, Result, Store};

/// A sum of this many variables takes its variable's place wherever that occurs.
const SHORT: u32 = 3;

#[derive(Default)]
pub(crate) struct Linear {
    /// Variables with their coefficients.
    pub terms: SmallVec<[(u32, i64); 8]>,
    pub constant: i128,
}

/// The least and the greatest value of some terms.
#[derive(Default)]
pub(super) struct Extent {
    /// The sums of the bounds that there are.
    finite: [i128; 2],
    /// How many terms lack one.
    unbounded: [u32; 2],
    /// The greatest difference between the bounds of one term. `i128::MAX` if one is missing.
    pub widest: i128,
}

impl Extent {
    #[inline]
    pub fn bounds(&self) -> [i128; 2] {
        self.without([0, 0])
    }

    /// The bounds of the other terms. One that is missing is far beyond any constant.
    #[inline]
    pub fn without(&self, term: [i128; 2]) -> [i128; 2] {
        let side =
            |side: usize, missing: i128| match (self.unbounded[side], term[side].abs() == FAR) {
                (0, _) => self.finite[side] - term[side],
                (1, true) => self.finite[side],
                _ => missing,
            };
        [side(0, i128::MIN / 2), side(1, i128::MAX / 2)]
    }
}

/// The bounds of a multiple. One that is missing, or too large to sum, is [`FAR`].
#[inline]
pub(super) fn scaled(coefficient: i64, [low, high]: Range) -> [i128; 2] {
    let side = |bound: i64, missing: i128| {
        let product = i128::from(coefficient) * i128::from(bound);
        if is_infinite(bound) || product.abs() >= FAR {
            missing
        } else {
            product
        }
    };
    let [least, most] = if coefficient > 0 {
        [low, high]
    } else {
        [high, low]
    };
    [side(least, -FAR), side(most, FAR)]
}

impl Linear {
    #[inline]
    fn add_constant(&mut self, factor: i64, value: i64) -> Result<()> {
        self.constant += i128::from(factor) * i128::from(value);
        if (-1 << 120..1 << 120).contains(&self.constant) {
            Ok(())
        } else {
            Err(Error::IntegerOverflow)
        }
    }

    /// Sorts the terms, and adds up those of one variable.
    #[inline]
    pub(super) fn merge(&mut self) -> Result<()> {
        if self.terms.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok(());
        }
        self.terms.sort_unstable_by_key(|term| term.0);
        if self.terms.is_sorted_by(|a, b| a.0 < b.0) {
            return Ok(());
        }
        let mut fits = true;
        self.terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                let sum = kept.1.checked_add(next.1).filter(|&sum| sum != i64::MIN);
                fits &= sum.is_some();
                kept.1 = sum.unwrap_or(1);
            }
            next.0 == kept.0
        });
        self.terms.retain(|term| term.1 != 0);
        if fits {
            Ok(())
        } else {
            Err(Error::IntegerOverflow)
        }
    }

    #[inline]
    pub(super) fn negate(&mut self) {
        self.terms.iter_mut().for_each(|term| term.1 = -term.1);
        self.constant = -self.constant;
    }
}

impl Store {
    /// Adds a multiple of a term.
    #[inline(always)]
    pub(crate) fn gather(&mut self, linear: &mut Linear, factor: i64, term: Term) -> Result<()> {
        let term = self.find(term);
        match term.as_variable() {
            None => return linear.add_constant(factor, self.constants.int(term)),
            Some(_) if factor == 0 => {}
            Some(_) if factor == i64::MIN => return Err(Error::IntegerOverflow),
            Some(id) if term.is_complement() => {
                linear.terms.push((id, -factor));
                return linear.add_constant(factor, 1);
            }
            Some(id) => linear.terms.push((id, factor)),
        }
        Ok(())
    }

    pub(crate) fn weighted(&mut self, factors: &[Term], terms: &[Term]) -> Result<Linear> {
        let mut linear = Linear::default();
        for (factor, term) in paired(factors, terms)? {
            self.gather(&mut linear, self.constants.int(factor), term)?;
        }
        Ok(linear)
    }

    #[inline]
    pub(crate) fn int_compare(
        &mut self,
        relation: Relation,
        pairs: impl IntoIterator<Item = (i64, Term)>,
        sink: Sink,
    ) -> Result<Term> {
        let mut linear = Linear::default();
        for (factor, term) in pairs {
            self.gather(&mut linear, factor, term)?;
        }
        self.compare(relation, &mut linear, sink)
    }

    #[inline]
    pub(crate) fn int_sum(
        &mut self,
        pairs: impl IntoIterator<Item = (i64, Term)>,
        sink: Sink,
    ) -> Result<Term> {
        let mut linear = Linear::default();
        for (factor, term) in pairs {
            self.gather(&mut linear, factor, term)?;
        }
        self.total(&mut linear, sink)
    }

    pub(crate) fn repost_linear(&mut self, op: Op, words: &[Term], sink: Sink) -> Result<Term> {
        let mut linear = Linear::default();
        for pair in words[1..].chunks_exact(2) {
            self.gather(&mut linear, self.constants.int(pair[0]), pair[1])?;
        }
        self.gather(&mut linear, if op == Op::Sum { 1 } else { -1 }, words[0])?;
        match op {
            Op::Eq => self.compare(Relation::Eq, &mut linear, sink),
            Op::Le => self.compare(Relation::Le, &mut linear, sink),
            _ => self.total(&mut linear, sink),
        }
    }

    /// The sum that is to stand in for a variable.
    #[inline]
    pub(super) fn expansion(&self, id: u32, op: Op) -> Option<Constraint> {
        let variable = self.variable(id);
        if !variable.is_implied {
            return None;
        }
        let definition = self.constraints.get(variable.definition as usize)?;
        let is_short = variable.is_anonymous && definition.length <= 1 + 2 * SHORT;
        let fits = definition.op == op && (is_short || variable.is_inlined);
        (fits && self.resolve(definition.result) == variable.value).then_some(*definition)
    }

    /// Replaces variables by their sums. Each step leads to older variables, so it ends.
    #[inline(always)]
    pub(super) fn expand(&mut self, linear: &mut Linear) -> Result<()> {
        let has_sums = linear
            .terms
            .iter()
            .any(|term| self.expansion(term.0, Op::Sum).is_some());
        if has_sums {
            self.expand_sums(linear)
        } else {
            Ok(())
        }
    }

    fn expand_sums(&mut self, linear: &mut Linear) -> Result<()> {
        let mut position = 0;

        while let Some(&(id, factor)) = linear.terms.get(position) {
            match self
                .expansion(id, Op::Sum)
                .filter(|sum| self.scales(sum, factor))
            {
                None => position += 1,
                Some(sum) => {
                    linear.terms.swap_remove(position);
                    self.gather_sum(linear, factor, &sum)?;
                }
            }
        }
        linear.merge()
    }

    /// Whether a multiple of a sum has numbers that solvers can hold.
    fn scales(&self, sum: &Constraint, factor: i64) -> bool {
        let words = self.words_of(sum);
        let fits = |&word: &Term| {
            self.constants
                .int(word)
                .checked_mul(factor)
                .is_some_and(|product| i32::try_from(product).is_ok())
        };
        factor.abs() == 1 || fits(&words[0]) && words[1..].iter().step_by(2).all(fits)
    }

    fn gather_sum(&mut self, linear: &mut Linear, factor: i64, sum: &Constraint) -> Result<()> {
        self.statistics.inlined += 1;
        let start = sum.start as usize;
        for at in (start + 1..start + sum.length as usize).step_by(2) {
            self.gather(
                linear,
                factor * self.constants.int(self.words[at]),
                self.words[at + 1],
            )?;
        }
        self.gather(linear, factor, self.words[start])
    }

    #[inline]
    pub(super) fn extent(&self, linear: &Linear) -> Extent {
        let mut extent = Extent::default();
        for &(id, coefficient) in &linear.terms {
            let bounds = scaled(coefficient, self.variable(id).bounds);
            extent.widest = extent.widest.max(bounds[1] - bounds[0]);
            for (side, bound) in bounds.into_iter().enumerate() {
                if bound == [-FAR, FAR][side] {
                    extent.widest = i128::MAX;
                    extent.unbounded[side] += 1;
                } else {
                    extent.finite[side] += bound;
                }
            }
        }
        extent
    }

    /// The words of a linear operation. They leave room to negate it, or any of its variables.
    #[inline]
    pub(super) fn pack(
        &mut self,
        linear: &Linear,
        constant: i128,
        words: &mut Words,
    ) -> Result<()> {
        let mut weight = constant.abs();
        words.resize(
            1 + 2 * linear.terms.len(),
            self.constants.add_int(constant as i64),
        );
        for (pair, &(id, coefficient)) in words[1..].as_chunks_mut().0.iter_mut().zip(&linear.terms)
        {
            weight += i128::from(coefficient.abs());
            *pair = [self.constants.add_int(coefficient), Term::variable(id)];
        }
        if weight < i128::from(i64::MAX - 1) {
            Ok(())
        } else {
            Err(Error::IntegerOverflow)
        }
    }

    /// The value of a linear expression.
    pub(crate) fn total(&mut self, linear: &mut Linear, sink: Sink) -> Result<Term> {
        linear.merge()?;
        if self.simplifies {
            if let Some(value) = sink.and_then(|sink| self.fixed(sink)) {
                self.gather(linear, -1, value)?;
                return self
                    .compare(Relation::Eq, linear, Some(Term::TRUE))
                    .map(|_| value);
            }
            if let Some(term) = self.as_term(linear) {
                return self.conclude(term, sink);
            }
            self.expand(linear)?;
        }
        if linear.terms.is_empty() {
            let value = self.constants.add_int(
                linear
                    .constant
                    .try_into()
                    .map_err(|_| Error::IntegerOverflow)?,
            );
            return self.conclude(value, sink);
        }
        if let Some(term) = self
            .as_term(linear)
            .filter(|_| self.simplifies || sink.is_none())
        {
            return self.conclude(term, sink);
        }
        let values = self.sum_values(linear)?;
        let mut words = Words::new();
        self.pack(linear, linear.constant, &mut words)?;
        self.share(Op::Sum, &words, Image::total(values), sink)
    }

    fn as_term(&self, linear: &Linear) -> Option<Term> {
        match (&linear.terms[..], linear.constant) {
            (&[(id, 1)], 0) => Some(Term::variable(id)),
            (&[(id, -1)], 1) if self.variable(id).is_binary() => Some(!Term::variable(id)),
            _ => None,
        }
    }

    fn sum_values(&mut self, linear: &Linear) -> Result<Values> {
        let bounds = interval::clamp(
            self.extent(linear)
                .bounds()
                .map(|bound| bound + linear.constant),
        )?;
        if let [(id, sign @ (1 | -1))] = linear.terms[..]
            && self.variable(id).has_holes()
            && let Ok(offset) = i64::try_from(linear.constant)
        {
            let moved = shifted(self.variable(id).domain(), sign, offset);
            return Ok(self.int_values(&moved));
        }
        Ok(Values::Int(bounds, None))
    }

    /// Keeps an integer inside a set. If it is another variable plus a constant, that is kept
    /// inside too, so that the sum goes on restricting nothing.
    pub(crate) fn restrict(&mut self, term: Term, set: &[Range]) -> Result<()> {
        let term = self.find(term);
        let sum = term
            .as_variable()
            .filter(|_| self.simplifies && !term.is_complement());
        let sum = sum.and_then(|id| self.expansion(id, Op::Sum));
        self.intersect(term, set);
        if let Some(sum) = sum
            && let [offset, sign, source] = *self.words_of(&sum)
            && let (offset, sign @ (1 | -1)) =
                (self.constants.int(offset), self.constants.int(sign))
        {
            self.intersect(source, &shifted(set.iter().copied(), sign, -sign * offset));
            let id = term.0 as u32;
            if self.variable(id).definition != NONE && self.variable(id).kind == Kind::Int {
                self.variable_mut(id).is_implied = true;
            }
        }
        Ok(())
    }
}

/// The set of `sign * x + offset`. What is unbounded stays so.
fn shifted(set: impl Iterator<Item = Range>, sign: i64, offset: i64) -> Vec<Range> {
    let shift = |bound: i64| {
        if is_infinite(bound) {
            sign * bound.signum() * INFINITY
        } else {
            (sign * bound).saturating_add(offset).max(-INFINITY)
        }
    };
    ranges::normalise(
        set.map(|[low, high]| {
            if sign > 0 {
                [shift(low), shift(high)]
            } else {
                [shift(high), shift(low)]
            }
        })
        .collect(),
    )
}
