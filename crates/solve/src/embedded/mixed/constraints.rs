//! Writes the built-ins that are linear, or piecewise so, as rows.

use microzinc_flatzinc::Builtin::{self, *};
use microzinc_flatzinc::{Arg, Constraint, Global, Kind, Meaning, Term};
use microzinc_values::ranges;

use super::program::{Obstacle, Program, STRICTLY, Sum};
use crate::Error;
use crate::embedded::{ground_truth, unsupported};
use crate::linear::{Control, Linear, Relation, uncontrolled};

type Written = Result<(), Obstacle>;

/// The conditions under which a relation must hold, and must not.
type Guard = [Sum; 2];

fn always() -> Sum {
    1.0.into()
}

impl Program<'_> {
    pub(super) fn post(&mut self, constraint: Constraint<'_>) -> Result<(), Error> {
        let model = self.model;
        let arguments: Vec<_> = constraint.arguments().collect();
        let meaning = Meaning::of(model, constraint.predicate);
        let written = match (ground_truth(model, constraint), meaning) {
            (Some(truth), _) => self.at_most_zero(f64::from(!truth).into(), always()),
            (_, Some(Meaning::Builtin(builtin))) => self.write(uncontrolled(builtin), &arguments),
            (_, Some(Meaning::Implied(builtin))) if builtin.reified().is_some() => {
                self.write((builtin, Control::Implied), &arguments)
            }
            (_, Some(Meaning::Global(global))) => self.write_global(global, &arguments),
            _ => Err(Obstacle::NotLinear),
        };
        written.map_err(|obstacle| {
            let circumstance = match obstacle {
                Obstacle::NotLinear => ", which is not linear, in a model with floats",
                Obstacle::Unbounded => " on unbounded variables in a model with floats",
            };
            unsupported(model, constraint, circumstance)
        })
    }

    fn sum(&self, kind: Kind, term: Term) -> Sum {
        match (term.as_variable(), kind) {
            (Some(id), _) => Sum::column(id as usize),
            (None, Kind::Float) => term.to_float().into(),
            (None, _) => (self.model.constants.int(term) as f64).into(),
        }
    }

    fn write(&mut self, (builtin, control): (Builtin, Control), args: &[Arg<'_>]) -> Written {
        let last = || self.sum(Kind::Bool, args[args.len() - 1].terms()[0]);
        let guard = match control {
            Control::None => [always(), 0.0.into()],
            Control::Reified => [last(), last().not()],
            Control::Implied => [last(), 0.0.into()],
        };
        if let Some(linear) = Linear::of(self.model, builtin, args) {
            let terms = linear.terms.iter();
            let terms = terms.map(|&(factor, term)| self.sum(Kind::Int, term) * factor as f64);
            let sum = terms.sum::<Sum>() + (linear.constant as f64).into();
            return self.relate(sum, linear.relation, 1.0, guard);
        }
        if builtin == SetIn {
            let x = self.sum(Kind::Int, args[0].terms()[0]);
            let (set, [holds, fails]) = (self.model.constants.set(args[1].terms()[0]), guard);
            self.confine(x.clone(), set, holds)?;
            return self.confine(x, &ranges::complement(set), fails);
        }
        let parameters = builtin.parameters();
        if parameters.iter().any(|it| it.kind == Kind::Set) {
            return Err(Obstacle::NotLinear);
        }
        let lists = parameters.iter().zip(args).map(|(parameter, argument)| {
            let terms = argument.terms().iter();
            terms.map(|&term| self.sum(parameter.kind, term)).collect()
        });
        self.write_numeric(builtin, &lists.collect::<Vec<_>>(), guard)
    }

    fn write_numeric(&mut self, builtin: Builtin, lists: &[Vec<Sum>], guard: Guard) -> Written {
        let one = |position: usize| lists[position][0].clone();
        let each = |position: usize| lists[position].iter().cloned();
        let value = |sum: Sum| sum.as_constant().ok_or(Obstacle::NotLinear);
        let difference = || match lists.len() {
            2 => Ok(one(0) - one(1)),
            _ => {
                let products = each(0).zip(each(1)).map(|(a, x)| Ok(x * value(a)?));
                Ok(products.sum::<Result<Sum, _>>()? - one(2))
            }
        };
        match builtin {
            FloatEq | FloatLinEq | IntToFloat => {
                self.relate(difference()?, Relation::Eq, STRICTLY, guard)
            }
            FloatNe | FloatLinNe => self.relate(difference()?, Relation::Ne, STRICTLY, guard),
            FloatLe | FloatLinLe => self.relate(difference()?, Relation::Le, STRICTLY, guard),
            FloatLt | FloatLinLt => {
                let [holds, fails] = guard;
                self.relate(-difference()?, Relation::Le, STRICTLY, [fails, holds])
            }
            FloatIn => self.interval(one(0), [value(one(1))?, value(one(2))?], guard),
            FloatDom => {
                let bounds: Vec<_> = each(1).map(value).collect::<Result<_, _>>()?;
                self.within(one(0), bounds.as_chunks().0, always())
            }
            FloatPlus => self.zero(one(0) + one(1) - one(2), always()),
            FloatTimes | IntTimes => {
                let scaled = |x, factor| Ok(one(x) * value(one(factor))?);
                let product = scaled(0, 1).or_else(|_: Obstacle| scaled(1, 0))?;
                self.zero(product - one(2), always())
            }
            FloatDiv => match value(one(1))? {
                0.0 => self.zero(1.0.into(), always()),
                divisor => self.zero(one(2) * divisor - one(0), always()),
            },
            FloatAbs | IntAbs => self.maximum([one(0), -one(0)], one(1)),
            FloatMax | IntMax | BoolOr => self.maximum([one(0), one(1)], one(2)),
            FloatMin | IntMin | BoolAnd => self.maximum([-one(0), -one(1)], -one(2)),
            ArrayFloatMaximum | ArrayIntMaximum => self.maximum(each(1), one(0)),
            ArrayFloatMinimum | ArrayIntMinimum => self.maximum(each(1).map(|x| -x), -one(0)),
            BoolClause => self.clause(each(0).chain(each(1).map(Sum::not)), guard),
            ArrayBoolOr => self.clause(each(0), [one(1), one(1).not()]),
            ArrayBoolAnd => self.clause(each(0).map(Sum::not), [one(1).not(), one(1)]),
            ArrayBoolElement | ArrayVarBoolElement | ArrayIntElement | ArrayVarIntElement
            | ArrayFloatElement | ArrayVarFloatElement => self.element(one(0), &lists[1], one(2)),
            _ => Err(Obstacle::NotLinear),
        }
    }

    /// All but one say that boxes do not overlap: of any two, one comes first along some axis.
    fn write_global(&mut self, global: Global, args: &[Arg<'_>]) -> Written {
        let sums = |arg: &Arg<'_>| {
            arg.terms()
                .iter()
                .map(|&it| self.sum(Kind::Int, it))
                .collect()
        };
        let mut lists: Vec<Vec<_>> = args.iter().map(sums).collect();
        let count = lists[0].len();
        match global {
            Global::Cumulative => return Err(Obstacle::NotLinear),
            _ if lists.iter().any(|list| list.len() != count) => {
                return self.zero(1.0.into(), always());
            }
            Global::AllDifferent => lists.push(vec![1.0.into(); count]),
            Global::DisjunctiveStrict => {
                let mut durations = lists[1].iter().cloned();
                durations.try_for_each(|duration| self.at_most_zero(-duration, always()))?;
            }
            Global::Diffn => {}
        }
        let (starts, sizes) = lists.split_at(lists.len() / 2);
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let axes = starts.iter().zip(sizes);
            let orders = axes.flat_map(|axis| [(axis, a, b), (axis, b, a)]);
            let choices = self.alternatives(2 * starts.len(), always());
            for (((start, size), first, second), is_chosen) in orders.zip(choices) {
                let overlap = start[first].clone() + size[first].clone() - start[second].clone();
                self.at_most_zero(overlap, is_chosen)?;
            }
        }
        Ok(())
    }

    /// Relates a sum to zero, from which it differs by at least `step` if at all.
    fn relate(
        &mut self,
        sum: Sum,
        relation: Relation,
        step: f64,
        [holds, fails]: Guard,
    ) -> Written {
        match relation {
            Relation::Le => {
                self.at_most_zero(sum.clone(), holds)?;
                self.at_most_zero(Sum::from(step) - sum, fails)
            }
            Relation::Eq => {
                self.zero(sum.clone(), holds)?;
                let apart = [[f64::NEG_INFINITY, -step], [step, f64::INFINITY]];
                self.within(sum, &apart, fails)
            }
            Relation::Ne => self.relate(sum, Relation::Eq, step, [fails, holds]),
        }
    }

    fn interval(&mut self, x: Sum, [low, high]: [f64; 2], [holds, fails]: Guard) -> Written {
        self.within(x.clone(), &[[low, high]], holds)?;
        let mut outside = vec![
            [f64::NEG_INFINITY, low - STRICTLY],
            [high + STRICTLY, f64::INFINITY],
        ];
        outside.retain(|[low, high]| low < high);
        self.within(x, &outside, fails)
    }

    fn clause(&mut self, literals: impl Iterator<Item = Sum>, guard: Guard) -> Written {
        self.relate(literals.sum::<Sum>().not(), Relation::Le, 1.0, guard)
    }

    fn maximum(&mut self, members: impl IntoIterator<Item = Sum>, largest: Sum) -> Written {
        let members: Vec<_> = members.into_iter().collect();
        let alternatives = self.alternatives(members.len(), always());
        for (member, is_largest) in members.into_iter().zip(alternatives) {
            self.at_most_zero(member.clone() - largest.clone(), always())?;
            self.at_most_zero(largest.clone() - member, is_largest)?;
        }
        Ok(())
    }

    fn element(&mut self, index: Sum, members: &[Sum], result: Sum) -> Written {
        let choices = self.alternatives(members.len(), always());
        let weighted = |weights: Vec<f64>| {
            let products = choices.iter().cloned().zip(weights);
            products
                .map(|(choice, weight)| choice * weight)
                .sum::<Sum>()
        };
        let positions = (1..=members.len()).map(|position| position as f64);
        self.zero(weighted(positions.collect()) - index, always())?;
        if let Some(values) = members.iter().map(Sum::as_constant).collect() {
            return self.zero(weighted(values) - result, always());
        }
        let mut pairs = members.iter().cloned().zip(choices);
        pairs.try_for_each(|(member, choice)| self.zero(member - result.clone(), choice))
    }
}
