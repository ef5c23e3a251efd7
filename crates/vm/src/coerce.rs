//! Converts a value from one type to another of the same structure.

use microzinc_flatzinc::Kind;
use microzinc_types::{Inst, Type};

use crate::arithmetic::to_float;
use crate::fault::{Outcome, error, malformed};
use crate::runtime::Runtime;
use crate::value::Value;

/// The most members that a set of integers may have to become a set of floats.
const MAX_FLOAT_POINTS: i64 = 1 << 24;

/// Converts a scalar between two types that differ.
type Conversion<'p> = fn(&mut Runtime<'p>, Value, &Type, &Type) -> Outcome<Value>;

impl<'p> Runtime<'p> {
    /// Converts to a supertype.
    #[inline]
    pub fn coerce(&mut self, value: Value, from: &Type, to: &Type) -> Outcome<Value> {
        match (from, to) {
            (Type::Array(_, a), Type::Array(_, b))
                if **a == Type::INT && **b == Type::VAR_INT && self.holds_only_terms(value)? =>
            {
                Ok(value)
            }
            (Type::Array(..) | Type::Tuple(_), _) => {
                self.convert(value, from, to, Self::coerce_scalar)
            }
            _ => self.coerce_scalar(value, from, to),
        }
    }

    /// Whether an array of integers is an array of terms as it stands.
    pub fn holds_only_terms(&mut self, array: Value) -> Outcome<bool> {
        let is_plain = self.heap.array(array)?.is_known_plain()
            || self
                .heap
                .members(array)?
                .iter()
                .all(|member| member.term().is_plain());
        if is_plain {
            self.heap.note_plain(array);
        }
        Ok(is_plain)
    }

    /// Rebuilds the arrays and tuples of a value, with each scalar converted whose type changes.
    pub fn convert(
        &mut self,
        value: Value,
        from: &Type,
        to: &Type,
        scalar: Conversion<'p>,
    ) -> Outcome<Value> {
        match (from, to) {
            _ if from == to => Ok(value),
            (Type::Array(_, from), Type::Array(_, to)) => {
                let members = self.heap.member_addresses(value)?;
                let members =
                    members.map(|address| self.convert(self.heap.word(address)?, from, to, scalar));
                let members = members.collect::<Outcome<Vec<_>>>()?;
                self.heap.new_array_like(value, &members)
            }
            (Type::Tuple(from), Type::Tuple(to)) => {
                let types = from.iter().zip(to.iter()).enumerate();
                let fields = types.map(|(at, (from, to))| {
                    self.convert(self.heap.field(value, at)?, from, to, scalar)
                });
                let fields = fields.collect::<Outcome<Vec<_>>>()?;
                self.heap.new_tuple(&fields)
            }
            _ => scalar(self, value, from, to),
        }
    }

    #[inline]
    fn coerce_scalar(&mut self, value: Value, from: &Type, to: &Type) -> Outcome<Value> {
        use Inst::{Par, Var};
        Ok(match (from, to) {
            (Type::Int(Par), Type::Int(Var)) | (Type::IntSet(Par), Type::IntSet(Var)) => {
                self.make_term(value, from)?.into()
            }
            (Type::Bool(Par) | Type::Int(Par), Type::Float(_)) => to_float(value.int()).into(),
            (Type::Bool(Var) | Type::Int(Var), Type::Float(Var)) => self
                .store
                .int_to_float(self.term(value, Kind::Int)?)?
                .into(),
            (Type::IntSet(Par), Type::FloatSet) => self.float_points(value)?,
            _ if from.is_subtype_of(to) => value,
            _ => return Err(malformed()),
        })
    }

    fn float_points(&mut self, set: Value) -> Outcome<Value> {
        use microzinc_values::ranges::{card, members};
        let set = self.heap.checked_set(set)?;
        if card(set).is_none_or(|count| count > MAX_FLOAT_POINTS) {
            return Err(error(
                "this set of integers is too large to become a set of floats",
            ));
        }
        let points: Vec<[f64; 2]> = members(set).map(|member| [member as f64; 2]).collect();
        self.heap.new_float_set(&points)
    }
}
