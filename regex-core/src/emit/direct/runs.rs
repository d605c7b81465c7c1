//! Runs of a class, as Rust.

use super::super::classes::advance;
use super::super::module::limit;
use super::{RETRY_WORK, Writer};
use crate::plan::direct::{Run, RunRetry, Skips, Step};
use crate::syntax::{ByteSet, Class, Direction};

/// Up to this many members are tested one by one, not with a vector.
const MAX_SCALAR: usize = 4;
/// The work that a run counts as, besides one for every eight bytes.
const RUN_WORK: usize = 4;

impl Writer<'_> {
    pub(super) fn run(&mut self, run: &Run, rest: &[Step], fail: &str) -> String {
        let start = self.module.name("start");
        let more = run.max.map(|max| max - run.min);
        match run.retry {
            RunRetry::Never if run.is_last => {
                let required = self.required(run, &start, fail);
                let whole = self.take(&run.class, run.min, run.max, run.skips, &start, fail);
                format!("if state.earliest {{ {required} return at; }} {whole}")
            }
            RunRetry::Never => self.take(&run.class, run.min, run.max, run.skips, &start, fail),
            // The end of the required part is known only by walking over it.
            RunRetry::GiveBack(stops) if run.class.is_wide() && run.min > 1 => {
                let required = self.required(run, &start, fail);
                let optional = self.take(&run.class, 0, more, run.skips, &start, fail);
                required + &optional + &self.give_back(run, &start, stops, rest, fail)
            }
            RunRetry::GiveBack(stops) => {
                let taken = self.take(&run.class, run.min, run.max, run.skips, &start, fail);
                let floor = if run.min == 0 {
                    start
                } else {
                    format!("({start} + {})", run.min)
                };
                taken + &self.give_back(run, &floor, stops, rest, fail)
            }
            RunRetry::Extend(stops) => {
                self.required(run, &start, fail) + &self.extend(run, more, stops, rest, fail)
            }
        }
    }

    fn required(&mut self, run: &Run, start: &str, fail: &str) -> String {
        self.take(
            &run.class,
            run.min,
            Some(run.min),
            run.skips.min(Skips::WhenShort),
            start,
            fail,
        )
    }

    /// Takes as many members as it can, from a position that it names `start`.
    fn take(
        &mut self,
        class: &Class,
        min: usize,
        max: Option<usize>,
        skips: Skips,
        start: &str,
        fail: &str,
    ) -> String {
        let note = |least| {
            if skips >= least {
                "state.resume = at;"
            } else {
                ""
            }
        };
        let check = |count: &str| match min {
            0 => String::new(),
            _ => format!(
                "if {count} < {min} {{ {} {fail} }}",
                if skips == Skips::Always {
                    ""
                } else {
                    note(Skips::WhenShort)
                }
            ),
        };
        let counts_bytes = !class.is_wide() || min <= 1;
        let (taken, count) = match (min, max) {
            (0, Some(0)) => return String::new(),
            (1, Some(1)) => return self.module.read(class, Direction::Forward, fail),
            (_, Some(count @ ..=MAX_SCALAR)) if count == min => {
                return advance(
                    &format!(
                        "{}::exactly::<{count}>(text, at)",
                        self.module.class_type(class)
                    ),
                    fail,
                );
            }
            (0, Some(1)) => (
                format!(
                    "at = {}::one(text, at).unwrap_or(at);",
                    self.module.class_type(class)
                ),
                String::new(),
            ),
            (_, None) if counts_bytes => {
                let ty = match self.module.run_bytes(class) {
                    Some(bytes) => self.module.byte_type(bytes),
                    None => self.module.class_type(class),
                };
                (
                    format!("at = {ty}::run(text, at);"),
                    format!("at - {start}"),
                )
            }
            _ => {
                let ty = self.module.class_type(class);
                (
                    format!(
                        "let run = {ty}::counted_run(text, at, {}); at = run.0;",
                        limit(max)
                    ),
                    "run.1".into(),
                )
            }
        };
        let spend = self.spend(format!("{RUN_WORK} + (at - {start}) / 8"));
        format!(
            "let {start} = at; {taken} {} {spend} {}",
            note(Skips::Always),
            check(&count)
        )
    }

    /// Tries `rest` at the end of the run, and then at each earlier stop down to `floor`.
    fn give_back(
        &mut self,
        run: &Run,
        floor: &str,
        stops: ByteSet,
        rest: &[Step],
        fail: &str,
    ) -> String {
        let (label, end) = (self.module.name("'give_back"), self.module.name("end"));
        let (save, restore) = self.remember(self.undo.leaks(rest));
        let rest = self.try_block(rest, &format!("break {label};"));
        let after_stop = match run.class.is_wide() || stops != run.class.first_bytes() {
            true => format!(
                "{}::run_back(text, {floor}, {end})",
                self.module.byte_type(!stops)
            ),
            false => end.clone(),
        };
        let spend = self.spend(RETRY_WORK);
        format!(
            "{save} {label}: loop {{ let {end} = at; {rest} {restore} at = {after_stop}; if at <= {floor} {{ {fail} }} at -= 1; {spend} }}"
        )
    }

    /// Tries `rest` at each stop, nearest first, for up to `more` members.
    fn extend(
        &mut self,
        run: &Run,
        more: Option<usize>,
        stops: ByteSet,
        rest: &[Step],
        fail: &str,
    ) -> String {
        let (label, start, left) = (
            self.module.name("'extend"),
            self.module.name("start"),
            self.module.name("left"),
        );
        let (save, restore) = self.remember(self.undo.leaks(rest));
        let rest = self.try_block(rest, &format!("break {label};"));
        let passed = self
            .module
            .run_bytes(&run.class)
            .filter(|_| more.is_none())
            .unwrap_or(run.class.narrow())
            & !stops;
        let passed = self.module.byte_type(passed);
        let (count, skip, limit) = match more {
            None => (
                String::new(),
                format!("at = {passed}::run(text, at);"),
                String::new(),
            ),
            Some(more) => (
                format!("let mut {left} = {more}usize;"),
                format!(
                    "let run = {passed}::counted_run(text, at, {left}); at = run.0; {left} -= run.1;"
                ),
                format!("if {left} == 0 {{ {fail} }} {left} -= 1;"),
            ),
        };
        let exhausted = if run.skips == Skips::Always {
            format!("state.resume = at; {fail}")
        } else {
            fail.into()
        };
        let one = self.module.read(&run.class, Direction::Forward, &exhausted);
        let spend = self.spend(format!("{RETRY_WORK} + (at - {start}) / 8"));
        format!(
            "{count} {save} {label}: loop {{ let {start} = at; {skip} {spend} let {start} = at; {rest} {restore} at = {start}; {limit} {one} }}"
        )
    }
}
