//! Plans patterns that are found by their literals, as members of one table.
//!
//! The engine's module of the same name says how that table is searched.

mod literals;
mod part;
mod steps;
mod triggers;
mod words;

use std::sync::Arc;

use regex_aot_engine::filtered::{
    self as table, Backup, Literal, MAX_FRAMES, MemberSpec, TableBuilder, TriggerSpec,
};

use super::prepare::rewrite;
use super::{Engine, Optimisation, Options, Tables, Tuning};
use crate::analysis::{has_empty_loop, is_anchored};
use crate::syntax::{Direction, Haystack, Look, Node, PatternId};
use part::{Effort, Part};
use steps::Steps;
use triggers::{Census, Trigger};
pub use words::WordList;
pub(super) use words::{has_word_list, runs};

/// Literals that start at a greater share of positions than this cost more than an automaton does.
const MAX_USEFUL_RATE: f32 = 0.004;
/// So many hits cost what another pass does. Weak members that have fewer in all are filtered too.
const RATE_OF_A_PASS: f32 = 0.05;
/// A member needs no NFA behind it if a hit cannot lead to more steps than this.
const MAX_UNGUARDED_STEPS: f32 = 4096.0;

/// How a member of a set or of a wide alternation is searched for.
#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    /// Only where one of these occurs.
    Literals(Keys),
    /// With an automaton or code, which reads the text for it.
    NoLiteral,
    /// The same, although it has a literal: there are too few such members, or they are anchored.
    Unfiltered,
}

/// The literals of a member, for display.
#[derive(Clone, Debug, PartialEq)]
pub struct Keys {
    pub count: usize,
    /// The first few. A letter of either case is shown small.
    pub examples: Vec<Vec<u8>>,
}

#[derive(Debug)]
pub(super) struct Member {
    pub id: PatternId,
    tree: Node,
    parts: Vec<Part>,
    triggers: Vec<Trigger>,
    /// Its steps match what it does, and prefer the same match.
    pub is_exact: bool,
    pub is_anchored: bool,
    pub has_word_list: bool,
    /// The estimated share of a text's positions that have a hit.
    pub rate: f32,
    pub has_useful_literals: bool,
}

/// Whether automata can run `root`.
pub(super) fn is_regular(root: &Node) -> bool {
    use Node::*;
    !root.any(|node| {
        matches!(
            node,
            Backref(_) | Around(_) | Atomic(_) | Conditional(_) | ResetStart
        )
    })
}

/// Members for `trees`, which have not been rewritten, since that would hide their lists of words.
pub(super) fn members(
    trees: impl IntoIterator<Item = (PatternId, Node)>,
    tuning: Tuning,
) -> Vec<Member> {
    let mut members = Vec::from_iter(trees.into_iter().map(|(id, mut tree)| {
        let has_word_list = has_word_list(&tree, tuning);
        if !has_word_list {
            rewrite(&mut tree, tuning);
        }
        Member {
            id,
            parts: part::parts_of(&tree, tuning),
            triggers: Vec::new(),
            is_exact: part::is_exact(&tree) && !has_empty_loop(&tree),
            is_anchored: is_anchored(&tree, Direction::Forward),
            has_word_list,
            rate: 0.0,
            has_useful_literals: false,
            tree,
        }
    }));
    let mut census = Census::of(members.iter().map(|member| &member.parts[..]));
    for member in &mut members {
        member.triggers = census.triggers(&member.parts);
        member.rate = member
            .triggers
            .iter()
            .map(|own| triggers::rate(&own.literals))
            .sum();
    }
    let is_weak = |member: &Member| member.rate >= MAX_USEFUL_RATE && !member.has_word_list;
    let weak_rate: f32 = members
        .iter()
        .filter(|member| is_weak(member))
        .map(|member| member.rate)
        .sum();
    let takes_weak = weak_rate < RATE_OF_A_PASS || tuning.engine == Some(Engine::Filtered);
    for member in &mut members {
        member.has_useful_literals = member.has_literals() && (takes_weak || !is_weak(member));
    }
    members
}

impl Member {
    /// `list` between two assertions.
    pub fn of_words(list: &Arc<WordList>, [before, after]: [Look; 2]) -> Member {
        let parts = [
            Part::Look(before),
            Part::Words(list.clone()),
            Part::Look(after),
        ];
        let parts = parts
            .into_iter()
            .filter(|part| !matches!(part, Part::Look(Look::ALWAYS)));
        Member {
            id: PatternId(0),
            tree: Node::Empty,
            parts: parts.collect(),
            triggers: vec![Trigger {
                literals: list.literals.clone(),
                lead: 0,
                prefix: Vec::new(),
            }],
            is_exact: true,
            is_anchored: before.implies(Look::TEXT_START),
            has_word_list: true,
            rate: 0.0,
            has_useful_literals: true,
        }
    }

    fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.triggers.iter().flat_map(|trigger| &trigger.literals)
    }

    pub fn has_literals(&self) -> bool {
        self.literals().all(|literal| literal.len > 0)
    }

    /// Whether a hit can only be near the start of the text, where an automaton soon decides anyway.
    pub fn is_near_start(&self) -> bool {
        self.is_anchored
            && !self.has_word_list
            && self
                .triggers
                .iter()
                .all(|trigger| trigger.window().is_finite())
    }

    pub fn route(&self, is_filtered: bool) -> Route {
        match is_filtered {
            true => Route::Literals(self.keys()),
            false if self.has_useful_literals => Route::Unfiltered,
            false => Route::NoLiteral,
        }
    }

    fn keys(&self) -> Keys {
        let bytes = |literal: &Literal| {
            (literal.value | !literal.mask).to_le_bytes()[..literal.len].to_vec()
        };
        Keys {
            count: self.literals().count(),
            examples: self.literals().take(3).map(bytes).collect(),
        }
    }

    /// What takes over from its attempts, unless that needs a heap which the program lacks.
    pub fn backup(&self, haystack: Haystack, options: &Options) -> Option<Backup> {
        let effort = Effort::of(&self.parts);
        let window = self
            .triggers
            .iter()
            .map(Trigger::window)
            .fold(1.0, f32::max);
        let is_starved = !options.tuning.uses(Optimisation::Fuel);
        if effort.steps * window <= MAX_UNGUARDED_STEPS
            && effort.frames <= MAX_FRAMES as f32
            && !is_starved
        {
            return Some(Backup::None);
        }
        let mut tree = self.tree.clone();
        if self.has_word_list {
            rewrite(&mut tree, options.tuning);
        }
        let Tables {
            alphabet,
            nfa,
            is_anchored,
            ..
        } = Tables::new(&tree, haystack)?;
        (options.alloc || !nfa.needs_heap()).then(|| Backup::Nfa {
            nfa: nfa.write(alphabet.symbol_count(), is_anchored),
            alphabet: alphabet.write(),
            max_len: part::length(&self.parts).max,
        })
    }
}

/// The table of `members`, which are in order and have literals.
pub(super) fn write(
    members: impl IntoIterator<Item = (Member, Backup)>,
    tuning: Tuning,
) -> Vec<u8> {
    let mut table = TableBuilder::default();
    for (member, backup) in members {
        let mut steps = Steps(&mut table);
        // A loop that can match nothing would never end. Without steps, any hit passes.
        let entry = steps.member(if has_empty_loop(&member.tree) {
            &[]
        } else {
            &member.parts
        });
        let guard = steps.set(entry.first);
        let triggers = member.triggers.into_iter().map(
            |Trigger {
                 literals,
                 lead,
                 prefix,
             }| {
                let prefix = prefix.iter().map(|own| table::Stretch {
                    bytes: [own.bytes.low, own.bytes.high],
                    max: own.max,
                });
                TriggerSpec {
                    literals,
                    lead,
                    prefix: prefix.collect(),
                }
            },
        );
        table.member(MemberSpec {
            pattern: member.id,
            start: entry.step,
            guard,
            is_anchored: member.is_anchored,
            backup,
            triggers: triggers.collect(),
        });
    }
    table.finish(tuning.uses(Optimisation::Fuel))
}
