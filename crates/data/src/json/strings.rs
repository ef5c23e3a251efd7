//! JSON strings.

use super::Reader;
use crate::Result;
use crate::input::text_of;

impl Reader {
    /// Reads the string whose opening quote comes next.
    pub(super) fn string(&mut self) -> Result<String> {
        let scanner = &mut self.scanner;
        let start = scanner.offset();
        let mut end = 1;
        loop {
            end = scanner.span(end, |byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
            match (scanner.peek(end), scanner.peek(end + 1)) {
                (Some(b'"'), _) => break,
                (Some(b'\\'), Some(_)) => end += 2,
                _ => return Err(scanner.unclosed(start, "string")),
            }
        }
        let quoted = text_of(scanner.take(end + 1));
        if !quoted.contains('\\') {
            return Ok(quoted[1..quoted.len() - 1].to_owned());
        }
        let unescaped = serde_json::from_str(&quoted.replace('\t', "\\t"));
        unescaped.map_err(|_| {
            let error = scanner.error(scanner.since(start), "this string has a bad escape");
            error.hint("write a backslash as `\\\\`")
        })
    }
}
