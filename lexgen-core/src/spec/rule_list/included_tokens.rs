//! Turns the text of an included file into tokens, and notes the line of each.
//!
//! rustc can parse a text for a macro, but it then gives no position for a token or for an error. So this cuts
//! the text at each line end and bracket that stands outside a literal or a comment. rustc parses the stretches
//! between the cuts, each of which starts on a known line, and the brackets are put together here.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::Origin;
use crate::spec::MAX_BRACKET_DEPTH;

/// Where a token is written, and where the tokens inside it are, if it is a group.
pub(super) struct Place {
    pub(super) origin: Origin,
    pub(super) inside: Vec<Place>,
}

/// A sequence of tokens, with a place for each.
#[derive(Default)]
pub(super) struct Tokens {
    pub(super) stream: TokenStream,
    pub(super) places: Vec<Place>,
}

/// Why a text is not made of Rust's tokens, and where.
pub(super) type Fault = (Origin, String);

/// A bracket that has not been closed yet.
struct Open {
    delimiter: Delimiter,
    origin: Origin,
    /// The tokens before it, on its own level.
    outside: Tokens,
}

struct Cutter {
    path: Rc<str>,
    span: Span,
    /// The line on which the current stretch starts.
    line: usize,
    open: Vec<Open>,
    /// The tokens after the innermost open bracket.
    tokens: Tokens,
}

/// The tokens of the file at `path`. Each gets this span.
pub(super) fn parse(mut text: &str, path: &str, span: Span) -> Result<Tokens, Fault> {
    let mut cutter =
        Cutter { path: path.into(), span, line: 1, open: Vec::new(), tokens: Tokens::default() };
    while !text.is_empty() {
        let len = stretch_len(text).map_err(|problem| (cutter.origin(), problem.to_owned()))?;
        let (stretch, rest) = text.split_at(len);
        match stretch {
            "(" => cutter.open(Delimiter::Parenthesis)?,
            "[" => cutter.open(Delimiter::Bracket)?,
            "{" => cutter.open(Delimiter::Brace)?,
            ")" => cutter.close(Delimiter::Parenthesis, stretch)?,
            "]" => cutter.close(Delimiter::Bracket, stretch)?,
            "}" => cutter.close(Delimiter::Brace, stretch)?,
            // An inner doc comment has no item to document, so it is dropped.
            _ if stretch.trim_start().starts_with("//!") || stretch.trim().is_empty() => {}
            _ => cutter.add(stretch)?,
        }
        cutter.line += stretch.matches('\n').count();
        text = rest;
    }
    match cutter.open.pop() {
        Some(open) => Err((open.origin, "a bracket on this line is not closed".into())),
        None => Ok(cutter.tokens),
    }
}

impl Cutter {
    fn origin(&self) -> Origin {
        Origin::in_file(self.path.clone(), self.line)
    }

    fn add(&mut self, stretch: &str) -> Result<(), Fault> {
        let Ok(stream) = stretch.parse::<TokenStream>() else {
            return Err((
                self.origin(),
                format!(
                    "`{}` has a character, an escape or a literal that Rust does not",
                    stretch.trim()
                ),
            ));
        };
        for token in stream {
            self.push(token, Place { origin: self.origin(), inside: Vec::new() });
        }
        Ok(())
    }

    fn push(&mut self, mut token: TokenTree, place: Place) {
        token.set_span(self.span);
        self.tokens.stream.extend([token]);
        self.tokens.places.push(place);
    }

    fn open(&mut self, delimiter: Delimiter) -> Result<(), Fault> {
        if self.open.len() == MAX_BRACKET_DEPTH {
            return Err((
                self.origin(),
                format!("brackets nest more than {MAX_BRACKET_DEPTH} levels deep"),
            ));
        }
        let outside = std::mem::take(&mut self.tokens);
        self.open.push(Open { delimiter, origin: self.origin(), outside });
        Ok(())
    }

    fn close(&mut self, delimiter: Delimiter, bracket: &str) -> Result<(), Fault> {
        let Some(open) = self.open.pop() else {
            return Err((self.origin(), format!("this `{bracket}` closes nothing")));
        };
        if open.delimiter != delimiter {
            let opener = open.origin.place().unwrap_or_default();
            return Err((
                self.origin(),
                format!("this `{bracket}` does not match the bracket at {opener}"),
            ));
        }
        let Tokens { stream, places } = std::mem::replace(&mut self.tokens, open.outside);
        self.push(
            Group::new(delimiter, stream).into(),
            Place { origin: open.origin, inside: places },
        );
        Ok(())
    }
}

/// The length of the first stretch of a text: one bracket, or all up to a bracket or through a line end.
fn stretch_len(text: &str) -> Result<usize, &'static str> {
    let mut len = 0;
    while let Some(next) = text[len..].chars().next() {
        if "()[]{}".contains(next) {
            return Ok(len.max(1));
        }
        let element = &text[len..][..element_len(&text[len..], next)?];
        len += element.len();
        if element.contains('\n') {
            break;
        }
    }
    Ok(len)
}

/// The length of the comment, literal or word at the start of a text, or else of its `first` character.
fn element_len(text: &str, first: char) -> Result<usize, &'static str> {
    const UNCLOSED: &str = "a string on this line is not closed";
    let word_len = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
    let (word, after_word) = text.split_at(word_len);
    if matches!(word, "r" | "br" | "cr") {
        let after_hashes = after_word.trim_start_matches('#');
        if let Some(body) = after_hashes.strip_prefix('"') {
            let closer = format!("\"{}", &after_word[..after_word.len() - after_hashes.len()]);
            return Ok(text.len() - body.len()
                + body.find(&closer).ok_or(UNCLOSED)?
                + closer.len());
        }
    }
    Ok(match first {
        _ if word_len > 0 => word_len,
        '/' if text.starts_with("//") => text.find('\n').unwrap_or(text.len()),
        '/' if text.starts_with("/*") => {
            comment_len(text).ok_or("a comment on this line is not closed")?
        }
        '"' => quoted_len(text).ok_or(UNCLOSED)?,
        // Any other apostrophe starts a lifetime.
        '\'' if text.starts_with("'\\") || text.chars().nth(2) == Some('\'') => {
            quoted_len(text).ok_or("a character on this line is not closed")?
        }
        _ => first.len_utf8(),
    })
}

/// The length of a literal that ends at the next copy of its first byte that is not escaped.
fn quoted_len(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The length of a block comment, in which others may nest.
fn comment_len(text: &str) -> Option<usize> {
    let mut depth = 1;
    let mut at = "/*".len();
    while depth > 0 {
        let change = match text.as_bytes().get(at..at + 2)? {
            b"/*" => 1,
            b"*/" => -1,
            _ => 0,
        };
        depth += change;
        at += if change == 0 { 1 } else { 2 };
    }
    Some(at)
}
