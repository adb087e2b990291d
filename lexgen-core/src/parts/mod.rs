//! Works out the parts of a rule's token: where its groups lie, what closes it, and what fills its fields.
//!
//! The MDD knows nothing of these. It only finds the match, and a second pass over that match finds the
//! parts. For `re(r"(?<tag>\$\w*\$)") => Quote { body: &'s str }, until = "{tag}"` the parts are the
//! group `tag`, a closer that repeats it, and the text before that closer as the source of `body`.

mod closer;
mod context;
mod fields;
mod given_back;
mod offsets;

use std::collections::HashSet;

pub use closer::{Closer, Piece};
pub use context::Context;
pub use fields::{Conversion, Source};

use crate::automata::expr::Group;
use crate::automata::groups::GroupTable;
pub use crate::automata::groups::Offset;
use crate::automata::{Budget, Expr};
use crate::resolve::{ResolvedSpec, Rule};
use crate::spec::RuleOption;
use crate::{Diagnostics, check};

/// The parts of one rule's token.
pub struct Parts {
    /// How to find the groups that the closer and the fields use.
    pub groups: Groups,
    /// Its `until`.
    pub closer: Option<Closer>,
    /// The text for each field. It is empty if the token is made as one without parts is.
    pub sources: Vec<Source>,
    /// How those texts become values.
    pub conversion: Conversion,
}

/// How to find the groups of a match.
pub enum Groups {
    /// The start and the end of each group are always the same distance from an end of the match.
    Fixed(Vec<Offset>),
    /// A tagged DFA must read the match again.
    Walked(Box<GroupTable>),
}

impl Groups {
    /// How many offsets the answer has: the start and the end of each group.
    pub fn border_count(&self) -> usize {
        match self {
            Self::Fixed(offsets) => offsets.len(),
            Self::Walked(table) => table.border_count,
        }
    }

    /// How many offsets it takes to find the answer.
    pub fn register_count(&self) -> usize {
        match self {
            Self::Fixed(offsets) => offsets.len(),
            Self::Walked(table) => table.register_count,
        }
    }
}

/// A group that is used. The groups of a rule are numbered in the order of their first use.
#[derive(Clone, Copy, PartialEq)]
pub struct GroupId(pub usize);

/// The expressions of a rule that this stage reads.
pub(crate) struct Exprs {
    /// Its pattern, which still has its groups.
    pub(crate) with_groups: Expr,
    /// Its `closer_followed_by`.
    pub(crate) closer_context: Option<Expr>,
}

/// One rule's expression, and those of its groups that the closer and the fields have asked for.
struct Grouped<'a> {
    spec: &'a ResolvedSpec,
    rule: &'a Rule,
    expr: &'a Expr,
    closer_context: Option<&'a Expr>,
    groups: Vec<&'a Group>,
    used: Vec<String>,
}

/// The name of each group in any rule, with the index of that rule's variant.
type GroupsOfVariants<'a> = HashSet<(usize, &'a str)>;

/// Whether the groups in a rule's pattern could matter: it has named fields, or an option of this stage.
pub(crate) fn may_use_groups(spec: &ResolvedSpec, rule: &Rule) -> bool {
    let fields = spec.variant_of(rule).map(|variant| &variant.fields);
    let has = |options| rule.written.options.first_of(options).is_some();
    matches!(fields, Some(syn::Fields::Named(_))) || has(fields::OPTIONS) || has(closer::OPTIONS)
}

/// Gives each rule its parts, if it has any, or marks it as broken. `exprs` has the expressions of
/// each sound rule that [may use its groups](may_use_groups).
pub(crate) fn add_to_rules(
    spec: &mut ResolvedSpec,
    exprs: &[Option<Exprs>],
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) {
    debug_assert_eq!(exprs.len(), spec.rules.len());
    let mut of_variants = GroupsOfVariants::new();
    for (index, exprs) in exprs.iter().enumerate() {
        let Some(exprs) = exprs else { continue };
        let Some(variant) = spec.rules[index].target.variant() else { continue };
        for group in groups_in(&exprs.with_groups) {
            of_variants.insert((variant.index(), &group.name));
        }
    }
    for (index, exprs) in exprs.iter().enumerate() {
        let rule = &spec.rules[index];
        // Only the first rule to pass the limit is blamed.
        let exprs = if budget.spend(0).is_ok() { exprs } else { &None };
        let Some(Exprs { with_groups: expr, closer_context }) = exprs else {
            spec.rules[index].is_broken |= may_use_groups(spec, rule);
            continue;
        };
        let closer_context = closer_context.as_ref();
        let grouped =
            Grouped { spec, rule, expr, closer_context, groups: groups_in(expr), used: Vec::new() };
        match grouped.into_parts(&of_variants, budget) {
            Ok(parts) => spec.rules[index].parts = parts,
            Err(error) => {
                diagnostics.push_at(&rule.written.origin, error);
                spec.rules[index].is_broken = true;
            }
        }
    }
}

impl<'a> Grouped<'a> {
    fn into_parts(
        mut self,
        of_variants: &GroupsOfVariants,
        budget: &mut Budget,
    ) -> syn::Result<Option<Parts>> {
        budget.spend(self.cost_of_lookups()).map_err(|limit| check::too_large(self.rule, limit))?;
        let closer = self.closer(budget)?;
        let sources = self.sources(of_variants)?;
        if closer.is_none() && sources.is_empty() {
            return Ok(None);
        }
        let groups = match offsets::of_groups(self.expr, &self.used, &self.spec.options) {
            Some(offsets) => Groups::Fixed(offsets),
            None => {
                match GroupTable::build(self.expr, &self.used, self.spec.options.universe, budget) {
                    Ok(table) => Groups::Walked(Box::new(table)),
                    Err(limit) => return Err(check::too_large(self.rule, limit)),
                }
            }
        };
        Ok(Some(Parts { groups, closer, sources, conversion: Conversion::of(self.rule) }))
    }

    /// Each field, and each group in the closer or the escape, is sought in the whole expression.
    fn cost_of_lookups(&self) -> usize {
        const NODES_PER_STEP: usize = 16;
        let mut lookups = self.spec.variant_of(self.rule).map_or(0, |variant| variant.fields.len());
        let options = &self.rule.written.options;
        for text in options.until.iter().chain(&options.escape) {
            lookups += text.value.bytes().iter().filter(|&&byte| byte == b'{').count();
        }
        let mut nodes = 0;
        self.expr.visit(&mut |_| nodes += 1);
        lookups * nodes / NODES_PER_STEP
    }

    /// The name of the first of these options that the rule has.
    fn given(&self, options: &[RuleOption]) -> Option<&'a proc_macro2::TokenTree> {
        self.rule.written.options.first_of(options)
    }

    fn group(&self, name: &str) -> Option<&'a Group> {
        self.groups.iter().find(|group| group.name == name).copied()
    }

    fn use_group(&mut self, name: &str) -> Option<GroupId> {
        self.group(name)?;
        if let Some(index) = self.used.iter().position(|used| used == name) {
            return Some(GroupId(index));
        }
        self.used.push(name.to_owned());
        Some(GroupId(self.used.len() - 1))
    }

    /// The error for a name that is no group's, at these tokens.
    fn no_group(&self, tokens: &dyn quote::ToTokens, name: &str) -> syn::Error {
        let mut known = Vec::new();
        for group in &self.groups {
            known.push(group.name.as_str());
        }
        let help = match crate::diagnostics::nearest(name, &known) {
            Some(near) => format!("did you mean `{near}`?"),
            None if self.spec.is_rule_list() => {
                format!("name a part as `(… as {name})`, outside any `!`, `&` or `-`")
            }
            None => format!("name a part of a regex as `(?<{name}>…)`"),
        };
        crate::diagnostics::error(
            tokens,
            format!("{} has no group `{name}`", self.rule.describe()),
            help,
        )
    }
}

fn groups_in(expr: &Expr) -> Vec<&Group> {
    let mut groups = Vec::new();
    expr.visit(&mut |part| {
        if let Expr::Group(group, _) = part {
            groups.push(&**group);
        }
    });
    groups
}
