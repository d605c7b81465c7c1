//! The flags that every grep takes.

use std::format;
use std::string::String;
use std::vec::Vec;

use Takes::{Nothing, OptionalValue, Value};

/// A command-line flag.
#[derive(Clone, Copy, Debug)]
pub struct Flag {
    pub short: Option<char>,
    /// Its long names. The first identifies it. One with `=` is short for another flag's value.
    pub long: &'static [&'static str],
    pub takes: Takes,
    pub help: &'static str,
}

/// Whether a flag has a value, and what `--help` calls that.
#[derive(Clone, Copy, Debug)]
pub enum Takes {
    Nothing,
    Value(&'static str),
    /// Only as `--flag=value`.
    OptionalValue(&'static str),
}

impl Flag {
    pub const fn new(
        short: Option<char>,
        long: &'static [&'static str],
        takes: Takes,
        help: &'static str,
    ) -> Flag {
        Flag {
            short,
            long,
            takes,
            help,
        }
    }

    pub(super) fn help_line(&self) -> String {
        let short = self.short.map(|short| format!("-{short}, "));
        let value = match self.takes {
            Takes::Nothing => String::new(),
            Takes::Value(name) => format!("={name}"),
            Takes::OptionalValue(name) => format!("[={name}]"),
        };
        let names = format!("{:4}--{}{value}", short.unwrap_or_default(), self.long[0]);
        format!("  {names:32} {}\n", self.help)
    }
}

/// The flag with the long name `given`, or the only one whose name starts so.
pub(super) fn find_long<'f>(flags: &[&'f Flag], given: &str) -> Result<&'f Flag, String> {
    if let Some(exact) = flags.iter().find(|flag| flag.long.contains(&given)) {
        return Ok(exact);
    }
    let fits = |flag: &&Flag| {
        flag.long
            .iter()
            .any(|name| name.starts_with(given) && !name.contains('='))
    };
    match flags.iter().copied().filter(fits).collect::<Vec<_>>()[..] {
        [] => Err(format!("unrecognized option '--{given}'")),
        [only] => Ok(only),
        [one, other, ..] => Err(format!(
            "option '--{given}' is ambiguous: it could be '--{}' or '--{}'",
            one.long[0], other.long[0]
        )),
    }
}

/// The cut names were unique prefixes in an earlier release, and keep their meaning.
#[rustfmt::skip]
pub(super) const FLAGS: &[Flag] = &[
    Flag::new(Some('v'), &["invert-match"], Nothing, "select the lines that do not match"),
    Flag::new(Some('m'), &["max-count"], Value("NUM"), "leave a file after NUM selected lines"),
    Flag::new(Some('c'), &["count"], Nothing, "print how many lines each file has selected"),
    Flag::new(Some('l'), &["files-with-matches"], Nothing, "list the files with a selected line"),
    Flag::new(Some('L'), &["files-without-match"], Nothing, "list the files without one"),
    Flag::new(Some('o'), &["only-matching"], Nothing, "print each match on a line of its own"),
    Flag::new(Some('q'), &["quiet", "silent"], Nothing, "print nothing; stop at a selected line"),
    Flag::new(Some('s'), &["no-messages"], Nothing, "give no warnings, and no errors about files"),
    Flag::new(Some('n'), &["line-number"], Nothing, "put its number before each line"),
    Flag::new(Some('b'), &["byte-offset"], Nothing, "put its offset before each line or match"),
    Flag::new(Some('H'), &["with-filename"], Nothing, "always put the file's name before a line"),
    Flag::new(Some('h'), &["no-filename"], Nothing, "never do so"),
    Flag::new(None, &["label"], Value("NAME"), "call standard input NAME"),
    Flag::new(Some('Z'), &["null", "nul", "nu"], Nothing, "end file names with a NUL byte"),
    Flag::new(Some('A'), &["after-context"], Value("NUM"), "add NUM lines after each selected one"),
    Flag::new(Some('B'), &["before-context"], Value("NUM"), "add NUM lines before it"),
    Flag::new(Some('C'), &["context"], Value("NUM"), "add NUM lines on both sides; also -NUM"),
    Flag::new(None, &["group-separator"], Value("TEXT"), "put TEXT between groups of context, not --"),
    Flag::new(None, &["no-group-separator"], Nothing, "put nothing between them"),
    Flag::new(None, &["color", "colour"], OptionalValue("WHEN"), "highlight: always, never or auto"),
    Flag::new(None, &["line-buffered"], Nothing, "write each line out at once"),
    Flag::new(Some('r'), &["recursive"], Nothing, "search directories, passing over links in them"),
    Flag::new(Some('R'), &["dereference-recursive", "de", "d"], Nothing, "search directories, following links"),
    Flag::new(Some('d'), &["directories"], Value("ACTION"), "read, skip or recurse (-r)"),
    Flag::new(Some('D'), &["devices"], Value("ACTION"), "read or skip devices, pipes and sockets"),
    Flag::new(None, &["include"], Value("GLOB"), "search only files with such a name"),
    Flag::new(None, &["exclude"], Value("GLOB"), "leave out files with such a name"),
    Flag::new(None, &["exclude-from"], Value("FILE"), "--exclude each line of FILE"),
    Flag::new(None, &["exclude-dir", "exclude-"], Value("GLOB"), "leave out directories with such a name"),
    Flag::new(Some('a'), &["text"], Nothing, "take binary files as text"),
    Flag::new(Some('I'), &["binary-files=without-match"], Nothing, "skip binary files"),
    Flag::new(None, &["binary-files"], Value("TYPE"), "binary, text (-a) or without-match (-I)"),
    Flag::new(Some('U'), &["binary"], Nothing, "keep the CR of a CRLF as text"),
    Flag::new(Some('z'), &["null-data"], Nothing, "lines end in NUL, in input and output"),
    Flag::new(None, &["encoding"], Value("NAME"), "decode unmarked files; 'none' for raw bytes"),
    Flag::new(Some('V'), &["version"], Nothing, "print the version"),
    Flag::new(None, &["help"], Nothing, "print this text"),
];
