//! Functions, each lowered on demand for the contexts that call it.
//!
//! A predicate in the root context becomes a MicroZinc predicate. Anywhere else a function gives
//! its value; outside the root context a partial one gives a pair of its definedness and a safe
//! value. A version that never looked at its context serves for all of them.

use microzinc_ir::ast::{self, Expr, Item};
use microzinc_minizinc_types::{self as mzn, Domain, FunctionId, Origin};
use microzinc_types::Type;
use rustc_hash::FxHashMap;

use crate::body::Effects;
use crate::builder::{Builder, declaration};
use crate::context::{Context, Place, Polarity};
use crate::erase::{erased, is_boolean};
use crate::lowerer::Lowerer;

/// What a call wants of a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Posted,
    Value(Place),
    /// The last argument of this function, which is a predicate's `_reif` or `_imp`.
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

/// A version as MicroZinc.
struct Definition<'a> {
    parameters: Vec<ast::Declaration<'a>>,
    result: Type,
    body: Expr<'a>,
    is_paired: bool,
}

impl<'a> Definition<'a> {
    fn total(parameters: Vec<ast::Declaration<'a>>, result: Type, body: Expr<'a>) -> Self {
        Self {
            parameters,
            result,
            body,
            is_paired: false,
        }
    }
}

pub type Versions<'a> = FxHashMap<(FunctionId, Use), Version<'a>>;

impl<'a> Lowerer<'a, '_> {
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
        let name = b.fresh(stem(function.name));
        let is_total = function.markers.contains(&"promise_total");
        let assumed = Version {
            effects: Effects::UNKNOWN,
            is_paired: matches!(wanted, Use::Value(Place::Reified(_)))
                && !is_total
                && may_be_partial(&function),
            ..Version::total(name.text)
        };
        self.versions.insert((id, wanted), assumed);

        let (definition, mut effects) = self.in_new_body(|this| {
            this.body.is_definition = function.markers.contains(&"uzn_definition");
            match wanted {
                Use::Posted => this.predicate_definition(b, &function),
                Use::Twin => this.twin_definition(b, id),
                Use::Value(_) if is_total => this.value_definition(b, (id, wanted), Place::Root),
                Use::Value(place) => this.value_definition(b, (id, wanted), place),
            }
        });
        let is_cached = wanted != Use::Posted && is_cached(&function, effects);
        self.add_function(name, function.name, &definition, is_cached);
        if is_total || !matches!(wanted, Use::Value(_)) {
            (effects.reads_place, effects.reads_polarity) = (false, false);
        }
        let version = Version {
            effects,
            is_paired: definition.is_paired,
            ..assumed
        };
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
    fn parameters(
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

    fn predicate_definition(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
    ) -> Definition<'a> {
        let parameters = self.parameters(b, function);
        let body = self.nested_root(b, |this| {
            this.restrict_parameters(function, Context::ROOT);
            function.body.map_or(b.root(), |body| this.require(body))
        });
        Definition::total(parameters, Type::Pred, body)
    }

    /// A new Boolean, which a predicate's twin takes as its last argument.
    fn twin_definition(&mut self, b: Builder<'a>, id: FunctionId) -> Definition<'a> {
        let twin = self.model.function(id);
        self.body.is_definition = twin.body.is_none();
        self.body.effects.makes_variables = true;
        let mut parameters = self.parameters(b, &twin);
        parameters.pop();
        let body = self.nested(b, |this| {
            let truth = this.declare(b, "truth", b.plain(Type::VAR_BOOL), None);
            let arguments = parameters
                .iter()
                .map(|parameter| b.reference(parameter.name.text));
            let arguments: Vec<_> = arguments.chain([truth]).collect();
            let posted = this.nested_root(b, |this| this.post_call(b, id, &arguments));
            this.post(posted);
            truth
        });
        Definition::total(parameters, Type::VAR_BOOL, body)
    }

    fn value_definition(
        &mut self,
        b: Builder<'a>,
        key: (FunctionId, Use),
        place: Place,
    ) -> Definition<'a> {
        let function = self.model.function(key.0);
        let parameters = self.parameters(b, &function);
        let part = self.apart(|this| this.function_value(b, &function, place));
        let result = erased(function.result);
        if is_boolean(function.result) {
            let body = part.conjoined(b, function.result.is_var);
            return Definition::total(parameters, result, body);
        }
        // A call from within has had to assume the worst.
        let assumed = self.versions[&key];
        let is_paired = if assumed.is_recursive {
            assumed.is_paired
        } else {
            !part.is_total()
        };
        Definition {
            parameters,
            result: if is_paired {
                Type::Tuple([Type::VAR_BOOL, result].into())
            } else {
                result
            },
            body: part.packed(b, is_paired),
            is_paired,
        }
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

    fn add_function(
        &mut self,
        name: ast::Name<'a>,
        source_name: &str,
        definition: &Definition<'a>,
        is_cached: bool,
    ) {
        let b = self.at(name.span).at(name.span);
        let mut annotations = vec![b.call("source_name", &[b.string(source_name)])];
        annotations.extend(is_cached.then(|| b.reference("cache_result")));
        self.items.push(Item::Function(b.arena.alloc(ast::Function {
            name,
            parameters: b.slice(&definition.parameters),
            result: b.plain(definition.result.clone()),
            annotations: b.slice(&annotations),
            body: Some(definition.body),
        })));
    }
}

/// Whether the definedness of a call may depend on variables, judging by its types.
fn may_be_partial(function: &mzn::Function<'_>) -> bool {
    let types = function
        .parameters
        .iter()
        .map(|parameter| parameter.binding.ty);
    !is_boolean(function.result) && types.chain([function.result]).any(|ty| ty.has_var())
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

/// The start of a function's name in MicroZinc.
pub fn stem(name: &str) -> &str {
    let is_word = name.starts_with(|first: char| first.is_ascii_alphabetic());
    if is_word { name } else { "operator" }
}
