//! Sets of integers as range lists.
//!
//! A set is a slice of inclusive ranges that ascend, none of them empty, with a gap between any
//! two. Its holder decides where it lives: on the VM's heap, in the store's pool or in a `Vec`.

/// The least and the greatest member of a run of integers.
pub type Range = [i64; 2];

/// An upper bound that stands for none. A lower bound of `-INFINITY` or less does likewise.
pub const INFINITY: i64 = i64::MAX;

/// All integers.
pub const ALL: Range = [-INFINITY, INFINITY];

pub fn is_infinite(bound: i64) -> bool {
    bound == INFINITY || bound <= -INFINITY
}

/// The set that some ranges cover, given in any order.
pub fn normalise(mut ranges: Vec<Range>) -> Vec<Range> {
    ranges.retain(|[low, high]| low <= high);
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next[0] <= kept[1].saturating_add(1);
        if touches {
            kept[1] = kept[1].max(next[1]);
        }
        touches
    });
    ranges
}

pub fn from_members(members: impl IntoIterator<Item = i64>) -> Vec<Range> {
    normalise(members.into_iter().map(|member| [member, member]).collect())
}

pub fn members(set: &[Range]) -> impl DoubleEndedIterator<Item = i64> + '_ {
    set.iter().flat_map(|&[low, high]| low..=high)
}

/// The least and the greatest member.
pub fn bounds(set: &[Range]) -> Option<Range> {
    Some([set.first()?[0], set.last()?[1]])
}

/// The number of members, if it is finite and fits.
pub fn card(set: &[Range]) -> Option<i64> {
    set.iter().try_fold(0_i64, |count, &[low, high]| {
        let unbounded = low < high && (is_infinite(low) || is_infinite(high));
        let size = high
            .checked_sub(low)?
            .checked_add(1)
            .filter(|_| !unbounded)?;
        count.checked_add(size)
    })
}

#[inline]
pub fn contains(set: &[Range], member: i64) -> bool {
    covers(set, [member, member])
}

/// Whether the set holds all of a range that is not empty.
#[inline]
pub fn covers(set: &[Range], [low, high]: Range) -> bool {
    let candidate = set.get(set.partition_point(|range| range[1] < high));
    candidate.is_some_and(|range| range[0] <= low)
}

pub fn is_subset(small: &[Range], large: &[Range]) -> bool {
    small.iter().all(|&range| covers(large, range))
}

pub fn union(left: &[Range], right: &[Range]) -> Vec<Range> {
    normalise([left, right].concat())
}

pub fn intersection(mut left: &[Range], mut right: &[Range]) -> Vec<Range> {
    let mut common = Vec::new();
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
        let [low, high] = [a[0].max(b[0]), a[1].min(b[1])];
        if low <= high {
            common.push([low, high]);
        }
        if a[1] < b[1] {
            left = left_rest;
        } else {
            right = right_rest;
        }
    }
    common
}

pub fn complement(set: &[Range]) -> Vec<Range> {
    let mut gaps = Vec::with_capacity(set.len() + 1);
    let mut next = Some(i64::MIN);
    for &[low, high] in set {
        gaps.extend(next.filter(|&next| next < low).map(|next| [next, low - 1]));
        next = high.checked_add(1);
    }
    gaps.extend(next.map(|next| [next, i64::MAX]));
    gaps
}

pub fn difference(left: &[Range], right: &[Range]) -> Vec<Range> {
    intersection(left, &complement(right))
}

pub fn symmetric_difference(left: &[Range], right: &[Range]) -> Vec<Range> {
    union(&difference(left, right), &difference(right, left))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(bits: u32) -> Vec<Range> {
        from_members(
            (0..6)
                .rev()
                .filter(|bit| bits >> bit & 1 == 1)
                .map(|bit| bit - 2),
        )
    }

    #[test]
    fn operations_agree_with_bit_sets() {
        for a in 0..64 {
            assert_eq!(card(&set(a)), Some(a.count_ones().into()));
            for b in 0..64 {
                assert_eq!(union(&set(a), &set(b)), set(a | b));
                assert_eq!(intersection(&set(a), &set(b)), set(a & b));
                assert_eq!(difference(&set(a), &set(b)), set(a & !b));
                assert_eq!(symmetric_difference(&set(a), &set(b)), set(a ^ b));
                assert_eq!(is_subset(&set(a), &set(b)), a & !b == 0);
            }
        }
    }

    #[test]
    fn an_unbounded_set_has_no_cardinality() {
        assert_eq!(card(&[[1, INFINITY]]), None);
        assert_eq!(card(&[[i64::MAX, i64::MAX]]), Some(1));
    }
}
