//! The live constraints, as calls of FlatZinc predicates.

use std::sync::Arc;

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Kind, Native, Parameter, Predicate, Tag, Term};

use super::Emitter;

use crate::NONE;
use crate::annotations::is_kept;
use crate::constraint::Op;
use crate::rules::extremum_builtins;

/// A live constraint.
pub(super) struct Call<'a> {
    pub op: Op,
    pub words: &'a [Term],
    pub is_opposite: bool,
    /// The model's term for what the operation, or its opposite, gives.
    pub result: Term,
    /// Whether that need only imply the relation.
    pub is_half: bool,
}

/// The predicate whose arguments have been pushed.
pub(super) enum Written {
    Whole(Predicate),
    /// A half-reified relation, which does not determine its result.
    Half(Predicate),
}

impl From<Builtin> for Written {
    fn from(builtin: Builtin) -> Self {
        Self::Whole(Predicate::Builtin(builtin))
    }
}

impl Emitter<'_> {
    pub(super) fn constraints(&mut self) {
        let store = self.store;
        for (id, constraint) in (0..).zip(&store.constraints) {
            let plan = self.demand.plans[id as usize];
            if !plan.is_live {
                continue;
            }
            let (result, is_definition) = (self.demand.result(id), plan.is_definition);
            let call = Call {
                op: constraint.op,
                words: store.words_of(constraint),
                is_opposite: plan.is_opposite,
                result: self.form(constraint.op.result_kind(), result),
                is_half: is_definition && store.simplifies && self.demand.is_positive(result),
            };
            let written = match call.op {
                Op::Eq | Op::Le | Op::Sum => self.int_linear(&call, plan.is_on_booleans),
                Op::FloatEq | Op::FloatLe | Op::FloatSum => self.float_linear(&call),
                Op::Or => self.junction(&call),
                Op::Xor => self.parity(&call),
                Op::Extremum { kind, is_max } => self.extremum(&call, kind, is_max).into(),
                Op::Element(kind) => self.element(&call, kind).into(),
                Op::Apply(builtin) => self.application(&call, builtin),
                Op::Call(predicate) => self.opaque(&call, predicate),
            };
            let (predicate, defines) = match written {
                Written::Whole(predicate) => (
                    predicate,
                    call.result.as_variable().filter(|_| is_definition),
                ),
                Written::Half(predicate) => (predicate, None),
            };
            let annotations = if constraint.annotations == NONE {
                None
            } else {
                self.annotation_list(constraint.annotations)
            };
            self.model
                .end_constraint(predicate, defines, annotations, constraint.origin);
        }
    }

    fn annotation_list(&mut self, link: u32) -> Option<u32> {
        if let Some(&list) = self.annotation_lists.get(&link) {
            return list;
        }
        let mut annotations = Vec::new();
        for annotation in self
            .store
            .annotations
            .list(link)
            .filter(|annotation| is_kept(annotation))
        {
            annotations
                .extend(Some(self.translate(annotation)).filter(|new| !annotations.contains(new)));
        }
        let list = (!annotations.is_empty()).then(|| {
            self.model.annotation_lists.push(annotations);
            self.model.annotation_lists.len() as u32 - 1
        });
        self.annotation_lists.insert(link, list);
        list
    }

    /// Ends a relation whose arguments have been pushed: plain if it holds, and else reified.
    #[inline]
    pub(super) fn relation(&mut self, call: &Call<'_>, plain: Builtin) -> Written {
        match plain.reified() {
            Some(reified) if call.result != Term::TRUE => self.reified(call, plain, reified),
            _ => plain.into(),
        }
    }

    /// Adds the result to the arguments of `reified`, or of the `_imp` form of `plain`.
    #[inline]
    pub(super) fn reified(&mut self, call: &Call<'_>, plain: Builtin, reified: Builtin) -> Written {
        self.model.push_word(call.result);
        if call.is_half && self.store.target.half_reifies(plain.name()) {
            self.half_reified += 1;
            return Written::Half(self.native(
                Predicate::Builtin(plain),
                "_imp",
                reified.parameters().len(),
            ));
        }
        reified.into()
    }

    /// Declares a predicate with a suffix to its name, and Booleans added up to that arity.
    fn native(&mut self, base: Predicate, suffix: &'static str, arity: usize) -> Predicate {
        *self.natives.entry((base, suffix)).or_insert_with(|| {
            let name = match base {
                Predicate::Builtin(builtin) => builtin.name(),
                Predicate::Native(id) => &self.store.natives[id as usize].name,
            };
            let mut parameters = self.store.parameters(base).to_vec();
            parameters.resize(arity, Parameter::var(Kind::Bool));
            self.model.natives.push(Native {
                name: format!("{name}{suffix}"),
                parameters,
            });
            Predicate::Native(self.model.natives.len() as u32 - 1)
        })
    }

    #[inline]
    pub(super) fn push_inline_length(&mut self, length: usize) {
        self.model
            .push_word(Term::tagged(Tag::Inline, length as u32));
    }

    #[inline]
    pub(super) fn push_form(&mut self, kind: Kind, term: Term) {
        self.model.push_word(self.form(kind, term));
    }

    fn push_arguments(&mut self, call: &Call<'_>) {
        for (position, &word) in call.words.iter().enumerate() {
            let kind = self.store.argument_kind(call.op, position);
            let word = word
                .id(Tag::Array)
                .map(|array| self.array(kind, array))
                .unwrap_or_else(|| self.form(kind, word));
            self.model.push_word(word);
        }
    }

    fn array(&mut self, kind: Kind, id: u32) -> Term {
        let array = &self.store.arrays[id];
        if array.members.is_empty() {
            return Term::tagged(Tag::Inline, 0);
        }
        if let Some(&word) = self.arrays.get(&(id, kind)) {
            return word;
        }
        let members = match array.newest {
            None => array.members.clone(),
            Some(_) => array
                .members
                .iter()
                .map(|&member| self.outer_form(kind, member))
                .collect(),
        };
        let word = self.name_array(kind, members);
        self.arrays.insert((id, kind), word);
        word
    }

    #[inline]
    pub(super) fn named_array(&mut self, kind: Kind, members: &[Term]) -> Term {
        match self.named_arrays[kind as usize].get(members) {
            Some(&word) => word,
            None => self.name_array(kind, members.into()),
        }
    }

    fn name_array(&mut self, kind: Kind, members: Arc<[Term]>) -> Term {
        let entry = self.named_arrays[kind as usize].entry(members);
        *entry.or_insert_with_key(|members| self.model.add_array(kind, members.clone()))
    }

    fn extremum(&mut self, call: &Call<'_>, kind: Kind, is_max: bool) -> Builtin {
        let [binary, n_ary] = extremum_builtins(kind, is_max);
        if call.words.len() == 2 {
            self.push_arguments(call);
            self.model.push_word(call.result);
            return binary;
        }
        self.model.push_word(call.result);
        self.push_inline_length(call.words.len());
        self.push_arguments(call);
        n_ary
    }

    fn element(&mut self, call: &Call<'_>, kind: Kind) -> Builtin {
        self.push_arguments(call);
        self.model.push_word(call.result);
        let array = self.array(kind, call.words[1].0 as u32);
        let choices = match kind {
            Kind::Bool => [ArrayBoolElement, ArrayVarBoolElement],
            Kind::Float => [ArrayFloatElement, ArrayVarFloatElement],
            Kind::Set => [ArraySetElement, ArrayVarSetElement],
            _ => [ArrayIntElement, ArrayVarIntElement],
        };
        choices[usize::from(self.model.has_variables(array))]
    }

    fn application(&mut self, call: &Call<'_>, builtin: Builtin) -> Written {
        if builtin == SetLeReif && call.is_opposite {
            call.words
                .iter()
                .rev()
                .for_each(|&word| self.push_form(Kind::Set, word));
            return self.relation(call, SetLt);
        }
        self.push_arguments(call);
        match builtin.unreified() {
            Some(SetEq) if call.is_opposite => self.relation(call, SetNe),
            Some(plain) => self.relation(call, plain),
            None => {
                self.model.push_word(call.result);
                builtin.into()
            }
        }
    }

    fn opaque(&mut self, call: &Call<'_>, predicate: Predicate) -> Written {
        self.push_arguments(call);
        let arity = call.words.len();
        let has_half = |id: u32| {
            self.store
                .target
                .half_reifies(&self.store.natives[id as usize].name)
        };
        match predicate {
            Predicate::Builtin(builtin) if call.result == Term::TRUE => builtin.into(),
            Predicate::Native(_) if call.result == Term::TRUE => {
                Written::Whole(self.native(predicate, "", arity))
            }
            Predicate::Native(id) if call.is_half && has_half(id) => {
                self.half_reified += 1;
                self.model.push_word(call.result);
                Written::Half(self.native(predicate, "_imp", arity + 1))
            }
            _ => {
                self.model.push_word(call.result);
                Written::Whole(self.native(predicate, "_reif", arity + 1))
            }
        }
    }
}
