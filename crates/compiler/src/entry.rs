//! Gives a program the form in which the host sees it: all data and all output are globals, each
//! global has a function that initialises it, and the entry takes no arguments.

use microzinc_bytecode::{self as bytecode, GlobalKind};
use microzinc_diagnostics::Diagnostic;
use microzinc_ir::checked::{
    Declaration, Domain, Expr, ExprKind, Function, FunctionId, Global, GlobalId, LetItem, Local,
    Program,
};
use microzinc_types::Type;

use crate::unit::{Role, Unit};

/// The functions to compile, and the program that awaits their code.
pub(crate) struct Module {
    pub units: Vec<Unit>,
    pub program: bytecode::Program,
}

pub(crate) fn arrange(program: Program) -> Result<Module, Diagnostic> {
    let Program {
        functions,
        mut globals,
        main,
    } = program;
    let mut module = Module {
        units: Vec::new(),
        program: bytecode::Program::default(),
    };
    let entry = main
        .map(|id| entry(id, &functions[id.0 as usize], &mut globals))
        .transpose()?;
    for function in functions {
        let is_output_item = function.is_output_item;
        let id = module.add(function, Role::Function);
        if is_output_item {
            module.program.output_item = Some(id);
        }
    }
    for global in globals {
        module.add_global(global);
    }
    if let Some(main) = main {
        module.add_outputs(main);
    }
    module.program.entry = entry.map(|entry| module.add(entry, Role::Entry));
    Ok(module)
}

/// Adds a global for each parameter of `main`, and gives the function that passes them to it.
fn entry(
    id: FunctionId,
    main: &Function,
    globals: &mut Vec<Global>,
) -> Result<Function, Diagnostic> {
    let first = globals.len() as u32;
    let mut arguments = Vec::new();
    for parameter in &main.parameters {
        let Local { name, ty, span } = &main.locals[parameter.local.0 as usize];
        if ty.has_var() {
            return Err(Diagnostic::error(format!(
                "the parameter `{name}` of `main` is not `par`"
            ))
            .label(*span, format!("expected data, found `{ty}`"))
            .hint("declare variables in the `let` of `main`"));
        }
        let kind = ExprKind::Global(GlobalId(globals.len() as u32));
        arguments.push(Expr {
            kind,
            ty: ty.clone(),
            span: *span,
        });
        let mut declaration = parameter.clone();
        let count = main.parameters.len() as u32;
        declaration.for_each_child_mut(&mut |expr| globalise(expr, first, count));
        globals.push(Global {
            locals: main.locals.clone(),
            declaration,
        });
    }
    let call = Expr {
        kind: ExprKind::Call(id, arguments),
        ty: main.result.clone(),
        span: main.span,
    };
    Ok(synthetic("entry".into(), Vec::new(), Vec::new(), call))
}

/// Makes the first `count` locals mean the globals from `first` on.
fn globalise(expr: &mut Expr, first: u32, count: u32) {
    match expr.kind {
        ExprKind::Local(local) if local.0 < count => {
            expr.kind = ExprKind::Global(GlobalId(first + local.0));
        }
        _ => expr.for_each_child_mut(&mut |child| globalise(child, first, count)),
    }
}

fn synthetic(
    name: String,
    locals: Vec<Local>,
    parameters: Vec<Declaration>,
    body: Expr,
) -> Function {
    Function {
        name,
        source_name: None,
        span: body.span,
        locals,
        parameters,
        result: body.ty.clone(),
        result_domain: Domain::Any,
        is_cached: false,
        is_output_item: false,
        annotations: Vec::new(),
        body,
    }
}

/// Whether a declared type says all that is needed to make a value of new variables.
fn makes_variables(ty: &Type, domain: &Domain) -> bool {
    match (ty, domain) {
        (Type::Array(_, ty), Domain::Array { index_sets, member }) => {
            index_sets.iter().all(Option::is_some) && makes_variables(ty, member)
        }
        (Type::Tuple(types), Domain::Tuple(fields)) => types
            .iter()
            .zip(fields)
            .all(|(ty, field)| makes_variables(ty, field)),
        (Type::Tuple(types), _) => types.iter().all(|ty| makes_variables(ty, &Domain::Any)),
        _ => ty.is_var(),
    }
}

fn describe(local: &Local, declaration: &Declaration, kind: GlobalKind) -> bytecode::Global {
    bytecode::Global {
        name: local.name.clone(),
        span: local.span,
        ty: local.ty.clone(),
        kind,
        initialiser: None,
        is_output: declaration.is_output,
        shape: declaration.shape.clone(),
    }
}

impl Module {
    fn add(&mut self, function: Function, role: Role) -> bytecode::FunctionId {
        let id = bytecode::FunctionId(self.units.len() as u32);
        self.units.push(Unit { id, function, role });
        id
    }

    fn next_global(&self) -> bytecode::GlobalId {
        bytecode::GlobalId(self.program.globals.len() as u32)
    }

    fn add_global(
        &mut self,
        Global {
            locals,
            declaration,
        }: Global,
    ) {
        let local = &locals[declaration.local.0 as usize];
        let kind = match declaration.definition {
            Some(_) if declaration.is_output_only => GlobalKind::OutputOnly,
            Some(_) => GlobalKind::Defined,
            None if makes_variables(&local.ty, &declaration.domain) => GlobalKind::Decision,
            None => GlobalKind::Parameter,
        };
        let mut global = describe(local, &declaration, kind);
        let expr = |kind| Expr {
            kind,
            ty: global.ty.clone(),
            span: global.span,
        };
        let value = expr(ExprKind::Local(declaration.local));
        let declaration = Declaration {
            is_output: false,
            ..declaration
        };
        let (parameters, body) = if kind == GlobalKind::Parameter {
            (vec![declaration], value)
        } else {
            (
                Vec::new(),
                expr(ExprKind::Let(
                    vec![LetItem::Declaration(declaration)],
                    value.into(),
                )),
            )
        };
        let function = synthetic(global.name.clone(), locals, parameters, body);
        global.initialiser = Some(self.add(function, Role::Initialiser(self.next_global())));
        self.program.globals.push(global);
    }

    fn add_outputs(&mut self, main: FunctionId) {
        let function = &self.units[main.0 as usize].function;
        let mut outputs = Vec::new();
        if let ExprKind::Let(items, _) = &function.body.kind {
            for item in items {
                if let LetItem::Declaration(
                    declaration @ Declaration {
                        is_output: true, ..
                    },
                ) = item
                {
                    outputs.push((declaration.local, self.next_global()));
                    let local = &function.locals[declaration.local.0 as usize];
                    self.program
                        .globals
                        .push(describe(local, declaration, GlobalKind::Local));
                }
            }
        }
        outputs.sort_by_key(|(local, _)| local.0);
        self.units[main.0 as usize].role = Role::Main(outputs);
    }
}
