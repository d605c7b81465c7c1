//! Lowers one search: its attempt, and the way to its fallback.

use regex_aot_engine::dfa::Reports;

use super::{Lowering, code};
use crate::analysis::{is_anchored, length};
use crate::automata::Dfa;
use crate::plan::any_match::Route;
use crate::plan::filter::Form;
use crate::plan::starts::Stretch;
use crate::plan::{Attempt, Fallback, Filter, Optimisation, Search, Starts, Tables};
use crate::program::{
    self, BackOff, Code, DfaId, HandOver, LocalId, Policy, Rate, SearchId, Step, Value, WayBack,
};
use crate::syntax::{Direction, Node};

/// The work allowed for each byte before a fallback takes over: about what that would cost, in
/// units of two cycles. The NFA costs more as it grows.
const DFA_RATE: usize = 3;
const BITS_RATE: usize = 24;
const BACKTRACKER_RATE: usize = 32;
const NFA_RATE: usize = 64;
const STATES_PER_WORK: usize = 4;

/// The least that an NFA spends on a byte of a match.
const GROUPS_RATE: usize = 48;
/// Of a larger NFA, a text seldom keeps more states busy.
const MAX_BUSY_STATES: usize = 2000;

/// The work of a step that the processor cannot predict or overlap with the next.
const STEP_WORK: usize = 5;
/// The bound on a failure's steps is for the worst text. Few failures take more than this.
const USUAL_FAILURE: usize = 8;

/// The bytes whose work is allowed before any progress: a few words before a DFA, half a line if
/// another attempt would follow that, a line before a slow engine, and several before a DFA whose
/// match the NFA would have to read again.
const HEAD_START: usize = 28;
const HEAD_START_ON_REATTEMPT: usize = 40;
const HEAD_START_ON_SLOW: usize = 64;
const HEAD_START_ON_GROUPS: usize = 512;

impl Lowering {
    pub fn search(&mut self, search: &Search) -> SearchId {
        let direct = match &search.engines.attempt {
            Attempt::Direct(direct) => Some(direct),
            Attempt::None | Attempt::Dfa(_) => None,
        };
        let lowered = program::Search {
            starts: self.starts(search),
            delimiters: search.delimiters.clone(),
            attempt: self.attempt(search),
            scratch_slots: if search.reads_slots() {
                2 * search.needs.groups
            } else {
                0
            },
            hand_over: self.hand_over(search),
            clears_slots: search.resets_start()
                || direct.is_some_and(|direct| !direct.sets_every_group),
            resets_start: search.resets_start(),
            notes_start: search.root.any(|node| matches!(node, Node::SearchStart)),
            earliest_end: None,
            short_text: None,
        };
        self.parts.searches.push(lowered);
        SearchId(self.parts.searches.len() - 1)
    }

    /// The search that serves `is_match`. If `search` has been `lowered` already, it can be that one.
    pub fn for_any_match(&mut self, search: &Search, lowered: Option<SearchId>) -> SearchId {
        let route = search.route_to_any();
        if let Route::Dfa(dfa) = route {
            return self.by_dfa_alone(search, dfa);
        }
        let id = lowered.unwrap_or_else(|| self.search(search));
        if let Route::DfaInShortText(dfa, max_len) = route {
            let dfa = self.forward_dfa(dfa, search);
            self.parts.searches[id.0].short_text = Some(program::ShortText { dfa, max_len });
        }
        id
    }

    fn by_dfa_alone(&mut self, search: &Search, dfa: &Dfa) -> SearchId {
        let run = Step::RunDfa {
            dfa: self.forward_dfa(dfa, search),
            is_metered: false,
            otherwise: vec![Step::Fail],
        };
        let lowered = program::Search {
            starts: match search.starts {
                Starts::Everywhere => program::Starts::SearchStart,
                _ => self.starts(search),
            },
            delimiters: search.delimiters.clone(),
            attempt: Code {
                main: vec![run, Step::Match],
                ..Code::default()
            },
            scratch_slots: 0,
            hand_over: None,
            clears_slots: false,
            resets_start: false,
            notes_start: false,
            earliest_end: None,
            short_text: None,
        };
        self.parts.searches.push(lowered);
        SearchId(self.parts.searches.len() - 1)
    }

    /// Lets a regular search answer `shortest_match`. If all its matches have one length, the
    /// leftmost is also the first to end.
    pub fn add_earliest_end(&mut self, id: SearchId, search: &Search) {
        let tables = search.engines.tables.as_ref().filter(|_| {
            length(&search.root).fixed().is_none()
                && !is_anchored(&search.root, Direction::Backward)
        });
        self.parts.searches[id.0].earliest_end =
            tables.map(|tables| match search.engines.fallback.exact_forward_dfa() {
                Some(dfa) => program::Fallback::DfaPair {
                    forward: self.forward_dfa(dfa, search),
                    back: WayBack::None,
                },
                None => program::Fallback::Nfa(self.nfa(tables)),
            });
    }

    fn attempt(&mut self, search: &Search) -> Code {
        let main = match &search.engines.attempt {
            Attempt::None => vec![Step::Unsure],
            Attempt::Direct(direct) => {
                return code::lower(self, direct, search.needs.haystack, search.tuning);
            }
            Attempt::Dfa(dfa) => {
                let (start, dfa) = (LocalId(0), self.forward_dfa(dfa, search));
                let mut steps = vec![
                    Step::Let(start, Value::Position),
                    Step::RunDfa {
                        dfa,
                        is_metered: !matches!(search.engines.fallback, Fallback::None),
                        otherwise: vec![Step::Fail],
                    },
                ];
                steps.extend((search.needs.groups > 1).then(|| Step::FindGroups {
                    nfa: self.nfa(tables(search)),
                    start,
                }));
                steps.push(Step::Match);
                steps
            }
        };
        Code {
            main,
            locals: 1,
            ..Code::default()
        }
    }

    pub(super) fn forward_dfa(&mut self, dfa: &Dfa, search: &Search) -> DfaId {
        let reports = if search.needs.is_set {
            Reports::FirstPattern
        } else {
            Reports::Nothing
        };
        self.dfa(dfa, &tables(search).alphabet, reports)
    }

    /// The NFA, behind its bit-parallel form. Without that, it is behind a lazy DFA if it `may_miss`: if
    /// nothing before it has proved that there is a match.
    fn simulation(&mut self, search: &Search, may_miss: bool) -> program::Fallback {
        let nfa = self.nfa(tables(search));
        match &search.engines.bit_nfa {
            Some(table) => {
                program::Fallback::BitParallel(self.bit_nfa(table, &tables(search).alphabet), nfa)
            }
            None if may_miss && search.tuning.uses(Optimisation::LazyDfa) => {
                program::Fallback::LazyDfa(nfa)
            }
            None => program::Fallback::Nfa(nfa),
        }
    }

    fn filter(&mut self, filter: &Filter, search: &Search) -> program::Fallback {
        let (dfa, is_exact) = (self.forward_dfa(&filter.dfa, search), filter.is_exact);
        match filter.form {
            Form::Single(margin) => program::Fallback::FilterDfa {
                dfa,
                is_exact,
                margin,
            },
            Form::Split(starts) => program::Fallback::SplitFilter {
                dfa,
                starts,
                is_exact,
            },
        }
    }

    fn hand_over(&mut self, search: &Search) -> Option<HandOver> {
        let (mut fallback, rate) = match &search.engines.fallback {
            Fallback::None => (
                search
                    .second_prefilter
                    .as_ref()
                    .map(|_| program::Fallback::Resume)?,
                Rate::PerByte(DFA_RATE),
            ),
            Fallback::Budget => (program::Fallback::GiveUp, Rate::Unlimited),
            Fallback::Dfa { forward, back } => {
                let back =
                    back.map(|dfa| self.dfa(dfa, &tables(search).alphabet, Reports::Nothing));
                (
                    program::Fallback::DfaPair {
                        forward: self.forward_dfa(forward, search),
                        back,
                    },
                    Rate::PerByte(DFA_RATE),
                )
            }
            Fallback::Leftmost(dfas) => (
                program::Fallback::LeftmostDfas {
                    filter: self.forward_dfa(&dfas.filter, search),
                    reverse: self.forward_dfa(&dfas.reverse, search),
                    cut_off: self.forward_dfa(&dfas.cut_off, search),
                    anchored: self.forward_dfa(&dfas.anchored, search),
                },
                Rate::PerByte(DFA_RATE),
            ),
            Fallback::FromEnd(dfa) => (
                program::Fallback::FromEnd(self.forward_dfa(dfa, search)),
                Rate::PerByte(DFA_RATE),
            ),
            Fallback::Filter(filter) => (self.filter(filter, search), Rate::PerByte(DFA_RATE)),
            Fallback::Nfa => {
                let pike = NFA_RATE + tables(search).nfa.states.len() / STATES_PER_WORK;
                let rate = bits_rate(search).unwrap_or(pike);
                (self.simulation(search, true), Rate::PerByte(rate))
            }
            Fallback::Backtracker(backtracker) => {
                let classes = backtracker
                    .classes
                    .iter()
                    .map(|class| match class.is_wide() {
                        true => program::TableClass::Wide(self.class(class)),
                        false => program::TableClass::Bytes(class.narrow()),
                    })
                    .collect();
                let (table, cells) = (backtracker.write(), backtracker.cells);
                (
                    program::Fallback::Backtracking {
                        table,
                        classes,
                        cells,
                    },
                    Rate::PerByte(BACKTRACKER_RATE),
                )
            }
        };
        let with_groups = |this: &mut Self, engine| match search.needs.groups {
            1 => engine,
            _ => program::Fallback::WithGroups(Box::new(engine), this.nfa(tables(search))),
        };
        let mut last_resort = None;
        match search.engines.fallback {
            Fallback::Filter(Filter { is_exact, .. }) => {
                let nfa = self.simulation(search, !is_exact);
                last_resort = Some(with_groups(self, nfa));
            }
            Fallback::Dfa { .. } | Fallback::Leftmost(_) | Fallback::FromEnd(_)
                if search.reattempts() =>
            {
                last_resort =
                    (!search.has_sure_attempts()).then(|| with_groups(self, fallback.clone()));
            }
            Fallback::Dfa { .. } | Fallback::Leftmost(_) | Fallback::FromEnd(_) | Fallback::Nfa => {
                fallback = with_groups(self, fallback)
            }
            Fallback::None | Fallback::Budget | Fallback::Backtracker(_) => {}
        }
        let second_prefilter = search
            .second_prefilter
            .as_ref()
            .map(|second| self.second_prefilter(second, search));
        Some(HandOver {
            policy: policy(search, rate),
            second_prefilter,
            fallback,
            last_resort,
            for_any: search
                .dfa_at_each_start()
                .map(|dfa| self.forward_dfa(dfa, search)),
        })
    }
}

fn tables(search: &Search) -> &Tables {
    search
        .engines
        .tables
        .as_ref()
        .expect("a search with automata has tables")
}

/// The work of the bit-parallel NFA for each byte, if there is one. Each word of its sets adds to that.
fn bits_rate(search: &Search) -> Option<usize> {
    search.engines.bit_nfa.as_ref()?;
    Some(BITS_RATE + tables(search).nfa.states.len() / STATES_PER_WORK)
}

fn policy(search: &Search, rate: Rate) -> Policy {
    let (attempt, reattempts) = (&search.engines.attempt, search.reattempts());
    let is_quick = search.engines.fallback.is_dfa();
    let finding = match &search.starts {
        Starts::InnerLiteral(inner) => {
            2 * STEP_WORK * (2 + inner.prefix.iter().map(Stretch::runs).sum::<usize>())
        }
        _ => 3 * STEP_WORK,
    };
    // Linear code burns no fuel itself.
    let failure = match attempt {
        Attempt::Direct(direct) => direct.failure_work.unwrap_or(0).min(USUAL_FAILURE),
        Attempt::None | Attempt::Dfa(_) => 0,
    };
    let head_start = if is_quick {
        HEAD_START
    } else {
        HEAD_START_ON_SLOW
    };
    // Without a DFA for the span the NFA follows all paths together, and a large one has many.
    let certain_rate = match search.engines.fallback {
        Fallback::Filter(_) | Fallback::Nfa => {
            GROUPS_RATE + tables(search).nfa.states.len().min(MAX_BUSY_STATES) / 2
        }
        _ => GROUPS_RATE,
    };
    Policy {
        rate: if search.tuning.uses(Optimisation::Fuel) || rate == Rate::Unlimited {
            rate
        } else {
            Rate::PerByte(0)
        },
        likely_rate: bits_rate(search).unwrap_or(certain_rate),
        certain_rate,
        attempt_work: finding + STEP_WORK * failure,
        head_start,
        head_start_for_groups: if is_quick && !reattempts {
            HEAD_START_ON_GROUPS
        } else {
            head_start.max(HEAD_START_ON_REATTEMPT)
        },
        back_off: match (&search.starts, attempt) {
            _ if search.engines.is_one_pass => BackOff::Forever,
            (Starts::Everywhere, Attempt::None) => BackOff::Forever,
            _ if matches!(search.engines.fallback, Fallback::FromEnd(_)) => BackOff::UntilNearEnd,
            _ if is_quick => BackOff::Doubling,
            _ => BackOff::Least,
        },
        reattempts,
        answers_any: search.answers_any() || search.engines.is_one_pass,
    }
}
