//! Finds out whether members match, and how soon, without caring which match is preferred.

use core::ops::Range;

use super::attempt::{Effort, Verdict};
use super::members::{Backup, Filtered, Member, Memory, widened};
use crate::automata::scan::{Until, Wanted};
use crate::kernels::WINDOW;
use crate::prefilter::literals::Scan;
use crate::search::span::Span;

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
        let (memory, mut settled) = (&mut Memory::new(self.open_account(from)), None);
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

            let starts = from..(hit + 1).saturating_sub(trigger.lead);
            let starts = self.window(haystack, &trigger, &member, hit, starts, memory);
            let account = &mut memory.account;
            match self.attempts(haystack, &member, starts, Effort::Patient, account, &mut []) {
                Verdict::Fail => return end,
                Verdict::Match(_) => wanted.note(member.pattern),
                Verdict::Unsure(_) => {
                    for index in memory.retire(&member, self) {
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
        let mut memory = Memory::new(self.open_account(from));
        // A match ends after its hit.
        let mut earliest = bound.unwrap_or(usize::MAX);
        self.literals.scan(haystack, from..earliest, |hit, tag| {
            let trigger = self.trigger(tag);
            let member = self.member(trigger.member);
            if memory.is_retired(&member) {
                return earliest;
            }
            let starts = from..(hit + 1).saturating_sub(trigger.lead);
            let mut starts = self.window(haystack, &trigger, &member, hit, starts, &mut memory);
            while !memory.is_retired(&member) {
                let account = &mut memory.account;
                match self.attempts(
                    haystack,
                    &member,
                    starts.clone(),
                    Effort::Earliest,
                    account,
                    &mut [],
                ) {
                    Verdict::Match(span) => {
                        (earliest, starts.start) = (earliest.min(span.end()), span.start() + 1)
                    }
                    Verdict::Fail => break,
                    Verdict::Unsure(_) => {
                        let members = memory.retire(&member, self);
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
        (member.backup != Backup::None).then_some(())?;
        let (found, _) =
            self.by_backup(haystack, member, from..usize::MAX, Until::Earliest, &mut []);
        found.map(Span::end)
    }
}
