//! Functions, each lowered on demand for the contexts that call it.
//!
//! A predicate in the root context becomes a MicroZinc predicate. Anywhere else a function gives
//! its value; outside the root context a partial one gives a pair of its definedness and a safe
//! value. A version that never looked at its context serves for all of them.

use microzinc_ir::ast::{self, Expr, Item};
use microzinc_minizinc_types::{self as mzn, Domain, FunctionId, Origin, Ty};
use microzinc_types::Type;
use rustc_hash::FxHashMap;

use crate::body::Effects;
use crate::builder::{Builder, declaration};
use crate::context::{Context, Place, Polarity};
use crate::erase::{erased, is_boolean};
use crate::intrinsic::is_intrinsic;
use crate::lowerer::Lowerer;

/// What a call wants of a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Posted,
    Value(Place),
    /// The Boolean that this function, a predicate's `_reif` or `_imp`, defines by its last
    /// argument.
    Twin,
}

#[derive(Clone, Copy)]
pub struct Version<'a> {
    pub name: &'a str,
    pub effects: Effects,
    /// Whether it gives its definedness with its value.
    pub is_paired: bool,
    /// Whether it has been called while its own body was being lowered.
    is_recursive: bool,
}

impl<'a> Version<'a> {
    pub fn total(name: &'a str) -> Self {
        Self {
            name,
            effects: Effects::default(),
            is_paired: false,
            is_recursive: false,
        }
    }
}

pub type Versions<'a> = FxHashMap<(FunctionId, Use), Version<'a>>;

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
        let arguments = self.arguments(id, arguments, cx);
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

    /// The version of a function with a body, whose effects become the caller's.
    pub fn version(&mut self, id: FunctionId, wanted: Use) -> Version<'a> {
        let version = match self.versions.get_mut(&(id, wanted)) {
            Some(version) => {
                version.is_recursive = true;
                *version
            }
            None => self.lower_version(id, wanted),
        };
        self.body.effects.absorb(version.effects);
        version
    }

    fn lower_version(&mut self, id: FunctionId, wanted: Use) -> Version<'a> {
        let function = self.model.function(id);
        let b = self.at(function.span).at(function.span);
        let is_total = function.markers.contains(&"promise_total");
        let may_pair = matches!(wanted, Use::Value(Place::Reified(_)))
            && function.result.has_var()
            && !is_boolean(function.result)
            && !is_total;
        let mut version = Version {
            effects: Effects::UNKNOWN,
            is_paired: may_pair,
            ..Version::total(b.fresh(stem(function.name)).text)
        };
        self.versions.insert((id, wanted), version);

        let ((parameters, result, body), mut effects) = self.in_new_body(|this| {
            this.body.is_definition = function.markers.contains(&"uzn_definition");
            let parameters = this.parameters(b, &function);
            let (result, body) = match wanted {
                Use::Value(place) => {
                    let place = if is_total { Place::Root } else { place };
                    let part = this.apart(|this| this.function_value(b, &function, place));
                    // A call from within has had to assume the worst.
                    let is_assumed = this.versions[&(id, wanted)].is_recursive;
                    if is_boolean(function.result) {
                        (
                            erased(function.result),
                            part.conjoined(b, function.result.is_var),
                        )
                    } else {
                        version.is_paired = if is_assumed {
                            may_pair
                        } else {
                            !part.is_total()
                        };
                        let ty = paired(erased(function.result), version.is_paired);
                        (ty, part.packed(b, version.is_paired))
                    }
                }
                Use::Posted => (Type::Pred, this.predicate_body(b, &function)),
                Use::Twin => unreachable!("a twin is wrapped, not lowered"),
            };
            (parameters, result, body)
        });

        let is_cached = wanted != Use::Posted && is_cached(&function, effects);
        self.add_function(
            b.name(version.name),
            function.name,
            &parameters,
            result,
            body,
            is_cached,
        );
        if is_total || wanted == Use::Posted {
            (effects.reads_place, effects.reads_polarity) = (false, false);
        }
        version.effects = effects;
        self.remember(id, wanted, version);
        version
    }

    /// Records a version for every use that would have given the same.
    fn remember(&mut self, id: FunctionId, wanted: Use, version: Version<'a>) {
        self.versions.insert((id, wanted), version);
        let Use::Value(own) = wanted else { return };
        let places = Polarity::ALL
            .map(Place::Reified)
            .into_iter()
            .chain([Place::Root]);
        for place in places {
            let same_place = (place == Place::Root) == (own == Place::Root);
            if (same_place || !version.effects.reads_place)
                && (place.polarity() == own.polarity() || !version.effects.reads_polarity)
            {
                self.versions
                    .entry((id, Use::Value(place)))
                    .or_insert(version);
            }
        }
    }

    /// Declares the parameters, without their domains.
    pub fn parameters(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
    ) -> Vec<ast::Declaration<'a>> {
        let declare = |parameter: &mzn::Declaration<'a>| {
            let binding = parameter.binding;
            let name = b.at(binding.span).fresh(binding.name);
            self.body.locals.insert(binding.id, b.reference(name.text));
            declaration(name, b.plain(erased(binding.ty)), None)
        };
        function.parameters.iter().map(declare).collect()
    }

    fn restrict_parameters(&mut self, function: &mzn::Function<'a>, cx: Context) {
        for parameter in function.parameters {
            let mzn::Binding { name, id, ty, span } = *parameter.binding;
            if is_restricted(parameter.domain) {
                let value = self.body.locals[&id];
                let value = self.restricted(self.at(span), name, value, parameter.domain, ty, cx);
                self.body.locals.insert(id, value);
            }
        }
    }

    fn predicate_body(&mut self, b: Builder<'a>, function: &mzn::Function<'a>) -> Expr<'a> {
        self.nested_root(b, |this| {
            this.restrict_parameters(function, Context::ROOT);
            function.body.map_or(b.root(), |body| this.require(body))
        })
    }

    fn function_value(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
        place: Place,
    ) -> Expr<'a> {
        let mut cx = Context::within(place);
        self.restrict_parameters(function, cx);
        if is_boolean(function.result) && place != Place::Root {
            cx = Context::of(place);
        }
        let value = function.body.map_or(b.root(), |body| self.tail(body, cx));
        if !is_restricted(function.result_domain) {
            return value;
        }
        let (domain, ty) = (function.result_domain, function.result);
        self.restricted(b, "result", value, domain, ty, cx.mixed())
    }

    pub fn add_function(
        &mut self,
        name: ast::Name<'a>,
        source_name: &str,
        parameters: &[ast::Declaration<'a>],
        result: Type,
        body: Expr<'a>,
        is_cached: bool,
    ) {
        let b = self.at(name.span).at(name.span);
        let mut annotations = vec![b.call("source_name", &[b.string(source_name)])];
        annotations.extend(is_cached.then(|| b.reference("cache_result")));
        self.items.push(Item::Function(b.arena.alloc(ast::Function {
            name,
            parameters: b.slice(parameters),
            result: b.plain(result),
            annotations: b.slice(&annotations),
            body: Some(body),
        })));
    }
}

fn inlined_body<'a>(function: &mzn::Function<'a>) -> Option<&'a mzn::Expr<'a>> {
    function
        .body
        .filter(|_| function.markers.contains(&"uzn_inline"))
}

/// Equal calls share their new variables, as in MiniZinc. All else the store would share, but a
/// model may count on a costly function of variables being evaluated only once.
fn is_cached(function: &mzn::Function<'_>, effects: Effects) -> bool {
    let is_marked = |marker| function.markers.contains(&marker);
    let is_costly =
        effects.is_costly && function.origin == Origin::Model && function.result.has_var();
    is_marked("cache_result") || ((effects.makes_variables || is_costly) && !is_marked("no_cse"))
}

fn is_restricted(domain: Domain<'_>) -> bool {
    match domain {
        Domain::Any => false,
        Domain::Within(_) => true,
        Domain::Array(index_sets, members) => {
            is_restricted(*members)
                || !index_sets
                    .iter()
                    .all(|set| matches!(set, mzn::IndexSet::Any))
        }
        Domain::Fields(fields) => fields.iter().any(|&field| is_restricted(field)),
    }
}

fn paired(ty: Type, is_paired: bool) -> Type {
    if is_paired {
        Type::Tuple([Type::VAR_BOOL, ty].into())
    } else {
        ty
    }
}

/// The start of a function's name in MicroZinc.
pub fn stem(name: &str) -> &str {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic());
    if is_word { name } else { "operator" }
}
