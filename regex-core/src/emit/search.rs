//! A search, as a type that is named after its id.

use super::code::code;
use super::tables::bytes;
use super::{list, option};
use crate::program::{
    Fallback, HandOver, InnerLiteral, Landmark, Policy, Search, SearchId, Starts, Stretch,
};

pub(super) fn search(id: SearchId, search: &Search) -> String {
    let Search {
        starts: own_starts,
        attempt,
        scratch_slots,
        hand_over: own_hand_over,
        clears_slots,
        resets_start,
        earliest_end,
    } = search;
    let (number, registers, starts) = (id.0, attempt.registers, starts(own_starts));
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
    items
        + &format!(
            "struct Search{number}; impl Copy for Search{number} {{}} impl Clone for Search{number} {{ fn clone(&self) -> Self {{ *self }} }} \
         impl Compiled for Search{number} {{ const THIS: Self = Self; }} \
         impl Searcher for Search{number} {{ \
         fn search(self, text: &[u8], at: usize, cursor: &mut Cursor, slots: &mut [usize]) -> Option<Span> {{ \
         Search {{ starts: {starts}, attempt: attempt{number}, registers: [0; {registers}], scratch: [UNSET; {scratch_slots}], \
         hand_over: {hand_over}, clears_slots: {clears_slots}, resets_start: {resets_start} }}.run(text, at, cursor, slots) }} \
         {earliest_end} }}\n"
        )
}

pub(super) fn starts(of: &Starts) -> String {
    match of {
        Starts::Everywhere { min_len } => format!("Everywhere {{ min_len: {min_len} }}"),
        Starts::TextStart => "TextStart".into(),
        Starts::AtPrefilter(prefilter) => format!("AtPrefilter(PREFILTER{})", prefilter.0),
        Starts::BeforeLandmark {
            landmark,
            first,
            min_len,
        } => {
            let landmark = match landmark {
                Landmark::InnerLiteral(inner) => inner_literal(inner, ""),
                Landmark::TextEnd { lead, prefix: own } => {
                    format!("TextEnd {{ lead: {lead}, prefix: {} }}", prefix(own))
                }
            };
            format!(
                "BeforeLandmark {{ landmark: {landmark}, first: CLASS{}, min_len: {min_len} }}",
                first.0
            )
        }
        Starts::OnBoundaries(inner) => format!("OnBoundaries({})", starts(inner)),
        Starts::SkippingOthers(inner, class) => {
            format!("SkippingOthers({}, CLASS{})", starts(inner), class.0)
        }
    }
}

/// `borrow` goes before the prefix.
fn inner_literal(
    InnerLiteral {
        prefilter,
        lead,
        prefix: own,
    }: &InnerLiteral,
    borrow: &str,
) -> String {
    format!(
        "InnerLiteral {{ prefilter: PREFILTER{}, lead: {lead}, prefix: {borrow}{} }}",
        prefilter.0,
        prefix(own)
    )
}

fn prefix(stretches: &[Stretch]) -> String {
    let pair = |rest, Stretch { bytes, max, width }: &Stretch| {
        format!(
            "(Stretch {{ bytes: CLASS{}, max: {max:?}, width: {width} }}, {rest})",
            bytes.0
        )
    };
    stretches.iter().rfold("()".into(), pair)
}

fn hand_over(
    HandOver {
        policy,
        second_prefilter,
        fallback: engine,
    }: &HandOver,
    starts: &str,
) -> String {
    let Policy {
        rate,
        attempt_work,
        head_start,
        head_start_for_groups,
        back_off,
        reattempts,
    } = policy;
    format!(
        "HandOver {{ policy: Policy {{ rate: Rate::{rate:?}, attempt_work: {attempt_work}, head_start: {head_start}, \
         head_start_for_groups: {head_start_for_groups}, back_off: BackOff::{back_off:?}, reattempts: {reattempts} }}, \
         second_prefilter: {}, fallback: {} }}",
        option(second_prefilter.as_ref(), |second| inner_literal(
            second, "&"
        )),
        fallback(engine, starts)
    )
}

/// A reference to the engine.
fn fallback(engine: &Fallback, starts: &str) -> String {
    match engine {
        Fallback::Resume => "&Resume".into(),
        Fallback::GiveUp => "&GiveUp".into(),
        Fallback::DfaPair { forward, reverse } => {
            let reverse = option(*reverse, |reverse| format!("DFA{}", reverse.0));
            format!(
                "&DfaPair {{ forward: DFA{}, reverse: {reverse} }}",
                forward.0
            )
        }
        Fallback::Nfa(nfa) => format!("NFA{}", nfa.0),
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
            list(classes, |class| format!("CLASS{}.table()", class.0)),
            bytes(table)
        ),
    }
}
