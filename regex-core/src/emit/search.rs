//! A search, as a constant that is named after its id.

use super::code::code;
use super::tables::bytes;
use super::{list, option};
use crate::program::{
    AnyDfa, AnySearch, AtPrefilter, Factor, Fallback, HandOver, Held, Policy, PrefilterId, Search,
    SearchId, Starts, Stretch, TableClass, WayBack,
};

pub(super) fn search(id: SearchId, search: &AnySearch) -> String {
    match search {
        AnySearch::Code(search) => as_code(id, search),
        AnySearch::Tables(table) => format!(
            "const SEARCH{}: Entry<'_> = Entry::of(&TableSearch({}));\n",
            id.0,
            bytes(table)
        ),
    }
}

/// An expression for the starts of a search.
pub(super) fn starts_of(search: &AnySearch) -> String {
    match search {
        AnySearch::Code(search) => starts(&search.starts),
        AnySearch::Tables(table) => format!("TableSearch({})", bytes(table)),
    }
}

fn as_code(id: SearchId, search: &Search) -> String {
    let (number, clears_slots) = (id.0, search.clears_slots);
    let (mut items, own_starts) = (
        code(id, &search.attempt, search.shares_loop),
        starts(&search.starts),
    );
    let any_starts = match search.is_gated {
        true => {
            items += &format!("const STARTS{number}: AnyStarts<'_> = &{own_starts};\n");
            format!("STARTS{number}")
        }
        false => format!("&{own_starts}"),
    };
    let hand_over = search
        .hand_over
        .as_ref()
        .map(|own| hand_over(own, &any_starts));
    let searcher = match hand_over {
        Some(hand_over) if search.shares_loop => {
            // Other starts have a type of their own, which would get a copy of the loop.
            let starts = match search.starts {
                Starts::Everywhere { .. } | Starts::TextStart { .. } | Starts::AtPrefilter(_) => {
                    own_starts
                }
                _ => format!("{any_starts} as AnyStarts<'_>"),
            };
            format!(
                "SharedLoop {{ starts: {starts}, attempt: attempt{number}, clears_slots: {clears_slots}, hand_over: {hand_over} }}"
            )
        }
        hand_over => {
            items += &own_loop(id, search, &own_starts, hand_over);
            format!("OwnLoop(search{number})")
        }
    };
    items
        + &format!(
            "const SEARCH{number}: Entry<'_> = Entry {{ searcher: &{searcher}, gate: {}, earliest_end: {} }};\n",
            option(search.is_gated.then_some(any_starts), |starts| starts),
            option(search.earliest_end, |dfa| held(dfa, any_dfa)),
        )
}

fn own_loop(
    SearchId(number): SearchId,
    search: &Search,
    starts: &str,
    hand_over: Option<String>,
) -> String {
    let Search {
        clears_slots,
        resets_start,
        ..
    } = search;
    let note = if search.notes_start {
        "cursor.begin_at(at);"
    } else {
        ""
    };
    let slots = match search.scratch_slots {
        0 => "slots".into(),
        count => format!("enough_slots(slots, &mut [UNSET; {count}])"),
    };
    let (constant, run) = match hand_over {
        Some(own) => (
            format!("const HAND_OVER{number}: &HandOver<'_> = &{own};\n"),
            format!("run(HAND_OVER{number}, "),
        ),
        None => (String::new(), "run_alone(".into()),
    };
    format!(
        "{constant}fn search{number}(text: &[u8], at: usize, cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span> {{ {note} \
         Search {{ starts: {starts}, attempt: attempt{number}, registers: [0; {}], clears_slots: {clears_slots}, \
         resets_start: {resets_start} }}.{run}text, at, cursor, {slots}) }}\n",
        search.attempt.registers
    )
}

fn starts(of: &Starts) -> String {
    match of {
        Starts::Everywhere { min_len } => format!("Everywhere {{ min_len: {min_len} }}"),
        Starts::SearchStart => "SearchStart".into(),
        Starts::Doubled { is_wide } => format!("Doubled {{ is_wide: {is_wide} }}"),
        Starts::EndingIn(inner, table) => {
            format!("EndingIn({}, Ending::new({}))", starts(inner), bytes(table))
        }
        Starts::TextStart {
            min_len,
            max_len,
            required,
        } => {
            format!(
                "TextStart {{ min_len: {min_len}, max_len: {max_len:?}, required: {} }}",
                option(*required, prefilter)
            )
        }
        Starts::AtPrefilter(own) => at_prefilter(own),
        Starts::TextEnd => "TextEnd".into(),
        Starts::BeforeLandmark {
            landmark,
            lead,
            prefix: own,
            others,
            min_len,
        } => format!(
            "BeforeLandmark {{ landmark: {}, lead: {lead}, prefix: {}, others: CLASS{}, min_len: {min_len} }}",
            starts(landmark),
            prefix(own),
            others.0
        ),
        Starts::OnBoundaries(inner) => format!("OnBoundaries({})", starts(inner)),
    }
}

fn prefix(stretches: &[Stretch]) -> String {
    stretches
        .iter()
        .rfold("()".into(), |rest, Stretch { bytes, max, width }| {
            format!(
                "(Stretch {{ bytes: CLASS{}, max: {max:?}, width: {width} }}, {rest})",
                bytes.0
            )
        })
}

pub(super) fn factors(factors: &[Factor]) -> String {
    let factor = |own: &Factor| {
        format!(
            "Factor {{ prefilter: {}, lead: {}, prefix: Stretches({}) }}",
            prefilter(own.prefilter),
            own.lead,
            bytes(&own.prefix)
        )
    };
    format!("&[{}]", list(factors, factor))
}

fn prefilter(id: PrefilterId) -> String {
    format!("PREFILTER{}", id.0)
}

fn at_prefilter(AtPrefilter { quick, thorough }: &AtPrefilter) -> String {
    format!(
        "AtPrefilter {{ quick: {}, thorough: {} }}",
        prefilter(*quick),
        option(thorough.as_ref(), |own| format!(
            "Thorough {{ prefilter: {}, gap: {} }}",
            prefilter(own.prefilter),
            own.gap
        ))
    )
}

fn hand_over(own: &HandOver, starts: &str) -> String {
    let Policy {
        lead,
        rate,
        attempt_work,
        head_start,
        head_start_for_groups,
        least_leg,
        has_dense_starts,
        group_rate,
    } = own.policy;
    format!(
        "HandOver {{ policy: Policy {{ lead: Lead::{lead:?}, rate: Rate::{rate:?}, attempt_work: {attempt_work}, \
         head_start: {head_start}, head_start_for_groups: {head_start_for_groups}, least_leg: {least_leg}, \
         has_dense_starts: {has_dense_starts}, group_rate: {group_rate:?} }}, starts: {starts}, \
         factors: {}, fallback: Fallback::{}, groups: {} }}",
        factors(&own.factors),
        fallback(&own.fallback, starts),
        option(own.groups, |nfa| held(nfa, |id| format!("NFA{}", id.0)))
    )
}

fn held<T>(automaton: Held<T>, ready: impl FnOnce(T) -> String) -> String {
    match automaton {
        Held::Ready(own) => ready(own),
        Held::Standby(id) => format!("STANDBY{}", id.0),
    }
}

pub(super) fn class_table(class: &TableClass) -> String {
    match class {
        TableClass::Bytes(set) => format!("ClassTable::of_bytes({:#x}, {:#x})", set.low, set.high),
        TableClass::Wide(class) => format!("CLASS{}.table()", class.0),
    }
}

/// A reference to the DFA.
pub(super) fn any_dfa(dfa: AnyDfa) -> String {
    match dfa {
        AnyDfa::Whole(dfa) => format!("DFA{}", dfa.0),

        AnyDfa::Lazy(nfa, bits) => format!(
            "&LazyDfa::new(NFA{}, {})",
            nfa.0,
            option(bits, |bits| format!("BITS{}", bits.0))
        ),
    }
}

fn fallback(engine: &Fallback, starts: &str) -> String {
    match engine {
        Fallback::None => "None".into(),
        Fallback::GiveUp => "GiveUp".into(),
        Fallback::Dfas { forward, back } => {
            let back = match *back {
                WayBack::None => "None".into(),
                WayBack::Bytes(len) => format!("Bytes({len})"),
                WayBack::Chars(count) => format!("Chars({count})"),
                WayBack::Reverse(dfa) => format!("Reverse({})", held(dfa, any_dfa)),
            };
            format!(
                "Dfas {{ forward: {}, back: WayBack::{back} }}",
                held(*forward, any_dfa)
            )
        }
        Fallback::FromEnd(dfa) => format!("FromEnd({})", held(*dfa, any_dfa)),
        Fallback::Backtracking {
            table,
            classes,
            cells,
        } => format!(
            "Backtracker(&Backtracking {{ table: Backtracker::new(&[{}], {}), starts: {starts}, cells: || [UNSET; {cells}] }})",
            list(classes, class_table),
            bytes(table)
        ),
    }
}
