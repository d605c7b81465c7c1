//! The kinds of text that patterns are written for, and ordinary lines of each.

use std::fmt;
use std::sync::LazyLock;

use super::dice::Dice;
use super::language::{self, Language, capitalise};

pub const LEVELS: &str = "INFO INFO INFO DEBUG WARN ERROR TRACE FATAL";
pub const METHODS: &str = "GET GET GET POST PUT DELETE HEAD PATCH";
pub const KEYS: &str = "user host path status elapsed id version request size level source target \
                        session token key name port error retry region password value type";
pub const KEYWORDS: &str = "if else for while return let const fn def class import from match self \
                            true false null new pub static struct try catch async await";
pub const TAGS: &str = "div span a p td tr li b title h1 script item";
const HEX_DIGITS: &str = "0123456789abcdef";

#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    English,
    French,
    Russian,
    Greek,
    Chinese,
    Log,
    Csv,
    Code,
    Markup,
    Dna,
    Hex,
    /// The characters of this text and the next are bytes.
    Binary,
    Utf16,
}
use Domain::*;

const LANGUAGES: [&Language; 5] = [
    &language::ENGLISH,
    &language::FRENCH,
    &language::RUSSIAN,
    &language::GREEK,
    &language::CHINESE,
];

static VOCABULARIES: LazyLock<[Vec<String>; 5]> =
    LazyLock::new(|| LANGUAGES.map(Language::vocabulary));

impl Domain {
    pub const WEIGHTS: [(usize, Domain); 13] = [
        (14, English),
        (5, French),
        (9, Russian),
        (4, Greek),
        (7, Chinese),
        (18, Log),
        (9, Csv),
        (11, Code),
        (6, Markup),
        (4, Dna),
        (4, Hex),
        (5, Binary),
        (4, Utf16),
    ];

    pub fn is_bytes(self) -> bool {
        matches!(self, Binary | Utf16)
    }

    pub fn needs_unicode(self) -> bool {
        self.language_index() > 0
    }

    fn language_index(self) -> usize {
        let foreign = [French, Russian, Greek, Chinese];
        foreign.iter().position(|&d| d == self).map_or(0, |i| i + 1)
    }

    pub fn language(self) -> &'static Language {
        LANGUAGES[self.language_index()]
    }

    /// A word, as often as a text has it.
    pub fn word(self, dice: &mut Dice) -> &'static str {
        let words = &VOCABULARIES[self.language_index()];
        // Skewing only the tail keeps any one word from filling a sixth of the text.
        let index = dice.skewed(words.len() - 8) + dice.below(8);
        &words[index]
    }

    /// A word that someone might search for: mostly a rare one.
    pub fn term(self, dice: &mut Dice) -> &'static str {
        let words = &VOCABULARIES[self.language_index()];
        if dice.percent(25) {
            self.word(dice)
        } else {
            &words[dice.below(words.len())]
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        if self.is_bytes() {
            text.chars().map(|byte| byte as u8).collect()
        } else {
            text.into()
        }
    }

    /// An ordinary line, without its end. `layout` is the same for all the lines of a text.
    pub fn line(self, layout: usize, dice: &mut Dice) -> String {
        match self {
            English | French | Russian | Greek | Chinese => {
                dice.join(1..=3, self.language().space, |dice| self.clause(dice))
            }
            Log => log_line(layout, dice),
            Csv => {
                let columns = 4 + layout % 9;
                dice.join(columns..=columns, ",", csv_field)
            }
            Code => " ".repeat(4 * dice.below(4)) + &statement(dice),
            Markup => dice.join(1..=3, "", element),
            Dna => dice.string(["ACGT", "AATTCG"][layout % 2], 70..=70),
            Hex if layout.is_multiple_of(2) => dice.string(HEX_DIGITS, 64..=64),
            Hex => format!("{:0>64}", dice.string(HEX_DIGITS, 2..=16)),
            Binary => dice.join(2..=8, "", binary_field),
            Utf16 => widen(&English.line(layout, dice)),
        }
    }

    fn clause(self, dice: &mut Dice) -> String {
        let language = self.language();
        let words = dice.join(3..=11, language.space, |dice| match dice.below(50) {
            0 => number(dice),
            1 | 2 => capitalise(self.term(dice)),
            3 => format!("\"{}\"", self.word(dice)),
            _ => self.word(dice).to_owned(),
        });
        capitalise(&words) + dice.word(language.stops)
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            English => "English",
            French => "French",
            Russian => "Russian",
            Greek => "Greek",
            Chinese => "Chinese",
            Log => "log",
            Csv => "CSV",
            Code => "code",
            Markup => "markup",
            Dna => "DNA",
            Hex => "hex",
            Binary => "binary",
            Utf16 => "UTF-16",
        })
    }
}

/// ASCII text as UTF-16LE.
pub fn widen(text: &str) -> String {
    text.chars().flat_map(|c| [c, '\0']).collect()
}

fn number(dice: &mut Dice) -> String {
    dice.skewed(1_000_000).to_string()
}

fn words(most: usize, separator: &str, dice: &mut Dice) -> String {
    dice.join(1..=most, separator, |dice| English.word(dice).to_owned())
}

fn date(dice: &mut Dice) -> String {
    format!("2026-{:02}-{:02}", dice.range(1..=12), dice.range(1..=28))
}

fn address(dice: &mut Dice) -> String {
    dice.join(4..=4, ".", |dice| dice.below(256).to_string())
}

fn value(dice: &mut Dice) -> String {
    match dice.below(8) {
        0 | 1 => number(dice),
        2 => format!("{}.{}", number(dice), dice.below(100)),
        3 => format!("\"{}\"", words(5, " ", dice)),
        4 => format!("/{}", words(4, "/", dice)),
        5 => dice.string(HEX_DIGITS, 8..=32),
        _ => English.term(dice).to_owned(),
    }
}

fn log_line(layout: usize, dice: &mut Dice) -> String {
    let time = [24, 60, 60].map(|end| format!("{:02}", dice.below(end)));
    let (time, day, level) = (time.join(":"), date(dice), dice.word(LEVELS));
    let (name, message) = (English.term(dice), words(10, " ", dice));
    match layout % 4 {
        0 => format!("{day} {time} {level} [{name}] {message}: {}", value(dice)),
        1 => format!("Mar 14 {time} node {name}[{}]: {message}", number(dice)),
        2 => {
            let pair = |dice: &mut Dice| format!("{}={}", dice.word(KEYS), value(dice));
            format!("{day}T{time}Z {level} {}", dice.join(2..=7, " ", pair))
        }
        _ => format!(
            "{} - - [{day}:{time} +0000] \"{} /{} HTTP/1.1\" {} {} \"https://{name}.example/\"",
            address(dice),
            dice.word(METHODS),
            words(4, "/", dice),
            dice.word("200 200 304 404 500"),
            number(dice),
        ),
    }
}

fn csv_field(dice: &mut Dice) -> String {
    match dice.below(12) {
        0 => String::new(),
        1 => date(dice),
        2 => format!("\"{}\"", words(4, ", ", dice)),
        3 => format!("{}@{}.example", words(2, ".", dice), English.term(dice)),
        4 => capitalise(&words(3, " ", dice)),
        _ => value(dice),
    }
}

fn statement(dice: &mut Dice) -> String {
    let (keyword, name) = (dice.word(KEYWORDS), words(3, "_", dice));
    let call = format!("{}({})", English.term(dice), dice.join(0..=3, ", ", value));
    match dice.below(8) {
        0 => format!("// {}", words(12, " ", dice)),
        1 => "}".to_owned(),
        2 => format!("{keyword} {name} {} {call} {{", dice.word("== < != &&")),
        3 => format!("\"{}\": {},", dice.word(KEYS), value(dice)),
        4 => format!("{name}[{}] = '{}\\n';", number(dice), words(4, " ", dice)),
        5 => format!("self.{name}.{call};"),
        _ => format!("{keyword} {name} = {call};"),
    }
}

fn element(dice: &mut Dice) -> String {
    let attribute = |dice: &mut Dice| format!(" {}=\"{}\"", dice.word(KEYS), words(2, "-", dice));
    let (tag, attributes) = (dice.word(TAGS), dice.join(0..=2, "", attribute));
    format!("<{tag}{attributes}>{}</{tag}>", words(8, " ", dice))
}

pub fn binary_field(dice: &mut Dice) -> String {
    let byte = |dice: &mut Dice| char::from(dice.below(256) as u8).to_string();
    match dice.below(8) {
        0 | 1 => "\0".repeat(dice.skewed(120)),
        2 => "\u{ff}".repeat(dice.skewed(24)),
        3 => format!("\0\0\0{}", byte(dice)),
        4 => format!("{}\0\0\0", byte(dice)),
        5 => format!("{}\0", English.term(dice)),
        _ => dice.join(1..=24, "", byte),
    }
}
