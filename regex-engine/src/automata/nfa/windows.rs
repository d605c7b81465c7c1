//! Finds the windows of an NFA: optional copies of one class, as in `.{0,200}`.

use alloc::vec;
use alloc::vec::Vec;

use super::{Nfa, OPERATION_BITS, Op};
use crate::table::record;

/// Each copy is a split between reading the class and leaving for `exit`, where the last one leads too.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The split of the first copy. No path enters the window elsewhere.
    pub head: usize,
    pub exit: usize,
}

/// For each state, its window, if it is the split of a copy after the first.
pub(super) fn later_copies(nfa: &Nfa<'_>) -> Vec<Option<Window>> {
    let ways_in = ways_in(nfa);
    // The class that a split offers to read, the state after that, and its other way.
    let copy_at = |split: usize| {
        let Op::Split { first, second } = nfa.op(split) else {
            return None;
        };
        let reading = |reader: usize, exit: usize| match nfa.op(reader) {
            Op::Read { next } if ways_in[reader] == 1 => {
                let [head, argument] = record(nfa.states, reader);
                Some(([head % (1 << OPERATION_BITS), argument], next, exit))
            }
            _ => None,
        };
        reading(first, second).or_else(|| reading(second, first))
    };
    let mut following = vec![None; nfa.counts.states];
    let mut is_later = vec![false; nfa.counts.states];
    for (split, following) in following.iter_mut().enumerate() {
        let Some((class, next, exit)) = copy_at(split) else {
            continue;
        };
        if ways_in[next] == 1 && copy_at(next).is_some_and(|own| (own.0, own.2) == (class, exit)) {
            (*following, is_later[next]) = (Some(next), true);
        }
    }
    let mut windows = vec![None; nfa.counts.states];
    for head in (0..nfa.counts.states).filter(|&state| !is_later[state]) {
        let later = || core::iter::successors(following[head], |&split| following[split]);
        match later().last().and_then(copy_at) {
            Some((_, next, exit)) if next == exit => {
                later().for_each(|split| windows[split] = Some(Window { head, exit }));
            }
            _ => {}
        }
    }
    windows
}

fn ways_in(nfa: &Nfa<'_>) -> Vec<u32> {
    let mut ways = vec![0; nfa.counts.states];
    ways[nfa.start] = 1;
    for state in 0..nfa.counts.states {
        match nfa.op(state) {
            Op::Read { next } | Op::Look { next, .. } | Op::Save { next, .. } => ways[next] += 1,
            Op::Split { first, second } => {
                ways[first] += 1;
                ways[second] += 1;
            }
            Op::Accept(_) => {}
        }
    }
    ways
}
