//! Puts printed parts together. A part holds its own line breaks, and is indented as a whole.

/// The longest list that stays on one line.
const WIDTH: usize = 80;

pub(super) fn indented(text: &str) -> String {
    format!("\n{text}").replace('\n', "\n  ")
}

pub(super) fn fits_a_line(parts: &[impl AsRef<str>]) -> bool {
    let mut parts = parts.iter().map(AsRef::as_ref);
    let length: usize = parts.clone().map(|part| part.len() + 2).sum();
    length <= WIDTH && !parts.any(|part| part.contains('\n'))
}

/// Parts between brackets: on one line if they fit, and else filling as many as they need.
pub(super) fn list(open: &str, parts: &[String], close: &str) -> String {
    if parts.len() == 1 || fits_a_line(parts) {
        return format!("{open}{}{close}", parts.join(", "));
    }
    let are_short = parts.iter().all(|part| part.len() < WIDTH / 4);
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if are_short && line.len() + part.len() < WIDTH => {
                *line += &format!(" {part},");
            }
            _ => lines.push(format!("{part},")),
        }
    }
    format!("{open}{}\n{close}", indented(&lines.join("\n")))
}

pub(super) fn call(name: &str, arguments: &[String]) -> String {
    list(&format!("{name}("), arguments, ")")
}

pub(super) fn let_in(items: &[String], body: &str) -> String {
    match items {
        [] => format!("let {{}} in {body}"),
        [item] if fits_a_line(&[item, body]) => format!("let {{ {item}; }} in {body}"),
        _ => format!("let {{{};\n}} in {body}", indented(&items.join(";\n"))),
    }
}

/// A string or a name between quotes. A `"` is written by its code, which has only one reading.
pub(super) fn quoted(text: &str, quote: char) -> String {
    let mut quoted = String::from(quote);
    for character in text.chars() {
        match character {
            '\\' => quoted += "\\\\",
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            _ if character == quote || character.is_control() => {
                quoted += &format!("\\x{:02x}", u32::from(character));
            }
            _ => quoted.push(character),
        }
    }
    quoted.push(quote);
    quoted
}
