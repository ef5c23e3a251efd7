//! The definition of an enum.

use microzinc_values::{Datum, EnumPart, Shape, ranges};

use super::Resolver;
use crate::error::{Attempt, Stop};
use crate::input::Extent;
use crate::literal::{Kind, Literal};
use crate::{Error, Result};

impl Resolver<'_> {
    pub(super) fn definition(&mut self, literal: Literal) -> Result<Vec<EnumPart>> {
        let extent = literal.extent;
        let mut parts = Vec::new();
        match self.parts(literal, &mut parts) {
            Ok(()) => Ok(parts),
            Err(Stop::Fault(error)) => Err(error),
            Err(Stop::NotLiteral) => Err(self.no_definition(extent)),
        }
    }

    fn parts(&mut self, literal: Literal, parts: &mut Vec<EnumPart>) -> Attempt<()> {
        match literal.kind {
            Kind::Concatenation(operands) => {
                for operand in operands {
                    self.parts(operand, parts)?;
                }
            }
            Kind::Set(items) => self.member_names(items.unpack(), parts)?,
            Kind::Array(array) => self.member_names(array.1.unpack(), parts)?,
            Kind::Call(name, arguments) => {
                let [argument] = arguments.try_into().map_err(|_| Stop::NotLiteral)?;
                self.constructor(name.into(), argument, parts)?;
            }
            _ => return Err(self.no_definition(literal.extent).into()),
        }
        Ok(())
    }

    fn member_names(&self, items: Vec<Literal>, parts: &mut Vec<EnumPart>) -> Result<()> {
        for item in items {
            let Kind::Name(name) = item.kind else {
                let found = item.kind.description();
                let title = format!("expected the name of a member, found {found}");
                return Err(self.error(item.extent, &title));
            };
            parts.push(EnumPart::Member(name));
        }
        Ok(())
    }

    fn constructor(
        &mut self,
        name: String,
        argument: Literal,
        parts: &mut Vec<EnumPart>,
    ) -> Attempt<()> {
        let part = match name.as_str() {
            "anon_enum" => return self.anon_enum(argument, parts),
            "_" => EnumPart::Anonymous(self.argument_set(argument)?.0),
            _ => {
                let (arguments, shape) = self.argument_set(argument)?;
                let of = match shape {
                    Shape::Enum(of) => Some(of),
                    _ => None,
                };
                EnumPart::Constructor {
                    name,
                    of,
                    arguments,
                }
            }
        };
        parts.push(part);
        Ok(())
    }

    /// Of a number of members, or of an array of their names.
    fn anon_enum(&mut self, argument: Literal, parts: &mut Vec<EnumPart>) -> Attempt<()> {
        let found = match argument.kind {
            Kind::Int(size) => Datum::Int(size),
            Kind::Name(name) => self.lookup(&name, argument.extent)?.0,
            _ => self.evaluate(argument.extent, &Shape::Any)?.0,
        };
        match found {
            Datum::Int(size) => parts.push(EnumPart::Anonymous(ranges::normalise(vec![[1, size]]))),
            Datum::Array(names) => {
                for name in names.members.iter() {
                    let Datum::String(name) = name.into_owned() else {
                        return Err(Stop::NotLiteral);
                    };
                    parts.push(EnumPart::Member(name));
                }
            }
            _ => return Err(Stop::NotLiteral),
        }
        Ok(())
    }

    fn no_definition(&self, extent: Extent) -> Error {
        let hint = if self.is_json {
            r#"list its members, as in `["A", "B"]`"#
        } else {
            "write `{A, B}`, `F(1..n)` or `anon_enum(n)`, with `++` between several"
        };
        self.error(extent, "this does not define an enum")
            .hint(hint)
    }
}
