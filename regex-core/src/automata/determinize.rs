//! The subset construction, over ordered sets so that preferences survive.
//!
//! A DFA state is the NFA states just after a symbol, before any choice is followed. The choices
//! are followed when the next symbol is known, so assertions see both sides.

use super::interner::Interner;
use super::minimize::minimize;
use super::{Alphabet, CopyRank, Dfa, DfaState, DfaStateId, Nfa, NfaState, Symbol};
use crate::syntax::{Context, Contexts, Look, PatternId};

/// Where a match may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Anchored,
    Anywhere,
}

/// Which matches an automaton goes on looking for after the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Matches {
    /// None.
    Earliest,
    /// Those that are preferred to it.
    Preferred,
    All,
}

/// Steps of work. They count the same on every machine; in an unoptimised build, fifty million
/// take about a second.
#[derive(Clone, Copy, Debug)]
pub struct Budget(pub u64);

impl Budget {
    /// Says whether the work was within the budget.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.0 = self.0.saturating_sub(steps as u64);
        self.0 > 0
    }
}

/// Bounds a table to 2 MB, with 16-bit entries.
const MAX_CELLS: usize = 1 << 20;
const MAX_STATES: usize = 1 << 16;
/// The cost of an edge here and in minimisation.
pub(super) const EDGE_STEPS: usize = 16;

/// A state's key is these two words, and then its threads.
const LABEL: usize = 0;
/// The context before the position, and whether new matches may start.
const FLAGS: usize = 1;
const SEARCHING: u32 = 8;

/// The minimal DFA for `nfa`, unless the budget runs out.
pub fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    start: Start,
    matches: Matches,
    budget: &mut Budget,
) -> Option<Dfa> {
    if !alphabet.suits_dfa() || !budget.spend(nfa.states.len()) {
        return None;
    }
    let mut builder = Builder::new(nfa, alphabet, matches);
    builder.keys.number(&[0, 0]);
    builder.labels.number(&[]);
    let starts = Context::ALL.map(|context| {
        let context = builder.before[context as usize];
        DfaStateId(match start {
            Start::Anchored => builder.keys.number(&[0, context, nfa.start.0]),
            Start::Anywhere => builder.keys.number(&[0, context | SEARCHING]),
        })
    });
    let mut states = Vec::new();
    while states.len() < builder.keys.len() {
        states.push(builder.expand(states.len()));
        if !budget.spend(std::mem::take(&mut builder.steps))
            || builder.keys.len() * alphabet.symbol_count() > 4 * MAX_CELLS
        {
            return None;
        }
    }
    let patterns = |label| {
        builder
            .labels
            .get(label)
            .iter()
            .copied()
            .map(PatternId)
            .collect()
    };
    let dfa = minimize(Dfa {
        states,
        starts,
        accepts: (0..builder.labels.len()).map(patterns).collect(),
    });
    (dfa.states.len() <= MAX_STATES && dfa.states.len() * alphabet.symbol_count() <= MAX_CELLS)
        .then_some(dfa)
}

struct Builder<'a> {
    nfa: &'a Nfa,
    contexts: &'a [Context],
    matches: Matches,
    /// For each side, the first one that no assertion tells from it when it comes before.
    before: [u32; 7],
    keys: Interner,
    labels: Interner,
    /// For each symbol, the key of the state that it leads to, while that is being gathered.
    targets: Vec<Vec<u32>>,
    /// All dead, but while the edges of a state are sorted.
    by_symbol: Box<[DfaStateId]>,
    /// The round in which each NFA state was last seen.
    seen: Vec<u32>,
    round: u32,
    /// For each family of copies, while a key is being pruned.
    best_ranks: Vec<u32>,
    steps: usize,
}

/// The outcome of following the choices at one position.
struct Closure {
    readers: Vec<u32>,
    patterns: Vec<u32>,
    /// The contexts after the position that give the same outcome.
    holds_for: Contexts,
}

impl<'a> Builder<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, matches: Matches) -> Builder<'a> {
        let mut looks: Vec<Look> = Vec::new();
        for state in &nfa.states {
            match state {
                NfaState::Look(look, _) if !looks.contains(look) => looks.push(*look),
                _ => {}
            }
        }
        let alike = |one: Context, other: Context| {
            looks
                .iter()
                .all(|look| look.after(one) == look.after(other))
        };
        Builder {
            nfa,
            contexts: &alphabet.contexts,
            matches,
            before: Context::ALL.map(|context| {
                Context::ALL
                    .into_iter()
                    .find(|&other| alike(context, other))
                    .unwrap_or(context) as u32
            }),
            keys: Interner::new(),
            labels: Interner::new(),
            targets: vec![vec![0, 0]; alphabet.symbol_count()],
            by_symbol: vec![DfaStateId::DEAD; alphabet.symbol_count()].into(),
            seen: vec![0; nfa.states.len()],
            round: 0,
            best_ranks: vec![u32::MAX; nfa.ranks.len()],
            steps: 0,
        }
    }

    fn expand(&mut self, id: usize) -> DfaState {
        let key = self.keys.get(id);
        let (label, is_searching) = (key[LABEL], key[FLAGS] & SEARCHING != 0);
        let before = Context::ALL[(key[FLAGS] & !SEARCHING) as usize];
        let mut threads = key[2..].to_vec();
        let mut state = DfaState {
            edges: Vec::new(),
            label,
            is_idle: is_searching && threads.is_empty(),
        };
        if is_searching {
            threads.push(self.nfa.start.0);
        }
        let mut remaining = Contexts::ALL;
        while remaining.0 != 0 {
            let after = Context::ALL[remaining.0.trailing_zeros() as usize];
            let mut closure = self.close(&threads, before, after);
            closure.holds_for.0 &= remaining.0;
            remaining.0 &= !closure.holds_for.0;
            self.add_edges(&closure, is_searching, &mut state.edges);
        }
        self.sort_by_symbol(&mut state.edges);
        state
    }

    /// No two edges have one symbol, so each goes straight to its place. Unoptimised, a sort that compares
    /// makes several calls for each comparison.
    fn sort_by_symbol(&mut self, edges: &mut [(Symbol, DfaStateId)]) {
        let (by_symbol, mut index) = (&mut *self.by_symbol, 0);
        while index < edges.len() {
            by_symbol[edges[index].0.0 as usize] = edges[index].1;
            index += 1;
        }
        let (mut symbol, mut count) = (0, 0);
        while count < edges.len() {
            if by_symbol[symbol].0 != DfaStateId::DEAD.0 {
                edges[count] = (Symbol(symbol as u32), by_symbol[symbol]);
                (by_symbol[symbol], count) = (DfaStateId::DEAD, count + 1);
            }
            symbol += 1;
        }
    }

    fn close(&mut self, threads: &[u32], before: Context, after: Context) -> Closure {
        let mut closure = Closure {
            readers: Vec::new(),
            patterns: Vec::new(),
            holds_for: Contexts::ALL,
        };
        self.round += 1;
        let (states, seen): (&[NfaState], &mut [u32]) = (&self.nfa.states, &mut self.seen);
        let (mut stack, mut next_thread) = (Vec::new(), 0);
        'threads: loop {
            let mut id = match stack.pop() {
                Some(id) => id,
                None if next_thread < threads.len() => {
                    next_thread += 1;
                    threads[next_thread - 1]
                }
                None => break,
            };
            while seen[id as usize] != self.round {
                seen[id as usize] = self.round;
                self.steps += 1;
                match states[id as usize] {
                    NfaState::Read(..) => closure.readers.push(id),
                    NfaState::Split(first, second) => {
                        stack.push(second.0);
                        id = first.0;
                    }
                    NfaState::Look(look, next) => {
                        let allowed = look.after(before);
                        let holds = allowed.contains(after);
                        closure.holds_for.0 &= if holds { allowed.0 } else { !allowed.0 };
                        id = if holds { next.0 } else { id };
                    }
                    NfaState::Save(_, next) => id = next.0,
                    NfaState::Accept(pattern) => {
                        closure.patterns.push(pattern.0);
                        match self.matches {
                            Matches::All => continue 'threads,
                            Matches::Earliest => closure.readers.clear(),
                            Matches::Preferred => {}
                        }
                        break 'threads;
                    }
                }
            }
        }
        closure.patterns.sort_unstable();
        closure
    }

    fn add_edges(
        &mut self,
        closure: &Closure,
        was_searching: bool,
        edges: &mut Vec<(Symbol, DfaStateId)>,
    ) {
        let label = if closure.patterns.is_empty() {
            0
        } else {
            self.labels.number(&closure.patterns)
        };
        let is_searching = was_searching && (label == 0 || self.matches == Matches::All);
        let (contexts, holds_for) = (self.contexts, closure.holds_for.0);
        let targets: &mut [Vec<u32>] = &mut self.targets;
        let mut symbols = Vec::new();
        for &reader in &closure.readers {
            let NfaState::Read(set, next) = self.nfa.states[reader as usize] else {
                continue;
            };
            let (set, mut index): (&[Symbol], _) = (&self.nfa.sets[set.0 as usize], 0);
            self.steps += set.len();
            while index < set.len() {
                let symbol = set[index].0 as usize;
                if holds_for >> contexts[symbol] as u8 & 1 != 0 {
                    if targets[symbol].len() == 2 {
                        symbols.push(symbol);
                    }
                    targets[symbol].push(next.0);
                }
                index += 1;
            }
        }
        if is_searching || label != 0 {
            symbols = vec![0; contexts.len()];
            let (all, mut count, mut symbol): (&mut [usize], _, _) = (&mut symbols, 0, 0);
            while symbol < contexts.len() {
                all[count] = symbol;
                count += (holds_for >> contexts[symbol] as u8 & 1) as usize;
                symbol += 1;
            }
            symbols.truncate(count);
        }
        // Most symbols of a state lead to the same few places.
        let mut last = (usize::MAX, 0);
        let mut bare = [0; 16];
        let (first_edge, mut rest) = (edges.len(), &symbols[..]);
        edges.resize(first_edge + rest.len(), (Symbol(0), DfaStateId::DEAD));
        let (new_edges, mut count) = (&mut edges[first_edge..], 0);
        while let &[symbol, ref later @ ..] = rest {
            rest = later;
            let key = &mut targets[symbol];
            let words: &mut [u32] = key;
            let may_start = is_searching && !matches!(contexts[symbol], Context::Edge);
            let flags = if may_start || words.len() > 2 {
                self.before[contexts[symbol] as usize] | (may_start as u32 * SEARCHING)
            } else {
                0
            };
            (words[LABEL], words[FLAGS]) = (label, flags);
            let target = if words.len() == 2 {
                let known = &mut bare[flags as usize];
                if *known == 0 {
                    *known = self.keys.number(key);
                }
                *known
            } else {
                self.round += 1;
                self.steps += key.len();
                if key.len() > 3 {
                    distinct_threads(key, &mut self.seen, self.round);
                    if !self.nfa.ranks.is_empty() {
                        self.steps += key.len();
                        drop_outranked(key, &self.nfa.ranks, &mut self.best_ranks, self.matches);
                    }
                    if self.matches != Matches::Preferred {
                        key[2..].sort_unstable();
                    }
                }
                if last.0 == usize::MAX || targets[last.0] != targets[symbol] {
                    last = (symbol, self.keys.number(&targets[symbol]));
                }
                last.1
            };
            if target != 0 {
                new_edges[count] = (Symbol(symbol as u32), DfaStateId(target));
                count += 1;
            }
        }
        edges.truncate(first_edge + count);
        self.steps += EDGE_STEPS * symbols.len();
        symbols
            .iter()
            .for_each(|&symbol| targets[symbol].truncate(2));
    }
}

/// Keeps the first of each thread in a key.
fn distinct_threads(key: &mut Vec<u32>, seen: &mut [u32], round: u32) {
    let words: &mut [u32] = key;
    let (mut kept, mut index) = (2, 2);
    while index < words.len() {
        let thread = words[index];
        if seen[thread as usize] != round {
            seen[thread as usize] = round;
            words[kept] = thread;
            kept += 1;
        }
        index += 1;
    }
    key.truncate(kept);
}

/// Drops each thread that can match only where a thread of a lower rank does, and is not preferred
/// to that one. Of the threads in `.{0,100}`, only the youngest remains, so its DFA has a hundred
/// states in place of one for each subset of them.
fn drop_outranked(
    key: &mut Vec<u32>,
    ranks: &[Option<CopyRank>],
    best: &mut [u32],
    matches: Matches,
) {
    let words: &mut [u32] = key;
    let mut index = if matches == Matches::Preferred {
        words.len()
    } else {
        2
    };
    while index < words.len() {
        if let Some(CopyRank { family, rank, .. }) = ranks[words[index] as usize] {
            best[family.0 as usize] = rank.min(best[family.0 as usize]);
        }
        index += 1;
    }
    let (mut kept, mut index) = (2, 2);
    while index < words.len() {
        let thread = words[index];
        index += 1;
        match ranks[thread as usize] {
            Some(CopyRank { family, rank, .. }) if rank > best[family.0 as usize] => continue,
            Some(CopyRank { family, rank, .. }) => best[family.0 as usize] = rank,
            None => {}
        }
        words[kept] = thread;
        kept += 1;
    }
    for &thread in &words[2..kept] {
        if let Some(CopyRank { family, .. }) = ranks[thread as usize] {
            best[family.0 as usize] = u32::MAX;
        }
    }
    key.truncate(kept);
}
