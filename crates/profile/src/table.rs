//! The default report: the heaviest lines and functions.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::profile::{Profile, Weight};
use crate::tally::{Row, Tally};
use crate::tree::Yield;

const SHOWN_ROWS: usize = 10;
const SOURCE_WIDTH: usize = 60;

const HEADINGS: [&str; 6] = [
    "own ms",
    "total ms",
    "calls",
    "instructions",
    "variables",
    "constraints",
];

pub(crate) fn overview(profile: &Profile<'_>, tally: Tally<'_>, weight: Weight) -> String {
    let (program, peaks, total) = (profile.program, profile.peaks, tally.total);
    let stages = profile
        .stages
        .iter()
        .map(|(name, time)| format!("{name} {} ms", milliseconds(time.as_nanos() as u64)));
    let lines = ranked(tally.lines, weight, ["line", "source"], |line| {
        [
            line.label(program),
            line.text(program).chars().take(SOURCE_WIDTH).collect(),
        ]
    });
    let functions = ranked(
        tally.functions,
        weight,
        ["function", "defined at"],
        |function| [function.label(), function.line.label(program)],
    );
    format!(
        "Ran {} instructions in {} ms, not counting the profiler ({}).\n\
         Made {} variables and {} constraints, and kept {} and {}.\n\
         Peaks: heap {}, registers {}, store {}, call depth {}.\n\
         \n{lines}\n{functions}\nVariables and constraints are kept/made.\n",
        total.instructions,
        milliseconds(total.nanoseconds),
        stages.collect::<Vec<_>>().join(", "),
        total.variables.made,
        total.constraints.made,
        total.variables.kept,
        total.constraints.kept,
        bytes(peaks.heap_bytes),
        bytes(peaks.register_bytes),
        bytes(peaks.store_bytes),
        peaks.call_depth,
    )
}

fn ranked<K>(
    rows: BTreeMap<K, Row>,
    weight: Weight,
    headings: [&str; 2],
    describe: impl Fn(K) -> [String; 2],
) -> String {
    let mut rows: Vec<_> = rows.into_iter().collect();
    rows.sort_by_key(|(_, row)| {
        Reverse((
            weight.of(&row.own),
            row.own.constraints.made,
            row.own.instructions,
        ))
    });
    let share = |Yield { made, kept }| {
        if made + kept == 0 {
            "-".to_owned()
        } else {
            format!("{kept}/{made}")
        }
    };
    let cells = rows
        .into_iter()
        .take(SHOWN_ROWS)
        .map(|(key, Row { calls, own, total })| {
            let figures = [
                milliseconds(own.nanoseconds),
                milliseconds(total.nanoseconds),
                calls.to_string(),
                own.instructions.to_string(),
                share(own.variables),
                share(own.constraints),
            ];
            figures.into_iter().chain(describe(key)).collect()
        });
    columns(&[&HEADINGS[..], &headings].concat(), HEADINGS.len(), cells)
}

/// Lines up rows under their headings. The first `figures` columns are set to the right.
pub(crate) fn columns(
    headings: &[&str],
    figures: usize,
    rows: impl Iterator<Item = Vec<String>>,
) -> String {
    let headings = headings.iter().map(|&heading| heading.to_owned()).collect();
    let rows: Vec<Vec<String>> = std::iter::once(headings).chain(rows).collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(column, (cell, &width))| {
                if column < figures {
                    format!("{cell:>width$}")
                } else {
                    format!("{cell:width$}")
                }
            });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

pub(crate) fn milliseconds(nanoseconds: u64) -> String {
    format!("{:.1}", nanoseconds as f64 / 1e6)
}

fn bytes(count: usize) -> String {
    match count {
        ..0x400 => format!("{count} B"),
        0x400..0x10_0000 => format!("{:.1} KiB", count as f64 / 1024.0),
        _ => format!("{:.1} MiB", count as f64 / (1024.0 * 1024.0)),
    }
}
