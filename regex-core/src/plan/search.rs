//! The plan of one search.

use super::direct::Direct;
use super::machine::Machine;
use super::{Engine, Options, Pivot, Starts};
use crate::analysis::{Follow, Next, length, referenced_groups};
use crate::automata::{Alphabet, Dfa, Nfa, NfaState};
use crate::syntax::{ByteSet, Class, Haystack, Node};

/// The runtime's largest working space on the stack, in words.
const NFA_STACK_WORDS: usize = 32 * 1024;

/// What confirms a match at one start.
#[derive(Debug)]
pub enum Attempt {
    /// Nothing: the fallback takes over at the first start.
    None,
    Direct(Direct),
    Dfa(Dfa),
}

/// What searches when attempts are unsure or cost too much.
#[derive(Debug)]
pub enum Fallback {
    /// Attempts are linear by construction, or nothing would do better.
    None,
    /// There is no reverse automaton if matches start at the start of the text.
    Dfa {
        forward: Dfa,
        reverse: Option<Dfa>,
    },
    Nfa,
    Backtrack(Machine),
}

/// The NFA of a regular pattern.
#[derive(Debug)]
pub struct Tables {
    pub alphabet: Alphabet,
    pub nfa: Nfa,
}

/// What the caller needs from a search.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub haystack: Haystack,
    /// The groups of the tree, group 0 included.
    pub groups: usize,
    pub is_regular: bool,
    /// The tree is a set's, with a [`Node::Accept`] for each pattern.
    pub is_set: bool,
}

#[derive(Debug)]
pub struct Search {
    /// The tree that it runs.
    pub root: Node,
    pub haystack: Haystack,
    pub groups: usize,
    pub is_set: bool,
    pub starts: Starts,
    /// Tried before the fallback, when attempts keep failing.
    pub reserve: Option<Pivot>,
    /// The fewest bytes that an attempt consumes.
    pub min_len: usize,
    /// The bytes that an attempt can succeed at.
    pub first_bytes: ByteSet,
    /// An attempt inside a character could succeed.
    pub may_split: bool,
    pub attempt: Attempt,
    pub fallback: Fallback,
    /// The work allowed for each byte: zero if it is not counted, `usize::MAX` if it has no limit.
    pub rate: usize,
    /// Hand over, and memoize, as soon as possible.
    pub is_starved: bool,
    /// Present for a regular pattern.
    pub tables: Option<Tables>,
}

impl Search {
    /// Returns `None` if the pattern's automaton would be too large.
    pub(super) fn new(root: Node, needs: Needs, options: &Options) -> Option<Search> {
        let (starts, reserve) = Starts::choose(&root, options.tuning);
        let first = Follow::new(&root).first(&root, Next::ANY).bytes;
        let is_text = needs.haystack == Haystack::Text;
        let mut search = Search {
            min_len: length(&root).min,
            root,
            haystack: needs.haystack,
            groups: needs.groups,
            is_set: needs.is_set,
            starts,
            reserve,
            first_bytes: if is_text {
                first & !ByteSet::CONTINUATION
            } else {
                first
            },
            may_split: is_text && first.high != 0,
            attempt: Attempt::None,
            fallback: Fallback::None,
            rate: 0,
            is_starved: options.tuning.starved,
            tables: None,
        };
        if needs.is_regular && options.tuning.engine != Some(Engine::Backtrack) {
            search.choose_automata(options)?;
        } else {
            search.choose_backtracker(options);
        }
        if !search.can_hand_over() {
            search.reserve = None;
        }
        Some(search)
    }

    /// Whether work is counted against an allowance that can run out.
    pub fn can_hand_over(&self) -> bool {
        !matches!(self.rate, 0 | usize::MAX)
    }

    pub fn is_anchored(&self) -> bool {
        matches!(self.starts, Starts::TextStart)
    }

    /// Whether the search itself uses the slots of groups.
    pub fn needs_slots(&self) -> bool {
        self.is_set || self.resets_start() || !referenced_groups(&self.root).is_empty()
    }

    pub fn resets_start(&self) -> bool {
        self.root.any(|node| matches!(node, Node::ResetStart))
    }

    /// Whether the leftmost match is also the first to end.
    pub fn ends_first(&self) -> bool {
        length(&self.root).fixed().is_some()
    }

    /// The class that every match starts with, if a scan cannot tell its members from their
    /// neighbours in the same script, as with `\p{Lu}`.
    pub fn blurred_first_class(&self) -> Option<&Class> {
        let mut node = &self.root;
        let class = loop {
            node = match node {
                Node::Class(class) => break class,
                Node::Concat(parts) => parts.iter().find(|part| !matches!(part, Node::Look(_)))?,
                Node::Group(_, body) => body,
                Node::Repeat(repeat) if repeat.min > 0 => &repeat.body,
                _ => return None,
            };
        };
        let is_blurred = !class.kinds().are_whole() && class.ranges().len() > 12;
        (is_blurred && matches!(self.starts, Starts::Scan(_) | Starts::Everywhere)).then_some(class)
    }

    /// Whether a match that the fallback finds gets its groups from an attempt at its start, which
    /// is faster than the NFA and sure to finish.
    pub fn reattempts(&self) -> bool {
        let is_linear = matches!(&self.attempt, Attempt::Direct(direct) if direct.is_linear);
        is_linear && self.groups > 1 && matches!(self.fallback, Fallback::Dfa { .. })
    }

    /// Whether a search can allocate.
    pub fn needs_heap(&self) -> bool {
        match (&self.fallback, &self.tables) {
            (Fallback::Backtrack(machine), _) => machine.needs_heap,
            (Fallback::Dfa { .. }, _) if self.groups == 1 || self.reattempts() => false,
            (_, Some(tables)) => tables.working_space() > NFA_STACK_WORDS,
            (_, None) => false,
        }
    }
}

impl Tables {
    /// The words that the runtime's simulation needs, at most, with one slot for each thread.
    fn working_space(&self) -> usize {
        let words = |state: &NfaState| match state {
            NfaState::Read(..) | NfaState::Accept(_) => 4,
            NfaState::Split(..) => 1,
            NfaState::Look(..) | NfaState::Save(..) => 2,
        };
        self.nfa.states.iter().map(words).sum::<usize>() + self.nfa.states.len() / 16 + 2
    }
}
