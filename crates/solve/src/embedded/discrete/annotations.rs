//! Turns search annotations into labellings, and adds one for the variables they leave out.

use microzinc_flatzinc::{Annotation, Goal, Kind, Model, Term};

use super::brancher::{Choice, Labelling, Order};
use super::encoder::{EAGER_ORDER, Encoder, Int, Lit, Slot};

/// With more variables than this, looking for the smallest domain at every node costs too much.
const COMPARED: usize = 1000;

const ORDERS: [(&str, Order); 8] = [
    ("input_order", Order::Input),
    ("first_fail", Order::FirstFail),
    ("anti_first_fail", Order::AntiFirstFail),
    ("smallest", Order::Smallest),
    ("largest", Order::Largest),
    ("occurrence", Order::Occurrence),
    ("most_constrained", Order::MostConstrained),
    ("max_regret", Order::MaxRegret),
];

const CHOICES: [(&str, Choice); 14] = [
    ("indomain", Choice::Min),
    ("indomain_min", Choice::Min),
    ("indomain_max", Choice::Max),
    ("indomain_median", Choice::Median),
    ("indomain_middle", Choice::Middle),
    ("indomain_random", Choice::Random),
    ("indomain_split", Choice::Split),
    ("indomain_reverse_split", Choice::ReverseSplit),
    ("indomain_split_random", Choice::SplitRandom),
    ("indomain_interval", Choice::Interval),
    ("outdomain_min", Choice::NotMin),
    ("outdomain_max", Choice::NotMax),
    ("outdomain_median", Choice::NotMedian),
    ("outdomain_random", Choice::NotRandom),
];

struct Phase {
    variables: Vec<u32>,
    order: Order,
    choice: Choice,
}

pub struct Plan {
    phases: Vec<Phase>,
    warnings: Vec<String>,
    random: fastrand::Rng,
}

impl Plan {
    pub fn new(search: &[Annotation], seed: Option<u64>) -> Self {
        let mut plan = Self {
            phases: Vec::new(),
            warnings: Vec::new(),
            random: fastrand::Rng::with_seed(seed.unwrap_or(0)),
        };
        search.iter().for_each(|annotation| plan.add(annotation));
        plan
    }

    pub fn is_empty(&self) -> bool {
        self.phases.is_empty()
    }

    fn add(&mut self, annotation: &Annotation) {
        match annotation {
            Annotation::Array(parts) => parts.iter().for_each(|part| self.add(part)),
            Annotation::Call(name, arguments) => match (&**name, arguments.as_slice()) {
                ("seq_search", [parts]) => self.add(parts),
                ("int_search" | "bool_search" | "set_search", [terms, order, choice, ..]) => {
                    let mut variables = Vec::new();
                    terms.for_each_term(&mut |_, term| variables.extend(term.as_variable()));
                    let phase = Phase {
                        variables,
                        order: self.look_up(order, &ORDERS, 1),
                        choice: self.look_up(choice, &CHOICES, 1),
                    };
                    self.phases.push(phase);
                }
                _ => self.warn(format!(
                    "the embedded solver ignores the annotation `{name}`"
                )),
            },
            Annotation::Term(..) => {}
        }
    }

    /// The meaning of a selector, or else of the row at `fallback`.
    fn look_up<T: Copy>(
        &mut self,
        selector: &Annotation,
        rows: &[(&str, T)],
        fallback: usize,
    ) -> T {
        let name = match selector {
            Annotation::Call(name, _) => name,
            _ => "?",
        };
        let row = rows.iter().find(|row| row.0 == name).unwrap_or_else(|| {
            let other = rows[fallback].0;
            self.warn(format!("the embedded solver uses `{other}` for `{name}`"));
            &rows[fallback]
        });
        row.1
    }

    fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Gives the warnings about what it cannot follow.
    pub fn install(mut self, encoder: &mut Encoder<'_>) -> Vec<String> {
        self.add_defaults(encoder);
        let degrees = degrees(encoder.model);
        for phase in self.phases {
            let (mut variables, mut way) = (Vec::new(), (phase.order, phase.choice));
            for id in phase.variables {
                if let Slot::Set(members) = encoder.slot(id) {
                    way = (Order::Input, Choice::Max);
                    let members = members.iter().map(|member| member.1);
                    variables.extend(set_decisions(members, phase.choice).map(|it| (it, 0)));
                } else {
                    variables.push((encoder.int(Term::variable(id)), degrees[id as usize]));
                }
            }
            Labelling::add(encoder, variables, way, self.random.fork());
        }
        self.warnings
    }

    /// Without annotations the model's own variables are labelled. In any case so are wide ones,
    /// where the SAT solver would try value after value, and last the objective, at its best.
    fn add_defaults(&mut self, encoder: &Encoder<'_>) {
        let model = encoder.model;
        let objective = model.goal.objective().and_then(Term::as_variable);
        let is_wide = |id: u32| match encoder.slots[id as usize] {
            Slot::Int(x) => {
                matches!(encoder.bounds(x), [low, high] if high - low >= EAGER_ORDER.into())
            }
            _ => false,
        };
        let ids = (0..model.variables.len() as u32).filter(|&id| Some(id) != objective);
        let (own, mut others): (Vec<_>, Vec<_>) = ids.partition(|&id| {
            let variable = model.variables[id as usize];
            let is_free = !variable.is_introduced && !variable.is_defined;
            self.is_empty() && is_free && variable.kind != Kind::Set
        });
        others.retain(|&id| is_wide(id));
        others.sort_by_key(|&id| model.variables[id as usize].is_defined);
        let order = match own.len() {
            0..=COMPARED => Order::FirstFail,
            _ => Order::Input,
        };
        let best = match model.goal {
            Goal::Maximize(_) => Choice::ReverseSplit,
            _ => Choice::Split,
        };
        let objective = objective.filter(|&id| is_wide(id)).into_iter().collect();
        let defaults = [
            (own, order, Choice::Modest),
            (others, Order::Input, Choice::Modest),
            (objective, Order::Input, best),
        ];
        self.phases
            .extend(defaults.map(|(variables, order, choice)| Phase {
                variables,
                order,
                choice,
            }));
    }
}

/// What to make true, in order, to label a set: `indomain` takes values in, `outdomain` out.
fn set_decisions(members: impl Iterator<Item = Lit>, choice: Choice) -> impl Iterator<Item = Int> {
    let mut members: Vec<_> = members.collect();
    if matches!(choice, Choice::Max | Choice::NotMax) {
        members.reverse();
    }
    let excludes = matches!(
        choice,
        Choice::NotMin | Choice::NotMax | Choice::NotMedian | Choice::NotRandom
    );
    let decision = move |member: Lit| if excludes { !member } else { member };
    members.into_iter().map(decision).map(Int::from)
}

/// How often each variable occurs in the constraints.
fn degrees(model: &Model) -> Vec<i64> {
    let mut degrees = vec![0; model.variables.len()];
    for argument in model.constraints().flat_map(|it| it.arguments()) {
        for id in argument.terms().iter().filter_map(|it| it.as_variable()) {
            degrees[id as usize] += 1;
        }
    }
    degrees
}
