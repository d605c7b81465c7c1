//! When a search hands over from attempts to its fallback, and for how long.

/// How much work each byte of progress pays for. A unit of work is about two cycles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    PerByte(usize),
    /// Only the caller's budget limits the work.
    Unlimited,
}

/// How far a fallback goes before attempts get another turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BackOff {
    /// It is slow, so as little as possible.
    Least,
    /// It is about as fast as attempts that mostly fail. Each time that it is needed again soon it
    /// goes twice as far, and later searches of the iterator go straight to it.
    Doubling,
    /// It does all the searching. Attempts, if there are any, only find the groups of its matches.
    Forever,
    /// The same, except near the end of the text.
    UntilNearEnd,
}

#[derive(Clone, Copy, Debug)]
pub struct Policy {
    pub rate: Rate,
    /// The work for each byte of a likely match: about what it takes to prove or refute it otherwise.
    pub likely_rate: usize,
    /// The same for a proved match: about what the NFA would spend on its end and its groups.
    pub certain_rate: usize,
    /// The work that a failed attempt counts as, besides what it burns itself.
    pub attempt_work: usize,
    /// The bytes whose work is allowed before any progress, without groups and with them.
    pub head_start: usize,
    pub head_start_for_groups: usize,
    pub back_off: BackOff,
    /// The fallback leaves the groups of its match to an attempt.
    pub reattempts: bool,
    /// Where any match will do, the fallback takes over at each start.
    pub answers_any: bool,
}
