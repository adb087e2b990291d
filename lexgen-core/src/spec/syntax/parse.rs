//! Parses a pattern: a literal, a regex, or the token syntax of `lexer!`. A regex stays a string here.
//!
//! The token syntax is read by recursive descent. From the loosest to the tightest, its operators are
//! `as`, then `|`, then `&` and `-`, then juxtaposition, then `!`, then the repeats. So `!'a'+ 'b' | 'c'`
//! means `((!('a'+)) 'b') | 'c'`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::{Node, Pattern, SetItem, Text, TextValue};
use crate::automata::expr::Repeat;
use crate::automata::limits::MAX_NESTING;
use crate::diagnostics::error;
use crate::spec::arguments::{flatten, is_punct, is_word};

impl Pattern {
    /// The argument of `#[token]`.
    pub(in crate::spec) fn parse_literal(tokens: TokenStream) -> syn::Result<Self> {
        Ok(Self { node: Node::Literal(Text::parse(tokens.clone())?), tokens })
    }

    /// The argument of `#[regex]`.
    pub(in crate::spec) fn parse_regex(tokens: TokenStream) -> syn::Result<Self> {
        Ok(Self { node: Node::Regex(Text::parse(tokens.clone())?), tokens })
    }

    /// The token syntax. There is at least one token.
    pub(in crate::spec) fn parse_tokens(tokens: TokenStream) -> syn::Result<Self> {
        Ok(Self { node: Cursor::parse_all(tokens.clone(), &tokens, 0)?, tokens })
    }

    /// A regex, or the token syntax inside `pattern(…)`.
    pub(in crate::spec) fn parse_regex_or_tokens(tokens: TokenStream) -> syn::Result<Self> {
        match &tokens.clone().into_iter().collect::<Vec<_>>()[..] {
            [keyword, TokenTree::Group(group)] if is_word(keyword, "pattern") => {
                Ok(Self { node: Cursor::parse_all(group.stream(), &tokens, 0)?, tokens })
            }
            _ => Self::parse_regex(tokens),
        }
    }
}

impl Text {
    pub(in crate::spec) fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let token = syn::parse2::<syn::Lit>(tokens.clone()).map_err(|_| not_text(&tokens))?;
        let value = match &token {
            syn::Lit::Str(text) => TextValue::Chars(text.value()),
            syn::Lit::Char(c) => TextValue::Chars(c.value().into()),
            syn::Lit::ByteStr(bytes) => TextValue::Bytes(bytes.value()),
            syn::Lit::Byte(byte) => TextValue::Bytes(vec![byte.value()]),
            _ => return Err(not_text(&tokens)),
        };
        Ok(Self { value, token })
    }
}

fn not_text(tokens: &TokenStream) -> syn::Error {
    match flatten(tokens.clone())[..] {
        [TokenTree::Ident(_), ..] => error(
            tokens,
            "expected a string literal: the lexer is built before constants and macros have values",
            "write the text here, or name it with `#[lexer(subpattern name = \"…\")]`",
        ),
        [_, _, ..] => {
            error(tokens, "expected one string literal", "put a comma before each option")
        }
        _ => error(tokens, "expected a string literal", "put the text in quotes"),
    }
}

/// Reads the tokens inside one pair of brackets.
struct Cursor<'a> {
    /// The tokens that are not read yet.
    rest: &'a [TokenTree],
    /// Where to point when the tokens end too soon.
    whole: &'a TokenStream,
    /// How many brackets and operators enclose this place. Later stages recurse as deep, so it is limited.
    depth: usize,
}

impl<'a> Cursor<'a> {
    fn parse_all(tokens: TokenStream, whole: &TokenStream, depth: usize) -> syn::Result<Node> {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let (rest, name) = match &tokens[..] {
            [rest @ .., keyword, TokenTree::Ident(name)] if is_word(keyword, "as") => {
                (rest, Some(name))
            }
            rest => (rest, None),
        };
        let mut cursor = Cursor { rest, whole, depth };
        cursor.descend()?;
        let node = cursor.union()?;
        if let Some(stray) = cursor.rest.first() {
            return Err(unexpected(stray));
        }
        Ok(match name {
            Some(name) => Node::Group(Box::new(node), name.clone()),
            None => node,
        })
    }

    fn descend(&mut self) -> syn::Result<()> {
        self.depth += 1;
        if self.depth <= MAX_NESTING {
            return Ok(());
        }
        let problem = format!("this pattern nests more than {MAX_NESTING} levels deep");
        Err(error(self.whole, problem, "flatten it, or split it into several rules"))
    }

    fn next(&mut self) -> Option<&'a TokenTree> {
        let (first, rest) = self.rest.split_first()?;
        self.rest = rest;
        Some(first)
    }

    fn eat(&mut self, c: char) -> bool {
        self.rest.first().is_some_and(|token| is_punct(token, c)) && self.next().is_some()
    }

    fn union(&mut self) -> syn::Result<Node> {
        let mut parts = vec![self.intersection()?];
        while self.eat('|') {
            parts.push(self.intersection()?);
        }
        Ok(combine(parts, Node::Union))
    }

    fn intersection(&mut self) -> syn::Result<Node> {
        let mut parts = vec![self.sequence()?];
        loop {
            if self.eat('&') {
                parts.push(self.sequence()?);
            } else if self.eat('-') {
                let removed = self.sequence()?;
                if let ([Node::Literal(low)], Node::Literal(high)) = (&parts[..], &removed) {
                    refuse_bare_range(low, high)?;
                }
                parts.push(Node::Not(Box::new(removed)));
            } else {
                return Ok(combine(parts, Node::And));
            }
        }
    }

    fn sequence(&mut self) -> syn::Result<Node> {
        let mut parts = vec![self.factor()?];
        while self.rest.first().is_some_and(|next| !"|&-".chars().any(|c| is_punct(next, c))) {
            parts.push(self.factor()?);
        }
        Ok(combine(parts, Node::Concat))
    }

    /// An atom with its prefix and postfix operators.
    fn factor(&mut self) -> syn::Result<Node> {
        let outer_depth = self.depth;
        while self.eat('!') {
            self.descend()?;
        }
        let complements = self.depth - outer_depth;
        let mut node = self.atom()?;
        let mut is_repeated = false;
        while let Some((token, repeat)) = self.repeat()? {
            if is_repeated && is_punct(token, '?') {
                let help = "write a lazy repeat inside `re(\"…\")`, or `(a+)?` for an optional one";
                return Err(error(token, "`?` cannot follow a repeat here", help));
            }
            self.descend()?;
            node = Node::Repeat(Box::new(node), repeat);
            is_repeated = true;
        }
        self.depth = outer_depth;
        for _ in 0..complements {
            node = Node::Not(Box::new(node));
        }
        Ok(node)
    }

    fn repeat(&mut self) -> syn::Result<Option<(&'a TokenTree, Repeat)>> {
        let (min, max) = match self.rest.first() {
            Some(token) if is_punct(token, '*') => (0, None),
            Some(token) if is_punct(token, '+') => (1, None),
            Some(token) if is_punct(token, '?') => (0, Some(1)),
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                counts(group)?
            }
            _ => return Ok(None),
        };
        Ok(self.next().map(|token| (token, Repeat { min, max, lazy: false })))
    }

    fn atom(&mut self) -> syn::Result<Node> {
        let Some(token) = self.next() else {
            return Err(error(self.whole, "this pattern ends too soon", EXPECTED_ATOM));
        };
        let whole: TokenStream = token.clone().into();
        match (token, self.rest.first()) {
            (TokenTree::Literal(_), _) => Ok(Node::Literal(Text::parse(whole)?)),
            (TokenTree::Ident(name), _) if name == "_" => Ok(Node::Any),
            (TokenTree::Ident(name), Some(TokenTree::Group(group)))
                if name == "re" && group.delimiter() == Delimiter::Parenthesis =>
            {
                self.next();
                if group.stream().is_empty() {
                    return Err(error(
                        group,
                        "`re` needs a regex",
                        "write `re(\"[a-z]+\")`, for example",
                    ));
                }
                Ok(Node::Regex(Text::parse(group.stream())?))
            }
            (TokenTree::Ident(name), _) => Ok(Node::Name(name.clone())),
            (TokenTree::Group(group), _) => match group.delimiter() {
                Delimiter::Bracket => set(group),
                Delimiter::Brace => Err(unexpected(token)),
                _ => Self::parse_all(group.stream(), &whole, self.depth),
            },
            (TokenTree::Punct(_), _) => Err(unexpected(token)),
        }
    }
}

const EXPECTED_ATOM: &str = "expected a literal, `[…]`, `_`, `(…)`, `re(\"…\")` or a defined name";

fn unexpected(token: &TokenTree) -> syn::Error {
    let help = match token {
        _ if is_punct(token, '.') => "write `_` for any character, and `['a'-'z']` for a range",
        _ if is_punct(token, '=') => "is a `;` missing before this rule?",
        _ => EXPECTED_ATOM,
    };
    error(token, format!("unexpected `{token}` in a pattern"), help)
}

/// As a difference, `'0'-'9'` would quietly match only `0`.
fn refuse_bare_range(low: &Text, high: &Text) -> syn::Result<()> {
    let from = &low.token;
    let to = &high.token;
    let is_one_unit = |token: &syn::Lit| matches!(token, syn::Lit::Char(_) | syn::Lit::Byte(_));
    if !(is_one_unit(from) && is_one_unit(to) && low.value.units() < high.value.units()) {
        return Ok(());
    }
    let help = format!("for a range of characters, write `[{low}-{high}]`");
    Err(error(
        quote::quote!(#from - #to),
        "this difference of two characters removes nothing",
        help,
    ))
}

fn combine(mut parts: Vec<Node>, several: fn(Vec<Node>) -> Node) -> Node {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

/// The least and the greatest count in `{n}`, `{n,}` or `{n,m}`.
fn counts(group: &Group) -> syn::Result<(u32, Option<u32>)> {
    let number = |token: &TokenTree| {
        syn::parse2::<syn::LitInt>(token.clone().into()).ok()?.base10_parse::<u32>().ok()
    };
    let counts = match &flatten(group.stream())[..] {
        [count] => number(count).map(|count| (count, Some(count))),
        [min, comma] if is_punct(comma, ',') => number(min).map(|min| (min, None)),
        [min, comma, max] if is_punct(comma, ',') => match (number(min), number(max)) {
            (Some(min), Some(max)) if min <= max => Some((min, Some(max))),
            _ => None,
        },
        _ => None,
    };
    counts.ok_or_else(|| {
        error(group, "malformed repeat", "write `{n}`, `{n,}`, or `{n,m}` with n ≤ m")
    })
}

/// Reads `[…]` or `[^…]`.
fn set(group: &Group) -> syn::Result<Node> {
    let tokens = flatten(group.stream());
    let negated = tokens.first().is_some_and(|token| is_punct(token, '^'));
    let text = |token: &TokenTree| {
        Text::parse(token.clone().into()).map_err(|_| {
            let help = "list literals and ranges, as in `['a'-'z' '_']`; join names with `|`";
            error(token, format!("unexpected `{token}` in a set"), help)
        })
    };
    let mut rest = &tokens[usize::from(negated)..];
    let mut items = Vec::new();
    loop {
        rest = match rest {
            [] => return Ok(Node::Set { negated, items }),
            [low, dash, high, rest @ ..] if is_punct(dash, '-') => {
                let low_text = text(low)?;
                let high_text = text(high)?;
                match (&low_text.value.units()[..], &high_text.value.units()[..]) {
                    ([from], [to]) if from <= to => items.push(SetItem::Range(low_text, high_text)),
                    _ => {
                        let help = "write two single characters, the lower first, as in `'a'-'z'`";
                        return Err(error(
                            quote::quote!(#low #dash #high),
                            "malformed range",
                            help,
                        ));
                    }
                }
                rest
            }
            [single, rest @ ..] => {
                items.push(SetItem::Each(text(single)?));
                rest
            }
        };
    }
}
