//! Text as a pattern.

use alloc::string::String;

/// A pattern that matches exactly `text`. It escapes the characters that the regex crate's `escape` does.
///
/// ```
/// assert_eq!(regex_aot::escape("1+1=2?"), r"1\+1=2\?");
/// ```
pub fn escape(text: &str) -> String {
    let mut pattern = String::with_capacity(text.len());
    for character in text.chars() {
        if r"\.+*?()|[]{}^$#&-~".contains(character) {
            pattern.push('\\');
        }
        pattern.push(character);
    }
    pattern
}
