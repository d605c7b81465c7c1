//! Minimises a DFA by partition refinement, in `O(edges * log(states))`.
//!
//! This is Valmari and Lehtinen's algorithm for partial automata. It refines two partitions
//! against each other: the states, and the edges, which start out grouped by symbol.

use super::{Dfa, DfaState, DfaStateId};

/// The smallest equivalent automaton. States differ if their labels or their idleness do. They are
/// numbered in the order that a table needs.
pub fn minimize(mut dfa: Dfa) -> Dfa {
    let is_live = live_states(&dfa);
    let (mut sources, mut symbols) = (Vec::new(), Vec::new());
    let mut incoming = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter_mut().enumerate() {
        state.edges.retain(|edge| is_live[edge.1.0 as usize]);
        for (symbol, target) in &state.edges {
            incoming[target.0 as usize].push(sources.len());
            sources.push(source);
            symbols.push(symbol.0 as usize);
        }
    }
    let kind = |(state, &is_live): (&DfaState, &bool)| match is_live {
        true => 1 + 2 * state.label as usize + usize::from(state.is_idle),
        false => 0,
    };
    let mut states = Partition::new(
        &dfa.states
            .iter()
            .zip(&is_live)
            .map(kind)
            .collect::<Vec<_>>(),
    );
    let mut edges = Partition::new(&symbols);
    let (mut state_block, mut edge_block) = (1, 0);
    while edge_block < edges.blocks.len() {
        edges
            .members(edge_block)
            .iter()
            .for_each(|&edge| states.mark(sources[edge]));
        states.split();
        edge_block += 1;
        while state_block < states.blocks.len() {
            for &state in states.members(state_block) {
                incoming[state].iter().for_each(|&edge| edges.mark(edge));
            }
            edges.split();
            state_block += 1;
        }
    }
    quotient(dfa, &states, &is_live)
}

/// Whether each state can lead to a label.
fn live_states(dfa: &Dfa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); dfa.states.len()];
    for (source, state) in dfa.states.iter().enumerate() {
        let mut last = DfaStateId::DEAD;
        for &(_, target) in &state.edges {
            if target.0 != last.0 {
                sources[target.0 as usize].push(source);
                last = target;
            }
        }
    }
    let mut is_live: Vec<bool> = dfa.states.iter().map(|state| state.label != 0).collect();
    let mut stack: Vec<usize> = (0..is_live.len()).filter(|&state| is_live[state]).collect();
    while let Some(state) = stack.pop() {
        for &source in &sources[state] {
            if !std::mem::replace(&mut is_live[source], true) {
                stack.push(source);
            }
        }
    }
    is_live
}

fn quotient(mut dfa: Dfa, partition: &Partition, is_live: &[bool]) -> Dfa {
    // The dead state has no rank, and so comes first.
    let rank = |state: usize| is_live[state].then(|| dfa.states[state].rank());
    let least = |block| {
        partition
            .members(block)
            .iter()
            .copied()
            .min()
            .unwrap_or_default()
    };
    let mut kept: Vec<_> = (0..partition.blocks.len())
        .map(least)
        .map(|state| (rank(state), state))
        .collect();
    kept.sort_unstable();
    let mut numbers = vec![DfaStateId::DEAD; kept.len()];
    for (number, (_, state)) in (0..).zip(&kept) {
        numbers[partition.block_of[*state]] = DfaStateId(number);
    }
    let renumber = |id: DfaStateId| numbers[partition.block_of[id.0 as usize]];
    let states = kept.iter().map(|&(_, state)| {
        let mut state = std::mem::take(&mut dfa.states[state]);
        state
            .edges
            .iter_mut()
            .for_each(|edge| edge.1 = renumber(edge.1));
        state
    });
    Dfa {
        states: states.collect(),
        starts: dfa.starts.map(renumber),
        accepts: dfa.accepts,
    }
}

/// A stretch of [`Partition::order`], whose marked members come first.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    marked_end: usize,
    end: usize,
}

/// A partition of `0..n` that can split blocks in time linear in the marked members.
struct Partition {
    order: Box<[usize]>,
    place_of: Box<[usize]>,
    block_of: Box<[usize]>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    /// Puts members with equal keys, which are small numbers, in one block.
    fn new(keys: &[usize]) -> Partition {
        let mut counts = vec![0; keys.iter().max().map_or(0, |max| max + 1)];
        keys.iter().for_each(|&key| counts[key] += 1);
        let (mut blocks, mut start) = (Vec::new(), 0);
        for count in counts.iter_mut().filter(|count| **count > 0) {
            blocks.push(Block {
                start,
                marked_end: start,
                end: start,
            });
            start += std::mem::replace(count, blocks.len() - 1);
        }
        let blank = || vec![0; keys.len()].into_boxed_slice();
        let (mut order, mut place_of, mut block_of) = (blank(), blank(), blank());
        for (member, &key) in keys.iter().enumerate() {
            let block = &mut blocks[counts[key]];
            (order[block.end], place_of[member], block_of[member]) =
                (member, block.end, counts[key]);
            block.end += 1;
        }
        Partition {
            order,
            place_of,
            block_of,
            blocks,
            touched: Vec::new(),
        }
    }

    fn members(&self, block: usize) -> &[usize] {
        let block = self.blocks[block];
        &self.order[block.start..block.end]
    }

    /// Marks a member that is not marked yet.
    fn mark(&mut self, member: usize) {
        let block = &mut self.blocks[self.block_of[member]];
        if block.marked_end == block.start {
            self.touched.push(self.block_of[member]);
        }
        let (place, displaced) = (self.place_of[member], self.order[block.marked_end]);
        (self.order[place], self.place_of[displaced]) = (displaced, place);
        (self.order[block.marked_end], self.place_of[member]) = (member, block.marked_end);
        block.marked_end += 1;
    }

    /// Separates the marked members of each block from the rest. The smaller part is the new block.
    fn split(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block {
                start,
                marked_end: middle,
                end,
            } = self.blocks[index];
            let (kept, new) = if middle - start <= end - middle {
                (middle..end, start..middle)
            } else {
                (start..middle, middle..end)
            };
            self.blocks[index] = Block {
                start: kept.start,
                marked_end: kept.start,
                end: kept.end,
            };
            if new.start < new.end {
                let (number, mut place) = (self.blocks.len(), new.start);
                self.blocks.push(Block {
                    start: new.start,
                    marked_end: new.start,
                    end: new.end,
                });
                while place < new.end {
                    self.block_of[self.order[place]] = number;
                    place += 1;
                }
            }
        }
    }
}
