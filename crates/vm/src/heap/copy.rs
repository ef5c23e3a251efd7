//! Moves the values that outlive a region, as their types direct.
//!
//! A region is compacted only if that at least halves it, so the work is paid for by what is freed,
//! and an array that fills its region is never copied.

use microzinc_types::{Inst, Type};

use super::array::{HEADER, Notes};
use super::{Heap, MAX_HEAP_WORDS};
use crate::fault::{Outcome, malformed};
use crate::value::Value;

/// A region of so few words is left as it is.
const NEGLIGIBLE: usize = 16;

/// A value that has been copied off the heap.
pub(crate) struct Frozen {
    root: Value,
    /// The address that `words` start at. What lies below stayed on the heap.
    origin: usize,
    words: Box<[Value]>,
}

impl Heap {
    /// Frees what lies above `mark`, but for `roots`, whose types are those of `layout` in turn.
    #[inline]
    pub fn keep(&mut self, mark: usize, roots: &mut [Value], layout: &[Type]) {
        let origin = mark.max(self.floor);
        if self.height() > origin + NEGLIGIBLE {
            self.compact(origin, roots, layout);
        }
    }

    fn compact(&mut self, origin: usize, roots: &mut [Value], layout: &[Type]) {
        let source = &self.words[origin..];
        self.spare.clear();
        self.spare.extend_from_slice(roots);
        let mut copy = Copy {
            source,
            origin,
            into: &mut self.spare,
            shift: origin.wrapping_sub(roots.len()),
            budget: source.len() / 2,
        };
        if copy.fields(0..roots.len(), layout.iter().cycle()).is_some() {
            let (moved, survivors) = self.spare.split_at(roots.len());
            roots.copy_from_slice(moved);
            self.words.truncate(origin);
            self.words.extend_from_slice(survivors);
        }
    }

    pub fn freeze(&self, value: Value, ty: &Type) -> Outcome<Frozen> {
        let (origin, mut words) = (self.floor, Vec::new());
        let source = &self.words[origin..];
        let mut copy = Copy {
            source,
            origin,
            into: &mut words,
            shift: origin,
            budget: MAX_HEAP_WORDS,
        };
        let root = copy.value(value, ty).ok_or_else(malformed)?;
        Ok(Frozen {
            root,
            origin,
            words: words.into(),
        })
    }

    pub fn thaw(&mut self, frozen: &Frozen, ty: &Type) -> Outcome<Value> {
        let Frozen {
            root,
            origin,
            ref words,
        } = *frozen;
        self.allocate(words.len())?;
        let mut copy = Copy {
            source: words,
            origin,
            into: &mut self.words,
            shift: 0,
            budget: words.len(),
        };
        copy.value(root, ty).ok_or_else(malformed)
    }
}

/// Copies objects until its budget of words is spent.
struct Copy<'a> {
    source: &'a [Value],
    /// The address of `source`. Objects below it stay where they are.
    origin: usize,
    into: &'a mut Vec<Value>,
    /// What turns a position in `into` into an address.
    shift: usize,
    budget: usize,
}

impl Copy<'_> {
    fn value(&mut self, value: Value, ty: &Type) -> Option<Value> {
        let from = value
            .low()
            .checked_sub(self.origin)
            .filter(|_| ty.is_on_heap());
        let Some(from) = from else { return Some(value) };
        let position = match ty {
            Type::Tuple(fields) => {
                let position = self.words(from, fields.len())?;
                self.fields(position..position + fields.len(), fields.iter())?;
                position
            }
            Type::Array(_, member) => self.array(from, member)?,
            Type::IntSet(Inst::Par) | Type::FloatSet => {
                self.words(from, 1 + 2 * self.source.get(from)?.low())?
            }
            _ => self.words(from, 1 + self.source.get(from)?.low().div_ceil(8))?,
        };
        Some(position.wrapping_add(self.shift).into())
    }

    fn array(&mut self, from: usize, member: &Type) -> Option<usize> {
        let &[members, notes] = self.source.get(from..)?.first_chunk()?;
        let header = self.words(from, HEADER + 2 * Notes(notes.0).dimensions())?;
        if let Some(from) = members.low().checked_sub(self.origin) {
            let (first, length) = (self.words(from, members.high())?, members.high());
            self.into[header] = Value::pack(first.wrapping_add(self.shift), length);
            if member.is_on_heap() {
                self.fields(first..first + length, std::iter::repeat(member))?;
            }
        }
        Some(header)
    }

    /// Copies what some words of `into` point to.
    fn fields<'t>(
        &mut self,
        positions: std::ops::Range<usize>,
        types: impl Iterator<Item = &'t Type>,
    ) -> Option<()> {
        for (position, ty) in positions.zip(types) {
            self.into[position] = self.value(self.into[position], ty)?;
        }
        Some(())
    }

    /// Copies words as they are, and gives their position.
    fn words(&mut self, from: usize, count: usize) -> Option<usize> {
        self.budget = self.budget.checked_sub(count)?;
        self.into
            .extend_from_slice(self.source.get(from..from + count)?);
        Some(self.into.len() - count)
    }
}
