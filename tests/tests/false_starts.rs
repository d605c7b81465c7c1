//! Long texts that switch between stretches full of false starts and stretches with few, so that a
//! search goes back and forth between its scan, its reserve scan and its fallback.

use regex_aot::{Regex, RegexSet, bytes, regex, regex_set};

const PIECES: [&str; 40] = [
    "a", "aa", "ab", "b", "c", "x", "1", "42", " ", " ", "\n", ".", "=", "(", "needle", "needle ",
    "ing", "ing ", "ed", "ly", "id=", ";", "px", "em", "foo", "bar", "é", "ж", "Ж", "жук ", "Жук",
    "中", "K", "ſ", "_", "@", "select ", "from ", "0101", "\"",
];

/// Strewn in now and then, since the pieces seldom form these by chance. The last is the usual one.
const MATCHES: [&str; 11] = [
    "ababac",
    "babaac",
    "x = y(",
    "\nab cd;",
    "id=42;",
    "a needle 1",
    "0110100110010110x",
    "a b c a b.",
    "a b c =",
    "\"a\"x",
    "",
];

fn texts() -> impl Iterator<Item = String> {
    (0..40).map(|seed| {
        let (mut rng, mut text) = (fastrand::Rng::with_seed(seed), String::new());
        while text.len() < 3000 {
            let count = rng.usize(1..4);
            let unit: String = (0..count)
                .map(|_| PIECES[rng.usize(..PIECES.len())])
                .collect();
            text += MATCHES[rng.usize(..MATCHES.len() * 40).min(MATCHES.len() - 1)];
            text += &unit.repeat(if rng.u8(..12) == 0 {
                rng.usize(20..150)
            } else {
                1
            });
        }
        text
    })
}

/// The same text with a few bytes spoilt.
fn spoilt(text: &str) -> Vec<u8> {
    let (mut rng, mut bytes) = (
        fastrand::Rng::with_seed(text.len() as u64),
        text.as_bytes().to_vec(),
    );
    for _ in 0..20 {
        bytes[rng.usize(..text.len())] = [0x80, 0xD0, 0xFF][rng.usize(..3)];
    }
    bytes
}

macro_rules! groups {
    ($re:expr, $text:expr) => {{
        let all = $re
            .captures_iter($text)
            .map(|found| Vec::from_iter(found.iter().map(|group| Some(group?.range()))));
        (
            Vec::from_iter(all),
            Vec::from_iter($re.find_iter($text).map(|found| found.range())),
            $re.is_match($text),
        )
    }};
}

macro_rules! both {
    ($($pattern:expr),* $(,)?) => { &[$((regex!($pattern), bytes::regex!($pattern))),*] };
}

const PATTERNS: &[(&Regex, &bytes::Regex)] = both![
    r"aa.{0,25}b",
    r"(a)(a|b)?.{0,4}(c)",
    r"id=([0-9]{1,4});",
    r"(\w+)\s+needle\s+(\d)",
    r"needle.*x",
    r"\bneedles?\b.{0,10}\d",
    r"[ab]*ab[ab]{3}c",
    r"[01]*1[01]{14}x",
    r"(\w+)\s+(\w+)\s+(\w+)\s+\w+\s+\w+\.",
    r"(?:\w+[ .]+){3,5}=",
    r"([A-Za-z_]\w*)\s*=\s*[a-z]\w*\(?",
    r"\p{Lu}\p{Ll}+\b",
    r"(?i)\b(жук|k+|s)\s",
    r"\w+ing|\w+ed|\d+px|\d+em|foo",
    r#""((?:[^"]|"")*)"x"#,
    r"(?m)^(\w+)(?:\W+(\w+))*;",
    r"foo(?:\s*.+\s*){0,10}bar|bar(?:\s*.+\s*){0,10}foo",
    concat!(
        r"\b(?:aab|abc|bca|cab|xab|x42|needle|needled|inged|edly|lyid|pxem|empx|foobar|barfoo|foo|bar|select|from",
        r"|жук|éé|_a|ax|bx|cx|a1|b1|c1|x1|aing|bing|cing|aed|bed|ced|aly|bly|cly|apx|bpx|cpx|aem|bem|cem)\b",
    ),
];

#[test]
fn searches_agree_with_the_regex_crate() {
    for (on_text, on_bytes) in PATTERNS {
        let text_oracle = ::regex::Regex::new(on_text.as_str()).unwrap();
        let bytes_oracle = ::regex::bytes::Regex::new(on_text.as_str()).unwrap();
        let mut matches = 0;
        for (seed, text) in texts().enumerate() {
            let (wanted, bytes) = (groups!(text_oracle, &text), spoilt(&text));
            assert_eq!(groups!(on_text, &text), wanted, "{on_text} on text {seed}");
            assert_eq!(
                groups!(on_bytes, &bytes),
                groups!(bytes_oracle, &bytes),
                "{on_text} on bytes {seed}"
            );
            matches += wanted.1.len();
        }
        assert!(matches > 0, "no text has a match of {on_text}");
    }
}

#[test]
fn a_set_in_several_automata_agrees_with_the_regex_crate() {
    const SET: &RegexSet = regex_set!([
        r"aa.{0,9}b",
        r"x.{0,9}c",
        r"\d.{0,9}=",
        r"[01]*1[01]{20}",
        r"\bfoo\b",
        r"\w+ing$",
        r"(?m)^жук",
        r"Ж\B",
        r"id=\d",
        r"select .*from",
        r"中{2}",
    ]);
    let oracle = ::regex::RegexSet::new(SET.patterns()).unwrap();
    for text in texts() {
        for part in text.lines().chain([&*text]) {
            assert_eq!(
                Vec::from_iter(SET.matches(part)),
                Vec::from_iter(oracle.matches(part)),
                "{part}"
            );
        }
    }
}

#[test]
fn a_regular_pattern_keeps_its_rule_for_empty_loops_in_a_set_that_backtracks() {
    let first_end = |set: &RegexSet| set.find_iter("ab").next().map(|(_, found)| found.end());
    assert_eq!(regex!("(?:a||b)+").find("ab").unwrap().end(), 2);
    assert_eq!(first_end(regex_set!(["(?:a||b)+", "(?=z)z"])), Some(2));
    assert_eq!(first_end(regex_set!(["(?:a||b)+(?!z)"])), Some(1));
}
