use std::borrow::Cow;

use library::{Captures, Match, Matches, NoExpand, Regex, Replacer, bytes, regex};

fn date() -> &'static Regex {
    regex!(r"(?<year>\d{4})-(?<month>\d{2})-(?<day>\d{2})")
}

struct Words<'h>(Matches<'static, 'h>);

impl<'h> Iterator for Words<'h> {
    type Item = &'h str;

    fn next(&mut self) -> Option<&'h str> {
        self.0.next().map(Match::into)
    }
}

#[test]
fn validates() {
    let name = regex!(r"^[\p{L}_]\w{2,15}$");
    assert!(name.is_match("Zoë_99") && !name.is_match("9lives"));
}

#[test]
fn finds() {
    let found: Match<'_> = date().find("due 2026-12-20.").unwrap();
    assert_eq!((found.range(), found.as_str()), (4..14, "2026-12-20"));
    let words = Words(regex!(r"\w+").find_iter("día y noche"));
    assert_eq!(words.collect::<Vec<_>>(), ["día", "y", "noche"]);
}

#[test]
fn reads_groups() {
    let groups = date().captures("2026-12-20").unwrap();
    assert_eq!((&groups["year"], &groups[2]), ("2026", "12"));
    assert_eq!(groups.name("day").map(|day| day.start()), Some(8));

    let mut days = Vec::new();
    for (_, [_, _, day]) in date()
        .captures_iter("2026-12-20..2027-01-05")
        .map(|c| c.extract())
    {
        days.push(day.parse::<u8>().unwrap());
    }
    assert_eq!(days, [20, 5]);
}

#[test]
fn replaces() {
    struct Censor;

    impl Replacer for Censor {
        fn replace_append(&mut self, groups: &Captures<'_>, output: &mut String) {
            output.extend(groups[0].chars().map(|_| '#'));
        }
    }

    let text = "on 2026-12-20";
    assert_eq!(date().replace_all(text, "$day/$month"), "on 20/12");
    assert_eq!(date().replace(text, NoExpand("$day")), "on $day");
    assert_eq!(
        date().replace(text, |c: &Captures| c["year"].to_owned()),
        "on 2026"
    );
    assert_eq!(date().replace(text, Censor), "on ##########");
    assert!(matches!(
        date().replace("never", ""),
        Cow::Borrowed("never")
    ));
}

#[test]
fn splits() {
    let fields: Vec<&str> = regex!(r"\s*[,;]\s*").splitn("a , b;c, d", 3).collect();
    assert_eq!(fields, ["a", "b", "c, d"]);
}

#[test]
fn searches_bytes() {
    let string: &bytes::Regex = bytes::regex!(r"(?-u)(?<text>[^\x00]+)\x00");
    assert_eq!(
        &string.captures(b"\x00a\xFF\x00").unwrap()["text"],
        b"a\xFF"
    );
    assert_eq!(&*string.replace_all(b"a\x00b\x00", b"$text,"), b"a,b,");
}

#[test]
fn is_shared_between_threads() {
    let owned: Regex = date().clone();
    let worker = std::thread::spawn(move || owned.is_match("2026-12-20"));
    assert!(worker.join().unwrap());
}
