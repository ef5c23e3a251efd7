//! Operations on variables that are not linear, what is known about variables, and the solve item.

use microzinc_flatzinc::{Arg, Builtin as Flat, Goal, Kind, Predicate, Term};
use microzinc_types::{Builtin as B, Type};
use microzinc_values::Datum;
use microzinc_values::ranges::{self, INFINITY};

use super::Call;
use crate::fault::{Outcome, error, malformed};
use crate::runtime::Runtime;
use crate::terms::{Leaf, kind_of};
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn variable_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let first = |kind| self.term(call[0], kind);
        Ok(Some(match call.builtin {
            B::NotVar => (!first(Kind::Bool)?).into(),
            B::EqVarBool => self.equivalence(call)?.into(),
            B::NeVarBool => (!self.equivalence(call)?).into(),
            B::MulVarInt => self.multiply(Kind::Int, call)?.into(),
            B::MulVarFloat => self.multiply(Kind::Float, call)?.into(),

            B::LbBool => (self.store.fixed(first(Kind::Bool)?) == Some(Term::TRUE)).into(),
            B::UbBool => (self.store.fixed(first(Kind::Bool)?) != Some(Term::FALSE)).into(),
            B::LbInt => self.store.int_bounds(first(Kind::Int)?)[0].into(),
            B::UbInt => self.store.int_bounds(first(Kind::Int)?)[1].into(),
            B::LbFloat => self.store.float_bounds(first(Kind::Float)?)[0].into(),
            B::UbFloat => self.store.float_bounds(first(Kind::Float)?)[1].into(),
            B::LbSet => self
                .heap
                .new_set(self.store.set_bounds(first(Kind::Set)?)[0])?,
            B::UbSet => self
                .heap
                .new_set(self.store.set_bounds(first(Kind::Set)?)[1])?,
            B::LbInts => self
                .integers(call[0])?
                .iter()
                .map(|&x| self.store.int_bounds(x)[0])
                .min()
                .unwrap_or(INFINITY)
                .into(),
            B::UbInts => self
                .integers(call[0])?
                .iter()
                .map(|&x| self.store.int_bounds(x)[1])
                .max()
                .unwrap_or(-INFINITY)
                .into(),
            B::Dom => self
                .heap
                .new_set(&self.store.int_domain(first(Kind::Int)?))?,
            B::DomAll => {
                let mut all = Vec::new();
                self.integers(call[0])?
                    .iter()
                    .for_each(|&x| all.extend_from_slice(&self.store.int_domain(x)));
                self.heap.new_set(&ranges::normalise(all))?
            }
            B::IsFixed => {
                let mut is_fixed = true;
                self.for_each_leaf(call[0], call.ty(0), &mut |leaf| {
                    is_fixed &= self.store.fixed(leaf.term).is_some()
                })?;
                is_fixed.into()
            }
            B::Fix => self.convert(call[0], call.ty(0), &call.signature.result, Self::fix)?,
            B::IsSame => self.is_same(call[0], call[1], call.ty(0))?.into(),

            B::Minimize => self.set_goal(Goal::Minimize, Kind::Int, call[0])?,
            B::Maximize => self.set_goal(Goal::Maximize, Kind::Int, call[0])?,
            B::MinimizeFloat => self.set_goal(Goal::Minimize, Kind::Float, call[0])?,
            B::MaximizeFloat => self.set_goal(Goal::Maximize, Kind::Float, call[0])?,
            B::Search => {
                self.store.add_search(self.annotation(call[0])?.clone());
                Value::NOTHING
            }
            B::HasAnnotation => {
                let (leaves, annotation) =
                    (self.leaves(call[0], call.ty(0))?, self.annotation(call[1])?);
                leaves
                    .iter()
                    .any(|leaf| self.store.has_annotation(leaf.term, annotation))
                    .into()
            }
            B::Ask => self.ask(call)?,
            B::Annotate => {
                for leaf in self.leaves(call[0], call.ty(0))? {
                    self.store
                        .annotate(leaf.term, self.annotation(call[1])?.clone());
                }
                Value::NOTHING
            }
            _ => return Ok(None),
        }))
    }

    fn ask(&mut self, call: Call<'_>) -> Outcome<Value> {
        let (question, terms) = (self.heap.string(call[0])?, self.integers(call[1])?.to_vec());
        let oracle = self
            .oracle
            .as_mut()
            .ok_or_else(|| error("there is nobody to `ask`"))?;
        let answer = oracle(&mut self.store, question, &terms).map_err(error)?;
        self.check_store()?;
        self.heap
            .take_list(answer.into_iter().map(Value::from).collect())
    }

    fn equivalence(&mut self, call: Call<'_>) -> Outcome<Term> {
        let arguments = [
            self.term(call[0], Kind::Bool)?,
            self.term(call[1], Kind::Bool)?,
        ]
        .map(Arg::Term);
        Ok(self
            .store
            .reify(Predicate::Builtin(Flat::BoolEq), &arguments)?)
    }

    fn multiply(&mut self, kind: Kind, call: Call<'_>) -> Outcome<Term> {
        Ok(self
            .store
            .multiply(kind, self.term(call[0], kind)?, self.term(call[1], kind)?)?)
    }

    fn integers(&self, array: Value) -> Outcome<&[Term]> {
        let members = self.heap.members(array)?;
        members
            .iter()
            .try_for_each(|&member| self.term(member, Kind::Int).map(|_| ()))?;
        Ok(bytemuck::cast_slice(members))
    }

    fn fix(&mut self, value: Value, from: &Type, _: &Type) -> Outcome<Value> {
        let kind = kind_of(from).ok_or_else(malformed)?;
        let fixed = self.store.fixed(self.term(value, kind)?);
        let fixed =
            fixed.ok_or_else(|| error("`fix` is applied to a variable that is not fixed"))?;
        match kind {
            Kind::Int => Ok(self.store.constants().int(fixed).into()),
            Kind::Set => self.heap.new_set(self.store.constants().set(fixed)),
            _ => Ok(fixed.into()),
        }
    }

    fn is_same(&self, a: Value, b: Value, ty: &Type) -> Outcome<bool> {
        let name =
            &mut |leaf: Leaf| Ok(Datum::Int(Value::from(self.store.resolve(leaf.term)).int()));
        Ok(self.export_with(a, ty, name)? == self.export_with(b, ty, name)?)
    }

    fn set_goal(&mut self, goal: fn(Term) -> Goal, kind: Kind, objective: Value) -> Outcome<Value> {
        if self.store.goal().1 != Goal::Satisfy {
            return Err(error("the model already has a goal"));
        }
        self.store.set_goal(kind, goal(self.term(objective, kind)?));
        Ok(Value::NOTHING)
    }
}
