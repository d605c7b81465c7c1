//! PCRE2, for irregular patterns and for the backtracker's rule on empty loop iterations.

use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::{GaveUp, Oracle, parse};
use crate::{Groups, Kind};

/// The optimisations are off because they, not the matcher, are where PCRE2 has had wrong answers.
const SETTINGS: &str =
    "(*UTF)(*UCP)(*LF)(*NO_AUTO_POSSESS)(*NO_START_OPT)(*NO_DOTSTAR_ANCHOR)(*LIMIT_MATCH=50000)";

/// PCRE2 hides the text before the start offset, except as far as the longest look-behind reaches.
/// That is one character too few for a `\b` at the start of that look-behind.
const LONG_REACH: &str = "(?(DEFINE)(?<=.{999}))";

pub struct Pcre2(pcre2::bytes::Regex);

impl Pcre2 {
    /// Reads the pattern in PCRE2's own dialect, for text. `None` if PCRE2 refuses it.
    pub fn new(pattern: &str) -> Option<Pcre2> {
        let built = pcre2::bytes::Regex::new(&format!("{SETTINGS}{LONG_REACH}{pattern}"));
        built.ok().map(Pcre2)
    }

    /// Gives each class and assertion of a regular text pattern the regex crate's meaning, so that
    /// only the rule for loops is PCRE2's. `None` if the result is too large or loses a group.
    pub fn from_regular(pattern: &str) -> Option<Pcre2> {
        let hir = parse(pattern, Kind::Text)?;
        let mut groups = 0;
        Pcre2::new(&spell_out(&hir, &mut groups)?)
    }
}

impl Oracle for Pcre2 {
    fn kind(&self) -> Kind {
        Kind::Text
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Result<Option<Groups>, GaveUp> {
        let mut locations = self.0.capture_locations();
        let found = self.0.captures_read_at(&mut locations, haystack, at);
        let groups = |_| (0..locations.len()).map(|i| locations.get(i)).collect();
        Ok(found.map_err(|_| GaveUp)?.map(groups))
    }

    fn moves_start(&self) -> bool {
        self.0.as_str().contains(r"\K")
    }

    fn sees_offset(&self) -> bool {
        [r"\G", "(*SKIP)"]
            .iter()
            .any(|mark| self.0.as_str().contains(mark))
    }
}

/// Whether a regular pattern repeats something that can match the empty string. Only there do the
/// regex crate and a backtracker choose different matches.
pub fn has_empty_loop(pattern: &str, kind: Kind) -> bool {
    fn search(hir: &Hir) -> bool {
        let here = matches!(hir.kind(), HirKind::Repetition(repeat)
            if repeat.max != Some(1) && can_be_empty(&repeat.sub));
        here || hir.kind().subs().iter().any(search)
    }
    search(&parse(pattern, kind).expect("the pattern is regular"))
}

// `minimum_len` will not do: one branch that matches nothing makes it `None`.
fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) if repeat.min == 0 => true,
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
        other => other.subs().iter().all(can_be_empty),
    }
}

fn spell_out(hir: &Hir, groups: &mut u32) -> Option<String> {
    let escape = |character: char| format!(r"\x{{{:X}}}", u32::from(character));
    let mut each = |parts: &[Hir]| -> Option<Vec<String>> {
        parts.iter().map(|part| spell_out(part, groups)).collect()
    };
    Some(match hir.kind() {
        HirKind::Empty => String::new(),
        HirKind::Literal(literal) => str::from_utf8(&literal.0)
            .ok()?
            .chars()
            .map(escape)
            .collect(),
        HirKind::Class(class) if class.is_empty() => "(?!)".to_owned(),
        HirKind::Class(class) => {
            let class = match class {
                Class::Unicode(class) => class.clone(),
                Class::Bytes(class) => class.to_unicode_class()?,
            };
            let ranges = class.iter();
            let ranges = ranges.map(|range| escape(range.start()) + "-" + &escape(range.end()));
            format!("[{}]", ranges.collect::<String>())
        }
        HirKind::Look(look) => spell_out_look(*look),
        HirKind::Concat(parts) => each(parts)?.concat(),
        HirKind::Alternation(branches) => format!("(?:{})", each(branches)?.join("|")),
        HirKind::Capture(group) => {
            *groups += 1;
            (group.index == *groups).then_some(())?;
            format!("({})", spell_out(&group.sub, groups)?)
        }
        HirKind::Repetition(repeat) => {
            let max = repeat.max.map_or(String::new(), |max| max.to_string());
            let lazy = if repeat.greedy { "" } else { "?" };
            let body = spell_out(&repeat.sub, groups)?;
            format!("(?:{body}){{{},{max}}}{lazy}", repeat.min)
        }
    })
}

fn spell_out_look(look: Look) -> String {
    const ASCII: &str = "[0-9A-Za-z_]";
    const UNICODE: &str = r"[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]";
    let template = match look {
        Look::Start => r"\A",
        Look::End => r"\z",
        Look::StartLF => r"(?<![^\n])",
        Look::EndLF => r"(?![^\n])",
        Look::StartCRLF => r"(?<![^\r\n])(?!(?<=\r)\n)",
        Look::EndCRLF => r"(?![^\r\n])(?!(?<=\r)\n)",
        Look::WordAscii | Look::WordUnicode => "(?:(?<=W)(?!W)|(?<!W)(?=W))",
        Look::WordAsciiNegate | Look::WordUnicodeNegate => "(?:(?<=W)(?=W)|(?<!W)(?!W))",
        Look::WordStartAscii | Look::WordStartUnicode => "(?<!W)(?=W)",
        Look::WordEndAscii | Look::WordEndUnicode => "(?<=W)(?!W)",
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => "(?<!W)",
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => "(?!W)",
    };
    let unicode = regex_syntax::hir::LookSet::singleton(look).contains_word_unicode();
    template.replace('W', if unicode { UNICODE } else { ASCII })
}
