//! Text laid out in columns.

use microzinc_types::Builtin as B;
use microzinc_values::Identifier;

use super::Call;
use crate::fault::{Outcome, error};
use crate::runtime::Runtime;
use crate::value::Value;

/// The greatest width or precision.
const MAX_WIDTH: u64 = u16::MAX as u64;

impl Runtime<'_> {
    pub(super) fn format_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let text = |position: usize| self.heap.string(call[position]);
        let result = match call.builtin {
            B::Justify => {
                // MiniZinc counts bytes here, though `string_length` counts characters.
                let (width, text) = (bounded(call[0].int().unsigned_abs())?, text(1)?);
                let padding = " ".repeat(width.saturating_sub(text.len()));
                match call[0].int() {
                    0.. => padding + text,
                    _ => text.to_owned() + &padding,
                }
            }
            B::Prefix => text(1)?.chars().take(precision(call[0])?).collect(),
            B::Decimals => format!("{:.*}", precision(call[0])?, call[1].float()),
            B::Identifier => Identifier(text(0)?).to_string(),
            B::Split => return self.split(call[0], call[1]).map(Some),
            _ => return Ok(None),
        };
        self.heap.new_string(&result).map(Some)
    }

    fn split(&mut self, text: Value, separator: Value) -> Outcome<Value> {
        let (text, separator) = (self.heap.string(text)?, self.heap.string(separator)?);
        let parts: Vec<String> = match separator {
            "" => text.chars().map(String::from).collect(),
            _ => text.split(separator).map(String::from).collect(),
        };
        let parts = parts.iter().map(|part| self.heap.new_string(part));
        let parts = parts.collect::<Outcome<Vec<_>>>()?;
        self.heap.new_list(&parts)
    }
}

fn precision(value: Value) -> Outcome<usize> {
    bounded(u64::try_from(value.int()).map_err(|_| error("a precision cannot be negative"))?)
}

fn bounded(width: u64) -> Outcome<usize> {
    if width > MAX_WIDTH {
        return Err(error(format!(
            "a width or precision cannot be over {MAX_WIDTH}"
        )));
    }
    Ok(width as usize)
}
