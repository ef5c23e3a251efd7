//! Clauses, conjunctions, disjunctions and parities.

use microzinc_flatzinc::Builtin::*;
use microzinc_flatzinc::{Kind, Term};

use super::Emitter;
use super::constraints::{Call, Written};

impl Emitter<'_> {
    pub(super) fn junction(&mut self, call: &Call<'_>) -> Written {
        let literals = call
            .words
            .iter()
            .map(|literal| literal.negated_if(call.is_opposite));
        let is_clause = call.result == Term::TRUE && !call.is_opposite;
        if !is_clause
            && literals
                .clone()
                .all(|literal| self.has_form(Kind::Bool, literal))
        {
            self.push_inline_length(call.words.len());
            literals.for_each(|literal| self.push_form(Kind::Bool, literal));
            let builtin = if call.is_opposite {
                ArrayBoolAnd
            } else {
                ArrayBoolOr
            };
            return self.reified(call, builtin, builtin);
        }
        if is_clause || self.demand.takes_any_signs(call.is_opposite) {
            self.push_clause(call.words);
            return self.relation(call, BoolClause);
        }
        let [a, b] = [0, 1].map(|position| call.words[position].negated_if(call.is_opposite));
        let [turned, kept] = if self.has_form(Kind::Bool, a) {
            [!b, a]
        } else {
            [!a, b]
        };
        self.push_form(Kind::Bool, turned);
        self.push_form(Kind::Bool, kept);
        self.relation(call, if call.is_opposite { BoolLt } else { BoolLe })
    }

    #[inline]
    fn push_clause(&mut self, literals: &[Term]) {
        let [mut positive, mut negative] =
            [&mut self.terms, &mut self.coefficients].map(std::mem::take);
        positive.clear();
        negative.clear();
        for &literal in literals {
            let (form, is_complement) = self.either_form(Kind::Bool, literal);
            if is_complement {
                negative.push(form)
            } else {
                positive.push(form)
            }
        }
        self.model.push_array(&positive);
        self.model.push_array(&negative);
        [self.terms, self.coefficients] = [positive, negative];
    }

    pub(super) fn parity(&mut self, call: &Call<'_>) -> Written {
        let forms = call
            .words
            .iter()
            .map(|&literal| self.either_form(Kind::Bool, literal));
        let is_even = forms
            .clone()
            .fold(call.is_opposite, |is_even, (_, is_complement)| {
                is_even != is_complement
            });
        let mut forms: smallvec::SmallVec<[Term; 4]> = forms.map(|(form, _)| form).collect();
        if forms.len() == 2 {
            forms.iter().for_each(|&form| self.model.push_word(form));
            return match (is_even, call.result) {
                (true, _) => self.relation(call, BoolEq),
                // Gecode does not read `bool_xor` with two arguments.
                (false, Term::TRUE) => BoolNot.into(),
                (false, _) => self.relation(call, BoolNe),
            };
        }
        // With the result among them, they are even in number where it says that they are odd.
        forms.push(call.result);
        forms.extend((!is_even).then_some(Term::TRUE));
        self.model.push_array(&forms);
        ArrayBoolXor.into()
    }
}
