//! A program's search, as values of the engine crate.

use regex_aot_engine::prelude::*;

use bumpalo::Bump as Arena;

use super::code::{self, Variables};
use super::tables::Tables;
use crate::program::{self, Held, Parts};

/// A search with no more variables than this allocates nothing for them.
const INLINE_VARIABLES: usize = 16;

type DynPrefix<'a> = &'a (dyn Prefix + Sync);

/// One search of a program.
pub(super) struct Built<'a> {
    pub entry: Entry<'a>,
    pub starts: AnyStarts<'a>,
}

/// A search in the form of code.
struct Interpreted<'a> {
    program: &'a program::Search,
    tables: Tables<'a>,
    starts: AnyStarts<'a>,
    hand_over: Option<HandOver<'a>>,
}

impl Searcher for Interpreted<'_> {
    fn search(
        &self,
        text: &[u8],
        at: usize,
        cursor: &mut Cursor,
        slots: &mut [usize],
    ) -> Option<Span> {
        if self.program.notes_start {
            cursor.begin_at(at);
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

            attempt: |text: &[u8], at, state: &mut State<'_, Variables<'_>>| {
                code::attempt(code, &self.tables, text, at, state)
            },
            registers: Variables::new(code, words),

            clears_slots: self.program.clears_slots,
            resets_start: self.program.resets_start,
        };
        let scratch = &mut vec![UNSET; self.program.scratch_slots];
        let slots = enough_slots(slots, scratch);
        match &self.hand_over {
            Some(hand_over) => search.run(hand_over, text, at, cursor, slots),
            None => search.run_alone(text, at, cursor, slots),
        }
    }
}

/// Makes the engine's values of a program's parts.
#[derive(Clone, Copy)]
pub(super) struct Builder<'a> {
    pub tables: Tables<'a>,
    pub arena: &'a Arena,
}

/// A reference to a DFA of either kind, as the trait that the place asks for.
macro_rules! any_dfa {
    ($builder:expr, $dfa:expr) => {
        match $dfa {
            $crate::program::AnyDfa::Whole(id) => &$builder.tables.dfas[id.0] as _,
            $crate::program::AnyDfa::Lazy(nfa, bits) => $builder.lazy_dfa(nfa, bits) as _,
        }
    };
}
pub(super) use any_dfa;

/// The same for one that may stand by.
macro_rules! held_dfa {
    ($builder:expr, $held:expr) => {
        match $held {
            Held::Ready(dfa) => any_dfa!($builder, dfa),
            Held::Standby(id) if $builder.tables.standbys[id.0].is_whole => {
                $builder.standby::<Dfa<'_>>(id) as _
            }
            Held::Standby(id) => $builder.standby::<Nfa<'_>>(id) as _,
        }
    };
}

impl<'a> Builder<'a> {
    pub fn new(parts: &'a Parts, arena: &'a Arena) -> Self {
        Builder {
            tables: Tables::new(parts, arena),
            arena,
        }
    }

    pub fn searches(self, parts: &'a Parts) -> &'a [Built<'a>] {
        self.arena
            .alloc_slice_fill_iter(parts.searches.iter().map(|search| self.search(search)))
    }

    pub fn alternation(
        self,
        own: &'a program::Alternation,
        searches: &'a [Built<'a>],
    ) -> Entry<'a> {
        Entry::of(self.arena.alloc(Alternation {
            filtered: self.filtered(&own.filtered),
            others: own.others.map(|id| searches[id.0].entry),
            has_all: own.has_all,
            factors: self.factors(&own.factors),
        }))
    }

    pub fn filtered(self, own: &'a program::Filtered) -> &'a Filtered<'a> {
        self.arena
            .alloc(Filtered::new(self.classes(&own.classes), &own.table))
    }

    pub fn lazy_dfa(self, nfa: program::NfaId, bits: Option<program::BitNfaId>) -> &'a LazyDfa<'a> {
        self.arena.alloc(LazyDfa::new(
            &self.tables.nfas[nfa.0],
            bits.map(|id| &self.tables.bit_nfas[id.0]),
        ))
    }

    fn standby<A>(self, id: program::StandbyId) -> &'a Standby<'a, A> {
        let own = &self.tables.standbys[id.0];
        self.arena
            .alloc(Standby(&own.alphabet, &own.table, PhantomData))
    }

    pub fn classes(self, classes: &[program::TableClass]) -> &'a [ClassTable<'a>] {
        self.arena
            .alloc_slice_fill_iter(classes.iter().map(|class| match *class {
                program::TableClass::Bytes(set) => ClassTable::of_bytes(set.low, set.high),
                program::TableClass::Wide(id) => self.tables.classes[id.0 as usize].table,
            }))
    }

    fn search(&self, search: &'a program::AnySearch) -> Built<'a> {
        match search {
            program::AnySearch::Code(search) => self.as_code(search),
            program::AnySearch::Tables(table) => {
                let search = &*self.arena.alloc(TableSearch(table));
                Built {
                    entry: Entry::of(search),
                    starts: search,
                }
            }
        }
    }

    fn as_code(&self, program: &'a program::Search) -> Built<'a> {
        let starts = self.starts(&program.starts);
        let hand_over = program.hand_over.as_ref().map(|own| HandOver {
            policy: own.policy,
            starts,
            factors: self.factors(&own.factors),
            fallback: self.fallback(&own.fallback, starts),
            groups: own.groups.map(|nfa| match nfa {
                Held::Ready(id) => &self.tables.nfas[id.0] as _,
                Held::Standby(id) => self.standby::<Nfa<'_>>(id) as _,
            }),
        });
        let entry = Entry {
            searcher: self.arena.alloc(Interpreted {
                program,
                tables: self.tables,
                starts,
                hand_over,
            }),
            gate: program.is_gated.then_some(starts),
            earliest_end: program.earliest_end.map(|dfa| held_dfa!(self, dfa)),
        };
        Built { entry, starts }
    }

    fn starts(&self, starts: &'a program::Starts) -> AnyStarts<'a> {
        let Builder { tables, arena } = *self;
        match *starts {
            program::Starts::Everywhere { min_len } => arena.alloc(Everywhere { min_len }),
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
            program::Starts::TextEnd => &TextEnd,
            program::Starts::BeforeLandmark {
                ref landmark,
                lead,
                ref prefix,
                others,
                min_len,
            } => arena.alloc(BeforeLandmark {
                landmark: self.starts(landmark),
                lead,
                prefix: self.prefix(prefix),
                others: &tables.classes[others.0 as usize],
                min_len,
            }),
            program::Starts::OnBoundaries(ref inner) => {
                arena.alloc(OnBoundaries(self.starts(inner)))
            }
        }
    }

    pub fn factors(self, factors: &'a [program::Factor]) -> &'a [Factor<'a>] {
        self.arena
            .alloc_slice_fill_iter(factors.iter().map(|own| Factor {
                prefilter: &self.tables.prefilters[own.prefilter.0],
                lead: own.lead,
                prefix: Stretches(&own.prefix),
            }))
    }

    fn at_prefilter(&self, ids: &'a program::AtPrefilter) -> AtPrefilter<'a> {
        let prefilters = self.tables.prefilters;
        AtPrefilter {
            quick: &prefilters[ids.quick.0],
            thorough: ids.thorough.as_ref().map(|own| Thorough {
                prefilter: &prefilters[own.prefilter.0],
                gap: own.gap,
            }),
        }
    }

    fn prefix(&self, stretches: &[program::Stretch]) -> DynPrefix<'a> {
        let Builder { tables, arena } = *self;
        stretches
            .iter()
            .rfold(&(), |rest, &program::Stretch { bytes, max, width }| {
                let bytes = &tables.classes[bytes.0 as usize];
                arena.alloc((Stretch { bytes, max, width }, rest))
            })
    }

    fn fallback(&self, engine: &'a program::Fallback, starts: AnyStarts<'a>) -> Fallback<'a> {
        match engine {
            program::Fallback::None => Fallback::None,
            program::Fallback::GiveUp => Fallback::GiveUp,
            program::Fallback::Dfas { forward, back } => Fallback::Dfas {
                forward: held_dfa!(self, *forward),
                back: back.map(|dfa| held_dfa!(self, *dfa)),
            },
            program::Fallback::FromEnd(dfa) => Fallback::FromEnd(held_dfa!(self, *dfa)),
            program::Fallback::Backtracking {
                table,
                classes,
                cells,
            } => Fallback::Backtracker(self.arena.alloc(Backtracking {
                table: Backtracker::new(self.classes(classes), table),
                starts,
                cells: || vec![UNSET; *cells],
            })),
        }
    }
}
