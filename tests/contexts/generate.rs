//! Random MiniZinc expressions, each with its meaning under the relational semantics: what is
//! undefined makes the nearest Boolean around it false, and nothing beyond that.

use std::rc::Rc;

use fastrand::Rng;

/// The values of the names in scope: `x`, `y`, `b`, `o`, and then the locals.
pub type Scope = [i64];

/// The value of `o` that stands for `<>`.
pub const ABSENT: i64 = i64::MIN;

/// What the expressions use besides the variables.
pub const DEFINITIONS: &str = "\
array[1..3] of int: A = [2, 0, 1];
array[0..1, 1..2] of var int: M = array2d(0..1, 1..2, [x, 1, y, 0]);
function var int: half(var int: n) = let { constraint n mod 2 = 0 } in n div 2;
function var int: small(var 0..1: n) = n + 1;
function var 0..1: clipped(var int: n) = n;
predicate divides(var int: d, var int: n) = n mod d = 0;
predicate neither(var bool: p, var bool: q) = not (p \\/ q);
";

/// An expression's text, and its value where it is defined. Booleans are 0 and 1.
#[derive(Clone)]
pub struct Expr {
    pub text: String,
    value: Meaning,
}

type Meaning = Rc<dyn Fn(&Scope) -> Option<i64>>;

impl Expr {
    fn new(text: String, value: impl Fn(&Scope) -> Option<i64> + 'static) -> Self {
        Self {
            text,
            value: Rc::new(value),
        }
    }

    fn at(&self, scope: &Scope) -> Option<i64> {
        (self.value)(scope)
    }

    pub fn holds(&self, scope: &Scope) -> bool {
        self.at(scope) == Some(1)
    }

    /// A Boolean context: undefinedness ends here.
    fn context(self) -> Self {
        Self::new(self.text.clone(), move |scope| {
            Some(self.holds(scope).into())
        })
    }
}

/// An operation that is undefined if any operand is. `#` in the text marks each operand.
fn strict<const N: usize>(
    pattern: &str,
    operands: [Expr; N],
    meaning: impl Fn([i64; N]) -> Option<i64> + 'static,
) -> Expr {
    let text = operands.iter().fold(pattern.to_owned(), |text, each| {
        text.replacen('#', &each.text, 1)
    });
    Expr::new(text, move |scope| {
        let values: Option<Vec<i64>> = operands.iter().map(|each| each.at(scope)).collect();
        meaning(values?.try_into().unwrap())
    })
}

fn relation<const N: usize>(
    pattern: &str,
    operands: [Expr; N],
    holds: impl Fn([i64; N]) -> bool + 'static,
) -> Expr {
    strict(pattern, operands, move |values| Some(holds(values).into())).context()
}

fn member(members: &[i64], index: i64) -> Option<i64> {
    members.get(usize::try_from(index - 1).ok()?).copied()
}

fn slot(name: &str, at: usize) -> Expr {
    Expr::new(name.into(), move |scope| Some(scope[at]))
}

fn conditional(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let text = format!(
        "if {} then {} else {} endif",
        condition.text, then.text, otherwise.text
    );
    Expr::new(text, move |scope| {
        if condition.holds(scope) {
            then.at(scope)
        } else {
            otherwise.at(scope)
        }
    })
}

pub struct Grower {
    rng: Rng,
    locals: usize,
}

type Grow = fn(&mut Grower, u8) -> Expr;

impl Grower {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            locals: 0,
        }
    }

    pub fn boolean(&mut self, depth: u8) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.rng.u8(..3) == 0 {
                slot("b", 2)
            } else {
                self.comparison(0)
            };
        };
        match self.rng.u8(..20) {
            0..=4 => self.connective(depth),
            5 => relation("(not #)", [self.boolean(depth)], |[p]| p == 0),
            6 => self.conditional(Self::boolean, depth),
            7 => self.let_in(Self::boolean, depth).context(),
            8 => self
                .fold("forall", Self::boolean, depth, |all| {
                    all.iter().all(|&p| p == 1).into()
                })
                .context(),
            9 => self
                .fold("exists", Self::boolean, depth, |all| {
                    all.contains(&1).into()
                })
                .context(),
            10 => self.element(Self::boolean, depth).context(),
            11 => relation("divides(#, #)", self.ints(depth), |[d, n]| {
                n.checked_rem(d) == Some(0)
            }),
            12 => relation(
                "neither(#, #)",
                [self.boolean(depth), self.boolean(depth)],
                |[p, q]| p + q == 0,
            ),
            13 => relation("(# in {0, 2})", [self.int(depth)], |[n]| n == 0 || n == 2),
            14 | 15 => self.optional_comparison(depth),
            _ => self.comparison(depth),
        }
    }

    fn connective(&mut self, depth: u8) -> Expr {
        let operands = [self.boolean(depth), self.boolean(depth)];
        match self.rng.u8(..8) {
            0 => relation("(# /\\ #)", operands, |[p, q]| p & q == 1),
            1 | 2 => relation("(# \\/ #)", operands, |[p, q]| p | q == 1),
            3 => relation("(# -> #)", operands, |[p, q]| p <= q),
            4 => relation("(# <- #)", operands, |[p, q]| p >= q),
            5 => relation("(# <-> #)", operands, |[p, q]| p == q),
            6 => relation("(# xor #)", operands, |[p, q]| p != q),
            _ => relation("(# < #)", operands, |[p, q]| p < q),
        }
    }

    fn comparison(&mut self, depth: u8) -> Expr {
        let operands = self.ints(depth);
        match self.rng.u8(..4) {
            0 => relation("(# = #)", operands, |[a, b]| a == b),
            1 => relation("(# != #)", operands, |[a, b]| a != b),
            2 => relation("(# < #)", operands, |[a, b]| a < b),
            _ => relation("(# >= #)", operands, |[a, b]| a >= b),
        }
    }

    fn optional_comparison(&mut self, depth: u8) -> Expr {
        let (a, b) = (self.optional(depth), self.optional(depth));
        let is_weak = |a, b| a == ABSENT || b == ABSENT;
        match self.rng.u8(..6) {
            0 => relation("occurs(#)", [a], |[a]| a != ABSENT),
            1 => relation("absent(#)", [a], |[a]| a == ABSENT),
            2 => relation("(# = #)", [a, b], |[a, b]| a == b),
            3 => relation("(# != #)", [a, b], |[a, b]| a != b),
            4 => relation("(# ~= #)", [a, b], move |[a, b]| is_weak(a, b) || a == b),
            _ => relation("(# < #)", [a, b], move |[a, b]| is_weak(a, b) || a < b),
        }
    }

    fn ints<const N: usize>(&mut self, depth: u8) -> [Expr; N] {
        std::array::from_fn(|_| self.int(depth))
    }

    fn int(&mut self, depth: u8) -> Expr {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.rng.u8(..5) > 0) else {
            return self.int_leaf();
        };
        match self.rng.u8(..17) {
            0 => strict("(# + #)", self.ints(depth), |[a, b]| Some(a + b)),
            1 => strict("(# - #)", self.ints(depth), |[a, b]| Some(a - b)),
            2 => strict("(# * #)", self.ints(depth), |[a, b]| Some(a * b)),
            3 => strict("(# div #)", self.ints(depth), |[a, b]| a.checked_div(b)),
            4 => strict("(# mod #)", self.ints(depth), |[a, b]| a.checked_rem(b)),
            5 => strict("max(#, abs(#))", self.ints(depth), |[a, b]| {
                Some(a.max(b.abs()))
            }),
            6 => strict("A[#]", self.ints(depth), |[i]| member(&[2, 0, 1], i)),
            7 => {
                let [i, j] = self.ints(depth);
                let cell = |[i, j, x, y]: [i64; 4]| {
                    member([[x, 1], [y, 0]].get(usize::try_from(i).ok()?)?, j)
                };
                strict("M[#, #]", [i, j, slot("x", 0), slot("y", 1)], cell)
            }
            8 => self.element(Self::int, depth),
            9 => self.conditional(Self::int, depth),
            10 => self.let_in(Self::int, depth),
            11 => strict("bool2int(#)", [self.boolean(depth)], |[p]| Some(p)),
            12 => strict("half(#)", self.ints(depth), |[n]| {
                (n % 2 == 0).then_some(n / 2)
            }),
            13 => strict("small(#)", self.ints(depth), |[n]| {
                (0..=1).contains(&n).then_some(n + 1)
            }),
            14 => strict("clipped(#)", self.ints(depth), |[n]| {
                (0..=1).contains(&n).then_some(n)
            }),
            15 => self.fold("sum", Self::int, depth, |all| all.iter().sum()),
            _ => {
                let (optional, fallback) = (self.optional(depth), self.int(depth));
                let text = format!("({} default {})", optional.text, fallback.text);
                let value = move |scope: &Scope| optional.at(scope).filter(|&n| n != ABSENT);
                Expr::new(text, move |scope| {
                    value(scope).or_else(|| fallback.at(scope))
                })
            }
        }
    }

    fn int_leaf(&mut self) -> Expr {
        match self.rng.u8(..5) {
            0 | 1 if self.locals > 0 => {
                let local = self.rng.usize(..self.locals);
                slot(&format!("t{local}"), 4 + local)
            }
            0 | 2 => slot("x", 0),
            1 | 3 => slot("y", 1),
            _ => {
                let value = self.rng.i64(0..4);
                Expr::new(value.to_string(), move |_| Some(value))
            }
        }
    }

    fn optional(&mut self, depth: u8) -> Expr {
        let Some(depth) = depth.checked_sub(1) else {
            return slot("o", 3);
        };
        match self.rng.u8(..5) {
            0 => {
                let absent = Expr::new("<>".into(), |_| Some(ABSENT));
                conditional(self.boolean(depth), self.int(depth), absent)
            }
            1 => self.conditional(Self::optional, depth),
            2 => strict(
                "(# ~+ #)",
                [self.optional(depth), self.int(depth)],
                |[a, b]| Some(if a == ABSENT { a } else { a + b }),
            ),
            3 => self.element(Self::optional, depth),
            _ => slot("o", 3),
        }
    }

    fn conditional(&mut self, grow: Grow, depth: u8) -> Expr {
        conditional(self.boolean(depth), grow(self, depth), grow(self, depth))
    }

    fn element(&mut self, grow: Grow, depth: u8) -> Expr {
        let operands = [grow(self, depth), grow(self, depth), self.int(depth)];
        strict("[#, #][#]", operands, |[first, second, index]| {
            member(&[first, second], index)
        })
    }

    /// Grows two expressions that see one more local, and gives its name.
    fn with_local(&mut self, first: Grow, second: Grow, depth: u8) -> (String, Expr, Expr) {
        self.locals += 1;
        let (first, second) = (first(self, depth), second(self, depth));
        self.locals -= 1;
        (format!("t{}", self.locals), first, second)
    }

    fn let_in(&mut self, grow: Grow, depth: u8) -> Expr {
        let definition = self.int(depth);
        let (name, condition, body) = self.with_local(Self::boolean, grow, depth);
        let (has_domain, has_constraint) = (self.rng.bool(), self.rng.bool());
        let ty = if has_domain { "0..2" } else { "int" };
        let constraint = if has_constraint {
            format!("; constraint {}", condition.text)
        } else {
            String::new()
        };
        let text = format!(
            "(let {{ var {ty}: {name} = {}{constraint} }} in {})",
            definition.text, body.text
        );
        Expr::new(text, move |scope| {
            let value = definition
                .at(scope)
                .filter(|value| !has_domain || (0..=2).contains(value))?;
            let scope = [scope, &[value]].concat();
            body.at(&scope)
                .filter(|_| !has_constraint || condition.holds(&scope))
        })
    }

    /// A generator call, perhaps with a `where` on variables.
    fn fold(&mut self, call: &str, grow: Grow, depth: u8, combine: fn(&[i64]) -> i64) -> Expr {
        let (name, filter, body) = self.with_local(Self::boolean, grow, depth);
        let filter = self.rng.bool().then_some(filter);
        let clause = filter
            .as_ref()
            .map(|filter| format!(" where {}", filter.text));
        let text = format!(
            "{call}({name} in 0..1{})({})",
            clause.unwrap_or_default(),
            body.text
        );
        Expr::new(text, move |scope| {
            let scopes = (0..=1).map(|value| [scope, &[value]].concat());
            let kept =
                scopes.filter(|scope| filter.as_ref().is_none_or(|filter| filter.holds(scope)));
            let members: Option<Vec<i64>> = kept.map(|scope| body.at(&scope)).collect();
            Some(combine(&members?))
        })
    }
}
