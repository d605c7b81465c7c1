//! Finds the leftmost match of any member, and of the earliest member among those.
//!
//! Hits come in the order of their own positions, which is not that of their matches' starts: in
//! `x-ab-yz`, `ab` has its hit before `x.*yz` does. So after a match, the scan goes on for as long as
//! a prefix could reach back to that start. Where that is far, the few triggers that reach so far are
//! tried as if they had a hit.
//!
//! An attempt may thus be made for a match that then loses. It is cut short if it reads far, or an
//! iterator would take quadratic time. Its member retires, and is tried once no other can start
//! earlier. From then on the search takes the starts in rounds, each several times as long as the
//! last, and at least as long as all that the last has read.
//!
//! Required factors cut the text into rounds too, so that they get a turn between any two.

use super::attempt::{Effort, Verdict};
use super::members::{Filtered, Member, Memory, Trigger, widened};
use crate::automata::scan::Until;
use crate::search::factors::USEFUL_SKIP;
use crate::search::span::Span;
use crate::table::{PatternId, UNSET, read_u32};

/// The starts of the round after a skip: a few words.
const SHORT_ROUND: usize = 32;

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub span: Span,
    pub pattern: PatternId,
    /// Absent for a match that the caller has found elsewhere.
    pub member: Option<usize>,
}

/// The search among the starts from `from` to `last`.
struct Round<'r> {
    table: &'r Filtered<'r>,
    haystack: &'r [u8],
    memory: Memory,
    from: usize,
    /// It is never after the start of `best`.
    last: usize,
    best: Option<Found>,
    /// The end of the hits that the scan must see.
    hits_end: usize,
    /// Far triggers could matter even past that.
    is_cut_short: bool,
    /// How far the backups of retired members have read.
    reached: usize,
}

impl Filtered<'_> {
    /// The first match from `from` on, or `rival` if that is preferred. The members without triggers
    /// count only if it `takes_unfiltered` ones. `least_start` asks the required factors, if there are any.
    #[inline(never)]
    pub(super) fn first(
        &self,
        haystack: &[u8],
        mut from: usize,
        rival: Option<Found>,
        takes_unfiltered: bool,
        mut least_start: Option<impl FnMut(usize) -> Option<usize>>,
    ) -> Option<Found> {
        let mut round = Round {
            table: self,
            haystack,
            memory: Memory::new(self.open_account(from)),
            from,
            last: haystack.len(),
            best: rival,
            hits_end: widened(self.hits_end),
            is_cut_short: false,
            reached: from,
        };
        if takes_unfiltered {
            round.memory.takes_unfiltered = true;
            round.stop_at(from);
        } else if least_start.is_some() {
            round.stop_at(from + SHORT_ROUND);
        }
        let mut len = 1usize;
        loop {
            if let Some(best) = round.best {
                round.stop_at(best.span.start());
            }
            self.literals
                .scan(haystack, round.from..round.hits_end, |hit, tag| {
                    let trigger = self.trigger(tag);
                    round.try_trigger(&trigger, hit, (hit + 1).saturating_sub(trigger.lead));
                    round.hits_end
                });
            if round.is_cut_short {
                round.try_far_triggers();
            }
            if round.memory.has_retired() {
                round.try_retired();
            }
            if round.last == haystack.len()
                || round
                    .best
                    .is_some_and(|best| best.span.start() <= round.last)
            {
                return round.best;
            }
            len = len
                .saturating_mul(4)
                .max(round.last.max(round.reached) - from);
            let mut next = round.last + 1;
            if let Some(least_start) = &mut least_start {
                let Some(start) = least_start(next) else {
                    return round.best;
                };
                if start >= round.reached.max(next + USEFUL_SKIP) {
                    (from, len) = (start, SHORT_ROUND);
                }
                next = start;
            }
            round.begin_next(next, len);
        }
    }

    /// Sets the slots of the groups that take part in the match of `member` at `start`.
    #[inline(never)]
    pub(super) fn find_groups(
        &self,
        haystack: &[u8],
        member: usize,
        start: usize,
        slots: &mut [usize],
    ) {
        let (member, account) = (self.member(member), &mut self.open_account(start));
        slots.fill(UNSET);
        if let Verdict::Unsure(_) = self.attempts(
            haystack,
            &member,
            start..start + 1,
            Effort::Patient,
            account,
            slots,
        ) {
            slots.fill(UNSET);
            self.by_backup(haystack, &member, start..start + 1, Until::Preferred, slots);
        }
    }
}

impl Round<'_> {
    /// Leaves out the starts after `last`.
    #[inline(always)]
    fn stop_at(&mut self, last: usize) {
        let Round {
            table, haystack, ..
        } = *self;
        if last >= self.last {
            return;
        }
        let (bytes, most) = (
            table.byte_set(table.prefix_bytes),
            table.reach.min(table.look_ahead),
        );
        let ahead = haystack[last..].iter().take(most);
        let reach = ahead.take_while(|&&byte| bytes.has(byte)).count();
        self.last = last;
        self.is_cut_short = reach == table.look_ahead && reach < table.reach;
        let reach = if self.is_cut_short { table.near } else { reach };
        self.hits_end = widened(table.hits_end).min(last + reach + 1);
    }

    #[cold]
    fn begin_next(&mut self, from: usize, len: usize) {
        (self.from, self.last) = (from, self.haystack.len());
        (self.hits_end, self.is_cut_short) = (widened(self.table.hits_end), false);
        self.memory.forget_windows();
        self.stop_at(self.from.saturating_add(len));
    }

    /// The end of the starts in this round at which `pattern` would be preferred.
    #[inline(always)]
    fn end_for(&self, pattern: PatternId) -> usize {
        let loses_tie = |best: Found| best.span.start() == self.last && best.pattern <= pattern;
        self.last + usize::from(!self.best.is_some_and(loses_tie))
    }

    /// Tries the starts before `end` that lead to `hit`.
    #[inline(always)]
    fn try_trigger(&mut self, trigger: &Trigger, hit: usize, end: usize) {
        let Round {
            table, haystack, ..
        } = *self;
        let end = end.min(self.end_for(trigger.pattern));
        if !trigger.can_lead_to(hit, self.from..end) {
            return;
        }
        let member = table.member(trigger.member);
        if self.memory.is_retired(&member) {
            return;
        }
        let memory = &mut self.memory;

        let starts = table.window(haystack, trigger, &member, hit, self.from..end, memory);
        match table.attempts(
            haystack,
            &member,
            starts,
            Effort::PaidUpTo(hit),
            &mut memory.account,
            &mut [],
        ) {
            Verdict::Match(span) => self.accept(&member, span),
            Verdict::Fail => {}
            Verdict::Unsure(start) => {
                _ = memory.retire(&member, table);
                self.stop_at(start.min(hit));
            }
        }
    }

    #[inline(always)]
    fn accept(&mut self, member: &Member, span: Span) {
        self.best = Some(Found {
            span,
            pattern: member.pattern,
            member: Some(member.index),
        });
        self.stop_at(span.start());
    }

    #[inline(never)]
    fn try_far_triggers(&mut self) {
        // A match that starts by `last` and has a later hit has its prefix here.
        let (tags, inside) = (self.table.far_triggers, self.last + 1);
        self.memory.forget_windows();
        for index in 0..tags.len() / 4 {
            self.try_trigger(&self.table.trigger(read_u32(tags, index)), inside, inside);
        }
    }

    /// Short attempts come first. A match that they find spares the backups every later start, from which
    /// they might read far.
    #[cold]
    fn try_retired(&mut self) {
        let Round {
            table,
            haystack,
            from,
            ..
        } = *self;
        for may_read_far in [false, true] {
            for member in (0..table.member_count()).map(|index| table.member(index)) {
                if !self.memory.is_retired(&member) {
                    continue;
                }
                let (end, account) = (self.end_for(member.pattern), &mut table.open_account(from));
                match table.attempts(
                    haystack,
                    &member,
                    from..end,
                    Effort::PaidUpTo(from),
                    account,
                    &mut [],
                ) {
                    Verdict::Match(span) => self.accept(&member, span),
                    Verdict::Unsure(start) if may_read_far => {
                        let (found, reached) = table.by_backup(
                            haystack,
                            &member,
                            start..end,
                            Until::Preferred,
                            &mut [],
                        );
                        self.reached = self.reached.max(reached);
                        found
                            .into_iter()
                            .for_each(|span| self.accept(&member, span));
                    }
                    Verdict::Unsure(_) | Verdict::Fail => {}
                }
            }
        }
    }
}
