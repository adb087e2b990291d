//! No smaller machine would do.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use lexgen_core::automata::{Mdd, RuleId, StateId, Table, Verdict, hopcroft};
use lexgen_model::Input;

use crate::{soup, source, stages_of};

/// How many kinds of state some input tells apart, by Moore's slow refinement.
fn kinds_of_state(table: &Table) -> usize {
    let (mut kind_of, mut count) = (vec![0; table.state_count()], 0);
    loop {
        let mut kinds = BTreeMap::new();
        let refine = |state| {
            let targets: Vec<usize> =
                table.row(state).iter().map(|to| kind_of[to.index()]).collect();
            let fresh = kinds.len();
            *kinds.entry((table.verdict(state), targets)).or_insert(fresh)
        };
        kind_of = (0..table.state_count()).map(StateId::new).map(refine).collect();
        if std::mem::replace(&mut count, kinds.len()) == count {
            return count;
        }
    }
}

#[test]
fn hopcroft_leaves_one_state_of_each_kind_and_the_mdd_one_class() {
    let (rng, mut merged) = (&mut Rng::with_seed(3), 0);
    for round in 0..200 {
        let (spec, stages) = soup(rng, Input::Text, round);
        let (dfa, Mdd { table, alphabet }) = (&stages.dfa.table, &stages.mdd);
        assert_eq!(table.state_count(), kinds_of_state(dfa), "{}", source(&spec));
        assert_eq!(table.state_count(), kinds_of_state(table), "{}", source(&spec));
        merged += dfa.state_count() - table.state_count();

        let column = |class| {
            let steps = table.live_states().map(|state| table.step(state, class));
            let starts = table.starts.iter().map(|start| start.get(Some(class)));
            let answers: Vec<_> = table.probes.iter().map(|probe| probe.get(Some(class))).collect();
            (steps.chain(starts).collect::<Vec<_>>(), answers)
        };
        let columns: BTreeSet<_> = alphabet.classes().map(column).collect();
        assert_eq!(columns.len(), table.class_count, "{}", source(&spec));
    }
    assert!(merged > 200, "only {merged} states were merged");
}

#[test]
fn textbook_patterns_have_their_known_counts_of_states() {
    let counts = [
        ("(a|b)*abb", 4),
        ("(a|b)*ba", 3),
        ("(a|b)*bba", 4),
        ("a*b*c*", 3),
        ("(0|1)*01", 3),
        ("a*(a|b)aa", 7),
        ("((a|b)(a|bb))*", 3),
        ("(ab|ac)*", 2),
        ("(0|1)*11001*", 7),
        ("(01|10|00)*11", 4),
    ];
    for (regex, count) in counts {
        assert_eq!(stages_of(&[regex]).mdd.table.live_states().count(), count, "{regex}");
    }
}

#[test]
fn keeping_the_rules_of_propositional_logic_apart_costs_two_states() {
    let mut table = stages_of(&[r"<->|->|&|\||-", "[a-z]", "[()]", " +"]).mdd.table;
    assert_eq!(table.live_states().count(), 8);
    for verdict in table.verdicts.iter_mut().filter(|verdict| **verdict != Verdict::Reject) {
        *verdict = Verdict::Accept(RuleId::new(0));
    }
    assert_eq!(hopcroft::minimize(&table).live_states().count(), 6);
}
