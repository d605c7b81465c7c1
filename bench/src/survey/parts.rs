//! The smallest parts of a pattern, for each kind of text: literals, classes, fields, separators.

use regex_syntax::escape;

use super::dice::Dice;
use super::domain::Domain::{self, *};
use super::domain::{KEYS, KEYWORDS, LEVELS, METHODS, TAGS, binary_field, widen};
use super::language::capitalise;

/// A literal that someone might search this text for, escaped.
pub fn literal(domain: Domain, dice: &mut Dice) -> String {
    let term = domain.term(dice);
    let text = match (domain, dice.below(10)) {
        (Dna, _) => dice.string("ACGT", 3..=12),
        (Hex, 0..4) => "0".repeat(dice.range(2..=40)) + &dice.string("123456789abcdef", 1..=6),
        (Hex, _) => dice.string("0123456789abcdef", 2..=10),
        (Binary, _) => {
            let fields = dice.join(1..=3, "", binary_field) + term;
            fields.chars().take(dice.range(2..=16)).collect()
        }
        (Utf16, _) => widen(term),
        (Log, 0) => dice.word(LEVELS).to_owned(),
        (Log, 1) => dice.word(METHODS).to_owned(),
        (Log | Code | Markup, 2..5) => dice.word(KEYS).to_owned(),
        (Code, 5..8) => dice.word(KEYWORDS).to_owned(),
        (_, 8) => capitalise(term),
        (_, 9) => [domain.word(dice), term].join(domain.language().space),
        _ => term.to_owned(),
    };
    let quote = |c: char| match c {
        ' '..='~' => escape(&c.to_string()),
        _ if domain.is_bytes() => format!(r"\x{:02X}", c as u32),
        _ => c.to_string(),
    };
    text.chars().map(quote).collect()
}

/// What matches one character, ready to be repeated.
pub fn class(domain: Domain, dice: &mut Dice) -> &'static str {
    let choices = match domain {
        Dna => "[ACGT] [ACGT] [AT] [GC] [AG] [CT] [^A] [ACG] A T . (?:CA) (?:CAG) (?:[ACGT]{3})",
        Hex => {
            r"[0-9a-f] [0-9a-f] [[:xdigit:]] \d [a-f] 0 f [1-9a-f] [89ab] (?:00) (?:[0-9a-f]{2})"
        }
        Binary => {
            r"\x00 \xFF [^\x00] [\x20-\x7E] [\x80-\xFF] [\x00-\x1F] [\x01-\x08] (?s:.) \w (?:\x00\x00)"
        }
        Utf16 => r"(?:[a-z]\x00) (?:\w\x00) (?:[\x20-\x7E]\x00) (?:\d\x00) (?:[A-Z]\x00) (?:.\x00)",
        Log | Csv | Code | Markup if dice.percent(70) => {
            r"\w \w \d \d \S \S [0-9] [A-Z] [a-z_] [\w.-] [A-Za-z0-9_-] [0-9a-fA-F] [^\s,;] [^=\s] \D"
        }
        _ if dice.percent(15) => r"\S \d \W [^\s.,] [^\W\d]",
        _ => domain.language().letters,
    };
    dice.word(choices)
}

/// What stands between two parts.
pub fn separator(domain: Domain, dice: &mut Dice) -> &'static str {
    dice.pick::<&str>(match domain {
        Dna | Hex | Binary => &[""],
        Utf16 => &["", r" \x00", r"(?:\s\x00)+"],
        Chinese => &["", "", "", "的", "[，。、]", r"\s*"],
        Csv => &[",", ",", ",", r",\s*", r"\s*,\s*", "[,;]", r"\t", r"\|"],
        Log => &[
            " ", " ", " ", r"\s+", r"\s+", r"\s", " +", ": ", " - ", r"[ \t]+",
        ],
        Code => &[
            r"\s+", r"\s*", " ", r"\s*=\s*", r"\.", r",\s*", r"\s*:\s*", "_",
        ],
        Markup => &["", r"\s*", r"\s+", " "],
        _ => &[" ", " ", r"\s+", r"\s+", r"\s", r"\W+", "[ -]", r",?\s+"],
    })
}

/// A number, date, address or the like, spelt in one of the ways that people spell it.
pub fn field(dice: &mut Dice) -> String {
    let d = dice.word(r"\d \d [0-9]");
    let x = dice.word("[0-9a-f] [0-9a-fA-F] [[:xdigit:]]");
    let name = dice.word(r"\w [\w.-] [a-z0-9-] [A-Za-z0-9._%+-] [^\s/@]");
    let octet = match dice.below(3) {
        0 => format!("(?:25[0-5]|2[0-4]{d}|[01]?{d}{d}?)"),
        1 => format!("{d}+"),
        _ => format!("{d}{{1,3}}"),
    };
    let mut either = |choices| dice.word(choices);
    let (dash, zone) = (
        either("- - / [-/.]"),
        either(r"Z? (?:Z|[+-]\d{2}:?\d{2})? (?:\.\d+)?"),
    );
    let (scheme, domain) = (
        either(r"https? [a-z]+ (?:https?|ftp)"),
        either(r"[a-z]{2,} \w+ com"),
    );
    match dice.below(18) {
        0 | 1 => format!("{d}+"),
        2 => format!(r"-?{d}+(?:\.{d}+)?"),
        3 => format!(r"[+-]?(?:{d}+\.?{d}*|\.{d}+)(?:[eE][+-]?{d}+)?"),
        4 => format!("{d}{{4}}{dash}{d}{{2}}{dash}{d}{{2}}"),
        5 => format!("{d}{{1,2}}:{d}{d}(?::{d}{d})?"),
        6 => format!("{d}{{4}}-{d}{d}-{d}{d}[T ]{d}{d}:{d}{d}:{d}{d}{zone}"),
        7 => format!(r"{octet}(?:\.{octet}){{3}}"),
        8 => format!(r"(?:{x}{{1,4}}:){{2,7}}{x}{{1,4}}"),
        9 => format!("{x}{{8}}(?:-{x}{{4}}){{3}}-{x}{{12}}"),
        10 => format!("(?:0x)?{x}{{{}}}", dice.word("8 32 40 64 4,16 6,")),
        11 => format!(r"{name}+@{name}+\.{domain}"),
        12 => format!(r"{scheme}://{name}+(?::{d}+)?(?:/\S*)?"),
        13 => format!("(?:/{name}+)+"),
        14 => format!(r"(?:{name}+\.)+{domain}"),
        15 => format!(r"{d}+(?:\.{d}+)?\s?(?:ms|s|[kMG]B|%)"),
        16 => format!(r"[A-Z][a-z]{{2}} +{d}{{1,2}}"),
        _ => format!("[A-Za-z0-9+/]{{{},}}={{0,2}}", dice.range(12..=60)),
    }
}

/// Text between delimiters.
pub struct Quoted {
    pub open: String,
    pub inside: String,
    pub close: String,
}

pub fn quoted(domain: Domain, dice: &mut Dice) -> Quoted {
    let pair = dice.word(match domain {
        Csv => r#""~""#,
        Log => r#""~" "~" \[~\] \[~\] \(~\) '~' <~>"#,
        Code => r#""~" "~" '~' \(~\) \{~\} \[~\] /\*~\*/ `~`"#,
        Markup => r#""~" <~> <!--~--> tag tag tag"#,
        Chinese => "「~」 “~” （~） 《~》",
        _ => r#""~" "~" \(~\) '~'"#,
    });
    let tag = dice.word(TAGS);
    let element = format!("<{tag}{}>~</{tag}>", dice.pick(&["", "[^>]*", r"\b.*?"]));
    let (open, close) = pair
        .split_once('~')
        .or(element.split_once('~'))
        .unwrap_or_default();
    let is_one_character = close.trim_start_matches('\\').chars().count() == 1;
    let inside = match dice.below(if is_one_character { 12 } else { 4 }) {
        0 => ".*?".to_owned(),
        1 => dice.word(r".* .+? (?s:.*?) [\s\S]*?").to_owned(),
        2 | 3 => format!(".{{0,{}}}?", dice.pick(&[20, 50, 100, 200, 500, 1000])),
        4..7 => format!("[^{close}]{}", dice.word("* * + {1,64} {0,200}")),
        7 | 8 if domain == Csv => {
            format!("(?:[^{close}]{}|{close}{close})*", dice.pick(&["", "*"]))
        }
        7 | 8 => format!(r"(?:[^{close}\\]|\\.)*"),
        9 => format!(r"[^{close}\\]*(?:\\.[^{close}\\]*)*"),
        10 => format!(r"(?:\\.|[^{close}\\\n]+)*"),
        _ => format!(r"(?:\\{close}|.)*?"),
    };
    Quoted {
        open: open.to_owned(),
        inside,
        close: close.to_owned(),
    }
}
