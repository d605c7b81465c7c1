//! Thompson's construction, in the regex crate's shape wherever the shape decides a match.

use std::collections::HashMap;

use super::{Alphabet, CopyRank, Nfa, NfaState, NfaStateId, SetId};
use crate::analysis::is_nullable;
use crate::syntax::{Automaton, Class, Direction, Look, Node, PatternId, Repeat};

/// Bounds the tables of a pattern whose classes or operators expand far beyond its tree.
const MAX_STATES: usize = 1_600_000;

/// The automaton of a regular tree, unless it is too large.
pub fn thompson(root: &Node, alphabet: &Alphabet, direction: Direction) -> Option<Nfa> {
    let nfa = Nfa {
        states: Vec::new(),
        sets: Vec::new(),
        start: NfaStateId(0),
        ranks: Vec::new(),
    };
    let mut builder = Builder {
        nfa,
        alphabet,
        direction,

        ascii_sets: [None; 128],
        sets: HashMap::new(),
    };
    let accept = builder.add(NfaState::Accept(PatternId(0)));
    builder.nfa.start = builder.node(root, accept);
    if !builder.nfa.ranks.is_empty() {
        builder.nfa.ranks.resize(builder.nfa.states.len(), None);
    }
    (builder.nfa.states.len() <= MAX_STATES).then_some(builder.nfa)
}

struct Builder<'a> {
    nfa: Nfa,
    alphabet: &'a Alphabet,
    direction: Direction,

    /// Literals are most of a large pattern, and hashing is slow in an unoptimised build.
    ascii_sets: [Option<SetId>; 128],
    sets: HashMap<Class, SetId>,
}

impl Builder<'_> {
    fn add(&mut self, state: NfaState) -> NfaStateId {
        self.nfa.states.push(state);
        NfaStateId(self.nfa.states.len() as u32 - 1)
    }

    /// A state to be overwritten, once the states that it leads to exist.
    fn reserve(&mut self) -> NfaStateId {
        self.add(NfaState::Look(Look::NEVER, NfaStateId(0)))
    }

    /// The first state of `node`, which goes on to `next`.
    fn node(&mut self, node: &Node, next: NfaStateId) -> NfaStateId {
        if self.nfa.states.len() > MAX_STATES {
            return next;
        }
        let is_forward = self.direction == Direction::Forward;
        match node {
            Node::Class(class) => self.class(class, next),
            Node::Look(look) => self.look(*look, next),
            Node::Concat(parts) if is_forward => {
                parts.iter().rfold(next, |next, part| self.node(part, next))
            }
            Node::Concat(parts) => parts.iter().fold(next, |next, part| self.node(part, next)),
            Node::Alternate(branches) => {
                let starts = branches
                    .iter()
                    .map(|branch| self.node(branch, next))
                    .collect();
                self.first_of(starts)
            }
            Node::Repeat(repeat) => self.repeat(repeat, next),
            Node::Group(group, body) if is_forward => {
                let close = self.add(NfaState::Save(group.end_slot() as u32, next));
                let body = self.node(body, close);
                self.add(NfaState::Save(group.start_slot() as u32, body))
            }
            Node::Group(_, body) => self.node(body, next),
            Node::Automaton(automaton) => self.automaton(automaton, next),
            Node::Accept(pattern) if is_forward => self.add(NfaState::Accept(*pattern)),
            Node::Empty | Node::Accept(_) => next,
            _ => unreachable!("only regular trees without operators become automata"),
        }
    }

    fn class(&mut self, class: &Class, next: NfaStateId) -> NfaStateId {
        if let Some(encodings) = self.alphabet.encodings(class) {
            return self.automaton(encodings, next);
        }
        let (sets, alphabet) = (&mut self.nfa.sets, self.alphabet);
        let new_set = || {
            sets.push(alphabet.symbols_in(class));
            SetId(sets.len() as u32 - 1)
        };
        let set = match class.only_member() {
            Some(member @ ..128) => *self.ascii_sets[member as usize].get_or_insert_with(new_set),
            _ => *self.sets.entry(class.clone()).or_insert_with(new_set),
        };
        self.add(NfaState::Read(set, next))
    }

    fn look(&mut self, look: Look, next: NfaStateId) -> NfaStateId {
        match self.direction {
            _ if look == Look::ALWAYS => next,
            Direction::Forward => self.add(NfaState::Look(look, next)),
            Direction::Backward => self.add(NfaState::Look(look.reversed(), next)),
        }
    }

    fn first_of(&mut self, mut starts: Vec<NfaStateId>) -> NfaStateId {
        let last = starts.pop().unwrap_or_else(|| self.reserve());
        starts
            .into_iter()
            .rfold(last, |rest, start| self.add(NfaState::Split(start, rest)))
    }

    fn repeat(&mut self, repeat: &Repeat, next: NfaStateId) -> NfaStateId {
        let split = |body| {
            if repeat.greedy {
                NfaState::Split(body, next)
            } else {
                NfaState::Split(next, body)
            }
        };
        let (mut start, mut copies) = (next, repeat.min);
        let first = self.nfa.states.len();
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let body = self.node(&repeat.body, start);
                start = self.add(split(body));
            }
            // An earlier optional copy has more of them left.
            self.rank_copies(first, max - repeat.min, true);
        } else {
            let again = self.reserve();
            let body = self.node(&repeat.body, again);
            self.nfa.states[again.0 as usize] = split(body);
            start = match repeat.min {
                // As `(?:x+)?`, so that an empty first iteration can still leave the loop.
                0 if is_nullable(&repeat.body) => self.add(split(body)),
                0 => again,
                _ => body,
            };
            copies = copies.saturating_sub(1);
        }
        start = (0..copies).fold(start, |next, _| self.node(&repeat.body, next));
        if repeat.max.is_none() {
            // A later required copy has fewer of them left.
            self.rank_copies(first + 1, copies + 1, false);
        }
        start
    }

    /// Ranks the states from `first` on, which are so many equal `copies`, the last copy first. Of
    /// nested repetitions, the one with more copies counts.
    fn rank_copies(&mut self, first: usize, copies: u32, is_first_best: bool) {
        let end = self.nfa.states.len();
        if copies < 2 || end > MAX_STATES {
            return;
        }
        let len = (end - first) / copies as usize;
        self.nfa.ranks.resize(end, None);
        for (index, known) in self.nfa.ranks[first..].iter_mut().enumerate() {
            let (copy, offset) = ((index / len) as u32, index % len);
            let (rank, best) = if is_first_best {
                (copies - 1 - copy, end - len)
            } else {
                (copy, first)
            };
            if known.is_none_or(|inner| inner.copies < copies) {
                *known = Some(CopyRank {
                    family: NfaStateId((best + offset) as u32),
                    rank,
                    copies,
                });
            }
        }
    }

    fn automaton(&mut self, automaton: &Automaton, next: NfaStateId) -> NfaStateId {
        let reversed = (self.direction == Direction::Backward).then(|| automaton.reversed());
        let automaton = reversed.as_ref().unwrap_or(automaton);
        let entries: Vec<_> = automaton.states.iter().map(|_| self.reserve()).collect();
        for (state, entry) in automaton.states.iter().zip(&entries) {
            let mut ways: Vec<_> = state
                .edges
                .iter()
                .map(|(class, to)| self.class(class, entries[to.0 as usize]))
                .collect();
            if state.exit != Look::NEVER {
                ways.push(self.look(state.exit, next));
            }
            let known = self.nfa.states.len();
            let first = self.first_of(ways);
            // A state just made for this entry moves into its place.
            let own = (first.0 as usize >= known).then(|| self.nfa.states.pop());
            self.nfa.states[entry.0 as usize] =
                own.flatten().unwrap_or(NfaState::Split(first, first));
        }
        let starts = automaton
            .starts
            .iter()
            .map(|(look, id)| self.look(*look, entries[id.0 as usize]))
            .collect();
        self.first_of(starts)
    }
}
