//! `captures!`, `regex_match!` and `is_match!`, beside the plain API.

use regex_aot::{Regex, captures, is_match, regex, regex_match};

/// Every string of up to four of these characters.
fn short_texts() -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut next = 0;
    while texts[next].chars().count() < 4 {
        let stem = texts[next].clone();
        texts.extend("ab1é \n".chars().map(|last| format!("{stem}{last}")));
        next += 1;
    }
    texts
}

fn groups<'h>(regex: &Regex, text: &'h str) -> Option<Vec<Option<&'h str>>> {
    let found = regex.captures(text)?;
    Some(found.iter().map(|group| Some(group?.as_str())).collect())
}

/// Checks the tuple's type, and its values on every short text.
macro_rules! check_captures {
    ($pattern:literal, $($name:ident: $type:ty),+) => {
        for text in &short_texts() {
            let typed: Option<($($type,)+)> = captures!($pattern, text);
            let typed = typed.map(|($($name,)+)| vec![$(Option::<&str>::from($name)),+]);
            assert_eq!(typed, groups(regex!($pattern), text), "{} on {text:?}", $pattern);
        }
    };
}

#[test]
fn captures_agrees_with_the_plain_api() {
    check_captures!(r"\w\b", whole: &str);
    check_captures!(r"(\d+)(a)?", whole: &str, digits: &str, unit: Option<&str>);
    check_captures!(r"((a)|b)+(\s*)", whole: &str, last: &str, a: Option<&str>, space: &str);
    check_captures!(r"(?=(\w))(?!(b))(.)\1", whole: &str, ahead: &str, never: Option<&str>, first: &str);
}

#[test]
fn captures_takes_many_groups() {
    let found = captures!(
        "(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)",
        "abcdefghijklmnopqr"
    )
    .unwrap();
    assert_eq!((found.1, found.18), ("a", "r"));
}

#[test]
fn regex_match_takes_the_first_arm_that_matches_the_whole_text() {
    let arms = [
        regex!(r"\A(?:a|ab)\z"),
        regex!(r"\A(?:(?<head>\w+?)(?<digit>\d)?)\z"),
        regex!(r"\A(?:(?<twice>.) \1)\z"),
        regex!(r"\A(?:(?m)^(?<type>.*)$)\z"),
    ];
    let mut taken = [false; 4];
    for text in &short_texts() {
        let chosen = regex_match!(text, {
            "a|ab" => Some((0, vec![])),
            r"(?<head>\w+?)(?<digit>\d)?" => Some((1, vec![Some(head), digit])),
            r"(?<twice>.) \1" => Some((2, vec![Some(twice)])),
            r"(?mx) ^ (?<type>.*) $ # a comment cannot swallow the anchor" => Some((3, vec![Some(r#type)])),
            _ => None,
        });
        let mut expected = arms.iter().enumerate();
        let expected =
            expected.find_map(|(arm, regex)| Some((arm, groups(regex, text)?.split_off(1))));
        assert_eq!(chosen, expected, "{text:?}");
        if let Some((arm, _)) = chosen {
            taken[arm] = true;
        }
    }
    assert_eq!(taken, [true; 4]);
}

#[test]
fn arms_are_ordinary_expressions() -> Result<(), std::num::ParseIntError> {
    let mut lines = ["add 2", "skip", "pair", "stop", "add 9"].into_iter();
    let mut total = 0;
    loop {
        // The text is evaluated once, and a temporary lives through the arms.
        total += regex_match!(&lines.next().unwrap().to_uppercase(), {
            r"ADD (?<amount>\d+)" => {
                let amount: u32 = amount.parse()?;
                amount * 10
            }
            "SKIP" => continue,
            "PAIR" => Result::<u32, u8>::Ok(1).into_iter().fold(0, |sum, one| 2 * sum + one),
            _ => break
        });
    }
    assert_eq!(total, 21);
    Ok(())
}

macro_rules! check_is_match {
    ($($pattern:literal)*) => {$({
        const fn in_const(text: &str) -> bool {
            is_match!($pattern, text)
        }
        for text in &short_texts() {
            assert_eq!(in_const(text), regex!($pattern).is_match(text), "{} on {text:?}", $pattern);
        }
    })*};
}

const _: () = assert!(is_match!(r"^\d+\.\d+\.\d+$", env!("CARGO_PKG_VERSION")));
const _: () = assert!(!is_match!(r"\bé", "café"));
const _: () = assert!(is_match!("[01]*1[01]{22}", "0100000000000000000000000"));

#[test]
fn is_match_runs_past_the_step_limit_of_const_evaluation() {
    // Spends the steps that a long text would, whatever a symbol costs: rustc stops at 2,000,000.
    const fn slowly(text: &str) -> &str {
        let mut steps = 0;
        while steps < 2_100_000 {
            steps += 1;
        }
        text
    }
    const { assert!(is_match!("a", slowly("a"))) };
}

#[test]
fn is_match_agrees_with_the_plain_api() {
    check_is_match!("" r"^\w+$" r"(?m)^a$" r"\Bé\b" r"(?-u:\B)" r"(?b)^(\w+&!.*a)$" "[ab]*a[ab]{22}|1 ");
}

#[test]
fn a_checked_template_gives_what_the_method_does() {
    use regex_aot::{bytes, replace, replace_all};
    let text = String::from("2026-12 2027-01");
    assert_eq!(
        replace!(r"(?<y>\d{4})-(\d\d)", &text, "$2/${y}x $$y $ ${"),
        "12/2026x $y $ ${ 2027-01"
    );
    assert_eq!(
        replace_all!(
            #[code]
            r"-\d+",
            &text.to_uppercase(),
            concat!("[$", "0]"),
        ),
        "2026[-12] 2027[-01]"
    );
    assert_eq!(
        *bytes::replace_all!("(a)", &[b'a'; 2], b"$1\xFF"),
        *b"a\xFFa\xFF"
    );
}

#[test]
fn escape_is_that_of_the_regex_crate() {
    let all = String::from_iter('\0'..'\u{100}');
    assert_eq!(regex_aot::escape(&all), regex::escape(&all));
}
