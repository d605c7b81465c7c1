//! Rewrites the marked sections of docs/performance.md.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::{Comparison, chart, markdown};
use crate::options::SEARCH_SUITES;
use crate::paths;

/// The text between a pair of the page's markers.
pub struct Section {
    name: String,
    text: String,
}

impl Section {
    pub fn new(name: &str, text: String) -> Self {
        let name = name.to_owned();
        Section { name, text }
    }
}

/// The suites that share a table of the page, after the search suites, by the name of its section.
const TABLES: [(&str, &[&str]); 3] = [
    ("others", &["sets", "lexer", "streams"]),
    ("pieces", &["readers", "packets", "ropes", "find-all"]),
    ("grep", &["grep", "grep-tree", "word-lists"]),
];

/// Writes named sections, and each table whose suites have run.
pub fn publish(mut sections: Vec<Section>, comparisons: &[Comparison]) -> Result<()> {
    let docs = paths::workspace().join("docs");
    let summary = |suites: &[&str]| {
        let own = Vec::from_iter(comparisons.iter().filter(|own| suites.contains(&own.suite)));
        ensure!(
            own.is_empty() || own.len() == suites.len(),
            "--publish needs all of {suites:?} or none"
        );
        Ok((!own.is_empty()).then(|| markdown::summary(own)))
    };
    if let Some(table) = summary(SEARCH_SUITES)? {
        fs::write(
            docs.join("performance.svg"),
            chart::draw(&comparisons[..SEARCH_SUITES.len()]),
        )?;
        let image = "![Each search workload's ratio to its peer](performance.svg)";
        sections.push(Section::new("summary", format!("{table}\n{image}\n")));
    }
    for (name, suites) in TABLES {
        sections.extend(summary(suites)?.map(|table| Section::new(name, table)));
    }
    let path = docs.join("performance.md");
    let mut page = fs::read_to_string(&path)?;
    for Section { name, text } in &sections {
        page = replace_section(&page, name, text)
            .with_context(|| format!("{} has no markers for `{name}`", path.display()))?;
    }
    Ok(fs::write(path, page)?)
}

fn replace_section(page: &str, name: &str, text: &str) -> Option<String> {
    let (begin, end) = (
        format!("<!-- begin {name} -->"),
        format!("<!-- end {name} -->"),
    );
    let (before, rest) = page.split_once(&begin)?;
    let (_, after) = rest.split_once(&end)?;
    Some(format!("{before}{begin}\n\n{text}\n{end}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_marked_text_is_replaced() {
        let page = "a\n<!-- begin x -->\nold\n<!-- end x -->\nb\n";
        let expected = "a\n<!-- begin x -->\n\nnew\n\n<!-- end x -->\nb\n";
        assert_eq!(replace_section(page, "x", "new\n").unwrap(), expected);
        assert_eq!(replace_section(page, "y", "new\n"), None);
    }
}
