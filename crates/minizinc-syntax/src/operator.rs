//! The operators, their spellings and how tightly they bind.

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Loosest,
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Comparison,
    Membership,
    Union,
    Intersection,
    Range,
    Sum,
    Product,
    Sign,
    Power,
    Negation,
    Concatenation,
    Default,
    Backquote,
}

impl Level {
    /// Whether `a op b op c` may be written without brackets.
    pub(crate) fn chains(self) -> bool {
        !matches!(self, Self::Comparison | Self::Membership | Self::Range)
    }
}

macro_rules! operators {
    ($($variant:ident $name:literal $level:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op {
            $($variant,)*
        }

        impl Op {
            /// The ASCII spelling, which is also the name of the function that overloads it.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            pub fn from_name(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => None,
                }
            }

            pub(crate) fn level(self) -> Level {
                match self {
                    $(Self::$variant => Level::$level,)*
                }
            }
        }
    };
}

operators! {
    Equivalent "<->" Equivalence,
    Implies "->" Implication,
    ImpliedBy "<-" Implication,
    Or "\\/" Disjunction,
    Xor "xor" Disjunction,
    And "/\\" Conjunction,
    Eq "=" Comparison,
    Ne "!=" Comparison,
    Lt "<" Comparison,
    Le "<=" Comparison,
    Gt ">" Comparison,
    Ge ">=" Comparison,
    WeakEq "~=" Comparison,
    WeakNe "~!=" Comparison,
    In "in" Membership,
    Subset "subset" Membership,
    Superset "superset" Membership,
    Union "union" Union,
    Diff "diff" Union,
    Symdiff "symdiff" Union,
    Intersect "intersect" Intersection,
    Range ".." Range,
    RangeOpenLow "<.." Range,
    RangeOpenHigh "..<" Range,
    RangeOpen "<..<" Range,
    Plus "+" Sum,
    Minus "-" Sum,
    WeakPlus "~+" Sum,
    WeakMinus "~-" Sum,
    Times "*" Product,
    Divide "/" Product,
    Div "div" Product,
    Mod "mod" Product,
    WeakTimes "~*" Product,
    WeakDivide "~/" Product,
    WeakDiv "~div" Product,
    Power "^" Power,
    Not "not" Negation,
    Concat "++" Concatenation,
    Default "default" Default,
}

impl Op {
    pub fn is_range(self) -> bool {
        self.level() == Level::Range
    }
}
