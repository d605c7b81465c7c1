//! One name in several branches, and `{,n}`.

use grep_matcher::{Captures as _, Matcher};
use regex_aot::{FromMatch, bytes, regex, regex_match, regex_set, replace_all};

#[test]
fn a_name_means_the_group_that_took_part() {
    let re = regex!(r"(?<n>\d+)px|#(?<n>\w+)|none");
    assert!(re.capture_names().eq([None, Some("n"), Some("n")]));
    let names = re
        .captures_iter("12px #fa0 none")
        .map(|own| own.name("n").map(|own| own.as_str()));
    assert!(names.eq([Some("12"), Some("fa0"), None]));
    assert_eq!(
        re.replace_all("12px #fa0", "<$n|${n}|$2>"),
        "<12|12|> <fa0|fa0|fa0>"
    );
    assert_eq!(replace_all!("(?<n>a)|(?<n>b)", "ab", "<$n>"), "<a><b>");
    assert_eq!(
        regex_set!(["x", "(?<n>a)|(?<n>b)"]).replace_all("xab", "<$n>"),
        "<><a><b>"
    );
}

#[test]
fn after_a_repetition_it_is_the_last_that_did() {
    for (text, last) in [("ab", "b"), ("ba", "a")] {
        assert_eq!(
            &regex!("(?:(?<n>a)|(?<n>b))+").captures(text).unwrap()["n"],
            last
        );
    }
}

#[test]
fn references_and_conditions_follow_it() {
    let found = |re: &regex_aot::Regex, text: &'static str| {
        Vec::from_iter(re.find_iter(text).map(|own| own.as_str()))
    };
    assert_eq!(
        found(regex!(r"(?:(?<q>a)|(?<q>b))-\k<q>"), "a-a a-b b-b b-a"),
        ["a-a", "b-b"]
    );
    assert_eq!(
        found(regex!(r"(?:(?<q>a)\k<q>|(?<q>b)\k<q>)+"), "aabb ab aaba"),
        ["aabb", "aa"]
    );
    assert_eq!(
        found(
            regex!(r"(?:(?<q>a)|(?<q>b)|c)(?(<q>)1|2)"),
            "a1 a2 b1 b2 c1 c2"
        ),
        ["a1", "b1", "c2"]
    );
    assert_eq!(
        found(regex!(r"(?:(?<q>a)|(?<q>b))(?&q)"), "aa ba bb"),
        ["aa", "ba"]
    );
}

#[test]
fn the_typed_macros_have_one_value_for_it() {
    #[derive(Debug, PartialEq, FromMatch)]
    enum Token<'h> {
        #[regex(r"(?<n>\d+)px|#(?<n>\d+)")]
        Size { n: u8 },
        #[regex("<(?<tag>a)>|\\[(?<tag>b)\\]|-")]
        Tag { tag: Option<&'h str> },
    }
    assert_eq!(Token::parse("#7"), Ok(Token::Size { n: 7 }));
    let tokens = Vec::from_iter(Token::lex("1px#2[b]-").map(Result::unwrap));
    assert_eq!(
        tokens,
        [
            Token::Size { n: 1 },
            Token::Size { n: 2 },
            Token::Tag { tag: Some("b") },
            Token::Tag { tag: None }
        ]
    );
    let value = |text| regex_match!(text, { r"(?<n>\d+)px|#(?<n>\w+)" => n, _ => "" });
    assert_eq!([value("12px"), value("#fa0")], ["12", "fa0"]);
}

#[test]
fn so_has_a_template_of_ripgrep() {
    let re = bytes::regex!("(?<n>a)|(?<n>b)");
    let (mut groups, mut output) = (re.new_captures().unwrap(), Vec::new());
    for text in [b"a", b"b"] {
        assert!(Matcher::captures(re, text, &mut groups).unwrap());
        groups.interpolate(|name| re.capture_index(name), text, b"<$n>", &mut output);
    }
    assert_eq!(output, b"<a><b>");
}

#[test]
fn a_repetition_without_a_minimum_starts_at_zero() {
    assert!(
        regex!("ba{,2}")
            .find_iter("b ba baaa")
            .map(|own| own.as_str())
            .eq(["b", "ba", "baa"])
    );
    assert_eq!(regex!("ba{,2}?").find("baa").unwrap().as_str(), "b");
}
