//! FlatZinc's built-ins, as a solver's library or the model has declared them again.

use microzinc_flatzinc::{self as fzn, Builtin};
use microzinc_ir::ast::{self, Expr, TypeInstKind};
use microzinc_minizinc_types::{FunctionId, Kind, Origin, Ty, Type};
use microzinc_types as uzn;

use crate::builder::{Builder, constraint};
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
