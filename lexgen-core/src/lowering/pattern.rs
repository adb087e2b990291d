//! Lowers written patterns to expressions, and copies in the definitions that they name.
//!
//! Each use of a definition is a copy, so a short spec can describe a huge expression. Depth, size and
//! work are therefore counted as the expression is made, and not afterwards.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::cost::{self, Costs};
use super::flags::Flags;
use super::{SetNames, priority, set_names, units};
use crate::automata::expr::Group;
use crate::automata::limits::{MAX_NESTING, MAX_NFA_STATES};
use crate::automata::{Budget, CharSet, Expr, Grammar, Limit, Priority, Unit, Universe};
use crate::diagnostics::error;
use crate::names::Names;
use crate::resolve::ResolvedSpec;
use crate::spec::syntax::{Node, Pattern, SetItem, Text, TextValue};
use crate::spec::{Case, Definition};
use crate::{Diagnostics, Origin};

/// What it costs to copy one node of a definition, and for the later stages to visit it.
const STEPS_PER_NODE: usize = 8;

/// A lowered pattern.
#[derive(Clone)]
pub(super) struct Fragment {
    pub(super) expr: Expr,
    /// Its priority under `ties = logos`.
    pub(super) priority: Priority,
    /// Whether it was written with a lazy repeat. Some, such as `a{1}?`, leave no trace in `expr`.
    pub(super) is_lazy: bool,
}

impl Default for Fragment {
    fn default() -> Self {
        Self { expr: Expr::Concat(Vec::new()), priority: 0, is_lazy: false }
    }
}

/// Why a pattern has no expression.
pub(super) enum Failure {
    /// A mistake at a place of its own.
    At(syn::Error),
    /// It uses something for which an error has been reported.
    Reported,
    TooDeep,
    TooLarge,
    /// The whole spec has passed this limit.
    OverBudget(Limit),
    /// An operand of `!`, `&` or `-` is not a plain language.
    NotPlain,
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Self {
        Self::At(error)
    }
}

pub(super) struct Lowering<'a> {
    pub(super) spec: &'a ResolvedSpec,
    pub(super) costs: Costs,
    diagnostics: &'a mut Diagnostics,
    budget: &'a mut Budget,
    definition_names: Names,
    /// Each definition as it has been lowered under some flags. It is `None` if its error has been reported.
    lowered: HashMap<(String, Case, Flags), Option<Fragment>>,
    /// A cache of single letters, since keywords share their letters and folding case is slow.
    letters: HashMap<(Unit, Case, bool), Expr>,
    /// The definitions being lowered, outermost first.
    open: Vec<&'a Ident>,
    depth: usize,
    /// Definitions can double a pattern at each step, so what they add is counted as it is made.
    size: usize,
    /// Whether the pattern so far has a fragment that is lazy.
    is_lazy: bool,
}

impl<'a> Lowering<'a> {
    /// Lowers each definition once, so that even an unused one has its errors reported.
    pub(super) fn new(
        spec: &'a ResolvedSpec,
        budget: &'a mut Budget,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let mut definition_names = Names::default();
        for definition in &spec.definitions {
            definition_names.push(definition.name.unraw().to_string());
        }
        let mut lowering = Self {
            spec,
            costs: Costs::default(),
            diagnostics,
            budget,
            definition_names,
            lowered: HashMap::new(),
            letters: HashMap::new(),
            open: Vec::new(),
            depth: 0,
            size: 0,
            is_lazy: false,
        };
        for (index, definition) in spec.definitions.iter().enumerate() {
            let name = &definition.name;
            if lowering.definition_names.index_of(&name.unraw().to_string()) == Some(index) {
                let _ = lowering.lower_definition(definition, Case::Sensitive, Flags::default());
            } else {
                let problem = format!("`{name}` is defined twice");
                let error = error(name, problem, "rename or remove one of them");
                lowering.diagnostics.push_at(&definition.origin, error);
            }
        }
        lowering
    }

    /// The names by which to show sets of characters: the definitions that are sets, and then the
    /// Unicode classes that the regexes name.
    pub(super) fn into_names(self, grammar: &Grammar) -> SetNames {
        let named = |Definition { name, .. }: &Definition| {
            let under = |case| self.lowered.get(&(name.to_string(), case, Flags::default()));
            let fragment = under(self.spec.options.case).or(under(Case::Sensitive))?.as_ref()?;
            Some((name.unraw().to_string(), set_names::as_set(&fragment.expr)?))
        };
        let mut sets = Vec::new();
        for definition in &self.spec.definitions {
            sets.extend(named(definition));
        }
        if grammar.universe == Universe::Unicode {
            sets.append(&mut self.costs.classes());
        }
        SetNames::new(sets, grammar)
    }

    /// Counts work. Only the first pattern to pass the limit is blamed.
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.budget.spend(0).map_err(|_| Failure::Reported)?;
        self.budget.spend(steps).map_err(Failure::OverBudget)
    }

    /// Reports a failure. `subject` names the rule or definition that `pattern` belongs to.
    pub(super) fn report(
        &mut self,
        failure: Failure,
        pattern: &Pattern,
        subject: &str,
        origin: &Origin,
    ) {
        let (problem, help) = match failure {
            Failure::At(error) => return self.diagnostics.push_at(origin, error),
            Failure::Reported => return,
            Failure::TooDeep => (
                format!("{subject} nests more than {MAX_NESTING} levels deep"),
                "flatten it, or split it into several rules",
            ),
            Failure::TooLarge => (
                format!("{subject} is too large: {}", Limit::NfaStates(MAX_NFA_STATES)),
                "each use of a definition is a copy of it: use a repeat in place of copies",
            ),
            Failure::OverBudget(limit) => (
                format!("{subject} makes the spec too large: {limit}"),
                "each use of a definition is a copy, and a wide class is slow to fold for case: \
                 use fewer, or raise the limit with `max_states = N`",
            ),
            Failure::NotPlain => (
                format!("{subject} has an anchor, `\\b` or a lazy repeat inside `!`, `&` or `-`"),
                "these work on plain sets of strings: move that part outside the operator",
            ),
        };
        self.diagnostics.push_at(origin, error(pattern, problem, help));
    }

    /// Lowers the pattern or a context of a rule.
    pub(super) fn pattern(&mut self, pattern: &Pattern, case: Case) -> Result<Fragment, Failure> {
        let mut fragment = self.fragment(&pattern.node, case, Flags::default())?;
        if let Node::Literal(text) = &pattern.node {
            fragment.priority = priority::of_literal(&text.value);
        }
        if fragment.is_lazy {
            fragment.expr = fragment.expr.into_lazy();
        }
        Ok(fragment)
    }

    /// Lowers a whole pattern, which may be named within another.
    fn fragment(&mut self, node: &Node, case: Case, flags: Flags) -> Result<Fragment, Failure> {
        let outer_size = std::mem::take(&mut self.size);
        let outer_is_lazy = std::mem::take(&mut self.is_lazy);
        let fragment = match node {
            Node::Regex(text) => self.deeper(|this| this.regex(text, case, flags)),
            _ => self.node(node, case).map(|expr| Fragment {
                priority: priority::of_expr(&expr),
                expr,
                is_lazy: self.is_lazy,
            }),
        };
        self.size = outer_size;
        self.is_lazy = outer_is_lazy;
        fragment.and_then(|fragment| {
            if height(&fragment.expr) > MAX_NESTING { Err(Failure::TooDeep) } else { Ok(fragment) }
        })
    }

    fn node(&mut self, node: &Node, case: Case) -> Result<Expr, Failure> {
        self.deeper(|this| this.node_within_depth(node, case))
    }

    fn deeper<T>(
        &mut self,
        lower: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        if self.depth > MAX_NESTING {
            return Err(Failure::TooDeep);
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        lowered
    }

    fn expr_of(&mut self, fragment: Fragment) -> Expr {
        self.is_lazy |= fragment.is_lazy;
        fragment.expr
    }

    fn node_within_depth(&mut self, node: &Node, case: Case) -> Result<Expr, Failure> {
        let universe = self.spec.options.universe;
        let mut expr = match node {
            Node::Literal(text) => self.literal(text, case)?,
            Node::Regex(text) => {
                let fragment = self.regex(text, case, Flags::default())?;
                self.expr_of(fragment)
            }
            Node::Set { negated, items } => self.set(*negated, items, case)?,
            Node::Any => units::one_of(universe.all(), universe, universe),
            Node::Name(name) => match self.find(&name.unraw().to_string()) {
                Ok(definition) => {
                    let fragment = self.definition(definition, case, Flags::default())?;
                    self.expr_of(fragment)
                }
                Err((problem, help)) => return Err(error(name, problem, help).into()),
            },
            Node::Concat(parts) => Expr::Concat(self.nodes(parts, case)?),
            Node::Union(parts) => Expr::Union(self.nodes(parts, case)?),
            Node::And(parts) => Expr::And(self.nodes(parts, case)?),
            Node::Not(inner) => Expr::Not(Box::new(self.node(inner, case)?)),
            Node::Repeat(inner, repeat) => Expr::Repeat(Box::new(self.node(inner, case)?), *repeat),
            Node::Group(inner, name) => {
                let group = Group { name: name.unraw().to_string(), is_in_regex: false };
                Expr::Group(group.into(), Box::new(self.node(inner, case)?))
            }
            Node::Invalid => return Err(Failure::Reported),
        };
        let is_operation = matches!(node, Node::And(_) | Node::Not(_));
        if is_operation {
            self.spend(self.size)?;
            expr.ungroup();
        }
        if is_operation && (expr.has_looks() || expr.is_lazy()) {
            Err(Failure::NotPlain)
        } else {
            Ok(expr)
        }
    }

    fn nodes(&mut self, nodes: &[Node], case: Case) -> Result<Vec<Expr>, Failure> {
        let mut exprs = Vec::new();
        for node in nodes {
            exprs.push(self.node(node, case)?);
        }
        Ok(exprs)
    }

    /// The definition of a name, or the problem with using it here and the help for that.
    pub(super) fn find(&self, name: &str) -> Result<&'a Definition, (String, String)> {
        if let Some(first) = self.open.iter().position(|open| open.unraw() == name) {
            let cycle: String =
                self.open[first..].iter().map(|open| format!("{open} → ")).collect();
            let help = "a pattern cannot recurse: use a repeat, or modes for things that nest";
            return Err((
                format!("`{name}` is defined in terms of itself: {cycle}{name}"),
                help.into(),
            ));
        }
        if let Some(index) = self.definition_names.index_of(name) {
            return Ok(&self.spec.definitions[index]);
        }
        let help = match self.definition_names.nearest(name) {
            _ if name == "as" => "put the group in parentheses: `(pattern as name)`".into(),
            _ if matches!(name, "skip" | "reject" | "include") && self.spec.is_rule_list() => {
                format!("if `{name}` starts a statement, end the one before it with `;`")
            }
            Some(near) => format!("did you mean `{near}`?"),
            None if self.spec.is_rule_list() => {
                format!(
                    "write `\"{name}\"` to match that text, or define it with `let {name} = …;`"
                )
            }
            None => {
                let attribute = self.spec.options.conventions.attribute;
                format!("define it with `#[{attribute}(subpattern {name} = \"…\")]`")
            }
        };
        Err((format!("unknown definition `{name}`"), help))
    }

    /// A copy of a definition, as it is under these flags.
    pub(super) fn definition(
        &mut self,
        definition: &'a Definition,
        case: Case,
        flags: Flags,
    ) -> Result<Fragment, Failure> {
        self.spend(1)?;
        let fragment = self.lower_definition(definition, case, flags)?.clone();
        let mut nodes = 0;
        fragment.expr.visit(&mut |_| nodes += 1);
        self.size += nodes;
        if self.size > MAX_NFA_STATES {
            self.spend(nodes)?;
            return Err(Failure::TooLarge);
        }
        self.spend(nodes * STEPS_PER_NODE).map(|()| fragment)
    }

    pub(super) fn lower_definition(
        &mut self,
        Definition { name, pattern, origin }: &'a Definition,
        case: Case,
        flags: Flags,
    ) -> Result<&Fragment, Failure> {
        let flags = if matches!(pattern.node, Node::Regex(_)) { flags } else { Flags::default() };
        let key = (name.to_string(), case, flags);
        if let Some(None) = self.lowered.get(&(name.to_string(), Case::Sensitive, Flags::default()))
        {
            return Err(Failure::Reported);
        }
        if !self.lowered.contains_key(&key) {
            self.open.push(name);
            let result = self.fragment(&pattern.node, case, flags);
            self.open.pop();
            let subject = format!("definition `{name}`");
            let fragment =
                result.map_err(|failure| self.report(failure, pattern, &subject, origin)).ok();
            self.lowered.insert(key.clone(), fragment);
        }
        self.lowered[&key].as_ref().ok_or(Failure::Reported)
    }

    /// Whether a literal holds characters or bytes. In a lexer of text, bytes beyond ASCII are an error.
    pub(super) fn kind(&self, text: &Text) -> syn::Result<Universe> {
        match &text.value {
            TextValue::Chars(_) => Ok(Universe::Unicode),
            TextValue::Bytes(bytes)
                if bytes.is_ascii() || self.spec.options.universe == Universe::Bytes =>
            {
                Ok(Universe::Bytes)
            }
            TextValue::Bytes(_) => Err(error(
                &text.token,
                "this literal holds bytes, but the lexer reads characters",
                format!(
                    "write it without `b`, or add `#[{}(utf8 = false)]` to lex bytes",
                    self.spec.options.conventions.attribute
                ),
            )),
        }
    }

    fn literal(&mut self, text: &Text, case: Case) -> Result<Expr, Failure> {
        let kind = self.kind(text)?;
        let lexer = self.spec.options.universe;
        let letter = |unit| {
            let lower =
                || units::one_of(units::fold(CharSet::single(unit), case, kind), kind, lexer);
            self.letters.entry((unit, case, kind == Universe::Bytes)).or_insert_with(lower).clone()
        };
        Ok(Expr::Concat(text.value.units().into_iter().map(letter).collect()))
    }

    fn set(&mut self, negated: bool, items: &[SetItem], case: Case) -> Result<Expr, Failure> {
        let lexer = self.spec.options.universe;
        let mut ranges = Vec::new();
        // Whether the members beyond ASCII are characters or bytes, once there is one.
        let mut beyond_ascii = None;
        for item in items {
            let texts = match item {
                SetItem::Each(text) => {
                    ranges.extend(text.value.units().into_iter().map(|unit| (unit, unit)));
                    [text, text]
                }
                SetItem::Range(low, high) => {
                    ranges.extend(low.value.units().into_iter().zip(high.value.units()));
                    [low, high]
                }
            };
            for text in
                texts.into_iter().filter(|text| text.value.units().iter().any(|&unit| unit >= 0x80))
            {
                let kind = self.kind(text)?;
                if *beyond_ascii.get_or_insert(kind) != kind {
                    let problem = "a set cannot mix bytes and characters beyond ASCII";
                    return Err(error(&text.token, problem, "write two sets, joined by `|`").into());
                }
            }
        }
        let kind = beyond_ascii.unwrap_or(lexer);
        let set = CharSet::new(ranges);
        let folding = if case == Case::Ignore { cost::of_folding(&set) } else { 0 };
        self.spend(folding + cost::of_ranges(set.ranges().len(), lexer))?;
        let set = units::fold(set, case, kind);
        Ok(units::one_of(if negated { set.complement(kind) } else { set }, kind, lexer))
    }
}

fn height(expr: &Expr) -> usize {
    let own = usize::from(!matches!(expr, Expr::Group(group, _) if group.is_in_regex));
    expr.children().iter().map(|child| own + height(child)).max().unwrap_or(0)
}
