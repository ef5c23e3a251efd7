//! Integers, enum members, and sets.

use microzinc_types::Type;
use microzinc_values::ranges::{self, Range};
use microzinc_values::{Datum, Shape};

use super::{Resolver, Target};
use crate::error::{Attempt, Stop};
use crate::input::Extent;
use crate::items::Items;
use crate::literal::{Kind, Literal};

/// The shape of the members of a set or an enum.
pub(super) fn member_of(shape: &Shape) -> Shape {
    match shape {
        Shape::Definition(name) => Shape::Enum(name.clone()),
        _ => shape.member().clone(),
    }
}

impl Resolver<'_> {
    /// An integer, a Boolean or an enum member, as `expected` says.
    pub(super) fn ordinal(&mut self, literal: Literal, expected: &Shape) -> Attempt<i64> {
        let extent = literal.extent;
        let (value, found) = self.any_ordinal(literal, expected)?;
        self.check(&found, expected, extent)?;
        Ok(value)
    }

    /// Everything ordinal passes for an integer, and nothing else for anything else.
    pub(super) fn check(&self, found: &Shape, expected: &Shape, extent: Extent) -> Attempt<()> {
        let found = match found {
            _ if found == expected || matches!(expected, Shape::Int | Shape::Any) => return Ok(()),
            Shape::Any => return Ok(()),
            Shape::Enum(name) => format!("a member of `{name}`"),
            Shape::Bool => "a Boolean".to_owned(),
            _ => "an integer".to_owned(),
        };
        Err(self.mismatch(extent, expected, &found).into())
    }

    /// The value and its own shape. `expected` only words the error for what is not ordinal.
    pub(super) fn any_ordinal(
        &mut self,
        Literal { kind, extent }: Literal,
        expected: &Shape,
    ) -> Attempt<(i64, Shape)> {
        let found = match kind {
            Kind::Int(value) => return Ok((value, Shape::Int)),
            Kind::Bool(value) => return Ok((value.into(), Shape::Bool)),
            Kind::Call(name, arguments) => return self.construct(&name, arguments, extent),
            Kind::Name(name) => self.lookup(&name, extent)?,
            other => return Err(self.refuse(&other, extent, expected)),
        };
        match found {
            (Datum::Int(value), shape) => Ok((value, shape)),
            (Datum::Bool(value), shape) => Ok((value.into(), shape)),
            (_, shape) => Err(self
                .mismatch(extent, expected, &format!("`{shape}`"))
                .into()),
        }
    }

    /// `F(x)`, or `to_enum(E, i)` as anonymous members are shown.
    fn construct(
        &mut self,
        name: &str,
        mut arguments: Vec<Literal>,
        extent: Extent,
    ) -> Attempt<(i64, Shape)> {
        let (Some(last), first, true) = (arguments.pop(), arguments.pop(), arguments.is_empty())
        else {
            return Err(Stop::NotLiteral);
        };
        let (value, shape) = match first {
            Some(set) if name == "to_enum" => {
                let (members, shape) = self.any_set(set, &Shape::Int)?;
                let value = self.ordinal(last, &Shape::Int)?;
                if !ranges::contains(&members, value) && !self.is_json {
                    return Err(Stop::NotLiteral);
                }
                (ranges::contains(&members, value).then_some(value), shape)
            }
            Some(_) => return Err(Stop::NotLiteral),
            None => match self.scope.constructor(name).cloned() {
                Some(constructor) => {
                    let of = constructor.of.clone().map_or(Shape::Int, Shape::Enum);
                    let value = constructor.apply(self.ordinal(last, &of)?);
                    (value, Shape::Enum(constructor.makes.to_string()))
                }
                None if self.is_json => return Err(self.unknown(name, extent).into()),
                None => return Err(Stop::NotLiteral),
            },
        };
        let outside = || self.error(extent, &format!("`{shape}` has no such member"));
        Ok((value.ok_or_else(outside)?, shape))
    }

    pub(super) fn set(&mut self, literal: Literal, member: &Shape) -> Attempt<Datum> {
        if *member == Shape::Float {
            return Ok(Datum::FloatSet(merge(self.intervals(literal)?)));
        }
        let extent = literal.extent;
        let (set, found) = self.any_set(literal, member)?;
        self.check(&found, member, extent)?;
        Ok(Datum::IntSet(set))
    }

    /// A set of ordinals and the shape of its members, which is `any` for `{}`.
    pub(super) fn any_set(
        &mut self,
        Literal { kind, extent }: Literal,
        member: &Shape,
    ) -> Attempt<(Vec<Range>, Shape)> {
        let mut set = Vec::new();
        let mut common = Shape::Any;
        let mut unite = |shape: Shape| match (&common, shape) {
            (_, Shape::Any) => {}
            (Shape::Any, shape) => common = shape,
            (known, shape) if *known != shape => common = Shape::Int,
            _ => {}
        };
        match kind {
            Kind::IntSet(set) if set.is_empty() => {}
            Kind::IntSet(set) => return Ok((set, Shape::Int)),
            Kind::Set(Items::Ints(members, _)) => {
                return Ok((ranges::from_members(members), Shape::Int));
            }
            Kind::Set(items) => {
                for item in items.unpack() {
                    let (value, shape) = self.any_ordinal(item, member)?;
                    set.push([value, value]);
                    unite(shape);
                }
            }
            Kind::Range(ends) => {
                let [low, high] = (*ends).map(|end| self.any_ordinal(end, member));
                let (low, high) = (low?, high?);
                set.push([low.0, high.0]);
                unite(low.1);
                unite(high.1);
            }
            Kind::Union(parts) => {
                for part in parts {
                    let (part, shape) = self.any_set(part, member)?;
                    set.extend(part);
                    unite(shape);
                }
            }
            Kind::Name(name) => {
                let found = self.lookup(&name, extent)?;
                return self.found_set(found, member, extent);
            }
            other => return Err(self.refuse(&other, extent, &Shape::Set(member.clone().into()))),
        }
        Ok((ranges::normalise(set), common))
    }

    /// A set that is the argument of a call, and so may be an expression of its own.
    pub(super) fn argument_set(&mut self, literal: Literal) -> Attempt<(Vec<Range>, Shape)> {
        let extent = literal.extent;
        match self.any_set(literal, &Shape::Int) {
            Err(Stop::NotLiteral) => {
                let found = self.evaluate(extent, &Shape::Any)?;
                self.found_set(found, &Shape::Int, extent)
            }
            known => known,
        }
    }

    fn found_set(
        &self,
        (datum, shape): (Datum, Shape),
        member: &Shape,
        extent: Extent,
    ) -> Attempt<(Vec<Range>, Shape)> {
        if let Datum::IntSet(set) = datum {
            return Ok((set, member_of(&shape)));
        }
        let expected = Shape::Set(member.clone().into());
        Err((self.mismatch(extent, &expected, &format!("`{shape}`"))).into())
    }

    fn intervals(&mut self, Literal { kind, extent }: Literal) -> Attempt<Vec<[f64; 2]>> {
        let mut intervals = Vec::new();
        match kind {
            Kind::Set(items) => {
                for item in items.unpack() {
                    intervals.push([self.float(item)?; 2]);
                }
            }
            Kind::Range(ends) => {
                let [low, high] = (*ends).map(|end| self.float(end));
                intervals.push([low?, high?]);
            }
            Kind::Union(parts) => {
                for part in parts {
                    intervals.extend(self.intervals(part)?);
                }
            }
            Kind::IntSet(set) => intervals.extend(ranges::members(&set).map(|it| [it as f64; 2])),
            Kind::Name(_) => return Err(Stop::NotLiteral),
            other => return Err(self.refuse(&other, extent, &Shape::Set(Shape::Float.into()))),
        }
        Ok(intervals)
    }

    fn float(&mut self, literal: Literal) -> Attempt<f64> {
        let (shape, ty) = (&Shape::Float, &Type::FLOAT);
        match self.value(literal, Target { shape, ty })? {
            Datum::Float(value) => Ok(value),
            _ => Err(Stop::NotLiteral),
        }
    }
}

/// The set that some intervals cover.
fn merge(mut intervals: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    intervals.retain(|[low, high]| low <= high);
    intervals.sort_by(|a, b| a[0].total_cmp(&b[0]));
    intervals.dedup_by(|next, kept| {
        let overlaps = next[0] <= kept[1];
        if overlaps {
            kept[1] = kept[1].max(next[1]);
        }
        overlaps
    });
    intervals
}
