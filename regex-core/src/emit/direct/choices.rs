//! Choices as Rust: a `match` on the next byte where that tells branches apart.

use super::Writer;
use crate::plan::direct::{Branch, Choice};
use crate::syntax::ByteSet;

/// With fewer arms, trying each in turn is as fast as a `match`.
const MIN_ARMS: usize = 4;

/// Branches that start with the same bytes, in order.
type Arm<'a> = (ByteSet, Vec<&'a Branch>);

impl Writer<'_> {
    pub(super) fn choice(&mut self, choice: &Choice, fail: &str) -> String {
        let (label, start) = (self.module.name("'chosen"), self.module.name("start"));
        let mut code = String::new();
        let attempt = |writer: &mut Self, branch: &Branch| {
            let (save, restore) = writer.remember(writer.undo.leaks(&branch.steps));
            format!(
                "{save} {} {restore} at = {start};",
                writer.try_block(&branch.steps, &format!("break {label};"))
            )
        };
        let (last, others) = choice.branches.split_last().expect("a choice has branches");
        let is_last_certain = !last.steps.iter().any(|step| step.can_fail());
        for arms in switches(if is_last_certain {
            others
        } else {
            &choice.branches
        }) {
            let is_switch = arms.len() >= MIN_ARMS;
            let arms = arms.into_iter().map(|(bytes, branches)| {
                let attempts: String = branches
                    .into_iter()
                    .map(|branch| attempt(self, branch))
                    .collect();
                if is_switch {
                    format!("{} => {{ {attempts} }}", pattern(bytes))
                } else {
                    attempts
                }
            });
            let arms: String = arms.collect();
            code += &if is_switch {
                format!("match text.get(at) {{ {arms} _ => {{}} }}")
            } else {
                arms
            };
        }
        let end = if is_last_certain {
            self.block(&last.steps, fail)
        } else {
            fail.into()
        };
        format!("{label}: {{ let {start} = at; {code} {end} }}")
    }
}

/// Splits `branches` into stretches whose first bytes are, for any two, equal or disjoint.
fn switches(branches: &[Branch]) -> Vec<Vec<Arm<'_>>> {
    let mut switches: Vec<Vec<Arm<'_>>> = Vec::new();
    for branch in branches {
        // A branch that can match at the end of the text stays out of any `match`.
        let is_general = branch.first.allows_end() || branch.first.bytes.is_empty();
        let bytes = if is_general {
            ByteSet::ALL
        } else {
            branch.first.bytes
        };
        let fits = |arms: &&mut Vec<Arm<'_>>| {
            arms.iter()
                .all(|arm| arm.0 == bytes || !arm.0.intersects(bytes))
        };
        match switches.last_mut().filter(fits) {
            Some(arms) => match arms.iter_mut().find(|arm| arm.0 == bytes) {
                Some(arm) => arm.1.push(branch),
                None => arms.push((bytes, vec![branch])),
            },
            None => switches.push(vec![(bytes, vec![branch])]),
        }
    }
    switches
}

fn pattern(bytes: ByteSet) -> String {
    let range = |(first, last): (u8, u8)| {
        if first == last {
            first.to_string()
        } else {
            format!("{first}..={last}")
        }
    };
    format!(
        "Some({})",
        bytes
            .ranges()
            .into_iter()
            .map(range)
            .collect::<Vec<_>>()
            .join(" | ")
    )
}
