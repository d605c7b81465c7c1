//! Intersection and complement, as the product of determinized operands.
//!
//! The product replaces the operator in the tree, so each position where the operator starts runs
//! its own copy, and nothing is negated or joined across different starts.

use std::collections::HashMap;
use std::sync::Arc;

use super::alphabet::has_raw_bytes;
use super::determinize::EDGE_STEPS;
use super::interner::Interner;
use super::minimize::minimize;
use super::{
    Alphabet, Budget, Dfa, DfaState, DfaStateId, Matches, Start, Symbol, determinize, thompson,
};
use crate::analysis::classes_and_looks;
use crate::syntax::{
    Automaton, AutomatonState, AutomatonStateId, Boolean, Class, Context, Contexts, Direction,
    Error, Look, Node, Operator, Unit,
};

/// For all the operators of one pattern.
const BUDGET: Budget = Budget(30_000_000);

/// Replaces every [`Node::Boolean`] by a [`Node::Automaton`].
pub fn determinize_operators(root: &mut Node) -> Result<(), Error> {
    let (mut budget, mut outcome) = (BUDGET, Ok(()));
    root.transform(&mut |node| match node {
        Node::Boolean(boolean) if outcome.is_ok() => match automaton_of(*boolean, &mut budget) {
            Ok(automaton) => Node::Automaton(Arc::new(automaton)),
            Err(error) => {
                outcome = Err(error);
                Node::Empty
            }
        },
        other => other,
    });
    outcome
}

fn automaton_of(boolean: Boolean, budget: &mut Budget) -> Result<Automaton, Error> {
    // `!A` is all strings, less `A`: only the last operand is ever negated.
    let (operands, negates_last) = match boolean.operator {
        Operator::And(operands) => (operands, false),
        Operator::Not(operand, unit) => (
            vec![
                Node::repeat(Node::Class(Class::any(unit)), 0, None, true),
                operand,
            ],
            true,
        ),
    };
    let alphabet = alphabet_of(&operands);
    if !alphabet.suits_dfa() {
        let message =
            "an operand of `&` or `!` that reads raw bytes cannot have a Unicode word boundary";
        return Err(Error::new(boolean.span, message).with_help(r"use `(?-u:\b)`"));
    }
    join(&operands, negates_last, Matches::All, &alphabet, budget).ok_or_else(|| {
        let message = "this operator is beyond the budget: \
                       `&` and `!` need a DFA for each operand, and it is too large";
        Error::new(boolean.span, message)
            .with_help("lower the counts of repetitions, or move parts out of the operands")
    })
}

/// An automaton whose longest match is the one that the regular `root` prefers, if it fits the
/// budget.
pub fn preferred_match(root: &Node) -> Option<Node> {
    let operands = std::slice::from_ref(root);
    let automaton = join(
        operands,
        false,
        Matches::Preferred,
        &alphabet_of(operands),
        &mut { BUDGET },
    )?;
    Some(Node::Automaton(Arc::new(automaton)))
}

fn alphabet_of(operands: &[Node]) -> Alphabet {
    let (classes, looks) = classes_and_looks(&Node::Concat(operands.to_vec()));
    let unit = if has_raw_bytes(&classes) {
        Unit::Byte
    } else {
        Unit::Char
    };
    Alphabet::new(&classes, &looks, unit)
}

fn join(
    operands: &[Node],
    negates_last: bool,
    matches: Matches,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Option<Automaton> {
    let dfa_of = |operand| {
        let nfa = thompson(operand, alphabet, Direction::Forward)?;
        determinize(&nfa, alphabet, Start::Anchored, matches, budget)
    };
    let dfas: Vec<Dfa> = operands.iter().map(dfa_of).collect::<Option<_>>()?;
    to_automaton(
        &product(&dfas, negates_last, alphabet, budget)?,
        alphabet,
        budget,
    )
}

/// A state's label is the set of contexts before which it accepts, without the usual delay.
fn product(
    operands: &[Dfa],
    negates_last: bool,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Option<Dfa> {
    let required = operands.len() - usize::from(negates_last);
    let mut tuples = Interner::new();
    tuples.number(&[]);
    let number = |tuples: &mut Interner, tuple: Vec<u32>| match tuple[..required]
        .contains(&DfaStateId::DEAD.0)
    {
        true => DfaStateId::DEAD,
        false => DfaStateId(tuples.number(&tuple)),
    };
    let starts = Context::ALL.map(|context| {
        number(
            &mut tuples,
            operands
                .iter()
                .map(|dfa| dfa.starts[context as usize].0)
                .collect(),
        )
    });
    let context_symbols = Context::ALL.map(|context| alphabet.of_context(context));
    let symbols = alphabet.symbol_count() - 2;
    let mut states = vec![DfaState::default()];
    while states.len() < tuples.len() {
        let tuple = tuples.get(states.len()).to_vec();
        let step = |symbol| {
            operands
                .iter()
                .zip(&tuple)
                .map(move |(dfa, &state)| (dfa, dfa.step(DfaStateId(state), symbol)))
        };
        let accepts = |context: &Context| {
            let mut outcomes = step(context_symbols[*context as usize]).enumerate();
            outcomes.all(|(index, (dfa, next))| (dfa.state(next).label != 0) == (index < required))
        };
        let label = Context::ALL
            .into_iter()
            .filter(accepts)
            .fold(Contexts::NONE, Contexts::with)
            .0
            .into();
        let edges = (0..symbols as u32).map(Symbol).map(|symbol| {
            (
                symbol,
                number(&mut tuples, step(symbol).map(|(_, next)| next.0).collect()),
            )
        });
        states.push(DfaState {
            edges: edges.collect(),
            label,
            is_idle: false,
        });
        if !budget.spend((symbols + 7) * operands.len() * EDGE_STEPS) {
            return None;
        }
    }
    Some(minimize(Dfa {
        states,
        starts,
        accepts: Vec::new(),
    }))
}

fn to_automaton(product: &Dfa, alphabet: &Alphabet, budget: &mut Budget) -> Option<Automaton> {
    /// Turning symbols back into a class can pass over all of Unicode.
    const CLASS_STEPS: usize = 5_000;
    let mut classes: HashMap<Vec<Symbol>, Class> = HashMap::new();
    let id = |state: DfaStateId| AutomatonStateId(state.0 - 1);
    let mut states = Vec::new();
    for state in &product.states[1..] {
        let known = classes.len();
        let edges = state
            .edges_by_target()
            .into_iter()
            .map(|(symbols, target)| {
                (
                    classes
                        .entry(symbols)
                        .or_insert_with_key(|symbols| alphabet.class_of(symbols))
                        .clone(),
                    id(target),
                )
            });
        states.push(AutomatonState {
            edges: edges.collect(),
            exit: Look::between(Contexts::ALL, Contexts(state.label as u8)),
        });
        if !budget.spend(CLASS_STEPS * (classes.len() - known)) {
            return None;
        }
    }
    let mut starts: Vec<(Look, AutomatonStateId)> = Vec::new();
    for (context, start) in Context::ALL
        .into_iter()
        .zip(product.starts)
        .filter(|start| start.1 != DfaStateId::DEAD)
    {
        let look = Look::between(Contexts::of(context), Contexts::ALL);
        match starts.iter_mut().find(|known| known.1 == id(start)) {
            Some(known) => known.0 = known.0.or(look),
            None => starts.push((look, id(start))),
        }
    }
    Some(Automaton { starts, states })
}
