//! Stack use, growth of work, and budgets.

use regex_aot::{BudgetExceeded, Regex, bytes, regex};

fn on_small_stack(run: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(run);
    thread.unwrap().join().unwrap();
}

#[track_caller]
fn assert_matches_all_of(re: &Regex, haystack: &str) {
    assert!(re.is_match(haystack), "{re}");
    assert_eq!(re.find(haystack).unwrap().len(), haystack.len(), "{re}");
    assert_eq!(
        re.captures(haystack).unwrap()[0].len(),
        haystack.len(),
        "{re}"
    );
}

#[test]
fn a_regular_match_of_ten_megabytes_needs_little_stack() {
    on_small_stack(|| {
        let haystack = "ab".repeat(5_000_000) + "c";
        assert_matches_all_of(regex!(r"(?:(a)|(b))*c"), &haystack);
        assert_matches_all_of(regex!(r"(\w+?)(b?c)\b"), &haystack);
    });
}

#[test]
fn the_fallback_engine_needs_little_stack() {
    on_small_stack(|| {
        let haystack = "01".repeat(100_000) + "1";
        assert_matches_all_of(regex!(r"([01]*)1[01]{21}"), &haystack);
    });
}

#[test]
fn ordinary_searches_leave_half_of_a_small_stack_to_their_caller() {
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(|| {
        let haystack = "01".repeat(10_000) + "1";
        assert_matches_all_of(regex!(r"(\d+?)(1?1)\b"), &haystack);
        assert_matches_all_of(regex!(r"([01]*)1[01]{21}"), &haystack);
        let set = regex_aot::regex_set!([r"1[01]{21}$", r"0[01]{21}$", "x"]);
        assert!(set.matches(&haystack).iter().eq([0]));
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn a_backtracked_match_of_ten_megabytes_needs_little_stack() {
    on_small_stack(|| {
        let haystack = "ab".repeat(5_000_000) + "b";
        assert_matches_all_of(regex!(r"^(a|b)*\1$"), &haystack);
        assert_matches_all_of(regex!(r"^(?:(?=a)ab|b)+?$"), &haystack);
    });
}

/// Patterns that are quadratic or worse for a plain backtracker, the text that provokes them when
/// it is repeated, and what they find in the provocation. A look-behind at the end fails where a
/// literal would let a prefilter pass over the trap.
const TRAPS: &[(&Regex, &str, Option<&str>)] = &[
    (regex!(r"^(?=k)(k+)+(?<=mk)"), "k", None),
    (regex!(r"(?:a|aa)*(?>\w)(?<=bc)"), "a", Some("c")),
    (regex!(r"(?=.*x)y"), "y", None),
    (regex!(r"(?<=x.*)y"), "y", None),
    (regex!(r"(?>(?:a|bc)+)(?<=1a)"), "a", None),
    (regex!(r"^(a+)+(?<=ba)(.)\2"), "a", None),
    (regex!(r"(?<=#.*\R)\d"), "abc\n1", None),
    (regex!(r"(?<=#.*(?>\d))a"), "1a", None),
    (regex!(r"(?<=#.*(?(?=(?(?=a)a|b))a|b))a"), "a", None),
];

/// Copies of the piece, then a line with the patterns' literals, so that no scan rules it out.
fn provocation(piece: &str, len: usize) -> String {
    piece.repeat(len / piece.len()) + "\nm bcc x 1"
}

#[test]
fn backtracking_steps_grow_in_proportion_to_the_text() {
    for (re, piece, found) in TRAPS {
        for len in [20_000, 200_000] {
            let haystack = provocation(piece, len);
            let within = |steps| re.with_budget(steps).is_match(&haystack);
            // The second budget is enough for the last line, so it is the copies that pass it.
            for steps in [0, len as u64 / 10] {
                assert_eq!(within(steps), Err(BudgetExceeded), "{re} misses its trap");
            }
            // Even a quadratic search by vectors would take over 1,000 steps a byte.
            let found = Ok(found.is_some());
            assert_eq!(within(100 * len as u64), found, "{re} on {len} bytes");
        }
    }
}

/// A quadratic search would take hours.
#[test]
fn ordinary_searches_finish_on_provocations() {
    let regular = [
        (regex!(r"(a+)+\d"), "a", None),
        (regex!(r"(a|aa)*bc"), "a", Some("bc")),
        (regex!(r"\d\w*aaa"), "a", None),
        (regex!(r"a.*bcc"), "a", None),
        (regex!(r"(?b)(a+&!(.*b))\d"), "a", None),
    ];
    for (re, piece, want) in TRAPS.iter().chain(&regular) {
        let haystack = provocation(piece, 1_000_000);
        assert_eq!(
            re.find(&haystack).map(|found| found.as_str()),
            *want,
            "{re}"
        );
    }
}

const CUBIC: &Regex = regex!(r"\b(\w*)(\w*)(\w*)\3\2\1!");

#[test]
fn a_small_budget_stops_a_slow_search() {
    let haystack = "a".repeat(2000) + "b!";
    let re = CUBIC.with_budget(1000);
    assert_eq!(re.is_match(&haystack), Err(BudgetExceeded));
    assert_eq!(re.find(&haystack), Err(BudgetExceeded));
    assert_eq!(re.captures(&haystack).err(), Some(BudgetExceeded));
    let on_bytes = bytes::regex!(r"\b(\w*)(\w*)(\w*)\3\2\1!").with_budget(1000);
    assert_eq!(on_bytes.is_match(haystack.as_bytes()), Err(BudgetExceeded));
}

#[test]
fn an_iterator_ends_after_its_error() {
    let haystack = format!("aa! {}b! bb!", "a".repeat(2000));
    let re = CUBIC.with_budget(10_000);
    let want = [Ok(0..3), Err(BudgetExceeded)];
    let matches = re.find_iter(&haystack).map(|found| Ok(found?.range()));
    assert_eq!(matches.collect::<Vec<_>>(), want);
    let captures = re
        .captures_iter(&haystack)
        .map(|groups| Ok(groups?.get_match().range()));
    assert_eq!(captures.collect::<Vec<_>>(), want);
}

#[test]
fn each_match_of_an_iterator_gets_the_whole_budget() {
    let haystack = "aa ".repeat(10_000);
    let matches = regex!(r"(\w)\1").with_budget(1000).find_iter(&haystack);
    assert_eq!(matches.map(Result::unwrap).count(), 10_000);
}

#[test]
fn a_regular_pattern_never_exceeds_a_budget() {
    let haystack = "a".repeat(10_000) + "b";
    let re = regex!("(a+)+(b)").with_budget(0);
    assert_eq!(re.is_match(&haystack), Ok(true));
    assert_eq!(re.find(&haystack).unwrap().unwrap().len(), 10_001);
    assert_eq!(&re.captures(&haystack).unwrap().unwrap()[2], "b");
}

#[test]
fn a_bounded_look_behind_with_many_paths_is_memoized() {
    let re = regex!(r"(?<=(a|a|aa){1,30}b)c|z");
    let haystack = "a".repeat(60) + "cz" + "abc";
    let found = re.with_budget(20_000_000).find_iter(&haystack);
    let starts: Vec<_> = found.map(|found| found.unwrap().start()).collect();
    assert_eq!(starts, [61, 64]);
}

/// Calls `regex!` on `$before`, `$middle` and `$after`, with the outer two doubled for each `x`.
macro_rules! doubled {
    ($before:expr, $middle:expr, $after:expr;) => { regex!(concat!($before, $middle, $after)) };
    ($before:expr, $middle:expr, $after:expr; x $($rest:tt)*) => {
        doubled!(concat!($before, $before), $middle, concat!($after, $after); $($rest)*)
    };
}

/// Work that doubled with each level would never finish compiling.
#[test]
fn deeply_nested_loops_compile() {
    let re = doubled!("(", "a", "b?)+"; x x x x x x);
    assert_eq!(re.captures("xaab").unwrap().get(1).unwrap().range(), 1..4);
}

#[test]
fn a_thousand_groups_need_no_large_stack() {
    let re = doubled!("(a)?", "b", ""; x x x x x x x x x x);
    let search = move || {
        re.captures("aaab")
            .map(|found| found.iter().flatten().count())
    };
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(search);
    assert_eq!(thread.unwrap().join().unwrap(), Some(4));
}
