//! Hands gathered linear expressions and clauses to the store.

use microzinc_bytecode::Comparison;
use microzinc_flatzinc::{Kind, Term};
use microzinc_store::Relation;
use microzinc_types::Type;
use smallvec::SmallVec;

use crate::fault::{Outcome, error, malformed};
use crate::runtime::Runtime;
use crate::value::Value;

fn relation(comparison: Comparison) -> Relation {
    match comparison {
        Comparison::Eq => Relation::Eq,
        Comparison::Ne => Relation::Ne,
        Comparison::Le => Relation::Le,
        Comparison::Lt => Relation::Lt,
    }
}

fn kind(float: bool) -> Kind {
    if float { Kind::Float } else { Kind::Int }
}

impl Runtime<'_> {
    #[inline(always)]
    pub fn gather_term(&mut self, factor: Value, term: Value) {
        if factor.0 != 0 {
            self.gathered.extend_from_slice(&[factor, term]);
        }
    }

    /// Gathers a literal unless its value is known, and says whether it is known to be true.
    #[inline(never)]
    pub fn gather_literal(&mut self, term: Term, negated: bool) -> Outcome<bool> {
        let literal = self.term(term.into(), Kind::Bool)?.negated_if(negated);
        let known = self.store.fixed(literal);
        if known.is_none() {
            self.gathered
                .extend_from_slice(&[false.into(), literal.into()]);
        }
        Ok(known == Some(Term::TRUE))
    }

    /// Pairs of a factor and a term.
    #[inline]
    fn linear<'g>(&self, gathered: &'g [Value], kind: Kind) -> Outcome<&'g [[u64; 2]]> {
        let pairs: &[[u64; 2]] = bytemuck::try_cast_slice(gathered).map_err(|_| malformed())?;
        for &[factor, term] in pairs {
            self.term(Value(term), kind)?;
            if kind == Kind::Float && !Value(factor).float().is_finite() {
                return Err(error("a variable is multiplied by an infinite number"));
            }
        }
        Ok(pairs)
    }

    pub fn post_linear(
        &mut self,
        gathered: &[Value],
        comparison: Comparison,
        float: bool,
    ) -> Outcome<()> {
        Ok(self.store.post_linear(
            kind(float),
            relation(comparison),
            self.linear(gathered, kind(float))?,
        )?)
    }

    pub fn reify_linear(
        &mut self,
        gathered: &[Value],
        comparison: Comparison,
        float: bool,
    ) -> Outcome<Value> {
        Ok(self
            .store
            .reify_linear(
                kind(float),
                relation(comparison),
                self.linear(gathered, kind(float))?,
            )?
            .into())
    }

    pub fn sum(&mut self, gathered: &[Value], float: bool) -> Outcome<Value> {
        Ok(self
            .store
            .sum(kind(float), self.linear(gathered, kind(float))?)?
            .into())
    }

    pub fn post_clause(&mut self, gathered: &[Value]) -> Outcome<()> {
        Ok(self.store.post_clause(self.linear(gathered, Kind::Bool)?)?)
    }

    pub fn disjunction(&mut self, gathered: &[Value]) -> Outcome<Term> {
        Ok(self.store.or(self.linear(gathered, Kind::Bool)?)?)
    }

    pub fn equate_booleans(&mut self, a: Value, b: Value) -> Outcome<()> {
        Ok(self.store.equate(
            Kind::Bool,
            self.term(a, Kind::Bool)?,
            self.term(b, Kind::Bool)?,
        )?)
    }

    pub fn close_scope(&mut self, result: Value, ty: &Type) -> Outcome<()> {
        let mut terms: SmallVec<[Term; 4]> = SmallVec::new();
        self.for_each_leaf(result, ty, &mut |leaf| terms.push(leaf.term))?;
        self.close(&terms)
    }
}
