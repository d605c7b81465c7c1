//! Turns an NFA into the table of its positions.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::{ACCEPT, MAX_WORDS, START};
use crate::automata::nfa::{NfaGraph, NfaState, NfaStateId, insert};
use crate::table::Writer;
use crate::text::look::Look;

type Set = [u64; MAX_WORDS];
const EMPTY: Set = [0; MAX_WORDS];

/// Where a position jumps to, under each assertion.
type Landings = BTreeMap<u64, Set>;

/// The table that [`super::BitNfa::new`] reads, unless the NFA has too many positions or jumps.
pub fn write(nfa: &NfaGraph, symbols: usize, is_anchored: bool) -> Option<Vec<u8>> {
    let readers = readers_in_order(nfa);
    let positions = START + 1 + readers.len();
    let words = Some(positions.div_ceil(64).next_power_of_two()).filter(|&own| own <= MAX_WORDS)?;
    let mut position_of = vec![ACCEPT; nfa.states.len()];
    let (mut by_symbol, mut successors) = (vec![EMPTY; symbols], vec![nfa.start]);
    by_symbol.iter_mut().for_each(|set| insert(set, ACCEPT));
    for (position, state) in (START + 1..).zip(readers) {
        position_of[state.0 as usize] = position;
        if let NfaState::Read(set, next) = nfa.states[state.0 as usize] {
            successors.push(next);
            for symbol in &nfa.sets[set.0 as usize] {
                insert(&mut by_symbol[symbol.0 as usize], position);
            }
        }
    }

    let [mut shifts, mut loops, mut jumpers, mut lookers] = [EMPTY; 4];
    let mut sources = BTreeMap::<Landings, (Set, Vec<usize>)>::new();
    for (position, successor) in (START..).zip(successors) {
        let mut landings = Landings::new();
        for (target, look) in closure(nfa, successor) {
            match position_of[target as usize] {
                next if next == position + 1 && look == Look::ALWAYS => {
                    insert(&mut shifts, position)
                }
                same if same == position && look == Look::ALWAYS => insert(&mut loops, position),
                other => insert(landings.entry(look.0).or_insert(EMPTY), other),
            }
        }
        if !landings.is_empty() {
            match landings.keys().all(|&look| look == Look::ALWAYS.0) {
                true => insert(&mut jumpers, position),
                false => insert(&mut lookers, position),
            }
            let (set, members) = sources.entry(landings).or_insert((EMPTY, Vec::new()));
            insert(set, position);
            members.push(position);
        }
    }

    let (mut jumps, mut offsets) = (Vec::new(), vec![0; positions]);
    for (landings, (set, members)) in &sources {
        let offset = u16::try_from(jumps.len()).ok()?;
        members.iter().for_each(|&own| offsets[own] = offset.into());
        jumps.extend(&set[..words]);
        jumps.push(landings.len() as u64);
        for (&look, targets) in landings {
            jumps.push(look);
            jumps.extend(&targets[..words]);
        }
    }
    let bytes = |list: &[u64]| Vec::from_iter(list.iter().flat_map(|word| word.to_le_bytes()));
    let sets = |sets: &[Set]| Vec::from_iter(sets.iter().flat_map(|set| bytes(&set[..words])));
    let is_look = |state: &NfaState| matches!(state, NfaState::Look(..));
    let table = Writer::default()
        .number(words)
        .flag(is_anchored)
        .flag(nfa.states.iter().any(is_look))
        .bytes(&sets(&[shifts, loops, jumpers, lookers]))
        .bytes(&sets(&by_symbol))
        .numbers(&offsets, 2)
        .bytes(&bytes(&jumps));
    Some(table.0)
}

/// The states that read, depth first, so that most are followed by the one that reads next.
fn readers_in_order(nfa: &NfaGraph) -> Vec<NfaStateId> {
    let (mut readers, mut pending) = (Vec::new(), vec![nfa.start]);
    let mut is_seen = vec![false; nfa.states.len()];
    while let Some(state) = pending.pop() {
        if core::mem::replace(&mut is_seen[state.0 as usize], true) {
            continue;
        }
        match nfa.states[state.0 as usize] {
            NfaState::Read(_, next) => {
                readers.push(state);
                pending.push(next);
            }
            NfaState::Split(first, second) => pending.extend([second, first]),
            NfaState::Look(_, next) | NfaState::Save(_, next) => pending.push(next),
            NfaState::Accept(_) => {}
        }
    }
    readers
}

/// The states that read or accept and that `from` leads to without reading, each with the contexts in
/// which some path gets there.
fn closure(nfa: &NfaGraph, from: NfaStateId) -> BTreeMap<u32, Look> {
    let (mut reached, mut pending) = (BTreeMap::new(), vec![(from, Look::ALWAYS)]);
    while let Some((state, look)) = pending.pop() {
        let known = reached.get(&state.0).copied().unwrap_or(Look::NEVER);
        if look.implies(known) {
            continue;
        }
        reached.insert(state.0, known.or(look));
        match nfa.states[state.0 as usize] {
            NfaState::Split(first, second) => pending.extend([(second, look), (first, look)]),
            NfaState::Look(own, next) => pending.push((next, look.and(own))),
            NfaState::Save(_, next) => pending.push((next, look)),
            NfaState::Read(..) | NfaState::Accept(_) => {}
        }
    }
    reached.retain(|&state, _| nfa.states[state as usize].is_reader());
    reached
}
