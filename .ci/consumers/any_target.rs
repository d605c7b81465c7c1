//! Fixed answers from every engine and every kind of table. `check-install` runs this on the host,
//! and `check-cross` on targets of another byte order and pointer width.

use regex_aot::{__regex_tuned, StreamStatus, bytes, is_match, regex_set, stream};

/// Compiles a pattern under each tuning, and compares the groups of all its matches with `$want`.
macro_rules! check {
    ($pattern:tt, $text:expr, $want:expr) => {
        check!($pattern, $text, $want; "" "direct no-scan" "attempt-dfa" "dfa" "lazy no-scan" "backtrack starved" "tables");
    };
    ($pattern:tt, $text:expr, $want:expr; $($tuning:tt)*) => {$(
        let re = __regex_tuned!(text, $tuning, $pattern);
        compare(re, $tuning, $text, &$want);
    )*};
}

/// Each item of `want` is the groups of one match, joined by commas.
fn compare(re: &regex_aot::Regex, tuning: &str, text: &str, want: &[&str]) {
    // Scans and runs read in blocks, so the text is tried at several offsets.
    for padding in [0, 1, 7, 30, 61] {
        let text = format!("{0}{text}{0}", " ".repeat(padding));
        let context = format!("{re} tuned as {tuning:?} on {text:?}");
        let groups = re.captures_iter(&text).map(|captures| {
            let groups = captures.iter().map(|m| m.map_or("-", |m| m.as_str()));
            groups.collect::<Vec<_>>().join(",")
        });
        assert_eq!(groups.collect::<Vec<_>>(), want, "{context}");
        let found: Vec<_> = re.find_iter(&text).map(|m| m.as_str()).collect();
        let whole: Vec<_> = want.iter().flat_map(|m| m.split(',').next()).collect();
        assert_eq!(found, whole, "{context}");
        assert!(re.is_match(&text), "{context}");
    }
    assert!(!re.is_match("?!"), "{re} tuned as {tuning:?}");
}

fn literals() {
    check!(
        "0123456789abcdefg",
        "0123456789abcdefh 76543210 0123456789abcdefg",
        ["0123456789abcdefg"]
    );
    check!(
        "(?i)lantern-42",
        "LANTERN-42 lantern\r42 nretnal LanTerN-42",
        ["LANTERN-42", "LanTerN-42"]
    );
    check!("(?i)kσж", "KΣЖ \u{212A}ςж kσз", ["KΣЖ", "\u{212A}ςж"]);
    check!(
        "north|south|east|west|up|down",
        "htron west pu down nort south",
        ["west", "down", "south"]
    );
    check!(
        r"([a-z]+)@([a-z]+)\.org",
        "x@y.com ann@site.org",
        ["ann@site.org,ann,site"]
    );
}

fn unicode_classes() {
    check!(
        r"\b(\w+)=(\d+)\b",
        "höhe=42 ×=1 日本=٣٤ 𐐀=𝟗 a=1b",
        ["höhe=42,höhe,42", "日本=٣٤,日本,٣٤", "𐐀=𝟗,𐐀,𝟗"]
    );
    check!(
        r"(\p{Lu})\p{Ll}+|(\p{Han}{2})",
        "Ωμέγα ЖУК 漢字かな 𐐀𐐨",
        ["Ωμέγα,Ω,-", "漢字,-,漢字", "𐐀𐐨,𐐀,-"]
    );
    let text = b"\xFF\x01\x80\xFE\x80\x01";
    assert_eq!(
        bytes::regex!(r"(?-u)[\xF0-\xFF]\x80\x01")
            .find(text)
            .unwrap()
            .range(),
        3..6
    );
}

fn large_automata() {
    // Remembering ten digits takes 1,024 states, so a state's number takes two bytes.
    check!(
        "([01]*)1[01]{9}",
        "0111111111 0011000000000 10000000001",
        ["0011000000000,001", "1000000000,"]
    );
    // This one is too large for a DFA.
    check!("([01]*)1[01]{22}", "0110000000000000000000000", ["0110000000000000000000000,01"]; "" "lazy");
    let long = "ab".repeat(300);
    check!("(?:ab){300}", &format!("abab {long}a"), [long.as_str()]; "dfa" "lazy" "backtrack");
}

fn irregular_patterns() {
    check!(r"(?i)\b(\w+) \1\b", "the then Öl öL", ["Öl öL,Öl"]; "" "backtrack starved");
    check!(r"(?<=€)\d+(?!\d|%)", "€12% $3 €456", ["456"]; "" "backtrack starved");
    let text = format!("{}c aabab!", "a".repeat(40));
    check!(r"(a|aa|ab)+\1!", &text, ["aabab!,ab"]; "" "backtrack starved");
}

fn sets() {
    let set = regex_set!([
        r"\d+",
        "[a-z]+",
        r"\p{Greek}",
        "q$",
        "^x",
        r"\bon\b",
        "zz",
        r"(.)\1"
    ]);
    assert_eq!(Vec::from_iter(set.matches("x on 77 λ")), [0, 1, 2, 4, 5, 7]);
    let tokens = set
        .find_iter("12 ab λ")
        .map(|(index, m)| (index, m.as_str()));
    assert_eq!(Vec::from_iter(tokens), [(0, "12"), (1, "ab"), (2, "λ")]);

    // The members' bits fill more than one word.
    let set = regex_set!([
        "a0", "a1", "a2", "a3", "a4", "a5", "a6", "a7", "a8", "a9", "b0", "b1", "b2", "b3", "b4",
        "b5", "b6", "b7", "b8", "b9", "c0", "c1", "c2", "c3", "c4", "c5", "c6", "c7", "c8", "c9",
        "d0", "d1", "d2", "d3", "d4", "d5", "d6", "d7", "d8", "d9", "e0", "e1", "e2", "e3", "e4",
        "e5", "e6", "e7", "e8", "e9", "f0", "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9",
        "g0", "g1", "g2", "g3", "g4", "g5", "g6", "g7", "g8", "g9",
    ]);
    assert_eq!(
        Vec::from_iter(set.matches("g9 a1 d3 g3 g4")),
        [1, 33, 63, 64, 69]
    );
}

fn streams() {
    macro_rules! check_stream {
        ($pattern:tt, $text:expr, $want:expr) => {
            for chunk_len in 1..9 {
                let mut stream = stream!($pattern);
                for chunk in $text.as_bytes().chunks(chunk_len) {
                    assert_ne!(stream.push(chunk), StreamStatus::Failed);
                }
                assert_eq!(
                    stream.finish(),
                    $want,
                    "{} in chunks of {chunk_len}",
                    $pattern
                );
            }
        };
    }
    check_stream!(r"\b\p{Greek}+\b", "aλ λόγος x", Some(14));
    check_stream!("1[01]{9}x", "0000000000x 1000000000x.", Some(23));
    check_stream!("1[01]{22}x", "110x 10000000000000000000000x.", Some(29));
    check_stream!("1[01]{22}x", "00000000000000000000000x", None);

    // The compiler reads these tables itself, in the target's byte order.
    const { assert!(is_match!(r"^\p{Greek}+1[01]{9}$", "λόγος1000000000")) };
    const { assert!(!is_match!(r"^\p{Greek}+1[01]{9}$", "λόγος0100000000")) };
}

fn main() {
    literals();
    unicode_classes();
    large_automata();
    irregular_patterns();
    sets();
    streams();
    let order = if cfg!(target_endian = "big") {
        "big"
    } else {
        "little"
    };
    println!("{}-bit {order}-endian", usize::BITS);
}
