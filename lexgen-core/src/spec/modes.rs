//! Gives each mode its number, and finds the modes that are unknown, empty or out of reach.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use super::arguments::{flatten, is_punct, is_word};
use super::{ModeAction, ModeList, Rule, Spec};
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
    ids: HashMap<String, ModeId>,
}

impl Modes {
    /// Numbers the modes of a spec, and reports what is wrong with them.
    pub fn resolve(spec: &Spec, diagnostics: &mut Diagnostics) -> Self {
        let declared = &spec.options.modes;
        let initial = needs_initial_mode(spec).then(|| Ident::new(INITIAL, Span::call_site()));
        let (mut names, mut ids) = (Vec::new(), HashMap::new());
        for name in initial.iter().chain(declared) {
            ids.entry(name.to_string()).or_insert_with(|| {
                names.push(name.clone());
                ModeId::new(names.len() - 1)
            });
        }
        let has_actions = spec.rules.iter().any(|rule| rule.options.action.is_some());
        let modes = Self { names, ids, is_used: has_actions || !declared.is_empty() };
        modes.report_unknown(spec, diagnostics);
        // A rule that was not understood may be the very one that enters or fills a mode.
        if diagnostics.is_empty() {
            modes.report_unused(spec, diagnostics);
        }
        modes
    }

    /// The mode of this name.
    pub fn id(&self, name: &Ident) -> Option<ModeId> {
        self.ids.get(&name.to_string()).copied()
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
        for block in blocks(spec) {
            if let ModeList::Named(names) = &block[0].options.modes {
                used.extend(names.iter());
            }
            used.extend(block.iter().filter_map(entered_by));
        }
        let known: Vec<String> = self.names.iter().map(Ident::to_string).collect();
        let known: Vec<&str> = known.iter().map(String::as_str).collect();
        for name in used.into_iter().filter(|name| self.id(name).is_none()) {
            let known = if diagnostics.are_many() { &[] } else { &known[..] };
            let help = match nearest(&name.to_string(), known) {
                Some(near) => format!("did you mean `{near}`?"),
                None if spec.is_rule_list() => format!("add a block `mode {name} {{ … }}`"),
                None => format!("declare it with `#[lexer(modes({name}))]`"),
            };
            diagnostics.report(name, format!("unknown mode `{name}`"), help);
        }
    }

    fn report_unused(&self, spec: &Spec, diagnostics: &mut Diagnostics) {
        // The rules of every mode count as the first's, which is reached in any case.
        let is_everywhere = |rule: &Rule| matches!(rule.options.modes, ModeList::All);
        let blocks: Vec<&[Rule]> = blocks(spec).collect();
        let mut blocks_in = vec![Vec::new(); self.names.len()];
        for (index, rule) in blocks.iter().map(|block| &block[0]).enumerate() {
            let modes =
                if is_everywhere(rule) { Some(vec![ModeId::new(0)]) } else { self.of_rule(rule) };
            modes.into_iter().flatten().for_each(|mode| blocks_in[mode.index()].push(index));
        }
        let may_enter_any =
            |callback: &Option<TokenStream>| callback.clone().is_some_and(may_change_mode);
        let mut reaches_all =
            spec.options.error.as_ref().is_some_and(|it| may_enter_any(&it.callback));
        let (mut reached, mut is_seen) = (vec![false; self.names.len()], vec![false; blocks.len()]);
        let mut stack: Vec<&Ident> =
            spec.options.entry_modes.iter().chain(&self.names[..1]).collect();
        while let Some(mode) = stack.pop().and_then(|name| self.id(name)) {
            if std::mem::replace(&mut reached[mode.index()], true) {
                continue;
            }
            for &index in &blocks_in[mode.index()] {
                if !std::mem::replace(&mut is_seen[index], true) {
                    stack.extend(blocks[index].iter().filter_map(entered_by));
                    reaches_all |=
                        blocks[index].iter().any(|rule| may_enter_any(&rule.options.callback));
                }
            }
        }
        let all_have_rules = spec.rules.iter().any(is_everywhere);
        for ((name, rules), is_reached) in self.names.iter().zip(blocks_in).zip(reached) {
            if rules.is_empty() && !all_have_rules && self.is_used {
                let help = if spec.is_rule_list() {
                    format!("put rules in `mode {name} {{ … }}`, or remove it")
                } else {
                    format!("give it rules with `mode = {name}`, or remove it")
                };
                diagnostics.report(name, format!("mode `{name}` has no rules"), help);
            } else if !is_reached && !reaches_all {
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
        blocks(spec).any(|block| matches!(&block[0].options.modes, ModeList::Named(names) if names.iter().any(|name| name == mode)))
    };
    let unmoded =
        || spec.rules.iter().filter(|rule| matches!(rule.options.modes, ModeList::Initial));
    if has_rules(INITIAL) || unmoded().next().is_none() {
        return has_rules(INITIAL);
    }
    // Only where a separate `Initial` could not have been meant: it would be a dead end, or would
    // leave the first mode empty.
    let is_dead_end = unmoded().all(|rule| {
        spec.variant_of(rule).is_none_or(|variant| variant.is_trivia)
            && rule.options.action.is_none()
            && rule.options.callback.is_none()
    });
    let leaves_first_empty =
        others.iter().any(|other| other != first) && !has_rules(&first.to_string());
    let is_entered = spec.options.entry_modes.contains(first)
        || unmoded().any(|rule| entered_by(rule) == Some(first));
    is_entered || !(is_dead_end || leaves_first_empty)
}

/// The rules, with those of each `mode … { }` together, so that its names are read once.
fn blocks(spec: &Spec) -> impl Iterator<Item = &[Rule]> {
    spec.rules.chunk_by(|a, b| match (&a.options.modes, &b.options.modes) {
        (ModeList::Named(a), ModeList::Named(b)) => Rc::ptr_eq(a, b),
        _ => false,
    })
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
