//! Rules with parts, rules that depend on the previous token, and layout, to add to any spec.

use fastrand::Rng;

use super::{Soup, draw, language, one_in, pick};
use crate::{Action, Duty, Pattern, Rule, Spec};

/// Texts that end the token of a rule with `until`, or nearly do.
pub const CLOSERS: &[&str] =
    &["\x15\x14", "\x15\x14\x15\x14", "\x16", "\x16a", "\x16A", "\n\x16\n", "\r \x16\r"];

/// A regex that also matches the empty string at the end of the input.
pub(super) const AT_END: &str = "\x1A|\\z";

/// Adds a rule to every mode. Its text is one that no other rule of its priority has.
fn add(spec: &mut Spec, rule: Rule) {
    spec.rules.push(Rule { priority: 20, modes: (0..spec.mode_count).collect(), ..rule });
}

pub(super) fn add_parts(rng: &mut Rng, spec: &mut Spec) {
    add(spec, Rule::regex("\x10(?<a>[0-9a-f_]{1,6})").with(Action::Hex));
    add(spec, Rule::regex("\x11(?<a>([ab ]|\\\\[nq\\\\])*)\x11").with(Action::Unescape));
    let mut soup = Soup::new(rng, spec.input);
    let plain = format!("\x12{}", soup.grouped_regex());
    // These groups depend on the text around the token, which a stream may not have.
    let [before, after, in_tag] = [(); 3].map(|()| soup.look());
    let at_edges = format!("(?<a>{before})?\x1F[ab;]?(?<b>{after})?");
    let tagged = format!("\x17(?<tag>(?<a>a{in_tag})?)(?<b>a?)");
    soup.has_looks = true;
    soup.is_lazy = true;
    let intricate = format!("\x13{}", soup.grouped_regex());
    for regex in [plain, at_edges, intricate] {
        add(spec, Rule::regex(regex).with(Action::Groups));
    }
    add(spec, Rule { until: Some(("\x15\x14", true)), ..Rule::literal("\x14\x15") });
    let until = Some(("\x16{tag}", rng.bool()));
    let action = pick(rng, &[Action::Plain, Action::Groups]);
    add(spec, Rule { until, ..Rule::regex(tagged).with(action) });
    let until = Some(("\x16", false));
    let own_line = Some(rng.bool());
    add(spec, Rule { until, own_line, ..Rule::regex("\x0E\n?") });
    // As a token of its own, a closer is no error where nothing is open.
    add(spec, Rule::regex("\x15\x14|\x16"));
}

pub(super) fn add_previous(rng: &mut Rng, spec: &mut Spec) {
    for rule in &mut spec.rules {
        rule.is_listed = [one_in(rng, 2), one_in(rng, 3)];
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
    let is_listed = [rng.bool(), false];
    add(spec, Rule { after: Some(0), is_listed, ..Rule::regex(AT_END) });
}

/// Adds two plain rules, so that no list of `after` is ever empty, and no set of previous tokens.
pub(super) fn add_listed(spec: &mut Spec) {
    add(spec, Rule { is_listed: [true, false], ..Rule::literal("\x18") });
    add(spec, Rule { is_listed: [false, true], ..Rule::literal("\x19") });
}

/// Adds a rule for any one unit. The model cannot tell where an error ends after the context of a lazy rule
/// has refused its match, so a spec with such a rule must match everywhere.
pub(super) fn add_last_resort(spec: &mut Spec) {
    let modes = (0..spec.mode_count).collect();
    spec.rules.push(Rule { priority: -9, modes, ..Rule::new(Pattern::Any) });
}

pub(super) fn add_layout(rng: &mut Rng, spec: &mut Spec) {
    spec.has_layout = true;
    add(spec, Rule { duty: Some(Duty::Newline), ..Rule::regex(r"\r?\n") });
    add(spec, Rule { duty: Some(Duty::Open), ..Rule::literal("\x1B") });
    // Random text has fewer openers than closers, and so is mostly outside brackets.
    for closer in ["\x1C", "\x1D", "\x1E"] {
        add(spec, Rule { duty: Some(Duty::Close), ..Rule::literal(closer) });
    }
    // Any other token may be a bracket too.
    for rule in spec.rules.iter_mut().filter(|rule| rule.action.has_variant() && !rule.is_trivia) {
        if rule.duty.is_none() && one_in(rng, 30) {
            rule.duty = Some(pick(rng, &[Duty::Open, Duty::Close, Duty::Close]));
        }
    }
    add(spec, Rule::regex("[ \t\x0C]").with(Action::Skip));
    add(spec, Rule::regex(r"\\\r?\n").with(Action::Skip));
}
