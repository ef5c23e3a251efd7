//! Writes a model of Booleans as DIMACS CNF, for a SAT solver.
//!
//! Variable 1 is true, and the model's variables follow. Every further one is defined by those, so
//! the formula has as many solutions as the model. An integer in `0..1` counts as a Boolean.

use std::io::{self, BufWriter, Write};

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Domain, Model, Predicate, Term};
use microzinc_values::ranges;
use rustc_hash::FxHashMap;

use crate::linear::{Control, Linear, Relation, uncontrolled};

type Literal = i64;

const TRUE: Literal = 1;

/// A model as clauses. Comments tell the literals of each output.
pub struct Cnf<'a> {
    model: &'a Model,
    variables: Literal,
    clauses: Vec<Vec<Literal>>,
}

impl<'a> Cnf<'a> {
    /// Fails with the reason, if the model is not one of Booleans.
    pub fn of(model: &'a Model) -> Result<Self, String> {
        if model.goal.objective().is_some() {
            return Err("it has an objective".to_owned());
        }
        let mut cnf = Self {
            model,
            variables: TRUE + model.variables.len() as Literal,
            clauses: vec![vec![TRUE]],
        };
        for id in 0..model.variables.len() as u32 {
            let is_one = literal(Term::variable(id));
            match model.domain(id) {
                Domain::Bool | Domain::Int([[0, 1]]) => {}
                Domain::Int([[0, 0]]) => cnf.clauses.push(vec![-is_one]),
                Domain::Int([[1, 1]]) => cnf.clauses.push(vec![is_one]),
                _ => return Err("it has a variable that is not a Boolean".to_owned()),
            }
        }
        let mut shown = model.outputs.iter().flat_map(|output| &output.terms);
        if shown.any(|term| !term.is_variable() && term.0 > 1) {
            return Err("it shows a value that is not a Boolean".to_owned());
        }
        for constraint in model.constraints() {
            let arguments: Vec<_> = constraint.arguments().collect();
            let truth = match constraint.predicate {
                Predicate::Builtin(builtin) => cnf.post(builtin, &arguments),
                Predicate::Native(_) => None,
            };
            let name = model.name(constraint.predicate);
            truth.ok_or_else(|| format!("it has the constraint `{name}`"))?;
        }
        Ok(cnf)
    }

    pub fn write(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        for output in &self.model.outputs {
            write!(out, "c {}", microzinc_flatzinc::identifier(&output.name))?;
            output
                .terms
                .iter()
                .try_for_each(|&term| write!(out, " {}", literal(term)))?;
            writeln!(out)?;
        }
        writeln!(out, "p cnf {} {}", self.variables, self.clauses.len())?;
        for clause in &self.clauses {
            clause
                .iter()
                .try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")?;
        }
        out.flush()
    }

    fn post(&mut self, builtin: Builtin, arguments: &[Arg<'_>]) -> Option<()> {
        let literals = |position: usize| arguments[position].terms().iter().map(|&it| literal(it));
        let clause = || literals(0).chain(literals(1).map(|it| -it)).collect();
        let (relation, control) = uncontrolled(builtin);
        let last = arguments.len() - 1;
        let truth = match relation {
            BoolClause if control == Control::None => {
                self.clauses.push(clause());
                return Some(());
            }
            BoolClause => self.or(clause()),
            BoolOr | ArrayBoolOr => self.or((0..last).flat_map(literals).collect()),
            BoolAnd | ArrayBoolAnd => {
                -self.or((0..last).flat_map(literals).map(|it| -it).collect())
            }
            ArrayBoolXor => literals(0).fold(-TRUE, |odd, next| self.choose(next, -odd, odd)),
            SetIn => {
                let set = self.model.constants.set(arguments[1].terms()[0]);
                let holds = |value| {
                    if ranges::contains(set, value) {
                        TRUE
                    } else {
                        -TRUE
                    }
                };
                match arguments[0].terms()[0] {
                    x if x.is_variable() => self.choose(literal(x), holds(1), holds(0)),
                    x => holds(self.model.constants.int(x)),
                }
            }
            _ => self.linear(&Linear::of(self.model, relation, arguments)?),
        };
        let is_function = matches!(relation, BoolOr | ArrayBoolOr | BoolAnd | ArrayBoolAnd);
        let result = match is_function || control == Control::Reified {
            true => literals(last).next()?,
            false => TRUE,
        };
        self.clauses
            .extend([vec![-result, truth], vec![result, -truth]]);
        Some(())
    }

    fn new_variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    fn or(&mut self, mut literals: Vec<Literal>) -> Literal {
        let any = self.new_variable();
        self.clauses
            .extend(literals.iter().map(|literal| vec![any, -literal]));
        literals.push(-any);
        self.clauses.push(literals);
        any
    }

    fn choose(&mut self, condition: Literal, then: Literal, otherwise: Literal) -> Literal {
        if then == otherwise {
            return then;
        }
        let result = self.new_variable();
        for (condition, branch) in [(condition, then), (-condition, otherwise)] {
            self.clauses.push(vec![-condition, -branch, result]);
            self.clauses.push(vec![-condition, branch, -result]);
        }
        result
    }

    /// A decision diagram, with a node for each partial sum that leaves the outcome open.
    fn linear(&mut self, linear: &Linear) -> Literal {
        let mut reach = vec![[0, 0]];
        for (coefficient, _) in linear.terms.iter().rev() {
            let [least, most] = reach[reach.len() - 1];
            reach.push([least + coefficient.min(&0), most + coefficient.max(&0)]);
        }
        reach.reverse();
        let outcome = |level: usize, sum: i128| {
            let [least, most] = reach[level].map(|rest| sum + rest);
            match linear.relation {
                Relation::Le => (most <= 0 || least > 0).then_some(most <= 0),
                relation => (least == most || least > 0 || most < 0)
                    .then_some((least == 0 && most == 0) == (relation == Relation::Eq)),
            }
            .map(|holds| if holds { TRUE } else { -TRUE })
        };
        let mut levels = vec![vec![linear.constant]];
        for (level, &(coefficient, _)) in linear.terms.iter().enumerate() {
            levels[level].retain(|&sum| outcome(level, sum).is_none());
            let mut next: Vec<_> = levels[level]
                .iter()
                .flat_map(|&it| [it, it + coefficient])
                .collect();
            next.sort_unstable();
            next.dedup();
            levels.push(next);
        }
        let mut nodes = FxHashMap::default();
        for (level, &(coefficient, term)) in linear.terms.iter().enumerate().rev() {
            for &sum in &levels[level] {
                let below =
                    |sum| outcome(level + 1, sum).unwrap_or_else(|| nodes[&(level + 1, sum)]);
                let node = self.choose(literal(term), below(sum + coefficient), below(sum));
                nodes.insert((level, sum), node);
            }
        }
        outcome(0, linear.constant).unwrap_or_else(|| nodes[&(0, linear.constant)])
    }
}

fn literal(term: Term) -> Literal {
    match term.as_variable() {
        Some(id) => TRUE + 1 + Literal::from(id),
        None if term == Term::TRUE => TRUE,
        None => -TRUE,
    }
}
