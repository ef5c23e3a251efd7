//! Questions about the bounds of an expression, which constrain nothing: `ub(a[i])` does not say
//! that `i` is an index of `a`.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Origin};

use crate::context::Context;
use crate::lowerer::Lowerer;

pub fn asks_for_bounds(function: &mzn::Function<'_>) -> bool {
    function.origin == Origin::Standard
        && matches!(
            function.name.trim_end_matches("_array"),
            "lb" | "ub" | "dom" | "dom_bounds" | "dom_size" | "has_bounds"
        )
}

impl<'a> Lowerer<'a, '_> {
    /// The safe value of an expression, without the conditions of its being defined. A call of the
    /// model's own function keeps its context, as its constraints may be all that bounds it.
    pub fn inspected(&mut self, e: &mzn::Expr<'a>, cx: Context) -> Expr<'a> {
        if matches!(e.kind, Node::Call(id, _) if self.model.function(id).origin == Origin::Model) {
            return self.value(e, cx.mixed());
        }
        let part = self.apart(|this| this.value(e, cx.mixed().guarded()));
        part.total(self.at(e.span))
    }
}
