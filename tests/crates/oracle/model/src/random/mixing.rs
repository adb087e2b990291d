//! Gives the rules of a spec further options, each drawn without regard to the others.
//!
//! Faults gather where two features meet. So the only combinations that are left out are those that the macros
//! refuse, and `tests/mixing.rs` lists them.

use fastrand::Rng;

use super::{draw, features, one_in, pick};
use crate::{Action, Case, Duty, ModeChange, Pattern, Rule, Spec};

/// Contexts that hold about as often as not. Some are settled by one unit, and some by two.
const CONTEXTS: &[&str] =
    &["[a-z \n]", r"[\x00-\x20]|\z", r"(?-u:\b)", "[ -~]{2}", r"(?m:$)|[ab]", r"[\x0E-\x1F][ -~]?"];

/// Mixes options into every rule after the first `ordinary_count`, and into a few of those.
pub(super) fn mix(rng: &mut Rng, spec: &mut Spec, ordinary_count: usize) {
    use Action::*;
    let mut actions = vec![Skip, Reject, Borrow, SkipEven, RefuseThree, Unread];
    // A callback that reads ahead ends a stream, which leaves the rest of the input unchecked.
    if one_in(rng, 4) {
        actions.push(Bump);
    }
    for (index, rule) in spec.rules.iter_mut().enumerate() {
        if index >= ordinary_count || draw(rng, ..ordinary_count) < 3 {
            mix_action(rng, rule, &actions);
            mix_match(rng, rule);
            mix_modes(rng, rule, spec.mode_count);
        }
        // Only a variant that counts as a token may stand in `after`.
        if !rule.action.has_variant() || rule.is_trivia {
            rule.is_listed = [false; 2];
        }
    }
    spec.keeps_trivia |= one_in(rng, 3);
}

fn mix_action(rng: &mut Rng, rule: &mut Rule, actions: &[Action]) {
    let action = pick(rng, actions);
    let is_allowed = match rule.duty {
        None => !rule.is_trivia || action.has_variant(),
        Some(Duty::Open | Duty::Close | Duty::Reset) => action.has_variant(),
        Some(Duty::Newline) => action.has_callback(),
    };
    if rule.action == Action::Plain && is_allowed && rng.bool() {
        rule.action = action;
    }
    rule.is_trivia |= rule.action.has_variant() && rule.duty.is_none() && one_in(rng, 8);
}

fn mix_match(rng: &mut Rng, rule: &mut Rule) {
    if one_in(rng, 6) {
        rule.followed_by = Some(pick(rng, CONTEXTS).into());
    } else if one_in(rng, 5) {
        rule.not_followed_by = Some(pick(rng, CONTEXTS).into());
    }
    if one_in(rng, 8) {
        rule.case = Case::Ignore;
    }
    // The rule for a line end must match nothing else, and an empty rule that pops must stay empty.
    if rule.goes_past_match() || rule.pops_on_empty || rule.duty == Some(Duty::Newline) {
        return;
    }
    match draw(rng, ..24) {
        0 | 1 => rule.is_extended = true,
        // An opener cannot be empty.
        _ if matches!(&rule.pattern, Pattern::Regex(regex) if regex == features::AT_END) => {}
        2 => rule.until = Some(("\x16a", rng.bool())),
        3 => {
            rule.until = Some(("\x16", false));
            rule.own_line = Some(rng.bool());
        }
        _ => {}
    }
    if rule.until.is_some() {
        // The macros refuse `exclusive` if a match could go on without bound after its closer.
        rule.is_exclusive = matches!(rule.pattern, Pattern::Literal(_)) && rng.bool();
        features::vary_closer(rng, rule);
    }
}

fn mix_modes(rng: &mut Rng, rule: &mut Rule, mode_count: usize) {
    if mode_count == 1 || rule.change.is_some() {
        return;
    }
    if one_in(rng, 4) {
        let mode = draw(rng, ..mode_count);
        let changes = [
            ModeChange::Push(mode),
            ModeChange::Pop,
            ModeChange::PopTo(mode),
            ModeChange::Switch(mode),
        ];
        rule.change = Some(pick(rng, &changes));
    }
    if one_in(rng, 6) {
        rule.modes = vec![0, draw(rng, 1..mode_count)];
    }
}
