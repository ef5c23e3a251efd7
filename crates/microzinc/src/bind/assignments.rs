//! Matches each assignment in the data with its global.

use microzinc_bytecode::{GlobalId, GlobalKind};
use microzinc_data::Assignment;
use microzinc_diagnostics::{Diagnostic, Sources, closest};
use microzinc_types::Type;
use microzinc_values::Identifier;

use super::{Data, Globals, Prompt};

/// How many faults are reported together.
const MAX_ERRORS: usize = 20;

/// For each global, its data. Only parameters that have a default are left without.
pub(super) fn gather(
    globals: &Globals,
    data: &[Data],
    prompt: Option<&Prompt>,
    sources: &mut Sources,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Option<Assignment>>, Vec<Diagnostic>> {
    let mut matcher = Matcher {
        globals,
        sources,
        matched: vec![None; globals.program.globals.len()],
        strays: Vec::new(),
        errors: Vec::new(),
    };
    data.iter().try_for_each(|source| matcher.read(source))?;
    if let Some(prompt) = prompt {
        matcher.ask_for_missing(prompt)?;
    }
    matcher.finish(warnings)
}

struct Matcher<'a, 'p> {
    globals: &'a Globals<'p>,
    sources: &'a mut Sources,
    matched: Vec<Option<Assignment>>,
    /// Assignments to names that the model does not have, and whether each may be ignored.
    strays: Vec<(Assignment, bool)>,
    errors: Vec<Diagnostic>,
}

impl Matcher<'_, '_> {
    fn read(&mut self, source: &Data) -> Result<(), Vec<Diagnostic>> {
        let assignments = source
            .read(self.globals)
            .map_err(|error| vec![error.report(self.sources)])?;
        for assignment in assignments {
            self.add(assignment, source.is_json());
        }
        Ok(())
    }

    /// A string is typed without its quotes.
    fn ask_for_missing(&mut self, prompt: &Prompt) -> Result<(), Vec<Diagnostic>> {
        for id in self.globals.of_kind(GlobalKind::Parameter) {
            let (global, is_missing) = (self.globals.get(id), self.matched[id.index()].is_none());
            let Some(text) = is_missing.then(|| prompt(&global.name)).flatten() else {
                continue;
            };
            self.read(&match global.ty {
                Type::String => Data::Json(serde_json::json!({ &global.name: text }).to_string()),
                _ => Data::Text(format!("{} = {text}", Identifier(&global.name))),
            })?;
        }
        Ok(())
    }

    fn add(&mut self, assignment: Assignment, is_json: bool) {
        let name = assignment.name();
        let Some(id) = self.globals.find(name) else {
            // JSON may hold other things, and the library's options matter only where it reads them.
            let may_be_ignored = is_json || name.starts_with("mzn_");
            return self.strays.push((assignment, may_be_ignored));
        };
        if self.errors.len() >= MAX_ERRORS {
            self.matched[id.index()] = Some(assignment);
            return;
        }
        let global = self.globals.get(id);
        let (title, other, label) = match (global.kind, &self.matched[id.index()]) {
            (GlobalKind::Parameter | GlobalKind::Decision, None) => {
                self.matched[id.index()] = Some(assignment);
                return;
            }
            (_, Some(first)) => {
                let first = first.place().locate(self.sources);
                ("is given twice", first, "first given here")
            }
            _ => (
                "takes no data, as the model defines it",
                global.span,
                "defined here",
            ),
        };
        let error = Diagnostic::error(format!("`{name}` {title}"));
        let place = assignment.place().locate(self.sources);
        self.errors.push(error.at(place).label(other, label));
    }

    fn finish(
        mut self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Option<Assignment>>, Vec<Diagnostic>> {
        let parameters = self.globals.of_kind(GlobalKind::Parameter);
        let mut unassigned =
            Vec::from_iter(parameters.filter(|id| self.matched[id.index()].is_none()));
        for (stray, may_be_ignored) in std::mem::take(&mut self.strays) {
            if self.errors.len() >= MAX_ERRORS {
                break;
            }
            let names = unassigned
                .iter()
                .map(|&id| self.globals.get(id).name.as_str());
            let meant = closest(stray.name(), names).and_then(|name| self.globals.find(name));
            unassigned.retain(|&id| Some(id) != meant);
            match meant {
                None if may_be_ignored => {}
                Some(id) if may_be_ignored && self.is_optional(id) => {
                    warnings.push(self.unknown(&stray, meant, Diagnostic::warning));
                }
                _ => {
                    let error = self.unknown(&stray, meant, Diagnostic::error);
                    self.errors.push(error);
                }
            }
        }
        unassigned.retain(|&id| !self.is_optional(id));
        for id in unassigned {
            let global = self.globals.get(id);
            let name = &global.name;
            let error = Diagnostic::error(format!("the parameter `{name}` has no value"));
            let hint = format!("give it in a data file, or with `-D '{name} = …'`");
            self.errors.push(error.at(global.span).hint(hint));
        }
        self.errors.truncate(MAX_ERRORS);
        if self.errors.is_empty() {
            Ok(self.matched)
        } else {
            Err(self.errors)
        }
    }

    fn is_optional(&self, id: GlobalId) -> bool {
        self.globals.default(id).is_some()
    }

    fn unknown(
        &mut self,
        stray: &Assignment,
        meant: Option<GlobalId>,
        report: fn(String) -> Diagnostic,
    ) -> Diagnostic {
        let title = format!("the model has no parameter `{}`", stray.name());
        let diagnostic = report(title).at(stray.place().locate(self.sources));
        match meant.map(|id| &self.globals.get(id).name) {
            Some(name) => diagnostic.hint(format!("did you mean `{name}`, which has no value?")),
            None => diagnostic.suggest(stray.name(), self.globals.names()),
        }
    }
}
