//! Finds out whether emitted code may `allow` a lint. Under a `forbid` that is an error.
//!
//! rustc tells a macro nothing of lint levels. But the macro runs in rustc's process, so it has the
//! command line, which holds Cargo's `[lints]` and names the crate's root file.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::Span;

use crate::source::SourceFile;

/// Whether a `forbid` of `lint` may hold at `span`: on the command line, or anywhere in the crate's
/// root, in the file of `span` or in those of the modules around it.
pub fn may_be_forbidden(lint: &str, span: Span) -> bool {
    let arguments = Vec::from_iter(env::args_os().filter_map(|word| word.into_string().ok()));
    let roots = arguments.iter().filter(|word| word.ends_with(".rs"));
    let mut files = Vec::from_iter(roots.map(PathBuf::from));
    if let SourceFile::At(file) = SourceFile::of(span) {
        files.extend(enclosing_modules(&file));
        files.push(file);
    }
    let mut sources = files
        .iter()
        .filter_map(|file| fs::read_to_string(file).ok());
    command_forbids(&arguments, lint) || sources.any(|source| source_forbids(&source, lint))
}

/// The files that by convention declare the modules around `file`.
fn enclosing_modules(file: &Path) -> impl Iterator<Item = PathBuf> + '_ {
    let folders = file.ancestors().skip(1);
    folders.flat_map(|folder| [folder.join("mod.rs"), folder.with_extension("rs")])
}

fn command_forbids(arguments: &[String], lint: &str) -> bool {
    let line = format!(" {} ", arguments.join(" ")).replace('-', "_");
    ["_F", "_F ", "__forbid=", "__forbid "]
        .iter()
        .any(|flag| line.contains(&format!(" {flag}{lint} ")))
}

/// Whether the innermost parenthesis around some mention of `lint` follows `forbid`.
fn source_forbids(source: &str, lint: &str) -> bool {
    source.match_indices(lint).any(|(at, _)| {
        let opened = source[..at].rsplit_once('(');
        opened.is_some_and(|(before, list)| {
            before.trim_end().ends_with("forbid") && !list.contains(')')
        })
    })
}

#[cfg(test)]
mod tests {
    use super::{command_forbids, source_forbids};

    #[test]
    fn a_forbid_is_found_in_each_spelling() {
        for (line, forbids) in [
            ("rustc --forbid=some_lint", true),
            ("rustc -F some-lint a.rs", true),
            ("rustc -Fsome_lint", true),
            ("rustc --forbid some_lint", true),
            ("rustc --deny=some_lint --forbid=some_lint_too", false),
        ] {
            let arguments = Vec::from_iter(line.split(' ').map(String::from));
            assert_eq!(command_forbids(&arguments, "some_lint"), forbids, "{line}");
        }
        for (source, forbids) in [
            ("#![forbid(some_lint)]", true),
            (
                "#![cfg_attr(test, forbid (\n  unused,\n  some_lint,\n))]",
                true,
            ),
            ("#![forbid(unused)] #![deny(some_lint)]", false),
            ("#![forbid(unused)] // some_lint", false),
        ] {
            assert_eq!(source_forbids(source, "some_lint"), forbids, "{source}");
        }
    }
}
