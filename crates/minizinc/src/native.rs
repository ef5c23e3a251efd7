//! What the solver provides: predicates and annotations without a body, and the `_reif` and `_imp`
//! twins of predicates.

use microzinc_flatzinc::Builtin;
use microzinc_ir::ast::{self, Expr, Item};
use microzinc_minizinc_types::{self as mzn, FunctionId, Kind, Origin, Ty};
use microzinc_types as uzn;

use crate::builder::{Builder, declaration};
use crate::context::{Context, Place, Polarity};
use crate::erase::{dimensions, erased, is_boolean};
use crate::function::{Use, Version, stem};
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    /// A predicate's truth, unless it is to come from its body.
    pub fn reified_elsewhere(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[Expr<'a>],
        polarity: Polarity,
    ) -> Option<Expr<'a>> {
        let function = self.model.function(id);
        let builtin =
            Builtin::find(function.name, arguments.len()).filter(|_| function.body.is_none());
        if builtin.is_some_and(|builtin| builtin.reified().is_some()) {
            return Some(b.call(function.name, arguments));
        }
        let half = self.model.twin(id, "_imp");
        let half = self.found(half).filter(|_| builtin.is_none());
        self.body.effects.reads_polarity |= half.is_some();
        let twin = half.filter(|_| polarity == Polarity::Positive).or_else(|| {
            let full = self.model.twin(id, "_reif");
            self.found(full)
        });
        if let Some(twin) = twin {
            return Some(b.call(self.version(twin, Use::Twin).name, arguments));
        }
        let standard = self.model.standard(id);
        let standard = self
            .found(standard)
            .filter(|_| function.origin == Origin::Solver)?;
        let cx = Context::of(Place::Reified(polarity));
        Some(self.apply(b, standard, arguments, cx))
    }

    pub fn post_native(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[Expr<'a>],
    ) -> Expr<'a> {
        let function = self.model.function(id);
        let name = match Builtin::find(function.name, arguments.len()) {
            Some(_) => function.name,
            None => self.declare_native(id),
        };
        b.call(name, &flattened(b, &function, arguments))
    }

    /// The value of a function without a body.
    pub fn native_value(
        &mut self,
        b: Builder<'a>,
        id: FunctionId,
        arguments: &[Expr<'a>],
    ) -> Expr<'a> {
        let function = self.model.function(id);
        let name = function.name;
        let mut arguments = flattened(b, &function, arguments);
        if function.result.kind == Kind::Ann {
            let name = self.declare_native(id);
            return match arguments[..] {
                [] => b.reference(name),
                _ => b.call(name, &arguments),
            };
        }
        if function.markers.contains(&"output_only") {
            return b.abort(&format!(
                "`{name}` has no body on variables, which a reverse map needs here"
            ));
        }
        if !function.result.is_var {
            return b.abort(&format!("`{name}` has no body, so it cannot be evaluated"));
        }
        if is_boolean(function.result) {
            return b.abort(&format!(
                "`{name}` is reified here, but there is no `{name}_reif`"
            ));
        }
        let result = self.declare(b, "result", b.plain(erased(function.result)), None);
        arguments.push(result);
        let name = self.declare_native(id);
        self.post(b.call(name, &arguments));
        result
    }

    /// Declares a predicate or annotation, once. A function becomes a predicate on its result.
    fn declare_native(&mut self, id: FunctionId) -> &'a str {
        if let Some(version) = self.versions.get(&(id, Use::Posted)) {
            return version.name;
        }
        let function = self.model.function(id);
        let b = self.at(function.span).at(function.span);
        let is_annotation = function.result.kind == Kind::Ann;
        let result =
            (!is_annotation && !is_boolean(function.result)).then_some(("result", function.result));
        let parameters = (function.parameters.iter()).map(|p| (p.binding.name, p.binding.ty));
        let parameters: Vec<_> = (parameters.chain(result))
            .map(|(name, ty)| declaration(b.fresh(name), b.plain(flat_type(ty)), None))
            .collect();
        let item = b.arena.alloc(ast::Function {
            name: b.fresh(stem(function.name)),
            parameters: b.slice(&parameters),
            result: b.plain(if is_annotation {
                uzn::Type::Ann
            } else {
                uzn::Type::Pred
            }),
            annotations: b.slice(&[b.call("source_name", &[b.string(function.name)])]),
            body: None,
        });
        self.items.push(if is_annotation {
            Item::Annotation(item)
        } else {
            Item::Function(item)
        });
        self.versions
            .insert((id, Use::Posted), Version::total(item.name.text));
        item.name.text
    }
}

/// FlatZinc's arrays have one dimension.
fn flat_type(ty: Ty<'_>) -> uzn::Type {
    match erased(ty) {
        uzn::Type::Array(_, member) => uzn::Type::Array(1, member),
        scalar => scalar,
    }
}

fn flattened<'a>(
    b: Builder<'a>,
    function: &mzn::Function<'a>,
    arguments: &[Expr<'a>],
) -> Vec<Expr<'a>> {
    let flat =
        |(parameter, &argument): (&mzn::Declaration<'a>, _)| match dimensions(parameter.binding.ty)
        {
            0 | 1 => argument,
            _ => b.call("flatten", &[argument]),
        };
    function
        .parameters
        .iter()
        .zip(arguments)
        .map(flat)
        .collect()
}
