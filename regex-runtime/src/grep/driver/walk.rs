//! The files under a directory.

use std::path::{Path, PathBuf};
use std::vec;
use std::vec::Vec;

use walkdir::{DirEntry, WalkDir};

use super::options::{Devices, Options};

/// What stands at a path.
pub(super) enum Kind {
    /// Something that can be opened and read without waiting for another program.
    File,
    /// A device, a pipe or a socket.
    Device,
    StandardInput,
    /// A directory that is already being searched.
    Loop,
    Unreadable(std::io::Error),
}

/// What is under a directory and passes the filters, in the order of the directories' entries.
///
/// Each link to a directory starts a walk of its own. If walkdir followed it, a link to a parent
/// of the root would count as a loop, and GNU grep searches there.
pub(super) struct Walk<'a> {
    root: &'a Path,
    options: &'a Options,
    /// The walks under way, each with the depth of its root.
    walks: Vec<(walkdir::IntoIter, usize)>,
    /// The real paths of the directories being searched, when links are followed.
    ancestors: Vec<Option<PathBuf>>,
}

impl<'a> Walk<'a> {
    pub fn new(root: &'a Path, options: &'a Options) -> Walk<'a> {
        let mut walk = Walk {
            root,
            options,
            walks: vec![(entries_under(root), 0)],
            ancestors: Vec::new(),
        };
        walk.enter(root, 0);
        walk
    }

    fn visit(&mut self, entry: &DirEntry, depth: usize) -> Option<Kind> {
        let Options {
            filters,
            follows_links,
            devices,
            ..
        } = self.options;
        let (kind, name) = (entry.file_type(), entry.file_name());
        let target = match kind.is_symlink() {
            false => Some(kind),
            true if *follows_links => entry
                .path()
                .metadata()
                .ok()
                .map(|target| target.file_type()),
            true => return None,
        };
        match target {
            Some(target) if target.is_dir() => {}
            _ if !filters.admits_file(name) => return None,
            Some(target) if !target.is_file() => {
                // As in GNU grep, only -R reads devices unasked.
                let reads = devices.map_or(*follows_links, |devices| devices == Devices::Read);
                return reads.then_some(Kind::Device);
            }
            // Opening a broken link will report the error.
            _ => return Some(Kind::File),
        }
        let admitted = filters.admits_directory(name);
        if admitted && self.enter(entry.path(), depth) {
            if kind.is_symlink() {
                self.walks.push((entries_under(entry.path()), depth));
            }
            return None;
        }
        if kind.is_dir() {
            self.walks.last_mut()?.0.skip_current_dir();
        }
        admitted.then_some(Kind::Loop)
    }

    /// Returns false if `directory` is one of its own ancestors.
    fn enter(&mut self, directory: &Path, depth: usize) -> bool {
        if !self.options.follows_links {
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
    type Item = (PathBuf, Kind);

    fn next(&mut self) -> Option<(PathBuf, Kind)> {
        loop {
            let (entries, root_depth) = self.walks.last_mut()?;
            match entries.next() {
                None => drop(self.walks.pop()),
                Some(Ok(entry)) => {
                    let depth = *root_depth + entry.depth();
                    if let Some(kind) = self.visit(&entry, depth) {
                        return Some((entry.into_path(), kind));
                    }
                }
                Some(Err(error)) => {
                    let path = error.path().unwrap_or(self.root).to_path_buf();
                    let kind = error.into_io_error().map_or(Kind::Loop, Kind::Unreadable);
                    return Some((path, kind));
                }
            }
        }
    }
}
