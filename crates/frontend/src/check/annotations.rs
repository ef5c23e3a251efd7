//! What follows `::`, and the standard annotations, which need no declaration.
//!
//! A directive is an annotation for the compiler, such as `output` or `shape("…")`. It is known by
//! its spelling, and never becomes a value.

use microzinc_diagnostics::Diagnostic;
use microzinc_ir::ast::{self, ExprKind};
use microzinc_ir::checked::Expr;
use microzinc_types::Type;

use super::Checker;
use Parameter::{List, One};

const FLAGS: [&str; 5] = [
    "binding",
    "cache_result",
    "output",
    "output_item",
    "output_only",
];
const SETTINGS: [&str; 2] = ["shape", "source_name"];

#[rustfmt::skip]
const ATOMS: &[&str] = &[
    "input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence",
    "most_constrained", "max_regret", "dom_w_deg", "impact",
    "indomain", "indomain_min", "indomain_max", "indomain_middle", "indomain_median",
    "indomain_random", "indomain_split", "indomain_split_random", "indomain_reverse_split",
    "indomain_interval", "outdomain_min", "outdomain_max", "outdomain_median", "outdomain_random",
    "complete", "restart_none",
    "domain", "bounds", "domain_propagation", "bounds_propagation", "value_propagation",
];

enum Parameter {
    One(Type),
    List(Type),
}

const ANN: Parameter = One(Type::Ann);
const INT: Parameter = One(Type::INT);
const FLOAT: Parameter = One(Type::FLOAT);

#[rustfmt::skip]
static CALLS: &[(&str, &[Parameter])] = &[
    ("int_search", &[List(Type::VAR_INT), ANN, ANN]),
    ("int_search", &[List(Type::VAR_INT), ANN, ANN, ANN]),
    ("bool_search", &[List(Type::VAR_BOOL), ANN, ANN]),
    ("bool_search", &[List(Type::VAR_BOOL), ANN, ANN, ANN]),
    ("set_search", &[List(Type::VAR_INT_SET), ANN, ANN]),
    ("set_search", &[List(Type::VAR_INT_SET), ANN, ANN, ANN]),
    ("float_search", &[List(Type::VAR_FLOAT), FLOAT, ANN, ANN]),
    ("float_search", &[List(Type::VAR_FLOAT), FLOAT, ANN, ANN, ANN]),
    ("seq_search", &[List(Type::Ann)]),
    ("restart_constant", &[INT]),
    ("restart_linear", &[INT]),
    ("restart_luby", &[INT]),
    ("restart_geometric", &[FLOAT, INT]),
    ("relax_and_reconstruct", &[List(Type::VAR_INT), INT]),
    ("warm_start", &[List(Type::VAR_BOOL), List(Type::BOOL)]),
    ("warm_start", &[List(Type::VAR_INT), List(Type::INT)]),
    ("warm_start", &[List(Type::VAR_FLOAT), List(Type::FLOAT)]),
    ("warm_start", &[List(Type::VAR_INT_SET), List(Type::INT_SET)]),
    ("warm_start_array", &[List(Type::Ann)]),
];

pub(super) fn standard_atoms<'a>() -> impl Iterator<Item = &'a str> {
    ATOMS.iter().copied()
}

pub(super) fn standard_names<'a>() -> impl Iterator<Item = &'a str> {
    standard_atoms().chain(CALLS.iter().map(|&(name, _)| name))
}

pub(crate) fn is_standard_annotation(name: &str) -> bool {
    standard_names().any(|standard| standard == name)
}

/// The parameters of each overload of a standard annotation.
pub(crate) fn standard_signatures(name: &str) -> impl Iterator<Item = Vec<Type>> {
    let ty = |parameter: &Parameter| match parameter {
        One(ty) => ty.clone(),
        List(member) => Type::array(1, member.clone()),
    };
    let calls = CALLS.iter().filter(move |&&(call, _)| call == name);
    let calls = calls.map(move |(_, parameters)| parameters.iter().map(ty).collect());
    ATOMS
        .contains(&name)
        .then(Vec::new)
        .into_iter()
        .chain(calls)
}

/// Whether a search leaves out its last argument, which solvers insist on.
pub(super) fn lacks_strategy(name: &str, arguments: usize) -> bool {
    matches!(
        (name, arguments),
        ("int_search" | "bool_search" | "set_search", 3) | ("float_search", 4)
    )
}

pub(crate) fn is_directive(name: &str) -> bool {
    FLAGS.contains(&name) || SETTINGS.contains(&name)
}

/// Whether a directive without an argument is among some annotations.
pub(super) fn has_flag(annotations: &[ast::Expr], flag: &str) -> bool {
    let mut directives = annotations.iter().filter_map(directive);
    directives.any(|(name, _)| name == flag)
}

/// The argument of a directive among some annotations.
pub(super) fn setting<'a>(annotations: &[ast::Expr<'a>], setting: &str) -> Option<&'a str> {
    let mut directives = annotations.iter().filter_map(directive);
    directives.find(|&(name, _)| name == setting)?.1
}

fn directive<'a>(annotation: &ast::Expr<'a>) -> Option<(&'a str, Option<&'a str>)> {
    match annotation.kind {
        ExprKind::Name(name) if FLAGS.contains(&name) => Some((name, None)),
        ExprKind::Call(name, [argument]) if SETTINGS.contains(&name.text) => match argument.kind {
            ExprKind::String(text) => Some((name.text, Some(text))),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Checker<'a> {
    /// The annotations that are values. Of directives, only those `allowed` may stand here.
    pub(super) fn annotations(
        &mut self,
        sources: &'a [ast::Expr<'a>],
        allowed: &[&str],
    ) -> Vec<Expr> {
        let mut values = Vec::new();
        for source in sources {
            match directive(source) {
                None => values.push(self.expr_of(source, &Type::Ann)),
                Some((name, _)) if allowed.contains(&name) => {}
                Some((name, _)) => {
                    let error = Diagnostic::error(format!("`{name}` has no meaning here"));
                    self.errors.push(error.at(source.span));
                }
            }
        }
        values
    }
}
