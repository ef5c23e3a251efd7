//! Every figure of a profile, for programs to read.

use serde_json::{Map, Value, json};

use crate::opcodes::{by_opcode, by_pair};
use crate::profile::Profile;
use crate::tally::{Line, Row, Tally};
use crate::tree::{Costs, Yield};

pub(crate) fn document(profile: &Profile<'_>, tally: Tally<'_>) -> Value {
    let (program, peaks) = (profile.program, profile.peaks);
    let row = |line: Line, row: &Row, key: &str, text: &str| {
        json!({
            key: text,
            "file": line.file(program),
            "line": line.number,
            "calls": row.calls,
            "own": costs(row.own),
            "total": costs(row.total),
        })
    };
    let stages = profile
        .stages
        .iter()
        .map(|&(name, time)| (name.to_owned(), time.as_secs_f64().into()));
    let functions = tally
        .functions
        .iter()
        .map(|(function, own)| row(function.line, own, "name", &function.label()));
    let lines = tally
        .lines
        .iter()
        .map(|(&line, own)| row(line, own, "text", line.text(program)));
    let opcodes = by_opcode(profile, &tally).into_iter();
    let opcodes = opcodes.map(
        |(name, own)| json!({"opcode": name, "count": own.instructions, "seconds": seconds(own)}),
    );
    let pairs = by_pair(profile)
        .into_iter()
        .map(|(names, count)| json!({"opcodes": names, "count": count}));
    json!({
        "total": costs(tally.total),
        "stages": stages.collect::<Map<_, _>>(),
        "peaks": {
            "heap_bytes": peaks.heap_bytes,
            "register_bytes": peaks.register_bytes,
            "store_bytes": peaks.store_bytes,
            "call_depth": peaks.call_depth,
        },
        "functions": functions.collect::<Value>(),
        "lines": lines.collect::<Value>(),
        "opcodes": opcodes.collect::<Value>(),
        "pairs": pairs.collect::<Value>(),
    })
}

fn costs(costs: Costs) -> Value {
    let both = |Yield { made, kept }| json!({"made": made, "kept": kept});
    json!({
        "instructions": costs.instructions,
        "seconds": seconds(costs),
        "variables": both(costs.variables),
        "constraints": both(costs.constraints),
    })
}

fn seconds(costs: Costs) -> f64 {
    costs.nanoseconds as f64 / 1e9
}
