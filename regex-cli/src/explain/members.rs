//! How the members of a set, or the branches of a wide alternation, are searched for.

use regex_aot_core::plan::{AlternationPlan, Keys, Route, SetPlan, Table};
use regex_aot_core::syntax::Pattern;

use super::counted;
use super::page::Page;

pub fn set(patterns: &[Pattern], plan: &SetPlan) -> String {
    let mut page = Page::default();
    page.row("set", &counted(patterns.len(), "pattern"));
    if let Some(table) = &plan.filtered {
        page.row("filter", &filter(&plan.routes, "pattern", table));
    }
    if plan.other_passes() > 0 {
        let readers = counted(plan.other_passes(), "reader");
        page.row(
            "unfiltered",
            &format!("{readers} of the text: automata for several patterns, or searches for one"),
        );
    }
    for id in &plan.matches_nothing {
        page.row("warning", &format!("pattern {} matches nothing", id.0));
    }
    list(&mut page, &plan.routes, |index| {
        patterns[index].source.clone()
    });
    page.0
}

pub fn alternation(pattern: &Pattern, plan: &AlternationPlan) -> String {
    let (mut page, main) = (Page::default(), &plan.main);
    let members = counted(main.routes.len(), "member");
    page.row(
        "kind",
        &format!(
            "a wide alternation, searched as {members}; a run of plain words is one, in a trie"
        ),
    );
    page.row("filter", &filter(&main.routes, "member", &main.table));
    list(&mut page, &main.routes, |_| String::new());
    if let Some(others) = &main.others {
        page.heading("find, for the members that are not filtered");
        page.search(others, pattern);
    }
    page.0
}

fn filter(routes: &[Route], noun: &str, table: &Table) -> String {
    let counts = Vec::from_iter(routes.iter().filter_map(|route| match route {
        Route::Literals(keys) => Some(keys.count),
        Route::NoLiteral | Route::Unfiltered => None,
    }));
    format!(
        "one pass finds {} of {}, which run only there; {} bytes of tables",
        counted(counts.iter().sum(), "literal"),
        counted(counts.len(), noun),
        table.bytes.len()
    )
}

/// The members by their routes, the slowest first.
fn list(page: &mut Page, routes: &[Route], source: impl Fn(usize) -> String) {
    let heading = |route: &Route| match route {
        Route::NoLiteral => (0, "no useful literal, so these set the speed"),
        Route::Unfiltered => (
            1,
            "with a literal, but better left to an automaton or a search of their own",
        ),
        Route::Literals(_) => (2, "found by their literals"),
    };
    let mut members = Vec::from_iter(routes.iter().enumerate());
    members.sort_by_key(|(_, route)| heading(route));
    for family in members.chunk_by(|one, other| heading(one.1) == heading(other.1)) {
        page.heading(heading(family[0].1).1);
        for &(index, route) in family {
            let text = match route {
                Route::Literals(keys) => literals(keys),
                Route::NoLiteral | Route::Unfiltered => source(index),
            };
            page.0 += format!("  {index:<10} {text}").trim_end();
            page.0 += "\n";
        }
    }
}

fn literals(Keys { count, examples }: &Keys) -> String {
    let quoted = |bytes: &Vec<u8>| {
        let chunks = bytes.utf8_chunks().map(|chunk| {
            format!(
                "{}{}",
                chunk.valid().escape_debug(),
                chunk.invalid().escape_ascii()
            )
        });
        format!("\"{}\"", String::from_iter(chunks))
    };
    let shown = Vec::from_iter(examples.iter().map(quoted)).join(", ");
    match count - examples.len() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
