//! Makes the variables of a declaration, and holds values to their declared domains.

use microzinc_bytecode::{Callee, Site};
use microzinc_flatzinc::Kind;
use microzinc_types::{Inst, Type};
use microzinc_values::ranges::{self, Range};
use microzinc_values::{Indexing, show};

use crate::fault::{Outcome, error, malformed, undefined};
use crate::heap::{MAX_HEAP_WORDS, describe, places, size_of_range};
use crate::runtime::Runtime;
use crate::value::Value;

fn name(site: &Site) -> &str {
    match &site.callee {
        Callee::Declaration(name) => name,
        _ => "",
    }
}

impl Runtime<'_> {
    pub fn fresh(&mut self, site: &Site, domain: Value) -> Outcome<Value> {
        let all_floats = [[f64::NEG_INFINITY, f64::INFINITY]];
        let variable = match (&site.signature.result, &site.signature.parameters[..]) {
            (&Type::VAR_BOOL, []) => self.store.new_bool(),
            (&Type::VAR_INT, []) => self.store.new_int(&[ranges::ALL]),
            (&Type::VAR_INT, [Type::INT_SET]) => self.store.new_int(self.heap.checked_set(domain)?),
            (&Type::VAR_FLOAT, []) => self.store.new_float(&all_floats),
            (&Type::VAR_FLOAT, [Type::FloatSet]) => {
                self.store.new_float(self.heap.float_set(domain)?)
            }
            (&Type::VAR_INT_SET, [Type::INT_SET])
                if ranges::card(self.heap.checked_set(domain)?).is_some() =>
            {
                self.store.new_set(self.heap.checked_set(domain)?)
            }
            (&Type::VAR_INT_SET, _) => {
                return Err(error(format!(
                    "the set variable `{}` needs a finite domain",
                    name(site)
                )));
            }
            _ => {
                return Err(error(format!(
                    "`{}` is not a variable, so it needs a definition",
                    name(site)
                )));
            }
        };
        Ok(variable.into())
    }

    /// Holds a value, or each member of an array, to a domain.
    pub fn conform(&mut self, site: &Site, value: Value, domain: Value) -> Outcome<()> {
        let ty = &site.signature.result;
        let Some(member) = ty.member() else {
            return self.conform_scalar(site, value, ty, domain);
        };
        let mut addresses = self.heap.member_addresses(value)?;
        addresses.try_for_each(|address| {
            self.conform_scalar(site, self.heap.word(address)?, member, domain)
        })
    }

    #[inline]
    fn conform_scalar(
        &mut self,
        site: &Site,
        value: Value,
        ty: &Type,
        domain: Value,
    ) -> Outcome<()> {
        let heap = &self.heap;
        let covers = |[low, high]: [f64; 2]| -> Outcome<bool> {
            Ok(heap
                .float_set(domain)?
                .iter()
                .any(|outer| outer[0] <= low && high <= outer[1]))
        };
        let holds = match ty {
            Type::Int(Inst::Par) => ranges::contains(heap.set(domain)?, value.int()),
            Type::IntSet(Inst::Par) => ranges::is_subset(heap.set(value)?, heap.set(domain)?),
            Type::Float(Inst::Par) => covers([value.float(); 2])?,
            Type::FloatSet => heap.float_set(value)?.iter().try_fold(true, |all, &part| {
                covers(part).map(|is_covered| all && is_covered)
            })?,
            _ => return self.restrict(value, ty, domain),
        };
        if holds {
            return Ok(());
        }
        let domain_type = site.signature.parameters.first().ok_or_else(malformed)?;
        let (value, domain) = (
            show(&self.export(value, ty)?),
            show(&self.export(domain, domain_type)?),
        );
        Err(undefined(format!(
            "`{}` has the value {value}, outside its domain {domain}",
            name(site)
        )))
    }

    fn restrict(&mut self, value: Value, ty: &Type, domain: Value) -> Outcome<()> {
        match *ty {
            Type::VAR_INT => self
                .store
                .restrict_int(self.term(value, Kind::Int)?, self.heap.checked_set(domain)?)?,
            Type::VAR_FLOAT => self
                .store
                .restrict_float(self.term(value, Kind::Float)?, self.heap.float_set(domain)?)?,
            Type::VAR_INT_SET => self
                .store
                .restrict_set(self.term(value, Kind::Set)?, self.heap.checked_set(domain)?)?,
            _ => return Err(malformed()),
        }
        self.check_store()
    }

    pub fn check_index_set(
        &self,
        site: &Site,
        array: Value,
        dimension: usize,
        set: Value,
    ) -> Outcome<()> {
        let (array, declared) = (self.heap.array(array)?, self.heap.index_set(set)?);
        let found = array.index_set(dimension).ok_or_else(malformed)?;
        if found == declared {
            return Ok(());
        }
        let index_sets = array.index_sets();
        let mut expected = index_sets.clone();
        expected[dimension] = declared;
        let (name, expected, found) = (name(site), describe(&expected), describe(&index_sets));
        Err(error(format!(
            "`{name}` is declared with the index sets {expected}, but its value has {found}"
        )))
    }

    /// An array under the declared index sets, if they fit, and it is empty or its data left them open.
    pub fn adopt(&mut self, array: Value, declared: &[Range]) -> Outcome<Value> {
        let header = self.heap.array(array)?;
        let mut declared = declared.to_vec();
        // An index set that is not declared is still the array's own, and a flat list decides its size.
        let is_open = |&at: &usize| header.index_set(at) == declared.get(at).copied();
        let open = (0..declared.len())
            .take(1)
            .chain((0..declared.len()).rev())
            .find(is_open);
        if let (Indexing::Length, Some(at), 1..) = (header.indexing(), open, header.length) {
            declared[at] = [1, 1];
            declared[at][1] = (header.length / places(&declared).max(1)) as i64;
        }
        let same_sizes = || {
            let sizes = header.index_sets().into_iter().map(size_of_range);
            sizes.eq(declared.iter().copied().map(size_of_range))
        };
        let fits = header.length == places(&declared)
            && match header.indexing() {
                _ if header.length == 0 => true,
                Indexing::Exact => false,
                Indexing::Sizes => same_sizes(),
                Indexing::Length => true,
            };
        if fits {
            self.heap.reshape(array, &declared, Indexing::Exact)
        } else {
            Ok(array)
        }
    }

    /// `count` times the size of an index set.
    pub fn extent(&self, count: Value, set: Value) -> Outcome<Value> {
        let size = places(&[self.heap.index_set(set)?]);
        let product = size
            .checked_mul(count.low())
            .filter(|&product| product <= MAX_HEAP_WORDS);
        product
            .map(Value::from)
            .ok_or_else(|| error(format!("an array has at most {MAX_HEAP_WORDS} members")))
    }
}
