//! Writing a model as text.

mod buffer;
mod domains;
mod json;
mod literals;
mod names;
mod text;

use std::io::{self, Write};

use microzinc_values::ranges::{self, Range};

use crate::{Annotation, Model};
use buffer::Buffer;
use names::Names;
pub use names::identifier;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    FlatZinc,
    /// FlatZinc JSON.
    Json,
    /// FlatZinc with each definition under its variable, for people to read.
    NanoZinc,
}

impl Model {
    /// Writes the model in large pieces, so `out` needs no buffer.
    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        let names = Names::of(self);
        let mut buffer = Buffer::new(out);
        match format {
            Format::FlatZinc => text::flatzinc(self, &names, &mut buffer),
            Format::NanoZinc => text::nanozinc(self, &names, &mut buffer),
            Format::Json => json::write(self, &names, &mut buffer),
        }
        buffer.finish()
    }
}

/// Whether a set is cheap to write in FlatZinc, which spells out the members of one with gaps.
pub fn is_compact(set: &[Range]) -> bool {
    ranges::card(set).is_some_and(|size| set.len() <= 1 || size <= 1024 + 32 * set.len() as i64)
}

#[inline]
fn annotations_of(model: &Model, variable: u32) -> impl Iterator<Item = &Annotation> {
    let list = &model.variable_annotations;
    let rest = list[list.partition_point(|pair| pair.0 < variable)..].iter();
    rest.take_while(move |pair| pair.0 == variable)
        .map(|pair| &pair.1)
}
