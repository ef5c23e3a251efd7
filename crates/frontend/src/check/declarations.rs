//! Declared types, declarations and `let`.

use microzinc_diagnostics::{Diagnostic, Span};
use microzinc_ir::ast::{self, TypeInstKind};
use microzinc_ir::checked::{Constraint, Declaration, Domain, Expr, ExprKind, LetItem, LocalId};
use microzinc_types::{Inst, Type};

use super::annotations::{has_flag, setting};
use super::coerce::mismatch;
use super::{Checker, typed};

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Global,
    /// Directly in the `let` of the predicate `main`.
    Main,
    Inner,
}

/// As much of a declaration as decides its type: for `any`, that includes the definition.
pub(super) struct Typed {
    pub ty: Type,
    domain: Domain,
    definition: Option<Expr>,
}

impl<'a> Checker<'a> {
    pub(super) fn let_in(
        &mut self,
        items: &'a [ast::LetItem<'a>],
        body: &'a ast::Expr<'a>,
        position: Position,
        span: Span,
    ) -> Expr {
        let mark = self.scope.mark();
        let items = items.iter().map(|item| self.let_item(item, position));
        let items = items.collect();
        let body = self.expr(body);
        self.scope.release(mark);
        let ty = body.ty.clone();
        typed(ExprKind::Let(items, Box::new(body)), ty, span)
    }

    fn let_item(&mut self, item: &'a ast::LetItem<'a>, position: Position) -> LetItem {
        match item {
            ast::LetItem::Declaration(source) => {
                let typed = self.declared_type(source);
                LetItem::Declaration(self.declaration(source, typed, position))
            }
            ast::LetItem::Constraint { expr, annotations } => LetItem::Constraint(Constraint {
                expr: self.expr_of(expr, &Type::Pred),
                annotations: self.annotations(annotations, &["binding"]),
                is_binding: has_flag(annotations, "binding"),
            }),
        }
    }

    pub(super) fn declared_type(&mut self, source: &'a ast::Declaration<'a>) -> Typed {
        if let (TypeInstKind::Inferred, Some(definition)) = (source.ty.kind, &source.definition) {
            let definition = self.expr(definition);
            return Typed {
                ty: definition.ty.clone(),
                domain: Domain::Any,
                definition: Some(definition),
            };
        }
        let (ty, domain) = self.type_inst(&source.ty);
        Typed {
            ty,
            domain,
            definition: None,
        }
    }

    /// Checks the rest of a declaration, and binds its name.
    pub(super) fn declaration(
        &mut self,
        source: &'a ast::Declaration<'a>,
        Typed {
            ty,
            domain,
            definition,
        }: Typed,
        position: Position,
    ) -> Declaration {
        let definition =
            definition.or_else(|| Some(self.expr_of(source.definition.as_ref()?, &ty)));
        if let (None, false) = (&definition, position == Position::Global)
            && let Some(reason) = why_not_variables(&ty, &domain)
        {
            let title = format!("`{}` needs a definition", source.name.text);
            let error = Diagnostic::error(title).label(source.ty.span, reason);
            self.errors.push(error);
        }
        let is_output = has_flag(source.annotations, "output")
            || position == Position::Main && definition.is_none();
        let is_output_only = has_flag(source.annotations, "output_only");
        self.check_output(source.name, position, is_output, is_output_only);
        let annotations = self.annotations(source.annotations, &["output", "output_only", "shape"]);
        let local = match position {
            Position::Global => self.scope.add(source.name, ty),
            _ => self.scope.bind(source.name, ty),
        };
        Declaration {
            definition,
            annotations,
            is_output,
            is_output_only,
            ..plain_declaration(source, local, domain)
        }
    }

    fn check_output(
        &mut self,
        name: ast::Name<'a>,
        position: Position,
        is_output: bool,
        is_output_only: bool,
    ) {
        let title = if is_output_only && position != Position::Global {
            "only a global can be `output_only`".into()
        } else if is_output && position == Position::Inner {
            "an `output` must be a global, or directly in the `let` of the predicate `main`".into()
        } else if is_output && !self.output_names.insert(name.text) {
            format!("the output has two values named `{}`", name.text)
        } else {
            return;
        };
        self.errors.push(Diagnostic::error(title).at(name.span));
    }

    pub(super) fn type_inst(&mut self, source: &'a ast::TypeInst<'a>) -> (Type, Domain) {
        match source.kind {
            TypeInstKind::Inferred => {
                let error = Diagnostic::error("`any` needs a definition to take its type from");
                (self.fail(error.at(source.span)).ty, Domain::Any)
            }
            TypeInstKind::Plain(ty) => (ty.clone(), Domain::Any),
            TypeInstKind::In { is_var, domain } => {
                let domain = self.domain(domain);
                let inst = if is_var { Inst::Var } else { Inst::Par };
                let ty = match domain.ty {
                    Type::FloatSet => Type::Float(inst),
                    _ => Type::Int(inst),
                };
                (ty, Domain::Within(Box::new(domain)))
            }
            TypeInstKind::SubsetOf {
                is_var: true,
                domain,
            } => {
                let domain = self.expr_of(domain, &Type::INT_SET);
                (Type::VAR_INT_SET, Domain::Within(Box::new(domain)))
            }
            TypeInstKind::SubsetOf { domain, .. } => {
                let domain = self.domain(domain);
                (domain.ty.clone(), Domain::Within(Box::new(domain)))
            }
            TypeInstKind::Array { index_sets, member } => {
                self.array_type(index_sets, member, source.span)
            }
            TypeInstKind::Tuple(fields) => {
                let (types, domains): (Vec<_>, Vec<_>) =
                    fields.iter().map(|field| self.type_inst(field)).unzip();
                let domain = if domains.iter().all(is_any) {
                    Domain::Any
                } else {
                    Domain::Tuple(domains)
                };
                (self.tuple_of(types, source.span), domain)
            }
        }
    }

    fn array_type(
        &mut self,
        index_sets: &'a [Option<ast::Expr<'a>>],
        member: &'a ast::TypeInst<'a>,
        span: Span,
    ) -> (Type, Domain) {
        let index_sets: Vec<Option<Expr>> = index_sets
            .iter()
            .map(|set| Some(self.expr_of(set.as_ref()?, &Type::INT_SET)))
            .collect();
        let (member, domain) = self.type_inst(member);
        let ty = self.array_of(index_sets.len(), member, span);
        if is_any(&domain) && index_sets.iter().all(Option::is_none) {
            return (ty, Domain::Any);
        }
        let member = Box::new(domain);
        (ty, Domain::Array { index_sets, member })
    }

    /// A fixed set, of integers or of floats.
    fn domain(&mut self, source: &'a ast::Expr<'a>) -> Expr {
        let mut domain = self.expr(source);
        if !domain.ty.is_subtype_of(&Type::FloatSet) {
            domain = self.fail(mismatch("a fixed set as the domain", &domain));
        }
        match domain.ty {
            Type::FloatSet => domain,
            _ => self.coerce(domain, &Type::INT_SET),
        }
    }
}

/// A declaration with what is common to parameters and the rest.
pub(super) fn plain_declaration(
    source: &ast::Declaration,
    local: LocalId,
    domain: Domain,
) -> Declaration {
    Declaration {
        local,
        domain,
        definition: None,
        annotations: Vec::new(),
        is_output: false,
        is_output_only: false,
        shape: setting(source.annotations, "shape").map(String::from),
    }
}

fn is_any(domain: &Domain) -> bool {
    matches!(domain, Domain::Any)
}

/// Why a declaration of this type cannot make new variables, if it cannot.
fn why_not_variables(ty: &Type, domain: &Domain) -> Option<String> {
    match (ty, domain) {
        (Type::Array(_, ty), Domain::Array { index_sets, member })
            if index_sets.iter().all(Option::is_some) =>
        {
            why_not_variables(ty, member)
        }
        (Type::Array(..), _) => Some("to make variables, an array needs all its index sets".into()),
        (Type::Tuple(types), Domain::Tuple(domains)) => {
            let mut fields = types.iter().zip(domains);
            fields.find_map(|(ty, domain)| why_not_variables(ty, domain))
        }
        (Type::Tuple(types), _) => types.iter().find_map(|ty| why_not_variables(ty, domain)),
        _ if ty.is_var() || *ty == Type::Never => None,
        _ => Some(format!("the solver cannot decide a `{ty}`")),
    }
}
