//! The runs of a lazy DFA on a text that arrives in pieces.

use alloc::vec::Vec;

use super::LazyDfa;
use super::cache::Cache;
use super::run::Run;
use super::subset::{MATCHED, ORDERED, Subset};
use crate::automata::space::with_space;
use crate::kernels::cache_memory::with_memory;

impl LazyDfa<'_> {
    /// Runs back from the end of `text` to `floor`, and notes each match. It returns how far it came.
    pub(crate) fn each_start(
        &self,
        text: &[u8],
        floor: usize,
        mut note: impl FnMut(usize),
    ) -> usize {
        let run = Run::<true> {
            limit: floor,
            flags: 0,
            ..self.run(text, text.len())
        };
        let goes_on = |start, _| {
            note(start);
            true
        };
        run.matches(goes_on).at
    }

    /// Takes `threads`, in order of preference, from `at` to the end of `text`, and says whether any has
    /// matched on the way. A match ends the threads after it.
    pub(crate) fn carry(&self, threads: &mut Vec<u32>, text: &[u8], at: usize) -> bool {
        let run = Run::<false> {
            is_closed: false,
            flags: ORDERED,
            ..self.run(text, at)
        };
        let (needed, mut has_matched) = (Subset::space_for(self.nfa, threads.len()), false);
        with_memory(|memory| {
            with_space(needed, true, |space| {
                let is_whole = space.len() == needed;
                let mut subset = Subset::new(self.nfa, space, is_whole, run.first_flags())?;
                subset.set_threads(threads.iter().map(|&thread| thread as usize))?;
                let place = run.build_from(Cache::new(memory), &mut subset, &mut |_, _| {
                    has_matched = true;
                    true
                })?;
                threads.clear();
                if !place.is_over {
                    threads.extend(subset.items().iter().filter(|&item| item & MATCHED == 0));
                }
                Some(())
            })
        });
        has_matched
    }
}
