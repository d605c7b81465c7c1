//! Gathers members into a table, each with its steps and with what stands behind those.

use std::mem::take;
use std::sync::Arc;

use regex_aot_engine::backtrack::{INLINE_FRAMES, Op, StepId};
use regex_aot_engine::search::filtered::{Backup, MemberSpec, Stretch, TableBuilder, TriggerSpec};

use super::Member;
use super::effort::Effort;
use super::triggers::Trigger;
use crate::analysis::{FirstSet, FirstSets};
use crate::plan::backtracker::{Backtracker, Classes};
use crate::plan::dfas::Tables;
use crate::plan::needs::Needs;
use crate::plan::options::{Optimisation, Options, Tuning};
use crate::plan::prepare::rewrite;
use crate::plan::words::WordList;
use crate::syntax::{ByteSet, Class, Haystack, Look};

/// A member needs nothing behind it if a hit cannot lead to more steps than this.
const MAX_UNGUARDED_STEPS: f32 = 4096.0;

#[derive(Debug)]
pub struct Table {
    pub bytes: Vec<u8>,
    /// Those that the members' steps name.
    pub classes: Vec<Class>,
}

/// Its members are added in order.
#[derive(Default)]
pub struct TableDraft {
    builder: TableBuilder,
    classes: Classes,
}

impl TableDraft {
    /// Adds a member, with its triggers if it `is_filtered`. It fails if that would take an NFA that is too
    /// large, or a heap which the program lacks.
    pub fn add(
        &mut self,
        member: &Member,
        is_filtered: bool,
        needs: Needs,
        options: &Options,
    ) -> Option<()> {
        let (tree, tuning, is_regular) = (&member.tree, options.tuning, member.tree.is_regular());
        // The backtracker has its own rule for loops that match nothing, which an irregular pattern follows.
        let has_nfa = is_regular && (needs.is_regular || member.is_exact);
        let backup = match has_nfa {
            true if member.is_exact
                && is_filtered
                && member.is_bounded()
                && tuning.uses(Optimisation::Credit) =>
            {
                Backup::None
            }
            true => member.nfa(needs, options)?,
            false => Backup::Memo,
        };
        let classes = take(&mut self.classes);
        let mut steps = match has_nfa {
            true if member.is_exact => Backtracker::plain(tree, needs, options, classes),
            true => Backtracker::of_steps(vec![(Op::Unsure, StepId(0))], classes),
            false => Backtracker::with_classes(tree, needs, options, classes),
        };
        self.classes = take(&mut steps.classes);
        (options.alloc || !steps.needs_heap).then_some(())?;
        let mut first = FirstSets::new(tree).first(tree, FirstSet::ANY).bytes;
        if needs.haystack == Haystack::Text {
            first = first & !ByteSet::CONTINUATION;
        }
        self.add_with(
            member,
            if is_filtered { &member.triggers } else { &[] },
            &steps,
            first,
            backup,
        );
        Some(())
    }

    /// The table for one of the words of `list` between two assertions.
    pub fn of_words(list: &Arc<WordList>, looks: [Look; 2]) -> Table {
        let (mut table, member) = (TableDraft::default(), Member::of_words(list, looks[0]));
        table.add_with(
            &member,
            &member.triggers,
            &Backtracker::of_words(list, looks),
            list.first_bytes(),
            Backup::None,
        );
        table.finish(Tuning::default())
    }

    fn add_with(
        &mut self,
        member: &Member,
        triggers: &[Trigger],
        steps: &Backtracker,
        first: ByteSet,
        backup: Backup,
    ) {
        let triggers = triggers.iter().map(|trigger| {
            let prefix = trigger.prefix.iter().map(|own| Stretch {
                bytes: [own.bytes.low, own.bytes.high],
                max: own.max,
            });
            TriggerSpec {
                prefix: prefix.collect(),
                lead: trigger.lead,
                literals: trigger.literals.clone(),
            }
        });
        self.builder.member(MemberSpec {
            pattern: member.id,
            steps: steps.write(),
            cells: steps.cells,
            guard: [first.low, first.high],
            is_anchored: member.is_anchored,
            backup,
            triggers: triggers.collect(),
        });
    }

    pub fn finish(self, tuning: Tuning) -> Table {
        Table {
            bytes: self.builder.finish(tuning.uses(Optimisation::Credit)),
            classes: self.classes.list,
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
        effort.steps * window <= MAX_UNGUARDED_STEPS && effort.frames <= INLINE_FRAMES as f32
    }

    fn nfa(&self, needs: Needs, options: &Options) -> Option<Backup> {
        let mut tree = self.tree.clone();
        if self.has_word_list {
            rewrite(&mut tree, options.tuning);
        }
        let Tables {
            alphabet,
            nfa,
            is_anchored,
        } = Tables::new(&tree, needs.haystack)?;
        (options.alloc || !nfa.needs_heap()).then(|| Backup::Nfa {
            nfa: nfa.write(&alphabet.contexts, is_anchored),
            alphabet: alphabet.write(true),
        })
    }
}
