//! Enums, whose members and constructors become arithmetic.
//!
//! An enum is `1..n`, and each part of its definition starts after the one before. Until the first
//! constructor that offset is a constant; from there on it is an internal global plus a constant.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::Op;
use microzinc_minizinc_syntax::ast::{self, Inst, Name, TypeKind};
use rustc_hash::FxHashMap;

use super::names::Symbol;
use super::{Checker, Result};
use crate::{Enum, EnumId, EnumPart, Expr, ExprKind, GlobalId, Kind, Origin, Ty, Type};

#[derive(Default)]
pub(super) struct Enums<'a> {
    checked: Vec<Enum<'a>>,
    pub constructors: FxHashMap<&'a str, Constructor>,
}

/// Where a part of an enum starts: after `base`'s value, if there is one, and `offset` more.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub of: EnumId,
    base: Option<GlobalId>,
    offset: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Constructor {
    pub part: Part,
    /// The set that it is applied to.
    pub source: GlobalId,
    span: Span,
}

/// What is left to define once every enum's names are known.
enum Pending {
    /// A global that counts the members up to the end of a constructor's part.
    Count(GlobalId, Constructor),
    Members(Part),
}

impl<'a> Checker<'a, '_> {
    pub fn enums(&self) -> &[Enum<'a>] {
        &self.enums.checked
    }

    pub(super) fn declare_enum(&mut self, syntax: &'a ast::Declaration<'a>, origin: Origin) {
        let id = EnumId(self.enums().len() as u32);
        let members = self.add_global(syntax, origin);
        self.settle_global(members, self.types.set(self.enum_type(id)), None);
        self.declare_name(syntax.name, Symbol::Global(members), origin);
        let name = syntax.name.text;
        self.enums.checked.push(Enum {
            name,
            members,
            parts: None,
        });
    }

    pub(super) fn enum_type(&self, id: EnumId) -> Ty<'a> {
        self.types.par(Kind::Enum(id))
    }

    pub(super) fn members_of(&self, id: EnumId, span: Span) -> Expr<'a> {
        let members = self.enums()[id.0 as usize].members;
        Expr::new(
            ExprKind::Global(members),
            self.types.set(self.enum_type(id)),
            span,
        )
    }

    /// Enters the members and constructors of the enums from the `first` on.
    pub(super) fn define_enums(&mut self, first: usize) {
        let mut pending = Vec::new();
        for id in first..self.enums().len() {
            if let (Some(definition), origin) = self.written_definition(self.enums()[id].members) {
                let mut part = Part {
                    of: EnumId(id as u32),
                    base: None,
                    offset: 0,
                };
                let mut parts = Vec::new();
                for syntax in concatenated(definition) {
                    parts.extend(self.declare_part(syntax, origin, &mut part, &mut pending));
                }
                self.enums.checked[id].parts = Some(self.keep(&parts));
                pending.push(Pending::Members(part));
            }
        }
        for work in pending {
            let (Pending::Count(_, Constructor { part, .. }) | Pending::Members(part)) = work;
            let members = self.enums()[part.of.0 as usize].members;
            let scope = self.scope_of(members);
            _ = self.within(scope, |checker| checker.define_pending(work, members));
        }
    }

    /// Enters a part's names, and moves `part` past it.
    fn declare_part(
        &mut self,
        syntax: &'a ast::Expr<'a>,
        origin: Origin,
        part: &mut Part,
        pending: &mut Vec<Pending>,
    ) -> Result<EnumPart<'a>> {
        match syntax.kind {
            ast::ExprKind::Set(members) | ast::ExprKind::List(members) => {
                let mut names = Vec::new();
                for (position, &ast::Expr { kind, span }) in (1..).zip(members) {
                    let ast::ExprKind::Name(text) = kind else {
                        return self.fail(span, "a member of an enum must be a name");
                    };
                    self.declare_name(Name { text, span }, Symbol::Member(*part, position), origin);
                    names.push(text);
                }
                part.offset += names.len() as i64;
                Ok(EnumPart::Names(self.keep(&names)))
            }
            ast::ExprKind::Call(&ast::Call {
                name,
                arguments: [argument],
                ..
            }) => {
                let constructor = self.declare_constructor(name, argument, origin, *part);
                let count = self.internal_global("count", name.span, None, origin);
                self.settle_global(count, Type::INT, None);
                pending.push(Pending::Count(count, constructor));
                (part.base, part.offset) = (Some(count), 0);
                let name = Some(name.text).filter(|name| !is_anonymous(name));
                Ok(EnumPart::Constructor(name, constructor.source))
            }
            _ => {
                let title = "expected the members of an enum";
                self.fail_with_hint(
                    syntax.span,
                    title,
                    "write `{A, B}`, `Name(1..n)` or `_(1..n)`, joined by `++`",
                )
            }
        }
    }

    fn declare_constructor(
        &mut self,
        name: Name<'a>,
        argument: &'a ast::Expr<'a>,
        origin: Origin,
        part: Part,
    ) -> Constructor {
        let span = argument.span;
        let expr = |kind| &*self.arena.alloc(ast::Expr { kind, span });
        let set = match name.text {
            "anon_enum" => expr(ast::ExprKind::Range(
                Op::Range,
                Some(expr(ast::ExprKind::Int(1))),
                Some(argument),
            )),
            _ => argument,
        };
        let source = self.internal_global("source", span, Some(set), origin);
        let constructor = Constructor {
            part,
            source,
            span: name.span,
        };
        if !is_anonymous(name.text)
            && let Some(first) = self.enums.constructors.insert(name.text, constructor)
        {
            self.repeated(
                &format!("`{}` is declared twice", name.text),
                first.span,
                name.span,
            );
        }
        constructor
    }

    fn internal_global(
        &mut self,
        text: &'a str,
        span: Span,
        definition: Option<&'a ast::Expr<'a>>,
        origin: Origin,
    ) -> GlobalId {
        let syntax = self.arena.alloc(ast::Declaration {
            ty: ast::TypeInst {
                kind: TypeKind::Inferred,
                inst: Inst::Any,
                is_opt: false,
                span,
            },
            name: Name { text, span },
            annotations: &[],
            definition,
        });
        let id = self.add_global(syntax, origin);
        self.make_internal(id);
        id
    }

    fn define_pending(&mut self, work: Pending, members: GlobalId) -> Result<()> {
        let span = self.globals()[members.0 as usize].declaration.binding.span;
        match work {
            Pending::Count(count, Constructor { part, source, span }) => {
                self.scope.global = Some(count);
                let source = self.global(source, span)?;
                let source = self.coerce(source, Type::INT_SET)?;
                let (before, size) = (
                    self.offset(part, 0, span)?,
                    self.library_call("card", &[source], span)?,
                );
                self.settle_global(count, Type::INT, Some(self.added(before, size)));
            }
            Pending::Members(end) => {
                let last = self.offset(end, 0, span)?;
                let ty = self.types.set(self.enum_type(end.of));
                self.settle_global(
                    members,
                    ty,
                    Some(self.int_range(Expr::int(1, span), last).typed(ty)),
                );
            }
        }
        Ok(())
    }

    /// The number of members before a part, plus `position`.
    pub(super) fn offset(&mut self, part: Part, position: u32, span: Span) -> Result<Expr<'a>> {
        let offset = part.offset + i64::from(position);
        let Some(base) = part.base else {
            return Ok(Expr::int(offset, span));
        };
        let base = self.global(base, span)?;
        Ok(self.shifted(base, offset))
    }

    pub(super) fn member(&mut self, part: Part, position: u32, span: Span) -> Result<Expr<'a>> {
        Ok(self
            .offset(part, position, span)?
            .typed(self.enum_type(part.of)))
    }
}

fn is_anonymous(constructor: &str) -> bool {
    matches!(constructor, "_" | "anon_enum")
}

/// The operands of `a ++ b ++ …`, or the expression alone.
fn concatenated<'a>(expr: &'a ast::Expr<'a>) -> Vec<&'a ast::Expr<'a>> {
    match expr.kind {
        ast::ExprKind::Chain(first, links) if links[0].op == Op::Concat => {
            let rest = links.iter().map(|link| &link.operand);
            std::iter::once(first)
                .chain(rest)
                .flat_map(concatenated)
                .collect()
        }
        _ => vec![expr],
    }
}
