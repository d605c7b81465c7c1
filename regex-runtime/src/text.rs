//! The public types for `&str`. The crate root exports them.

#[path = "api/mod.rs"]
mod api;

#[cfg(feature = "dynamic")]
use ::regex as regex_crate;
pub use api::*;

type Haystack = str;
#[cfg(feature = "alloc")]
type Owned = alloc::string::String;

#[cfg(feature = "alloc")]
const IS_TEXT: bool = true;
const MATCH_TEXT_FIELD: &str = "string";

impl<'h> Match<'h> {
    /// The text that matched.
    ///
    /// ```
    /// assert_eq!(regex_aot::regex!(r"\d+").find("room 101").unwrap().as_str(), "101");
    /// ```
    #[inline]
    pub fn as_str(&self) -> &'h str {
        self.text()
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn append(output: &mut Owned, text: &str) {
    // Many pieces are this short, and a call of `memcpy` costs several times more.
    match *text.as_bytes() {
        [] => {}
        [byte @ ..0x80] => output.push(byte.into()),
        _ => output.push_str(text),
    }
}

/// The error is the valid start of `bytes`.
#[cfg(feature = "alloc")]
fn decode(bytes: &[u8]) -> Result<&str, &str> {
    let valid = |_| bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    simdutf8::basic::from_utf8(bytes).map_err(valid)
}

fn quoted(text: &str) -> impl core::fmt::Debug {
    text
}
