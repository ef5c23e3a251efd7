//! The reference evaluator's values, and the built-ins on them.

use std::collections::BTreeSet;

use microzinc_types::{Builtin, Type};
use microzinc_values::{Datum, Members, ranges};

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Root,
    Bool(bool),
    Int(i64),
    Float(f64),
    String(String),
    Set(BTreeSet<i64>),
    Array(Vec<[i64; 2]>, Vec<Value>),
    Tuple(Vec<Value>),
    Variable(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Undefined,
    Error,
    /// A required Boolean is false.
    Failure,
    /// The program is too long or too large to be a test.
    Abandoned,
}

pub type Outcome<T = Value> = Result<T, Fault>;

use Value::{Array, Bool, Float, Int, Set, Tuple};

impl Value {
    pub fn list(members: Vec<Value>) -> Self {
        Array(vec![[1, members.len() as i64]], members)
    }

    pub fn int(&self) -> i64 {
        match self {
            Int(value) => *value,
            _ => panic!("{self:?} is no integer"),
        }
    }

    pub fn float(&self) -> f64 {
        match self {
            Float(value) => *value,
            _ => panic!("{self:?} is no float"),
        }
    }

    /// What a generator runs over.
    pub fn members(&self) -> Vec<Value> {
        match self {
            Set(set) => set.iter().copied().map(Int).collect(),
            Array(_, members) => members.clone(),
            _ => panic!("{self:?} has no members"),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Set(set) => 1 + set.len(),
            Array(_, parts) | Tuple(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            _ => 1,
        }
    }

    pub fn coerce(self, ty: &Type) -> Self {
        match (self, ty) {
            (Bool(value), Type::Int(_) | Type::Float(_)) => Int(value.into()).coerce(ty),
            (Int(value), Type::Float(_)) if ranges::is_infinite(value) => Float(value as f64 / 0.0),
            (Int(value), Type::Float(_)) => Float(value as f64),
            (Array(sets, members), Type::Array(_, ty)) => Array(
                sets,
                members
                    .into_iter()
                    .map(|member| member.coerce(ty))
                    .collect(),
            ),
            (Tuple(fields), Type::Tuple(types)) => Tuple(
                fields
                    .into_iter()
                    .zip(&**types)
                    .map(|(field, ty)| field.coerce(ty))
                    .collect(),
            ),
            (same, _) => same,
        }
    }

    pub fn to_datum(&self) -> Datum {
        let all = |parts: &[Value]| parts.iter().map(Self::to_datum).collect();
        match self {
            Bool(value) => Datum::Bool(*value),
            Int(value) => Datum::Int(*value),
            Float(value) => Datum::Float(*value),
            Self::String(text) => Datum::String(text.clone()),
            Set(set) => Datum::IntSet(ranges::from_members(set.iter().copied())),
            Array(sets, members) => Datum::array(sets.clone(), Members::Mixed(all(members))),
            Tuple(fields) => Datum::Tuple(all(fields)),
            Self::Root | Self::Variable(_) => panic!("{self:?} is not fixed"),
        }
    }
}

fn exact(wide: i128) -> Outcome {
    wide.try_into().map(Int).or(Err(Fault::Error))
}

/// A float may be infinite only if an operand is.
fn real(result: f64, operands: &[Value]) -> Outcome {
    let from_infinity = operands.iter().any(|operand| operand.float().is_infinite());
    let is_real = result.is_finite() || from_infinity && !result.is_nan();
    is_real.then_some(Float(result)).ok_or(Fault::Error)
}

pub fn apply(builtin: Builtin, arguments: &[Value]) -> Outcome {
    let wide = |value: &i64| i128::from(*value);
    let least = |a: Value, b: Value| if b < a { b } else { a };
    let greatest = |a: Value, b: Value| if b > a { b } else { a };
    Ok(match (builtin.name(), arguments) {
        ("div" | "mod", [_, Int(0)]) | ("divide", [_, Float(0.0)]) | ("undefined", _) => {
            return Err(Fault::Undefined);
        }
        ("add", [Int(a), Int(b)]) => exact(wide(a) + wide(b))?,
        ("sub", [Int(a), Int(b)]) => exact(wide(a) - wide(b))?,
        ("mul", [Int(a), Int(b)]) => exact(wide(a) * wide(b))?,
        ("div", [Int(a), Int(b)]) => exact(wide(a) / wide(b))?,
        ("mod", [Int(a), Int(b)]) => exact(wide(a) % wide(b))?,
        ("neg", [Int(a)]) => exact(-wide(a))?,
        ("abs", [Int(a)]) => exact(wide(a).abs())?,
        ("add", [Float(a), Float(b)]) => real(a + b, arguments)?,
        ("sub", [Float(a), Float(b)]) => real(a - b, arguments)?,
        ("mul", [Float(a), Float(b)]) => real(a * b, arguments)?,
        ("divide", [Float(a), Float(b)]) => real(a / b, arguments)?,
        ("neg", [Float(a)]) => Float(-a),
        ("abs", [Float(a)]) => Float(a.abs()),
        ("floor", [Float(a)]) => exact(a.floor() as i128)?,
        ("min", [a, b]) => least(a.clone(), b.clone()),
        ("max", [a, b]) => greatest(a.clone(), b.clone()),
        ("min", [all]) => all
            .members()
            .into_iter()
            .reduce(least)
            .ok_or(Fault::Undefined)?,
        ("max", [all]) => all
            .members()
            .into_iter()
            .reduce(greatest)
            .ok_or(Fault::Undefined)?,
        ("sum", [Array(_, members)]) => {
            let is_float = builtin == Builtin::SumFloat;
            let zero = if is_float { Float(0.0) } else { Int(0) };
            let add = |sum, member: &Value| apply(Builtin::AddInt, &[sum, member.clone()]);
            members.iter().try_fold(zero, add)?
        }
        ("eq", [a, b]) => Bool(a == b),
        ("ne", [a, b]) => Bool(a != b),
        ("lt", [a, b]) => Bool(a < b),
        ("le", [a, b]) => Bool(a <= b),
        ("gt", [a, b]) => Bool(a > b),
        ("ge", [a, b]) => Bool(a >= b),
        ("and", [Bool(a), Bool(b)]) => Bool(a & b),
        ("or", [Bool(a), Bool(b)]) => Bool(a | b),
        ("not", [Bool(a)]) => Bool(!a),
        ("length" | "card", [all]) => Int(all.members().len() as i64),
        ("index_set", [Array(sets, _)]) => Set((sets[0][0]..=sets[0][1]).collect()),
        ("append", [a, b]) => Value::list([a.members(), b.members()].concat()),
        ("flatten", [all]) => Value::list(all.members()),
        ("contains", [Set(set), Int(member)]) => Bool(set.contains(member)),
        ("subset", [Set(a), Set(b)]) => Bool(a.is_subset(b)),
        ("union", [Set(a), Set(b)]) => Set(a | b),
        ("intersect", [Set(a), Set(b)]) => Set(a & b),
        ("diff", [Set(a), Set(b)]) => Set(a - b),
        ("set_of", [all]) => Set(all.members().iter().map(Value::int).collect()),
        _ => panic!("the reference has no {builtin:?} of {arguments:?}"),
    })
}
