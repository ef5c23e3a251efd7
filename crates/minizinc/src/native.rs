//! What the solver provides: predicates and annotations without a body, the `_reif` and `_imp`
//! twins of predicates, and FlatZinc's built-ins as its library has redefined them.

use microzinc_flatzinc::{self as fzn, Builtin};
use microzinc_ir::ast::{self, Expr, Item, TypeInstKind};
use microzinc_minizinc_types::{self as mzn, FunctionId, Kind, Origin, Ty, Type};
use microzinc_types as uzn;

use crate::builder::{Builder, constraint, declaration};
use crate::context::{Context, Polarity};
use crate::erase::{dimensions, erased, is_boolean};
use crate::function::{Use, Version, stem};
use crate::lowerer::Lowerer;

/// What a solver's library, or the model, says of FlatZinc's built-ins, by their names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Declared {
    /// The optional built-ins and the `_imp` forms that the solver takes.
    pub native: Vec<String>,
    /// The built-ins that have been given a body, as the solver does not take them.
    pub redefined: Vec<String>,
}

impl<'a> Lowerer<'a, '_> {
    pub fn declared(&mut self) -> Declared {
        let mut declared = Declared::default();
        for &builtin in Builtin::ALL {
            let name = builtin.name();
            match self
                .redeclared(name, builtin)
                .map(|id| self.model.function(id).body)
            {
                Some(Some(_)) => declared.redefined.push(name.into()),
                Some(None) if builtin.is_optional() => declared.native.push(name.into()),
                _ => {}
            }
            if builtin
                .parameters()
                .last()
                .is_some_and(|last| last.kind == fzn::Kind::Bool)
            {
                let name = [name.strip_suffix("_reif").unwrap_or(name), "_imp"].concat();
                let id = self.redeclared(&name, builtin);
                if id.is_some_and(|id| self.model.function(id).body.is_none()) {
                    declared.native.push(name);
                }
            }
        }
        declared
    }

    /// The model's or the solver's own predicate of this name that takes what a built-in takes.
    fn redeclared(&mut self, name: &str, builtin: Builtin) -> Option<FunctionId> {
        if !self.model.is_redefined(name) {
            return None;
        }
        let b = self.at(Default::default());
        let types: Vec<_> = builtin
            .parameters()
            .iter()
            .map(|&p| parameter_type(b, p))
            .collect();
        let instance = self.model.instance(name, &types);
        (self.found(instance)).filter(|&id| self.model.function(id).origin != Origin::Standard)
    }

    /// The last argument of one of FlatZinc's built-ins, given the others.
    pub fn define(&mut self, b: Builder<'a>, name: &'a str, arguments: &[Expr<'a>]) -> Expr<'a> {
        let builtin = Builtin::find(name, arguments.len() + 1);
        let redefinition = builtin.and_then(|builtin| self.redeclared(name, builtin));
        let Some(id) = redefinition.filter(|&id| self.model.function(id).body.is_some()) else {
            return b.call(name, arguments);
        };
        // The store still works out the bounds; its own definition is then dropped as unused.
        self.nested(b, |this| {
            let mut arguments: Vec<_> =
                arguments.iter().map(|&value| this.bind(b, value)).collect();
            let own = this.bind(b, b.call(name, &arguments));
            let ty = this.model.function(id).parameters[arguments.len()]
                .binding
                .ty;
            let (item, result) = b.declare("result", bounded_like(b, own, ty), None);
            arguments.push(result);
            let posted = this.nested_root(b, |this| this.post_call(b, id, &arguments));
            b.branch(
                b.call("is_fixed", &[own]),
                own,
                b.let_in(&[item, constraint(posted)], result),
            )
        })
    }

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
            return Some(b.call(self.twin(twin).name, arguments));
        }
        if builtin.is_some() {
            return Some(b.call(function.name, arguments));
        }
        let standard = self.model.standard(id);
        let standard = self
            .found(standard)
            .filter(|_| function.origin == Origin::Solver)?;
        let cx = Context::of(crate::context::Place::Reified(polarity));
        Some(self.apply(b, standard, arguments, cx))
    }

    /// A function that gives a new Boolean, which the twin takes as its last argument.
    fn twin(&mut self, id: FunctionId) -> Version<'a> {
        if self.versions.contains_key(&(id, Use::Twin)) {
            return self.version(id, Use::Twin);
        }
        let function = self.model.function(id);
        let b = self.at(function.span).at(function.span);
        let mut version = Version::total(b.fresh(stem(function.name)).text);
        self.versions.insert((id, Use::Twin), version);
        let ((mut parameters, body), effects) = self.in_new_body(|this| {
            this.body.is_definition = function.body.is_none();
            let parameters = this.parameters(b, &function);
            let mut arguments: Vec<_> = parameters
                .iter()
                .map(|p| b.reference(p.name.text))
                .collect();
            let body = this.nested(b, |this| {
                let truth = this.declare(b, "truth", b.plain(uzn::Type::VAR_BOOL), None);
                arguments.pop();
                arguments.push(truth);
                let posted = this.nested_root(b, |this| this.post_call(b, id, &arguments));
                this.post(posted);
                truth
            });
            (parameters, body)
        });
        parameters.pop();
        let name = b.name(version.name);
        self.add_function(
            name,
            function.name,
            &parameters,
            uzn::Type::VAR_BOOL,
            body,
            true,
        );
        version.effects.may_unwind = effects.may_unwind;
        self.versions.insert((id, Use::Twin), version);
        self.version(id, Use::Twin)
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

/// The type-inst of a new variable that can take every value of `model`.
fn bounded_like<'a>(b: Builder<'a>, model: Expr<'a>, ty: Ty<'a>) -> ast::TypeInst<'a> {
    let [least, greatest] = ["lb", "ub"].map(|bound| b.call(bound, &[model]));
    let is_var = true;
    match ty.kind {
        Kind::Bool => b.plain(uzn::Type::VAR_BOOL),
        Kind::Set(_) => {
            let domain = b.arena.alloc(greatest);
            b.type_inst(TypeInstKind::SubsetOf { is_var, domain })
        }
        _ => {
            let domain = b.arena.alloc(b.range(least, greatest));
            b.type_inst(TypeInstKind::In { is_var, domain })
        }
    }
}

fn parameter_type(b: Builder<'_>, parameter: fzn::Parameter) -> Ty<'_> {
    let kind = match parameter.kind {
        fzn::Kind::Bool => Kind::Bool,
        fzn::Kind::Int => Kind::Int,
        fzn::Kind::Float => Kind::Float,
        fzn::Kind::Set => Kind::Set(Type::INT),
        fzn::Kind::FloatSet => Kind::Set(Type::FLOAT),
        fzn::Kind::String => Kind::String,
    };
    let scalar = b.arena.alloc(if parameter.is_var {
        Type::var(kind)
    } else {
        Type::par(kind)
    });
    match parameter.is_array {
        true => b.arena.alloc(Type::par(Kind::Array(&[Type::INT], scalar))),
        false => scalar,
    }
}
