//! `regex_search!`, guards, `#[cfg]`, `captures_iter!`, and the typed macros on bytes.

#![deny(warnings)]

use regex_aot::{RegexSet, bytes, captures_iter, regex, regex_match, regex_search, regex_set};

/// Every string of up to four of a few characters.
fn texts() -> impl Iterator<Item = String> {
    let spell = |mut number: usize| {
        let digits = std::iter::from_fn(|| {
            number = number.checked_sub(1)?;
            let digit = ['a', 'b', '1', 'é', ' '][number % 5];
            number /= 5;
            Some(digit)
        });
        digits.collect()
    };
    (0..781).map(spell)
}

#[test]
fn regex_search_takes_the_first_arm_that_matches_anywhere() {
    let arms = [
        regex!(r"(\d)(a)?"),
        regex!(r"(\w)\1"),
        regex!(r"\bb"),
        regex!("(é|a)$"),
    ];
    let mut taken = [false; 4];
    for text in texts() {
        let chosen = regex_search!(&text, {
            r"(?<digit>\d)(?<a>a)?" => Some((0, vec![Some(digit), a])),
            r"(?<twice>\w)\1" => Some((1, vec![Some(twice)])),
            r"\bb" => Some((2, vec![])),
            "(?<last>é|a)$" => Some((3, vec![Some(last)])),
            _ => None,
        });
        let expected = arms.iter().enumerate().find_map(|(arm, regex)| {
            let found = regex.captures(&text)?;
            taken[arm] = true;
            let groups = found.iter().skip(1).map(|group| Some(group?.as_str()));
            Some((arm, groups.collect()))
        });
        assert_eq!(chosen, expected, "{text:?}");
    }
    assert_eq!(taken, [true; 4]);
}

#[test]
fn a_failed_guard_passes_the_text_on() {
    let kind = |text| {
        regex_match!(text, {
            r"(?<n>\d+)" if n.parse::<u8>().is_ok() => format!("byte {n}"),
            "0+1000" => "padded".to_owned(),
            r"(?<n>\d+)(?<unit>k)?" if unit.is_some() || n.len() > 4 => format!("large {n}"),
            _ if text.starts_with('9') => "nine".to_owned(),
            r"(?<n>\d+)" => format!("number {n}"),
            _ => "other".to_owned(),
        })
    };
    let kinds = ["7", "01000", "7k", "12345", "999", "300", "x"].map(kind);
    let expected = [
        "byte 7",
        "padded",
        "large 7",
        "large 12345",
        "nine",
        "number 300",
        "other",
    ];
    assert_eq!(kinds, expected);
}

#[test]
fn guards_run_in_order_and_only_for_arms_that_match() {
    let mut asked = Vec::new();
    let mut ask = |name, answer| {
        asked.push(name);
        answer
    };
    let arm = regex_search!("b a", {
        "a" if ask("first", false) => 0,
        "c" if ask("no match", true) => 1,
        "(?<found>[ab])" if ask(found, true) => 2,
        "b" if ask("too late", true) => 3,
        _ => 4,
    });
    assert_eq!((arm, asked), (2, vec!["first", "b"]));
}

#[test]
fn guards_and_values_may_hold_commas_and_blocks() {
    let pick = |text: &str, flag: bool| {
        regex_match!(text, {
            "a" => if flag { 1 } else if text.is_empty() { 2 } else { 3 }
            "b" if Result::<u8, u8>::Ok(1).is_ok_and(|_| flag) => { 4 }
            concat!("b", "+") if if flag { false } else { text.len() > 1 } => 5,
            _ if match text { "b" => !flag, _ => false } => { 6 }
            _ => 7
        })
    };
    let picks = [
        ("a", false),
        ("b", true),
        ("bb", false),
        ("b", false),
        ("c", true),
    ];
    assert_eq!(picks.map(|(text, flag)| pick(text, flag)), [3, 4, 5, 6, 7]);
}

#[test]
fn an_arm_that_cfg_leaves_out_is_not_compiled() {
    let pick = |text| {
        regex_match!(text, {
            #[cfg(not(test))]
            MISSING!() => missing(),
            #[cfg(test)]
            #[cfg(any())]
            "(" => 0,
            #[cfg(test)]
            "(?<a>a)" => a.len(),
            "a" => 2,
            #[cfg(not(test))]
            _ => 3,
            #[cfg(test)]
            _ => 4,
        })
    };
    assert_eq!(["a", "b"].map(pick), [1, 4]);
    assert_eq!(regex_search!("a", { #[cfg(any())] "a" => 0, _ => 1 }), 1);
}

#[test]
fn a_member_that_cfg_leaves_out_takes_no_index() {
    static SET: &RegexSet = regex_set!([
        #[cfg(not(test))]
        "a",
        "b",
        #[cfg(test)]
        "c",
    ]);
    assert_eq!(SET.patterns(), ["b", "c"]);
    assert!(SET.matches("ac").iter().eq([1]));
    assert!(
        bytes::regex_set!([
            #[cfg(any())]
            "a"
        ])
        .is_empty()
    );
}

#[test]
fn captures_iter_agrees_with_the_plain_api() {
    for text in texts() {
        let plain = regex!(r"(\d*)(a)?").captures_iter(&text).map(|found| {
            let group = |index| found.get(index).map(|group| group.as_str());
            (group(0).unwrap(), group(1).unwrap(), group(2))
        });
        assert!(captures_iter!(r"(\d*)(a)?", &text).eq(plain), "{text:?}");

        let text = text.as_bytes();
        let plain = bytes::regex!(r"(\d*)(a)?")
            .captures_iter(text)
            .map(|found| {
                let group = |index| found.get(index).map(|group| group.as_bytes());
                (group(0).unwrap(), group(1).unwrap(), group(2))
            });
        let typed = bytes::captures_iter!(r"(\d*)(a)?", text);
        assert_eq!(typed.clone().next(), bytes::captures!(r"(\d*)(a)?", text));
        assert!(typed.eq(plain), "{text:?}");
    }
}

#[test]
fn arms_match_bytes_that_are_not_utf8() {
    let body = |frame: &'static [u8]| {
        bytes::regex_match!(frame, {
            r"(?-u)\xFF(?<body>.)(?<more>\x80)?" if more.is_none() => body,
            r"(?s-u).*\x80" => b"long",
            _ => bytes::regex_search!(frame, { r"(?-u)\xFE(?<next>.)" => next, _ => b"" }),
        })
    };
    let frames: [&[u8]; 4] = [b"\xFF\x81", b"\xFFa\x80", b"a\xFEb", b"a"];
    assert_eq!(frames.map(body), [&b"\x81"[..], b"long", b"b", b""]);
}

/// The pattern is past the DFA's budget, so that this text takes more steps than rustc allows.
#[test]
fn is_match_reads_a_long_constant_by_the_nfa() {
    const ONES: &str = match str::from_utf8(&[b'1'; 1_000]) {
        Ok(text) => text,
        Err(_) => unreachable!(),
    };
    const { assert!(!regex_aot::is_match!("[01]*1[01]{22}x", ONES)) };
}
