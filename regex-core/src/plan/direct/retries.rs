//! Chooses the runs that find their retries with a prefilter.
//!
//! `.*[0-9]{4}-` would try the rest at every digit of a line, and `.*(?:да|нет)` at every letter. A few probes
//! for that rest rule out nearly all those positions, 64 at a time. It is sound because the probes are made
//! from parts that have to match before a retry can do anything but fail.

use std::rc::Rc;

use super::{Part, Run, RunRetry};
use crate::analysis::{REACH, length, profiles_after};
use crate::plan::options::Tuning;
use crate::plan::prefilter::{Prefilter, Script, Target, is_alphabet};
use crate::syntax::{ByteSet, Class, Node};

/// A run with fewer optional members has too few retries to pay for a kernel's call. A lazy one
/// pays for a whole window of positions, however few it has left.
const LEAST_OPTIONAL: usize = 28;
const LEAST_LAZY_OPTIONAL: usize = 48;
/// Rarer stops come less than once a line.
const LEAST_STOP_RATE: f32 = 0.01;
/// The probes must pass so many times fewer positions than the stops do.
const LEAST_GAIN: f32 = 4.0;
/// Estimated cycles for a retry that fails.
const RETRY_COST: f32 = 30.0;
/// The parts that are looked at for one run. Later ones are seldom within the probes' reach.
const MAX_PARTS: usize = 100;

pub(super) fn mark(main: &mut [Part], script: Script, tuning: Tuning) {
    Marker { script, tuning }.sequence(main, &[]);
}

#[derive(Clone, Copy)]
struct Marker {
    script: Script,
    tuning: Tuning,
}

impl Marker {
    /// The `later` parts, the nearest first, will be linked to the end of `parts`.
    fn sequence(self, mut parts: &mut [Part], later: &[&[Part]]) {
        while let Some((part, rest)) = parts.split_first_mut() {
            let following = || [&[&*rest], later].concat();
            match part {
                Part::Run(run) if self.retries_often(run) => {
                    run.prefilter = self.prefilter(run, &following()).map(Rc::new);
                }
                Part::Choice(choice) => {
                    let later = if choice.is_open {
                        following()
                    } else {
                        Vec::new()
                    };
                    for branch in &mut choice.branches {
                        self.sequence(&mut branch.parts, &later);
                    }
                }
                Part::Scope(body) | Part::Peek { body, .. } => self.sequence(body, &[]),
                _ => {}
            }
            parts = rest;
        }
    }

    /// Only a run over phrases or over all of an alphabet is longer than a word.
    fn retries_often(self, run: &Run) -> bool {
        let least_optional = match run.retry {
            RunRetry::Never => return false,
            RunRetry::GiveBack(_) => LEAST_OPTIONAL,
            RunRetry::Extend(_) => LEAST_LAZY_OPTIONAL,
        };
        run.max.is_none_or(|max| max - run.min >= least_optional)
            && (is_alphabet(&run.class) || self.script.spans_words(&run.class))
            && self.stop_rate(run) >= LEAST_STOP_RATE
    }

    fn script_in(self, run: &Run) -> Script {
        match is_alphabet(&run.class) {
            true => self.script.hostile(),
            false => self.script,
        }
    }

    fn stop_rate(self, run: &Run) -> f32 {
        match run.retry {
            RunRetry::Never => 0.0,
            RunRetry::GiveBack(stops) | RunRetry::Extend(stops) => self.script_in(run).share(stops),
        }
    }

    fn prefilter(self, run: &Run, following: &[&[Part]]) -> Option<Prefilter> {
        let (mut nodes, mut parts_left) = (Vec::new(), MAX_PARTS);
        following
            .iter()
            .all(|parts| describe(parts, &mut nodes, &mut parts_left));
        let tree = Node::concat(nodes);
        let min_len = length(&tree).min.min(REACH);
        let target = Target {
            before: Vec::new(),
            variants: (min_len > 1).then(|| profiles_after(tree.parts()))?,

            min_len,
            script: self.script_in(run),
            candidate_cost: RETRY_COST,
        };
        // Classes alone pass in clusters, such as a long number, where a call for each is a loss.
        Prefilter::choose(&target, self.tuning)
            .filter(|own| own.has_a_byte() || own.has_only_bytes() || own.is_teddy())
            .filter(|own| own.pass_rate * LEAST_GAIN <= self.stop_rate(run))
    }
}

/// Adds nodes that match whatever the first `parts` read, and says whether they stand for all of them.
fn describe(parts: &[Part], nodes: &mut Vec<Node>, parts_left: &mut usize) -> bool {
    let of_bytes = |set: ByteSet| Node::Class(Class::bytes(set));
    let repeat = |body, min: usize, max: Option<usize>| {
        Node::repeat(body, min as u32, max.map(|max| max as u32), true)
    };
    let on_its_own = |parts: &[Part], parts_left: &mut usize| {
        let mut nodes = Vec::new();
        let is_whole = describe(parts, &mut nodes, parts_left);
        (Node::concat(nodes), is_whole)
    };
    parts.iter().all(|part| {
        let Some(left) = parts_left.checked_sub(1) else {
            return false;
        };
        *parts_left = left;
        match part {
            Part::Literal(bytes) => {
                nodes.extend(bytes.iter().map(|&byte| of_bytes(ByteSet::single(byte))));
            }
            Part::Folded(bytes) => nodes.extend(bytes.iter().map(|byte| of_bytes(byte.members()))),
            Part::One(class) => nodes.push(Node::Class(class.clone())),
            Part::Run(run) => nodes.push(repeat(Node::Class(run.class.clone()), run.min, run.max)),
            Part::Choice(choice) => {
                let (branches, are_whole): (Vec<_>, Vec<_>) = (choice.branches.iter())
                    .map(|branch| on_its_own(&branch.parts, parts_left))
                    .unzip();
                nodes.push(Node::alternate(branches));
                return !are_whole.contains(&false);
            }
            Part::Loop(own) => match on_its_own(&own.body, parts_left) {
                (body, true) => nodes.push(repeat(body, own.min, own.max)),
                (_, false) => return false,
            },
            Part::Scope(body) => return describe(body, nodes, parts_left),
            // These read nothing, and to leave out a test only lets more positions pass.
            Part::Look(_) | Part::Peek { .. } | Part::Around(_) => {}
            other => return other.is_note(),
        }
        true
    })
}

#[cfg(test)]
mod tests {
    use super::super::Draft;
    use super::*;
    use crate::plan::needs::Needs;
    use crate::syntax::{Haystack, parse};

    /// What the probes of the first run pass, by their offsets.
    fn probes(source: &str) -> Option<Vec<(isize, ByteSet)>> {
        let pattern = parse(source, Haystack::Text).unwrap();
        let needs = Needs::with_groups(&pattern);
        let draft = Draft::new(&pattern.root, needs, Tuning::default()).unwrap();
        let prefilter = draft.main.into_iter().find_map(|part| match part {
            Part::Run(run) => Some(run.prefilter),
            _ => None,
        })??;
        let probes = prefilter.probes.iter();
        Some(probes.map(|own| (own.offset, own.passes)).collect())
    }

    #[test]
    fn a_long_run_probes_the_rare_bytes_of_its_rest() {
        let dash = (4, ByteSet::single(b'-'));
        assert!(probes("^(.*)([0-9]{4})-").unwrap().contains(&dash));
        assert!(probes("^[0-9a-f]*?(?:cafe|f00d)").is_some());
    }

    #[test]
    fn short_runs_and_rests_that_match_anywhere_have_none() {
        for source in ["^[a-z]+ing", "^.{0,9}error", r"^.*\s\S", "^.*a"] {
            assert_eq!(probes(source), None, "{source}");
        }
    }

    #[test]
    fn nothing_after_a_reference_is_probed() {
        let probes = probes(r"^(.*)error\1@#").unwrap();
        assert!(probes.iter().all(|probe| probe.0 < 5), "{probes:?}");
    }
}
