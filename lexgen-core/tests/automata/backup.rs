//! How far a lexer can back up.

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_core::automata::backup::Backup;
use lexgen_core::automata::{StateId, Table, Verdict};
use lexgen_model::Input;

use crate::{soup, source, stages_of};

#[test]
fn known_grammars_back_up_as_far_as_expected() {
    let cases: [(&[&str], Backup); 8] = [
        (&["if", "[a-z]+"], Backup::Bounded(0)),
        (&[r#""[^"]*""#], Backup::Bounded(0)),
        (&[r"\.", r"\.\.\."], Backup::Bounded(1)),
        (&["[0-9]+(e[+-]?[0-9]+)?"], Backup::Bounded(2)),
        (&["<", "<%", "<%include"], Backup::Bounded(6)),
        (&["g", "g+h"], Backup::Unbounded),
        (&["/", r"(?s)/\*.*?\*/"], Backup::Unbounded),
        (&["a", "a+$"], Backup::Unbounded),
    ];
    for (rules, expected) in cases {
        assert_eq!(Backup::of(&stages_of(rules).mdd.table), expected, "{rules:?}");
    }
}

/// Steps on from every match at once. A path longer than the count of states has a cycle.
fn by_stepping(table: &Table) -> Backup {
    let may_match = |state: &StateId| table.verdict(*state) != Verdict::Reject;
    let may_fail =
        |to: &StateId| *to != StateId::DEAD && !matches!(table.verdict(*to), Verdict::Accept(_));
    let mut states: BTreeSet<StateId> = table.live_states().filter(may_match).collect();
    for depth in 0..table.state_count() {
        states =
            states.iter().flat_map(|&state| table.row(state)).copied().filter(may_fail).collect();
        if states.is_empty() {
            return Backup::Bounded(depth);
        }
    }
    Backup::Unbounded
}

#[test]
fn random_grammars_back_up_as_far_as_stepping_shows() {
    let (rng, mut unbounded) = (&mut Rng::with_seed(6), 0);
    for round in 0..120 {
        let (spec, stages) = soup(rng, Input::Text, round);
        let backup = Backup::of(&stages.mdd.table);
        assert_eq!(backup, by_stepping(&stages.mdd.table), "{}", source(&spec));
        unbounded += usize::from(backup == Backup::Unbounded);
    }
    assert!((10..110).contains(&unbounded), "{unbounded} of 120 are unbounded");
}
