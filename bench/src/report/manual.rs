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

/// Writes named sections. A run of all the search suites also renews their summary and chart;
/// one with a capped vector level renews only the summary for that level.
pub fn publish(
    mut sections: Vec<Section>,
    searches: &[Comparison],
    level: Option<&str>,
) -> Result<()> {
    let docs = paths::workspace().join("docs");
    let whole = SEARCH_SUITES
        .iter()
        .all(|&suite| searches.iter().any(|c| c.suite == suite));
    if let Some(level) = level {
        ensure!(whole, "--publish with --level needs all the search suites");
        sections = vec![Section::new(
            &format!("summary-{level}"),
            markdown::summary(searches),
        )];
    } else if whole {
        fs::write(docs.join("performance.svg"), chart::draw(searches))?;
        let image = "![Each search workload's ratio to its peer](performance.svg)";
        let summary = format!("{}\n{image}\n", markdown::summary(searches));
        sections.push(Section::new("summary", summary));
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
