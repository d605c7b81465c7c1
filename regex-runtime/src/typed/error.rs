//! Why a text could not be read as a value.

use core::fmt;

/// The error of [`FromMatch`](crate::FromMatch): the text did not match, or a group could not be
/// converted to the type of its field.
///
/// It borrows nothing, so `?` can pass it on.
///
/// ```
/// #[derive(Debug, regex_aot::FromMatch)]
/// #[regex(r":(?<port>\d+)")]
/// struct Listen {
///     port: u16,
/// }
///
/// let error = Listen::parse(":99999").unwrap_err();
/// assert_eq!((error.field(), error.text()), (Some("port"), Some("99999")));
/// assert_eq!(error.to_string(), r#"cannot convert "99999" for field `port`"#);
///
/// assert_eq!(Listen::parse("80").unwrap_err().field(), None);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct FromMatchError {
    /// Absent if the text did not match.
    conversion: Option<(&'static str, Excerpt)>,
}

impl FromMatchError {
    pub(super) const NO_MATCH: FromMatchError = FromMatchError { conversion: None };

    #[cold]
    pub(super) fn conversion(field: &'static str, text: &str) -> FromMatchError {
        FromMatchError {
            conversion: Some((field, text.into())),
        }
    }

    /// The name of the field that could not be converted, or its position in a tuple. `None` if
    /// the text did not match. The [type's example](FromMatchError) shows both.
    pub fn field(&self) -> Option<&'static str> {
        self.conversion.as_ref().map(|conversion| conversion.0)
    }

    /// The text of that field's group. Without the `alloc` feature, at most its first 40 bytes.
    pub fn text(&self) -> Option<&str> {
        self.conversion
            .as_ref()
            .map(|conversion| conversion.1.as_ref())
    }
}

impl fmt::Display for FromMatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field().zip(self.text()) {
            Some((field, text)) => write!(f, "cannot convert {text:?} for field `{field}`"),
            None => f.write_str("the text does not match the pattern"),
        }
    }
}

impl fmt::Debug for FromMatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FromMatchError({self})")
    }
}

impl core::error::Error for FromMatchError {}

#[cfg(feature = "alloc")]
type Excerpt = alloc::boxed::Box<str>;
#[cfg(not(feature = "alloc"))]
use inline::Excerpt;

#[cfg(not(feature = "alloc"))]
mod inline {
    const CAPACITY: usize = 40;

    /// The start of a text, cut between characters.
    #[derive(Clone, PartialEq, Eq)]
    pub struct Excerpt {
        bytes: [u8; CAPACITY],
        len: usize,
    }

    impl From<&str> for Excerpt {
        fn from(text: &str) -> Excerpt {
            let len = text.floor_char_boundary(CAPACITY);
            let mut bytes = [0; CAPACITY];
            bytes[..len].copy_from_slice(&text.as_bytes()[..len]);
            Excerpt { bytes, len }
        }
    }

    impl AsRef<str> for Excerpt {
        fn as_ref(&self) -> &str {
            str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
        }
    }
}
