//! The members of an array or a set literal. While they are of one simple kind, each takes
//! 8 bytes, in the vector that the VM will get.

use microzinc_values::ranges;
use rustc_hash::FxHashMap;

use crate::input::{Extent, text_of};
use crate::literal::{Kind, Literal};

/// Packed numbers keep one place, for errors: that of the first which is of their kind.
#[derive(Clone)]
pub(crate) enum Items {
    Ints(Vec<i64>, Extent),
    Bools(Vec<i64>, Extent),
    Floats(Vec<f64>, Extent),
    Names(Box<Names>),
    Mixed(Vec<Literal>),
}

/// Enum members, as a rule: few different ones, many times over.
#[derive(Clone, Default)]
pub(crate) struct Names {
    /// Each name, where it first stands.
    pub distinct: Vec<(String, Extent)>,
    /// For each item, an index into `distinct`.
    pub picks: Vec<i64>,
    known: FxHashMap<Box<[u8]>, i64>,
}

impl Default for Items {
    fn default() -> Self {
        Self::Mixed(Vec::new())
    }
}

impl Items {
    pub fn len(&self) -> usize {
        match self {
            Self::Ints(items, _) | Self::Bools(items, _) => items.len(),
            Self::Floats(items, _) => items.len(),
            Self::Names(names) => names.picks.len(),
            Self::Mixed(items) => items.len(),
        }
    }

    pub fn push(&mut self, item: Literal) {
        let is_empty = self.len() == 0;
        match (&mut *self, &item.kind) {
            (Self::Ints(items, _), Kind::Int(value)) => items.push(*value),
            (Self::Bools(items, _), Kind::Bool(value)) => items.push(i64::from(*value)),
            (Self::Floats(items, _), Kind::Float(value)) => items.push(*value),
            (Self::Floats(items, _), Kind::Int(value)) => items.push(to_float(*value)),
            (Self::Names(names), Kind::Name(name)) => names.push(name.as_bytes(), item.extent),
            (Self::Ints(items, _), Kind::Float(_)) => {
                let floats = std::mem::take(items).into_iter().map(to_float).collect();
                *self = Self::Floats(floats, item.extent);
                self.push(item);
            }
            (_, kind) if is_empty && let Some(packed) = Self::packing(kind, item.extent) => {
                *self = packed;
                self.push(item);
            }
            (Self::Mixed(items), _) => items.push(item),
            _ => {
                *self = Self::Mixed(std::mem::take(self).unpack());
                self.push(item);
            }
        }
    }

    fn packing(kind: &Kind, first: Extent) -> Option<Self> {
        match kind {
            Kind::Int(_) => Some(Self::Ints(Vec::new(), first)),
            Kind::Bool(_) => Some(Self::Bools(Vec::new(), first)),
            Kind::Float(_) => Some(Self::Floats(Vec::new(), first)),
            Kind::Name(_) => Some(Self::Names(Box::default())),
            _ => None,
        }
    }

    pub fn unpack(self) -> Vec<Literal> {
        fn each<T>(items: Vec<T>, extent: Extent, kind: fn(T) -> Kind) -> Vec<Literal> {
            let kinds = items.into_iter().map(kind);
            kinds.map(|kind| Literal { kind, extent }).collect()
        }
        match self {
            Self::Ints(items, extent) => each(items, extent, Kind::Int),
            Self::Bools(items, extent) => each(items, extent, |item| Kind::Bool(item != 0)),
            Self::Floats(items, extent) => each(items, extent, Kind::Float),
            Self::Names(names) => Vec::from_iter(names.picks.iter().map(|&pick| {
                let (name, extent) = &names.distinct[pick as usize];
                Literal {
                    kind: Kind::Name(name.clone()),
                    extent: *extent,
                }
            })),
            Self::Mixed(items) => items,
        }
    }
}

impl Names {
    fn push(&mut self, name: &[u8], extent: Extent) {
        if !self.repeat(name) {
            let pick = self.distinct.len() as i64;
            self.distinct.push((text_of(name).into_owned(), extent));
            self.known.insert(name.into(), pick);
            self.picks.push(pick);
        }
    }

    /// Pushes a name if it has been seen before.
    pub fn repeat(&mut self, name: &[u8]) -> bool {
        let pick = self.known.get(name);
        self.picks.extend(pick);
        pick.is_some()
    }
}

pub(crate) fn to_float(value: i64) -> f64 {
    if ranges::is_infinite(value) {
        f64::INFINITY.copysign(value as f64)
    } else {
        value as f64
    }
}
