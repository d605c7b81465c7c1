//! The macros. Each hands its input to the compiler, with this crate's path and features.

/// Compiles a pattern to a `&'static` [`Regex`](crate::Regex).
///
/// The pattern is a string literal or a `concat!` of literals. The result is a constant
/// expression, so it can initialise a `static` and costs nothing inside a loop.
///
/// ```
/// use regex_aot::{Regex, regex};
///
/// static DOUBLED: &Regex = regex!(r"\b(\w+) \1\b");
///
/// assert!(DOUBLED.is_match("over the the hill"));
/// assert!(regex!(concat!("^", r"\d+", "$")).is_match("2026"));
/// ```
///
/// A bad pattern is a compile error, and one that can never match is a warning.
///
/// ```compile_fail
/// regex_aot::regex!(r"(\d+");
/// ```
#[macro_export]
macro_rules! regex {
    ($($pattern:tt)*) => { $crate::__expand!(text regex $($pattern)*) };
}

/// Compiles a list of patterns to a `&'static` [`RegexSet`](crate::RegexSet).
///
/// ```
/// use regex_aot::{RegexSet, regex_set};
///
/// static RULES: &RegexSet = regex_set!([r"\d+", r"[a-z]+"]);
///
/// assert!(RULES.matches("ABC 123").iter().eq([0]));
/// ```
#[macro_export]
macro_rules! regex_set {
    ($($patterns:tt)*) => { $crate::__expand!(text regex_set $($patterns)*) };
}

/// Compiles a regular pattern to a fresh [`Stream`](crate::Stream), as a constant expression.
///
/// ```
/// let mut stream = regex_aot::stream!(r"\bOK\b");
/// stream.push(b"AT O");
/// stream.push(b"K");
/// assert_eq!(stream.finish(), Some(5));
/// ```
#[macro_export]
macro_rules! stream {
    ($($pattern:tt)*) => { $crate::__expand!(text stream $($pattern)*) };
}

/// Whether a regular pattern matches anywhere in a `&str`, also in a const context.
///
/// At run time [`Regex::is_match`](crate::Regex::is_match) is faster, because it can use vectors.
///
/// ```
/// const VERSION: &str = "1.20.3";
/// const _: () = assert!(regex_aot::is_match!(r"^\d+\.\d+\.\d+$", VERSION));
/// ```
#[macro_export]
macro_rules! is_match {
    ($($pattern_and_text:tt)*) => { $crate::__expand!(text is_match $($pattern_and_text)*) };
}

/// Searches a `&str` like [`Regex::captures`](crate::Regex::captures), and gives an `Option` of a
/// tuple: the whole match, then each group.
///
/// A group that can be absent is an `Option<&str>`, and any other is a `&str`. The groups are
/// kept on the stack, however many there are.
///
/// ```
/// use regex_aot::captures;
///
/// assert_eq!(captures!(r"(\d+)(px)?", "top: 12px"), Some(("12px", "12", Some("px"))));
/// assert_eq!(captures!(r"(\d+)(px)?", "top: 0"), Some(("0", "0", None)));
/// ```
#[macro_export]
macro_rules! captures {
    ($($pattern_and_text:tt)*) => { $crate::__expand!(text captures $($pattern_and_text)*) };
}

/// Runs the first arm whose pattern matches the whole of a `&str`, or else the final `_` arm.
///
/// Named groups become variables, typed as in [`captures!`]. An arm that earlier arms cover
/// entirely is a compile error.
///
/// ```
/// fn reply(line: &str) -> String {
///     regex_aot::regex_match!(line, {
///         r"go (?<to>\w+)" => format!("You walk {to}."),
///         r"(?i)quit|exit" => "Bye.".to_owned(),
///         _ => "Pardon?".to_owned(),
///     })
/// }
///
/// assert_eq!(reply("go north"), "You walk north.");
/// assert_eq!(reply("quite so"), "Pardon?");
/// ```
#[macro_export]
macro_rules! regex_match {
    ($($text_and_arms:tt)*) => { $crate::__expand!(text regex_match $($text_and_arms)*) };
}

/// Like [`regex!`](crate::regex!), for a [`bytes::Regex`](crate::bytes::Regex).
///
/// ```
/// assert!(regex_aot::bytes::regex!(r"(?-u)\xFF+").is_match(b"\xFF"));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($pattern:tt)*) => { $crate::__expand!(bytes regex $($pattern)*) };
}

/// Like [`regex_set!`](crate::regex_set!), for a [`bytes::RegexSet`](crate::bytes::RegexSet).
///
/// ```
/// let formats = regex_aot::bytes::regex_set!([r"(?-u)^\x89PNG", r"(?-u)^\xFF\xD8"]);
/// assert!(formats.matches(b"\xFF\xD8\xFF\xE0").iter().eq([1]));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($patterns:tt)*) => { $crate::__expand!(bytes regex_set $($patterns)*) };
}

/// Like [`stream!`](crate::stream!), for a pattern that may match bytes that are not UTF-8.
///
/// ```
/// let mut stream = regex_aot::bytes::stream!(r"(?-u)\xAA\x55");
/// stream.push(b"\x00\xAA");
/// stream.push(b"\x55");
/// assert_eq!(stream.finish(), Some(3));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_stream {
    ($($pattern:tt)*) => { $crate::__expand!(bytes stream $($pattern)*) };
}

/// For tests: `regex!` with a forced engine, as in `__regex_tuned!(text, "dfa no-scan", r"a+")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __regex_tuned {
    ($haystack:ident, $($input:tt)*) => { $crate::__expand!($haystack regex_tuned $($input)*) };
}

// The features are chosen here because the macro crate's own would be shared by every build of
// this crate, such as a build script's with `std` and a firmware's without.

#[cfg(any(feature = "grep", feature = "grep-matcher"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($($input:tt)*) => { $crate::__private::expand! { $crate [alloc, grep] $($input)* } };
}

#[cfg(all(
    feature = "alloc",
    not(any(feature = "grep", feature = "grep-matcher"))
))]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($($input:tt)*) => { $crate::__private::expand! { $crate [alloc] $($input)* } };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __expand {
    ($($input:tt)*) => { $crate::__private::expand! { $crate [] $($input)* } };
}
