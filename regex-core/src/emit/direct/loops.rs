//! Loops over more than a class, as Rust.

use super::super::module::limit;
use super::{GIVE_UP, RETRY_WORK, Writer};
use crate::plan::direct::{Loop, Step};

impl Writer<'_> {
    pub(super) fn repeat(&mut self, repeat: &Loop, rest: &[Step], fail: &str) -> String {
        let count = self.module.name("count");
        let fail = match repeat.is_unsure {
            true => format!("if {count} != 0 {{ {GIVE_UP} }} {fail}"),
            false => fail.into(),
        };
        let too_few = if repeat.min > 0 {
            format!("if {count} < {} {{ {fail} }}", repeat.min)
        } else {
            String::new()
        };
        if !repeat.greedy {
            return format!(
                "let mut {count} = 0usize; {}",
                self.lazy(repeat, &count, rest, &fail)
            );
        }
        if !repeat.retries || repeat.is_unsure {
            let iterations = self.iterations(repeat, &count, &limit(repeat.max));
            return format!("{iterations} {too_few} {}", self.block(rest, &fail));
        }
        let (label, start, cap) = (
            self.module.name("'retry"),
            self.module.name("start"),
            self.module.name("cap"),
        );
        let (save, restore) =
            self.remember(&self.undo.writes(&repeat.body) | &self.undo.leaks(rest));
        let iterations = self.iterations(repeat, &count, &cap);
        let rest = self.try_block(rest, &format!("break {label};"));
        format!(
            "let {start} = at; let mut {cap} = {}; {save} {label}: loop {{ {iterations} {too_few} {rest} {restore} \
             if {count} == {} {{ {fail} }} {cap} = {count} - 1; at = {start}; }}",
            limit(repeat.max),
            repeat.min
        )
    }

    /// Matches the body as often as it can, up to `cap` times, and leaves the number in `count`.
    fn iterations(&mut self, repeat: &Loop, count: &str, cap: &str) -> String {
        let (label, start) = (self.module.name("'repeat"), self.module.name("start"));
        let (save, restore) = self.remember(self.undo.leaks(&repeat.body));
        let again = format!("{count} += 1; {} continue {label};", self.spend(1));
        let body = self.try_block(&repeat.body, &again);
        format!(
            "let mut {count} = 0usize; {label}: while {count} != {cap} {{ let {start} = at; {save} {body} {restore} at = {start}; break; }}"
        )
    }

    fn lazy(&mut self, repeat: &Loop, count: &str, rest: &[Step], fail: &str) -> String {
        let (label, start) = (self.module.name("'extend"), self.module.name("start"));
        let (save, restore) = self.remember(self.undo.leaks(rest));
        let mut leave = format!(
            "let {start} = at; {save} {} {restore} at = {start};",
            self.try_block(rest, &format!("break {label};"))
        );
        if repeat.min > 0 {
            leave = format!("if {count} >= {} {{ {leave} }}", repeat.min);
        }
        let body = self.block(&repeat.body, fail);
        format!(
            "{label}: loop {{ {leave} if {count} == {} {{ {fail} }} {body} {count} += 1; {} }}",
            limit(repeat.max),
            self.spend(RETRY_WORK)
        )
    }
}
