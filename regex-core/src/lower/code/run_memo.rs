//! Lowers a run that remembers a stretch in which the rest has failed.
//!
//! A run that starts before the stretch stops on reaching it. One that starts inside goes on from
//! its end, which for an unbounded run is the end of the run. When the rest has failed everywhere,
//! the stretch grows by the positions just tried, or gives way to them.
//!
//! Stopping there is sound only while the stretch reaches as far as a run from its start can. A counted
//! run that starts inside moves that start, so the stretch is void until the run has failed. If it
//! matches instead, what follows its scope can still fail, and bring an earlier run here.

use super::runs::{RESUME_HERE, Reach};
use super::{Builder, Restore, Steps, go_to, set, steps, when};
use crate::plan::direct::{Part, Run, RunMemo, RunRetry, Skips};
use crate::program::{Place, RegisterId, Step, Test, Value};
use crate::syntax::{ByteSet, Haystack};

fn store(register: RegisterId, value: impl Into<Value>) -> Step {
    Step::Set(Place::Register(register), value.into())
}

impl Builder<'_> {
    /// Matches the `optional` members of a run, and `rest`.
    pub(super) fn memoized(&mut self, optional: &Run, rest: &[Part], fail: &[Step]) -> Steps {
        let Run {
            class,
            max,
            memo: Some(memo),
            ..
        } = optional
        else {
            unreachable!("the caller has seen the memo");
        };
        let RunMemo {
            start,
            beyond,
            count,
        } = *memo;
        let [entry, floor, end, limit, left, before, taken] = [(); 7].map(|()| self.local());
        let (done, exhausted) = (self.label(Restore::Nothing), self.label(Restore::Nothing));
        let known = Value::Register;
        let members = |from: Value, to: Value| match class.is_wide() {
            true => Value::Chars(Box::new([from, to])),
            false => to - from,
        };

        let inside = match *max {
            None => fail.to_vec(),
            Some(max) => vec![
                store(count, known(count) - members(known(start), Value::Position)),
                store(start, Value::Position),
                when(Test::AtLeast(known(count), max.into()), fail),
                set(before, known(count)),
                set(left, Value::from(max) - before),
                go_to(known(beyond) - 1),
                store(beyond, 0),
            ],
        };
        let ahead = steps![
            set(limit, known(start)),
            max.map(|_| when(
                Test::Less(known(start) - entry, left.into()),
                &[set(left, known(start) - entry)]
            )),
        ];
        let is_near = vec![
            Step::If(Test::Less(entry.into(), known(start)), ahead),
            Step::If(Test::AtLeast(entry.into(), known(start)), inside),
        ];
        // In bytes, a run can start inside a character. It then has nothing to do with the stretch.
        let may_split = class.is_wide() && self.haystack == Haystack::Bytes;
        let if_whole = |steps| match may_split {
            true => vec![go_to(entry), Step::If(Test::AtBoundary, steps)],
            false => steps,
        };
        let enter = steps![
            Step::Let(entry, Value::Position),
            Step::Let(limit, Value::Unlimited),
            max.map(|max| [Step::Let(left, max.into()), Step::Let(before, 0.into())])
                .into_iter()
                .flatten(),
            Step::If(
                Test::Less(Value::Position, known(beyond)),
                if_whole(is_near)
            ),
            Step::Let(floor, Value::Position),
            Step::Let(end, Value::Position),
        ];

        let tries = match optional.retry {
            RunRetry::Extend(stops) => {
                let reach = Reach {
                    left,
                    limit: max.is_none().then_some(limit),
                };
                self.extend(
                    optional,
                    stops,
                    reach,
                    rest,
                    &[set(end, Value::Position), Step::Break(exhausted)],
                )
            }
            RunRetry::GiveBack(stops) => {
                let taken_class = match self.run_bytes(class).filter(|_| max.is_none()) {
                    Some(bytes) => self.lowering.bytes(bytes),
                    None => self
                        .lowering
                        .class_without(class, ByteSet::EMPTY, self.haystack),
                };
                let most = max.map_or(Value::from(limit) - Value::Position, |_| left.into());
                let resume = Step::If(Test::Less(taken.into(), most.clone()), vec![RESUME_HERE]);
                steps![
                    Step::Take {
                        class: taken_class,
                        max: most,
                        count: taken
                    },
                    set(end, Value::Position),
                    (optional.skips == Skips::Always).then_some(resume),
                    self.burn_taken(optional, floor),
                    self.give_back(
                        optional,
                        floor.into(),
                        stops,
                        rest,
                        &[Step::Break(exhausted)]
                    ),
                ]
            }
            RunRetry::Never => unreachable!("only an open run has a memo"),
        };

        let joined = steps![
            max.map(|_| store(count, known(count) + members(entry.into(), limit.into()))),
            store(start, entry),
            fail.to_vec()
        ];
        let remember = steps![
            Step::If(Test::AtLeast(end.into(), limit.into()), joined),
            max.map(|_| store(
                count,
                Value::from(before) + members(floor.into(), end.into())
            )),
            store(start, entry),
            store(beyond, Value::from(end) + 1),
        ];
        let body = steps![
            Step::Block(exhausted, steps![tries, Step::Break(done)]),
            if_whole(remember),
            fail.to_vec()
        ];
        steps![enter, Step::Block(done, body)]
    }
}
