//! Finds the items of a library file and their names, without parsing them.

use std::ops::Range;

pub enum Entry<'t> {
    /// The words of a `%@` line.
    Marker(Vec<&'t str>),
    Item(&'t str, Range<usize>),
}

/// An item ends at a `;` outside all brackets. Its name follows the first `:` outside all
/// brackets, or one of the keywords that need no type. An enum also goes by each member's name.
pub fn scan(text: &str) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    let (mut at, mut depth, mut previous) = (0, 0, "");
    let (mut start, mut names) = (None, Vec::new());
    while at < text.len() {
        let token = &text[at..at + token_length(&text[at..])];
        at += token.len();
        if let Some(words) = token.strip_prefix("%@") {
            entries.push(Entry::Marker(words.split_whitespace().collect()));
        }
        if token.starts_with('%') || token.starts_with("/*") || token.trim().is_empty() {
            continue;
        }
        let first = *start.get_or_insert(at - token.len());
        let introduces = matches!(
            previous,
            ":" | "predicate" | "test" | "annotation" | "type" | "enum"
        );
        let is_member = text[first..].starts_with("enum ") && matches!(previous, "{" | ",");
        if depth == 0 && introduces && names.is_empty() || is_member && token != "}" {
            names.push(token.trim_matches('\''));
        }
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            ";" if depth == 0 => {
                entries.extend(names.drain(..).map(|name| Entry::Item(name, first..at)));
                start = None;
            }
            _ => {}
        }
        previous = token;
    }
    entries
}

/// The length of the word, comment, string, quoted name or single character that starts `text`.
fn token_length(text: &str) -> usize {
    let through = |skip: usize, close: &str| {
        let found = text[skip..].find(close);
        found.map_or(text.len(), |at| skip + at + close.len())
    };
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    match text.as_bytes() {
        [b'%', ..] => through(1, "\n"),
        [b'/', b'*', ..] => through(2, "*/"),
        [b'\'', ..] => through(1, "'"),
        [b':', b':', ..] => 2,
        [b'"', ..] => string_length(text),
        _ if text.starts_with(is_word) => text.find(|c| !is_word(c)).unwrap_or(text.len()),
        _ => text.ceil_char_boundary(1),
    }
}

/// The length of a string, with the expressions and strings that it interpolates.
fn string_length(text: &str) -> usize {
    let (mut at, mut open) = (1, 0);
    while at < text.len() {
        match (open, &text.as_bytes()[at..]) {
            (0, [b'"', ..]) => return at + 1,
            (0, [b'\\', b'(', ..]) => (open, at) = (1, at + 2),
            (0, [b'\\', ..]) => at += 2,
            (0, _) => at += 1,
            (_, rest) => {
                open += i32::from(rest[0] == b'(') - i32::from(rest[0] == b')');
                at += token_length(&text[at..]);
            }
        }
    }
    text.len()
}
