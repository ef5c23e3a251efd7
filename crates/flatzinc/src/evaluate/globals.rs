//! The global constraints that the embedded solver takes whole, and their definitions.

use super::{Call, fits};
use crate::{Kind, Native, Parameter};

const INT: Parameter = Parameter::var(Kind::Int);
const INTS: Parameter = INT.array();

/// Arrays that describe the same objects must be equally long, or the constraint is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Global {
    /// `(x)`: no two members are equal.
    AllDifferent,
    /// `(start, duration, usage, capacity)`: the tasks that run at any one time use no more than
    /// the capacity. No duration or usage is negative.
    Cumulative,
    /// `(start, duration)`: of any two tasks, one ends before or when the other starts. No
    /// duration is negative.
    DisjunctiveStrict,
    /// `(x, y, width, height)`: of any two rectangles, one ends along some axis before or where
    /// the other starts.
    Diffn,
}

impl Global {
    pub const ALL: [Self; 4] = [
        Self::AllDifferent,
        Self::Cumulative,
        Self::DisjunctiveStrict,
        Self::Diffn,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::AllDifferent => "fzn_all_different_int",
            Self::Cumulative => "fzn_cumulative",
            Self::DisjunctiveStrict => "fzn_disjunctive_strict",
            Self::Diffn => "fzn_diffn",
        }
    }

    pub fn parameters(self) -> &'static [Parameter] {
        match self {
            Self::AllDifferent => &[INTS],
            Self::Cumulative => &[INTS, INTS, INTS, INT],
            Self::DisjunctiveStrict => &[INTS, INTS],
            Self::Diffn => &[INTS, INTS, INTS, INTS],
        }
    }

    pub(super) fn of(native: &Native) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|it| it.name() == native.name && fits(it.parameters(), &native.parameters))
    }
}

impl Call<'_> {
    pub(super) fn holds_global(self, global: Global) -> bool {
        let list = |at| self.ints(at).collect::<Vec<_>>();
        match global {
            Global::AllDifferent => {
                let mut values = list(0);
                values.sort_unstable();
                values.is_sorted_by(|a, b| a < b)
            }
            Global::Cumulative => cumulative(&list(0), &list(1), &list(2), self.int(3)),
            Global::DisjunctiveStrict => {
                are_amounts(&list(1), list(0).len()) && are_apart(&[[list(0), list(1)]])
            }
            Global::Diffn => are_apart(&[[list(0), list(2)], [list(1), list(3)]]),
        }
    }
}

fn are_amounts(amounts: &[i128], count: usize) -> bool {
    amounts.len() == count && amounts.iter().all(|&amount| amount >= 0)
}

fn cumulative(start: &[i128], duration: &[i128], usage: &[i128], capacity: i128) -> bool {
    let load_at = |time| {
        let is_running = |&task: &usize| start[task] <= time && time < start[task] + duration[task];
        let running = (0..start.len()).filter(is_running);
        running.map(|task| usage[task]).sum::<i128>()
    };
    are_amounts(duration, start.len())
        && are_amounts(usage, start.len())
        && start.iter().all(|&time| load_at(time) <= capacity)
}

/// Each axis has the starts and the sizes of the same boxes.
fn are_apart(axes: &[[Vec<i128>; 2]]) -> bool {
    let count = axes[0][0].len();
    let is_before = |a: usize, b: usize| {
        let mut axes = axes.iter();
        axes.any(|[start, size]| start[a] + size[a] <= start[b])
    };
    axes.iter().flatten().all(|list| list.len() == count)
        && (0..count).all(|a| (0..a).all(|b| is_before(a, b) || is_before(b, a)))
}
