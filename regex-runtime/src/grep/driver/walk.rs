//! The files under a directory.

use std::io;
use std::path::{Path, PathBuf};
use std::vec;
use std::vec::Vec;

use walkdir::{DirEntry, WalkDir};

use super::arguments::Links;
use super::globs::Filters;

pub(super) enum Found {
    File,
    /// A directory that is already being searched.
    Loop,
    Unreadable(io::Error),
}

/// What is under a directory and passes the filters, in the order of the directories' entries.
///
/// Each link to a directory starts a walk of its own. If walkdir followed it, a link to a parent
/// of the root would count as a loop, and GNU grep searches there.
pub(super) struct Walk<'a> {
    root: &'a Path,
    links: Links,
    filters: &'a Filters,
    /// The walks under way, each with the depth of its root.
    walks: Vec<(walkdir::IntoIter, usize)>,
    /// The real paths of the directories being searched, when links are followed.
    ancestors: Vec<Option<PathBuf>>,
}

impl<'a> Walk<'a> {
    pub fn new(root: &'a Path, links: Links, filters: &'a Filters) -> Walk<'a> {
        let mut walk = Walk {
            root,
            links,
            filters,
            walks: vec![(entries_under(root), 0)],
            ancestors: Vec::new(),
        };
        walk.enter(root, 0);
        walk
    }

    fn visit(&mut self, entry: &DirEntry, depth: usize) -> Option<Found> {
        let (kind, name) = (entry.file_type(), entry.file_name());
        let follows = self.links == Links::Follow;
        let links_to_directory = follows && kind.is_symlink() && entry.path().is_dir();
        if !kind.is_dir() && !links_to_directory {
            // As in GNU grep, only -R reads devices and pipes.
            let wanted = (kind.is_file() || follows) && self.filters.admits_file(name);
            return wanted.then_some(Found::File);
        }
        let admitted = self.filters.admits_directory(name);
        if admitted && self.enter(entry.path(), depth) {
            if links_to_directory {
                self.walks.push((entries_under(entry.path()), depth));
            }
            return None;
        }
        if kind.is_dir() {
            self.walks.last_mut()?.0.skip_current_dir();
        }
        admitted.then_some(Found::Loop)
    }

    /// Returns false if `directory` is one of its own ancestors.
    fn enter(&mut self, directory: &Path, depth: usize) -> bool {
        if self.links == Links::Skip {
            return true;
        }
        let real = directory.canonicalize().ok();
        self.ancestors.truncate(depth);
        let is_new = real.is_none() || !self.ancestors.contains(&real);
        self.ancestors.push(real);
        is_new
    }
}

fn entries_under(directory: &Path) -> walkdir::IntoIter {
    WalkDir::new(directory).min_depth(1).into_iter()
}

impl Iterator for Walk<'_> {
    type Item = (PathBuf, Found);

    fn next(&mut self) -> Option<(PathBuf, Found)> {
        loop {
            let (entries, root_depth) = self.walks.last_mut()?;
            match entries.next() {
                None => drop(self.walks.pop()),
                Some(Ok(entry)) => {
                    let depth = *root_depth + entry.depth();
                    if let Some(found) = self.visit(&entry, depth) {
                        return Some((entry.into_path(), found));
                    }
                }
                Some(Err(error)) => {
                    let path = error.path().unwrap_or(self.root).to_path_buf();
                    let found = error.into_io_error().map_or(Found::Loop, Found::Unreadable);
                    return Some((path, found));
                }
            }
        }
    }
}
