//! Plans patterns that are found by their literals, as members of one table.
//!
//! The engine's module of the same name says how that table is searched.

mod effort;
mod literals;
mod part;

mod table;
mod triggers;

use std::sync::Arc;

use regex_aot_engine::prefilter::literals::Literal;

use super::options::{Engine, Tuning};
use super::prepare::rewrite;
use super::words::{WordList, has_word_list};
use crate::analysis::is_anchored;
use crate::syntax::{Direction, Look, Node, PatternId};
use part::{Part, Translator};
pub use table::Table;
pub(super) use table::TableDraft;
use triggers::{Census, Trigger};

/// Literals that start at a greater share of positions than this cost more than an automaton does.
const MAX_USEFUL_RATE: f32 = 0.004;
/// So many hits cost what another pass does. Weak members that have fewer in all are filtered too.
const RATE_OF_A_PASS: f32 = 0.05;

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
    /// Its parts match what it does, and it takes linear time.
    pub is_exact: bool,
    pub is_anchored: bool,
    pub has_word_list: bool,
    /// The estimated share of a text's positions that have a hit.
    pub rate: f32,
    pub has_useful_literals: bool,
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
        let is_exact = part::is_exact(&tree);
        // No literal may tell such a member where to begin, so it counts as any text.
        let outline = if tree.depends_on_offset() {
            &Node::Skip
        } else {
            &tree
        };
        Member {
            id,
            parts: Translator { tuning }.parts(outline),
            triggers: Vec::new(),
            is_exact,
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
    /// `list` after an assertion.
    pub fn of_words(list: &Arc<WordList>, before: Look) -> Member {
        Member {
            id: PatternId(0),
            tree: Node::Empty,
            parts: vec![Part::Words(list.clone())],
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

    pub fn literal_count(&self) -> usize {
        self.literals().count()
    }

    pub fn has_literals(&self) -> bool {
        self.literals().all(|literal| literal.len > 0)
    }

    /// Whether it is anchored, and starts with no run over any text. An automaton then decides most texts
    /// sooner than they are scanned.
    pub fn is_near_start(&self) -> bool {
        self.is_anchored
            && !self.has_word_list
            && !self
                .parts
                .iter()
                .find(|part| part.length().max != Some(0))
                .is_some_and(Part::spans_words)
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
            count: self.literal_count(),
            examples: self.literals().take(3).map(bytes).collect(),
        }
    }
}
