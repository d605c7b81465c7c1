//! Lowers a loop over more than a class.

use super::{Builder, RETRY_WORK, Restore, Steps, go_to, set, steps, when};
use crate::plan::direct::{EmptyIteration, Loop, LoopRetry, Part};
use crate::program::{Label, LocalId, Place, RegisterId, Step, Test, TrailId, Value};

/// The variables of one loop.
#[derive(Clone, Copy)]
struct Counter<'l> {
    repeat: &'l Loop,
    /// The iterations so far.
    count: LocalId,
    /// No iteration begins at this count.
    cap: LocalId,
    /// Ends the loop, and the rest of its sequence if it has one.
    done: Label,
}

impl Counter<'_> {
    fn reset(self, cap: impl Into<Value>) -> Steps {
        vec![
            Step::Let(self.count, 0.into()),
            Step::Let(self.cap, cap.into()),
        ]
    }

    fn is_at_cap(self) -> Test {
        Test::Equal(self.count.into(), self.cap.into())
    }

    fn fail_if_too_few(self, fail: &[Step]) -> Option<Step> {
        (self.repeat.min > 0)
            .then(|| when(Test::Less(self.count.into(), self.repeat.min.into()), fail))
    }

    fn if_enough(self, steps: Steps) -> Steps {
        match self.repeat.min {
            0 => steps,
            min => vec![Step::If(
                Test::AtLeast(self.count.into(), min.into()),
                steps,
            )],
        }
    }

    /// Goes before the body.
    fn begin(self) -> Steps {
        let EmptyIteration::OnlyFirst(register) = self.repeat.empty else {
            return Steps::new();
        };
        let began = |value| Step::Set(Place::Register(register), value);
        vec![
            began(Value::Position),
            when(
                Test::Equal(self.count.into(), 0.into()),
                &[began(Value::Unset)],
            ),
        ]
    }

    /// Counts an iteration that began at `start`.
    fn complete(self, start: LocalId) -> Steps {
        let is_last = when(
            Test::Equal(Value::Position, start.into()),
            &[set(self.cap, self.count)],
        );
        steps![
            set(self.count, Value::from(self.count) + 1),
            (self.repeat.empty != EmptyIteration::Ordinary).then_some(is_last)
        ]
    }
}

/// The position and a loop's groups at one time, in local variables.
struct Snapshot {
    position: LocalId,
    groups: Vec<[LocalId; 2]>,
}

impl Snapshot {
    fn locals(&self) -> impl DoubleEndedIterator<Item = LocalId> {
        [self.position]
            .into_iter()
            .chain(self.groups.as_flattened().iter().copied())
    }

    fn take(&self, repeat: &Loop) -> Steps {
        let slots = repeat
            .groups
            .iter()
            .flat_map(|group| [group.start_slot(), group.end_slot()]);
        let values = [Value::Position].into_iter().chain(slots.map(Value::Slot));
        self.locals()
            .zip(values)
            .map(|(local, value)| Step::Let(local, value))
            .collect()
    }

    fn restore(&self, repeat: &Loop) -> Steps {
        let groups = repeat.groups.iter().zip(&self.groups);
        steps![
            go_to(self.position),
            groups.map(|(&group, &[start, end])| Step::SetGroup(group, start.into(), end.into()))
        ]
    }

    fn push(&self, trail: TrailId) -> Steps {
        self.locals()
            .map(|local| Step::Push(trail, local.into()))
            .collect()
    }

    fn pop(&self, trail: TrailId, otherwise: &[Step]) -> Steps {
        self.locals()
            .rev()
            .map(|local| Step::Pop {
                trail,
                local,
                otherwise: otherwise.to_vec(),
            })
            .collect()
    }
}

impl Builder<'_> {
    pub(super) fn repeat(&mut self, repeat: &Loop, rest: &[Part], fail: &[Step]) -> Steps {
        let counter = Counter {
            repeat,
            count: self.local(),
            cap: self.local(),
            done: self.label(Restore::Nothing),
        };
        let body = match repeat.retry {
            LoopRetry::Never => steps![
                self.iterations(counter, None),
                counter.fail_if_too_few(fail)
            ],
            LoopRetry::Count if repeat.greedy => self.giving_back(counter, rest, fail),
            LoopRetry::Stride(len) => self.stepping_back(counter, len, rest, fail),
            LoopRetry::Count => self.extending(counter, rest, fail),
            LoopRetry::Ways(register) => self.trying_every_way(counter, register, rest, fail),
        };
        let stop_early = when(Test::WantsAny, &[set(counter.cap, repeat.min)]);
        steps![
            counter.reset(repeat.max),
            repeat.is_last.then_some(stop_early),
            body
        ]
    }

    fn snapshot(&mut self, repeat: &Loop) -> Snapshot {
        Snapshot {
            position: self.local(),
            groups: repeat
                .groups
                .iter()
                .map(|_| [self.local(), self.local()])
                .collect(),
        }
    }

    fn trail(&mut self) -> TrailId {
        self.trails += 1;
        TrailId(self.trails - 1)
    }

    /// Tries one iteration. If it matches, notes it on the trail, runs `more` and goes round `again`.
    fn iteration(
        &mut self,
        counter: Counter<'_>,
        trail: Option<TrailId>,
        more: Steps,
        again: Label,
    ) -> Steps {
        let before = self.snapshot(counter.repeat);
        let (take, push) = match trail {
            Some(trail) => (before.take(counter.repeat), before.push(trail)),
            None => (
                vec![Step::Let(before.position, Value::Position)],
                Steps::new(),
            ),
        };
        let success = steps![
            push,
            more,
            counter.complete(before.position),
            self.burn(1),
            Step::Continue(again)
        ];
        steps![
            take,
            counter.begin(),
            self.attempt(&counter.repeat.body, &success)
        ]
    }

    /// Matches the body as often as it can.
    fn iterations(&mut self, counter: Counter<'_>, trail: Option<TrailId>) -> Step {
        let label = self.label(Restore::Nothing);
        let iteration = self.iteration(counter, trail, Steps::new(), label);
        Step::Loop(
            label,
            steps![
                when(counter.is_at_cap(), &[Step::Break(label)]),
                iteration,
                Step::Break(label)
            ],
        )
    }

    /// Tries `rest` after every iteration, from the last to the first. Where the trail has forgotten
    /// one, it runs the loop again up to there, since each iteration can match in only one way.
    fn giving_back(&mut self, counter: Counter<'_>, rest: &[Part], fail: &[Step]) -> Steps {
        let Counter {
            repeat,
            count,
            cap,
            done,
        } = counter;
        let (trail, first, earlier) = (self.trail(), self.snapshot(repeat), self.snapshot(repeat));
        let run_again = steps![
            set(cap, count),
            set(count, 0),
            first.restore(repeat),
            Step::Continue(done)
        ];
        let give_back = steps![
            self.attempt(rest, &[Step::Break(done)]),
            when(Test::Equal(count.into(), repeat.min.into()), fail),
            set(count, Value::from(count) - 1),
            self.burn(RETRY_WORK),
            earlier.pop(trail, &run_again),
            earlier.restore(repeat),
        ];
        let give_back = Step::Loop(self.label(Restore::Nothing), give_back);
        let body = steps![
            self.iterations(counter, Some(trail)),
            counter.fail_if_too_few(fail),
            give_back
        ];
        steps![
            Step::NewTrail(trail),
            first.take(repeat),
            Step::Loop(done, body)
        ]
    }

    /// The same where each iteration takes `len` bytes and sets no group, so that it needs no trail.
    fn stepping_back(
        &mut self,
        counter: Counter<'_>,
        len: usize,
        rest: &[Part],
        fail: &[Step],
    ) -> Steps {
        let Counter {
            repeat,
            count,
            done,
            ..
        } = counter;
        let give_back = steps![
            self.attempt(rest, &[Step::Break(done)]),
            when(Test::Equal(count.into(), repeat.min.into()), fail),
            set(count, Value::from(count) - 1),
            go_to(Value::Position - len),
            self.burn(RETRY_WORK),
        ];
        steps![
            self.iterations(counter, None),
            counter.fail_if_too_few(fail),
            Step::Loop(done, give_back)
        ]
    }

    /// Tries `rest` before every iteration.
    fn extending(&mut self, counter: Counter<'_>, rest: &[Part], fail: &[Step]) -> Steps {
        let start = self.local();
        let body = steps![
            counter.if_enough(self.attempt(rest, &[Step::Break(counter.done)])),
            when(counter.is_at_cap(), fail),
            Step::Let(start, Value::Position),
            counter.begin(),
            self.sequence(&counter.repeat.body, fail),
            counter.complete(start),
            self.burn(RETRY_WORK),
        ];
        vec![Step::Loop(counter.done, body)]
    }

    /// Goes back into an iteration by running it again, with the ways that it has already taken made
    /// to fail. It starts from the same position and groups, so it meets them in the same order.
    /// When `(?:a|ab)+c` fails after the `a` of `abc`, the iteration's second way is `ab`.
    fn trying_every_way(
        &mut self,
        counter: Counter<'_>,
        register: RegisterId,
        rest: &[Part],
        fail: &[Step],
    ) -> Steps {
        let Counter {
            repeat,
            count,
            cap,
            done,
        } = counter;
        let (trail, way, last_way, earlier) = (
            self.trail(),
            self.local(),
            self.local(),
            self.snapshot(repeat),
        );
        let iteration = steps![
            Step::Set(Place::Register(register), way.into()),
            self.iteration(
                counter,
                Some(trail),
                vec![Step::Push(trail, way.into()), set(way, 0)],
                done
            ),
        ];
        let iterate = Step::If(Test::Differ(count.into(), cap.into()), iteration);
        let leave = counter.if_enough(self.attempt(rest, &[Step::Break(done)]));
        let tries = match repeat.greedy {
            true => steps![iterate, leave],
            false => vec![Step::If(Test::Equal(way.into(), 0.into()), leave), iterate],
        };
        let body = steps![
            tries,
            when(Test::Equal(count.into(), 0.into()), fail),
            Step::Pop {
                trail,
                local: last_way,
                otherwise: vec![Step::Unsure]
            },
            earlier.pop(trail, &[Step::Unsure]),
            earlier.restore(repeat),
            set(count, Value::from(count) - 1),
            set(cap, repeat.max),
            set(way, Value::from(last_way) + 1),
            self.burn(RETRY_WORK),
        ];
        vec![
            Step::NewTrail(trail),
            Step::Let(way, 0.into()),
            Step::Loop(done, body),
        ]
    }
}
