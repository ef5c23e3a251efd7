//! Lowers a program that is well typed.
//!
//! Casper has no conditional, so which functions a name can mean is always known. The walk
//! therefore evaluates functions, modules and goals itself, as [`Value`]s, and leaves only
//! data to the program. A call is expanded in place unless it is recursive, so it gets the types of
//! its own arguments, which may be narrower than the function's. A Boolean connective stays a tree
//! until it is used, which makes it either a constraint or a search.

mod alternatives;
mod builtins;
mod calls;
mod constraints;
mod data;
mod expressions;
mod lists;
mod program;
mod rebind;
mod trees;
mod value;

use bumpalo::Bump;
use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{Declaration, Expr, ExprKind, Item, LetItem};

use crate::builder::Builder;
use crate::infer::Inferred;
use crate::parse::{NESTING_LIMIT, too_deep};
use crate::syntax::Node;
use crate::ty::Ty;
use crate::{Failure, error};
use calls::Lifted;
use value::{Data, Value};

/// How many expressions the walk may meet, with calls expanded.
const SIZE_LIMIT: usize = 5_000_000;

pub fn lower<'a>(
    arena: &'a Bump,
    inferred: &Inferred<'a>,
    program: &'a Node<'a>,
) -> crate::Result<Vec<Item<'a>>> {
    let lowerer = Lowerer {
        arena,
        inferred,
        items: Vec::new(),
        parameters: Vec::new(),
        block: Vec::new(),
        locals: None,
        lifted: Vec::new(),
        counts: Counts::default(),
    };
    let items = lowerer.program(program);
    items.map_err(|(Stop::Error(error) | Stop::OnlyInSearch(error))| error)
}

enum Stop {
    Error(Failure),
    /// An error in a constraint, which would be none in a search.
    OnlyInSearch(Failure),
}

impl From<Failure> for Stop {
    fn from(error: Failure) -> Self {
        Self::Error(error)
    }
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error.into())
    }
}

type Result<T> = std::result::Result<T, Stop>;

struct Lowerer<'a, 'w> {
    arena: &'a Bump,
    inferred: &'w Inferred<'a>,
    /// The functions so far.
    items: Vec<Item<'a>>,
    /// The parameters so far, each with its copy.
    parameters: Vec<Declaration<'a>>,
    /// The declarations of the innermost `let` that is being made, or else the globals.
    block: Vec<Declaration<'a>>,
    /// The names in scope that are not globals; `None` at the top. No name is made twice.
    locals: Option<Vec<(&'a str, Ty<'a>)>>,
    /// The recursive functions whose bodies are being lowered.
    lifted: Vec<Lifted<'a>>,
    counts: Counts,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    names: usize,
    depth: usize,
    expressions: usize,
    /// Uses of `inf`, `sup` and cells, whose values depend on the node of the search.
    readings: usize,
}

impl<'a> Lowerer<'a, '_> {
    fn at(&self, span: Span) -> Builder<'a> {
        let arena = self.arena;
        Builder { arena, span }
    }

    /// Takes a step down, within the limits.
    fn nested<T>(&mut self, span: Span, step: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.counts.depth > 2 * NESTING_LIMIT {
            return Err(too_deep(span).into());
        }
        if self.counts.expressions > SIZE_LIMIT {
            return error("the program is too large once its calls are expanded", span);
        }
        self.counts.expressions += 1;
        self.counts.depth += 1;
        let result = step(self);
        self.counts.depth -= 1;
        result
    }

    /// Casper's names have no dot, and MicroZinc's no prime.
    fn fresh_name(&mut self, stem: &str) -> &'a str {
        self.counts.names += 1;
        let stem = stem.replace('\'', "_");
        self.arena
            .alloc_str(&format!("{stem}.{}", self.counts.names))
    }

    /// A new name that the caller binds, and that is in scope until the block ends.
    fn local(&mut self, stem: &str, ty: Ty<'a>, span: Span) -> (&'a str, Data<'a>) {
        let name = self.fresh_name(stem);
        if let Some(locals) = &mut self.locals {
            locals.push((name, ty.clone()));
        }
        let expr = self.at(span).reference(name);
        (name, Data { expr, ty })
    }

    /// Declares a name in the current block: a decision variable, if it has no definition.
    fn declare(
        &mut self,
        stem: &str,
        ty: Ty<'a>,
        definition: Option<Expr<'a>>,
        span: Span,
    ) -> Data<'a> {
        let erased = Some(ty.erased());
        let (name, data) = self.local(stem, ty, span);
        self.block
            .push(self.at(span).declaration(name, erased, definition));
        data
    }

    /// The same value as something that can be repeated for nothing.
    fn share(&mut self, stem: &str, data: Data<'a>) -> Data<'a> {
        use ExprKind::{Bool, Int, Name, String};
        match data.expr.kind {
            Bool(_) | Int(_) | Name(_) | String(_) => data,
            _ => self.declare(stem, data.ty, Some(data.expr), data.expr.span),
        }
    }

    fn shared(&mut self, stem: &str, value: Value<'a>) -> Value<'a> {
        match value {
            Value::Data(data) => self.share(stem, data).into(),
            other => other,
        }
    }

    /// Makes an expression, within a `let` of whatever that declares.
    fn in_block<T>(
        &mut self,
        make: impl FnOnce(&mut Self) -> Result<(Expr<'a>, T)>,
    ) -> Result<(Expr<'a>, T)> {
        let outer = std::mem::take(&mut self.block);
        let in_scope = self.locals.as_ref().map(Vec::len);
        self.locals.get_or_insert_default();
        let made = make(self);
        let inner = std::mem::replace(&mut self.block, outer);
        self.locals = self.locals.take().zip(in_scope).map(|(mut locals, count)| {
            locals.truncate(count);
            locals
        });
        let (body, extra) = made?;
        let items = inner
            .into_iter()
            .map(|it| LetItem::Declaration(self.arena.alloc(it)));
        Ok((
            self.at(body.span).let_in(&items.collect::<Vec<_>>(), body),
            extra,
        ))
    }

    fn data_in_block(
        &mut self,
        make: impl FnOnce(&mut Self) -> Result<Data<'a>>,
    ) -> Result<Data<'a>> {
        let (expr, ty) = self.in_block(|this| make(this).map(|data| (data.expr, data.ty)))?;
        Ok(Data { expr, ty })
    }

    fn tree_in_block(
        &mut self,
        make: impl FnOnce(&mut Self) -> Result<Expr<'a>>,
    ) -> Result<Expr<'a>> {
        Ok(self.in_block(|this| Ok((make(this)?, ())))?.0)
    }
}
