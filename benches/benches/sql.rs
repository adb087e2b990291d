//! `sql-lexer` beside the tokenizer of `sqlparser`. Both fill a reused `Vec`, leave escapes as they
//! are, and keep whitespace and comments, since `sqlparser` always does.

use lexgen_benches::inputs;
use lexgen_benches::race::Race;
use sql_lexer::Dialect;
use sqlparser::dialect::{GenericDialect, PostgreSqlDialect};
use sqlparser::tokenizer::Tokenizer;

const PASSES: usize = 12;
const ROUNDS: u64 = 5;

fn main() {
    let corpus = inputs::corpus();
    let mut races = Vec::new();
    for input in corpus.iter().filter(|input| input.grammar() == "sql") {
        races.push((input.name, "generic", race(&input.text, Dialect::Generic, &GenericDialect)));
        races.push((
            input.name,
            "postgres",
            race(&input.text, Dialect::Postgres, &PostgreSqlDialect {}),
        ));
    }
    // Several passes, so that a noisy second cannot spoil all the rounds of one row.
    for _ in 0..PASSES {
        for (_, _, race) in &mut races {
            race.run(ROUNDS);
        }
    }
    println!(
        "| Input | Dialect | sqlparser MB/s | sql-lexer MB/s | Ratio |\n|---|---|--:|--:|--:|"
    );
    for (input, dialect, race) in races {
        let [ours, theirs] =
            ["sql-lexer", "sqlparser"].map(|name| race.speed(name).expect("it ran"));
        println!("| {input} | {dialect} | {theirs:.0} | {ours:.0} | {:.1} |", ours / theirs);
    }
}

fn race<'a>(sql: &'a str, ours: Dialect, theirs: &'a dyn sqlparser::dialect::Dialect) -> Race<'a> {
    let (mut our_tokens, mut their_tokens) = (Vec::new(), Vec::new());
    Race::new(sql.len())
        .with("sql-lexer", move || {
            our_tokens.clear();
            for item in sql_lexer::lex(sql, ours).with_trivia(true) {
                let Ok(token) = item else { continue };
                our_tokens.push(token);
            }
            std::hint::black_box(&our_tokens).len() as u64
        })
        .with("sqlparser", move || {
            their_tokens.clear();
            let mut tokenizer = Tokenizer::new(theirs, sql).with_unescape(false);
            // It stops at its first error, which would flatter its speed.
            tokenizer
                .tokenize_with_location_into_buf(&mut their_tokens)
                .expect("it reads the whole input");
            their_tokens.len() as u64
        })
}
