//! Writes strings that a pattern matches, or nearly matches.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::dice::Dice;
use super::domain::Domain;

/// A class of at most this many characters is a format's own, such as hexadecimal digits, and is
/// sampled evenly. A larger one stands for ordinary text.
const LARGEST_EVEN_CLASS: usize = 100;

/// A pattern, with each class replaced by text that it matches.
enum Node {
    Literal(Vec<char>),
    /// An index of [`Sampler::streams`].
    Class(usize),
    Repeat(Box<Node>, RangeInclusive<usize>),
    Concat(Vec<Node>),
    Alternation(Vec<Node>),
}

/// Text in one class. A repeat reads consecutive characters, and so gets words and not noise.
struct Stream {
    characters: Vec<char>,
    at: usize,
}

/// It takes no account of assertions, so a sample may fail one.
pub struct Sampler {
    root: Node,
    streams: Vec<Stream>,
}

struct Builder<'b> {
    domain: Domain,
    ordinary: &'b str,
    dice: &'b mut Dice,
    known: HashMap<Vec<RangeInclusive<char>>, usize>,
    streams: Vec<Stream>,
}

impl Sampler {
    /// Wide classes are filled from the `ordinary` text.
    pub fn new(hir: &Hir, domain: Domain, ordinary: &str, dice: &mut Dice) -> Self {
        let mut builder = Builder {
            domain,
            ordinary,
            dice,
            known: HashMap::new(),
            streams: Vec::new(),
        };
        Sampler {
            root: builder.node(hir),
            streams: builder.streams,
        }
    }

    pub fn matching(&mut self, dice: &mut Dice) -> Vec<char> {
        let mut sample = Vec::new();
        self.root.write(&mut self.streams, dice, &mut sample);
        sample
    }

    /// A sample with a fault, mostly near one end, so that an engine finds out late.
    pub fn spoilt(&mut self, dice: &mut Dice) -> Vec<char> {
        let mut sample = self.matching(dice);
        let near_start = dice.skewed(sample.len());
        let near_end = sample.len() - 1 - near_start;
        let stranger = dice.pick(&['~', '#', ' ', 'q', '7']);
        match dice.below(8) {
            0..3 => sample.truncate(near_end),
            3..5 => sample[near_end] = stranger,
            5 => sample[near_start] = stranger,
            6 => drop(sample.drain(..=near_start)),
            _ => drop(sample.remove(dice.below(sample.len()))),
        }
        sample
    }
}

impl Node {
    fn write(&self, streams: &mut [Stream], dice: &mut Dice, sample: &mut Vec<char>) {
        match self {
            Node::Literal(characters) => sample.extend(characters),
            Node::Class(index) => {
                let stream = &mut streams[*index];
                stream.at = (stream.at + 1) % stream.characters.len();
                sample.push(stream.characters[stream.at]);
            }
            Node::Repeat(node, count) => {
                (0..dice.range(count.clone())).for_each(|_| node.write(streams, dice, sample))
            }
            Node::Concat(nodes) => nodes.iter().for_each(|n| n.write(streams, dice, sample)),
            Node::Alternation(nodes) => nodes[dice.below(nodes.len())].write(streams, dice, sample),
        }
    }
}

impl Builder<'_> {
    fn node(&mut self, hir: &Hir) -> Node {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Node::Literal(Vec::new()),
            HirKind::Literal(literal) if self.domain.is_bytes() => {
                Node::Literal(literal.0.iter().copied().map(char::from).collect())
            }
            HirKind::Literal(literal) => {
                Node::Literal(String::from_utf8_lossy(&literal.0).chars().collect())
            }
            HirKind::Class(class) => Node::Class(self.stream(class)),
            HirKind::Capture(group) => self.node(&group.sub),
            HirKind::Concat(parts) => Node::Concat(parts.iter().map(|p| self.node(p)).collect()),
            HirKind::Alternation(parts) => {
                Node::Alternation(parts.iter().map(|p| self.node(p)).collect())
            }
            HirKind::Repetition(repeat) => {
                let node = self.node(&repeat.sub);
                let count = self.count(repeat, &node);
                Node::Repeat(Box::new(node), count)
            }
        }
    }

    /// How often real text would go round a repeat.
    fn count(&mut self, repeat: &Repetition, body: &Node) -> RangeInclusive<usize> {
        let least = repeat.min as usize;
        let usual = match body {
            Node::Class(index) => {
                let characters = &self.streams[*index].characters;
                if !characters.iter().any(|c| c.is_alphanumeric()) {
                    1
                } else if characters.contains(&' ') {
                    self.dice.pick(&[12, 30, 80])
                } else {
                    self.dice.pick(&[4, 8, 12])
                }
            }
            // Such a loop mostly takes a character a turn, as in a string with escapes.
            Node::Alternation(_) => 12,
            _ => 4,
        };
        let most = repeat.max.map_or(usize::MAX, |most| most as usize);
        // Some windows are used to the full.
        let fills = repeat.max.is_some() && self.dice.percent(25);
        least..=if fills { most } else { most.min(least + usual) }
    }

    fn stream(&mut self, class: &Class) -> usize {
        let ranges: Vec<_> = match class {
            Class::Unicode(class) => class.iter().map(|r| r.start()..=r.end()).collect(),
            Class::Bytes(class) => class
                .iter()
                .map(|r| r.start().into()..=r.end().into())
                .collect(),
        };
        if let Some(&index) = self.known.get(&ranges) {
            return index;
        }
        let characters = self.text_in(&ranges);
        let at = self.dice.below(characters.len());
        self.streams.push(Stream { characters, at });
        self.known.insert(ranges, self.streams.len() - 1);
        self.streams.len() - 1
    }

    fn text_in(&mut self, ranges: &[RangeInclusive<char>]) -> Vec<char> {
        let contains = |c: &char| {
            let range = ranges.get(ranges.partition_point(|range| range.end() < c));
            range.is_some_and(|range| range.contains(c))
        };
        let all = ranges.iter().cloned().flatten();
        let mut members: Vec<_> = all.take(LARGEST_EVEN_CLASS + 1).collect();
        if members.len() > LARGEST_EVEN_CLASS || contains(&' ') {
            let ordinary: Vec<_> = self.ordinary.chars().filter(contains).collect();
            if !ordinary.is_empty() {
                return ordinary;
            }
        }
        // Leaves out such members as the Kelvin sign, which `(?i)k` takes.
        let printable = |c: &char| (' '..='~').contains(c);
        if !self.domain.is_bytes() && members.iter().any(printable) {
            members.retain(printable);
        }
        (0..997).map(|_| self.dice.pick(&members)).collect()
    }
}
