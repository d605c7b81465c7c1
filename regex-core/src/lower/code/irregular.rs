//! Lowers `(*SKIP)`, the DFAs of look-arounds and repeated backreferences.

use regex_aot_engine::automata::dfa::Reports;

use super::{BACKREF_BYTES_PER_WORK, Builder, Steps, go_to, steps};
use crate::plan::direct::{AroundDfa, Part};
use crate::program::{Place, Step, Value};
use crate::syntax::Backref;

impl Builder<'_> {
    pub(super) fn look_around(&mut self, around: &AroundDfa, fail: &[Step]) -> Step {
        Step::LookAround {
            dfa: self
                .lowering
                .dfa(&around.dfa, &around.alphabet, Reports::Nothing),
            around: around.id,
            direction: around.direction,
            otherwise: fail.to_vec(),
        }
    }

    pub(super) fn copies(&mut self, Backref { group, fold }: Backref) -> Steps {
        let start = self.local();
        // The last comparison can read a whole copy's length in vain.
        let one_copy = Value::Slot(group.end_slot()) - Value::Slot(group.start_slot());
        steps![
            Step::Let(start, Value::Position),
            go_to(Value::CopiesEnd(group, fold)),
            self.burn((Value::Position - start + one_copy) / BACKREF_BYTES_PER_WORK)
        ]
    }

    /// If `rest` fails, so does the attempt, and the search resumes here.
    pub(super) fn skip(&mut self, rest: &[Part]) -> Steps {
        let here = self.local();
        // A function cannot tell its callers to try nothing else.
        let give_up = self.whole_attempt.map_or(vec![Step::Unsure], |label| {
            vec![Step::Set(Place::Resume, here.into()), Step::Break(label)]
        });
        steps![
            Step::Let(here, Value::Position),
            self.sequence(rest, &give_up)
        ]
    }
}
