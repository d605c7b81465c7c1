//! Plans each operation of a regex.

use super::lower::Lowering;
use super::prepare::{for_any_match, make_lazy, prepare};
use super::search::{ENABLE_ALLOC, Needs, whole_pattern};
use super::{INLINE_GROUPS, Optimisation, Options, Search};
use crate::analysis::{
    FirstSet, FirstSets, drop_groups, has_empty_loop, is_anchored, length, matches_nothing, size,
    within_lines,
};
use crate::program::{Program, RegexOperations};
use crate::syntax::{Direction, Error, Node, Pattern};

/// To leave out a leading repetition, `is_match` gets code of its own only up to this many nodes.
/// Larger patterns gain too little to pay for twice the build time.
const MAX_SEPARATE_SIZE: usize = 16;
/// Fewer optional iterations than this make too few starts to matter.
const LEAST_WINDOW: u32 = 4;
/// To stop at the first match in a long text is worth more code. So is to leave out a bounded margin
/// such as `.{0,40}`, which is tried anew at each start, or a run that the rest is tried within.
const MAX_LAZY_SIZE: usize = 120;
/// To leave out iterations that a run can take is worth more still, and few patterns have any.
const MAX_SIMPLER_SIZE: usize = 300;

/// Refuses a pattern whose groups this build's `Captures` cannot hold.
pub fn check_captures(pattern: &Pattern, options: &Options) -> Result<(), Error> {
    if !options.alloc && pattern.group_names.len() > INLINE_GROUPS {
        let message = "this pattern has more than 15 groups, so its captures need the heap";
        let help = format!("{ENABLE_ALLOC}, or write `(?:..)` for groups that you do not read");
        return Err(whole_pattern(pattern, message, &help));
    }
    Ok(())
}

/// How to find the lines of a buffer that might match.
#[derive(Debug)]
pub enum Lines {
    /// Every line must be tried.
    Each,
    /// The search of `is_match` is safe on a buffer.
    Shared,
    Own(Box<Search>),
}

#[derive(Debug)]
pub struct RegexPlan {
    /// Serves `find` and `captures`, and the other operations unless they have their own.
    pub main: Search,
    pub is_match: Option<Search>,
    pub lines: Lines,
    pub matches_nothing: bool,
}

impl RegexPlan {
    pub fn new(pattern: &Pattern, options: &Options) -> Result<RegexPlan, Error> {
        let root = prepare(pattern, options.tuning)?;
        let mut plain = root.clone();
        drop_groups(&mut plain);
        let mut any = for_any_match(&root, pattern, options.tuning);
        // The main search can stop early by itself, but cannot leave out a leading repetition.
        let is_shorter = match plain.parts().first() {
            Some(Node::Repeat(repeat))
                if any != plain
                    && (length(&repeat.body).max.is_none()
                        || (repeat.max).is_none_or(|max| max >= repeat.min + LEAST_WINDOW)) =>
            {
                let is_margin = repeat.min == 0 && repeat.max.is_some();
                let first_sets = FirstSets::new(&plain);
                let rest = first_sets.first_of_sequence(&plain.parts()[1..], FirstSet::ANY);
                let body = first_sets.first(&repeat.body, FirstSet::ANY);
                let gives_back = (rest.bytes & body.bytes).low != 0;
                size(&any)
                    <= if is_margin || gives_back {
                        MAX_LAZY_SIZE
                    } else {
                        MAX_SEPARATE_SIZE
                    }
            }
            _ => false,
        };
        let matches_nothing = matches_nothing(&root);
        let main = Search::new(root, pattern, Needs::with_groups(pattern), options)?;
        let is_lazier = main.engines.reads_past_a_match
            && !main.answers_any()
            && size(&any) <= MAX_LAZY_SIZE
            && !is_anchored(&any, Direction::Backward)
            && !has_empty_loop(&any);
        if is_lazier {
            make_lazy(&mut any);
        }
        // Such iterations are retried within each other, and no DFA stands in.
        let is_simpler = main.engines.has_simpler_tree
            && !main.has_sure_attempts()
            && !main.is_led_by_dfa()
            && size(&any) <= MAX_SIMPLER_SIZE;
        let is_better = is_shorter || is_simpler || is_lazier || main.engines.is_code_for_groups;
        let is_separate = pattern.irregular.is_none()
            && options.tuning.uses(Optimisation::OwnIsMatch)
            && (is_better || (main.engines.lacks_dfa && !main.answers_any()));
        let side_search = |root| Search::new(root, pattern, Needs::any_match(pattern), options);
        // Where only the first end counts, a DFA has far fewer states.
        let is_match = is_separate.then(|| side_search(any.clone())).transpose()?;
        let is_match = is_match.filter(|own| is_better || own.is_led_by_dfa());
        let shared = if is_match.is_some() { &any } else { &plain };
        let lines = match options.lines.then(|| within_lines(&any)).flatten() {
            None => Lines::Each,
            Some(tree) if tree == *shared => Lines::Shared,
            Some(tree) => {
                side_search(tree).map_or(Lines::Each, |search| Lines::Own(Box::new(search)))
            }
        };
        Ok(RegexPlan {
            matches_nothing,
            main,
            is_match,
            lines,
        })
    }

    pub fn lower(&self) -> Program<RegexOperations> {
        let mut lowering = Lowering::default();
        let main = lowering.search(&self.main);
        lowering.add_earliest_end(main, &self.main);
        let is_match = match &self.is_match {
            Some(own) => lowering.for_any_match(own, None),
            None => lowering.for_any_match(&self.main, Some(main)),
        };
        let line_candidate = match &self.lines {
            Lines::Each => None,
            Lines::Shared => Some(is_match),
            Lines::Own(own) => Some(lowering.search(own)),
        };
        let budgeted = self.main.counts_steps().then_some(main);
        lowering.finish(RegexOperations {
            main,
            is_match,
            budgeted,
            line_candidate,
        })
    }
}
