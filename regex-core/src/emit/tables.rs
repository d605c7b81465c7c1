//! Automata and character maps as byte strings, in the layouts that the runtime's `tables` reads.

use std::collections::BTreeMap;

use super::module::{Module, bytes, numbers};
use crate::automata::{Alphabet, Dfa, DfaState, Nfa, NfaState, NfaStateId, WideMap};
use crate::syntax::kinds::KindReader;
use crate::syntax::{Class, MAX_CHAR, Side};

/// The end of the characters that take two bytes.
pub(super) const SHORT_END: u32 = 0x800;
const LATIN_END: u32 = 0x180;

/// The members of `class` outside ASCII, as a bitmap for each distinct page of 256 characters.
pub(super) fn wide_set(class: &Class) -> String {
    const PAGE_WORDS: usize = 8;
    // One page beyond the last change stands for all that follow.
    let ends = class
        .ranges()
        .iter()
        .map(|&(first, last)| if last == MAX_CHAR { first } else { last });
    let pages = ends.fold(SHORT_END, u32::max) as usize / 256 + 2;
    let mut words = vec![0u32; pages * PAGE_WORDS];
    for &(first, last) in class.ranges() {
        let (first, last) = (first as usize, (last as usize).min(32 * words.len() - 1));
        words[first / 32 + 1..(last / 32).max(first / 32 + 1)].fill(u32::MAX);
        let (from, to) = (u32::MAX << (first % 32), u32::MAX >> (31 - last % 32));
        words[first / 32] |= if first / 32 == last / 32 {
            from & to
        } else {
            from
        };
        words[last / 32] |= if first / 32 == last / 32 { 0 } else { to };
    }
    let (short, long) = words.split_at(SHORT_END as usize / 32);
    let (long_pages, long_leaves) = distinct_chunks(long, PAGE_WORDS);
    let short_pages = SHORT_END / 256;
    let pages: Vec<u32> = (0..short_pages)
        .chain(long_pages.iter().map(|leaf| short_pages + leaf))
        .collect();
    let leaves = [short, &long_leaves].concat();
    format!(
        "WideSet {{ pages: {}, leaves: {} }}",
        numbers(&pages, 2),
        numbers(&leaves, 4)
    )
}

/// For each chunk of `items`, its index among the distinct chunks; and those, joined.
pub(super) fn distinct_chunks<T: Copy + Ord>(items: &[T], len: usize) -> (Vec<u32>, Vec<T>) {
    let (mut known, mut distinct) = (BTreeMap::new(), Vec::new());
    let runs = items.chunks(len).collect::<Vec<_>>();
    let indices = runs.chunk_by(|one, other| one == other).flat_map(|run| {
        let index = *known.entry(run[0]).or_insert_with(|| {
            distinct.extend_from_slice(run[0]);
            (distinct.len() / len - 1) as u32
        });
        std::iter::repeat_n(index, run.len())
    });
    (indices.collect(), distinct)
}

fn wide_map(map: &WideMap) -> String {
    let fits_bytes = map.values.as_flattened().iter().all(|&value| value < 256);
    let (mut reader, mut range) = (KindReader::default(), 0);
    let mut short = Vec::new();
    // Case folding alone sets one Latin letter apart, which is not worth a table.
    let last_short = map.range_of(SHORT_END - 1);
    let has_short = fits_bytes && (last_short > 4 || map.starts[last_short] > LATIN_END);
    for character in 0..if has_short { SHORT_END } else { 0 } {
        range += usize::from(map.starts.get(range + 1) == Some(&character));
        short.push(map.values[range][reader.kind(character) as usize]);
    }
    let pages =
        (0..if map.starts.len() > 16 { 257 } else { 0 }).map(|page| map.range_of(page << 8) as u32);
    format!(
        "WideMap {{ short: {}, is_short_uniform: {}, pages: {}, starts: {}, values: {} }}",
        numbers(&short, 1),
        fits_bytes && last_short == 0,
        numbers(&pages.collect::<Vec<_>>(), 4),
        numbers(&map.starts, 4),
        numbers(map.values.as_flattened(), if fits_bytes { 1 } else { 4 }),
    )
}

/// Defines the alphabet, and returns the name of a reference to it.
pub(super) fn alphabet(module: &mut Module, alphabet: &Alphabet) -> String {
    let narrow: Vec<u32> = alphabet.narrow.iter().map(|symbol| symbol.0).collect();
    let value = format!(
        "&Alphabet {{ narrow: {}, wide: {}, sides: {}, decodes_sides: {} }}",
        numbers(&narrow, 1),
        alphabet
            .wide
            .as_ref()
            .map_or("None".into(), |map| format!("Some(&{})", wide_map(map))),
        numbers(&Side::ALL.map(|side| alphabet.of_side(side).0), 4),
        alphabet.decodes_sides,
    );
    module.constant("ALPHABET", "&Alphabet", &value)
}

/// What the matching states of a DFA tell about patterns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reports {
    Nothing,
    FirstPattern,
    /// A row of bits for this many patterns.
    AllOf(usize),
}

/// Defines the DFA over the alphabet named `alphabet`, and returns the name of a reference to it.
pub(super) fn dfa(
    module: &mut Module,
    dfa: &Dfa,
    alphabet: &str,
    symbols: usize,
    reports: Reports,
) -> String {
    let states = dfa.states.len();
    let mut table = vec![0; states * symbols];
    for (index, state) in dfa.states.iter().enumerate() {
        for (symbol, target) in &state.edges {
            table[symbol.0 as usize * states + index] = target.0;
        }
    }
    let last = |test: fn(&DfaState) -> bool| dfa.states.iter().rposition(test).unwrap_or(0);
    let last_match = last(|state| state.label != 0);
    let labels = dfa.states[..=last_match]
        .iter()
        .filter_map(|state| match reports {
            Reports::Nothing => None,
            Reports::FirstPattern => Some(
                dfa.accepts[state.label as usize]
                    .first()
                    .map_or(0, |id| id.0),
            ),
            Reports::AllOf(_) => Some(state.label),
        });
    let mut accepts = Vec::new();
    if let Reports::AllOf(count) = reports {
        for patterns in &dfa.accepts {
            let row = accepts.len();
            accepts.resize(row + 8 * count.div_ceil(64), 0);
            patterns
                .iter()
                .for_each(|id| accepts[row + id.0 as usize / 8] |= 1 << (id.0 % 8));
        }
    }
    let value = format!(
        "&Dfa {{ alphabet: {alphabet}, table: {}, states: {states}, starts: {:?}, last_final: {}, \
         last_match: {last_match}, first_idle: {}, labels: {}, accepts: {} }}",
        numbers(&table, if states > 256 { 2 } else { 1 }),
        dfa.starts.map(|start| start.0),
        last(|state| state.label != 0 && state.edges.is_empty()),
        last(|state| state.label != 0 || !state.is_idle) + 1,
        numbers(&labels.collect::<Vec<_>>(), 4),
        bytes(&accepts),
    );
    module.constant("DFA", "&Dfa", &value)
}

/// Defines the NFA, and returns the name of a reference to it.
pub(super) fn nfa(
    module: &mut Module,
    nfa: &Nfa,
    alphabet: &str,
    symbols: usize,
    is_anchored: bool,
    is_set: bool,
) -> String {
    let is_reader = |state: &NfaState| matches!(state, NfaState::Read(..) | NfaState::Accept(_));
    let readers = nfa.states.iter().filter(|state| is_reader(state)).count();
    let mut next_numbers = [readers as u32, 0];
    let number = |state| {
        let next = &mut next_numbers[usize::from(is_reader(state))];
        std::mem::replace(next, *next + 1)
    };
    let renumbered: Vec<u32> = nfa.states.iter().map(number).collect();
    let id = |state: NfaStateId| renumbered[state.0 as usize];

    let (set_len, mut sets) = (symbols.div_ceil(8), Vec::new());
    let reads = nfa.sets.iter().map(|set| match set[..] {
        [symbol] => (0, symbol.0),
        _ => {
            let row = sets.len();
            sets.resize(row + set_len, 0);
            set.iter()
                .for_each(|symbol| sets[row + symbol.0 as usize / 8] |= 1 << (symbol.0 % 8));
            (1, (row / set_len) as u32)
        }
    });
    let reads: Vec<(u32, u32)> = reads.collect();

    let (mut table, mut looks, mut splits) = (vec![0; 2 * nfa.states.len()], Vec::new(), 0);
    for (state, &number) in nfa.states.iter().zip(&renumbered) {
        let (operation, next, argument) = match *state {
            NfaState::Read(set, next) => {
                (reads[set.0 as usize].0, id(next), reads[set.0 as usize].1)
            }
            NfaState::Accept(pattern) => (2, 0, pattern.0),
            NfaState::Split(first, second) => {
                splits += 1;
                (3, id(first), id(second))
            }
            NfaState::Look(look, next) => {
                let index = looks
                    .iter()
                    .position(|&known| known == look)
                    .unwrap_or(looks.len());
                looks.extend((index == looks.len()).then_some(look));
                (4, id(next), index as u32)
            }
            NfaState::Save(slot, next) => (5, id(next), slot),
        };
        table[2 * number as usize] = next << 3 | operation;
        table[2 * number as usize + 1] = argument;
    }
    let value = format!(
        "&Nfa {{ alphabet: {alphabet}, states: {}, sets: {}, set_len: {set_len}, looks: {}, start: {}, readers: {readers}, \
         splits: {splits}, is_anchored: {is_anchored}, is_set: {is_set} }}",
        numbers(&table, 4),
        bytes(&sets),
        bytes(
            &looks
                .iter()
                .flat_map(|look| look.0.to_le_bytes())
                .collect::<Vec<_>>()
        ),
        id(nfa.start),
    );
    module.constant("NFA", "&Nfa", &value)
}
