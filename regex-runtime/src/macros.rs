//! The macros. Each hands its input to the compiler, with this crate's path and features.

/// Compiles a pattern to a `&'static` [`Regex`](crate::Regex).
///
/// Here and in every other macro, the pattern is a string literal, an `include_str!`, a
/// fragment from [`pattern!`](crate::pattern!), or a `concat!` of those. The result is a constant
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
///
/// # Forms
///
/// A pattern becomes *code*, which searches fastest, or *tables*, which build fastest and are
/// smaller. Both give the same answers. Tables are the default in a crate with `debug_assertions`
/// on a target with an operating system, and everywhere with the feature `compact`. An attribute at
/// the start of any macro call chooses for that call.
///
/// ```
/// use regex_aot::regex;
///
/// assert!(regex!(#[code] r"\d+ ms").is_match("took 25 ms"));
/// assert!(regex!(#[tables] r"^v\d+$").is_match("v2"));
/// ```
#[macro_export]
macro_rules! regex {
    ($($pattern:tt)*) => { $crate::__expand!(text regex $($pattern)*) };
}

/// Names a pattern, or any part of one, for use in other patterns.
///
/// It defines a macro, which has a visibility and is imported like any item. Outside this crate's
/// macros, a call of it is a plain string literal.
///
/// ```
/// use regex_aot::{pattern, regex};
///
/// pattern!(pub BYTE = r"(?:25[0-5]|2[0-4]\d|1?\d?\d)");
/// pattern!(PAIR = concat!(BYTE!(), r"\.", BYTE!()));
///
/// assert!(regex!(concat!("^", PAIR!(), "$")).is_match("10.255"));
/// assert!(PAIR!().starts_with("(?:25"));
/// ```
///
/// Fragments are joined as text, so one with a `|` needs its own `(?:..)`.
#[macro_export]
macro_rules! pattern {
    ($($definition:tt)*) => { $crate::__expand! { text pattern $($definition)* } };
}

/// Compiles a list of patterns to a `&'static` [`RegexSet`](crate::RegexSet).
///
/// A pattern may have `#[cfg]` attributes. One that they leave out takes no index.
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

/// Iterates over the matches in a `&str` like
/// [`Regex::captures_iter`](crate::Regex::captures_iter), and yields the tuples of [`captures!`].
///
/// ```
/// let sizes = regex_aot::captures_iter!(r"(\d+)(px)?", "0 12px");
/// assert!(sizes.eq([("0", "0", None), ("12px", "12", Some("px"))]));
/// ```
#[macro_export]
macro_rules! captures_iter {
    ($($pattern_and_text:tt)*) => { $crate::__expand!(text captures_iter $($pattern_and_text)*) };
}

/// Runs the first arm whose pattern matches the whole of a `&str`, or else the final `_` arm.
///
/// Named groups become variables, typed as in [`captures!`]. An arm may have an `if` guard and
/// `#[cfg]` attributes. An arm that earlier arms cover entirely is a compile error.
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

/// Like [`regex_match!`], but runs the first arm whose pattern matches anywhere in the text.
///
/// The order of the arms decides, not that of the matches. A guard sees the groups of its
/// pattern's first match; if it fails, the next arm is tried.
///
/// ```
/// fn label(line: &str) -> &str {
///     regex_aot::regex_search!(line, {
///         r"(?<ms>\d+) ms" if ms.len() > 3 => "slow",
///         r"user=(?<name>\w+)" => name,
///         _ => "other",
///     })
/// }
///
/// assert_eq!(label("user=ada took 2500 ms"), "slow");
/// assert_eq!(label("user=ada took 25 ms"), "ada");
/// ```
#[macro_export]
macro_rules! regex_search {
    ($($text_and_arms:tt)*) => { $crate::__expand!(text regex_search $($text_and_arms)*) };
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

/// The method `Regex::replace`, with a template that is checked while the program compiles.
///
/// ```
/// assert_eq!(regex_aot::replace!(r"(?<n>\d+)", "1 and 2", "<$n>"), "<1> and 2");
/// ```
#[macro_export]
macro_rules! replace {
    ($($pattern_text_and_template:tt)*) => { $crate::__expand!(text replace $($pattern_text_and_template)*) };
}

/// The method `Regex::replace_all`, with a template that is checked while the program compiles.
///
/// ```
/// let dates = regex_aot::replace_all!(r"(?<year>\d{4})-(\d\d)", "2026-12, 2027-01", "$2/$year");
/// assert_eq!(dates, "12/2026, 01/2027");
/// ```
///
/// A group that the pattern lacks is an error, where the method would put nothing:
///
/// ```compile_fail
/// regex_aot::replace_all!(r"(?<year>\d{4})", "2026", "$yaer");
/// ```
#[macro_export]
macro_rules! replace_all {
    ($($pattern_text_and_template:tt)*) => { $crate::__expand!(text replace_all $($pattern_text_and_template)*) };
}

/// Like [`replace!`](crate::replace!), on a `&[u8]`.
///
/// ```
/// assert_eq!(*regex_aot::bytes::replace!("(a)", b"aa", b"$1\xFF"), *b"a\xFFa");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_replace {
    ($($input:tt)*) => { $crate::__expand!(bytes replace $($input)*) };
}

/// Like [`replace_all!`](crate::replace_all!), on a `&[u8]`.
///
/// ```
/// assert_eq!(*regex_aot::bytes::replace_all!("(a)", b"a\xFFa", "[$1]"), *b"[a]\xFF[a]");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_replace_all {
    ($($input:tt)*) => { $crate::__expand!(bytes replace_all $($input)*) };
}

/// Like [`captures!`](crate::captures!), on a `&[u8]`.
///
/// ```
/// let (_, body) = regex_aot::bytes::captures!(r"(?-u)\xFF(.+)", b"\xFFa\x80").unwrap();
/// assert_eq!(body, b"a\x80");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_captures {
    ($($input:tt)*) => { $crate::__expand!(bytes captures $($input)*) };
}

/// Like [`captures_iter!`](crate::captures_iter!), on a `&[u8]`.
///
/// ```
/// let tags = regex_aot::bytes::captures_iter!(r"(?-u)\xFF(.)", b"\xFFa\xFFb");
/// assert!(tags.map(|(_, tag)| tag).eq([b"a", b"b"]));
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_captures_iter {
    ($($input:tt)*) => { $crate::__expand!(bytes captures_iter $($input)*) };
}

/// Like [`regex_match!`](crate::regex_match!), on a `&[u8]`.
///
/// ```
/// let body = regex_aot::bytes::regex_match!(b"\x02ok\x03", {
///     r"\x02(?<body>\w*)\x03" => body,
///     _ => b"",
/// });
/// assert_eq!(body, b"ok");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_match {
    ($($input:tt)*) => { $crate::__expand!(bytes regex_match $($input)*) };
}

/// Like [`regex_search!`](crate::regex_search!), on a `&[u8]`.
///
/// ```
/// let kind = regex_aot::bytes::regex_search!(b"\x89PNG\r\n", { "PNG" => "image", _ => "data" });
/// assert_eq!(kind, "image");
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_search {
    ($($input:tt)*) => { $crate::__expand!(bytes regex_search $($input)*) };
}

/// For tests: `regex!` with a forced engine, as in `__regex_tuned!(text, "dfa no-scan", r"a+")`.
#[doc(hidden)]
#[macro_export]
macro_rules! __regex_tuned {
    ($haystack:ident, $($input:tt)*) => { $crate::__expand!($haystack regex_tuned $($input)*) };
}

/// Defines `__expand!`, which tells the compiler each name whose condition holds. `$dollar` is a `$`.
///
/// The features are chosen here because the macro crate's own would be shared by every build of
/// this crate, such as a build script's with `std` and a firmware's without.
macro_rules! define_expand {
    ($dollar:tt [$($known:ident)*] $name:ident if $condition:meta; $($rest:tt)*) => {
        #[cfg($condition)]
        define_expand!($dollar [$($known)* $name] $($rest)*);
        #[cfg(not($condition))]
        define_expand!($dollar [$($known)*] $($rest)*);
    };
    ($dollar:tt [$($known:ident)*]) => {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! __expand {
            ($dollar($dollar input:tt)*) => {
                $crate::__private::expand! { { $crate [$($known)*] $dollar($dollar input)* } }
            };
        }
    };
}

macro_rules! define_expand_with_features {
    ($dollar:tt $($known:ident)?) => {
        define_expand! {
            $dollar [$($known)?]
            alloc if feature = "alloc";
            compact if feature = "compact";
            serde if feature = "serde";
            grep if any(feature = "grep", feature = "grep-matcher");
        }
    };
}

regex_aot_engine::if_cache_lasts!({
    define_expand_with_features!($ cache_lasts);
} else {
    define_expand_with_features!($);
});
