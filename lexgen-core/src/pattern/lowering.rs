//! Lowers written patterns to expressions, filling in the definitions that they name.

use std::collections::HashMap;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::ext::IdentExt;

use super::references::{self, Reference};
use super::regex::{self, PLACEHOLDER, Reading, RegexError};
use super::{priority, units};
use crate::Diagnostics;
use crate::automata::limits::{MAX_NESTING, MAX_NFA_STATES};
use crate::automata::{CharSet, Expr, Limit, Priority, Unit, Universe};
use crate::diagnostics::{error, nearest};
use crate::spec::syntax::{Node, Pattern, SetItem, Text, TextValue};
use crate::spec::{Case, Definition, EnumOptions, Spec};

/// Why a pattern has no expression.
pub(super) enum Failure {
    /// A mistake at a place of its own.
    At(syn::Error),
    /// It uses something for which an error has been reported.
    Reported,
    TooDeep,
    TooLarge,
    /// An operand of `!`, `&` or `-` is not a plain language.
    NotPlain,
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Self {
        Self::At(error)
    }
}

pub(super) struct Lowering<'a> {
    spec: &'a Spec,
    diagnostics: &'a mut Diagnostics,
    /// `None` for a definition whose error has been reported.
    definitions: HashMap<(String, Case), Option<Expr>>,
    /// Keywords share their letters, and folding a letter is slow.
    letters: HashMap<(Unit, Case, bool), Expr>,
    /// The definitions being lowered, outermost first.
    open: Vec<&'a Ident>,
    depth: usize,
    /// Definitions can double a pattern at each step, so what they add is counted as it is made.
    size: usize,
}

impl<'a> Lowering<'a> {
    /// Lowers each definition once, so that even an unused one has its errors reported.
    pub(super) fn new(spec: &'a Spec, diagnostics: &'a mut Diagnostics) -> Self {
        let (definitions, letters) = (HashMap::new(), HashMap::new());
        let mut lowering =
            Self { spec, diagnostics, definitions, letters, open: vec![], depth: 0, size: 0 };
        for (index, definition) in spec.definitions.iter().enumerate() {
            let name = &definition.name;
            if spec.definitions[..index].iter().any(|earlier| earlier.name == *name) {
                let problem = format!("`{name}` is defined twice");
                lowering.diagnostics.report(name, problem, "rename or remove one of them");
            } else {
                lowering.size = 0;
                let _ = lowering.definition(definition, Case::Sensitive);
            }
        }
        lowering
    }

    /// Reports a failure. `subject` names the rule or definition that `pattern` belongs to.
    pub(super) fn report(&mut self, failure: Failure, pattern: &Pattern, subject: &str) {
        let (problem, help) = match failure {
            Failure::At(error) => return self.diagnostics.push(error),
            Failure::Reported => return,
            Failure::TooDeep => (
                format!("{subject} nests more than {MAX_NESTING} levels deep"),
                "flatten it, or split it into several rules",
            ),
            Failure::TooLarge => (
                format!("{subject} is too large: {}", Limit::NfaStates(MAX_NFA_STATES)),
                "each use of a definition is a copy of it: use a repeat in place of copies",
            ),
            Failure::NotPlain => (
                format!("{subject} has an anchor, `\\b` or a lazy repeat inside `!`, `&` or `-`"),
                "these work on plain sets of strings: move that part outside the operator",
            ),
        };
        self.diagnostics.report(pattern, problem, help);
    }

    /// Lowers the pattern or a context of a rule. With it comes its priority under `ties = logos`.
    pub(super) fn pattern(
        &mut self,
        pattern: &Pattern,
        case: Case,
    ) -> Result<(Expr, Priority), Failure> {
        self.size = 0;
        let (expr, priority) = match &pattern.node {
            Node::Literal(text) => {
                (self.literal(text, case)?, Some(priority::of_literal(&text.value)))
            }
            Node::Regex(text) => self.regex(text, case)?,
            other => (self.node(other, case)?, None),
        };
        let expr = within_nesting(expr)?;
        let priority = priority.unwrap_or_else(|| priority::of_expr(&expr));
        Ok((expr, priority))
    }

    fn node(&mut self, node: &Node, case: Case) -> Result<Expr, Failure> {
        if self.depth > MAX_NESTING {
            return Err(Failure::TooDeep);
        }
        self.depth += 1;
        let expr = self.node_within_depth(node, case);
        self.depth -= 1;
        expr
    }

    fn node_within_depth(&mut self, node: &Node, case: Case) -> Result<Expr, Failure> {
        let universe = self.spec.options.universe;
        let expr = match node {
            Node::Literal(text) => self.literal(text, case)?,
            Node::Regex(text) => self.regex(text, case)?.0,
            Node::Set { negated, items } => self.set(*negated, items, case)?,
            Node::Any => units::one_of(universe.all(), universe, universe),
            Node::Name(name) => match self.find(&name.unraw().to_string()) {
                Ok(definition) => self.definition(definition, case)?,
                Err((problem, help)) => return Err(error(name, problem, help).into()),
            },
            Node::Concat(parts) => Expr::Concat(self.nodes(parts, case)?),
            Node::Union(parts) => Expr::Union(self.nodes(parts, case)?),
            Node::And(parts) => Expr::And(self.nodes(parts, case)?),
            Node::Not(inner) => Expr::Not(Box::new(self.node(inner, case)?)),
            Node::Repeat(inner, repeat) => Expr::Repeat(Box::new(self.node(inner, case)?), *repeat),
            Node::Invalid => return Err(Failure::Reported),
        };
        let is_operation = matches!(node, Node::And(_) | Node::Not(_));
        if is_operation && (expr.has_looks() || expr.is_lazy()) {
            Err(Failure::NotPlain)
        } else {
            Ok(expr)
        }
    }

    fn nodes(&mut self, nodes: &[Node], case: Case) -> Result<Vec<Expr>, Failure> {
        nodes.iter().map(|node| self.node(node, case)).collect()
    }

    /// The definition of a name, or the problem with using it here and the help for that.
    fn find(&self, name: &str) -> Result<&'a Definition, (String, String)> {
        if let Some(first) = self.open.iter().position(|open| open.unraw() == name) {
            let cycle: String =
                self.open[first..].iter().map(|open| format!("{open} → ")).collect();
            let help = "a pattern cannot recurse: use a repeat, or modes for things that nest";
            return Err((
                format!("`{name}` is defined in terms of itself: {cycle}{name}"),
                help.into(),
            ));
        }
        let definitions = &self.spec.definitions;
        definitions.iter().find(|definition| definition.name.unraw() == name).ok_or_else(|| {
            let known: Vec<String> = definitions.iter().map(|d| d.name.to_string()).collect();
            let help = match nearest(name, &known.iter().map(String::as_str).collect::<Vec<_>>()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if self.spec.is_rule_list() => {
                    format!(
                        "write `\"{name}\"` to match that text, or define it with `let {name} = …;`"
                    )
                }
                None => {
                    let attribute = self.spec.options.dialect.attribute();
                    format!("define it with `#[{attribute}(subpattern {name} = \"…\")]`")
                }
            };
            (format!("unknown definition `{name}`"), help)
        })
    }

    fn definition(&mut self, definition: &'a Definition, case: Case) -> Result<Expr, Failure> {
        let Definition { name, pattern } = definition;
        let key = (name.to_string(), case);
        if let Some(None) = self.definitions.get(&(name.to_string(), Case::Sensitive)) {
            return Err(Failure::Reported);
        }
        if !self.definitions.contains_key(&key) {
            let outer_size = self.size;
            self.open.push(name);
            let result = self.node(&pattern.node, case).and_then(within_nesting);
            self.open.pop();
            self.size = outer_size;
            let subject = format!("definition `{name}`");
            let expr = result.map_err(|failure| self.report(failure, pattern, &subject)).ok();
            self.definitions.insert(key.clone(), expr);
        }
        let expr = self.definitions[&key].as_ref().ok_or(Failure::Reported)?;
        expr.visit(&mut |_| self.size += 1);
        if self.size > MAX_NFA_STATES { Err(Failure::TooLarge) } else { Ok(expr.clone()) }
    }

    /// Whether a literal holds characters or bytes, unless the lexer cannot read it.
    fn kind(&self, text: &Text) -> syn::Result<Universe> {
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
                    self.spec.options.dialect.attribute()
                ),
            )),
        }
    }

    fn literal(&mut self, text: &Text, case: Case) -> Result<Expr, Failure> {
        let (kind, lexer) = (self.kind(text)?, self.spec.options.universe);
        let letter = |unit| {
            let lower =
                || units::one_of(units::fold(CharSet::single(unit), case, kind), kind, lexer);
            self.letters.entry((unit, case, kind == Universe::Bytes)).or_insert_with(lower).clone()
        };
        Ok(Expr::Concat(text.value.units().into_iter().map(letter).collect()))
    }

    fn set(&mut self, negated: bool, items: &[SetItem], case: Case) -> Result<Expr, Failure> {
        let lexer = self.spec.options.universe;
        let (mut ranges, mut beyond_ascii) = (Vec::new(), None);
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
        let set = units::fold(CharSet::new(ranges), case, kind);
        Ok(units::one_of(if negated { set.complement(kind) } else { set }, kind, lexer))
    }

    /// A regex's expression, and its priority in logos unless it names a pattern of another kind.
    fn regex(&mut self, text: &Text, case: Case) -> Result<(Expr, Option<Priority>), Failure> {
        let (mut source, mut placeholders) = (String::new(), Vec::new());
        self.expand(text, case, &mut source, &mut placeholders)?;
        let EnumOptions { universe: lexer, dialect, .. } = self.spec.options;
        let reading = Reading { lexer, written: self.regex_kind(text)?, case, dialect };
        let hir = regex::parse(&source, reading).map_err(|error| at_literal(text, &error))?;
        let priority = placeholders.is_empty().then(|| priority::of_regex(&hir));
        Ok((regex::to_expr(&hir, reading, &placeholders), priority))
    }

    fn regex_kind(&self, text: &Text) -> syn::Result<Universe> {
        // For logos, the regex itself is tested.
        self.kind(text).or_else(|error| {
            if self.spec.follows_logos() { Ok(Universe::Bytes) } else { Err(error) }
        })
    }

    /// Writes out a regex with its references filled in. One to a regex is pasted, so that the
    /// flags around it apply within it; one to any other pattern becomes a placeholder.
    fn expand(
        &mut self,
        text: &Text,
        case: Case,
        source: &mut String,
        placeholders: &mut Vec<Expr>,
    ) -> Result<(), Failure> {
        let regex = regex_text(&text.value);
        let mut copied = 0;
        for Reference { name, place, is_in_class } in references::find(&regex) {
            let fail = |(problem, help)| {
                at_literal(
                    text,
                    &RegexError { regex: regex.clone(), place: place.clone(), problem, help },
                )
            };
            if is_in_class && !self.spec.follows_logos() {
                let help = format!("write the alternatives as `(?:(?&{name})|[…])`");
                return Err(fail((format!("`(?&{name})` cannot stand inside `[…]`"), help)));
            }
            let definition = self.find(name).map_err(fail)?;
            let expr = self.definition(definition, case)?;
            source.push_str(&regex[copied..place.start]);
            copied = place.end;
            match &definition.pattern.node {
                Node::Regex(inner) => {
                    source.push_str(if self.regex_kind(inner)? == Universe::Bytes {
                        "(?-u:"
                    } else {
                        "(?u:"
                    });
                    self.expand(inner, case, source, placeholders)?;
                }
                _ => {
                    source.push_str(&format!("(?P<{PLACEHOLDER}{}>x", placeholders.len()));
                    placeholders.push(expr);
                }
            }
            source.push(')');
            // Text can double at each step while its expression stays small, as `()()` does.
            if source.len() > MAX_NFA_STATES {
                return Err(Failure::TooLarge);
            }
        }
        source.push_str(&regex[copied..]);
        Ok(())
    }
}

fn at_literal(text: &Text, error: &RegexError) -> Failure {
    syn::Error::new_spanned(text.token.to_token_stream(), error).into()
}

fn regex_text(value: &TextValue) -> String {
    let spell = |&byte: &u8| {
        if byte.is_ascii() { char::from(byte).into() } else { format!("\\x{byte:02X}") }
    };
    match value {
        TextValue::Chars(text) => text.clone(),
        TextValue::Bytes(bytes) => bytes.iter().map(spell).collect(),
    }
}

fn within_nesting(expr: Expr) -> Result<Expr, Failure> {
    if height(&expr) > MAX_NESTING { Err(Failure::TooDeep) } else { Ok(expr) }
}

fn height(expr: &Expr) -> usize {
    expr.children().iter().map(|child| 1 + height(child)).max().unwrap_or(0)
}
