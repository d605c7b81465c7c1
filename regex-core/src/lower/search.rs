//! Lowers one search: its attempt, and the way to its fallback.

use regex_aot_engine::automata::dfa::Reports;

use super::{Lowering, code, table_search};
use crate::plan::{AnyDfa, Attempt, Fallback, Form, Search, Tables};
use crate::program::{
    self, AnySearch, Code, HandOver, Held, LocalId, Policy, SearchId, Step, Value,
};

impl Lowering {
    pub fn search(&mut self, search: &Search) -> SearchId {
        self.any_search(search, false)
    }

    /// The same for a search that also answers `shortest_match`.
    pub fn search_with_earliest_end(&mut self, search: &Search) -> SearchId {
        self.any_search(search, true)
    }

    fn any_search(&mut self, search: &Search, needs_earliest_end: bool) -> SearchId {
        let lowered = match search.form {
            Form::Code => AnySearch::Code(Box::new(self.as_code(search, needs_earliest_end))),
            // Its DFA takes each start, so any match that it finds has the earliest end.
            Form::Tables => AnySearch::Tables(table_search::write(search)),
        };
        self.parts.searches.push(lowered);
        SearchId(self.parts.searches.len() - 1)
    }

    fn as_code(&mut self, search: &Search, needs_earliest_end: bool) -> program::Search {
        let forward = match &search.engines.fallback {
            Fallback::Dfas { forward, .. } => forward,
            _ => &AnyDfa::Lazy(None),
        };
        let direct = search.engines.direct();
        let (starts, attempt) = (self.starts(search), self.attempt(search));
        program::Search {
            starts,
            is_gated: search.is_gated(),
            shares_loop: search.shares_loop(attempt.registers),
            attempt,
            scratch_slots: if search.reads_slots() {
                2 * search.needs.groups
            } else {
                0
            },
            hand_over: search.policy.map(|policy| self.hand_over(search, policy)),
            clears_slots: search.resets_start()
                || direct.is_some_and(|direct| !direct.sets_every_group),
            resets_start: search.resets_start(),
            notes_start: search.notes_start(),
            earliest_end: (needs_earliest_end && search.has_earlier_ends())
                .then(|| self.any_dfa(forward, search, reports(search))),
        }
    }

    fn attempt(&mut self, search: &Search) -> Code {
        let main = match &search.engines.attempt {
            Attempt::None => vec![Step::Unsure],
            Attempt::Direct(direct) => return code::lower(self, direct, search.needs.haystack),
            Attempt::Dfa(dfa) => {
                let (start, tables) = (LocalId(0), tables(search));
                let mut steps = vec![
                    Step::Let(start, Value::Position),
                    Step::RunDfa {
                        dfa: self.dfa(dfa, &tables.alphabet, reports(search)),
                        is_metered: !matches!(search.engines.fallback, Fallback::None),
                        otherwise: vec![Step::Fail],
                    },
                ];
                steps.extend((search.needs.groups > 1).then(|| Step::FindGroups {
                    nfa: self.nfa(tables),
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

    fn any_dfa(
        &mut self,
        dfa: &AnyDfa,
        search: &Search,
        reports: Reports,
    ) -> Held<program::AnyDfa> {
        let tables @ Tables {
            alphabet,
            nfa,
            is_anchored,
        } = tables(search);
        if search.has_standbys() {
            let table = match dfa {
                AnyDfa::Whole(dfa) => dfa.write(alphabet.symbol_count(), reports),
                AnyDfa::Lazy(_) => nfa.write(&alphabet.contexts, *is_anchored),
                AnyDfa::LazyReverse(nfa) => nfa.write(&alphabet.contexts, true),
            };
            return self.standby(alphabet, table, matches!(dfa, AnyDfa::Whole(_)));
        }
        Held::Ready(match dfa {
            AnyDfa::Whole(dfa) => program::AnyDfa::Whole(self.dfa(dfa, alphabet, reports)),
            AnyDfa::Lazy(bits) => program::AnyDfa::Lazy(
                self.nfa(tables),
                bits.as_ref().map(|table| self.bit_nfa(table, alphabet)),
            ),
            AnyDfa::LazyReverse(nfa) => {
                program::AnyDfa::Lazy(self.any_nfa(nfa, alphabet, true), None)
            }
        })
    }

    fn hand_over(&mut self, search: &Search, policy: Policy) -> HandOver {
        let fallback = match &search.engines.fallback {
            Fallback::None => program::Fallback::None,
            Fallback::Budget => program::Fallback::GiveUp,
            Fallback::Dfas { forward, back } => program::Fallback::Dfas {
                forward: self.any_dfa(forward, search, reports(search)),
                back: back.map(|dfa| self.any_dfa(dfa, search, Reports::Nothing)),
            },
            Fallback::FromEnd(dfa) => {
                program::Fallback::FromEnd(self.any_dfa(dfa, search, Reports::Nothing))
            }
            Fallback::Backtracker(backtracker) => program::Fallback::Backtracking {
                table: backtracker.write(),
                classes: self.table_classes(&backtracker.classes.list),
                cells: backtracker.cells,
            },
        };
        HandOver {
            policy,
            factors: self.factors(&search.factors),
            fallback,
            groups: search.has_groups_by_nfa().then(|| match tables(search) {
                own if search.has_standbys() => self.standby(
                    &own.alphabet,
                    own.nfa.write(&own.alphabet.contexts, own.is_anchored),
                    false,
                ),
                own => Held::Ready(self.nfa(own)),
            }),
        }
    }
}

fn reports(search: &Search) -> Reports {
    if search.needs.is_set {
        Reports::FirstPattern
    } else {
        Reports::Nothing
    }
}

fn tables(search: &Search) -> &Tables {
    search
        .engines
        .tables
        .as_ref()
        .expect("a search with automata has tables")
}
