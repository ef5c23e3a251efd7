//! Functions of arrays.

use microzinc_types::Builtin as B;
use microzinc_values::Indexing;

use super::Call;
use crate::arithmetic::{exact, real};
use crate::fault::{Outcome, error, malformed, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn array_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let heap = &mut self.heap;
        let members = || heap.members(call[0]).map(|members| members.iter().copied());
        let ints = || members().map(|members| members.map(Value::int));
        let floats = || members().map(|members| members.map(Value::float));
        let empty = || {
            undefined(format!(
                "`{}` is undefined for an empty array",
                call.builtin.name()
            ))
        };
        Ok(Some(match call.builtin {
            B::IndexSet => self.index_set(call[0], 1)?,
            B::IndexSetOf => self.index_set(call[0], call[1].int())?,
            B::Append => heap.append(call[0], call[1])?,
            B::Flatten => self.flatten(call[0])?,
            B::Reverse => {
                let reversed: Vec<Value> = members()?.rev().collect();
                heap.new_array_like(call[0], &reversed)?
            }
            B::SumInt => exact(ints()?.try_fold(0, i64::checked_add))?,
            B::ProductInt => exact(ints()?.try_fold(1, i64::checked_mul))?,
            B::SumFloat => floats()?.try_fold(Value::from(0.0), |sum, x| {
                real(sum.float() + x, [sum.float(), x])
            })?,
            B::ProductFloat => floats()?.try_fold(Value::from(1.0), |product, x| {
                real(product.float() * x, [product.float(), x])
            })?,
            B::LeastInt => ints()?.min().ok_or_else(empty)?.into(),
            B::GreatestInt => ints()?.max().ok_or_else(empty)?.into(),
            B::LeastFloat => floats()?.reduce(f64::min).ok_or_else(empty)?.into(),
            B::GreatestFloat => floats()?.reduce(f64::max).ok_or_else(empty)?.into(),
            _ => return Ok(None),
        }))
    }

    fn index_set(&mut self, array: Value, dimension: i64) -> Outcome<Value> {
        let array = self.heap.array(array)?;
        let position = usize::try_from(dimension)
            .ok()
            .and_then(|dimension| dimension.checked_sub(1));
        let range = position.and_then(|position| array.index_set(position));
        let [low, high] =
            range.ok_or_else(|| error(format!("the array has no dimension {dimension}")))?;
        self.heap.new_range(low, high)
    }

    pub(super) fn flatten(&mut self, array: Value) -> Outcome<Value> {
        let header = self.heap.array(array)?;
        let whole = [1, header.length.try_into().map_err(|_| malformed())?];
        if header.index_sets()[..] == [whole] {
            Ok(array)
        } else {
            self.heap.reshape(array, &[whole], Indexing::Exact)
        }
    }
}
