//! Searching each operand in turn, and settling the exit status.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Write};
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;
use std::process::ExitCode;

use same_file::Handle;

use super::arguments::{Command, Links, Options, Report};
use super::printer::{Printer, Source};
use super::walk::{Found, Walk};
use super::{TROUBLE, describe};
use crate::grep::{Matcher, Searcher, Summary};

const INPUT_IS_OUTPUT: &str = "input file is also the output";

impl Command<'_> {
    /// Searches the operands, and gives the status to exit with.
    pub fn run(&self, matcher: &impl Matcher) -> ExitCode {
        let options = &self.options;
        if options.search.max_count == Some(0) && options.report != Report::NameUnlessSelected {
            return ExitCode::FAILURE;
        }
        let mut session = Session {
            command: self,
            options,
            matcher,
            searcher: Searcher::with_settings(options.search),
            printer: Printer::new(options, matcher),
            output_file: output_file(options),
            selected: false,
            troubled: false,
        };
        let _ = session.search_operands();
        let _ = session.printer.flush();
        match session.printer.failure {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                self.fail(&format_args!("write error: {}", describe(&error)))
            }
            _ if session.selected && options.report == Report::Nothing => ExitCode::SUCCESS,
            _ if session.troubled => ExitCode::from(TROUBLE),
            _ if session.selected => ExitCode::SUCCESS,
            _ => ExitCode::FAILURE,
        }
    }
}

/// The file that takes the output, if searching it could feed on that output for ever.
fn output_file(options: &Options) -> Option<Handle> {
    let unbounded = options.search.max_count.is_none_or(|limit| limit > 1);
    let handle = Handle::stdout().ok()?;
    let is_file = handle.as_file().metadata().ok()?.is_file();
    (is_file && unbounded && options.report == Report::Lines).then_some(handle)
}

/// Its methods break once there is no point in searching on.
struct Session<'a, M> {
    command: &'a Command<'a>,
    options: &'a Options,
    matcher: &'a M,
    searcher: Searcher,
    printer: Printer<'a, M>,
    output_file: Option<Handle>,
    selected: bool,
    troubled: bool,
}

impl<M: Matcher> Session<'_, M> {
    fn search_operands(&mut self) -> ControlFlow<()> {
        match (&self.command.operands[..], self.options.recursion) {
            ([], Some(links)) => self.search_directory(None, links),
            ([], None) => self.search_standard_input(),
            (operands, _) => operands
                .iter()
                .try_for_each(|operand| self.search_operand(operand)),
        }
    }

    fn search_operand(&mut self, operand: &OsStr) -> ControlFlow<()> {
        if operand == "-" {
            return self.search_standard_input();
        }
        let (path, filters) = (Path::new(operand), &self.options.filters);
        let admitted = match path.metadata() {
            Ok(metadata) if metadata.is_dir() => {
                let admitted = filters.admits_directory(operand);
                if admitted && let Some(links) = self.options.recursion {
                    return self.search_directory(Some(path), links);
                }
                admitted
            }
            Ok(_) => filters.admits_file(operand),
            // Opening it will report the error.
            Err(_) => true,
        };
        if admitted {
            self.begin(operand, false);
            self.search_file(path)?;
        }
        Continue(())
    }

    /// With no `root` it searches the working directory, and leaves `./` out of the names.
    fn search_directory(&mut self, root: Option<&Path>, links: Links) -> ControlFlow<()> {
        let start = root.map_or(Path::new("."), |root| match root.to_str() {
            Some(text) if text.ends_with("//") => {
                Path::new(&text[..=text.trim_end_matches('/').len()])
            }
            _ => root,
        });
        for (path, found) in Walk::new(start, links, &self.options.filters) {
            let relative = path
                .strip_prefix(".")
                .ok()
                .filter(|name| root.is_none() && *name != Path::new(""));
            self.begin(relative.unwrap_or(&path).as_os_str(), true);
            match found {
                Found::File => self.search_file(&path)?,
                Found::Loop if self.options.no_messages => {}
                Found::Loop => self.tell("warning: recursive directory loop")?,
                Found::Unreadable(error) => self.complain(&describe(&error))?,
            }
        }
        Continue(())
    }

    fn begin(&mut self, name: &OsStr, in_directory: bool) {
        let several = in_directory || self.command.operands.len() > 1;
        self.printer.source = Source {
            name: name.as_encoded_bytes().to_vec(),
            shows_name: self.options.file_names.unwrap_or(several),
            may_block: true,
        };
    }

    fn search_standard_input(&mut self) -> ControlFlow<()> {
        self.begin("(standard input)".as_ref(), false);
        if self.is_output(Handle::stdin) {
            return self.complain(INPUT_IS_OUTPUT);
        }
        let input = io::stdin().lock();
        let outcome = self
            .searcher
            .search_stream(self.matcher, input, &mut self.printer);
        self.conclude(outcome)
    }

    fn search_file(&mut self, path: &Path) -> ControlFlow<()> {
        let file = match File::open(path) {
            Ok(file) => file,
            Err(error) => return self.complain(&describe(&error)),
        };
        if self.is_output(|| Handle::from_file(file.try_clone()?)) {
            return self.complain(INPUT_IS_OUTPUT);
        }
        let regular = file.metadata().ok().filter(|metadata| metadata.is_file());
        self.printer.source.may_block = regular.is_none();
        let length = regular.map_or(0, |metadata| metadata.len());
        let outcome = self
            .searcher
            .search_file(self.matcher, &file, length, &mut self.printer);
        self.conclude(outcome)
    }

    fn is_output(&self, input: impl FnOnce() -> io::Result<Handle>) -> bool {
        let output = self.output_file.as_ref();
        output.is_some_and(|output| input().is_ok_and(|input| input == *output))
    }

    /// Prints what follows the search of one input.
    fn conclude(&mut self, (summary, result): (Summary, io::Result<()>)) -> ControlFlow<()> {
        let selected = summary.selected > 0;
        self.selected |= selected;
        self.printer.follows_group |= selected;
        if let Err(error) = result {
            self.complain(&describe(&error))?;
        }
        match self.options.report {
            _ if self.printer.failure.is_some() => Break(()),
            Report::Lines if summary.binary_match => self.tell("binary file matches"),
            Report::Count => self.printer.count(summary.selected),
            Report::NameIfSelected if selected => self.printer.name(),
            Report::NameUnlessSelected if !selected => self.printer.name(),
            Report::Nothing if selected => Break(()),
            _ => Continue(()),
        }
    }

    fn complain(&mut self, message: &str) -> ControlFlow<()> {
        self.troubled = true;
        if self.options.no_messages {
            return Continue(());
        }
        self.tell(message)
    }

    /// Writes a message about the current input, after the output that came before it.
    fn tell(&mut self, message: &str) -> ControlFlow<()> {
        self.printer.flush()?;
        let program = self.command.program.name.as_bytes();
        let mut text = [program, &self.printer.source.name, message.as_bytes()].join(&b": "[..]);
        text.push(b'\n');
        // A failure of standard error has nowhere to be reported.
        let _ = io::stderr().write_all(&text);
        Continue(())
    }
}
