//! Functions, predicates and annotations as items, and what one without a body means.

use std::rc::Rc;
use std::sync::Arc;

use microzinc_diagnostics::Diagnostic;
use microzinc_ir::ast::{self, TypeInstKind};
use microzinc_ir::checked::{
    Declaration, Domain, Expr, ExprKind, Function, FunctionId, LocalId, Native, NativeForm,
};
use microzinc_types::{Signature, Type};

use super::annotations::{has_flag, setting};
use super::coerce::fits;
use super::declarations::{Position, plain_declaration};
use super::{Checker, OnDemand, Scope, circular, defined_twice, invalid, typed};

/// The annotations on a function that are for the compiler.
const DIRECTIVES: &[&str] = &["cache_result", "output_item", "source_name"];

pub(super) struct FunctionEntry<'a> {
    pub source: &'a ast::Function<'a>,
    pub is_annotation: bool,
    /// Set if it becomes a function of the checked program.
    pub id: Option<FunctionId>,
    header: OnDemand<Rc<Header>>,
    /// What working out the header has already checked.
    begun: Option<(Domains, Scope<'a>)>,
}

/// What a call needs to know.
pub(super) struct Header {
    pub signature: Signature,
    pub meaning: Meaning,
}

pub(super) enum Meaning {
    Body,
    Annotation(String),
    Native(Arc<Native>),
    /// It only declares what the table of built-ins has.
    Builtin,
    /// It claims to be a built-in, which has been reported.
    Missing,
}

struct Domains {
    parameters: Vec<Domain>,
    result: Domain,
}

impl<'a> Checker<'a> {
    pub(super) fn add_function(&mut self, source: &'a ast::Function<'a>, is_annotation: bool) {
        let is_compiled = source.body.is_some() || needs_wrapper(source);
        let id = is_compiled.then_some(FunctionId(self.compiled_functions));
        self.compiled_functions += u32::from(is_compiled);
        let namesakes = self.function_names.entry(source.name.text).or_default();
        namesakes.push(self.functions.len());
        self.functions.push(FunctionEntry {
            source,
            is_annotation,
            id,
            header: OnDemand::Waiting,
            begun: None,
        });
    }

    pub(super) fn main(&self) -> Option<FunctionId> {
        self.functions[self.function_names.get("main")?[0]].id
    }

    /// `None` if it depends on itself, which has been reported.
    pub(super) fn header(&mut self, index: usize) -> Option<Rc<Header>> {
        let entry = &self.functions[index];
        let (source, is_annotation) = (entry.source, entry.is_annotation);
        match &entry.header {
            OnDemand::Done(header) => return Some(header.clone()),
            OnDemand::Working => {
                self.errors.push(circular(source.name));
                return None;
            }
            OnDemand::Waiting => {}
        }
        if !self.can_wait_for(source.name) {
            return None;
        }
        self.functions[index].header = OnDemand::Working;
        let ((signature, domains), scope) =
            self.within(Scope::default(), |this| this.signature(source));
        let name = setting(source.annotations, "source_name").unwrap_or(source.name.text);
        let meaning = match source.body {
            Some(_) => Meaning::Body,
            None if is_annotation => Meaning::Annotation(name.into()),
            None => self.meaning_without_body(source, name, &signature),
        };
        let header = Rc::new(Header { signature, meaning });
        self.functions[index].header = OnDemand::Done(header.clone());
        self.functions[index].begun = Some((domains, scope));
        Some(header)
    }

    /// Binds the parameters, and checks their types and the result's.
    ///
    /// A domain may name any parameter, even one whose own type waits on a domain. Each starts as
    /// if its domains were of integers, and the types are checked again until none changes.
    fn signature(&mut self, source: &'a ast::Function<'a>) -> (Signature, Domains) {
        for parameter in source.parameters {
            if let (Some(first), Some(_)) = (self.scope.find(parameter.name.text), source.body) {
                let error = defined_twice(parameter.name, self.scope.get(first).span);
                self.errors.push(error);
            }
            self.scope.bind(parameter.name, outline(&parameter.ty));
        }
        let count = source.parameters.len();
        let mut domains = vec![Domain::Any; count];
        for _ in 0..=count {
            self.scope.locals.truncate(count);
            let mut has_changed = false;
            for (index, parameter) in source.parameters.iter().enumerate() {
                let (ty, domain) = self.type_inst(&parameter.ty);
                domains[index] = domain;
                has_changed |= ty != self.scope.locals[index].ty;
                self.scope.locals[index].ty = ty;
            }
            if !has_changed {
                break;
            }
        }
        let (result, result_domain) = self.type_inst(&source.result);
        let parameters = self.scope.locals[..count].iter().map(|p| p.ty.clone());
        let signature = Signature {
            parameters: parameters.collect(),
            result,
        };
        let domains = Domains {
            parameters: domains,
            result: result_domain,
        };
        (signature, domains)
    }

    fn meaning_without_body(
        &mut self,
        source: &ast::Function,
        name: &str,
        signature: &Signature,
    ) -> Meaning {
        let gives = |result: &Type| fits(result, &signature.result);
        let builtin = self.library.builtin(name, &signature.parameters);
        if name == source.name.text && builtin.is_some_and(|(_, found)| gives(&found.result)) {
            return Meaning::Builtin;
        }
        let flatzinc = self.library.flatzinc(name, &signature.parameters);
        let function = flatzinc.filter(|native| native.form == NativeForm::Function);
        let form = match (&signature.result, function) {
            (Type::Pred, _) => NativeForm::Predicate,
            (_, Some(native)) if gives(&native.signature.result) => return Meaning::Native(native),
            (&Type::VAR_BOOL, _) => NativeForm::Relation,
            _ => {
                let error = self.no_such_builtin(source.name);
                self.errors.push(error);
                return Meaning::Missing;
            }
        };
        Meaning::Native(Arc::new(Native {
            name: name.into(),
            signature: signature.clone(),
            form,
        }))
    }

    fn no_such_builtin(&self, name: ast::Name) -> Diagnostic {
        let title = format!(
            "`{}` has no body, and is no built-in of this type",
            name.text
        );
        let mut error = Diagnostic::error(title).at(name.span);
        error.notes = self.library.overloads(name.text);
        if !error.notes.is_empty() {
            return error;
        }
        error
            .hint("only a predicate or a `var bool` function can be left to the solver")
            .suggest(name.text, self.library.names())
    }

    /// Finishes checking an item, and gives its function if it has one.
    pub(super) fn function(&mut self, index: usize) -> Option<Function> {
        let header = self.header(index)?;
        self.check_namesake(index, &header);
        let entry = &mut self.functions[index];
        let (source, id) = (entry.source, entry.id);
        let (domains, scope) = entry.begun.take()?;
        let ((parameters, annotations, body), scope) = self.within(scope, |this| {
            let parameters = source.parameters.iter().zip(domains.parameters).zip(0..);
            let parameters = parameters.map(|((parameter, domain), local)| Declaration {
                annotations: this.annotations(parameter.annotations, &["shape"]),
                ..plain_declaration(parameter, LocalId(local), domain)
            });
            let parameters = parameters.collect();
            let annotations = this.annotations(source.annotations, DIRECTIVES);
            (
                parameters,
                annotations,
                id.map(|_| this.body(source, &header)),
            )
        });
        let is_output_item = has_flag(source.annotations, "output_item");
        let Signature {
            parameters: taken,
            result,
        } = &header.signature;
        if is_output_item && !(taken.is_empty() && *result == Type::String) {
            let error = Diagnostic::error("an `output_item` takes nothing and gives a string");
            self.errors.push(error.at(source.name.span));
        }
        Some(Function {
            body: body?,
            name: source.name.text.into(),
            source_name: setting(source.annotations, "source_name").map(String::from),
            span: source.name.span,
            locals: scope.locals,
            parameters,
            result: result.clone(),
            result_domain: domains.result,
            is_cached: has_flag(source.annotations, "cache_result"),
            is_output_item,
            annotations,
        })
    }

    fn body(&mut self, source: &'a ast::Function<'a>, header: &Header) -> Expr {
        let result = &header.signature.result;
        let body = match &source.body {
            Some(ast::Expr {
                kind: ast::ExprKind::Let(items, body),
                span,
            }) if source.name.text == "main" && *result == Type::Pred => {
                self.let_in(items, body, Position::Main, *span)
            }
            Some(body) => self.expr(body),
            None => self.wrapped_call(source.name, header),
        };
        self.coerce(body, result)
    }

    /// The body of a wrapper: see [`needs_wrapper`].
    fn wrapped_call(&mut self, name: ast::Name, header: &Header) -> Expr {
        let parameters = header.signature.parameters.iter().zip(0..);
        let arguments = parameters
            .map(|(ty, local)| typed(ExprKind::Local(LocalId(local)), ty.clone(), name.span))
            .collect();
        match &header.meaning {
            Meaning::Native(native) => self.native_call(native.clone(), arguments, name.span),
            Meaning::Builtin => self.library_call(name, arguments, name.span),
            _ => invalid(name.span),
        }
    }

    /// Only annotations and declarations of built-ins may share a name.
    fn check_namesake(&mut self, index: usize, header: &Header) {
        let name = self.functions[index].source.name;
        let first = self.function_names[name.text][0];
        let Some(namesake) = self.header(first).filter(|_| first != index) else {
            return;
        };
        match (&namesake.meaning, &header.meaning) {
            (Meaning::Annotation(_), Meaning::Annotation(_))
            | (Meaning::Builtin | Meaning::Missing, Meaning::Builtin | Meaning::Missing) => {}
            _ => {
                let error = defined_twice(name, self.functions[first].source.name.span);
                let note = "only built-ins and annotations take several types";
                self.errors.push(error.note(note));
            }
        }
    }
}

/// Whether a predicate without a body has domains or annotations. They are enforced by a function
/// that calls the solver's constraint.
fn needs_wrapper(source: &ast::Function) -> bool {
    let directives = usize::from(setting(source.annotations, "source_name").is_some());
    matches!(source.result.kind, TypeInstKind::Plain(Type::Pred))
        && (source.annotations.len() > directives
            || source.parameters.iter().any(|p| has_domain(&p.ty)))
}

fn has_domain(ty: &ast::TypeInst) -> bool {
    match ty.kind {
        TypeInstKind::Inferred | TypeInstKind::Plain(_) => false,
        TypeInstKind::In { .. } | TypeInstKind::SubsetOf { .. } => true,
        TypeInstKind::Array { index_sets, member } => {
            index_sets.iter().any(Option::is_some) || has_domain(member)
        }
        TypeInstKind::Tuple(fields) => fields.iter().any(has_domain),
    }
}

/// The type, if all its domains are of integers.
fn outline(ty: &ast::TypeInst) -> Type {
    match ty.kind {
        TypeInstKind::Inferred => Type::Never,
        TypeInstKind::Plain(ty) => ty.clone(),
        TypeInstKind::In { is_var: true, .. } => Type::VAR_INT,
        TypeInstKind::In { .. } => Type::INT,
        TypeInstKind::SubsetOf { is_var: true, .. } => Type::VAR_INT_SET,
        TypeInstKind::SubsetOf { .. } => Type::INT_SET,
        TypeInstKind::Array { index_sets, member } => {
            Type::array(index_sets.len() as u8, outline(member))
        }
        TypeInstKind::Tuple(fields) => Type::Tuple(fields.iter().map(outline).collect()),
    }
}
