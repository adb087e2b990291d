//! Errors that point into the source.

use lexgen::{Span, Unexpected};

use super::token::TokenKind;

#[derive(Debug)]
pub struct Error {
    message: String,
    span: Span,
}

impl Error {
    pub fn at(span: &Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span: span.clone() }
    }

    /// The message, the line of the source, and marks under the place.
    pub fn render(&self, source: &str) -> String {
        let (before, after) = source.split_at(self.span.start);
        let line = before.split('\n').count();
        let left = before.rsplit('\n').next().unwrap_or_default();
        let right = after.lines().next().unwrap_or_default();
        let column = left.chars().count() + 1;
        let indent: String = left.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let marks = "^".repeat(right[..self.span.len().min(right.len())].chars().count().max(1));
        format!("{line}:{column}: {}\n{left}{right}\n{indent}{marks}", self.message)
    }
}

impl From<Unexpected<TokenKind>> for Error {
    fn from(error: Unexpected<TokenKind>) -> Self {
        match error.lexical_error() {
            Some(error) => Self::at(&error.span(), error.message()),
            None => Self::at(&error.span(), format!("expected {}", error.expected())),
        }
    }
}
