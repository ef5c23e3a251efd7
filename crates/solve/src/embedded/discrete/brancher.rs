//! Labelling, with FlatZinc's ways of choosing a variable and a value. Huub's own branchers know
//! few of them, and measure a domain by its width.

use huub::actions::{
    BrancherInitActions, ConstructionActions, DecisionActions, IntDecisionActions,
    IntInspectionActions, ReasoningContext, Trailed,
};
use huub::solver::IntLitMeaning::{self, Eq, GreaterEq, Less, NotEq};
use huub::solver::branchers::{Brancher, Directive};

use super::encoder::{Encoder, Int, Lit};

/// The values of a domain are listed only up to this width. A wider one is taken to have no gaps.
const LISTED: i64 = 256;

/// Above this width, trying the least value first could take for ever.
const WIDE: i64 = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Input,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    Occurrence,
    MostConstrained,
    MaxRegret,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Min,
    Max,
    Median,
    Middle,
    Random,
    Split,
    ReverseSplit,
    SplitRandom,
    Interval,
    NotMin,
    NotMax,
    NotMedian,
    NotRandom,
    /// `Min`, but a wide domain is explored outwards from zero, in steps that double.
    Modest,
}

#[derive(Clone, Debug)]
pub struct Labelling {
    /// Each with the number of its constraints.
    variables: Vec<(Int, i64)>,
    order: Order,
    choice: Choice,
    /// The variables before this position are fixed.
    first_open: Trailed<usize>,
    /// The position that was decided on last, on any branch, and the value that it was aimed at.
    latest: Option<(usize, i64)>,
    random: fastrand::Rng,
}

impl Labelling {
    /// Labels these variables once those of the earlier labellings are fixed.
    pub fn add(
        encoder: &mut Encoder<'_>,
        variables: Vec<(Int, i64)>,
        (order, choice): (Order, Choice),
        random: fastrand::Rng,
    ) {
        let labelling = Self {
            variables,
            order,
            choice,
            first_open: encoder.solver.new_trailed(0),
            latest: None,
            random,
        };
        encoder.solver.push_brancher(Box::new(labelling));
    }

    /// The variable with the least score goes next.
    fn score(&self, domain: &Values<'_>, degree: i64) -> (i64, i64) {
        match self.order {
            Order::Input => (0, 0),
            Order::FirstFail => (domain.size(), 0),
            Order::AntiFirstFail => (-domain.size(), 0),
            Order::Smallest => (domain.low, 0),
            Order::Largest => (-domain.high, 0),
            Order::Occurrence => (-degree, 0),
            Order::MostConstrained => (domain.size(), -degree),
            Order::MaxRegret => (domain.low - domain.nth(1), 0),
        }
    }

    /// Huub learns nothing from one value about the next. So once a value of a wide domain has
    /// failed, the rest is halved towards it, which keeps an ascending or a descending order.
    fn decision(&mut self, position: usize, domain: &Values<'_>) -> IntLitMeaning {
        let Values { low, high, .. } = *domain;
        if let Some((latest, aim)) = self.latest
            && latest == position
            && high - low >= LISTED
        {
            let middle = low + (high - low) / 2;
            return if aim <= middle {
                Less(middle + 1)
            } else {
                GreaterEq(middle + 1)
            };
        }
        let decision = self.first_try(domain);
        let aim = match (self.choice, decision) {
            (Choice::Modest, _) if high - low > WIDE => None,
            (Choice::Min | Choice::Modest, _) => Some(i64::MIN),
            (Choice::Max, _) => Some(i64::MAX),
            (_, Eq(value)) => Some(value),
            _ => None,
        };
        self.latest = aim.map(|aim| (position, aim));
        domain.by_bounds(decision)
    }

    fn first_try(&mut self, domain: &Values<'_>) -> IntLitMeaning {
        let Values { low, high, .. } = *domain;
        let middle = low + (high - low) / 2;
        let median = || domain.nth((domain.size() - 1) / 2);
        match self.choice {
            Choice::Modest if high - low > WIDE => match (low, high) {
                (0.., _) => Less(middle.min(2 * low) + 1),
                (_, ..0) => GreaterEq((middle + 1).max(2 * high)),
                _ => GreaterEq(0),
            },
            Choice::Min | Choice::Modest => Less(low + 1),
            Choice::Max => GreaterEq(high),
            Choice::NotMin => GreaterEq(low + 1),
            Choice::NotMax => Less(high),
            Choice::Median => Eq(median()),
            Choice::NotMedian => NotEq(median()),
            Choice::Middle => Eq(domain.nearest_to_middle()),
            Choice::Random => Eq(domain.nth(self.random.i64(0..domain.size()))),
            Choice::NotRandom => NotEq(domain.nth(self.random.i64(0..domain.size()))),
            Choice::SplitRandom if self.random.bool() => GreaterEq(middle + 1),
            Choice::Split | Choice::SplitRandom => Less(middle + 1),
            Choice::ReverseSplit => GreaterEq(middle + 1),
            Choice::Interval => Less(domain.first_gap().unwrap_or(middle + 1)),
        }
    }
}

impl<Context> Brancher<Context> for Labelling
where
    Context: DecisionActions + ReasoningContext<Atom = Lit>,
    Int: IntDecisionActions<Context>,
{
    fn decide(&mut self, context: &mut Context) -> Directive {
        let start = context.trailed(self.first_open);
        let mut open = (start..self.variables.len())
            .filter(|&position| self.variables[position].0.val(context).is_none());
        let Some(first) = open.next() else {
            return Directive::Exhausted;
        };
        let score = |&position: &usize| {
            let (x, degree) = self.variables[position];
            let contains = |value| x.in_domain(context, value);
            self.score(&Values::new(x.bounds(context), &contains), degree)
        };
        let rivals = open.take_while(|_| self.order != Order::Input);
        let chosen = [first].into_iter().chain(rivals).min_by_key(score);
        let chosen = chosen.unwrap_or(first);
        let x = self.variables[chosen].0;
        let contains = |value| x.in_domain(context, value);
        let domain = Values::new(x.bounds(context), &contains);
        let decision = self.decision(chosen, &domain);
        context.set_trailed(self.first_open, first);
        Directive::Select(x.lit(context, decision))
    }
}

/// The domain of a variable that is not fixed.
#[derive(Clone, Copy)]
struct Values<'a> {
    low: i64,
    high: i64,
    contains: &'a dyn Fn(i64) -> bool,
}

impl<'a> Values<'a> {
    fn new((low, high): (i64, i64), contains: &'a dyn Fn(i64) -> bool) -> Self {
        Self {
            low,
            high,
            contains,
        }
    }

    /// The same decision on a bound, if it is one: a new `=` literal would move it only later.
    fn by_bounds(&self, decision: IntLitMeaning) -> IntLitMeaning {
        match decision {
            Eq(value) if value == self.low => Less(value + 1),
            Eq(value) if value == self.high => GreaterEq(value),
            NotEq(value) if value == self.low || value == self.high => !self.by_bounds(Eq(value)),
            other => other,
        }
    }

    fn listed(&self) -> Option<impl Iterator<Item = i64>> {
        let is_member =
            |&value: &i64| value == self.low || value == self.high || (self.contains)(value);
        let members = (self.low..=self.high).filter(is_member);
        (self.high - self.low < LISTED).then_some(members)
    }

    fn size(&self) -> i64 {
        let width = self.high - self.low + 1;
        self.listed()
            .map_or(width, |members| members.count() as i64)
    }

    fn nth(&self, position: i64) -> i64 {
        let member = match self.listed() {
            Some(mut members) => members.nth(position as usize),
            None => Some(self.low + position).filter(|&value| (self.contains)(value)),
        };
        member.unwrap_or(self.low)
    }

    fn nearest_to_middle(&self) -> i64 {
        let distance = |value: &i64| (2 * value - self.low - self.high).abs();
        let nearest = self
            .listed()
            .and_then(|members| members.min_by_key(distance));
        nearest.unwrap_or_else(|| self.nth((self.high - self.low) / 2))
    }

    fn first_gap(&self) -> Option<i64> {
        let mut pairs = self.listed()?.zip(self.low..);
        pairs.find(|pair| pair.0 != pair.1).map(|pair| pair.1)
    }
}
