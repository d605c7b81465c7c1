//! The plan in the field's words, for `--verbose`: prefilters, engines, states and tables.

use regex_aot_core::automata::Dfa;
use regex_aot_core::plan::{AnyDfa, Attempt, Fallback, Lines, RegexPlan, Search, Starts};
use regex_aot_core::program::WayBack;
use regex_aot_core::syntax::{Haystack, Pattern};

use super::page::Page;
use super::{counted, sizes, starts};

impl Page {
    fn choice(&mut self, name: &str, (what, why): (String, String)) {
        self.row(&format!("  {name}"), &what);
        self.row("    why", &why);
    }

    pub(super) fn search(&mut self, search: &Search, pattern: &Pattern) {
        self.choice("prefilter", starts::describe(search));
        let prefilter = search.starts.prefilter();
        if let Some(thorough) = prefilter.and_then(|own| own.thorough.as_ref()) {
            self.choice("thorough", starts::describe_thorough(thorough));
        }
        for factor in &search.factors {
            self.choice("factor", starts::describe_factor(factor));
        }
        self.choice("engine", engine(search, pattern));
        if let Some(fallback) = fallback(search) {
            self.choice("fallback", fallback);
        }
    }
}

pub fn details(pattern: &Pattern, plan: &RegexPlan, lines: bool) -> String {
    let mut page = Page::default();
    let haystack = match pattern.haystack {
        Haystack::Text => "text",
        Haystack::Bytes => "bytes",
    };
    let kind = match &pattern.irregular {
        None => format!("regular, on {haystack}"),
        Some((_, name)) => format!("not regular, because it has {name}; on {haystack}"),
    };
    page.row("kind", &kind);
    if let Some(tables) = &plan.main.engines.tables {
        let states = counted(tables.nfa.states.len(), "state");
        let symbols = counted(tables.alphabet.symbol_count(), "symbol");
        page.row("NFA", &format!("{states} over {symbols}"));
    }
    page.row("tables", &sizes::tables(&plan.lower().parts));

    page.heading("find");
    page.search(&plan.main, pattern);
    page.heading("is_match");
    match &plan.is_match {
        Some(search) => {
            page.row(
                "  search",
                "its own, without the groups and repetitions that cannot change the answer",
            );
            page.search(search, pattern);
        }
        None => page.row(
            "  search",
            "that of find, which stops once a match is certain",
        ),
    }
    page.heading("captures");
    page.row("  search", groups(&plan.main));
    if lines {
        page.heading("lines, for grep");
        match &plan.lines {
            Lines::Each => page.row(
                "  search",
                "none: it tries each line, because the pattern must see a line alone",
            ),
            Lines::Shared => page.row("  search", "that of is_match, on a whole buffer"),
            Lines::Own(search) => page.search(search, pattern),
        }
    }
    page.0
}

fn states(dfa: &Dfa) -> String {
    counted(dfa.states.len(), "state")
}

fn engine(search: &Search, pattern: &Pattern) -> (String, String) {
    let irregular = pattern.irregular.as_ref().map(|(_, name)| name);
    let place = match search.starts {
        Starts::TextStart(_) => "run once",
        _ => "at each start",
    };
    match (&search.engines.attempt, irregular) {
        _ if search.engines.is_led_by_fallback => (
            fallback_name(search).unwrap_or_default(),
            "one pass of a DFA is cheaper than attempts".into(),
        ),
        (Attempt::Direct(_), _) => (
            format!("direct code, {place}"),
            "the pattern fits in plain Rust, with no table and no stack".into(),
        ),
        (Attempt::Dfa(dfa), _) => (
            format!("DFA of {}, {place}", states(dfa)),
            "direct code does not suit the pattern's size, loops or many choices, and the DFA is within budget"
                .into(),
        ),
        (Attempt::None, Some(name)) => (
            fallback_name(search).unwrap_or_default(),
            format!(
                "an automaton cannot follow {name}, and direct code does not suit the pattern's size or shape"
            ),
        ),
        (Attempt::None, None) => (
            fallback_name(search).unwrap_or_default(),
            "direct code does not suit the pattern's size or loops".into()), }
}

fn fallback_name(search: &Search) -> Option<String> {
    let name = |dfa: &AnyDfa| match dfa {
        AnyDfa::Whole(dfa) => format!("DFA of {}", states(dfa)),
        AnyDfa::Lazy(_) | AnyDfa::LazyReverse(_) => "lazy DFA".into(),
    };
    Some(match &search.engines.fallback {
        Fallback::None | Fallback::Budget => return None,
        Fallback::Dfas {
            forward,
            back: WayBack::Reverse(reverse),
        } => format!(
            "{} for the end of a match, and {} for its start",
            name(forward),
            name(reverse)
        ),
        Fallback::Dfas { forward, .. } => name(forward),
        Fallback::FromEnd(dfa) => format!("{}, from the end of the text", name(dfa)),
        Fallback::Backtracker(backtracker) => format!(
            "backtracker of {}, {} of them memoized",
            counted(backtracker.steps.len(), "step"),
            backtracker.memo_count
        ),
    })
}

fn fallback(search: &Search) -> Option<(String, String)> {
    let when = match &search.engines.attempt {
        _ if search.engines.is_led_by_fallback => return None,
        Attempt::None => return None,
        Attempt::Direct(direct) if !direct.is_exact => {
            "need to go back into a loop, or cost more than the text has earned"
        }
        Attempt::Direct(direct) if direct.failure_work.is_some() => "keep failing",
        _ => "cost more than the text has earned",
    };
    let why = format!("it takes over if attempts {when}");
    Some((fallback_name(search)?, why))
}

fn groups(search: &Search) -> &'static str {
    match (&search.engines.attempt, &search.engines.fallback) {
        _ if search.needs.groups == 1 => "that of find: the pattern has no groups",
        (Attempt::Direct(_), _) if search.engines.is_led_by_fallback => {
            "that of find, and then direct code finds the groups in the match"
        }
        (Attempt::Direct(_), Fallback::None | Fallback::Budget) | (_, Fallback::Backtracker(_)) => {
            "that of find, which records the groups as it goes"
        }
        _ if search.reattempts() => {
            "that of find, which records the groups as it goes; after a fallback, one more attempt does"
        }
        (Attempt::Direct(_), _) => {
            "that of find, which records the groups as it goes; after a fallback, the NFA finds them in the match"
        }
        _ => "that of find, and then the NFA finds the groups in the match",
    }
}
