//! What the store makes of particular constraints, as FlatZinc.

mod emission;
mod limits;
mod scopes;
mod simplification;

use std::ops::{Deref, DerefMut};

use microzinc_flatzinc::{Arg, Builtin, Format, Kind, Output, Predicate, Term};
use microzinc_store::{Options, Relation, Store, Target};
use microzinc_values::ranges::Range;

/// A store with shorthands for small models.
struct Test(Store);

impl Deref for Test {
    type Target = Store;

    fn deref(&self) -> &Store {
        &self.0
    }
}

impl DerefMut for Test {
    fn deref_mut(&mut self) -> &mut Store {
        &mut self.0
    }
}

const ONE: Term = Term(1);

fn pairs(summands: &[(i64, Term)]) -> Vec<[u64; 2]> {
    summands
        .iter()
        .map(|&(factor, term)| [factor as u64, term.0])
        .collect()
}

fn literals(terms: &[Term]) -> Vec<[u64; 2]> {
    terms.iter().map(|term| [0, term.0]).collect()
}

fn scalars(terms: &[Term]) -> Vec<Arg<'static>> {
    terms.iter().map(|&term| Arg::Term(term)).collect()
}

impl Test {
    fn new() -> Self {
        Self(Store::new(Options::default()))
    }

    fn taking(names: &[&str]) -> Self {
        let mut target = Target::default();
        names.iter().for_each(|name| target.add(name));
        Self(Store::new(Options {
            simplify: true,
            target,
        }))
    }

    fn show(&mut self, name: &str, kind: Kind, term: Term) -> Term {
        self.add_output(Output {
            name: name.to_owned(),
            kind,
            index_sets: Vec::new(),
            terms: vec![term],
        });
        term
    }

    fn ints<const N: usize>(&mut self, names: [&str; N], domain: Range) -> [Term; N] {
        names.map(|name| {
            let term = self.new_int(&[domain]);
            self.show(name, Kind::Int, term)
        })
    }

    fn bools<const N: usize>(&mut self, names: [&str; N]) -> [Term; N] {
        names.map(|name| {
            let term = self.new_bool();
            self.show(name, Kind::Bool, term)
        })
    }

    fn require(&mut self, relation: Relation, summands: &[(i64, Term)]) {
        self.post_linear(Kind::Int, relation, &pairs(summands))
            .unwrap();
    }

    fn whether(&mut self, relation: Relation, summands: &[(i64, Term)]) -> Term {
        self.reify_linear(Kind::Int, relation, &pairs(summands))
            .unwrap()
    }

    fn total(&mut self, summands: &[(i64, Term)]) -> Term {
        self.sum(Kind::Int, &pairs(summands)).unwrap()
    }

    fn clause(&mut self, terms: &[Term]) {
        self.post_clause(&literals(terms)).unwrap();
    }

    fn call(&mut self, builtin: Builtin, terms: &[Term]) {
        self.post(Predicate::Builtin(builtin), &scalars(terms))
            .unwrap();
    }

    fn value(&mut self, builtin: Builtin, terms: &[Term]) -> Term {
        self.define(Predicate::Builtin(builtin), &scalars(terms))
            .unwrap()
    }

    fn written(&mut self, format: Format) -> String {
        let mut bytes = Vec::new();
        self.finish().unwrap().write(format, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    fn text(&mut self) -> String {
        self.written(Format::FlatZinc)
    }

    /// The calls of the FlatZinc, without annotations, and with named arrays spelt out.
    fn calls(&mut self) -> Vec<String> {
        let text = self.text();
        let arrays = text
            .lines()
            .filter(|line| line.starts_with("array"))
            .filter_map(|line| {
                let name = line.split_once(": ")?.1.split(' ').next()?;
                Some((
                    format!("{name},"),
                    format!("{},", line.rsplit_once("= ")?.1.trim_end_matches(';')),
                ))
            });
        let arrays: Vec<_> = arrays.collect();
        let calls = text
            .lines()
            .filter_map(|line| line.strip_prefix("constraint ")?.split([' ', ';']).next());
        calls
            .map(|call| {
                arrays
                    .iter()
                    .fold(call.to_owned(), |call, (name, members)| {
                        call.replace(name, members)
                    })
            })
            .collect()
    }

    #[track_caller]
    fn has_line(&mut self, line: &str) {
        let text = self.text();
        assert!(
            text.lines().any(|other| other == line),
            "no `{line}` in\n{text}"
        );
    }
}
