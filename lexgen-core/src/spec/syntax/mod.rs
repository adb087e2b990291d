//! Patterns as they are written: literals, regexes, and the token syntax of `lexer!`.
//!
//! A [`Pattern`] is a syntax tree that keeps its tokens, so that errors can point to them. Names are not
//! looked up and regexes are not parsed until `lowering`.

mod display;
mod parse;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use crate::Diagnostics;
use crate::automata::expr::Repeat;

/// A pattern, with the tokens that errors point to.
#[derive(Clone)]
pub struct Pattern {
    /// Its structure.
    pub node: Node,
    tokens: TokenStream,
}

/// The structure of a pattern.
#[derive(Clone)]
pub enum Node {
    /// Exactly this text.
    Literal(Text),
    /// A regex.
    Regex(Text),
    /// `[…]` or `[^…]`.
    Set {
        /// Whether it starts with `^`.
        negated: bool,
        /// What it lists.
        items: Vec<SetItem>,
    },
    /// `_`.
    Any,
    /// The name of a definition.
    Name(Ident),
    /// `a b`.
    Concat(Vec<Node>),
    /// `a | b`.
    Union(Vec<Node>),
    /// `a & b`. The difference `a - b` is `a & !b`.
    And(Vec<Node>),
    /// `!a`.
    Not(Box<Node>),
    /// `a*` and its kin.
    Repeat(Box<Node>, Repeat),
    /// `(a as name)`.
    Group(Box<Node>, Ident),
    /// Something for which an error has been reported.
    Invalid,
}

/// A member of `[…]`.
#[derive(Clone)]
pub enum SetItem {
    /// Each character of the literal.
    Each(Text),
    /// `'a'-'z'`. Both ends are one character, or one byte, and in order.
    Range(Text, Text),
}

/// A string, character, byte string or byte literal.
#[derive(Clone)]
pub struct Text {
    /// What it says.
    pub value: TextValue,
    /// How it is written.
    pub token: syn::Lit,
}

/// The value of a [`Text`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TextValue {
    /// From `"…"` or `'…'`.
    Chars(String),
    /// From `b"…"` or `b'…'`.
    Bytes(Vec<u8>),
}

impl TextValue {
    /// Its UTF-8, or its bytes.
    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Chars(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// Its characters, or its bytes.
    pub fn units(&self) -> Vec<crate::automata::Unit> {
        match self {
            Self::Chars(text) => text.chars().map(Into::into).collect(),
            Self::Bytes(bytes) => bytes.iter().map(|&byte| byte.into()).collect(),
        }
    }
}

impl Pattern {
    /// Its text, if it is a bare literal.
    pub fn literal(&self) -> Option<&TextValue> {
        match &self.node {
            Node::Literal(text) => Some(&text.value),
            _ => None,
        }
    }

    pub(crate) fn is_invalid(&self) -> bool {
        matches!(self.node, Node::Invalid)
    }

    /// Parses the tokens, or reports their error and returns an invalid pattern in their place.
    pub(super) fn or_invalid(
        tokens: TokenStream,
        parse: fn(TokenStream) -> syn::Result<Self>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        diagnostics.take(parse(tokens.clone())).unwrap_or(Self { node: Node::Invalid, tokens })
    }
}

impl ToTokens for Pattern {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}
