//! From a [`checked::Program`](Program) to text that means the same.
//!
//! Coercions are left out, as the checker puts them back where they were. What is nested where
//! text allows only a value is bound to a fresh name just before its one use, in the order of
//! evaluation, which is the shape that the compiler nests again.

mod constants;
mod expressions;
mod layout;
mod names;
mod operands;

use microzinc_ir::checked::{Declaration, Domain, Expr, Function, Local, LocalId, Program};
use microzinc_types::Type;

use layout::{call, quoted};
use names::{Callees, Values};

pub fn print(program: &Program) -> String {
    let mut printer = Printer {
        callees: Callees::new(program),
        values: Values::new(program),
        locals: &[],
        bindings: Vec::new(),
    };
    let mut globals = String::new();
    for (global, index) in program.globals.iter().zip(0..) {
        printer.locals = &global.locals;
        printer.values.enter(None);
        let name = printer.values.global(index).to_owned();
        let head = printer.head(&global.declaration, |_| name);
        let definition = global.declaration.definition.as_ref();
        let definition = definition.map(|expr| format!(" = {}", printer.block(expr)));
        globals += &format!("{head}{};\n", definition.unwrap_or_default());
    }
    let functions = program.functions.iter().enumerate();
    let functions = functions.map(|(index, function)| printer.function(index, function));
    let functions: Vec<String> = functions.collect();
    let mut sections = vec![printer.callees.declarations, globals];
    sections.extend(functions);
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

struct Printer<'a> {
    callees: Callees,
    values: Values,
    locals: &'a [Local],
    /// The items, without their `;`, that must come before what is being printed.
    bindings: Vec<String>,
}

impl<'a> Printer<'a> {
    fn function(&mut self, index: usize, function: &'a Function) -> String {
        self.locals = &function.locals;
        self.values.enter(Some(function));
        for &Declaration { local, .. } in &function.parameters {
            let name = &function.locals[local.0 as usize].name;
            if function.name == "main" {
                self.values.keep(local, name);
            }
            self.values.local(local, name);
        }
        let parameters = function.parameters.iter().map(|each| self.local_head(each));
        let parameters: Vec<String> = parameters.collect();
        let name = self.callees.function(index).to_owned();
        let mut text = match &function.result {
            Type::Pred => "predicate ".into(),
            ty => format!("function {}: ", self.type_inst(ty, &function.result_domain)),
        };
        text += &call(&name, &parameters);
        let source_name = function.source_name.as_ref().unwrap_or(&function.name);
        if names::spelled(source_name) != name {
            text += &format!(" :: source_name({})", quoted(source_name, '"'));
        }
        text += flag(function.is_cached, " :: cache_result");
        text += flag(function.is_output_item, " :: output_item");
        text += &self.annotations(&function.annotations);
        format!("{text} = {};\n", self.block(&function.body))
    }

    fn local_head(&mut self, declaration: &Declaration) -> String {
        self.head(declaration, |this| this.local(declaration.local))
    }

    /// A declaration up to its definition.
    fn head(
        &mut self,
        declaration: &Declaration,
        name: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let ty = &self.locals[declaration.local.0 as usize].ty;
        let mut text = format!(
            "{}: {}",
            self.type_inst(ty, &declaration.domain),
            name(self)
        );
        text += flag(declaration.is_output, " :: output");
        text += flag(declaration.is_output_only, " :: output_only");
        if let Some(shape) = &declaration.shape {
            text += &format!(" :: shape({})", quoted(shape, '"'));
        }
        text + &self.annotations(&declaration.annotations)
    }

    fn local(&mut self, local: LocalId) -> String {
        let written = &self.locals[local.0 as usize].name;
        self.values.local(local, written).to_owned()
    }

    fn annotations(&mut self, annotations: &[Expr]) -> String {
        let each = annotations
            .iter()
            .map(|annotation| self.enclosed(annotation));
        each.map(|text| format!(" :: {text}")).collect()
    }

    fn type_inst(&mut self, ty: &Type, domain: &Domain) -> String {
        match (ty, domain) {
            (_, Domain::Within(set)) => {
                let inst = if ty.is_var() { "var" } else { "par" };
                let set_of = flag(matches!(ty, Type::IntSet(_) | Type::FloatSet), "set of ");
                format!("{inst} {set_of}{}", self.enclosed(set))
            }
            (Type::Array(_, ty), Domain::Array { index_sets, member }) => {
                let index_sets = index_sets.iter().map(|set| match set {
                    Some(set) => self.enclosed(set),
                    None => "int".into(),
                });
                let index_sets = index_sets.collect::<Vec<_>>().join(", ");
                format!("array[{index_sets}] of {}", self.type_inst(ty, member))
            }
            (Type::Tuple(types), Domain::Tuple(domains)) => {
                let fields = types.iter().zip(domains);
                let fields = fields.map(|(ty, domain)| self.type_inst(ty, domain));
                call("tuple", &fields.collect::<Vec<_>>())
            }
            _ => ty.to_string(),
        }
    }
}

fn flag(is_set: bool, text: &str) -> &str {
    if is_set { text } else { "" }
}
