//! What a lexer must remember of its tokens: which set the last one is in, and their part in the layout.
//!
//! Variants that no `after` or `not_after` tells apart form a set. The automaton has a start for each
//! mode and each set, and a rule is put in those where it applies.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::{Duty, Modes, Rule, Spec, Target, VariantId};
use crate::Diagnostics;
use crate::automata::ModeId;
use crate::diagnostics::{error, nearest};

/// Each start costs a row in the tables.
const MAX_STARTS: usize = 10_000;

/// A set of variants that all rules treat alike as the previous token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SetId(usize);

impl SetId {
    /// The start of the input, and the variants that no rule names.
    const REST: Self = Self(0);

    /// The start of the automaton in a mode, after a token of this set.
    pub fn start(self, mode: ModeId, mode_count: usize) -> ModeId {
        ModeId::new(self.0 * mode_count + mode.index())
    }
}

/// The history of one lexer.
pub struct History {
    /// The members of each set. The first is left empty.
    pub sets: Vec<Vec<VariantId>>,
    /// The set of each variant.
    pub set_of: Vec<SetId>,
    /// With `layout`, the duty of each variant.
    pub duties: Option<Vec<Option<Duty>>>,
    /// Whether any rule asks for the previous token.
    pub has_previous: bool,
    /// Whether the lexer needs one at all.
    pub is_used: bool,
    named: HashMap<Ident, VariantId>,
}

/// Finds variants by name.
pub(super) struct Names<'a> {
    spec: &'a Spec,
    ids: HashMap<String, VariantId>,
}

impl Names<'_> {
    pub(super) fn find(&self, name: &Ident) -> syn::Result<VariantId> {
        let text = name.unraw().to_string();
        self.ids.get(&text).copied().ok_or_else(|| {
            let known = Vec::from_iter(self.spec.variants.iter().map(|it| it.name.to_string()));
            let help = match nearest(&text, &Vec::from_iter(known.iter().map(String::as_str))) {
                Some(near) => format!("did you mean `{near}`?"),
                None if self.spec.is_rule_list() => {
                    format!("declare it with a rule, or with `{name};`")
                }
                None => "add it to the enum".into(),
            };
            error(name, format!("unknown variant `{name}`"), help)
        })
    }

    /// A variant that can be the previous token.
    pub(super) fn token(&self, name: &Ident) -> syn::Result<VariantId> {
        let id = self.find(name)?;
        let what = match &self.spec.variants[id.0] {
            variant if variant.is_trivia => "trivia",
            variant if variant.is_fallback => "an error",
            variant if variant.is_eof => "the end of the input",
            _ => return Ok(id),
        };
        let help = "name an ordinary variant: the lexer remembers no others";
        Err(error(name, format!("`{name}` is {what}, so it does not count as a token here"), help))
    }
}

impl History {
    /// Sorts the variants into sets, and reports the names that cannot stand where they do.
    pub fn resolve(spec: &Spec, modes: &Modes, diagnostics: &mut Diagnostics) -> Self {
        let lists = || {
            spec.rules.iter().flat_map(|it| it.options.after.iter().chain(&it.options.not_after))
        };
        let has_previous = lists().next().is_some();
        let is_used = has_previous || spec.options.layout.is_some();
        let set_of = vec![SetId::REST; spec.variants.len()];
        let mut history = Self {
            sets: vec![Vec::new()],
            set_of,
            duties: None,
            has_previous,
            is_used,
            named: HashMap::new(),
        };
        if !is_used {
            return history;
        }
        let ids = spec
            .variants
            .iter()
            .enumerate()
            .map(|(index, it)| (it.name.unraw().to_string(), VariantId(index)));
        let names = Names { spec, ids: ids.collect() };
        history.duties =
            spec.options.layout.as_ref().map(|it| it.duties(spec, &names, diagnostics));

        let mut lists_with = vec![Vec::new(); spec.variants.len()];
        for (list, name) in
            lists().enumerate().flat_map(|(at, list)| list.iter().map(move |it| (at, it)))
        {
            if let Some(id) =
                (!diagnostics.are_many()).then(|| diagnostics.take(names.token(name))).flatten()
            {
                history.named.insert(name.clone(), id);
                lists_with[id.0].push(list);
            }
        }
        let mut set_in = HashMap::new();
        for (index, lists) in lists_with.into_iter().enumerate().filter(|(_, it)| !it.is_empty()) {
            let set = *set_in.entry(lists).or_insert(SetId(history.sets.len()));
            history.sets.resize(history.sets.len().max(set.0 + 1), Vec::new());
            history.sets[set.0].push(VariantId(index));
            history.set_of[index] = set;
        }
        let starts = history.sets.len() * modes.names.len();
        if let Some(list) = lists().next().filter(|_| starts > MAX_STARTS) {
            let problem = format!(
                "modes and previous tokens make {starts} starts, and the limit is {MAX_STARTS}"
            );
            diagnostics.report(&list[0], problem, "let more rules share one list of variants");
            history.sets.truncate(1);
            history.named.clear();
        }
        history
    }

    /// The sets after which a rule applies, unless it names a variant that it cannot.
    pub fn sets_of_rule(&self, rule: &Rule) -> Option<Vec<SetId>> {
        let (after, not_after) = (&rule.options.after, &rule.options.not_after);
        let mut applies = vec![after.is_none(); self.sets.len()];
        for (names, does_apply) in [(after, true), (not_after, false)] {
            for name in names.iter().flatten() {
                applies[self.set_of[self.named.get(name)?.0].0] = does_apply;
            }
        }
        Some((0..applies.len()).filter(|&set| applies[set]).map(SetId).collect())
    }

    /// The duty of a variant in the layout.
    pub fn duty(&self, variant: VariantId) -> Option<Duty> {
        self.duties.as_ref()?[variant.0]
    }

    /// Whether a line that has only matches of this rule is blank.
    pub fn leaves_line_blank(&self, spec: &Spec, rule: &Rule) -> bool {
        match rule.target {
            Target::Skip => true,
            Target::Reject(_) => false,
            Target::Variant(id) => {
                rule.options.always_skips
                    || spec.variants[id.0].is_trivia
                    || self.duty(id) == Some(Duty::Newline)
            }
        }
    }

    /// A name for each start of the automaton, such as `Initial` or `Initial after Name, Number`.
    pub fn start_names(&self, spec: &Spec, modes: &Modes) -> Vec<String> {
        const MAX_NAMED: usize = 3;
        let after = |set: &Vec<VariantId>| {
            let names = set.iter().take(MAX_NAMED).map(|id| spec.variants[id.0].name.to_string());
            let names = Vec::from_iter(names.chain((set.len() > MAX_NAMED).then(|| "…".into())));
            if set.is_empty() { String::new() } else { format!(" after {}", names.join(", ")) }
        };
        let in_modes = |after: String| modes.names.iter().map(move |mode| format!("{mode}{after}"));
        self.sets.iter().map(after).flat_map(in_modes).collect()
    }
}
