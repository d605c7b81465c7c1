//! One thread's search of one input after another.

use std::borrow::ToOwned;
use std::fs::{File, Metadata};
use std::io;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::Path;

use same_file::Handle;

use super::arguments::Command;
use super::describe;
use super::inputs::{Input, Origin};
use super::options::{Options, Report};
use super::printer::Printer;
use super::sequencer::{Batch, Sequencer, Turn};
use super::walk::Kind;
use crate::grep::{Matcher, Searcher, Summary};

const INPUT_IS_OUTPUT: &str = "input file is also the output";

/// The file that takes the output, where searching it could feed on that output for ever.
pub(super) struct OutputFile(Handle);

impl OutputFile {
    pub fn new(options: &Options) -> Option<OutputFile> {
        let unbounded = options.search.max_count.is_none_or(|limit| limit > 1);
        let handle = Handle::stdout().ok()?;
        let is_file = handle.as_file().metadata().ok()?.is_file();
        (is_file && unbounded && options.report == Report::Lines).then_some(OutputFile(handle))
    }

    #[cfg(unix)]
    fn is(&self, _file: &File, metadata: &Metadata) -> bool {
        use std::os::unix::fs::MetadataExt;
        (metadata.dev(), metadata.ino()) == (self.0.dev(), self.0.ino())
    }

    #[cfg(not(unix))]
    fn is(&self, file: &File, _metadata: &Metadata) -> bool {
        let handle = file.try_clone().and_then(Handle::from_file);
        handle.is_ok_and(|handle| handle == self.0)
    }

    fn is_standard_input(&self) -> bool {
        Handle::stdin().is_ok_and(|handle| handle == self.0)
    }
}

/// Its methods break once there is no point in searching on.
pub(super) struct Worker<'a, 'c, M> {
    options: &'a Options,
    has_several_operands: bool,
    matcher: &'a M,
    searcher: Searcher,
    sequencer: &'a Sequencer<'c>,
    printer: Printer<'a, 'c, M>,
    output_file: Option<&'a OutputFile>,
}

impl<'a, 'c, M: Matcher> Worker<'a, 'c, M> {
    pub fn new(
        command: &'a Command<'_>,
        matcher: &'a M,
        searcher: Searcher,
        sequencer: &'a Sequencer<'c>,
        output_file: Option<&'a OutputFile>,
    ) -> Self {
        Worker {
            options: &command.options,
            has_several_operands: command.operands.len() > 1,
            matcher,
            searcher,
            sequencer,
            printer: Printer::new(&command.options, matcher, sequencer),
            output_file,
        }
    }

    pub fn search_batch(&mut self, turn: Turn, batch: &[Input]) -> ControlFlow<()> {
        if self.sequencer.has_doubted_encoding() {
            self.searcher.settings.audit.trust_encoding();
        }
        self.printer.begin_batch(turn);
        let flow = batch.iter().try_for_each(|input| self.search(input));
        self.printer.submit(Batch::Ends)?;
        flow
    }

    fn search(&mut self, input: &Input) -> ControlFlow<()> {
        if self.sequencer.is_over() {
            return Break(());
        }
        let source = &mut self.printer.source;
        input.name(self.options).clone_into(&mut source.name);
        let among_several = self.has_several_operands || input.origin != Origin::Operand;
        source.shows_name = self.options.file_names.unwrap_or(among_several);
        source.may_block = input.is_stream();
        (source.notes, source.reported) = Default::default();
        // An earlier file may yet end the run, and then a stream must stay untouched.
        if input.is_stream() {
            self.printer.flush()?;
        }
        match &input.kind {
            Kind::File | Kind::Device => self.search_file(&input.path),
            Kind::StandardInput => self.search_standard_input(),
            Kind::Loop if self.options.no_messages => Continue(()),
            Kind::Loop => self.printer.message("warning: recursive directory loop"),
            Kind::Unreadable(error) => self.complain(&describe(error)),
        }
    }

    fn search_standard_input(&mut self) -> ControlFlow<()> {
        if self.output_file.is_some_and(OutputFile::is_standard_input) {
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
        let (searcher, printer) = (&mut self.searcher, &mut self.printer);
        let outcome = match file.metadata().ok().filter(Metadata::is_file) {
            Some(metadata)
                if self
                    .output_file
                    .is_some_and(|output| output.is(&file, &metadata)) =>
            {
                return self.complain(INPUT_IS_OUTPUT);
            }
            Some(metadata) => searcher.search_file(self.matcher, &file, metadata.len(), printer),
            None => searcher.search_stream(self.matcher, &file, printer),
        };
        self.conclude(outcome)
    }

    /// Prints what follows the search of one input.
    fn conclude(&mut self, (summary, result): (Summary, io::Result<()>)) -> ControlFlow<()> {
        let (report, printer) = (self.options.report, &mut self.printer);
        let selected = summary.selected > 0;
        if selected {
            printer.note_selected();
        }
        // Where one match settles the answer, it does not matter if others are hidden.
        if selected
            && !self.options.search.invert
            && !matches!(report, Report::Lines | Report::Count)
        {
            printer.source.notes = printer.source.notes.without_doubts();
        }
        printer.report_notes();
        if let Err(error) = result {
            self.complain(&describe(&error))?;
        }
        match report {
            Report::Lines if summary.binary_match => self.printer.message("binary file matches"),
            Report::Count => self.printer.count(summary.selected),
            Report::NameIfSelected if selected => self.printer.name(),
            Report::NameUnlessSelected if !selected => self.printer.name(),
            Report::Nothing if selected => Break(()),
            _ => Continue(()),
        }
    }

    fn complain(&mut self, message: &str) -> ControlFlow<()> {
        self.printer.transcript.troubled = true;
        if self.options.no_messages {
            return Continue(());
        }
        self.printer.message(message)
    }
}
