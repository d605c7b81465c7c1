//! Why a text could not be read as a value.

use core::error::Error;
use core::fmt;
use core::ops::Range;

use super::Cause;

/// The error of [`FromMatch`](crate::FromMatch): the text did not match, or a group could not be
/// converted to the type of its field.
///
/// It borrows nothing, so `?` can pass it on. Its [`source`](Error::source) is the conversion's own
/// error, if that converts into a `Box<dyn Error + Send + Sync>` and the `alloc` feature is on.
/// Comparing two errors ignores their sources and spans.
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
/// assert_eq!(error.span(), 1..6);
/// assert_eq!(error.to_string(), r#"cannot convert "99999" for field `port`"#);
/// # #[cfg(feature = "alloc")]
/// assert!(error.source().unwrap().is::<std::num::ParseIntError>());
///
/// assert_eq!(Listen::parse("80").unwrap_err().field(), None);
/// ```
#[derive(Clone)]
pub struct FromMatchError {
    fault: Fault,
    span: Range<usize>,
    cause: Cause,
}

#[derive(Clone, PartialEq, Eq)]
enum Fault {
    NoMatch,
    Conversion { field: &'static str, text: Excerpt },
    Unexpected(Excerpt),
}

impl FromMatchError {
    #[inline]
    pub(super) fn no_match(span: Range<usize>) -> FromMatchError {
        FromMatchError {
            fault: Fault::NoMatch,
            span,
            cause: Cause::NONE,
        }
    }

    #[cold]
    pub(super) fn conversion(
        field: &'static str,
        haystack: &str,
        span: Range<usize>,
        cause: Cause,
    ) -> FromMatchError {
        let text = haystack[span.clone()].into();
        FromMatchError {
            fault: Fault::Conversion { field, text },
            span,
            cause,
        }
    }

    #[cold]
    pub(super) fn unexpected(haystack: &str, span: Range<usize>) -> FromMatchError {
        FromMatchError {
            fault: Fault::Unexpected(haystack[span.clone()].into()),
            span,
            cause: Cause::NONE,
        }
    }

    /// The name of the field that could not be converted, or its position in a tuple. `None` if
    /// the text did not match. The [type's example](FromMatchError) shows both.
    pub fn field(&self) -> Option<&'static str> {
        match self.fault {
            Fault::Conversion { field, .. } => Some(field),
            _ => None,
        }
    }

    /// The text of that field's group, or the character that a lexer could not take. Without the
    /// `alloc` feature, at most the first 40 bytes.
    pub fn text(&self) -> Option<&str> {
        match &self.fault {
            Fault::Conversion { text, .. } | Fault::Unexpected(text) => Some(text.as_ref()),
            Fault::NoMatch => None,
        }
    }

    /// Where that group or character lies, or else the span of the text that did not match.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for FromMatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text().unwrap_or_default();
        match self.fault {
            Fault::NoMatch => f.write_str("the text does not match the pattern"),
            Fault::Conversion { field, .. } => {
                write!(f, "cannot convert {text:?} for field `{field}`")
            }
            Fault::Unexpected(_) => write!(f, "unexpected {text:?} at byte {}", self.span.start),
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
        self.fault == other.fault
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
