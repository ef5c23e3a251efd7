//! Prints expressions. `expr` may leave bindings that must come before its text; `block` puts
//! them in a `let` of their own.

use std::mem;

use microzinc_ir::checked::{
    Comprehension, Connective, Constraint, Declaration, Expr, ExprKind, Generator, LetItem,
};
use microzinc_values::Datum;
use microzinc_values::ranges::INFINITY;

use super::layout::{call, fits_a_line, indented, let_in, list, quoted};
use super::operands::is_value;
use super::{Printer, constants, flag};

impl Printer<'_> {
    pub(super) fn block(&mut self, expr: &Expr) -> String {
        let outer = mem::take(&mut self.bindings);
        let mark = self.values.mark();
        let text = self.expr(expr);
        self.values.release(mark);
        match mem::replace(&mut self.bindings, outer).as_slice() {
            [] => text,
            bindings => let_in(bindings, &text),
        }
    }

    /// A block that more of its type or declaration follows.
    pub(super) fn enclosed(&mut self, expr: &Expr) -> String {
        match self.block(expr) {
            text if text.starts_with("let {") => format!("({text})"),
            text => text,
        }
    }

    pub(super) fn expr(&mut self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Root => "root".into(),
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::Int(value) => self.integer(*value),
            ExprKind::Float(value) if value.is_finite() => format!("{value:?}"),
            ExprKind::Float(value) => self.integer(INFINITY * value.signum() as i64),
            ExprKind::Constant(datum) => match &**datum {
                Datum::String(text) => quoted(text, '"'),
                datum => self.expr(&constants::expand(datum, &expr.ty)),
            },
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Global(global) => self.values.global(global.0).into(),
            ExprKind::Coerce(operand) | ExprKind::Require(operand) => self.expr(operand),
            ExprKind::Range(low, high) => self.operands([&**low, high]).join(".."),
            ExprKind::Set(members) => list("{", &self.operands(members), "}"),
            ExprKind::Tuple(fields) => tuple(&self.operands(fields)),
            ExprKind::List(members) => list("[", &self.operands(members), "]"),
            ExprKind::Reshape {
                index_sets,
                members,
            } => {
                let operands = self.operands(index_sets.iter().chain([&**members]));
                call(&format!("array{}d", index_sets.len()), &operands)
            }
            ExprKind::Field(tuple, field) => {
                format!("{}.{}", self.operands([&**tuple])[0], field + 1)
            }
            ExprKind::Index(array, indices) => {
                let operands = self.operands([&**array].into_iter().chain(indices));
                format!("{}[{}]", operands[0], operands[1..].join(", "))
            }
            ExprKind::Call(function, arguments) => {
                let arguments = self.operands(arguments);
                call(self.callees.function(function.0 as usize), &arguments)
            }
            ExprKind::Builtin(builtin, arguments) => {
                call(builtin.name(), &self.operands(arguments))
            }
            ExprKind::Native(native, arguments) => {
                call(&self.callees.native(native), &self.operands(arguments))
            }
            ExprKind::Annotation(name, arguments) => self.annotation(name, arguments),
            ExprKind::If { .. } => self.conditional(expr),
            ExprKind::Let(items, body) => self.let_in(items, body),
            ExprKind::Comprehension(comprehension) => self.comprehension(comprehension),
            ExprKind::ForallRoot(all) => format!("forall_root({})", self.comprehension(all)),
            ExprKind::Lazy(Connective::And, operands) => self.form("and_then", operands),
            ExprKind::Lazy(Connective::Or, operands) => self.form("or_else", operands),
            ExprKind::Otherwise { attempt, fallback } => {
                self.form("otherwise", [&**attempt, fallback])
            }
        }
    }

    fn integer(&self, value: i64) -> String {
        match value {
            INFINITY if !self.values.may_hide("infinity") => "infinity".into(),
            _ if value == -INFINITY => "-infinity".into(),
            _ => value.to_string(),
        }
    }

    fn annotation(&mut self, name: &str, arguments: &[Expr]) -> String {
        let types = arguments.iter().map(|argument| argument.ty.clone());
        let name = self.callees.annotation(name, types.collect());
        if arguments.is_empty() && !self.values.may_hide(name.trim_matches('\'')) {
            return name;
        }
        call(&name, &self.operands(arguments))
    }

    fn form<'e>(&mut self, name: &str, operands: impl IntoIterator<Item = &'e Expr>) -> String {
        let operands = operands.into_iter().map(|operand| match &operand.kind {
            ExprKind::List(members) => {
                let members: Vec<String> = members.iter().map(|each| self.block(each)).collect();
                list("[", &members, "]")
            }
            _ => self.block(operand),
        });
        call(name, &operands.collect::<Vec<_>>())
    }

    /// An `if` in the `else` of another becomes an `elseif` if its condition needs no binding.
    fn conditional(&mut self, mut rest: &Expr) -> String {
        let mut clauses = Vec::new();
        while let ExprKind::If {
            condition,
            then,
            otherwise,
        } = &rest.kind
            && (clauses.is_empty() || is_value(condition))
        {
            let keyword = if clauses.is_empty() { "if" } else { "elseif" };
            let condition = self.operands([&**condition]).remove(0);
            clauses.push(format!("{keyword} {condition} then {}", self.block(then)));
            rest = otherwise;
        }
        clauses.push(format!("else {} endif", self.block(rest)));
        if fits_a_line(&clauses) {
            clauses.join(" ")
        } else {
            clauses.join("\n")
        }
    }

    fn let_in(&mut self, items: &[LetItem], body: &Expr) -> String {
        let outer = mem::take(&mut self.bindings);
        let mark = self.values.mark();
        for item in items {
            let text = match item {
                LetItem::Declaration(declaration) => self.declaration(declaration),
                LetItem::Constraint(constraint) => self.constraint(constraint),
            };
            self.bindings.push(text);
        }
        let body = self.expr(body);
        self.values.release(mark);
        let_in(&mem::replace(&mut self.bindings, outer), &body)
    }

    fn declaration(&mut self, declaration: &Declaration) -> String {
        let definition = declaration.definition.as_ref();
        let definition = definition.map(|definition| self.expr(definition));
        let head = self.local_head(declaration);
        match definition {
            Some(definition) => format!("{head} = {definition}"),
            None => head,
        }
    }

    /// Bindings stay under a constraint's annotations, which apply to all that it posts.
    fn constraint(&mut self, constraint: &Constraint) -> String {
        let binding = flag(constraint.is_binding, " :: binding");
        let annotations = binding.to_owned() + &self.annotations(&constraint.annotations);
        if annotations.is_empty() {
            format!("constraint {}", self.expr(&constraint.expr))
        } else {
            format!(
                "constraint {}{annotations}",
                self.enclosed(&constraint.expr)
            )
        }
    }

    fn comprehension(&mut self, comprehension: &Comprehension) -> String {
        let mark = self.values.mark();
        let mut generators: Vec<String> = Vec::new();
        for generator in &comprehension.generators {
            let text = match generator {
                Generator::In(local, source) => {
                    format!("{} in {}", self.local(*local), self.block(source))
                }
                Generator::Assign(local, value) => {
                    format!("{} = {}", self.local(*local), self.block(value))
                }
                Generator::Where(filter) => {
                    let filtered = generators.pop().unwrap_or_default();
                    format!("{filtered} where {}", self.block(filter))
                }
            };
            generators.push(text);
        }
        let are_values = comprehension.indices.iter().all(is_value);
        let indices = comprehension.indices.iter().map(|index| {
            let text = self.block(index);
            if are_values {
                return text;
            }
            let name = self.values.fresh("t");
            generators.push(format!("{name} = {text}"));
            name
        });
        let head = match indices.collect::<Vec<_>>().as_slice() {
            [] => self.block(&comprehension.body),
            indices => format!("{}: {}", tuple(indices), self.block(&comprehension.body)),
        };
        self.values.release(mark);
        let separator = if fits_a_line(&generators) {
            ", "
        } else {
            ",\n  "
        };
        let parts = [head, format!("| {}", generators.join(separator))];
        if fits_a_line(&parts) {
            format!("[{}]", parts.join(" "))
        } else {
            format!("[{}\n]", indented(&parts.join("\n")))
        }
    }
}

fn tuple(fields: &[String]) -> String {
    list("(", fields, if fields.len() == 1 { ",)" } else { ")" })
}
