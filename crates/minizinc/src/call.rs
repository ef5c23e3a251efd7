//! Calls: inlined, or of a version of a function, or of what the solver provides.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, FunctionId, Ty};

use crate::builder::Builder;
use crate::context::{Context, Place};
use crate::erase::is_boolean;
use crate::function::Use;
use crate::intrinsic::is_intrinsic;
use crate::lowerer::Lowerer;
use crate::reflection::asks_for_bounds;

impl<'a> Lowerer<'a, '_> {
    pub fn call(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        let function = self.model.function(id);
        if is_intrinsic(&function) {
            return self.intrinsic(b, &function, arguments, cx);
        }
        let arguments = match arguments {
            [subject] if asks_for_bounds(&function) => vec![self.inspected(subject, cx)],
            _ => self.arguments(id, arguments, cx),
        };
        self.apply(b, id, &arguments, cx)
    }

    /// An argument is in a mixed context, unless its parameter promises otherwise.
    pub fn arguments(
        &mut self,
        id: FunctionId,
        all: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Vec<Expr<'a>> {
        let parameters = self.model.function(id).parameters;
        let lower = |(argument, parameter): (_, &mzn::Declaration<'a>)| {
            let mut promises = parameter
                .annotations
                .iter()
                .map(|e| self.annotation_name(e));
            let promised = promises.find_map(|name| match name {
                "promise_ctx_monotone" => Some(cx),
                "promise_ctx_antitone" => Some(cx.signed(false)),
                _ => None,
            });
            self.value(argument, promised.unwrap_or(cx.mixed()))
        };
        all.iter().zip(parameters).map(lower).collect()
    }

    /// Calls a function of the library that the lowering itself needs.
    pub fn helper(
        &mut self,
        b: Builder<'a>,
        name: &str,
        arguments: &[(Expr<'a>, Ty<'a>)],
        cx: Context,
    ) -> Expr<'a> {
        let (values, types): (Vec<_>, Vec<_>) = arguments.iter().copied().unzip();
        let instance = self.model.instance(name, &types);
        match self.found(instance) {
            Some(id) => self.nested(b, |this| this.apply(b, id, &values, cx)),
            None => self.error(b, format!("the library has no `{name}` for these types")),
        }
    }

    /// The value of a call.
    pub fn apply(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        let function = self.model.function(id);
        if let Some(body) = inlined_body(&function) {
            return self.inline(b, &function, arguments, |this| this.tail(body, cx));
        }
        let mut place = cx.place;
        if is_boolean(function.result) {
            place = Place::Reified(cx.sense);
            if function.result.is_var
                && let Some(reified) = self.reified_elsewhere(b, id, arguments, cx.sense)
            {
                return reified;
            }
        }
        if function.body.is_none() {
            return self.native_value(b, id, arguments);
        }
        let version = self.version(id, Use::Value(place));
        let result = b.call(version.name, arguments);
        if version.is_paired {
            self.unpair(b, result, cx)
        } else {
            result
        }
    }

    /// A call of a predicate in the root context.
    pub fn post_call(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[Expr<'a>],
    ) -> Expr<'a> {
        let function = self.model.function(id);
        if let Some(body) = inlined_body(&function) {
            return self.inline(b, &function, arguments, |this| this.require(body));
        }
        if function.body.is_none() {
            return self.post_native(b, id, arguments);
        }
        b.call(self.version(id, Use::Posted).name, arguments)
    }

    fn inline(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
        arguments: &[Expr<'a>],
        body: impl FnOnce(&mut Self) -> Expr<'a>,
    ) -> Expr<'a> {
        for (parameter, &argument) in function.parameters.iter().zip(arguments) {
            let argument = self.bind(b, argument);
            self.body.locals.insert(parameter.binding.id, argument);
        }
        let outer = self.body.inlined_at.replace(b.span);
        let result = body(self);
        self.body.inlined_at = outer;
        result
    }
}

fn inlined_body<'a>(function: &mzn::Function<'a>) -> Option<&'a mzn::Expr<'a>> {
    function
        .body
        .filter(|_| function.markers.contains(&"uzn_inline"))
}
