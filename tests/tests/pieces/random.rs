//! Random patterns and sets, in random chunks, against the search in memory.

use std::ops::Range;

use regex_aot_core::syntax::Haystack;
use regex_aot_test_support::generate::{self, Generated, Rng};
use regex_aot_test_support::{Kind, cases};

use crate::interpreted::{program, set_program};

/// A pattern's index, and its groups.
type Found = (usize, Vec<Option<Range<usize>>>);

/// After so many steps of backtracking, a text is left out.
const PATIENCE: u64 = 20_000;

fn seeds(percent: u64) -> Range<u64> {
    let setting = |name, default| std::env::var(name).map_or(default, |own| own.parse().unwrap());
    let first = setting("REGEX_AOT_TEST_SEED", 0);
    first..first + setting("REGEX_AOT_TEST_INTERPRETED", 500) * percent / 100
}

/// Half of the patterns are planned as a user's are.
fn tuning(seed: u64) -> String {
    match seed % 4 {
        0 => String::new(),
        1 => "tables".into(),
        _ => generate::tuning(seed).replace("backtrack", "") + " no-large-dfas",
    }
}

/// The short haystacks, and some long ones that are made of them.
fn texts(haystacks: &[Vec<u8>], rng: &mut Rng) -> Vec<Vec<u8>> {
    let short = Vec::from_iter(haystacks.iter().filter(|own| own.len() < 200).cloned());
    let mut joined = |gap: usize| {
        let gaps = [" ", "\n", "~", "a"];
        let part = |_| {
            [
                rng.choice(&short).unwrap(),
                rng.choice(gaps)
                    .unwrap()
                    .repeat(rng.usize(..gap))
                    .as_bytes(),
            ]
            .concat()
        };
        (0..8).flat_map(part).collect()
    };
    [vec![joined(2), joined(40), joined(700)], short].concat()
}

macro_rules! checks {
    ($name:ident, $api:path, $haystack:expr, $text:ty, $convert:expr) => {
        mod $name {
            use $api::{Captures, Regex, RegexSet, Scanner};

            use super::*;

            fn groups(captures: &Captures) -> Vec<Option<Range<usize>>> {
                captures.iter().map(|group| Some(group?.range())).collect()
            }

            fn check_scanner(
                fresh: &Scanner,
                bytes: &[u8],
                want: &[Found],
                rng: &mut Rng,
                what: &str,
            ) {
                for longest in [1, 5, 150, 2000]
                    .into_iter()
                    .filter(|longest| bytes.len() < 300 * longest)
                {
                    let chunks = generate::chunks(bytes, longest, rng);
                    let (mut scanner, mut found, mut copy) =
                        (fresh.clone(), Vec::new(), Vec::new());
                    for chunk in chunks.iter().map(Some).chain([None]) {
                        // What is left of a chunk's pieces comes with the next.
                        let most = if chunk.is_some() && rng.u8(..10) == 0 {
                            rng.usize(..3)
                        } else {
                            usize::MAX
                        };
                        let pieces = match chunk {
                            Some(chunk) => scanner.push(chunk),
                            None => scanner.finish(),
                        };
                        for piece in pieces.take(most).map(Result::unwrap) {
                            copy.extend_from_slice(piece.text().as_ref());
                            if let Some(captures) = piece.captures() {
                                copy.extend_from_slice(captures[0].as_ref());
                                found.push((piece.pattern().unwrap(), groups(&captures)));
                            }
                        }
                    }
                    let chunks =
                        Vec::from_iter(chunks.iter().map(|own| own.escape_ascii().to_string()));
                    assert_eq!(found, want, "{what} in {chunks:?}");
                    assert_eq!(copy, bytes, "{what} in {chunks:?}");
                }
            }

            fn is_quick(regex: &Regex, text: &$text) -> bool {
                regex
                    .with_budget(PATIENCE)
                    .find_iter(text)
                    .all(|found| found.is_ok())
            }

            pub fn regex(seed: u64, source: &str, haystacks: &[Vec<u8>]) {
                let (rng, tuning) = (&mut Rng::with_seed(seed), tuning(seed));
                let regex = Regex::from_program(program(source, $haystack, &tuning));
                let scanner = regex.scanner();
                for bytes in texts(haystacks, rng) {
                    let text: &$text = $convert(&bytes[..]);
                    if is_quick(&regex, text) {
                        let want =
                            Vec::from_iter(regex.captures_iter(text).map(|own| (0, groups(&own))));
                        check_scanner(
                            &scanner,
                            &bytes,
                            &want,
                            rng,
                            &format!("seed {seed}: {source:?} {tuning:?}"),
                        );
                    }
                }
            }

            pub fn set(seed: u64, sources: &[String], haystacks: &[Vec<u8>]) {
                let (rng, tuning) = (&mut Rng::with_seed(seed), tuning(seed));
                let what = format!("seed {seed}: {sources:?} {tuning:?}");
                let set = RegexSet::from_program(set_program(sources, $haystack, &tuning));
                let member = |source: &String| {
                    Regex::from_program(program(source, $haystack, "no-large-dfas"))
                };
                let (members, scanner) =
                    (Vec::from_iter(sources.iter().map(member)), set.scanner());
                for bytes in texts(haystacks, rng) {
                    let text: &$text = $convert(&bytes[..]);
                    if !members.iter().all(|member| is_quick(member, text)) {
                        continue;
                    }
                    let context = format!("{what} on \"{}\"", bytes.escape_ascii());
                    let mut each = Vec::new();
                    for (index, member) in members.iter().enumerate() {
                        each.extend(
                            member
                                .find_iter(text)
                                .map(|found| (found.start(), index, found.end())),
                        );
                    }
                    each.sort_unstable();
                    let all = set
                        .find_all(text)
                        .map(|(index, found)| (found.start(), index, found.end()));
                    assert_eq!(Vec::from_iter(all), each, "{context}");

                    let want = Vec::from_iter(
                        set.captures_iter(text)
                            .map(|(index, own)| (index, groups(&own))),
                    );
                    let spans = set
                        .find_iter(text)
                        .map(|(index, found)| (index, Some(found.range())));
                    assert!(
                        spans.eq(want.iter().map(|(index, own)| (*index, own[0].clone()))),
                        "{context}"
                    );
                    for (index, own) in want.iter().filter(|own| {
                        !sources[own.0].contains(r"\K") && !sources[own.0].contains(r"\G")
                    }) {
                        let alone =
                            members[*index].captures_at(text, own[0].clone().unwrap().start);
                        assert_eq!(alone.as_ref().map(groups).as_ref(), Some(own), "{context}");
                    }
                    check_scanner(&scanner, &bytes, &want, rng, &what);
                }
            }
        }
    };
}

checks!(on_text, regex_aot, Haystack::Text, str, |bytes| {
    str::from_utf8(bytes).unwrap()
});
checks!(on_bytes, regex_aot::bytes, Haystack::Bytes, [u8], |bytes| {
    bytes
});

fn check(seed: u64, generated: Generated) {
    match generated.kind {
        Kind::Text => on_text::regex(seed, &generated.pattern, &generated.haystacks),
        Kind::Bytes => on_bytes::regex(seed, &generated.pattern, &generated.haystacks),
    }
}

#[test]
fn regular_patterns() {
    seeds(100).for_each(|seed| check(seed, generate::regular(seed)));
}

#[test]
fn irregular_patterns() {
    seeds(50).for_each(|seed| check(seed, generate::irregular(seed)));
    seeds(50).for_each(|seed| check(seed, generate::with_constructs(seed)));
}

#[test]
fn a_sample_of_the_corpus() {
    let cases = cases::load();
    for seed in seeds(50) {
        let case = Rng::with_seed(seed).choice(&cases).unwrap();
        let haystacks = case.examples.iter().map(|own| own.haystack.clone());
        let haystacks = haystacks.chain([Vec::new()]).collect();
        check(
            seed,
            Generated {
                pattern: case.pattern.clone(),
                kind: case.kind,
                haystacks,
            },
        );
    }
}

#[test]
fn sets() {
    for seed in seeds(25) {
        let mut set = generate::set(seed);
        let irregular = [generate::irregular, generate::with_constructs][seed as usize % 2](seed);
        if seed % 3 == 0 && set.kind == irregular.kind {
            set.patterns
                .insert(seed as usize % set.patterns.len(), irregular.pattern);
            set.haystacks.extend(irregular.haystacks);
        }
        match set.kind {
            Kind::Text => on_text::set(seed, &set.patterns, &set.haystacks),
            Kind::Bytes => on_bytes::set(seed, &set.patterns, &set.haystacks),
        }
    }
}

#[test]
fn loops_that_read_far() {
    const PARTS: [&str; 20] = [
        ".{0,5}",
        "[^<]{1,70}?",
        "(a{0,3})",
        "(?:a(?:a(?:ab)?)?)?",
        "a",
        "b+",
        r"\b",
        "<",
        ">",
        "é",
        "(?s:.*?)",
        "(?s:.*)",
        "[^>]*",
        "([^<]+?)",
        "(?:a|[^b]*<)",
        r"\s*",
        "(?:ab)?",
        "(?m:$)",
        "(?=[^a]*b)",
        r"(?<!<[^>]*)",
    ];
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let mut sequence =
            || String::from_iter((0..rng.u8(2..6)).map(|_| rng.choice(PARTS).unwrap()));
        let sources = [sequence(), sequence(), sequence()];
        let haystacks = ["a", "ab", "<", ">", "é", "b<a", "\n"].map(Vec::from);
        match seed % 3 {
            0 => on_text::regex(seed, &sources[0], &haystacks),
            1 => on_bytes::regex(seed, &sources.join("|"), &haystacks),
            _ => on_text::set(seed, &sources, &haystacks),
        }
    }
}
