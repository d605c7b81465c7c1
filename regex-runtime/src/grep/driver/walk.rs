//! The files under a directory.

use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::arguments::Links;
use super::globs::Filters;

pub(super) enum Found {
    File,
    /// A link to a directory that is being searched.
    Loop,
    Unreadable(io::Error),
}

/// What is under `root` and passes `filters`, in the order of the directories' entries.
pub(super) fn walk(
    root: &Path,
    links: Links,
    filters: &Filters,
) -> impl Iterator<Item = (PathBuf, Found)> {
    let admits = move |entry: &DirEntry| match entry.file_type() {
        _ if entry.depth() == 0 => true,
        kind if kind.is_dir() => filters.admits_directory(entry.file_name()),
        // As in GNU grep, only -R reads devices and pipes.
        kind => {
            (kind.is_file() || links == Links::Follow) && filters.admits_file(entry.file_name())
        }
    };
    let entries = WalkDir::new(root).follow_links(links == Links::Follow);
    let entries = entries.into_iter().filter_entry(admits);
    entries.filter_map(move |entry| match entry {
        Ok(entry) if entry.depth() == 0 || entry.file_type().is_dir() => None,
        Ok(entry) => Some((entry.into_path(), Found::File)),
        Err(error) => {
            let path = error.path().unwrap_or(root).to_path_buf();
            let name = path.file_name().unwrap_or_default();
            // A link fails before the filters see it.
            let found = match error.into_io_error() {
                None if filters.admits_directory(name) => Found::Loop,
                Some(error) if path.is_dir() || filters.admits_file(name) => {
                    Found::Unreadable(error)
                }
                _ => return None,
            };
            Some((path, found))
        }
    })
}
