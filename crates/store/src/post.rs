//! The ways to add a constraint.
//!
//! Linear expressions come as pairs of the bits of a coefficient and a term, and literals as pairs
//! of whether it is negated and a term, because that is how they lie on the VM's stack.

use microzinc_flatzinc::{Arg, Builtin, Kind, Parameter, Predicate, Tag, Term};
use microzinc_values::ranges::{self, Range};
use smallvec::SmallVec;

use crate::builtins::{is_extremum, is_function};
use crate::constraint::{Image, Op, Sink, Words};
use crate::rules::negated;
use crate::{Error, Result, Store};

/// How a linear expression compares with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Ne,
    Le,
    Lt,
}

fn terms<'a>(arguments: &'a [Arg<'_>]) -> impl Iterator<Item = Term> + 'a {
    arguments.iter().flat_map(Arg::terms).copied()
}

fn seconds(pairs: &[[u64; 2]]) -> impl Iterator<Item = Term> {
    pairs.iter().map(|pair| Term(pair[1]))
}

fn literals(pairs: &[[u64; 2]], negate: bool) -> Words {
    pairs
        .iter()
        .map(|&[is_negated, term]| Term(term).negated_if((is_negated != 0) != negate))
        .collect()
}

impl Store {
    pub fn post(&mut self, predicate: Predicate, arguments: &[Arg<'_>]) -> Result<()> {
        check(self.parameters(predicate), arguments)?;
        self.enforce(terms(arguments), |store, sink| match predicate {
            Predicate::Builtin(builtin) if sink.is_some() => {
                store.relation(builtin, arguments, sink)
            }
            Predicate::Builtin(builtin) if store.is_total(builtin, arguments) => {
                store.condition(builtin, arguments)
            }
            _ => store.call(predicate, arguments, sink),
        })
    }

    pub fn post_negated(&mut self, predicate: Predicate, arguments: &[Arg<'_>]) -> Result<()> {
        check(self.parameters(predicate), arguments)?;
        self.enforce(terms(arguments), |store, sink| {
            negated(sink, |sink| store.truth(predicate, arguments, sink))
        })
    }

    /// Whether the predicate holds.
    pub fn reify(&mut self, predicate: Predicate, arguments: &[Arg<'_>]) -> Result<Term> {
        check(self.parameters(predicate), arguments)?;
        self.derive(terms(arguments), |store| {
            store.truth(predicate, arguments, None)
        })
    }

    /// The predicate's last argument, given the others; or the extremum, given just the array.
    /// Arguments for which there is none are ruled out.
    pub fn define(&mut self, predicate: Predicate, arguments: &[Arg<'_>]) -> Result<Term> {
        let (result, parameters) = match (predicate, self.parameters(predicate)) {
            (Predicate::Builtin(builtin), [first, rest @ ..]) if is_extremum(builtin) => {
                (*first, rest)
            }
            (_, [rest @ .., last]) if last.is_var && !last.is_array => (*last, rest),
            _ => return Err(Error::WrongArguments),
        };
        check(parameters, arguments)?;
        if let Predicate::Builtin(builtin) = predicate
            && is_function(builtin)
        {
            if self.is_total(builtin, arguments) {
                return self.derive(terms(arguments), |store| {
                    store.function(builtin, arguments, None)
                });
            }
            if !self.scopes.is_deferring() {
                self.need_all(terms(arguments));
                return self.derive(std::iter::empty(), |store| {
                    store.function(builtin, arguments, None)
                });
            }
        }
        self.define_by_posting(predicate, arguments, result.kind)
    }

    fn define_by_posting(
        &mut self,
        predicate: Predicate,
        arguments: &[Arg<'_>],
        kind: Kind,
    ) -> Result<Term> {
        let values = match predicate {
            Predicate::Builtin(builtin) => self.partial_image(builtin, arguments),
            Predicate::Native(_) => None,
        };
        let result = match values {
            Some(values) => self.new_free(&values),
            None => self.new_unbounded(kind),
        };
        let mut all: SmallVec<[Arg<'_>; 4]> = arguments.into();
        let is_first = matches!(predicate, Predicate::Builtin(builtin) if is_extremum(builtin));
        all.insert(if is_first { 0 } else { all.len() }, Arg::Term(result));
        self.post(predicate, &all)?;
        Ok(result)
    }

    fn truth(&mut self, predicate: Predicate, arguments: &[Arg<'_>], sink: Sink) -> Result<Term> {
        match predicate {
            Predicate::Builtin(builtin) => self.relation(builtin, arguments, sink),
            Predicate::Native(_) => self.call(predicate, arguments, sink),
        }
    }

    /// Whether a predicate holds, without a look at what it means.
    pub(crate) fn call(
        &mut self,
        predicate: Predicate,
        arguments: &[Arg<'_>],
        sink: Sink,
    ) -> Result<Term> {
        let words = arguments.iter().map(|argument| match *argument {
            Arg::Term(term) => self.find(term),
            Arg::Array(members) => Term::tagged(Tag::Array, self.arrays.intern(members)),
        });
        let words: Words = words.collect();
        self.share(Op::Call(predicate), &words, Image::BOOL, sink)
    }

    pub fn post_linear(
        &mut self,
        kind: Kind,
        relation: Relation,
        pairs: &[[u64; 2]],
    ) -> Result<()> {
        self.enforce(seconds(pairs), |store, sink| {
            store.compare_pairs(kind, relation, pairs, sink)
        })
    }

    pub fn reify_linear(
        &mut self,
        kind: Kind,
        relation: Relation,
        pairs: &[[u64; 2]],
    ) -> Result<Term> {
        self.derive(seconds(pairs), |store| {
            store.compare_pairs(kind, relation, pairs, None)
        })
    }

    pub fn sum(&mut self, kind: Kind, pairs: &[[u64; 2]]) -> Result<Term> {
        self.derive(seconds(pairs), |store| match kind {
            Kind::Float => store.float_sum(floats(pairs), None),
            _ => store.int_sum(ints(pairs), None),
        })
    }

    #[inline]
    fn compare_pairs(
        &mut self,
        kind: Kind,
        relation: Relation,
        pairs: &[[u64; 2]],
        sink: Sink,
    ) -> Result<Term> {
        match kind {
            Kind::Float => self.float_compare(relation, floats(pairs), sink),
            _ => self.int_compare(relation, ints(pairs), sink),
        }
    }

    pub fn multiply(&mut self, kind: Kind, a: Term, b: Term) -> Result<Term> {
        self.derive([a, b].into_iter(), |store| match kind {
            Kind::Float => store.apply(Builtin::FloatTimes, &[a, b], None),
            _ => store.apply(Builtin::IntTimes, &[a, b], None),
        })
    }

    pub fn int_to_float(&mut self, term: Term) -> Result<Term> {
        self.derive([term].into_iter(), |store| {
            store.apply(Builtin::IntToFloat, &[term], None)
        })
    }

    pub fn post_clause(&mut self, pairs: &[[u64; 2]]) -> Result<()> {
        self.enforce(seconds(pairs), |store, sink| {
            store.any(&mut literals(pairs, false), sink)
        })
    }

    pub fn or(&mut self, pairs: &[[u64; 2]]) -> Result<Term> {
        self.derive(seconds(pairs), |store| {
            store.any(&mut literals(pairs, false), None)
        })
    }

    pub fn and(&mut self, pairs: &[[u64; 2]]) -> Result<Term> {
        self.derive(seconds(pairs), |store| {
            Ok(!store.any(&mut literals(pairs, true), None)?)
        })
    }

    pub fn equate(&mut self, kind: Kind, a: Term, b: Term) -> Result<()> {
        self.enforce([a, b].into_iter(), |store, sink| {
            store.equal(kind, a, b, sink)
        })
    }

    /// Posts `false`.
    pub fn fail(&mut self) {
        if self.scopes.is_deferring() {
            self.defer(Term::FALSE)
        } else {
            self.contradict()
        }
    }

    /// Enforces a declared domain. One that rules out no value does not count as a use.
    pub fn restrict_int(&mut self, term: Term, domain: &[Range]) -> Result<()> {
        if ranges::covers(domain, self.int_bounds(term))
            || ranges::is_subset(&self.int_domain(term), domain)
        {
            return Ok(());
        }
        self.enforce([term].into_iter(), |store, sink| match sink {
            Some(truth) => store.restrict(term, domain).map(|()| truth),
            None => store.within(term, domain, None),
        })
    }

    pub fn restrict_float(&mut self, term: Term, domain: &[[f64; 2]]) -> Result<()> {
        let [low, high] = self.float_bounds(term);
        if domain
            .iter()
            .any(|interval| interval[0] <= low && high <= interval[1])
        {
            return Ok(());
        }
        self.enforce([term].into_iter(), |store, sink| {
            store.float_within(term, domain, sink)
        })
    }

    pub fn restrict_set(&mut self, term: Term, universe: &[Range]) -> Result<()> {
        if ranges::is_subset(self.set_bounds(term)[1], universe) {
            return Ok(());
        }
        self.enforce([term].into_iter(), |store, sink| match sink {
            Some(truth) => {
                store.narrow_set(term, &[], universe);
                Ok(truth)
            }
            None => {
                let universe = store.constants.add_set(universe);
                store.apply(Builtin::SetSubsetReif, &[term, universe], None)
            }
        })
    }
}

fn ints(pairs: &[[u64; 2]]) -> impl Iterator<Item = (i64, Term)> {
    pairs
        .iter()
        .map(|&[coefficient, term]| (coefficient as i64, Term(term)))
}

fn floats(pairs: &[[u64; 2]]) -> impl Iterator<Item = (f64, Term)> {
    pairs
        .iter()
        .map(|&[coefficient, term]| (f64::from_bits(coefficient), Term(term)))
}

#[inline]
fn check(parameters: &[Parameter], arguments: &[Arg<'_>]) -> Result<()> {
    let fits = |(parameter, argument): (&Parameter, &Arg<'_>)| {
        parameter.is_array == matches!(argument, Arg::Array(_))
            && (parameter.is_var
                || !argument
                    .terms()
                    .iter()
                    .fold(false, |found, term| found | term.is_variable()))
    };
    let all_fit = parameters.len() == arguments.len() && parameters.iter().zip(arguments).all(fits);
    if all_fit {
        Ok(())
    } else {
        Err(Error::WrongArguments)
    }
}
