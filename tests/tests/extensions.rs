//! Answers that neither the regex crate nor PCRE2 can give.

use regex_aot::{Regex, bytes, regex, regex_set};

fn found<'h>(re: &Regex, haystack: &'h str) -> Vec<&'h str> {
    re.find_iter(haystack).map(|found| found.as_str()).collect()
}

#[test]
fn look_behind_has_any_length() {
    assert_eq!(
        found(regex!(r"(?<=\w+\s*)=\d"), "=0 a  =1 -=2 ж=3"),
        ["=1", "=3"]
    );
    assert_eq!(found(regex!(r"(?<!#.*)\d"), "1 # 2\n3"), ["1", "3"]);
    assert_eq!(found(regex!(r"(?<=^(?:ab)+)c"), "ababc abc"), ["c"]);
    let far = format!("<{}x", "-".repeat(1000));
    assert_eq!(regex!(r"(?<=<-*)x").find(&far).unwrap().start(), 1001);
}

#[test]
fn look_behind_of_any_length_sets_its_groups() {
    let groups = regex!(r"(?<=\b(\w+): +)\d+")
        .captures("x port:  80")
        .unwrap();
    assert_eq!((&groups[0], &groups[1]), ("80", "port"));
}

#[test]
fn look_behind_sees_the_text_before_the_start_offset() {
    assert_eq!(
        regex!("(?<=ab+)c").find_at("abbc", 3).unwrap().range(),
        3..4
    );
}

#[test]
fn the_rest_of_an_irregular_pattern_keeps_the_regex_crates_meaning() {
    assert!(!regex!(r"(a)\1$").is_match("aa\n"));
    assert!(!regex!(r"(?=\w\w)[[:alpha:]]").is_match("éé"));
    assert_eq!(found(regex!(r"\<([a-z--a])\1"), "aa bb abb"), ["bb"]);
}

#[test]
fn irregular_patterns_search_bytes() {
    let doubled = bytes::regex!(r"(?s-u)(.)\1");
    assert_eq!(doubled.find(b"a\xFF\xFFb").unwrap().range(), 1..3);
    assert!(!bytes::regex!(r"(.)\1").is_match(b"\xFF\xFF"));
    let after_letter = bytes::regex!(r"(?<=\w\w)!");
    assert_eq!(after_letter.find(b"a\xA9! a\xC3\xA9!").unwrap().start(), 7);
}

#[test]
fn a_reset_start_splits_and_replaces_only_what_follows_it() {
    assert_eq!(regex!(r"\w=\K\d").replace_all("a=1 b=2", "_"), "a=_ b=_");
    assert_eq!(
        regex!(r",\K").split("a,,b").collect::<Vec<_>>(),
        ["a,", ",", "b"]
    );
}

#[test]
fn boolean_operators_solve_their_classic_problems() {
    let both = regex!(r"(?b)^((.*hello.*)&(.*world.*))$");
    assert!(both.is_match("world, hello") && !both.is_match("hello, word"));
    let comment = regex!(r"(?b)/\*(!(?s:.*\*/.*))\*/");
    assert_eq!(
        found(comment, "a /* b\n* */ c /**/ */"),
        ["/* b\n* */", "/**/"]
    );
    let name = regex!(r"(?b)\b(\w+&!(if|else|while))\b");
    assert_eq!(found(name, "if iffy else жук while"), ["iffy", "жук"]);
}

#[test]
fn boolean_signs_are_literal_without_the_flag_or_with_a_backslash() {
    assert_eq!(found(regex!("a&!b"), "a&!b"), ["a&!b"]);
    assert_eq!(found(regex!(r"(?b)a\&\!b"), "a&!b"), ["a&!b"]);
    assert_eq!(found(regex!("(?b)[a-c&&b-d](?!x)"), "abxc"), ["c"]);
}

#[test]
fn a_set_takes_irregular_members() {
    let set = regex_set!([r"(\w)\1", r"\d(?=%)", r"\w"]);
    assert_eq!(set.matches("aa 5").into_iter().collect::<Vec<_>>(), [0, 2]);
    let indices: Vec<_> = set.find_iter("aa 5% 6").map(|(index, _)| index).collect();
    assert_eq!(indices, [0, 1, 2]);
}

#[test]
fn atomic_groups_read_left_to_right_in_a_look_behind_of_any_length() {
    for (re, haystack, wanted) in [
        (regex!(r"(?<=x\w++)!"), "xab!", true),
        (regex!(r"(?<=x\w++)b"), "xab", false),
        (regex!(r"(?<=a++a)!"), "aa!", false),
        (regex!(r"(?<=^x*a{1,2}+a)!"), "aaa!", true),
        (regex!(r"(?<=^x*a{1,2}+a)!"), "aa!", false),
        (regex!(r"(?<=x.*\R)\n"), "x\r\n", false),
        (regex!(r"(?<=x.*\R)y"), "x\r\ny", true),
        (regex!(r"(?<=^x*(?>a|ab)c)!"), "abc!", false),
        (regex!(r"(?<=^x*(?>a+b?)b)!"), "ab!", false),
        (regex!(r"(?<=^x*(?>a+b?)b)!"), "abb!", true),
        (regex!(r"(?<=^x*(?(?=a)ab|cd))!"), "ab!", true),
        (regex!(r"(?<=^x*(?(?=a)cd|ab))!"), "ab!", false),
    ] {
        assert_eq!(re.is_match(haystack), wanted, "{re} on {haystack:?}");
    }
}

/// Reading back over the whole word for each match would take hours.
#[test]
fn a_look_behind_reads_no_further_than_it_must() {
    let haystack = "x".repeat(300_000);
    assert_eq!(
        regex!(r"(?<=\w+\s*)x").find_iter(&haystack).count(),
        299_999
    );
}
