//! Gives each mode its number, and finds the modes that are unknown, empty or out of reach.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::arguments::{flatten, is_punct, is_word};
use super::{ModeAction, ModeList, Rule, Spec, Target};
use crate::Diagnostics;
use crate::automata::ModeId;
use crate::diagnostics::nearest;

/// The mode of the rules that name none.
const INITIAL: &str = "Initial";

/// The modes of a lexer. Lexing starts in the first.
pub struct Modes {
    /// Indexed by [`ModeId`].
    pub names: Vec<Ident>,
    /// Whether the spec speaks of modes at all.
    pub is_used: bool,
}

impl Modes {
    /// Numbers the modes of a spec, and reports what is wrong with them.
    pub fn resolve(spec: &Spec, diagnostics: &mut Diagnostics) -> Self {
        let declared = &spec.options.modes;
        let mut names = Vec::new();
        if needs_initial_mode(spec) {
            names.push(Ident::new(INITIAL, Span::call_site()));
        }
        for name in declared {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        let has_actions = spec.rules.iter().any(|rule| rule.options.action.is_some());
        let modes = Self { names, is_used: has_actions || !declared.is_empty() };
        modes.report_unknown(spec, diagnostics);
        // A rule that was not understood may be the very one that enters or fills a mode.
        if diagnostics.is_empty() {
            modes.report_unused(spec, diagnostics);
        }
        modes
    }

    /// The mode of this name.
    pub fn id(&self, name: &Ident) -> Option<ModeId> {
        self.names.iter().position(|known| known == name).map(ModeId::new)
    }

    /// The modes in which a rule applies, unless one of them is unknown.
    pub fn of_rule(&self, rule: &Rule) -> Option<Vec<ModeId>> {
        match &rule.options.modes {
            ModeList::Initial => Some(vec![ModeId::new(0)]),
            ModeList::All => Some((0..self.names.len()).map(ModeId::new).collect()),
            ModeList::Named(names) => names.iter().map(|name| self.id(name)).collect(),
        }
    }

    fn report_unknown(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let mut used: Vec<&Ident> = spec.options.entry_modes.iter().collect();
        for rule in &spec.rules {
            if let ModeList::Named(names) = &rule.options.modes {
                used.extend(names);
            }
            used.extend(entered_by(rule));
        }
        let known: Vec<String> = self.names.iter().map(Ident::to_string).collect();
        let known: Vec<&str> = known.iter().map(String::as_str).collect();
        for name in used.into_iter().filter(|name| self.id(name).is_none()) {
            let help = match nearest(&name.to_string(), &known) {
                Some(near) => format!("did you mean `{near}`?"),
                None if spec.is_rule_list() => format!("add a block `mode {name} {{ … }}`"),
                None => format!("declare it with `#[lexer(modes({name}))]`"),
            };
            diagnostics.report(name, format!("unknown mode `{name}`"), help);
        }
    }

    fn report_unused(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        let mut rules_in = vec![Vec::new(); self.names.len()];
        for rule in &spec.rules {
            for mode in self.of_rule(rule).unwrap_or_default() {
                rules_in[mode.index()].push(rule);
            }
        }
        let mut reached = vec![false; self.names.len()];
        let mut stack: Vec<&Ident> =
            spec.options.entry_modes.iter().chain(&self.names[..1]).collect();
        let on_error = spec.options.error.as_ref().and_then(|error| error.callback.clone());
        if on_error.is_some_and(may_change_mode) {
            stack.extend(&self.names);
        }
        while let Some(mode) = stack.pop().and_then(|name| self.id(name)) {
            if std::mem::replace(&mut reached[mode.index()], true) {
                continue;
            }
            for rule in &rules_in[mode.index()] {
                stack.extend(entered_by(rule));
                if rule.options.callback.clone().is_some_and(may_change_mode) {
                    stack.extend(&self.names);
                }
            }
        }
        for ((name, rules), is_reached) in self.names.iter().zip(rules_in).zip(reached) {
            if rules.is_empty() && self.is_used {
                let help = if spec.is_rule_list() {
                    format!("put rules in `mode {name} {{ … }}`, or remove it")
                } else {
                    format!("give it rules with `mode = {name}`, or remove it")
                };
                diagnostics.report(name, format!("mode `{name}` has no rules"), help);
            } else if !is_reached {
                let problem =
                    format!("mode `{name}` is never entered: lexing starts in `{}`", self.names[0]);
                let help = format!(
                    "add `push = {name}` or `switch = {name}` to a rule; \
                     if code outside enters it, write `#[lexer(entry_modes({name}))]`"
                );
                diagnostics.report(name, problem, help);
            }
        }
    }
}

/// Whether lexing starts in `Initial`. If not, it starts in the first declared mode, which then also
/// has the rules that name none.
fn needs_initial_mode(spec: &Spec) -> bool {
    let Some((first, others)) = spec.options.modes.split_first() else { return true };
    let has_rules = |mode: &str| {
        spec.rules.iter().any(|rule| matches!(&rule.options.modes, ModeList::Named(names) if names.iter().any(|name| name == mode)))
    };
    let unmoded =
        || spec.rules.iter().filter(|rule| matches!(rule.options.modes, ModeList::Initial));
    if has_rules(INITIAL) || unmoded().next().is_none() {
        return has_rules(INITIAL);
    }
    // Only where a separate `Initial` could not have been meant: it would be a dead end, or would
    // leave the first mode empty.
    let is_dead_end = unmoded().all(|rule| {
        rule.target == Target::Skip
            && rule.options.action.is_none()
            && rule.options.callback.is_none()
    });
    let leaves_first_empty =
        others.iter().any(|other| other != first) && !has_rules(&first.to_string());
    let is_entered = spec.options.entry_modes.contains(first)
        || unmoded().any(|rule| entered_by(rule) == Some(first));
    is_entered || !(is_dead_end || leaves_first_empty)
}

fn entered_by(rule: &Rule) -> Option<&Ident> {
    match rule.options.action.as_ref()? {
        ModeAction::Push(name) | ModeAction::Switch(name) => Some(name),
        ModeAction::Pop => None,
    }
}

/// False only for a closure that plainly does nothing with the lexer but read it.
fn may_change_mode(callback: TokenStream) -> bool {
    let tokens = flatten(callback);
    let [bar, TokenTree::Ident(lexer), TokenTree::Punct(_), body @ ..] = &tokens[..] else {
        return true;
    };
    let only_reads = |place: usize| match &body[place + 1..] {
        [dot, member, ..] if is_punct(dot, '.') => {
            ["slice", "span", "extras"].iter().any(|name| is_word(member, name))
        }
        _ => false,
    };
    let mut uses = (0..body.len()).filter(|&place| is_word(&body[place], &lexer.to_string()));
    !is_punct(bar, '|') || (lexer != "_" && !uses.all(only_reads))
}
