//! Automata in Graphviz's language.

use std::collections::BTreeMap;

use regex_aot_core::automata::{
    Alphabet, Budget, Dfa, DfaState, DfaStateId, Matches, NfaState, NfaStateId, Start, Symbol,
    determinize,
};
use regex_aot_core::plan::{Search, Tables};
use regex_aot_core::syntax::{Context, Error, Pattern};

use super::label;

/// More than any DFA that Graphviz could lay out.
const BUDGET: Budget = Budget(20_000_000);

/// A graph whose states are numbered in the order that edges reach them.
struct Graph<K> {
    text: String,
    numbers: BTreeMap<K, usize>,
    states: Vec<K>,
}

impl<K: Ord + Copy> Graph<K> {
    fn new(name: &str, pattern: &Pattern) -> Self {
        let title = quoted(&pattern.source);
        Graph {
            text: format!(
                "digraph {name} {{\n  rankdir=LR; label={title}; fontname=monospace;\n  \
                 node [shape=circle, fontname=monospace]; edge [fontname=monospace];\n  \
                 start [shape=point];\n"
            ),
            numbers: BTreeMap::new(),
            states: Vec::new(),
        }
    }

    fn edge(&mut self, from: impl std::fmt::Display, to: K, label: &str, style: &str) {
        let to = *self.numbers.entry(to).or_insert_with(|| {
            self.states.push(to);
            self.states.len() - 1
        });
        self.text += &format!(
            "  {from} -> {to} [label={}, style={style}];\n",
            quoted(label)
        );
    }

    fn accept(&mut self, number: usize, condition: &str) {
        let label = quoted(format!("{number}\n{condition}").trim_end());
        let shape = if condition.is_empty() {
            "circle"
        } else {
            "ellipse"
        };
        self.text += &format!("  {number} [shape={shape}, peripheries=2, label={label}];\n");
    }

    /// Calls `draw` with each state that has been reached, and its number.
    fn finish(mut self, mut draw: impl FnMut(&mut Self, K, usize)) -> String {
        let mut number = 0;
        while let Some(&state) = self.states.get(number) {
            draw(&mut self, state, number);
            number += 1;
        }
        self.text + "}\n"
    }
}

fn quoted(text: &str) -> String {
    let escaped = text
        .replace('\\', r"\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', r"\n"))
}

fn tables<'s>(pattern: &Pattern, search: &'s Search) -> Result<&'s Tables, Error> {
    search.engines.tables.as_deref().ok_or_else(|| {
        let (span, name) = pattern.irregular.clone().unwrap_or_default();
        Error::new(
            span,
            format!("this pattern has no automaton, because it has {name}"),
        )
        .with_help("--tree and --code work for every pattern")
    })
}

/// Dashed edges read nothing. Of two from one state, the first is preferred.
pub fn nfa(pattern: &Pattern, search: &Search) -> Result<String, Error> {
    let Tables { alphabet, nfa, .. } = tables(pattern, search)?;
    let sets = nfa
        .sets
        .iter()
        .map(|set| label::class(&alphabet.class_of(set)));
    let sets: Vec<String> = sets.collect();
    let mut graph = Graph::new("nfa", pattern);
    graph.edge("start", nfa.start.0, "", "solid");
    Ok(graph.finish(|graph, id, number| {
        let mut pass = |to: NfaStateId, label: &str| graph.edge(number, to.0, label, "dashed");
        match nfa.states[id as usize] {
            NfaState::Split(first, second) if first == second => pass(first, ""),
            NfaState::Split(first, second) => {
                pass(first, "1st");
                pass(second, "2nd");
            }
            NfaState::Look(look, next) => pass(next, &label::look(look)),
            NfaState::Save(slot, next) => {
                pass(
                    next,
                    &format!("{} {}", ["open", "close"][slot as usize % 2], slot / 2),
                );
            }
            NfaState::Read(set, next) => graph.edge(number, next.0, &sets[set.0 as usize], "solid"),
            NfaState::Accept(_) => graph.accept(number, ""),
        }
    }))
}

/// The minimal DFA for a match at one start.
///
/// The tables report a match one symbol late. The graph marks the state where it ends, so states
/// with the same edges become one, and those with none are left out.
pub fn dfa(pattern: &Pattern, search: &Search) -> Result<String, Error> {
    let Tables { alphabet, nfa, .. } = tables(pattern, search)?;
    let built = determinize(nfa, alphabet, Start::Anchored, Matches::Preferred, &mut {
        BUDGET
    });
    let dfa = built.ok_or_else(|| {
        let message = match alphabet.suits_dfa() {
            true => "this pattern's DFA is too large to build",
            false => "a DFA over bytes cannot follow a Unicode word boundary",
        };
        Error::new(0..pattern.source.len(), message).with_help("--nfa shows its NFA")
    })?;
    let edges_of =
        |id: DfaStateId| Some(&dfa.state(id).edges[..]).filter(|edges| !edges.is_empty());

    let mut graph = Graph::new("dfa", pattern);
    let mut starts = dfa.starts.map(edges_of).to_vec();
    starts.sort();
    starts.dedup();
    for start in starts.into_iter().flatten() {
        let before =
            label::contexts(|context| edges_of(dfa.starts[context as usize]) == Some(start));
        let is_only = dfa.starts.iter().all(|&id| edges_of(id) == Some(start));
        graph.edge(
            "start",
            start,
            &if is_only {
                String::new()
            } else {
                format!("after {before}")
            },
            "solid",
        );
    }
    let mut labels = BTreeMap::new();
    Ok(graph.finish(|graph, edges, number| {
        if let Some(condition) = match_condition(&dfa, alphabet, edges) {
            graph.accept(number, &condition);
        }
        let mut targets: BTreeMap<_, Vec<Symbol>> = BTreeMap::new();
        for &(symbol, target) in edges {
            if let Some(target) = edges_of(target) {
                targets.entry(target).or_default().push(symbol);
            }
        }
        for (target, symbols) in targets {
            let label = labels
                .entry(symbols)
                .or_insert_with_key(|symbols| label::class(&alphabet.class_of(symbols)));
            graph.edge(number, target, label, "solid");
        }
    }))
}

/// What must come next for a match to end in the state with `edges`, if one can.
fn match_condition(
    dfa: &Dfa,
    alphabet: &Alphabet,
    edges: &[(Symbol, DfaStateId)],
) -> Option<String> {
    let is_match = |state: &DfaState| state.label != 0;
    let matching = edges.iter().filter(|edge| is_match(dfa.state(edge.1)));
    let symbols: Vec<Symbol> = matching.map(|edge| edge.0).collect();
    if symbols.len() == alphabet.symbol_count() {
        return Some(String::new());
    }
    let class = alphabet.class_of(&symbols);
    let mut next = Vec::from_iter((!class.is_empty()).then(|| label::class(&class)));
    if symbols.contains(&alphabet.of_context(Context::Edge)) {
        next.push("the end".into());
    }
    (!next.is_empty()).then(|| format!("before {}", next.join("\nor ")))
}
