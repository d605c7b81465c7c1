//! Rule sets, wide alternations and lists of words through the macros, beside the regex crate.

use regex_aot::{Regex, RegexSet, bytes, pattern, regex, regex_match, regex_set};

pattern!(
    WORDS = "sam|samwise|frodo|fro|bilbo|merry|pippin|gandalf|aragorn|legolas|gimli|boromir|faramir|\
    eowyn|eomer|theoden|elrond|arwen|galadriel|saruman|sauron|gollum|smeagol|treebeard|shelob|\
    denethor|celeborn|haldir|isildur|elendil|radagast|beorn|bard|thorin|balin|dwalin|kili|fili|\
    dori|nori|oin|gloin|bifur|bofur|bombur|smaug|azog|bolg|thranduil|glorfindel|cirdan|grima|\
    hama|gamling|imrahil|beregond|bergil|ioreth|lobelia|rosie|фродо|сэм|佛罗多|山姆"
);
pattern!(
    RULES = concat!(
        r"(?i:[\w.-]{0,30}?alpha[ \w]{0,20}=\s*(\w{8}))|(?i:[\w.-]{0,30}?beta[ \w]{0,20}=\s*(\w{9}))|",
        r"\b(ghp_[a-z0-9]{6})\b|; {0,2}(Nexus[^;/]{1,100}?)(?: Build|\))|; {0,2}(Nex\w+)|.*fatal.*|",
        r"foo(?:a|aa)+;|(\w+)@example|xox[abp]-\d+|BEGIN(?s:.*?)END|^first|last$|(жу+к)|samwise|\d{4}|",
        "sam(?:wise)? gamgee"
    )
);

const TEXT: &str = "first Samwise and samwise gamgee, ſam, FRODO frodos Фродо 山姆; my_ALPHA key = abcd1234 \
    beta=123456789 ghp_abc123 (Linux; Nexus 5 Build; Nexty) bob@example\nxoxb-12 a fatal slip\n\
    BEGIN 2024\nжуук END fooaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa fooaa; last";

static ALTERNATIONS: [&Regex; 5] = [
    regex!(WORDS!()),
    regex!(concat!(r"(?i)\b(", WORDS!(), r")\b")),
    regex!(concat!("(?:", WORDS!(), r")\s+(\w+)")),
    regex!(RULES!()),
    regex!(concat!(RULES!(), "|", WORDS!())),
];

#[rustfmt::skip]
static SET: &RegexSet = regex_set!([
    r"(?i)[\w.-]{0,30}?alpha[ \w]{0,20}=\s*(\w{8})", r"\bghp_[a-z0-9]{6}\b", "sam", "samwise", "sam", "",
    r"; {0,2}(Nexus[^;/]{1,100}?)(?: Build|\))", ".*fatal.*", "foo(?:a|aa)+;", "absent.*", r"\d{4}", r"\d{40}",
    "^first", "last$", "(?i)ЖУ+К", WORDS!(),
]);

/// Ends of the text, so that matches are cut and anchors move.
fn haystacks() -> impl Iterator<Item = &'static str> {
    let cuts = TEXT
        .char_indices()
        .step_by(7)
        .map(|(at, _)| TEXT.split_at(at));
    cuts.flat_map(|(start, end)| [start, end])
}

#[test]
fn wide_alternations_agree_with_the_regex_crate() {
    for re in ALTERNATIONS {
        let oracle = ::regex::Regex::new(re.as_str()).unwrap();
        for text in haystacks() {
            let ours = re
                .captures_iter(text)
                .map(|groups| Vec::from_iter(groups.iter().map(|group| Some(group?.range()))));
            let theirs = oracle
                .captures_iter(text)
                .map(|groups| Vec::from_iter(groups.iter().map(|group| Some(group?.range()))));
            assert_eq!(
                Vec::from_iter(ours),
                Vec::from_iter(theirs),
                "{re} on {text:?}"
            );
            assert_eq!(re.is_match(text), oracle.is_match(text), "{re} on {text:?}");
        }
    }
}

#[test]
fn a_set_agrees_with_the_regex_crate() {
    let oracle = ::regex::RegexSet::new(SET.patterns()).unwrap();
    let union = ::regex::Regex::new(&format!("(?:{})", SET.patterns().join(")|(?:"))).unwrap();
    for text in haystacks() {
        assert!(
            SET.matches(text).iter().eq(oracle.matches(text).iter()),
            "{text:?}"
        );
        let spans = SET.find_iter(text).map(|(_, found)| found.range());
        assert!(
            spans.eq(union.find_iter(text).map(|found| found.range())),
            "{text:?}"
        );
    }
}

#[test]
fn members_may_be_irregular_or_on_bytes() {
    #[rustfmt::skip]
    let set = bytes::regex_set!([
        r"(?<!\w)key\d+(?!\w)", r"(\w+) and \1", r"(?>ab|abc)d!", r"(?-u:\xFF\xFE)BOM", r"one\b", "two", "three", r"(?<=é)four",
    ]);
    let matches = |text: &[u8]| Vec::from_iter(set.matches(text));
    assert_eq!(
        matches(b"key12 x and x abd! \xFF\xFEBOM \xC3\xA9four"),
        [0, 1, 2, 3, 7]
    );
    assert_eq!(
        matches(b"akey12 key1a x and y abcd! BOM ones four two"),
        [5]
    );
    let found = set
        .find_iter(b"two key1 a and a")
        .map(|(index, found)| (index, found.range()));
    assert_eq!(Vec::from_iter(found), [(5, 0..3), (0, 4..8), (1, 9..16)]);
}

#[test]
fn the_first_arm_that_matches_wins() {
    let arm = |text| {
        regex_match!(text, {
            r".*?(?<name>\w{1,40})@example.{0,20}" => name,
            r".*alpha.{0,20}=(?<value>\w{3}).*" => value,
            ".*one.*" => "1", ".*two.*" => "2", ".*three.*" => "3", ".*four.*" => "4", ".*five" => "5", "six" => "6",
            _ => "other",
        })
    };
    let texts = [
        "two s@example",
        "one alpha =abcd",
        "two or one",
        "a five",
        "five a",
        "six",
        "a six",
    ];
    assert_eq!(
        texts.map(arm),
        ["s", "abc", "1", "5", "other", "6", "other"]
    );
}

#[test]
fn searches_need_no_heap_and_little_stack() {
    let text = TEXT.repeat(20) + "foo" + &"a".repeat(20_000);
    let search = move || {
        let counted = allocation_counter::measure(|| {
            assert!(
                ALTERNATIONS
                    .iter()
                    .all(|re| re.captures_iter(&text).count() >= 20)
            );
            assert_eq!(SET.matches(&text).iter().count(), 13);
        });
        assert_eq!(counted.count_total, 0);
    };
    std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(search)
        .unwrap()
        .join()
        .unwrap();
}
