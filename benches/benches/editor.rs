//! What a snapshot at every line adds to lexing, and what a keystroke costs in the example editor.

use std::hint::black_box;
use std::time::{Duration, Instant};

use lexgen::{Error, HasKind, Lexer, Streamable};
use lexgen_benches::race::Race;
use lexgen_benches::{table, texts};
use lexgen_editor_example::Document;
use lexgen_language_examples::{javascript, python};

const ROUNDS: u64 = 40;
const PLACES: usize = 500;
const LINE_COUNTS: [usize; 2] = [1_000, 100_000];

fn main() {
    let python_files = texts::python_files();
    snapshots(&python_files);

    let is_minified = |text: &String| text.lines().count() < 100;
    let mut javascript_files = texts::javascript_files();
    javascript_files.retain(|text| !is_minified(text));
    let mut rows = Vec::new();
    for count in LINE_COUNTS {
        rows.push((
            format!("Python, {count} lines"),
            keystrokes::<python::Token, _>(&python_files, count),
        ));
    }
    for count in LINE_COUNTS {
        let row = keystrokes::<javascript::Token, _>(&javascript_files, count);
        rows.push((format!("JavaScript, {count} lines"), row));
    }
    let rows = Vec::from_iter(rows.iter().map(|(name, row)| (name.as_str(), *row)));
    let headings = ["a letter", "its lines", "Enter", "its lines", "`(`", "whole file"];
    let caption = "Microseconds for a keystroke at the end of a word, and the lines lexed. Each is the median.";
    table::print_under(caption, headings, &rows);
}

/// Plain lexing beside keeping a snapshot of each line end, alone or paired with its offset.
fn snapshots(files: &[String]) {
    let mut nothing = Vec::new();
    let mut states = Vec::new();
    let mut pairs = Vec::new();
    let mut race = Race::new(files.iter().map(String::len).sum())
        .with("lexing", || lex_lines(files, &mut nothing, |_| ()))
        .with("alone", || lex_lines(files, &mut states, |lex| lex.snapshot()))
        .with("paired", || lex_lines(files, &mut pairs, |lex| (lex.span().end, lex.snapshot())));
    race.check_agreement("lines");
    race.run(ROUNDS);
    let added_by = |runner| race.ratio_to(runner).map(|ratio| 100.0 * (ratio - 1.0));
    let row = [race.speed("lexing"), added_by("alone"), added_by("paired")];
    let headings = ["lexing MB/s", "% added", "% with offsets"];
    table::print_under("A snapshot at every line end.", headings, &[("Python", row)]);
}

type PythonLexer<'s> = Lexer<'s, python::Token<'s>>;

/// Returns the number of lines.
fn lex_lines<L>(files: &[String], lines: &mut Vec<L>, note: impl Fn(&PythonLexer) -> L) -> u64 {
    let mut count = 0;
    for text in files {
        lines.clear();
        let mut lex = python::Token::lexer(text).with_trivia();
        while let Some(item) = &call(&mut lex) {
            if matches!(black_box(item), Ok(python::Token::Newline | python::Token::Nl)) {
                lines.push(note(&lex));
            }
        }
        count += black_box(&lines).len() as u64;
    }
    count
}

#[inline(never)]
fn call<'s>(lex: &mut PythonLexer<'s>) -> Option<Result<python::Token<'s>, Error>> {
    lex.next_token()
}

/// Types at random places in the first lines of the files, and takes each keystroke back.
fn keystrokes<T, K: Copy>(files: &[String], line_count: usize) -> table::Row<6>
where
    T: for<'s> Streamable<Text = str, State = (), Failure = Error, Token<'s>: HasKind<Kind = K>>,
{
    let lines = files.iter().cycle().flat_map(|text| text.split_inclusive('\n'));
    let text = String::from_iter(lines.take(line_count));
    let started = Instant::now();
    let mut document = Document::<T, K>::new(&text);
    let whole = microseconds(started.elapsed());

    let chars = Vec::from_iter(text.chars());
    let ends_word = |&at: &usize| chars[at - 1].is_alphabetic() && !chars[at].is_alphabetic();
    let mut places = Vec::from_iter((1..chars.len()).filter(ends_word));
    fastrand::Rng::with_seed(1).shuffle(&mut places);
    let mut press = |key: &str, count: usize| {
        let mut times = Vec::new();
        let mut lexed = Vec::new();
        for &at in &places[..count] {
            let started = Instant::now();
            let lines = document.edit(at..at, key).expect("the place is in the text");
            times.push(microseconds(started.elapsed()));
            lexed.push(lines.len() as f64);
            document.edit(at..at + 1, "").expect("the key is in the text");
        }
        [times, lexed].map(median)
    };
    let [letter, letter_lines] = press("x", PLACES);
    let [enter, enter_lines] = press("\n", PLACES);
    let [bracket, _] = press("(", PLACES / 10);
    [letter, letter_lines, enter, enter_lines, bracket, whole].map(Some)
}

fn microseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e6
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
