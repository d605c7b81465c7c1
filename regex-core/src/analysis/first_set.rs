//! First sets: what must come next, for the rest of a pattern to match.
//!
//! Where two ways to go on disagree about that, there is no choice to remember.

use std::collections::BTreeMap;

use super::contexts::{contexts_of, members_of};
use super::{is_nullable, referenced_groups, subroutines};
use crate::syntax::kinds::{ALL_KINDS, WORD_KINDS};
use crate::syntax::{
    Around, ByteSet, Class, Context, Contexts, Direction, Fold, GroupId, Look, Node, SubroutineId,
    Unit,
};

/// A bit beside those of the kinds, for a byte above ASCII that starts no character.
const INVALID: u8 = ALL_KINDS + 1;

/// A necessary condition on a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FirstSet {
    /// The byte there, unless the text ends.
    pub bytes: ByteSet,
    /// The kind of the character there, if that byte is above ASCII.
    kinds: u8,
    wide: WideChar,
    look: Look,
}

/// More about that character. First bytes cannot tell `[^》]` from `》`, and kinds cannot either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WideChar {
    Any,
    Only(u32),
    Not(u32),
}

impl WideChar {
    fn of(class: &Class) -> WideChar {
        let ranges = class.ranges();
        let wide = &ranges[ranges.partition_point(|range| range.1 < 0x80)..];
        match *wide {
            _ if class.unit() == Unit::Byte => WideChar::Any,
            [(first, last)] if first == last => WideChar::Only(first),
            [(_, before), (after, _), ..] if before + 2 == after => WideChar::Not(before + 1),
            [.., (_, before), (after, _)] if before + 2 == after => WideChar::Not(before + 1),
            _ => WideChar::Any,
        }
    }
}

impl FirstSet {
    pub const ANY: FirstSet = FirstSet {
        bytes: ByteSet::ALL,
        kinds: ALL_KINDS | INVALID,
        wide: WideChar::Any,
        look: Look::ALWAYS,
    };
    pub const NONE: FirstSet = FirstSet {
        bytes: ByteSet::EMPTY,
        kinds: 0,
        wide: WideChar::Any,
        look: Look::NEVER,
    };

    pub fn of_class(class: &Class) -> FirstSet {
        let kinds = match class.unit() {
            Unit::Char => class.kinds().some,
            Unit::Byte => FirstSet::ANY.kinds,
        };
        FirstSet {
            bytes: class.first_bytes(),
            kinds,
            wide: WideChar::of(class),
            look: Look::between(Contexts::ALL, contexts_of(class)),
        }
    }

    pub fn or(self, other: FirstSet) -> FirstSet {
        FirstSet {
            bytes: self.bytes | other.bytes,
            kinds: self.kinds | other.kinds,
            wide: match (self.bytes.high, other.bytes.high) {
                (0, _) => other.wide,
                (_, 0) => self.wide,
                _ if self.wide == other.wide => self.wide,
                _ => WideChar::Any,
            },
            look: self.look.or(other.look),
        }
    }

    pub fn and(self, other: FirstSet) -> FirstSet {
        let shares_wide = match (self.wide, other.wide) {
            (WideChar::Only(one), WideChar::Only(another)) => one == another,
            (WideChar::Only(one), WideChar::Not(another))
            | (WideChar::Not(one), WideChar::Only(another)) => one != another,
            _ => true,
        };
        let both = FirstSet {
            bytes: self.bytes & other.bytes,
            kinds: if shares_wide {
                self.kinds & other.kinds
            } else {
                0
            },
            ..self
        };
        both.within(other.look)
    }

    /// This condition where `look` holds too.
    pub fn within(self, look: Look) -> FirstSet {
        let look = self.look.and(look);
        let contexts = look.possible_after();
        let (bytes, kinds) = members_of(contexts);
        let kinds = self.kinds
            & (kinds
                | if contexts.contains(Context::Invalid) {
                    INVALID
                } else {
                    0
                });
        let bytes = self.bytes
            & bytes
            & if kinds == 0 {
                ByteSet::ASCII
            } else {
                ByteSet::ALL
            };
        FirstSet {
            bytes,
            kinds,
            look,
            ..self
        }
    }

    /// The contexts that can come after the position.
    pub fn contexts(self) -> Contexts {
        self.look.possible_after()
    }

    /// Whether the end of the text can meet it.
    pub fn allows_end(self) -> bool {
        self.contexts().contains(Context::Edge)
    }

    pub fn overlaps(self, other: FirstSet) -> bool {
        let both = self.and(other);
        !both.bytes.is_empty() || both.allows_end()
    }
}

/// Works out [`FirstSet`] for the nodes of one pattern.
pub struct FirstSets {
    /// How the text of each referenced group starts, if it cannot be empty.
    groups: BTreeMap<GroupId, FirstSet>,
    subroutines: BTreeMap<SubroutineId, FirstSet>,
    has_skip: bool,
}

impl FirstSets {
    pub fn new(root: &Node) -> FirstSets {
        /// A round settles the subroutines that start with a call of one from the round before.
        const ROUNDS: usize = 4;
        let mut first_sets = FirstSets {
            groups: BTreeMap::new(),
            subroutines: BTreeMap::new(),
            has_skip: false,
        };
        if root.is_regular() {
            return first_sets;
        }
        first_sets.has_skip = root.has_skip();
        for subroutine in subroutines(root).repeat(ROUNDS) {
            let first = first_sets.first(&subroutine.body, FirstSet::ANY);
            first_sets.subroutines.insert(subroutine.id, first);
        }
        // A branch reset or a subroutine gives one number to several groups.
        let referenced = referenced_groups(root);
        let mut bodies: BTreeMap<GroupId, Vec<&Node>> = BTreeMap::new();
        root.walk(&mut |node| match node {
            Node::Group(group, body) if referenced.contains(group) => {
                bodies.entry(*group).or_default().push(body)
            }
            _ => {}
        });
        for (group, bodies) in bodies {
            if !bodies.iter().copied().any(is_nullable) {
                let each = bodies.iter().map(|body| first_sets.first_of_copy(body));
                let first = each.fold(FirstSet::NONE, FirstSet::or);
                first_sets.groups.insert(group, first);
            }
        }
        first_sets
    }

    /// A copy of a group's text has other neighbours, and may be cut off inside a character.
    fn first_of_copy(&self, body: &Node) -> FirstSet {
        let first = self.first(body, FirstSet::ANY);
        let may_be_raw = body.any(|node| match node {
            Node::Class(class) => class.unit() == Unit::Byte,
            other => matches!(other, Node::Call(_)),
        });
        FirstSet {
            bytes: first.bytes,
            kinds: if may_be_raw {
                FirstSet::ANY.kinds
            } else {
                first.kinds
            },
            wide: WideChar::Any,
            look: Look::between(Contexts::ALL, Contexts::of(Context::Edge).others()),
        }
    }

    /// The condition before `node`, given the one after it.
    pub fn first(&self, node: &Node, after: FirstSet) -> FirstSet {
        match node {
            Node::Class(class) => FirstSet::of_class(class),
            Node::Look(look) => after.within(*look),
            Node::Concat(parts) => self.first_of_sequence(parts, after),
            Node::Alternate(branches) => self.first_of_any(branches, after),
            Node::Repeat(repeat) if repeat.min == 0 => self.first(&repeat.body, after).or(after),
            Node::Repeat(repeat) => self.first(&repeat.body, after),
            Node::Group(_, body) | Node::Atomic(body) => self.first(body, after),
            Node::Backref(backref) => match self.groups.get(&backref.group) {
                Some(&first) if backref.fold == Fold::Exact => first,
                Some(&first) => in_any_case(first),
                None => FirstSet::ANY,
            },
            Node::Around(_) if self.has_skip && node.has_skip() => FirstSet::ANY,
            Node::Around(around) => self.around(around, after),
            Node::Conditional(conditional) => self
                .first(&conditional.yes, after)
                .or(self.first(&conditional.no, after)),
            Node::Automaton(automaton) => {
                automaton
                    .starts
                    .iter()
                    .fold(FirstSet::NONE, |all, (look, id)| {
                        let state = &automaton.states[id.0 as usize];
                        let edges = state.edges.iter().map(|edge| FirstSet::of_class(&edge.0));
                        all.or(edges
                            .fold(after.within(state.exit), FirstSet::or)
                            .within(*look))
                    })
            }
            Node::Call(call) => *self
                .subroutines
                .get(&call.subroutine)
                .unwrap_or(&FirstSet::ANY),
            // Reaching a skip has an effect, even if what follows is sure to fail.
            Node::Boolean(_) | Node::Skip => FirstSet::ANY,
            Node::Empty
            | Node::SearchStart
            | Node::Subroutines(_)
            | Node::ResetStart
            | Node::Accept(_) => after,
        }
    }

    pub fn first_of_sequence(&self, parts: &[Node], after: FirstSet) -> FirstSet {
        let solid = parts.iter().position(|part| !is_nullable(part));
        let (parts, after) = solid.map_or((parts, after), |at| (&parts[..=at], FirstSet::ANY));
        parts
            .iter()
            .rfold(after, |next, part| self.first(part, next))
    }

    fn first_of_any(&self, branches: &[Node], after: FirstSet) -> FirstSet {
        branches.iter().fold(FirstSet::NONE, |all, branch| {
            all.or(self.first(branch, after))
        })
    }

    fn around(&self, around: &Around, after: FirstSet) -> FirstSet {
        match (around.direction, around.negated, &around.branches[..]) {
            (Direction::Forward, false, branches) => {
                after.and(self.first_of_any(branches, FirstSet::ANY))
            }
            (Direction::Forward, true, [Node::Class(class)]) => FirstSet {
                bytes: after.bytes & !class.narrow(),
                kinds: after.kinds & !class.kinds().all,
                ..after
            },
            _ => after,
        }
    }
}

/// Widens `first` by all that can equal it under case folding.
fn in_any_case(first: FirstSet) -> FirstSet {
    let letters = ByteSet::range(b'A', b'Z') | ByteSet::range(b'a', b'z');
    if !first.bytes.intersects(letters | ByteSet::HIGH) {
        return first;
    }
    // Only word characters have a case.
    FirstSet {
        bytes: first.bytes | letters | ByteSet::HIGH,
        kinds: first.kinds | WORD_KINDS,
        wide: WideChar::Any,
        ..first
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::tree;

    fn overlap(one: &str, other: &str) -> bool {
        let first = |source| {
            let root = tree(source);
            FirstSets::new(&root).first(&root, FirstSet::ANY)
        };
        first(one).overlaps(first(other))
    }

    #[test]
    fn one_character_is_told_from_its_neighbours() {
        assert!(!overlap("[^》]", "》") && !overlap("《", "》"));
        assert!(!overlap("[^》x]", "》|xy"));
        assert!(overlap("[^》]", "《") && overlap("[^》]", "》|《y") && overlap("[^》]", "》|xy"));
    }
}
