//! The small pieces of generated patterns and haystacks.
//!
//! `COMMON` lists hold what PCRE2 and the regex crate read alike, on `COMMON_CHARACTERS`.

/// Few and repeated, so that pieces of a pattern often compete for the same text.
pub const COMMON_CHARACTERS: &[&str] = &[
    "a", "a", "a", "a", "b", "b", "b", "c", "k", "A", "K", "1", "_", " ", " ", "-", "\n", "\r",
    "é", "É", "ж", "中", "\u{212A}",
];

/// For branches that start differently.
pub const LETTERS: &[&str] = &["a", "a", "a", "b", "b", "c", "d", "e", "z", "1", "é"];

pub const MORE_CHARACTERS: &[&str] = &[
    "\r\n",
    "\0",
    "\u{7F}",
    "ſ",
    "s",
    "٣",
    "\u{301}",
    "\u{A0}",
    "😀",
    "𝒜",
    "\u{10FFFF}",
];

/// Stray, truncated, overlong, surrogate and too large.
pub const INVALID_UTF8: &[&[u8]] = &[
    b"\xFF",
    b"\x80",
    b"\xC3",
    b"\xE4\xB8",
    b"\xF0\x9F\x98",
    b"\xC0\xAF",
    b"\xED\xA0\x80",
    b"\xF4\x90\x80\x80",
];

/// Long enough for vector scans, with shared prefixes, suffixes and self-overlaps.
pub const WORDS: &[&str] = &[
    "ab",
    "abc",
    "bab",
    "aab",
    "abab",
    "abcab",
    "back",
    "backpack",
    "pack",
    "kayak",
    "if",
    "in",
    "int",
    "into",
    "needle",
    "Quiz",
    "://",
    "=>",
    "@",
    "жук",
    "café",
    "中文",
    "aaaaaaab",
    "the quick brown fox",
    "0123456789abcdefghijklmnopqrstuvwxyzABCD",
];

/// A class and some of its members.
pub type Class = (&'static str, &'static str);

pub const COMMON_CLASSES: &[Class] = &[
    (".", "ab é"),
    (".", "ab中"),
    ("(?s:.)", "a\nb"),
    (r"\w", "ab1_é"),
    (r"\w", "abж"),
    (r"\W", " -\n"),
    (r"\d", "1"),
    (r"\D", "ab é"),
    (r"\s", " \n"),
    (r"\S", "ab中"),
    ("[ab]", "ab"),
    ("[ab]", "ab"),
    ("[a-c]", "abc"),
    ("[a-z]", "abck"),
    ("[A-Za-z0-9]", "aK1"),
    ("[^a]", "b\né"),
    ("[^ ]", "abж"),
    (r"[^b\n]", "a 中"),
    ("[aéж]", "aéж"),
    (r"\p{L}", "aÉ中"),
];

pub const MORE_CLASSES: &[Class] = &[
    (r"\p{Lu}", "AÉ𝒜"),
    (r"\P{Ll}", "A1😀"),
    (r"\p{Cyrillic}", "ж"),
    ("[[:alpha:]]", "abK"),
    ("[[:^space:]]", "aé"),
    (r"[\w&&[^a]]", "b٣"),
    ("[a-z--b]", "ac"),
    ("[a-c~~b-k]", "ak"),
    (r"[\x{80}-\x{10FFFF}]", "é中😀"),
    (r"(?-u:\w)", "ab1"),
    (r"(?-u:\d)", "1"),
    (r"(?-u:\s)", " \r"),
    ("(?R:.)", "ab"),
];

/// Classes that only a pattern on bytes can have, with one member each.
pub const BYTE_CLASSES: &[(&str, u8)] = &[
    (r"(?-u:\xFF)", 0xFF),
    (r"(?-u:\xC3)", 0xC3),
    (r"(?-u:[\x80-\xBF])", 0x80),
    (r"(?-u:[^a])", 0xE4),
    (r"(?-u:\W)", 0xFF),
    (r"(?-u:.)", b'a'),
    (r"(?s-u:.)", 0x80),
];

/// PCRE2 differs on a plain `$`, and on `(?m:^)` after a final newline.
pub const COMMON_ASSERTIONS: &[&str] = &["^", r"\A", r"\z", "(?m:$)", r"\b", r"\b", r"\B"];

pub const MORE_ASSERTIONS: &[&str] = &[
    "$",
    "(?m:^)",
    "(?mR:^)",
    "(?mR:$)",
    r"\<",
    r"\>",
    r"\b{start-half}",
    r"\b{end-half}",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"(?-u:\b{start})",
    r"(?-u:\b{end})",
    r"(?-u:\b{start-half})",
    r"(?-u:\b{end-half})",
];

pub const COMMON_FLAGS: &[&str] = &["i", "i", "s", "U"];
pub const MORE_FLAGS: &[&str] = &["m", "mR", "-u", "i-u"];

/// Bounds for any body.
pub const SMALL_REPEATS: &[(usize, Option<usize>)] = &[
    (0, None),
    (0, None),
    (1, None),
    (1, None),
    (1, None),
    (0, Some(1)),
    (0, Some(1)),
    (2, None),
    (2, Some(2)),
    (0, Some(2)),
    (1, Some(3)),
];

/// Bounds for one class, where a large count stays cheap for the oracles.
pub const LARGE_REPEATS: &[(usize, Option<usize>)] = &[
    (4, Some(4)),
    (3, Some(8)),
    (8, Some(13)),
    (0, Some(12)),
    (5, None),
    (17, None),
];
