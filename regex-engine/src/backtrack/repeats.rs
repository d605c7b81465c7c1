//! The steps that have many ways on, and keep two frames for them all.

use super::run::{Place, Run};
use super::stack::Frame;
use super::{Op, StepId};
use crate::prefilter::trie::preferred_word;
use crate::table::{corrupt, tail};
use crate::text::class::Class;

/// A walk down a trie takes about as long as so many bytes of a run.
const WORD_WORK: usize = 16;

impl Run<'_> {
    /// The next way through `step`, whose frames have just been popped.
    pub(super) fn retry(&mut self, step: StepId, at: usize) -> Option<Place> {
        let (Some(Frame::Limit(limit)), (op, next)) = (self.stack.pop(), self.table.step(step))
        else {
            corrupt()
        };
        Some(Place {
            step: next,
            at: self.next_way(step, op, at, Some(limit))?,
        })
    }

    /// Where the first way through `op` ends, or with a `limit`, the next.
    #[inline(always)]
    pub(super) fn next_way(
        &mut self,
        step: StepId,
        op: Op,
        from: usize,
        limit: Option<usize>,
    ) -> Option<usize> {
        let (haystack, classes) = (self.haystack, self.table.classes);
        let (end, later, reached) = match op {
            Op::Possessive { class, min, max }
            | Op::Greedy {
                class, min, max, ..
            }
            | Op::Lazy {
                class, min, max, ..
            } => {
                let class = &classes[class.0 as usize];
                let optional = if max == u32::MAX {
                    usize::MAX
                } else {
                    (max - min) as usize
                };
                let mut at = from;
                if limit.is_none() && min > 0 {
                    let run = class.counted_run(haystack, from, min as usize);
                    at = (run.count == min as usize).then_some(run.end)?;
                }
                match op {
                    Op::Lazy { barred, .. } => {
                        let (barred, mut left) =
                            (&classes[barred.0 as usize], limit.unwrap_or(optional));
                        let longer = |at, left| (left > 0).then(|| class.one(haystack, at))?;
                        while let Some(end) = barred
                            .is_at(haystack, at)
                            .then(|| longer(at, left))
                            .flatten()
                        {
                            (at, left) = (end, left - 1);
                        }
                        (at, longer(at, left).map(|end| (end, left - 1)), at)
                    }
                    _ => {
                        let least = limit.unwrap_or(at);
                        if limit.is_none() && optional > 0 {
                            at = class.counted_run(haystack, at, optional).end;
                        }
                        let (longest, mut later) = (at, None);
                        if let Op::Greedy { barred, .. } = op {
                            // The run has passed these members, so one in ASCII needs no second test.
                            let shorter = |at: usize| match haystack.get(at - 1)? {
                                ..0x80 => Some(at - 1),
                                _ => class.one_back(haystack, at),
                            };
                            let barred = &classes[barred.0 as usize];
                            while at > least && barred.is_at(haystack, at) {
                                at = shorter(at)?;
                            }
                            later = (at > least).then(|| shorter(at)).flatten();
                        }
                        (at, later.map(|end| (end, least)), longest)
                    }
                }
            }
            Op::Words { trie, fold } => {
                self.burn(WORD_WORK, from).then_some(())?;
                let word = preferred_word(
                    tail(self.table.tries, trie as usize),
                    fold,
                    haystack,
                    from,
                    limit.unwrap_or(0),
                )?;
                (
                    word.end,
                    word.has_rival.then_some((from, word.rank + 1)),
                    word.end,
                )
            }
            _ => corrupt(),
        };
        if let Some((at, limit)) = later {
            self.stack.push(Frame::Limit(limit));
            self.stack.push(Frame::Retry { step, at });
        }
        self.burn(reached - from.min(end), reached).then_some(end)
    }
}
