//! Tests the lanes against the plain table walk.

use std::string::String;
use std::vec::Vec;

use super::*;
use crate::lexer::{Automaton, CompiledScanner};
use crate::text::Span;
use lexgen_macro::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"\s+", skip r"/\*([^*]|\*+[^*/])*\*+/")]
enum Token {
    #[token("if", ignore(case))]
    If,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name,
    #[regex(r"[0-9]+(\.[0-9]+)?", not_followed_by = "x")]
    Number,
    #[regex("'[^']*'")]
    Text,
    #[regex(r"[-/*.<]|<=|\.\.\.")]
    Operator,
    #[regex("(?m)^#")]
    Directive,
}

fn by_table(input: &str) -> Vec<(Token, Span)> {
    let mut tokens = Vec::new();
    let mut scanner = CompiledScanner::<str, Token>::new(input);
    while scanner.span().end < input.len() {
        if let Some(rule) =
            scanner.next_match().ok().filter(|&it| it <= Token::__MACHINE.last_plain)
        {
            tokens.push((Token::__plain_token(rule), scanner.span()));
        }
    }
    tokens
}

#[test]
fn lanes_find_the_tokens_of_the_table_walk_and_serve_most_of_them() {
    const COMMON: &[&str] =
        &["if ", "IF", "x ", "naïve ", "変数", "𝒳 ", "12 ", "1.5 ", "<=", "-", " ", "'é' "];
    const RARE: &[&str] = &["\n", "\n", "\n#", "#", "1.x", "..", "🦀", "/* \n' */", "'\n'", "..."];
    let mut rng = fastrand::Rng::with_seed(5);
    if Avx2::for_test().is_none() {
        return;
    }
    let mut buffer = crate::bulk::buffer_forcing_lanes();
    for pieces in [500, 3000, 6001, 20_000] {
        let mut piece = || {
            let kinds = if rng.u8(..20) == 0 { RARE } else { COMMON };
            kinds[rng.usize(..kinds.len())]
        };
        let input: String = (0..pieces).map(|_| piece()).collect();
        let input = input.into_boxed_str();
        Token::lexer(&input).drain_into(&mut buffer);
        let (tokens, spans): (Vec<_>, Vec<_>) = by_table(&input).into_iter().unzip();
        assert_eq!(buffer.tokens(), tokens);
        assert_eq!((0..buffer.len()).map(|index| buffer.span(index)).collect::<Vec<_>>(), spans);

        let mut lex = Token::lexer(&input);
        lex.next_token();
        buffer.items.reset(0, input.len());
        let workspace = buffer.lanes.workspace.as_mut().unwrap();
        let adopted = workspace.drain_block(&mut lex, &mut buffer.items, 0);
        assert!(adopted > buffer.len() / 2, "the lanes found {adopted} of {} tokens", buffer.len());
    }
}
