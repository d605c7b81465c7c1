//! Lowers one search: its starts, its attempt, and the way to its fallback.

use regex_aot_engine::dfa::Reports;

use super::{Lowering, Use, code};
use crate::analysis::{FirstSet, FirstSets, is_anchored, length};
use crate::automata::Dfa;
use crate::plan::starts::{Exact, Stretch};
use crate::plan::{Attempt, Fallback, InnerLiteral, Optimisation, Search, Starts, Tables};
use crate::program::{
    self, BackOff, Code, DfaId, HandOver, Landmark, LocalId, Policy, Rate, SearchId, Step, Value,
    WayBack,
};
use crate::syntax::{ByteSet, Class, Direction, Haystack, Node};

/// The work allowed for each byte before a fallback takes over: about what that would cost, in
/// units of two cycles. The NFA costs more as it grows.
const DFA_RATE: usize = 3;
const BACKTRACKER_RATE: usize = 32;
const NFA_RATE: usize = 64;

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

/// A class with more ranges than this is too ragged for the probes of a prefilter to follow.
const MAX_PROBED_RANGES: usize = 12;

impl Lowering {
    pub fn search(&mut self, search: &Search) -> SearchId {
        let direct = match &search.engines.attempt {
            Attempt::Direct(direct) => Some(direct),
            Attempt::None | Attempt::Dfa(_) => None,
        };
        let lowered = program::Search {
            starts: self.starts(search),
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
            tables.map(|tables| match &search.engines.fallback {
                Fallback::Dfa { forward, .. } => program::Fallback::DfaPair {
                    forward: self.forward_dfa(forward, search),
                    back: WayBack::None,
                },
                Fallback::FilterDfa {
                    dfa,
                    is_exact: true,
                } => program::Fallback::DfaPair {
                    forward: self.forward_dfa(dfa, search),
                    back: WayBack::None,
                },
                _ => program::Fallback::Nfa(self.nfa(tables)),
            });
    }

    fn starts(&mut self, search: &Search) -> program::Starts {
        let first = FirstSets::new(&search.root)
            .first(&search.root, FirstSet::ANY)
            .bytes;
        let (min_len, is_text) = (
            length(&search.root).min,
            search.needs.haystack == Haystack::Text,
        );
        let before = |this: &mut Self, landmark| {
            let others = this.bytes(!if is_text {
                first & !ByteSet::CONTINUATION
            } else {
                first
            });
            program::Starts::BeforeLandmark {
                landmark,
                others,
                min_len,
            }
        };
        let mut starts = match &search.starts {
            Starts::SearchStart => return program::Starts::SearchStart,
            Starts::TextStart(required) => {
                let required = required.as_ref().map(|own| self.prefilter(own, Use::Often));
                return program::Starts::TextStart { min_len, required };
            }
            Starts::InnerLiteral(inner) => {
                let landmark = Landmark::InnerLiteral(self.inner_literal(inner));
                return before(self, landmark);
            }
            Starts::TextEnd(prefix) => {
                let landmark = Landmark::TextEnd {
                    lead: min_len,
                    prefix: self.prefix(prefix),
                    is_near: matches!(search.engines.fallback, Fallback::FromEnd(_)),
                };
                return before(self, landmark);
            }
            Starts::Everywhere => program::Starts::Everywhere { min_len },
            Starts::Prefilter(prefilter) => {
                program::Starts::AtPrefilter(self.at_prefilter(prefilter))
            }
        };
        if search.finds_run_starts {
            starts = program::Starts::RunStarts(Box::new(starts), self.bytes(first));
        }
        if is_text && first.high != 0 {
            starts = program::Starts::OnBoundaries(Box::new(starts));
        }
        let is_ragged =
            |class: &&Class| !class.kinds().are_whole() && class.ranges().len() > MAX_PROBED_RANGES;
        match first_class(&search.root).filter(is_ragged) {
            Some(class) if search.tuning.uses(Optimisation::ClassSkip) => {
                program::Starts::SkippingOthers(Box::new(starts), self.class(class))
            }
            _ => starts,
        }
    }

    fn inner_literal(&mut self, inner: &InnerLiteral) -> program::InnerLiteral {
        program::InnerLiteral {
            prefilter: self.at_prefilter(&inner.prefilter),
            lead: inner.lead,
            prefix: self.prefix(&inner.prefix),
        }
    }

    /// One for a literal is likely to skip much, and shares its kernel with the thorough prefilters.
    fn second_prefilter(&mut self, inner: &InnerLiteral) -> program::SecondPrefilter {
        let usage = if inner.prefilter.is_for_literals() {
            Use::Often
        } else {
            Use::Seldom
        };
        program::SecondPrefilter {
            prefilter: self.prefilter(&inner.prefilter, usage),
            lead: inner.lead,
            prefix: inner
                .prefix
                .iter()
                .map(|own| self.byte_stretch(own))
                .collect(),
        }
    }

    fn byte_stretch(
        &mut self,
        &Stretch {
            bytes, max, width, ..
        }: &Stretch,
    ) -> program::ByteStretch {
        program::ByteStretch {
            bytes: self.bytes(bytes),
            max,
            width,
        }
    }

    fn prefix(&mut self, stretches: &[Stretch]) -> Vec<program::Stretch> {
        let lower = |own: &Stretch| match &own.exact {
            None => program::Stretch::Bytes(self.byte_stretch(own)),
            Some(Exact::Chars(class)) => program::Stretch::Chars {
                class: self.class(class),
                max: own.max,
            },
            Some(Exact::Rounds { body, max }) => program::Stretch::Rounds {
                body: self.prefix(body),
                max: *max,
            },
        };
        stretches.iter().map(lower).collect()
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

    fn forward_dfa(&mut self, dfa: &Dfa, search: &Search) -> DfaId {
        let reports = if search.needs.is_set {
            Reports::FirstPattern
        } else {
            Reports::Nothing
        };
        self.dfa(dfa, &tables(search).alphabet, reports)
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
            Fallback::FromEnd(dfa) => (
                program::Fallback::FromEnd(self.forward_dfa(dfa, search)),
                Rate::PerByte(DFA_RATE),
            ),
            Fallback::FilterDfa { dfa, is_exact } => (
                program::Fallback::FilterDfa {
                    dfa: self.forward_dfa(dfa, search),
                    is_exact: *is_exact,
                },
                Rate::PerByte(DFA_RATE),
            ),
            Fallback::Nfa => {
                let tables = tables(search);
                (
                    program::Fallback::Nfa(self.nfa(tables)),
                    Rate::PerByte(NFA_RATE + tables.nfa.states.len() / 4),
                )
            }
            Fallback::Backtracker(backtracker) => {
                let classes = backtracker
                    .classes
                    .iter()
                    .map(|class| self.class(class))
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
            Fallback::FilterDfa { .. } => {
                let nfa = program::Fallback::Nfa(self.nfa(tables(search)));
                last_resort = Some(with_groups(self, nfa));
            }
            Fallback::Dfa { .. } | Fallback::FromEnd(_) if search.reattempts() => {
                last_resort =
                    (!search.has_sure_attempts()).then(|| with_groups(self, fallback.clone()));
            }
            Fallback::Dfa { .. } | Fallback::FromEnd(_) | Fallback::Nfa => {
                fallback = with_groups(self, fallback)
            }
            Fallback::None | Fallback::Budget | Fallback::Backtracker(_) => {}
        }
        let second_prefilter = search
            .second_prefilter
            .as_ref()
            .map(|second| self.second_prefilter(second));
        Some(HandOver {
            policy: policy(search, rate),
            second_prefilter,
            fallback,
            last_resort,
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

fn policy(search: &Search, rate: Rate) -> Policy {
    let (attempt, reattempts) = (&search.engines.attempt, search.reattempts());
    let is_quick = search.engines.fallback.is_dfa();
    let finding = match &search.starts {
        Starts::InnerLiteral(inner) => 2 * STEP_WORK * (2 + inner.prefix.len()),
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
    Policy {
        rate: if search.tuning.uses(Optimisation::Fuel) || rate == Rate::Unlimited {
            rate
        } else {
            Rate::PerByte(0)
        },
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
        answers_any: search.answers_any(),
    }
}

/// The class that every match starts with, if there is one.
fn first_class(node: &Node) -> Option<&Class> {
    match node {
        Node::Class(class) => Some(class),
        Node::Concat(parts) => {
            first_class(parts.iter().find(|part| !matches!(part, Node::Look(_)))?)
        }
        Node::Group(_, body) => first_class(body),
        Node::Repeat(repeat) if repeat.min > 0 => first_class(&repeat.body),
        _ => None,
    }
}
