//! Builds functions, declarations and types.

use microzinc_diagnostics::Diagnostic;
use microzinc_ir::ast::{
    Declaration, Expr, ExprKind, Function, Item, LetItem, TypeInst, TypeInstKind,
};
use microzinc_types::{Inst, Type};

use super::expressions::Place;
use super::{Builder, Built, Pair, Rule, child, children, first_child, optional};

impl<'a> Builder<'a> {
    pub(super) fn item(&mut self, item: Pair<'a>) -> Built<Item<'a>> {
        let pair = first_child(&item);
        Ok(match pair.as_rule() {
            Rule::declaration => Item::Global(self.arena.alloc(self.declaration(pair)?)),
            Rule::annotation => Item::Annotation(self.arena.alloc(self.header(&pair)?)),
            _ => {
                let header = self.header(&pair);
                let place = header
                    .as_ref()
                    .map_or(Place::Expression, |header| place(header.result));
                let body = match optional(&item, Rule::open_let) {
                    Some(open) => Some(self.body_let(&open, place)?),
                    None => self.definition(&item, place)?,
                };
                Item::Function(self.arena.alloc(Function { body, ..header? }))
            }
        })
    }

    /// Reads on to the end of a function whose body is a `let`.
    fn body_let(&mut self, open: &Pair<'a>, place: Place) -> Built<Expr<'a>> {
        let start = self.span(&child(open, Rule::kw_let));
        let mut items = Vec::new();
        loop {
            let pair = self.read(Rule::next_let_item)?;
            if pair.as_rule() == Rule::close_let {
                let body = self
                    .arena
                    .alloc(self.expr(child(&pair, Rule::expr), place)?);
                return Ok(Expr {
                    span: start.to(body.span),
                    kind: ExprKind::Let(self.arena.alloc_slice_copy(&items), body),
                });
            }
            match self.let_item(pair) {
                Ok(item) => items.push(item),
                Err(error) => self.errors.push(*error),
            }
        }
    }

    pub(super) fn let_item(&mut self, item: Pair<'a>) -> Built<LetItem<'a>> {
        let pair = first_child(&item);
        Ok(match pair.as_rule() {
            Rule::constraint => LetItem::Constraint {
                expr: self.expr(child(&pair, Rule::expr), Place::Root)?,
                annotations: self.annotations(&pair)?,
            },
            _ => LetItem::Declaration(self.arena.alloc(self.declaration(pair)?)),
        })
    }

    /// A function, predicate or annotation, without any body.
    fn header(&mut self, pair: &Pair<'a>) -> Built<Function<'a>> {
        let span = self.span(&first_child(pair));
        let plain = |ty| TypeInst {
            kind: TypeInstKind::Plain(ty),
            span,
        };
        let parameters =
            children(pair, Rule::parameters).flat_map(|list| children(&list, Rule::parameter));
        Ok(Function {
            result: match pair.as_rule() {
                Rule::predicate => plain(&Type::Pred),
                Rule::annotation => plain(&Type::Ann),
                _ => self.type_inst(child(pair, Rule::type_inst))?,
            },
            name: self.name(&child(pair, Rule::name)),
            parameters: self.each(parameters, Self::declaration)?,
            annotations: self.annotations(pair)?,
            body: None,
        })
    }

    fn declaration(&mut self, pair: Pair<'a>) -> Built<Declaration<'a>> {
        let ty = self.type_inst(child(&pair, Rule::type_inst))?;
        Ok(Declaration {
            ty,
            name: self.name(&child(&pair, Rule::name)),
            annotations: self.annotations(&pair)?,
            definition: self.definition(&pair, place(ty))?,
        })
    }

    fn definition(&mut self, owner: &Pair<'a>, place: Place) -> Built<Option<Expr<'a>>> {
        let definition = optional(owner, Rule::expr);
        definition.map(|pair| self.expr(pair, place)).transpose()
    }

    fn annotations(&mut self, owner: &Pair<'a>) -> Built<&'a [Expr<'a>]> {
        let pairs = children(owner, Rule::annotations).flat_map(Pair::into_inner);
        self.each(pairs, |this, pair| this.expr(pair, Place::Annotation))
    }

    fn type_inst(&mut self, pair: Pair<'a>) -> Built<TypeInst<'a>> {
        let span = self.span(&pair);
        let pair = first_child(&pair);
        let kind = self.nested(1, span, |this| match pair.as_rule() {
            Rule::array_type => this.array_type(&pair),
            Rule::tuple_type => {
                let fields = this.each(children(&pair, Rule::type_inst), Self::type_inst)?;
                Ok(TypeInstKind::Tuple(fields))
            }
            _ => this.scalar_type(&pair),
        })?;
        Ok(TypeInst { kind, span })
    }

    fn array_type(&mut self, pair: &Pair<'a>) -> Built<TypeInstKind<'a>> {
        let parts = pair.clone().into_inner();
        let index_sets = parts.filter(|part| matches!(part.as_rule(), Rule::kw_int | Rule::expr));
        let index_sets = self.each(index_sets, |this, set| match set.as_rule() {
            Rule::kw_int => Ok(None),
            _ => this.expr(set, Place::Expression).map(Some),
        })?;
        let member = self.type_inst(child(pair, Rule::type_inst))?;
        Ok(TypeInstKind::Array {
            index_sets,
            member: self.arena.alloc(member),
        })
    }

    /// `pred`, `ann`, `any` and `never` are types only where the specification has no domain, so
    /// that they remain free as names.
    fn scalar_type(&mut self, pair: &Pair<'a>) -> Built<TypeInstKind<'a>> {
        let is_var = optional(pair, Rule::kw_var).is_some();
        let is_set = optional(pair, Rule::kw_set).is_some();
        let inst = if is_var { Inst::Var } else { Inst::Par };
        let base = first_child(&child(pair, Rule::base));
        let ty = match (is_var, is_set, base.as_str().trim_end()) {
            (_, false, "bool") => Type::Bool(inst),
            (_, false, "int") => Type::Int(inst),
            (_, false, "float") => Type::Float(inst),
            (_, true, "int") => Type::IntSet(inst),
            (false, true, "float") => Type::FloatSet,
            (false, false, "string") => Type::String,
            (false, false, "pred") => Type::Pred,
            (false, false, "ann") => Type::Ann,
            (false, false, "never") => Type::Never,
            (false, false, "any") => return Ok(TypeInstKind::Inferred),
            _ if base.as_rule() == Rule::expr => {
                let domain = self.arena.alloc(self.expr(base, Place::Expression)?);
                return Ok(if is_set {
                    TypeInstKind::SubsetOf { is_var, domain }
                } else {
                    TypeInstKind::In { is_var, domain }
                });
            }
            _ => {
                let error = Diagnostic::error(format!("there is no type `{}`", pair.as_str()))
                    .at(self.span(pair))
                    .note("a set holds integers or floats")
                    .note("a variable is a Boolean, an integer, a float or a set of integers");
                return Err(error.into());
            }
        };
        Ok(TypeInstKind::Plain(self.arena.alloc(ty)))
    }
}

/// The place of a definition of some type.
fn place(ty: TypeInst) -> Place {
    match ty.kind {
        TypeInstKind::Plain(Type::Pred) => Place::Root,
        _ => Place::Expression,
    }
}
