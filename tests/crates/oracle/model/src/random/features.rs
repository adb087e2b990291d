//! Rules with parts, rules that depend on the previous token, empty rules that pop, and layout, to add to any spec.

use fastrand::Rng;

use super::{Soup, draw, language, one_in, pick};
use crate::{Action, Duty, Mark, ModeChange, Pattern, Rule, Spec};

/// Texts that end the token of a rule with `until`, or nearly do.
pub const CLOSERS: &[&str] =
    &["\x15\x14", "\x15\x14\x15\x14", "\x16", "\x16a", "\x16A", "\n\x16\n", "\r \x16\r"];

/// A regex that also matches the empty string at the end of the input.
pub(super) const AT_END: &str = "\x1A|\\z";

/// Only the first mode has a token of this character alone, so in the others an empty rule may win before it.
pub const BREAK: &str = "\x07";

/// Texts that open a bracket, or that start a line with a token of the `reset` list.
pub const BRACKET_TEXTS: &[&str] = &["\x1B", "\x1B", "\n\x06", "\n \x06"];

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
    let action = pick(rng, &[Action::Plain, Action::Groups]);
    let with_groups = Rule::regex("\x04(?<a>[a\x16]{0,2})(?<b>\x15)?").with(Action::Groups);
    let rules = [
        Rule { until: Some(("\x15\x14", true)), ..Rule::literal("\x14\x15") },
        Rule { until: Some(("\x16{tag}", rng.bool())), ..Rule::regex(tagged).with(action) },
        Rule { until: Some(("\x16", false)), own_line: Some(rng.bool()), ..Rule::regex("\x0E\n?") },
        // This rule's closer may start inside its match.
        Rule { until: Some(("\x16", one_in(rng, 4))), is_exclusive: true, ..with_groups },
    ];
    for mut rule in rules {
        rule.is_exclusive |= one_in(rng, 3);
        vary_closer(rng, &mut rule);
        add(spec, rule);
    }
    // As a token of its own, a closer is no error where nothing is open.
    add(spec, Rule::regex("\x15\x14|\x16"));
}

/// Draws the options that go with any `until`.
pub(super) fn vary_closer(rng: &mut Rng, rule: &mut Rule) {
    // Some escapes start as a closer or an opener does, and some hold a closer.
    let mut escapes = vec!["\x15", "\x14", "\n", "\x16\x15", "\x15\x14\x15", "a\x16a"];
    if matches!(rule.until, Some((closer, _)) if closer.ends_with("{tag}")) {
        escapes.extend(["{tag}", "\x16", "\x16\x16{tag}"]);
    }
    let contexts = ["[^a]", r"(?-u:\B)|\z", r"[\x00-\x20]{2}|[ -~]", r"\x15?(?m:$)|[\x0E-\x1F]"];
    rule.or_end = one_in(rng, 3);
    rule.escape = one_in(rng, 2).then(|| pick(rng, &escapes));
    rule.closer_followed_by = one_in(rng, 3).then(|| pick(rng, &contexts));
}

/// Adds rules that pop on an empty match, and rules with longer matches at the same places.
pub(super) fn add_empty_pops(rng: &mut Rng, spec: &mut Spec) {
    let followed_by = pick(rng, &["\x07", "\x07|\\z", "[\x07\n]", "\x07[^a]|\\z"]);
    let not_followed_by = pick(rng, &["[ -~]", "[a-z]|\\z", "\x07a"]);
    let anchored = pick(rng, &["\x05+|(?m:$)", "(?<a>\x05)|(?<b>(?-u:\\b))", "\x05|(?m:^)"]);
    let action = if anchored.contains("<a>") { Action::Groups } else { Action::Plain };
    let rules = [
        Rule { followed_by: Some(followed_by.into()), ..Rule::literal("") },
        Rule { not_followed_by: Some(not_followed_by.into()), ..Rule::literal("") },
        // The macros refuse a rule that can match text but wins only where it is empty.
        Rule { priority: 21, ..Rule::regex(anchored).with(action) },
    ];
    for mut rule in rules {
        rule.pops_on_empty = true;
        rule.priority += pick(rng, &[-1, 0, 1]);
        rule.modes = pick::<&[usize]>(rng, &[&[0, 1, 2], &[1, 2], &[1, 2], &[1], &[2]]).into();
        let target = draw(rng, ..spec.mode_count);
        // An empty rule cannot pop to a mode of its own.
        let may_pop_to = !rule.modes.contains(&target);
        rule.change = Some(if may_pop_to { ModeChange::PopTo(target) } else { ModeChange::Pop });
        if rule.action == Action::Plain && one_in(rng, 6) {
            rule.action = Action::PushAgain;
        }
        spec.rules.push(rule);
    }
    add(spec, Rule::regex("\x07+;"));
    spec.rules.push(Rule::literal(BREAK));
}

pub(super) fn add_previous(rng: &mut Rng, spec: &mut Spec) {
    spec.is_start_listed = [rng.bool(), one_in(rng, 3)];
    for rule in &mut spec.rules {
        let is_common = rule.action == Action::Plain && rule.duty.is_none() && !rule.is_trivia;
        rule.mark = one_in(rng, if is_common { 8 } else { 3 }).then(|| mark(rng));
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
    let mark = one_in(rng, 3).then(|| mark(rng));
    add(spec, Rule { after: Some(0), is_listed, mark, ..Rule::regex(AT_END) });
}

fn mark(rng: &mut Rng) -> Mark {
    Mark { is_listed: [rng.bool(), rng.bool()], prefers_variant: rng.bool() }
}

/// Adds plain rules, so that no list of `after` is ever empty, and no set of previous tokens. The last is a
/// variant for a mark that is in no list.
pub(super) fn add_listed(spec: &mut Spec) {
    add(spec, Rule { is_listed: [true, false], ..Rule::literal("\x18") });
    add(spec, Rule { is_listed: [false, true], ..Rule::literal("\x19") });
    add(spec, Rule::literal("\x0F"));
}

/// Adds a rule for any one unit. The model cannot tell where an error ends after the context of a lazy rule
/// has refused its match, so a spec with such a rule must match everywhere.
pub(super) fn add_last_resort(spec: &mut Spec) {
    let modes = (0..spec.mode_count).collect();
    spec.rules.push(Rule { priority: -9, modes, ..Rule::new(Pattern::Any) });
}

pub(super) fn add_layout(rng: &mut Rng, spec: &mut Spec, has_reset: bool) {
    spec.has_layout = true;
    add(spec, Rule { duty: Some(Duty::Newline), ..Rule::regex(r"\r?\n") });
    add(spec, Rule { duty: Some(Duty::Open), ..Rule::literal("\x1B") });
    // Random text has fewer openers than closers, and so is mostly outside brackets.
    for closer in ["\x1C", "\x1D", "\x1E"] {
        add(spec, Rule { duty: Some(Duty::Close), ..Rule::literal(closer) });
    }
    // Any other token may be a bracket too, or close all brackets.
    for rule in spec.rules.iter_mut().filter(|rule| rule.action.has_variant() && !rule.is_trivia) {
        if rule.duty.is_none() && one_in(rng, if rule.pops_on_empty { 2 } else { 30 }) {
            rule.duty = Some(pick(rng, &[Duty::Open, Duty::Close, Duty::Close]));
        } else if rule.duty.is_none() && has_reset && one_in(rng, 5) {
            rule.duty = Some(Duty::Reset);
        }
    }
    if has_reset {
        add(spec, Rule { duty: Some(Duty::Reset), ..Rule::literal("\x06") });
    }
    add(spec, Rule::regex("[ \t\x0C]").with(Action::Skip));
    add(spec, Rule::regex(r"\\\r?\n").with(Action::Skip));
}
