//! Takes keywords out of a lexer's shortcut, and looks them up once a token's end is known.
//!
//! Inside the automaton, each letter of `import` is a branch that names such as `index` take too,
//! and that the processor often mispredicts. Without it, a name is one vector run and a look-up that
//! needs no branch.
//!
//! A rule can be left out if it matches only a few words, and the other rules match each of them
//! whatever surrounds it. Its absence then changes no token's length. It could only have won a tie,
//! which is what the look-up decides.

use std::collections::BTreeMap;

use regex_aot_engine::search::lexer::keywords::{self, MAX_LEN, MAX_WORDS};

use super::{JOINT_BUDGET, Member, longest_dfa};
use crate::automata::{Alphabet, Dfa};
use crate::syntax::{ByteSet, Context, Node, PatternId};

type Word = Vec<u8>;

pub(super) struct Split {
    /// Has the rules that are not keywords.
    pub automaton: (Alphabet, Dfa),
    /// The rules that it may report for a keyword.
    pub hosts: Vec<PatternId>,
    pub table: Vec<u8>,
}

pub(super) fn split_off(members: &[Member]) -> Option<Split> {
    let mut candidates: Vec<(PatternId, Vec<Word>)> = Vec::new();
    let mut room = MAX_WORDS;
    for (id, root) in members {
        let is_name = |word: &Word| word.len() > 1 && !word[0].is_ascii_digit();
        if let Some(words) =
            words_of(root).filter(|all| (1..=room).contains(&all.len()) && all.iter().all(is_name))
        {
            room -= words.len();
            candidates.push((*id, words));
        }
    }
    // Putting a rule back only adds matches, so the second round is the last.
    while !candidates.is_empty() {
        let stays = |member: &&Member| candidates.iter().all(|rule| rule.0 != member.0);
        let others = Vec::from_iter(members.iter().filter(stays).cloned());
        let (alphabet, dfa) = longest_dfa(&others, JOINT_BUDGET)?;
        let (count, mut hosts) = (candidates.len(), Vec::new());
        candidates.retain(|(_, words)| {
            words
                .iter()
                .all(|word| note_hosts(&alphabet, &dfa, word, &mut hosts))
        });
        if candidates.len() == count {
            return Some(Split {
                automaton: (alphabet, dfa),
                hosts,
                table: table(&candidates)?,
            });
        }
    }
    None
}

/// All that `node` matches, if that is a few short strings of ASCII word characters.
fn words_of(node: &Node) -> Option<Vec<Word>> {
    let then = |firsts: Vec<Word>, seconds: Vec<Word>| {
        let pairs = firsts
            .iter()
            .flat_map(|first| seconds.iter().map(|second| [&first[..], second].concat()));
        let words = Vec::from_iter(pairs.take(MAX_WORDS + 1));
        (words.len() <= MAX_WORDS && words.iter().all(|word| word.len() <= MAX_LEN))
            .then_some(words)
    };
    let empty = || vec![Word::new()];
    match node {
        Node::Empty => Some(empty()),
        Node::Class(class) if !class.is_wide() && class.narrow().is_subset(ByteSet::ASCII_WORD) => {
            Some(class.narrow().bytes().map(|byte| vec![byte]).collect())
        }
        Node::Concat(parts) => parts
            .iter()
            .try_fold(empty(), |words, part| then(words, words_of(part)?)),
        Node::Alternate(branches) => Some(
            branches
                .iter()
                .map(words_of)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        ),
        Node::Repeat(repeat) => {
            let max = repeat.max.filter(|&max| max as usize <= MAX_LEN)?;
            let once = words_of(&repeat.body)?;
            (0..max).try_fold(empty(), |words, index| match index < repeat.min {
                true => then(words, once.clone()),
                false => then(words, [empty(), once.clone()].concat()),
            })
        }
        _ => None,
    }
}

/// Whether `dfa` matches `word` whatever surrounds it. Adds the rules that it then reports.
fn note_hosts(alphabet: &Alphabet, dfa: &Dfa, word: &[u8], hosts: &mut Vec<PatternId>) -> bool {
    let mut starts = dfa.starts.to_vec();
    starts.dedup();
    let step = |state, &byte: &u8| dfa.step(state, alphabet.narrow[usize::from(byte)]);
    starts.into_iter().all(|start| {
        let end = word.iter().fold(start, step);
        // What is reported depends on the next symbol only through its context.
        let nexts = Context::ALL.map(|context| alphabet.of_context(context));
        nexts.into_iter().all(|next| {
            let host = dfa.accepts[dfa.state(dfa.step(end, next)).label as usize].first();
            hosts.extend(host.filter(|host| !hosts.contains(host)));
            host.is_some()
        })
    })
}

fn table(rules: &[(PatternId, Vec<Word>)]) -> Option<Vec<u8>> {
    let mut earliest = BTreeMap::new();
    for (rule, words) in rules {
        for word in words {
            earliest.entry(&word[..]).or_insert(*rule);
        }
    }
    keywords::write(&Vec::from_iter(earliest))
}
