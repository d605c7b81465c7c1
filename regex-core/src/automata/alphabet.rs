//! Splits all characters, or all bytes, into the symbols that a pattern can tell apart.

use std::collections::HashMap;
use std::sync::Arc;

use regex_aot_engine::automata::alphabet::{self, WideRanges};

use super::Symbol;
use super::utf8::encodings_of;
use super::wide_map::{WideMap, segments};
use crate::analysis::{classes_and_looks, is_nullable};
use crate::syntax::kinds::{Kind, WORD_KINDS};
use crate::syntax::{Automaton, ByteSet, Class, Context, Haystack, Look, Node, Unit};

/// The symbols of a pattern. The last two stand for invalid UTF-8 and for the end of the text.
#[derive(Debug)]
pub struct Alphabet {
    /// The symbol of each byte that is one by itself: 128 of them if the rest are decoded.
    pub narrow: Vec<Symbol>,
    wide: Option<WideMap>,
    /// The context that an assertion sees in each symbol.
    pub contexts: Vec<Context>,
    /// Some assertion depends on characters outside ASCII.
    decodes_contexts: bool,
    /// A member of each symbol that has any.
    examples: Vec<u32>,
    narrow_count: usize,
    /// Over bytes, each wide class is an automaton.
    encodings: HashMap<Class, Arc<Automaton>>,
}

impl Alphabet {
    /// The alphabet for searching with `root`.
    pub fn for_search(root: &Node, haystack: Haystack) -> Alphabet {
        let (classes, looks) = classes_and_looks(root);
        let decodes =
            classes.iter().any(Class::is_wide) || looks.iter().any(|look| look.is_unicode());
        let needs_bytes = match haystack {
            // An empty match must not split a character.
            Haystack::Text => !decodes && !is_nullable(root),
            // An empty match may split a character, where only an ASCII word assertion can hold
            // without holding before the character too.
            Haystack::Bytes => {
                let holds_inside = |look: &Look| look.holds(Context::Invalid, Context::Invalid);
                !decodes
                    || has_raw_bytes(&classes)
                    || (is_nullable(root) && looks.iter().any(holds_inside))
            }
        };
        Alphabet::new(
            &classes,
            &looks,
            if needs_bytes { Unit::Byte } else { Unit::Char },
        )
    }

    pub(super) fn new(classes: &[Class], looks: &[Look], unit: Unit) -> Alphabet {
        let tells = |context| {
            looks
                .iter()
                .any(|look| look.tells_apart(context, Context::Other))
        };
        let mut encodings = HashMap::new();
        let mut sets: Vec<ByteSet> = classes.iter().map(Class::narrow).collect();
        for class in classes
            .iter()
            .filter(|class| unit == Unit::Byte && class.is_wide())
        {
            let automaton = encodings_of(class);
            sets.extend(
                automaton
                    .states
                    .iter()
                    .flat_map(|state| &state.edges)
                    .map(|edge| edge.0.narrow()),
            );
            encodings.insert(class.clone(), Arc::new(automaton));
        }
        let by_context = [
            (Context::LineFeed, ByteSet::single(b'\n')),
            (Context::CarriageReturn, ByteSet::single(b'\r')),
            (Context::AsciiWord, ByteSet::ASCII_WORD),
        ];
        sets.extend(
            by_context
                .iter()
                .filter(|(context, _)| tells(*context))
                .map(|(_, set)| *set),
        );

        let mut alphabet = Alphabet {
            narrow: vec![Symbol(0); if unit == Unit::Byte { 256 } else { 128 }],
            wide: None,
            contexts: Vec::new(),
            decodes_contexts: looks.iter().any(|look| look.is_unicode()),
            examples: Vec::new(),
            narrow_count: 0,
            encodings,
        };
        for block in partition(
            if unit == Unit::Byte {
                ByteSet::ALL
            } else {
                ByteSet::ASCII
            },
            sets,
        ) {
            let example = block.bytes().next().unwrap_or_default();
            let context = by_context.iter().find(|(_, set)| set.contains(example));
            let symbol = alphabet.add(
                example.into(),
                context.map_or(Context::Other, |context| context.0),
            );
            block
                .bytes()
                .for_each(|byte| alphabet.narrow[usize::from(byte)] = symbol);
        }
        alphabet.narrow_count = alphabet.examples.len();
        if unit == Unit::Char {
            alphabet.wide = Some(alphabet.split_wide(classes, tells(Context::WideWord)));
        }
        alphabet.contexts.extend([Context::Invalid, Context::Edge]);
        alphabet
    }

    fn add(&mut self, example: u32, context: Context) -> Symbol {
        self.examples.push(example);
        self.contexts.push(context);
        Symbol(self.examples.len() as u32 - 1)
    }

    /// A symbol outside ASCII is a block of segments that the ragged classes agree on, and a block
    /// of kinds that the other classes agree on.
    fn split_wide(&mut self, classes: &[Class], tells_words: bool) -> WideMap {
        let (whole, ragged): (Vec<_>, Vec<_>) = classes
            .iter()
            .filter(|class| class.is_wide())
            .partition(|class| class.kinds().are_whole());
        let masks: Vec<u8> = whole
            .iter()
            .map(|class| class.kinds().all)
            .chain(tells_words.then_some(WORD_KINDS))
            .collect();
        let same = |one: usize, other: usize| {
            masks
                .iter()
                .all(|mask| mask >> one & 1 == mask >> other & 1)
        };
        let kind_blocks =
            [0, 1, 2, 3].map(|kind| (0..4).position(|other| same(kind, other)).unwrap_or(kind));

        let segments = segments(&ragged);
        let mut blocks = vec![0; segments.len()];
        // For each block, the class that last split it and the block that this gave.
        let mut splits = vec![(usize::MAX, 0)];
        for (number, class) in ragged.iter().enumerate() {
            let mut index = 0;
            for &(first, last) in class.ranges() {
                index += match segments.get(index + 1) {
                    Some(&next) if next >= first => usize::from(segments[index] < first),
                    _ => segments[index..].partition_point(|&start| start < first),
                };
                while index < segments.len() && segments[index] <= last {
                    if splits[blocks[index]].0 != number {
                        splits[blocks[index]] = (number, splits.len());
                        splits.push((usize::MAX, 0));
                    }
                    blocks[index] = splits[blocks[index]].1;
                    index += 1;
                }
            }
        }
        let mut symbols = vec![[None; 4]; splits.len()];
        WideMap::new(&segments, |index, kind, example| {
            let context = if matches!(kind, Kind::Letter | Kind::Digit) {
                Context::WideWord
            } else {
                Context::Other
            };
            symbols[blocks[index]][kind_blocks[kind as usize]]
                .get_or_insert_with(|| self.add(example, context))
                .0
        })
    }

    /// Its table for the engines.
    pub fn write(&self, is_indexed: bool) -> Vec<u8> {
        let wide = self.wide.as_ref().map(|map| WideRanges {
            starts: &map.starts,
            symbols: &map.values,
            is_indexed,
        });
        alphabet::write(
            &self.narrow,
            wide,
            |context| self.of_context(context),
            self.decodes_contexts,
        )
    }

    /// The number of symbols, the two special ones included.
    pub fn symbol_count(&self) -> usize {
        self.contexts.len()
    }

    /// Whether a DFA can follow the assertions. Over bytes it cannot see whole characters.
    pub fn suits_dfa(&self) -> bool {
        self.wide.is_some() || !self.decodes_contexts
    }

    fn of_wide(&self, character: char) -> Symbol {
        self.wide
            .as_ref()
            .map_or(self.narrow[usize::from(b' ')], |map| {
                Symbol(map.get(character.into()))
            })
    }

    /// A symbol that every assertion of the pattern takes for `context`.
    pub fn of_context(&self, context: Context) -> Symbol {
        let of_byte = |byte: u8| self.narrow[usize::from(byte)];
        match context {
            Context::Edge => Symbol(self.contexts.len() as u32 - 1),
            Context::Invalid => Symbol(self.contexts.len() as u32 - 2),
            Context::LineFeed => of_byte(b'\n'),
            Context::CarriageReturn => of_byte(b'\r'),
            Context::AsciiWord => of_byte(b'a'),
            Context::WideWord => self.of_wide('é'),
            Context::Other => of_byte(b' '),
        }
    }

    /// The automaton that stands for `class`, if its members are not single symbols.
    pub(super) fn encodings(&self, class: &Class) -> Option<&Arc<Automaton>> {
        if class.is_wide() {
            self.encodings.get(class)
        } else {
            None
        }
    }

    /// The symbols in one of the pattern's classes, in ascending order.
    pub(super) fn symbols_in(&self, class: &Class) -> Vec<Symbol> {
        match (class.only_member(), &self.wide) {
            (Some(member), Some(map)) if member >= 0x80 => return vec![Symbol(map.get(member))],
            (Some(member), _) => return vec![self.narrow[member as usize]],
            _ => {}
        }
        let (narrow, count) = (
            class.narrow(),
            if class.is_wide() {
                self.examples.len()
            } else {
                self.narrow_count
            },
        );
        let is_member = |&index: &usize| match self.examples[index] {
            example if index < self.narrow_count => narrow.contains(example as u8),
            example => class.contains(example),
        };
        (0..count)
            .filter(is_member)
            .map(|index| Symbol(index as u32))
            .collect()
    }

    /// The members of `symbols`, which are in ascending order.
    pub fn class_of(&self, symbols: &[Symbol]) -> Class {
        let is_wanted = |symbol: Symbol| symbols.binary_search(&symbol).is_ok();
        let wanted = (0..=255)
            .zip(&self.narrow)
            .filter(|(_, symbol)| is_wanted(**symbol));
        let narrow =
            Class::bytes(wanted.fold(ByteSet::EMPTY, |set, (byte, _)| set | ByteSet::single(byte)));
        match &self.wide {
            Some(map)
                if symbols
                    .last()
                    .is_some_and(|last| last.0 as usize >= self.narrow_count) =>
            {
                narrow.union(&map.class_where(|value| {
                    value as usize >= self.narrow_count && is_wanted(Symbol(value))
                }))
            }
            _ => narrow,
        }
    }
}

pub(super) fn has_raw_bytes(classes: &[Class]) -> bool {
    classes.iter().any(|class| class.unit() == Unit::Byte)
}

/// The coarsest partition of `all` in which each of `sets` is a union of blocks.
fn partition(all: ByteSet, mut sets: Vec<ByteSet>) -> Vec<ByteSet> {
    sets.sort();
    sets.dedup();
    let mut blocks = vec![all];
    for set in sets {
        for index in 0..blocks.len() {
            let block = blocks[index];
            if block.intersects(set) && !block.is_subset(set) {
                blocks[index] = block & !set;
                blocks.push(block & set);
            }
        }
    }
    blocks
}
