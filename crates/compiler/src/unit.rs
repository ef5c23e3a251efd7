//! What becomes one function of the bytecode.

use microzinc_bytecode::{self as bytecode, FunctionId, GlobalId};
use microzinc_ir::checked::{Declaration, Domain, Expr, Function, LetItem, LocalId};
use microzinc_types::Signature;

pub(crate) struct Unit {
    pub id: FunctionId,
    pub function: Function,
    pub role: Role,
}

pub(crate) enum Role {
    Function,
    /// `main`, with the globals that receive its output variables, in the order of the locals.
    Main(Vec<(LocalId, GlobalId)>),
    /// Stores its result in a global. Its parameter, if it has one, is the data.
    Initialiser(GlobalId),
    /// Calls `main`.
    Entry,
}

impl Unit {
    /// What the bytecode says of the function, with no code yet.
    pub fn into_heading(self) -> bytecode::Function {
        let Self { function, role, .. } = self;
        let parameters = function.parameters.iter();
        let parameters = parameters.map(|p| function.locals[p.local.0 as usize].ty.clone());
        bytecode::Function {
            signature: Signature {
                parameters: parameters.collect(),
                result: function.result,
            },
            name: function.source_name.unwrap_or(function.name),
            span: function.span,
            is_synthetic: matches!(role, Role::Initialiser(_) | Role::Entry),
            registers: 0,
            code: 0..0,
        }
    }

    /// How often each local is read.
    pub fn uses(&self) -> Vec<u32> {
        use microzinc_ir::checked::ExprKind::Local;
        let mut uses = vec![0; self.function.locals.len()];
        self.function.for_each_child(&mut |expr| {
            expr.for_each_node(&mut |node| {
                if let Local(local) = node.kind {
                    uses[local.0 as usize] += 1;
                }
            });
        });
        uses
    }
}

/// `any: local = definition`
pub(crate) fn binding(local: LocalId, definition: Expr) -> LetItem {
    LetItem::Declaration(Declaration {
        local,
        domain: Domain::Any,
        definition: Some(definition),
        annotations: Vec::new(),
        is_output: false,
        is_output_only: false,
        shape: None,
    })
}

/// Whether a declaration does nothing but name its definition.
pub(crate) fn is_binding(declaration: &Declaration) -> bool {
    declaration.definition.is_some()
        && matches!(declaration.domain, Domain::Any)
        && declaration.annotations.is_empty()
        && !declaration.is_output
}

/// Whether a `let` has constraints that belong to its result.
pub(crate) fn owns_constraints(items: &[LetItem], result: &Expr) -> bool {
    result.ty.has_var()
        && items
            .iter()
            .any(|item| matches!(item, LetItem::Constraint(c) if !c.is_binding))
}

/// Moves an expression out, and leaves `root` in its place.
pub(crate) fn take(expr: &mut Expr) -> Expr {
    use microzinc_ir::checked::ExprKind::Root;
    let root = Expr {
        kind: Root,
        ty: microzinc_types::Type::Pred,
        span: expr.span,
    };
    std::mem::replace(expr, root)
}
