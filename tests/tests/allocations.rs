//! The promises not to allocate, under a counting allocator.

use regex_aot::{Regex, bytes, captures, regex, regex_set, stream};

#[track_caller]
fn without_allocating<T>(run: impl FnOnce() -> T) -> T {
    let mut result = None;
    let counted = allocation_counter::measure(|| result = Some(run()));
    assert_eq!(counted.count_total, 0, "allocations");
    result.unwrap()
}

const SIXTEEN_GROUPS: &Regex = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)");

#[test]
fn regular_searches_do_not_allocate() {
    let haystack = "abcdefghijklmnop жук@example.org 1011011101111011111011111101 ".repeat(200);
    for re in [
        regex!("example"),
        regex!(r"\b(\w+)@(\w+)\.org\b"),
        regex!(r"(a|ab)(c|bcd)(\w*)(\w*)"),
        regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)"),
        regex!(r"([01]*)1([01]{22})"),
        regex!(r"(?s)(.{0,40})example(.{0,4})"),
        regex!(r"(?b)\b(\p{Cyrillic}+&!(if))@"),
    ] {
        let answers = without_allocating(|| {
            let groups = re
                .captures_iter(&haystack)
                .filter_map(|groups| groups.get(0));
            (
                re.is_match(&haystack) && re.shortest_match(&haystack).is_some(),
                re.captures(&haystack).is_some(),
                [
                    re.find_iter(&haystack).count(),
                    groups.count(),
                    re.split(&haystack).count() - 1,
                ],
            )
        });
        assert_eq!(answers, (true, true, [200; 3]), "{re}");
    }
}

#[test]
fn searches_on_bytes_do_not_allocate() {
    let re = bytes::regex!(r"(?-u)(\xFF+)(\w)");
    let span = without_allocating(|| re.captures(b"a\xFF\xFFb").unwrap().get(2).unwrap().range());
    assert_eq!(span, 3..4);
}

#[test]
fn only_captures_allocate_for_more_than_fifteen_groups() {
    let haystack = "abcdefghijklmnop";
    let mut locations = SIXTEEN_GROUPS.capture_locations();
    without_allocating(|| {
        assert!(SIXTEEN_GROUPS.is_match(haystack) && SIXTEEN_GROUPS.find(haystack).is_some());
        SIXTEEN_GROUPS.captures_read(&mut locations, haystack);
    });
    assert_eq!(locations.get(16), Some((15, 16)));

    // This also shows that the allocator is counting.
    let search = || assert_eq!(&SIXTEEN_GROUPS.captures(haystack).unwrap()[16], "p");
    assert_eq!(allocation_counter::measure(search).count_total, 1);
}

#[test]
fn replacing_nothing_does_not_allocate() {
    assert_eq!(
        without_allocating(|| regex!(r"(\d)").replace_all("none", "$1")),
        "none"
    );
}

#[test]
fn sets_do_not_allocate() {
    let set = regex_set!([r"\d+", r"[a-z]+", "@"]);
    let counts = without_allocating(|| {
        (
            set.matches("ab 12 c").iter().count(),
            set.find_iter("ab 12 c").count(),
        )
    });
    assert_eq!(counts, (2, 3));
}

#[test]
fn typed_captures_do_not_allocate() {
    let groups = without_allocating(|| captures!(r"(\d+)(px)?", "at 12em"));
    assert_eq!(groups, Some(("12", "12", None)));
}

#[test]
fn streams_do_not_allocate() {
    let end = without_allocating(|| {
        let mut stream = stream!(r"\bжук\b");
        for byte in "a жук".as_bytes().chunks(1) {
            let _ = stream.push(byte);
        }
        stream.finish()
    });
    assert_eq!(end, Some(8));
}

#[test]
fn a_short_backtracking_search_does_not_allocate() {
    let re = regex!(r"\b(\w+) \1\b");
    assert!(without_allocating(|| re.is_match("it is is so")));
}

#[test]
fn a_repeated_reference_does_not_allocate() {
    let run = "a".repeat(10_000_000);
    let found = without_allocating(|| regex!(r"(\w)\1++").find(&run));
    assert_eq!(found.unwrap().len(), run.len());
}

#[test]
fn remembered_look_arounds_do_not_allocate() {
    let text = r#"ab,"c,1","#.repeat(20_000);
    let counts = without_allocating(|| {
        let patterns = [
            regex!(r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#),
            regex!(r"(?<!#.*)\d"),
        ];
        patterns.map(|re| re.find_iter(&text).count())
    });
    assert_eq!(counts, [40_000, 20_000]);
}
