//! Puts pest's errors into plain words, and finds where parsing can go on.

use microzinc_diagnostics::{Diagnostic, FileId, Lookalike, Span};
use pest::error::{Error, ErrorVariant, InputLocation};

use super::{NESTING_LIMIT, Rule, is_word};

/// The diagnostic for an error in the piece that starts at `item`, and where the next item starts.
pub(super) fn explain(
    error: &Error<Rule>,
    file: FileId,
    text: &str,
    item: usize,
) -> (Diagnostic, usize) {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let at = item + at;
    let found = token(&text[at..]);
    let span = Span::new(file, at, at + found.len());
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else {
        return (too_deep(span), text.len());
    };
    if let Some(what) = unclosed(&text[at..]) {
        let error = Diagnostic::error(format!("this {what} is never closed"));
        return (error.at(span), text.len());
    }
    let title = format!("expected {}, found {}", expected(positives), quoted(found));
    let previous_end = end_of_code(&text[..at]);
    let mut error = Diagnostic::error(title);
    if positives.contains(&Rule::semicolon) && text[previous_end..at].contains('\n') {
        let place = Span::new(file, previous_end, previous_end);
        error = error.label(place, "a `;` may be missing here");
    }
    error = error.at(span);
    error.hint = hint(found, positives);
    (error, next_function(text, at.max(item + 1)))
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("this is nested too deeply")
        .at(span)
        .note(format!("the limit is {NESTING_LIMIT} levels"))
        .hint("bind the inner parts to names, or move them into functions")
}

/// The word, number, operator or single character that a text starts with.
fn token(text: &str) -> &str {
    let run = |is_part: fn(char) -> bool| text.len() - text.trim_start_matches(is_part).len();
    let word = run(|c| c.is_alphanumeric() || c == '_');
    let operator = run(|c| "+-*/\\<>=!".contains(c));
    &text[..word.max(operator).max(text.ceil_char_boundary(1))]
}

fn quoted(token: &str) -> String {
    match token {
        "" => "the end of the file".into(),
        "\"" => "a string".into(),
        _ if token.starts_with(char::is_control) => format!("`{}`", token.escape_debug()),
        _ => format!("`{token}`"),
    }
}

fn unclosed(text: &str) -> Option<&'static str> {
    match text.strip_prefix('"') {
        Some(rest) => (!rest.contains('"')).then_some("string"),
        None => text.starts_with("/*").then_some("comment"),
    }
}

fn expected(rules: &[Rule]) -> String {
    let mut phrases: Vec<String> = Vec::new();
    for phrase in rules.iter().filter_map(|&rule| phrase(rule)) {
        if !phrases.contains(&phrase) {
            phrases.push(phrase);
        }
    }
    match phrases.as_slice() {
        [] => "something else".into(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}

/// What to call a rule; nothing for those that could only prolong what is already whole.
fn phrase(rule: Rule) -> Option<String> {
    let phrase = match rule {
        Rule::item => "a function, a predicate or a declaration",
        Rule::let_item => "a declaration, `constraint`",
        Rule::type_inst | Rule::parameter | Rule::base => "a type",
        Rule::expr => "an expression",
        Rule::term => "a value",
        Rule::name | Rule::generator => "a name",
        Rule::bar | Rule::generators => "`|`",
        Rule::close_brace => "`}`",
        Rule::close_bracket => "`]`",
        Rule::close_paren => "`)`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::equals | Rule::open_let => "`=`",
        Rule::open_brace => "`{`",
        Rule::open_bracket => "`[`",
        Rule::open_paren | Rule::parameters => "`(`",
        Rule::semicolon => "`;`",
        Rule::kw_let | Rule::kw_set => return None,
        _ => return Some(format!("`{}`", format!("{rule:?}").strip_prefix("kw_")?)),
    };
    Some(phrase.into())
}

fn hint(found: &str, expected: &[Rule]) -> Option<String> {
    let call = match found {
        "+" => "add(a, b)",
        "-" => "sub(a, b)",
        "*" => "mul(a, b)",
        "/" => "divide(a, b)",
        "div" => "div(a, b)",
        "mod" => "mod(a, b)",
        "=" | "==" if !expected.contains(&Rule::colon) => "eq(a, b)",
        "!=" => "ne(a, b)",
        "<" => "lt(a, b)",
        "<=" => "le(a, b)",
        ">" => "gt(a, b)",
        ">=" => "ge(a, b)",
        "/\\" => "and(a, b)",
        "\\/" => "or(a, b)",
        "++" => "append(a, b)",
        "constraint" if expected.contains(&Rule::item) => {
            return Some("constraints stand in a `let`, such as that of `predicate main()`".into());
        }
        _ if let Some(lookalike) = Lookalike::starting(found) => return Some(lookalike.hint()),
        _ => {
            let is_reserved = found.starts_with(|c: char| c.is_ascii_lowercase())
                && found.is_ascii()
                && !is_word(found);
            return (is_reserved && expected == [Rule::name])
                .then(|| format!("`{found}` is reserved; `'{found}'` is a name"));
        }
    };
    let after_operand = [Rule::semicolon, Rule::comma, Rule::kw_then];
    let follows_operand = after_operand.iter().any(|rule| expected.contains(rule));
    follows_operand.then(|| format!("MicroZinc has no operators: write `{call}`"))
}

/// The length of a text without the blanks and line comments at its end.
fn end_of_code(mut text: &str) -> usize {
    loop {
        text = text.trim_end();
        let line = text.rfind('\n').map_or(0, |at| at + 1);
        let last_quote = text[line..].rfind('"').map_or(line, |at| line + at);
        match text[last_quote..].find('%') {
            Some(comment) => text = &text[..last_quote + comment],
            None => return text.len(),
        }
    }
}

/// The start of the first line from `from` on that begins a function or a predicate.
fn next_function(text: &str, from: usize) -> usize {
    let from = text.ceil_char_boundary(from);
    let starts = text[from..]
        .match_indices('\n')
        .map(|(at, _)| from + at + 1);
    let here = text[..from].ends_with('\n').then_some(from);
    here.into_iter()
        .chain(starts)
        .find(|&start| matches!(token(&text[start..]), "function" | "predicate"))
        .unwrap_or(text.len())
}
