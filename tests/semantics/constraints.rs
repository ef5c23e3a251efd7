//! Collected constraints as text that does not depend on how variables are named.

use std::collections::{BTreeMap, VecDeque};

use crate::value::Value;

/// Constraints like `holds(v,[1,w],2)`: those of the root, then the definitions of their variables,
/// which are numbered as they first occur, and then any others.
pub fn canonical(constraints: impl Iterator<Item = String>) -> String {
    let (mut queue, mut definitions): (VecDeque<_>, VecDeque<_>) =
        constraints.partition(|constraint| constraint.starts_with("holds"));
    let mut numbers = BTreeMap::new();
    let mut text = String::new();
    while let Some(constraint) = queue.pop_front().or_else(|| definitions.pop_front()) {
        let (name, arguments) = constraint.split_once('(').unwrap();
        text += name;
        for word in arguments.split([',', '[', ']', ')']) {
            if word.is_empty() || word.parse::<i64>().is_ok() {
                text += &format!(" {word}");
                continue;
            }
            let next = numbers.len();
            text += &format!(" v{}", numbers.entry(word.to_owned()).or_insert(next));
            let head = format!("defines({word},");
            let definition = definitions.iter().position(|each| each.starts_with(&head));
            queue.extend(definition.and_then(|at| definitions.remove(at)));
        }
    }
    text
}

pub fn spell(values: &[Value]) -> String {
    let spelled = values.iter().map(|value| match value {
        Value::Variable(variable) => format!("x{variable}"),
        Value::Array(_, members) => format!("[{}]", spell(members)),
        number => number.int().to_string(),
    });
    spelled.collect::<Vec<_>>().join(",")
}

/// The constraints of a FlatZinc text, without annotations, and with named arrays written out.
pub fn constraints_in(flatzinc: &str) -> impl Iterator<Item = String> {
    let arrays = flatzinc.lines().filter_map(|line| {
        let (head, members) = line
            .strip_prefix("array")?
            .strip_suffix(';')?
            .split_once(" = ")?;
        Some((head.split(": ").nth(1)?.split([' ', ':']).next()?, members))
    });
    let arrays: Vec<_> = arrays.collect();
    flatzinc.lines().filter_map(move |line| {
        let call = line
            .strip_prefix("constraint ")?
            .split_inclusive(')')
            .next()?;
        let inline = |call: String, (name, members): &(&str, &str)| {
            call.replace(&format!(",{name},"), &format!(",{members},"))
        };
        Some(arrays.iter().fold(call.into(), inline))
    })
}
