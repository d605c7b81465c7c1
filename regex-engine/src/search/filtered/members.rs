//! Reads members and their triggers, and keeps what one search has learnt of them.

use core::ops::Range;

use super::{MEMBER_NUMBERS, MEMO_BACKUP, NO_BACKUP, UNBOUNDED};
use crate::account::{Account, Rate, count_work};
use crate::prefilter::literals::Literals;
use crate::table::{Fields, PatternId, corrupt, record};
use crate::text::class::ClassTable;

/// The bytes whose work is allowed before any progress.
const HEAD_START: usize = 256;
/// Allowed even at a rate of zero, which lets tests stop attempts half way.
const FIRST_STEPS: usize = 6;

#[derive(Clone, Copy)]
pub struct Filtered<'a> {
    /// Those that the members' steps name.
    pub(super) classes: &'a [ClassTable<'a>],
    /// Their tags are indices of triggers.
    pub(super) literals: Literals<'a>,
    /// These three are lists of records of 32-bit numbers. Members are in order of preference.
    members: &'a [u8],
    triggers: &'a [u8],
    stretches: &'a [u8],
    /// Each has a bit for each byte.
    byte_sets: &'a [u8],
    /// The tables that members point into: their steps and automata.
    pub(super) pool: &'a [u8],
    /// No hit at or after this position matters, since all members are anchored. Or unbounded.
    pub(super) hits_end: usize,
    /// The bytes that any match can have before its hit, and the most of them.
    pub(super) prefix_bytes: usize,
    pub(super) reach: usize,
    /// How far past a match it pays to look for the hits of matches that start earlier.
    pub(super) look_ahead: usize,
    /// If a prefix could go on past that, the scan looks this far, and the triggers that reach
    /// further are tried without a hit.
    pub(super) near: usize,
    pub(super) far_triggers: &'a [u8],
    /// The work of attempts that a byte of progress pays for.
    pub(super) rate: usize,
}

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

/// What takes over from a member's attempts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Backup {
    None,
    /// The offset of its tables in the pool.
    Nfa(usize),
    Memo,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub index: usize,
    pub pattern: PatternId,
    /// The offset of its steps in the pool.
    pub steps: usize,
    /// How many cells its steps read. With none, they write only the caller's slots.
    pub cells: usize,
    pub guard: usize,
    pub backup: Backup,
    /// It has no trigger, and is mostly left to another search.
    is_unfiltered: bool,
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
    pub const fn new(classes: &'a [ClassTable<'a>], table: &'a [u8]) -> Self {
        let mut fields = Fields(table);
        Filtered {
            classes,
            literals: Literals::new(fields.bytes()),
            members: fields.bytes(),
            triggers: fields.bytes(),
            stretches: fields.bytes(),
            byte_sets: fields.bytes(),
            pool: fields.bytes(),
            hits_end: fields.number(),
            prefix_bytes: fields.number(),
            reach: fields.number(),
            look_ahead: fields.number(),
            near: fields.number(),
            far_triggers: fields.bytes(),
            rate: fields.number(),
        }
    }

    #[inline]
    pub(super) fn open_account(&self, at: usize) -> Account {
        let mut account = Account::UNLIMITED;
        account.restart(at, Rate::PerByte(self.rate), HEAD_START);
        account.allow(FIRST_STEPS);
        account
    }

    pub(crate) fn member_count(&self) -> usize {
        self.members.len() / (4 * MEMBER_NUMBERS)
    }

    #[inline(always)]
    pub(super) fn member(&self, index: usize) -> Member {
        let [pattern, steps, cells, guard, backup, is_unfiltered] = record(self.members, index);
        Member {
            index,
            pattern: PatternId(pattern as u32),
            steps,
            cells,
            guard,
            is_unfiltered: is_unfiltered != 0,
            backup: match backup {
                NO_BACKUP => Backup::None,
                MEMO_BACKUP => Backup::Memo,
                offset => Backup::Nfa(offset),
            },
        }
    }

    #[inline]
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
        count_work(hit - at);
        if member.backup != Backup::None {
            memory.account.charge(hit - at);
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
    pub account: Account,
    /// The members without triggers count as retired.
    pub takes_unfiltered: bool,
    /// Some triggers, each with the end of its last window.
    tried: [(usize, usize); TRIED],
    /// The members that hits no longer lead to.
    retired: Option<[u64; RETIRED_BITS / 64]>,
}

impl Memory {
    #[inline(always)]
    pub fn new(account: Account) -> Memory {
        Memory {
            account,
            takes_unfiltered: false,
            tried: [(0, 0); TRIED],
            retired: None,
        }
    }

    pub fn forget_windows(&mut self) {
        self.tried = [(0, 0); TRIED];
    }

    #[inline(always)]
    pub fn has_retired(&self) -> bool {
        self.retired.is_some() || self.takes_unfiltered
    }

    /// One that has triggers and no backup never is.
    #[inline(always)]
    pub fn is_retired(&self, member: &Member) -> bool {
        if member.is_unfiltered {
            return self.takes_unfiltered;
        }
        let bit = member.index % RETIRED_BITS;
        self.retired
            .as_ref()
            .is_some_and(|bits| bits[bit / 64] >> (bit % 64) & 1 != 0)
            && member.backup != Backup::None
    }

    /// Forgives its debt, and returns the indices of the members that share its fate.
    pub fn retire(
        &mut self,
        member: &Member,
        table: &Filtered<'_>,
    ) -> impl Iterator<Item = usize> + use<> {
        self.account = table.open_account(self.account.reached);
        let bit = member.index % RETIRED_BITS;
        self.retired.get_or_insert([0; RETIRED_BITS / 64])[bit / 64] |= 1 << (bit % 64);
        (bit..table.member_count()).step_by(RETIRED_BITS)
    }
}
