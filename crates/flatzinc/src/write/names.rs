//! The names in a written model.
//!
//! A variable that is a scalar output has that name. Other variables and arrays have a letter and
//! their number, with as many underscores between as it takes to meet no name of the model's.

use std::borrow::Cow;
use std::fmt::Write;

use super::Buffer;
use crate::{Model, Output};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "ann", "annotation", "any", "array", "bool", "case", "constraint", "diff", "div", "else",
    "elseif", "endif", "enum", "false", "float", "function", "if", "in", "include", "int",
    "intersect", "let", "list", "maximize", "minimize", "mod", "not", "of", "op", "opt", "output",
    "par", "predicate", "record", "satisfy", "set", "show", "show_cond", "solve", "string", "subset",
    "superset", "symdiff", "test", "then", "true", "tuple", "type", "union", "var",
    "variant_record", "where", "xor",
];

/// What begins a name that had to be respelt.
const ESCAPE: &str = "Quoted_";

/// A name as it is written. One that FlatZinc does not allow is respelt, and no two meet.
pub fn identifier(name: &str) -> Cow<'_, str> {
    let is_allowed = name
        .trim_start_matches('_')
        .starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !KEYWORDS.contains(&name);
    if is_allowed && !name.starts_with(ESCAPE) {
        return name.into();
    }
    let mut spelt = ESCAPE.to_owned();
    for byte in name.bytes() {
        match byte {
            _ if byte.is_ascii_alphanumeric() => spelt.push(byte.into()),
            _ => write!(spelt, "_{byte:02x}").expect("a string takes any text"),
        }
    }
    spelt.into()
}

/// Up to seven bytes and their number; or, with 0 for that, the position of a long name.
type Short = [u8; 8];

pub struct Names {
    variables: Vec<Short>,
    long: Vec<String>,
    array_prefix: String,
    /// For each output, whether a variable has taken its name.
    is_claimed: Vec<bool>,
    /// For each variable, whether it is an output itself.
    is_output: Vec<bool>,
}

impl Names {
    pub fn of(model: &Model) -> Self {
        let count = model.variables.len();
        let mut names = Self {
            variables: Vec::with_capacity(count),
            long: Vec::new(),
            array_prefix: free_prefix('A', model),
            is_claimed: Vec::new(),
            is_output: vec![false; count],
        };
        let mut name = free_prefix('X', model).into_bytes();
        let digits = name.len();
        name.push(b'0');
        for _ in 0..count {
            let short = names.shorten(&name);
            names.variables.push(short);
            increment(&mut name, digits);
        }
        names.is_claimed = model
            .outputs
            .iter()
            .map(|output| names.claim(output))
            .collect();
        names
    }

    fn claim(&mut self, output: &Output) -> bool {
        let scalar = output
            .terms
            .first()
            .filter(|_| output.index_sets.is_empty());
        let Some(id) = scalar
            .and_then(|term| term.as_variable())
            .filter(|&id| !self.is_output[id as usize])
        else {
            return false;
        };
        self.variables[id as usize] = self.shorten(identifier(&output.name).as_bytes());
        self.is_output[id as usize] = true;
        true
    }

    #[inline]
    fn shorten(&mut self, name: &[u8]) -> Short {
        if name.len() < size_of::<Short>() {
            let bytes = name
                .iter()
                .rev()
                .fold(0, |bytes, &byte| bytes << 8 | u64::from(byte));
            return (bytes | (name.len() as u64) << 56).to_le_bytes();
        }
        self.long.push(String::from_utf8_lossy(name).into_owned());
        (self.long.len() as u64 - 1).to_le_bytes()
    }

    #[inline(always)]
    pub fn variable(&self, out: &mut Buffer<'_>, id: u32) {
        let short = &self.variables[id as usize];
        match short[7] {
            0 => out.text(&self.long[u64::from_le_bytes(*short) as usize]),
            length => out.block(short, length.into()),
        }
    }

    #[inline]
    pub fn array(&self, out: &mut Buffer<'_>, id: u32) {
        match self.array_prefix.len() {
            1 => out.text("A"),
            _ => out.text(&self.array_prefix),
        }
        out.int(id.into());
    }

    pub fn is_output(&self, variable: u32) -> bool {
        self.is_output[variable as usize]
    }

    /// The outputs that need a declaration of their own.
    pub fn unclaimed<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a Output> {
        model
            .outputs
            .iter()
            .zip(&self.is_claimed)
            .filter(|pair| !pair.1)
            .map(|pair| pair.0)
    }
}

fn free_prefix(letter: char, model: &Model) -> String {
    let taken = || {
        model
            .outputs
            .iter()
            .map(|output| &output.name)
            .chain(model.natives.iter().map(|native| &native.name))
    };
    let is_number = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    let mut prefix = letter.to_string();
    while taken().any(|name| name.strip_prefix(&prefix).is_some_and(is_number)) {
        prefix.push('_');
    }
    prefix
}

/// Counts one up in the digits that end a name.
#[inline]
fn increment(name: &mut Vec<u8>, first_digit: usize) {
    for digit in name[first_digit..].iter_mut().rev() {
        if *digit < b'9' {
            *digit += 1;
            return;
        }
        *digit = b'0';
    }
    name.insert(first_digit, b'1');
}
