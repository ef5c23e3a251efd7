//! Folded stacks, and the flame graph that is drawn from them.

use std::collections::BTreeMap;
use std::io;

use inferno::flamegraph::{self, Options, TextTruncateDirection};

use crate::profile::{Profile, Weight};
use crate::tally::{Definition, Line};

/// A frame is a function, and the line that is running in it.
pub(crate) fn folded(profile: &Profile<'_>, weight: Weight) -> String {
    let Profile { program, tree, .. } = profile;
    let mut stacks: BTreeMap<String, u64> = BTreeMap::new();
    for (node, pc, costs) in tree
        .places(program)
        .filter(|(_, _, costs)| weight.of(costs) > 0)
    {
        let path = tree
            .path(node, pc)
            .map(|(node, pc)| (tree.nodes[node].function, pc));
        let frames = path
            .filter(|&(function, _)| Some(function) != program.entry)
            .map(|(function, pc)| {
                let line = Line::of(program.spans[pc as usize], program).label(program);
                let frame = format!("{} ({line})", Definition::of(function, program).label());
                frame.replace(|letter: char| letter == ';' || letter.is_control(), "_")
            });
        let mut frames: Vec<String> = frames.collect();
        frames.reverse();
        if !frames.is_empty() {
            *stacks.entry(frames.join(";")).or_default() += weight.of(&costs);
        }
    }
    stacks
        .iter()
        .map(|(stack, weight)| format!("{stack} {weight}\n"))
        .collect()
}

pub(crate) fn svg(profile: &Profile<'_>, weight: Weight) -> io::Result<String> {
    let stacks = folded(profile, weight);
    if stacks.is_empty() {
        return Err(io::Error::other(format!(
            "the run has no {} to draw",
            weight.unit()
        )));
    }
    let mut options = Options::default();
    options.title = format!("Flattening, in {}", weight.unit());
    options.count_name = weight.unit().to_owned();
    options.name_type = "Call:".to_owned();
    options.text_truncate_direction = TextTruncateDirection::Right;
    options.deterministic = true;
    let mut svg = Vec::new();
    flamegraph::from_lines(&mut options, stacks.lines(), &mut svg)?;
    String::from_utf8(svg).map_err(io::Error::other)
}
