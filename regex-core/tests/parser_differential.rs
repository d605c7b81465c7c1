//! The parser beside regex-syntax: the same verdict, groups and classes on seeded patterns.

use regex_aot_core::syntax::{self, Class, Haystack, Node, Pattern, Unit};
use regex_syntax::hir::{self, Hir, HirKind, Look};

const TOKENS: &str = r"a b k s Z z é ſ ǅ 中 0 1 9 _ - - ] ] [ [ [^ ^ $ . | ( ( ) ) ) (?: (?i) (?i: (?x)
    (?-u) (?-u: (?s) (?m) (?R) (?U) (?- (? (?P<n> (?<m> (?< > * + ? { } , {2} {0} {1,} {0,3} {3,1} : && --
    ~~ & ! # \ \d \D \s \S \w \W \b \B \A \z \< \> \b{start} \b{end-half} \b{ \n \t \v \- \] \x \x41 \xFF
    \x{e9} \x{D800} \u00e9 \U0001F600 \pL \PN \p{Greek} \p{Lu} \P{Ll} \p{sc!=Han} \p{Zl} \p{ \p{Gree}
    [:alpha:] [:^upper:] [:word:] [:nope:] [a-z] A-Z \0 \e \y = <";
const PREFIXES: [&str; 7] = ["", "", "(?i)", "(?x)", "(?-u)", "(?i-u)", "(?mR)"];

fn random_text(random: &mut fastrand::Rng, tokens: &[&str], most: usize) -> String {
    let len = random.usize(1..=most);
    (0..len)
        .map(|_| tokens[random.usize(..tokens.len())])
        .collect()
}

fn tokens() -> Vec<&'static str> {
    TOKENS.split_whitespace().chain([" ", " ", "\n"]).collect()
}

/// The tree in regex-syntax's terms, whose constructors normalise both sides alike.
fn to_hir(node: &Node, pattern: &Pattern) -> Hir {
    let all = |nodes: &[Node]| nodes.iter().map(|node| to_hir(node, pattern)).collect();
    match node {
        Node::Empty => Hir::empty(),
        Node::Class(class) => Hir::class(to_hir_class(class)),
        Node::Look(look) => Hir::look(to_hir_look(*look)),
        Node::Concat(parts) => Hir::concat(all(parts)),
        Node::Alternate(branches) => Hir::alternation(all(branches)),
        Node::Repeat(repeat) => Hir::repetition(hir::Repetition {
            min: repeat.min,
            max: repeat.max,
            greedy: repeat.greedy,
            sub: Box::new(to_hir(&repeat.body, pattern)),
        }),
        Node::Group(group, body) => Hir::capture(hir::Capture {
            index: group.0,
            name: pattern
                .group_names
                .get(group.0 as usize)
                .cloned()
                .flatten()
                .map(Into::into),
            sub: Box::new(to_hir(body, pattern)),
        }),
        other => panic!("{other:?} in a regular pattern"),
    }
}

fn to_hir_class(class: &Class) -> hir::Class {
    let ranges = class.ranges().iter();
    let character = |code| char::from_u32(code).unwrap();
    match class.unit() {
        Unit::Byte => hir::Class::Bytes(hir::ClassBytes::new(
            ranges.map(|range| hir::ClassBytesRange::new(range.0 as u8, range.1 as u8)),
        )),
        Unit::Char => {
            hir::Class::Unicode(hir::ClassUnicode::new(ranges.map(|range| {
                hir::ClassUnicodeRange::new(character(range.0), character(range.1))
            })))
        }
    }
}

fn to_hir_look(look: syntax::Look) -> Look {
    use syntax::Look as Ours;
    // In the order of the bits of `Look::as_repr`.
    let looks = [
        Ours::TEXT_START,
        Ours::TEXT_END,
        Ours::LINE_START,
        Ours::LINE_END,
        Ours::CRLF_START,
        Ours::CRLF_END,
        Ours::ASCII_WORD_BOUNDARY,
        Ours::ASCII_NOT_WORD_BOUNDARY,
        Ours::WORD_BOUNDARY,
        Ours::NOT_WORD_BOUNDARY,
        Ours::ASCII_WORD_START,
        Ours::ASCII_WORD_END,
        Ours::WORD_START,
        Ours::WORD_END,
        Ours::ASCII_WORD_START_HALF,
        Ours::ASCII_WORD_END_HALF,
        Ours::WORD_START_HALF,
        Ours::WORD_END_HALF,
    ];
    Look::from_repr(1 << looks.iter().position(|&known| known == look).unwrap()).unwrap()
}

/// Gives ASCII classes one form, and closes the gap at the surrogates, as our classes do.
fn normalised(hir: &Hir) -> Hir {
    let all = |subs: &[Hir]| subs.iter().map(normalised).collect();
    match hir.kind() {
        HirKind::Class(hir::Class::Bytes(class)) => {
            let ranges = class
                .iter()
                .map(|range| (range.start().into(), range.end().into()));
            Hir::class(to_hir_class(&Class::new(Unit::Byte, ranges.collect())))
        }
        HirKind::Class(hir::Class::Unicode(class)) => {
            let ranges = class
                .iter()
                .map(|range| (range.start().into(), range.end().into()));
            Hir::class(to_hir_class(&Class::chars(ranges.collect())))
        }
        HirKind::Concat(subs) => Hir::concat(all(subs)),
        HirKind::Alternation(subs) => Hir::alternation(all(subs)),
        HirKind::Repetition(repetition) => {
            Hir::repetition(repetition.with(normalised(&repetition.sub)))
        }
        HirKind::Capture(capture) => Hir::capture(hir::Capture {
            sub: Box::new(normalised(&capture.sub)),
            ..capture.clone()
        }),
        _ => hir.clone(),
    }
}

/// Whether `source` may use syntax of ours that leaves the pattern regular.
fn may_be_extended(source: &str) -> bool {
    let flags = source
        .split('?')
        .skip(1)
        .map(|rest| rest.split([':', ')']).next().unwrap());
    let escapes = [
        r"\Q", r"\E", r"\c", r"\e", r"\g<", r"\g'", r"\h", r"\H", r"\N", r"\V",
    ];
    let is_call = |rest: &str| {
        rest.trim_start_matches(['+', '-'])
            .starts_with(|first: char| first.is_ascii_digit())
    };
    source.split("(?").skip(1).any(is_call)
        || escapes
            .iter()
            .chain(&["(?#", "?'", "?|", "?&", "?P>", "(*F"])
            .any(|mark| source.contains(mark))
        || flags.into_iter().any(|flags| flags.contains('b'))
}

/// Compares the parsers on `source`, and says whether both accept it.
fn compare(source: &str, haystack: Haystack) -> bool {
    let mut builder = regex_syntax::ParserBuilder::new();
    let theirs = builder
        .utf8(haystack == Haystack::Text)
        .build()
        .parse(source);
    match (syntax::parse(source, haystack), theirs) {
        (Ok(ours), Ok(theirs)) => {
            if let Some((_, construct)) = ours.irregular {
                assert_eq!(construct, "a possessive quantifier", "{source:?}");
                return true;
            }
            let tree = to_hir(&ours.root, &ours);
            assert!(
                normalised(&tree) == normalised(&theirs),
                "{source:?}: {tree} but {theirs}"
            );
            let explicit = theirs.properties().static_explicit_captures_len();
            assert_eq!(
                syntax::static_captures_len(&ours),
                explicit.map(|len| len + 1),
                "{source:?}"
            );
            return true;
        }
        (Ok(ours), Err(error)) => assert!(
            ours.irregular.is_some() || may_be_extended(source),
            "{error}"
        ),
        (Err(error), Ok(_)) => panic!("{}", error.render(source)),
        (Err(error), Err(_)) => assert!(source.get(error.span).is_some(), "{source:?}"),
    }
    false
}

fn compare_seeded(count: u64, generate: impl Fn(&mut fastrand::Rng) -> String) {
    let accepted = (0..count).filter(|&seed| {
        let random = &mut fastrand::Rng::with_seed(seed);
        let source = random.choice(PREFIXES).unwrap().to_owned() + &generate(random);
        compare(
            &source,
            random.choice([Haystack::Text, Haystack::Bytes]).unwrap(),
        )
    });
    let accepted = accepted.count() as u64;
    assert!(
        (count / 10..count * 9 / 10).contains(&accepted),
        "{accepted} of {count} accepted"
    );
}

#[test]
fn random_patterns_agree() {
    let tokens = tokens();
    compare_seeded(20_000, |random| random_text(random, &tokens, 6));
}

#[test]
fn random_brackets_agree() {
    let tokens = tokens();
    compare_seeded(3_000, |random| {
        format!("[{}]", random_text(random, &tokens, 5))
    });
    let punctuation = [
        "a", "z", "K", "-", "-", "]", "[", "^", "&&", "~~", " ", "#", "\n", r"\xF0",
    ];
    compare_seeded(15_000, |random| {
        format!("[{}]", random_text(random, &punctuation, 7))
    });
}

#[test]
fn mutated_patterns_agree() {
    let originals = [
        r"(?<year>[0-9]{4})-(?P<m>0[1-9]|1[0-2])?",
        r"a{ 1 , 2 } ?b+ ?\x{ 4 1 }\b{ end }( ?:c) # d",
        r"(?im-s:^(a)|(b){0}$)*?[[:xdigit:]&&[^a-c]]\p{gc=Zs}",
    ];
    let tokens = tokens();
    compare_seeded(10_000, |random| {
        let mut source = random.choice(originals).unwrap().to_owned();
        let at = random.usize(..source.len());
        let inserted = if random.bool() {
            random_text(random, &tokens, 1)
        } else {
            String::new()
        };
        source.replace_range(at..at + random.usize(..2), &inserted);
        source
    });
}

#[test]
fn large_classes_fold_alike() {
    for class in [
        r"\pL",
        r"\p{Lu}",
        r"\P{Ll}",
        r"[^x]",
        r"[\w.-]",
        r"[\0-j]",
        r"[l-\x{FFFF}]",
        r"\p{Greek}",
    ] {
        assert!(compare(
            &format!("(?i){}", class.replace(r"\0", r"\x00")),
            Haystack::Text
        ));
    }
}
