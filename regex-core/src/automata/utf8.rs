//! A class of characters as an automaton over bytes, for patterns that also name raw bytes.

use std::collections::HashMap;

use regex_syntax::utf8::Utf8Sequence;

use crate::syntax::{Automaton, AutomatonState, AutomatonStateId, ByteSet, Class, Look};

/// The smallest automaton that reads the encodings of the members of `class`.
pub(super) fn encodings_of(class: &Class) -> Automaton {
    let sequences: Vec<_> = class.utf8_sequences().collect();
    let mut trie = Trie {
        states: vec![AutomatonState {
            edges: Vec::new(),
            exit: Look::ALWAYS,
        }],
        known: HashMap::new(),
    };
    let start = trie.state(&sequences, 0);
    Automaton {
        starts: vec![(Look::ALWAYS, start)],
        states: trie.states,
    }
}

struct Trie {
    /// The first is where every encoding ends.
    states: Vec<AutomatonState>,
    known: HashMap<Vec<(ByteSet, u32)>, AutomatonStateId>,
}

impl Trie {
    /// The state for `sequences`, which are sorted and agree on their first `depth` ranges.
    fn state(&mut self, sequences: &[Utf8Sequence], depth: usize) -> AutomatonStateId {
        if sequences
            .first()
            .is_some_and(|sequence| sequence.len() == depth)
        {
            return AutomatonStateId(0);
        }
        let mut edges: Vec<(ByteSet, u32)> = Vec::new();
        for family in
            sequences.chunk_by(|one, other| one.as_slice()[depth] == other.as_slice()[depth])
        {
            let range = family[0].as_slice()[depth];
            let (bytes, target) = (
                ByteSet::range(range.start, range.end),
                self.state(family, depth + 1).0,
            );
            match edges.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0 |= bytes,
                None => edges.push((bytes, target)),
            }
        }
        *self.known.entry(edges).or_insert_with_key(|edges| {
            let edges = edges
                .iter()
                .map(|&(bytes, target)| (Class::bytes(bytes), AutomatonStateId(target)));
            self.states.push(AutomatonState {
                edges: edges.collect(),
                exit: Look::NEVER,
            });
            AutomatonStateId(self.states.len() as u32 - 1)
        })
    }
}
