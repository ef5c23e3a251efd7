//! The table of built-ins.
//!
//! A call takes the first row of its name that fits its arguments, so rows of one name go from
//! the narrowest types to the widest. A `.uzb` names a built-in by its variant: a released variant
//! keeps its name and its meaning. Where a row says "undefined", `otherwise` can catch the fault.

use crate::Pattern::{self, Array, Is, List, Matrix, ParT, T, Tuple};
use crate::{Signature, Type};

const NEVER: Pattern = Is(Type::Never);
const PRED: Pattern = Is(Type::Pred);
const BOOL: Pattern = Is(Type::BOOL);
const INT: Pattern = Is(Type::INT);
const FLOAT: Pattern = Is(Type::FLOAT);
const SET: Pattern = Is(Type::INT_SET);
const FLOAT_SET: Pattern = Is(Type::FloatSet);
const STRING: Pattern = Is(Type::String);
const ANN: Pattern = Is(Type::Ann);
const VAR_BOOL: Pattern = Is(Type::VAR_BOOL);
const VAR_INT: Pattern = Is(Type::VAR_INT);
const VAR_FLOAT: Pattern = Is(Type::VAR_FLOAT);
const VAR_SET: Pattern = Is(Type::VAR_INT_SET);
/// The enums that a call needs. It does not read them: evaluating them has defined them.
const ENUMS: Pattern = Array(&SET);

struct Row {
    variant: &'static str,
    name: &'static str,
    parameters: &'static [Pattern],
    result: &'static Pattern,
    meaning: &'static str,
}

macro_rules! builtins {
    ($($variant:ident $name:literal ($($parameter:expr),*) -> $result:expr, $meaning:literal;)*) => {
        /// One overload of a built-in function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $(#[doc = $meaning] $variant,)*
        }

        const ALL: &[Builtin] = &[$(Builtin::$variant),*];

        static ROWS: &[Row] = &[$(Row {
            variant: stringify!($variant),
            name: $name,
            parameters: &[$($parameter),*],
            result: &$result,
            meaning: $meaning,
        }),*];
    };
}

builtins! {
    AddInt "add" (INT, INT) -> INT, "The sum. Overflow is an error, here and everywhere.";
    SubInt "sub" (INT, INT) -> INT, "The difference.";
    MulInt "mul" (INT, INT) -> INT, "The product.";
    DivInt "div" (INT, INT) -> INT, "The quotient, truncated; undefined for a divisor of 0.";
    ModInt "mod" (INT, INT) -> INT, "The remainder, with the dividend's sign; undefined for 0.";
    PowInt "pow" (INT, INT) -> INT, "The power, truncated; undefined for 0 to a negative one.";
    NegInt "neg" (INT) -> INT, "The negation.";
    AbsInt "abs" (INT) -> INT, "The magnitude.";
    MinInt "min" (INT, INT) -> INT, "The lesser.";
    MaxInt "max" (INT, INT) -> INT, "The greater.";
    EqInt "eq" (INT, INT) -> BOOL, "Whether they are equal.";
    NeInt "ne" (INT, INT) -> BOOL, "Whether they differ.";
    LtInt "lt" (INT, INT) -> BOOL, "Whether the first is less.";
    LeInt "le" (INT, INT) -> BOOL, "Whether the first is not greater.";
    GtInt "gt" (INT, INT) -> BOOL, "Whether the first is greater.";
    GeInt "ge" (INT, INT) -> BOOL, "Whether the first is not less.";

    AddFloat "add" (FLOAT, FLOAT) -> FLOAT, "The sum. A result that is no number is an error.";
    SubFloat "sub" (FLOAT, FLOAT) -> FLOAT, "The difference.";
    MulFloat "mul" (FLOAT, FLOAT) -> FLOAT, "The product.";
    DivFloat "divide" (FLOAT, FLOAT) -> FLOAT, "The quotient; undefined for a divisor of 0.";
    PowFloat "pow" (FLOAT, FLOAT) -> FLOAT, "The power; undefined where it is not real.";
    NegFloat "neg" (FLOAT) -> FLOAT, "The negation.";
    AbsFloat "abs" (FLOAT) -> FLOAT, "The magnitude.";
    MinFloat "min" (FLOAT, FLOAT) -> FLOAT, "The lesser.";
    MaxFloat "max" (FLOAT, FLOAT) -> FLOAT, "The greater.";
    EqFloat "eq" (FLOAT, FLOAT) -> BOOL, "Whether they are equal.";
    NeFloat "ne" (FLOAT, FLOAT) -> BOOL, "Whether they differ.";
    LtFloat "lt" (FLOAT, FLOAT) -> BOOL, "Whether the first is less.";
    LeFloat "le" (FLOAT, FLOAT) -> BOOL, "Whether the first is not greater.";
    GtFloat "gt" (FLOAT, FLOAT) -> BOOL, "Whether the first is greater.";
    GeFloat "ge" (FLOAT, FLOAT) -> BOOL, "Whether the first is not less.";
    Floor "floor" (FLOAT) -> INT, "Rounds down.";
    Ceil "ceil" (FLOAT) -> INT, "Rounds up.";
    Round "round" (FLOAT) -> INT, "Rounds to the nearest, and a half away from 0.";
    Random "random" () -> FLOAT, "The next of a fixed series of random numbers, strictly between 0 and 1.";
    Sqrt "sqrt" (FLOAT) -> FLOAT, "The square root; like those below, undefined outside its domain.";
    Exp "exp" (FLOAT) -> FLOAT, "The power of e.";
    Ln "ln" (FLOAT) -> FLOAT, "The natural logarithm.";
    Log2 "log2" (FLOAT) -> FLOAT, "The logarithm to base 2.";
    Log10 "log10" (FLOAT) -> FLOAT, "The logarithm to base 10.";
    Sin "sin" (FLOAT) -> FLOAT, "The sine.";
    Cos "cos" (FLOAT) -> FLOAT, "The cosine.";
    Tan "tan" (FLOAT) -> FLOAT, "The tangent.";
    Asin "asin" (FLOAT) -> FLOAT, "The inverse sine.";
    Acos "acos" (FLOAT) -> FLOAT, "The inverse cosine.";
    Atan "atan" (FLOAT) -> FLOAT, "The inverse tangent.";
    Sinh "sinh" (FLOAT) -> FLOAT, "The hyperbolic sine.";
    Cosh "cosh" (FLOAT) -> FLOAT, "The hyperbolic cosine.";
    Tanh "tanh" (FLOAT) -> FLOAT, "The hyperbolic tangent.";
    Asinh "asinh" (FLOAT) -> FLOAT, "The inverse hyperbolic sine.";
    Acosh "acosh" (FLOAT) -> FLOAT, "The inverse hyperbolic cosine.";
    Atanh "atanh" (FLOAT) -> FLOAT, "The inverse hyperbolic tangent.";

    And "and" (BOOL, BOOL) -> BOOL, "Whether both hold.";
    Or "or" (BOOL, BOOL) -> BOOL, "Whether either holds.";
    Not "not" (BOOL) -> BOOL, "The opposite.";

    EqValue "eq" (ParT, ParT) -> BOOL, "Whether two sets, strings, arrays or tuples are equal.";
    NeValue "ne" (ParT, ParT) -> BOOL, "Whether they differ.";
    LtValue "lt" (ParT, ParT) -> BOOL, "Whether the first comes earlier, member by member.";
    LeValue "le" (ParT, ParT) -> BOOL, "Whether the first does not come later.";

    Length "length" (Array(&T)) -> INT, "The number of members.";
    IndexSet "index_set" (List(&T)) -> SET, "The index set.";
    IndexSetOf "index_set" (Array(&T), INT) -> SET, "The index set of a dimension, counted from 1.";
    Append "append" (List(&T), List(&T)) -> List(&T), "The members of both, indexed from 1.";
    Flatten "flatten" (Array(&T)) -> List(&T), "The members, indexed from 1, in constant time.";
    Slice "slice" (Array(&T), List(&SET)) -> List(&T), "The members within a range of each dimension; undefined if one is out of range.";
    Reverse "reverse" (List(&T)) -> List(&T), "The members from last to first.";
    SortOrder "sort_order" (List(&ParT)) -> List(&INT), "The indices, stably sorted by their members.";
    SumInt "sum" (Array(&INT)) -> INT, "The sum of the members.";
    SumFloat "sum" (Array(&FLOAT)) -> FLOAT, "The sum of the members.";
    ProductInt "product" (Array(&INT)) -> INT, "The product of the members.";
    ProductFloat "product" (Array(&FLOAT)) -> FLOAT, "The product of the members.";
    LeastInt "min" (Array(&INT)) -> INT, "The least member; undefined if there is none.";
    GreatestInt "max" (Array(&INT)) -> INT, "The greatest member; undefined if there is none.";
    LeastFloat "min" (Array(&FLOAT)) -> FLOAT, "The least member; undefined if there is none.";
    GreatestFloat "max" (Array(&FLOAT)) -> FLOAT, "The greatest member; undefined if there is none.";

    Card "card" (SET) -> INT, "The number of members.";
    Contains "contains" (SET, INT) -> BOOL, "Whether the set holds the integer.";
    ContainsFloat "contains" (FLOAT_SET, FLOAT) -> BOOL, "Whether the set holds the float.";
    SetMin "min" (SET) -> INT, "The least member; undefined if there is none.";
    SetMax "max" (SET) -> INT, "The greatest member; undefined if there is none.";
    Subset "subset" (SET, SET) -> BOOL, "Whether the second holds all of the first.";
    Union "union" (SET, SET) -> SET, "The members of either.";
    UnionAll "union" (Array(&SET)) -> SET, "The members of any.";
    Intersect "intersect" (SET, SET) -> SET, "The members of both.";
    Diff "diff" (SET, SET) -> SET, "The members of the first alone.";
    Symdiff "symdiff" (SET, SET) -> SET, "The members of just one.";
    SetOf "set_of" (Array(&INT)) -> SET, "The set of an array's members.";
    FloatSetOf "set_of" (Array(&FLOAT)) -> FLOAT_SET, "The set of an array's members.";
    Ranges "ranges" (SET) -> List(&INT), "The least and greatest member of each run, in turn.";
    FloatRanges "ranges" (FLOAT_SET) -> List(&FLOAT), "The two ends of each interval, in turn.";
    FloatRange "range" (FLOAT, FLOAT) -> FLOAT_SET, "The interval between them.";
    FloatUnion "union" (FLOAT_SET, FLOAT_SET) -> FLOAT_SET, "The members of either.";
    FloatIntersect "intersect" (FLOAT_SET, FLOAT_SET) -> FLOAT_SET, "The members of both.";
    FloatDiff "diff" (FLOAT_SET, FLOAT_SET) -> FLOAT_SET, "The members of the first alone.";
    FloatSymdiff "symdiff" (FLOAT_SET, FLOAT_SET) -> FLOAT_SET, "The members of just one.";

    EqVarBool "eq" (VAR_BOOL, VAR_BOOL) -> VAR_BOOL, "Whether they are equal.";
    NeVarBool "ne" (VAR_BOOL, VAR_BOOL) -> VAR_BOOL, "Whether they differ.";
    AndVar "and" (VAR_BOOL, VAR_BOOL) -> VAR_BOOL, "Whether both hold.";
    OrVar "or" (VAR_BOOL, VAR_BOOL) -> VAR_BOOL, "Whether either holds.";
    NotVar "not" (VAR_BOOL) -> VAR_BOOL, "The opposite.";

    AddVarInt "add" (VAR_INT, VAR_INT) -> VAR_INT, "The sum, gathered into one linear expression.";
    SubVarInt "sub" (VAR_INT, VAR_INT) -> VAR_INT, "The difference, likewise.";
    MulVarInt "mul" (VAR_INT, VAR_INT) -> VAR_INT, "The product; linear if a factor is fixed.";
    NegVarInt "neg" (VAR_INT) -> VAR_INT, "The negation.";
    SumVarInt "sum" (Array(&VAR_INT)) -> VAR_INT, "The sum of the members.";
    EqVarInt "eq" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether they are equal.";
    NeVarInt "ne" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether they differ.";
    LtVarInt "lt" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether the first is less.";
    LeVarInt "le" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether the first is not greater.";
    GtVarInt "gt" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether the first is greater.";
    GeVarInt "ge" (VAR_INT, VAR_INT) -> VAR_BOOL, "Whether the first is not less.";

    AddVarFloat "add" (VAR_FLOAT, VAR_FLOAT) -> VAR_FLOAT, "The sum, gathered likewise.";
    SubVarFloat "sub" (VAR_FLOAT, VAR_FLOAT) -> VAR_FLOAT, "The difference.";
    MulVarFloat "mul" (VAR_FLOAT, VAR_FLOAT) -> VAR_FLOAT, "The product; linear if a factor is fixed.";
    NegVarFloat "neg" (VAR_FLOAT) -> VAR_FLOAT, "The negation.";
    SumVarFloat "sum" (Array(&VAR_FLOAT)) -> VAR_FLOAT, "The sum of the members.";
    EqVarFloat "eq" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether they are equal.";
    NeVarFloat "ne" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether they differ.";
    LtVarFloat "lt" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether the first is less.";
    LeVarFloat "le" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether the first is not greater.";
    GtVarFloat "gt" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether the first is greater.";
    GeVarFloat "ge" (VAR_FLOAT, VAR_FLOAT) -> VAR_BOOL, "Whether the first is not less.";

    Select "select" (Array(&T), List(&VAR_INT)) -> Tuple(&[VAR_INT, List(&T)]), "For variable indices, which it keeps in range: a position, and the list that has the member there.";
    TrySelect "try_select" (Array(&T), List(&VAR_INT)) -> Tuple(&[VAR_INT, List(&T), VAR_BOOL]), "Likewise, but it says whether they are in range. Both are undefined if they never are.";

    LbBool "lb" (VAR_BOOL) -> BOOL, "Whether it is known to be true.";
    UbBool "ub" (VAR_BOOL) -> BOOL, "Whether it may be true.";
    LbInt "lb" (VAR_INT) -> INT, "A lower bound, or `-infinity`.";
    UbInt "ub" (VAR_INT) -> INT, "An upper bound, or `infinity`.";
    LbFloat "lb" (VAR_FLOAT) -> FLOAT, "A lower bound, or `-infinity`.";
    UbFloat "ub" (VAR_FLOAT) -> FLOAT, "An upper bound, or `infinity`.";
    LbSet "lb" (VAR_SET) -> SET, "Members that it must have.";
    UbSet "ub" (VAR_SET) -> SET, "The members that it may have.";
    LbInts "lb" (Array(&VAR_INT)) -> INT, "A lower bound of all members; `infinity` for none.";
    UbInts "ub" (Array(&VAR_INT)) -> INT, "An upper bound of all members; `-infinity` for none.";
    Dom "dom" (VAR_INT) -> SET, "The values that it may take.";
    DomAll "dom" (Array(&VAR_INT)) -> SET, "The values that any member may take.";
    IsFixed "is_fixed" (T) -> BOOL, "Whether every variable in it has one value left.";
    Fix "fix" (T) -> ParT, "Its value; an error if it is not fixed.";
    IsSame "is_same" (T, T) -> BOOL, "Whether both are known to be the same variables or values.";

    Minimize "solve_minimize" (VAR_INT) -> PRED, "Sets the goal.";
    Maximize "solve_maximize" (VAR_INT) -> PRED, "Sets the goal.";
    MinimizeFloat "solve_minimize" (VAR_FLOAT) -> PRED, "Sets the goal.";
    MaximizeFloat "solve_maximize" (VAR_FLOAT) -> PRED, "Sets the goal.";
    Search "solve_search" (ANN) -> PRED, "Adds an annotation to the solve item.";
    Annotate "annotate" (T, ANN) -> PRED, "Attaches an annotation to every variable in a value.";
    HasAnnotation "has_ann" (T, ANN) -> BOOL, "Whether a variable in it has the annotation.";

    Show "show" (T) -> STRING, "The text of a value.";
    Concat "concat" (Array(&STRING)) -> STRING, "The strings, end to end.";
    Join "join" (STRING, Array(&STRING)) -> STRING, "The strings, with a separator between them.";
    StringLength "string_length" (STRING) -> INT, "The number of characters.";
    Justify "justify" (INT, STRING) -> STRING, "Padded on the left to a width, or on the right to a negative one.";
    Prefix "prefix" (INT, STRING) -> STRING, "At most so many characters from its start.";
    Decimals "decimals" (INT, FLOAT) -> STRING, "The float with so many decimals.";
    Identifier "identifier" (STRING) -> STRING, "The name, quoted if MiniZinc needs that.";
    Split "split" (STRING, STRING) -> List(&STRING), "The parts of the first between occurrences of the second.";
    RegexDfa "regex_dfa" (STRING, SET) -> Tuple(&[INT, Matrix(&INT), SET]), "The states, transitions and accepting states of a regular expression's least automaton.";

    DefineEnum "define_enum" (STRING, List(&Tuple(&[STRING, STRING, SET])), ENUMS) -> SET, "Defines an enum from parts: a name, the shape of its argument, and its arguments.";
    EnumMember "enum_member" (STRING, ENUMS) -> INT, "The member of that name.";
    EnumApply "enum_apply" (STRING, INT, ENUMS) -> INT, "What a constructor makes; undefined for what it does not take.";
    EnumInvert "enum_invert" (STRING, INT, ENUMS) -> INT, "What a constructor made it from; undefined if it did not.";
    ShowAs "show_as" (T, STRING, ENUMS) -> STRING, "The text of a value of that shape.";
    ShowDznAs "show_dzn_as" (T, STRING, ENUMS) -> STRING, "Likewise, as in a data file.";
    ShowJsonAs "show_json_as" (T, STRING, ENUMS) -> STRING, "Likewise, as JSON.";

    Assert "assert" (BOOL, STRING) -> BOOL, "True, or an error with that message.";
    AssertThen "assert" (BOOL, STRING, T) -> T, "The last argument, or an error with that message.";
    Abort "abort" (STRING) -> NEVER, "An error with that message.";
    Undefined "undefined" (STRING) -> NEVER, "Undefined, for that reason.";
    WhyUndefined "why_undefined" () -> STRING, "What `otherwise` last caught; empty if nothing.";
    Trace "trace" (STRING) -> BOOL, "Writes to standard error, and is true.";
    TraceThen "trace" (STRING, T) -> T, "Writes to standard error, and gives the last argument.";
    Note "note" (INT, T) -> BOOL, "Keeps a value under a key for the output item, and is true.";
    NotedKeys "noted_keys" () -> List(&INT), "The keys of the values noted, in their order.";
    Recall "recall" (INT, T) -> T, "The value noted at a position, in the solution, as the second argument's type.";
    Ask "ask" (STRING, List(&VAR_INT)) -> List(&INT), "What the host answers to a question, as it does for Casper's searches.";
    Warn "warn" (STRING) -> BOOL, "Reports a warning with its place, and is true.";
    ShowAssignment "show_assignment" (T, STRING, STRING, ENUMS) -> STRING, "The item of a data file that gives a value of that shape to that name.";
}

impl Builtin {
    /// Every built-in, in the order in which calls try them.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    /// The overloads of a name.
    pub fn named(name: &str) -> impl Iterator<Item = Self> {
        Self::all().filter(move |builtin| builtin.name() == name)
    }

    /// The overload that a call means, and the types that it takes and gives there.
    pub fn resolve(name: &str, arguments: &[Type]) -> Option<(Self, Signature)> {
        Self::named(name).find_map(|builtin| Some((builtin, builtin.fit(arguments)?)))
    }

    /// The types that this overload takes and gives, if it takes such arguments.
    pub fn fit(self, arguments: &[Type]) -> Option<Signature> {
        Signature::fit(self.parameters(), self.result(), arguments)
    }

    /// The name under which programs call it.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The name under which a `.uzb` calls it.
    pub fn variant(self) -> &'static str {
        self.row().variant
    }

    pub fn parameters(self) -> &'static [Pattern] {
        self.row().parameters
    }

    pub fn result(self) -> &'static Pattern {
        self.row().result
    }

    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}
