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
pub(crate) fn read_dollar(rest: &[u8], names: &Names) -> (Dollar, usize) {
    if rest.first() == Some(&b'$') {
        return (Dollar::Literal, 1);
    }
    let Some((name, len)) = read_name(rest) else {
        return (Dollar::Literal, 0);
    };
    let index = name.parse().ok().or_else(|| names.index_of(name));
    (index.map_or(Dollar::UnknownName, Dollar::Group), len)
}

fn read_name(rest: &[u8]) -> Option<(&str, usize)> {
    let (name, len) = if let Some(braced) = rest.strip_prefix(b"{") {
        let close = braced.iter().position(|&byte| byte == b'}')?;
        (&braced[..close], close + 2)
    } else {
        let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
        match rest.iter().take_while(in_name).count() {
            0 => return None,
            len => (&rest[..len], len),
        }
    };
    Some((core::str::from_utf8(name).ok()?, len))
}

/// Makes each type, with the generics in brackets, a `Replacer` that expands itself.
///
/// The caller has `Replacer`, `Captures`, `Haystack` and `Owned` in scope.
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
                (!bytes.contains(&b'$')).then_some(template.into())
            }
        }
    )*};
}

pub(crate) use template_replacers;
