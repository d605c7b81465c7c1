//! Searching `&[u8]`, which need not be UTF-8.
//!
//! The types here mirror those at the crate root and share their documentation, whose examples use
//! `&str`. Three things differ:
//!
//! - Under `(?-u)` a pattern can match any byte: `\xFF` is that byte, and `.` is any byte but `\n`.
//! - With Unicode on, as it is by default, no class matches a byte of invalid UTF-8.
//! - An empty match can lie inside a character.
//!
//! ```
//! use regex_aot::bytes::{Regex, regex};
//!
//! static RECORD: &Regex = regex!(r"(?-u)\xFF(?<body>[^\x00]*)\x00");
//!
//! let record = RECORD.captures(b"..\xFFab\x80\x00..").unwrap();
//! assert_eq!(&record["body"], b"ab\x80");
//! ```

use core::fmt;

#[allow(clippy::duplicate_mod, reason = "one source serves text and bytes")]
#[path = "api/mod.rs"]
mod api;

#[cfg(feature = "alloc")]
pub use crate::ScanError;
#[doc(inline)]
pub use crate::{
    __bytes_captures as captures, __bytes_captures_iter as captures_iter, __bytes_regex as regex,
    __bytes_regex_match as regex_match, __bytes_regex_search as regex_search,
    __bytes_regex_set as regex_set, __bytes_replace as replace, __bytes_replace_all as replace_all,
    __bytes_stream as stream,
};
pub use crate::{BudgetExceeded, Stream, StreamStatus};
#[cfg(feature = "dynamic")]
use ::regex::bytes as regex_crate;
pub use api::*;

type Haystack = [u8];
#[cfg(feature = "alloc")]
type Owned = alloc::vec::Vec<u8>;

#[cfg(feature = "alloc")]
const IS_TEXT: bool = false;
const MATCH_TEXT_FIELD: &str = "bytes";

impl<'h> Match<'h> {
    /// The bytes that matched.
    ///
    /// ```
    /// let found = regex_aot::bytes::regex!(r"\d+").find(b"\xFF101").unwrap();
    /// assert_eq!(found.as_bytes(), b"101");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.text()
    }
}

#[cfg(feature = "alloc")]
crate::support::template::template_replacers! {
    [const N: usize] [u8; N],
    [const N: usize] &[u8; N],
}

#[cfg(feature = "alloc")]
#[inline]
fn append(output: &mut Owned, bytes: &[u8]) {
    // Many pieces are this short, and a call of `memcpy` costs several times more.
    match *bytes {
        [] => {}
        [byte] => output.push(byte),
        _ => output.extend_from_slice(bytes),
    }
}

#[cfg(feature = "alloc")]
fn decode(bytes: &[u8]) -> Result<&[u8], &[u8]> {
    Ok(bytes)
}

/// Shows bytes as a string, with `\xNN` for those that are not UTF-8.
fn quoted(bytes: &[u8]) -> impl fmt::Debug {
    crate::support::from_fn(move |f| {
        f.write_str("\"")?;
        for chunk in bytes.utf8_chunks() {
            for character in chunk.valid().chars() {
                // The regex crate shows exactly these controls in hex.
                if let '\x01'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x19' | '\x7F' = character {
                    write!(f, "\\x{:02x}", u32::from(character))?;
                } else {
                    write!(f, "{}", character.escape_debug())?;
                }
            }
            for byte in chunk.invalid() {
                write!(f, "\\x{byte:02x}")?;
            }
        }
        f.write_str("\"")
    })
}
