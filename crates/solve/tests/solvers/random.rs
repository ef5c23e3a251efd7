//! Small random models over every built-in and global, solved by the embedded solver and by brute
//! force. `UZN_CASES` sets how many.

use std::collections::BTreeSet;
use std::io::Write;

use fastrand::Rng;
use microzinc_flatzinc::{
    Annotation, Arg, Assignment, Builtin, Domain, Format, Global, Goal, Kind, Model, Native,
    Output, Parameter, Predicate, Term,
};
use microzinc_solve::{Error, Solver, Status};
use microzinc_values::Datum;
use microzinc_values::ranges::{self, Range};

use crate::{Run, all};

/// The most assignments that brute force has to try.
const BUDGET: usize = 3000;

struct Generator {
    random: Rng,
    model: Model,
    /// What brute force tries for each variable.
    candidates: Vec<Vec<Datum>>,
}

impl Generator {
    fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            model: Model::default(),
            candidates: Vec::new(),
        }
    }

    fn set(&mut self, most: usize) -> Vec<Range> {
        let low = self.random.i64(-4..=1);
        let members = (0..self.random.usize(0..=most)).map(|_| low + self.random.i64(0..6));
        ranges::from_members(members)
    }

    fn constant(&mut self, kind: Kind) -> Term {
        match kind {
            Kind::Bool => Term::bool(self.random.bool()),
            Kind::Int => Term(self.random.i64(-3..=4) as u64),
            Kind::Float => Term::float(f64::from(self.random.i32(-4..=4)) / 2.0),
            _ => {
                let set = self.set(6);
                self.model.constants.add_set(&set)
            }
        }
    }

    fn variable(&mut self, kind: Kind) -> Term {
        let (term, candidates) = match kind {
            Kind::Bool => {
                let values = [false, true].map(Datum::Bool).to_vec();
                (self.model.add_variable(Domain::Bool), values)
            }
            Kind::Set => {
                let universe = self.set(4);
                let members: Vec<_> = ranges::members(&universe).collect();
                let subset = |bits: usize| {
                    let held = (0..members.len()).filter(|at| bits >> at & 1 == 1);
                    Datum::IntSet(ranges::from_members(held.map(|at| members[at])))
                };
                let values = (0..1 << members.len()).map(subset).collect();
                (self.model.add_variable(Domain::Set(&universe)), values)
            }
            _ => {
                let some = [[self.random.i64(-1..=3); 2]];
                let set = ranges::union(&self.set(8), &some);
                (
                    self.integer(&set),
                    ranges::members(&set).map(Datum::Int).collect(),
                )
            }
        };
        self.candidates.push(candidates);
        match kind {
            Kind::Float => self.float_of(term),
            _ => term,
        }
    }

    /// Sometimes its declared domain is wide or missing, which makes its literals lazy.
    fn integer(&mut self, set: &[Range]) -> Term {
        let declared = match self.random.u8(0..8) {
            0 => [[-400, 400]],
            1 if self.is_discrete() => [ranges::ALL],
            _ => return self.model.add_variable(Domain::Int(set)),
        };
        let term = self.model.add_variable(Domain::Int(&declared));
        let arguments = [term, self.model.constants.add_set(set)].map(Arg::Term);
        self.model
            .add_constraint(Predicate::Builtin(Builtin::SetIn), &arguments);
        term
    }

    fn is_discrete(&self) -> bool {
        self.model.variables.iter().all(|it| it.kind != Kind::Float)
    }

    /// Floats are tied to integers, so that brute force can try them all.
    fn float_of(&mut self, integer: Term) -> Term {
        let float = self.model.add_variable(Domain::Float([-8.0, 8.0]));
        self.candidates.push(Vec::new());
        let arguments = [integer, float].map(Arg::Term);
        self.model
            .add_constraint(Predicate::Builtin(Builtin::IntToFloat), &arguments);
        float
    }

    fn assignments(&self) -> usize {
        self.candidates.iter().map(|it| it.len().max(1)).product()
    }

    fn term(&mut self, Parameter { kind, is_var, .. }: Parameter) -> Term {
        let ids = 0..self.model.variables.len() as u32;
        let known: Vec<_> = ids
            .filter(|&id| self.model.variables[id as usize].kind == kind)
            .collect();
        let has_room = self.assignments() * 4 <= BUDGET;
        match (self.random.u8(0..10), self.random.choice(known)) {
            _ if !is_var => self.constant(kind),
            (0, _) => self.constant(kind),
            (1..=3, Some(id)) => Term::variable(id),
            _ if has_room => self.variable(kind),
            (_, known) => known.map_or_else(|| self.constant(kind), Term::variable),
        }
    }

    fn constrain(&mut self, predicate: Predicate) {
        let parameters = self.model.parameters(predicate).to_vec();
        let length = self.random.usize(0..=4);
        let lists = parameters.iter().map(|&parameter| {
            let count = if parameter.is_array { length } else { 1 };
            let is_amount = matches!(predicate, Predicate::Native(_)) && self.random.bool();
            let term = |_| match is_amount && parameter.is_array && parameter.kind == Kind::Int {
                true => Term(self.random.u64(1..=3)),
                false => self.term(parameter),
            };
            (0..count).map(term).collect()
        });
        let lists: Vec<Vec<_>> = lists.collect();
        let arguments = parameters
            .iter()
            .zip(&lists)
            .map(|(it, list)| match it.is_array {
                true => Arg::Array(list),
                false => Arg::Term(list[0]),
            });
        self.model
            .add_constraint(predicate, &arguments.collect::<Vec<_>>());
    }

    fn native(&mut self, name: String, parameters: &[Parameter]) -> Predicate {
        let parameters = parameters.to_vec();
        self.model.natives.push(Native { name, parameters });
        Predicate::Native(self.model.natives.len() as u32 - 1)
    }

    fn builtin(&mut self, without: Kind) -> Predicate {
        let all = Builtin::ALL.iter();
        let fitting: Vec<_> = all
            .filter(|it| it.parameters().iter().all(|p| p.kind != without))
            .collect();
        let builtin = *self.random.choice(fitting).unwrap();
        match builtin.reified() {
            Some(reified) if self.random.u8(0..4) == 0 => {
                self.native(format!("{}_imp", builtin.name()), reified.parameters())
            }
            _ => Predicate::Builtin(builtin),
        }
    }

    fn global(&mut self) -> Predicate {
        let global = self.random.choice(Global::ALL).unwrap();
        self.native(global.name().to_owned(), global.parameters())
    }

    fn show_some(&mut self) {
        for (id, variable) in (0..).zip(&self.model.variables) {
            if self.random.u8(0..8) > 0 {
                self.model.outputs.push(Output {
                    name: format!("v{id}"),
                    kind: variable.kind,
                    index_sets: Vec::new(),
                    terms: vec![Term::variable(id)],
                });
            }
        }
    }

    fn annotate(&mut self) {
        const ORDERS: &str = "input_order first_fail anti_first_fail smallest largest occurrence \
            most_constrained max_regret";
        const CHOICES: &str = "indomain_min indomain_max indomain_median indomain_middle \
            indomain_random indomain_split indomain_reverse_split indomain_split_random \
            indomain_interval outdomain_min outdomain_max outdomain_median outdomain_random";
        let mut pick = |words: &str| {
            let words: Vec<_> = words.split(' ').collect();
            Annotation::atom(self.random.choice(words).unwrap())
        };
        let (order, choice) = (pick(ORDERS), pick(CHOICES));
        let terms = (0..)
            .zip(&self.model.variables)
            .filter(|it| it.1.kind != Kind::Set);
        let terms = terms.map(|(id, it)| Annotation::Term(it.kind, Term::variable(id)));
        let arguments = vec![Annotation::Array(terms.collect()), order, choice];
        self.model.search = vec![Annotation::Call("int_search".into(), arguments)];
    }

    /// Makes an integer the objective and the first output.
    fn optimise(&mut self) {
        let mut kinds = self.model.variables.iter().map(|it| it.kind);
        let id = kinds.position(|kind| kind == Kind::Int);
        let objective = id.map_or_else(|| self.variable(Kind::Int), |id| Term::variable(id as u32));
        self.model.goal = match self.random.bool() {
            true => Goal::Minimize(objective),
            false => Goal::Maximize(objective),
        };
        self.model.outputs = vec![Output {
            name: "objective".into(),
            kind: Kind::Int,
            index_sets: Vec::new(),
            terms: vec![objective],
        }];
    }

    fn brute_force(&self) -> Vec<Vec<Datum>> {
        let model = &self.model;
        let solutions = (0..self.assignments()).filter_map(|mut number| {
            let mut values: Vec<Datum> = Vec::new();
            for candidates in &self.candidates {
                values.push(match values.last() {
                    Some(&Datum::Int(value)) if candidates.is_empty() => Datum::Float(value as f64),
                    _ => candidates[number % candidates.len()].clone(),
                });
                number /= candidates.len().max(1);
            }
            let assignment = Assignment {
                model,
                values: &values,
            };
            assignment.check().ok()?;
            let shown = model.outputs.iter();
            Some(
                shown
                    .map(|it| assignment.value(it.kind, it.terms[0]).into_owned())
                    .collect(),
            )
        });
        solutions.collect()
    }

    fn compare(&self, run: &Run) -> Result<(), String> {
        let status = *run.status.as_ref().map_err(ToString::to_string)?;
        let expected = self.brute_force();
        let texts = |all: &[Vec<Datum>]| {
            all.iter()
                .map(|it| format!("{it:?}"))
                .collect::<BTreeSet<_>>()
        };
        let is_right = match self.model.goal {
            _ if expected.is_empty() => status == Status::Unsatisfiable,
            _ if status != Status::Complete => false,
            Goal::Satisfy => {
                let found = texts(&run.solutions);
                found.len() == run.solutions.len() && found == texts(&expected)
            }
            goal => {
                let sign = if matches!(goal, Goal::Minimize(_)) {
                    1
                } else {
                    -1
                };
                let cost = |solution: &Vec<Datum>| sign * crate::first_integer(solution);
                run.solutions.iter().map(cost).is_sorted_by(|a, b| a > b)
                    && run.solutions.last().map(cost) == expected.iter().map(cost).min()
            }
        };
        let (found, expected) = (run.solutions.len(), texts(&expected).len());
        let complaint = format!("{status:?} with {found} solutions, of {expected}");
        is_right.then_some(()).ok_or(complaint)
    }
}

fn check_cases(build: impl Fn(&mut Generator)) {
    let cases = std::env::var("UZN_CASES").map_or(400, |cases| cases.parse().unwrap());
    let mut failures = Vec::new();
    let mut refused = 0;
    for seed in 0..cases {
        let mut generator = Generator::new(seed);
        build(&mut generator);
        let run = Run::new(&Solver::embedded(), &generator.model, &all());
        if matches!(run.status, Err(Error::Unsupported { .. })) && !generator.is_discrete() {
            refused += 1;
        } else if let Err(complaint) = generator.compare(&run) {
            let mut text = Vec::new();
            generator.model.write(Format::FlatZinc, &mut text).unwrap();
            failures.push(format!(
                "seed {seed}: {complaint}\n{}",
                String::from_utf8_lossy(&text)
            ));
        }
    }
    failures.sort_by_key(String::len);
    let (count, shortest) = (failures.len(), &failures[..failures.len().min(4)]);
    if count > 0 {
        // After a panic within Huub the harness cannot end, as it changes the panic hook.
        let report = format!("{count} failures:\n{}", shortest.join("\n"));
        std::io::stderr().write_all(report.as_bytes()).unwrap();
        std::process::exit(101);
    }
    assert!(refused < cases / 2, "{refused} were refused");
}

fn finish_discrete(generator: &mut Generator) {
    match generator.random.u8(0..4) {
        0 => generator.optimise(),
        _ => generator.show_some(),
    }
    if generator.random.bool() {
        generator.annotate();
    }
}

#[test]
fn built_ins_agree_with_brute_force() {
    check_cases(|generator| {
        for _ in 0..generator.random.usize(1..=3) {
            let predicate = generator.builtin(Kind::Float);
            generator.constrain(predicate);
        }
        finish_discrete(generator);
    });
}

#[test]
fn globals_agree_with_brute_force() {
    check_cases(|generator| {
        let global = generator.global();
        generator.constrain(global);
        if generator.random.bool() {
            let predicate = generator.builtin(Kind::Float);
            generator.constrain(predicate);
        }
        finish_discrete(generator);
    });
}

#[test]
fn linear_programs_agree_with_brute_force() {
    check_cases(|generator| {
        generator.model.add_variable(Domain::Float([0.0, 0.0]));
        generator.candidates.push(vec![Datum::Float(0.0)]);
        for _ in 0..generator.random.usize(1..=2) {
            let predicate = match generator.random.u8(0..8) {
                0 => generator.global(),
                _ => generator.builtin(Kind::Set),
            };
            generator.constrain(predicate);
        }
        generator.optimise();
    });
}
