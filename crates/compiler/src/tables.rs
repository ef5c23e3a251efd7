//! Fills the program's tables of constants, sites and layouts, each entry once.

use std::sync::Arc;

use microzinc_bytecode::{Callee, Constant, ConstantId, LayoutId, Program, Site, SiteId};
use microzinc_types::{Signature, Type};
use microzinc_values::Datum;
use microzinc_values::ranges::Range;
use rustc_hash::FxHashMap;

pub(crate) struct Tables {
    pub program: Program,
    constants: FxHashMap<(Type, Identity), ConstantId>,
    sites: FxHashMap<Site, SiteId>,
    layouts: FxHashMap<Vec<Type>, LayoutId>,
}

/// Tells constants apart: small ones by value, and the others by address.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Bits(u64),
    Text(String),
    Set(Vec<Range>),
    Address(*const Datum),
}

impl Tables {
    pub fn new(program: Program) -> Self {
        Self {
            program,
            constants: FxHashMap::default(),
            sites: FxHashMap::default(),
            layouts: FxHashMap::default(),
        }
    }

    pub fn constant(&mut self, ty: &Type, value: Arc<Datum>) -> ConstantId {
        let identity = match &*value {
            Datum::Int(value) => Identity::Bits(value.cast_unsigned()),
            Datum::Float(value) => Identity::Bits(value.to_bits()),
            Datum::String(text) => Identity::Text(text.clone()),
            Datum::IntSet(ranges) => Identity::Set(ranges.clone()),
            _ => Identity::Address(Arc::as_ptr(&value)),
        };
        let constants = &mut self.program.constants;
        *self
            .constants
            .entry((ty.clone(), identity))
            .or_insert_with(|| {
                ConstantId(append(
                    constants,
                    Constant {
                        ty: ty.clone(),
                        value,
                    },
                ))
            })
    }

    pub fn site(&mut self, callee: Callee, parameters: Vec<Type>, result: Type) -> SiteId {
        let site = Site {
            callee,
            signature: Signature { parameters, result },
        };
        let sites = &mut self.program.sites;
        *self
            .sites
            .entry(site)
            .or_insert_with_key(|site| SiteId(append(sites, site.clone())))
    }

    pub fn layout(&mut self, types: Vec<Type>) -> LayoutId {
        let layouts = &mut self.program.layouts;
        *self
            .layouts
            .entry(types)
            .or_insert_with_key(|types| LayoutId(append(layouts, types.clone())))
    }
}

fn append<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}
