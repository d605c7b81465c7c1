//! The plan of one search.

use regex_aot_engine::search::policy::SHARED_REGISTERS;

use super::engines::{self, Attempt, Engines, Fallback};
use super::needs::{Needs, lacks_heap, too_large};
use super::options::{Engine, Form, Optimisation, Options};
use super::policy;
use super::starts::{self, Factor, Refinements, Starts};
use crate::analysis::{is_anchored, length, referenced_groups};
use crate::program::{Lead, Policy};
use crate::syntax::{Direction, Error, Haystack, Node, Pattern};

#[derive(Debug)]
pub struct Search {
    /// The tree that it runs.
    pub root: Node,
    pub needs: Needs,
    pub form: Form,
    pub starts: Starts,
    pub refinements: Refinements,
    /// The required factors that get a turn when false starts cost more than a scan.
    pub factors: Vec<Factor>,
    pub engines: Engines,
    /// Absent if attempts are linear, and have nothing to hand over to.
    pub policy: Option<Policy>,
}

impl Search {
    /// Plans a search with `root`, which stands for `pattern`.
    pub(super) fn new(
        root: Node,
        pattern: &Pattern,
        needs: Needs,
        options: &Options,
    ) -> Result<Search, Error> {
        if let Some(search) = Search::as_tables(&root, needs, options) {
            return Ok(search);
        }
        let (tuning, mut chosen) = (options.tuning, starts::choose(&root, options.tuning));
        let engines = engines::choose(&root, needs, &chosen.starts, options)
            .ok_or_else(|| too_large(pattern))?;
        let failure = engines.costs.map_or(0.0, |costs| costs.failure_in_calls());
        match (&chosen.starts, &engines.fallback) {
            (Starts::TextStart(_), _) => {
                chosen.starts = Starts::TextStart(starts::required(&root, failure, tuning))
            }
            (_, Fallback::FromEnd(_)) => chosen.starts = Starts::Everywhere,
            // Nothing settles an account that only a budget limits.
            (_, Fallback::Budget) => chosen.factors.clear(),
            // Linear attempts would keep an account only for the factors' sake, and fail about as soon
            // as a scan for one byte stops.
            (_, Fallback::None) if !chosen.has_other_literal => chosen.factors.clear(),
            _ => {}
        }
        let mut refinements = Refinements::new(&root, needs, &chosen, tuning);
        // One linear attempt fails about as soon as the last bytes are tested.
        if matches!(chosen.starts, Starts::TextStart(_))
            && engines.has_sure_attempts()
            && failure < super::cost::SLOW_FAILURE
        {
            refinements.ending = None;
        }
        let policy = policy::choose(&engines, &chosen, needs, tuning);
        let search = Search {
            root,
            needs,
            form: Form::Code,
            starts: chosen.starts,
            refinements,
            factors: chosen.factors,
            engines,
            policy,
        };
        match options.alloc || !search.needs_heap() {
            true => Ok(search),
            false => Err(lacks_heap(pattern)),
        }
    }

    /// The search in the form of tables, if that is asked for and keeps every guarantee of code. A budget
    /// counts the steps of code, and a whole DFA can spare a very large pattern the heap.
    pub(super) fn as_tables(root: &Node, needs: Needs, options: &Options) -> Option<Search> {
        if options.tuning.form != Form::Tables
            || !needs.is_regular
            || options.tuning.engine == Some(Engine::Backtrack)
        {
            return None;
        }
        let unused = [
            Optimisation::Thorough,
            Optimisation::Doubled,
            Optimisation::WholeDfas,
        ];
        let tuning = unused
            .into_iter()
            .fold(options.tuning, super::Tuning::without);
        let mut chosen = starts::choose(root, tuning);
        let engines = engines::lazy_alone(root, needs, &chosen.starts, tuning)?;
        if matches!(chosen.starts, Starts::TextEnd(_)) {
            chosen.starts = Starts::Everywhere;
        }
        Some(Search {
            root: root.clone(),
            needs,
            form: Form::Tables,
            policy: policy::choose(&engines, &chosen, needs, tuning),
            // Here no test of the first byte keeps a walk back from ending inside a character.
            refinements: Refinements {
                on_boundaries: needs.haystack == Haystack::Text,
                ..Refinements::new(root, needs, &chosen, tuning)
            },
            starts: chosen.starts,
            factors: chosen.factors,
            engines,
        })
    }

    /// Whether it can take steps that a budget limits.
    pub fn counts_steps(&self) -> bool {
        matches!(
            self.engines.fallback,
            Fallback::Budget | Fallback::Backtracker(_)
        )
    }

    /// Whether the search itself reads the slots of groups.
    pub fn reads_slots(&self) -> bool {
        self.resets_start() || !referenced_groups(&self.root).is_empty()
    }

    pub fn resets_start(&self) -> bool {
        self.root.any(|node| matches!(node, Node::ResetStart))
    }

    /// Whether the pattern asks where the search has begun.
    pub fn notes_start(&self) -> bool {
        self.root.any(|node| matches!(node, Node::SearchStart))
    }

    /// Whether its first start is found before anything else is set up. Without an account there is little.
    pub fn is_gated(&self) -> bool {
        let is_selective =
            !matches!(self.starts, Starts::Everywhere) || self.refinements.ending.is_some();
        is_selective
            && !self.notes_start()
            && self.policy.is_some_and(|policy| !policy.has_dense_starts)
    }

    /// Whether it runs on the loop that patterns share, with code that has so many `registers`. An
    /// anchored pattern's own loop is next to nothing, and setting up the shared one would double the time of a miss.
    pub fn shares_loop(&self, registers: usize) -> bool {
        let has_one_attempt =
            matches!(self.starts, Starts::TextStart(_)) && self.engines.direct().is_some();
        self.policy.is_some()
            && !has_one_attempt
            && registers <= SHARED_REGISTERS
            && !self.reads_slots()
            && !self.notes_start()
    }

    /// Whether its automata run so seldom that their tables are better read each time than ahead.
    pub fn has_standbys(&self) -> bool {
        let has_bits = matches!(
            self.engines.fallback,
            Fallback::Dfas {
                forward: super::AnyDfa::Lazy(Some(_)),
                ..
            }
        );
        self.engines.direct().is_some() && !self.is_led_by_dfa() && !has_bits
    }

    /// Whether a match that a DFA finds gets its groups from an attempt at its start.
    pub fn reattempts(&self) -> bool {
        self.policy
            .is_some_and(|policy| policy.group_rate.is_some())
    }

    /// Whether a DFA takes each start, where any match will do.
    pub fn is_led_by_dfa(&self) -> bool {
        matches!(self.engines.attempt, Attempt::Dfa(_))
            || self
                .policy
                .is_some_and(|policy| policy.lead != Lead::Attempts)
    }

    /// Whether the NFA may have to find the groups of a DFA's match.
    pub fn has_groups_by_nfa(&self) -> bool {
        self.needs.groups > 1
            && self.engines.fallback.is_dfa()
            && !(self.reattempts() && self.engines.has_sure_attempts())
    }

    /// Whether some match can end before the one that the search finds. If all have one length, the
    /// leftmost is also the first to end.
    pub fn has_earlier_ends(&self) -> bool {
        self.engines.tables.is_some()
            && length(&self.root).fixed().is_none()
            && !is_anchored(&self.root, Direction::Backward)
    }

    /// Whether a search can allocate.
    pub fn needs_heap(&self) -> bool {
        match (&self.engines.fallback, &self.engines.tables) {
            (Fallback::Backtracker(backtracker), _) => backtracker.needs_heap,
            (fallback, _) if fallback.is_whole() && !self.has_groups_by_nfa() => false,
            (_, tables) => tables
                .as_ref()
                .is_some_and(|tables| tables.nfa.needs_heap()),
        }
    }
}
