//! Seeded specs: some like real languages, which the shortcuts are made for, and some like none.

mod features;
mod keywords;
mod language;
mod mixing;
mod soup;

use std::ops::{Bound, RangeBounds};

use fastrand::Rng;

pub use features::{BRACKET_TEXTS, BREAK, CLOSERS};
pub use soup::Soup;

use crate::{Action, Input, ModeChange, Rule, Spec, Syntax};

/// The spec at `index` in the series of `seed`. The index picks its main traits, so that a short
/// series has them all, and the seed picks the rest.
pub fn spec(seed: u64, index: usize) -> Spec {
    let rng = &mut Rng::with_seed(seed.wrapping_mul(1_000_003).wrapping_add(index as u64));
    let input = if index % 5 == 4 { Input::Bytes } else { Input::Text };
    let rules = match index % 3 {
        2 => Soup::new(rng, input).rules(index / 3),
        _ => language::rules(rng, input, index - index / 3),
    };
    let mut spec = Spec::new(input, rules);
    spec.has_eof = one_in(rng, 3);
    spec.has_fallback = index % 11 == 10;
    match index % 4 {
        0 => {}
        1 => add_actions(rng, &mut spec, &[Action::Borrow]),
        _ => {
            use Action::*;
            let reading_ahead = if index % 8 == 2 { Bump } else { Borrow };
            add_actions(rng, &mut spec, &[SkipEven, RefuseThree, Unread, reading_ahead]);
            let extended = draw(rng, ..spec.rules.len());
            spec.rules[extended].is_extended = true;
        }
    }
    let wants_parts = index % 4 == 3;
    let wants_previous = [5, 10, 19, 24, 31].contains(&(index % 36));
    let wants_layout = [10, 13, 19, 26, 34].contains(&(index % 36));
    // A spec that has one of those three may have any other feature. The rest stay simple, since some
    // shortcuts and the lanes serve only simple lexers.
    let is_mixed = wants_parts || wants_previous || wants_layout;
    let by_chance = |rng: &mut Rng| is_mixed && one_in(rng, 3);
    if index % 7 == 3 || index % 7 == 5 || by_chance(rng) {
        add_modes(rng, &mut spec);
    }
    let is_derive = rng.bool();
    if index % 6 < 2 || index % 12 == 2 || by_chance(rng) {
        add_trivia(rng, &mut spec);
    }
    if index % 9 == 5 || index % 9 == 7 {
        add_actions(rng, &mut spec, &[Action::Reject, Action::Plain, Action::Plain]);
    }
    let ordinary_count = spec.rules.len();
    if wants_parts || by_chance(rng) {
        features::add_parts(rng, &mut spec);
    }
    if is_mixed && spec.mode_count > 1 && !one_in(rng, 4) {
        features::add_empty_pops(rng, &mut spec);
    }
    if wants_layout || by_chance(rng) {
        features::add_layout(rng, &mut spec, index % 7 != 6);
    }
    let has_previous = wants_previous || by_chance(rng);
    if has_previous {
        features::add_previous(rng, &mut spec);
    }
    if is_mixed {
        mixing::mix(rng, &mut spec, ordinary_count);
    }
    if has_previous {
        features::add_listed(&mut spec);
    }
    if spec.rules.iter().any(|rule| rule.has_context() && rule.is_lazy()) {
        features::add_last_resort(&mut spec);
    }
    if is_derive {
        // The derive has its skip and reject rules above its variants.
        spec.syntax = Syntax::Derive;
        spec.rules.sort_by_key(|rule| rule.action.has_variant());
    }
    spec
}

/// A number in a range. A spec is drawn on the host and again on the target, and `Rng::usize` depends on the width.
fn draw(rng: &mut Rng, range: impl RangeBounds<usize>) -> usize {
    let widen = |bound: Bound<&usize>| bound.map(|&number| number as u64);
    rng.u64((widen(range.start_bound()), widen(range.end_bound()))) as usize
}

fn shuffle<T>(rng: &mut Rng, items: &mut [T]) {
    (1..items.len()).for_each(|last| items.swap(last, draw(rng, ..=last)));
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[draw(rng, ..choices.len())]
}

fn one_in(rng: &mut Rng, count: usize) -> bool {
    draw(rng, ..count) == 0
}

fn add_actions(rng: &mut Rng, spec: &mut Spec, actions: &[Action]) {
    let rarity = 2 + spec.rules.len() / 12;
    for rule in spec.rules.iter_mut().filter(|rule| rule.action == Action::Plain && !rule.is_trivia)
    {
        if one_in(rng, rarity) {
            rule.action = pick(rng, actions);
        }
    }
}

/// Makes trivia of most skips, and of a few other rules.
fn add_trivia(rng: &mut Rng, spec: &mut Spec) {
    spec.keeps_trivia = rng.bool();
    for rule in &mut spec.rules {
        if rule.action == Action::Skip && !one_in(rng, 4) {
            rule.action = pick(rng, &[Action::Plain, Action::Borrow]);
            rule.is_trivia = true;
        } else if rule.action != Action::Skip {
            rule.is_trivia = one_in(rng, if rule.action == Action::Plain { 20 } else { 4 });
        }
    }
}

/// Deals the rules out to three modes, and adds rules that move between them.
fn add_modes(rng: &mut Rng, spec: &mut Spec) {
    spec.mode_count = 3;
    for rule in &mut spec.rules {
        rule.modes = pick::<&[usize]>(rng, &[&[0, 1, 2], &[0, 1], &[0, 1], &[0], &[2]]).into();
    }
    let moves = [
        ("{", ModeChange::Push(1), vec![0, 1, 2]),
        ("[", ModeChange::Push(2), vec![0, 1]),
        ("}", ModeChange::Pop, vec![0, 1, 2]),
        ("]", ModeChange::PopTo(draw(rng, ..3)), vec![0, 1, 2]),
        ("~~", ModeChange::Switch(draw(rng, ..3)), vec![0, 2]),
    ];
    for (text, change, modes) in moves {
        let rule = Rule::literal(text).with(pick(rng, &[Action::Plain, Action::Skip]));
        spec.rules.push(Rule { change: Some(change), modes, priority: 9, ..rule });
    }
}
