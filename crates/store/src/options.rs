//! Whether to simplify, and for which solver.

use microzinc_flatzinc::Builtin;
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub struct Options {
    pub simplify: bool,
    pub target: Target,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            simplify: true,
            target: Target::default(),
        }
    }
}

/// The predicates that a solver takes. By default, the built-ins that every solver has.
#[derive(Clone, Debug)]
pub struct Target {
    builtins: [bool; Builtin::ALL.len()],
    /// The predicates that have a half-reified form, by their plain names.
    implied: FxHashSet<String>,
}

impl Default for Target {
    fn default() -> Self {
        Self {
            builtins: std::array::from_fn(|index| !Builtin::ALL[index].is_optional()),
            implied: FxHashSet::default(),
        }
    }
}

impl Target {
    /// The solver takes this optional built-in or `_imp` predicate. Other names change nothing.
    pub fn add(&mut self, name: &str) {
        self.set(name, true);
        self.implied
            .extend(name.strip_suffix("_imp").map(str::to_owned));
    }

    /// The solver lacks this built-in, so it is not chosen as the shorthand of a general form.
    pub fn remove(&mut self, name: &str) {
        self.set(name, false);
    }

    fn set(&mut self, name: &str, is_taken: bool) {
        for builtin in (1..=4).filter_map(|arity| Builtin::find(name, arity)) {
            self.builtins[builtin as usize] = is_taken;
        }
    }

    pub(crate) fn takes(&self, builtin: Builtin) -> bool {
        self.builtins[builtin as usize]
    }

    pub(crate) fn half_reifies(&self, name: &str) -> bool {
        !self.implied.is_empty() && self.implied.contains(name)
    }
}
