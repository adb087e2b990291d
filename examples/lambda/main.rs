//! The simply typed lambda calculus: a lexer, a parser, a type checker and an evaluator.
//!
//! ```text
//! type ::= Bool | Nat | type -> type
//! term ::= name | λname:type. term | term term | true | false | number | if term then term else term
//! ```
//!
//! Run it with `cargo run --example lambda -- '(\x:Bool. if x then 1 else 0) true'`.

mod error;
mod eval;
mod parser;
mod syntax;
#[cfg(test)]
mod tests;
mod token;
mod typing;

use std::process::ExitCode;

use error::Error;

const EXAMPLE: &str =
    "(λf:Bool -> Bool. λx:Bool. f (f x)) (λb:Bool. if b then false else true) true";

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or(EXAMPLE.into());
    match run(&source) {
        Ok(report) => {
            println!("{report}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&source));
            ExitCode::FAILURE
        }
    }
}

/// The term with its type, and then each step of its evaluation.
fn run(source: &str) -> Result<String, Error> {
    let term = parser::parse(source)?;
    let ty = typing::type_of(&term, &mut Vec::new())?;
    let steps: String = eval::steps(&term)?.iter().map(|next| format!("\n→ {next}")).collect();
    Ok(format!("  {term} : {ty}{steps}"))
}
