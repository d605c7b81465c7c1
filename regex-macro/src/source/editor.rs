//! Finds the source file of a macro call under rust-analyzer, which does not name it.
//!
//! The answer is a guess. It gives the editor its types, and never reaches a build.

use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::TokenStream;

pub fn is_running() -> bool {
    let program = env::current_exe().unwrap_or_default();
    let name = program.file_name().unwrap_or_default();
    name.to_string_lossy().contains("rust-analyzer")
}

/// Of the source files from which the relative `path` leads to a file, the one with the most words
/// of the macro's `input`. Not all need be there, since the editor may have unsaved changes.
pub fn likely_source_file(path: &Path, input: &TokenStream) -> Option<PathBuf> {
    let input = input.to_string();
    let words = Vec::from_iter(input.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let score = |file: &PathBuf| {
        let source = fs::read_to_string(file).unwrap_or_default();
        words.iter().filter(|word| source.contains(**word)).count()
    };
    // The package comes first, then what its build script wrote, then the workspace around it.
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
    let generated = env::var_os("OUT_DIR").map(PathBuf::from);
    let outer = package.ancestors().skip(1);
    let workspaces = outer.filter(|folder| folder.join("Cargo.toml").is_file());
    let roots = [Some(&*package), generated.as_deref()].into_iter();
    roots.flatten().chain(workspaces).find_map(|root| {
        let mut files = Vec::new();
        list_candidates(root, path, &mut files);
        files.into_iter().max_by_key(score)
    })
}

fn list_candidates(folder: &Path, path: &Path, files: &mut Vec<PathBuf>) {
    let leads_to_file = folder.join(path).is_file();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (inner, is_folder) = (
            entry.path(),
            entry.file_type().is_ok_and(|kind| kind.is_dir()),
        );
        let is_hidden = entry.file_name().to_string_lossy().starts_with('.');
        // Cargo tags its target folder so.
        if is_folder && !is_hidden && !inner.join("CACHEDIR.TAG").exists() {
            list_candidates(&inner, path, files);
        } else if leads_to_file && inner.extension().is_some_and(|ending| ending == "rs") {
            files.push(inner);
        }
    }
}
