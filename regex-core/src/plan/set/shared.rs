//! Automata that each follow several regular patterns of a set.

use super::union::union;
use crate::automata::{Budget, Dfa, Matches, NfaState, Start, determinize};
use crate::plan::dfas::{MAIN_BUDGET, Tables};
use crate::plan::options::{Engine, Form, Tuning};
use crate::syntax::{Haystack, Node, PatternId};

/// The budget of a whole DFA, for each pattern that it follows.
const STEPS_PER_MEMBER: u64 = 200_000;
/// So many places to read keep a lazy DFA's working space within 40 KiB, whatever the text.
const MAX_LAZY_READERS: usize = 3000;
/// Halving a larger group would waste more than a constant for each of its patterns.
const MAX_GROUP: usize = 256;
const MAX_SMALL_CELLS: usize = 16 * 1024;

#[derive(Debug)]
pub struct Shared {
    pub tables: Tables,
    /// Without it, the DFA is lazy.
    pub whole: Option<Dfa>,
    pub patterns: usize,
}

/// Covers `members` with few automata, halving a group that is too large for one. A pattern that is
/// so alone goes to `apart`.
pub fn share_automata(
    members: &[(PatternId, Node)],
    haystack: Haystack,
    tuning: Tuning,
    apart: &mut Vec<(PatternId, Node)>,
) -> Vec<Shared> {
    let (mut groups, mut together) = (Vec::from_iter(members.chunks(MAX_GROUP).rev()), Vec::new());
    let fits = |own: &Shared| {
        let readers = own
            .tables
            .nfa
            .states
            .iter()
            .filter(|state| matches!(state, NfaState::Read(..)));
        own.whole.is_some() || readers.count() <= MAX_LAZY_READERS
    };
    let may_be_whole = tuning.engine != Some(Engine::Lazy) && tuning.form == Form::Code;
    while let Some(group) = groups.pop() {
        match all_matches(group, haystack, may_be_whole).filter(fits) {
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

/// One whole DFA for all of `members`, if its table is small enough to be worth a second way.
pub fn small_automaton(members: &[(PatternId, Node)], haystack: Haystack) -> Option<Shared> {
    all_matches(members, haystack, true).filter(|own| {
        own.whole.as_ref().is_some_and(|dfa| {
            dfa.states.len() * own.tables.alphabet.symbol_count() <= MAX_SMALL_CELLS
        })
    })
}

/// An automaton that reports every one of `members` that matches.
fn all_matches(
    members: &[(PatternId, Node)],
    haystack: Haystack,
    may_be_whole: bool,
) -> Option<Shared> {
    let mut budget = Budget((members.len() as u64 * STEPS_PER_MEMBER).min(MAIN_BUDGET.0 / 3));
    let tables = Tables::new(&union(members.to_vec(), Tuning::default()).0, haystack)?;
    let start = if tables.is_anchored {
        Start::Anchored
    } else {
        Start::Anywhere
    };
    let whole = may_be_whole.then(|| {
        determinize(
            &tables.nfa,
            &tables.alphabet,
            start,
            Matches::All,
            &mut budget,
        )
    });
    Some(Shared {
        whole: whole.flatten(),
        tables,
        patterns: members.len(),
    })
}
