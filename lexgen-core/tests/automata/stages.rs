//! Every stage finds the matches that the model does.

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_core::automata::epsilon::Move;
use lexgen_core::automata::thompson::Edge;
use lexgen_core::automata::{ClassId, Enfa, EnfaState, Nfa, RuleId, Stages, Table, hopcroft};
use lexgen_model::{Input, Matcher};

use crate::{classes, longest, soup, source, text};

/// For each prefix of an input but the empty one, the rules that match it.
type Matching = Vec<BTreeSet<RuleId>>;

fn by_enfa(enfa: &Enfa, input: &[ClassId]) -> Matching {
    let edges = |state: &EnfaState| &enfa.states[state.index()].edges;
    let closure = |mut stack: Vec<EnfaState>| {
        let mut reached = BTreeSet::new();
        while let Some(state) = stack.pop() {
            if reached.insert(state) {
                stack.extend(edges(&state).iter().filter_map(|edge| match edge {
                    Edge::Epsilon(to) => Some(to),
                    _ => None,
                }));
            }
        }
        reached
    };
    let mut states = closure(vec![enfa.starts[0]]);
    let read = |class| {
        let target = |edge: &Edge| match edge {
            Edge::Step(classes, to) if classes.contains(class) => Some(*to),
            _ => None,
        };
        states = closure(states.iter().flat_map(edges).filter_map(target).collect());
        let accepts =
            |state: &&EnfaState| edges(state).iter().any(|e| matches!(e, Edge::Accept(_)));
        states.iter().filter(accepts).filter_map(|state| enfa.states[state.index()].rule).collect()
    };
    input.iter().map(read).collect()
}

fn by_nfa(nfa: &Nfa, input: &[ClassId]) -> Matching {
    let mut moves: Vec<&Move> = nfa.states[nfa.starts[0][0].index()].moves.iter().collect();
    let read = |class| {
        let target = |step: &&Move| match step {
            Move::Step(classes, to) if classes.contains(class) => Some(to.index()),
            _ => None,
        };
        let states: BTreeSet<usize> = moves.iter().filter_map(target).collect();
        moves = states.into_iter().flat_map(|state| &nfa.states[state].moves).collect();
        let rule = |step: &&Move| match step {
            Move::Accept(acceptance) => Some(acceptance.rule),
            Move::Step(..) => None,
        };
        moves.iter().filter_map(rule).collect()
    };
    input.iter().map(read).collect()
}

fn by_dfa(Stages { dfa, .. }: &Stages, input: &[ClassId]) -> Matching {
    let mut state = dfa.table.first_start();
    let read = |&class| {
        state = dfa.table.step(state, class);
        dfa.matching[state.index()].iter().copied().collect()
    };
    input.iter().map(read).collect()
}

/// The units of an input, and the offset of each boundary.
fn units(kind: Input, input: &[u8]) -> (Vec<u32>, Vec<usize>) {
    let (mut units, mut offsets) = (Vec::new(), vec![0]);
    while let Some((unit, end)) = kind.unit_at(input, offsets[units.len()]) {
        units.push(unit);
        offsets.push(end);
    }
    (units, offsets)
}

#[test]
fn the_nfas_and_the_dfa_match_the_same_rules_at_every_prefix() {
    let (rng, mut matches) = (&mut Rng::with_seed(1), 0);
    for round in 0..100 {
        let kind = [Input::Text, Input::Bytes][round % 2];
        // The first family has the algebra, but no looks, lazy repeats or context.
        let (spec, stages) = soup(rng, kind, 0);
        for input in (0..40).map(|_| text(rng)) {
            let word = classes(&stages.alphabet, &units(kind, input.as_bytes()).0);
            let expected = by_enfa(&stages.enfa, &word);
            assert_eq!(by_nfa(&stages.nfa, &word), expected, "{input:?} in {}", source(&spec));
            assert_eq!(by_dfa(&stages, &word), expected, "{input:?} in {}", source(&spec));
            matches += expected.iter().flatten().count();
        }
    }
    assert!(matches > 2000, "only {matches} matches were compared");
}

#[test]
fn the_dfa_its_minimum_and_the_mdd_find_the_longest_match_of_the_model() {
    let (rng, mut matches) = (&mut Rng::with_seed(2), 0);
    for round in 0..240 {
        let kind = if round % 5 == 4 { Input::Bytes } else { Input::Text };
        let (spec, Stages { alphabet, dfa, mdd, .. }) = &soup(rng, kind, round);
        let minimal: Table = hopcroft::minimize(&dfa.table);
        let mut matcher = Matcher::new(spec);
        for input in (0..30).map(|_| text(rng)) {
            let (units, offsets) = units(kind, input.as_bytes());
            let (fine, coarse) = (classes(alphabet, &units), classes(&mdd.alphabet, &units));
            for start in 0..units.len() {
                let expected = matcher.longest(0, input.as_bytes(), offsets[start]);
                let expected = expected.map(|found| (found.rule, found.end));
                for (table, word) in [(&dfa.table, &fine), (&minimal, &fine), (&mdd.table, &coarse)]
                {
                    let actual =
                        longest(table, word, start).map(|(rule, end)| (rule, offsets[end]));
                    assert_eq!(actual, expected, "{input:?} from {start} in {}", source(spec));
                }
                matches += usize::from(expected.is_some());
            }
        }
    }
    assert!(matches > 5000, "only {matches} matches were compared");
}
