//! The standard functions that have no body: each is a built-in of MicroZinc, or a form.
//!
//! The library reaches any other built-in, and the functional form of any of FlatZinc's, by
//! declaring its name after `uzn_`.

use microzinc_flatzinc::Builtin;
use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, ExprKind as Node, Kind, Origin};
use microzinc_values::Shape;

use crate::builder::Builder;
use crate::context::{Context, Polarity};
use crate::erase::{dimensions, erased, is_fixed};
use crate::lowerer::Lowerer;
use crate::reflection::asks_for_bounds;

/// Whether the lowering knows a function by its name.
pub fn is_intrinsic(function: &mzn::Function<'_>) -> bool {
    let name = function.name;
    let is_generic =
        matches!(name, "assert" | "trace" | "fix" | "default") || name.starts_with("uzn_");
    function.body.is_none()
        && function.origin == Origin::Standard
        && (is_generic || function.result.kind != Kind::Ann)
        && Builtin::find(name, function.parameters.len()).is_none()
}

impl<'a> Lowerer<'a, '_> {
    /// The name and arguments, if this is a call of an intrinsic function.
    pub fn intrinsic_call(&self, e: &mzn::Expr<'a>) -> Option<(&'a str, &'a [mzn::Expr<'a>])> {
        let Node::Call(id, arguments) = e.kind else {
            return None;
        };
        let function = self.model.function(id);
        is_intrinsic(&function).then_some((function.name, arguments))
    }

    /// The truth of a condition, if it is known without any data.
    pub fn known(&mut self, test: &mzn::Expr<'a>, cx: Context) -> Option<bool> {
        match test.kind {
            Node::Bool(truth) => return Some(truth),
            Node::Not(test) => return self.known(test, cx).map(|truth| !truth),
            _ => {}
        }
        match self.intrinsic_call(test)? {
            ("mzn_in_root_context", _) => Some(self.is_root(cx)),
            ("uzn_is_redefined", [name]) if let Node::String(name) = name.kind => {
                Some(self.model.is_redefined(name))
            }
            _ => None,
        }
    }

    /// For a predicate that marks a constraint as dispensable, whether such are left out.
    pub fn is_ignored(&mut self, b: Builder<'a>, name: &str) -> Option<Expr<'a>> {
        let option = match name {
            "redundant_constraint" | "implied_constraint" => {
                "mzn_check_ignore_redundant_constraints"
            }
            "symmetry_breaking_constraint" => "mzn_check_ignore_symmetry_breaking_constraints",
            _ => return None,
        };
        Some(self.helper(b, option, &[], Context::ROOT))
    }

    /// Evaluates the first arguments of `assert` or `trace`, which come before the last.
    pub fn diagnose(
        &mut self,
        b: Builder<'a>,
        arguments: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        let Some((message, test)) = arguments.split_last() else {
            return b.bool(true);
        };
        let message = self.apart(|this| this.value(message, cx.mixed())).total(b);
        let effect = match test {
            [test] => {
                let failure = b.call("assert", &[b.bool(false), message]);
                b.branch(self.boolean(test, Polarity::Mixed), b.bool(true), failure)
            }
            _ => b.call("trace", &[message]),
        };
        self.bind(b, effect)
    }

    pub fn intrinsic(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
        arguments: &[mzn::Expr<'a>],
        cx: Context,
    ) -> Expr<'a> {
        match (function.name, arguments) {
            ("forall", [all]) => b.call("and_then", &[self.value(all, cx)]),
            ("exists", [all]) => b.call("or_else", &[self.value(all, cx)]),
            ("sum" | "count", [all]) => b.call("sum", &[self.value(all, cx)]),
            ("bool2int" | "int2float" | "set2array", [operand]) => {
                let value = self.value(operand, cx);
                self.coerce(b, value, operand.ty, function.result)
            }
            ("assert", [_, _]) | ("trace", [_]) => self.diagnose(b, arguments, cx),
            ("assert" | "trace", [first @ .., last]) => {
                self.diagnose(b, first, cx);
                self.tail(last, cx)
            }
            ("default", [first, second]) => self.default(b, [first, second], function.result, cx),
            ("show", [value]) => self.shown(b, "show_as", value, cx),
            ("showDzn", [value]) => self.shown(b, "show_dzn_as", value, cx),
            ("showJSON", [value]) => self.shown(b, "show_json_as", value, cx),
            ("outputJSON", _) => self.output_json(b, |global| global.is_output),
            ("outputJSONParameters", _) => self.output_json(b, |global| {
                let declaration = global.declaration;
                !global.is_internal
                    && declaration.definition.is_none()
                    && !declaration.binding.ty.has_var()
            }),
            ("file_path", []) => b.string(self.model.sources().locate(b.span).file),
            ("mzn_in_root_context", _) => b.bool(false),
            ("assert_dbg" | "trace_dbg", _) => b.bool(true),
            ("is_same", [x, y]) if erased(x.ty).join(&erased(y.ty)).is_none() => b.bool(false),
            (name, [body]) if let Some(ignored) = self.is_ignored(b, name) => {
                b.or(&[ignored, self.value(body, cx)])
            }
            (name, [index_sets @ .., members]) if is_reshaping(name) => {
                let mut values = self.values(index_sets, cx.mixed());
                values.push(self.value(members, cx));
                if let Some(at) = index_sets.iter().position(is_endless) {
                    self.close_index_set(b, &mut values, at);
                }
                self.strict_intrinsic(b, function, &values)
            }
            (_, [subject]) if asks_for_bounds(function) => {
                let subject = self.inspected(subject, cx);
                self.strict_intrinsic(b, function, &[subject])
            }
            _ => {
                let values = self.values(arguments, cx.mixed());
                self.strict_intrinsic(b, function, &values)
            }
        }
    }

    /// In `array2d(0.., S, members)`, ends the range where the members do.
    fn close_index_set(&mut self, b: Builder<'a>, arguments: &mut [Expr<'a>], open: usize) {
        (arguments.iter_mut()).for_each(|argument| *argument = self.bind(b, *argument));
        let last = arguments.len() - 1;
        let others = (0..last).filter(|&at| at != open);
        let size = others.fold(b.call("length", &[arguments[last]]), |size, at| {
            let step = b.call("max", &[b.call("card", &[arguments[at]]), b.int(1)]);
            b.call("div", &[size, step])
        });
        let first = b.call("min", &[arguments[open]]);
        let end = b.call("add", &[first, size]);
        arguments[open] = b.range(first, b.call("sub", &[end, b.int(1)]));
    }

    /// One whose arguments are evaluated like those of any call.
    fn strict_intrinsic(
        &mut self,
        b: Builder<'a>,
        function: &mzn::Function<'a>,
        values: &[Expr<'a>],
    ) -> Expr<'a> {
        let ty = (function.parameters.first()).map_or(function.result, |first| first.binding.ty);
        match (function.name, values) {
            ("fix", &[value]) => self.fixed(b, value, ty),
            ("is_fixed", &[value]) => is_fixed(b, value, ty),
            ("occurs", &[value]) => b.field(value, 0),
            ("uzn_held", _) if ty.kind == Kind::Bottom => self.zero(b, function.result),
            ("uzn_held", &[value]) => b.field(value, 1),
            ("uzn_optional", &[occurs, value]) => b.tuple(&[occurs, value]),
            ("array1d", &[array]) => b.call("flatten", &[array]),
            ("arrayXd", &[model, members]) => b.with(model, |model| {
                b.reshape_like(model, dimensions(ty), members)
            }),
            (name, [index_sets @ .., members]) if is_reshaping(name) => {
                b.reshape(index_sets, *members)
            }
            ("index_sets_agree", &[x, y]) => b.with(x, |x| {
                b.with(y, |y| {
                    let sets = |array| index_sets(b, array, dimensions(ty));
                    b.call("eq", &[sets(x), sets(y)])
                })
            }),
            ("uzn_index_sets", &[array]) => b.with(array, |x| index_sets(b, x, dimensions(ty))),
            (name, &[array]) if let Some(dimension) = dimension_named(name) => {
                b.call("index_set", &[array, b.int(dimension)])
            }
            (builtin @ ("uzn_enum_apply" | "uzn_enum_invert"), &[name, value]) => {
                let enums = self.data_enums(b);
                self.unwinding(b.call(&builtin["uzn_".len()..], &[name, value, enums]))
            }
            ("uzn_annotate", &[value, annotation]) => {
                self.post(b.call("annotate", &[value, annotation]));
                b.bool(true)
            }
            (name, _) => self.builtin(b, name.strip_prefix("uzn_").unwrap_or(name), values),
        }
    }

    fn builtin(&mut self, b: Builder<'a>, name: &'a str, values: &[Expr<'a>]) -> Expr<'a> {
        if Builtin::find(name, values.len() + 1).is_some_and(Builtin::defines_last) {
            return self.define(b, name, values);
        }
        let name = match name {
            "^" => "pow",
            "lb_array" => "lb",
            "ub_array" => "ub",
            "dom_array" => "dom",
            "array_union" => "union",
            name => name,
        };
        if microzinc_types::Builtin::named(name).next().is_none() {
            return self.error(b, format!("`{name}` is not supported"));
        }
        let call = b.call(name, values);
        match (name, values.len()) {
            ("min" | "max", 1) | ("undefined" | "pow" | "sqrt" | "ln" | "log2" | "log10", _) => {
                self.unwinding(call)
            }
            ("asin" | "acos" | "acosh" | "atanh" | "slice", _) => self.unwinding(call),
            _ => call,
        }
    }

    fn shown(
        &mut self,
        b: Builder<'a>,
        style: &'static str,
        e: &mzn::Expr<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let value = self.exact_value(e, cx);
        self.show(b, style, value, e.ty)
    }

    /// The text of a value of exactly the erased type.
    pub fn show(
        &mut self,
        b: Builder<'a>,
        style: &'static str,
        value: Expr<'a>,
        ty: mzn::Ty<'a>,
    ) -> Expr<'a> {
        let shape = self.shape(ty);
        if style == "show_as" && shape == Shape::from(&erased(ty)) {
            return b.call("show", &[value]);
        }
        let enums = self.enums_of(b, &shape);
        b.call(style, &[value, b.string(&shape.to_string()), enums])
    }
}

fn index_sets<'a>(b: Builder<'a>, array: Expr<'a>, dimensions: usize) -> Expr<'a> {
    let index_set = |dimension| b.call("index_set", &[array, b.int(dimension as i64)]);
    b.list(&(1..=dimensions).map(index_set).collect::<Vec<_>>())
}

fn is_reshaping(name: &str) -> bool {
    matches!(
        name,
        "array1d" | "array2d" | "array3d" | "array4d" | "array5d" | "array6d"
    )
}

fn is_endless(e: &mzn::Expr<'_>) -> bool {
    matches!(e.kind, Node::Binary(mzn::Operator::Range, _, end) if matches!(end.kind, Node::Int(i64::MAX)))
}

/// 2 for `index_set_2of3`.
fn dimension_named(name: &str) -> Option<i64> {
    let (dimension, _) = name.strip_prefix("index_set_")?.split_once("of")?;
    dimension.parse().ok()
}
