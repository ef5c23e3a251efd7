//! What names mean at the top level.
//!
//! The model and the libraries have a table each. The model sees its own names first and then the
//! library's, while the library never sees the model's, so a model may use any name it likes.

use microzinc_diagnostics::{Diagnostic, FileId, SourceFile, Span};
use microzinc_library::{self as library, Section};
use microzinc_minizinc_syntax::ast::{self, Item, Name};
use microzinc_minizinc_syntax::parse;
use rustc_hash::{FxHashMap, FxHashSet};

use super::enums::Part;
use super::errors::Reported;
use super::{Checker, Result};
use crate::{Expr, GlobalId, Origin};

#[derive(Clone, Copy)]
pub(super) enum Symbol<'a> {
    Global(GlobalId),
    /// A member of an enum, by its position in its part.
    Member(Part, u32),
    Synonym(&'a ast::TypeInst<'a>, Origin),
}

#[derive(Default)]
pub(super) struct Names<'a> {
    model: FxHashMap<&'a str, (Symbol<'a>, Span)>,
    library: FxHashMap<&'a str, (Symbol<'a>, Span)>,
    /// The sections of the standard library that the model has included.
    sections: FxHashSet<Section>,
    /// The items of the standard library that have been read.
    loaded: FxHashSet<Span>,
    files: FxHashMap<&'static str, FileId>,
    /// The synonyms that are being expanded.
    pub expanding: Vec<&'a str>,
}

impl Names<'_> {
    pub fn new(sections: FxHashSet<Section>) -> Self {
        Self {
            sections,
            ..Self::default()
        }
    }

    pub fn is_included(&self, section: Section) -> bool {
        section == Section::COMMON || self.sections.contains(&section)
    }

    pub fn includes_any(&self) -> bool {
        !self.sections.is_empty()
    }
}

impl<'a> Checker<'a, '_> {
    /// Gives a name its meaning. Among libraries the first meaning stays, which is the solver's.
    pub(super) fn declare_name(&mut self, name: Name<'a>, symbol: Symbol<'a>, origin: Origin) {
        if origin != Origin::Model {
            self.names
                .library
                .entry(name.text)
                .or_insert((symbol, name.span));
        } else if let Some(&(_, first)) = self.names.model.get(name.text) {
            self.repeated(
                &format!("`{}` is declared twice", name.text),
                first,
                name.span,
            );
        } else {
            self.names.model.insert(name.text, (symbol, name.span));
        }
    }

    pub(super) fn symbol(&mut self, name: &str) -> Result<Option<Symbol<'a>>> {
        if self.scope.origin == Origin::Model
            && let Some(&(symbol, _)) = self.names.model.get(name)
        {
            return Ok(Some(symbol));
        }
        self.load(name)?;
        Ok(self.names.library.get(name).map(|entry| entry.0))
    }

    /// Reads the standard library's items of a name, unless that has been done.
    pub(super) fn load(&mut self, name: &str) -> Result<()> {
        for entry in library::items_named(name) {
            let (library::File { path, text }, range) = (entry.file(), entry.range());
            let add = || self.sources.add(SourceFile::library(path, text));
            let file = *self.names.files.entry(path).or_insert_with(add);
            if !self
                .names
                .loaded
                .insert(Span::new(file, range.start, range.end))
            {
                break;
            }
            let items = parse(self.arena, text, file, range);
            for item in items.map_err(|error| self.report(*error))? {
                match item {
                    Item::Function(syntax) => {
                        self.declare_function(syntax, Origin::Standard, entry.section())
                    }
                    Item::Enum(syntax) => {
                        self.declare_enum(syntax, Origin::Standard);
                        self.define_enums(self.enums().len() - 1);
                    }
                    _ => self.declare(&item, Origin::Standard),
                }
            }
        }
        Ok(())
    }

    pub(super) fn name(&mut self, name: &'a str, span: Span) -> Result<Expr<'a>> {
        if let Some(binding) = self.scope.find(name) {
            return Ok(self.as_seen(Expr::local(binding, span)));
        }
        match self.symbol(name)? {
            Some(Symbol::Global(id)) => self.global(id, span),
            Some(Symbol::Member(part, position)) => self.member(part, position, span),
            Some(Symbol::Synonym(..)) => {
                self.fail(span, format!("`{name}` is a type, not a value"))
            }
            None => match self
                .atom(name, span)?
                .or_else(|| self.data_member(name, span))
            {
                Some(expr) => Ok(expr),
                None => self.unknown_name(name, span),
            },
        }
    }

    #[cold]
    pub(super) fn unknown_name<T>(&mut self, name: &str, span: Span) -> Result<T> {
        if self.has_enough_errors() {
            return Err(Reported);
        }
        let locals = self.scope.locals.iter().map(|local| local.binding.name);
        let standard = library::items().iter().map(|item| item.name());
        let known = locals
            .chain(self.names.model.keys().copied())
            .chain(standard);
        let error = Diagnostic::error(format!("`{name}` is not declared")).at(span);
        let error = error.suggest(name, known);
        Err(self.report(error))
    }
}
