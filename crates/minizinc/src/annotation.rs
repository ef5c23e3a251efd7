//! Annotations on declarations, expressions and constraints.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Ty};

use crate::builder::Builder;
use crate::context::Context;
use crate::lowerer::Lowerer;

/// Annotations that speak to a flattener, or say what the store works out for itself.
const NOT_FOR_SOLVERS: &[&str] = &[
    "cache_result",
    "computed_domain",
    "ctx_mix",
    "ctx_neg",
    "ctx_pos",
    "ctx_root",
    "defines_var",
    "doc_comment",
    "domain_change_constraint",
    "empty_annotation",
    "is_defined_var",
    "is_reverse_map",
    "maybe_partial",
    "mzn_break_here",
    "mzn_check_enum_var",
    "mzn_check_var",
    "mzn_rhs_from_assignment",
    "no_cse",
    "output_array",
    "output_var",
    "promise_total",
    "var_is_introduced",
];

impl<'a> Lowerer<'a, '_> {
    /// Empty if it is not a call.
    pub fn annotation_name(&self, e: &mzn::Expr<'a>) -> &'a str {
        match e.kind {
            Node::Call(id, _) => self.model.function(id).name,
            _ => "",
        }
    }

    /// Those of the annotations that go to the solver.
    pub fn annotations(&mut self, all: &[mzn::Expr<'a>], cx: Context) -> Vec<Expr<'a>> {
        let lower = |e: &mzn::Expr<'a>| {
            let is_for_solver = !NOT_FOR_SOLVERS.contains(&self.annotation_name(e));
            is_for_solver.then(|| self.value(e, cx.mixed()))
        };
        all.iter().filter_map(lower).collect()
    }

    /// Attaches annotations to the variables of a value, which is a name.
    pub fn annotate(
        &mut self,
        b: Builder<'a>,
        value: Expr<'a>,
        ty: Ty<'a>,
        annotations: &[mzn::Expr<'a>],
        cx: Context,
    ) {
        for annotation in self.annotations(annotations, cx) {
            if ty.has_var() {
                self.post(b.call("annotate", &[value, annotation]));
            } else {
                self.bind(b, annotation);
            }
        }
    }

    /// An annotated expression that is not a constraint. Only an annotation that has a body, and
    /// so may constrain, has an effect here.
    pub fn annotated(
        &mut self,
        b: Builder<'a>,
        inner: &mzn::Expr<'a>,
        annotations: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        for annotation in annotations {
            if matches!(annotation.kind, Node::Call(id, _) if self.model.function(id).body.is_some())
            {
                let annotation = self.value(annotation, cx.mixed());
                self.bind(b, annotation);
            }
        }
        self.node(inner, cx)
    }
}
