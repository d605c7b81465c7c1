//! Alternations of plain words.
//!
//! A trie finds all the words at a position in one walk. Each word keeps its place in the list as a
//! rank, and the lowest rank is tried first, so `sam|samwise` still prefers `sam`, and
//! `(?:sam|samwise)\b` still goes on to `samwise`.

use std::collections::BTreeMap;

use regex_aot_engine::prefilter::literals::Literal;
use regex_aot_engine::text::unicode;

use super::options::{Engine, Optimisation, Tuning};
use crate::analysis::Length;
use crate::syntax::{self, ByteSet, Class, Fold, Node, Unit};

/// A class with more members than this ends a literal.
const MAX_MEMBERS: usize = 70;
/// Fewer words than this are as quickly tried in turn.
pub(super) const MIN_WORDS: usize = 16;

#[derive(Debug)]
pub struct WordList {
    pub fold: Fold,
    /// Folded, distinct and in ascending order, each with its rank.
    pub words: Vec<(Vec<u8>, u32)>,
    /// Every match starts with one of them.
    pub(super) literals: Vec<Literal>,
}

/// Splits `branches` into runs of enough words for a trie, and single branches.
pub fn runs(mut branches: &[Node], tuning: Tuning) -> impl Iterator<Item = &[Node]> {
    let least = match tuning.engine {
        _ if !tuning.uses(Optimisation::Trie) => usize::MAX,
        Some(Engine::Filtered) => 2,
        _ => MIN_WORDS,
    };
    // Branches that are known to be in no run.
    let mut singles = 0;
    std::iter::from_fn(move || {
        let words = match singles {
            0 => branches.iter().take_while(|branch| is_word(branch)).count(),
            _ => 0,
        };
        let len = if words >= least { words } else { 1 };
        singles = words.max(singles).saturating_sub(len);
        let run;
        (run, branches) = branches.split_at_checked(len)?;
        Some(run)
    })
}

pub fn has_word_list(root: &Node, tuning: Tuning) -> bool {
    root.any(|node| matches!(node, Node::Alternate(branches) if runs(branches, tuning).any(|run| run.len() > 1)))
}

/// Whether `branch` is a sequence of characters, each perhaps in its several cases.
fn is_word(branch: &Node) -> bool {
    let is_letter = |class: &Class| match class.ranges() {
        [(first, last)] if first == last => true,
        [] => false,
        ranges => {
            let least = ranges[0].0;
            class.unit() == Unit::Char
                && ranges.iter().all(|&(first, last)| {
                    (first..=last).all(|member| unicode::fold(member) == least)
                })
        }
    };
    let parts = branch.parts();
    !parts.is_empty()
        && parts
            .iter()
            .all(|part| matches!(part, Node::Class(class) if is_letter(class)))
}

/// The class that each folded character stands for, and its spellings.
struct Cases {
    fold: Fold,
    narrow: Vec<(Class, Vec<Literal>)>,
    wide: BTreeMap<u32, (Class, Vec<Literal>)>,
}

impl Cases {
    fn new(fold: Fold) -> Cases {
        let unit = if fold == Fold::Unicode {
            Unit::Char
        } else {
            Unit::Byte
        };
        let narrow = (0..256)
            .map(|member| Cases::work_out(fold, unit, member))
            .collect();
        Cases {
            fold,
            narrow,
            wide: BTreeMap::new(),
        }
    }

    fn work_out(fold: Fold, unit: Unit, member: u32) -> (Class, Vec<Literal>) {
        let mut class = Class::new(unit, vec![(member, member)]);
        if fold == Fold::Unicode {
            class = syntax::unicode::fold(&class);
        } else if fold == Fold::Ascii && member < 0x80 && (member as u8).is_ascii_alphabetic() {
            class = Class::chars(vec![(member, member), (member ^ 0x20, member ^ 0x20)]);
        }
        let spellings = spellings(&class).expect("a character has few cases");
        (class, spellings)
    }

    /// `member` is a character under Unicode folding, and otherwise a byte.
    fn of(&mut self, member: u32) -> &(Class, Vec<Literal>) {
        match self.narrow.get(member as usize) {
            Some(known) => known,
            None => self
                .wide
                .entry(member)
                .or_insert_with(|| Cases::work_out(self.fold, Unit::Char, member)),
        }
    }

    /// Appends the least member of `class`, unless the class is more or less than that one's cases.
    fn append(&mut self, class: &Class, word: &mut Vec<u8>) -> Option<()> {
        let least = class.ranges()[0].0;
        let is_character = class.unit() == Unit::Char && least >= 0x80;
        let fits = match self.fold {
            Fold::Exact | Fold::Ascii if is_character => class.only_member().is_some(),
            _ => self.of(least).0 == *class,
        };
        match is_character {
            true => word.extend(char::from_u32(least)?.encode_utf8(&mut [0; 4]).as_bytes()),
            false => word.push(least as u8),
        }
        fits.then_some(())
    }

    /// Adds the ways to spell the start of the folded `word`.
    fn spell(&mut self, word: &[u8], literals: &mut Vec<Literal>) {
        let (first, decodes) = (literals.len(), self.fold == Fold::Unicode);
        literals.push(Literal::default());
        let mut add = |member: u32| {
            let (own, others) = self
                .of(member)
                .1
                .split_first()
                .expect("a character has a spelling");
            for index in first..literals.len() {
                let start = literals[index];
                literals[index] = start.then(*own);
                if !others.is_empty() && start.len < Literal::MAX_LEN {
                    literals.extend(others.iter().map(|other| start.then(*other)));
                }
            }
        };
        match std::str::from_utf8(word) {
            Ok(text) if decodes => text
                .chars()
                .take(Literal::MAX_LEN)
                .for_each(|member| add(member.into())),
            _ => word
                .iter()
                .take(Literal::MAX_LEN)
                .for_each(|&member| add(member.into())),
        }
    }
}

impl WordList {
    /// A list in which the longest word is preferred. No word is empty, there is at least one, and
    /// under Unicode folding all are UTF-8.
    pub fn longest_first<'w>(words: impl IntoIterator<Item = &'w [u8]>, fold: Fold) -> WordList {
        let least_case =
            |character| char::from_u32(unicode::fold(u32::from(character))).unwrap_or(character);
        let ranked = words.into_iter().map(|word| {
            let folded = match fold {
                Fold::Exact => word.to_vec(),
                Fold::Unicode if !word.is_ascii() => {
                    String::from_iter(String::from_utf8_lossy(word).chars().map(least_case))
                        .into_bytes()
                }
                Fold::Ascii | Fold::Unicode => word.to_ascii_uppercase(),
            };
            let rank = i32::MAX as u32 - folded.len() as u32;
            (folded, rank)
        });
        WordList::new(ranked.collect(), Cases::new(fold))
    }

    /// A run of words as a list, unless they differ in how they take case.
    pub(super) fn of_branches(branches: &[Node]) -> Option<WordList> {
        [Fold::Exact, Fold::Ascii, Fold::Unicode]
            .into_iter()
            .find_map(|fold| {
                let mut cases = Cases::new(fold);
                let words = branches.iter().zip(0..).map(|(branch, rank)| {
                    let mut word = Vec::new();
                    for part in branch.parts() {
                        let Node::Class(class) = part else {
                            return None;
                        };
                        cases.append(class, &mut word)?;
                    }
                    Some((word, rank))
                });
                Some(WordList::new(words.collect::<Option<_>>()?, cases))
            })
    }

    fn new(mut words: Vec<(Vec<u8>, u32)>, mut cases: Cases) -> WordList {
        words.sort_unstable();
        words.dedup_by(|later, earlier| later.0 == earlier.0);
        let mut literals = Vec::with_capacity(words.len());
        let mut last: Option<&[u8]> = None;
        for (word, _) in &words {
            // A word needs no literal if it starts with the last one that has, or as that one does.
            let is_covered = last.is_some_and(|last| word.starts_with(last));
            if !is_covered {
                cases.spell(word, &mut literals);
                let is_whole = cases.fold == Fold::Unicode && !word.is_ascii();
                last = Some(if is_whole {
                    word
                } else {
                    &word[..word.len().min(Literal::MAX_LEN)]
                });
            }
        }
        WordList {
            fold: cases.fold,
            words,
            literals,
        }
    }

    /// All that `node` matches, in order of preference, if that is so many words. It undoes the factoring
    /// of their common starts.
    pub(super) fn spelt_out(node: &Node, least: usize) -> Option<WordList> {
        fn spell(node: &Node) -> Option<Vec<Vec<Node>>> {
            /// A list is seldom longer, and a product of choices soon is.
            const MAX_WORDS: usize = 1 << 14;
            let words = match node {
                Node::Empty => vec![Vec::new()],
                Node::Class(_) if is_word(node) => vec![vec![node.clone()]],
                Node::Alternate(branches) => branches
                    .iter()
                    .map(spell)
                    .collect::<Option<Vec<_>>>()?
                    .concat(),
                Node::Repeat(own) if (own.min, own.max) == (0, Some(1)) => {
                    let (some, none) = (spell(&own.body)?, vec![Vec::new()]);
                    if own.greedy {
                        [some, none]
                    } else {
                        [none, some]
                    }
                    .concat()
                }
                Node::Concat(parts) => {
                    parts.iter().try_fold(vec![Vec::new()], |starts, part| {
                        let ends =
                            spell(part).filter(|ends| starts.len() * ends.len() <= MAX_WORDS)?;
                        Some(
                            starts
                                .iter()
                                .flat_map(|start| {
                                    ends.iter().map(move |end| [&start[..], end].concat())
                                })
                                .collect(),
                        )
                    })?
                }
                _ => return None,
            };
            (words.len() <= MAX_WORDS).then_some(words)
        }
        let words =
            spell(node).filter(|words| words.len() >= least && !words.iter().any(Vec::is_empty))?;
        WordList::of_branches(&Vec::from_iter(words.into_iter().map(Node::concat)))
    }

    pub fn count(&self) -> usize {
        self.words.len()
    }

    pub(super) fn first_bytes(&self) -> ByteSet {
        let mut is_first = [false; 256];
        for literal in &self.literals {
            is_first[literal.value as u8 as usize] = true;
            is_first[(literal.value | !literal.mask) as u8 as usize] = true;
        }
        let bytes = (0..=u8::MAX).filter(|&byte| is_first[usize::from(byte)]);
        bytes.fold(ByteSet::EMPTY, |all, byte| all | ByteSet::single(byte))
    }

    pub(super) fn length(&self) -> Length {
        // The least case of a character is no longer than another, which has at most three bytes for one.
        let growth = if self.fold == Fold::Unicode { 3 } else { 1 };
        let lengths = || self.words.iter().map(|word| word.0.len());
        Length {
            min: lengths().min().unwrap_or(0),
            max: lengths().max().map(|max| growth * max),
        }
    }

    /// The most words that can start at one position.
    pub(super) fn nesting(&self) -> usize {
        let mut chain: Vec<&[u8]> = Vec::new();
        let depths = self.words.iter().map(|(word, _)| {
            while chain.last().is_some_and(|last| !word.starts_with(last)) {
                chain.pop();
            }
            chain.push(word);
            chain.len()
        });
        depths.max().unwrap_or(1)
    }
}

/// The encodings of the members of a small class. Two that differ only in bit 5 of their last byte,
/// as the cases of most letters do, become one.
pub fn spellings(class: &Class) -> Option<Vec<Literal>> {
    let mut literals: Vec<Literal> = Vec::new();
    let mut count = 0;
    for &(first, last) in class.ranges() {
        count += (last - first) as usize + 1;
        if count > MAX_MEMBERS {
            return None;
        }
        for member in first..=last {
            let mut bytes = [member as u8, 0, 0, 0];
            let len = match class.unit() {
                Unit::Char if member >= 0x80 => {
                    char::from_u32(member)?.encode_utf8(&mut bytes).len()
                }
                _ => 1,
            };
            let (value, case) = (u64::from(u32::from_le_bytes(bytes)), 0x20 << (8 * len - 8));
            match literals
                .iter_mut()
                .find(|known| known.len == len && known.value == value ^ case)
            {
                Some(known) => known.mask &= !case,
                None => literals.push(Literal {
                    value,
                    mask: u64::MAX >> (64 - 8 * len),
                    len,
                }),
            }
        }
    }
    Some(literals)
}
