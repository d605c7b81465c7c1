//! The recursive-descent parser.
//!
//! ```text
//! alternation = conjunction ("|" conjunction)*
//! conjunction = sequence ("&" sequence)*            "&" and "!" only under (?b)
//! sequence    = (atom quantifier*)* ("!" sequence)?
//! atom        = group | bracket | escape | "." | "^" | "$" | literal
//! ```
//!
//! The functions on that cycle leave other work to helpers: unoptimised frames are large, and
//! [`MAX_NESTING`] levels of them must fit a thread's default stack.

mod boolean;
mod bracket;
mod classes;
mod escape;
mod flags;
mod grapheme;
mod group;
mod limits;
mod quantifier;
mod reference;
mod scanner;

use std::collections::HashMap;
use std::ops::Range;

use super::{Around, Class, Direction, Error, GroupId, Haystack, Look, Node, Pattern, calls};
use classes::ClassCache;
use flags::Flags;
use limits::Extent;
pub use limits::{MAX_EXPANDED_SIZE, MAX_NESTING};
use reference::Reference;

type Result<T> = std::result::Result<T, Error>;

/// Parses `source` as a pattern that searches `haystack`.
pub fn parse(source: &str, haystack: Haystack) -> Result<Pattern> {
    let mut parser = Parser::new(source, haystack);
    let mut root = parser.whole_pattern()?;
    if parser.named_a_later_group || parser.measures_groups {
        // The first reading has numbered the groups, and seen whether their lengths matter.
        parser = Parser {
            numbers: parser.numbers,
            measures_groups: parser.measures_groups,
            ..Parser::new(source, haystack)
        };
        root = parser.whole_pattern()?;
    }
    if parser.has_calls {
        parser
            .irregular
            .extend(calls::resolve(&mut root, source.len())?);
    }
    Ok(Pattern {
        source: source.to_owned(),
        haystack,
        root,
        group_names: parser.group_names(),
        name_spans: parser.names,
        definitions: parser.definitions,
        irregular: parser
            .irregular
            .into_iter()
            .min_by_key(|found| found.0.start),
    })
}

struct Parser<'p> {
    source: &'p str,
    haystack: Haystack,
    /// The offset of the next character.
    at: usize,
    flags: Flags,
    /// Whether the next character is inside `\Q..\E`.
    quoting: bool,
    /// How many groups, brackets and negations are open.
    nesting: u32,
    in_look_around: bool,
    /// The offset after the latest look-around.
    look_around_end: usize,
    /// The groups opened so far, group 0 included.
    groups: Vec<Group>,
    /// The number of the next group. A branch reset takes it back.
    next_group: usize,
    /// The spans of the groups' names so far.
    names: Vec<Range<usize>>,
    /// The groups of each name, which stand in different branches.
    numbers: HashMap<&'p str, Vec<GroupId>>,
    /// The named groups that a path to the next character can have passed.
    on_path: Vec<(&'p str, GroupId)>,
    references: Vec<Reference<'p>>,
    named_a_later_group: bool,
    /// A look-behind is as long as a group that it refers to or calls, and a `(*SKIP)` can tell.
    measures_groups: bool,
    has_calls: bool,
    definitions: Vec<GroupId>,
    /// The pattern has a call, a definition or a branch reset, and so counts groups as PCRE2 does.
    keeps_every_group: bool,
    /// The constructs so far that need the backtracker.
    irregular: Vec<(Range<usize>, &'static str)>,
    /// The size and the quantifier of the repetition to blame if the pattern is too large.
    largest_repeat: (u64, Range<usize>),
    classes: ClassCache,
}

#[derive(Default)]
struct Group {
    name: Option<Range<usize>>,
    /// Whether it lies under `{0}`.
    erased: bool,
}

/// A part of the pattern, with what it counts towards the limits.
struct Piece {
    node: Node,
    extent: Extent,
}

impl Piece {
    fn leaf(node: Node) -> Piece {
        let mut extent = Extent::LEAF;
        extent.idle = matches!(node, Node::Look(_));
        Piece { node, extent }
    }

    fn class(class: Class) -> Piece {
        Piece::leaf(Node::Class(class))
    }
}

/// Puts the `parts` from a `(*FAIL)` on into a look-ahead. PCRE2 leaves them out of the length of a
/// look-behind, which decides the starts from which a `(*SKIP)` is reached.
fn without_length(parts: &mut Vec<Node>, first: usize) {
    let rest = Around {
        direction: Direction::Forward,
        negated: false,
        branches: vec![Node::concat(parts.split_off(first))],
    };
    parts.push(Node::Around(Box::new(rest)));
}

impl<'p> Parser<'p> {
    fn new(source: &'p str, haystack: Haystack) -> Parser<'p> {
        Parser {
            source,
            haystack,
            at: 0,
            flags: Flags::INITIAL,
            quoting: false,
            nesting: 0,
            in_look_around: false,
            look_around_end: 0,
            groups: vec![Group::default()],
            next_group: 1,
            names: Vec::new(),
            numbers: HashMap::new(),
            on_path: Vec::new(),
            references: Vec::new(),
            named_a_later_group: false,
            measures_groups: false,
            has_calls: false,
            definitions: Vec::new(),
            keeps_every_group: false,
            irregular: Vec::new(),
            largest_repeat: (0, 0..source.len()),
            classes: ClassCache::new(),
        }
    }

    fn whole_pattern(&mut self) -> Result<Node> {
        let (branches, extent) = self.alternation()?;
        if self.at < self.source.len() {
            return Err(
                Error::new(self.next_span(), "unmatched `)`: no group is open")
                    .with_help(r"write `\)` for a literal parenthesis"),
            );
        }
        let root = Node::alternate(branches);
        self.check_references(&root)?;
        self.check_size(extent)?;
        Ok(root)
    }

    /// The regex crate forgets the name of a group under `{0}`, and the group itself unless one
    /// that it keeps comes later.
    fn group_names(&self) -> Vec<Option<String>> {
        let kept =
            |group: &Group| !group.erased || self.keeps_every_group || !self.irregular.is_empty();
        let last = self.groups.iter().rposition(kept).unwrap_or(0);
        let name = |group: &Group| {
            let span = group.name.clone().filter(|_| kept(group))?;
            Some(self.source[span].to_owned())
        };
        self.groups[..=last].iter().map(name).collect()
    }

    /// The branches up to the next `)` or the end.
    fn alternation(&mut self) -> Result<(Vec<Node>, Extent)> {
        self.branches(Self::conjunction)
    }

    fn branches(
        &mut self,
        mut branch: impl FnMut(&mut Self) -> Result<Piece>,
    ) -> Result<(Vec<Node>, Extent)> {
        let mut branches = Vec::new();
        let mut extent = Extent::NOTHING;
        let mut only_classes = true;
        let (named_before, mut named) = (self.on_path.len(), Vec::new());
        loop {
            let branch = branch(self)?;
            if self.on_path.len() > named_before {
                named.extend(self.on_path.drain(named_before..));
            }
            only_classes &= matches!(branch.node, Node::Class(_));
            extent.add(branch.extent);
            branches.push(branch.node);
            if self.operator() != Some(b'|') {
                break;
            }
            self.at += 1;
        }
        self.on_path.append(&mut named);
        if only_classes {
            extent.size = 1;
        }
        Ok((branches, extent))
    }

    fn sequence(&mut self) -> Result<Piece> {
        let mut parts = Vec::new();
        let (mut extent, mut failure) = (Extent::NOTHING, None);
        loop {
            self.plain_letters(&mut parts, &mut extent);
            self.skip_ignored()?;
            let is_measured = self.in_look_around || self.measures_groups;
            if is_measured && !self.quoting && self.rest().starts_with("(*F") {
                failure.get_or_insert(parts.len());
            }
            let piece = match self.operator() {
                _ if self.at == self.source.len() => break,
                Some(b'|' | b')') => break,
                Some(b'&') if self.flags.boolean => break,
                Some(b'!') if self.flags.boolean => self.negation(!parts.is_empty())?,
                _ => {
                    let first_group = self.groups.len();
                    match self.atom()? {
                        Some(atom) => self.quantified(atom, first_group)?,
                        None => continue,
                    }
                }
            };
            extent.add(piece.extent);
            parts.push(piece.node);
        }
        extent.size = extent.size.max(1);
        if let Some(first) = failure.filter(|_| self.source.contains("(*SKIP)")) {
            without_length(&mut parts, first);
        }
        let node = Node::concat(parts);
        Ok(Piece { node, extent })
    }

    /// Takes the ASCII letters that no quantifier can follow. Word lists are the longest patterns
    /// that people write, and the general path is slow in an unoptimised build.
    fn plain_letters(&mut self, parts: &mut Vec<Node>, extent: &mut Extent) {
        let mut rest = &self.source.as_bytes()[self.at..];
        let start = self.at;
        while let [
            letter @ (b'a'..=b'z' | b'A'..=b'Z'),
            b'a'..=b'z' | b'A'..=b'Z' | b'|',
            ..,
        ] = rest
        {
            parts.push(Node::Class(self.literal(*letter as char)));
            self.at += 1;
            let [_, tail @ ..] = rest else { break };
            rest = tail;
        }
        if self.at > start {
            extent.size = extent.size.saturating_add((self.at - start) as u64);
            extent.idle = false;
        }
    }

    /// The next atom, or nothing for a group that only sets flags.
    fn atom(&mut self) -> Result<Option<Piece>> {
        match self.operator() {
            Some(b'(') => self.group(),
            _ => self.simple_atom().map(Some),
        }
    }

    fn simple_atom(&mut self) -> Result<Piece> {
        let start = self.at;
        Ok(match self.operator() {
            Some(b'[') => Piece::class(self.bracket()?),
            Some(b'\\') => self.escape()?,
            Some(b'*' | b'+' | b'?' | b'{') => return Err(self.nothing_to_repeat()),
            Some(b'.') => {
                self.at += 1;
                Piece::class(self.dot(start)?)
            }
            Some(b'^') => self.anchor(Look::TEXT_START, Look::LINE_START, Look::CRLF_START),
            Some(b'$') => self.anchor(Look::TEXT_END, Look::LINE_END, Look::CRLF_END),
            _ => {
                let character = self.next().expect("the caller saw a character");
                Piece::class(self.literal(character))
            }
        })
    }

    fn anchor(&mut self, text: Look, line: Look, crlf_line: Look) -> Piece {
        self.at += 1;
        Piece::leaf(Node::Look(match (self.flags.multi_line, self.flags.crlf) {
            (false, _) => text,
            (true, false) => line,
            (true, true) => crlf_line,
        }))
    }

    /// Records that the text from `start` to here needs the backtracker.
    fn note_irregular(&mut self, start: usize, construct: &'static str) {
        self.irregular.push((start..self.at, construct));
    }

    /// An error at the text from `start` to here.
    fn error(&self, start: usize, message: impl Into<String>) -> Error {
        Error::new(start..self.at, message)
    }
}
