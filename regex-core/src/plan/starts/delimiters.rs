//! The punctuation that every match has.
//!
//! A prefilter is for one part of a pattern, and a text in another format can be full of that part and
//! still lack another: source code has `.com` here and there, and perhaps not one `@`.

use super::Starts;
use crate::plan::prefilter::Script;
use crate::plan::{Optimisation, Tuning};
use crate::syntax::{ByteSet, Node};

/// Each that a text does have costs its first search a few nanoseconds.
const MAX_DELIMITERS: usize = 4;

/// The rarest first. There are none if the search would not read all the text anyway, and those that
/// the prefilter tests are left to its scout.
pub fn delimiters(root: &Node, starts: &Starts, tuning: Tuning) -> Vec<u8> {
    let is_anchored = matches!(
        starts,
        Starts::TextStart(_) | Starts::SearchStart | Starts::TextEnd(_)
    );
    if is_anchored || !tuning.uses(Optimisation::Delimiters) {
        return Vec::new();
    }
    let is_probed = |byte| {
        let mut probes = starts.prefilter().into_iter().flat_map(|own| &own.probes);
        probes.any(|probe| probe.passes == ByteSet::single(byte))
    };
    let is_delimiter =
        |&byte: &u8| (byte.is_ascii_punctuation() || matches!(byte, b'\t' | 0)) && !is_probed(byte);
    let mut delimiters = Vec::from_iter(required_bytes(root).bytes().filter(is_delimiter));
    // A share is positive, so its bits are in its order.
    delimiters.sort_by_key(|&byte| Script::ASCII.share(ByteSet::single(byte)).to_bits());
    delimiters.truncate(MAX_DELIMITERS);
    delimiters
}

/// Some of the bytes that every match of the node reads.
fn required_bytes(node: &Node) -> ByteSet {
    match node {
        Node::Class(class) if class.first_bytes().len() == 1 => class.first_bytes(),
        Node::Concat(parts) => {
            (parts.iter().map(required_bytes)).fold(ByteSet::EMPTY, |all, own| all | own)
        }
        Node::Alternate(branches) => {
            (branches.iter().map(required_bytes)).fold(ByteSet::ALL, |all, own| all & own)
        }
        Node::Repeat(repeat) if repeat.min > 0 => required_bytes(&repeat.body),
        Node::Group(_, body) | Node::Atomic(body) => required_bytes(body),
        _ => ByteSet::EMPTY,
    }
}

#[cfg(test)]
mod tests {
    use super::super::choose;
    use super::*;
    use crate::analysis::tree;

    fn of(source: &str) -> Vec<u8> {
        let (root, tuning) = (tree(source), Tuning::default());
        delimiters(&root, &choose(&root, tuning).starts, tuning)
    }

    #[test]
    fn only_what_every_path_reads_counts() {
        assert_eq!(of(r"zebra\w+(?:=\w+;|;\w+:)(?:,\w)*(?!@)\w+%+"), b"%;");
    }

    #[test]
    fn an_anchored_pattern_reads_less_without_them() {
        assert_eq!(of(r"^zebra\w+;"), b"");
        assert_eq!(of(r"zebra\w+;$"), b"");
    }
}
