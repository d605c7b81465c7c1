//! Minimises a DFA by partition refinement, in `O(edges * log(states))`.
//!
//! This is Valmari and Lehtinen's algorithm for partial automata. It refines two partitions
//! against each other: the states, and the edges, which start out grouped by symbol.
//!
//! A macro runs unoptimised, so the loops over all edges take slices apart by patterns and call nothing.

use std::ops::Range;

use super::{Dfa, DfaState, DfaStateId};

/// The smallest equivalent automaton. States differ if their labels or their idleness do. They are
/// numbered in the order that a table needs.
pub fn minimize(mut dfa: Dfa) -> Dfa {
    let mut all = Edges::of(&dfa);
    let is_live = live_states(&dfa, &all);
    if (0..is_live.len()).any(|state| !is_live[state] && !all.leading_to(state).is_empty()) {
        for state in &mut dfa.states {
            state.edges.retain(|edge| is_live[edge.1.0 as usize]);
        }
        all = Edges::of(&dfa);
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
    let mut edges = Partition::new(&all.symbols);
    let (mut state_block, mut edge_block) = (1, 0);
    while edge_block < edges.blocks.len() {
        let mut rest = edges.members(edge_block);
        while let [edge, later @ ..] = rest {
            states.mark(all.sources[*edge]..all.sources[*edge] + 1);
            rest = later;
        }
        states.split();
        edge_block += 1;
        while state_block < states.blocks.len() {
            for &state in states.members(state_block) {
                edges.mark(all.leading_to(state));
            }
            edges.split();
            state_block += 1;
        }
    }
    quotient(dfa, &states, &is_live)
}

/// All edges, numbered in the order of their targets.
struct Edges {
    sources: Box<[usize]>,
    symbols: Box<[usize]>,
    /// For each state, the first edge into it; and last the number of edges.
    first_into: Box<[usize]>,
}

impl Edges {
    fn of(dfa: &Dfa) -> Edges {
        let mut first_into = zeros(dfa.states.len() + 1);
        for state in &dfa.states {
            let mut rest = &state.edges[..];
            while let [(_, target), later @ ..] = rest {
                first_into[target.0 as usize] += 1;
                rest = later;
            }
        }
        let mut count = 0;
        for end in &mut first_into {
            count += *end;
            *end = count;
        }
        // Each state's stretch is filled from its end.
        let (mut sources, mut symbols) = (zeros(count), zeros(count));
        for (source, state) in dfa.states.iter().enumerate() {
            let mut rest = &state.edges[..];
            while let [(symbol, target), later @ ..] = rest {
                let edge = &mut first_into[target.0 as usize];
                *edge -= 1;
                (sources[*edge], symbols[*edge], rest) = (source, symbol.0 as usize, later);
            }
        }
        Edges {
            sources,
            symbols,
            first_into,
        }
    }

    fn leading_to(&self, state: usize) -> Range<usize> {
        self.first_into[state]..self.first_into[state + 1]
    }
}

fn zeros(len: usize) -> Box<[usize]> {
    vec![0; len].into_boxed_slice()
}

/// Whether each state can lead to a label.
fn live_states(dfa: &Dfa, edges: &Edges) -> Box<[bool]> {
    let mut is_live: Box<[bool]> = dfa.states.iter().map(|state| state.label != 0).collect();
    let mut stack: Vec<usize> = (0..is_live.len()).filter(|&state| is_live[state]).collect();
    while let Some(state) = stack.pop() {
        let mut rest = &edges.sources[edges.leading_to(state)];
        while let &[source, ref later @ ..] = rest {
            if !is_live[source] {
                is_live[source] = true;
                stack.push(source);
            }
            rest = later;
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
    let numbers = Vec::from_iter(partition.block_of.iter().map(|&block| numbers[block]));
    let numbers = &numbers[..];
    let states = kept.iter().map(|&(_, state)| {
        let mut state = std::mem::take(&mut dfa.states[state]);
        let mut rest = &mut state.edges[..];
        while let [(_, target), later @ ..] = rest {
            *target = numbers[target.0 as usize];
            rest = later;
        }
        state
    });
    Dfa {
        states: states.collect(),
        starts: dfa.starts.map(|start| numbers[start.0 as usize]),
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
        let (mut rest, mut max) = (keys, 0);
        while let [key, later @ ..] = rest {
            (max, rest) = (if *key > max { *key } else { max }, later);
        }
        let (mut counts, mut rest) = (zeros(max + 1), keys);
        while let [key, later @ ..] = rest {
            counts[*key] += 1;
            rest = later;
        }
        let (mut blocks, mut start) = (Vec::new(), 0);
        for count in counts.iter_mut().filter(|count| **count > 0) {
            blocks.push(Block {
                start,
                marked_end: start,
                end: start,
            });
            start += std::mem::replace(count, blocks.len() - 1);
        }
        let [mut order, mut place_of, mut block_of] = [keys.len(); 3].map(zeros);
        let (all, mut member) = (&mut blocks[..], 0);
        while member < keys.len() {
            block_of[member] = counts[keys[member]];
            let end = &mut all[block_of[member]].end;
            (order[*end], place_of[member]) = (member, *end);
            (*end, member) = (*end + 1, member + 1);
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

    /// Marks members that are not marked yet.
    fn mark(&mut self, members: Range<usize>) {
        let (order, place_of, blocks) = (&mut *self.order, &mut *self.place_of, &mut *self.blocks);
        let mut member = members.start;
        while member < members.end {
            let block = &mut blocks[self.block_of[member]];
            let (place, front) = (place_of[member], block.marked_end);
            if front == block.start {
                self.touched.push(self.block_of[member]);
            }
            let displaced = order[front];
            (order[place], place_of[displaced]) = (displaced, place);
            (order[front], place_of[member]) = (member, front);
            (block.marked_end, member) = (front + 1, member + 1);
        }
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
