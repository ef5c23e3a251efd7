//! Finite domains for all variables.
//!
//! Huub needs bounds, and is wrong without warning near the ends of 64 bits. Missing bounds are
//! inferred from the constraints where that is easy, and assumed where it is not. The free
//! variables are bounded first, so that those defined from them get all the room they need.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Domain, Kind, Model, Predicate, Term};
use microzinc_values::ranges::{self, Range};

use crate::Error;
use crate::linear::{Linear, Relation};

/// No integer in the solver is larger, so a sum or a difference of a few fits in 64 bits.
pub const LIMIT: i64 = (1 << 61) - 1;

/// The least bound that is assumed for a free variable.
const ASSUMED: i64 = i32::MAX as i64;

/// The most values that a set variable may choose from.
const UNIVERSE: i64 = 1 << 20;

/// Stands for a bound beyond [`LIMIT`]. Products of two still fit.
const UNBOUNDED: i128 = 1 << 63;

const SWEEPS: usize = 32;

pub struct Domains {
    /// The values of an integer or a Boolean, or those that a set may hold.
    values: Vec<Vec<Range>>,
    /// The smallest magnitude that an integer was assumed not to exceed.
    pub assumed: Option<i64>,
}

impl Domains {
    pub fn of(model: &Model) -> Result<Self, Error> {
        let values = (0..model.variables.len() as u32).map(|id| match model.domain(id) {
            Domain::Int(set) | Domain::Set(set) => set.to_vec(),
            Domain::Bool | Domain::Float(_) => vec![[0, 1]],
        });
        let domains = Self {
            values: values.collect(),
            assumed: None,
        };
        let mut inference = Inference { model, domains };
        inference.run();
        inference.assume(inference.room(), false)?;
        inference.run();
        inference.assume(LIMIT, true)?;
        Ok(inference.domains)
    }

    pub fn get(&self, variable: u32) -> &[Range] {
        &self.values[variable as usize]
    }

    pub fn assume(&mut self, limit: i64) {
        self.assumed = Some(self.assumed.map_or(limit, |earlier| earlier.min(limit)));
    }
}

struct Inference<'a> {
    model: &'a Model,
    domains: Domains,
}

impl Inference<'_> {
    fn variables(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.model.variables.len() as u32).map(Term::variable)
    }

    fn missing_bounds(&self, term: Term) -> usize {
        let bounds = self.bounds(term);
        bounds.iter().filter(|it| it.abs() == UNBOUNDED).count()
    }

    /// Sweeps over the constraints for as long as that gives bounds where there were none.
    fn run(&mut self) {
        let mut before = usize::MAX;
        for _ in 0..SWEEPS {
            let missing = self.variables().map(|it| self.missing_bounds(it)).sum();
            if missing == 0 || missing == before {
                return;
            }
            before = missing;
            for constraint in self.model.constraints() {
                if let Predicate::Builtin(builtin) = constraint.predicate {
                    self.infer(builtin, &constraint.arguments().collect::<Vec<_>>());
                }
            }
        }
    }

    /// A bound well beyond the numbers that the model mentions.
    fn room(&self) -> i64 {
        let declared = (0..self.model.variables.len() as u32).map(|id| self.model.domain(id));
        let declared = declared.filter_map(|domain| match domain {
            Domain::Int(set) => ranges::bounds(set),
            _ => None,
        });
        let finite = declared
            .flatten()
            .filter(|&bound| !ranges::is_infinite(bound));
        let mut numbers: Vec<_> = finite.map(i128::from).collect();
        let inferred = self.variables().flat_map(|it| self.bounds(it));
        numbers.extend(inferred.filter(|bound| bound.abs() < UNBOUNDED));
        for constraint in self.model.constraints() {
            let parameters = self.model.parameters(constraint.predicate);
            for (parameter, argument) in parameters.iter().zip(constraint.arguments()) {
                if let (Kind::Int, Arg::Term(term)) = (parameter.kind, argument) {
                    numbers.extend((!term.is_variable()).then(|| self.bounds(term)[0]));
                }
            }
        }
        let largest = numbers.iter().map(|number| number.abs()).max().unwrap_or(0);
        (4 * largest).clamp(ASSUMED.into(), LIMIT.into()) as i64
    }

    fn assume(&mut self, limit: i64, is_final: bool) -> Result<(), Error> {
        for (id, variable) in self.model.variables.iter().enumerate() {
            let is_unbounded = self.missing_bounds(Term::variable(id as u32)) > 0;
            let values = &mut self.domains.values[id];
            let refusal = |what: &str| Error::Unsupported {
                what: what.to_owned(),
                origin: variable.origin,
            };
            if variable.kind == Kind::Set {
                if is_final && ranges::card(values).is_none_or(|size| size > UNIVERSE) {
                    return Err(refusal("a set variable over more than a million values"));
                }
            } else if is_unbounded && (is_final || !variable.is_defined) {
                *values = ranges::intersection(values, &[[-limit, limit]]);
                if values.is_empty() {
                    return Err(refusal("an integer variable of more than 61 bits"));
                }
                self.domains.assume(limit);
            }
        }
        Ok(())
    }

    fn bounds(&self, term: Term) -> [i128; 2] {
        let bounds = match term.as_variable() {
            Some(id) => ranges::bounds(self.domains.get(id)).unwrap_or([0, 0]),
            None => [self.model.constants.int(term); 2],
        };
        let [low, high] = bounds.map(i128::from);
        [
            if bounds[0] < -LIMIT { -UNBOUNDED } else { low },
            if bounds[1] > LIMIT { UNBOUNDED } else { high },
        ]
    }

    fn hull(&self, terms: &[Term]) -> [i128; 2] {
        let all = terms.iter().map(|&term| self.bounds(term));
        let hull = all.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        hull.unwrap_or([0, 0])
    }

    fn magnitude(&self, term: Term) -> i128 {
        let [low, high] = self.bounds(term);
        high.max(-low)
    }

    fn universe(&self, terms: &[Term]) -> Vec<Range> {
        let sets = terms.iter().flat_map(|&term| match term.as_variable() {
            Some(id) => self.domains.get(id),
            None => self.model.constants.set(term),
        });
        ranges::normalise(sets.copied().collect())
    }

    fn restrict(&mut self, term: Term, set: &[Range]) {
        if let Some(id) = term.as_variable() {
            let values = &mut self.domains.values[id as usize];
            *values = ranges::intersection(values, set);
        }
    }

    fn bound(&mut self, term: Term, bounds: [i128; 2]) {
        let range = bounds.map(|bound| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64);
        self.restrict(term, &ranges::normalise(vec![range]));
    }

    fn infer(&mut self, builtin: Builtin, arguments: &[Arg<'_>]) {
        if let Some(linear) = Linear::of(self.model, builtin, arguments) {
            let signs: &[i128] = match linear.relation {
                Relation::Eq => &[1, -1],
                Relation::Le => &[1],
                Relation::Ne => &[],
            };
            return signs.iter().for_each(|&it| self.infer_linear(&linear, it));
        }
        let list = |position: usize| arguments[position].terms();
        let term = |position: usize| list(position)[0];
        match builtin {
            IntTimes if term(0) == term(1) => {
                self.bound(term(2), [0, self.magnitude(term(0)).pow(2)]);
                if let [_, most @ 0..UNBOUNDED] = self.bounds(term(2)) {
                    self.bound(term(0), [-most.isqrt(), most.isqrt()]);
                }
            }
            IntTimes | IntDiv | IntMod | IntPow | IntPowFixed | IntMin | IntMax => {
                self.bound(term(2), self.image(builtin, term(0), term(1)));
            }
            IntAbs => {
                self.bound(term(1), [0, self.magnitude(term(0))]);
                let most = self.magnitude(term(1));
                self.bound(term(0), [-most, most]);
            }
            ArrayIntMaximum | ArrayIntMinimum => self.bound(term(0), self.hull(list(1))),
            ArrayIntElement | ArrayVarIntElement => self.bound(term(2), self.hull(list(1))),
            SetIn => self.restrict(term(0), &self.universe(list(1))),
            SetCard => {
                let most = ranges::card(&self.universe(list(0))).unwrap_or(i64::MAX);
                self.restrict(term(1), &[[0, most]]);
            }
            SetEq | SetSubset | SetSuperset => {
                if builtin != SetSuperset {
                    self.restrict(term(0), &self.universe(list(1)));
                }
                if builtin != SetSubset {
                    self.restrict(term(1), &self.universe(list(0)));
                }
            }
            SetUnion | SetSymdiff => self.restrict(term(2), &self.universe(&[term(0), term(1)])),
            SetDiff => self.restrict(term(2), &self.universe(list(0))),
            SetIntersect => (0..2).for_each(|at| self.restrict(term(2), &self.universe(list(at)))),
            ArraySetElement | ArrayVarSetElement => self.restrict(term(2), &self.universe(list(1))),
            _ => {}
        }
        if builtin.name().ends_with("_element") {
            self.bound(term(0), [1, list(1).len() as i128]);
        }
    }

    /// Bounds on the result of a function of two integers.
    fn image(&self, builtin: Builtin, x: Term, y: Term) -> [i128; 2] {
        let ([a, b], [c, d]) = (self.bounds(x), self.bounds(y));
        let most = match builtin {
            IntMin => return [a.min(c), b.min(d)],
            IntMax => return [a.max(c), b.max(d)],
            IntTimes => {
                let mut corners = [a * c, a * d, b * c, b * d];
                corners.sort_unstable();
                return [corners[0], corners[3]];
            }
            IntDiv => self.magnitude(x),
            IntMod => self.magnitude(x).min(self.magnitude(y)),
            _ => self
                .magnitude(x)
                .max(1)
                .saturating_pow(d.clamp(0, 64) as u32),
        };
        [-most, most]
    }

    /// From `sign · (sum + constant) ≤ 0`: each term is at most what the least of the others leave.
    fn infer_linear(&mut self, linear: &Linear, sign: i128) {
        let terms = linear.terms.iter().filter(|term| term.0 != 0);
        let least = terms.map(|&(coefficient, term)| {
            let coefficient = sign * coefficient;
            let bound = self.bounds(term)[usize::from(coefficient < 0)];
            let least = (bound.abs() < UNBOUNDED).then(|| coefficient * bound);
            (coefficient, term, least)
        });
        let least: Vec<_> = least.collect();
        let unbounded = least.iter().filter(|it| it.2.is_none()).count();
        let mut known = least.iter().filter_map(|it| it.2);
        let Some(total) = known.try_fold(sign * linear.constant, i128::checked_add) else {
            return;
        };
        for (coefficient, term, own) in least {
            if unbounded == usize::from(own.is_none()) {
                let most = own.unwrap_or(0).saturating_sub(total);
                let most = most.div_euclid(coefficient.abs());
                match coefficient > 0 {
                    true => self.bound(term, [-UNBOUNDED, most]),
                    false => self.bound(term, [most.saturating_neg(), UNBOUNDED]),
                }
            }
        }
    }
}
