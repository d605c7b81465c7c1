//! Why a search of input in pieces has stopped.

use core::fmt;

/// The error of a [`Scanner`](crate::Scanner). It ends the search, and nothing unsettled has been handed out.
///
/// A reader's search gives it inside an `io::Error` of the kind `InvalidData`.
///
/// ```
/// use regex_aot::{ScanError, regex};
///
/// let mut scanner = regex!(r"<[^>]*>").scanner().with_limit(8);
/// let error = scanner.push("a <never closed").find_map(Result::err);
/// assert_eq!(error, Some(ScanError::LimitExceeded { limit: 8, offset: 2 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScanError {
    /// More than `limit` bytes would have to be held back.
    LimitExceeded {
        /// In bytes.
        limit: usize,
        /// Where in the input those bytes start.
        offset: u64,
    },
    /// The pattern is for text, and the input is not UTF-8.
    InvalidUtf8 {
        /// The first byte that is not part of a character.
        offset: u64,
    },
    /// A chunk came after the end of the input.
    Finished,
}

impl fmt::Display for ScanError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ScanError::LimitExceeded { limit, offset } => write!(
                f,
                "a match could still need the input from offset {offset} on, which is more than the limit of {limit} bytes"
            ),
            ScanError::InvalidUtf8 { offset } => write!(f, "invalid UTF-8 at offset {offset}"),
            ScanError::Finished => f.write_str("a chunk was pushed after the end of the input"),
        }
    }
}

impl core::error::Error for ScanError {}

#[cfg(feature = "std")]
impl From<ScanError> for std::io::Error {
    fn from(error: ScanError) -> Self {
        std::io::Error::new(std::io::ErrorKind::InvalidData, error)
    }
}
