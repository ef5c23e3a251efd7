//! Disjunction and parity. A conjunction is the negated disjunction of the negated literals.
//!
//! In normal form the variables are unfixed, distinct and ascending.

use microzinc_flatzinc::Term;

use super::negated_if;
use crate::constraint::{Image, Op, Sink, Words};
use crate::{Result, Store};

fn id(literal: Term) -> u32 {
    literal.0 as u32
}

impl Store {
    #[inline]
    pub(crate) fn any_of(
        &mut self,
        literals: impl IntoIterator<Item = Term>,
        sink: Sink,
    ) -> Result<Term> {
        self.any(&mut literals.into_iter().collect(), sink)
    }

    /// Whether any of the literals holds.
    pub(crate) fn any(&mut self, literals: &mut Words, sink: Sink) -> Result<Term> {
        if !self.simplifies {
            literals
                .iter_mut()
                .for_each(|literal| *literal = self.find(*literal));
            if !self.may_simplify(literals) {
                return self.share(Op::Or, literals, Image::BOOL, sink);
            }
        }
        if !self.open_literals(literals) || !sort_literals(literals) {
            return self.conclude(Term::TRUE, sink);
        }
        match literals[..] {
            [] => self.conclude(Term::FALSE, sink),
            [only] => self.conclude(only, sink),
            _ if self.demanded(sink) == Some(false) => {
                literals
                    .iter()
                    .for_each(|&literal| self.join(literal, Term::FALSE));
                self.absorbed(Term::FALSE)
            }
            _ => self.share(Op::Or, literals, Image::BOOL, sink),
        }
    }

    /// Leaves the literals that are unfixed, with inlined disjunctions spread out. False if one
    /// is true.
    #[inline]
    fn open_literals(&mut self, literals: &mut Words) -> bool {
        let (mut read, mut kept) = (0, 0);
        while let Some(&literal) = literals.get(read) {
            read += 1;
            let literal = self.find(literal);
            if !literal.is_variable() {
                if literal == Term::TRUE {
                    return false;
                }
            } else if let Some(inner) = self.inlined_literals(literal) {
                literals.extend_from_slice(inner);
                self.statistics.inlined += 1;
            } else {
                literals[kept] = literal;
                kept += 1;
            }
        }
        literals.truncate(kept);
        true
    }

    #[inline]
    fn inlined_literals(&self, literal: Term) -> Option<&[Term]> {
        let variable = Some(self.variable(id(literal))).filter(|variable| variable.is_inlined)?;
        let definition = self.constraints.get(variable.definition as usize)?;
        (definition.op == Op::Or && self.resolve(definition.result) == literal)
            .then(|| self.words_of(definition))
    }

    /// Whether an odd number of the literals hold.
    pub(crate) fn parity(&mut self, literals: &[Term], sink: Sink) -> Result<Term> {
        let mut is_odd = false;
        let mut variables = Words::new();
        for &literal in literals {
            let literal = self.find(literal);
            is_odd ^= literal == Term::TRUE || literal.is_complement();
            variables.extend(literal.as_variable().map(Term::variable));
        }
        if self.simplifies {
            variables.sort_unstable();
            let odd_runs = variables
                .chunk_by(|a, b| a == b)
                .filter(|run| run.len() % 2 == 1);
            variables = odd_runs.map(|run| run[0]).collect();
        }
        negated_if(is_odd, sink, |sink| {
            match (&variables[..], self.demanded(sink)) {
                ([], _) => self.conclude(Term::FALSE, sink),
                (&[only], _) if self.simplifies => self.conclude(only, sink),
                (&[a, b], Some(differ)) if self.simplifies => {
                    self.join(a, b.negated_if(differ));
                    Ok(Term::bool(differ))
                }
                _ => self.share(Op::Xor, &variables, Image::BOOL, sink),
            }
        })
    }
}

/// Sorts literals by variable and drops repeats. False if two are opposite.
#[inline]
fn sort_literals(literals: &mut Words) -> bool {
    if literals.is_sorted_by(|&a, &b| id(a) < id(b)) {
        return true;
    }
    literals.sort_unstable_by_key(|&literal| id(literal));
    literals.dedup();
    literals.windows(2).all(|pair| id(pair[0]) != id(pair[1]))
}
