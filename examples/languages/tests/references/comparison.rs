//! Compares a lexer's tokens with those of a reference, and with those of `lexgen run`.

use std::fmt::{Debug, Display};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use lexgen::{HasKind, Lex, Lexer, Span};

/// A debug build of the command is slow, so by default it gets one file in this many.
const FILES_PER_RUN: usize = 40;

#[derive(Debug, PartialEq)]
pub struct Record {
    pub kind: String,
    pub span: Span,
}

pub struct File {
    pub path: String,
    pub tokens: Vec<Record>,
}

/// The files of a program that prints a line for each: its path, and for each token a tab and `KIND START END`.
pub fn files_from(mut program: Command) -> impl Iterator<Item = File> {
    let mut child = program.stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let files = lines.map(Result::unwrap).map(|line| {
        let mut fields = line.split('\t');
        let record = |field: &str| {
            let mut words = field.split(' ');
            let kind = words.next().unwrap().into();
            let mut offset = || words.next().unwrap().parse().unwrap();
            Record { kind, span: offset()..offset() }
        };
        File { path: fields.next().unwrap().into(), tokens: fields.map(record).collect() }
    });
    files.chain(std::iter::from_fn(move || {
        assert!(child.wait().unwrap().success());
        None
    }))
}

pub fn kinds_and_spans<'s, T>(lexer: Lexer<'s, T>) -> Vec<(T::Kind, Span)>
where
    T: Lex<'s, Error = lexgen::Error> + HasKind,
{
    lexer.spanned().map_while(|(item, span)| Some((item.ok()?.kind(), span))).collect()
}

/// `adapt` puts the lexer's tokens in the form in which the reference has them.
pub fn compare<K: Debug + Display>(
    spec: &str,
    files: impl Iterator<Item = File>,
    lex: impl Fn(&str) -> Vec<(K, Span)>,
    adapt: impl Fn(&str, Vec<Record>) -> Vec<Record>,
) {
    let files_per_run =
        if std::env::var_os("LEXGEN_ALL_FILES").is_some() { 1 } else { FILES_PER_RUN };
    let mut file_count = 0;
    let mut token_count = 0;
    let mut for_command = Vec::new();
    for File { path, tokens } in files {
        let source = std::fs::read_to_string(&path).unwrap();
        let found = lex(&source);
        let named =
            found.iter().map(|(kind, span)| Record { kind: kind.to_string(), span: span.clone() });
        let named = adapt(&source, named.collect());
        let first_difference = (0..=tokens.len()).find(|&at| named.get(at) != tokens.get(at));
        if let Some(at) = first_difference {
            panic!("{path}: found {:?}, but the reference has {:?}", named.get(at), tokens.get(at));
        }
        // The command counts offsets without a byte-order mark.
        if file_count % files_per_run == 0 && !source.starts_with('\u{FEFF}') {
            for_command.push((path, found));
        }
        file_count += 1;
        token_count += tokens.len();
    }
    assert!(file_count > 1000, "only {file_count} files were found");
    compare_with_command(spec, &for_command);
    println!("{spec}: {file_count} files and {token_count} tokens agree");
}

fn compare_with_command<K: Debug>(spec: &str, files: &[(String, Vec<(K, Span)>)]) {
    let mut command = Command::new("lexgen");
    command.args(["run", spec, "--trivia", "--format=json"]).args(files.iter().map(|it| &it.0));
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for (path, tokens) in files {
        for (kind, Span { start, end }) in tokens {
            let line = lines.next().unwrap();
            let is_same = line.starts_with(&format!(r#"{{"kind":"{kind:?}","#))
                && line.contains(&format!(r#","start":{start},"end":{end},"#));
            assert!(is_same, "{path}: {kind:?} at {start}..{end}, but `lexgen run` has {line}");
        }
    }
    assert_eq!(lines.next(), None);
    assert!(child.wait().unwrap().success());
}
