//! Finds where two rules of `lexer!` run together for want of a `;`, so that each can still be read.
//!
//! In `"a" => A "b" => B` a second `=>` shows the mistake, and the first rule ends after its variant. If
//! the first rule has options, it is taken to end at the last comma before the second `=>`. A `reject` rule
//! with no options ends after its message.

use proc_macro2::TokenTree;

use crate::spec::arguments::{find_arrow, is_punct, is_word};

/// Splits off the first statement, if the tokens plainly hold a rule after it. What is left starts
/// with the token that stands where the `;` belongs.
pub(super) fn split(tokens: &[TokenTree]) -> Option<(&[TokenTree], &[TokenTree])> {
    let after_message = after_message(tokens);
    if let Some(end) = after_message {
        if !is_punct(tokens.get(end)?, ',') {
            return Some(tokens.split_at(end));
        }
    }
    let first = tokens.first()?;
    let has_no_arrow = after_message.is_some() || is_word(first, "skip") || is_word(first, "let");
    let from = if has_no_arrow { 0 } else { find_arrow(tokens)? + "=>".len() };
    let between = &tokens[from..from + find_arrow(&tokens[from..])?];
    let variant_len = match between {
        _ if has_no_arrow => None,
        [TokenTree::Ident(_), TokenTree::Group(fields), _, ..] if !is_set(fields) => Some(2),
        [TokenTree::Ident(_), _, ..] => Some(1),
        _ => None,
    };
    let end = variant_len
        .filter(|&len| !is_punct(&between[len], ','))
        .or_else(|| between.iter().rposition(|token| is_punct(token, ',')))?;
    Some(tokens.split_at(from + end))
}

/// Where the message ends, if the tokens start with a `reject` rule. A definition may be called `reject`
/// too, but then no comma comes before the `=>`.
fn after_message(tokens: &[TokenTree]) -> Option<usize> {
    let head = &tokens[..find_arrow(tokens).unwrap_or(tokens.len())];
    let comma = head.iter().position(|token| is_punct(token, ','))?;
    let has_message = matches!(head.get(comma + 1), Some(TokenTree::Literal(_)));
    (is_word(&head[0], "reject") && has_message).then_some(comma + 2)
}

fn is_set(group: &proc_macro2::Group) -> bool {
    group.delimiter() == proc_macro2::Delimiter::Bracket
}
