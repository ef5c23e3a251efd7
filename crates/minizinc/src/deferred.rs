//! `output_to_section`, whose call is met while flattening but whose text needs a solution.
//!
//! The call notes the local values that its text names, under the number of its place in the
//! model. The output item then goes through the notes, and makes the text of each from them.

use microzinc_ir::ast::Expr;
use microzinc_minizinc_types::{self as mzn, Deferred, Kind, Ty};

use crate::builder::Builder;
use crate::context::Context;
use crate::erase::erased;
use crate::lowerer::Lowerer;

impl<'a> Lowerer<'a, '_> {
    pub fn defer(&mut self, b: Builder<'a>, call: &'a Deferred<'a>) -> Expr<'a> {
        let section = self.value(&call.section, Context::ROOT);
        let locals = call.captured.iter().map(|it| self.body.locals[&it.id]);
        let values: Vec<_> = std::iter::once(section).chain(locals).collect();
        let noted = b.cast(b.tuple(&values), erased(noted_type(b, call)));
        self.post(b.call("note", &[b.int(self.deferred.len() as i64), noted]));
        self.deferred.push(call);
        b.bool(true)
    }

    /// The sections and the texts of the calls, as two lists.
    pub fn deferred_outputs(&mut self, b: Builder<'a>) -> [Expr<'a>; 2] {
        let keys = self.bind(b, b.call("noted_keys", &[]));
        let pairs = b.each(b.call("index_set", &[keys]), |position| {
            let calls = (0..).zip(std::mem::take(&mut self.deferred));
            let cases = calls.map(|(key, call)| {
                let is_this = b.call("eq", &[b.index(keys, &[position]), b.int(key)]);
                (
                    is_this,
                    self.nested(b, |this| this.recalled(b, call, position)),
                )
            });
            b.cases(&cases.collect::<Vec<_>>(), b.abort("a note has no text"))
        });
        let pairs = self.bind(b, pairs);
        [0, 1].map(|at| b.each(pairs, |pair| b.field(pair, at)))
    }

    fn recalled(&mut self, b: Builder<'a>, call: &Deferred<'a>, position: Expr<'a>) -> Expr<'a> {
        let ty = noted_type(b, call);
        let like = b.cast(self.zero(b, ty), erased(ty));
        let noted = self.bind(b, b.call("recall", &[position, like]));
        for (at, binding) in (1..).zip(call.captured) {
            let value = self.bind(b, b.field(noted, at));
            self.body.locals.insert(binding.id, value);
        }
        b.tuple(&[b.field(noted, 0), self.value(&call.text, Context::ROOT)])
    }
}

fn noted_type<'a>(b: Builder<'a>, call: &Deferred<'a>) -> Ty<'a> {
    let locals = call.captured.iter().map(|binding| binding.ty);
    let fields: Vec<_> = std::iter::once(mzn::Type::STRING).chain(locals).collect();
    b.arena.alloc(mzn::Type::par(Kind::Tuple(b.slice(&fields))))
}
