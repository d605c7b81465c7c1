//! From the operands to the inputs that they stand for, in order.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::slice;

use super::options::{Devices, Directories, Options};
use super::walk::{Kind, Walk};

pub(super) struct Input {
    pub path: PathBuf,
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Operand,
    Directory,
    /// The directory that `-r` searches when there is no operand.
    WorkingDirectory,
}

impl Input {
    /// Whether reading it may wait, or use up what is read.
    pub fn is_stream(&self) -> bool {
        matches!(self.kind, Kind::Device | Kind::StandardInput)
    }

    pub fn name<'a>(&'a self, options: &'a Options) -> &'a [u8] {
        let path = self.path.as_os_str().as_encoded_bytes();
        match (&self.kind, self.origin) {
            (Kind::StandardInput, _) => options.label.as_deref().unwrap_or(b"(standard input)"),
            // Without its `./`.
            (_, Origin::WorkingDirectory) => path.get(2..).unwrap_or(path),
            _ => path,
        }
    }
}

pub(super) struct Inputs<'a> {
    options: &'a Options,
    operands: slice::Iter<'a, OsString>,
    reads_standard_input: bool,
    walk: Option<Walk<'a>>,
    walk_origin: Origin,
}

impl<'a> Inputs<'a> {
    pub fn new(operands: &'a [OsString], options: &'a Options) -> Inputs<'a> {
        let recurses = options.directories == Directories::Recurse;
        Inputs {
            options,
            operands: operands.iter(),
            reads_standard_input: operands.is_empty() && !recurses,
            walk: (operands.is_empty() && recurses).then(|| Walk::new(Path::new("."), options)),
            walk_origin: if operands.is_empty() {
                Origin::WorkingDirectory
            } else {
                Origin::Directory
            },
        }
    }

    /// What `operand` is, unless it is left out or starts a walk.
    fn visit(&mut self, operand: &'a OsStr) -> Option<Kind> {
        if operand == "-" {
            return Some(Kind::StandardInput);
        }
        let options = self.options;
        // Opening it will report the error.
        let Ok(metadata) = Path::new(operand).metadata() else {
            return Some(Kind::File);
        };
        if metadata.is_dir() {
            match options.directories {
                _ if !options.filters.admits_directory(operand) => {}
                Directories::Read => return Some(Kind::File),
                Directories::Recurse => {
                    self.walk = Some(Walk::new(root(operand), options));
                }
                Directories::Skip => {}
            }
            return None;
        }
        match metadata.is_file() {
            _ if !options.filters.admits_file(operand) => None,
            true => Some(Kind::File),
            false => (options.devices != Some(Devices::Skip)).then_some(Kind::Device),
        }
    }
}

/// `directory` with at most one slash at its end.
fn root(directory: &OsStr) -> &Path {
    match directory.to_str() {
        Some(text) if text.ends_with("//") => Path::new(&text[..=text.trim_end_matches('/').len()]),
        _ => Path::new(directory),
    }
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            if let Some((path, kind)) = self.walk.as_mut().and_then(Walk::next) {
                let origin = self.walk_origin;
                return Some(Input { path, kind, origin });
            }
            let operand = match std::mem::take(&mut self.reads_standard_input) {
                true => OsStr::new("-"),
                false => self.operands.next()?,
            };
            if let Some(kind) = self.visit(operand) {
                return Some(Input {
                    path: operand.into(),
                    kind,
                    origin: Origin::Operand,
                });
            }
        }
    }
}
