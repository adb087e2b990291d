//! Works out what a lexer must remember of its tokens, for `after` and for `layout`.
//!
//! The lexer does not remember the previous token's variant or mark, but only which *set* that is in. Two
//! marks share a set if every `after` and `not_after` list has both or neither. The automaton has a start
//! state for each pair of a mode and a set, and a rule is put in the starts where it applies.
//!
//! ```text
//! '/' => Div, after = [Name, Number, RParen];        set 0: no token yet, and all other variants
//! '(' => Call, after = [Name];                       set 1: Name
//!                                                    set 2: Number, RParen
//! ```
//!
//! Here `Div` applies after sets 1 and 2, and `Call` after set 1. Set 0 always has the start of the input.

use std::rc::Rc;

use proc_macro2::Ident;

use super::marks::{MarkId, Marks};
use super::variants::Variants;
use super::{Modes, layout};
use crate::automata::ModeId;
use crate::automata::interner::Interner;
use crate::diagnostics::error;
use crate::spec::{Duty, Previous, Spec, VariantId};
use crate::{Diagnostics, Origin};

/// Each start costs a row in the tables.
const MAX_STARTS: usize = 10_000;

/// A set of marks that all rules treat alike as the previous token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(usize);

impl SetId {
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
    /// For each variant, what `layout` makes of it.
    duties: Vec<Option<Duty>>,
    traces: Vec<Trace>,
    marks: Marks,
    /// For each set, those of its members that some list names.
    sets: Vec<Vec<MarkId>>,
    all_sets: Rc<[SetId]>,
    /// For each mark its set, unless it has had an error.
    set_of: Vec<Option<SetId>>,
    mode_count: usize,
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
            for members in rule.options.after.iter().chain(&rule.options.not_after) {
                lists.push(List { members, origin: &rule.origin });
            }
        }
        let marks = Marks::of(spec);
        let lists_with = lists_with_each(&lists, &marks, &variants, diagnostics);
        let (mut sets, mut set_of) = sets_by_lists(&lists_with);
        let mode_count = modes.names.len();
        let start_count = sets.len() * mode_count;
        if start_count > MAX_STARTS && !lists.is_empty() {
            let problem = format!(
                "modes and previous tokens make {start_count} starts, and the limit is {MAX_STARTS}"
            );
            let help = "let more rules share one list of variants";
            let List { members, origin } = lists[0];
            diagnostics.push_at(origin, error(members[0].token(), problem, help));
            sets.truncate(1);
            set_of.fill(None);
        }

        let mut all_sets = Vec::new();
        for index in 0..sets.len() {
            all_sets.push(SetId(index));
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
                Some(Duty::Reset | Duty::Ignored) | None => LayoutEffect::Other,
            };
            let set = set_of[MarkId::of_variant(VariantId::new(index)).0];
            traces.push(Trace { start_offset: set.map_or(0, |set| set.0 * mode_count), effect });
            match duties[index] {
                Some(duty) if duty.is_marker() => markers.push((VariantId::new(index), duty)),
                _ => {}
            }
        }
        Self {
            has_previous: !lists.is_empty(),
            has_layout: spec.options.layout.is_some(),
            markers,
            duties,
            traces,
            marks,
            sets,
            all_sets: all_sets.into(),
            set_of,
            mode_count,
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

    /// What `layout` makes of a variant.
    pub(super) fn duty(&self, variant: VariantId) -> Option<Duty> {
        self.duties[variant.index()]
    }

    /// What a mark adds to the index of the mode, to give the next token's start.
    pub(super) fn start_offset(&self, mark: &Ident) -> Option<usize> {
        Some(self.set_of[self.marks.id(mark)?.0]?.0 * self.mode_count)
    }

    /// The sets after which a rule with these two options applies, or `None` if one of their names has
    /// had an error.
    pub(super) fn sets_after(
        &self,
        after: Option<&[Previous]>,
        not_after: Option<&[Previous]>,
    ) -> Option<Rc<[SetId]>> {
        if after.is_none() && not_after.is_none() {
            return Some(self.all_sets.clone());
        }
        let mut applies = vec![after.is_none(); self.sets.len()];
        for member in after.unwrap_or_default() {
            applies[self.set_of_member(member)?.0] = true;
        }
        for member in not_after.unwrap_or_default() {
            applies[self.set_of_member(member)?.0] = false;
        }
        let mut sets = self.all_sets.to_vec();
        sets.retain(|set| applies[set.0]);
        Some(sets.into())
    }

    /// The set of a list's member. If that member has had an error, it is in the set of those that no list
    /// names.
    fn set_of_member(&self, member: &Previous) -> Option<SetId> {
        let set = self.set_of[self.marks.of_previous(member)?.0]?;
        if self.sets[set.0].is_empty() { None } else { Some(set) }
    }

    /// A name for each start of the automaton, such as `Initial` or `Initial after Name, Number`.
    pub fn start_names(&self, modes: &Modes) -> Vec<String> {
        const MAX_NAMED: usize = 3;
        let mut names = Vec::new();
        for members in &self.sets {
            let mut after = String::new();
            for &member in &members[..members.len().min(MAX_NAMED)] {
                after += if after.is_empty() { " after " } else { ", " };
                after += self.marks.name(member);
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

/// The value of an `after` or a `not_after`, and the place of its rule.
struct List<'s> {
    members: &'s [Previous],
    origin: &'s Origin,
}

/// For each mark, the indices of the lists that name it.
fn lists_with_each(
    lists: &[List],
    marks: &Marks,
    variants: &Variants,
    diagnostics: &mut Diagnostics,
) -> Vec<Vec<usize>> {
    let mut lists_with = vec![Vec::new(); marks.count()];
    for (list, &List { members, origin }) in lists.iter().enumerate() {
        for member in members {
            let mark = match member {
                Previous::Start(_) => Ok(MarkId::START),
                Previous::Named(name) => marks.find(name, variants),
            };
            match mark {
                Ok(mark) => lists_with[mark.0].push(list),
                Err(error) => diagnostics.push_at(origin, error),
            }
        }
    }
    // A list or a name that was not understood may be the very one that uses a mark.
    if diagnostics.is_empty() {
        marks.report_unused(&lists_with, variants, diagnostics);
    }
    lists_with
}

/// Groups the marks that stand in the same lists. Returns the listed members of each set, and each mark's set.
fn sets_by_lists(lists_with: &[Vec<usize>]) -> (Vec<Vec<MarkId>>, Vec<Option<SetId>>) {
    let mut sets = Vec::new();
    let mut set_of = Vec::new();
    let mut interner = Interner::default();
    for (mark, lists) in lists_with.iter().enumerate() {
        let set = interner.intern(lists.clone());
        if set == sets.len() {
            sets.push(Vec::new());
        }
        if !lists.is_empty() {
            sets[set].push(MarkId(mark));
        }
        set_of.push(Some(SetId(set)));
    }
    (sets, set_of)
}
