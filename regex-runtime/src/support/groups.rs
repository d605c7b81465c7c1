//! Where a search stores the offsets of its groups.

use super::{Buffer, Names};
#[cfg(feature = "dynamic")]
use super::{SharedNames, buffer};
use crate::engine::Span;

/// A start and an end for each group. The whole match and 15 groups fit without the heap.
pub(crate) type GroupOffsets = Buffer<[usize; 2], { regex_aot_engine::INLINE_GROUPS }, OwnNames>;

/// A run-time pattern's groups go on the heap with their names. Copying or dropping those of a
/// compiled pattern then takes the same steps with the feature as without it.
#[cfg(feature = "dynamic")]
type OwnNames = Option<SharedNames>;
#[cfg(not(feature = "dynamic"))]
type OwnNames = ();

impl GroupOffsets {
    #[cfg(feature = "dynamic")]
    #[inline(always)]
    pub(crate) fn named(names: &SharedNames) -> GroupOffsets {
        Buffer::Heap(
            buffer::Item::zeroed_on_heap(names.len()),
            Some(buffer::cold_clone(names)),
        )
    }

    /// The names that it holds, or else the `compiled` ones.
    #[inline(always)]
    pub(crate) fn names_or(&self, compiled: &'static [Option<&'static str>]) -> Names<'_> {
        Names {
            compiled,
            #[cfg(feature = "dynamic")]
            shared: match self {
                Buffer::Heap(_, Some(names)) => names,
                _ => &[],
            },
        }
    }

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
