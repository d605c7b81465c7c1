//! Where a search stores the offsets of its groups.

use super::Buffer;
use crate::engine::Span;

/// A start and an end for each group. The whole match and 15 groups fit without the heap.
pub(crate) type GroupOffsets = Buffer<[usize; 2], { regex_aot_engine::INLINE_GROUPS }>;

impl GroupOffsets {
    /// The offsets as generated code takes them.
    #[inline]
    pub(crate) fn slots(&mut self) -> &mut [usize] {
        self.as_flattened_mut()
    }

    #[inline]
    pub(crate) fn span(&self, group: usize) -> Option<Span> {
        let &[start, end] = self.get(group)?;
        Span::found(start, end)
    }

    /// Meaningful only after a search that matched.
    #[inline]
    pub(crate) fn whole(&self) -> Span {
        let [start, end] = self[0];
        Span::new(start, end)
    }
}
