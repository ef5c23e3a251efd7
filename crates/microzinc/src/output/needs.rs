//! Which variables the text of a solution can depend on.

use microzinc_bytecode::{FunctionId, GlobalId, GlobalKind, Operand, Program};
use microzinc_types::Type;

/// The globals with terms in them that are shown, or that an `output_only` global or the output
/// item can come to read, in their order. Other globals are the same in every solution.
pub(super) fn variables(
    program: &Program,
    shown: &[GlobalId],
    item: Option<FunctionId>,
) -> Vec<GlobalId> {
    let mut is_read = vec![false; program.globals.len()];
    let mut is_called = vec![false; program.functions.len()];
    let shown = shown.iter().map(|&id| Operand::GlobalId(id));
    let mut pending = Vec::from_iter(shown.chain(item.map(Operand::FunctionId)));
    while let Some(operand) = pending.pop() {
        match operand {
            Operand::GlobalId(id) if !std::mem::replace(&mut is_read[id.index()], true) => {
                let global = program.global(id);
                if global.kind == GlobalKind::OutputOnly {
                    pending.extend(global.initialiser.map(Operand::FunctionId));
                }
            }
            Operand::FunctionId(id) if !std::mem::replace(&mut is_called[id.index()], true) => {
                for instruction in program.code_of(id) {
                    instruction.for_each_operand(|operand| pending.push(operand));
                }
            }
            _ => {}
        }
    }
    let is_needed = |&id: &GlobalId| {
        let global = program.global(id);
        is_read[id.index()] && has_terms(&global.ty) && global.kind != GlobalKind::OutputOnly
    };
    program.global_ids().filter(is_needed).collect()
}

/// Whether a value refers to the store, as variables and the arguments of annotations do.
fn has_terms(ty: &Type) -> bool {
    match ty {
        Type::Array(_, member) => has_terms(member),
        Type::Tuple(fields) => fields.iter().any(has_terms),
        scalar => scalar.is_var() || *scalar == Type::Ann,
    }
}
