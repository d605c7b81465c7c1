//! The parts for look-arounds and conditionals.

use super::{After, Builder, is_open};
use crate::analysis::{FirstSet, char_length, length};
use crate::plan::direct::{Branch, Choice, Part};
use crate::syntax::{Around, Condition, Conditional, Direction, Haystack, Node};

impl Builder {
    pub(super) fn conditional(&mut self, conditional: &Conditional, after: After) -> Option<Part> {
        let mut branches = Vec::new();
        for (node, negated) in [(&conditional.yes, false), (&conditional.no, true)] {
            let test = match &conditional.condition {
                Condition::GroupIsSet(group) => Part::IsSet {
                    group: *group,
                    negated,
                },
                Condition::Around(around) if around.branches.iter().any(Node::has_groups) => {
                    return None;
                }
                Condition::Around(around) => self.peek(around, around.negated != negated)?,
            };
            branches.push(Branch {
                first: FirstSet::ANY,
                parts: [vec![test], self.sequence(node, after)?].concat(),
            });
        }
        let is_open = branches.iter().any(|branch| is_open(&branch.parts));
        Some(Part::Choice(Choice { branches, is_open }))
    }

    /// A DFA decides a look-around that has no code, or whose code could reread the text.
    pub(super) fn peek(&mut self, around: &Around, negated: bool) -> Option<Part> {
        let used = self.used;
        let code = self.peek_by_code(around, negated);
        let needs_dfa = code.is_none() || self.around_dfas.rereads(around);
        let Some(dfa) = needs_dfa.then(|| self.around_dfas.of(around)).flatten() else {
            return code;
        };
        let keeps_groups = !negated && around.branches.iter().any(Node::has_groups);
        if !keeps_groups || code.is_none() {
            self.used = used;
        }
        let mut body = vec![Part::Around(dfa)];
        if keeps_groups {
            self.used.is_inexact |= code.is_none();
            let branches =
                [Part::UnlessGroupsWanted, code.unwrap_or(Part::Unsure)].map(|part| Branch {
                    first: FirstSet::ANY,
                    parts: vec![part],
                });
            body.push(Part::Choice(Choice {
                branches: branches.into(),
                is_open: false,
            }));
        }
        Some(Part::Peek { negated, body })
    }

    fn peek_by_code(&mut self, around: &Around, negated: bool) -> Option<Part> {
        let mut branches = Vec::new();
        for node in &around.branches {
            let parts = match (around.direction, node) {
                (Direction::Forward, _) => self.inner(node, After::END)?,
                (_, Node::Class(class)) => vec![Part::OneBack(class.clone())],
                _ => {
                    let in_chars = char_length(node)
                        .fixed()
                        .filter(|_| self.needs.haystack == Haystack::Text);
                    let back = length(node)
                        .fixed()
                        .map(Part::Back)
                        .or(in_chars.map(Part::BackChars))?;
                    [vec![back], self.inner(node, After::END)?].concat()
                }
            };
            branches.push(Branch {
                first: FirstSet::ANY,
                parts,
            });
        }
        let body = match &mut branches[..] {
            [only] => std::mem::take(&mut only.parts),
            _ => vec![Part::Choice(Choice {
                branches,
                is_open: false,
            })],
        };
        Some(Part::Peek { negated, body })
    }
}
