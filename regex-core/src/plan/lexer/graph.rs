//! The states of a lexer's DFA that its shortcut can have, and how they connect.

use crate::automata::{Alphabet, Dfa, DfaStateId, Symbol};
use crate::program::lexer::Pace;
use crate::syntax::kinds::ALL_KINDS;
use crate::syntax::{ByteSet, Class, Context, PatternId};

/// Bounds the build time. Past it, the longest paths are left to the table.
pub(super) const MAX_STATES: usize = 400;

const WHITE_SPACE: ByteSet = ByteSet::range(0, b' ');

/// What a byte decides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Token(PatternId),
    Unsure,
    To(DfaStateId),
}

/// What a DFA state does, in the terms of the shortcut.
pub struct Row {
    pub run: Option<(Class, Pace)>,
    pub branches: Vec<(ByteSet, Move)>,
    pub otherwise: Move,
}

impl Row {
    fn new(alphabet: &Alphabet, dfa: &Dfa, id: DfaStateId, may_run: bool) -> Row {
        let step = |symbol| {
            let next = dfa.step(id, symbol);
            let state = dfa.state(next);
            match dfa.accepts[state.label as usize].first() {
                _ if !state.edges.is_empty() => Move::To(next),
                Some(&rule) => Move::Token(rule),
                None => Move::Unsure,
            }
        };
        let stays = |symbol: &Symbol| may_run && step(*symbol) == Move::To(id);
        let (ascii, high) = alphabet.narrow.split_at(128);
        // The last two symbols are invalid UTF-8 and the end of the text.
        let symbols = || (0..alphabet.symbol_count() as u32 - 2).map(Symbol);
        let is_wide = |symbol: &Symbol| high.contains(symbol) || !ascii.contains(symbol);

        let mut branches: Vec<(ByteSet, Move)> = Vec::new();
        let mut add = |bytes: ByteSet, to: Move| match branches.iter_mut().find(|old| old.1 == to) {
            Some(branch) => branch.0 |= bytes,
            None => branches.push((bytes, to)),
        };
        for (byte, symbol) in (0..).zip(ascii).filter(|(_, symbol)| !stays(symbol)) {
            add(ByteSet::single(byte), step(*symbol));
        }
        let otherwise = step(alphabet.of_context(Context::Edge));
        let mut wide = symbols().filter(is_wide).filter(|symbol| !stays(symbol));
        if !wide.all(|symbol| step(symbol) == otherwise) {
            add(ByteSet::HIGH, Move::Unsure);
        }
        branches.retain(|branch| branch.1 != otherwise);
        let run = Vec::from_iter(symbols().filter(stays));
        let paced = |class: Class| {
            let pace = match otherwise {
                _ if class.narrow().contains(b' ') && class.narrow().is_subset(WHITE_SPACE) => {
                    Pace::OneByOne
                }
                Move::Token(_) => Pace::PeekFirst,
                _ => Pace::Vector,
            };
            (class, pace)
        };
        Row {
            run: (!run.is_empty()).then(|| paced(run_class(alphabet.class_of(&run)))),
            branches,
            otherwise,
        }
    }

    /// The row before a token's first byte, where a match would be empty and is no token.
    pub fn first(alphabet: &Alphabet, dfa: &Dfa, id: DfaStateId, contested: ByteSet) -> Row {
        let branches = Row::new(alphabet, dfa, id, false).branches.into_iter();
        let branches = branches.map(|(bytes, to)| (bytes & !contested, to));
        let reads = |(bytes, to): &(ByteSet, Move)| !bytes.is_empty() && matches!(to, Move::To(_));
        Row {
            run: None,
            branches: branches.filter(reads).collect(),
            otherwise: Move::Unsure,
        }
    }

    fn targets(&self) -> impl Iterator<Item = DfaStateId> {
        self.branches.iter().filter_map(|branch| match branch.1 {
            Move::To(id) => Some(id),
            _ => None,
        })
    }
}

/// In valid UTF-8, a class with every character outside ASCII runs as far as its bytes do.
fn run_class(class: Class) -> Class {
    match class.is_wide() && class.kinds().all == ALL_KINDS {
        true => Class::bytes(class.narrow() | ByteSet::HIGH),
        false => class,
    }
}

/// The states near the start, and which of them can be joins.
pub struct Graph {
    /// For each DFA state. Absent for one that is left to the table.
    pub rows: Vec<Option<Row>>,
    /// Reverse postorder: an edge leads to a later state, unless it closes a loop.
    pub order: Vec<DfaStateId>,
    pub is_join: Vec<bool>,
}

impl Graph {
    pub fn new(alphabet: &Alphabet, dfa: &Dfa, first_rows: &[Row]) -> Graph {
        let count = dfa.states.len();
        let mut graph = Graph {
            rows: (0..count).map(|_| None).collect(),
            order: Vec::new(),
            is_join: vec![false; count],
        };
        let firsts = Vec::from_iter(first_rows.iter().flat_map(Row::targets));
        let mut pending = std::collections::VecDeque::from(firsts.clone());
        let mut room = MAX_STATES;
        while let Some(id) = pending.pop_front().filter(|_| room > 0) {
            if graph.rows[id.0 as usize].is_none() {
                let row = Row::new(alphabet, dfa, id, true);
                pending.extend(row.targets());
                graph.rows[id.0 as usize] = Some(row);
                room -= 1;
            }
        }
        let (mut seen, mut order) = (vec![false; count], Vec::new());
        for &id in &firsts {
            graph.postorder(id, &mut seen, &mut order);
        }
        order.reverse();
        graph.order = order;
        graph.find_joins(&firsts);
        graph
    }

    pub fn row(&self, id: DfaStateId) -> &Row {
        self.rows[id.0 as usize]
            .as_ref()
            .expect("the state is near the start")
    }

    fn postorder(&self, id: DfaStateId, seen: &mut [bool], order: &mut Vec<DfaStateId>) {
        let is_new = !std::mem::replace(&mut seen[id.0 as usize], true);
        if let Some(row) = self.rows[id.0 as usize].as_ref().filter(|_| is_new) {
            row.targets()
                .for_each(|next| self.postorder(next, seen, order));
            order.push(id);
        }
    }

    /// A join stands outside all other states, so it must not lead back to an earlier one. Any
    /// other state with several ways in is written out once for each.
    fn find_joins(&mut self, firsts: &[DfaStateId]) {
        let (count, order) = (self.rows.len(), &self.order);
        let mut rank = vec![usize::MAX; count];
        for (index, id) in order.iter().enumerate() {
            rank[id.0 as usize] = index;
        }
        let mut ways_in = vec![0; count];
        firsts.iter().for_each(|id| ways_in[id.0 as usize] += 1);
        for &id in order {
            for next in self.row(id).targets().map(|next| next.0 as usize) {
                ways_in[next] += usize::from(rank[next] > rank[id.0 as usize]);
            }
        }
        let (mut earliest, mut has_changed) = (rank.clone(), true);
        while std::mem::take(&mut has_changed) {
            for &id in order.iter().rev() {
                let reached = self.row(id).targets().map(|next| earliest[next.0 as usize]);
                let least = reached.fold(earliest[id.0 as usize], usize::min);
                has_changed |= std::mem::replace(&mut earliest[id.0 as usize], least) != least;
            }
        }
        self.is_join = (0..count)
            .map(|id| ways_in[id] > 1 && earliest[id] == rank[id])
            .collect();
    }
}
