//! Rules with parts, rules that depend on the previous token, and layout, to add to any spec.

use fastrand::Rng;

use super::{Soup, draw, language, one_in, pick};
use crate::{Action, Duty, Rule, Spec};

/// Adds a rule to every mode. Its text is one that no other rule of its priority has.
fn add(spec: &mut Spec, rule: Rule) {
    spec.rules.push(Rule { priority: 20, modes: (0..spec.mode_count).collect(), ..rule });
}

pub(super) fn add_parts(rng: &mut Rng, spec: &mut Spec) {
    add(spec, Rule::regex("\x10(?<a>[0-9a-f_]{1,6})").with(Action::Hex));
    add(spec, Rule::regex("\x11(?<a>([ab ]|\\\\[nq\\\\])*)\x11").with(Action::Unescape));
    for opener in ['\x12', '\x13'] {
        let mut soup = Soup::new(rng, spec.input);
        let regex = format!("{opener}{}", soup.grouped_regex());
        add(spec, Rule::regex(regex).with(Action::Groups));
    }
    let action = pick(rng, &[Action::Plain, Action::Skip, Action::Borrow]);
    add(spec, Rule { until: Some(("\x15\x14", true)), ..Rule::literal("\x14\x15").with(action) });
    let until = Some(("\x16{tag}", rng.bool()));
    add(spec, Rule { until, ..Rule::regex("\x17(?<tag>a?)a*").with(Action::Borrow) });
    let until = Some(("\x16", false));
    let own_line = Some(rng.bool());
    add(spec, Rule { until, own_line, ..Rule::regex("\x0E\n?") });
    add(spec, Rule::regex("[\r\n] ?\x16[\r\n]"));
    // As tokens of their own, the closers turn up in random inputs.
    for closer in ["\x15\x14", "\x15\x14\x15\x14", "\x16", "\x16a"] {
        add(spec, Rule::literal(closer));
    }
}

pub(super) fn add_previous(rng: &mut Rng, spec: &mut Spec) {
    for rule in &mut spec.rules {
        if rule.action.has_variant() && !rule.is_trivia {
            rule.is_listed = [one_in(rng, 2), one_in(rng, 3)];
        }
        rule.after = one_in(rng, 10).then(|| draw(rng, ..2));
        rule.not_after =
            one_in(rng, 10).then(|| draw(rng, ..2)).filter(|&it| Some(it) != rule.after);
    }
    // After some tokens every word is a name, as after a dot in JavaScript.
    if let Some(name) = spec.rules.iter_mut().find(|rule| language::is_name(rule)) {
        name.after = None;
        name.not_after = None;
        let property = Rule { after: Some(1), priority: 19, ..name.clone() };
        spec.rules.push(property);
    }
    // With these two, no list is ever empty, and no set of previous tokens.
    add(spec, Rule { is_listed: [true, false], ..Rule::literal("\x18") });
    add(spec, Rule { is_listed: [false, true], ..Rule::literal("\x19") });
    let is_listed = [rng.bool(), false];
    add(spec, Rule { after: Some(0), is_listed, ..Rule::regex("\x1A|\\z") });
}

pub(super) fn add_layout(spec: &mut Spec) {
    spec.has_layout = true;
    add(spec, Rule { duty: Some(Duty::Newline), ..Rule::regex(r"\r?\n") });
    add(spec, Rule { duty: Some(Duty::Open), ..Rule::literal("\x1B") });
    // Random text has fewer openers than closers, and so is mostly outside brackets.
    for closer in ["\x1C", "\x1D", "\x1E"] {
        add(spec, Rule { duty: Some(Duty::Close), ..Rule::literal(closer) });
    }
    add(spec, Rule::regex("[ \t\x0C]").with(Action::Skip));
}
