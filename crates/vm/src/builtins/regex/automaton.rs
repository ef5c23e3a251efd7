//! Thompson's construction, the subset construction, and Moore's minimisation.

use microzinc_values::ranges::{self, Range};
use rustc_hash::FxHashMap;

use super::syntax::Regex;

/// The most nodes or transitions of an automaton.
const MAX_SIZE: usize = 1 << 24;

type Built<T> = Result<T, String>;

/// States count from 1, the first is the start, and a transition to 0 rejects.
pub struct Dfa {
    /// A row for each state, with a column for each symbol.
    pub next: Vec<usize>,
    pub accepts: Vec<bool>,
}

pub fn minimal(regex: &Regex, [first, last]: Range) -> Built<Dfa> {
    if first <= last {
        check_size(usize::try_from(last.abs_diff(first)).unwrap_or(usize::MAX))?;
    }
    let symbols: Vec<i64> = (first..=last).collect();
    let mut nfa = Nfa {
        nodes: vec![Node::Accept],
    };
    let start = nfa.add(regex, ACCEPT)?;
    Ok(minimised(
        &nfa.determinised(start, &symbols)?,
        symbols.len(),
    ))
}

fn check_size(size: usize) -> Built<()> {
    (size < MAX_SIZE)
        .then_some(())
        .ok_or_else(|| "its automaton is too large".into())
}

const ACCEPT: usize = 0;

enum Node<'r> {
    Accept,
    Read(&'r [Range], usize),
    Fork(Vec<usize>),
}

struct Nfa<'r> {
    nodes: Vec<Node<'r>>,
}

impl<'r> Nfa<'r> {
    fn push(&mut self, node: Node<'r>) -> Built<usize> {
        check_size(self.nodes.len())?;
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// The node that reads a word of `regex` and goes on to `then`.
    fn add(&mut self, regex: &'r Regex, then: usize) -> Built<usize> {
        match regex {
            Regex::Class(symbols) => self.push(Node::Read(symbols, then)),
            Regex::Sequence(parts) => parts
                .iter()
                .try_rfold(then, |then, part| self.add(part, then)),
            Regex::Choice(options) => {
                let starts = options.iter().map(|option| self.add(option, then));
                let fork = Node::Fork(starts.collect::<Built<_>>()?);
                self.push(fork)
            }
            Regex::Repeat(part, least, most) => {
                let mut start = self.push(Node::Fork(vec![then]))?;
                match *most {
                    None => self.nodes[start] = Node::Fork(vec![self.add(part, start)?, then]),
                    Some(most) => {
                        for _ in *least..most {
                            let once_more = self.add(part, start)?;
                            start = self.push(Node::Fork(vec![once_more, then]))?;
                        }
                    }
                }
                (0..*least).try_fold(start, |then, _| self.add(part, then))
            }
        }
    }

    /// The nodes other than forks that these lead to without reading, in order.
    fn closure(&self, mut open: Vec<usize>) -> Vec<usize> {
        let mut seen = std::collections::BTreeSet::new();
        while let Some(node) = open.pop() {
            if let (true, Node::Fork(targets)) = (seen.insert(node), &self.nodes[node]) {
                open.extend(targets);
            }
        }
        seen.into_iter()
            .filter(|&node| !matches!(self.nodes[node], Node::Fork(_)))
            .collect()
    }

    /// Unlike a finished automaton, it has a row for state 0.
    fn determinised(&self, start: usize, symbols: &[i64]) -> Built<Dfa> {
        let mut sets = vec![Vec::new(), self.closure(vec![start])];
        let mut numbers: FxHashMap<_, _> = sets.iter().cloned().zip(0..).collect();
        let (mut next, mut accepts) = (Vec::new(), Vec::new());
        while let Some(set) = sets.get(accepts.len()).cloned() {
            check_size(next.len())?;
            accepts.push(set.contains(&ACCEPT));
            for &symbol in symbols {
                let reached = set.iter().filter_map(|&node| match self.nodes[node] {
                    Node::Read(class, then) if ranges::contains(class, symbol) => Some(then),
                    _ => None,
                });
                let reached = self.closure(reached.collect());
                next.push(*numbers.entry(reached).or_insert_with_key(|reached| {
                    sets.push(reached.clone());
                    sets.len() - 1
                }));
            }
        }
        Ok(Dfa { next, accepts })
    }
}

/// Merges the states that no word tells apart. Classes are numbered in the order of their first
/// states, so 0 and 1 keep their meaning unless nothing is accepted.
fn minimised(dfa: &Dfa, symbols: usize) -> Dfa {
    let row = |state: usize| &dfa.next[state * symbols..][..symbols];
    let mut class: Vec<usize> = dfa.accepts.iter().map(|&accepts| accepts.into()).collect();
    let mut firsts = Vec::new();
    loop {
        let known = std::mem::take(&mut firsts).len();
        let mut numbers = FxHashMap::default();
        let refined = (0..class.len()).map(|state| {
            let targets: Vec<usize> = row(state).iter().map(|&target| class[target]).collect();
            *numbers.entry((class[state], targets)).or_insert_with(|| {
                firsts.push(state);
                firsts.len() - 1
            })
        });
        class = refined.collect();
        if firsts.len() == known {
            break;
        }
    }
    let kept = if firsts.len() > 1 {
        &firsts[1..]
    } else {
        &firsts[..]
    };
    Dfa {
        next: kept
            .iter()
            .flat_map(|&state| row(state))
            .map(|&target| class[target])
            .collect(),
        accepts: kept.iter().map(|&state| dfa.accepts[state]).collect(),
    }
}
