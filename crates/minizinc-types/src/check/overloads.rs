//! Chooses the overload that a call means.

use std::cmp::Reverse;
use std::iter::zip;

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_library as library;
use microzinc_minizinc_syntax::ast::{self, Name};

use super::errors::Reported;
use super::functions::Overload;
use super::{Checker, Few, Result};
use crate::types::{Cost, Pattern, Substitution};
use crate::{Origin, Ty};

/// An overload that takes a call's arguments.
pub(super) struct Fit<'a> {
    pub overload: Overload,
    pub cost: Cost,
    pub variables: Substitution<'a>,
    /// The position of each argument among the parameters.
    pub places: Few<usize>,
    pub parameters: &'a [Pattern<'a>],
    /// Another overload that fits just as well, and that no name tells from this one.
    pub rival: Option<Overload>,
}

impl<'a> Checker<'a, '_> {
    /// `labels` name the last of the arguments.
    pub(super) fn best_fit(
        &mut self,
        overloads: &[Overload],
        arguments: &[Ty<'a>],
        labels: &[Name<'a>],
    ) -> Result<Option<Fit<'a>>> {
        let mut best = None::<(_, Fit)>;
        for &overload in overloads {
            let Some(fit) = self.fit(overload, arguments, labels)? else {
                continue;
            };
            let rank = self.rank(&fit);
            match &mut best {
                Some((least, chosen)) if *least == rank && self.are_rivals(chosen, &fit) => {
                    chosen.rival = Some(overload)
                }
                Some((least, _)) if *least <= rank => {}
                _ => best = Some((rank, fit)),
            }
        }
        Ok(best.map(|(_, fit)| fit))
    }

    /// The least is chosen. Of the library's overloads, that with fewer defaults is the better.
    fn rank(&self, fit: &Fit<'a>) -> impl Ord + use<> {
        let declared = self.declared(fit.overload);
        let size = if declared.origin == Origin::Model {
            0
        } else {
            fit.parameters.len()
        };
        let precedence = Reverse(self.precedence(fit.overload));
        (
            fit.cost.coercion,
            precedence,
            fit.cost.vagueness,
            declared.syntax.body.is_none(),
            size,
        )
    }

    fn are_rivals(&self, a: &Fit<'a>, b: &Fit<'a>) -> bool {
        let syntax = |fit: &Fit| self.declared(fit.overload).syntax;
        let names = |fit| {
            syntax(fit)
                .parameters
                .iter()
                .map(|parameter| parameter.name.text)
        };
        let are_alike =
            zip(&a.places, &b.places).all(|(&i, &j)| a.parameters[i] == b.parameters[j]);
        are_alike && syntax(a).body.is_some() && !names(a).eq(names(b))
    }

    fn fit(
        &mut self,
        overload: Overload,
        arguments: &[Ty<'a>],
        labels: &[Name<'a>],
    ) -> Result<Option<Fit<'a>>> {
        let Some(places) = places(
            self.declared(overload).syntax.parameters,
            arguments.len(),
            labels,
        ) else {
            return Ok(None);
        };
        let parameters = self.signature(overload)?.parameters;
        let pairs = || zip(&places, arguments).map(|(&place, &given)| (&parameters[place], given));
        let mut variables = Substitution::default();
        let generality: Option<Cost> = pairs()
            .map(|(pattern, given)| variables.bind(self.types, pattern, given))
            .sum();
        let coercions = pairs().map(|(pattern, given)| {
            self.scope
                .rules
                .cost(given, variables.apply(self.types, pattern))
        });
        let cost =
            generality.and_then(|generality| Some(generality + coercions.sum::<Option<Cost>>()?));
        Ok(cost.map(|cost| Fit {
            overload,
            cost,
            variables,
            places,
            parameters,
            rival: None,
        }))
    }

    #[cold]
    pub(super) fn ambiguous(&mut self, overloads: [Overload; 2], span: Span) -> Reported {
        let name = self.declared(overloads[0]).syntax.name.text;
        let error = Diagnostic::error(format!("this call of `{name}` is ambiguous")).at(span);
        let error = (overloads.iter()).fold(error, |error, &it| {
            error.note(format!("it fits `{}`", self.heading(it)))
        });
        self.report(error.hint("name an argument that only one of them has"))
    }

    #[cold]
    pub(super) fn no_overload(
        &mut self,
        name: Name<'a>,
        overloads: &[Overload],
        arguments: &[Ty<'a>],
        labels: &[Name<'a>],
    ) -> Reported {
        const MOST_SHOWN: usize = 8;
        if self.has_enough_errors() {
            return Reported;
        }
        if overloads.is_empty() {
            return self.unknown_function(name);
        }
        let unnamed = std::iter::repeat_n(String::new(), arguments.len() - labels.len());
        let labels = unnamed.chain(labels.iter().map(|label| format!("{}: ", label.text)));
        let given: Vec<_> = zip(labels, arguments)
            .map(|(label, ty)| label + &self.show(ty))
            .collect();
        let title = format!("`{}` does not take `({})`", name.text, given.join(", "));
        let mut error = Diagnostic::error(title).at(name.span);
        let mut nearest = overloads.to_vec();
        nearest.sort_by_key(|&it| {
            self.declared(it)
                .syntax
                .parameters
                .len()
                .abs_diff(arguments.len())
        });
        for &overload in nearest.iter().take(MOST_SHOWN) {
            error = error.note(format!("there is `{}`", self.heading(overload)));
        }
        if nearest.len() > MOST_SHOWN {
            error = error.note(format!("and {} more", nearest.len() - MOST_SHOWN));
        }
        self.report(error)
    }

    fn unknown_function(&mut self, name: Name<'a>) -> Reported {
        let error =
            Diagnostic::error(format!("there is no function `{}`", name.text)).at(name.span);
        let section = library::items_named(name.text)
            .first()
            .map(|item| item.section());
        let files = || {
            library::includes()
                .filter(|row| Some(row.1) == section)
                .map(|row| row.0)
        };
        let file = files().find(|&file| file == "globals").or(files().next());
        let own = self.functions.declared.iter().map(|it| it.syntax.name.text);
        let error = match file {
            Some(file) => error.hint(format!("add `include \"{file}.mzn\";`")),
            None => error.suggest(
                name.text,
                own.chain(library::items().iter().map(|item| item.name())),
            ),
        };
        self.report(error)
    }

    /// A function's name and parameters, as they are written.
    fn heading(&self, overload: Overload) -> String {
        let syntax = self.declared(overload).syntax;
        let parameters = syntax.parameters.iter().map(|parameter| {
            let span = parameter.ty.span.to(parameter.name.span);
            let written = &self.sources.text(span.file)[span.start as usize..span.end as usize];
            let default = parameter.definition.map_or("", |_| " = …");
            written.split_whitespace().collect::<Vec<_>>().join(" ") + default
        });
        format!(
            "{}({})",
            syntax.name.text,
            parameters.collect::<Vec<_>>().join(", ")
        )
    }
}

/// The parameter that each argument goes to, if all those left over have defaults. A parameter
/// whose name starts with `_` takes no label.
fn places(parameters: &[ast::Declaration], count: usize, labels: &[Name]) -> Option<Few<usize>> {
    if count > parameters.len() {
        return None;
    }
    let mut places: Few<_> = (0..count - labels.len()).collect();
    for label in labels {
        let place = parameters
            .iter()
            .position(|it| it.name.text == label.text)?;
        if places.contains(&place) || label.text.starts_with('_') {
            return None;
        }
        places.push(place);
    }
    let is_supplied = |(at, parameter): (_, &ast::Declaration)| {
        parameter.definition.is_some() || places.contains(&at)
    };
    parameters
        .iter()
        .enumerate()
        .all(is_supplied)
        .then_some(places)
}
