//! Brings data onto the heap, and checks it against a type.

use microzinc_flatzinc::Annotation;
use microzinc_types::{Inst, Type};
use microzinc_values::{Array, Datum, Indexing, Members, ranges};

use crate::arithmetic::to_float;
use crate::fault::{Fault, Outcome, error};
use crate::heap::size_of_range;
use crate::runtime::Runtime;
use crate::terms::kind_of;
use crate::value::Value;

fn mismatch(datum: &Datum, ty: &Type) -> Box<Fault> {
    let found = match datum {
        Datum::Bool(_) => "a Boolean".into(),
        Datum::Int(_) => "an integer".into(),
        Datum::Float(_) => "a float".into(),
        Datum::String(_) => "a string".into(),
        Datum::IntSet(_) => "a set of integers".into(),
        Datum::FloatSet(_) => "a set of floats".into(),
        Datum::Array(array) => format!("a {}-dimensional array", array.index_sets.len()),
        Datum::Tuple(fields) => format!("a tuple of {}", fields.len()),
        Datum::Annotation(..) => "an annotation".into(),
        Datum::Open => "`_`".into(),
    };
    error(format!("expected `{ty}`, found {found}"))
}

impl Runtime<'_> {
    pub fn import(&mut self, datum: Datum, ty: &Type) -> Outcome<Value> {
        match (datum, ty) {
            (Datum::Open, &Type::VAR_BOOL) => Ok(self.store.new_bool().into()),
            (Datum::Open, &Type::VAR_INT) => Ok(self.store.new_int(&[ranges::ALL]).into()),
            (Datum::Open, &Type::VAR_FLOAT) => Ok(self
                .store
                .new_float(&[[f64::NEG_INFINITY, f64::INFINITY]])
                .into()),
            (datum, ty) if ty.is_var() => {
                let fixed = ty.with_inst(Inst::Par);
                let value = self.import(datum, &fixed)?;
                self.coerce(value, &fixed, ty)
            }
            (Datum::Bool(value), Type::Bool(_) | Type::Int(_)) => Ok(value.into()),
            (Datum::Bool(value), Type::Float(_)) => Ok(f64::from(value).into()),
            (Datum::Int(value), Type::Int(_)) => Ok(value.into()),
            (Datum::Int(value), Type::Float(_)) => Ok(to_float(value).into()),
            (Datum::Float(value), Type::Float(_)) if !value.is_nan() => Ok(value.into()),
            (Datum::String(text), Type::String) => self.heap.new_string(&text),
            (Datum::IntSet(ranges), Type::IntSet(_) | Type::FloatSet) => {
                let set = self.heap.new_set(&ranges)?;
                self.coerce(set, &Type::INT_SET, ty)
            }
            (Datum::FloatSet(intervals), Type::FloatSet) => self.heap.new_float_set(&intervals),
            (Datum::Tuple(fields), Type::Tuple(types)) if fields.len() == types.len() => {
                let fields = fields
                    .into_iter()
                    .zip(types.iter())
                    .map(|(field, ty)| self.import(field, ty));
                let fields = fields.collect::<Outcome<Vec<_>>>()?;
                self.heap.new_tuple(&fields)
            }
            (Datum::Array(mut array), Type::Array(dimensions, member)) => {
                let dimensions = usize::from(*dimensions);
                if array.indexing == Indexing::Length
                    || array.members.is_empty() && array.index_sets.len() == 1
                {
                    array
                        .index_sets
                        .resize(dimensions, [1, (!array.members.is_empty()).into()]);
                }
                if array.index_sets.len() != dimensions {
                    return Err(mismatch(&Datum::Array(array), ty));
                }
                self.import_array(*array, member)
            }
            (datum @ Datum::Annotation(..), Type::Ann) => {
                let annotation = self.import_annotation(&datum)?;
                Ok(self.hold_annotation(annotation))
            }
            (datum, _) => Err(mismatch(&datum, ty)),
        }
    }

    fn import_array(&mut self, array: Array, member: &Type) -> Outcome<Value> {
        let members = match (array.members, member) {
            (Members::Ints(members), &Type::INT) => bytemuck::cast_vec(members),
            (Members::Ints(bits), &Type::BOOL) if bits.iter().all(|bit| matches!(bit, 0 | 1)) => {
                bytemuck::cast_vec(bits)
            }
            (Members::Floats(members), &Type::FLOAT) => bytemuck::cast_vec(members),
            (Members::Mixed(members), _) => members
                .into_iter()
                .map(|datum| self.import(datum, member))
                .collect::<Outcome<_>>()?,
            (members, _) => members
                .iter()
                .map(|datum| self.import(datum.into_owned(), member))
                .collect::<Outcome<_>>()?,
        };
        let list = self.heap.take_list(members)?;
        self.heap.reshape(list, &array.index_sets, array.indexing)
    }

    fn import_annotation(&mut self, datum: &Datum) -> Outcome<Annotation> {
        let ty = match datum {
            Datum::Annotation(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(|argument| self.import_annotation(argument));
                return Ok(Annotation::Call(
                    name.as_str().into(),
                    arguments.collect::<Outcome<_>>()?,
                ));
            }
            Datum::Array(array) => {
                let members = array
                    .members
                    .iter()
                    .map(|member| self.import_annotation(&member));
                return members.collect::<Outcome<_>>().map(Annotation::Array);
            }
            Datum::Bool(_) => Type::BOOL,
            Datum::Int(_) => Type::INT,
            Datum::Float(_) => Type::FLOAT,
            Datum::String(_) => Type::String,
            Datum::IntSet(_) => Type::INT_SET,
            Datum::FloatSet(_) => Type::FloatSet,
            Datum::Tuple(_) | Datum::Open => return Err(mismatch(datum, &Type::Ann)),
        };
        let value = self.import(datum.clone(), &ty)?;
        self.as_annotation(value, &ty)
    }

    /// Makes the variables in a value equal to some data, but for the places that it leaves open.
    pub fn assign(&mut self, value: Value, ty: &Type, datum: &Datum) -> Outcome<()> {
        match (datum, ty) {
            (Datum::Open, _) => Ok(()),
            (Datum::Tuple(fields), Type::Tuple(types)) if fields.len() == types.len() => {
                for (index, (field, ty)) in fields.iter().zip(types.iter()).enumerate() {
                    self.assign(self.heap.field(value, index)?, ty, field)?;
                }
                Ok(())
            }
            (Datum::Array(array), Type::Array(_, member)) => {
                let addresses = self.heap.member_addresses(value)?;
                let declared = self.heap.array(value)?.index_sets();
                let sizes = |sets: &[_]| {
                    sets.iter()
                        .map(|&set| size_of_range(set))
                        .collect::<Vec<_>>()
                };
                let fits = addresses.len() == array.members.len()
                    && match array.indexing {
                        _ if addresses.is_empty() => true,
                        Indexing::Exact => declared[..] == array.index_sets,
                        Indexing::Sizes => sizes(&declared) == sizes(&array.index_sets),
                        Indexing::Length => true,
                    };
                if !fits {
                    return Err(error("the data does not have the declared index sets"));
                }
                let mut places = addresses.zip(array.members.iter());
                places.try_for_each(|(address, datum)| {
                    self.assign(self.heap.word(address)?, member, &datum)
                })
            }
            _ => {
                let kind = kind_of(ty)
                    .filter(|_| ty.is_var())
                    .ok_or_else(|| mismatch(datum, ty))?;
                let fixed = self.import(datum.clone(), ty)?;
                Ok(self
                    .store
                    .equate(kind, self.term(value, kind)?, fixed.term())?)
            }
        }
    }
}
