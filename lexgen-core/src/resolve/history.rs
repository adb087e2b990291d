//! Works out what a lexer must remember of its tokens, for `after` and for `layout`.
//!
//! The lexer does not remember the previous token's variant, but only which *set* that is in. Two
//! variants share a set if every `after` and `not_after` list has both or neither. The automaton has a
//! start state for each pair of a mode and a set, and a rule is put in the starts where it applies.
//!
//! ```text
//! '/' => Div, after = [Name, Number, RParen];        set 0: no token yet, and all other variants
//! '(' => Call, after = [Name];                       set 1: Name
//!                                                    set 2: Number, RParen
//! ```
//!
//! Here `Div` applies after sets 1 and 2, and `Call` after set 1.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::variants::Variants;
use super::{Modes, ResolvedSpec, layout};
use crate::Diagnostics;
use crate::automata::ModeId;
use crate::names::Names;
use crate::spec::{Duty, Spec, VariantId};

/// Each start costs a row in the tables.
const MAX_STARTS: usize = 10_000;

/// A set of variants that all rules treat alike as the previous token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(usize);

impl SetId {
    /// The start of the input, and the variants that no rule names.
    const REST: Self = Self(0);

    /// The start of the automaton in a mode, after a token of this set.
    pub fn start(self, mode: ModeId, mode_count: usize) -> ModeId {
        ModeId::new(self.0 * mode_count + mode.index())
    }
}

/// What a token leaves in the lexer's history.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Trace {
    /// What the lexer adds to the index of its mode, to get the start for the next token.
    pub start_offset: usize,
    /// What the token is to `layout`.
    pub effect: LayoutEffect,
}

/// The runtime's enum of this name, which says what a token is to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum LayoutEffect {
    Close,
    Other,
    Open,
    Trivia,
    Newline,
    Marker,
}

/// The history of one lexer.
pub struct History {
    /// Whether any rule asks for the previous token.
    pub has_previous: bool,
    /// Whether the spec has `layout`.
    pub has_layout: bool,
    /// The variants that `layout` makes by itself.
    pub markers: Vec<(VariantId, Duty)>,
    /// The members of each set. The first is left empty.
    sets: Vec<Vec<VariantId>>,
    all_sets: Rc<[SetId]>,
    /// For each variant, its set and its trace.
    set_of: Vec<SetId>,
    traces: Vec<Trace>,
    variant_names: Names,
}

impl History {
    /// Sorts the variants into sets, and reports the names that cannot stand where they do.
    pub(super) fn resolve(spec: &Spec, modes: &Modes, diagnostics: &mut Diagnostics) -> Self {
        let variants = Variants::of(spec);
        let duties = match &spec.options.layout {
            Some(option) => layout::duties(option, &variants, diagnostics),
            None => vec![None; spec.variants.len()],
        };
        let mut lists = Vec::new();
        for rule in &spec.rules {
            lists.extend(rule.options.after.as_deref());
            lists.extend(rule.options.not_after.as_deref());
        }
        let mut sets = sets_by_lists(&lists, &variants, diagnostics);
        let start_count = sets.len() * modes.names.len();
        if start_count > MAX_STARTS && !lists.is_empty() {
            let problem = format!(
                "modes and previous tokens make {start_count} starts, and the limit is {MAX_STARTS}"
            );
            diagnostics.report(&lists[0][0], problem, "let more rules share one list of variants");
            sets.truncate(1);
        }

        let mut set_of = vec![SetId::REST; spec.variants.len()];
        let mut all_sets = Vec::new();
        for members in &sets {
            let set = SetId(all_sets.len());
            all_sets.push(set);
            for member in members {
                set_of[member.index()] = set;
            }
        }
        let mut traces = Vec::new();
        let mut markers = Vec::new();
        for (index, variant) in spec.variants.iter().enumerate() {
            let effect = match duties[index] {
                _ if variant.is_trivia => LayoutEffect::Trivia,
                Some(Duty::Newline) => LayoutEffect::Newline,
                Some(Duty::Indent | Duty::Dedent) => LayoutEffect::Marker,
                Some(Duty::Open) => LayoutEffect::Open,
                Some(Duty::Close) => LayoutEffect::Close,
                Some(Duty::Ignored) | None => LayoutEffect::Other,
            };
            let start = set_of[index].start(ModeId::new(0), modes.names.len());
            traces.push(Trace { start_offset: start.index(), effect });
            match duties[index] {
                Some(duty) if duty.is_marker() => markers.push((VariantId::new(index), duty)),
                _ => {}
            }
        }
        Self {
            has_previous: !lists.is_empty(),
            has_layout: spec.options.layout.is_some(),
            markers,
            sets,
            all_sets: all_sets.into(),
            set_of,
            traces,
            variant_names: variants.names,
        }
    }

    /// Whether the lexer needs a history at all.
    pub fn is_used(&self) -> bool {
        self.has_previous || self.has_layout
    }

    /// How many sets of previous tokens there are.
    pub fn set_count(&self) -> usize {
        self.sets.len()
    }

    /// What a token of this variant leaves in the history.
    pub fn trace(&self, variant: VariantId) -> Trace {
        self.traces[variant.index()]
    }

    /// The sets after which a rule with these two options applies, or `None` if one of their names has
    /// had an error.
    pub(super) fn sets_after(
        &self,
        after: Option<&[Ident]>,
        not_after: Option<&[Ident]>,
    ) -> Option<Rc<[SetId]>> {
        if after.is_none() && not_after.is_none() {
            return Some(self.all_sets.clone());
        }
        let mut applies = vec![after.is_none(); self.sets.len()];
        for name in after.unwrap_or_default() {
            applies[self.set_named(name)?.0] = true;
        }
        for name in not_after.unwrap_or_default() {
            applies[self.set_named(name)?.0] = false;
        }
        let mut sets = self.all_sets.to_vec();
        sets.retain(|set| applies[set.0]);
        Some(sets.into())
    }

    /// The set of a name in a list. Only a name that has had an error is in no set of its own.
    fn set_named(&self, name: &Ident) -> Option<SetId> {
        let set = self.set_of[self.variant_names.index_of(&name.unraw().to_string())?];
        if set == SetId::REST { None } else { Some(set) }
    }

    /// A name for each start of the automaton, such as `Initial` or `Initial after Name, Number`.
    pub fn start_names(&self, spec: &ResolvedSpec, modes: &Modes) -> Vec<String> {
        const MAX_NAMED: usize = 3;
        let mut names = Vec::new();
        for members in &self.sets {
            let mut after = String::new();
            for member in &members[..members.len().min(MAX_NAMED)] {
                after += if after.is_empty() { " after " } else { ", " };
                after += &spec.variants[member.index()].name.to_string();
            }
            if members.len() > MAX_NAMED {
                after += ", …";
            }
            for mode in &modes.names {
                names.push(format!("{mode}{after}"));
            }
        }
        names
    }
}

/// Groups the variants that stand in the same lists. The first set, of those in no list, is left empty.
fn sets_by_lists(
    lists: &[&[Ident]],
    variants: &Variants,
    diagnostics: &mut Diagnostics,
) -> Vec<Vec<VariantId>> {
    let mut lists_with = vec![Vec::new(); variants.spec.variants.len()];
    for (list, &names) in lists.iter().enumerate() {
        for name in names {
            match variants.find_token(name) {
                Ok(variant) => lists_with[variant.index()].push(list),
                Err(error) => diagnostics.push(error),
            }
        }
    }
    let mut sets = vec![Vec::new()];
    let mut set_of_lists: HashMap<Vec<usize>, usize> = HashMap::new();
    for (variant, lists) in lists_with.into_iter().enumerate() {
        if lists.is_empty() {
            continue;
        }
        let set = *set_of_lists.entry(lists).or_insert(sets.len());
        if set == sets.len() {
            sets.push(Vec::new());
        }
        sets[set].push(VariantId::new(variant));
    }
    sets
}
