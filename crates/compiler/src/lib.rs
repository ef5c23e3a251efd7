//! Compiles checked MicroZinc to register bytecode.
//!
//! [`compile`] is the list of passes. The tree passes keep the order in which anything can fail or
//! post a constraint, so they never change what a program does.

mod assembler;
mod emit;
mod entry;
mod fold;
mod invariants;
mod nest;
mod pack;
mod purity;
mod recursion;
mod regions;
mod tables;
mod unit;

use microzinc_bytecode::{Library, Program};
use microzinc_diagnostics::{Diagnostic, Sources};
use microzinc_ir::checked;

/// Compiles a program, whose spans point into `sources`, for a solver library.
///
/// # Errors
/// Where the program passes a limit of the bytecode. The sources come back with the error.
pub fn compile(
    program: checked::Program,
    sources: Sources,
    library: Library,
) -> Result<Program, Box<(Diagnostic, Sources)>> {
    match translate(program) {
        Ok(program) => Ok(Program {
            sources,
            library,
            ..program
        }),
        Err(diagnostic) => Err(Box::new((diagnostic, sources))),
    }
}

fn translate(program: checked::Program) -> Result<Program, Diagnostic> {
    let mut module = entry::arrange(program)?;
    for unit in &mut module.units {
        fold::fold(unit);
        nest::nest(unit);
        pack::pack(&mut unit.function);
    }
    let cycles = recursion::Cycles::of(&module.units);
    let mut tables = tables::Tables::new(std::mem::take(&mut module.program));
    let (mut assemblies, mut headings) = (Vec::new(), Vec::new());
    for unit in module.units {
        assemblies.push(emit::emit(&unit, &cycles, &mut tables)?);
        headings.push(unit.into_heading());
    }
    regions::prune(&mut assemblies, &tables.program.sites);
    for (assembly, heading) in assemblies.into_iter().zip(headings) {
        assembly.link(heading, &mut tables.program);
    }
    Ok(tables.program)
}
