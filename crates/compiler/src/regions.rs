//! Removes the instructions that free the heap from code that puts nothing on it.
//!
//! The emitter makes a region of every iteration and every recursive call, since it cannot know
//! what the functions that it has not seen yet will allocate.

use std::ops::Range;

use microzinc_bytecode::{Instruction, Site};
use microzinc_types::Type;

use crate::assembler::Assembly;

pub(crate) struct Region {
    /// The code whose garbage it frees.
    pub covers: Range<usize>,
    /// The instructions that do so.
    pub guards: Vec<usize>,
}

pub(crate) fn prune(assemblies: &mut [Assembly], sites: &[Site]) {
    let allocating = allocating_functions(assemblies, sites);
    for assembly in assemblies
        .iter_mut()
        .filter(|assembly| !assembly.regions.is_empty())
    {
        let mut litters: Vec<bool> = (assembly.code.iter())
            .map(|instruction| {
                instruction.is_some_and(|own| match own.callee() {
                    Some(function) => allocating[function.index()],
                    None => allocates(own, sites),
                })
            })
            .collect();
        for &product in &assembly.products {
            litters[product] = false;
        }
        for region in &assembly.regions {
            if !litters[region.covers.clone()].contains(&true) {
                region
                    .guards
                    .iter()
                    .for_each(|&guard| assembly.code[guard] = None);
            }
        }
    }
}

/// For each function, whether it or anything that it calls allocates.
fn allocating_functions(assemblies: &[Assembly], sites: &[Site]) -> Vec<bool> {
    let mut callers = vec![Vec::new(); assemblies.len()];
    let mut pending = Vec::new();
    for (caller, assembly) in assemblies.iter().enumerate() {
        for &instruction in assembly.code.iter().flatten() {
            match instruction.callee() {
                Some(function) => callers[function.index()].push(caller),
                None if allocates(instruction, sites) => pending.push(caller),
                None => {}
            }
        }
    }
    let mut allocating = vec![false; assemblies.len()];
    while let Some(function) = pending.pop() {
        allocating[function] = true;
        pending.append(&mut callers[function]);
    }
    allocating
}

fn allocates(instruction: Instruction, sites: &[Site]) -> bool {
    use Instruction as I;
    match instruction {
        I::Tuple { .. } | I::Range { .. } | I::List { .. } | I::Reshape { .. } => true,
        I::EndList { .. } | I::EndIndexed { .. } | I::Adopt { .. } | I::Recall { .. } => true,
        I::Builtin { site, .. } | I::Lift { site, .. } => {
            Type::is_on_heap(&sites[site.index()].signature.result)
        }
        _ => false,
    }
}
