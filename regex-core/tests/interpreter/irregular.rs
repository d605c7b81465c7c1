//! Calls, skips and look-arounds, in cases that random patterns seldom reach.

use regex_aot_core::interpret::{Arena, Cursor, Set};
use regex_aot_core::plan::SetPlan;
use regex_aot_core::syntax::Haystack;
use regex_aot_test_support::generate::{self, Generated, Rng};
use regex_aot_test_support::oracle::{Oracle, Pcre2};
use regex_aot_test_support::{Expected, Kind, Report, Searcher, all_matches, whole};

use crate::check;
use crate::random::{check_generated, for_seeds};
use crate::subject::{options, pattern, span, with_subject};
use crate::windows::pick;

const TUNINGS: [&str; 4] = ["", "no-unroll", "backtrack", "backtrack starved"];

#[test]
fn chosen_cases_agree_with_pcre2() {
    let mut report = Report::default();
    let skipped_runs = "aac".repeat(200) + "b";
    for (source, text) in [
        (r"^((.)(?1)\2|.?)$", "abcdcba"),
        (r"^(a|ab)(?1)c", "aabc"),
        (r"((a|b)\2)(?1)\2", "aabba aabbb"),
        (r"(a\Kb)(?1)", "abab"),
        (r"(a|bc)(?<=(?1))d", "ad bcd cd"),
        (r"((.)\2)x(?<=(?1)x)", "aax abx"),
        (r"(a(?:b(?1)){2,14}c|d)", "ababdbdcbdc"),
        (r"\((?:[^()]++|(?0))*\)", "((((((((((a)))))))))(b)"),
        (r"(a(?-1))|b(?0){0,2}|a+", "bababc"),
        (
            r"(.(?1)?|b(?1){0,2}[ab](?0))(?=a.{2}|[bc]*b+?[ab])(?-1)?",
            "bbbb b",
        ),
        (r"(?|(a)|(b?))\1c", "aac bbc c"),
        (r"(a+(*SKIP)b){0}(?:(?1)|ac)", "aac"),
        (r"(?=a+(*SKIP)b)\w|a", "aac a"),
        (r"(?!a+(*SKIP)b|a)\w", "aac"),
        (r"(?:a|ab)(?:x(*SKIP)y|b?x)z?$", "abxz axz"),
        (r"[ac]*(*SKIP)(*F)|b", &skipped_runs),
        (r"(b(.(?:(?1)?(?1)|(*SKIP)ab))*+|a)|b", "cbbbbaaa"),
        (r"((?:.(?:[ab](?0)?|(*SKIP)a))++a*b|a)b|b", "abcacaabba"),
        (r"(?!.a(?0)(*SKIP)c|b)", "baba"),
        (r".(?!(?0)?(b|(*SKIP)c))", "bab"),
        (r"(?=b*(?>\w{1,9}[^a]c)c)", "cbacéééaabbcc"),
        (r"(?<=\G..)", "abcdef"),
        (r"\G\w,?", "a,b, c"),
        (r"(\w)\1+", "aaaaaaaaaaaaaaaaaaab ééé cc"),
        (r"(?i)(..|)\1{2,}", "abABaBab abab"),
        (r"(a)?b\1*+a?", "baa abaaa"),
        (r"\X", "🇩🇪🇩🇪🇩e\u{301}\r\n👩\u{200D}👧"),
    ] {
        let oracle = Pcre2::new(source).unwrap();
        let answers = [Expected::from_every_offset(&oracle, text.as_bytes())];
        for tuning in TUNINGS {
            check(source, Kind::Text, tuning, "chosen", &answers, &mut report);
        }
    }
    report.finish();
}

#[test]
fn an_attempt_that_gives_up_leaves_no_group_behind_when_a_factor_skips() {
    let (source, mut report) = (
        r"a(?:1+?|([a-z])?+|a|a?+|c|([ab])|a?|(e)+?)b",
        Report::default(),
    );
    let text = format!("aee{}aab", "E".repeat(70));
    let answers = [Expected::from_start(
        &Pcre2::new(source).unwrap(),
        text.as_bytes(),
    )];
    let tuning = "direct no-pruning no-fixed-groups no-small-branches starved";
    check(source, Kind::Text, tuning, "chosen", &answers, &mut report);
    report.finish();
}

/// The answer is that of PCRE2 10.47's interpreter. The oracle's older release, and the JIT, give `a`.
#[test]
fn a_skip_after_a_returned_call_ends_that_call() {
    let source = r".(?1)*|(?:\w[^a](*SKIP)b(?0)*){2}+|(b(?0)b)?";
    for tuning in TUNINGS {
        let found = with_subject(source, Kind::Text, &options(tuning), |subject| {
            subject.find_at(b"abbxbabb", 0)
        });
        assert_eq!(found, Some((0, 3)), "{tuning}");
    }
}

/// A short sequence in which about half of the pieces are calls and skips.
fn calls_and_skips(rng: &mut Rng) -> String {
    const PIECES: &str = "a a b [ab] c a? (?0) (?0)? (?1) (?1)? (*SKIP) (*SKIP)";
    let pieces = Vec::from_iter(PIECES.split(' '));
    String::from_iter((0..rng.u8(1..4)).map(|_| pick(rng, &pieces)))
}

fn short_text(rng: &mut Rng, len: usize) -> Vec<u8> {
    Vec::from_iter((0..len).map(|_| b"aaabbc"[rng.usize(..6)]))
}

#[test]
fn loops_with_calls_and_skips_agree_with_pcre2() {
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let [one, other] = [(); 2].map(|()| calls_and_skips(rng));
        let [open, first, count, rest, last] = [
            &["(?:", "(", "(?>"][..],
            &["a", "[ab]", "."],
            &["*+", "++", "{2,}+", "{3,}+", "*", "{0,3}+"],
            &["|a", "b|a", "a*b|b", "|c"],
            &["|b", "b|c", "b(?0)?|b"],
        ]
        .map(|choices| pick(rng, choices));
        let pattern = format!("({open}{first}(?:{one}|{other})){count}{rest}){last}");
        let text = |len| short_text(rng, len);
        let generated = Generated {
            haystacks: (0..24).map(|index| 4 + index % 8).map(text).collect(),
            pattern,
            kind: Kind::Text,
        };
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(seed, &generated, &oracle, pick(rng, &TUNINGS), report);
    });
}

#[test]
fn look_arounds_with_calls_and_skips_agree_with_pcre2() {
    const SCOPES: &str =
        "(?!X) (?!X) (?=X) (?(?=X)a|b) (?(?!X)a|b?) (?!(?!X)|c) (?!(?:X)(*SKIP)a|b)";
    for_seeds(1, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let scopes = Vec::from_iter(SCOPES.split(' '));
        let [one, other, rest] = [(); 3].map(|()| calls_and_skips(rng));
        let scope = pick(rng, &scopes).replace('X', &format!("{one}|{other}"));
        let (rest, last) = (pick(rng, &["", &rest]), pick(rng, &["", "|b", "b|c"]));
        let text = |len| short_text(rng, len);
        let generated = Generated {
            haystacks: (0..16).map(|index| 2 + index % 8).map(text).collect(),
            pattern: format!("(.{scope}{rest}){last}"),
            kind: Kind::Text,
        };
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        check_generated(seed, &generated, &oracle, pick(rng, &TUNINGS), report);
    });
}

/// What follows the scope can fail, and the search then comes back to the run from an earlier position.
#[test]
fn counted_runs_in_scopes_agree_with_pcre2() {
    for_seeds(4, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let [before, scope, class, count, lazy, rest, after] = [
            &["b*", ".*", "[ab]{0,3}", "(?:ab|a|)", ".*b"][..],
            &[
                "(?>X)", "(?=X)", "(?!X)", "X", "(?:X)+", "(?>X){2}", "(?:X|a)",
            ],
            &[r"\w", ".", "[^c]"],
            &["{0,8}", "{1,9}", "{2,12}"],
            &["", "?"],
            &["c", "[^a]c", "bb", "é[bc]"],
            &["c", "a", "é", "$", "[ab]c"],
        ]
        .map(|choices| pick(rng, choices));
        let scope = scope.replace('X', &[class, count, lazy, rest].concat());
        let letters = ["a", "a", "a", "b", "b", "b", "c", "é"];
        let text = |len| String::from_iter((0..len).map(|_| pick(rng, &letters))).into_bytes();
        let generated = Generated {
            haystacks: (10..40).map(text).collect(),
            pattern: [before, &scope, after].concat(),
            kind: Kind::Text,
        };
        let oracle = Pcre2::new(&generated.pattern).unwrap();
        let tuning = pick(rng, &["", "direct", "direct no-prefilter", "starved"]);
        check_generated(seed, &generated, &oracle, tuning, report);
    });
}

#[test]
fn the_patterns_of_a_set_skip_and_recurse_apart() {
    let mut report = Report::default();
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        // The first twelve of every 28 seeds have calls, branch reset or verbs.
        let members =
            [(); 3].map(|()| generate::with_constructs(28 * rng.u64(..999) + rng.u64(..12)));
        let sources = members.each_ref().map(|member| &member.pattern);
        report.begin(format!("set {sources:?}"));
        let parsed = sources.map(|source| pattern(source, Kind::Text));
        let plan = SetPlan::new(&parsed, Haystack::Text, &options("")).unwrap();
        let (program, arena) = (plan.lower(), Arena::new());
        let set = Set::new(&program, &arena);
        let oracles = sources.map(|source| Pcre2::new(source).unwrap());
        for haystack in members[0].haystacks.iter().filter(|text| text.len() <= 10) {
            let first = |at| {
                let each = oracles.iter().enumerate().filter_map(|(index, oracle)| {
                    Some((index, whole(&oracle.captures_at(haystack, at).unwrap()?)))
                });
                each.min_by_key(|&(index, (start, _))| (start, index))
            };
            let want = all_matches(Kind::Text, haystack, first, |found| found.1);
            report.check(format_args!("find_iter"), haystack, &want, || {
                let (mut cursor, mut index) = (Cursor::NEW, 0);
                let find = |at| {
                    let found = set
                        .first
                        .find_in_set(haystack, at, &mut cursor, &mut index)?;
                    Some((index, span(found)))
                };
                all_matches(Kind::Text, haystack, find, |found| found.1)
            });
        }
    }
    report.finish();
}

/// PCRE2 refuses these, so the backtracker is the oracle. The texts are long enough for witnesses.
#[test]
fn look_arounds_of_any_length_agree_with_the_backtracker() {
    let mut report = Report::default();
    let bodies = [
        "#.*",
        r#"^(?:[^"]*"[^"]*")*[^"]*"#,
        r#"(?:[^"]*"[^"]*")*[^"]*$"#,
        r"\A(?s:.{19})*",
        r"(?s:.{19})*\z",
        r"\b\w+ ?",
        r"[^#]*\Z",
        r"(a|é)[^#]*(#)",
        r"(?m:^)[^#]{2,50}",
        r"(?-u:[^#])*#",
    ];
    let uses = [
        "(?<=@)a",
        "(?<!@)",
        "a(?=@)",
        "(?!@)",
        r"[^\n]+(?<=@)(?!@)a",
        r"(?(?=@)a|é)",
    ];
    let pieces: [&[u8]; 9] = [
        b"a",
        b"a",
        b"a ",
        b"aaaaaaaaaaaa",
        "é".as_bytes(),
        b"\"",
        b"#",
        b"\n",
        b"\xFF",
    ];
    for (seed, (body, usage)) in (0..).zip(
        bodies
            .iter()
            .flat_map(|body| uses.map(|usage| (body, usage))),
    ) {
        let (source, rng) = (usage.replace('@', body), &mut Rng::with_seed(seed));
        let texts = [6, 7, 8, 9]
            .map(|kinds| Vec::from_iter((0..60).map(|_| pieces[rng.usize(..kinds)])).concat());
        let answers = with_subject(&source, Kind::Bytes, &options("backtrack"), |oracle| {
            texts.map(|text| Some(Expected::given(&text, oracle.captures_iter(&text))))
        });
        check(&source, Kind::Bytes, "", "long", &answers, &mut report);
    }
    report.finish();
}

/// What a look-behind may hold and still be read from its end.
fn reversible_part(rng: &mut Rng, depth: u32) -> String {
    const PLAIN: &str = r"a é \w ab a\w \R [ab]+ \w* a?? é{1,3} \b (?:)";
    let plain = Vec::from_iter(PLAIN.split(' '));
    let kind = if depth == 0 { 0 } else { rng.u8(..4) };
    let mut part = || reversible_part(rng, depth - 1);
    match kind {
        0 => pick(rng, &plain).to_owned(),
        1 => {
            let [test, yes, no] = [(); 3].map(|()| part());
            let open = pick(rng, &["(?=", "(?!", "(?<=", "(?<!"]);
            format!("(?{open}{test}){yes}|{no})")
        }
        _ => {
            let branch = |rng: &mut Rng| match rng.u8(..4) {
                0 => format!("(?>{})", pick(rng, &plain)),
                _ => [pick(rng, &["", "a", r"\w"]), pick(rng, &plain)].concat(),
            };
            let branches = Vec::from_iter((0..rng.u8(1..5)).map(|_| branch(rng)));
            format!("(?>{})", branches.join("|"))
        }
    }
}

/// PCRE2 needs bounds. It gets ones that no text reaches, while we get none.
#[test]
fn atomic_groups_and_conditions_in_unbounded_look_behinds_are_right_and_linear() {
    for_seeds(4, |seed, report| {
        let rng = &mut Rng::with_seed(seed);
        let [one, other] = [(); 2].map(|()| reversible_part(rng, 2));
        let source = format!("(?<=c[^c]*{one}{other})");
        let bounded = source.replace('*', "{0,12}").replace('+', "{1,12}");
        let letters = ["a", "a", "a", "b", "b", "c", "é", "\r", "\n"];
        let mut text = |len| String::from_iter((0..len).map(|_| pick(rng, &letters)));
        let generated = Generated {
            haystacks: (2..11)
                .map(|len| format!("c{}", text(len)).into())
                .collect(),
            pattern: source.clone() + r"(?!\z)",
            kind: Kind::Text,
        };
        let long = text(50).replace('c', "").repeat(100);
        let oracle = Pcre2::new(&(bounded + r"(?!\z)")).unwrap();
        check_generated(seed, &generated, &oracle, pick(rng, &TUNINGS), report);
        with_subject(&source, Kind::Text, &options("backtrack"), |subject| {
            let (search, budget) = (subject.regex.budgeted.unwrap(), 200 * long.len() as u64);
            report.check(format_args!("linear"), b"", &Some(false), || {
                search
                    .budgeted(long.as_bytes(), 0, &mut [0; 2], budget)
                    .ok()
            });
        });
    });
}

/// None would end if each search read the text anew.
#[test]
fn iterating_reads_the_text_of_a_look_around_once() {
    const COPIES: usize = 30_000;
    for (source, piece, count) in [
        (
            r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#,
            r#"ab,"c,d","#,
            2 * COPIES,
        ),
        (r#",(?=([^"]*"[^"]*")*[^"]*\Z)"#, r#"ab,"c,d","#, 2 * COPIES),
        (
            r#"(?<=^[^"]*(?:"[^"]*"[^"]*)*),"#,
            r#"ab,"c,d","#,
            2 * COPIES,
        ),
        (r"(?<!#.*)\d", "ab 1 ", COPIES),
        (r"\w+(?!.*#)", "ab 1 ", 2 * COPIES),
        (r"\B(?=(?:\d{3})+\b)", "123", COPIES - 1),
    ] {
        let found = with_subject(source, Kind::Text, &options(""), |subject| {
            subject.find_iter(piece.repeat(COPIES).as_bytes())
        });
        assert_eq!(found.len(), count, "{source}");
    }
}

/// It would not end if each start went to the end of the text.
#[test]
fn brackets_that_never_close_are_given_up_once() {
    let (source, text) = (r"\((?:[^()]|(?0))*\)", "(".repeat(50_000) + "x)");
    let found = with_subject(source, Kind::Text, &options(""), |subject| {
        subject.find_at(text.as_bytes(), 0)
    });
    assert_eq!(found, Some((49_999, 50_002)));
}
