//! The resolved form of a rule: where it applies, and what follows its match.

use std::rc::Rc;

use proc_macro2::TokenStream;

use super::{History, LayoutEffect, Modes, SetId, Trace};
use crate::automata::{ModeId, Priority};
use crate::parts::Parts;
use crate::spec::{self, Duty, ModeChange, RuleOptions, Target, Variant};

/// One rule, with its names resolved.
///
/// After a match, the lexer applies these fields in order: `parts` and `extend` find the token's groups
/// and its end, `mode_change` changes the mode, `callback` or `target` gives the item, and `trace` and `mark`
/// are noted.
pub struct Rule {
    /// The rule as it is written. `lowering` reads its patterns, and `parts` its options for groups.
    /// Other stages use it only to point to it, or to show it.
    pub written: spec::Rule,
    /// Its variant's name, or `skip` or `reject`.
    pub name: String,
    /// Its pattern, on one short line.
    pub pattern: String,
    /// What messages call its variant, if the spec says.
    pub shown_as: Option<String>,
    /// Whether an error has been reported for the rule. Any further error could be a mere consequence.
    pub is_broken: bool,

    /// The modes in which it applies.
    pub modes: Rc<[ModeId]>,
    /// The sets of previous tokens after which it applies.
    pub after: Rc<[SetId]>,
    /// Its rank among equally long matches. If that is not written, `lowering` works it out.
    pub priority: Priority,

    /// Its groups, its closer, and what fills its fields. The `parts` stage adds these.
    pub parts: Option<Parts>,
    /// The function that finds the end of the token.
    pub extend: Option<TokenStream>,
    /// How it changes the mode.
    pub mode_change: Option<ModeChange<ModeId>>,
    /// The expression that decides on the item.
    pub callback: Option<TokenStream>,
    /// What it produces.
    pub target: Target,
    /// Whether its variant has any fields.
    pub has_fields: bool,
    /// What its token leaves in the lexer's history, if it produces a token.
    pub trace: Option<Trace>,
    /// With `mark`, the [`Trace::start_offset`] that its match leaves, whatever becomes of that match.
    pub mark: Option<usize>,
    /// Whether its variant is in the layout's `reset`.
    pub resets: bool,
    /// Whether it may pop on an empty match. `lowering` works that out.
    pub pops_on_empty: bool,
}

/// What settles a tie between two rules.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Advantage {
    Priority,
    Literal,
    Order,
}

impl Rule {
    /// Resolves a rule. `own_modes` is `None` if it names an unknown mode.
    pub(super) fn new(
        written: spec::Rule,
        own_modes: Option<Rc<[ModeId]>>,
        variants: &[Variant],
        modes: &Modes,
        history: &History,
    ) -> Self {
        // Every option is named, so that a new one cannot be overlooked.
        let RuleOptions {
            callback,
            priority,
            after,
            not_after,
            mark,
            mode_change,
            extend,
            modes: _,
            // `lowering` reads these.
            case: _,
            followed_by: _,
            not_followed_by: _,
            closer_followed_by: _,
            // `parts` reads these, since their meaning depends on the pattern's groups.
            capture: _,
            radix: _,
            separator: _,
            unescape: _,
            until: _,
            nested: _,
            placement: _,
            is_exclusive: _,
            or_end: _,
            escape: _,
            // Only the command gives warnings.
            allowed: _,
            given: _,
            is_broken,
        } = &written.options;
        let variant_id = written.target.variant();
        let variant = variant_id.map(|id| &variants[id.index()]);
        let after = history.sets_after(after.as_deref(), not_after.as_deref());
        let has_unknown_name = own_modes.is_none() || after.is_none();
        Self {
            name: match &written.target {
                Target::Variant(id) => variants[id.index()].name.to_string(),
                Target::Skip => "skip".into(),
                Target::Reject(_) => "reject".into(),
            },
            pattern: written.pattern.abridged(),
            shown_as: variant.and_then(|variant| variant.shown_as.clone()),
            is_broken: *is_broken || written.pattern.is_invalid() || has_unknown_name,
            modes: own_modes.unwrap_or_default(),
            after: after.unwrap_or_default(),
            priority: priority.unwrap_or(0),
            parts: None,
            extend: extend.clone(),
            mode_change: mode_change.as_ref().and_then(|change| modes.resolve_change(change)),
            callback: callback.clone(),
            target: written.target.clone(),
            has_fields: variant.is_some_and(|variant| !variant.fields.is_empty()),
            trace: variant_id.map(|id| history.trace(id)),
            mark: mark.as_ref().and_then(|mark| history.start_offset(mark)),
            resets: variant_id.and_then(|id| history.duty(id)) == Some(Duty::Reset),
            pops_on_empty: false,
            written,
        }
    }

    /// A rule that stands for a regex outside any spec. It does nothing but yield a `Match`.
    #[cfg(feature = "textbook")]
    pub fn of_lone_regex(pattern: String) -> Self {
        let (spec, mut diagnostics) = spec::from_rule_list(quote::quote!(enum Regex; _ => Match;));
        let (mut spec, ..) = super::resolve(spec, &mut diagnostics);
        Self { pattern, ..spec.rules.remove(0) }
    }

    /// Whether its token is skipped unless the lexer keeps trivia.
    pub fn is_trivia(&self) -> bool {
        self.effect() == Some(LayoutEffect::Trivia)
    }

    /// Whether a lexer that keeps no trivia skips its matches.
    pub fn is_skipped(&self) -> bool {
        self.target == Target::Skip || self.is_trivia()
    }

    /// What its token is to `layout`, if it produces a token.
    pub fn effect(&self) -> Option<LayoutEffect> {
        Some(self.trace?.effect)
    }

    /// Whether `layout` takes a line for blank if it has only matches of this rule.
    pub fn leaves_line_blank(&self) -> bool {
        self.is_skipped() || self.effect() == Some(LayoutEffect::Newline)
    }

    /// Whether the token goes on past the match, by `until` or `extend`.
    pub fn is_lengthened(&self) -> bool {
        self.extend.is_some() || self.parts.as_ref().is_some_and(|parts| parts.closer.is_some())
    }

    /// Whether it does more after its match than make its variant from its text.
    pub fn has_own_code(&self) -> bool {
        let runs_code = self.callback.is_some() || self.extend.is_some();
        runs_code || self.mode_change.is_some() || self.parts.is_some()
    }

    /// Why this rule wins when `loser` matches the same text.
    pub fn advantage_over(&self, loser: &Self) -> Advantage {
        if self.priority != loser.priority {
            Advantage::Priority
        } else if self.is_literal_against_pattern(loser) {
            Advantage::Literal
        } else {
            Advantage::Order
        }
    }

    /// Whether this rule is a literal and the other is not, as with a keyword and an identifier.
    pub fn is_literal_against_pattern(&self, other: &Self) -> bool {
        self.written.pattern.literal().is_some() && other.written.pattern.literal().is_none()
    }

    /// Says how to keep this rule from matching past the opener of a rule with `until` or `extend`.
    pub fn help_to_spare(&self, opener: &Self) -> String {
        let spared = self.written.pattern.without_opener(&opener.written.pattern);
        let name = self.target_name();
        format!("only the opener competes, so leave it out of {name}, with the pattern `{spared}`")
    }

    /// For each of these rules, what messages call its variant.
    pub fn shown_names(rules: &[Self]) -> Vec<Option<&str>> {
        rules.iter().map(|rule| rule.shown_as.as_deref()).collect()
    }

    /// What the rule produces, for use in a sentence.
    pub fn target_name(&self) -> String {
        match self.target {
            Target::Variant(_) => format!("`{}`", self.name),
            Target::Skip | Target::Reject(_) => format!("a {} rule", self.name),
        }
    }

    /// The rule, for use in a sentence.
    pub fn describe(&self) -> String {
        format!("rule `{}` ({})", self.name, self.pattern)
    }
}

impl Advantage {
    /// The reason, in words that can follow the winner's name and a comma.
    pub fn clause(self) -> &'static str {
        match self {
            Self::Priority => "which has a higher priority",
            Self::Literal => "since a literal beats a pattern",
            Self::Order => "which is written first",
        }
    }
}
