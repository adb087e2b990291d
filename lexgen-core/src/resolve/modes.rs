//! Gives each mode its number, and finds the modes that are unknown, empty or never entered.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use crate::automata::ModeId;
use crate::diagnostics::error;
use crate::names::Names;
use crate::spec::arguments::{flatten, is_punct, is_word};
use crate::spec::{ModeChange, ModeList, Rule, Spec};
use crate::{Diagnostics, Origin};

/// The name of the first mode, in a spec that [needs one](needs_initial_mode) besides those it declares.
const INITIAL: &str = "Initial";
const FIRST: ModeId = ModeId::new(0);

/// The modes of a lexer. Lexing starts in the first.
pub struct Modes {
    /// Indexed by [`ModeId`].
    pub names: Vec<Ident>,
    /// Whether the spec speaks of modes at all.
    pub is_used: bool,
    lookup: Names,
    /// Where each mode is first declared.
    origins: Vec<Origin>,
}

impl Modes {
    /// Numbers the modes of a spec, and reports what is wrong with them.
    pub(super) fn resolve(spec: &Spec, diagnostics: &mut Diagnostics) -> Self {
        let declared = &spec.options.modes;
        let has_changes = spec.rules.iter().any(|rule| rule.options.mode_change.is_some());
        let is_used = has_changes || !declared.is_empty();
        let mut modes =
            Self { names: Vec::new(), is_used, lookup: Names::default(), origins: Vec::new() };
        let blocks = blocks(spec);
        if needs_initial_mode(spec, &blocks) {
            modes.declare(&Ident::new(INITIAL, Span::call_site()), &Origin::default());
        }
        for (name, origin) in declared {
            modes.declare(name, origin);
        }
        modes.report_unknown(spec, &blocks, diagnostics);
        // A rule that was not understood may be the very one that enters or fills a mode.
        if diagnostics.is_empty() {
            modes.report_unused(spec, &blocks, diagnostics);
        }
        modes
    }

    /// For each rule the modes in which it applies, or `None` if it names an unknown mode.
    pub(super) fn of_rules(&self, spec: &Spec) -> Vec<Option<Rc<[ModeId]>>> {
        let mut all = Vec::new();
        for block in blocks(spec) {
            let modes = self.of_list(&block[0].options.modes).map(Rc::from);
            all.resize(all.len() + block.len(), modes);
        }
        all
    }

    /// The change with its mode's id, unless that mode is unknown.
    pub(super) fn resolve_change(&self, change: &ModeChange<Ident>) -> Option<ModeChange<ModeId>> {
        Some(match change {
            ModeChange::Push(name) => ModeChange::Push(self.id(name)?),
            ModeChange::Pop => ModeChange::Pop,
            ModeChange::PopTo(name) => ModeChange::PopTo(self.id(name)?),
            ModeChange::Switch(name) => ModeChange::Switch(self.id(name)?),
        })
    }

    fn declare(&mut self, name: &Ident, origin: &Origin) {
        if self.id(name).is_none() {
            self.lookup.push(name.to_string());
            self.names.push(name.clone());
            self.origins.push(origin.clone());
        }
    }

    fn id(&self, name: &Ident) -> Option<ModeId> {
        self.lookup.index_of(&name.to_string()).map(ModeId::new)
    }

    fn of_list(&self, list: &ModeList) -> Option<Vec<ModeId>> {
        let mut modes = Vec::new();
        match list {
            ModeList::Initial => modes.push(FIRST),
            ModeList::All => modes.extend((0..self.names.len()).map(ModeId::new)),
            ModeList::Named(names) => {
                for name in &names[..] {
                    modes.push(self.id(name)?);
                }
            }
        }
        Some(modes)
    }

    fn report_unknown(&self, spec: &Spec, blocks: &[&[Rule]], diagnostics: &mut Diagnostics) {
        let mut check = |name: &Ident, origin: &Origin| {
            if self.id(name).is_some() {
                return;
            }
            let help = match self.lookup.nearest(&name.to_string()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if spec.is_rule_list() => format!("add a block `mode {name} {{ … }}`"),
                None => format!("declare it with `#[lexer(modes({name}))]`"),
            };
            diagnostics.push_at(origin, error(name, format!("unknown mode `{name}`"), help));
        };
        for name in &spec.options.entry_modes {
            check(name, &Origin::default());
        }
        for &block in blocks {
            for name in names_in(&block[0].options.modes) {
                check(name, &block[0].origin);
            }
            for rule in block {
                match &rule.options.mode_change {
                    Some(
                        ModeChange::Push(name) | ModeChange::PopTo(name) | ModeChange::Switch(name),
                    ) => check(name, &rule.origin),
                    Some(ModeChange::Pop) | None => {}
                }
            }
        }
    }

    fn report_unused(&self, spec: &Spec, blocks: &[&[Rule]], diagnostics: &mut Diagnostics) {
        let mut all_have_rules = false;
        let mut blocks_in = vec![Vec::new(); self.names.len()];
        for (index, block) in blocks.iter().enumerate() {
            let modes = match &block[0].options.modes {
                // To find what is reached, these rules may as well be the first mode's, which always is.
                ModeList::All => {
                    all_have_rules = true;
                    vec![FIRST]
                }
                list => self.of_list(list).unwrap_or_default(),
            };
            for mode in modes {
                blocks_in[mode.index()].push(index);
            }
        }
        let is_reached = self.reached(spec, blocks, &blocks_in);
        for (index, name) in self.names.iter().enumerate() {
            let origin = &self.origins[index];
            if blocks_in[index].is_empty() && !all_have_rules && self.is_used {
                let help = if spec.is_rule_list() {
                    format!("put rules in `mode {name} {{ … }}`, or remove it")
                } else {
                    format!("give it rules with `mode = {name}`, or remove it")
                };
                diagnostics
                    .push_at(origin, error(name, format!("mode `{name}` has no rules"), help));
            } else if !is_reached[index] {
                let problem =
                    format!("mode `{name}` is never entered: lexing starts in `{}`", self.names[0]);
                // A block declares its modes, so a typing mistake there makes a new mode.
                let guess = match self.lookup.nearest(&name.to_string()) {
                    Some(near) if spec.is_rule_list() => format!("did you mean `{near}`? If not, "),
                    _ => String::new(),
                };
                let help = format!(
                    "{guess}add `push = {name}` or `switch = {name}` to a rule; \
                     if code outside enters it, write `#[lexer(entry_modes({name}))]`"
                );
                diagnostics.push_at(origin, error(name, problem, help));
            }
        }
    }

    /// For each mode, whether the lexer may get there from its first mode or from an entry mode.
    /// `blocks_in` has the indices of the blocks that apply in each mode.
    fn reached(&self, spec: &Spec, blocks: &[&[Rule]], blocks_in: &[Vec<usize>]) -> Vec<bool> {
        let all = vec![true; self.names.len()];
        if spec.options.error.as_ref().is_some_and(|error| may_change_mode(&error.callback)) {
            return all;
        }
        let mut is_reached = vec![false; self.names.len()];
        let mut is_seen = vec![false; blocks.len()];
        let mut stack = vec![FIRST];
        for name in &spec.options.entry_modes {
            stack.extend(self.id(name));
        }
        while let Some(mode) = stack.pop() {
            if std::mem::replace(&mut is_reached[mode.index()], true) {
                continue;
            }
            for &block in &blocks_in[mode.index()] {
                if std::mem::replace(&mut is_seen[block], true) {
                    continue;
                }
                for rule in blocks[block] {
                    if may_change_mode(&rule.options.callback) {
                        return all;
                    }
                    stack.extend(entered_by(rule).and_then(|name| self.id(name)));
                }
            }
        }
        is_reached
    }
}

/// Whether lexing starts in a mode called `Initial`. If not, it starts in the first declared mode, which
/// then also has the rules that name no mode.
fn needs_initial_mode(spec: &Spec, blocks: &[&[Rule]]) -> bool {
    let Some(((first, _), others)) = spec.options.modes.split_first() else { return true };
    let has_rules = |mode: &str| {
        blocks.iter().any(|block| names_in(&block[0].options.modes).iter().any(|name| name == mode))
    };
    let returns_there = |rule: &Rule| matches!(&rule.options.mode_change, Some(ModeChange::PopTo(name)) if name == INITIAL);
    if has_rules(INITIAL) || spec.rules.iter().any(returns_there) {
        return true;
    }
    let mut has_unmoded_rules = false;
    let mut is_dead_end = true;
    let mut is_first_entered = spec.options.entry_modes.contains(first);
    for Rule { target, options, .. } in &spec.rules {
        if !matches!(options.modes, ModeList::Initial) {
            continue;
        }
        has_unmoded_rules = true;
        let yields_token = target.variant().is_some_and(|id| !spec.variants[id.index()].is_trivia);
        is_dead_end &= !yields_token && options.mode_change.is_none() && options.callback.is_none();
        is_first_entered |= matches!(
            &options.mode_change,
            Some(ModeChange::Push(name) | ModeChange::Switch(name)) if name == first
        );
    }
    // The rules that name no mode join the first declared mode only where a separate `Initial` could not have
    // been meant. That is so if `Initial` would yield nothing and lead nowhere, or if the first declared mode
    // would have no rules. But if that mode is entered from these rules or from outside, it is not theirs.
    let leaves_first_empty =
        others.iter().any(|(other, _)| other != first) && !has_rules(&first.to_string());
    has_unmoded_rules && (is_first_entered || !(is_dead_end || leaves_first_empty))
}

/// The rules in runs that share their list of modes, so that a long list is read once for its block.
fn blocks(spec: &Spec) -> Vec<&[Rule]> {
    let share_list = |a: &Rule, b: &Rule| match (&a.options.modes, &b.options.modes) {
        (ModeList::Named(a), ModeList::Named(b)) => Rc::ptr_eq(a, b),
        (ModeList::Initial, ModeList::Initial) | (ModeList::All, ModeList::All) => true,
        _ => false,
    };
    spec.rules.chunk_by(share_list).collect()
}

fn names_in(list: &ModeList) -> &[Ident] {
    match list {
        ModeList::Named(names) => names,
        ModeList::Initial | ModeList::All => &[],
    }
}

fn entered_by(rule: &Rule) -> Option<&Ident> {
    match rule.options.mode_change.as_ref()? {
        ModeChange::Push(name) | ModeChange::Switch(name) => Some(name),
        ModeChange::Pop | ModeChange::PopTo(_) => None,
    }
}

/// Whether a callback might change the mode. The test goes by syntax: only a closure that uses its parameter
/// for nothing but `.slice`, `.span` and `.extras` is known not to.
fn may_change_mode(callback: &Option<TokenStream>) -> bool {
    let Some(callback) = callback else { return false };
    let tokens = flatten(callback.clone());
    let [bar, TokenTree::Ident(lexer), TokenTree::Punct(_), body @ ..] = &tokens[..] else {
        return true;
    };
    let lexer = lexer.to_string();
    let is_unknown_use = |place: usize| match &body[place..] {
        [first, ..] if !is_word(first, &lexer) => false,
        [_, dot, member, ..] if is_punct(dot, '.') => {
            !["slice", "span", "extras"].iter().any(|name| is_word(member, name))
        }
        _ => true,
    };
    !is_punct(bar, '|') || lexer != "_" && (0..body.len()).any(is_unknown_use)
}
