//! Generates patterns like those of a program that parses logs, settings and commands.

use std::collections::HashSet;

/// Each piece of a pattern comes with text that it matches.
type Piece = (&'static str, &'static str);

const FIELDS: [Piece; 32] = [
    (r"(\w+)", "größe"),
    (r"(\d+)", "4096"),
    (r"(\S+)", "a/b:c"),
    (r"(-?\d+(?:\.\d+)?)", "-3.25"),
    (r"(\d{4})-(\d{2})-(\d{2})", "2026-03-14"),
    (r"(\d{1,2}):(\d{2})(?::(\d{2}))?", "9:41:07"),
    (r"(\d{1,3}(?:\.\d{1,3}){3})", "192.0.2.7"),
    (r"([\w.+-]+)@([\w-]+\.[\w.]+)", "zoë@mail.example"),
    (r#""([^"]*)""#, r#""a b""#),
    (r#""((?:[^"\\]|\\.)*)""#, r#""a\"b""#),
    (r"\[([^\]]+)\]", "[main 2]"),
    (r"\((.*?)\)", "(idle)"),
    (r"(0x[0-9a-fA-F]{2,16})", "0x7fA0"),
    (
        r"([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})",
        "123e4567-e89b-12d3-a456-426614174000",
    ),
    (r"(\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)*)", "Émile Zola"),
    (r"(\p{L}[\p{L}\p{N}_]{2,31})", "имя_2"),
    (r"(GET|POST|PUT|PATCH|DELETE)", "PATCH"),
    (r"((?i:debug|info|warn(?:ing)?|error))", "Warning"),
    (r"(true|false|yes|no|on|off)", "off"),
    (
        r"(https?)://([\w.-]+)(?::(\d{2,5}))?",
        "https://docs.example:8443",
    ),
    (r"((?:/[\w.-]+)+/?)", "/var/log/app.log"),
    (r"v?(\d+)\.(\d+)\.(\d+)(?:-([\w.]+))?", "v1.20.3-rc.1"),
    (r"(\d+)\s?([kMG]i?B)", "512 MiB"),
    (r"(\d+(?:\.\d+)?)(ns|µs|ms|s)", "1.5ms"),
    (r"([$€£])(\d{1,3}(?:,\d{3})*)(?:\.(\d\d))?", "€1,250.00"),
    (r"#([[:xdigit:]]{6}|[[:xdigit:]]{3})", "#1a2b3c"),
    (r"([A-Z]{2,5})-(\d{1,6})", "OPS-1234"),
    (r"(\w+(?:::\w+)*)", "std::io::Read"),
    (r"(\w+(?:,\s*\w+)*)", "red, green"),
    (r"(\+?\d[\d -]{7,14}\d)", "+1 202 555 0100"),
    (r"([A-Za-z0-9+/]{16,}={0,2})", "cmVnZXgtYW90IGJlbmNo"),
    (r"<(\w+)(?:\s[^>]*)?>", "<a id=x>"),
];

const KEYS: [&str; 24] = [
    "user", "host", "path", "status", "elapsed", "owner", "version", "request", "size", "level",
    "source", "target", "session", "amount", "created", "retry", "region", "commit", "queue",
    "device", "reason", "title", "limit", "parent",
];

const OPENINGS: [Piece; 4] = [("", ""), (r"\b", ""), ("(?m)^", ""), (r"(?i)\b", "")];
const ASSIGNMENTS: [Piece; 4] = [
    ("=", "="),
    (r":\s*", ": "),
    (r"\s*=\s*", " = "),
    (r"\s+", " "),
];
const SEPARATORS: [Piece; 5] = [
    (" ", " "),
    (r"\s+", "  "),
    (r",\s*", ", "),
    ("; ?", ";"),
    (" .*?", " then "),
];

/// Distinct patterns of 30 to 150 characters, each with a line that it matches. The seed is fixed,
/// so a shorter list is a prefix of a longer one.
pub fn patterns(count: usize) -> Vec<(String, String)> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut seen = HashSet::new();
    std::iter::repeat_with(|| pieces(&mut rng).into_iter().collect::<(String, String)>())
        .filter(|(pattern, _)| (30..=150).contains(&pattern.chars().count()))
        .filter(|(pattern, _)| seen.insert(pattern.clone()))
        .take(count)
        .collect()
}

fn pieces(rng: &mut fastrand::Rng) -> Vec<Piece> {
    let (assignment, separator) = (pick(rng, &ASSIGNMENTS), pick(rng, &SEPARATORS));
    let mut pieces = vec![pick(rng, &OPENINGS)];
    for place in 0..rng.u32(1..=4) {
        let mut field = Vec::from_iter((place > 0).then_some(separator));
        // A leading key also gives `\b` a word to begin at.
        if rng.bool() || (place == 0 && pieces[0].0.ends_with(r"\b")) {
            let key = pick(rng, &KEYS);
            field.extend([(key, key), assignment]);
        }
        field.push(pick(rng, &FIELDS));
        if place > 0 && rng.u32(..5) == 0 {
            field.insert(0, ("(?:", ""));
            field.push((")?", ""));
        }
        pieces.extend(field);
    }
    if rng.u32(..4) == 0 {
        pieces.push(("(?m:$)", ""));
    }
    pieces
}

fn pick<T: Copy>(rng: &mut fastrand::Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_pattern_has_groups_and_matches_its_line() {
        for (pattern, line) in super::patterns(40) {
            let regex = regex::Regex::new(&pattern).unwrap();
            assert!(
                regex.captures_len() > 1 && regex.is_match(&line),
                "{pattern} on {line}"
            );
        }
    }
}
