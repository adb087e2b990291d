//! A lexer for propositional logic: `cargo run --example logic -- 'p & (q->r)'`.
//!
//! As one language its tokens need 6 states. To tell the four rules apart takes 8:
//!
//! ```text
//! lexgen explain examples/logic.rs --stage min
//! lexgen explain examples/logic.rs --stage mdd
//! ```

use std::process::ExitCode;

use lexgen::Lexer;

/// A token of a formula.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    /// If and only if, implies, and, or, not.
    #[regex(r"<->|->|[&|-]")]
    Op,
    /// A variable.
    #[regex("[a-z]")]
    Var,
    /// A parenthesis.
    #[regex("[()]")]
    Punct,
    /// Spaces.
    #[regex(" +")]
    Ws,
    /// The end of the input.
    #[eof]
    End,
}

fn main() -> ExitCode {
    let formula = std::env::args().nth(1).unwrap_or_else(|| "p & (q->r)".to_owned());
    let mut status = ExitCode::SUCCESS;
    for (item, span) in Token::lexer(&formula).spanned() {
        match item {
            Ok(token) => println!("{token:?} {:?}", &formula[span]),
            Err(error) => {
                eprintln!("{error}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
