//! `sql-lexer` beside the tokenizer of `sqlparser`, and its `split` beside its `lex`.
//!
//! The tokenizers fill a reused `Vec`, leave escapes as they are, and keep whitespace and comments, since
//! `sqlparser` always does. `split` is set against the least that `lex` can do: no trivia, and nothing stored.
//! So is a new lexer for each statement, as a server or a proxy would make.

use std::hint::black_box;

use lexgen_benches::race::Race;
use lexgen_benches::{inputs, table};
use sql_lexer::Dialect;
use sqlparser::dialect::dialect_from_str;
use sqlparser::tokenizer::Tokenizer;

const PASSES: usize = 8;
const ROUNDS: u64 = 5;

fn main() {
    let corpus = inputs::corpus();
    let mut races = Vec::new();
    for input in corpus.iter().filter(|input| input.grammar() == "sql") {
        for &dialect in Dialect::ALL {
            races.push((format!("{} {dialect}", input.name), race(&input.text, dialect)));
        }
    }
    // Several passes, so that a noisy second cannot spoil all the rounds of one row.
    for _ in 0..PASSES {
        races.iter_mut().for_each(|(_, race)| _ = race.run(ROUNDS));
    }
    let row = |race: &Race| {
        let [theirs, ours, bare, split] =
            ["sqlparser", "sql-lexer", "lex", "split"].map(|name| race.speed(name));
        let [by_split, by_each] = ["split", "each"].map(|name| race.ratio(name, "lex"));
        [theirs, ours, race.ratio_to("sqlparser"), bare, split, by_split, by_each]
    };
    let rows = Vec::from_iter(races.iter().map(|(name, race)| (name.as_str(), row(race))));
    let headings = [
        "sqlparser MB/s",
        "sql-lexer MB/s",
        "ratio",
        "lex MB/s",
        "split MB/s",
        "split / lex",
        "each statement / lex",
    ];
    table::print_under(
        "A gap means that sqlparser stops at an error in that dialect.",
        headings,
        &rows,
    );
}

fn race(sql: &str, dialect: Dialect) -> Race<'_> {
    let (mut our_tokens, mut their_tokens) = (Vec::new(), Vec::new());
    // Each piece runs up to the next statement, so that the pieces add up to the script.
    let mut starts =
        Vec::from_iter(sql_lexer::split(sql, dialect).flatten().map(|it| it.span().start));
    starts.push(sql.len());
    starts[0] = 0;
    let statements = Vec::from_iter(starts.windows(2).map(|pair| &sql[pair[0]..pair[1]]));
    let race = Race::new(sql.len())
        .with("sql-lexer", move || {
            our_tokens.clear();
            for item in sql_lexer::lex(sql, dialect).with_trivia(true) {
                let Ok(token) = item else { continue };
                our_tokens.push(token);
            }
            black_box(&our_tokens).len() as u64
        })
        .with("lex", move || {
            sql_lexer::lex(sql, dialect).flatten().map(|it| it.text().len() as u64).sum()
        })
        .with("each", move || {
            let mut total = 0;
            for statement in &statements {
                for token in sql_lexer::lex(statement, dialect).flatten() {
                    total += token.text().len() as u64;
                }
            }
            total
        })
        .with("split", move || {
            sql_lexer::split(sql, dialect).flatten().map(|it| it.text().len() as u64).sum()
        });

    let theirs = dialect_from_str(dialect.name()).expect("it has each of ours");
    let mut tokenize = move || {
        their_tokens.clear();
        let mut tokenizer = Tokenizer::new(&*theirs, sql).with_unescape(false);
        tokenizer
            .tokenize_with_location_into_buf(&mut their_tokens)
            .map(|()| their_tokens.len() as u64)
    };
    // It stops at its first error, which would flatter its speed.
    if tokenize().is_ok() { race.with("sqlparser", move || tokenize().unwrap_or(0)) } else { race }
}
