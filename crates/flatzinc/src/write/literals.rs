//! Types and constants in FlatZinc's syntax.

use microzinc_values::ranges::{self, Range, is_infinite};

use super::{Buffer, is_compact};
use crate::{Domain, Kind, Parameter};

/// The most members of a set with gaps that are spelt out.
const MOST_MEMBERS: i64 = 100_000_000;

pub fn hull(set: &[Range]) -> Range {
    ranges::bounds(set).unwrap_or([1, 0])
}

/// Writes the type that comes nearest to a domain, and says whether it is exact.
#[inline]
pub fn variable_type(out: &mut Buffer<'_>, domain: Domain<'_>) -> bool {
    if domain == Domain::Bool {
        out.text("var bool: ");
        return true;
    }
    out.text(if matches!(domain, Domain::Set(_)) {
        "var set of "
    } else {
        "var "
    });
    let is_exact = match domain {
        Domain::Int(members) | Domain::Set(members)
            if hull(members).into_iter().any(is_infinite) =>
        {
            out.text("int");
            members.len() == 1 && hull(members).into_iter().all(is_infinite)
        }
        Domain::Int(members) if members.len() == 1 || !is_compact(members) => {
            range(out, hull(members));
            members.len() == 1
        }
        Domain::Int(members) | Domain::Set(members) => {
            set(out, members);
            true
        }
        Domain::Float(bounds) if bounds.iter().all(|bound| bound.is_finite()) => {
            float_set(out, &[bounds]);
            true
        }
        Domain::Float(_) | Domain::Bool => {
            out.text("float");
            domain == Domain::Float([f64::NEG_INFINITY, f64::INFINITY])
        }
    };
    out.text(": ");
    is_exact
}

pub fn member_type(out: &mut Buffer<'_>, of: Parameter) {
    out.text_if(of.is_var, "var ");
    out.text(match of.kind {
        Kind::Bool => "bool",
        Kind::Int => "int",
        Kind::Float => "float",
        Kind::Set => "set of int",
        Kind::FloatSet => "set of float",
        Kind::String => "string",
    });
}

pub fn array_type(out: &mut Buffer<'_>, of: Parameter, length: usize) {
    out.text("array [1..");
    out.int(length as i64);
    out.text("] of ");
    member_type(out, of);
    out.text(": ");
}

#[inline]
pub fn range(out: &mut Buffer<'_>, [low, high]: Range) {
    out.int(low);
    out.text("..");
    out.int(high);
}

pub fn set(out: &mut Buffer<'_>, set: &[Range]) {
    match *set {
        [] => range(out, [1, 0]),
        [only] => range(out, only),
        _ if ranges::card(set).is_none_or(|size| size > MOST_MEMBERS) => {
            out.fail("a set with gaps has too many members to write in FlatZinc");
        }
        _ => {
            out.text("{");
            out.list(ranges::members(set), Buffer::int);
            out.text("}");
        }
    }
}

pub fn float_set(out: &mut Buffer<'_>, intervals: &[[f64; 2]]) {
    if let [[low, high]] = *intervals {
        out.float(low);
        out.text("..");
        return out.float(high);
    }
    if intervals.iter().any(|[low, high]| low != high) {
        return out.fail("FlatZinc has no set of several intervals of floats");
    }
    out.text("{");
    out.list(intervals, |out, interval| out.float(interval[0]));
    out.text("}");
}

pub fn string(out: &mut Buffer<'_>, text: &str) {
    out.text("\"");
    for c in text.chars() {
        match c {
            '"' => out.text("\\\""),
            '\\' => out.text("\\\\"),
            '\n' => out.text("\\n"),
            '\t' => out.text("\\t"),
            _ if c.is_ascii_control() => out.text(&format!("\\x{:02x}", c as u32)),
            _ => out.text(c.encode_utf8(&mut [0; 4])),
        }
    }
    out.text("\"");
}
