//! The hand-written lexers of oxc, ruff, rustc and MiniJinja, each called once for a token as its parser calls it.

use common::Tally;
use oxc_allocator::Allocator;
use oxc_parser::config::NoTokensLexerConfig;
use oxc_parser::lexer::{Kind, Lexer, Token};
use oxc_span::SourceType;
use ra_ap_rustc_lexer::{Cursor, FrontmatterAllowed, TokenKind};
use ruff_python_parser::Mode;

/// oxc's lexer. It cannot find regexes and templates without its parser, so the text must have none.
pub fn oxc(text: &str) -> Tally {
    #[inline(never)]
    fn next(lexer: &mut Lexer<'_, NoTokensLexerConfig>) -> Token {
        lexer.next_token_for_benchmarks()
    }

    let allocator = Allocator::default();
    let mut lexer =
        Lexer::new_for_benchmarks(&allocator, text, SourceType::mjs(), NoTokensLexerConfig);
    let mut tally = Tally::default();
    let mut token = lexer.first_token();
    while token.kind() != Kind::Eof {
        tally.add(token.kind() as u32, token.start() as usize..token.end() as usize);
        token = next(&mut lexer);
    }
    tally
}

/// ruff's lexer. It yields comments, and does not make its spans public.
pub fn ruff(text: &str) -> Tally {
    let mut lexer = ruff_python_parser::lexer::lex(text, Mode::Module);
    let mut tally = Tally::default();
    loop {
        let kind = lexer.next_token();
        tally.add(kind as u32, 0..0);
        if kind.is_eof() {
            return tally;
        }
    }
}

/// rustc's lexer.
pub fn rustc(text: &str) -> Tally {
    #[inline(never)]
    fn next(cursor: &mut Cursor<'_>) -> ra_ap_rustc_lexer::Token {
        cursor.advance_token()
    }

    let mut cursor = Cursor::new(text, FrontmatterAllowed::No);
    let mut tally = Tally::default();
    let mut start = 0;
    loop {
        let token = next(&mut cursor);
        if token.kind == TokenKind::Eof {
            return tally;
        }
        let end = start + token.len as usize;
        tally.add(u32::from(token.kind == TokenKind::Ident), start..end);
        start = end;
    }
}

/// MiniJinja's lexer. It trims text itself, and yields a raw block as its text alone.
pub fn minijinja(text: &str) -> Tally {
    let mut tally = Tally::default();
    for item in minijinja::machinery::tokenize(text, false, Default::default()) {
        let (token, span) = item.expect("the templates are valid");
        tally.add(0, span.start_offset as usize..span.end_offset as usize);
        std::hint::black_box(&token);
    }
    tally
}

/// The least that a lexer can do for a template that has only text and comments: a `memchr` for each brace.
pub fn memchr(text: &str) -> Tally {
    #[inline(never)]
    fn next_text(text: &[u8], mut start: usize) -> Option<std::ops::Range<usize>> {
        while text[start..].starts_with(b"{#") {
            let mut braces = memchr::memchr_iter(b'}', &text[start..]).map(|at| start + at);
            start = braces.find(|&at| text[at - 1] == b'#')? + 1;
        }
        let mut braces = memchr::memchr_iter(b'{', &text[start..]).map(|at| start + at);
        let end = braces.find(|&at| matches!(text.get(at + 1), Some(b'{' | b'%' | b'#')));
        (start < text.len()).then(|| start..end.unwrap_or(text.len()))
    }

    let mut tally = Tally::default();
    let mut start = 0;
    while let Some(span) = next_text(text.as_bytes(), start) {
        start = span.end;
        tally.add(0, span);
    }
    tally
}
