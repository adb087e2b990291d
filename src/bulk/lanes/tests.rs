//! The lanes, with each instruction set that this processor has, against the plain table walk.

use std::string::String;
use std::vec::Vec;

use super::*;
use crate::Span;
use crate::scan::linear_time::steps_in;
use crate::scan::{FailedStates, NO_RULE, walk};
use crate::token::Automaton;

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
    let (mut tokens, mut at) = (Vec::new(), 0);
    let mut guard = <Token as Automaton>::Guard::NONE;
    while at < input.len() {
        let walked = walk::<Token>(input.as_bytes(), at, 0, &mut guard, false);
        if walked.rule != NO_RULE && walked.rule <= Token::MACHINE.last_plain {
            tokens.push((Token::plain_token(walked.rule), at..walked.end));
        }
        at = walked.end;
    }
    tokens
}

#[test]
fn lanes_find_the_tokens_of_the_table_walk_and_serve_most_of_them() {
    const COMMON: &[&str] =
        &["if ", "IF", "x ", "naïve ", "変数", "𝒳 ", "12 ", "1.5 ", "<=", "-", " ", "'é' "];
    const RARE: &[&str] = &["\n", "\n", "\n#", "#", "1.x", "..", "🦀", "/* \n' */", "'\n'", "..."];
    let mut rng = fastrand::Rng::with_seed(5);
    for kernels in Kernels::available() {
        let mut buffer = Tuning { always_lanes: true, ..Tuning::DEFAULT }.buffer();
        buffer.lanes.workspace_for(&Token::MACHINE, 0, usize::MAX).unwrap().kernels = kernels;
        for pieces in [500, 3000, 6001, 20_000] {
            let mut piece = || {
                let kinds = if rng.u8(..20) == 0 { RARE } else { COMMON };
                kinds[rng.usize(..kinds.len())]
            };
            let input: String = (0..pieces).map(|_| piece()).collect();
            let input = input.into_boxed_str();
            let (steps, ()) = steps_in(|| Token::lexer(&input).drain_into(&mut buffer));
            let (tokens, spans): (Vec<_>, Vec<_>) = by_table(&input).into_iter().unzip();
            assert_eq!(buffer.tokens(), tokens);
            assert_eq!(
                (0..buffer.len()).map(|index| buffer.span(index)).collect::<Vec<_>>(),
                spans
            );
            let (steps_alone, _) = steps_in(|| Token::lexer(&input).count());
            assert!(steps < steps_alone / 2, "the lanes left {steps} of {steps_alone} steps");
        }
    }
}
