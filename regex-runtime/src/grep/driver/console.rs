//! Standard output and standard error, and what the whole run has come to.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::process::ExitCode;
use std::vec::Vec;

use super::arguments::Command;
use super::options::Report;
use super::{TROUBLE, describe};
use crate::grep::search::Notes;

/// Output is written in pieces of about this size.
pub(super) const PIECE: usize = 64 * 1024;

/// A stretch of output, which a thread can prepare before it knows what precedes it.
#[derive(Clone, Default)]
pub(super) struct Transcript {
    pub text: Vec<u8>,
    /// Each with its place in `text`.
    events: Vec<(usize, Event)>,
    pub selected: bool,
    pub matched: bool,
    pub troubled: bool,
    /// It must not wait in a buffer.
    pub urgent: bool,
}

#[derive(Clone)]
pub(super) enum Event {
    /// A group of lines starts, which needs a separator if any came before.
    Group,
    Message {
        file: Vec<u8>,
        text: Vec<u8>,
    },
    Notes {
        file: Vec<u8>,
        notes: Notes,
    },
}

impl Transcript {
    pub fn push(&mut self, event: Event) {
        self.events.push((self.text.len(), event));
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.events.clear();
        (self.selected, self.matched, self.troubled, self.urgent) = Default::default();
    }

    /// Roughly the memory that a copy takes.
    pub fn size(&self) -> usize {
        self.text.len() + 256 * (1 + self.events.len())
    }
}

struct Warning {
    applies: fn(&Notes) -> bool,
    text: &'static str,
}

/// Each is given once in a run, for the first file that it applies to.
const WARNINGS: [Warning; 4] = [
    Warning {
        applies: Notes::doubts_encoding,
        text: "warning: invalid UTF-8 could hide a match; name the file's encoding, as in \
               --encoding=windows-1252",
    },
    Warning {
        applies: |notes| notes.hidden_by_crlf,
        text: "warning: the CR of a CRLF is no part of its line; use -U to match it",
    },
    Warning {
        applies: |notes| notes.lines_end_in_cr,
        text: "warning: lines that end in CR alone are searched as one line; convert the file, as \
               with tr '\\r' '\\n'",
    },
    Warning {
        applies: |notes| notes.hidden_mark,
        text: "warning: the byte-order mark is no part of the first line; use --encoding=none to \
               match it",
    },
];

/// Plays transcripts, which must come in order.
pub(super) struct Console<'a> {
    command: &'a Command<'a>,
    output: BufWriter<Output>,
    selected: bool,
    matched: bool,
    troubled: bool,
    pub notes: Notes,
    /// The write that failed. It ends the run.
    failure: Option<io::Error>,
}

impl<'a> Console<'a> {
    pub fn new(command: &'a Command<'a>) -> io::Result<Console<'a>> {
        Ok(Console {
            command,
            output: BufWriter::with_capacity(PIECE, standard_output()?),
            selected: false,
            matched: false,
            troubled: false,
            notes: Notes::default(),
            failure: None,
        })
    }

    /// Breaks once there is no point in searching on.
    pub fn play(&mut self, transcript: &Transcript) -> ControlFlow<()> {
        self.failure = self.write(transcript).err();
        if self.failure.is_some() || self.is_answered() {
            return Break(());
        }
        Continue(())
    }

    /// Gives the status to exit with.
    pub fn finish(mut self) -> ExitCode {
        let written = self.failure.take().map_or_else(|| self.output.flush(), Err);
        let command = self.command;
        if let Some(status) = write_failure(command.program.name, written) {
            return status;
        }
        if let Some(hint) = command.hint.filter(|_| !self.matched && !self.troubled) {
            command.warn(&hint);
        }
        match (self.selected, self.troubled && !self.is_answered()) {
            (_, true) => ExitCode::from(TROUBLE),
            (true, false) => ExitCode::SUCCESS,
            (false, false) => ExitCode::FAILURE,
        }
    }

    fn is_answered(&self) -> bool {
        self.selected && self.command.options.report == Report::Nothing
    }

    fn write(&mut self, transcript: &Transcript) -> io::Result<()> {
        let follows_group = self.selected;
        self.selected |= transcript.selected;
        self.matched |= transcript.matched;
        self.troubled |= transcript.troubled;
        let mut written = 0;
        for (place, event) in &transcript.events {
            self.output.write_all(&transcript.text[written..*place])?;
            written = *place;
            match event {
                Event::Group if follows_group => {
                    self.output
                        .write_all(&self.command.options.group_separator)?;
                }
                Event::Group => {}
                Event::Message { file, text } => self.tell(file, text)?,
                Event::Notes { file, notes } => self.warn(file, *notes)?,
            }
        }
        self.output.write_all(&transcript.text[written..])?;
        if transcript.urgent {
            self.output.flush()?;
        }
        Ok(())
    }

    fn warn(&mut self, file: &[u8], notes: Notes) -> io::Result<()> {
        let before = self.notes;
        self.notes.add(notes);
        for Warning { applies, text } in WARNINGS {
            if applies(&self.notes) && !applies(&before) {
                self.tell(file, text.as_bytes())?;
            }
        }
        Ok(())
    }

    /// Writes a message about `file`, after the output that came before it.
    fn tell(&mut self, file: &[u8], message: &[u8]) -> io::Result<()> {
        self.output.flush()?;
        let mut text = [self.command.program.name.as_bytes(), file, message].join(&b": "[..]);
        text.push(b'\n');
        if cfg!(windows) {
            text = std::string::String::from_utf8_lossy(&text)
                .into_owned()
                .into_bytes();
        }
        // A failure of standard error has nowhere to be reported.
        let _ = io::stderr().write_all(&text);
        Ok(())
    }
}

/// Prints `text` as all the output of `program`, and gives the status to exit with.
pub fn print(program: &str, text: &str) -> ExitCode {
    let written = standard_output().and_then(|mut output| {
        output.write_all(text.as_bytes())?;
        output.flush()
    });
    write_failure(program, written).unwrap_or(ExitCode::SUCCESS)
}

/// Reports a failed write, and gives the status for it. A reader that has gone is no failure.
pub(super) fn write_failure(program: &str, written: io::Result<()>) -> Option<ExitCode> {
    let error = written
        .err()
        .filter(|error| error.kind() != io::ErrorKind::BrokenPipe)?;
    let _ = writeln!(io::stderr(), "{program}: write error: {}", describe(&error));
    Some(ExitCode::from(TROUBLE))
}

#[cfg(unix)]
type Output = std::fs::File;

/// `Stdout` would buffer by lines, and take a descriptor that is not open for writing as a sink.
#[cfg(unix)]
fn standard_output() -> io::Result<Output> {
    use std::os::fd::AsFd;
    Ok(io::stdout().as_fd().try_clone_to_owned()?.into())
}

#[cfg(not(unix))]
type Output = super::lossy::Lossy<io::Stdout>;

#[cfg(not(unix))]
fn standard_output() -> io::Result<Output> {
    let is_console = io::IsTerminal::is_terminal(&io::stdout());
    Ok(Output::new(io::stdout(), is_console))
}
