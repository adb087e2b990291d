//! Replaces the name of each `set` with its members, in every list of variants, marks or modes.
//!
//! This happens once the whole spec is read, so a set may be used before its definition. No later stage knows of
//! sets. With `set value = [Name, Number]; set operand = [value, RParen];` the list `[operand, Name, ^]` becomes
//! `[Number, RParen, Name, ^]`. A member takes the span of the name that it replaces, so that an error about a
//! member that does not suit the list points to that list.

use std::collections::HashSet;
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenTree};
use syn::ext::IdentExt;

use super::arguments::Argument;
use super::{EnumOption, ModeChange, ModeList, Previous, Spec};
use crate::Diagnostics;
use crate::diagnostics::{Origin, error};
use crate::names::Names;

/// Each use of a set is a copy, so a short spec could ask for very long lists.
const MAX_COPIED: usize = 100_000;

/// `set name = [members]`.
pub(super) struct Set {
    name: Ident,
    members: Vec<Previous>,
    origin: Origin,
}

impl Set {
    /// Parses the tokens from `set` on.
    pub(super) fn parse(argument: &Argument, origin: Origin) -> syn::Result<Self> {
        let form = EnumOption::Set.form();
        let (name, _) = argument.binding(form)?;
        let members = Previous::parse_list(&Argument(argument.0[1..].to_vec()), form);
        Ok(Self { name, members: members.map_err(|_| argument.malformed(form))?, origin })
    }
}

struct Sets<'d> {
    list: Vec<Set>,
    /// Indexed like `list`.
    names: Names,
    /// The variants, marks and modes.
    others: Names,
    /// How many members have been visited.
    copied: usize,
    diagnostics: &'d mut Diagnostics,
}

impl Spec {
    /// Fills in the sets, and reports those that are wrong.
    pub(super) fn expand_sets(&mut self, diagnostics: &mut Diagnostics) {
        if self.options.sets.is_empty() {
            return;
        }
        let list = std::mem::take(&mut self.options.sets);
        let mut sets = Sets {
            list,
            names: Names::default(),
            others: Names::default(),
            copied: 0,
            diagnostics,
        };
        for set in &sets.list {
            sets.names.push(text(&set.name));
        }
        for (name, origin) in std::mem::take(&mut self.options.modes) {
            for mode in sets.names_in(&[name], &origin) {
                self.options.modes.push((mode, origin.clone()));
            }
        }
        sets.learn_others(self);
        sets.check();

        let on_enum = Origin::default();
        self.options.entry_modes = sets.names_in(&self.options.entry_modes, &on_enum);
        if let Some(layout) = &mut self.options.layout {
            for part in std::mem::take(&mut layout.0).chunk_by(|one, other| one.1 == other.1) {
                let duty = part[0].1;
                let mut variants = Vec::from_iter(part.iter().map(|(name, _)| name.clone()));
                if !duty.is_marker() {
                    variants = sets.names_in(&variants, &on_enum);
                }
                layout.0.extend(variants.into_iter().map(|variant| (variant, duty)));
            }
        }
        self.expand_in_rules(&mut sets);
    }

    fn expand_in_rules(&mut self, sets: &mut Sets) {
        // The rules of one block go on sharing their list of modes.
        let mut written: Rc<[Ident]> = Rc::default();
        let mut expanded = written.clone();
        for rule in &mut self.rules {
            let options = &mut rule.options;
            if let ModeList::Named(names) = &mut options.modes {
                if !Rc::ptr_eq(names, &written) {
                    written = names.clone();
                    expanded = sets.names_in(names, &rule.origin).into();
                }
                options.is_broken |= expanded.is_empty();
                *names = expanded.clone();
            }
            if let Some(
                ModeChange::Push(name) | ModeChange::PopTo(name) | ModeChange::Switch(name),
            ) = &options.mode_change
            {
                if sets.index_of(name).is_some() {
                    let problem = format!("`{name}` is a set, but a rule can enter only one mode");
                    sets.diagnostics
                        .push_at(&rule.origin, error(name, problem, "name one of its modes"));
                    options.mode_change = None;
                    options.is_broken = true;
                }
            }
            for list in [&mut options.after, &mut options.not_after] {
                let Some(members) = list.take() else { continue };
                *list = sets.expand(&members, &rule.origin);
                options.is_broken |= list.is_none();
            }
        }
    }
}

impl Sets<'_> {
    fn index_of(&self, name: &Ident) -> Option<usize> {
        self.names.index_of(&text(name))
    }

    fn learn_others(&mut self, spec: &Spec) {
        self.others.push("Initial".into());
        for variant in &spec.variants {
            self.others.push(text(&variant.name));
        }
        for (mode, _) in &spec.options.modes {
            self.others.push(text(mode));
        }
        for rule in &spec.rules {
            if let Some(mark) = &rule.options.mark {
                self.others.push(text(mark));
            }
        }
    }

    /// Reports what is wrong with the definitions, whether or not they are used. An unknown member is dropped, so
    /// that the lists which use its set do not report it again.
    fn check(&mut self) {
        for index in 0..self.list.len() {
            let Set { name, origin, .. } = &self.list[index];
            let problem = if self.index_of(name) != Some(index) {
                Some(format!("the set `{name}` is defined twice"))
            } else {
                let is_taken = self.others.index_of(&text(name)).is_some();
                is_taken.then(|| format!("`{name}` is a set, and also a variant, a mark or a mode"))
            };
            if let Some(problem) = problem {
                self.diagnostics.push_at(origin, error(name, problem, "rename one of them"));
            }
            for member in std::mem::take(&mut self.list[index].members) {
                match &member {
                    Previous::Named(name) if !self.is_known(name) => {
                        self.diagnostics.push_at(&self.list[index].origin, self.unknown(name));
                    }
                    _ => self.list[index].members.push(member),
                }
            }
        }
        for index in 0..self.list.len() {
            let Set { name, members, origin } = &self.list[index];
            let name = name.clone();
            let origin = origin.clone();
            let mut entered = HashSet::new();
            if self.leaves(members.clone(), &mut entered, &name, &origin).is_some()
                && entered.contains(&index)
            {
                let problem = format!("the set `{name}` names itself");
                let help = "a set may hold other sets, but none that leads back to it";
                self.diagnostics.push_at(&origin, error(name, problem, help));
            }
        }
    }

    fn is_known(&self, name: &Ident) -> bool {
        self.index_of(name).or(self.others.index_of(&text(name))).is_some()
    }

    fn unknown(&self, name: &Ident) -> syn::Error {
        let text = text(name);
        let help = match self.names.nearest(&text).or_else(|| self.others.nearest(&text)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "declare it, or remove it from the list".into(),
        };
        error(name, format!("`{name}` is no variant, mark, mode or set"), help)
    }

    /// A list that cannot have `^`, with its sets filled in. It is empty if it has had an error.
    fn names_in(&mut self, list: &[Ident], origin: &Origin) -> Vec<Ident> {
        let list = Vec::from_iter(list.iter().cloned().map(Previous::Named));
        let mut names = Vec::new();
        for member in self.expand(&list, origin).unwrap_or_default() {
            match member {
                Previous::Named(name) => names.push(name),
                Previous::Start(caret) => {
                    let problem = "this set has `^`, which only `after` and `not_after` take";
                    self.diagnostics
                        .push_at(origin, error(caret, problem, "take `^` out of the set"));
                }
            }
        }
        names
    }

    /// A list with its sets filled in, or `None` if an error leaves it without members.
    fn expand(&mut self, list: &[Previous], origin: &Origin) -> Option<Vec<Previous>> {
        let mut expanded = Vec::new();
        let mut entered = HashSet::new();
        // Sets may overlap each other, and the rest of the list.
        let mut listed: HashSet<String> = list.iter().map(|it| it.token().to_string()).collect();
        for member in list {
            match member {
                Previous::Named(name) if self.index_of(name).is_some() => {
                    for leaf in self.leaves(vec![member.clone()], &mut entered, name, origin)? {
                        if listed.insert(leaf.token().to_string()) {
                            expanded.push(leaf.with_span(name.span()));
                        }
                    }
                }
                Previous::Named(name) if self.is_misspelt_set(name) => {
                    self.diagnostics.push_at(origin, self.unknown(name));
                    return None;
                }
                _ => expanded.push(member.clone()),
            }
        }
        if expanded.is_empty() { None } else { Some(expanded) }
    }

    /// The later stages report the other unknown names, but they know of no sets to suggest. Until `learn_others`
    /// has run, the lists declare their names.
    fn is_misspelt_set(&self, name: &Ident) -> bool {
        !self.others.all().is_empty()
            && !self.is_known(name)
            && self.names.nearest(&text(name)).is_some()
    }

    /// The members that are no sets, at any depth and in written order. It passes over the sets in `entered`, and
    /// adds the others to it. Returns `None` past the limit, for which it blames `culprit`.
    fn leaves(
        &mut self,
        mut pending: Vec<Previous>,
        entered: &mut HashSet<usize>,
        culprit: &Ident,
        origin: &Origin,
    ) -> Option<Vec<Previous>> {
        if self.copied > MAX_COPIED {
            return None;
        }
        let mut leaves = Vec::new();
        pending.reverse();
        while let Some(member) = pending.pop() {
            self.copied += 1;
            if self.copied > MAX_COPIED {
                let problem = format!(
                    "with `{culprit}`, the uses of sets have over {MAX_COPIED} members in all"
                );
                let help = "each use of a set is a copy: give the rules that it lists one `mark`, or use a mode block";
                self.diagnostics.push_at(origin, error(culprit, problem, help));
                return None;
            }
            let set = if let Previous::Named(name) = &member { self.index_of(name) } else { None };
            match set {
                Some(set) if entered.insert(set) => {
                    pending.extend(self.list[set].members.iter().rev().cloned())
                }
                Some(_) => {}
                None => leaves.push(member),
            }
        }
        Some(leaves)
    }
}

impl Previous {
    fn with_span(mut self, span: Span) -> Self {
        match &mut self {
            Self::Start(caret) => TokenTree::set_span(caret, span),
            Self::Named(name) => name.set_span(span),
        }
        self
    }
}

fn text(name: &Ident) -> String {
    name.unraw().to_string()
}
