//! One of the survey's patterns, and its three texts.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result};
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, Look, LookSet};

use super::dice::Dice;
use super::domain::Domain;
use super::pattern;
use super::sampler::Sampler;
use crate::search::peers;
use crate::search::spec::{Model, Patterns, Search};

const TEXT_BYTES: usize = 32_000;

/// How many lines are drawn in search of one that matches, or does not, as its text requires.
const ATTEMPTS: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum TextKind {
    /// Ordinary lines, of which some or all have a match put in.
    Matching,
    /// The same with a fault in each match.
    Near,
    /// Ordinary lines alone, sometimes of another domain. They may match by chance.
    Unrelated,
}

impl TextKind {
    pub const ALL: [TextKind; 3] = [TextKind::Matching, TextKind::Near, TextKind::Unrelated];
}

impl fmt::Display for TextKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            TextKind::Matching => "matching",
            TextKind::Near => "near",
            TextKind::Unrelated => "unrelated",
        })
    }
}

/// A pattern's number with one of its texts, written as `17/near`.
#[derive(Clone, Copy)]
pub struct RowId {
    pub number: usize,
    pub text: TextKind,
}

impl fmt::Display for RowId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.text)
    }
}

impl FromStr for RowId {
    type Err = anyhow::Error;

    fn from_str(id: &str) -> Result<Self> {
        let parse = || {
            let (number, text) = id.trim_start_matches("survey/").split_once('/')?;
            let text = TextKind::ALL
                .into_iter()
                .find(|kind| kind.to_string() == text)?;
            let number = number.parse().ok()?;
            Some(RowId { number, text })
        };
        parse().with_context(|| format!("`{id}` is not N/matching, N/near or N/unrelated"))
    }
}

/// It depends on its seed and number alone, so it can be rebuilt without the others.
pub struct Case {
    seed: u64,
    number: usize,
    pub domain: Domain,
    pub pattern: String,
    pub model: Model,
    unicode: bool,
    hir: Hir,
}

impl Case {
    pub fn new(seed: u64, number: usize) -> Self {
        let dice = &mut Dice::new(&[seed, number as u64]);
        let domain = dice.weighted(&Domain::WEIGHTS);
        let unicode = domain.needs_unicode() || (!domain.is_bytes() && dice.percent(80));
        let model = match dice.below(if domain.is_bytes() { 3 } else { 6 }) {
            0 => Model::Count,
            1 => Model::CountSpans,
            2 if domain.is_bytes() => Model::CountCaptures,
            2 | 3 => Model::Grep,
            _ => Model::GrepCaptures,
        };
        loop {
            let pattern = pattern::compose(domain, &model, unicode, dice);
            let hir = ParserBuilder::new().utf8(unicode).build().parse(&pattern);
            let hir = hir.unwrap_or_else(|error| panic!("a composed pattern is bad: {error}"));
            if hir.properties().minimum_len() > Some(0) {
                return Case {
                    seed,
                    number,
                    domain,
                    pattern,
                    model,
                    unicode,
                    hir,
                };
            }
        }
    }

    /// The name of its code in the generated program.
    pub fn id(&self) -> String {
        format!("survey/{}/{}", self.seed, self.number)
    }

    pub fn search(&self) -> Search {
        Search {
            model: self.model.clone(),
            patterns: Patterns::One(self.pattern.clone()),
            unicode: self.unicode,
        }
    }

    /// The texts, in the order of [`TextKind::ALL`].
    pub fn texts(&self) -> Result<[Vec<u8>; 3]> {
        let mut dice = Dice::new(&[self.seed, self.number as u64, 1]);
        let layout = dice.below(36);
        let ordinary = dice.join(40..=40, "", |dice| self.domain.line(layout, dice));
        let mut writer = Writer {
            case: self,
            sampler: Sampler::new(&self.hir, self.domain, &ordinary, &mut dice),
            judge: peers::bytes_regex(&self.pattern)?,
            layout,
            dice,
        };
        Ok(TextKind::ALL.map(|kind| writer.text(kind)))
    }
}

struct Writer<'c> {
    case: &'c Case,
    sampler: Sampler,
    judge: regex::bytes::Regex,
    layout: usize,
    dice: Dice,
}

impl Writer<'_> {
    fn text(&mut self, kind: TextKind) -> Vec<u8> {
        let mut domain = self.case.domain;
        let planted_percent = match kind {
            TextKind::Matching => self.dice.pick(&[100, 100, 30, 4]),
            TextKind::Near => self.dice.pick(&[100, 100, 30]),
            TextKind::Unrelated => 0,
        };
        if kind == TextKind::Unrelated && self.dice.percent(35) {
            let other = self.dice.weighted(&Domain::WEIGHTS);
            if !(other.is_bytes() && self.case.unicode) {
                domain = other;
            }
        }
        let line_end: &[u8] = match domain {
            Domain::Binary => b"",
            Domain::Utf16 => b"\n\0",
            _ => b"\n",
        };
        let mut text = Vec::new();
        while text.len() < TEXT_BYTES {
            if self.dice.percent(planted_percent) {
                text.extend(self.planted_line(kind));
            } else {
                text.extend(domain.encode(&domain.line(self.layout, &mut self.dice)));
            }
            text.extend(line_end);
        }
        text
    }

    fn planted_line(&mut self, kind: TextKind) -> Vec<u8> {
        let matching = kind == TextKind::Matching;
        for _ in 1..ATTEMPTS {
            let line = self.line_with_sample(matching);
            if self.judge.is_match(&line) == matching {
                return line;
            }
        }
        self.line_with_sample(matching)
    }

    /// An ordinary line with a sample in it, cut where the pattern is anchored.
    fn line_with_sample(&mut self, matching: bool) -> Vec<u8> {
        let (domain, dice) = (self.case.domain, &mut self.dice);
        let sample = if matching {
            self.sampler.matching(dice)
        } else {
            self.sampler.spoilt(dice)
        };
        let ordinary: Vec<_> = domain.line(self.layout, dice).chars().collect();
        // An even place keeps UTF-16 aligned.
        let (before, after) = ordinary.split_at(dice.range(0..=ordinary.len()) & !1);
        let space = ordinary.iter().find(|&&c| c == ' ' && !domain.is_bytes());

        let properties = self.case.hir.properties();
        let has = |set: LookSet, looks: [Look; 2]| looks.iter().any(|&look| set.contains(look));
        let mut line = String::new();
        if !has(properties.look_set_prefix(), [Look::Start, Look::StartLF]) {
            line.extend(before.iter().chain(space));
        }
        line.extend(sample);
        if !has(properties.look_set_suffix(), [Look::End, Look::EndLF]) {
            line.extend(space.into_iter().chain(after));
        }
        domain.encode(&line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn patterns_are_valid_varied_and_decided_by_the_seed() {
        let patterns = |seed| (1..=200).map(move |number| Case::new(seed, number).pattern);
        assert!(patterns(1).take(10).eq(patterns(1).take(10)));
        let distinct: HashSet<_> = patterns(1).chain(patterns(2)).collect();
        assert!(distinct.len() > 380, "{}", distinct.len());
    }

    #[test]
    fn matching_text_mostly_has_more_matches_than_near_text() {
        let has_more = |case: &Case| {
            let regex = peers::bytes_regex(&case.pattern).unwrap();
            let [matching, near, _] = case.texts().unwrap().map(|text| {
                assert!(!case.unicode || str::from_utf8(&text).is_ok());
                let lines = text.split(|&byte| byte == b'\n');
                lines.filter(|line| regex.is_match(line)).count()
            });
            matching > near
        };
        let cases = (1..=20).map(|number| Case::new(1, number));
        let count = cases.filter(has_more).count();
        assert!(count >= 14, "{count}");
    }
}
