//! The edges of the API. Each expression must print, or panic, as it does with the regex crate.

use std::borrow::Cow;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, RefUnwindSafe, UnwindSafe, catch_unwind};

/// The value in both debug formats, or the message of the panic.
fn outcome<T: Debug>(run: impl FnOnce() -> T) -> Result<String, String> {
    let shown = catch_unwind(AssertUnwindSafe(|| {
        let value = run();
        format!("{value:?} {value:#?}")
    }));
    shown.map_err(|panic| match panic.downcast_ref::<&str>() {
        Some(message) => (*message).to_owned(),
        None => panic.downcast_ref::<String>().unwrap().clone(),
    })
}

fn all<T>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect()
}

/// Evaluates the body with each crate's pattern, for each haystack.
macro_rules! same_in {
    ([$($module:ident)?] $pattern:literal, $haystacks:expr, |$re:ident, $h:ident| $body:expr) => {
        for $h in $haystacks {
            let $re = regex_aot::$($module::)?regex!($pattern);
            let got = outcome(|| $body);
            let $re = regex::$($module::)?regex!($pattern);
            assert_eq!(got, outcome(|| $body), "{:?} on {:?}", $pattern, $h);
        }
    };
}

/// `same_in!` for text and for bytes, for each pattern.
macro_rules! same {
    ([$($pattern:literal),+], $haystacks:expr, |$re:ident, $h:ident| $body:expr) => {$(
        same_in!([] $pattern, $haystacks, |$re, $h| $body);
        same_in!([bytes] $pattern, $haystacks.map(str::as_bytes), |$re, $h| $body);
    )+};
}

const TEXTS: [&str; 6] = ["", "a", "é", ",a,,é中,", "aab a\né", "12 ab=3"];

#[test]
fn start_offsets_inside_characters_and_past_the_end() {
    same!(["", r"\b", "(é)|(.)", "^a"], TEXTS, |re, h| {
        let mut locations = re.capture_locations();
        all((0..=h.len() + 1).map(|at| {
            let read = re.captures_read_at(&mut locations, h, at);
            (
                re.is_match_at(h, at),
                re.shortest_match_at(h, at).is_some(),
                re.find_at(h, at),
                re.captures_at(h, at),
                read,
                all((0..=locations.len()).map(|i| locations.get(i))),
            )
        }))
    });
    same!(["a"], TEXTS, |re, h| [
        outcome(|| re.find_at(h, h.len() + 2)),
        outcome(|| re.is_match_at(h, usize::MAX)),
        outcome(|| re.captures_at(h, h.len() + 2)),
    ]);
}

#[test]
fn iterators_step_over_empty_matches_and_stay_finished() {
    same!(["", "a*", r"\b", "(a)?", "a|", "(?m)$"], TEXTS, |re, h| {
        let mut matches = re.find_iter(h);
        let mut rest = re.find_iter(h);
        (
            all(matches.by_ref()),
            matches.next(),
            (rest.next(), rest.count()),
            all(re.captures_iter(h)),
            re.captures_iter(h).count(),
        )
    });
}

#[test]
fn split_and_splitn() {
    same!([",", "", "a*"], TEXTS, |re, h| {
        let limited = |limit| (re.splitn(h, limit).size_hint(), all(re.splitn(h, limit)));
        (all(re.split(h)), all((0..8).map(limited)))
    });
}

#[test]
fn templates_expand_alike() {
    let templates = [
        "",
        "x",
        "$",
        "$$",
        "$$1",
        "$$$1",
        "$0",
        "$1$2$3$4",
        "$1a",
        "${1}a",
        "$01",
        "${+1}",
        "$key",
        "${key}_",
        "$key_",
        "${k.é}",
        "$k.é",
        "${}",
        "${",
        "${1",
        "${ 1}",
        "$é",
        "é$ 中$",
        "${$1}",
        "$99999999999999999999",
        "$9223372036854775807",
    ];
    same!(
        [r"(?<key>\w+)=(?<k.é>\d)(!)?"],
        ["é ab=3 c=4!"],
        |re, h| { all(templates.map(|template| re.replace_all(h, like(h, template)))) }
    );
    same_in!([bytes] "(a)", [b"bab"], |re, h| [
        re.replace(h, b"${\xFF}$1\xFF"),
        re.replace(h, *b"$1$1"),
        re.replace(h, b"$0-".to_vec()),
    ]);
}

/// The template as the same type as the haystack.
fn like<'t, T: ?Sized>(_: &T, template: &'t str) -> &'t T
where
    str: AsRef<T>,
{
    template.as_ref()
}

#[test]
fn replacing_honours_limits_and_borrows_without_a_match() {
    same!(["a", "", r"(\w)\b"], TEXTS, |re, h| {
        all((0..4).map(|limit| {
            ["-", "<$1>"].map(|template| {
                let replaced = re.replacen(h, limit, like(h, template).to_owned());
                (matches!(replaced, Cow::Borrowed(_)), replaced)
            })
        }))
    });
}

#[test]
fn groups_are_read_and_refused_alike() {
    same!(
        ["(?<x>a)(b)?", "(a)|(?<x>é)", "a", "(a)(b)"],
        ["ab", "aé", "éa"],
        |re, h| {
            re.captures(h).map(|groups| {
                let reads = [
                    outcome(|| &groups[2]),
                    outcome(|| &groups["x"]),
                    outcome(|| (groups.get(9), groups.name("y"), groups.get_match())),
                    outcome(|| (groups.len(), groups.iter().len(), all(groups.iter()))),
                ];
                let extracts = [
                    outcome(|| groups.extract::<0>()).ok(),
                    outcome(|| groups.extract::<1>()).ok(),
                    outcome(|| groups.extract::<2>()).ok(),
                ];
                (groups, reads, extracts)
            })
        }
    );
}

#[test]
fn a_pattern_describes_itself() {
    same!(
        ["\"\\d\n", "(?<x>a)(b)?", "(a)|(b)", "(a)*", "(a)+(?:(b)|c)"],
        [""],
        |re, _h| (
            (re.clone(), re.to_string(), re.as_str()),
            (re.captures_len(), re.static_captures_len()),
            (re.capture_names().len(), all(re.capture_names())),
        )
    );
}

#[test]
fn every_byte_is_shown_alike() {
    let bytes: Vec<u8> = (0..=255)
        .chain("'é\u{301}😀".bytes())
        .chain([0xE4, 0xB8])
        .collect();
    same_in!([bytes] "(?s-u)(?<all>.*)", [&bytes], |re, h| (re.find(h), re.captures(h)));
}

#[test]
fn locations_of_another_pattern_are_resized() {
    let mut locations = regex_aot::regex!("a").capture_locations();
    regex_aot::regex!("(a)(b)").captures_read(&mut locations, "ab");
    assert_eq!(locations.get(2), Some((1, 2)));
}

macro_rules! same_sets {
    ($patterns:tt, $haystacks:expr, |$set:ident, $h:ident| $body:expr) => {
        for $h in $haystacks {
            let $set = regex_aot::regex_set!($patterns);
            let got = outcome(|| $body);
            let $set = &regex::RegexSet::new($patterns).unwrap();
            assert_eq!(got, outcome(|| $body), "on {:?}", $h);
        }
    };
}

#[test]
fn sets_report_alike() {
    same_sets!(["a", r"\d", "^$", r"\bé"], TEXTS, |set, h| {
        let from_each_offset = all((0..=h.len() + 1).map(|at| {
            let matches = set.matches_at(h, at);
            (
                (
                    set.is_match_at(h, at),
                    matches.matched_any(),
                    matches.matched_all(),
                ),
                (
                    matches.len(),
                    all((0..70).map(|index| matches.matched(index))),
                ),
                (all(&matches), all(matches.iter().rev()), all(matches)),
            )
        }));
        (set.clone(), set.len(), set.patterns(), from_each_offset)
    });
}

#[test]
fn the_empty_set_matches_nothing() {
    let set = regex_aot::RegexSet::default();
    assert!(set.is_empty() && !set.is_match("") && set.find_iter("a").next().is_none());
    assert!(set.matches("").matched_all() && !set.matches("").matched_any());
}

#[test]
fn a_set_reports_patterns_past_the_first_word_of_bits() {
    macro_rules! pairs {
        ($($tens:literal)*) => {
            regex_aot::regex_set!([$(
                concat!($tens, "a"), concat!($tens, "b"), concat!($tens, "c"), concat!($tens, "d"),
                concat!($tens, "e"), concat!($tens, "f"), concat!($tens, "g"), concat!($tens, "h")
            ),*])
        };
    }
    let matches = pairs!("0" "1" "2" "3" "4" "5" "6" "7" "8").matches("8h 0b 8a 7h");
    assert_eq!(all(&matches), [1, 63, 64, 71]);
    assert_eq!(all(matches.into_iter().rev()), [71, 64, 63, 1]);
}

/// These types can cross threads and `catch_unwind`.
const _: () = {
    const fn portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone>() {}
    portable::<regex_aot::Regex>();
    portable::<regex_aot::bytes::Regex>();
    portable::<regex_aot::RegexSet>();
    portable::<regex_aot::Captures<'_>>();
    portable::<regex_aot::CaptureLocations>();
    portable::<regex_aot::CaptureMatches<'_, '_>>();
    portable::<regex_aot::SplitN<'_, '_>>();
};
