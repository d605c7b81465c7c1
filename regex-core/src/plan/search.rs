//! The plan of one search.

use super::cost::SLOW_FAILURE;
use super::engines::{self, Engines};
use super::prefilter::Prefilter;
use super::starts::{self, InnerLiteral, Starts, Stretch};
use super::{Attempt, Fallback, Optimisation, Options, Tuning};
use crate::analysis::{Profile, referenced_groups, up_to_skips};
use crate::syntax::{Error, Haystack, Node, Pattern};

pub(super) const ENABLE_ALLOC: &str = "enable the `alloc` feature of regex-aot";

/// What the caller needs from a search.
#[derive(Clone, Copy, Debug)]
pub struct Needs {
    pub haystack: Haystack,
    /// The groups of the tree, group 0 included.
    pub groups: usize,
    pub is_regular: bool,
    /// The tree is a set's, with a [`Node::Accept`] for each pattern.
    pub is_set: bool,
    /// It is asked only whether there is a match, and where one ends.
    pub is_any_enough: bool,
}

impl Needs {
    pub(super) fn with_groups(pattern: &Pattern) -> Needs {
        Needs {
            haystack: pattern.haystack,
            groups: pattern.group_names.len(),
            is_regular: pattern.irregular.is_none(),
            is_set: false,
            is_any_enough: false,
        }
    }

    /// An irregular pattern keeps its numbering, since it may read its own groups.
    pub(super) fn without_groups(pattern: &Pattern) -> Needs {
        let needs = Needs::with_groups(pattern);
        Needs {
            groups: if needs.is_regular { 1 } else { needs.groups },
            ..needs
        }
    }

    pub(super) fn any_match(pattern: &Pattern) -> Needs {
        Needs {
            is_any_enough: true,
            ..Needs::without_groups(pattern)
        }
    }
}

#[derive(Debug)]
pub struct Search {
    /// The tree that it runs.
    pub root: Node,
    pub needs: Needs,
    pub starts: Starts,
    /// The bytes that a text must end in, from the last on.
    pub ending: Option<Profile>,
    /// Bytes of every match, which a long text is searched for first.
    pub delimiters: Vec<u8>,
    /// Tried before the fallback, when attempts keep failing.
    pub second_prefilter: Option<InnerLiteral>,
    /// The prefilter passes only where a leading run begins.
    pub finds_run_starts: bool,
    /// The prefilter can miss a match at the start of the text.
    pub adds_text_start: bool,
    pub engines: Engines,
    pub(super) tuning: Tuning,
}

impl Search {
    /// Plans a search with `root`, which stands for `pattern`.
    pub(super) fn new(
        root: Node,
        pattern: &Pattern,
        needs: Needs,
        options: &Options,
    ) -> Result<Search, Error> {
        let starts::Chosen {
            starts,
            second,
            run_starts,
        } = match root.has_skip() {
            true => starts::choose(&up_to_skips(&root), options.tuning),
            false => starts::choose(&root, options.tuning),
        };
        let later = (needs.is_regular && !needs.is_set)
            .then(|| starts::after_text_start(&root, &starts, options.tuning));
        let (starts, second, adds_text_start) = match later.flatten() {
            Some(own) => (
                Starts::Prefilter(own),
                starts.into_second(second, options.tuning),
                true,
            ),
            None => (starts, second, false),
        };
        let engines =
            engines::choose(&root, needs, &starts, options).ok_or_else(|| too_large(pattern))?;
        let (starts, second_prefilter) = match (engines.is_one_pass, &engines.fallback) {
            _ if matches!(starts, Starts::TextStart(_)) => {
                let required = starts::required(&root, engines.failure_in_calls, options.tuning);
                (Starts::TextStart(required), None)
            }
            // The DFA finds the starts, but a text can still lack a rare part.
            (true, _) if adds_text_start => (Starts::Everywhere, second),
            (true, _) => (
                Starts::Everywhere,
                starts.into_second(second, options.tuning),
            ),
            // Only regular attempts hand over for the sake of a second prefilter alone.
            (_, Fallback::None | Fallback::Budget) if engines.tables.is_none() => (starts, None),
            // Linear attempts need no hand-over but for its sake, and it would skip hardly more.
            (_, Fallback::None) => {
                let is_new = |second: &InnerLiteral| {
                    starts
                        .prefilter()
                        .is_none_or(|first| !first.shares_a_byte_with(&second.prefilter))
                };
                let second = second.filter(is_new);
                (starts, second)
            }
            _ => (starts, second),
        };
        let (starts, finds_run_starts) = match (starts, run_starts) {
            (Starts::Prefilter(_), Some(own)) if !needs.is_set && !adds_text_start => {
                (Starts::Prefilter(own), true)
            }
            (starts, _) => (starts, false),
        };
        // One linear attempt fails about as soon, and a set's other searches share its starts.
        let is_quick = matches!((&starts, &engines.attempt), (Starts::TextStart(_), Attempt::Direct(direct)) if direct.failure_work.is_some())
            && engines.failure_in_calls < SLOW_FAILURE;
        let tests_ending = !is_quick
            && !needs.is_set
            && !root.has_skip()
            && !matches!(starts, Starts::SearchStart);
        let search = Search {
            delimiters: starts::delimiters(&root, &starts, options.tuning),
            ending: tests_ending
                .then(|| starts::ending(&root, options.tuning))
                .flatten(),
            root,
            needs,
            starts,
            second_prefilter,
            finds_run_starts,
            adds_text_start,
            engines,
            tuning: options.tuning,
        };
        if options.alloc || !search.needs_heap() {
            Ok(search)
        } else {
            Err(lacks_heap(pattern))
        }
    }

    /// Whether it can take steps that a budget limits.
    pub fn counts_steps(&self) -> bool {
        matches!(
            self.engines.fallback,
            Fallback::Budget | Fallback::Backtracker(_)
        )
    }

    /// Whether the search itself reads the slots of groups.
    pub(super) fn reads_slots(&self) -> bool {
        self.resets_start() || !referenced_groups(&self.root).is_empty()
    }

    pub(super) fn resets_start(&self) -> bool {
        self.root.any(|node| matches!(node, Node::ResetStart))
    }

    /// Whether a match that the fallback finds gets its groups from an attempt at its start, which
    /// is far faster than the NFA.
    pub fn reattempts(&self) -> bool {
        matches!(self.engines.attempt, Attempt::Direct(_))
            && self.engines.fallback.is_dfa()
            && self.needs.groups > 1
            && self.tuning.uses(Optimisation::Reattempt)
    }

    /// Whether the second prefilter tests only bytes, which is several times as fast as the first one's tables.
    pub fn second_goes_first(&self) -> bool {
        let second = self.second_prefilter.as_ref();
        second.is_some_and(|own| own.prefilter.has_only_bytes())
            && self
                .starts
                .prefilter()
                .is_some_and(|own| !own.has_only_bytes())
    }

    /// Whether the second prefilter finds the start by its bytes, far sooner than a walk back and the way
    /// forward again.
    pub fn second_follows_failures(&self) -> bool {
        /// A shorter walk takes about as long as a kernel's call.
        const FAR_WALK: usize = 32;
        let is_far =
            |own: &Stretch| own.bytes.contains(b' ') && own.max.is_none_or(|max| max > FAR_WALK);
        matches!(&self.starts, Starts::InnerLiteral(inner) if inner.prefix.iter().any(is_far))
            && (self.second_prefilter.as_ref())
                .is_some_and(|own| own.prefix.is_empty() && own.prefilter.has_only_bytes())
    }

    /// The second prefilter, if it can pass over crowded landmarks sooner than they are ruled out one by one.
    pub fn second_for_crowded_landmarks(&self) -> Option<&InnerLiteral> {
        // The shared kernel takes longer with each probe.
        let is_fast =
            |own: &Prefilter| own.is_quick() || (own.has_a_byte() && own.probes.len() <= 2);
        // A walk back over any number of words would mostly end where the skip began.
        let is_far = |own: &Stretch| {
            own.max.is_none() && own.bytes.contains(b' ') && own.bytes.contains(b'e')
        };
        // The backtracker and a set's DFAs start with a new cursor, and would read the same text again.
        let keeps_cursor = self.needs.is_regular && !self.needs.is_set;
        self.second_prefilter.as_ref().filter(|own| {
            keeps_cursor
                && matches!(self.starts, Starts::InnerLiteral(_))
                && is_fast(&own.prefilter)
                && !own.prefix.iter().any(is_far)
        })
    }

    /// Whether something faster than the NFA confirms its matches.
    pub(super) fn has_quick_engine(&self) -> bool {
        let Engines {
            attempt, fallback, ..
        } = &self.engines;
        !matches!(attempt, Attempt::None) || fallback.finds_spans_by_dfa()
    }

    /// Whether no attempt can be unsure.
    pub fn has_sure_attempts(&self) -> bool {
        matches!(&self.engines.attempt, Attempt::Direct(direct) if direct.failure_work.is_some())
    }

    /// Whether a search can allocate.
    pub fn needs_heap(&self) -> bool {
        match (&self.engines.fallback, &self.engines.tables) {
            (Fallback::Backtracker(backtracker), _) => backtracker.needs_heap,
            (fallback, _)
                if fallback.finds_spans_by_dfa()
                    && (self.needs.groups == 1
                        || (self.reattempts() && self.has_sure_attempts())) =>
            {
                false
            }
            (_, tables) => tables
                .as_ref()
                .is_some_and(|tables| tables.nfa.needs_heap()),
        }
    }
}

pub(super) fn whole_pattern(pattern: &Pattern, message: &str, help: &str) -> Error {
    Error::new(0..pattern.source.len(), message).with_help(help)
}

pub(super) fn too_large(pattern: &Pattern) -> Error {
    whole_pattern(
        pattern,
        "this pattern's automaton would be too large",
        "lower the counts of its repetitions",
    )
}

fn lacks_heap(pattern: &Pattern) -> Error {
    let Some((span, name)) = &pattern.irregular else {
        return whole_pattern(
            pattern,
            "this pattern is so large that a search could need the heap",
            ENABLE_ALLOC,
        );
    };
    let message = format!("this pattern could need the heap to backtrack, because it has {name}");
    Error::new(span.clone(), message).with_help(format!("{ENABLE_ALLOC}, or bound its repetitions"))
}
