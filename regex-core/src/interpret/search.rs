//! A program's search, as values of the engine crate.

use regex_aot_engine::prelude::*;

use super::Arena;
use super::code::{self, Variables};
use super::tables::Tables;
use crate::program::{self, Parts};

/// A search with no more variables than this allocates nothing for them.
const INLINE_VARIABLES: usize = 16;

type DynStarts<'a> = &'a (dyn Starts + Sync);
type DynPrefix<'a> = &'a (dyn Prefix + Sync);

/// One search of a program.
pub struct Interpreted<'a> {
    program: &'a program::Search,
    tables: Tables<'a>,
    pub(super) starts: DynStarts<'a>,
    hand_over: Option<HandOver<'a>>,
    earliest_end: Option<&'a dyn Fallback>,
}

impl Searcher for &Interpreted<'_> {
    fn search(
        self,
        text: &[u8],
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        if self.program.notes_start {
            cursor.search_start = at;
        }
        let code = &self.program.attempt;
        let (mut inline, mut heap) = ([0; INLINE_VARIABLES], Vec::new());
        let words = inline
            .get_mut(..code.registers + code.locals)
            .unwrap_or_else(|| {
                heap.resize(code.registers + code.locals, 0);
                &mut heap
            });
        let search = Search {
            starts: self.starts,
            delimiters: &self.program.delimiters,
            attempt: |text: &[u8], at, state: &mut State<'_, Variables<'_>>| {
                code::attempt(code, &self.tables, text, at, state)
            },
            registers: Variables::new(code, words),
            scratch: vec![UNSET; self.program.scratch_slots],
            hand_over: self.hand_over.as_ref(),
            clears_slots: self.program.clears_slots,
            resets_start: self.program.resets_start,
        };
        search.run(text, at, cursor, slots)
    }

    fn is_match(self, text: &[u8], at: usize) -> bool {
        let by_dfa = |own: program::ShortText| {
            self.tables.dfas[own.dfa.0].matches_in_short(text, at, own.max_len)
        };
        (self.program.short_text.and_then(by_dfa))
            .unwrap_or_else(|| self.any_match(text, at).is_some())
    }

    fn earliest_end(self, text: &[u8], span: Span) -> Option<usize> {
        self.earliest_end
            .map_or(Some(span.end()), |engine| earliest_end(engine, text, span))
    }
}

impl<'a> Tables<'a> {
    pub fn searches(self, parts: &'a Parts, arena: &'a Arena) -> &'a [Interpreted<'a>] {
        let builder = Builder {
            tables: self,
            arena,
        };
        arena.alloc_slice_fill_iter(parts.searches.iter().map(|search| builder.search(search)))
    }
}

struct Builder<'a> {
    tables: Tables<'a>,
    arena: &'a Arena,
}

impl<'a> Builder<'a> {
    fn search(&self, program: &'a program::Search) -> Interpreted<'a> {
        let starts = self.starts(&program.starts);
        let hand_over = program.hand_over.as_ref().map(|own| HandOver {
            policy: own.policy,
            second_prefilter: (own.second_prefilter.as_ref()).map(|own| self.second_prefilter(own)),
            fallback: self.fallback(&own.fallback, starts),
            last_resort: own
                .last_resort
                .as_ref()
                .map(|engine| self.fallback(engine, starts)),
            for_any: own.for_any.map(|id| &self.tables.dfas[id.0]),
        });
        let earliest_end = program
            .earliest_end
            .as_ref()
            .map(|engine| self.fallback(engine, starts));
        Interpreted {
            program,
            tables: self.tables,
            starts,
            hand_over,
            earliest_end,
        }
    }

    fn starts(&self, starts: &'a program::Starts) -> DynStarts<'a> {
        let Builder { tables, arena } = *self;
        match *starts {
            program::Starts::Everywhere { min_len } => arena.alloc(Everywhere { min_len }),
            program::Starts::PastOthers { min_len, others } => arena.alloc(PastOthers(
                Everywhere { min_len },
                &tables.classes[others.0 as usize],
            )),
            program::Starts::SearchStart => &SearchStart,
            program::Starts::Doubled { is_wide } => arena.alloc(Doubled { is_wide }),
            program::Starts::EndingIn(ref inner, ref table) => {
                arena.alloc(EndingIn(self.starts(inner), Ending::new(table)))
            }
            program::Starts::TextStart {
                min_len,
                max_len,
                required,
            } => arena.alloc(TextStart {
                min_len,
                max_len,
                required: required.map(|id| &tables.prefilters[id.0]),
            }),
            program::Starts::AtPrefilter(ref own) => arena.alloc(self.at_prefilter(own)),
            program::Starts::BeforeLandmark {
                ref landmark,
                others,
                min_len,
            } => {
                let others = &tables.classes[others.0 as usize];
                match *landmark {
                    program::Landmark::InnerLiteral(ref inner) => arena.alloc(BeforeLandmark {
                        landmark: self.inner_literal(inner),
                        others,
                        min_len,
                    }),
                    program::Landmark::TextEnd {
                        filter,
                        lead,
                        ref prefix,
                        is_near,
                    } => {
                        let landmark = TextEnd {
                            filter: filter.map(|id| &tables.dfas[id.0]),
                            lead,
                            prefix: self.prefix(prefix),
                        };
                        let starts = BeforeLandmark {
                            landmark,
                            others,
                            min_len,
                        };
                        if is_near {
                            arena.alloc(NearEnd(starts))
                        } else {
                            arena.alloc(starts)
                        }
                    }
                }
            }
            program::Starts::RunStarts(ref inner, class) => arena.alloc(RunStarts(
                self.starts(inner),
                &tables.classes[class.0 as usize],
            )),
            program::Starts::WithTextStart(ref inner) => {
                arena.alloc(WithTextStart(self.starts(inner)))
            }
            program::Starts::OnBoundaries(ref inner) => {
                arena.alloc(OnBoundaries(self.starts(inner)))
            }
            program::Starts::SkippingOthers(ref inner, class) => arena.alloc(SkippingOthers(
                self.starts(inner),
                &tables.classes[class.0 as usize],
            )),
        }
    }

    fn inner_literal(&self, inner: &'a program::InnerLiteral) -> InnerLiteral<'a, DynPrefix<'a>> {
        InnerLiteral {
            prefilter: self.at_prefilter(&inner.prefilter),
            verifier: inner.verifier.as_deref().map(Verifier),
            lead: inner.lead,
            prefix: self.prefix(&inner.prefix),
            second_prefilter: (inner.second_prefilter.as_ref())
                .map(|own| &*self.arena.alloc(self.second_prefilter(own))),
        }
    }

    fn second_prefilter(&self, second: &'a program::SecondPrefilter) -> SecondPrefilter<'a> {
        SecondPrefilter {
            prefilter: &self.tables.prefilters[second.prefilter.0],
            is_quick: second.is_quick,
            goes_first: second.goes_first,
            follows_failures: second.follows_failures,
            lead: second.lead,
            prefix: Stretches(&second.prefix),
        }
    }

    fn at_prefilter(&self, ids: &'a program::AtPrefilter) -> AtPrefilter<'a> {
        let prefilters = self.tables.prefilters;
        AtPrefilter {
            quick: &prefilters[ids.quick.0],
            thorough: ids.thorough.as_ref().map(|own| Thorough {
                prefilter: &prefilters[own.prefilter.0],
                gap: own.gap,
                literal: own.literal.as_deref().map(LongLiteral::new),
            }),
        }
    }

    fn prefix(&self, stretches: &[program::Stretch]) -> DynPrefix<'a> {
        let Builder { tables, arena } = *self;
        let class = |id: program::ClassId| &tables.classes[id.0 as usize];
        stretches.iter().rfold(&(), |rest, stretch| match *stretch {
            program::Stretch::Bytes { bytes, max, width } => {
                let bytes = class(bytes);
                arena.alloc((Stretch { bytes, max, width }, rest))
            }
            program::Stretch::Chars { class: id, max } => arena.alloc((
                CharStretch {
                    class: class(id),
                    max,
                },
                rest,
            )),
            program::Stretch::Rounds { ref body, max } => arena.alloc((
                Rounds {
                    body: self.prefix(body),
                    max,
                },
                rest,
            )),
        })
    }

    fn fallback(&self, engine: &'a program::Fallback, starts: DynStarts<'a>) -> &'a dyn Fallback {
        let Builder { tables, arena } = *self;
        match engine {
            program::Fallback::Resume => &Resume,
            program::Fallback::GiveUp => &GiveUp,
            program::Fallback::DfaPair { forward, back } => arena.alloc(DfaPair {
                forward: &tables.dfas[forward.0],
                back: back.map(|id| &tables.dfas[id.0]),
            }),
            program::Fallback::FromEnd(dfa) => arena.alloc(FromEnd(&tables.dfas[dfa.0])),
            &program::Fallback::FilterDfa {
                dfa,
                is_exact,
                margin,
            } => arena.alloc(FilterDfa {
                dfa: &tables.dfas[dfa.0],
                is_exact,
                margin,
            }),
            &program::Fallback::SplitFilter {
                dfa,
                starts,
                is_exact,
            } => arena.alloc(SplitFilter {
                dfa: &tables.dfas[dfa.0],
                starts,
                is_exact,
            }),
            program::Fallback::LeftmostDfas {
                filter,
                reverse,
                cut_off,
                anchored,
            } => arena.alloc(LeftmostDfas {
                filter: &tables.dfas[filter.0],
                reverse: &tables.dfas[reverse.0],
                cut_off: &tables.dfas[cut_off.0],
                anchored: &tables.dfas[anchored.0],
            }),
            program::Fallback::Nfa(nfa) => &tables.nfas[nfa.0],
            program::Fallback::LazyDfa(nfa) => arena.alloc(LazyDfa(&tables.nfas[nfa.0])),
            program::Fallback::BitParallel(bits, nfa) => arena.alloc(BitParallel {
                bits: &tables.bit_nfas[bits.0],
                nfa: &tables.nfas[nfa.0],
            }),
            program::Fallback::WithGroups(inner, nfa) => arena.alloc(WithGroups {
                fallback: self.fallback(inner, starts),
                nfa: &tables.nfas[nfa.0],
            }),
            program::Fallback::Backtracking {
                table,
                classes,
                cells,
            } => {
                let classes = classes.iter().map(|class| match *class {
                    program::TableClass::Bytes(set) => ClassTable::of_bytes(set.low, set.high),
                    program::TableClass::Wide(id) => tables.classes[id.0 as usize].table,
                });
                let table = Backtracker::new(arena.alloc_slice_fill_iter(classes), table);
                arena.alloc(Backtracking {
                    table,
                    starts,
                    cells: || vec![UNSET; *cells],
                })
            }
        }
    }
}
