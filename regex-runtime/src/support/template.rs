//! The `$name` syntax of replacements.

use super::Names;

/// What a `$` in a replacement stands for.
pub(crate) enum Dollar {
    /// A dollar sign.
    Literal,
    /// The text of a group, which may not exist.
    Group(usize),
    /// Nothing: no group has the name.
    UnknownName,
}

/// Reads what follows a `$`, and says how many bytes of `rest` belong to it.
#[inline]
pub(crate) fn read_dollar(
    rest: &[u8],
    names: Names<'_>,
    offsets: &[[usize; 2]],
) -> (Dollar, usize) {
    match *rest {
        [b'$', ..] => (Dollar::Literal, 1),
        [digit @ b'0'..=b'9', ref later @ ..] if !later.first().is_some_and(is_in_name) => {
            (Dollar::Group(usize::from(digit - b'0')), 1)
        }
        _ => read_reference(rest, names, offsets).unwrap_or((Dollar::Literal, 0)),
    }
}

fn is_in_name(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn read_reference(
    rest: &[u8],
    names: Names<'_>,
    offsets: &[[usize; 2]],
) -> Option<(Dollar, usize)> {
    let (name, len) = if let Some(braced) = rest.strip_prefix(b"{") {
        let close = braced.iter().position(|&byte| byte == b'}')?;
        (&braced[..close], close + 2)
    } else {
        match rest.iter().take_while(|byte| is_in_name(byte)).count() {
            0 => return None,
            len => (&rest[..len], len),
        }
    };
    // No group's name is a number, so the order of the two does not show.
    let index = match names.index_in(name, offsets) {
        None => core::str::from_utf8(name).ok()?.parse().ok(),
        known => known,
    };
    Some((index.map_or(Dollar::UnknownName, Dollar::Group), len))
}

/// Makes each type, with the generics in brackets, a `Replacer` and a `SetReplacer` that expands itself.
///
/// The caller has those, `Captures`, `Haystack` and `Owned` in scope.
macro_rules! template_replacers {
    ($([$($generics:tt)*] $template:ty,)*) => {$(
        impl<$($generics)*> Replacer for $template {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                let template = &self[..];
                let bytes: &[u8] = template.as_ref();
                bytes.iter().all(|&byte| byte != b'$').then_some(template.into())
            }
        }

        impl<$($generics)*> SetReplacer for $template {
            #[inline]
            fn replace_member(&mut self, _: usize, caps: &Captures<'_>, dst: &mut Owned) {
                caps.expand(&self[..], dst);
            }
        }
    )*};
}

pub(crate) use template_replacers;
