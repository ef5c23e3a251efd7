//! Takes values off the heap, for the host or for showing.

use microzinc_flatzinc::{Annotation, Kind};
use microzinc_types::Type;
use microzinc_values::{Datum, Members};

use crate::fault::{Outcome, malformed};
use crate::runtime::Runtime;
use crate::terms::{Leaf, kind_of};
use crate::value::Value;

impl Runtime<'_> {
    /// A variable that is not fixed becomes a name, or `_` in the text of a solution.
    pub fn export(&self, value: Value, ty: &Type) -> Outcome<Datum> {
        self.export_with(value, ty, &mut |leaf| self.export_leaf(leaf))
    }

    /// `variable` gives what stands in each place that has a `var` type.
    pub fn export_with(
        &self,
        value: Value,
        ty: &Type,
        variable: &mut dyn FnMut(Leaf) -> Outcome<Datum>,
    ) -> Outcome<Datum> {
        Ok(match ty {
            _ if let Some(kind) = kind_of(ty).filter(|_| ty.is_var()) => variable(Leaf {
                kind,
                term: self.term(value, kind)?,
            })?,
            Type::Bool(_) => Datum::Bool(value.bool()),
            Type::Int(_) => Datum::Int(value.int()),
            Type::Float(_) => Datum::Float(value.float()),
            Type::IntSet(_) => Datum::IntSet(self.heap.checked_set(value)?.to_vec()),
            Type::FloatSet => Datum::FloatSet(self.heap.float_set(value)?.to_vec()),
            Type::String => Datum::String(self.heap.string(value)?.to_owned()),
            Type::Ann => self.export_annotation(self.annotation(value)?)?,
            Type::Tuple(types) => {
                let fields = self
                    .heap
                    .words(value.low(), types.len())?
                    .iter()
                    .zip(types.iter());
                Datum::Tuple(
                    fields
                        .map(|(&field, ty)| self.export_with(field, ty, variable))
                        .collect::<Outcome<_>>()?,
                )
            }
            Type::Array(_, ty) => {
                let members = self.heap.members(value)?;
                let members = match **ty {
                    Type::INT => Members::Ints(bytemuck::cast_slice(members).to_vec()),
                    _ => Members::Mixed(
                        members
                            .iter()
                            .map(|&member| self.export_with(member, ty, variable))
                            .collect::<Outcome<_>>()?,
                    ),
                };
                Datum::array(self.heap.checked_index_sets(value)?.into_vec(), members)
            }
            Type::Never | Type::Pred => return Err(malformed()),
        })
    }

    fn export_leaf(&self, Leaf { kind, term }: Leaf) -> Outcome<Datum> {
        let Some(fixed) = self.store.fixed(self.term(term.into(), kind)?) else {
            if self.is_showing_solution {
                return Ok(Datum::Open);
            }
            let name = format!("X_{}", term.as_variable().unwrap_or_default());
            return Ok(Datum::Annotation(name, Vec::new()));
        };
        let constants = self.store.constants();
        Ok(match kind {
            Kind::Bool => Datum::Bool(Value::from(fixed).bool()),
            Kind::Int => Datum::Int(constants.int(fixed)),
            Kind::Float => Datum::Float(fixed.to_float()),
            Kind::Set => Datum::IntSet(constants.set(fixed).to_vec()),
            Kind::FloatSet => Datum::FloatSet(constants.float_set(fixed).to_vec()),
            Kind::String => Datum::String(constants.string(fixed).to_owned()),
        })
    }

    fn export_annotation(&self, annotation: &Annotation) -> Outcome<Datum> {
        let all = |parts: &[Annotation]| {
            parts
                .iter()
                .map(|part| self.export_annotation(part))
                .collect::<Outcome<_>>()
        };
        match annotation {
            Annotation::Call(name, arguments) => {
                Ok(Datum::Annotation(name.to_string(), all(arguments)?))
            }
            Annotation::Array(members) => Ok(Datum::list(Members::Mixed(all(members)?))),
            &Annotation::Term(kind, term) => self.export_leaf(Leaf { kind, term }),
        }
    }
}
