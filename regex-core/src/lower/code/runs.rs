//! Lowers a run of a class.

use super::{Builder, RETRY_WORK, Restore, Steps, go_to, read, set, steps, when};
use crate::plan::direct::{Part, Run, RunRetry, Skips};

use crate::program::{LocalId, Place, PrefilterId, Read, Step, Test, Value};
use crate::syntax::kinds::ALL_KINDS;
use crate::syntax::{ByteSet, Class, Haystack};

/// Up to this many members, testing them one by one is faster than a vector's latency.
const MAX_SCALAR: usize = 4;
/// The work that a run counts as: that latency, and a unit for so many bytes.
const RUN_WORK: usize = 4;
pub(super) const BYTES_PER_WORK: usize = 8;
/// The same outside ASCII, where it takes a call or two and no vectors.
const WIDE_RUN_WORK: usize = 16;
const WIDE_BYTES_PER_WORK: usize = 4;

/// The work of a prefilter's call on a short text.
const PREFILTER_WORK: usize = 20;
/// So many retries cost about as much, and in a match one of them is often the last.
const PLAIN_RETRIES: usize = 3;

pub(super) const RESUME_HERE: Step = Step::Set(Place::Resume, Value::Position);

/// How far a lazy run can go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The members that a bounded run has left.
    pub left: LocalId,
    /// It stops on reaching this position, or soon after.
    pub limit: Option<LocalId>,
}

impl Builder<'_> {
    pub(super) fn run(&mut self, run: &Run, rest: &[Part], fail: &[Step]) -> Steps {
        let start = self.local();
        let required = Run {
            max: Some(run.min),
            skips: run.skips.min(Skips::WhenShort),
            ..run.clone()
        };
        let optional = Run {
            min: 0,
            max: run.max.map(|max| max - run.min),
            ..run.clone()
        };
        match run.retry {
            _ if run.memo.is_some() => steps![
                self.take(&required, start, fail),
                self.memoized(&optional, rest, fail)
            ],
            RunRetry::Never if run.is_last => {
                let least = steps![self.take(&required, start, fail), Step::Match];
                steps![Step::If(Test::WantsAny, least), self.take(run, start, fail)]
            }
            RunRetry::Never => self.take(run, start, fail),
            // The end of the required part is known only by walking over it.
            RunRetry::GiveBack(stops) if run.class.is_wide() && run.min > 1 => steps![
                self.take(&required, start, fail),
                self.take(&optional, start, fail),
                self.give_back(run, start.into(), stops, rest, fail),
            ],
            RunRetry::GiveBack(stops) => {
                steps![
                    self.take(run, start, fail),
                    self.give_back(run, Value::from(start) + run.min, stops, rest, fail)
                ]
            }
            RunRetry::Extend(stops) => {
                let left = self.local();
                steps![
                    self.take(&required, start, fail),
                    optional.max.map(|max| Step::Let(left, max.into())),
                    self.extend(&optional, stops, Reach { left, limit: None }, rest, fail)
                ]
            }
        }
    }

    /// The bytes of any run of `class`, if a run of those bytes is always a run of the class. In
    /// valid UTF-8 that holds for a class that has every character outside ASCII.
    pub(super) fn run_bytes(&self, class: &Class) -> Option<ByteSet> {
        match class.is_wide() {
            false => Some(class.narrow()),
            true if self.haystack == Haystack::Text && class.kinds().all == ALL_KINDS => {
                Some(class.narrow() | ByteSet::HIGH)
            }
            true => None,
        }
    }

    /// Takes as many members as it can. Unless their count is fixed, it declares `start`.
    fn take(&mut self, run: &Run, start: LocalId, fail: &[Step]) -> Steps {
        let Run {
            class,
            min,
            max,
            skips,
            ..
        } = run;
        let len = Value::Position - start;
        let (taken, count) = match (*min, *max) {
            (0, Some(0)) => return Steps::new(),
            (1, Some(1)) => return vec![self.one(class, fail)],
            (_, Some(count @ ..=MAX_SCALAR)) if count == *min => {
                return vec![read(Read::Exactly(self.lowering.class(class), count), fail)];
            }
            (0, Some(1)) => (
                go_to(Value::OptionalEnd(self.lowering.class(class))),
                len.clone(),
            ),
            (_, None) if !class.is_wide() || *min <= 1 => {
                let class = match self.run_bytes(class) {
                    Some(bytes) => self.lowering.bytes(bytes),
                    None => self.lowering.class(class),
                };
                (go_to(Value::RunEnd(class)), len.clone())
            }
            _ => {
                let count = self.local();
                (
                    Step::Take {
                        class: self
                            .lowering
                            .class_without(class, ByteSet::EMPTY, self.haystack),
                        max: (*max).into(),
                        count,
                    },
                    count.into(),
                )
            }
        };
        // The length of one optional character is no count.
        let skips = if *max == Some(1) {
            &Skips::Nothing
        } else {
            skips
        };
        let too_short = steps![
            (*skips == Skips::WhenShort).then_some(RESUME_HERE),
            fail.to_vec()
        ];
        steps![
            Step::Let(start, Value::Position),
            self.enough_bytes(run, start, fail),
            taken,
            (*skips == Skips::Always).then(|| match max {
                None => RESUME_HERE,
                Some(max) => Step::If(Test::Less(count.clone(), (*max).into()), vec![RESUME_HERE]),
            }),
            // So short a run is constant work, which the retry or iteration around it pays for.
            self.burn_taken(run, start)
                .filter(|_| max.is_none_or(|max| max > MAX_SCALAR)),
            (*min > 0).then(|| Step::If(Test::Less(count, (*min).into()), too_short)),
        ]
    }

    /// Burns the work of taking the members of `run` from `start` to the position.
    pub(super) fn burn_taken(&self, run: &Run, start: LocalId) -> Option<Step> {
        let is_by_bytes =
            !run.class.is_wide() || (run.max.is_none() && self.run_bytes(&run.class).is_some());
        if is_by_bytes || !self.expects_wide_text {
            return self.burn_run(start, RUN_WORK);
        }
        self.is_metered.then_some(Step::BurnSince {
            start,
            bytes_per_work: WIDE_BYTES_PER_WORK,
            work: WIDE_RUN_WORK,
        })
    }

    /// Fails without decoding, if a long run of a class with no ASCII members would hold some.
    fn enough_bytes(&mut self, run: &Run, start: LocalId, fail: &[Step]) -> Steps {
        if !run.class.is_wide() || !run.class.narrow().is_empty() || run.min <= MAX_SCALAR {
            return Steps::new();
        }
        let (least, count) = (run.min * run.class.widths().0, self.local());
        let too_short = steps![
            (run.skips >= Skips::WhenShort).then_some(RESUME_HERE),
            fail.to_vec()
        ];
        vec![
            Step::Take {
                class: self.lowering.bytes(ByteSet::HIGH),
                max: least.into(),
                count,
            },
            Step::If(Test::Less(count.into(), least.into()), too_short),
            go_to(start),
        ]
    }

    /// Tries `rest` at the end of the run, and then at each earlier stop down to `floor`.
    pub(super) fn give_back(
        &mut self,
        run: &Run,
        floor: Value,
        stops: ByteSet,
        rest: &[Part],
        fail: &[Step],
    ) -> Steps {
        let label = self.label(Restore::Nothing);
        let stops_everywhere = !run.class.is_wide() && stops == run.class.first_bytes();
        let [count_failures, to_candidate] = self.with_prefilter(run, |this, prefilter| {
            steps![
                go_to(Value::AfterCandidate(prefilter, Box::new(floor.clone()))),
                this.burn(PREFILTER_WORK)
            ]
        });
        let body = steps![
            self.attempt(rest, &[Step::Break(label)]),
            to_candidate,
            (!stops_everywhere).then(|| go_to(Value::RunStart(
                self.lowering.bytes(!stops),
                Box::new(floor.clone())
            ))),
            when(Test::AtLeast(floor, Value::Position), fail),
            go_to(Value::Position - 1),
            self.burn(RETRY_WORK),
        ];
        steps![count_failures, Step::Loop(label, body)]
    }

    /// Tries `rest` at each stop in the `optional` members, nearest first. It fails at the last.
    pub(super) fn extend(
        &mut self,
        optional: &Run,
        stops: ByteSet,
        reach: Reach,
        rest: &[Part],
        fail: &[Step],
    ) -> Steps {
        let (label, start, count) = (self.label(Restore::Nothing), self.local(), self.local());
        let Reach { left, limit } = reach;
        let class = match self
            .run_bytes(&optional.class)
            .filter(|_| optional.max.is_none())
        {
            Some(bytes) => self.lowering.bytes(bytes & !stops),
            None => self
                .lowering
                .class_without(&optional.class, stops, self.haystack),
        };
        let take = |max| Step::Take { class, max, count };
        let (skip, count_one) = match (optional.max, limit) {
            (None, None) => (vec![go_to(Value::RunEnd(class))], Steps::new()),
            (None, Some(limit)) => (
                vec![take(Value::from(limit) - Value::Position)],
                Steps::new(),
            ),
            (Some(_), _) => (
                vec![take(left.into()), set(left, Value::from(left) - count)],
                vec![
                    when(Test::Equal(left.into(), 0.into()), fail),
                    set(left, Value::from(left) - 1),
                ],
            ),
        };
        let [count_failures, to_candidate] = self.with_prefilter(optional, |this, prefilter| {
            this.extend_to_candidate(optional, prefilter, left)
        });
        let exhausted = steps![
            (optional.skips == Skips::Always).then_some(RESUME_HERE),
            fail.to_vec()
        ];
        let body = steps![
            Step::Let(start, Value::Position),
            skip,
            self.burn_run(start, RETRY_WORK),
            self.attempt(rest, &[Step::Break(label)]),
            count_one,
            self.one(&optional.class, &exhausted),
            to_candidate,
            limit.map(|limit| when(Test::AtLeast(Value::Position, limit.into()), fail)),
        ];
        steps![count_failures, Step::Loop(label, body)]
    }

    /// The steps before a run's loop, and those after a failure in it, which `skip` once a few have failed.
    fn with_prefilter(
        &mut self,
        run: &Run,
        skip: impl FnOnce(&mut Self, PrefilterId) -> Steps,
    ) -> [Steps; 2] {
        let Some(prefilter) = &run.prefilter else {
            return Default::default();
        };
        let (failures, prefilter) = (self.local(), self.lowering.prefilter(prefilter));
        let after_failure = vec![
            set(failures, Value::from(failures) + 1),
            Step::If(
                Test::Less(PLAIN_RETRIES.into(), failures.into()),
                skip(self, prefilter),
            ),
        ];
        [vec![Step::Let(failures, 0.into())], after_failure]
    }

    /// Takes the members at which the run's prefilter rules out the rest. A run of bytes can end inside a
    /// character, but no stop is there.
    fn extend_to_candidate(
        &mut self,
        optional: &Run,
        prefilter: PrefilterId,
        left: LocalId,
    ) -> Steps {
        let [start, most, count] = [(); 3].map(|()| self.local());
        let end = Value::TowardCandidate(prefilter);
        let is_bounded = optional.max.is_some();
        let bytes = self.run_bytes(&optional.class);
        let (class, distance) = match bytes.filter(|_| !is_bounded || !optional.class.is_wide()) {
            Some(bytes) => (self.lowering.bytes(bytes), end - start),
            None => (
                self.lowering
                    .class_without(&optional.class, ByteSet::EMPTY, self.haystack),
                Value::Chars(Box::new([start.into(), end])),
            ),
        };
        steps![
            Step::Let(start, Value::Position),
            Step::Let(most, distance),
            is_bounded.then(|| when(Test::Less(left.into(), most.into()), &[set(most, left)])),
            Step::Take {
                class,
                max: most.into(),
                count
            },
            is_bounded.then(|| set(left, Value::from(left) - count)),
            self.burn_run(start, PREFILTER_WORK),
        ]
    }
}
