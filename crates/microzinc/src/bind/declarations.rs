//! The MiniZinc declarations of what an expression in data may name.

use std::collections::BTreeSet;

use microzinc_values::ranges::Range;
use microzinc_values::{EnumPart, Enums, Identifier, Shape};

use super::Globals;

/// Globals, enum members and enums become parameters. Only a definition can declare a
/// constructor, so an enum of which one is named is written out.
pub(super) fn declarations(
    expression: &str,
    result: &Shape,
    globals: &Globals,
    enums: &Enums,
) -> String {
    let words = words(expression);
    let constructors = words.iter().filter_map(|word| enums.constructor(word));
    let written_out = BTreeSet::from_iter(constructors.map(|constructor| &*constructor.makes));
    let mut items = Vec::new();
    let mut shapes = vec![result.clone()];
    for &name in &written_out {
        let parts = enums
            .parts(name)
            .into_iter()
            .map(|it| part(it, &mut shapes));
        items.push(format!(
            "enum {} = {}",
            Identifier(name),
            Vec::from_iter(parts).join(" ++ ")
        ));
    }
    for word in words {
        let shape = match (enums.member(word), globals.find(word)) {
            (Some((of, _)), _) if !written_out.contains(of) => Shape::Enum(of.to_owned()),
            (None, Some(id)) => globals.shape(id).clone(),
            _ => continue,
        };
        if !matches!(shape, Shape::Definition(_)) {
            items.push(format!("{shape}: {}", Identifier(word)));
        }
        shapes.push(shape);
    }
    let mentioned = BTreeSet::from_iter(shapes.iter().flat_map(Shape::enums));
    let others = mentioned.difference(&written_out);
    items.extend(others.map(|name| format!("enum {}", Identifier(name))));
    items.into_iter().map(|item| item + ";\n").collect()
}

/// Adds the enum that a constructor takes to `shapes`.
fn part(part: EnumPart, shapes: &mut Vec<Shape>) -> String {
    match part {
        EnumPart::Member(name) => format!("{{{}}}", Identifier(&name)),
        EnumPart::Anonymous(members) => format!("_({})", set(&members)),
        EnumPart::Constructor {
            name,
            of,
            arguments,
        } => {
            let mut arguments = set(&arguments);
            if let Some(of) = of {
                arguments = format!("to_enum({}, {arguments})", Identifier(&of));
                shapes.push(Shape::Enum(of));
            }
            format!("{}({arguments})", Identifier(&name))
        }
    }
}

fn set(ranges: &[Range]) -> String {
    let runs = ranges
        .iter()
        .map(|[low, high]| format!(" union {low}..{high}"));
    format!("1..0{}", String::from_iter(runs))
}

/// Every name in the text, and more: a word too many only costs a declaration.
fn words(text: &str) -> BTreeSet<&str> {
    let plain = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    let plain = plain.filter(|word| !Identifier(word).is_keyword());
    plain.chain(text.split('\'')).collect()
}
