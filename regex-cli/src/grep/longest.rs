//! POSIX's rule for a match: the longest at the leftmost start.
//!
//! The ordinary search finds that start, whichever match it prefers there. This finds the end.

use regex_aot::engine;
use regex_aot_core::Tuning;
use regex_aot_core::analysis::{drop_groups, length};
use regex_aot_core::automata::{Alphabet, thompson};
use regex_aot_core::interpret::{Cursor, Entry};
use regex_aot_core::plan::{Optimisation, prepare};
use regex_aot_core::syntax::{Around, Class, Direction, Error, Node, Pattern, Unit};

use super::interpreted;

#[derive(Clone, Copy)]
pub enum Longest {
    /// A regular pattern's NFA, which follows all paths at once.
    Nfa(&'static engine::Nfa<'static>),
    /// A search for a match that ends after `\G`, or else an empty one. It is asked until it finds no longer match.
    Longer(Entry<'static>),
}

impl Longest {
    /// None if all matches at a start are equally long, or if the pattern says which it prefers.
    pub fn new(pattern: &Pattern) -> Result<Option<Longest>, Error> {
        if length(&pattern.root).fixed().is_some() || pattern.root.any(states_a_preference) {
            return Ok(None);
        }
        // A rewrite may drop the matches that a search would never prefer.
        let mut root = prepare(pattern, Tuning::default().without(Optimisation::Rewrite))?;
        drop_groups(&mut root);
        let nfa = root.is_regular().then(|| nfa(&root, pattern)).flatten();
        if let Some(nfa) = nfa {
            return Ok(Some(Longest::Nfa(nfa)));
        }
        let any_bytes = Node::repeat(Node::Class(Class::any(Unit::Byte)), 0, None, false);
        let is_past = Node::Around(Box::new(Around {
            direction: Direction::Forward,
            negated: true,
            branches: vec![Node::concat([any_bytes, Node::SearchStart])],
        }));
        let longer = Pattern {
            root: Node::alternate([Node::concat([pattern.root.clone(), is_past]), Node::Empty]),
            irregular: Some((0..pattern.source.len(), "a look-ahead")),
            ..pattern.clone()
        };
        Ok(Some(Longest::Longer(
            interpreted::of_pattern(&longer, false)?.main,
        )))
    }

    /// The end of the longest match at `start`, where one ends at `end`.
    pub fn end(self, line: &[u8], start: usize, mut end: usize) -> usize {
        match self {
            Longest::Nfa(nfa) => engine::LazyDfa::new(nfa, None)
                .longest_end(line, start)
                .unwrap_or(end),
            Longest::Longer(search) => loop {
                match search.find(line, start, &mut Cursor::resumed(Some(end))) {
                    Some(longer) if longer.end() > end => end = longer.end(),
                    _ => break end,
                }
            },
        }
    }
}

/// Whether `node` is an extension that chooses among the matches at a start, or moves that start.
fn states_a_preference(node: &Node) -> bool {
    match node {
        Node::Repeat(repeat) => !repeat.greedy && repeat.max != Some(repeat.min),
        _ => matches!(
            node,
            Node::Atomic(_) | Node::ResetStart | Node::SearchStart | Node::Skip | Node::Call(_)
        ),
    }
}

/// Patterns live until the program ends.
fn nfa(root: &Node, pattern: &Pattern) -> Option<&'static engine::Nfa<'static>> {
    let alphabet = Alphabet::for_search(root, pattern.haystack);
    let table = thompson(root, &alphabet, Direction::Forward)?.write(&alphabet.contexts, true);
    let alphabet = Box::leak(Box::new(engine::Alphabet::new(alphabet.write(true).leak())));
    Some(Box::leak(Box::new(engine::Nfa::new(
        alphabet,
        table.leak(),
    ))))
}
