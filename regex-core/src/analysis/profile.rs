//! The bytes that a match can have at each distance from a point in it.

use std::collections::VecDeque;

use super::contexts::{contexts_of, members_of};
use crate::syntax::{Around, ByteSet, Class, Context, Contexts, Direction, Look, Node, Repeat};

/// How far a profile reaches after the point, and before it.
pub const REACH: usize = 24;
const REACH_BACK: usize = 4;
/// Only choices this near the point split a profile into variants.
const SPLIT_REACH: u32 = 5;
const MAX_VARIANTS: usize = 400;
/// Nested loops multiply the work of a walk.
const MAX_STEPS: u32 = 20_000;

/// The possible bytes at distance 0, 1 and so on; beyond its length, any. Zero stands for the edge
/// of the text too.
pub type Profile = Vec<ByteSet>;

/// Profiles such that every match of `parts` fits one, going forward from its start.
pub fn profiles_after(parts: &[Node]) -> Vec<Profile> {
    let mut profiles = Vec::new();
    let mut scripts = VecDeque::from([Vec::new()]);
    // Each level of splitting walks the tree once more.
    let size: usize = parts.iter().map(super::size).sum();
    let (mut steps, room) = (MAX_STEPS + 8 * size as u32, MAX_VARIANTS.min(8 + size));
    while let Some(script) = scripts.pop_front() {
        let allowed = steps.max(200 + 2 * size as u32);
        let mut profiler = Profiler::new(Direction::Forward, REACH, &script, allowed);
        profiler.whole(parts, Contexts::ALL);
        steps = steps.saturating_sub(allowed - profiler.steps);

        match profiler.unscripted {
            Some(ways) if steps > 0 && profiles.len() + scripts.len() + ways <= room => {
                scripts.extend((0..ways).map(|way| [&script[..], &[way]].concat()));
            }
            _ => profiles.push(profiler.sets),
        }
    }
    profiles
}

/// The profile of `parts`, going backward from their end, which has one of `after` after it.
pub fn profile_before(parts: &[Node], after: Contexts) -> Profile {
    let mut profiler = Profiler::new(Direction::Backward, REACH_BACK, &[], MAX_STEPS / 10);
    profiler.whole(parts, after);
    profiler.sets
}

/// Where the paths through the pattern so far have got to.
#[derive(Clone, Copy, PartialEq)]
struct Front {
    /// Bit `i` is set if some path has covered `i` bytes.
    distances: u32,
    /// What assertions allow the next byte to be.
    allowed: ByteSet,
    /// The contexts just passed.
    passed: Contexts,
}

impl Front {
    const NONE: Front = Front {
        distances: 0,
        allowed: ByteSet::EMPTY,
        passed: Contexts::NONE,
    };

    fn or(self, other: Front) -> Front {
        Front {
            distances: self.distances | other.distances,
            allowed: self.allowed | other.allowed,
            passed: Contexts(self.passed.0 | other.passed.0),
        }
    }
}

struct Profiler<'s> {
    direction: Direction,
    /// Shrinks to where some path stops saying anything.
    sets: Profile,
    /// The way to take at each of the first choices.
    script: &'s [usize],
    /// The number of ways at the first choice that the script does not cover.
    unscripted: Option<usize>,
    /// The walk has followed a single path so far.
    is_single: bool,
    steps: u32,
}

impl<'s> Profiler<'s> {
    fn new(direction: Direction, reach: usize, script: &'s [usize], steps: u32) -> Profiler<'s> {
        let is_single = direction == Direction::Forward;
        Profiler {
            direction,
            sets: vec![ByteSet::EMPTY; reach],
            script,
            unscripted: None,
            is_single,
            steps,
        }
    }

    fn whole(&mut self, parts: &[Node], passed: Contexts) {
        let mut front = Front {
            distances: 1,
            allowed: ByteSet::ALL,
            passed,
        };
        // A look-around at the far end says what lies beyond the match.
        let (inner, outermost) = match (self.direction, parts) {
            (Direction::Forward, [inner @ .., Node::Around(around)])
            | (Direction::Backward, [Node::Around(around), inner @ ..]) => (inner, Some(around)),
            _ => (parts, None),
        };
        front = self.sequence(inner, front);
        match outermost {
            Some(around) if around.direction == self.direction && !around.negated => {
                front = self.alternate(&around.branches, front);
            }
            Some(around) => front = self.around(around, front),
            None => {}
        }
        self.stop(front);
    }

    /// Ends the paths of `front`: nothing is known after their next byte.
    fn stop(&mut self, front: Front) -> Front {
        let nearest = front.distances.trailing_zeros() as usize;
        if nearest < self.sets.len() {
            self.sets[nearest] |= front.allowed;
            self.sets.truncate(nearest + 1);
        }
        Front::NONE
    }

    /// The way to take at a choice, or `None` for all of them.
    fn choose(&mut self, ways: usize, front: Front) -> Option<usize> {
        if self.is_single && front.distances < 1 << SPLIT_REACH {
            if let Some((&way, rest)) = self.script.split_first() {
                self.script = rest;
                return Some(way);
            }
            self.unscripted = Some(ways);
        }
        self.is_single = false;
        None
    }

    fn sequence(&mut self, parts: &[Node], mut front: Front) -> Front {
        for index in 0..parts.len() {
            if front.distances == 0 {
                break;
            }
            let is_forward = self.direction == Direction::Forward;
            front = self.node(
                &parts[if is_forward {
                    index
                } else {
                    parts.len() - 1 - index
                }],
                front,
            );
        }
        front
    }

    fn node(&mut self, node: &Node, mut front: Front) -> Front {
        front.distances &= (1 << self.sets.len()) - 1;
        if front.distances == 0 || self.steps == 0 {
            return self.stop(front);
        }
        self.steps -= 1;
        match node {
            Node::Class(class) => self.class(class, front),
            Node::Look(look) => self.look(*look, front),
            Node::Concat(parts) => self.sequence(parts, front),
            Node::Alternate(branches) => self.alternate(branches, front),
            Node::Repeat(repeat) => self.repeat(repeat, front),
            Node::Group(_, body) | Node::Atomic(body) => self.node(body, front),
            Node::Around(around) => self.around(around, front),
            Node::Conditional(conditional) => {
                self.is_single = false;
                self.node(&conditional.yes, front)
                    .or(self.node(&conditional.no, front))
            }
            Node::Automaton(automaton)
                if self.direction == Direction::Forward && !super::is_nullable(node) =>
            {
                let starts = automaton
                    .starts
                    .iter()
                    .map(|start| &automaton.states[start.1.0 as usize]);
                let first = starts
                    .flat_map(|state| &state.edges)
                    .map(|edge| edge.0.first_bytes());
                self.stop(Front {
                    allowed: front.allowed & first.fold(ByteSet::EMPTY, |all, set| all | set),
                    ..front
                })
            }
            Node::Backref(_)
            | Node::Call(_)
            | Node::Skip
            | Node::Boolean(_)
            | Node::Automaton(_) => self.stop(front),
            Node::Empty
            | Node::SearchStart
            | Node::Subroutines(_)
            | Node::ResetStart
            | Node::Accept(_) => front,
        }
    }

    fn alternate(&mut self, branches: &[Node], front: Front) -> Front {
        match self.choose(branches.len(), front) {
            Some(way) => self.node(&branches[way], front),
            None => branches
                .iter()
                .fold(Front::NONE, |all, branch| all.or(self.node(branch, front))),
        }
    }

    fn look(&self, look: Look, front: Front) -> Front {
        let look = if self.direction == Direction::Forward {
            look
        } else {
            look.reversed()
        };
        let contexts = look
            .and(Look::between(front.passed, Contexts::ALL))
            .possible_after();
        let edge = if contexts.contains(Context::Edge) {
            ByteSet::single(0)
        } else {
            ByteSet::EMPTY
        };
        Front {
            allowed: front.allowed & (members_of(contexts).0 | edge),
            ..front
        }
    }

    fn around(&self, around: &Around, front: Front) -> Front {
        match &around.branches[..] {
            [Node::Class(class)] if around.negated && around.direction == self.direction => Front {
                allowed: front.allowed & (!class.narrow() | ByteSet::single(0)),
                ..front
            },
            _ => front,
        }
    }

    fn repeat(&mut self, repeat: &Repeat, mut front: Front) -> Front {
        if (repeat.min, repeat.max) == (0, Some(1)) {
            match self.choose(2, front) {
                Some(0) => return self.node(&repeat.body, front),
                Some(_) => return front,
                None => {}
            }
        }
        for _ in 0..repeat.min {
            if front.distances == 0 {
                return front;
            }
            front = self.node(&repeat.body, front);
        }
        let (mut all, mut count, mut walked) = (front, repeat.min, 0);
        while front.distances != 0 && repeat.max != Some(count) {
            self.is_single = false;
            front = self.node(&repeat.body, front);
            all = all.or(front);
            // Later rounds assume nothing about the contexts, so each distance needs only one.
            front = Front {
                distances: front.distances & !walked,
                allowed: ByteSet::ALL,
                passed: Contexts::ALL,
            };
            walked |= front.distances;
            count += 1;
        }
        all
    }

    fn class(&mut self, class: &Class, front: Front) -> Front {
        let mut distances = 0;
        if class.is_wide() {
            let mut encodings = class.encodings();
            // The cases of a letter can differ in length, which would blur all that follows.
            if encodings.len() > 1 {
                if class.ranges().len() > 4 || class.kinds().all != 0 {
                    self.is_single = false;
                } else if let Some(way) = self.choose(encodings.len(), front) {
                    encodings = &encodings[way..=way];
                }
            }
            for encoding in encodings {
                distances |= match self.direction {
                    Direction::Forward => self.lay(encoding, front),
                    Direction::Backward => {
                        self.lay(&Vec::from_iter(encoding.iter().rev().copied()), front)
                    }
                };
            }
        } else {
            distances = self.lay(&[class.narrow()], front);
        }
        Front {
            distances,
            allowed: ByteSet::ALL,
            passed: contexts_of(class),
        }
    }

    /// Adds one sequence of bytes at each distance of `front`, and returns the distances after it.
    fn lay(&mut self, encoding: &[ByteSet], front: Front) -> u32 {
        let first = encoding[0] & front.allowed;
        if first.is_empty() {
            return 0;
        }
        let mut rest = front.distances;
        while rest != 0 {
            let distance = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            let mut index = 0;
            while index < encoding.len() && distance + index < self.sets.len() {
                let (set, bytes) = (
                    &mut self.sets[distance + index],
                    if index == 0 { first } else { encoding[index] },
                );
                set.low |= bytes.low;
                set.high |= bytes.high;
                index += 1;
            }
        }
        front.distances << encoding.len()
    }
}
