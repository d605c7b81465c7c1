//! The names of a pattern's groups.

#[cfg(feature = "dynamic")]
use alloc::{boxed::Box, sync::Arc};

/// Those of a run-time pattern. A `Captures` shares them, because it may outlive the pattern.
#[cfg(feature = "dynamic")]
pub(crate) type SharedNames = Arc<[Option<Box<str>>]>;

/// One of the lists is empty.
#[derive(Clone, Copy)]
pub(crate) struct Names<'n> {
    pub compiled: &'n [Option<&'static str>],
    #[cfg(feature = "dynamic")]
    pub shared: &'n [Option<Box<str>>],
}

impl<'n> Names<'n> {
    /// The name of `group`, if that exists and has one.
    #[inline]
    pub(crate) fn get(self, group: usize) -> Option<&'n str> {
        #[cfg(feature = "dynamic")]
        if let Some(name) = self.shared.get(group) {
            return name.as_deref();
        }
        *self.compiled.get(group)?
    }

    #[inline]
    pub(crate) fn index_of(self, name: &[u8]) -> Option<usize> {
        // A name is too short to pay for a call of `memcmp`.
        let is_same = |known: &str| {
            known.len() == name.len() && known.bytes().zip(name).all(|(one, &other)| one == other)
        };
        let index = self
            .compiled
            .iter()
            .position(|known| known.is_some_and(is_same));
        #[cfg(feature = "dynamic")]
        let index = index.or_else(|| shared_index(self.shared, name));
        index
    }
}

#[cfg(feature = "dynamic")]
#[cold]
fn shared_index(names: &[Option<Box<str>>], name: &[u8]) -> Option<usize> {
    names
        .iter()
        .position(|known| known.as_deref().map(str::as_bytes) == Some(name))
}
