//! Arrays: their index sets, and their members.

use microzinc_types::Type;
use microzinc_values::ranges::{self, Range};
use microzinc_values::{Array, Datum, Indexing, Members, Shape};

use super::{Resolver, Target};
use crate::error::{Attempt, Stop, count};
use crate::input::Extent;
use crate::items::{Items, Names, to_float};
use crate::literal::{Kind, Layout, Literal};

impl Resolver<'_> {
    pub(super) fn array(&mut self, literal: Literal, target: Target) -> Attempt<Datum> {
        let (Literal { kind, extent }, Shape::Array(axes, _)) = (literal, target.shape) else {
            return Err(Stop::NotLiteral);
        };
        let mut array = match kind {
            Kind::Array(array) => {
                let members = self.members(array.1, target.member())?;
                self.lay_out(array.0, members, axes, extent)?
            }
            Kind::Call(name, arguments) if is_reshape(&name, arguments.len()) => {
                self.reshape(arguments, axes, target.member(), extent)?
            }
            // MiniZinc coerces a set to the list of its members.
            Kind::Range(_) | Kind::Set(_) | Kind::IntSet(_) | Kind::Union(_)
                if !self.is_json && axes.len() == 1 =>
            {
                return Err(Stop::NotLiteral);
            }
            other => return Err(self.refuse(&other, extent, target.shape)),
        };
        let given = array.index_sets.len();
        if array.members.is_empty() && (given == 1 || array.indexing == Indexing::Sizes) {
            array.index_sets.resize(axes.len(), [1, 0]);
            array.indexing = Indexing::Length;
        } else if given < axes.len() && array.indexing == Indexing::Sizes {
            array.index_sets.resize(axes.len(), [1, 1]);
            array.indexing = Indexing::Length;
        } else if given != axes.len() {
            let found = format!("an array of {}", count(given, "dimension"));
            return Err(self.mismatch(extent, target.shape, &found).into());
        }
        Ok(Datum::Array(Box::new(array)))
    }

    fn members(&mut self, items: Items, member: Target) -> Attempt<Members> {
        Ok(match (items, member.shape) {
            (Items::Ints(items, _), Shape::Int) => Members::Ints(items),
            // As 0 and 1, which is how the VM holds them.
            (Items::Bools(items, _), Shape::Bool) if *member.ty == Type::BOOL => {
                Members::Ints(items)
            }
            (Items::Ints(items, _), Shape::Float) => {
                Members::Floats(items.into_iter().map(to_float).collect())
            }
            (Items::Floats(items, _), Shape::Float) => Members::Floats(items),
            (Items::Names(names), Shape::Int | Shape::Enum(_)) => {
                Members::Ints(self.ordinals(*names, member.shape)?)
            }
            (items, _) => {
                let values = items.unpack().into_iter();
                let values = values.map(|item| self.value(item, member));
                Members::Mixed(values.collect::<Attempt<_>>()?)
            }
        })
    }

    /// Looks each different name up once.
    fn ordinals(&mut self, names: Names, shape: &Shape) -> Attempt<Vec<i64>> {
        let values = names.distinct.into_iter().map(|(name, extent)| {
            let kind = Kind::Name(name);
            self.ordinal(Literal { kind, extent }, shape)
        });
        let values: Vec<i64> = values.collect::<Attempt<_>>()?;
        let picks = names.picks.into_iter();
        Ok(picks.map(|pick| values[pick as usize]).collect())
    }

    fn lay_out(
        &mut self,
        layout: Layout,
        members: Members,
        axes: &[Shape],
        extent: Extent,
    ) -> Attempt<Array> {
        let from_one = |sizes: Vec<usize>| sizes.iter().map(|&size| [1, size as i64]).collect();
        let (index_sets, indexing) = match layout {
            Layout::Sizes(sizes) if members.is_empty() && sizes.iter().all(|&size| size == 0) => {
                (from_one(sizes), Indexing::Sizes)
            }
            Layout::Sizes(sizes) => (from_one(sizes), Indexing::Exact),
            Layout::Nested(sizes) => (from_one(sizes), Indexing::Sizes),
            Layout::Keys(keys) => return self.by_keys(keys, members, axes, extent),
            Layout::Labelled([rows, columns]) => {
                let rows = self.labelled(rows, axes.first())?;
                let columns = self.labelled(columns, axes.get(1))?;
                (vec![rows, columns], Indexing::Exact)
            }
        };
        Ok(Array {
            index_sets,
            indexing,
            members,
        })
    }

    fn labelled(
        &mut self,
        (size, labels): (usize, Vec<Literal>),
        axis: Option<&Shape>,
    ) -> Attempt<Range> {
        let indices = labels.into_iter().map(|label| self.index(label, axis));
        let indices: Vec<i64> = indices.collect::<Attempt<_>>()?;
        let ascends = |pair: &[i64]| pair[0].checked_add(1) == Some(pair[1]);
        match (indices.first(), indices.last()) {
            (Some(&low), Some(&high)) if indices.windows(2).all(ascends) => Ok([low, high]),
            (None, _) => Ok([1, size as i64]),
            _ => Err(Stop::NotLiteral),
        }
    }

    /// The keys must fill a box exactly once, so sorting them gives the row-major order.
    fn by_keys(
        &mut self,
        keys: Vec<Literal>,
        members: Members,
        axes: &[Shape],
        extent: Extent,
    ) -> Attempt<Array> {
        let mut entries = Vec::with_capacity(keys.len());
        for (at, key) in keys.into_iter().enumerate() {
            entries.push((key.extent, self.key(key, axes)?, at));
        }
        if let [(_, first, _)] = &entries[..]
            && let [low] = first[..]
        {
            let high = low.checked_add(members.len() as i64 - 1);
            return Ok(exact(vec![[low, high.ok_or(Stop::NotLiteral)?]], members));
        }
        entries.sort_by(|a, b| a.1.cmp(&b.1));
        if let Some(pair) = entries.windows(2).find(|pair| pair[0].1 == pair[1].1) {
            return Err(self.error(pair[1].0, "this index is given twice").into());
        }
        let bounds = |axis: usize| {
            let indices = entries.iter().map(|entry| entry.1[axis]);
            indices.fold([i64::MAX, i64::MIN], |[low, high], index| {
                [low.min(index), high.max(index)]
            })
        };
        let index_sets: Vec<Range> = (0..axes.len()).map(bounds).collect();
        if entries.len() != members.len() || volume(&index_sets) != Some(members.len()) {
            return Err(self.error(extent, "the indices leave a gap").into());
        }
        let order = entries.iter().map(|entry| entry.2);
        let members = match members {
            Members::Ints(items) => Members::Ints(order.map(|at| items[at]).collect()),
            Members::Floats(items) => Members::Floats(order.map(|at| items[at]).collect()),
            Members::Mixed(items) => Members::Mixed(order.map(|at| items[at].clone()).collect()),
        };
        Ok(exact(index_sets, members))
    }

    fn key(&mut self, Literal { kind, extent }: Literal, axes: &[Shape]) -> Attempt<Vec<i64>> {
        let indices = match kind {
            Kind::Tuple(indices) => indices,
            Kind::Name(_) | Kind::Call(..) if axes.len() > 1 => return Err(Stop::NotLiteral),
            kind => vec![Literal { kind, extent }],
        };
        if indices.len() != axes.len() {
            let title = format!("the array has {}", count(axes.len(), "dimension"));
            return Err(self.error(extent, &title).into());
        }
        let indices = indices.into_iter().zip(axes);
        (indices.map(|(index, axis)| self.index(index, Some(axis)))).collect()
    }

    fn index(&mut self, literal: Literal, axis: Option<&Shape>) -> Attempt<i64> {
        let extent = literal.extent;
        let (index, found) = self.any_ordinal(literal, axis.unwrap_or(&Shape::Int))?;
        self.check_axis(&found, axis, extent)?;
        Ok(index)
    }

    /// Integers may index a dimension of an enum, but members of another enum may not.
    fn check_axis(&self, found: &Shape, axis: Option<&Shape>, extent: Extent) -> Attempt<()> {
        match (found, axis) {
            (Shape::Enum(_), Some(axis)) => self.check(found, axis, extent),
            _ => Ok(()),
        }
    }

    /// `arrayNd(index sets…, […])`
    fn reshape(
        &mut self,
        mut arguments: Vec<Literal>,
        axes: &[Shape],
        member: Target,
        extent: Extent,
    ) -> Attempt<Array> {
        let Some(Kind::Array(list)) = arguments.pop().map(|last| last.kind) else {
            return Err(Stop::NotLiteral);
        };
        let (Layout::Sizes(_), items) = *list else {
            return Err(Stop::NotLiteral);
        };
        let mut index_sets = Vec::new();
        for (at, argument) in arguments.into_iter().enumerate() {
            let extent = argument.extent;
            let (set, found) = self.argument_set(argument)?;
            self.check_axis(&found, axes.get(at), extent)?;
            index_sets.push(match set[..] {
                [] => [1, 0],
                [range] => range,
                _ => return Err(self.error(extent, "an index set has a gap").into()),
            });
        }
        match volume(&index_sets) {
            Some(size) if size == items.len() => {
                Ok(exact(index_sets, self.members(items, member)?))
            }
            Some(size) => {
                let (size, given) = (count(size, "member"), items.len());
                let title = format!("the index sets call for {size}, but the list has {given}");
                Err(self.error(extent, &title).into())
            }
            None => Err(Stop::NotLiteral),
        }
    }
}

fn is_reshape(function: &str, arguments: usize) -> bool {
    arguments > 1 && function == format!("array{}d", arguments - 1)
}

fn exact(index_sets: Vec<Range>, members: Members) -> Array {
    Array {
        index_sets,
        indexing: Indexing::Exact,
        members,
    }
}

/// The number of members that an array with these index sets has.
fn volume(index_sets: &[Range]) -> Option<usize> {
    index_sets.iter().try_fold(1_usize, |volume, &range| {
        volume.checked_mul(usize::try_from(ranges::card(&[range])?).ok()?)
    })
}
