//! The common paths of a lexer's DFA, as nested code.
//!
//! Code beats a table because each state has branches of its own for the processor to predict, and
//! because a state that loops on itself becomes one vector run. It may stop at any point and leave
//! the token to the table, so it handles only what is simple: it never goes back to an earlier match,
//! and it reads characters outside ASCII only in runs. Where it does name a token, the DFA has no
//! way on from there and has matched at that very position, so that match is the longest.

use super::graph::{Graph, MAX_STATES, Move, Row};
use crate::automata::{Alphabet, Dfa, DfaStateId, minimize};

use crate::program::lexer::{Outcome, RunId, Shortcut, State, Target};
use crate::syntax::{ByteSet, Class, Context, Contexts, Look, PatternId};

const DEPTHS: [usize; 9] = [24, 12, 8, 6, 4, 3, 2, 1, 0];

/// A token that starts with a `contested` byte is left to the other engines. One of the `hosts` may
/// be a keyword. The `classes` are those of its runs.
pub(super) fn plan(
    alphabet: &Alphabet,
    dfa: &Dfa,
    contested: ByteSet,
    hosts: &[PatternId],
    classes: &mut Vec<Class>,
) -> Shortcut {
    let dfa = &only_final_matches(dfa);
    let mut starts: Vec<(Contexts, DfaStateId)> = Vec::new();
    // A `&str` has no invalid UTF-8.
    for context in Context::ALL
        .into_iter()
        .filter(|&context| context != Context::Invalid)
    {
        let id = dfa.starts[context as usize];
        match starts.iter_mut().find(|start| start.1 == id) {
            Some(start) => start.0 = start.0.with(context),
            None => starts.push((Contexts::of(context), id)),
        }
    }
    let first_rows = starts
        .iter()
        .map(|start| Row::first(alphabet, dfa, start.1, contested));
    let first_rows = Vec::from_iter(first_rows);
    let graph = Graph::new(alphabet, dfa, &first_rows);
    let nest = |max_depth| {
        classes.clear();
        let mut nester = Nester {
            classes: &mut *classes,
            graph: &graph,
            max_depth,
            hosts,
            path: Vec::new(),
            is_joined: vec![false; graph.rows.len()],
            count: 0,
        };
        let mut shortcut = Shortcut {
            classes: Vec::new(),
            starts: Vec::new(),
            joins: Vec::new(),
        };
        for (&(contexts, _), row) in starts.iter().zip(&first_rows) {
            let state = nester.state(DfaStateId::DEAD, row);
            shortcut
                .starts
                .push((Look::between(contexts, Contexts::ALL), state));
        }
        for &id in &graph.order {
            if nester.is_joined[id.0 as usize] {
                shortcut.joins.push(nester.state(id, graph.row(id)));
            }
        }
        (nester.count <= MAX_STATES).then_some(shortcut)
    };
    let shortcut = DEPTHS.into_iter().find_map(nest);
    shortcut.expect("at depth 0 only the starts are left")
}

/// The shortcut heeds only the earliest rule of a state that leads nowhere. Forgetting the rest
/// merges states, so that a loop is one run from its first character.
fn only_final_matches(dfa: &Dfa) -> Dfa {
    let mut dfa = dfa.clone();
    let mut labels = std::collections::BTreeMap::from([(None, 0)]);
    for state in &mut dfa.states {
        let rule = dfa.accepts[state.label as usize].first();
        let rule = rule.filter(|_| state.edges.is_empty());
        state.label = *labels.entry(rule).or_insert(state.label);
    }
    minimize(dfa)
}

/// Writes the graph out as a tree.
struct Nester<'g> {
    classes: &'g mut Vec<Class>,
    graph: &'g Graph,
    max_depth: usize,
    hosts: &'g [PatternId],
    /// The enclosing states, and whether something leads back to each.
    path: Vec<(DfaStateId, bool)>,
    is_joined: Vec<bool>,
    count: usize,
}

impl Nester<'_> {
    fn state(&mut self, id: DfaStateId, row: &Row) -> State {
        self.count += 1;
        self.path.push((id, false));
        let run = row.run.as_ref().map(|(class, pace)| {
            self.classes.push(class.clone());
            (RunId(self.classes.len() - 1), *pace)
        });
        let branches = row
            .branches
            .iter()
            .map(|&(bytes, to)| (bytes, self.outcome(to)));
        State {
            id,
            run,
            branches: branches.collect(),
            otherwise: self.outcome(row.otherwise),
            is_loop: self.path.pop().is_some_and(|(_, is_loop)| is_loop),
        }
    }

    fn outcome(&mut self, to: Move) -> Outcome {
        let id = match to {
            Move::Token(rule) if self.hosts.contains(&rule) => {
                return Outcome::TokenOrKeyword(rule);
            }
            Move::Token(rule) => return Outcome::Token(rule),
            Move::Unsure => return Outcome::Unsure,
            Move::To(id) => id,
        };
        if let Some(enclosing) = self.path.iter_mut().find(|state| state.0 == id) {
            enclosing.1 = true;
            return Outcome::Read(Target::Again(id));
        }
        let has_room = self.path.len() <= self.max_depth && self.count <= MAX_STATES;
        match &self.graph.rows[id.0 as usize] {
            Some(_) if self.graph.is_join[id.0 as usize] && self.max_depth > 0 => {
                self.is_joined[id.0 as usize] = true;
                Outcome::Read(Target::Join(id))
            }
            Some(row) if has_room => Outcome::Read(Target::Inline(Box::new(self.state(id, row)))),
            _ => Outcome::Unsure,
        }
    }
}
