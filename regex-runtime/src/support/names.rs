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

    /// Of the groups with this name, the one that took part in the match with these `offsets`.
    #[inline]
    pub(crate) fn index_in(self, name: &[u8], offsets: &[[usize; 2]]) -> Option<usize> {
        let first = self.index_of(name)?;
        let later = self.compiled.get(first + 1..).unwrap_or_default();
        match later
            .iter()
            .any(|known| known.is_some_and(|known| is_same(known, name)))
        {
            true => Some(self.latest_namesake(first, offsets)),
            false => Some(first),
        }
    }

    /// Of the groups with the name of the group `first`, the one that took part.
    #[cold]
    pub(crate) fn latest_namesake(self, first: usize, offsets: &[[usize; 2]]) -> usize {
        let namesakes = (first..self.compiled.len())
            .filter(|&group| self.compiled[group] == self.compiled[first]);
        latest(namesakes, offsets).unwrap_or(first)
    }

    /// The first group with this name.
    #[inline]
    pub(crate) fn index_of(self, name: &[u8]) -> Option<usize> {
        let index = self
            .compiled
            .iter()
            .position(|known| known.is_some_and(|known| is_same(known, name)));
        #[cfg(feature = "dynamic")]
        let index = index.or_else(|| shared_index(self.shared, name));
        index
    }
}

/// A name is too short to pay for a call of `memcmp`.
#[inline]
fn is_same(known: &str, name: &[u8]) -> bool {
    known.len() == name.len() && known.bytes().zip(name).all(|(one, &other)| one == other)
}

/// Of the `groups` that are set, the one that matched last. Only a repetition can set several of one name.
#[inline]
pub(crate) fn latest(groups: impl Iterator<Item = usize>, offsets: &[[usize; 2]]) -> Option<usize> {
    let set = groups.filter(|&group| offsets[group][1] != crate::engine::UNSET);
    set.max_by_key(|&group| (offsets[group][1], offsets[group][0]))
}

#[cfg(feature = "dynamic")]
#[cold]
fn shared_index(names: &[Option<Box<str>>], name: &[u8]) -> Option<usize> {
    names
        .iter()
        .position(|known| known.as_deref().map(str::as_bytes) == Some(name))
}
