//! One search, as an implementation of the runtime's `Plan`.

use super::module::Module;
use super::tables::Reports;
use super::{direct, machine, scan, tables};
use crate::automata::Dfa;
use crate::plan::{Attempt, Fallback, Piece, Pivot, Search, Starts};
use crate::syntax::ByteSet;

/// Defines the search, and returns the name of its type. With `finds_earliest_end` it can answer
/// `shortest_match`.
pub(super) fn search(module: &mut Module, search: &Search, finds_earliest_end: bool) -> String {
    let name = module.name("Search");
    let code = match &search.attempt {
        Attempt::Direct(direct) => Some(direct),
        _ => None,
    };
    let registers = code.map_or(0, |direct| direct.registers);
    let scratch = if search.needs_slots() {
        2 * search.groups
    } else {
        0
    };
    let mut items = format!(
        "type Opened = [usize; {registers}]; type Scratch = [usize; {scratch}]; \
         const OPENED: Self::Opened = [0; {registers}]; const SCRATCH: Self::Scratch = [UNSET; {scratch}];"
    );
    items += &starts(module, search);
    let rate = match search.rate {
        usize::MAX => "usize::MAX".into(),
        rate => rate.to_string(),
    };
    let constants = [
        ("RATE: usize", rate, search.rate != 0),
        (
            "ATTEMPT_WORK: usize",
            search.attempt_work().to_string(),
            search.rate != 0,
        ),
        (
            "HAS_QUICK_FALLBACK: bool",
            "true".into(),
            matches!(search.fallback, Fallback::Dfa { .. }),
        ),
        (
            "IS_STARVED: bool",
            "true".into(),
            search.is_starved && search.can_hand_over(),
        ),
        ("REATTEMPTS: bool", "true".into(), search.reattempts()),
        ("MAY_SPLIT: bool", "true".into(), search.may_split),
        ("RESETS_START: bool", "true".into(), search.resets_start()),
        (
            "CLEARS_SLOTS: bool",
            "true".into(),
            search.resets_start()
                || code.is_some_and(|direct| direct.fixed_groups + 1 < search.groups),
        ),
    ];
    items.extend(
        constants
            .iter()
            .filter(|constant| constant.2)
            .map(|(name, value, _)| format!("const {name} = {value};")),
    );
    let mut engines = Engines {
        module,
        search,
        alphabet: None,
        nfa: None,
    };
    items += &engines.functions(registers, finds_earliest_end);
    module.item(&format!(
        "struct {name}; impl Plan for {name} {{ {items} }}"
    ));
    name
}

fn starts(module: &mut Module, search: &Search) -> String {
    let (starts, pieces): (_, &[Piece]) = match &search.starts {
        Starts::Everywhere => ("Everywhere".into(), &[]),
        Starts::TextStart => ("TextStart".into(), &[]),
        Starts::Scan(plain) => (format!("Scan({})", scan::scan(module, plain, true)), &[]),
        Starts::Pivot(Pivot { scan, lead, pieces }) => (
            format!("Pivot({}, {lead})", scan::scan(module, scan, true)),
            pieces,
        ),
        Starts::TextEnd(pieces) => ("TextEnd".into(), pieces),
    };
    let (first, min_len) = (module.byte_type(search.first_bytes), search.min_len);
    let mut items = format!(
        "type First = {first}; const STARTS: Starts = Starts::{starts}; const MIN_LEN: usize = {min_len};"
    );
    items += &walk_back_function(module, "walk_back", pieces);
    if let Some(class) = search.blurred_first_class() {
        let class = module.class_type(class);
        items += &format!(
            "#[inline] fn skip(text: &[u8], at: usize) -> usize {{ {class}::skip_others(text, at) }}"
        );
    }
    if let Some(Pivot { scan, lead, pieces }) = &search.reserve {
        items += &format!(
            "const RESERVE: Option<(&'static Scan, usize)> = Some(({}, {lead}));",
            scan::scan(module, scan, false)
        );
        items += &walk_back_function(module, "walk_back_from_reserve", pieces);
    }
    items
}

fn walk_back_function(module: &mut Module, name: &str, pieces: &[Piece]) -> String {
    match pieces
        .iter()
        .map(|piece| walk_back(module, piece))
        .collect::<String>()
    {
        steps if steps.is_empty() => steps,
        steps => format!(
            "#[inline] fn {name}(text: &[u8], floor: usize, mut at: usize) -> usize {{ {steps} at }}"
        ),
    }
}

fn walk_back(module: &mut Module, piece: &Piece) -> String {
    if let Piece {
        bytes: ByteSet::ALL,
        max: Some(max),
        width: 1,
    } = piece
    {
        return format!("at = at.saturating_sub({max}); if at < floor {{ at = floor; }}");
    }
    let ty = module.byte_type(piece.bytes);
    match piece.max {
        None => format!("at = {ty}::run_back(text, floor, at);"),
        Some(max) => format!(
            "at = {ty}::reach_back(text, floor, at, {max}, {});",
            piece.width
        ),
    }
}

/// Defines tables when they are first used.
struct Engines<'a> {
    module: &'a mut Module,
    search: &'a Search,
    alphabet: Option<String>,
    nfa: Option<String>,
}

impl Engines<'_> {
    fn functions(&mut self, registers: usize, finds_earliest_end: bool) -> String {
        let search = self.search;
        let attempt = match &search.attempt {
            Attempt::None => None,
            Attempt::Direct(direct) => {
                Some(direct::attempt(self.module, direct, !direct.is_linear))
            }
            Attempt::Dfa(dfa) => {
                let dfa = self.dfa(dfa, search.is_set);
                Some(format!(
                    "let end = {dfa}.attempt(text, at, state); {} end",
                    self.fill_groups("at", "end")
                ))
            }
        };
        let mut earliest = None;
        // With no scan to go back to, the fallback never stops.
        let hold = if matches!(search.starts, Starts::Everywhere) && attempt.is_none() {
            "usize::MAX"
        } else {
            "hold"
        };
        let with_groups = |this: &mut Self, span: String| {
            format!(
                "let span = {span}; {} span",
                this.fill_groups("span.start", "span.end")
            )
        };
        let fall_back = match &search.fallback {
            // Linear attempts go on, once the reserve scan has had its turn.
            Fallback::None if search.reserve.is_some() => {
                Some("Span { start: at + 1, end: UNSURE }".into())
            }
            Fallback::None => None,
            Fallback::Dfa { forward, reverse } => {
                let forward = earliest.insert(self.dfa(forward, search.is_set));
                let reverse = reverse.as_ref().map_or("None".into(), |reverse| {
                    format!("Some({})", self.dfa(reverse, false))
                });
                Some(with_groups(
                    self,
                    format!("{forward}.search({reverse}, text, at, {hold}, state)"),
                ))
            }
            Fallback::Nfa => {
                let span = format!("{}.search(text, at, {hold}, state)", self.nfa());
                Some(with_groups(self, span))
            }
            Fallback::Backtrack(steps) => Some(format!(
                "backtrack::<Self, {}>(text, at, state)",
                machine::machine(self.module, steps, search.is_starved)
            )),
        };
        let mut items = String::new();
        if let Some(body) = attempt {
            items += &format!(
                "#[inline(always)] fn attempt{} {{ {body} }}",
                direct::signature(registers)
            );
        }
        if let Some(body) = fall_back {
            items += &format!(
                "#[cold] #[inline(never)] fn fall_back(text: &[u8], at: usize, hold: usize, state: &mut State<'_, Self::Opened>) -> Span {{ {body} }}"
            );
        }
        if finds_earliest_end && search.tables.is_some() && !search.ends_first() {
            let engine = earliest.unwrap_or_else(|| self.nfa());
            items += &format!(
                "fn earliest_end(text: &[u8], span: Span) -> usize {{ {engine}.earliest_end(text, span) }}"
            );
        }
        items
    }

    fn fill_groups(&mut self, start: &str, end: &str) -> String {
        match self.search.groups == 1 || self.search.reattempts() {
            true => String::new(),
            false => format!("{}.fill_groups(text, {start}, {end}, state);", self.nfa()),
        }
    }

    /// The name of the alphabet, and its number of symbols.
    fn alphabet(&mut self) -> (String, usize) {
        let alphabet = &self
            .search
            .tables
            .as_ref()
            .expect("a search with automata has tables")
            .alphabet;
        (
            self.alphabet
                .get_or_insert_with(|| tables::alphabet(self.module, alphabet))
                .clone(),
            alphabet.symbol_count(),
        )
    }

    fn dfa(&mut self, dfa: &Dfa, reports_pattern: bool) -> String {
        let (alphabet, symbols) = self.alphabet();
        tables::dfa(
            self.module,
            dfa,
            &alphabet,
            symbols,
            if reports_pattern {
                Reports::FirstPattern
            } else {
                Reports::Nothing
            },
        )
    }

    fn nfa(&mut self) -> String {
        let ((alphabet, symbols), search) = (self.alphabet(), self.search);
        let nfa = &search
            .tables
            .as_ref()
            .expect("a search with automata has tables")
            .nfa;
        let define = || {
            tables::nfa(
                self.module,
                nfa,
                &alphabet,
                symbols,
                search.is_anchored(),
                search.is_set,
            )
        };
        self.nfa.get_or_insert_with(define).clone()
    }
}
