//! The names of a pattern's groups.

/// Behind a thin pointer, since every `Captures` has room for one.
#[cfg(feature = "dynamic")]
type Owned = alloc::sync::Arc<alloc::vec::Vec<Option<alloc::boxed::Box<str>>>>;

/// It does not borrow the pattern, because a `Captures` may outlive that.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    compiled: &'static [Option<&'static str>],
    #[cfg(feature = "dynamic")]
    owned: Option<Owned>,
}

impl Names {
    #[inline]
    pub(crate) fn compiled(names: &'static [Option<&'static str>]) -> Names {
        Names {
            compiled: names,
            #[cfg(feature = "dynamic")]
            owned: None,
        }
    }

    #[cfg(feature = "dynamic")]
    #[inline]
    pub(crate) fn owned(names: Owned) -> Names {
        Names {
            compiled: &[],
            owned: Some(names),
        }
    }

    /// Out of line, so that a compiled pattern's `Captures` are made without the counting code.
    #[cfg(feature = "dynamic")]
    #[cold]
    #[inline(never)]
    pub(crate) fn share(&self) -> Owned {
        self.owned.clone().unwrap_or_default()
    }

    /// The name of `group`, if that exists and has one.
    #[inline]
    pub(crate) fn get(&self, group: usize) -> Option<&str> {
        #[cfg(feature = "dynamic")]
        if let Some(owned) = &self.owned {
            return owned.get(group)?.as_deref();
        }
        *self.compiled.get(group)?
    }

    #[inline]
    pub(crate) fn index_of(&self, name: &[u8]) -> Option<usize> {
        // A name is too short to pay for a call of `memcmp`.
        let is_same = |known: &str| {
            known.len() == name.len() && known.bytes().zip(name).all(|(one, &other)| one == other)
        };
        let index = self
            .compiled
            .iter()
            .position(|known| known.is_some_and(is_same));
        #[cfg(feature = "dynamic")]
        let index = index.or_else(|| owned_index(self.owned.as_ref()?, name));
        index
    }
}

#[cfg(feature = "dynamic")]
#[cold]
fn owned_index(names: &[Option<alloc::boxed::Box<str>>], name: &[u8]) -> Option<usize> {
    names
        .iter()
        .position(|known| known.as_deref().map(str::as_bytes) == Some(name))
}
