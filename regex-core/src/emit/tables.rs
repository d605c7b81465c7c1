//! Automata and character maps as byte strings, in the layouts that the runtime's `tables` reads.

use super::module::{Module, bytes, numbers};
use crate::automata::{Alphabet, Dfa, DfaState, Nfa, NfaState, NfaStateId, WideMap};
use crate::syntax::Side;
use crate::syntax::kinds::KindReader;

/// The end of the characters that take two bytes.
pub(super) const SHORT_END: u32 = 0x800;

pub(super) fn wide_map(map: &WideMap) -> String {
    let fits_bytes = map.values.as_flattened().iter().all(|&value| value < 256);
    let (mut reader, mut range) = (KindReader::default(), 0);
    let mut short = Vec::new();
    for character in 0..if map.range_of(SHORT_END - 1) > 4 && fits_bytes {
        SHORT_END
    } else {
        0
    } {
        range += usize::from(map.starts.get(range + 1) == Some(&character));
        short.push(map.values[range][reader.kind(character) as usize]);
    }
    let pages =
        (0..if map.starts.len() > 16 { 257 } else { 0 }).map(|page| map.range_of(page << 8) as u32);
    format!(
        "WideMap {{ short: {}, pages: {}, starts: {}, values: {} }}",
        numbers(&short, 1),
        numbers(&pages.collect::<Vec<_>>(), 4),
        numbers(&map.starts, 4),
        numbers(map.values.as_flattened(), 4),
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
    let width = symbols + usize::from(reports != Reports::Nothing);
    let mut table = vec![0; dfa.states.len() * width];
    for (row, state) in table.chunks_mut(width).zip(&dfa.states) {
        for (symbol, target) in &state.edges {
            row[symbol.0 as usize] = target.0 * width as u32;
        }
        match reports {
            Reports::Nothing => {}
            Reports::FirstPattern => {
                row[symbols] = dfa.accepts[state.label as usize]
                    .first()
                    .map_or(0, |id| id.0)
            }
            Reports::AllOf(_) => row[symbols] = state.label,
        }
    }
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
    let last = |test: fn(&DfaState) -> bool| dfa.states.iter().rposition(test).unwrap_or(0) * width;
    let is_large = table.iter().any(|&entry| entry > 0xFFFF);
    let value = format!(
        "&Dfa {{ alphabet: {alphabet}, table: {}, is_large: {is_large}, starts: {:?}, last_final: {}, last_match: {}, \
         first_idle: {}, accept_column: {}, accepts: {} }}",
        numbers(&table, if is_large { 4 } else { 2 }),
        dfa.starts.map(|start| start.0 as usize * width),
        last(|state| state.label != 0 && state.edges.is_empty()),
        last(|state| state.label != 0),
        last(|state| state.label != 0 || !state.is_idle) + width,
        if reports == Reports::Nothing {
            0
        } else {
            symbols
        },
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
