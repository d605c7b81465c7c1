//! The suite `pieces`: the rows of `curated` and `rules` on input in pieces, and a set's `find_all`.
//!
//! Each row finds all the matches in its whole haystack, which is repeated until it has some megabytes.

#[cfg(feature = "pieces")]
mod measure;

use anyhow::Result;

use crate::options::Options;
use crate::search::definition::{self, Definition, selects};
use crate::search::spec::{Model, Patterns, Search};
#[cfg(feature = "pieces")]
pub use measure::run;

fn id(workload: &Definition) -> String {
    format!("pieces/{}", workload.id())
}

/// Rows that differ only in their model are one row here.
fn workloads(options: &Options) -> Result<Vec<Definition>> {
    let mut all = definition::load("curated", "")?.workloads;
    all.extend(definition::load("rules", "")?.workloads);
    all.retain(|workload| selects(&options.filter, &id(workload)));
    all.dedup_by(|next, kept| {
        next.suite == "rules" && next.search.patterns == kept.search.patterns
    });
    for search in all.iter_mut().map(|workload| &mut workload.search) {
        let was_by_line = matches!(search.model, Model::Grep | Model::GrepCaptures);
        match &mut search.patterns {
            // It would otherwise read only the first line.
            Patterns::One(pattern) if was_by_line && pattern.contains('^') => {
                pattern.insert_str(0, "(?m)")
            }
            _ => {}
        }
        search.model = Model::Pieces;
    }
    Ok(all)
}

/// The rows to compile.
pub fn searches(options: &Options) -> Result<Vec<(String, Search)>> {
    Ok(Vec::from_iter(
        workloads(options)?
            .into_iter()
            .map(|workload| (id(&workload), workload.search)),
    ))
}
