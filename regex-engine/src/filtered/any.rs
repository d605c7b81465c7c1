//! Finds out whether members match, and how soon, without caring which match is preferred.

use core::ops::Range;

use super::Filtered;
use super::attempt::{End, Verdict};
use super::fuel::Fuel;
use super::members::{Backup, Member, Memory, widened};
use crate::PatternId;
use crate::kernels::WINDOW;
use crate::literals::{Scan, word_at};
use crate::nfa::LazyDfa;
use crate::search::{Cursor, Goal, earliest_end};
use crate::span::Span;

/// The members that a caller still wants to hear of.
pub(crate) struct Wanted<'w> {
    /// A bit for each pattern that is known to match. It is empty if any one will do.
    pub known: &'w mut [u64],
    /// So many more settle the answer.
    pub count: usize,
}

impl Wanted<'_> {
    pub const fn any() -> Self {
        Wanted {
            known: &mut [],
            count: 1,
        }
    }

    #[inline(always)]
    fn is_known(&self, PatternId(id): PatternId) -> bool {
        let word = self.known.get(id as usize / 64);
        word.is_some_and(|word| word >> (id % 64) & 1 != 0)
    }

    /// Notes the patterns in `row`, which has a bit for each, and at least one.
    #[inline(always)]
    pub(crate) fn note_all(&mut self, row: &[u8]) {
        if self.known.is_empty() {
            self.count = 0;
        }
        for (word, bits) in self.known.iter_mut().zip(row.chunks_exact(8)) {
            let mut new = word_at(bits, 0) & !*word;
            *word |= new;
            // Few bits are new, and the baseline of x86-64 has no instruction that counts them.
            while new != 0 {
                (new, self.count) = (new & (new - 1), self.count.saturating_sub(1));
            }
        }
    }

    #[inline(always)]
    fn note(&mut self, PatternId(id): PatternId) {
        if let Some(word) = self.known.get_mut(id as usize / 64) {
            *word |= 1 << (id % 64);
        }
        self.count = self.count.saturating_sub(1);
    }
}

impl Filtered<'_> {
    /// Notes the members that match from `from` on with a hit in `hits`, and perhaps others that
    /// match. Returns the hit that settles the answer, if one does. No match has an earlier hit than
    /// the first that is noted.
    #[inline]
    pub(crate) fn note_matches(
        &self,
        haystack: &[u8],
        from: usize,
        hits: Range<usize>,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let (hits, ruled_out) = (
            hits.start..hits.end.min(widened(self.hits_end)),
            &mut [0; WINDOW],
        );
        let scan = self.literals.begin(haystack, hits, ruled_out)?;
        self.note_candidates(haystack, from, scan, wanted)
    }

    #[inline(never)]
    fn note_candidates(
        &self,
        haystack: &[u8],
        from: usize,
        scan: Scan<'_>,
        wanted: &mut Wanted<'_>,
    ) -> Option<usize> {
        let (memory, mut settled) = (&mut Memory::new(Fuel::new(self, from, true)), None);
        let end = haystack.len();
        self.literals.finish(haystack, scan, |hit, tag| {
            let trigger = self.trigger(tag);
            if wanted.is_known(trigger.pattern) || !trigger.can_lead_to(hit, from..hit + 1) {
                return end;
            }
            let member = self.member(trigger.member);
            if memory.is_retired(&member) {
                return end;
            }
            memory.fuel.reach_hit(hit);
            let starts = from..(hit + 1).saturating_sub(trigger.lead);
            let starts = self.window(haystack, &trigger, &member, hit, starts, memory);
            let fuel = &mut memory.fuel;
            match self.attempts(haystack, &member, starts, End::Preferred, fuel, &mut []) {
                Verdict::Fail => return end,
                Verdict::Match(_) if !matches!(member.backup, Backup::Check(_)) => {
                    wanted.note(member.pattern);
                }
                _ => {
                    for index in memory.retire(&member, self.member_count()) {
                        let member = self.member(index);
                        let matches = || self.end_by_backup(haystack, from, &member).is_some();
                        if !wanted.is_known(member.pattern) && matches() {
                            wanted.note(member.pattern);
                        }
                    }
                }
            }
            settled = (wanted.count == 0).then_some(hit);
            if settled.is_some() { 0 } else { end }
        });
        settled
    }

    /// The earliest end of any match from `from` on, or `bound` if that is earlier.
    pub(super) fn earliest_end(
        &self,
        haystack: &[u8],
        from: usize,
        bound: Option<usize>,
    ) -> Option<usize> {
        let mut memory = Memory::new(Fuel::new(self, from, true));
        // A match ends after its hit.
        let mut earliest = bound.unwrap_or(usize::MAX);
        self.literals.scan(haystack, from..earliest, |hit, tag| {
            let trigger = self.trigger(tag);
            let member = self.member(trigger.member);
            memory.fuel.reach_hit(hit);
            let starts = from..(hit + 1).saturating_sub(trigger.lead);
            let mut starts = self.window(haystack, &trigger, &member, hit, starts, &mut memory);
            while !memory.is_retired(&member) {
                let fuel = &mut memory.fuel;
                match self.attempts(
                    haystack,
                    &member,
                    starts.clone(),
                    End::Earliest,
                    fuel,
                    &mut [],
                ) {
                    Verdict::Match(span) => {
                        (earliest, starts.start) = (earliest.min(span.end()), span.start() + 1)
                    }
                    Verdict::Fail => break,
                    Verdict::Unsure(_) => {
                        let members = memory.retire(&member, self.member_count());
                        let ends = members.filter_map(|index| {
                            self.end_by_backup(haystack, from, &self.member(index))
                        });
                        earliest = ends.fold(earliest, usize::min);
                    }
                }
            }
            earliest
        });
        (earliest <= haystack.len()).then_some(earliest)
    }

    /// The end of some match of `member`, and the earliest if it is regular. None, too, without a backup.
    #[cold]
    fn end_by_backup(&self, haystack: &[u8], from: usize, member: &Member) -> Option<usize> {
        match member.backup {
            Backup::None => None,
            Backup::Nfa(tables) => self.with_nfa(tables, |nfa| {
                earliest_end(&LazyDfa(nfa), haystack, Span::new(from, from))
            }),
            Backup::OwnSearch(own) | Backup::Check(own) => {
                self.own_searches[own](haystack, from, &mut Cursor::new(Goal::Any), &mut [])
                    .map(Span::end)
            }
        }
    }
}
