//! A search, as a type that is named after its id.

use super::code::code;
use super::tables::bytes;
use super::{list, option};
use crate::program::{
    AtPrefilter, Fallback, HandOver, InnerLiteral, Landmark, Policy, PrefilterId, Search, SearchId,
    SecondPrefilter, ShortText, Starts, Stretch, TableClass, WayBack,
};

pub(super) fn search(id: SearchId, search: &Search) -> String {
    let Search {
        starts: own_starts,
        delimiters,
        attempt,
        scratch_slots,
        hand_over: own_hand_over,
        clears_slots,
        resets_start,
        notes_start,
        earliest_end,
        short_text,
    } = search;
    let (number, registers, starts) = (id.0, attempt.registers, starts(own_starts));
    let delimiters = bytes(delimiters);
    let note = if *notes_start {
        "cursor.search_start = at;"
    } else {
        ""
    };
    let mut items = code(id, attempt);
    let hand_over = option(own_hand_over.as_ref(), |own| {
        items += &format!(
            "const HAND_OVER{number}: &HandOver<'_> = &{};\n",
            hand_over(own, &starts)
        );
        format!("HAND_OVER{number}")
    });
    let earliest_end = earliest_end.as_ref().map_or(String::new(), |engine| {
        format!(
            "fn earliest_end(self, text: &[u8], span: Span) -> Option<usize> {{ earliest_end({}, text, span) }}",
            fallback(engine, &starts)
        )
    });
    let is_match = short_text.map_or(String::new(), |ShortText { dfa, max_len }| {
        format!(
            "fn is_match(self, text: &[u8], at: usize) -> bool {{ \
             DFA{}.matches_in_short(text, at, {max_len}).unwrap_or_else(|| self.any_match(text, at).is_some()) }}",
            dfa.0
        )
    });
    items
        + &format!(
            "#[derive(Clone, Copy)] struct Search{number}; \
         impl Compiled for Search{number} {{ const THIS: Self = Self; }} \
         impl Searcher for Search{number} {{ \
         fn search(self, text: &[u8], at: usize, cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span> {{ {note} \
         Search {{ starts: {starts}, delimiters: {delimiters}, attempt: attempt{number}, registers: [0; {registers}], scratch: [UNSET; {scratch_slots}], \
         hand_over: {hand_over}, clears_slots: {clears_slots}, resets_start: {resets_start} }}.run(text, at, cursor, slots) }} \
         {earliest_end} {is_match} }}\n"
        )
}

pub(super) fn starts(of: &Starts) -> String {
    match of {
        Starts::Everywhere { min_len } => format!("Everywhere {{ min_len: {min_len} }}"),
        Starts::PastOthers { min_len, others } => {
            format!(
                "PastOthers(Everywhere {{ min_len: {min_len} }}, CLASS{})",
                others.0
            )
        }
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
        Starts::BeforeLandmark {
            landmark,
            others,
            min_len,
        } => {
            let before = |landmark| {
                format!(
                    "BeforeLandmark {{ landmark: {landmark}, others: CLASS{}, min_len: {min_len} }}",
                    others.0
                )
            };
            match landmark {
                Landmark::InnerLiteral(inner) => before(inner_literal(inner)),
                Landmark::TextEnd {
                    filter,
                    lead,
                    prefix: own,
                    is_near,
                } => {
                    let starts = before(format!(
                        "TextEnd {{ filter: {}, lead: {lead}, prefix: {} }}",
                        option(*filter, |dfa| format!("DFA{}", dfa.0)),
                        prefix(own)
                    ));
                    if *is_near {
                        format!("NearEnd({starts})")
                    } else {
                        starts
                    }
                }
            }
        }
        Starts::RunStarts(inner, class) => {
            format!("RunStarts({}, CLASS{})", starts(inner), class.0)
        }
        Starts::WithTextStart(inner) => format!("WithTextStart({})", starts(inner)),
        Starts::OnBoundaries(inner) => format!("OnBoundaries({})", starts(inner)),
        Starts::SkippingOthers(inner, class) => {
            format!("SkippingOthers({}, CLASS{})", starts(inner), class.0)
        }
    }
}

fn inner_literal(
    InnerLiteral {
        prefilter,
        verifier,
        lead,
        prefix: own,
        second_prefilter,
    }: &InnerLiteral,
) -> String {
    format!(
        "InnerLiteral {{ prefilter: {}, verifier: {}, lead: {lead}, prefix: {}, second_prefilter: {} }}",
        at_prefilter(prefilter),
        self::verifier(verifier),
        prefix(own),
        option(second_prefilter.as_ref(), |own| format!("&{}", second(own)))
    )
}

fn prefix(stretches: &[Stretch]) -> String {
    let own = |stretch: &Stretch| match stretch {
        Stretch::Bytes { bytes, max, width } => {
            format!(
                "Stretch {{ bytes: CLASS{}, max: {max:?}, width: {width} }}",
                bytes.0
            )
        }
        Stretch::Chars { class, max } => {
            format!("CharStretch {{ class: CLASS{}, max: {max:?} }}", class.0)
        }
        Stretch::Rounds { body, max } => format!("Rounds {{ body: {}, max: {max} }}", prefix(body)),
    };
    stretches.iter().rfold("()".into(), |rest, stretch| {
        format!("({}, {rest})", own(stretch))
    })
}

fn second(
    SecondPrefilter {
        prefilter: id,
        is_quick,
        goes_first,
        follows_failures,
        lead,
        prefix,
    }: &SecondPrefilter,
) -> String {
    format!(
        "SecondPrefilter {{ prefilter: {}, is_quick: {is_quick}, goes_first: {goes_first}, follows_failures: {follows_failures}, lead: {lead}, prefix: Stretches({}) }}",
        prefilter(*id),
        bytes(prefix)
    )
}

fn prefilter(id: PrefilterId) -> String {
    format!("PREFILTER{}", id.0)
}

fn verifier(table: &Option<Vec<u8>>) -> String {
    option(table.as_ref(), |own| format!("Verifier({})", bytes(own)))
}

fn at_prefilter(AtPrefilter { quick, thorough }: &AtPrefilter) -> String {
    format!(
        "AtPrefilter {{ quick: {}, thorough: {} }}",
        prefilter(*quick),
        option(thorough.as_ref(), |own| format!(
            "Thorough {{ prefilter: {}, gap: {}, literal: {} }}",
            prefilter(own.prefilter),
            own.gap,
            option(own.literal.as_ref(), |own| format!(
                "LongLiteral::new({})",
                bytes(own)
            ))
        ))
    )
}

fn hand_over(
    HandOver {
        policy,
        second_prefilter,
        fallback: engine,
        last_resort,
        for_any,
    }: &HandOver,
    starts: &str,
) -> String {
    let Policy {
        rate,
        likely_rate,
        certain_rate,
        attempt_work,
        head_start,
        head_start_for_groups,
        back_off,
        reattempts,
        answers_any,
    } = policy;
    format!(
        "HandOver {{ policy: Policy {{ rate: Rate::{rate:?}, likely_rate: {likely_rate}, \
         certain_rate: {certain_rate}, attempt_work: {attempt_work}, head_start: {head_start}, \
         head_start_for_groups: {head_start_for_groups}, back_off: BackOff::{back_off:?}, reattempts: {reattempts}, answers_any: {answers_any} }}, \
         second_prefilter: {}, fallback: {}, last_resort: {}, for_any: {} }}",
        option(second_prefilter.as_ref(), second),
        fallback(engine, starts),
        option(last_resort.as_ref(), |engine| fallback(engine, starts)),
        option(*for_any, |dfa| format!("DFA{}", dfa.0))
    )
}

fn class_table(class: &TableClass) -> String {
    match class {
        TableClass::Bytes(set) => format!("ClassTable::of_bytes({:#x}, {:#x})", set.low, set.high),
        TableClass::Wide(class) => format!("CLASS{}.table()", class.0),
    }
}

/// A reference to the engine.
fn fallback(engine: &Fallback, starts: &str) -> String {
    match engine {
        Fallback::Resume => "&Resume".into(),
        Fallback::GiveUp => "&GiveUp".into(),
        Fallback::DfaPair { forward, back } => {
            let back = match back {
                WayBack::None => "None".into(),
                WayBack::Bytes(len) => format!("Bytes({len})"),
                WayBack::Chars(count) => format!("Chars({count})"),
                WayBack::Reverse(dfa) => format!("Reverse(DFA{})", dfa.0),
            };
            format!(
                "&DfaPair {{ forward: DFA{}, back: WayBack::{back} }}",
                forward.0
            )
        }
        Fallback::FromEnd(dfa) => format!("&FromEnd(DFA{})", dfa.0),
        Fallback::FilterDfa {
            dfa,
            is_exact,
            margin,
        } => {
            format!(
                "&FilterDfa {{ dfa: DFA{}, is_exact: {is_exact}, margin: {margin:?} }}",
                dfa.0
            )
        }
        Fallback::SplitFilter {
            dfa,
            starts,
            is_exact,
        } => {
            format!(
                "&SplitFilter {{ dfa: DFA{}, starts: {starts:?}, is_exact: {is_exact} }}",
                dfa.0
            )
        }
        Fallback::LeftmostDfas {
            filter,
            reverse,
            cut_off,
            anchored,
        } => format!(
            "&LeftmostDfas {{ filter: DFA{}, reverse: DFA{}, cut_off: DFA{}, anchored: DFA{} }}",
            filter.0, reverse.0, cut_off.0, anchored.0
        ),
        Fallback::Nfa(nfa) => format!("NFA{}", nfa.0),
        Fallback::LazyDfa(nfa) => format!("&LazyDfa(NFA{})", nfa.0),
        Fallback::BitParallel(bits, nfa) => {
            format!("&BitParallel {{ bits: BITS{}, nfa: NFA{} }}", bits.0, nfa.0)
        }
        Fallback::WithGroups(inner, nfa) => format!(
            "&WithGroups {{ fallback: {}, nfa: NFA{} }}",
            fallback(inner, starts),
            nfa.0
        ),
        Fallback::Backtracking {
            table,
            classes,
            cells,
        } => format!(
            "&Backtracking {{ table: Backtracker::new(&[{}], {}), starts: &{starts}, cells: || [UNSET; {cells}] }}",
            list(classes, class_table),
            bytes(table)
        ),
    }
}
