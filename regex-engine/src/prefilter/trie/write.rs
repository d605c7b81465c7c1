//! Builds a trie from sorted words.

use alloc::vec;
use alloc::vec::Vec;

use super::ENDS_WORD;

/// A node to be written.
struct Pending<'w> {
    /// The words below it, which share their first `depth` bytes.
    words: &'w [(Vec<u8>, u32)],
    depth: usize,
    /// Where its parent keeps its offset.
    link: Option<usize>,
}

/// The trie of one or more distinct `words` in ascending order, each with its rank.
pub fn write(words: &[(Vec<u8>, u32)]) -> Vec<u8> {
    let mut trie = Vec::new();
    let mut pending = vec![Pending {
        words,
        depth: 0,
        link: None,
    }];
    while let Some(Pending {
        mut words,
        depth,
        link,
    }) = pending.pop()
    {
        if let Some(link) = link {
            let offset = trie.len() as u32;
            trie[link..link + 4].copy_from_slice(&offset.to_le_bytes());
        }
        let (first, last) = (&words[0].0[depth..], &words[words.len() - 1].0[depth..]);
        let shared = first.iter().zip(last).take(u8::MAX.into());
        let stem = shared.take_while(|(one, other)| one == other).count();
        trie.push(stem as u8);
        trie.extend_from_slice(&first[..stem]);

        let rank = (stem == first.len()).then_some(words[0].1);
        words = &words[usize::from(rank.is_some())..];
        let depth = depth + stem;
        let children = Vec::from_iter(words.chunk_by(|one, other| one.0[depth] == other.0[depth]));
        let header = children.len() + rank.map_or(0, |_| ENDS_WORD);
        trie.extend_from_slice(&(header as u16).to_le_bytes());
        if let Some(rank) = rank {
            trie.extend_from_slice(&rank.to_le_bytes());
        }
        trie.extend(children.iter().map(|words| words[0].0[depth]));
        for words in children {
            pending.push(Pending {
                words,
                depth: depth + 1,
                link: Some(trie.len()),
            });
            trie.extend_from_slice(&[0; 4]);
        }
    }
    trie
}
