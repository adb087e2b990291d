//! Lowers a written regex, with the definitions that it names.
//!
//! `regex-syntax` does not know `(?&name)`. So each such reference is parsed as a placeholder group, and
//! the definition's expression takes that group's place afterwards.

use std::ops::Range;

use quote::ToTokens;
use regex_syntax::ast::Ast;

use super::flags::Flags;
use super::pattern::{Failure, Fragment, Lowering};
use super::references::{self, Reference};
use super::regex::{self, Reading, RegexError};
use super::{priority, repeated_bytes};
use crate::automata::Universe;
use crate::automata::limits::MAX_NFA_STATES;
use crate::spec::syntax::{Node, Text, TextValue};
use crate::spec::{Case, EnumOptions};

/// What parsing and translating cost for each byte of a regex.
const STEPS_PER_BYTE: usize = 12;

impl Lowering<'_> {
    /// A reference stands for its definition's expression, under the flags that hold there.
    pub(super) fn regex(
        &mut self,
        text: &Text,
        case: Case,
        flags: Flags,
    ) -> Result<Fragment, Failure> {
        let EnumOptions { universe: lexer, conventions, alternatives, .. } = self.spec.options;
        let reading = Reading {
            lexer,
            written: self.regex_kind(text)?,
            case,
            flags,
            conventions,
            alternatives,
        };
        let source = if conventions.pastes_subpatterns {
            self.pasted(text)?
        } else {
            regex_text(&text.value)
        };
        self.spend(source.len() * STEPS_PER_BYTE)?;
        let in_literal = |error: RegexError| {
            Failure::At(syn::Error::new_spanned(
                text.token.to_token_stream(),
                RegexError { regex: source.clone(), ..error },
            ))
        };
        let references = references::find(&source);
        let (mut ast, comments) =
            regex::parse(&references::as_groups(&source, &references)).map_err(in_literal)?;

        let mut flags_at = vec![None; references.len()];
        let mut is_lazy = false;
        let mut cost = 0;
        flags.walk(&mut ast, &mut |part, flags| {
            cost += self.costs.of(part, &source, reading.folds_case(flags), lexer);
            is_lazy |= flags.is_lazy(part);
            let Ast::Group(group) = part else { return };
            let start = group.span.start.offset;
            if let Ok(index) = references.binary_search_by_key(&start, |it| it.place.start) {
                flags_at[index] = Some(flags);
                regex::make_placeholder(group, index);
            }
        });
        self.spend(cost)?;

        let mut named = Vec::new();
        for (Reference { name, place }, flags) in references.into_iter().zip(flags_at) {
            let fail = |(problem, help)| {
                in_literal(RegexError { regex: String::new(), place: place.clone(), problem, help })
            };
            named.push(match flags {
                Some(flags) => self.definition(self.find(name).map_err(fail)?, case, flags)?,
                None if lies_in(&comments, place.start) => Fragment::default(),
                None => {
                    let help = format!("write the alternatives as `(?:(?&{name})|[…])`");
                    return Err(fail((format!("`(?&{name})` cannot stand inside `[…]`"), help)));
                }
            });
        }
        let mut hir = regex::translate(&source, ast, reading).map_err(in_literal)?;
        let is_lazy =
            is_lazy && conventions.heeds_laziness || named.iter().any(|fragment| fragment.is_lazy);
        let mut priorities = Vec::new();
        let mut exprs = Vec::new();
        for fragment in named {
            priorities.push(fragment.priority);
            exprs.push(fragment.expr);
        }
        let priority = priority::of_regex(&hir, &priorities);
        if conventions.repeats_take_any_byte {
            hir = repeated_bytes::rewrite(&hir);
        }
        Ok(Fragment { expr: regex::to_expr(&hir, reading, &exprs), priority, is_lazy })
    }

    fn regex_kind(&self, text: &Text) -> syn::Result<Universe> {
        match self.kind(text) {
            // Whether the bytes add up to characters is then judged on the whole regex.
            Err(_) if self.spec.options.conventions.joins_bytes => Ok(Universe::Bytes),
            kind => kind,
        }
    }

    /// The regex with each reference replaced by the text of the regex that it names, even inside a class.
    fn pasted(&mut self, text: &Text) -> Result<String, Failure> {
        let regex = regex_text(&text.value);
        let mut whole = String::new();
        let mut copied = 0;
        for Reference { name, place } in references::find(&regex) {
            let Ok(definition) = self.find(name) else { continue };
            let Node::Regex(inner) = &definition.pattern.node else { continue };
            // This refuses a cycle, or a chain that is too deep.
            self.lower_definition(definition, Case::Sensitive, Flags::default())?;
            let flag = if self.regex_kind(inner)? == Universe::Bytes { "-u" } else { "u" };
            whole += &format!("{}(?{flag}:{})", &regex[copied..place.start], self.pasted(inner)?);
            copied = place.end;
            // Text can double at each step while its expression stays small, as `()()` does.
            if whole.len() > MAX_NFA_STATES {
                return Err(Failure::TooLarge);
            }
        }
        self.spend(regex.len() + whole.len() / 64)?;
        Ok(whole + &regex[copied..])
    }
}

fn lies_in(ranges: &[Range<usize>], at: usize) -> bool {
    ranges
        .get(ranges.partition_point(|range| range.end <= at))
        .is_some_and(|range| range.contains(&at))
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
