//! Comprehensions, which are defined where all their members are.

use microzinc_ir::ast::{Expr, Generator};
use microzinc_minizinc_types::{self as mzn, Kind};

use crate::builder::Builder;
use crate::context::{Context, Polarity};
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn comprehension(
        &mut self,
        b: Builder<'a>,
        all: &mzn::Comprehension<'a>,
        cx: Context,
    ) -> Expr<'a> {
        let (generators, conditions) = self.generators(b, all.generators, cx.mixed());
        let indices: Vec<_> = (all.indices.iter())
            .map(|index| self.apart(|this| this.value(index, cx.mixed())).total(b))
            .collect();
        let mut member = self.apart(|this| this.value(&all.body, cx));
        member.conditions.extend(conditions);
        if member.is_total() {
            return b.comprehension(&indices, member.total(b), &generators);
        }
        let pairs = self.bind(b, b.comprehension(&indices, member.pair(b), &generators));
        let defined = b.each(pairs, |pair| b.field(pair, 0));
        self.defined_if(b.call("and_then", &[defined]), cx);
        match indices.len() {
            0 => b.each(pairs, |pair| b.field(pair, 1)),
            dimensions => b.map(pairs, dimensions, |pair| b.field(pair, 1)),
        }
    }

    /// The generators, and the conditions under which the sources of the inner ones are defined.
    pub fn generators(
        &mut self,
        b: Builder<'a>,
        generators: &[mzn::Generator<'a>],
        cx: Context,
    ) -> (Vec<Generator<'a>>, Vec<Expr<'a>>) {
        self.body.effects.is_costly = true;
        let (mut lowered, mut conditions) = (Vec::new(), Vec::new());
        for generator in generators {
            let mut source = if lowered.is_empty() {
                self.value(&generator.source, cx)
            } else {
                let source = self.apart(|this| this.value(&generator.source, cx));
                if source.is_total() {
                    source.total(b)
                } else {
                    let pair = assign(b, "source", source.pair(b), &mut lowered);
                    conditions.push(b.field(pair, 0));
                    b.field(pair, 1)
                }
            };
            let is_set = matches!(generator.source.ty.kind, Kind::Set(_));
            if !generator.is_assignment && is_set && generator.binding.ty.kind == Kind::Bool {
                source = b.each(source, |member| b.call("ne", &[member, b.int(0)]));
            }
            let name = self
                .at(generator.binding.span)
                .fresh(generator.binding.name);
            (self.body.locals).insert(generator.binding.id, b.reference(name.text));
            lowered.push(Generator {
                name,
                is_assignment: generator.is_assignment,
                source,
                filter: (generator.filter).map(|filter| self.boolean(&filter, Polarity::Mixed)),
            });
        }
        (lowered, conditions)
    }
}

/// Adds a generator that names a value.
fn assign<'a>(
    b: Builder<'a>,
    stem: &str,
    source: Expr<'a>,
    generators: &mut Vec<Generator<'a>>,
) -> Expr<'a> {
    let name = b.fresh(stem);
    generators.push(Generator {
        name,
        is_assignment: true,
        source,
        filter: None,
    });
    b.reference(name.text)
}
