//! Filtered members as the compiler describes them, and the writer of their table.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::{MEMBER_NUMBERS, MEMO_BACKUP, NO_BACKUP, UNBOUNDED};
use crate::prefilter::literals::{self, Literal};
use crate::table::{PatternId, Writer};

/// Asking about one trigger that reaches far costs as much as scanning this many bytes.
const BYTES_PER_FAR_TRIGGER: usize = 32;
/// A byte pays for a step of the backtracker for each member, which is about what their lazy DFAs would
/// take. It pays for no more than this, since few members are busy in any one text.
const MAX_RATE: usize = 16;

/// What stands behind a member's attempts.
pub enum Backup {
    /// Nothing: each attempt has a small bound on its work and its frames.
    None,
    /// The tables of a regular member, for its lazy DFA.
    Nfa { alphabet: Vec<u8>, nfa: Vec<u8> },
    /// The same steps, with their memo.
    Memo,
}

/// Up to `max` bytes of a set.
pub struct Stretch {
    pub bytes: [u128; 2],
    pub max: Option<usize>,
}

/// Literals that a member's matches can have at one point.
pub struct TriggerSpec {
    pub literals: Vec<Literal>,
    /// The fewest bytes before that point.
    pub lead: usize,
    /// What comes before that point, from the nearest to the furthest.
    pub prefix: Vec<Stretch>,
}

pub struct MemberSpec {
    pub pattern: PatternId,
    /// The table of a backtracker, and how many cells that reads.
    pub steps: Vec<u8>,
    pub cells: usize,
    /// The bytes that a match can start with.
    pub guard: [u128; 2],
    /// Every match starts at the start of the text.
    pub is_anchored: bool,
    pub backup: Backup,
    /// Every match has a literal of one of them, unless there are none.
    pub triggers: Vec<TriggerSpec>,
}

/// Builds the table that [`super::Filtered::new`] reads.
#[derive(Default)]
pub struct TableBuilder {
    literals: Vec<(Literal, u32)>,
    members: Vec<[u32; MEMBER_NUMBERS]>,
    triggers: Vec<[u32; 7]>,
    stretches: Vec<[u32; 2]>,

    byte_sets: Vec<u8>,
    pool: Vec<u8>,
    known_sets: BTreeMap<[u128; 2], u32>,
    hits_end: usize,
    prefix_bytes: [u128; 2],
    /// The most bytes before the literal, for each trigger.
    reaches: Vec<usize>,
}

fn bound(bound: Option<usize>) -> usize {
    bound.map_or(UNBOUNDED, |bound| bound.min(UNBOUNDED))
}

impl TableBuilder {
    /// The offset of the set that has byte `b` if bit `b % 128` of `halves[b / 128]` is set.
    fn byte_set(&mut self, halves: [u128; 2]) -> u32 {
        *self.known_sets.entry(halves).or_insert_with(|| {
            let offset = self.byte_sets.len() as u32;
            self.byte_sets
                .extend(halves.map(u128::to_le_bytes).as_flattened());
            offset
        })
    }

    /// Adds `table` to the pool, at an offset that is not zero.
    fn pooled(&mut self, table: &[u8]) -> u32 {
        let offset = self.pool.len().max(1);
        self.pool.resize(offset, 0);
        self.pool.extend_from_slice(table);
        offset as u32
    }

    /// Members come in ascending order of pattern.
    pub fn member(&mut self, member: MemberSpec) {
        let backup = match &member.backup {
            Backup::None => NO_BACKUP as u32,
            Backup::Memo => MEMO_BACKUP as u32,
            Backup::Nfa { alphabet, nfa } => {
                self.pooled(&Writer::default().bytes(alphabet).bytes(nfa).0)
            }
        };
        for trigger in &member.triggers {
            self.trigger(trigger, &member.pattern, member.is_anchored);
        }
        let record = [
            member.pattern.0,
            self.pooled(&member.steps),
            member.cells as u32,
            self.byte_set(member.guard),
            backup,
            member.triggers.is_empty().into(),
        ];
        self.members.push(record);
    }

    fn trigger(&mut self, trigger: &TriggerSpec, pattern: &PatternId, is_anchored: bool) {
        let (tag, first_stretch) = (self.triggers.len() as u32, self.stretches.len() as u32);
        self.literals
            .extend(trigger.literals.iter().map(|&literal| (literal, tag)));
        let mut reach = 0usize;
        for &Stretch { bytes, max } in &trigger.prefix {
            let set = self.byte_set(bytes);
            self.stretches.push([set, bound(max) as u32]);
            self.prefix_bytes = [0, 1].map(|half| self.prefix_bytes[half] | bytes[half]);
            reach = bound(reach.checked_add(bound(max)));
        }
        self.reaches.push(reach);
        self.hits_end = self
            .hits_end
            .max(bound(reach.checked_add(1).filter(|_| is_anchored)));
        self.triggers.push([
            pattern.0,
            self.members.len() as u32,
            bound(Some(trigger.lead)) as u32,
            reach as u32,
            is_anchored.into(),
            first_stretch,
            self.stretches.len() as u32,
        ]);
    }

    /// Without `has_slack`, a search takes its rare paths as soon as it can.
    pub fn finish(mut self, has_slack: bool) -> Vec<u8> {
        let prefix_bytes = self.byte_set(self.prefix_bytes);
        let mut reaches = self.reaches.clone();
        reaches.sort_unstable_by(|one, other| other.cmp(one));
        let costs = reaches.iter().chain(&[0]).enumerate();
        let costs =
            costs.map(|(far, &near)| (near.saturating_add(far * BYTES_PER_FAR_TRIGGER), near));
        let (mut look_ahead, near) = costs.min().filter(|_| has_slack).unwrap_or((1, 0));
        // A prefix that can span words and lines is not going to end soon.
        if [b' ', b'\n']
            .iter()
            .all(|byte| self.prefix_bytes[0] >> byte & 1 != 0)
        {
            look_ahead = near + 1;
        }
        let far = (0..).zip(&self.reaches).filter(|(_, reach)| **reach > near);
        let far_triggers = Vec::from_iter(far.map(|(tag, _)| tag));
        Writer::default()
            .bytes(&literals::write(&self.literals))
            .numbers(self.members.as_flattened(), 4)
            .numbers(self.triggers.as_flattened(), 4)
            .numbers(self.stretches.as_flattened(), 4)
            .bytes(&self.byte_sets)
            .bytes(&self.pool)
            .number(self.hits_end)
            .number(prefix_bytes as usize)
            .number(self.reaches.iter().copied().max().unwrap_or(0))
            .number(look_ahead)
            .number(near)
            .numbers(&far_triggers, 4)
            .number(if has_slack {
                self.members.len().min(MAX_RATE)
            } else {
                0
            })
            .0
    }
}
