//! Finds where the settled part of an unfinished text ends.
//!
//! A start is *open* if its attempt could read past the end of the text. Up to the first open start, the
//! ordinary search finds what it would in the whole input.
//!
//! 1. Each part's reverse automaton runs back from the end, and marks the starts that might be open. It
//!    mostly dies within a few bytes.
//! 2. That knows nothing of preference: after `/* a */`, it takes `/\*.*?\*/` to read on. So where a match
//!    begins at a marked start, a forward run in order of preference decides.
//! 3. That run is kept if the open tail is long. While it lives, new text settles nothing and is read once.
//!    The next open start after its death holds an NFA state that it did not, so no byte is read again more
//!    often than the NFA has states.

use alloc::vec::Vec;

use super::{Extent, Outline, Part, Parts};
use crate::automata::alphabet::Alphabet;
use crate::automata::lazy::LazyDfa;
use crate::automata::nfa::{Fate, Nfa, Reach, Unfinished};
use crate::search::entry::Searcher;
use crate::search::tables::TableSearch;

/// Searching a tail of this length again costs about as much as keeping a run does.
const SHORT_TAIL: usize = 64;
/// The most bytes of a character.
const WIDEST: usize = 4;
/// After so many overlapping attempts, the look for a gap between two is given up.
const MAX_OVERLAPS: usize = 8;

/// A part, with its reverse automata.
#[derive(Clone)]
struct Reversed<'a> {
    part: Part<'a>,
    alphabet: Alphabet<'a>,
    all: Unfinished,
    /// Only a part with a gate has it.
    near: Option<Unfinished>,
}

impl<'a> Reversed<'a> {
    fn new(part: Part<'a>) -> Self {
        let alphabet = Alphabet::new(part.alphabet);
        let nfa = Nfa::new(&alphabet, part.nfa);
        Reversed {
            all: Unfinished::new(&nfa, Reach::All),
            near: (!part.gate.is_empty()).then(|| Unfinished::new(&nfa, Reach::Near)),
            part,
            alphabet,
        }
    }

    fn nfa(&self) -> Nfa<'_> {
        Nfa::new(&self.alphabet, self.part.nfa)
    }

    /// Notes the starts from `from` on whose attempts might read past the end of `text`.
    fn each_start(&self, text: &[u8], from: usize, note: &mut dyn FnMut(usize)) {
        let forward = self.nfa();
        let mut run = |reverse: &Unfinished, floor| {
            LazyDfa::new(&reverse.as_nfa(&forward), None).each_start(text, floor, &mut *note)
        };
        let glance = text.len().saturating_sub(SHORT_TAIL);
        let Some(near) = self.near.as_ref().filter(|_| glance > from) else {
            run(&self.all, from);
            return;
        };
        // Inside a loop such as `[^"]*` the reverse automaton may live through the whole text. But no attempt
        // gets into the loop without a match of the gate, here `"`, which a prefilter finds far faster.
        if run(&self.all, glance) < glance + WIDEST {
            run(near, from);
            if let Some(entry) = TableSearch(self.part.gate).any_match(text, from) {
                run(&self.all, entry.start());
            }
        }
    }

    /// Takes `threads` from `at` to the end of `text`.
    fn carry(&self, threads: &mut Vec<u32>, text: &[u8], at: usize) -> Fate {
        let nfa = self.nfa();
        let has_matched = LazyDfa::new(&nfa, None).carry(threads, text, at);
        match nfa.fate(threads, text) {
            Fate::Fails if has_matched => Fate::Matches,
            fate => fate,
        }
    }
}

/// What is known of the end of one text as it grows.
#[derive(Clone)]
pub struct Frontier<'a> {
    parts: Vec<Reversed<'a>>,
    /// Stands in for the parts of a pattern that has none.
    extent: Option<Extent>,
    behind: Extent,
    /// A search from a match's own start can miss it.
    pub carries_over: bool,
    /// Bit `n` is set if the start `n` bytes before the end might be open.
    marks: Vec<u64>,
    /// The first marked start that the search has not passed.
    first_marked: usize,
    /// The part whose `threads` keep the first open start open.
    waiting: Option<usize>,
    threads: Vec<u32>,
}

impl<'a> Frontier<'a> {
    /// `main` is the pattern's search.
    pub fn new(outline: Outline<'a>, main: &'a dyn Searcher) -> Self {
        let only = |(alphabet, nfa)| Part {
            alphabet,
            nfa,
            ..Part::default()
        };
        let (parts, behind) = match outline {
            Outline::Unknown => return Frontier::within(Extent::ANYTHING),
            Outline::OfSearch => (
                alloc::vec![main.nfa_tables().map(only).unwrap_or_default()],
                Extent::NOTHING,
            ),
            Outline::Nfa(alphabet, nfa) => (alloc::vec![only((alphabet, nfa))], Extent::NOTHING),
            Outline::Parts(table) => {
                let table = Parts::new(table);
                let parts = (0..table.count()).map(|index| table.get(index));
                (parts.collect(), table.behind)
            }
        };
        if parts.iter().any(|part| part.nfa.is_empty()) {
            return Frontier::within(Extent::ANYTHING);
        }
        Frontier {
            carries_over: parts.iter().any(|part| part.carries_over),
            parts: parts.into_iter().map(Reversed::new).collect(),
            extent: None,
            behind,
            ..Frontier::within(Extent::ANYTHING)
        }
    }

    /// For a pattern of which only the `extent` of an attempt is known, and that it has no look-behind.
    pub fn within(extent: Extent) -> Self {
        Frontier {
            parts: Vec::new(),
            extent: Some(extent),
            carries_over: extent == Extent::ANYTHING,
            behind: Extent::NOTHING,
            marks: Vec::new(),
            first_marked: 0,
            waiting: None,
            threads: Vec::new(),
        }
    }

    /// Whether the pattern can tell the first bytes of a character from the whole.
    pub fn decodes(&self) -> bool {
        self.extent.is_some() || self.parts.iter().any(|own| own.alphabet.decodes())
    }

    /// Whether the first open start is known to stay open, now that `text` has grown from `old_len`.
    pub fn stays_open(&mut self, text: &[u8], old_len: usize) -> bool {
        if let Some(extent) = self.extent {
            return extent.max.is_none() && extent.start_in(&text[old_len..]) == 0;
        }
        let waits = |&index: &usize| {
            self.parts[index].carry(&mut self.threads, text, old_len) == Fate::Waits
        };
        self.waiting = self.waiting.filter(waits);
        self.waiting.is_some()
    }

    /// Prepares for searches of `text` from `from` on.
    pub fn mark(&mut self, text: &[u8], from: usize) {
        self.waiting = None;
        if let Some(extent) = self.extent {
            self.first_marked = from + extent.start_in(&text[from..]);
            return;
        }
        let (marks, first) = (&mut self.marks, &mut self.first_marked);
        marks.clear();
        *first = text.len();
        for part in &self.parts {
            part.each_start(text, from, &mut |start| {
                let distance = text.len() - start;
                if distance / 64 >= marks.len() {
                    marks.resize(distance / 64 + 1, 0);
                }
                marks[distance / 64] |= 1 << (distance % 64);
                *first = start.min(*first);
            });
        }
    }

    /// Notes that the input has ended, so that no start is open.
    pub fn close(&mut self) {
        self.first_marked = usize::MAX;
    }

    /// Whether a match at `start` comes before every start that might be open.
    #[inline(always)]
    pub fn is_plainly_settled(&self, start: usize) -> bool {
        start < self.first_marked
    }

    /// A search from `from` has `found` a match with that start, or none. This gives the first open start,
    /// unless the match is settled. The end of the text is always open.
    pub fn first_open(&mut self, text: &[u8], from: usize, found: Option<usize>) -> Option<usize> {
        if found.is_some_and(|start| self.is_plainly_settled(start)) {
            return None;
        }
        if self.extent.is_some() {
            return Some(from.max(self.first_marked));
        }
        let mut distance = text.len() - from.max(self.first_marked);
        while distance > 0 && self.marks[distance / 64] >> (distance % 64) & 1 == 0 {
            distance -= 1;
        }
        let marked = text.len() - distance;
        self.first_marked = marked;
        if found.is_some_and(|start| start < marked) {
            return None;
        }
        // A marked start without a match has no thread that a match has cut off.
        let (is_in_doubt, is_long) = (found == Some(marked) && distance > 0, distance > SHORT_TAIL);
        let waiting = (is_in_doubt || is_long).then(|| self.waiting_part(text, marked));
        self.waiting = waiting.flatten().filter(|_| is_long);
        (!is_in_doubt || waiting != Some(None)).then_some(marked)
    }

    /// The first part whose attempt at `start` waits for more text, unless an earlier one matches there.
    fn waiting_part(&mut self, text: &[u8], start: usize) -> Option<usize> {
        for (index, part) in self.parts.iter().enumerate() {
            self.threads.clear();
            self.threads.push(part.nfa().start as u32);
            match part.carry(&mut self.threads, text, start) {
                Fate::Waits => return Some(index),
                Fate::Matches => return None,
                Fate::Fails => {}
            }
        }
        None
    }

    /// Where a search that began at `from` can go on later, if `open` is the first open start. That is not
    /// inside an attempt with `\K` or `(*SKIP)`, whose effect would be lost.
    pub fn resumption(&self, text: &[u8], from: usize, open: usize) -> usize {
        if !self.carries_over {
            return open;
        }
        let mut gap = open;
        for _ in 0..MAX_OVERLAPS {
            let end = gap;
            for own in self.parts.iter().filter(|own| own.part.carries_over) {
                own.each_start(&text[..end], from, &mut |start| gap = start.min(gap));
            }
            if gap == end {
                return gap;
            }
        }
        from
    }

    /// The first position that a look-behind at or after the end of `text` can read a character from.
    pub fn look_behind_start(&self, text: &[u8]) -> usize {
        self.behind.start_in(text)
    }
}
