//! From a rule's pattern and options to its second pass: where its groups lie, what closes it, and
//! what fills its fields. The MDD knows nothing of these.

mod closer;
mod fields;
mod offsets;

use std::collections::HashSet;

pub use closer::{Closer, Piece};
pub use fields::{Fill, Reading, Source};

use crate::automata::expr::Group;
use crate::automata::groups::GroupTable;
pub use crate::automata::groups::Offset;
use crate::automata::{Budget, Expr, RuleId};
use crate::spec::{Rule, Spec, Target};
use crate::{Diagnostics, check};

/// What follows the match of one rule.
pub struct Parts {
    /// How to find the groups that are used.
    pub groups: Groups,
    /// Its `until`.
    pub closer: Option<Closer>,
    /// What goes in each field. It is empty if the token is made as any other is.
    pub fills: Vec<Fill>,
}

/// How to find the groups of a match.
pub enum Groups {
    /// The start and the end of each are always so far from an end of the match.
    Fixed(Vec<Offset>),
    /// They take a walk.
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

/// A group that is used, by its place among those.
#[derive(Clone, Copy)]
pub struct GroupId(pub usize);

/// One rule's pattern, and the groups of it that have been asked for.
struct Grouped<'a> {
    spec: &'a Spec,
    rule: &'a Rule,
    expr: &'a Expr,
    groups: Vec<&'a Group>,
    used: Vec<String>,
}

impl<'a> Grouped<'a> {
    fn group(&self, name: &str) -> Option<&'a Group> {
        self.groups.iter().copied().find(|group| group.name == name)
    }

    fn use_group(&mut self, name: &str) -> Option<GroupId> {
        self.group(name)?;
        Some(GroupId(self.used.iter().position(|used| used == name).unwrap_or_else(|| {
            self.used.push(name.to_owned());
            self.used.len() - 1
        })))
    }

    /// The problem with a name that is no group's, and the help for it.
    fn no_group(&self, name: &str) -> (String, String) {
        let known = Vec::from_iter(self.groups.iter().map(|group| group.name.as_str()));
        let help = match crate::diagnostics::nearest(name, &known) {
            Some(near) => format!("did you mean `{near}`?"),
            None if self.spec.is_rule_list() => {
                format!("name a part as `(… as {name})`, outside any `!`, `&` or `-`")
            }
            None => format!("name a part of a regex as `(?<{name}>…)`"),
        };
        (format!("{} has no group `{name}`", self.spec.describe(self.rule)), help)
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

/// The parts of each rule that has any. `patterns` has the groups of the rules that may use them.
/// A rule with an error is marked as broken.
pub(crate) fn of_rules(
    spec: &mut Spec,
    patterns: &[Option<Expr>],
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Vec<Option<Parts>> {
    let mut in_variant = HashSet::new();
    for (rule, expr) in spec.rules.iter().zip(patterns) {
        if let (Target::Variant(id), Some(expr)) = (&rule.target, expr) {
            in_variant
                .extend(groups_in(expr).into_iter().map(|group| (id.index(), group.name.as_str())));
        }
    }
    let mut all = Vec::new();
    for (index, expr) in patterns.iter().enumerate() {
        let rule = &spec.rules[index];
        let is_named_by_any_rule = |name: &str| matches!(rule.target, Target::Variant(id) if in_variant.contains(&(id.index(), name)));
        let parts = expr.as_ref().and_then(|expr| {
            let mut grouped =
                Grouped { spec, rule, expr, groups: groups_in(expr), used: Vec::new() };
            let closer = diagnostics.take(grouped.closer())?;
            let fills = diagnostics.take(grouped.fills(&is_named_by_any_rule))?;
            let (names, universe) = (&grouped.used, spec.options.universe);
            let groups = match offsets::of_groups(expr, names, &spec.options) {
                Some(offsets) => Ok(Groups::Fixed(offsets)),
                None => GroupTable::build(expr, names, universe, budget)
                    .map(Box::new)
                    .map(Groups::Walked),
            };
            let report = |limit: crate::automata::Limit| {
                check::report_too_large(spec, limit.by(RuleId::new(index)), diagnostics)
            };
            Some(Parts { groups: groups.map_err(report).ok()?, closer, fills })
        });
        let is_broken = parts.is_none() && spec.may_use_groups(rule);
        spec.rules[index].options.is_broken |= is_broken;
        all.push(parts.filter(|parts| parts.closer.is_some() || !parts.fills.is_empty()));
    }
    all
}
