//! Strings, and what a program says or aborts with.

use microzinc_types::Builtin as B;
use microzinc_values::show;

use super::Call;
use crate::fault::{Outcome, error, undefined};
use crate::runtime::{Note, Runtime};
use crate::value::Value;

impl Runtime<'_> {
    pub(super) fn text_builtin(&mut self, call: Call<'_>) -> Outcome<Option<Value>> {
        let text = |position: usize| self.heap.string(call[position]).map(str::to_owned);
        Ok(Some(match call.builtin {
            B::Show => self
                .heap
                .new_string(&show(&self.export(call[0], call.ty(0))?))?,
            B::Concat => self.heap.new_string(&self.join("", call[0])?)?,
            B::Join => self.heap.new_string(&self.join(&text(0)?, call[1])?)?,
            B::StringLength => self.heap.string(call[0])?.chars().count().into(),

            B::Assert | B::AssertThen if !call[0].bool() => {
                return Err(error(format!("assertion failed: {}", text(1)?)));
            }
            B::Assert => true.into(),
            B::AssertThen => call[2],
            B::Abort => return Err(error(text(0)?)),
            B::Undefined => return Err(undefined(text(0)?)),
            B::WhyUndefined => {
                let reason = self.caught.as_ref().map(ToString::to_string);
                self.heap.new_string(&reason.unwrap_or_default())?
            }
            B::Trace | B::TraceThen => {
                self.messages.push(Note::Trace(text(0)?));
                call.arguments.get(1).copied().unwrap_or(true.into())
            }
            B::Note => self.note(call[0].int(), call[1], call.ty(1))?,
            B::NotedKeys => self.noted_keys()?,
            B::Recall => self.recall_note(call[0].int(), call.ty(1))?,
            B::Warn => {
                self.messages.push(Note::Warning(text(0)?));
                true.into()
            }
            _ => return Ok(None),
        }))
    }

    fn join(&self, separator: &str, strings: Value) -> Outcome<String> {
        let strings = self
            .heap
            .members(strings)?
            .iter()
            .map(|&string| self.heap.string(string));
        Ok(strings.collect::<Outcome<Vec<_>>>()?.join(separator))
    }
}
