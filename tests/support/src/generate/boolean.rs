//! Random patterns with `&` and `!`, and their meaning by brute force.

use super::{Rng, pick};
use crate::oracle::{GaveUp, Oracle};
use crate::{Groups, Kind, text};

/// A pattern under `(?b)`. It is its own oracle.
pub struct BooleanPattern {
    root: Node,
    groups: usize,
}

type CharacterTest = fn(char) -> bool;
/// Takes the characters before and after a position.
type PositionTest = fn(Option<char>, Option<char>) -> bool;

enum Node {
    Class(&'static str, CharacterTest),
    Assertion(&'static str, PositionTest),
    Concat(Box<Node>, Box<Node>),
    Either(Box<Node>, Box<Node>),
    /// Inside an operand the parentheses only group, and have no number.
    Group(Option<usize>, Box<Node>),
    Optional {
        body: Box<Node>,
        lazy: bool,
    },
    Loop {
        body: Box<Node>,
        at_least_once: bool,
        lazy: bool,
    },
    And(Box<Node>, Box<Node>),
    Not(Box<Node>),
}

const CLASSES: &[(&str, CharacterTest)] = &[
    ("a", |c| c == 'a'),
    ("a", |c| c == 'a'),
    ("b", |c| c == 'b'),
    ("[ab]", |c| c == 'a' || c == 'b'),
    ("[^a]", |c| c != 'a'),
    (".", |c| c != '\n'),
    (r"\w", char::is_alphanumeric),
];

const ASSERTIONS: &[(&str, PositionTest)] = &[
    ("^", |before, _| before.is_none()),
    ("$", |_, after| after.is_none()),
    ("(?m:^)", |before, _| before.is_none_or(|c| c == '\n')),
    (r"\b", |before, after| is_word(before) != is_word(after)),
    (r"\B", |before, after| is_word(before) == is_word(after)),
];

fn is_word(character: Option<char>) -> bool {
    character.is_some_and(char::is_alphanumeric)
}

/// Every string of up to five characters from `a`, `b` and a newline, and of up to three with `é`.
pub fn short_strings() -> Vec<String> {
    let mut strings = Vec::new();
    for (alphabet, longest) in [("ab\n", 5), ("ab\né", 3)] {
        let mut layer = vec![String::new()];
        for _ in 0..=longest {
            let extend = |stem| alphabet.chars().map(move |next| format!("{stem}{next}"));
            let longer = layer.iter().flat_map(extend).collect();
            strings.append(&mut layer);
            layer = longer;
        }
    }
    strings.sort();
    strings.dedup();
    strings
}

impl BooleanPattern {
    pub fn new(seed: u64) -> BooleanPattern {
        let rng = &mut Rng::with_seed(seed);
        loop {
            let mut groups = 0;
            let root = Node::random(rng, 4, false, &mut groups);
            if root.source().contains(['&', '!']) {
                return BooleanPattern { root, groups };
            }
        }
    }

    pub fn source(&self) -> String {
        format!("(?b){}", self.root.source())
    }
}

impl Oracle for BooleanPattern {
    fn kind(&self) -> Kind {
        Kind::Text
    }

    fn captures_at(&self, haystack: &[u8], at: usize) -> Result<Option<Groups>, GaveUp> {
        let haystack = text(haystack);
        Ok(boundaries(haystack, at).find_map(|start| {
            let ways = self
                .root
                .ways(haystack, (start, vec![None; self.groups + 1]));
            let (end, mut groups) = ways.into_iter().next()?;
            groups[0] = Some((start, end));
            Some(groups)
        }))
    }
}

fn boundaries(haystack: &str, from: usize) -> impl DoubleEndedIterator<Item = usize> {
    (from..=haystack.len()).filter(|&at| haystack.is_char_boundary(at))
}

/// An offset, and the groups that were set on the way there.
type Way = (usize, Groups);

impl Node {
    fn random(rng: &mut Rng, depth: u32, in_operand: bool, groups: &mut usize) -> Node {
        let choice = rng.u8(..if depth == 0 { 3 } else { 17 });
        let (coin, lazy) = (rng.bool(), rng.u8(..4) == 0);
        let (class, assertion) = (pick(rng, CLASSES), pick(rng, ASSERTIONS));
        let number = (choice == 3 && !in_operand).then(|| {
            *groups += 1;
            *groups
        });
        let mut child =
            |operand: bool| Box::new(Node::random(rng, depth - 1, in_operand || operand, groups));
        match choice {
            0 if coin => Node::Assertion(assertion.0, assertion.1),
            0..=2 => Node::Class(class.0, class.1),
            3 => Node::Group(number, child(false)),
            4..=7 => Node::Concat(child(false), child(false)),
            8 => Node::Either(child(false), child(false)),
            9..=11 => match child(false) {
                // Outside an operand, an empty iteration would bring in a rule of its own.
                body if !in_operand && body.may_be_empty() => Node::Optional { body, lazy },
                body => Node::Loop {
                    body,
                    at_least_once: coin,
                    lazy,
                },
            },
            12..=14 => Node::And(child(true), child(true)),
            _ => Node::Not(child(true)),
        }
    }

    fn may_be_empty(&self) -> bool {
        match self {
            Node::Class(..) => false,
            Node::Assertion(..) | Node::Optional { .. } | Node::Not(_) => true,
            Node::Concat(a, b) | Node::And(a, b) => a.may_be_empty() && b.may_be_empty(),
            Node::Either(a, b) => a.may_be_empty() || b.may_be_empty(),
            Node::Group(_, body) => body.may_be_empty(),
            Node::Loop {
                body,
                at_least_once,
                ..
            } => !at_least_once || body.may_be_empty(),
        }
    }

    /// How tightly the node's operator binds.
    fn precedence(&self) -> u8 {
        match self {
            Node::Either(..) => 0,
            Node::And(..) => 1,
            Node::Not(_) => 2,
            Node::Concat(..) => 3,
            Node::Optional { .. } | Node::Loop { .. } | Node::Assertion(..) => 4,
            Node::Class(..) | Node::Group(..) => 5,
        }
    }

    /// The source with as few parentheses as precedence allows.
    fn source(&self) -> String {
        let operand = |node: &Node, needed: u8| match node.precedence() < needed {
            true => format!("(?:{})", node.source()),
            false => node.source(),
        };
        let laziness = |lazy: &bool| if *lazy { "?" } else { "" };
        match self {
            Node::Class(source, _) | Node::Assertion(source, _) => (*source).to_owned(),
            Node::Either(a, b) => format!("{}|{}", a.source(), b.source()),
            Node::And(a, b) => format!("{}&{}", operand(a, 1), operand(b, 1)),
            Node::Not(body) => format!("!{}", operand(body, 3)),
            Node::Concat(a, b) => operand(a, 3) + &operand(b, 3),
            Node::Group(_, body) => format!("({})", body.source()),
            Node::Optional { body, lazy } => format!("{}?{}", operand(body, 5), laziness(lazy)),
            Node::Loop {
                body,
                at_least_once,
                lazy,
            } => {
                let sign = if *at_least_once { '+' } else { '*' };
                format!("{}{sign}{}", operand(body, 5), laziness(lazy))
            }
        }
    }

    /// Every offset at which the node can end, the preferred first, each with its best groups.
    fn ways(&self, haystack: &str, from: Way) -> Vec<Way> {
        let at = from.0;
        let (before, after) = (
            haystack[..at].chars().next_back(),
            haystack[at..].chars().next(),
        );
        let ways = |node: &Node| node.ways(haystack, from.clone());
        let ends = |node: &Node| ways(node).iter().map(|way| way.0).collect::<Vec<_>>();
        let longest_first = |accepts: &dyn Fn(&usize) -> bool| {
            let ends = boundaries(haystack, at).rev().filter(accepts);
            ends.map(|end| (end, from.1.clone())).collect()
        };
        let mut all: Vec<Way> = match self {
            Node::Class(_, test) => {
                let next = after.filter(|&c| test(c));
                next.map(|c| (at + c.len_utf8(), from.1.clone()))
                    .into_iter()
                    .collect()
            }
            Node::Assertion(_, test) => Vec::from_iter(test(before, after).then(|| from.clone())),
            Node::Concat(a, b) => ways(a)
                .into_iter()
                .flat_map(|way| b.ways(haystack, way))
                .collect(),
            Node::Either(a, b) => [ways(a), ways(b)].concat(),
            Node::Group(number, body) => {
                let mut ways = ways(body);
                if let Some(number) = *number {
                    ways.iter_mut()
                        .for_each(|(end, groups)| groups[number] = Some((at, *end)));
                }
                ways
            }
            Node::Optional { body, lazy } => or_skip(ways(body), from.clone(), *lazy),
            Node::Loop {
                body,
                at_least_once,
                lazy,
            } => {
                let starts = if *at_least_once {
                    ways(body)
                } else {
                    vec![from.clone()]
                };
                starts
                    .into_iter()
                    .flat_map(|way| body.repeated(haystack, way, *lazy))
                    .collect()
            }
            Node::And(a, b) => {
                let (a, b) = (ends(a), ends(b));
                longest_first(&|end| a.contains(end) && b.contains(end))
            }
            Node::Not(body) => {
                let excluded = ends(body);
                longest_first(&|end| !excluded.contains(end))
            }
        };
        let mut seen = vec![false; haystack.len() + 1];
        all.retain(|way| !std::mem::replace(&mut seen[way.0], true));
        all
    }

    /// The ways of any number of non-empty turns.
    fn repeated(&self, haystack: &str, from: Way, lazy: bool) -> Vec<Way> {
        let turns = self.ways(haystack, from.clone()).into_iter();
        let onward = turns.filter(|way| way.0 > from.0);
        let further = onward
            .flat_map(|way| self.repeated(haystack, way, lazy))
            .collect();
        or_skip(further, from, lazy)
    }
}

fn or_skip(mut ways: Vec<Way>, skip: Way, lazy: bool) -> Vec<Way> {
    ways.insert(if lazy { 0 } else { ways.len() }, skip);
    ways
}
