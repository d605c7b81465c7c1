//! Long runs and windows on texts of a few characters, where a search comes to one place many times.

use regex_aot_test_support::generate::{self, Generated, Rng};
use regex_aot_test_support::oracle::{Pcre2, RegexCrate};
use regex_aot_test_support::{Expected, Kind, Searcher};

use crate::check;
use crate::random::{check_generated, check_stream, for_seeds};
use crate::subject::{options, with_subject};

const CHARACTERS: &[&str] = &[
    "a", "a", "b", "x", " ", " ", "я", "я", "Ё", "ω", "語", "，", "\n",
];
pub const BODIES: &[&str] = &[
    ".",
    "(?s:.)",
    r"\w",
    r"\S",
    "[^x]",
    "[a-z]",
    r"\p{Han}",
    r"\p{Ll}",
    r"[\p{Cyrillic} a]",
    r"(?:\w+\W+)",
    r"(?:\s+\S+)",
    "(?:[ab]+|x )",
    "(?:[ab]|я.)",
];
const COUNTS: &[&str] = &[
    "*", "+", "{2,}", "{5,}", "{0,9}", "{1,12}", "{3,20}", "{0,3}", "{6}",
];
pub const BETWEEN: &[&str] = &[
    "", "", "a", "x", "ab", "я", "語", " ", r"\b", "(?:a|bx)", "xaba",
];

pub fn pick<'a>(rng: &mut Rng, options: &[&'a str]) -> &'a str {
    options[rng.usize(..options.len())]
}

pub fn pattern(rng: &mut Rng) -> String {
    let mut pattern = pick(rng, &["", "", "", "^", "(?m)^"]).to_owned();
    for _ in 0..rng.u8(1..5) {
        let run = [pick(rng, BODIES), pick(rng, COUNTS), pick(rng, &["", "?"])].concat();
        pattern += &if rng.bool() { format!("({run})") } else { run };
        pattern += pick(rng, BETWEEN);
    }
    pattern + pick(rng, &["", "", "$"])
}

pub fn haystack(rng: &mut Rng, kind: Kind) -> Vec<u8> {
    let own = Vec::from_iter((0..rng.u8(2..9)).map(|_| pick(rng, CHARACTERS)));
    let mut haystack = Vec::new();
    for _ in 0..rng.usize(..90) {
        let pool = if rng.u8(..12) == 0 { CHARACTERS } else { &own };
        haystack.extend(pick(rng, pool).bytes());
        if kind == Kind::Bytes && rng.u8(..40) == 0 {
            haystack.pop();
        }
    }
    haystack
}

#[test]
fn windows_agree_with_the_regex_crate() {
    for_seeds(3, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let (source, kind) = (pattern(rng), [Kind::Text, Kind::Bytes][rng.usize(..2)]);
        let oracle = RegexCrate::new(&source, kind);
        let answers =
            Vec::from_iter((0..12).map(|_| Expected::from_start(&oracle, &haystack(rng, kind))));
        let tuning = generate::tuning(seed) + pick(rng, &["", " no-large-dfas", " no-large-dfas"]);
        check(
            &source,
            kind,
            &tuning,
            &format!("seed {seed}"),
            &answers,
            report,
        );
    });
}

/// Attempts give out at once, and no whole DFA stands behind them.
#[test]
fn lazy_dfas_behind_attempts_agree_with_the_regex_crate() {
    for_seeds(2, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        // A later branch can start after an earlier one, and end before it.
        let branches = Vec::from_iter((0..rng.u8(1..4)).map(|_| pattern(rng)));
        let generated = match rng.bool() {
            true => generate::regular(seed),
            false => Generated {
                haystacks: (0..8).map(|_| haystack(rng, kind)).collect(),
                pattern: branches.join("|"),
                kind,
            },
        };
        let tuning = [
            "starved no-whole-dfas no-large-dfas",
            pick(rng, &["direct", "attempt-dfa"]),
        ];
        let oracle = RegexCrate::new(&generated.pattern, generated.kind);
        check_generated(seed, &generated, &oracle, &tuning.join(" "), report);
    });
}

/// The branches take from one word of positions to more than a bit-parallel NFA has.
#[test]
fn many_branches_agree_with_the_regex_crate() {
    for_seeds(2, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        let count = [1, 2, 3, 6, 14][rng.usize(..5)];
        let branches = Vec::from_iter((0..count).map(|_| pattern(rng) + pick(rng, BETWEEN)));
        let generated = match rng.u8(..3) {
            0 => generate::regular(seed),
            _ => Generated {
                haystacks: (0..8).map(|_| haystack(rng, kind)).collect(),
                pattern: format!("(?:{}){}", branches.join("|"), pick(rng, BETWEEN)),
                kind,
            },
        };
        let tuning = pick(
            rng,
            &[
                "lazy",
                "lazy no-prefilter",
                "direct starved no-whole-dfas no-large-dfas",
            ],
        );
        let oracle = RegexCrate::new(&generated.pattern, generated.kind);
        check_generated(seed, &generated, &oracle, tuning, report);
        check_stream(seed, &generated, "lazy", [3, 50], report);
    });
}

#[test]
fn the_first_match_to_end_is_not_taken_for_the_leftmost() {
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        let mut branch = |count: &str| {
            let [first, last] = [(); 2].map(|()| pick(rng, CHARACTERS));
            format!("{first}(?s:.){count}{last}{}", pick(rng, &["", r"\b", "$"]))
        };
        let generated = Generated {
            pattern: ["{1}", "{3,5}", "{8,80}?"].map(&mut branch).join("|"),
            haystacks: (0..8).map(|_| haystack(rng, kind)).collect(),
            kind,
        };
        let oracle = RegexCrate::new(&generated.pattern, kind);
        for tuning in ["lazy no-prefilter", "direct starved no-whole-dfas"] {
            check_generated(seed, &generated, &oracle, tuning, report);
        }
    });
}

/// Loops whose branches overlap, and literals that a text has with one character spoilt.
#[test]
fn delimited_fields_agree_with_the_regex_crate() {
    const LOOPS: &[&str] = &[
        r"(?:xa|.)",
        r"(?:\n|[^x]|x )",
        "(?:я語|[^，])",
        "(?:[^語x]|x.)",
        "[^語]",
        r"(?:ab|\w)",
        "(?s:.|ωa)",
    ];
    const LITERALS: &[&str] = &[
        "a",
        "語",
        "，",
        "xabaxab",
        "(?i:abxяЁω)",
        "(?:語語ab|b xaa)",
        r"ab語\b",
    ];
    for_seeds(2, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        let mut pattern = pick(rng, &["", "", "x", "^", "語"]).to_owned();
        for _ in 0..rng.u8(1..3) {
            let count = pick(rng, &["*", "*?", "+", "+?", "{0,9}"]);
            pattern += &format!("({}{count}){}", pick(rng, LOOPS), pick(rng, LITERALS));
        }
        pattern += pick(rng, &["", "", "$"]);
        let with_literals = |_| {
            let pieces = [
                "xabaxab",
                "xabaxaa",
                "ABxЯёω",
                "abxяЁя",
                "語語ab",
                "b xaa",
                "b xa",
            ];
            let piece = |_| [haystack(rng, kind), pick(rng, &pieces).into()].concat();
            (0..3).flat_map(piece).collect()
        };
        let generated = Generated {
            haystacks: (0..6).map(with_literals).collect(),
            pattern,
            kind,
        };
        let tuning =
            generate::tuning(seed) + pick(rng, &[" no-large-dfas", " no-large-dfas no-from-end"]);
        let oracle = RegexCrate::new(&generated.pattern, kind);
        check_generated(seed, &generated, &oracle, &tuning, report);
    });
}

/// Over a long text a lazy DFA meets its states again.
#[test]
fn long_near_misses_agree_with_the_regex_crate() {
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let kind = [Kind::Text, Kind::Bytes][rng.usize(..2)];
        let pattern =
            pattern(rng).replace('$', "") + pick(rng, &["z", "z$", r"\bz", r"(?m:z$)", r"z\B"]);
        let long_haystack = |_| {
            let pieces = (0..40).map(|index| {
                let end: &[u8] = if index > 12 && rng.u8(..12) == 0 {
                    b"z"
                } else {
                    b""
                };
                [&haystack(rng, kind), end].concat()
            });
            pieces.flatten().collect()
        };
        let generated = Generated {
            haystacks: (0..2).map(long_haystack).collect(),
            pattern,
            kind,
        };
        let tuning = pick(
            rng,
            &[
                "lazy no-prefilter",
                "lazy",
                "direct starved no-whole-dfas",
                "filtered starved",
            ],
        );
        check_generated(
            seed,
            &generated,
            &RegexCrate::new(&generated.pattern, kind),
            tuning,
            report,
        );
        let tuning = pick(rng, &["lazy", "lazy no-large-dfas"]);
        check_stream(seed, &generated, tuning, [1500, 4000], report);
    });
}

#[test]
fn doubled_characters_agree_with_pcre2() {
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let class = pick(rng, &[".", r"\w", "[a-z]", r"\S", "[^a]", r"\p{Ll}"]);
        let copies = pick(rng, &["", "+", "{2,}", "++", "*", "{1,2}?"]);
        let widest = |_| {
            String::from_utf8(haystack(rng, Kind::Text))
                .unwrap()
                .replace('b', "😀")
                .into_bytes()
        };
        let haystacks = (0..12).map(widest).collect();
        let generated = Generated {
            pattern: format!(r"({class})\1{copies}{}", pick(rng, BETWEEN)),
            kind: Kind::Text,
            haystacks,
        };
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(seed, &generated, &oracle, &generate::tuning(seed), report);
    });
}

/// An attempt at each `a` reads all the text.
#[test]
fn attempts_that_a_dfa_sends_back_stay_linear() {
    let text = "aaaaaaaaabbbbbc".repeat(20_000);
    for source in [r"a{9}(?:[ab]|c)*z|b{9}c", r"(a{9}).*?b.*z|b{9}c"] {
        let tuning = options("direct no-whole-dfas no-prefilter no-run-memo");
        let found = with_subject(source, Kind::Text, &tuning, |subject| {
            subject.find_at(text.as_bytes(), 0)
        });
        assert_eq!(found, None, "{source}");
    }
}
