//! Declared functions, and which of them a call can see.

use microzinc_library::Section;
use microzinc_minizinc_syntax::Op;
use microzinc_minizinc_syntax::ast::{self, Inst, TypeKind};
use rustc_hash::FxHashMap;

use super::annotations::has_marker;
use super::signatures::Progress;
use super::{Checker, Few, Result};
use crate::Origin;

/// A position in [`Functions::declared`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Overload(pub usize);

#[derive(Default)]
pub(super) struct Functions<'a> {
    pub declared: Vec<Declared<'a>>,
    by_name: FxHashMap<&'a str, Vec<Overload>>,
    /// The operators that the model overloads.
    operators: Vec<Op>,
}

#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub syntax: &'a ast::Function<'a>,
    pub origin: Origin,
    pub section: Section,
    pub signature: Progress<'a>,
    pub is_called: bool,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn declare_function(
        &mut self,
        syntax: &'a ast::Function<'a>,
        origin: Origin,
        section: Section,
    ) {
        let Functions {
            declared,
            by_name,
            operators,
        } = &mut self.functions;
        by_name
            .entry(syntax.name.text)
            .or_default()
            .push(Overload(declared.len()));
        operators.extend(Op::from_name(syntax.name.text).filter(|_| origin == Origin::Model));
        declared.push(Declared {
            syntax,
            origin,
            section,
            signature: Progress::Waiting,
            is_called: false,
        });
    }

    pub(super) fn declared(&self, overload: Overload) -> &Declared<'a> {
        &self.functions.declared[overload.0]
    }

    /// The overloads of a name that have been read, whoever may see them.
    pub(super) fn namesakes(&self, name: &str) -> &[Overload] {
        self.functions.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn is_redefined(&self, name: &str) -> bool {
        self.namesakes(name)
            .iter()
            .any(|&it| self.declared(it).origin != Origin::Standard)
    }

    /// Whether the code being checked is the model's, and the model declares this function.
    pub(super) fn is_models_own(&self, name: &str) -> bool {
        self.scope.origin == Origin::Model && self.models_overloads(name) > 0
    }

    pub(super) fn models_overloads(&self, name: &str) -> usize {
        let is_models = |overload: &&Overload| self.declared(**overload).origin == Origin::Model;
        self.namesakes(name).iter().filter(is_models).count()
    }

    pub(super) fn is_overloaded(&self, op: Op) -> bool {
        self.scope.origin == Origin::Model && self.functions.operators.contains(&op)
    }

    /// The overloads of a name that the code being checked can call.
    pub(super) fn visible(&mut self, name: &str) -> Result<Few<Overload>> {
        let is_loaded = |&last: &Overload| self.declared(last).origin == Origin::Standard;
        if !self.namesakes(name).last().is_some_and(is_loaded) {
            self.load(name)?;
        }
        let all = self.namesakes(name);
        let of = |origin| {
            all.iter()
                .map(|&it| self.declared(it))
                .filter(move |it| it.origin == origin)
        };
        let is_standard = of(Origin::Standard).next().is_some();
        let is_included = |declared: &Declared| self.names.is_included(declared.section);
        let sees = |declared: &Declared| match (self.scope.origin, declared.origin) {
            // An output is evaluated here, where the solver's own constraints mean nothing.
            (_, Origin::Solver) if self.scope.is_output && is_standard => false,
            (Origin::Model, Origin::Standard) => is_included(declared),
            (Origin::Model, Origin::Solver) => {
                !is_standard || of(Origin::Standard).any(is_included)
            }
            (Origin::Model, Origin::Model) | (_, Origin::Standard | Origin::Solver) => true,
            (_, Origin::Model) => {
                !is_standard || is_predicate(declared.syntax) && of(Origin::Standard).any(is_hook)
            }
        };
        Ok(all
            .iter()
            .copied()
            .filter(|&it| sees(self.declared(it)))
            .collect())
    }

    /// Whether an annotation of this name is passed the expression that it is on.
    pub(super) fn takes_subject(&mut self, name: &str) -> Result<bool> {
        let overloads = self.visible(name)?;
        let mut firsts = overloads
            .iter()
            .filter_map(|&it| self.declared(it).syntax.parameters.first());
        Ok(firsts.any(|first| has_marker(first.annotations, "annotated_expression")))
    }

    /// Which of two overloads that fit alike a call takes: the greater. The model's comes before
    /// the solver's, and that before the standard one, unless the model merely repeats a public
    /// declaration.
    pub(super) fn precedence(&self, overload: Overload) -> Option<Origin> {
        let Declared { syntax, origin, .. } = *self.declared(overload);
        let is_public = |&other: &Overload| {
            let other = self.declared(other);
            let is_marked =
                other.section != Section::COMMON && self.names.is_included(other.section);
            other.origin == Origin::Standard && (is_marked || other.syntax.body.is_none())
        };
        let only_repeats = origin == Origin::Model
            && syntax.body.is_none()
            && self.namesakes(syntax.name.text).iter().any(is_public);
        (!only_repeats).then_some(origin)
    }
}

/// Whether a model's definition of it also serves the library.
fn is_hook(declared: &Declared) -> bool {
    let syntax = declared.syntax;
    is_predicate(syntax) && (syntax.body.is_none() || syntax.name.text.starts_with("fzn_"))
}

pub(super) fn is_predicate(syntax: &ast::Function) -> bool {
    matches!(
        (syntax.result.kind, syntax.result.inst),
        (TypeKind::Bool, Inst::Var)
    )
}
