//! Gathers members into a table, each with what stands behind its attempts.

use regex_aot_engine::filtered::{
    Backup, MAX_FRAMES, MemberSpec, Stretch, TableBuilder, TriggerSpec,
};

use super::effort::Effort;
use super::steps::Steps;
use super::triggers::Trigger;
use super::{Member, part};
use crate::analysis::has_empty_loop;
use crate::plan::lower::Lowering;
use crate::plan::prepare::rewrite;
use crate::plan::search::Needs;
use crate::plan::{Engine, Optimisation, Options, Search, Tables, Tuning};
use crate::program;
use crate::syntax::{Error, Haystack, Node, Pattern};

/// A member needs nothing behind it if a hit cannot lead to more steps than this.
const MAX_UNGUARDED_STEPS: f32 = 4096.0;

#[derive(Debug)]
pub struct Table {
    pub bytes: Vec<u8>,
    own_searches: Vec<Search>,
}

impl Table {
    pub(in crate::plan) fn lower(&self, lowering: &mut Lowering) -> program::Filtered {
        program::Filtered {
            table: self.bytes.clone(),
            own_searches: self
                .own_searches
                .iter()
                .map(|search| lowering.search(search))
                .collect(),
        }
    }
}

/// Its members are added in order, and have literals.
#[derive(Default)]
pub struct TableDraft {
    builder: TableBuilder,
    own_searches: Vec<Search>,
}

impl TableDraft {
    /// Adds a part or the whole of `pattern`. One that is not exact serves only to learn whether it
    /// matches.
    pub fn add(
        &mut self,
        member: Member,
        pattern: &Pattern,
        needs: Needs,
        options: &Options,
    ) -> Result<(), Error> {
        let index = self.own_searches.len();
        let search = |options: &Options| {
            Search::new(member.rewritten(options.tuning), pattern, needs, options)
        };
        let backup = if !member.is_exact {
            self.own_searches.push(search(options)?);
            Backup::Check(index)
        } else if member.is_bounded() && options.tuning.uses(Optimisation::Fuel) {
            Backup::None
        } else if let Some(nfa) = member.nfa(needs.haystack, options) {
            nfa
        } else {
            // It seldom runs, so it is better small than quick.
            let mut small = options.clone();
            small.tuning = options.tuning.without(Optimisation::Prefilter);
            small.tuning.engine = (!needs.is_regular).then_some(Engine::Backtrack);
            self.own_searches
                .push(search(&small).or_else(|_| search(options))?);
            Backup::OwnSearch(index)
        };
        self.add_with(member, backup);
        Ok(())
    }

    pub fn add_with(&mut self, member: Member, backup: Backup) {
        let mut steps = Steps(&mut self.builder);
        // A loop that can match nothing would never end. Without steps, any hit passes.
        let is_endless = !member.is_exact && has_empty_loop(&member.tree);
        let entry = steps.member(if is_endless { &[] } else { &member.parts });
        let guard = steps.set(entry.first);
        let triggers = member.triggers.into_iter().map(|trigger| {
            let prefix = trigger.prefix.iter().map(|own| Stretch {
                bytes: [own.bytes.low, own.bytes.high],
                max: own.max,
            });
            TriggerSpec {
                prefix: prefix.collect(),
                lead: trigger.lead,
                literals: trigger.literals,
            }
        });
        self.builder.member(MemberSpec {
            pattern: member.id,
            start: entry.step,
            guard,
            is_anchored: member.is_anchored,
            backup,
            triggers: triggers.collect(),
        });
    }

    pub fn finish(self, tuning: Tuning) -> Table {
        Table {
            bytes: self.builder.finish(tuning.uses(Optimisation::Fuel)),
            own_searches: self.own_searches,
        }
    }
}

impl Member {
    fn is_bounded(&self) -> bool {
        let effort = Effort::of(&self.parts);
        let window = self
            .triggers
            .iter()
            .map(Trigger::window)
            .fold(1.0, f32::max);
        effort.steps * window <= MAX_UNGUARDED_STEPS && effort.frames <= MAX_FRAMES as f32
    }

    fn rewritten(&self, tuning: Tuning) -> Node {
        let mut tree = self.tree.clone();
        if self.has_word_list {
            rewrite(&mut tree, tuning);
        }
        tree
    }

    /// None if it is not regular, or its NFA is too large or needs a heap which the program lacks.
    fn nfa(&self, haystack: Haystack, options: &Options) -> Option<Backup> {
        let tree = self
            .tree
            .is_regular()
            .then(|| self.rewritten(options.tuning))?;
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
