//! Composes patterns of the kinds that people write.

use super::dice::Dice;
use super::domain::Domain::{self, *};
use super::parts::{self, Quoted};
use crate::search::definition::NO_UNICODE;
use crate::search::spec::Model;

/// How deep alternations, options and lists go.
const DEEPEST: usize = 2;

#[derive(Clone, Copy)]
enum Piece {
    Literal,
    Keywords,
    Run,
    /// A word of some shape: with a given stem or ending, or capitalised.
    Shape,
    Field,
    Quoted,
    Assignment,
    /// A field that is whatever comes before the next separator.
    Anything,
    List,
    Choice,
}

/// The weight of each [`Piece`], in the order above.
fn pieces(domain: Domain) -> [(usize, Piece); 10] {
    use Piece::*;
    let weights = match domain {
        English | French | Russian | Greek | Chinese => [24, 16, 24, 16, 3, 5, 0, 2, 6, 4],
        Log => [12, 8, 18, 0, 26, 12, 9, 9, 3, 3],
        Csv => [3, 4, 14, 2, 22, 12, 0, 26, 5, 12],
        Code => [18, 14, 18, 6, 8, 16, 8, 2, 6, 4],
        Markup => [14, 8, 12, 2, 8, 36, 10, 3, 3, 4],
        Dna | Hex | Binary | Utf16 => [42, 14, 36, 0, 0, 0, 0, 0, 3, 5],
    };
    let all = [
        Literal, Keywords, Run, Shape, Field, Quoted, Assignment, Anything, List, Choice,
    ];
    std::array::from_fn(|index| (weights[index], all[index]))
}

struct Composer<'d> {
    dice: &'d mut Dice,
    domain: Domain,
    /// The chance, in percent, that a piece is a group.
    grouping: usize,
    /// The separator that the pattern mostly uses.
    separator: &'static str,
}

/// A pattern with its flags written in. It may match the empty string.
pub fn compose(domain: Domain, model: &Model, unicode: bool, dice: &mut Dice) -> String {
    let mut composer = Composer {
        separator: parts::separator(domain, dice),
        grouping: if matches!(model, Model::GrepCaptures | Model::CountCaptures) {
            70
        } else {
            8
        },
        dice,
        domain,
    };
    let body = composer.body();
    let by_line = matches!(model, Model::Grep | Model::GrepCaptures);
    let anchored = composer.anchor(body, by_line);
    let mut flags = String::from(if unicode { "" } else { NO_UNICODE });
    if domain != Binary && dice.percent(18) {
        flags += "(?i)";
    }
    if dice.percent(if domain.is_bytes() { 70 } else { 6 }) {
        flags += "(?s)";
    }
    flags + &anchored
}

impl Composer<'_> {
    fn body(&mut self) -> String {
        let is_record = matches!(self.domain, Log | Csv);
        let has_words = !matches!(self.domain, Dna | Hex | Binary | Utf16 | Chinese);
        match self.dice.below(100) {
            0..35 if is_record => {
                let fields = self.dice.range(3..=10);
                self.sequence(fields, 0)
            }
            35..50 => [self.piece(1), self.gap(), self.piece(1)].concat(),
            50..54 => self.context(),
            54..60 if has_words => self.word_window(),
            60..66 => {
                let rules: Vec<_> = (0..self.dice.range(2..=8))
                    .map(|_| self.short_sequence(1))
                    .collect();
                format!("(?:{})", rules.join("|"))
            }
            _ => {
                let count = self.dice.pick(&[1, 1, 2, 2, 2, 3, 3, 4, 5]);
                self.sequence(count, 0)
            }
        }
    }

    fn anchor(&mut self, body: String, by_line: bool) -> String {
        let is_record = matches!(self.domain, Log | Csv);
        let chance = match (by_line, is_record) {
            (true, true) => 60,
            (true, false) => 30,
            (false, _) => 12,
        };
        if self.dice.percent(chance) {
            // Without the flag, a long text has one place to match.
            let flag = if by_line || self.dice.percent(12) {
                ""
            } else {
                "(?m)"
            };
            let ends = self
                .dice
                .word(r"^~$ ^~$ ^~$ ^~ ^~ ~$ ^\s*~\s*$ ^.*~ ^.*?~.*$");
            return flag.to_owned() + &ends.replace('~', &body);
        }
        let has_words = !matches!(self.domain, Dna | Binary | Utf16 | Chinese);
        if has_words && self.dice.percent(30) {
            let ends = self
                .dice
                .word(r"\b~\b \b~\b \b~\b \b~ ~\b (?:^|\s)~(?:\s|$)");
            return ends.replace('~', &body);
        }
        body
    }

    fn short_sequence(&mut self, depth: usize) -> String {
        let count = self.dice.range(1..=2);
        self.sequence(count, depth)
    }

    fn sequence(&mut self, count: usize, depth: usize) -> String {
        let mut pattern = self.piece(depth);
        for _ in 1..count {
            let joint = match self.dice.below(100) {
                0..10 => self.gap(),
                10..25 => parts::separator(self.domain, self.dice).to_owned(),
                _ => self.separator.to_owned(),
            };
            let next = joint + &self.piece(depth);
            pattern += &if self.dice.percent(12) {
                format!("(?:{next})?")
            } else {
                next
            };
        }
        pattern
    }

    /// A piece that can stand in a concatenation.
    fn piece(&mut self, depth: usize) -> String {
        let (domain, all) = (self.domain, pieces(self.domain));
        let allowed = if depth < DEEPEST {
            &all[..]
        } else {
            &all[..all.len() - 2]
        };
        let pattern = match self.dice.weighted(allowed) {
            Piece::Literal => parts::literal(domain, self.dice),
            Piece::Keywords => self.keywords(depth),
            Piece::Run => self.run(),
            Piece::Shape => self.shape(),
            Piece::Field => parts::field(self.dice),
            Piece::Anything => self.anything(),
            Piece::Quoted => {
                let Quoted {
                    open,
                    inside,
                    close,
                } = parts::quoted(domain, self.dice);
                return open + &self.group(inside) + &close;
            }
            Piece::Assignment => {
                let key = match self.dice.below(3) {
                    0 => self.run(),
                    _ => parts::literal(domain, self.dice),
                };
                let sign = self.dice.word(r#"= = :\s* \s*=\s* \s*[:=]\s* "?:\s?"#);
                return key + sign + &self.piece(DEEPEST);
            }
            Piece::List => {
                let (item, separator) = (self.piece(depth + 1), self.separator);
                let count = self
                    .dice
                    .word("* + + {2} {3} {1,5} {2,} {0,8} *? +? {2,6}?");
                match self.dice.below(2) {
                    0 => format!("{item}(?:{separator}{item}){count}"),
                    _ => format!("(?:{item}{separator}){count}{item}"),
                }
            }
            Piece::Choice => {
                let [one, other] = [(); 2].map(|()| self.short_sequence(depth + 1));
                format!("(?:{one}|{other})")
            }
        };
        self.group(pattern)
    }

    fn group(&mut self, pattern: String) -> String {
        if self.dice.percent(self.grouping) {
            format!("({pattern})")
        } else {
            pattern
        }
    }

    fn keywords(&mut self, depth: usize) -> String {
        let count = match self.dice.below(100) {
            0..3 if depth == 0 => 60..=300,
            0..20 if depth < DEEPEST => 8..=40,
            _ => 2..=6,
        };
        let domain = self.domain;
        let words = self
            .dice
            .join(count, "|", |dice| parts::literal(domain, dice));
        let ignore_case = domain != Binary && self.dice.percent(8);
        format!("(?{}:{words})", if ignore_case { "i" } else { "" })
    }

    fn run(&mut self) -> String {
        let class = parts::class(self.domain, self.dice);
        let least = match self.dice.below(10) {
            0 => self.dice.range(10..=40),
            _ => self.dice.range(1..=8),
        };
        let most = least + self.dice.pick(&[1, 2, 4, 8, 12, 24, 60]);
        let lazy = if self.dice.percent(12) { "?" } else { "" };
        match self.dice.below(20) {
            0..8 => format!("{class}+{lazy}"),
            8 | 9 => format!("{}{class}*{lazy}", parts::class(self.domain, self.dice)),
            10..13 => format!("{class}{{{least}}}"),
            13..15 => format!("{class}{{{least},}}{lazy}"),
            15..19 => format!("{class}{{{least},{most}}}{lazy}"),
            _ => class.to_owned(),
        }
    }

    fn shape(&mut self) -> String {
        let language = self.domain.language();
        let letter = self.dice.word(language.letters);
        let term = self.domain.term(self.dice).chars();
        let stem: String = term.take(self.dice.range(2..=4)).collect();
        let count = self.dice.word("+ + * {2,} {1,3} {3,10}");
        match self.dice.below(5) {
            0 => format!("{stem}{letter}{count}"),
            1 => format!("{letter}{count}{stem}"),
            2 => format!("{letter}*{stem}{letter}{count}"),
            _ => self.dice.word(language.cases).replace('/', "") + count,
        }
    }

    fn anything(&mut self) -> String {
        let choices = match self.domain {
            Csv => r#"[^,]* [^,]* [^,]+ [^,"]* [^,\n]* .*? .* [^,]{0,40} (?:"[^"]*"|[^,]*)"#,
            _ => r".*? .*? .* .+ .+? \S+ \S* [^:]+ [^\s]+ .{1,100}",
        };
        self.dice.word(choices).to_owned()
    }

    /// Any text, or at most so much of it.
    fn gap(&mut self) -> String {
        let any = match self.domain {
            Dna => self.dice.word(". [ACGT]"),
            Hex => self.dice.word(". [0-9a-f]"),
            Binary | Utf16 => ".",
            _ => self.dice.word(r". . . . . [^\n] [\s\S] [^.] [\w\s] \D"),
        };
        let most = self.dice.pick(&[5, 10, 20, 30, 40, 50, 80, 100, 200, 500]);
        let count = match self.dice.below(10) {
            0..3 => self.dice.word("* * +").to_owned(),
            3 => format!("{{{}}}", most.min(32)),
            4 => format!("{{{},{most}}}", self.dice.range(1..=most / 2)),
            _ => format!("{{0,{most}}}"),
        };
        let lazy = if self.dice.percent(45) { "?" } else { "" };
        self.group(format!("{any}{count}{lazy}"))
    }

    /// A piece with the characters around it.
    fn context(&mut self) -> String {
        let margin = format!(".{{0,{}}}", self.dice.pick(&[10, 20, 40, 80]));
        [
            self.group(margin.clone()),
            self.piece(1),
            self.group(margin),
        ]
        .concat()
    }

    /// Two pieces within some words of each other, or one with the words around it.
    fn word_window(&mut self) -> String {
        let (word, space) = self
            .dice
            .pick(&[(r"\w+", r"\W+"), (r"\S+", r"\s+"), (r"\w+", " ")]);
        let count = format!("{{0,{}}}", self.dice.range(2..=10));
        let before = self.group(format!("(?:{word}{space}){count}"));
        let (first, second) = (self.piece(DEEPEST), self.piece(DEEPEST));
        match self.dice.below(3) {
            0 => format!("{before}{first}(?:{space}{word}){count}"),
            1 => format!("{first}(?:{space}{word}){count}?{space}{second}"),
            _ => format!("{first}{space}{before}{second}"),
        }
    }
}
