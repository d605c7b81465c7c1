//! Files that hold a pattern or a glob on each line.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::string::String;
use std::vec::Vec;
use std::{format, fs};

use super::describe;
use crate::grep::search::{Settings, Terminator, has_cr_lines};
use crate::grep::{Binary, Encoding, Line, Matcher, Searcher, all_of};

/// Gives `each` the lines of the list at `path`, read like a file that is searched with `settings`.
///
/// A list is often written apart from the files, so one that is plainly UTF-8 is not decoded.
/// Returns a warning if its lines may not be the ones that were meant.
pub(super) fn read(
    path: &OsStr,
    settings: &Settings,
    mut each: impl FnMut(&[u8]),
) -> Result<Option<String>, String> {
    let name = path.to_string_lossy();
    let bytes = if path == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes).map(|_| bytes)
    } else {
        fs::read(path)
    };
    let bytes = bytes.map_err(|error| format!("{name}: {}", describe(&error)))?;
    let is_needed = |encoding: &Encoding| !encoding.is_needless_for(&bytes);
    let searcher = Searcher::with_settings(Settings {
        encoding: settings.encoding.filter(is_needed),
        ..Settings::default()
    })
    .keep_cr(settings.terminator == Terminator::Lf);

    let every_line = all_of::<&dyn Matcher>([]);
    let (mut lines, mut has_inner_cr, mut has_invalid_utf8) = (0_usize, false, false);
    let mut sink = |line: Line<'_>| {
        lines += 1;
        has_inner_cr = has_cr_lines(line.text);
        has_invalid_utf8 |= std::str::from_utf8(line.text).is_err();
        each(line.text);
        ControlFlow::Continue(())
    };
    // The default policy refuses unmarked UTF-16, whose lines would silently match nothing.
    let checked = searcher.clone().max_count(1).count(&every_line, &bytes[..]);
    let read = checked.and_then(|_| {
        searcher
            .binary(Binary::Text)
            .search(&every_line, &bytes[..], &mut sink)
    });
    read.map_err(|_| {
        format!("{name}: looks like UTF-32 or unmarked UTF-16; save it as UTF-8, or use --encoding")
    })?;
    let warning = if lines == 1 && has_inner_cr && settings.terminator != Terminator::Lf {
        Some("lines that end in CR alone are read as one pattern; convert the file")
    } else if has_invalid_utf8 && settings.encoding.is_none() {
        Some("invalid UTF-8 matches only the same bytes; convert the file, or use --encoding")
    } else {
        None
    };
    Ok(warning.map(|warning| format!("{name}: warning: {warning}")))
}
