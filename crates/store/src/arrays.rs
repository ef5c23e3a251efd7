//! The arrays that constraints take. Each is held once, and a constant one goes into the flat
//! model without a copy.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use microzinc_flatzinc::Term;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// For an array this long, it pays to remember what was found out about it.
pub(crate) const LONG: usize = 16;

#[derive(Clone, Default)]
pub(crate) struct Arrays {
    all: Vec<Array>,
    table: HashTable<u32>,
    /// The long array that last lay at an address: comparing is faster than hashing.
    by_address: FxHashMap<(usize, usize), u32>,
}

#[derive(Clone)]
pub(crate) struct Array {
    pub members: Arc<[Term]>,
    /// The newest variable among them.
    pub newest: Option<u32>,
    hash: u64,
}

impl Array {
    /// Its members, unless all are constants.
    pub fn open_members(&self) -> &[Term] {
        if self.newest.is_some() {
            &self.members
        } else {
            &[]
        }
    }

    fn is(&self, members: &[Term]) -> bool {
        bytemuck::cast_slice::<_, u64>(&self.members) == bytemuck::cast_slice::<_, u64>(members)
    }
}

impl std::ops::Index<u32> for Arrays {
    type Output = Array;

    #[inline]
    fn index(&self, id: u32) -> &Array {
        &self.all[id as usize]
    }
}

impl Arrays {
    pub fn intern(&mut self, members: &[Term]) -> u32 {
        if members.len() < LONG {
            return self.look_up(members);
        }
        let place = (members.as_ptr().addr(), members.len());
        if let Some(&id) = self.by_address.get(&place)
            && self[id].is(members)
        {
            return id;
        }
        let id = self.look_up(members);
        self.by_address.insert(place, id);
        id
    }

    fn look_up(&mut self, members: &[Term]) -> u32 {
        let hash = FxBuildHasher.hash_one(members);
        if let Some(&id) = self.table.find(hash, |&id| self[id].is(members)) {
            return id;
        }
        let id = self.all.len() as u32;
        let newest = members
            .iter()
            .filter_map(|member| member.as_variable())
            .max();
        self.all.push(Array {
            members: members.into(),
            newest,
            hash,
        });
        self.table
            .insert_unique(hash, id, |&id| self.all[id as usize].hash);
        id
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Forgets all but the first `count` arrays.
    pub fn truncate(&mut self, count: usize) {
        for (id, array) in (count as u32..).zip(self.all.drain(count..)) {
            if let Ok(entry) = self.table.find_entry(array.hash, |&other| other == id) {
                entry.remove();
            }
        }
        self.by_address = FxHashMap::default();
    }
}
