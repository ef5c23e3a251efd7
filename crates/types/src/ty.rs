//! Types and subtyping.

use std::fmt;
use std::sync::Arc;

/// Whether a value is known while flattening, or may be left to the solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Inst {
    Par,
    Var,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// Has no values, and is a subtype of every type: the members of `[]`, the result of `abort`.
    Never,
    /// Enforces constraints, and gives no value.
    Pred,
    Bool(Inst),
    Int(Inst),
    Float(Inst),
    IntSet(Inst),
    FloatSet,
    String,
    Ann,
    /// The number of dimensions, and the type of the members.
    Array(u8, Arc<Type>),
    Tuple(Arc<[Type]>),
}

impl Type {
    pub const BOOL: Self = Self::Bool(Inst::Par);
    pub const INT: Self = Self::Int(Inst::Par);
    pub const FLOAT: Self = Self::Float(Inst::Par);
    pub const INT_SET: Self = Self::IntSet(Inst::Par);
    pub const VAR_BOOL: Self = Self::Bool(Inst::Var);
    pub const VAR_INT: Self = Self::Int(Inst::Var);
    pub const VAR_FLOAT: Self = Self::Float(Inst::Var);
    pub const VAR_INT_SET: Self = Self::IntSet(Inst::Var);

    pub fn array(dimensions: u8, member: Type) -> Self {
        Self::Array(dimensions, Arc::new(member))
    }

    /// The type of an array's members.
    pub fn member(&self) -> Option<&Type> {
        match self {
            Self::Array(_, member) => Some(member),
            _ => None,
        }
    }

    /// Whether this is a Boolean, number or set that may be a variable.
    pub fn is_var(&self) -> bool {
        use Inst::Var;
        matches!(
            self,
            Self::Bool(Var) | Self::Int(Var) | Self::Float(Var) | Self::IntSet(Var)
        )
    }

    /// Whether a value may hold a variable anywhere outside annotations.
    pub fn has_var(&self) -> bool {
        match self {
            Self::Array(_, member) => member.has_var(),
            Self::Tuple(fields) => fields.iter().any(Self::has_var),
            scalar => scalar.is_var(),
        }
    }

    /// Whether a value is an address on the VM's heap, and not whole in its 8 bytes.
    pub fn is_on_heap(&self) -> bool {
        matches!(
            self,
            Self::IntSet(Inst::Par)
                | Self::FloatSet
                | Self::String
                | Self::Array(..)
                | Self::Tuple(_)
        )
    }

    /// This type with every Boolean, number and set of integers made `par` or `var`.
    #[must_use]
    pub fn with_inst(&self, inst: Inst) -> Self {
        match self {
            Self::Bool(_) => Self::Bool(inst),
            Self::Int(_) => Self::Int(inst),
            Self::Float(_) => Self::Float(inst),
            Self::IntSet(_) => Self::IntSet(inst),
            Self::Array(dimensions, member) => Self::array(*dimensions, member.with_inst(inst)),
            Self::Tuple(fields) => Self::Tuple(fields.iter().map(|f| f.with_inst(inst)).collect()),
            other => other.clone(),
        }
    }

    pub fn is_subtype_of(&self, other: &Type) -> bool {
        use Type::{Array, Bool, Float, FloatSet, Int, IntSet, Never, Tuple};
        match (self, other) {
            (Never, _) | (IntSet(Inst::Par), FloatSet) => true,
            (Bool(a), Bool(b) | Int(b) | Float(b))
            | (Int(a), Int(b) | Float(b))
            | (Float(a), Float(b))
            | (IntSet(a), IntSet(b)) => a <= b,
            (Array(m, a), Array(n, b)) => m == n && a.is_subtype_of(b),
            (Tuple(a), Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.is_subtype_of(b))
            }
            _ => self == other,
        }
    }

    /// The least type of which both are subtypes.
    pub fn join(&self, other: &Type) -> Option<Type> {
        use Type::{Array, Bool, Float, Int, Tuple};
        match (self, other) {
            _ if other.is_subtype_of(self) => Some(self.clone()),
            _ if self.is_subtype_of(other) => Some(other.clone()),
            (Bool(_) | Int(_), Float(_)) | (Float(_), Bool(_) | Int(_)) => Some(Self::VAR_FLOAT),
            (Bool(_), Int(_)) | (Int(_), Bool(_)) => Some(Self::VAR_INT),
            (Array(m, a), Array(n, b)) if m == n => Some(Self::array(*m, a.join(b)?)),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => a
                .iter()
                .zip(b.iter())
                .map(|(a, b)| a.join(b))
                .collect::<Option<_>>()
                .map(Tuple),
            _ => None,
        }
    }
}

impl fmt::Display for Inst {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Par => "par",
            Self::Var => "var",
        })
    }
}

/// As it is written in MicroZinc.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("never"),
            Self::Pred => f.write_str("pred"),
            Self::Bool(inst) => write!(f, "{inst} bool"),
            Self::Int(inst) => write!(f, "{inst} int"),
            Self::Float(inst) => write!(f, "{inst} float"),
            Self::IntSet(inst) => write!(f, "{inst} set of int"),
            Self::FloatSet => f.write_str("par set of float"),
            Self::String => f.write_str("string"),
            Self::Ann => f.write_str("ann"),
            Self::Array(dimensions, member) => {
                write!(
                    f,
                    "array[{}] of {member}",
                    vec!["int"; usize::from(*dimensions)].join(", ")
                )
            }
            Self::Tuple(fields) => {
                let fields: Vec<String> = fields.iter().map(Self::to_string).collect();
                write!(f, "tuple({})", fields.join(", "))
            }
        }
    }
}
