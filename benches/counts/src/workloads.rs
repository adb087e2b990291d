//! What is counted: the loops of the timed benchmarks, on the same inputs.

use std::hint::black_box;

use common::Language;
use lexgen_benches::languages::{Example, JAVASCRIPT, PYTHON, PYTHON_312, RUST, TEMPLATE};
use lexgen_benches::{realistic, synthetic, texts};
use sql_lexer::Dialect;

/// A function that lexes its input inside [`counted`], and returns the count of tokens.
type Workload = fn() -> usize;

pub const WORKLOADS: [(&str, Workload); 15] = [
    ("realistic TOML, called", || called(Language::Toml)),
    ("realistic Markdown, called", || called(Language::Markdown)),
    ("realistic Python, called", || called(Language::Python)),
    ("realistic C, called", || called(Language::C)),
    ("JavaScript, called", || example(&JAVASCRIPT, JAVASCRIPT.called)),
    ("JavaScript, cursor", || example(&JAVASCRIPT, JAVASCRIPT.cursor)),
    ("Python, called", || example(&PYTHON, PYTHON.called)),
    ("Python, cursor", || example(&PYTHON, PYTHON.cursor)),
    ("Python 3.12, cursor", || example(&PYTHON_312, PYTHON_312.cursor)),
    ("Jinja, cursor", || example(&TEMPLATE, TEMPLATE.cursor)),
    ("Rust, called", || example(&RUST, RUST.called)),
    ("Rust, cursor", || example(&RUST, RUST.cursor)),
    ("sql-lexer, queries", || sql(&[&synthetic::generate("sql-queries")], Dialect::Postgres)),
    ("sql-lexer, dump", || sql(&[&synthetic::generate("sql-dump")], Dialect::MySql)),
    ("sql-lexer, statements", || {
        let queries = synthetic::generate("sql-queries");
        sql(&Vec::from_iter(queries.split_inclusive(';')), Dialect::Generic)
    }),
];

/// Runs the workload of this name, and returns its count of tokens.
pub fn run(name: &str) -> usize {
    let (_, workload) = WORKLOADS.iter().find(|it| it.0 == name).expect("a workload has this name");
    workload()
}

#[inline(never)]
fn counted(work: &mut dyn FnMut() -> usize) -> usize {
    // Without the second `black_box` this would be a tail call, which ends callgrind's count.
    black_box(black_box(work)())
}

fn called(language: Language) -> usize {
    let text: &str =
        texts::text(language).unwrap_or_else(|remedy| panic!("no input: {remedy}")).leak();
    let mut loops = realistic::contender(language);
    counted(&mut || (loops.called)(text) as usize);
    (loops.tokens)(text).len()
}

fn example(example: &Example, lex: fn(&str) -> common::Tally) -> usize {
    let files = (example.files)();
    counted(&mut || files.iter().map(|text| lex(text).tokens).sum())
}

fn sql(texts: &[&str], dialect: Dialect) -> usize {
    let count = |text: &&str| sql_lexer::lex(text, dialect).map(black_box).count();
    counted(&mut || texts.iter().map(count).sum())
}
