//! Shows a diagnostic beside its source lines.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, Label, Severity, Sources};

impl Diagnostic {
    /// The report as it is printed, without a final line break.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let kinds = std::iter::once(AnnotationKind::Primary)
            .chain(std::iter::repeat(AnnotationKind::Context));
        let snippets = self.labels.iter().zip(kinds);
        let group = Group::with_title(level.primary_title(&self.title))
            .elements(snippets.filter_map(|(label, kind)| snippet(sources, label, kind)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.hint.iter().map(|hint| Level::HELP.message(hint)));
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

/// The first line of a label's span, underlined.
fn snippet<'a>(
    sources: &'a Sources,
    label: &'a Label,
    kind: AnnotationKind,
) -> Option<Snippet<'a, Annotation<'a>>> {
    let file = sources.get(label.span.file)?;
    let (number, start) = file.line_and_offset(label.span.start);
    let line = file.line(number);
    let length = label.span.end.saturating_sub(label.span.start) as usize;
    let underlined = line.floor_char_boundary(start)..line.ceil_char_boundary(start + length);
    let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
    let snippet = Snippet::source(line).path(&file.name).line_start(number);
    Some(snippet.annotation(kind.span(underlined).label(text)))
}
