//! The model as a whole: the order in which its items are checked, and those that have no name.

use microzinc_diagnostics::Span;
use microzinc_minizinc_syntax::ast::{self, Item};

use super::names::Symbol;
use super::scope::Scope;
use super::{Checker, Result};
use crate::{Expr, FunctionId, Goal, Kind, Origin, Output, Solve, Type};

const OBJECTIVE: &str = "_objective";

pub(crate) struct Model<'a> {
    pub constraints: Vec<Expr<'a>>,
    pub outputs: Vec<Output<'a>>,
    pub solve: Solve<'a>,
    pub exports: Vec<FunctionId>,
}

impl<'a> Checker<'a, '_> {
    /// `start` stands for the place of a solve item that the model leaves out.
    pub fn model(&mut self, files: &[(Origin, Vec<Item<'a>>)], start: Span) -> Result<Model<'a>> {
        let items =
            || (files.iter()).flat_map(|(origin, items)| items.iter().map(|item| (item, *origin)));
        self.note_assigned(items().map(|(item, _)| item));
        for (item, origin) in items() {
            self.declare(item, origin);
        }
        let mut solves = items().filter_map(|(item, origin)| match item {
            Item::Solve(solve) => Some((solve, origin)),
            _ => None,
        });
        if let Some((first, origin)) = solves.next() {
            self.declare_objective(first.goal, origin);
            if let Some((again, _)) = solves.next() {
                self.repeated("a model has only one solve item", first.span, again.span);
            }
        }
        for (item, origin) in items() {
            if let Item::Assignment(name, value) = *item {
                _ = self.within(Scope::new(origin), |checker| checker.assign(name, value));
            }
        }
        self.define_enums(0);
        self.finish_reached();

        let mut model = Model {
            constraints: Vec::new(),
            outputs: Vec::new(),
            exports: Vec::new(),
            solve: Solve {
                goal: Goal::Satisfy,
                annotations: &[],
                span: start,
            },
        };
        for (item, origin) in items() {
            _ = self.within(Scope::new(origin), |checker| checker.item(item, &mut model));
        }
        self.finish_reached();
        model.exports = self.check_definitions();
        self.finish_reached();
        self.forbid_cycles();
        self.choose_outputs();
        model.constraints.append(&mut self.globals.constraints);
        Ok(model)
    }

    /// Enters an item's name, if it has one.
    pub(super) fn declare(&mut self, item: &Item<'a>, origin: Origin) {
        match *item {
            Item::Declaration(syntax) => self.declare_value(syntax, origin),
            Item::Enum(syntax) => self.declare_enum(syntax, origin),
            Item::Synonym(name, ty) => self.declare_name(name, Symbol::Synonym(ty, origin), origin),
            Item::Function(syntax) => self.declare_operation(syntax, origin),
            _ => {}
        }
    }

    /// The objective is a global, which the model can name. FlatZinc may declare it already.
    fn declare_objective(&mut self, goal: ast::Goal<'a>, origin: Origin) {
        let (ast::Goal::Minimize(value) | ast::Goal::Maximize(value)) = goal else {
            return;
        };
        if matches!(value.kind, ast::ExprKind::Name(OBJECTIVE)) {
            return;
        }
        let span = value.span;
        let syntax = ast::Declaration {
            ty: ast::TypeInst {
                kind: ast::TypeKind::Inferred,
                inst: ast::Inst::Any,
                is_opt: false,
                span,
            },
            name: ast::Name {
                text: OBJECTIVE,
                span,
            },
            annotations: &[],
            definition: Some(self.arena.alloc(value)),
        };
        self.declare_value(self.arena.alloc(syntax), origin);
    }

    fn item(&mut self, item: &Item<'a>, model: &mut Model<'a>) -> Result<()> {
        match *item {
            Item::Constraint(syntax) => model.constraints.push(self.constraint(syntax)?),
            Item::Solve(syntax) => model.solve = self.solve(syntax)?,
            Item::Output { section, text } => {
                let output = self.output(section, text)?;
                let is_new = |new: &Output| !model.outputs.iter().any(|old| old.hides(new));
                model.outputs.extend(output.filter(is_new));
            }
            Item::Synonym(_, ty) if self.scope.origin == Origin::Model => {
                _ = self.type_inst(ty, None)?
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn constraint(&mut self, syntax: &ast::Expr<'a>) -> Result<Expr<'a>> {
        let expr = self.expr(syntax)?;
        match expr.ty.kind {
            _ if expr.ty.is_logical() => Ok(self.convert(expr, Type::VAR_BOOL)),
            Kind::Array(..) => {
                let title = format!("expected a Boolean, found `{}`", self.show(expr.ty));
                self.fail_with_hint(expr.span, title, "`forall` makes one constraint of many")
            }
            _ => self.mismatch(expr.span, "a Boolean", expr.ty),
        }
    }

    fn solve(&mut self, syntax: &ast::Solve<'a>) -> Result<Solve<'a>> {
        let annotations = self.annotations(syntax.annotations, None);
        let goal = match &syntax.goal {
            ast::Goal::Satisfy => Goal::Satisfy,
            ast::Goal::Minimize(value) => Goal::Minimize(self.objective(value.span, "uzn_cost")?),
            ast::Goal::Maximize(value) => Goal::Maximize(self.objective(value.span, "uzn_gain")?),
        };
        Ok(Solve {
            goal,
            annotations: annotations?,
            span: syntax.span,
        })
    }

    /// `if_optional` names the function that gives an optional objective a value.
    fn objective(&mut self, span: Span, if_optional: &str) -> Result<&'a Expr<'a>> {
        let expr = self.name(OBJECTIVE, span)?;
        if !self.types.with_opt(expr.ty, false).is_numeric() {
            return self.mismatch(expr.span, "a number to optimise", expr.ty);
        }
        let ty = if expr.ty.kind == Kind::Float {
            Type::VAR_FLOAT
        } else {
            Type::VAR_INT
        };
        let mut expr = self.convert(expr, self.types.with_opt(ty, expr.ty.is_opt));
        if expr.ty.is_opt {
            expr = self.library_call(if_optional, &[expr], expr.span)?;
        }
        Ok(self.boxed(expr))
    }
}
