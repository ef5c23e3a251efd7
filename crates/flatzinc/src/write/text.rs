//! FlatZinc and NanoZinc, one item a line.

use rustc_hash::FxHashSet;

use super::domains::{Operand, rest_of_domain};
use super::literals::{array_type, float_set, member_type, range, set, string, variable_type};
use super::{Buffer, Names, annotations_of, identifier};
use crate::{Annotation, Constraint, Goal, Kind, Model, Output, Parameter, Predicate, Tag, Term};

struct Text<'a> {
    model: &'a Model,
    names: &'a Names,
    natives: Vec<std::borrow::Cow<'a, str>>,
    /// The text of each list of annotations.
    lists: Vec<String>,
}

pub fn flatzinc(model: &Model, names: &Names, out: &mut Buffer<'_>) {
    let text = Text::new(model, names, out);
    text.predicates(out);
    let mut unsaid = Vec::new();
    for id in 0..model.variables.len() as u32 {
        if !text.variable(out, id) {
            unsaid.push(id);
        }
    }
    text.arrays(out);
    unsaid
        .into_iter()
        .for_each(|id| text.rest_of_domain(out, id));
    (0..model.constraints().len()).for_each(|position| text.constraint(out, position));
    text.solve(out);
}

pub fn nanozinc(model: &Model, names: &Names, out: &mut Buffer<'_>) {
    let text = Text::new(model, names, out);
    let mut definitions = vec![None; model.variables.len()];
    let mut others = Vec::new();
    for (position, constraint) in model.constraints().enumerate() {
        match constraint.defines {
            Some(id) => definitions[id as usize] = Some(position),
            None => others.push(position),
        }
    }
    text.predicates(out);
    for (id, definition) in (0..).zip(definitions) {
        let is_said = text.variable(out, id);
        if let Some(position) = definition {
            out.text("  ↳ ");
            text.call(out, &model.constraint(position));
            text.end_constraint(out, &model.constraint(position));
        }
        if !is_said {
            text.rest_of_domain(out, id);
        }
    }
    text.arrays(out);
    others
        .into_iter()
        .for_each(|position| text.constraint(out, position));
    text.solve(out);
}

impl<'a> Text<'a> {
    fn new(model: &'a Model, names: &'a Names, out: &mut Buffer<'_>) -> Self {
        let natives = model
            .natives
            .iter()
            .map(|native| identifier(&native.name))
            .collect();
        let mut text = Self {
            model,
            names,
            natives,
            lists: Vec::new(),
        };
        let render = |list: &Vec<_>| out.render(|out| text.annotations(out, list));
        text.lists = model.annotation_lists.iter().map(render).collect();
        text
    }

    fn predicates(&self, out: &mut Buffer<'_>) {
        let mut declared = FxHashSet::default();
        for (native, name) in self
            .model
            .natives
            .iter()
            .zip(&self.natives)
            .filter(|pair| declared.insert(pair.0))
        {
            out.text("predicate ");
            out.text(name);
            out.text("(");
            out.list(
                (1..).zip(&native.parameters),
                |out, (number, &parameter)| {
                    out.text_if(parameter.is_array, "array [int] of ");
                    member_type(out, parameter);
                    out.text(": p");
                    out.int(number);
                },
            );
            out.text(");\n");
        }
    }

    /// Declares a variable, and says whether its type holds all of its domain.
    #[inline]
    fn variable(&self, out: &mut Buffer<'_>, id: u32) -> bool {
        let is_said = variable_type(out, self.model.domain(id));
        self.names.variable(out, id);
        let variable = &self.model.variables[id as usize];
        out.text_if(self.names.is_output(id), " ::output_var");
        out.text_if(variable.is_introduced, " ::var_is_introduced");
        out.text_if(variable.is_defined, " ::is_defined_var");
        self.annotations(out, annotations_of(self.model, id));
        out.text(";\n");
        out.drain_if_full();
        is_said
    }

    fn rest_of_domain(&self, out: &mut Buffer<'_>, id: u32) {
        for (builtin, operands) in rest_of_domain(self.model.domain(id)) {
            out.text("constraint ");
            out.text(builtin.name());
            out.text("(");
            out.list(operands, |out, operand| match operand {
                Operand::Variable => self.names.variable(out, id),
                Operand::Int(value) => out.int(value),
                Operand::Float(value) => out.float(value),
                Operand::Range(gap) => range(out, gap),
                Operand::False => out.text("false"),
            });
            out.text(");\n");
        }
    }

    fn arrays(&self, out: &mut Buffer<'_>) {
        for (id, (of, members)) in (0..).zip(&self.model.arrays) {
            array_type(out, *of, members.len());
            self.names.array(out, id);
            out.text(if of.is_var {
                " ::var_is_introduced = "
            } else {
                " = "
            });
            self.members(out, of.kind, members);
            out.text(";\n");
        }
        self.names
            .unclaimed(self.model)
            .for_each(|output| self.output(out, output));
    }

    fn output(&self, out: &mut Buffer<'_>, output: &Output) {
        let of = Parameter::var(output.kind);
        if let ([], &[term]) = (&output.index_sets[..], &output.terms[..]) {
            member_type(out, of);
            out.text(": ");
            out.text(&identifier(&output.name));
            out.text(" ::output_var = ");
            self.term(out, output.kind, term);
        } else {
            array_type(out, of, output.terms.len());
            out.text(&identifier(&output.name));
            out.text(" ::output_array([");
            out.list(&output.index_sets, |out, &index_set| range(out, index_set));
            out.text("]) = ");
            self.members(out, output.kind, &output.terms);
        }
        out.text(";\n");
    }

    #[inline]
    fn constraint(&self, out: &mut Buffer<'_>, position: usize) {
        let constraint = self.model.constraint(position);
        out.text("constraint ");
        self.call(out, &constraint);
        if let Some(id) = constraint.defines {
            out.text(" ::defines_var(");
            self.names.variable(out, id);
            out.text(")");
        }
        self.end_constraint(out, &constraint);
    }

    #[inline(always)]
    fn end_constraint(&self, out: &mut Buffer<'_>, constraint: &Constraint<'_>) {
        if let Some(list) = constraint.annotations {
            out.text(&self.lists[list as usize]);
        }
        out.text(";\n");
        out.drain_if_full();
    }

    #[inline(always)]
    fn call(&self, out: &mut Buffer<'_>, constraint: &Constraint<'_>) {
        out.text(match constraint.predicate {
            Predicate::Builtin(builtin) => builtin.name(),
            Predicate::Native(id) => &self.natives[id as usize],
        });
        out.text("(");
        let mut words = constraint.words;
        for parameter in self.model.parameters(constraint.predicate) {
            let word = words[0];
            words = &words[1..];
            if !parameter.is_array {
                self.term(out, parameter.kind, word);
            } else if let Some(id) = word.id(Tag::Array) {
                self.names.array(out, id);
            } else {
                let members;
                (members, words) = words.split_at(word.0 as u32 as usize);
                self.members(out, parameter.kind, members);
            }
            out.text(",");
        }
        out.close(b')');
    }

    fn solve(&self, out: &mut Buffer<'_>) {
        out.text("solve");
        self.annotations(out, &self.model.search);
        out.text(match self.model.goal {
            Goal::Satisfy => " satisfy",
            Goal::Minimize(_) => " minimize ",
            Goal::Maximize(_) => " maximize ",
        });
        if let Some(objective) = self.model.goal.objective() {
            self.term(out, Kind::Int, objective);
        }
        out.text(";\n");
    }

    #[inline]
    fn annotations(&self, out: &mut Buffer<'_>, list: impl IntoIterator<Item = &'a Annotation>) {
        for annotation in list {
            out.text(" ::");
            self.annotation(out, annotation);
        }
    }

    fn annotation(&self, out: &mut Buffer<'_>, annotation: &Annotation) {
        let (parts, [open, close]) = match annotation {
            Annotation::Term(kind, term) => return self.term(out, *kind, *term),
            Annotation::Array(members) => (members, ["[", "]"]),
            Annotation::Call(name, arguments) => {
                out.text(&identifier(name));
                (
                    arguments,
                    if arguments.is_empty() {
                        [""; 2]
                    } else {
                        ["(", ")"]
                    },
                )
            }
        };
        out.text(open);
        out.list(parts, |out, part| self.annotation(out, part));
        out.text(close);
    }

    #[inline]
    fn members(&self, out: &mut Buffer<'_>, kind: Kind, members: &[Term]) {
        out.text("[");
        for &member in members {
            out.drain_if_full();
            self.term(out, kind, member);
            out.text(",");
        }
        out.close(b']');
    }

    #[inline(always)]
    fn term(&self, out: &mut Buffer<'_>, kind: Kind, term: Term) {
        match term.as_variable() {
            Some(id) => self.names.variable(out, id),
            None if kind == Kind::Int => out.int(self.model.constants.int(term)),
            None => self.constant(out, kind, term),
        }
    }

    fn constant(&self, out: &mut Buffer<'_>, kind: Kind, term: Term) {
        let constants = &self.model.constants;
        match kind {
            Kind::Bool => out.text(if term == Term::TRUE { "true" } else { "false" }),
            Kind::Int => out.int(constants.int(term)),
            Kind::Float => out.float(term.to_float()),
            Kind::Set => set(out, constants.set(term)),
            Kind::FloatSet => float_set(out, constants.float_set(term)),
            Kind::String => string(out, constants.string(term)),
        }
    }
}
