//! The reports for those who work on the VM: opcodes, their pairs, and the code with its counts.

use std::cmp::Reverse;

use microzinc_bytecode::{Listing, OPCODES};

use crate::profile::Profile;
use crate::table::{columns, milliseconds};
use crate::tally::Tally;
use crate::tree::Costs;

const SHOWN_PAIRS: usize = 20;

/// Each opcode that ran, the commonest first.
pub(crate) fn by_opcode(profile: &Profile<'_>, tally: &Tally<'_>) -> Vec<(&'static str, Costs)> {
    let mut rows: Vec<_> = OPCODES
        .iter()
        .map(|opcode| (opcode.name, Costs::default()))
        .collect();
    for (instruction, &costs) in profile.program.code.iter().zip(&tally.instructions) {
        rows[usize::from(instruction.opcode())].1 += costs;
    }
    rows.retain(|(_, costs)| costs.instructions > 0);
    rows.sort_by_key(|(_, costs)| Reverse(costs.instructions));
    rows
}

/// Each two opcodes that ran one after the other, the commonest first.
pub(crate) fn by_pair(profile: &Profile<'_>) -> Vec<([&'static str; 2], u64)> {
    let names = OPCODES
        .iter()
        .flat_map(|first| OPCODES.iter().map(|second| [first.name, second.name]));
    let mut rows: Vec<_> = names
        .zip(profile.pairs.iter().copied())
        .filter(|&(_, count)| count > 0)
        .collect();
    rows.sort_by_key(|&(_, count)| Reverse(count));
    rows
}

pub(crate) fn table(profile: &Profile<'_>, tally: &Tally<'_>) -> String {
    let share = |count: u64| {
        format!(
            "{:.1}%",
            100.0 * count as f64 / tally.total.instructions as f64
        )
    };
    let opcodes = by_opcode(profile, tally).into_iter().map(|(name, costs)| {
        vec![
            costs.instructions.to_string(),
            share(costs.instructions),
            milliseconds(costs.nanoseconds),
            name.into(),
        ]
    });
    let pairs = by_pair(profile).into_iter().take(SHOWN_PAIRS);
    let pairs = pairs.map(|([first, second], count)| {
        vec![count.to_string(), share(count), first.into(), second.into()]
    });
    let opcodes = columns(&["count", "share", "ms", "opcode"], 3, opcodes);
    format!(
        "{opcodes}\n{}",
        columns(&["count", "share", "first", "second"], 2, pairs)
    )
}

pub(crate) fn disassembly(profile: &Profile<'_>, tally: &Tally<'_>) -> String {
    let margin = |pc: u32| match tally.instructions[pc as usize] {
        Costs {
            instructions: 0, ..
        } => format!("{:24}", ""),
        costs => format!(
            "{:12} {:>8} ms",
            costs.instructions,
            milliseconds(costs.nanoseconds)
        ),
    };
    Listing {
        program: profile.program,
        margin: &margin,
    }
    .to_string()
}
