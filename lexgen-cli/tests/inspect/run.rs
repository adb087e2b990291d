//! `lexgen run` and `--trace` find what the compiled lexer finds.

use std::fmt::Debug;
use std::ops::Range;

use serde_json::{Value, json};

use crate::command::{LEXERS, LOGIC, assert_has, lexgen, on_source};
use crate::lexers::{
    Blocks, Bytes, Context, Cycles, Forgiving, Markup, Munch, Named, Nested, Ported, Previous,
    Recovering, Resetting, inputs,
};
use crate::logic;

/// A variant or an error's message, with its span.
type Found = (Result<String, String>, Range<usize>);

fn found<T: Debug>(
    items: impl Iterator<Item = (Result<T, lexgen::Error>, Range<usize>)>,
) -> Vec<Found> {
    let describe = |(item, span): (Result<T, lexgen::Error>, _)| match item {
        Ok(token) => (Ok(format!("{token:?}")), span),
        Err(error) => (Err(error.message().to_owned()), error.span()),
    };
    items.map(describe).collect()
}

/// The kind and the span of each token in JSON output.
pub fn tokens<'v>(objects: impl IntoIterator<Item = &'v Value>) -> Vec<Value> {
    objects.into_iter().map(|it| json!([it["kind"], it["start"], it["end"]])).collect()
}

fn assert_run_agrees(name: &str, inputs: &[Vec<u8>], compiled: impl Fn(&[u8]) -> Vec<Found>) {
    let folder = tempfile::tempdir().unwrap();
    let path = |index: usize| folder.path().join(index.to_string()).display().to_string();
    let paths: Vec<String> = (0..inputs.len()).map(path).collect();
    paths.iter().zip(inputs).for_each(|(path, input)| std::fs::write(path, input).unwrap());
    let mut args = vec!["run", LEXERS, "--enum", name, "--format", "json"];
    args.extend(paths.iter().map(String::as_str));
    let ran = lexgen(&args);

    let (rows, mut errors) = (ran.json_lines(), Vec::new());
    for (path, input) in paths.iter().zip(inputs) {
        let mut expected = Vec::new();
        for (item, span) in compiled(input) {
            match item {
                Ok(kind) => expected.push(json!([kind, span.start, span.end])),
                Err(message) => errors.push(message),
            }
        }
        let listed = tokens(rows.iter().filter(|row| row["file"] == **path));
        assert_eq!(listed, expected, "{name} on {}", input.escape_ascii());
    }
    let reported: Vec<_> =
        ran.err.lines().filter_map(|line| line.strip_prefix("error: ")).collect();
    assert_eq!(reported, errors);
    assert_eq!(ran.status, i32::from(!errors.is_empty()));
}

fn assert_agrees(name: &str, compiled: impl Fn(&str) -> Vec<Found>) {
    let texts: Vec<Vec<u8>> = inputs(name, 300).into_iter().map(String::into_bytes).collect();
    assert_run_agrees(name, &texts, |bytes| compiled(str::from_utf8(bytes).unwrap()));

    // Only a trace gives the spans of errors in a form for programs.
    for input in inputs(name, 20) {
        let ran =
            lexgen(&["explain", LEXERS, "--enum", name, "--format", "json", "--trace", &input]);
        let item = |object: &Value| {
            let text = |field: &str| object[field].as_str().map(str::to_owned);
            let [start, end] =
                ["start", "end"].map(|field| object[field].as_u64().unwrap() as usize);
            Some((text("kind").map(Ok).or(text("error").map(Err))?, start..end))
        };
        let traced: Vec<Found> = ran.json_lines().iter().filter_map(item).collect();
        assert_eq!(traced, compiled(&input), "{name} on {input:?}");
    }
}

#[test]
fn it_backs_up_and_breaks_ties_as_the_compiled_lexer_does() {
    assert_agrees("Munch", |input| found(Munch::lexer(input).spanned()));
    assert_agrees("Markup", |input| found(Markup::lexer(input).spanned()));
}

#[test]
fn its_guard_holds_several_states() {
    assert_agrees("Cycles", |input| found(Cycles::lexer(input).spanned()));
}

#[test]
fn it_has_the_trivia_and_the_messages_of_the_compiled_lexer() {
    assert_agrees("Named", |input| found(Named::lexer(input).spanned()));
    let ran =
        lexgen(&["run", LEXERS, "--enum", "Named", "--trivia", "--format", "json", "-e", " 1"]);
    assert_eq!(tokens(&ran.json_lines()), [json!(["Blank", 0, 1]), json!(["Number", 1, 2])]);
}

#[test]
fn it_heeds_context_as_the_compiled_lexer_does() {
    assert_agrees("Context", |input| found(Context::lexer(input).spanned()));
}

#[test]
fn it_has_the_previous_token_the_blocks_and_the_closers_of_the_compiled_lexer() {
    assert_agrees("Previous", |input| found(Previous::lexer(input).spanned()));
    assert_agrees("Blocks", |input| found(Blocks::lexer(input).spanned()));
}

#[test]
fn it_recovers_as_the_compiled_lexer_does() {
    assert_agrees("Recovering", |input| found(Recovering::lexer(input).spanned()));
    assert_agrees("Resetting", |input| found(Resetting::lexer(input).spanned()));

    // The error points back to a bracket that has a row already, so its own row has no text.
    let args = ["run", LEXERS, "--enum", "Resetting", "--errors", "--format", "json", "-e", "(\nd"];
    let rows = lexgen(&args).json_lines();
    assert_eq!(tokens(&rows[..2]), [json!(["Open", 0, 1]), json!(["Error", 1, 1])]);
}

#[test]
fn a_margin_that_is_trivia_and_an_error_is_listed_once() {
    let source = r"lexer! { #[lexer(layout(newline = Nl, indent = In, dedent = Out))] enum T;
        In; Out; '\n' => Nl; 'a' => A; #[lexer(trivia)] ' '+ => Blank; }";
    let input = "a\n  a\n a";
    let args = ["--trivia", "--errors", "--format", "json", "-e", input];
    let rows = crate::command::on_source("run", source, &args).json_lines();
    assert!(rows.iter().any(|row| row["kind"] == "Error"));
    assert_eq!(String::from_iter(rows.iter().map(|row| row["text"].as_str().unwrap())), input);
}

#[test]
fn it_changes_modes_as_the_compiled_lexer_does() {
    assert_agrees("Nested", |input| found(Nested::lexer(input).spanned()));
}

#[test]
fn it_falls_back_as_the_compiled_lexer_does() {
    assert_agrees("Forgiving", |input| found(Forgiving::lexer(input).spanned()));
}

#[test]
fn a_byte_lexer_reads_its_input_undecoded() {
    assert_agrees("Bytes", |input| found(Bytes::lexer(input.as_bytes()).spanned()));
    let binary = [b"\xFF\xFEa\0\xC3b".to_vec(), b"\xEF\xBB\xBFa\xA9\xE2\xA9".to_vec()];
    assert_run_agrees("Bytes", &binary, |input| found(Bytes::lexer(input).spanned()));
}

#[test]
fn the_logic_example_has_the_tokens_of_its_definition() {
    use logic::Token::{self, End, Op, Punct, Var, Ws};
    let compiled: Result<Vec<_>, _> = Token::lexer("p & (q->r)").collect();
    assert_eq!(compiled.unwrap(), [Var, Ws, Op, Ws, Punct, Var, Op, Var, Punct, End]);
    assert_eq!(Token::lexer("<-").next().unwrap().unwrap_err().span(), 0..2);

    let ran = lexgen(&["run", LOGIC, "-e", "<->->&|-", "--format", "json"]);
    let texts: Vec<Value> = ran.json_lines().iter().map(|row| row["text"].clone()).collect();
    assert_eq!(texts, ["<->", "->", "&", "|", "-", ""]);
}

#[test]
fn it_says_that_callbacks_are_not_run() {
    let source = r#"lexer! { enum T; "a" => A, callback = lexgen::skip; "b" => B; }"#;
    let ran = on_source("run", source, &["-e", "ab", "--format", "json"]);
    assert_has(&ran.err, &["callbacks are not run", "may differ on A\n"]);
    assert_eq!(tokens(&ran.json_lines()), [json!(["A", 0, 1]), json!(["B", 1, 2])]);
}

#[test]
fn a_spec_with_errors_is_not_run() {
    let ran = on_source("run", r#"lexer! { enum T; 'a'* => A; "b" => B; }"#, &["-e", "b"]);
    ran.assert_fails(1, &["can match the empty string"]);
    assert_eq!(ran.out, "");
}

#[test]
fn it_ranks_rules_and_ends_errors_as_a_lexer_derived_with_logos_does() {
    let spans = |input: &str| {
        let items = <Ported as logos::Logos>::lexer(input).spanned();
        Vec::from_iter(items.map(|(item, span)| {
            json!([item.ok().map(|it| format!("{it:?}")), span.start, span.end])
        }))
    };
    for input in inputs("Ported", 40) {
        let ran =
            lexgen(&["explain", LEXERS, "--enum", "Ported", "--format", "json", "--trace", &input]);
        let items = ran.json_lines();
        let is_yielded = |item: &&Value| !item["kind"].is_null() || !item["error"].is_null();
        assert_eq!(tokens(items.iter().filter(is_yielded)), spans(&input), "{input:?}");
    }
}

#[test]
fn it_names_a_character_that_looks_like_a_blank() {
    let ran = on_source("run", "lexer! { enum T; 'a' => A; }", &["-e", "a\u{A0}a"]);
    ran.assert_fails(1, &["unexpected character", "^ U+00A0"]);
}
