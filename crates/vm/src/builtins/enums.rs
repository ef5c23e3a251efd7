//! Enums, and showing a value by its shape.
//!
//! Each of these takes as its last argument the enums that it needs. That argument is never read:
//! evaluating it has defined them.

use microzinc_diagnostics::closest;
use microzinc_types::Builtin as B;
use microzinc_values::{Constructor, EnumPart, Printer, Shape, ShapeError, Style};

use super::Call;
use crate::fault::{Fault, Outcome, error, undefined};
use crate::runtime::Runtime;
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn enum_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        Ok(Some(match call.builtin {
            B::DefineEnum => self.define_enum(call[0], call[1])?,
            B::EnumMember => {
                let name = self.heap.string(call[0])?;
                let member = self.enums.member(name);
                member.ok_or_else(|| self.not_in_enums(name))?.1.into()
            }
            B::EnumApply => {
                let constructor = self.constructor(call[0])?;
                let outside =
                    || undefined(format!("`{}` does not take this value", constructor.name));
                constructor.apply(call[1].int()).ok_or_else(outside)?.into()
            }
            B::EnumInvert => {
                let constructor = self.constructor(call[0])?;
                let outside =
                    || undefined(format!("`{}` does not make this value", constructor.name));
                constructor
                    .invert(call[1].int())
                    .ok_or_else(outside)?
                    .into()
            }
            B::ShowAs => self.show_as(call, Style::Show)?,
            B::ShowDznAs => self.show_as(call, Style::Dzn)?,
            B::ShowJsonAs => self.show_as(call, Style::Json)?,
            B::ShowAssignment => {
                let (datum, shape) = (self.export(call[0], call.ty(0))?, self.shape(call[1])?);
                let printer = Printer::new(&self.enums, Style::Dzn);
                let text = printer.assignment(self.heap.string(call[2])?, &datum, &shape);
                self.heap.new_string(&text)?
            }
            _ => return Ok(None),
        }))
    }

    fn define_enum(&mut self, name: Value, parts: Value) -> Outcome<Value> {
        let parts = self.heap.members(parts)?.iter();
        let parts = parts
            .map(|&part| self.enum_part(part))
            .collect::<Outcome<_>>()?;
        let size = self.enums.define(self.heap.string(name)?, parts);
        (self.heap).new_range(1, size.map_err(|fault| error(fault.to_string()))?)
    }

    /// From a name, the shape of a constructor's argument, and the set of its arguments.
    fn enum_part(&self, part: Value) -> Outcome<EnumPart> {
        let name = self.heap.string(self.heap.field(part, 0)?)?.to_owned();
        let of = self.heap.field(part, 1)?;
        if self.heap.string(of)?.is_empty() {
            return Ok(EnumPart::Member(name));
        }
        let arguments = self.heap.checked_set(self.heap.field(part, 2)?)?.to_vec();
        if name.is_empty() {
            return Ok(EnumPart::Anonymous(arguments));
        }
        let of = match self.shape(of)? {
            Shape::Enum(of) => Some(of),
            _ => None,
        };
        Ok(EnumPart::Constructor {
            name,
            of,
            arguments,
        })
    }

    fn constructor(&self, name: Value) -> Outcome<&Constructor> {
        let name = self.heap.string(name)?;
        (self.enums.constructor(name)).ok_or_else(|| self.not_in_enums(name))
    }

    fn not_in_enums(&self, name: &str) -> Box<Fault> {
        let hint =
            closest(name, self.enums.names()).map(|known| format!("; did you mean `{known}`?"));
        let hint = hint.unwrap_or_default();
        error(format!(
            "`{name}` is defined neither by the model nor by an enum in the data{hint}"
        ))
    }

    fn show_as(&mut self, call: Call<'_>, style: Style) -> Outcome<Value> {
        let (datum, shape) = (self.export(call[0], call.ty(0))?, self.shape(call[1])?);
        (self.heap).new_string(&Printer::new(&self.enums, style).show(&datum, &shape))
    }

    fn shape(&self, text: Value) -> Outcome<Shape> {
        let shape = self.heap.string(text)?.parse();
        shape.map_err(|fault: ShapeError| error(fault.to_string()))
    }
}
