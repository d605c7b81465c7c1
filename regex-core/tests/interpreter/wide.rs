//! Seeded sets of many rules, wide alternations and lists of words. They have few letters, so that
//! literals overlap, repeat and start one another.

use regex_aot_core::Options;
use regex_aot_test_support::generate::{Generated, GeneratedSet, Rng};
use regex_aot_test_support::oracle::{EarliestEnd, Oracle, Pcre2, RegexCrate};
use regex_aot_test_support::{Kind, Report, Searcher};

use crate::random::{check_generated, check_set, for_seeds};
use crate::subject::{options, with_subject};

const SCRIPTS: [&str; 5] = ["ab", "abks", "aksK\u{212A}ſ", "адяЯσς", "a中文-"];
pub const TUNINGS: [&str; 8] = [
    "",
    "",
    "filtered",
    "tables",
    "filtered tables",
    "filtered starved",
    "filtered no-trie",
    "starved",
];

/// `W` stands for a new word.
#[rustfmt::skip]
const RULES: &[&str] = &[
    "W", "W", "WW", "(?i:W)", r"\bW\b", "(W)(W)?", r"W\d+", r"(\w+)W", ".*W.*", "W.*W", "W.*?W", "(?s:a.*)W",
    r"(?i:[\w.-]{0,5}?W[ =]{0,3}(\d{2}))", "; {0,2}(W[^;]{1,9}?)(?: W|;)", "(?:W|W|W)+W", "(W|W.)W", r"W\B",
    "^W", "W$", "(?m:^W.*$)", "^.*W", "[^ ]{2,70}W", r"(?:W\s*){2,3}", "W(?:a|aa|ab)*;", r"(?:\d+W|W\d)=",
];
const WITHOUT_LITERALS: &[&str] = &["", r"\d{2}", r"(\w) ", r"\b", "(?:W|)", "[=;]+", "W(a*)*;"];
const ON_BYTES: &[&str] = &[r"(?-u:\xFF)W", r"W(?-u:.)W", r"(?-u:\b)W", r"W(?-u:[^a])+W"];
const IRREGULAR: &[&str] = &[
    "W(?=W)",
    r"(?<!\d)W",
    "(?>W|W)W",
    r"W(?!\w)",
    "[a ]++W",
    r"(?<![\w;]|==)W\d*(?![a=])",
    r"(\w+)(?<=a)W(?!.*W)",
    r"(W)(?!(?<!a)W)",
];
/// `A` stands for the alternation.
const FRAMES: &[&str] = &[
    "A",
    "A",
    r"\b(?:A)\b",
    "(A)",
    "(?i)A",
    r"(?i)\b(A)\b",
    r"=(A)\d?",
    r"a*(?:A)",
    "(?:A)+;",
    r"^(?:A)\z",
];

pub struct Writer {
    rng: Rng,
    kind: Kind,
    letters: Vec<char>,
    words: Vec<String>,
}

impl Writer {
    pub fn new(seed: u64) -> Writer {
        let mut rng = Rng::with_seed(seed);
        Writer {
            kind: [Kind::Text, Kind::Bytes][rng.usize(..2)],
            letters: SCRIPTS[rng.usize(..SCRIPTS.len())].chars().collect(),
            words: Vec::new(),
            rng,
        }
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn rules(&mut self, usual: &[&str], rare: &[&str]) -> Vec<String> {
        let (count, shortest) = (self.pick(&[3, 20, 40, 70, 140]), self.pick(&[1, 2, 3, 5]));
        let rare_in_64 = self.pick(&[0, 2, 12]);
        let mut rule = |_| {
            let shapes = if self.rng.u8(..64) < rare_in_64 {
                rare
            } else {
                usual
            };
            let mut rule = self.pick(shapes).to_owned();
            while rule.contains('W') {
                let len = self.rng.usize(shortest..=shortest + 5);
                let word = String::from_iter(
                    (0..len).map(|_| self.letters[self.rng.usize(..self.letters.len())]),
                );
                rule = rule.replacen('W', &word, 1);
                self.words.push(word);
            }
            rule
        };
        (0..count).map(&mut rule).collect()
    }

    pub fn regular_rules(&mut self) -> Vec<String> {
        let own = if self.kind == Kind::Bytes {
            ON_BYTES
        } else {
            &[]
        };
        let usual = self.pick(&[RULES, RULES, &["W"]]);
        self.rules(usual, &[WITHOUT_LITERALS, own, RULES].concat())
    }

    fn haystacks(&mut self) -> Vec<Vec<u8>> {
        self.words.push("a".into());
        let haystack = |pieces: usize| {
            let (mut text, mut index) = (Vec::new(), 0);
            for _ in 0..pieces {
                // Neighbours in the list belong to one rule.
                index = if self.rng.bool() {
                    index + 1
                } else {
                    self.rng.usize(..self.words.len())
                };
                let word = self.words[index % self.words.len()].clone();
                match self.rng.u8(..12) {
                    0 => text.extend(word.to_uppercase().bytes()),
                    1 => text.extend(word.chars().skip(1).collect::<String>().bytes()),
                    2 if self.kind == Kind::Bytes => text.push(0xFF),
                    _ => text.extend(word.bytes()),
                }
                text.extend(
                    self.pick(&["", "", "", " ", " ", "; ", ";", "=", "12", "\n", "aaa"])
                        .bytes(),
                );
            }
            text
        };
        [0, 1, 1, 2, 2, 3, 5, 9, 40].map(haystack).into()
    }

    pub fn alternation(&mut self, rules: &[String]) -> Generated {
        Generated {
            pattern: self.pick(FRAMES).replace('A', &rules.join("|")),
            kind: self.kind,
            haystacks: self.haystacks(),
        }
    }
}

#[test]
fn wide_sets_agree_with_the_regex_crate() {
    for_seeds(1, |seed, report| {
        let mut writer = Writer::new(seed);
        let (patterns, kind) = (writer.regular_rules(), writer.kind);
        let set = GeneratedSet {
            patterns,
            kind,
            haystacks: writer.haystacks(),
        };
        let oracle = |source: &str| -> Box<dyn Oracle> { Box::new(RegexCrate::new(source, kind)) };
        check_set(seed, &set, oracle, writer.pick(&TUNINGS), report);
    });
}

#[test]
fn wide_alternations_agree_with_the_regex_crate() {
    for_seeds(1, |seed, report| {
        let mut writer = Writer::new(seed);
        let rules = writer.regular_rules();
        let (generated, tuning) = (writer.alternation(&rules), writer.pick(&TUNINGS));
        let oracle = RegexCrate::new(&generated.pattern, generated.kind);
        check_generated(seed, &generated, &oracle, tuning, report);
        check_ends_and_lines(&generated, tuning, report);
    });
}

fn check_ends_and_lines(generated: &Generated, tuning: &str, report: &mut Report) {
    let Generated {
        pattern,
        kind,
        haystacks,
    } = generated;
    let options = Options {
        lines: *kind == Kind::Bytes,
        ..options(tuning)
    };
    let earliest = EarliestEnd::new(pattern, *kind);
    with_subject(pattern, *kind, &options, |subject| {
        for haystack in haystacks {
            let end = earliest.of(haystack);
            report.check(format_args!("shortest_match"), haystack, &end, || {
                subject.shortest_match(haystack)
            });
        }
        let Some(search) = subject.regex.line_candidate else {
            return;
        };
        let mut buffer = haystacks.join(&b'\n');
        buffer.push(b'\n');
        let (mut from, mut end) = (0, 0);
        for line in buffer.split_inclusive(|&byte| byte == b'\n') {
            end += line.len();
            if subject.is_match_at(&line[..line.len() - 1], 0) {
                let is_offered = || {
                    search
                        .line_candidate(&buffer, from)
                        .is_some_and(|at| at < end)
                };
                report.check(
                    format_args!("line_candidate({from}) < {end}"),
                    &buffer,
                    &true,
                    is_offered,
                );
                from = end;
            }
        }
    });
}

#[test]
fn irregular_members_agree_with_pcre2() {
    for_seeds(1, |seed, report| {
        let mut writer = Writer {
            kind: Kind::Text,
            ..Writer::new(seed)
        };
        let (patterns, tuning) = (writer.rules(&RULES[..10], IRREGULAR), writer.pick(&TUNINGS));
        if seed % 2 == 0 {
            let generated = writer.alternation(&patterns);
            return check_generated(
                seed,
                &generated,
                &Pcre2::new(&generated.pattern).unwrap(),
                tuning,
                report,
            );
        }
        let set = GeneratedSet {
            patterns,
            kind: Kind::Text,
            haystacks: writer.haystacks(),
        };
        check_set(
            seed,
            &set,
            |source| Box::new(Pcre2::new(source).unwrap()),
            tuning,
            report,
        );
    });
}

/// Each would not end if a search, or an iterator, took quadratic time.
#[test]
fn hostile_texts_end() {
    let fillers = String::from_iter((0..70).map(|number| format!("|filler{number}")));
    for (rules, piece, count) in [
        ("foo.*bar", "foo", 0),
        ("(?s:x.*)foo", "foo", 0),
        (r"\w+ bar|(?s:x.*)foo", "a bar;", 100_000),
        (r"\w+ bar|ooo.*baz", "aooo bar;", 20_000),
        (
            r"foo(?:a|aa)+\d|bar",
            "fooaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa bar",
            500,
        ),
    ] {
        let text = piece.repeat(if count == 0 { 100_000 } else { count });
        with_subject(
            &format!("{rules}{fillers}"),
            Kind::Text,
            &options("filtered"),
            |subject| {
                assert_eq!(subject.find_iter(text.as_bytes()).len(), count, "{rules}");
                assert_eq!(
                    subject.is_match_at(text.as_bytes(), 0),
                    count > 0,
                    "{rules}"
                );
            },
        );
    }
}
