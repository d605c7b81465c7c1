//! Lowers the plan of each kind of macro call.

use regex_aot_engine::automata::dfa::Reports;

use super::Lowering;
use crate::plan::alternation::Alternation;
use crate::plan::lexer::{self, LexerPlan};
use crate::plan::set::{First, Shared};
use crate::plan::{AlternationPlan, Lines, Plan, RegexPlan, Search, SetPlan, StreamPlan, Table};
use crate::program::lexer::{Derived, GroupFinder, LexerOperations, Shortcut};
use crate::program::{
    self, AlternationOperations, AnyDfa, LineSearch, Program, Recognizer, RegexOperations,
    RegexProgram, SetOperations, StreamOperations,
};

impl Plan {
    pub fn lower(&self) -> RegexProgram {
        match self {
            Plan::Single(plan) => RegexProgram::Single(plan.lower()),
            Plan::Alternation(plan) => RegexProgram::Alternation(plan.lower()),
        }
    }
}

impl RegexPlan {
    pub fn lower(&self) -> Program<RegexOperations> {
        let mut lowering = Lowering::default();
        let main = lowering.search_with_earliest_end(&self.main);
        let is_match = self
            .is_match
            .as_ref()
            .map_or(main, |own| lowering.search(own));
        let line_candidate = match &self.lines {
            Lines::Each => None,
            Lines::Shared => Some(is_match),
            Lines::Own(own) => Some(lowering.search(own)),
        };

        lowering.finish(RegexOperations {
            main,
            is_match,
            is_budgeted: self.main.counts_steps(),
            line_candidate,
        })
    }
}

impl AlternationPlan {
    fn lower(&self) -> Program<AlternationOperations> {
        let mut lowering = Lowering::default();
        let operations = AlternationOperations {
            main: lowering.alternation(&self.main, Lowering::search_with_earliest_end),
            is_budgeted: self.main.others.as_ref().is_some_and(Search::counts_steps),
            lines: match &self.lines {
                LineSearch::Each => LineSearch::Each,
                LineSearch::Shared => LineSearch::Shared,
                LineSearch::Own(own) => {
                    LineSearch::Own(lowering.alternation(own, Lowering::search))
                }
            },
        };
        lowering.finish(operations)
    }
}

impl SetPlan {
    pub fn lower(&self) -> Program<SetOperations> {
        let mut lowering = Lowering::default();
        let first = match &self.first {
            First::Union(search) => program::First::Union(lowering.search(search)),
            First::Alternation(own) => {
                program::First::Alternation(lowering.alternation(own, Lowering::search))
            }
        };
        let mut dfa = |Shared { tables, whole, .. }: &Shared| match whole {
            Some(dfa) => AnyDfa::Whole(lowering.dfa(
                dfa,
                &tables.alphabet,
                Reports::AllOf(self.routes.len()),
            )),
            None => AnyDfa::Lazy(lowering.nfa(tables), None),
        };
        let operations = SetOperations {
            for_short_text: self.for_short_text.as_ref().map(&mut dfa),
            together: (self.together.iter())
                .map(|shared| program::Shared {
                    dfa: dfa(shared),
                    patterns: shared.patterns,
                })
                .collect(),
            filtered: self.filtered.as_ref().map(|table| lowering.filtered(table)),
            apart: (self.apart.iter())
                .map(|(id, search)| (*id, lowering.search(search)))
                .collect(),
            outline: match self.outline.lower() {
                program::Outline::Parts(table) => table,
                _ => Vec::new(),
            },
            own_searches: (self.own_searches.iter())
                .map(|own| own.as_ref().map(|own| lowering.search(own)))
                .collect(),
            starts: match &first {
                program::First::Union(search) => Some(*search),
                program::First::Alternation(own) => own.others,
            },
            first,
        };
        lowering.finish(operations)
    }
}

impl StreamPlan {
    pub fn lower(&self) -> Program<StreamOperations> {
        let (mut lowering, alphabet) = (Lowering::default(), &self.tables.alphabet);
        let recognizer = match (&self.dfa, &self.bit_nfa) {
            (Some(dfa), _) => Recognizer::Dfa(
                lowering.dfa(dfa, alphabet, Reports::Nothing),
                self.prefilter.as_ref().map(|own| lowering.prefilter(own)),
            ),
            (None, Some(table)) => Recognizer::Bits(lowering.bit_nfa(table, alphabet)),
            (None, None) => Recognizer::Nfa(lowering.nfa(&self.tables)),
        };
        lowering.finish(StreamOperations {
            recognizer,
            words: self.words,
        })
    }
}

impl LexerPlan {
    pub fn lower(self) -> Program<LexerOperations> {
        let mut lowering = Lowering::default();
        let derived = |(pattern, plan): lexer::Derived| Derived {
            pattern,
            program: plan.lower(),
        };
        let finder = |finder| match finder {
            GroupFinder::Fixed(places) => GroupFinder::Fixed(places),
            GroupFinder::OwnSearch => GroupFinder::OwnSearch,
            GroupFinder::AsWholeText => GroupFinder::AsWholeText,
            GroupFinder::<lexer::Derived>::InContext { inside, at_end } => GroupFinder::InContext {
                inside: Box::new(derived(*inside)),
                at_end: Box::new(derived(*at_end)),
            },
        };
        let classes = self
            .classes
            .iter()
            .map(|class| lowering.class(class))
            .collect();
        let operations = LexerOperations {
            shortcut: self.shortcut.map(|own| Shortcut { classes, ..own }),
            keywords: self.keywords,
            dfa: self
                .dfa
                .map(|(alphabet, dfa)| lowering.dfa(&dfa, &alphabet, Reports::FirstPattern)),
            nfa: self
                .nfa
                .map(|tables| (lowering.nfa(&tables), tables.nfa.states.len().div_ceil(64))),
            searches: (self.searches.into_iter())
                .map(|(id, own)| (id, derived(own)))
                .collect(),
            groups: self.groups.into_iter().map(finder).collect(),
        };
        lowering.finish(operations)
    }
}

impl Lowering {
    fn filtered(&mut self, table: &Table) -> program::Filtered {
        program::Filtered {
            table: table.bytes.clone(),
            classes: self.table_classes(&table.classes),
        }
    }

    fn alternation(
        &mut self,
        own: &Alternation,
        search: fn(&mut Self, &Search) -> program::SearchId,
    ) -> program::Alternation {
        program::Alternation {
            filtered: self.filtered(&own.table),
            others: own.others.as_ref().map(|others| search(self, others)),
            has_all: own.has_all,
            factors: self.factors(&own.factors),
        }
    }
}
