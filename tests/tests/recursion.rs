//! Calls, branch reset, `\G` and `(*SKIP)` through the macros.

use regex_aot::{FromMatch, captures, regex, regex_match};

#[test]
fn a_million_nested_parentheses_match_on_a_small_stack() {
    let search = || {
        let text = "(".repeat(1_000_000) + &")".repeat(1_000_000);
        for re in [
            regex!(r"\((?:[^()]|(?0))*\)"),
            regex!(r"^(\((?>[^()]+|(?1))*+\))$"),
        ] {
            assert_eq!(re.find(&text).unwrap().range(), 0..text.len());
        }
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    thread.spawn(search).unwrap().join().unwrap();
}

#[test]
fn a_budget_stops_exponential_recursion() {
    let re = regex!(r"^(a(?1)?(?1)?)$").with_budget(100_000);
    assert_eq!(re.is_match("aaaa"), Ok(true));
    assert!(re.is_match(&("a".repeat(60) + "b")).is_err());
}

#[test]
fn a_group_that_every_branch_sets_is_not_optional() {
    let found: (&str, &str, Option<&str>) = captures!(r"(?|(\d+)(%)|#(\w+))", "#ab").unwrap();
    assert_eq!(found, ("#ab", "ab", None));
}

#[test]
fn definitions_need_no_field() {
    #[derive(FromMatch, Debug, PartialEq)]
    #[regex(r"(?(DEFINE)(?<number>\d+))(?<low>(?&number))-(?<high>(?&number))")]
    struct Range {
        low: u8,
        high: u8,
    }
    assert_eq!(Range::parse("3-14").unwrap(), Range { low: 3, high: 14 });
}

#[test]
fn each_arm_recurses_into_its_own_pattern() {
    let kind = |text: &str| {
        regex_match!(text, {
            r"\((?0)*\)" => "round",
            r"a+(*SKIP)b" => "skipped",
            r"\[(?0)*\]|a+c" => "square",
            _ => "other",
        })
    };
    let kinds = ["(()())", "[[]]", "([])", "aab", "aac"].map(kind);
    assert_eq!(kinds, ["round", "square", "other", "skipped", "square"]);
}

#[test]
fn the_search_start_follows_the_offset_and_the_iterator() {
    let re = regex!(r"\G\d,?");
    assert_eq!(re.find_iter("1,2,x3").count(), 2);
    assert_eq!(re.find_at("1,2,x3", 5).unwrap().range(), 5..6);
    assert_eq!(re.find_at("1,2,x3", 4), None);
    assert_eq!(re.with_budget(1_000).find_iter("1,2,x3").count(), 2);
}
