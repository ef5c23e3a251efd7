//! Reading and narrowing domains.

use std::sync::Arc;

use microzinc_flatzinc::{Kind, Term};
use microzinc_values::ranges::{self, INFINITY, Range};

use crate::variable::{Variable, is_far};
use crate::{NONE, Store};

/// The values of an integer that has gaps among them. The list may reach past the bounds, so that
/// narrowing those copies nothing.
pub(crate) type Holes = Option<Arc<Vec<Range>>>;

/// The most ranges that making one hole may move. Beyond it the hole stays a constraint, which
/// keeps the time for many holes linear.
const MOST_MOVED: usize = 2048;

/// A domain that is not empty.
#[derive(Clone, Debug)]
pub(crate) enum Values {
    Bool,
    Int(Range, Holes),
    Float([f64; 2]),
    /// The members that it must have, and those that it may have.
    Set([Term; 2]),
}

impl Variable {
    /// The ranges that overlap the bounds. The first and the last may reach past them.
    #[inline]
    fn ranges(&self) -> &[Range] {
        match &self.holes {
            None => std::slice::from_ref(&self.bounds),
            Some(list) => overlapping(list, self.bounds),
        }
    }

    pub fn has_holes(&self) -> bool {
        self.ranges().len() > 1
    }

    #[inline]
    pub fn domain(&self) -> impl Iterator<Item = Range> {
        let [low, high] = self.bounds;
        self.ranges()
            .iter()
            .map(move |range| [range[0].max(low), range[1].min(high)])
    }

    #[inline]
    pub fn contains(&self, value: i64) -> bool {
        (self.bounds[0]..=self.bounds[1]).contains(&value)
            && self
                .holes
                .as_ref()
                .is_none_or(|list| ranges::contains(list, value))
    }

    /// The least and the greatest value inside a range.
    #[inline]
    pub fn bounds_within(&self, [low, high]: Range) -> Option<Range> {
        let [low, high] = [low.max(self.bounds[0]), high.min(self.bounds[1])];
        match &self.holes {
            _ if low > high => None,
            None => Some([low, high]),
            Some(list) => {
                let [first, last] = ranges::bounds(overlapping(list, [low, high]))?;
                Some([low.max(first), high.min(last)])
            }
        }
    }
}

fn overlapping(list: &[Range], [low, high]: Range) -> &[Range] {
    let rest = &list[list.partition_point(|range| range[1] < low)..];
    &rest[..rest.partition_point(|range| range[0] <= high)]
}

impl Store {
    /// The bounds of an integer or a Boolean.
    #[inline]
    pub fn int_bounds(&self, term: Term) -> Range {
        let term = self.resolve(term);
        match term.as_variable() {
            Some(id) => self.variable(id).bounds,
            None => [self.constants.int(term); 2],
        }
    }

    pub fn int_domain(&self, term: Term) -> Vec<Range> {
        let term = self.resolve(term);
        match term.as_variable() {
            Some(id) => self.variable(id).domain().collect(),
            None => vec![[self.constants.int(term); 2]],
        }
    }

    pub fn float_bounds(&self, term: Term) -> [f64; 2] {
        let term = self.resolve(term);
        match term.as_variable() {
            Some(id) => bytemuck::cast(self.variable(id).bounds),
            None => [term.to_float(); 2],
        }
    }

    /// The members that a set must have, and those that it may have.
    pub fn set_bounds(&self, term: Term) -> [&[Range]; 2] {
        let term = self.resolve(term);
        let bounds = term
            .as_variable()
            .map_or([term; 2], |id| bytemuck::cast(self.variable(id).bounds));
        bounds.map(|set| self.constants.set(set))
    }

    pub(crate) fn may_equal(&self, term: Term, value: i64) -> bool {
        let term = self.resolve(term);
        match term.as_variable() {
            Some(id) => self.variable(id).contains(value),
            None => self.constants.int(term) == value,
        }
    }

    /// The domain of a set that is not empty.
    pub(crate) fn int_values(&mut self, set: &[Range]) -> Values {
        let [low, high] = [set[0][0], set[set.len() - 1][1]];
        let bounds = [low.max(-INFINITY).min(high), high];
        if set.len() == 1 {
            return Values::Int(bounds, None);
        }
        if self
            .recent_holes
            .as_ref()
            .is_none_or(|recent| **recent != set)
        {
            self.recent_holes = Some(Arc::new(set.to_vec()));
        }
        Values::Int(bounds, self.recent_holes.clone())
    }

    #[inline]
    pub(crate) fn sole_value(&mut self, values: &Values) -> Option<Term> {
        match *values {
            Values::Int([low, high], _) if low == high => Some(self.constants.add_int(low)),
            Values::Float([low, high]) if low == high => Some(Term::float(low + 0.0)),
            Values::Set([lower, upper]) if lower == upper => Some(lower),
            _ => None,
        }
    }

    /// Whether a variable may take all these values.
    pub(crate) fn admits(&self, id: u32, values: &Values) -> bool {
        let variable = self.variable(id);
        let covers = |range: Range| {
            variable.bounds[0] <= range[0]
                && range[1] <= variable.bounds[1]
                && variable
                    .holes
                    .as_ref()
                    .is_none_or(|list| ranges::covers(list, range))
        };
        match values {
            Values::Bool => true,
            Values::Int(bounds, None) => covers(*bounds),
            Values::Int([low, high], Some(list)) => overlapping(list, [*low, *high])
                .iter()
                .all(|range| covers([range[0].max(*low), range[1].min(*high)])),
            Values::Float([low, high]) => {
                let bounds = self.float_bounds(variable.value);
                bounds[0] <= *low && *high <= bounds[1]
            }
            Values::Set([lower, upper]) => {
                let [must, may] = self.set_bounds(variable.value);
                ranges::is_subset(must, self.constants.set(*lower))
                    && ranges::is_subset(self.constants.set(*upper), may)
            }
        }
    }

    #[inline]
    pub(crate) fn confine(&mut self, term: Term, values: &Values) {
        match values {
            Values::Bool => {}
            Values::Int(bounds, holes) => {
                self.tighten(term, *bounds);
                if let Some(list) = holes {
                    self.intersect(term, list);
                }
            }
            Values::Float(bounds) => self.narrow_float(term, *bounds),
            Values::Set(bounds) => {
                let [lower, upper] = bounds.map(|set| self.constants.set(set).to_vec());
                self.narrow_set(term, &lower, &upper);
            }
        }
    }

    /// Keeps an integer inside bounds that the model asks for.
    pub(crate) fn narrow(&mut self, term: Term, bounds: Range) {
        if bounds.into_iter().any(is_far)
            && let Some(id) = self.resolve(term).as_variable()
        {
            let [low, high] = self.variable(id).bounds;
            if is_far(bounds[0]) && bounds[0] > low || is_far(bounds[1]) && bounds[1] < high {
                self.variable_mut(id).keeps_far_bounds = true;
            }
        }
        self.tighten(term, bounds);
    }

    fn tighten(&mut self, term: Term, [low, high]: Range) {
        let term = self.find(term);
        let Some(id) = term.as_variable() else {
            if !(low..=high).contains(&self.constants.int(term)) {
                self.contradict();
            }
            return;
        };
        let range = if term.is_complement() {
            [high, low].map(|bound| 1_i64.saturating_sub(bound))
        } else {
            [low, high]
        };
        match self.variable(id).bounds_within(range) {
            None => self.contradict(),
            Some(bounds) if bounds == self.variable(id).bounds => {}
            Some(bounds) => {
                let value = (bounds[0] == bounds[1]).then(|| self.constants.add_int(bounds[0]));
                self.set_bounds_of(id, bounds, value);
            }
        }
    }

    /// Keeps only the values of an integer that lie in a set.
    pub(crate) fn intersect(&mut self, term: Term, set: &[Range]) {
        if let [range] = set {
            return self.narrow(term, *range);
        }
        let term = self.find(term);
        let old = self.int_domain(term);
        let new = ranges::intersection(&old, overlapping(set, self.int_bounds(term)));
        let Some(bounds) = ranges::bounds(&new) else {
            return self.contradict();
        };
        if new.len() > 1 && new != old {
            let variable = self.change(term.0 as u32);
            variable.holes = Some(Arc::new(new));
            variable.is_implied = false;
        }
        self.narrow(term, bounds);
    }

    /// Takes a value from the domain of a variable that has it, unless that is too much work.
    pub(crate) fn punch(&mut self, id: u32, value: i64) -> bool {
        let Variable {
            bounds: [low, high],
            ref holes,
            ..
        } = *self.variable(id);
        if value == low || value == high {
            let rest = if value == low {
                [low + 1, high]
            } else {
                [low, high - 1]
            };
            self.narrow(Term::variable(id), rest);
            return true;
        }
        let at = holes
            .as_ref()
            .map_or(0, |list| list.partition_point(|range| range[1] < value));
        if holes
            .as_ref()
            .is_some_and(|list| list.len() - at > MOST_MOVED)
        {
            return false;
        }
        let variable = self.change(id);
        variable.is_implied = false;
        let list = Arc::make_mut(
            variable
                .holes
                .get_or_insert_with(|| Arc::new(vec![[low, high]])),
        );
        let halves = [[list[at][0], value - 1], [value + 1, list[at][1]]];
        list.splice(
            at..=at,
            halves.into_iter().filter(|[low, high]| low <= high),
        );
        true
    }

    pub(crate) fn narrow_float(&mut self, term: Term, [low, high]: [f64; 2]) {
        let term = self.find(term);
        let old = self.float_bounds(term);
        let new = [low.max(old[0]) + 0.0, high.min(old[1]) + 0.0];
        if new == old {
            return;
        }
        match term.as_variable() {
            Some(id)
                if new[0] <= new[1] && new[0] < f64::INFINITY && new[1] > f64::NEG_INFINITY =>
            {
                self.set_bounds_of(
                    id,
                    bytemuck::cast(new),
                    (new[0] == new[1]).then(|| Term::float(new[0])),
                );
            }
            _ => self.contradict(),
        }
    }

    /// Makes a set hold all of `lower` and nothing outside `upper`.
    pub(crate) fn narrow_set(&mut self, term: Term, lower: &[Range], upper: &[Range]) {
        let term = self.find(term);
        let [must, may] = self.set_bounds(term);
        let [lower, upper] = [ranges::union(must, lower), ranges::intersection(may, upper)];
        if lower == must && upper == may {
            return;
        }
        match term.as_variable() {
            Some(id) if ranges::is_subset(&lower, &upper) => {
                let bounds = [lower, upper].map(|set| self.constants.add_set(&set));
                self.set_bounds_of(
                    id,
                    bytemuck::cast(bounds),
                    (bounds[0] == bounds[1]).then_some(bounds[0]),
                );
            }
            _ => self.contradict(),
        }
    }

    /// Gives a variable narrower bounds, and its value if they leave just one.
    fn set_bounds_of(&mut self, id: u32, bounds: [i64; 2], value: Option<Term>) {
        let variable = self.change(id);
        variable.bounds = bounds;
        variable.is_implied = false;
        let Some(value) = value else { return };
        variable.value = value;
        let definition = std::mem::replace(&mut variable.definition, NONE);
        if definition != NONE && variable.kind == Kind::Bool {
            self.agenda.push(definition);
        }
        self.statistics.fixed += 1;
    }
}
