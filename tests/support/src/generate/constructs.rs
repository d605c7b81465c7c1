//! Patterns that are dense in one kind of irregular construct, over so few letters that random
//! texts take every path.

use super::{Generated, Rng, pick};
use crate::Kind;
use crate::oracle::Pcre2;

/// What most of a pattern's special pieces are.
#[derive(Clone, Copy, PartialEq)]
enum Theme {
    Calls,
    BranchReset,
    Verbs,
    SearchStart,
    Escapes,
    Clusters,
    LookArounds,
    LookBehinds,
    /// Parts that read nothing, with their groups and the references to those.
    Idle,
}

const THEMES: [Theme; 14] = {
    use Theme::*;
    [
        Calls,
        Calls,
        Calls,
        BranchReset,
        Verbs,
        Verbs,
        SearchStart,
        Escapes,
        Clusters,
        LookArounds,
        LookBehinds,
        LookBehinds,
        Idle,
        Idle,
    ]
};

const LETTERS: &[&str] = &["a", "a", "a", "b", "b", "c", "é"];
const CLASSES: &[&str] = &["[ab]", "[^a]", ".", r"\w", "[bc]"];
/// What may stand between any two tokens, and means nothing.
const IGNORED: &[&str] = &[r"\Q\E", r"\E", "(?#a)", r"(?#)\Q\E"];
const ESCAPES: &[&str] = &[
    r"\h",
    r"\H",
    r"\V",
    r"\N",
    r"\e",
    r"\cI",
    r"\cj",
    r"[\h\e]",
    r"[^\H ]",
    r"[\V]",
    r"(?s:\N)",
    r"\N{U+E9}",
];
const SPACES: &[&str] = &[
    "a", "é", " ", "\t", "\n", "\r", "\x0B", "\x1B", "\u{85}", "\u{A0}", "\u{2003}", "\u{2028}",
    "\u{200B}", "\u{3000}",
];
/// One or two of each kind that a cluster's rules name.
const CLUSTER_PARTS: &[&str] = &[
    "a", "\r", "\n", "\x01", "\u{301}", "\u{200D}", "\u{200D}", "\u{903}", "\u{600}", "\u{1100}",
    "\u{1161}", "\u{11A8}", "가", "각", "🇩", "🇩", "🇪", "😀", "😀",
];

/// A text pattern with PCRE2's calls, branch reset, verbs, `\G`, `\X` or class escapes, or with
/// look-arounds that are long, repeated or full of those. PCRE2 reads it as we do.
pub fn with_constructs(seed: u64) -> Generated {
    let rng = &mut Rng::with_seed(seed);
    let theme = THEMES[(seed / 2 % THEMES.len() as u64) as usize];
    let pattern = loop {
        let pattern = Builder::new(rng, theme).pattern();
        if let Some(pattern) = pattern.filter(|pattern| Pcre2::new(pattern).is_some()) {
            break pattern;
        }
    };
    let letters = match theme {
        Theme::Escapes => SPACES,
        Theme::Clusters => CLUSTER_PARTS,
        _ => &["a", "a", "a", "a", "b", "b", "b", "c", "é", " "],
    };
    let haystack = |len| String::from_iter((0..len).map(|_| pick(rng, letters))).into_bytes();
    let lengths = [0, 1, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10, 12, 20, 40, 90, 200];
    Generated {
        pattern,
        kind: Kind::Text,
        haystacks: lengths.map(haystack).into(),
    }
}

struct Builder<'r> {
    rng: &'r mut Rng,
    theme: Theme,
    has_theme: bool,
    /// Loops may have bodies that read nothing, so the pattern must not be regular.
    has_empty_loops: bool,
    /// PCRE2 needs a bounded length here.
    is_behind: bool,
    /// We refuse recursion in a look-behind, so a pattern may not have both of these.
    calls_behind: bool,
    may_recurse: bool,
    /// For each number so far, whether its first group has closed. Even ones are named `g2`, `g4`...
    is_closed: Vec<bool>,
    next_group: usize,
}

impl<'r> Builder<'r> {
    fn new(rng: &'r mut Rng, theme: Theme) -> Self {
        Builder {
            has_empty_loops: rng.u8(..3) == 0 || theme == Theme::Idle,
            is_behind: false,
            calls_behind: false,
            may_recurse: false,
            rng,
            theme,
            has_theme: false,
            is_closed: vec![false],
            next_group: 1,
        }
    }

    fn pattern(mut self) -> Option<String> {
        // Those with many references seldom match if they are large.
        let depth = self.rng.u32(1..=2) - u32::from(self.theme == Theme::Idle);
        let mut pattern = self.branches(depth);
        if self.theme == Theme::Calls && self.rng.u8(..3) == 0 {
            pattern += &format!("(?(DEFINE){}{})", self.capture(1), self.capture(0));
        }
        let end = if self.has_empty_loops { "(?=)" } else { "" };
        (self.has_theme && !(self.calls_behind && self.may_recurse)).then(|| pattern + end)
    }

    fn branches(&mut self, depth: u32) -> String {
        let count = pick(self.rng, &[1, 1, 2, 2, 3]);
        Vec::from_iter((0..count).map(|_| self.sequence(depth))).join("|")
    }

    fn sequence(&mut self, depth: u32) -> String {
        self.sequence_of(|this| this.piece(depth))
    }

    fn sequence_of(&mut self, mut piece: impl FnMut(&mut Self) -> String) -> String {
        String::from_iter((0..self.rng.usize(1..=3)).map(|_| piece(self) + self.ignored()))
    }

    fn atom(&mut self) -> &'static str {
        let list = pick(self.rng, &[LETTERS, LETTERS, CLASSES]);
        match pick(self.rng, list) {
            // The dialects disagree on whether a joiner or a spacing mark is a word character.
            r"\w" if self.theme == Theme::Clusters => ".",
            atom => atom,
        }
    }

    fn quantifier(&mut self) -> String {
        let counts = ["?", "?", "{2}", "{0,2}", "{1,9}", "*", "+", "{2,}"];
        let count = pick(self.rng, &counts[..if self.is_behind { 4 } else { 8 }]);
        let manner = pick(self.rng, &["", "", "", "?", "+"]);
        [self.ignored(), count, self.ignored(), manner].concat()
    }

    fn ignored(&mut self) -> &'static str {
        match self.rng.u8(..12) {
            0 => pick(self.rng, IGNORED),
            _ => "",
        }
    }

    fn piece(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 20 } else { 37 }) {
            0..=7 => self.atom().to_owned(),
            8..=11 => self.atom().to_owned() + &self.quantifier(),
            12..=17 => {
                self.has_theme = true;
                self.special(self.theme, depth)
            }
            18 => {
                let theme = pick(self.rng, &[Theme::Calls, Theme::Verbs, Theme::SearchStart]);
                self.special(theme, depth)
            }
            19 => match self.rng.u8(..6) {
                0 if self.theme != Theme::Clusters => r"\b".to_owned(),
                0 | 1 => r"\z".to_owned(),
                2 => format!(
                    "(?({}){}|{})",
                    self.some_group().max(1),
                    self.atom(),
                    self.atom()
                ),
                _ => self.reference(),
            },
            20..=26 => self.capture(depth - 1),
            27..=31 => {
                let first = if self.has_empty_loops {
                    ""
                } else {
                    self.atom()
                };
                format!(
                    "(?:{first}(?:{})){}",
                    self.branches(depth - 1),
                    self.quantifier()
                )
            }
            32 | 33 => format!("(?>{})", self.branches(depth - 1)),
            34 => self.look_ahead(|this| this.branches(depth - 1)),
            35 => self.look_behind(depth - 1),
            _ => {
                let condition = self.look_ahead(|this| this.branches(0));
                format!("(?{condition}{}|{})", self.sequence(0), self.sequence(0))
            }
        }
    }

    fn look_ahead(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        format!("{}{})", pick(self.rng, &["(?=", "(?!"]), body(self))
    }

    fn look_behind(&mut self, depth: u32) -> String {
        let outer = std::mem::replace(&mut self.is_behind, true);
        let body = self.branches(depth);
        self.is_behind = outer;
        format!("{}{body})", pick(self.rng, &["(?<=", "(?<=", "(?<!"]))
    }

    fn reference(&mut self) -> String {
        format!(r"\g{{{}}}", self.some_group().max(1))
    }

    /// A reference to one of the latest groups, which may still be open.
    fn near_reference(&mut self) -> String {
        let back = pick(self.rng, &[1, 1, 2, 3]);
        format!(r"\g{{{}}}", self.next_group.saturating_sub(back).max(1))
    }

    /// A part that reads nothing, or else a reference.
    fn idle(&mut self, depth: u32) -> String {
        let part = match self.rng.u8(..if depth == 0 { 7 } else { 14 }) {
            0..=2 => return self.capture_of(|_| String::new()),
            3 => return self.near_reference(),
            4 => self.look_ahead(|this| this.sequence_of(|this| this.atom().to_owned())),
            5 | 6 => self.look_ahead(|this| {
                this.capture_of(|this| {
                    this.sequence_of(|this| match this.rng.bool() {
                        true => this.atom().to_owned(),
                        false => this.near_reference() + pick(this.rng, &["?", "?", "*", ""]),
                    })
                })
            }),
            _ => {
                let each = (0..self.rng.usize(1..=3)).map(|_| match self.rng.bool() {
                    true => self.idle(depth - 1),
                    false => self.sequence_of(|this| this.idle(depth - 1)),
                });
                format!("(?:{})", Vec::from_iter(each).join("|"))
            }
        };
        match self.rng.u8(..3) {
            0 => part,
            _ => part + &self.quantifier(),
        }
    }

    fn capture(&mut self, depth: u32) -> String {
        self.capture_of(|this| this.branches(depth))
    }

    fn capture_of(&mut self, body: impl FnOnce(&mut Self) -> String) -> String {
        let number = self.next_group;
        self.next_group += 1;
        self.is_closed
            .resize(self.is_closed.len().max(number + 1), false);
        let body = body(self);
        self.is_closed[number] = true;
        match number % 2 {
            0 => format!("(?<g{number}>{body})"),
            _ => format!("({body})"),
        }
    }

    /// It can be the whole pattern, or a group that may come later.
    fn some_group(&mut self) -> usize {
        self.rng.usize(..=self.is_closed.len())
    }

    fn special(&mut self, theme: Theme, depth: u32) -> String {
        match theme {
            Theme::Calls => self.call(),
            Theme::BranchReset => self.branch_reset(depth.saturating_sub(1)),
            Theme::Idle => {
                let (first, part) = (self.next_group, self.idle(1));
                let read = (first..self.next_group).filter(|_| self.rng.u8(..4) != 0);
                read.fold(part, |all, group| all + &format!(r"\g{{{group}}}"))
            }
            Theme::LookBehinds if !self.is_behind => self.look_behind(depth.saturating_sub(1)),
            Theme::Verbs | Theme::LookBehinds => {
                let verbs = [
                    "(*SKIP)",
                    "(*SKIP)",
                    "(*SKIP)(*F)",
                    "(*SKIP)(*FAIL)",
                    "(?:(*F)|a)",
                ];
                pick(self.rng, &verbs).to_owned()
            }
            Theme::SearchStart => {
                let uses = [
                    r"\G",
                    r"\G",
                    r"(?:\G|b)",
                    r"(?!\G)",
                    r"(?<=\G.)",
                    r"(?<!\G..)",
                ];
                pick(self.rng, &uses).to_owned()
            }
            Theme::Escapes => {
                pick(self.rng, ESCAPES).to_owned() + pick(self.rng, &["", "+", "{2}"])
            }
            Theme::Clusters => pick(self.rng, &[r"\X", r"(?:\X)", r"\X{2}", r"\X+?"]).to_owned(),
            Theme::LookArounds if self.rng.u8(..4) == 0 => {
                let open = pick(self.rng, &["(?<=", "(?<!"]);
                format!(
                    "{open}{}{}{{1,40}}{})",
                    self.atom(),
                    self.atom(),
                    self.atom()
                )
            }
            Theme::LookArounds => self.look_ahead(|this| {
                let run = pick(
                    this.rng,
                    &[".*", "[^c]*", "(?:...)*", "(?:[^c]*c[^c]*c)*[^c]*"],
                );
                format!(
                    "{run}{}{}",
                    this.sequence(0),
                    pick(this.rng, &["", r"\z", "c "])
                )
            }),
        }
    }

    /// A group that is still open is called only after a letter, so that recursion always reads.
    fn call(&mut self) -> String {
        let number = self.some_group();
        let is_closed = self.is_closed.get(number) == Some(&true);
        self.calls_behind |= self.is_behind;
        self.may_recurse |= !is_closed;
        let before = if is_closed { "" } else { self.atom() };
        let relative = match number.checked_sub(self.next_group) {
            Some(ahead) => format!("+{}", ahead + 1),
            None => format!("-{}", self.next_group - number),
        };
        let is_named = number > 0 && number.is_multiple_of(2);
        let call = match self.rng.u8(..8) {
            0 if is_named => format!("(?&g{number})"),
            1 if is_named => format!("(?P>g{number})"),
            2 if is_named => format!(r"\g<g{number}>"),
            3 if number > 0 => format!("(?{relative})"),
            4 if number > 0 => format!(r"\g'{relative}'"),
            5 => format!(r"\g<{number}>"),
            _ => format!("(?{number})"),
        };
        format!(
            "{before}{call}{}",
            pick(self.rng, &["", "?", "?", "??", "{0,2}"])
        )
    }

    fn branch_reset(&mut self, depth: u32) -> String {
        let (first, mut after) = (self.next_group, self.next_group);
        let branches = Vec::from_iter((0..self.rng.usize(2..=3)).map(|_| {
            self.next_group = first;
            let parts = (0..self.rng.usize(1..=2)).map(|_| match self.rng.u8(..4) {
                0 => self.atom().to_owned(),
                _ if depth == 0 => self.plain_capture(),
                _ => self.capture(depth - 1),
            });
            let branch = String::from_iter(parts);
            after = after.max(self.next_group);
            branch
        }));
        self.next_group = after;
        format!("(?|{})", branches.join("|"))
    }

    fn plain_capture(&mut self) -> String {
        self.capture_of(|this| this.atom().to_owned() + pick(this.rng, &["", "+", "*"]))
    }
}
