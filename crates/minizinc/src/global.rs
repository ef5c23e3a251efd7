//! Top-level declarations.

use microzinc_ir::ast::{self, Expr, Item};
use microzinc_minizinc_types::{self as mzn, GlobalId, Kind};
use microzinc_values::Shape;
use rustc_hash::FxHashMap;

use crate::builder::{Builder, declaration};
use crate::context::Context;
use crate::domain::{Split, Subject};
use crate::erase::erased;
use crate::lowerer::Lowerer;

#[derive(Default)]
pub struct Globals<'a> {
    names: FxHashMap<GlobalId, &'a str>,
    /// The globals that hold the values of variables in a solution.
    solved: FxHashMap<GlobalId, &'a str>,
    /// Those that have a name and are still to be lowered.
    pub pending: Vec<GlobalId>,
}

impl<'a> Lowerer<'a, '_> {
    /// A reference to a global. What the model or the data can name keeps its name.
    pub fn global(&mut self, b: Builder<'a>, id: GlobalId) -> Expr<'a> {
        let global = self.model.globals()[id.0 as usize];
        let name = self.globals.names.entry(id).or_insert_with(|| {
            self.globals.pending.push(id);
            let name = global.declaration.binding.name;
            match global.is_internal && global.declaration.definition.is_some() {
                true => b.fresh(name).text,
                false => name,
            }
        });
        b.reference(name)
    }

    /// A reference to the value of an array or tuple in the solution, which is worked out once.
    pub fn solved_global(&mut self, b: Builder<'a>, id: GlobalId) -> Expr<'a> {
        if let Some(name) = self.globals.solved.get(&id) {
            return b.reference(name);
        }
        let binding = self.model.globals()[id.0 as usize].declaration.binding;
        let variables = self.global(b, id);
        let value = self.fixed(b, variables, binding.ty);
        let name = b.fresh(binding.name);
        self.add_global(ast::Declaration {
            annotations: b.slice(&[b.reference("output_only")]),
            ..declaration(name, b.inferred(), Some(value))
        });
        self.globals.solved.insert(id, name.text);
        b.reference(name.text)
    }

    pub fn add_global(&mut self, declaration: ast::Declaration<'a>) {
        let arena = self.at(declaration.name.span).arena;
        self.items.push(Item::Global(arena.alloc(declaration)));
    }

    /// Declares a global, and gives what `main` must post about it.
    pub fn lower_global(&mut self, id: GlobalId) -> Option<Expr<'a>> {
        let global = self.model.globals()[id.0 as usize];
        let mzn::Binding { name, ty, span, .. } = *global.declaration.binding;
        let b = self.at(span);
        let reference = self.global(b, id);
        let own_enum = self
            .model
            .enums()
            .iter()
            .find(|it| it.members == id)
            .copied();
        let definition = match own_enum.and_then(|it| it.parts) {
            Some(parts) => Some(self.define_enum(b, name, parts)),
            None => {
                (global.declaration.definition).map(|e| self.definition(b, &global.declaration, e))
            }
        };
        // A definition has already been held to the domain.
        let domain = definition.map_or(global.declaration.domain, |_| mzn::Domain::Any);
        let subject = definition.map_or(Subject::Unknown, |_| Subject::Definition);
        let Split { declared, tests } = self.split(b, domain, ty, subject, Context::ROOT);
        let shape = own_enum.map_or_else(|| self.shape(ty), |it| Shape::Definition(it.name.into()));
        let own_name = b.name(self.globals.names[&id]);
        self.add_global(ast::Declaration {
            annotations: b.slice(&markers(b, &global, &shape)),
            ..declaration(own_name, declared, definition)
        });
        let annotations = global.declaration.annotations;
        if global.is_output_only || (tests.is_none() && annotations.is_empty()) {
            return None;
        }
        Some(self.nested_root(b, |this| {
            this.annotate(b, reference, ty, annotations, Context::ROOT);
            tests.map_or(b.root(), |tests| this.test(b, &tests, reference, name))
        }))
    }

    /// A parameter that is undefined is an error, whereas such a variable has no solution.
    fn definition(
        &mut self,
        b: Builder<'a>,
        declaration: &mzn::Declaration<'a>,
        definition: &mzn::Expr<'a>,
    ) -> Expr<'a> {
        let ty = declaration.binding.ty;
        let (value, may_unwind) = self.catching(|this| {
            this.nested(b, |this| {
                this.defined(b, declaration, definition, Context::ROOT)
            })
        });
        if !may_unwind || !ty.has_var() {
            return value;
        }
        let failed = self.nested(b, |this| {
            this.post(crate::model::undefined_constraint(b));
            this.zero(b, ty)
        });
        b.otherwise(value, failed)
    }

    /// The lines of the default output.
    pub fn assignments(&mut self, b: Builder<'a>) -> Vec<Expr<'a>> {
        let globals = (0..).map(GlobalId).zip(self.model.globals().to_vec());
        let lines = globals.filter(|(_, it)| it.is_output).map(|(id, global)| {
            let mzn::Binding { name, ty, .. } = *global.declaration.binding;
            let (value, shape) = (self.global(b, id), self.shape(ty));
            let enums = self.enums_of(b, &shape);
            let [name, shape] = [name, &shape.to_string()].map(|text| b.string(text));
            b.call("show_assignment", &[value, shape, name, enums])
        });
        lines.collect()
    }

    /// The strings of a JSON object with some of the globals.
    pub fn output_json(
        &mut self,
        b: Builder<'a>,
        test: impl Fn(&mzn::Global<'a>) -> bool,
    ) -> Expr<'a> {
        let mut texts = vec![b.string("{\n")];
        for (id, global) in (0..).map(GlobalId).zip(self.model.globals().to_vec()) {
            let mzn::Binding { name, ty, .. } = *global.declaration.binding;
            if test(&global) && ty.kind != Kind::Ann {
                let key = self.show(b, "show_json_as", b.string(name), mzn::Type::STRING);
                let value = self.global(b, id);
                let value = self.show(b, "show_json_as", value, ty);
                let before = if texts.len() > 1 { ",\n  " } else { "  " };
                texts.extend([b.string(before), key, b.string(" : "), value]);
            }
        }
        texts.push(b.string("\n}\n"));
        b.list(&texts)
    }
}

/// What the compiler and the host must know of a global.
fn markers<'a>(b: Builder<'a>, global: &mzn::Global<'a>, shape: &Shape) -> Vec<Expr<'a>> {
    let mut markers = Vec::new();
    markers.extend(global.is_output.then(|| b.reference("output")));
    markers.extend(global.is_output_only.then(|| b.reference("output_only")));
    if *shape != Shape::from(&erased(global.declaration.binding.ty)) {
        markers.push(b.call("shape", &[b.string(&shape.to_string())]));
    }
    markers
}
