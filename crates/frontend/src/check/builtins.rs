//! Finds the built-in, or the FlatZinc built-in, that a call means.

use std::fmt::Display;
use std::sync::Arc;

use microzinc_flatzinc as flatzinc;
use microzinc_ir::checked::{Native, NativeForm};
use microzinc_types::{Builtin, Inst, Signature, Type};
use rustc_hash::FxHashMap;

/// Both tables, indexed for calls.
pub(crate) struct Library {
    builtins: FxHashMap<&'static str, Vec<Builtin>>,
    /// By built-in and number of arguments, so that all calls share one.
    natives: FxHashMap<(flatzinc::Builtin, usize), Arc<Native>>,
}

impl Default for Library {
    fn default() -> Self {
        let mut builtins = FxHashMap::<_, Vec<_>>::default();
        for builtin in Builtin::all() {
            builtins.entry(builtin.name()).or_default().push(builtin);
        }
        Self {
            builtins,
            natives: FxHashMap::default(),
        }
    }
}

impl Library {
    pub fn builtin(&self, name: &str, arguments: &[Type]) -> Option<(Builtin, Signature)> {
        let mut overloads = self.builtins.get(name)?.iter();
        overloads.find_map(|&builtin| Some((builtin, builtin.fit(arguments)?)))
    }

    /// The FlatZinc built-in that takes these arguments, or that defines one more.
    pub fn flatzinc(&mut self, name: &str, arguments: &[Type]) -> Option<Arc<Native>> {
        let count = arguments.len();
        let builtin = flatzinc::Builtin::find(name, count).or_else(|| {
            flatzinc::Builtin::find(name, count + 1).filter(|builtin| builtin.defines_last())
        })?;
        let entry = self.natives.entry((builtin, count));
        let native = entry.or_insert_with(|| Arc::new(native(builtin, count)));
        let mut pairs = arguments.iter().zip(&native.signature.parameters);
        pairs
            .all(|(found, ty)| found.is_subtype_of(ty))
            .then(|| native.clone())
    }

    pub fn names<'a>(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let flatzinc = flatzinc::Builtin::ALL.iter().map(|builtin| builtin.name());
        Builtin::all()
            .map(Builtin::name)
            .chain(flatzinc)
            .map(|name| name as &'a str)
    }

    /// A note for each way of calling a name.
    pub fn overloads(&self, name: &str) -> Vec<String> {
        fn note<T: Display>(name: &str, parameters: &[T], result: &T) -> String {
            format!("there is `{result}: {name}({})`", listed(parameters))
        }
        let builtins = Builtin::named(name).map(|row| note(name, row.parameters(), row.result()));
        let mut notes: Vec<String> = builtins.collect();
        for &builtin in flatzinc::Builtin::ALL
            .iter()
            .filter(|row| row.name() == name)
        {
            let arity = builtin.parameters().len();
            for count in arity - usize::from(builtin.defines_last())..=arity {
                let Signature { parameters, result } = native(builtin, count).signature;
                notes.push(note(name, &parameters, &result));
            }
        }
        notes.dedup();
        notes
    }
}

pub(super) fn listed(types: &[impl Display]) -> String {
    Vec::from_iter(types.iter().map(ToString::to_string)).join(", ")
}

/// A FlatZinc built-in as it is called with `count` arguments: all, or all but the last.
fn native(builtin: flatzinc::Builtin, count: usize) -> Native {
    let mut parameters: Vec<Type> = builtin.parameters().iter().map(parameter_type).collect();
    let (form, result) = match (parameters.split_off(count).pop(), builtin.reified()) {
        (Some(defined), _) => (NativeForm::Function, defined),
        (None, Some(_)) => (NativeForm::Relation, Type::VAR_BOOL),
        (None, None) => (NativeForm::Predicate, Type::Pred),
    };
    Native {
        name: builtin.name().into(),
        signature: Signature { parameters, result },
        form,
    }
}

fn parameter_type(parameter: &flatzinc::Parameter) -> Type {
    let inst = if parameter.is_var {
        Inst::Var
    } else {
        Inst::Par
    };
    let scalar = match parameter.kind {
        flatzinc::Kind::Bool => Type::Bool(inst),
        flatzinc::Kind::Int => Type::Int(inst),
        flatzinc::Kind::Float => Type::Float(inst),
        flatzinc::Kind::Set => Type::IntSet(inst),
        flatzinc::Kind::FloatSet => Type::FloatSet,
        flatzinc::Kind::String => Type::String,
    };
    if parameter.is_array {
        Type::array(1, scalar)
    } else {
        scalar
    }
}
