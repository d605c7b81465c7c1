//! Why a text could not be read as a value.

use core::error::Error;
use core::fmt;

use super::Cause;

/// The error of [`FromMatch`](crate::FromMatch): the text did not match, or a group could not be
/// converted to the type of its field.
///
/// It borrows nothing, so `?` can pass it on. Its [`source`](Error::source) is the conversion's own
/// error, if that converts into a `Box<dyn Error + Send + Sync>` and the `alloc` feature is on.
/// Comparing two errors ignores their sources.
///
/// ```
/// use std::error::Error;
///
/// #[derive(Debug, regex_aot::FromMatch)]
/// #[regex(r":(?<port>\d+)")]
/// struct Listen {
///     port: u16,
/// }
///
/// let error = Listen::parse(":99999").unwrap_err();
/// assert_eq!((error.field(), error.text()), (Some("port"), Some("99999")));
/// assert_eq!(error.to_string(), r#"cannot convert "99999" for field `port`"#);
/// # #[cfg(feature = "alloc")]
/// assert!(error.source().unwrap().is::<std::num::ParseIntError>());
///
/// assert_eq!(Listen::parse("80").unwrap_err().field(), None);
/// ```
#[derive(Clone)]
pub struct FromMatchError {
    /// Absent if the text did not match.
    conversion: Option<(&'static str, Excerpt)>,
    cause: Cause,
}

impl FromMatchError {
    pub(super) const NO_MATCH: FromMatchError = FromMatchError {
        conversion: None,
        cause: Cause::NONE,
    };

    #[cold]
    pub(super) fn conversion(field: &'static str, text: &str, cause: Cause) -> FromMatchError {
        FromMatchError {
            conversion: Some((field, text.into())),
            cause,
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

impl PartialEq for FromMatchError {
    fn eq(&self, other: &FromMatchError) -> bool {
        self.conversion == other.conversion
    }
}

impl Eq for FromMatchError {}

impl Error for FromMatchError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.cause.get()
    }
}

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
            let len = (0..=CAPACITY)
                .rfind(|&len| text.is_char_boundary(len))
                .unwrap_or(0);
            let mut bytes = [0; CAPACITY];
            bytes[..len].copy_from_slice(&text.as_bytes()[..len]);
            Excerpt { bytes, len }
        }
    }

    impl AsRef<str> for Excerpt {
        fn as_ref(&self) -> &str {
            core::str::from_utf8(&self.bytes[..self.len]).unwrap_or_default()
        }
    }
}
