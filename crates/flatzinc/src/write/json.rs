//! FlatZinc JSON, one item a line.

use std::iter::repeat;

use microzinc_values::ranges::{self, Range};

use super::domains::{Operand, rest_of_domain};
use super::literals::hull;
use super::{Buffer, Names, annotations_of, identifier};
use crate::{Annotation, Builtin, Domain, Goal, Kind, Model, Output, Predicate, Tag, Term};

struct Json<'a> {
    model: &'a Model,
    names: &'a Names,
}

pub fn write(model: &Model, names: &Names, out: &mut Buffer<'_>) {
    let json = Json { model, names };
    let (scalars, arrays): (Vec<_>, Vec<_>) = names
        .unclaimed(model)
        .partition(|output| output.index_sets.is_empty());
    out.text("{\n  \"variables\": {");
    out.list(0..model.variables.len() as u32, |out, id| {
        json.variable(out, id)
    });
    out.text_if(!model.variables.is_empty() && !scalars.is_empty(), ",");
    out.list(scalars, |out, output| json.alias(out, output));
    out.text("\n  },\n  \"arrays\": {");
    out.list((0..).zip(&model.arrays), |out, (id, (of, members))| {
        out.text("\n    \"");
        names.array(out, id);
        out.text("\": {\"a\": ");
        json.members(out, of.kind, members);
        out.text("}");
    });
    out.text_if(!model.arrays.is_empty() && !arrays.is_empty(), ",");
    out.list(arrays, |out, output| json.output_array(out, output));
    out.text("\n  },\n  \"constraints\": [");
    let open = (0..model.variables.len() as u32).filter(|&id| !is_bounded(model.domain(id)));
    let unsaid = open.flat_map(|id| repeat(id).zip(rest_of_domain(model.domain(id))));
    let unsaid: Vec<_> = unsaid.collect();
    out.list(&unsaid, |out, (id, (builtin, operands))| {
        json.domain_constraint(out, *id, *builtin, operands)
    });
    out.text_if(!unsaid.is_empty() && model.constraints().len() > 0, ",");
    out.list(0..model.constraints().len(), |out, position| {
        json.constraint(out, position)
    });
    out.text("\n  ],\n  \"output\": [");
    out.list(&model.outputs, |out, output| name(out, &output.name));
    out.text("],\n  \"solve\": ");
    json.solve(out);
    out.text(",\n  \"version\": \"1.0\"\n}\n");
}

impl Json<'_> {
    fn variable(&self, out: &mut Buffer<'_>, id: u32) {
        let variable = &self.model.variables[id as usize];
        out.text("\n    ");
        self.term(out, variable.kind, Term::variable(id));
        type_of(out, variable.kind);
        match self.model.domain(id) {
            domain if !is_bounded(domain) => {}
            Domain::Int(set) | Domain::Set(set) => {
                out.text(", \"domain\": ");
                int_ranges(out, set);
            }
            Domain::Float(bounds) => {
                out.text(", \"domain\": ");
                float_ranges(out, &[bounds]);
            }
            Domain::Bool => {}
        }
        out.text_if(variable.is_introduced, ", \"introduced\": true");
        out.text_if(variable.is_defined, ", \"defined\": true");
        self.annotations(out, annotations_of(self.model, id));
        out.text("}");
    }

    fn alias(&self, out: &mut Buffer<'_>, output: &Output) {
        out.text("\n    ");
        name(out, &output.name);
        type_of(out, output.kind);
        out.text(", \"rhs\": ");
        self.term(out, output.kind, output.terms[0]);
        out.text("}");
    }

    fn output_array(&self, out: &mut Buffer<'_>, output: &Output) {
        out.text("\n    ");
        name(out, &output.name);
        out.text(": {\"a\": ");
        self.members(out, output.kind, &output.terms);
        out.text(", \"ann\": [{\"id\": \"output_array\", \"args\": [[");
        out.list(&output.index_sets, |out, &index_set| range(out, index_set));
        out.text("]]}]}");
    }

    fn domain_constraint(
        &self,
        out: &mut Buffer<'_>,
        id: u32,
        builtin: Builtin,
        operands: &[Operand],
    ) {
        out.text("\n    {\"id\": ");
        quoted(out, builtin.name());
        out.text(", \"args\": [");
        out.list(operands, |out, &operand| match operand {
            Operand::Variable => self.term(out, Kind::Int, Term::variable(id)),
            Operand::Int(value) => out.int(value),
            Operand::Float(value) => out.float(value),
            Operand::Range(gap) => range(out, gap),
            Operand::False => out.text("false"),
        });
        out.text("]}");
    }

    fn constraint(&self, out: &mut Buffer<'_>, position: usize) {
        let constraint = self.model.constraint(position);
        out.text("\n    {\"id\": ");
        match constraint.predicate {
            Predicate::Builtin(builtin) => quoted(out, builtin.name()),
            native => name(out, self.model.name(native)),
        }
        out.text(", \"args\": [");
        let mut words = constraint.words;
        out.list(
            self.model.parameters(constraint.predicate),
            |out, parameter| {
                let word = words[0];
                let members;
                (members, words) = words[1..].split_at(word.id(Tag::Inline).unwrap_or(0) as usize);
                match word.id(Tag::Array) {
                    Some(id) => {
                        out.text("\"");
                        self.names.array(out, id);
                        out.text("\"");
                    }
                    None if parameter.is_array => self.members(out, parameter.kind, members),
                    None => self.term(out, parameter.kind, word),
                }
            },
        );
        out.text("]");
        if let Some(id) = constraint.defines {
            out.text(", \"defines\": ");
            self.term(out, Kind::Int, Term::variable(id));
        }
        if let Some(list) = constraint.annotations {
            self.annotations(out, self.model.annotation_lists[list as usize].iter());
        }
        out.text("}");
    }

    fn solve(&self, out: &mut Buffer<'_>) {
        out.text(match self.model.goal {
            Goal::Satisfy => "{\"method\": \"satisfy\"",
            Goal::Minimize(_) => "{\"method\": \"minimize\"",
            Goal::Maximize(_) => "{\"method\": \"maximize\"",
        });
        if let Some(objective) = self.model.goal.objective() {
            out.text(", \"objective\": ");
            self.term(out, Kind::Int, objective);
        }
        self.annotations(out, self.model.search.iter());
        out.text("}");
    }

    fn annotations<'a>(
        &self,
        out: &mut Buffer<'_>,
        annotations: impl Iterator<Item = &'a Annotation>,
    ) {
        let mut annotations = annotations.peekable();
        if annotations.peek().is_some() {
            out.text(", \"ann\": [");
            out.list(annotations, |out, annotation| {
                self.annotation(out, annotation)
            });
            out.text("]");
        }
    }

    fn annotation(&self, out: &mut Buffer<'_>, annotation: &Annotation) {
        match annotation {
            Annotation::Term(kind, term) => self.term(out, *kind, *term),
            Annotation::Call(atom, arguments) if arguments.is_empty() => name(out, atom),
            Annotation::Call(id, arguments) => {
                out.text("{\"id\": ");
                name(out, id);
                out.text(", \"args\": [");
                out.list(arguments, |out, argument| self.annotation(out, argument));
                out.text("]}");
            }
            Annotation::Array(members) => {
                out.text("[");
                out.list(members, |out, member| self.annotation(out, member));
                out.text("]");
            }
        }
    }

    fn members(&self, out: &mut Buffer<'_>, kind: Kind, members: &[Term]) {
        out.text("[");
        out.list(members, |out, &member| self.term(out, kind, member));
        out.text("]");
    }

    fn term(&self, out: &mut Buffer<'_>, kind: Kind, term: Term) {
        let constants = &self.model.constants;
        if let Some(id) = term.as_variable() {
            out.text("\"");
            self.names.variable(out, id);
            return out.text("\"");
        }
        match kind {
            Kind::Bool => out.text(if term == Term::TRUE { "true" } else { "false" }),
            Kind::Int => out.int(constants.int(term)),
            Kind::Float => out.float(term.to_float()),
            Kind::Set | Kind::FloatSet => {
                out.text("{\"set\": ");
                if kind == Kind::Set {
                    int_ranges(out, constants.set(term))
                } else {
                    float_ranges(out, constants.float_set(term))
                }
                out.text("}");
            }
            Kind::String => {
                out.text("{\"string\": ");
                out.text(&serde_json::Value::from(constants.string(term)).to_string());
                out.text("}");
            }
        }
    }
}

/// JSON has no infinity, so any other domain is left to constraints.
fn is_bounded(domain: Domain<'_>) -> bool {
    match domain {
        Domain::Int(set) | Domain::Set(set) => !hull(set).into_iter().any(ranges::is_infinite),
        Domain::Float(bounds) => bounds.into_iter().all(f64::is_finite),
        Domain::Bool => true,
    }
}

fn name(out: &mut Buffer<'_>, name: &str) {
    quoted(out, &identifier(name));
}

fn quoted(out: &mut Buffer<'_>, text: &str) {
    out.text("\"");
    out.text(text);
    out.text("\"");
}

fn type_of(out: &mut Buffer<'_>, kind: Kind) {
    out.text(": {\"type\": ");
    out.text(match kind {
        Kind::Bool => "\"bool\"",
        Kind::Int => "\"int\"",
        Kind::Float => "\"float\"",
        Kind::Set | Kind::FloatSet | Kind::String => "\"set of int\"",
    });
}

fn range(out: &mut Buffer<'_>, range: Range) {
    out.text("{\"set\": ");
    int_ranges(out, &[range]);
    out.text("}");
}

fn int_ranges(out: &mut Buffer<'_>, set: &[Range]) {
    pairs(out, set, Buffer::int);
}

fn float_ranges(out: &mut Buffer<'_>, set: &[[f64; 2]]) {
    pairs(out, set, Buffer::float);
}

fn pairs<'a, T: Copy>(out: &mut Buffer<'a>, pairs: &[[T; 2]], write: fn(&mut Buffer<'a>, T)) {
    out.text("[");
    out.list(pairs, |out, &pair| {
        out.text("[");
        out.list(pair, write);
        out.text("]");
    });
    out.text("]");
}
