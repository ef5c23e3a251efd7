//! The results of functions that are annotated `cache_result`.
//!
//! A key is the arguments' contents, but an array stands in it by a number that equal arrays share.
//! That number is noted in the array's header, so that its members are looked at only once.

use indexmap::IndexMap;
use microzinc_bytecode::{FunctionId, Reg};
use microzinc_types::{Inst, Type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::control::Registers;
use crate::fault::Outcome;
use crate::heap::{Frozen, Heap};
use crate::runtime::Runtime;
use crate::value::Value;

/// In the order of their arrival, so that a rollback can drop the latest.
pub(crate) type Results = IndexMap<Box<[Value]>, Frozen, FxBuildHasher>;

#[derive(Default)]
pub(crate) struct Cache {
    pub results: Results,
    identities: FxHashMap<Box<[Value]>, u32>,
    key: Vec<Value>,
}

impl Runtime<'_> {
    #[inline(never)]
    pub fn recall(
        &mut self,
        function: FunctionId,
        registers: Registers<'_>,
    ) -> Outcome<Option<Value>> {
        self.make_key(function, registers)?;
        let result = &self.program.function(function).signature.result;
        let frozen = self.cache.results.get(&self.cache.key[..]);
        frozen
            .map(|frozen| self.heap.thaw(frozen, result))
            .transpose()
    }

    /// A predicate's call in a scope is not cached: its constraints may be dropped with the scope.
    pub fn remember(
        &mut self,
        function: FunctionId,
        value: Value,
        registers: Registers<'_>,
    ) -> Outcome<()> {
        let result = &self.program.function(function).signature.result;
        if *result != Type::Pred || !self.is_in_scope() {
            self.make_key(function, registers)?;
            self.cache
                .results
                .insert(self.cache.key[..].into(), self.heap.freeze(value, result)?);
        }
        Ok(())
    }

    fn make_key(&mut self, function: FunctionId, mut registers: Registers<'_>) -> Outcome<()> {
        let parameters = &self.program.function(function).signature.parameters;
        self.cache.key.clear();
        self.cache.key.push(function.index().into());
        let mut arguments = registers
            .run(Reg(0), parameters.len())
            .iter()
            .zip(parameters);
        arguments.try_for_each(|(&value, ty)| self.cache.describe(&mut self.heap, value, ty))
    }
}

impl Cache {
    /// Appends a value to the key.
    fn describe(&mut self, heap: &mut Heap, value: Value, ty: &Type) -> Outcome<()> {
        match ty {
            Type::IntSet(Inst::Par) | Type::FloatSet => {
                self.key
                    .extend_from_slice(heap.words(value.low(), 1 + 2 * heap.set(value)?.len())?);
            }
            Type::String => {
                let words = 1 + heap.string(value)?.len().div_ceil(8);
                self.key.extend_from_slice(heap.words(value.low(), words)?);
            }
            Type::Tuple(fields) => {
                for (index, ty) in fields.iter().enumerate() {
                    self.describe(heap, heap.field(value, index)?, ty)?;
                }
            }
            Type::Array(_, member) => {
                let identity = self.identify(heap, value, member)?;
                self.key.push(Value(identity.into()));
            }
            _ => self.key.push(value),
        }
        Ok(())
    }

    fn identify(&mut self, heap: &mut Heap, array: Value, member: &Type) -> Outcome<u32> {
        let header = heap.array(array)?;
        if let Some(identity) = header.identity() {
            return Ok(identity);
        }
        let start = self.key.len();
        self.key.extend(
            header
                .index_sets()
                .iter()
                .flatten()
                .map(|&bound| Value::from(bound)),
        );
        for address in heap.member_addresses(array)? {
            self.describe(heap, heap.word(address)?, member)?;
        }
        let contents = &self.key[start..];
        let identity = self.identities.get(contents).copied().unwrap_or_else(|| {
            let new = self.identities.len() as u32;
            self.identities.insert(contents.into(), new);
            new
        });
        self.key.truncate(start);
        heap.note_identity(array, identity);
        Ok(identity)
    }
}
