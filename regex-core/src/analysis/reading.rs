//! Bounds on the text that an attempt of an irregular pattern can read, whether or not it matches.

use regex_aot_engine::search::outline::Extent;

use crate::syntax::{
    Around, ByteSet, Class, Condition, Direction, Fold, Look, MAX_CHAR, Node, Unit,
};

/// An assertion that depends on the next character.
const PEEK: Node = Node::Look(Look::TEXT_END);

/// A regular tree that never matches, but has a path for each way in which `root` can read forward from its start.
///
/// `(a+)(?=bc)\1` gives `a+(?:bc(*FAIL)|)a*(*FAIL)`.
pub fn all_that_is_read(root: &Node) -> Node {
    Node::concat([widened(root, root), Node::Look(Look::NEVER)])
}

fn widened(node: &Node, root: &Node) -> Node {
    let each = |nodes: &[Node]| Vec::from_iter(nodes.iter().map(|node| widened(node, root)));
    match node {
        Node::Concat(parts) => Node::concat(each(parts)),
        Node::Alternate(branches) => Node::alternate(each(branches)),
        Node::Repeat(repeat) => Node::repeat(
            widened(&repeat.body, root),
            repeat.min,
            repeat.max,
            repeat.greedy,
        ),
        Node::Group(_, body) | Node::Atomic(body) => widened(body, root),
        Node::Backref(_) => Reading::of(node, root).as_run(),
        Node::Call(_) => Node::concat([Reading::of(node, root).as_run(), aside(peek(root))]),
        Node::Around(around) => read_around(around, root),
        Node::Conditional(conditional) => {
            let condition = match &conditional.condition {
                Condition::Around(around) => read_around(around, root),
                Condition::GroupIsSet(_) => Node::Empty,
            };
            let ways = [&conditional.yes, &conditional.no].map(|way| widened(way, root));
            Node::concat([condition, Node::alternate(ways)])
        }
        // A match that starts at the end of the text is not settled, so neither may its attempt be.
        Node::ResetStart => aside(PEEK),
        Node::SearchStart | Node::Skip | Node::Subroutines(_) => Node::Empty,
        _ => node.clone(),
    }
}

/// Reads `side`, and goes on from where it was.
fn aside(side: Node) -> Node {
    Node::Alternate(vec![
        Node::concat([side, Node::Look(Look::NEVER)]),
        Node::Empty,
    ])
}

/// Waits for the next character as the assertions in `node` do: for all its bytes if they tell a word character by them.
fn peek(node: &Node) -> Node {
    match node.any(|inner| matches!(inner, Node::Look(look) if look.is_unicode())) {
        true => Node::Look(Look::WORD_BOUNDARY),
        false => PEEK,
    }
}

fn read_around(around: &Around, root: &Node) -> Node {
    let body = Node::Alternate(around.branches.clone());
    match around.direction {
        Direction::Forward => aside(widened(&body, root)),
        // A look-ahead or an atomic group in it can read past its end.
        Direction::Backward if !body.is_regular() => aside(Node::concat([
            Reading::of(&body, root).as_run(),
            peek(root),
        ])),
        Direction::Backward
            if body.any(|node| {
                matches!(node, Node::Automaton(_))
                    || matches!(node, Node::Look(look) if look.peeks())
            }) =>
        {
            aside(peek(&body))
        }
        Direction::Backward => Node::Empty,
    }
}

/// What the look-behinds in any of `roots` can read.
pub fn read_behind<'a>(roots: impl IntoIterator<Item = &'a Node>) -> Extent {
    let mut all = Reading::NOTHING;
    for root in roots {
        root.walk(&mut |node| {
            if around_in(node).is_some_and(|around| around.direction == Direction::Backward) {
                all = all.or(Reading::of(node, root));
            }
        });
    }
    let (bytes, max) = (all.bytes, all.max.and_then(|max| max.checked_mul(4)));
    Extent {
        // One of bounded length goes back by a count, whatever is there.
        bytes: if max.is_some() {
            Extent::ANYTHING.bytes
        } else {
            [bytes.low, bytes.high]
        },
        max,
    }
}

fn around_in(node: &Node) -> Option<&Around> {
    match node {
        Node::Around(around) => Some(around),
        Node::Conditional(conditional) => match &conditional.condition {
            Condition::Around(around) => Some(around),
            Condition::GroupIsSet(_) => None,
        },
        _ => None,
    }
}

/// A bound on all that part of a pattern reads, in either direction.
#[derive(Clone, Copy)]
struct Reading {
    /// It has all the bytes outside ASCII, or none.
    bytes: ByteSet,
    /// It can read bytes that are not UTF-8.
    is_raw: bool,
    /// In characters or raw bytes.
    max: Option<usize>,
}

impl Reading {
    const NOTHING: Reading = Reading {
        bytes: ByteSet::EMPTY,
        is_raw: false,
        max: Some(0),
    };

    fn of(node: &Node, root: &Node) -> Reading {
        let of = |inner| Reading::of(inner, root);
        let mut children = Vec::new();
        node.for_each_child(&mut |child| children.push(child));
        match node {
            Node::Class(class) => Reading::of_class(class),
            Node::Alternate(_) | Node::Around(_) => children
                .into_iter()
                .map(of)
                .fold(Reading::NOTHING, Reading::or),
            Node::Repeat(repeat) => of(&repeat.body).repeated(repeat.max),
            Node::Automaton(_) => Reading::of_classes(node),
            // Whatever a call reads, or a reference copies, some class of the pattern has taken.
            Node::Call(_) => Reading::of_classes(root).folded_as_in(root),
            Node::Backref(backref) => {
                let mut copy = Reading::NOTHING;
                root.walk(&mut |inner| match inner {
                    Node::Group(group, body) if *group == backref.group => {
                        let refers = body.any(|own| matches!(own, Node::Backref(_)));
                        copy = copy.or(if refers {
                            Reading::of_classes(root).folded_as_in(root)
                        } else {
                            of(body)
                        });
                    }
                    _ => {}
                });
                copy.folded_as_in(node)
            }
            _ => children
                .into_iter()
                .map(of)
                .fold(Reading::NOTHING, Reading::then),
        }
    }

    fn of_class(class: &Class) -> Reading {
        let bytes = class.first_bytes();
        let high = if bytes.intersects(ByteSet::HIGH) {
            ByteSet::HIGH
        } else {
            ByteSet::EMPTY
        };
        Reading {
            bytes: bytes | high,
            is_raw: class.unit() == Unit::Byte,
            max: Some(1),
        }
    }

    /// Any number of members of the classes in `node`.
    fn of_classes(node: &Node) -> Reading {
        let (classes, _) = super::classes_and_looks(node);
        let each = classes.iter().map(Reading::of_class);
        each.fold(Reading::NOTHING, Reading::or).repeated(None)
    }

    /// With the other cases, if a reference in `node` ignores case.
    fn folded_as_in(self, node: &Node) -> Reading {
        let letters = ByteSet::range(b'a', b'z') | ByteSet::range(b'A', b'Z');
        let folds =
            |fold| node.any(|inner| matches!(inner, Node::Backref(own) if own.fold == fold));
        let others = match () {
            _ if folds(Fold::Unicode) => letters | ByteSet::HIGH,
            _ if folds(Fold::Ascii) => letters,
            _ => ByteSet::EMPTY,
        };
        match self.bytes.intersects(others) {
            true => Reading {
                bytes: self.bytes | others,
                ..self
            },
            false => self,
        }
    }

    fn or(self, other: Reading) -> Reading {
        Reading {
            bytes: self.bytes | other.bytes,
            is_raw: self.is_raw || other.is_raw,
            max: self.max.zip(other.max).map(|(one, other)| one.max(other)),
        }
    }

    fn then(self, next: Reading) -> Reading {
        Reading {
            max: self
                .max
                .zip(next.max)
                .and_then(|(one, other)| one.checked_add(other)),
            ..self.or(next)
        }
    }

    fn repeated(self, count: Option<u32>) -> Reading {
        let times = |(max, count): (usize, u32)| max.checked_mul(count as usize);
        Reading {
            max: self.max.zip(count).and_then(times),
            ..self
        }
    }

    /// A repeated class that reads as much.
    fn as_run(self) -> Node {
        let (class, width) = if self.is_raw {
            (Class::bytes(self.bytes), 4)
        } else {
            let widen = |(first, last): (u8, u8)| {
                (
                    first.into(),
                    if last < 0x80 { last.into() } else { MAX_CHAR },
                )
            };
            (
                Class::chars(self.bytes.ranges().into_iter().map(widen).collect()),
                1,
            )
        };
        let max = self
            .max
            .and_then(|max| u32::try_from(max).ok()?.checked_mul(width));
        Node::repeat(Node::Class(class), 0, max, true)
    }
}
