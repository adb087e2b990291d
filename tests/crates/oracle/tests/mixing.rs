//! Checks that the random specs keep no two features apart, unless the macros do.

use std::collections::BTreeSet;

use lexgen_model::{Action, Case, Duty, Input, ModeChange, Rule, Spec, random};

/// A name, and whether a rule of a spec has that feature.
type Feature = (&'static str, fn(&Spec, &Rule) -> bool);

const FEATURES: &[Feature] = &[
    ("in bytes", |spec, _| spec.input == Input::Bytes),
    ("in layout", |spec, _| spec.has_layout),
    ("with a fallback", |spec, _| spec.has_fallback),
    ("skip", |_, rule| rule.action == Action::Skip),
    ("reject", |_, rule| rule.action == Action::Reject),
    ("groups", |_, rule| rule.action == Action::Groups),
    ("radix", |_, rule| rule.action == Action::Hex),
    ("unescape", |_, rule| rule.action == Action::Unescape),
    ("callback that skips", |_, rule| rule.action == Action::SkipEven),
    ("callback that fails", |_, rule| rule.action == Action::RefuseThree),
    ("bump", |_, rule| rule.action == Action::Bump),
    ("unread", |_, rule| rule.action == Action::Unread),
    ("trivia", |_, rule| rule.is_trivia),
    ("bracket", |_, rule| matches!(rule.duty, Some(Duty::Open | Duty::Close))),
    ("reset", |_, rule| rule.duty == Some(Duty::Reset)),
    ("mark", |_, rule| rule.mark.is_some()),
    ("listed", |_, rule| rule.is_listed.contains(&true)),
    ("after", |_, rule| rule.after.is_some()),
    ("not_after", |_, rule| rule.not_after.is_some()),
    ("followed_by", |_, rule| rule.followed_by.is_some()),
    ("not_followed_by", |_, rule| rule.not_followed_by.is_some()),
    ("ignore", |_, rule| rule.case != Case::Exact),
    ("change of mode", |_, rule| rule.change.is_some()),
    ("pop_to", |_, rule| matches!(rule.change, Some(ModeChange::PopTo(_)))),
    ("empty", |_, rule| rule.pops_on_empty),
    ("until", |_, rule| rule.until.is_some()),
    ("nested", |_, rule| matches!(rule.until, Some((_, true)))),
    ("own_line", |_, rule| rule.own_line.is_some()),
    ("exclusive", |_, rule| rule.is_exclusive),
    ("or_end", |_, rule| rule.or_end),
    ("escape", |_, rule| rule.escape.is_some()),
    ("closer_followed_by", |_, rule| rule.closer_followed_by.is_some()),
    ("extend", |_, rule| rule.is_extended),
];

/// A rule has at most one of these.
const ACTIONS: &[&str] = &[
    "skip",
    "reject",
    "groups",
    "radix",
    "unescape",
    "callback that skips",
    "callback that fails",
    "bump",
    "unread",
];

/// The macros refuse these with `extend`, and on an empty match.
const OF_CLOSERS: &[&str] =
    &["until", "nested", "own_line", "exclusive", "or_end", "escape", "closer_followed_by"];

/// The other pairs that no rule has.
const APART: &[[&str; 2]] = &[
    // The macros refuse these.
    ["skip", "trivia"],
    ["skip", "bracket"],
    ["skip", "listed"],
    ["reject", "trivia"],
    ["reject", "bracket"],
    ["reject", "listed"],
    ["trivia", "bracket"],
    ["trivia", "listed"],
    ["nested", "own_line"],
    ["skip", "reset"],
    ["reject", "reset"],
    ["trivia", "reset"],
    ["bracket", "reset"],
    ["empty", "extend"],
    // The patterns for these payloads start with a character.
    ["radix", "empty"],
    ["unescape", "empty"],
    // The model does not cut these payloads short.
    ["radix", "exclusive"],
    ["unescape", "exclusive"],
];

#[test]
fn every_two_features_meet_in_some_rule() {
    let mut met = BTreeSet::new();
    for spec in (0..2000).map(|index| random::spec(1, index)) {
        for rule in &spec.rules {
            let features = FEATURES.iter().filter(|(_, has)| has(&spec, rule));
            met.extend(pairs(&Vec::from_iter(features.map(|&(name, _)| name))));
        }
    }
    let mut expected = pairs(&Vec::from_iter(FEATURES.iter().map(|&(name, _)| name)));
    expected.retain(|pair| !APART.contains(pair) && !pair.iter().all(|it| ACTIONS.contains(it)));
    expected.retain(|pair| match pair {
        ["empty", other] | [other, "extend"] => !OF_CLOSERS.contains(other),
        _ => true,
    });
    let missing = Vec::from_iter(expected.difference(&met));
    assert!(missing.is_empty(), "no rule has: {missing:?}");
}

fn pairs(names: &[&'static str]) -> BTreeSet<[&'static str; 2]> {
    let with_later = |index: usize| names[index + 1..].iter().map(move |&it| [names[index], it]);
    (0..names.len()).flat_map(with_later).collect()
}
