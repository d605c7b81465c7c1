//! Builds a random pattern together with texts that are likely to match it.

use super::vocabulary::*;
use super::{Rng, pick};
use crate::Kind;

const SAMPLES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Regular(Kind),
    Irregular,
}

impl Dialect {
    pub fn kind(self) -> Kind {
        match self {
            Dialect::Regular(kind) => kind,
            Dialect::Irregular => Kind::Text,
        }
    }

    /// Picks from `common`, or at times from `more` if PCRE2 need not read the result.
    pub fn pick<T: Copy>(self, rng: &mut Rng, common: &[T], more: &[T]) -> T {
        let use_more = self != Dialect::Irregular && rng.u8(..4) == 0;
        pick(rng, if use_more { more } else { common })
    }
}

/// Pattern text that can be concatenated with other fragments as it is.
#[derive(Clone, Default)]
pub struct Fragment {
    pub text: String,
    /// Texts that it matches, assertions aside.
    pub samples: [Vec<u8>; SAMPLES],
    /// A text for each of its literals and classes.
    pub pieces: Vec<Vec<u8>>,
    pub irregular: bool,
}

impl Fragment {
    fn new(text: &str, mut sample: impl FnMut() -> Vec<u8>) -> Fragment {
        let samples: [Vec<u8>; SAMPLES] = std::array::from_fn(|_| sample());
        Fragment {
            text: text.to_owned(),
            pieces: Vec::from_iter(Some(samples[0].clone()).filter(|piece| !piece.is_empty())),
            samples,
            irregular: false,
        }
    }

    fn literal(text: &str) -> Fragment {
        Fragment::new(&regex_syntax::escape(text), || text.into())
    }

    fn empty(text: &str) -> Fragment {
        Fragment::new(text, Vec::new)
    }

    fn then(mut self, next: Fragment) -> Fragment {
        self.text += &next.text;
        self.irregular |= next.irregular;
        self.pieces.extend(next.pieces);
        for (sample, more) in self.samples.iter_mut().zip(next.samples) {
            sample.extend(more);
        }
        self
    }

    fn wrapped(mut self, open: &str) -> Fragment {
        self.text = format!("{open}{})", self.text);
        self
    }

    fn irregular(mut self) -> Fragment {
        self.irregular = true;
        self
    }
}

pub struct PatternBuilder<'a> {
    rng: &'a mut Rng,
    dialect: Dialect,
    /// The samples of each group so far, for backreferences. Even groups are named `g2`, `g4`...
    groups: Vec<[Vec<u8>; SAMPLES]>,
    in_look_around: bool,
}

impl<'a> PatternBuilder<'a> {
    pub fn new(rng: &'a mut Rng, dialect: Dialect) -> Self {
        PatternBuilder {
            rng,
            dialect,
            groups: Vec::new(),
            in_look_around: false,
        }
    }

    /// Most patterns have a shape that the compiler looks for. The rest are arbitrary.
    pub fn build(mut self) -> Fragment {
        let flags = match self.rng.u8(..5) {
            0 => format!("(?{})", self.flags()),
            _ => String::new(),
        };
        let body = match self.rng.u8(..15) {
            12 | 13 => self.nested_loops(2).then(self.atoms(0..3)),
            14 => self
                .atoms(0..3)
                .then(self.wide_choice())
                .then(self.atoms(0..3)),
            0 => self.word().then(self.sequence(1)),
            1 => self.sequence(1).then(self.word()),
            2 => self.run().then(self.word()).then(self.sequence(1)),
            3 => self
                .assertion()
                .then(self.keywords())
                .then(self.assertion()),
            4 => self
                .sequence(0)
                .then(self.keywords())
                .then(self.sequence(0)),
            5 => Fragment::empty("^")
                .then(self.sequence(2))
                .then(Fragment::empty(r"\z")),
            6 => self.alternation(2..4, |this| this.sequence(1)),
            7 | 8 => self.sequence(1),
            9 | 10 => self.sequence(2),
            _ => self.piece(3),
        };
        Fragment::empty(&flags).then(body)
    }

    /// A letter or a small class. There are few, so that neighbours compete for the text.
    fn atom(&mut self) -> Fragment {
        match self.rng.u8(..8) {
            0 => self.class(),
            1 => self.capture(Self::atom),
            _ => Fragment::literal(pick(self.rng, LETTERS)),
        }
    }

    fn atoms(&mut self, count: std::ops::Range<usize>) -> Fragment {
        let atoms = (0..self.rng.usize(count)).map(|_| self.atom());
        atoms.fold(Fragment::default(), Fragment::then)
    }

    /// Enough branches for a switch on the first byte, of which some can be empty.
    fn wide_choice(&mut self) -> Fragment {
        let choice = self.alternation(4..9, |this| match this.rng.u8(..8) {
            0 => {
                let atom = this.atom();
                this.repeat(atom, SMALL_REPEATS)
            }
            1 => {
                let atom = this.atom();
                this.repeat(atom, &[(0, Some(1))])
            }
            _ => this.atoms(1..3),
        });
        choice.wrapped("(?:")
    }

    /// A loop around groups, choices and further loops.
    fn nested_loops(&mut self, depth: u32) -> Fragment {
        let mut body = Fragment::default();
        for _ in 0..self.rng.usize(1..=3) {
            body = body.then(match self.rng.u8(..if depth == 0 { 6 } else { 8 }) {
                0 | 1 => self.capture(|this| this.atoms(1..3)),
                2 | 3 => self.wide_choice(),
                4 => self.atom(),
                5 => self.piece(1),
                6 => self.capture(|this| this.nested_loops(depth - 1)),
                _ => self.nested_loops(depth - 1),
            });
        }
        self.repeat(body.wrapped("(?:"), SMALL_REPEATS)
    }

    fn sequence(&mut self, depth: u32) -> Fragment {
        let pieces = (0..self.rng.usize(1..=3)).map(|_| self.piece(depth));
        pieces.fold(Fragment::default(), Fragment::then)
    }

    fn piece(&mut self, depth: u32) -> Fragment {
        if self.dialect == Dialect::Irregular && self.rng.u8(..4) == 0 {
            return self.irregular_piece(depth.saturating_sub(1));
        }
        match self.rng.u8(..if depth == 0 { 10 } else { 20 }) {
            0..=2 => self.character(),
            3 => self.word(),
            4 | 5 => self.class(),
            6..=8 => self.run(),
            9 => self.assertion(),
            10..=14 => self.group(depth - 1),
            _ => {
                let body = self.group(depth - 1);
                self.repeat(body, SMALL_REPEATS)
            }
        }
    }

    fn character(&mut self) -> Fragment {
        Fragment::literal(
            self.dialect
                .pick(self.rng, COMMON_CHARACTERS, MORE_CHARACTERS),
        )
    }

    fn word(&mut self) -> Fragment {
        Fragment::literal(pick(self.rng, WORDS))
    }

    fn keywords(&mut self) -> Fragment {
        self.capture(|this| this.alternation(2..12, Self::word))
    }

    fn assertion(&mut self) -> Fragment {
        Fragment::empty(
            self.dialect
                .pick(self.rng, COMMON_ASSERTIONS, MORE_ASSERTIONS),
        )
    }

    fn flags(&mut self) -> &'static str {
        self.dialect.pick(self.rng, COMMON_FLAGS, MORE_FLAGS)
    }

    fn class(&mut self) -> Fragment {
        if self.dialect.kind() == Kind::Bytes && self.rng.u8(..4) == 0 {
            let (class, member) = pick(self.rng, BYTE_CLASSES);
            return Fragment::new(class, || vec![member]);
        }
        let (class, members) = self.dialect.pick(self.rng, COMMON_CLASSES, MORE_CLASSES);
        let members: Vec<char> = members.chars().collect();
        Fragment::new(class, || pick(self.rng, &members).to_string().into())
    }

    /// One repeated class or letter.
    fn run(&mut self) -> Fragment {
        let body = match self.rng.u8(..4) {
            0 => Fragment::literal(pick(self.rng, &["a", "b", "é"])),
            _ => self.class(),
        };
        let bounds = pick(
            self.rng,
            &[SMALL_REPEATS, SMALL_REPEATS, SMALL_REPEATS, LARGE_REPEATS],
        );
        self.repeat(body, bounds)
    }

    fn repeat(&mut self, mut body: Fragment, bounds: &[(usize, Option<usize>)]) -> Fragment {
        let (min, max) = pick(self.rng, bounds);
        body.text += &match (min, max) {
            (0, None) => "*".to_owned(),
            (1, None) => "+".to_owned(),
            (0, Some(1)) => "?".to_owned(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if min == max => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        };
        match self.rng.u8(..8) {
            0 | 1 => body.text.push('?'),
            2 if self.dialect == Dialect::Irregular => {
                body.text.push('+');
                body.irregular = true;
            }
            _ => {}
        }
        let once = body.samples.clone();
        for sample in &mut body.samples {
            // Now and then a short body runs on past a vector block.
            let long = sample.len() <= 3 && self.rng.u8(..12) == 0;
            let most = max.unwrap_or(min + if long { 70 } else { 3 });
            let turns = 0..self.rng.usize(min..=most);
            *sample = turns
                .flat_map(|_| once[self.rng.usize(..SAMPLES)].clone())
                .collect();
        }
        body
    }

    fn group(&mut self, depth: u32) -> Fragment {
        match self.rng.u8(..8) {
            0..=3 => self.capture(|this| this.branches(depth)),
            4 => {
                let open = format!("(?{}:", self.flags());
                self.branches(depth).wrapped(&open)
            }
            _ => self.branches(depth).wrapped("(?:"),
        }
    }

    fn capture(&mut self, body: impl FnOnce(&mut Self) -> Fragment) -> Fragment {
        self.groups.push(Default::default());
        let number = self.groups.len();
        let body = body(self);
        self.groups[number - 1] = body.samples.clone();
        match number % 2 {
            0 => body.wrapped(&format!("(?<g{number}>")),
            _ => body.wrapped("("),
        }
    }

    fn branches(&mut self, depth: u32) -> Fragment {
        let count = pick(self.rng, &[1, 1, 2, 2, 3]);
        self.alternation(count..count + 1, |this| match this.rng.u8(..10) {
            0 => Fragment::default(),
            1..=4 => this.piece(depth),
            _ => this.sequence(depth),
        })
    }

    /// The result needs parentheses before anything can follow it.
    fn alternation(
        &mut self,
        count: std::ops::Range<usize>,
        mut branch: impl FnMut(&mut Self) -> Fragment,
    ) -> Fragment {
        let branches: Vec<Fragment> = (0..self.rng.usize(count)).map(|_| branch(self)).collect();
        let texts: Vec<&str> = branches.iter().map(|branch| &branch.text[..]).collect();
        Fragment {
            text: texts.join("|"),
            samples: std::array::from_fn(|i| {
                branches[self.rng.usize(..branches.len())].samples[i].clone()
            }),
            pieces: branches
                .iter()
                .flat_map(|branch| branch.pieces.clone())
                .collect(),
            irregular: branches.iter().any(|branch| branch.irregular),
        }
    }

    fn irregular_piece(&mut self, depth: u32) -> Fragment {
        match self.rng.u8(..14) {
            0..=2 => self.backreference(),
            3 => self
                .capture(Self::run)
                .then(self.piece(0))
                .then(self.backreference()),
            4..=7 => self.look_around(depth),
            8 | 9 => self.branches(depth).wrapped("(?>").irregular(),
            10 | 11 => self.conditional(depth),
            12 if !self.in_look_around => Fragment::empty(r"\K").irregular(),
            _ => {
                let extras = [
                    (r"\R", "\r\n"),
                    (r"\Z", ""),
                    (r"\Qa-\E", "a-"),
                    ("(?#a)", ""),
                ];
                let (text, sample) = pick(self.rng, &extras);
                Fragment::new(text, || sample.into())
            }
        }
    }

    /// It can be a group that is still open, or the next one. If none comes, PCRE2 refuses the
    /// pattern and the caller tries again.
    fn some_group(&mut self) -> usize {
        let ahead = usize::from(self.groups.is_empty() || self.rng.u8(..8) == 0);
        self.rng.usize(1..=self.groups.len() + ahead)
    }

    fn backreference(&mut self) -> Fragment {
        let number = self.some_group();
        let known = self.groups.get(number - 1);
        let text = match self.rng.u8(..5) {
            0 if number.is_multiple_of(2) => format!(r"\k<g{number}>"),
            1 if number.is_multiple_of(2) => format!("(?P=g{number})"),
            2 if known.is_some() => format!(r"\g{{-{}}}", self.groups.len() + 1 - number),
            3 if number < 10 => format!(r"(?i:\{number})"),
            _ => format!(r"\g{{{number}}}"),
        };
        let reference = Fragment {
            text,
            samples: known.cloned().unwrap_or_default(),
            pieces: Vec::new(),
            irregular: true,
        };
        match self.rng.u8(..5) {
            0 => self.repeat(reference, SMALL_REPEATS),
            _ => reference,
        }
    }

    fn look_around(&mut self, depth: u32) -> Fragment {
        let open = pick(self.rng, &["(?=", "(?!", "(?<=", "(?<!"]);
        let outer = std::mem::replace(&mut self.in_look_around, true);
        let mut body = if open.starts_with("(?<") {
            self.alternation(1..3, Self::look_behind_branch)
        } else {
            self.branches(depth)
        };
        self.in_look_around = outer;
        // Half of the samples keep the body's text, which helps the assertion to hold.
        body.samples[..SAMPLES / 2].fill(Vec::new());
        body.wrapped(open).irregular()
    }

    /// PCRE2 needs a bounded length. Groups and assertions go only where the length is fixed.
    fn look_behind_branch(&mut self) -> Fragment {
        let mut branch = Fragment::default();
        let fixed = self.rng.bool();
        for _ in 0..self.rng.usize(1..=3) {
            branch = branch.then(match self.rng.u8(..6) {
                0 | 1 => self.character(),
                2 if fixed => self.capture(Self::class),
                3 if fixed => self.assertion(),
                2 | 3 => {
                    let class = self.class();
                    self.repeat(class, &[(0, Some(1)), (1, Some(3))])
                }
                _ => self.class(),
            });
        }
        branch
    }

    fn conditional(&mut self, depth: u32) -> Fragment {
        let number = self.some_group();
        let condition = match self.rng.u8(..3) {
            0 => self.look_around(0).text,
            1 if number.is_multiple_of(2) => format!("(<g{number}>)"),
            _ => format!("({number})"),
        };
        let branches = self.alternation(1..3, |this| this.sequence(depth));
        branches.wrapped(&format!("(?{condition}")).irregular()
    }
}
