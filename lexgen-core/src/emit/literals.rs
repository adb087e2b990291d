//! Turns numbers, tables and doc comments into tokens.
//!
//! A lexer's tables can have many thousands of entries, and rustc is slow to handle a token for each. So a
//! short table is written as an array, which reads well in `cargo expand`, and a long table as one byte
//! string.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::plan::Width;

/// A table with more entries is a byte string, which costs rustc one token.
const MAX_LISTED_ENTRIES: usize = 600;
/// How many characters a line of a comment or a byte string takes before it is broken.
const LINE_LEN: usize = 80;

pub(super) fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// `[a, b, c]`. It avoids `quote!`, which would call into the compiler for each entry.
pub(super) fn array(entries: impl IntoIterator<Item = Literal>) -> Group {
    let mut tokens = Vec::new();
    for entry in entries {
        tokens.push(TokenTree::Literal(entry));
        tokens.push(TokenTree::Punct(Punct::new(',', Spacing::Alone)));
    }
    Group::new(Delimiter::Bracket, tokens.into_iter().collect())
}

pub(super) fn numbers(entries: &[usize]) -> Group {
    array(entries.iter().map(|&entry| number(entry)))
}

/// One `#[doc]` for each line.
pub(super) fn doc(text: &str) -> TokenStream {
    let lines =
        text.lines().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Joins the pieces with commas, and wraps the lines between pieces. A break inside a piece could start a
/// Markdown code block, which would then be run as a doctest.
pub(super) fn filled(pieces: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    let mut line_start = 0;
    for piece in pieces {
        if text.len() - line_start + piece.len() > LINE_LEN && !text.is_empty() {
            text += ",\n  ";
            line_start = text.len();
        } else if !text.is_empty() {
            text += ", ";
        }
        text += &piece;
    }
    if text.is_empty() { text } else { text + "\n" }
}

/// A byte string literal. A long one is broken into lines that end with `\`.
pub(super) fn byte_string(bytes: &[u8]) -> Literal {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    const BREAK: &[u8] = b"\\\n        ";
    let mut text = b"b\"".to_vec();
    // A string of more than 16 bytes starts on a line of its own.
    let mut line_end = if bytes.len() > 16 { 0 } else { LINE_LEN };
    for &byte in bytes {
        if text.len() >= line_end {
            text.extend_from_slice(BREAK);
            line_end = text.len() + LINE_LEN - 3;
        }
        match byte {
            0 => text.extend_from_slice(b"\\0"),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => text.push(byte),
            _ => {
                let high = DIGITS[byte as usize >> 4];
                let low = DIGITS[byte as usize & 15];
                text.extend_from_slice(&[b'\\', b'x', high, low]);
            }
        }
    }
    text.push(b'"');
    String::from_utf8_lossy(&text).parse().expect("it is a byte string")
}

/// Text as inline code in Markdown, whatever backticks it holds.
pub(super) fn code(text: &str) -> String {
    match text.split(|c| c != '`').map(str::len).max() {
        None | Some(0) => format!("`{text}`"),
        Some(longest) => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

impl Width {
    pub(super) fn integer_type(self) -> Ident {
        format_ident!("u{}", 8 * self.bytes())
    }

    /// The variant of the runtime's `Ints`.
    pub(super) fn variant(self) -> Ident {
        format_ident!("U{}", 8 * self.bytes())
    }
}

/// A static array of the narrowest integer type.
pub(super) fn listed_table(name: &Ident, about: &str, entries: &[usize]) -> TokenStream {
    let doc = doc(about);
    let ty = Width::of(entries).integer_type();
    let len = number(entries.len());
    let entries = numbers(entries);
    quote!(#doc static #name: [#ty; #len] = #entries;)
}

/// Adds a static table to `items`, and returns the runtime's view of it.
pub(super) fn table(
    items: &mut TokenStream,
    name: &str,
    about: &str,
    entries: &[usize],
) -> TokenStream {
    let name = format_ident!("{name}");
    let width = Width::of(entries);
    if entries.is_empty() {
        return quote!(__rt::Ints::U8(&[]));
    }
    if entries.len() <= MAX_LISTED_ENTRIES {
        items.extend(listed_table(&name, about, entries));
        let variant = width.variant();
        return quote!(__rt::Ints::#variant(&#name));
    }
    let mut bytes = Vec::with_capacity(entries.len() * width.bytes());
    for entry in entries {
        bytes.extend_from_slice(&entry.to_le_bytes()[..width.bytes()]);
    }
    let ty = width.integer_type();
    let doc = doc(&format!("{about}\n\nStored as {} little-endian `{ty}`s.", entries.len()));
    let len = number(bytes.len());
    let bytes = byte_string(&bytes);
    items.extend(quote!(#doc static #name: [u8; #len] = *#bytes;));
    let view = format_ident!("packed_{ty}");
    quote!(__rt::Ints::#view(&#name))
}
