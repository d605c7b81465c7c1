//! Plans the operations of a set of patterns.
//!
//! To learn which patterns match, those with useful literals are filtered by them. The rest share
//! automata, or have a search each. The leftmost-first match has a search of its own, because it
//! cannot leave out the optional ends of a pattern as those do.

mod shared;
mod union;

use super::alternation::{self, Alternation, any_match};
use super::filtered::{self, Member, Route, Table, TableDraft};
use super::needs::Needs;
use super::options::{Engine, Form, Optimisation, Options, Tuning};
use super::outline::{Outline, Part};
use super::prepare::{for_any_match, prepare, rewrite};
use super::search::Search;
use crate::analysis::{drop_groups, matches_nothing, read_behind};
use crate::syntax::{Error, Haystack, Node, Pattern, PatternId};
pub use shared::Shared;
use shared::{share_automata, small_automaton};

/// Up to this many patterns, a prefilter for each beats one pass for all.
const MAX_SEPARATE_MEMBERS: usize = 6;
/// The same for those that a filter leaves, since their DFA would have no good prefilter.
const MAX_BESIDE_FILTER: usize = 10;
/// One DFA follows up to this many anchored patterns, and stops as soon as none can match.
const MAX_ANCHORED_MEMBERS: usize = 256;

type Failure = (PatternId, Error);

#[derive(Debug)]
pub enum First {
    Union(Search),
    Alternation(Alternation),
}

#[derive(Debug)]
pub struct SetPlan {
    pub(crate) first: First,
    /// The patterns that are found by their literals.
    pub filtered: Option<Table>,
    pub(crate) together: Vec<Shared>,
    pub(crate) apart: Vec<(PatternId, Search)>,
    /// It follows all the patterns in `apart`.
    pub(crate) for_short_text: Option<Shared>,
    /// For each pattern.
    pub routes: Vec<Route>,
    pub matches_nothing: Vec<PatternId>,
    pub(crate) outline: Outline,
    /// For each pattern, a search with its groups, unless its part of the outline will do.
    pub(crate) own_searches: Vec<Option<Search>>,
}

/// The patterns of a set, while it is planned.
struct Planner<'a> {
    patterns: &'a [Pattern],
    /// Prepared, but not rewritten.
    roots: Vec<Node>,
    haystack: Haystack,
    options: &'a Options,
}

impl SetPlan {
    /// There is at least one pattern.
    pub fn new(
        patterns: &[Pattern],
        haystack: Haystack,
        options: &Options,
    ) -> Result<SetPlan, Failure> {
        let tuning = options.tuning;
        let roots = (0..).map(PatternId).zip(patterns).map(|(id, pattern)| {
            prepare(pattern, tuning.without(Optimisation::Rewrite)).map_err(|error| (id, error))
        });
        let planner = Planner {
            patterns,
            roots: roots.collect::<Result<_, _>>()?,
            haystack,
            options,
        };

        let any = planner
            .trees()
            .map(|(id, root)| (id, any_match(root, planner.pattern(id))));
        let members = filtered::members(any, tuning);
        let mut is_filtered = worth_filtering(&members, tuning);
        let (mut table, mut rest) = (TableDraft::default(), Vec::new());
        for (member, is_filtered) in members.iter().zip(&mut is_filtered) {
            let needs = Needs::any_match(planner.pattern(member.id));
            *is_filtered = *is_filtered && table.add(member, true, needs, options).is_some();
            rest.extend((!*is_filtered).then(|| (member.id, planner.any_tree(member.id))));
        }
        let routes = Vec::from_iter(
            members
                .iter()
                .zip(&is_filtered)
                .map(|(member, &is)| member.route(is)),
        );
        let filtered = is_filtered.contains(&true).then(|| table.finish(tuning));

        let first = planner.first(&is_filtered)?;
        let is_regular = |(id, _): &(PatternId, Node)| planner.pattern(*id).irregular.is_none();
        let few = if filtered.is_some() {
            MAX_BESIDE_FILTER
        } else {
            MAX_SEPARATE_MEMBERS
        };
        let has_stand_in = (1..=few).contains(&rest.len())
            && patterns.len() > 1
            && tuning.form == Form::Code
            && rest.iter().all(is_regular)
            && tuning.uses(Optimisation::ShortText)
            && !matches!(tuning.engine, Some(Engine::Dfa | Engine::Lazy));
        let for_short_text = has_stand_in
            .then(|| small_automaton(&rest, haystack))
            .flatten();
        let shares = for_short_text.is_none()
            && tuning
                .engine
                .map_or(rest.len() > MAX_SEPARATE_MEMBERS, |engine| {
                    matches!(engine, Engine::Dfa | Engine::Lazy | Engine::Filtered)
                });
        let (joinable, mut apart): (Vec<_>, Vec<_>) = rest
            .into_iter()
            .partition(|member| shares && is_regular(member));
        let together = share_automata(&joinable, haystack, tuning, &mut apart);
        let apart = apart
            .into_iter()
            .map(|(id, root)| Ok((id, planner.own_search(id, root)?)));
        let (outline, own_searches) = planner.on_their_own()?;
        Ok(SetPlan {
            outline,
            own_searches,
            first,
            filtered,
            together,
            for_short_text,
            apart: apart.collect::<Result<_, _>>()?,
            routes,
            matches_nothing: planner
                .trees()
                .filter(|(_, root)| matches_nothing(root))
                .map(|(id, _)| id)
                .collect(),
        })
    }

    /// The passes over the text that the patterns take which are not filtered.
    pub fn other_passes(&self) -> usize {
        self.together.len() + self.apart.len()
    }
}

/// For each member, whether to find it by its literals.
fn worth_filtering(members: &[Member], tuning: Tuning) -> Vec<bool> {
    let anchored = members
        .iter()
        .filter(|member| member.is_near_start())
        .count();
    let is_forced = alternation::is_forced(tuning);
    let leaves_anchored =
        2 * anchored > members.len() && anchored <= MAX_ANCHORED_MEMBERS && !is_forced;
    let suits = |member: &Member| {
        member.has_useful_literals && !(leaves_anchored && member.is_near_start())
    };
    let suited = || members.iter().filter(|member| suits(member));
    let pays =
        suited().count() > MAX_SEPARATE_MEMBERS || suited().any(|member| member.has_word_list);
    let filters = alternation::is_allowed(tuning) && (pays || is_forced);
    members
        .iter()
        .map(|member| filters && suits(member))
        .collect()
}

impl Planner<'_> {
    fn pattern(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.0 as usize]
    }

    fn trees(&self) -> impl Iterator<Item = (PatternId, &Node)> {
        (0..).map(PatternId).zip(&self.roots)
    }

    fn any_tree(&self, id: PatternId) -> Node {
        for_any_match(
            &self.roots[id.0 as usize],
            self.pattern(id),
            self.options.tuning,
        )
    }

    fn own_search(&self, id: PatternId, root: Node) -> Result<Search, Failure> {
        let pattern = self.pattern(id);
        Search::new(root, pattern, Needs::any_match(pattern), self.options)
            .map_err(|error| (id, error))
    }

    /// What finds each pattern's own matches and groups. Few programs ask, so nothing here is made to be fast.
    fn on_their_own(&self) -> Result<(Outline, Vec<Option<Search>>), Failure> {
        if !self.options.outlines {
            return Ok((Outline::None, Vec::new()));
        }
        let mut options = self.options.clone();
        options.tuning.engine = Some(Engine::Backtrack);
        let (mut parts, mut searches) = (Vec::new(), Vec::new());
        for (id, root) in self.trees() {
            let (pattern, part) = (self.pattern(id), Part::new(root, self.pattern(id)));
            let search = (pattern.irregular.is_some() || part.tables.is_none())
                .then(|| Search::new(root.clone(), pattern, Needs::with_groups(pattern), &options));
            searches.push(search.transpose().map_err(|error| (id, error))?);
            parts.push(part);
        }
        Ok((Outline::Parts(parts, read_behind(&self.roots)), searches))
    }

    /// It filters no pattern that `matches` does not, so the starts of its other search hold for all
    /// that share automata there.
    fn first(&self, is_filtered: &[bool]) -> Result<First, Failure> {
        let Planner {
            patterns,
            haystack,
            options,
            ..
        } = *self;
        let trees = Vec::from_iter(self.trees().map(|(id, root)| {
            let mut root = root.clone();
            drop_groups(&mut root);
            (id, root)
        }));
        let search = |mut trees: Vec<(PatternId, Node)>| {
            trees
                .iter_mut()
                .for_each(|(_, root)| rewrite(root, options.tuning));
            union::search(trees, patterns, haystack, options)
        };
        if !is_filtered.contains(&true) {
            return search(trees).map(First::Union);
        }
        let whole = Node::Alternate(trees.iter().map(|(_, root)| root.clone()).collect());
        let members = filtered::members(trees.iter().cloned(), options.tuning);
        let wanted = |member: &Member| {
            is_filtered[member.id.0 as usize] && member.is_exact && member.has_literals()
        };
        if !alternation::pays(
            &members,
            wanted,
            (&whole, trees.len()),
            haystack,
            options.tuning,
        ) {
            return search(trees).map(First::Union);
        }
        let (needs, trees) = (
            |id| Needs::without_groups(self.pattern(id)),
            trees.into_iter().map(|(_, tree)| tree),
        );
        Alternation::of_members(&members, trees.collect(), wanted, needs, options, search)
            .map(First::Alternation)
    }
}
