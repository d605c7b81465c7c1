//! Automata that each follow several regular patterns of a set.

use super::union::union;
use crate::automata::{Alphabet, Budget, Dfa, Matches, Start, determinize, thompson};
use crate::plan::Tuning;
use crate::plan::engines::MAIN_BUDGET;
use crate::syntax::{Direction, Haystack, Node, PatternId};

/// The budget of an automaton, for each pattern that it follows.
const STEPS_PER_MEMBER: u64 = 200_000;
/// Halving a larger group would waste more than a constant for each of its patterns.
const MAX_GROUP: usize = 256;
const MAX_SMALL_CELLS: usize = 16 * 1024;

#[derive(Debug)]
pub struct Shared {
    pub alphabet: Alphabet,
    pub dfa: Dfa,
    pub patterns: usize,
}

/// Covers `members` with few automata, halving a group that passes the budget. A pattern that
/// passes it alone goes to `apart`.
pub fn share_automata(
    members: &[(PatternId, Node)],
    haystack: Haystack,
    apart: &mut Vec<(PatternId, Node)>,
) -> Vec<Shared> {
    let (mut groups, mut together) = (Vec::from_iter(members.chunks(MAX_GROUP).rev()), Vec::new());
    while let Some(group) = groups.pop() {
        match all_matches(group, haystack) {
            Some(shared) => together.push(shared),
            None if group.len() == 1 => apart.extend_from_slice(group),
            None => {
                let (earlier, later) = group.split_at(group.len() / 2);
                groups.extend([later, earlier]);
            }
        }
    }
    together
}

/// One automaton for all of `members`, if its table is small enough to be worth a second way.
pub fn small_automaton(members: &[(PatternId, Node)], haystack: Haystack) -> Option<Shared> {
    all_matches(members, haystack)
        .filter(|own| own.dfa.states.len() * own.alphabet.symbol_count() <= MAX_SMALL_CELLS)
}

/// An automaton that reports every one of `members` that matches.
fn all_matches(members: &[(PatternId, Node)], haystack: Haystack) -> Option<Shared> {
    let mut budget = Budget((members.len() as u64 * STEPS_PER_MEMBER).min(MAIN_BUDGET.0 / 3));
    let (root, _) = union(members.to_vec(), Tuning::default());
    let alphabet = Alphabet::for_search(&root, haystack);
    let nfa = thompson(&root, &alphabet, Direction::Forward)?;
    let dfa = determinize(&nfa, &alphabet, Start::Anywhere, Matches::All, &mut budget)?;
    Some(Shared {
        alphabet,
        dfa,
        patterns: members.len(),
    })
}
