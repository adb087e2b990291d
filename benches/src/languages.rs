//! The loops that are timed around the lexers in `examples/languages`.

use common::Tally;
use lexgen::{HasKind, Lex, Lexer};
use lexgen_language_examples::{javascript, python, python312, rust, template};

use crate::texts;

/// One of the example languages, with real files and the two ways to take their tokens.
pub struct Example {
    pub name: &'static str,
    pub files: fn() -> Vec<String>,
    /// `next_token` behind a function that is not inlined, with each token kept whole.
    pub called: fn(&str) -> Tally,
    /// `peek`, a look at the kind and the span, and then `next_token`.
    pub cursor: fn(&str) -> Tally,
}

pub const JAVASCRIPT: Example = Example {
    name: "JavaScript",
    files: || texts::javascript_files().iter().map(|text| with_strings_only(text)).collect(),
    called: |text| called(javascript::Token::lexer(text)),
    cursor: |text| cursor(javascript::Token::lexer(text)),
};

/// ruff yields comments, so this lexer keeps its trivia.
pub const PYTHON: Example = Example {
    name: "Python",
    files: texts::python_files,
    called: |text| called(python::Token::lexer(text).with_trivia()),
    cursor: |text| cursor(python::Token::lexer(text).with_trivia()),
};

pub const PYTHON_312: Example = Example {
    name: "Python 3.12",
    files: texts::python_files,
    called: |text| called(python312::Token::lexer(text).with_trivia()),
    cursor: |text| cursor(python312::Token::lexer(text).with_trivia()),
};

pub const TEMPLATE: Example = Example {
    name: "Jinja",
    files: texts::template_files,
    called: |text| called(template::Token::lexer(text)),
    cursor: |text| cursor(template::Token::lexer(text)),
};

pub const RUST: Example = Example {
    name: "Rust",
    files: texts::rust_files,
    called: |text| called(rust::Token::lexer(text)),
    cursor: |text| cursor(rust::Token::lexer(text)),
};

#[inline(never)]
fn call<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Option<Result<T, T::Error>> {
    lexer.next_token()
}

fn called<'s, T: Lex<'s> + HasKind>(mut lexer: Lexer<'s, T>) -> Tally {
    let mut tally = Tally::default();
    while let Some(item) = &call(&mut lexer) {
        if let Ok(token) = item {
            tally.add(u32::from(token.kind().into()), lexer.span());
            std::hint::black_box(token);
        }
    }
    tally
}

fn cursor<'s, T: Lex<'s, Error: Clone> + HasKind + Clone>(lexer: Lexer<'s, T>) -> Tally {
    let mut cursor = lexer.cursor();
    let mut tally = Tally::default();
    while let Some((item, span)) = cursor.peek() {
        if let Ok(token) = item {
            tally.add(u32::from(token.kind().into()), span.clone());
        }
        cursor.next_token();
    }
    tally
}

/// Replaces each regex and each whole template by a string of the same length, since oxc's lexer
/// leaves those to its parser.
fn with_strings_only(text: &str) -> String {
    use javascript::Kind::{Regex, Template, TemplateHead, TemplateTail};
    let mut bytes = text.as_bytes().to_vec();
    let mut template_starts = Vec::new();
    for (item, span) in javascript::Token::lexer(text).spanned() {
        let start = match item.expect("the libraries are valid").kind() {
            Regex | Template => span.start,
            TemplateTail => template_starts.pop().expect("a tail follows a head"),
            TemplateHead => {
                template_starts.push(span.start);
                continue;
            }
            _ => continue,
        };
        bytes[start..span.end].fill(b'x');
        bytes[start] = b'"';
        bytes[span.end - 1] = b'"';
    }
    String::from_utf8(bytes).expect("whole tokens were replaced")
}
