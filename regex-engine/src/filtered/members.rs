//! Reads members and their triggers, and keeps what one search has learnt of them.

use core::ops::Range;

use super::fuel::Fuel;
use super::{Filtered, MEMBER_NUMBERS, UNBOUNDED, backup};
use crate::PatternId;
use crate::alphabet::Alphabet;
use crate::nfa::Nfa;
use crate::table::{Fields, corrupt, record};

/// A bound from a table, as one that no text can pass.
#[inline(always)]
pub(super) fn widened(bound: usize) -> usize {
    if bound == UNBOUNDED {
        usize::MAX
    } else {
        bound
    }
}

#[derive(Clone, Copy)]
pub(super) struct ByteSet<'a>(&'a [u8; 32]);

impl ByteSet<'_> {
    #[inline(always)]
    pub fn has(self, byte: u8) -> bool {
        let [word] = record(self.0, usize::from(byte / 32));
        word as u32 >> (byte % 32) & 1 != 0
    }

    /// As a guard. It lets the end of the text pass.
    #[inline(always)]
    pub fn allows(self, haystack: &[u8], at: usize) -> bool {
        haystack.get(at).is_none_or(|&byte| self.has(byte))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Backup {
    None,
    /// The offset of its tables in the pool.
    Nfa(usize),
    OwnSearch(usize),
    Check(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub index: usize,
    pub pattern: PatternId,
    pub start: usize,
    pub guard: usize,
    pub backup: Backup,
    pub max_len: usize,
}

pub(super) struct Trigger {
    tag: usize,
    pub pattern: PatternId,
    pub member: usize,
    /// The fewest and the most bytes that a match has before the hit.
    pub lead: usize,
    pub reach: usize,
    is_anchored: bool,
    stretches: Range<usize>,
}

impl Trigger {
    /// Those of `starts` that are not too far from `hit`, whatever lies between.
    #[inline(always)]
    fn in_reach(&self, hit: usize, starts: Range<usize>) -> Range<usize> {
        let end = if self.is_anchored {
            starts.end.min(1)
        } else {
            starts.end
        };
        hit.saturating_sub(self.reach).max(starts.start)..end
    }

    #[inline(always)]
    pub fn can_lead_to(&self, hit: usize, starts: Range<usize>) -> bool {
        !self.in_reach(hit, starts).is_empty()
    }
}

impl<'a> Filtered<'a> {
    pub(crate) fn member_count(&self) -> usize {
        self.members.len() / (4 * MEMBER_NUMBERS)
    }

    #[inline(always)]
    pub(super) fn member(&self, index: usize) -> Member {
        let [pattern, start, guard, kind, argument, max_len] = record(self.members, index);
        Member {
            index,
            pattern: PatternId(pattern as u32),
            start,
            guard,
            backup: match kind {
                backup::NFA => Backup::Nfa(argument),
                backup::OWN_SEARCH => Backup::OwnSearch(argument),
                backup::CHECK => Backup::Check(argument),
                backup::NONE => Backup::None,
                _ => corrupt(),
            },
            max_len: widened(max_len),
        }
    }

    #[inline(always)]
    pub(super) fn trigger(&self, tag: usize) -> Trigger {
        let [pattern, member, lead, reach, is_anchored, first, end] = record(self.triggers, tag);
        Trigger {
            tag,
            pattern: PatternId(pattern as u32),
            member,
            lead,
            reach: widened(reach),
            is_anchored: is_anchored != 0,
            stretches: first..end,
        }
    }

    #[inline(always)]
    pub(super) fn byte_set(&self, offset: usize) -> ByteSet<'a> {
        match self.byte_sets.get(offset..).and_then(<[u8]>::first_chunk) {
            Some(bits) => ByteSet(bits),
            None => corrupt(),
        }
    }

    pub(super) fn with_nfa<T>(&self, offset: usize, task: impl FnOnce(&Nfa<'_>) -> T) -> T {
        let mut fields = Fields(&self.pool[offset..]);
        let alphabet = Alphabet::new(fields.bytes());
        task(&Nfa::new(&alphabet, fields.bytes()))
    }

    /// The starts in `starts` from which `trigger`'s prefix can lead to `hit`, or past it.
    ///
    /// Each stretch is taken as far back as it goes. That passes over every text that the prefix can
    /// match, and over every beginning of one.
    #[inline(always)]
    pub(super) fn window(
        &self,
        haystack: &[u8],
        trigger: &Trigger,
        member: &Member,
        hit: usize,
        starts: Range<usize>,
        memory: &mut Memory,
    ) -> Range<usize> {
        let Range {
            start: earliest,
            end,
        } = trigger.in_reach(hit, starts.clone());
        // An attempt refutes a few starts as fast as a walk does.
        if end <= earliest || trigger.reach - trigger.lead < FEW_STARTS {
            return earliest..end;
        }
        // A later hit never leads further back, so what an earlier one left out can stay out.
        let tried = &mut memory.tried[trigger.tag % TRIED];
        let floor = if tried.0 == trigger.tag {
            tried.1.max(starts.start)
        } else {
            starts.start
        };
        if floor >= end {
            return floor..floor;
        }
        *tried = (trigger.tag, end);
        let mut at = hit;
        for index in trigger.stretches.clone() {
            let [bytes, max] = record(self.stretches, index);
            let (bytes, limit) = (
                self.byte_set(bytes),
                at.saturating_sub(widened(max)).max(floor),
            );
            at -= haystack[limit..at]
                .iter()
                .rev()
                .take_while(|&&byte| bytes.has(byte))
                .count();
        }
        if !matches!(member.backup, Backup::None) {
            memory.fuel.spend(hit - at);
        }
        at..end
    }
}

const FEW_STARTS: usize = 4;
/// Triggers whose last windows are remembered. Forgetting one costs only time.
const TRIED: usize = 4;
/// Members share a bit if their indices differ by a multiple of this.
const RETIRED_BITS: usize = 2048;

/// What one search has learnt.
pub(super) struct Memory {
    pub fuel: Fuel,
    /// Some triggers, each with the end of its last window.
    tried: [(usize, usize); TRIED],
    /// The members that hits no longer lead to.
    retired: Option<[u64; RETIRED_BITS / 64]>,
}

impl Memory {
    #[inline(always)]
    pub fn new(fuel: Fuel) -> Memory {
        Memory {
            fuel,
            tried: [(0, 0); TRIED],
            retired: None,
        }
    }

    pub fn forget_windows(&mut self) {
        self.tried = [(0, 0); TRIED];
    }

    #[inline(always)]
    pub fn has_retired(&self) -> bool {
        self.retired.is_some()
    }

    /// A member without a backup never is.
    #[inline(always)]
    pub fn is_retired(&self, member: &Member) -> bool {
        let bit = member.index % RETIRED_BITS;
        self.retired
            .as_ref()
            .is_some_and(|bits| bits[bit / 64] >> (bit % 64) & 1 != 0)
            && !matches!(member.backup, Backup::None)
    }

    /// Returns the indices, below `count`, of the members that share the fate of this one.
    pub fn retire(&mut self, member: &Member, count: usize) -> impl Iterator<Item = usize> + use<> {
        let bit = member.index % RETIRED_BITS;
        self.retired.get_or_insert([0; RETIRED_BITS / 64])[bit / 64] |= 1 << (bit % 64);
        (bit..count).step_by(RETIRED_BITS)
    }
}
