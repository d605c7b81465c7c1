//! Simulates an NFA, with its threads in order of preference.

use super::state::{Cells, Outcome, Task};
use super::symbols::Symbols;
use super::text::{side_after, side_before};
use crate::automata::{Nfa, NfaState, NfaStateId};
use crate::syntax::Side;

/// The states that wait to be followed at one position, and a row of slots for each.
#[derive(Default)]
struct Threads {
    states: Vec<NfaStateId>,
    slots: Vec<usize>,
}

impl Threads {
    fn push(&mut self, state: NfaStateId, slots: &[usize]) {
        self.states.push(state);
        self.slots.extend_from_slice(slots);
    }
}

/// Finds the first match and fills `slots`, of which the first takes the match's start. They are
/// all unset on entry.
pub fn simulate(
    nfa: &Nfa,
    symbols: &Symbols,
    task: Task<'_>,
    is_anchored: bool,
    slots: &mut [usize],
) -> Outcome {
    let (text, mut at) = (task.text, task.start);
    let (mut threads, mut next_threads) = (Threads::default(), Threads::default());
    let (mut fresh, mut path) = (slots.to_vec(), Cells::new(slots.len()));
    // One more than the last position at which each state was followed.
    let mut visits = vec![0; nfa.states.len()];
    let (mut choices, mut end) = (Vec::new(), None);
    loop {
        if end.is_none() && (!is_anchored || at == task.start) {
            if threads.states.is_empty() && at >= task.hold {
                return Outcome::Idle(at);
            }
            fresh[0] = at;
            threads.push(nfa.start, &fresh);
        }
        let (before, after) = (side_before(text, at), side_after(text, at));
        let read = (after != Side::Edge).then(|| symbols.read(text, at));
        let read = read.flatten();
        let rows = threads.slots.chunks(slots.len());
        'threads: for (&first, row) in threads.states.iter().zip(rows) {
            path.undo_to(0);
            path.values.copy_from_slice(row);
            choices.push((first, 0));
            while let Some((mut id, mark)) = choices.pop() {
                path.undo_to(mark);
                while std::mem::replace(&mut visits[id.0 as usize], at + 1) != at + 1 {
                    id = match nfa.states[id.0 as usize] {
                        NfaState::Read(set, next) => {
                            let set = &nfa.sets[set.0 as usize];
                            if read.is_some_and(|read| set.binary_search(&read.0).is_ok()) {
                                next_threads.push(next, &path.values);
                            }
                            break;
                        }
                        NfaState::Split(preferred, other) => {
                            choices.push((other, path.mark()));
                            preferred
                        }
                        NfaState::Look(look, next) if look.holds(before, after) => next,
                        NfaState::Look(..) => break,
                        NfaState::Save(slot, next) => {
                            path.set(slot as usize, at);
                            next
                        }
                        NfaState::Accept(_) => {
                            slots.copy_from_slice(&path.values);
                            end = Some(at);
                            choices.clear();
                            break 'threads;
                        }
                    };
                }
            }
        }
        let is_spent = next_threads.states.is_empty();
        let is_over = match end {
            Some(_) => is_spent || task.earliest,
            None => is_spent && is_anchored,
        };
        if is_over || at == text.len() {
            return end.map_or(Outcome::NoMatch, |end| Outcome::Match(slots[0]..end));
        }
        std::mem::swap(&mut threads, &mut next_threads);
        next_threads.states.clear();
        next_threads.slots.clear();
        at += read.map_or(1, |read| read.1);
    }
}
