//! One search: attempts at each possible start, and a fallback behind them.

use std::ops::Range;

use super::dfa::Table;
use super::direct::Interpreter;
use super::machine::backtrack;
use super::nfa::simulate;
use super::starts::{Candidates, Scanner};
use super::state::{Cells, Meter, Miss, Outcome, Task, UNSET};
use super::symbols::Symbols;
use crate::automata::Nfa;
use crate::plan::scan::Scan;
use crate::plan::{Attempt, Fallback, Search};

/// The work that a failed attempt counts as, besides what it reports itself.
const ATTEMPT_WORK: usize = 8;
/// A scan that skips fewer bytes than this costs more than an automaton would have.
const USEFUL_SKIP: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Any match will do, and only its end matters.
    Any,
    Span,
    Groups,
}

pub struct Found {
    pub span: Range<usize>,
    /// Complete only for [`Goal::Groups`].
    pub slots: Vec<usize>,
}

pub struct Searcher {
    /// Its tables have moved to `automata`.
    plan: Search,
    scanner: Option<Scanner>,
    automata: Option<Automata>,
    needs_slots: bool,
    rate: usize,
}

struct Automata {
    symbols: Symbols,
    nfa: Nfa,
    attempt: Option<Table>,
    forward: Option<Table>,
    reverse: Option<Table>,
}

impl Searcher {
    pub fn new(mut plan: Search, scanner: fn(&Scan) -> Scanner) -> Searcher {
        let automata = plan.tables.take().map(|tables| {
            let symbols = Symbols::new(tables.alphabet);
            let table = |dfa| Table::new(dfa, &symbols);
            let (forward, reverse) = match &plan.fallback {
                Fallback::Dfa { forward, reverse } => (Some(forward), reverse.as_ref()),
                _ => (None, None),
            };
            Automata {
                attempt: match &plan.attempt {
                    Attempt::Dfa(dfa) => Some(table(dfa)),
                    _ => None,
                },
                forward: forward.map(table),
                reverse: reverse.map(table),
                nfa: tables.nfa,
                symbols,
            }
        });
        Searcher {
            scanner: plan.starts.scan().map(scanner),
            needs_slots: plan.needs_slots(),
            rate: match plan.fallback {
                Fallback::None => usize::MAX,
                _ if plan.is_starved => 0,
                _ => plan.rate,
            },
            automata,
            plan,
        }
    }

    pub fn search(&self, text: &[u8], start: usize, goal: Goal) -> Option<Found> {
        let mut candidates = Candidates::new(&self.plan, self.scanner.as_ref(), text);
        let mut task = Task {
            text,
            start: candidates.first_from(start)?,
            hold: usize::MAX,
            earliest: goal == Goal::Any,
        };
        let has_slots = goal == Goal::Groups || self.needs_slots;
        let slots = Cells::new(if has_slots { 2 * self.plan.groups } else { 0 });
        let mut code = Interpreter::new(task, slots, Meter::new(task.start, self.rate));
        let (mut patience, mut from) = (0usize, start);
        let span = loop {
            let at = task.start;
            let attempt = match (&self.plan.attempt, &self.automata) {
                (Attempt::Direct(direct), _) => match code.attempt(direct, at) {
                    Ok(end) => return Some(Found::new(at..end, code.slots.values)),
                    miss => miss,
                },
                (_, Some(automata)) => automata.attempt(task, &mut code.meter),
                (_, None) => Err(Miss::Unsure),
            };
            from = match attempt {
                Ok(end) => break at..end,
                Err(Miss::Failed) if code.meter.spend(ATTEMPT_WORK, at) => code.resume.max(at + 1),
                Err(_) => {
                    if let Fallback::Backtrack(machine) = &self.plan.fallback {
                        let (span, slots) = backtrack(machine, &self.plan, task, candidates)?;
                        return Some(Found::new(span, slots));
                    }
                    // Each scan that gains little doubles the time until the next.
                    let has_gained = at - from >= USEFUL_SKIP;
                    patience = if has_gained {
                        0
                    } else {
                        patience.saturating_mul(2)
                    }
                    .max(4);
                    let hold = code.meter.reached.max(at.saturating_add(patience));
                    match self.fall_back(Task { hold, ..task }) {
                        Outcome::Match(span) => break span,
                        Outcome::NoMatch => return None,
                        Outcome::Idle(at) => {
                            code.meter = Meter::new(at, self.rate);
                            at
                        }
                    }
                }
            };
            task.start = candidates.first_from(from)?;
        };
        let mut slots = code.slots.values;
        if let Some(Automata { nfa, symbols, .. }) = &self.automata
            && slots.len() > 2
        {
            task.start = span.start;
            simulate(nfa, symbols, task, true, &mut slots);
        }
        Some(Found { span, slots })
    }

    fn fall_back(&self, task: Task<'_>) -> Outcome {
        let automata = self.automata.as_ref();
        let automata = automata.expect("a search with no backtracker has automata");
        let symbols = &automata.symbols;
        let Some(forward) = &automata.forward else {
            let is_anchored = self.plan.is_anchored();
            return simulate(&automata.nfa, symbols, task, is_anchored, &mut [UNSET]);
        };
        let stop = forward.forward(symbols, task);
        match (stop.end, &automata.reverse) {
            (Some(end), Some(reverse)) if !task.earliest => {
                Outcome::Match(reverse.backward(symbols, task.text, task.start, end)..end)
            }
            (Some(end), _) => Outcome::Match(task.start..end),
            (None, _) if stop.is_idle => Outcome::Idle(stop.reached),
            (None, _) => Outcome::NoMatch,
        }
    }
}

impl Automata {
    #[inline]
    fn attempt(&self, task: Task<'_>, meter: &mut Meter) -> Result<usize, Miss> {
        let table = self.attempt.as_ref().ok_or(Miss::Unsure)?;
        let stop = table.forward(&self.symbols, task);
        match stop.end {
            Some(end) => Ok(end),
            None if meter.spend(stop.reached - task.start, stop.reached) => Err(Miss::Failed),
            None => Err(Miss::Unsure),
        }
    }
}

impl Found {
    /// `\K` leaves the start to report in slot 0.
    fn new(span: Range<usize>, slots: Vec<usize>) -> Found {
        let reset = slots.first().copied().filter(|&start| start != UNSET);
        Found {
            span: reset.unwrap_or(span.start)..span.end,
            slots,
        }
    }
}
