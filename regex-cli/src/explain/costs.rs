//! Speed, size and allocation, in plain words.

use regex_aot_core::plan::prefilter::Prefilter;
use regex_aot_core::plan::{
    AnyDfa, Attempt, Fallback, Form, INLINE_GROUPS, Lines, Plan, Search, Starts,
};
use regex_aot_core::program::RegexProgram;
use regex_aot_core::syntax::Pattern;

use super::growth::{self, Growth};
use super::page::Page;
use super::sizes;

/// A prefilter that passes fewer positions than this spends most of its time skipping.
const RARE: f32 = 0.005;
/// Direct code with more parts than this shows in the time of a build.
const LARGE_CODE: usize = 100;

/// `plan` is that of code, and `as_tables` that of the other form.
pub fn describe(page: &mut Page, pattern: &Pattern, plan: &Plan, as_tables: &Plan) {
    let searches = searches(plan);
    page.row("speed", &speed(plan));
    page.row("worst case", &worst_case(pattern, plan, &searches));
    if searches.iter().any(|search| builds_states(search)) {
        page.row("slow case", "Its lookup table (DFA) is too large to build ahead, so searches build the part that they \
             need. A text that keeps needing new parts is searched many times slower than others, as it \
             is by the regex crate. Smaller counts, or fewer `.*`, make the table smaller.");
    }
    page.row(
        "as code",
        &format!(
            "{} This is the form of an optimised build, and the one whose speed is described above.",
            size(plan)
        ),
    );
    page.row("as tables", &other_form(as_tables));
    page.row("allocation", &allocation(pattern, plan, &searches));
    page.row("operations", &operations(plan));
}

fn searches(plan: &Plan) -> Vec<&Search> {
    match plan {
        Plan::Single(plan) => {
            let lines = match &plan.lines {
                Lines::Own(search) => Some(&**search),
                Lines::Each | Lines::Shared => None,
            };
            [&plan.main]
                .into_iter()
                .chain(&plan.is_match)
                .chain(lines)
                .collect()
        }
        Plan::Alternation(plan) => plan.main.others.iter().collect(),
    }
}

/// Whether a lazy DFA does the searching, or can have to do much of it.
fn builds_states(search: &Search) -> bool {
    let is_lazy = matches!(
        search.engines.fallback,
        Fallback::Dfas {
            forward: AnyDfa::Lazy(_),
            ..
        }
    );
    is_lazy && !search.engines.has_sure_attempts()
}

/// The plan of a wide alternation does not show how its filtered branches are searched.
fn hides_backtracking(pattern: &Pattern, plan: &Plan) -> bool {
    matches!(plan, Plan::Alternation(_)) && pattern.irregular.is_some()
}

fn speed(plan: &Plan) -> String {
    let search = match plan {
        Plan::Single(plan) => &plan.main,
        Plan::Alternation(plan) => {
            let others = match plan.main.others {
                Some(_) => " Some branches cannot be found that way, and take a second pass.",
                None => "",
            };
            return format!(
                "One pass finds the fixed text in the branches, and a branch is tried only \
                 where its text is.{others}"
            );
        }
    };
    let skips = |prefilter: &Prefilter, to: &str| {
        let outlook = match prefilter.pass_rate < RARE {
            true => "Few places in typical text qualify, so it is usually very fast.",
            false => "Many places in typical text qualify, so it stops often.",
        };
        format!("It skips ahead, many bytes at a time, to {to}. {outlook}")
    };
    let from_end =
        "It reads backward from the end of the text, only as far as a match could reach.";
    match &search.starts {
        Starts::TextStart(_) => "It tries only the start of the text.".into(),
        Starts::Doubled { .. } => "It skips ahead, several bytes at a time, to a character that comes twice.".into(),
        Starts::SearchStart => "It tries only where the search begins.".into(),
        Starts::TextEnd(_) => from_end.into(),
        Starts::Prefilter(prefilter) => skips(prefilter, "where a match could start"),
        Starts::InnerLiteral(inner) => skips(&inner.prefilter, "a part that every match contains"),
        Starts::Everywhere => match (&search.engines.fallback, search.engines.is_led_by_fallback) {
            (Fallback::FromEnd(_), true) => from_end.into(),
            (_, true) => "It reads the text in one pass at a steady rate, and skips none.".into(),
            (_, false) => "It tries every position, since nothing in the pattern is rare enough to skip ahead to.".into(),
        },
    }
}

fn worst_case(pattern: &Pattern, plan: &Plan, searches: &[&Search]) -> String {
    let growths = searches.iter().copied().map(growth::worst_case);
    let mut growth = growths.max().unwrap_or(Growth::LINEAR);
    if hides_backtracking(pattern, plan) {
        growth = growth.max(growth::without_plan(&pattern.root));
    }
    let bound = match growth {
        Growth::Power(..=1) => {
            return "The time of a search is at most linear in the length of the text.".into();
        }
        Growth::Power(2) => "polynomial (quadratic)".into(),
        Growth::Power(3) => "polynomial (cubic)".into(),
        Growth::Power(power) => format!("polynomial (of degree {power})"),
        Growth::Exponential => "exponential".into(),
    };
    format!(
        "The time of a search is at most {bound} in the length of the text. On text that you do \
         not trust, limit it with `with_budget`."
    )
}

fn other_form(plan: &Plan) -> String {
    let searches = searches(plan);
    let are_all = |form| searches.iter().all(|search| search.form == form);
    match (are_all(Form::Code), plan) {
        (true, Plan::Alternation(_)) if searches.is_empty() => {
            "The same, since it is all tables anyway.".into()
        }
        (true, _) => {
            "The same: it stays code, because it has backtracking syntax or is very large.".into()
        }
        (false, _) => format!(
            "{} This is the form of a debug build and of the feature `compact`. It builds far faster, and a \
             search typically takes two or three times as long.",
            size(plan)
        ),
    }
}

fn size(plan: &Plan) -> String {
    let searches = searches(plan);
    let bytes = match (plan.lower(), plan) {
        (RegexProgram::Alternation(program), Plan::Alternation(plan)) => {
            sizes::total(&program.parts) + plan.main.table.bytes.len()
        }
        (RegexProgram::Alternation(program), _) => sizes::total(&program.parts),
        (RegexProgram::Single(program), _) => sizes::total(&program.parts),
    };
    let parts = searches.iter().map(|search| match &search.engines.attempt {
        Attempt::Direct(direct) => direct.size,
        Attempt::None | Attempt::Dfa(_) => 0,
    });
    let code = match parts.sum::<usize>() > LARGE_CODE {
        true => "enough code to slow the build",
        false if searches.iter().all(|search| search.form == Form::Tables) => "no code",
        false => "a little code",
    };
    let tables = match bytes {
        0 => "no tables".into(),
        1..4_000 => "under 4 KB of tables".into(),
        4_000..1_000_000 => format!("about {} KB of tables", (bytes + 500) / 1000),
        _ => format!("about {:.1} MB of tables", bytes as f64 / 1e6),
    };
    format!("It adds {tables} and {code} to your program.")
}

fn allocation(pattern: &Pattern, plan: &Plan, searches: &[&Search]) -> String {
    let on_heap =
        hides_backtracking(pattern, plan) || searches.iter().any(|search| search.needs_heap());
    let searching = on_heap.then_some(match pattern.irregular {
        Some(_) => "A search allocates only if it has to backtrack far.",
        None => "A search can allocate, because the pattern is too large to follow on the stack.",
    });
    let captures = format!(
        "captures always allocates, because there are more than {} groups.",
        INLINE_GROUPS - 1
    );
    match (searching, pattern.group_names.len() > INLINE_GROUPS) {
        (None, false) => "A search never allocates.".into(),
        (None, true) => format!("is_match and find never allocate; {captures}"),
        (Some(searching), false) => searching.into(),
        (Some(searching), true) => format!("{searching} But {captures}"),
    }
}

fn operations(plan: &Plan) -> String {
    let mut text =
        String::from("All this holds for is_match, find, captures and what is built on them.");
    let Plan::Single(plan) = plan else {
        return text;
    };
    let engines = &plan.main.engines;
    let has_code = matches!(engines.attempt, Attempt::Direct(_));
    if plan.main.needs.groups > 1 && engines.tables.is_some() && !has_code {
        text += " To find the groups, captures reads each match again, much more slowly.";
    }
    text
}
