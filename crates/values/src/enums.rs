//! The enums of an instance, which give names to the integers `1..n`.
//!
//! An enum is a list of runs. A run that a constructor makes keeps only the constructor's
//! argument set, so its cost does not depend on its size. A constructor can only take an enum
//! that is already defined, so there are no cycles.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ranges::{self, Range};

/// One operand of `++` in the definition of an enum, or one name between its braces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EnumPart {
    Member(String),
    /// `F(S)`, where `S` is a set of integers or of members of the enum `of`.
    Constructor {
        name: String,
        of: Option<String>,
        arguments: Vec<Range>,
    },
    /// `_(S)` or `anon_enum(n)`: members without names, one for each of the set's.
    Anonymous(Vec<Range>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EnumError {
    /// The name of an enum, a member or a constructor is taken.
    Doubled(String),
    Undefined(String),
    TooLarge(String),
}

impl fmt::Display for EnumError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Doubled(name) => write!(f, "`{name}` is defined twice"),
            Self::Undefined(name) => write!(f, "the enum `{name}` is not defined yet"),
            Self::TooLarge(name) => write!(f, "the enum `{name}` has too many members"),
        }
    }
}

impl std::error::Error for EnumError {}

/// Makes a run of one enum's members from a set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: String,
    /// The enum that it makes members of.
    pub makes: Arc<str>,
    /// The members that it makes, in the order of the arguments.
    pub results: Range,
    /// The enum of its arguments, unless they are integers.
    pub of: Option<String>,
    pub arguments: Vec<Range>,
}

impl Constructor {
    /// `F(argument)`.
    pub fn apply(&self, argument: i64) -> Option<i64> {
        let mut first = self.results[0];
        for &[low, high] in &self.arguments {
            if (low..=high).contains(&argument) {
                return Some(first + (argument - low));
            }
            first += high - low + 1;
        }
        None
    }

    /// `F⁻¹(member)`.
    pub fn invert(&self, member: i64) -> Option<i64> {
        let mut skipped = member.checked_sub(self.results[0]).filter(|&n| n >= 0)?;
        for &[low, high] in &self.arguments {
            if skipped <= high - low {
                return Some(low + skipped);
            }
            skipped -= high - low + 1;
        }
        None
    }
}

/// What one member of an enum is.
pub(crate) enum Member<'a> {
    Named(&'a str),
    Constructed(&'a Constructor, i64),
    Anonymous,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Run {
    Named(Vec<Arc<str>>),
    Constructed(Arc<Constructor>),
    Anonymous,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Enum {
    /// Each with its first member.
    runs: Vec<(i64, Run)>,
    size: i64,
}

/// Every enum that is defined so far. Members and constructors have one name space each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Enums {
    enums: FxHashMap<Arc<str>, Enum>,
    members: FxHashMap<Arc<str>, (Arc<str>, i64)>,
    constructors: FxHashMap<Arc<str>, Arc<Constructor>>,
}

impl Enums {
    /// Defines an enum, and gives its size. Defining it again in the same way changes nothing,
    /// and nor does an error.
    pub fn define(&mut self, name: &str, parts: Vec<EnumPart>) -> Result<i64, EnumError> {
        let name = Arc::from(name);
        let mut defined = Enum::default();
        for part in parts {
            if let EnumPart::Constructor { of: Some(of), .. } = &part
                && self.size(of).is_none()
            {
                return Err(EnumError::Undefined(of.clone()));
            }
            let pushed = defined.push(&name, part);
            pushed.ok_or_else(|| EnumError::TooLarge(name.to_string()))?;
        }
        let size = defined.size;
        match self.enums.get(&name) {
            Some(known) if *known == defined => return Ok(size),
            Some(_) => return Err(EnumError::Doubled(name.to_string())),
            None => self.enter_names(&name, &defined).inspect_err(|_| {
                self.members.retain(|_, member| member.0 != name);
                self.constructors.retain(|_, made| made.makes != name);
            })?,
        }
        self.enums.insert(name, defined);
        Ok(size)
    }

    fn enter_names(&mut self, name: &Arc<str>, defined: &Enum) -> Result<(), EnumError> {
        for (first, run) in &defined.runs {
            match run {
                Run::Named(members) => {
                    for (member, value) in members.iter().zip(*first..) {
                        enter(&mut self.members, member, (name.clone(), value))?;
                    }
                }
                Run::Constructed(made) => enter(
                    &mut self.constructors,
                    &made.name.as_str().into(),
                    made.clone(),
                )?,
                Run::Anonymous => {}
            }
        }
        Ok(())
    }

    /// The number of an enum's members, if it is defined.
    pub fn size(&self, name: &str) -> Option<i64> {
        self.enums.get(name).map(|defined| defined.size)
    }

    /// Parts that define an enum as it is defined; none if it is not.
    pub fn parts(&self, name: &str) -> Vec<EnumPart> {
        let Some(Enum { runs, size }) = self.enums.get(name) else {
            return Vec::new();
        };
        let ends = runs.iter().skip(1).map(|next| next.0).chain([size + 1]);
        let parts = runs
            .iter()
            .zip(ends)
            .flat_map(|((first, run), end)| match run {
                Run::Named(names) => names
                    .iter()
                    .map(|name| EnumPart::Member(name.to_string()))
                    .collect(),
                Run::Constructed(made) => vec![EnumPart::Constructor {
                    name: made.name.clone(),
                    of: made.of.clone(),
                    arguments: made.arguments.clone(),
                }],
                Run::Anonymous => vec![EnumPart::Anonymous(ranges::normalise(vec![[
                    1,
                    end - first,
                ]]))],
            });
        parts.collect()
    }

    /// The enum that has a member of this name, and the member's value.
    pub fn member(&self, name: &str) -> Option<(&str, i64)> {
        self.members.get(name).map(|(of, value)| (&**of, *value))
    }

    pub fn constructor(&self, name: &str) -> Option<&Constructor> {
        self.constructors.get(name).map(|made| &**made)
    }

    /// The names of all members and constructors, in no order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let names = self.members.keys().chain(self.constructors.keys());
        names.map(|name| &**name)
    }

    /// A value that the enum does not have counts as anonymous.
    pub(crate) fn describe(&self, name: &str, value: i64) -> Member<'_> {
        let described = self.enums.get(name).and_then(|defined| {
            let runs = &defined.runs;
            let (first, run) = runs[..runs.partition_point(|run| run.0 <= value)].last()?;
            match run {
                Run::Named(names) => Some(Member::Named(names.get((value - first) as usize)?)),
                Run::Constructed(made) => Some(Member::Constructed(made, made.invert(value)?)),
                Run::Anonymous => None,
            }
        });
        described.unwrap_or(Member::Anonymous)
    }
}

fn enter<T>(
    names: &mut FxHashMap<Arc<str>, T>,
    name: &Arc<str>,
    meaning: T,
) -> Result<(), EnumError> {
    if names.contains_key(name) {
        return Err(EnumError::Doubled(name.to_string()));
    }
    names.insert(name.clone(), meaning);
    Ok(())
}

impl Enum {
    /// `None` if there would be too many members.
    fn push(&mut self, own_name: &Arc<str>, part: EnumPart) -> Option<()> {
        let count = match &part {
            EnumPart::Member(_) => 1,
            EnumPart::Constructor { arguments, .. } | EnumPart::Anonymous(arguments) => {
                ranges::card(arguments)?
            }
        };
        let first = self.size + 1;
        self.size = (self.size.checked_add(count)).filter(|&size| size < ranges::INFINITY)?;
        let run = match (part, self.runs.last_mut()) {
            (EnumPart::Member(name), Some((_, Run::Named(names)))) => {
                names.push(name.into());
                return Some(());
            }
            (EnumPart::Member(name), _) => Run::Named(vec![name.into()]),
            (EnumPart::Anonymous(_), _) => Run::Anonymous,
            (
                EnumPart::Constructor {
                    name,
                    of,
                    arguments,
                },
                _,
            ) => Run::Constructed(Arc::new(Constructor {
                name,
                makes: own_name.clone(),
                results: [first, self.size],
                of,
                arguments,
            })),
        };
        self.runs.push((first, run));
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn member(name: &str) -> EnumPart {
        EnumPart::Member(name.into())
    }

    #[test]
    fn a_constructor_numbers_its_arguments_in_order() {
        let constructor = EnumPart::Constructor {
            name: "F".into(),
            of: None,
            arguments: vec![[3, 4], [9, 9]],
        };
        let mut enums = Enums::default();
        let parts = vec![
            member("a"),
            constructor,
            member("z"),
            EnumPart::Anonymous(vec![[1, 2]]),
        ];
        assert_eq!(enums.define("E", parts.clone()), Ok(7));
        assert_eq!(enums.parts("E"), parts);
        assert_eq!(enums.member("z"), Some(("E", 5)));
        let f = enums.constructor("F").unwrap();
        let applied = [3, 4, 5, 9].map(|argument| f.apply(argument));
        assert_eq!(applied, [Some(2), Some(3), None, Some(4)]);
        let inverted = [1, 2, 4, 5].map(|member| f.invert(member));
        assert_eq!(inverted, [None, Some(3), Some(9), None]);
    }

    #[test]
    fn a_name_is_defined_once() {
        let mut enums = Enums::default();
        assert_eq!(enums.define("E", vec![member("a")]), Ok(1));
        assert_eq!(enums.define("E", vec![member("a")]), Ok(1));
        let doubled = |name: &str| Err(EnumError::Doubled(name.into()));
        assert_eq!(enums.define("E", vec![member("b")]), doubled("E"));
        let parts = vec![member("c"), member("a")];
        assert_eq!(enums.define("F", parts), doubled("a"));
        assert_eq!(
            [enums.member("a"), enums.member("c")],
            [Some(("E", 1)), None]
        );
    }

    #[test]
    fn an_enum_is_finite() {
        let endless = vec![EnumPart::Anonymous(vec![[1, ranges::INFINITY]])];
        let refusal = Err(EnumError::TooLarge("E".into()));
        assert_eq!(Enums::default().define("E", endless), refusal);
    }
}
