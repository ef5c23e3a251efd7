//! A small program for the store, and how it runs there.

use microzinc_flatzinc::{Arg, Builtin, Kind, Model, Output, Predicate, Term};
use microzinc_store::{Error, Options, Relation, Store};
use microzinc_values::Datum;
use microzinc_values::ranges::Range;

/// A constant, or the value of an earlier step.
#[derive(Clone, Debug)]
pub enum Operand {
    Constant(Datum),
    Value(usize),
    Not(usize),
}

/// Something that holds or does not. An argument that is no array has one operand.
#[derive(Clone, Debug)]
pub enum Formula {
    Call(Builtin, Vec<Vec<Operand>>),
    Linear(Kind, Relation, Vec<(i64, Operand)>),
    Or(Vec<Operand>),
    And(Vec<Operand>),
    Equal(Kind, Operand, Operand),
    Within(Kind, Operand, Vec<Range>),
}

#[derive(Clone, Debug)]
pub enum Step {
    /// A variable: these come first. The domain is a set's universe.
    Free(Kind, Vec<Range>),
    Define(Builtin, Vec<Vec<Operand>>),
    /// The same for a total function, as a scope that posts it on a variable of its own.
    Wrap(Builtin, Vec<Vec<Operand>>),
    Sum(Kind, Vec<(i64, Operand)>),
    Reify(Formula),
    Post(Formula),
    Deny(Builtin, Vec<Vec<Operand>>),
    /// Steps whose values are not seen outside, and which count only if the scope is needed.
    Scope {
        steps: Vec<Step>,
        is_needed: bool,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub steps: Vec<Step>,
    pub outputs: Vec<(Kind, usize)>,
}

pub fn result_first(builtin: Builtin) -> bool {
    builtin.name().ends_with("imum")
}

pub fn result_kind(builtin: Builtin) -> Kind {
    let parameters = builtin.parameters();
    parameters[if result_first(builtin) {
        0
    } else {
        parameters.len() - 1
    }]
    .kind
}

pub fn constant(store: &mut Store, datum: &Datum) -> Term {
    match datum {
        Datum::Bool(value) => Term::bool(*value),
        Datum::Int(value) => store.constant_int(*value),
        Datum::Float(value) => Term::float(*value),
        Datum::IntSet(set) => store.constant_set(set),
        other => unreachable!("no operand is {other:?}"),
    }
}

impl Program {
    pub fn flatten(&self, options: Options) -> Model {
        let mut run = Run::new(options);
        let (early, late) = self.steps.split_at(self.steps.len() * 2 / 3);
        run.steps(early);
        // A store that has made a model takes more constraints.
        if self.outputs.len().is_multiple_of(4) {
            run.finish(&[]);
        }
        run.steps(late);
        run.finish(&self.outputs)
    }
}

pub struct Run {
    pub store: Store,
    pub values: Vec<Term>,
}

impl Run {
    pub fn new(options: Options) -> Self {
        Self {
            store: Store::new(options),
            values: Vec::new(),
        }
    }

    pub fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            let value = self.step(step).expect("small numbers do not overflow");
            self.values.extend(value);
        }
    }

    pub fn finish(&mut self, outputs: &[(Kind, usize)]) -> Model {
        for (number, &(kind, value)) in outputs.iter().enumerate() {
            let (name, terms) = (format!("out{number}"), vec![self.values[value]]);
            let index_sets = vec![[1, 1]; number % 2];
            self.store.add_output(Output {
                name,
                kind,
                index_sets,
                terms,
            });
        }
        self.store.finish().expect("small numbers do not overflow")
    }

    fn step(&mut self, step: &Step) -> Result<Option<Term>, Error> {
        Ok(Some(match step {
            Step::Free(kind, domain) => self.free(*kind, domain),
            Step::Define(builtin, operands) => {
                let terms = self.terms(operands);
                self.store
                    .define(Predicate::Builtin(*builtin), &arguments(*builtin, &terms))?
            }
            Step::Wrap(builtin, operands) => {
                self.store.open_scope();
                let result = self.free(result_kind(*builtin), &[[-70, 70]]);
                let mut terms = self.terms(operands);
                terms.insert(
                    if result_first(*builtin) {
                        0
                    } else {
                        terms.len()
                    },
                    vec![result],
                );
                self.store
                    .post(Predicate::Builtin(*builtin), &arguments(*builtin, &terms))?;
                self.store.close_scope(&[result])?;
                result
            }
            Step::Sum(kind, summands) => {
                let pairs = self.pairs(*kind, summands);
                self.store.sum(*kind, &pairs)?
            }
            Step::Reify(formula) => self.reify(formula)?,
            Step::Post(formula) => return self.post(formula).map(|()| None),
            Step::Deny(builtin, operands) => {
                let terms = self.terms(operands);
                return self
                    .store
                    .post_negated(Predicate::Builtin(*builtin), &arguments(*builtin, &terms))
                    .map(|()| None);
            }
            Step::Scope { steps, is_needed } => {
                return self.scope(steps, *is_needed).map(|()| None);
            }
        }))
    }

    fn free(&mut self, kind: Kind, domain: &[Range]) -> Term {
        match kind {
            Kind::Bool => self.store.new_bool(),
            Kind::Float => self.store.new_float(&intervals(domain)),
            Kind::Set if domain == [[-70, 70]] => self.store.new_set(&[[-1, 3]]),
            Kind::Set => self.store.new_set(domain),
            _ => self.store.new_int(domain),
        }
    }

    fn scope(&mut self, steps: &[Step], is_needed: bool) -> Result<(), Error> {
        let visible = self.values.len();
        self.store.open_scope();
        let result = self.store.new_bool();
        self.steps(steps);
        self.values.truncate(visible);
        self.store.close_scope(&[result])?;
        if is_needed {
            self.store.post_clause(&[[0, result.0], [1, result.0]])
        } else {
            Ok(())
        }
    }

    fn reify(&mut self, formula: &Formula) -> Result<Term, Error> {
        match formula {
            Formula::Call(builtin, operands) => {
                let terms = self.terms(operands);
                self.store
                    .reify(Predicate::Builtin(*builtin), &arguments(*builtin, &terms))
            }
            Formula::Linear(kind, relation, summands) => {
                let pairs = self.pairs(*kind, summands);
                self.store.reify_linear(*kind, *relation, &pairs)
            }
            Formula::Or(operands) | Formula::And(operands) => {
                let literals = self.literals(operands);
                if matches!(formula, Formula::Or(_)) {
                    self.store.or(&literals)
                } else {
                    self.store.and(&literals)
                }
            }
            Formula::Equal(..) | Formula::Within(..) => unreachable!("these are only posted"),
        }
    }

    fn post(&mut self, formula: &Formula) -> Result<(), Error> {
        match formula {
            Formula::Call(builtin, operands) => {
                let terms = self.terms(operands);
                self.store
                    .post(Predicate::Builtin(*builtin), &arguments(*builtin, &terms))
            }
            Formula::Linear(kind, relation, summands) => {
                let pairs = self.pairs(*kind, summands);
                self.store.post_linear(*kind, *relation, &pairs)
            }
            Formula::Or(operands) => {
                let literals = self.literals(operands);
                self.store.post_clause(&literals)
            }
            Formula::And(_) => {
                let truth = self.reify(formula)?;
                self.store.post_clause(&[[0, truth.0]])
            }
            Formula::Equal(kind, a, b) => {
                let (a, b) = (self.term(a), self.term(b));
                self.store.equate(*kind, a, b)
            }
            Formula::Within(kind, operand, domain) => match (kind, self.term(operand)) {
                (Kind::Float, term) => self.store.restrict_float(term, &intervals(domain)),
                (Kind::Set, term) => self.store.restrict_set(term, domain),
                (_, term) => self.store.restrict_int(term, domain),
            },
        }
    }

    fn term(&mut self, operand: &Operand) -> Term {
        match operand {
            Operand::Constant(datum) => constant(&mut self.store, datum),
            Operand::Value(position) => self.values[*position],
            Operand::Not(position) => !self.values[*position],
        }
    }

    fn terms(&mut self, operands: &[Vec<Operand>]) -> Vec<Vec<Term>> {
        operands
            .iter()
            .map(|argument| argument.iter().map(|operand| self.term(operand)).collect())
            .collect()
    }

    fn literals(&mut self, operands: &[Operand]) -> Vec<[u64; 2]> {
        let literal = |operand: &Operand| match operand {
            Operand::Not(position) => [1, self.values[*position].0],
            _ => [0, self.term(operand).0],
        };
        operands.iter().map(literal).collect()
    }

    fn pairs(&mut self, kind: Kind, summands: &[(i64, Operand)]) -> Vec<[u64; 2]> {
        let bits = |factor: i64| {
            if kind == Kind::Float {
                (factor as f64).to_bits()
            } else {
                factor as u64
            }
        };
        summands
            .iter()
            .map(|(factor, operand)| [bits(*factor), self.term(operand).0])
            .collect()
    }
}

fn intervals(domain: &[Range]) -> Vec<[f64; 2]> {
    domain
        .iter()
        .map(|range| range.map(|bound| bound as f64))
        .collect()
}

/// All the arguments of a built-in, or all but its result.
pub fn arguments(builtin: Builtin, terms: &[Vec<Term>]) -> Vec<Arg<'_>> {
    let skipped = usize::from(result_first(builtin) && terms.len() == 1);
    let pairs = builtin.parameters()[skipped..].iter().zip(terms);
    pairs
        .map(|(parameter, terms)| {
            if parameter.is_array {
                Arg::Array(terms)
            } else {
                Arg::Term(terms[0])
            }
        })
        .collect()
}
