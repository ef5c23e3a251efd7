//! The model's items: its constraints and goal become `main`, and its output one function.

use microzinc_ir::ast::{self, Expr, Item};
use microzinc_minizinc_types::{self as mzn, GlobalId, Goal, Kind};
use microzinc_types::Type;

use crate::builder::Builder;
use crate::context::Context;
use crate::function::Use;
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn lower_model(&mut self) {
        let b = self.at(self.model.solve().span);
        let mut posted = Vec::new();
        for at in 0..self.model.globals().len() {
            if !self.model.globals()[at].is_internal {
                self.global(b, GlobalId(at as u32));
            }
        }
        self.lower_pending(&mut posted);
        for e in self.model.constraints().to_vec() {
            posted.push(self.constraint_item(&e));
        }
        self.solve_item(b, &mut posted);
        self.output_items(b);
        for id in self.model.exports().to_vec() {
            self.version(id, Use::Posted);
        }
        self.lower_pending(&mut posted);
        posted.push(b.root());
        self.add_entry(b.name("main"), Type::Pred, &[], b.all(&posted));
    }

    fn lower_pending(&mut self, posted: &mut Vec<Expr<'a>>) {
        while !self.globals.pending.is_empty() {
            for id in std::mem::take(&mut self.globals.pending) {
                posted.extend(self.in_new_body(|this| this.lower_global(id)).0);
            }
        }
    }

    fn constraint_item(&mut self, e: &mzn::Expr<'a>) -> Expr<'a> {
        let b = self.at(e.span);
        let (constraint, effects) = self.in_new_body(|this| this.require(e));
        if effects.may_unwind {
            b.otherwise(b.all(&[constraint, b.root()]), undefined_constraint(b))
        } else {
            constraint
        }
    }

    fn solve_item(&mut self, b: Builder<'a>, posted: &mut Vec<Expr<'a>>) {
        let solve = self.model.solve();
        if let Goal::Minimize(objective) | Goal::Maximize(objective) = solve.goal {
            let goal = match solve.goal {
                Goal::Minimize(_) => "solve_minimize",
                _ => "solve_maximize",
            };
            posted.push(b.call(goal, &[self.value(objective, Context::ROOT)]));
        }
        for annotation in self.annotations(solve.annotations, Context::ROOT) {
            posted.push(b.call("solve_search", &[annotation]));
        }
    }

    /// The texts are joined by section, in the order in which the sections first appear.
    fn output_items(&mut self, b: Builder<'a>) {
        let outputs = self.model.outputs().to_vec();
        if outputs.is_empty() && self.deferred.is_empty() {
            return;
        }
        let b = outputs.first().map_or(b, |first| b.at(first.text.span));
        let keeps_default =
            outputs.iter().all(|it| it.is_json) && self.deferred.iter().all(|it| it.is_json);
        let mut body = self.nested(b, |this| this.output_text(b, &outputs));
        if keeps_default {
            let mut texts = self.assignments(b);
            texts.push(body);
            body = b.call("concat", &[b.list(&texts)]);
        }
        self.add_entry(
            b.fresh("output"),
            Type::String,
            &[b.reference("output_item")],
            body,
        );
    }

    fn output_text(&mut self, b: Builder<'a>, outputs: &[mzn::Output<'a>]) -> Expr<'a> {
        let (mut sections, mut texts) = (Vec::new(), Vec::new());
        for output in outputs {
            let section = output.section.map(|name| self.value(name, Context::ROOT));
            sections.push(section.unwrap_or(b.string("default")));
            texts.push(b.call("concat", &[self.value(output.text, Context::ROOT)]));
        }
        let mut lists = [b.list(&sections), b.list(&texts)];
        if !self.deferred.is_empty() {
            let deferred = self.deferred_outputs(b);
            lists = [0, 1].map(|at| b.call("append", &[deferred[at], lists[at]]));
        } else if outputs.iter().all(|output| output.section.is_none()) {
            return b.call("concat", &[lists[1]]);
        }
        let ty = &*b.arena.alloc(mzn::Type::par(Kind::Array(
            &[mzn::Type::INT],
            mzn::Type::STRING,
        )));
        self.helper(
            b,
            "uzn_by_section",
            &lists.map(|list| (list, ty)),
            Context::ROOT,
        )
    }

    fn add_entry(
        &mut self,
        name: ast::Name<'a>,
        result: Type,
        markers: &[Expr<'a>],
        body: Expr<'a>,
    ) {
        let b = self.at(name.span);
        self.items.push(Item::Function(b.arena.alloc(ast::Function {
            name,
            parameters: &[],
            result: b.plain(result),
            annotations: b.slice(markers),
            body: Some(body),
        })));
    }
}

/// What a constraint comes to when something in its root context is undefined.
pub fn undefined_constraint(b: Builder<'_>) -> Expr<'_> {
    let start = b.string("this is false, as something in it is undefined: ");
    let message = b.call("concat", &[b.list(&[start, b.call("why_undefined", &[])])]);
    b.all(&[b.call("warn", &[message]), b.bool(false)])
}
