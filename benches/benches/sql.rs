//! `sql-lexer` beside the tokenizer of `sqlparser`. Both fill a reused `Vec`, and keep whitespace
//! and comments, since `sqlparser` always does.

use lexgen_benches::inputs;
use lexgen_benches::race::Race;
use sql_lexer::Dialect;
use sqlparser::dialect::{GenericDialect, PostgreSqlDialect};
use sqlparser::tokenizer::Tokenizer;

const ROUNDS: u64 = 25;

fn main() {
    let corpus = inputs::corpus();
    let dialects: [(Dialect, &dyn sqlparser::dialect::Dialect); 2] =
        [(Dialect::Generic, &GenericDialect), (Dialect::Postgres, &PostgreSqlDialect {})];
    println!(
        "| Input | Dialect | sqlparser MB/s | sql-lexer MB/s | Ratio |\n|---|---|--:|--:|--:|"
    );
    for input in corpus.iter().filter(|input| input.grammar() == "sql") {
        for (dialect, theirs) in dialects {
            let (mut our_tokens, mut their_tokens) = (Vec::new(), Vec::new());
            let mut race = Race::new(input.text.len())
                .with("sql-lexer", || {
                    our_tokens.clear();
                    our_tokens
                        .extend(sql_lexer::lex(&input.text, dialect).with_trivia(true).flatten());
                    our_tokens.len() as u64
                })
                .with("sqlparser", || {
                    their_tokens.clear();
                    let mut tokenizer = Tokenizer::new(theirs, &input.text).with_unescape(false);
                    // It stops at its first error, which would flatter its speed.
                    tokenizer
                        .tokenize_with_location_into_buf(&mut their_tokens)
                        .expect("it reads the whole input");
                    their_tokens.len() as u64
                });
            race.run(ROUNDS);
            let [ours, theirs] =
                ["sql-lexer", "sqlparser"].map(|name| race.speed(name).expect("it ran"));
            println!(
                "| {} | {dialect:?} | {theirs:.0} | {ours:.0} | {:.1} |",
                input.name,
                ours / theirs
            );
        }
    }
}
