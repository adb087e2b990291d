//! The example languages beside the hand-written lexers of oxc, ruff, rustc and MiniJinja, a parser on the cursor,
//! and a template's text beside `memchr`.
//!
//! Name languages, `parser` or `text` to run only those.

use std::hint::black_box;
use std::time::{Duration, Instant};

use common::{Language, Tally};
use lexgen_benches::languages::{JAVASCRIPT, PYTHON, PYTHON_312, RUST, TEMPLATE};
use lexgen_benches::{outline, table, texts};

type Runner = fn(&str) -> Tally;

/// For all the runners on one language.
const TIME: Duration = Duration::from_secs(4);
/// The peers cut a few tokens differently: ruff gives an f-string in pieces, and MiniJinja drops text that it trims away.
const MAX_COUNT_DIFFERENCE: f64 = 0.02;

fn main() {
    let wanted = Vec::from_iter(std::env::args().skip(1).filter(|arg| !arg.starts_with('-')));
    let is_wanted =
        |name: &str| wanted.is_empty() || wanted.iter().any(|each| each.eq_ignore_ascii_case(name));
    let peers: [(_, Runner); 5] = [
        (JAVASCRIPT, handwritten::oxc),
        (PYTHON, handwritten::ruff),
        (PYTHON_312, handwritten::ruff),
        (RUST, handwritten::rustc),
        (TEMPLATE, handwritten::minijinja),
    ];
    let mut rows = Vec::new();
    for (example, peer) in peers.into_iter().filter(|(example, _)| is_wanted(example.name)) {
        let files = (example.files)();
        let tokens = agreed_count(&files, example.called, example.cursor);
        let peer_tokens = files.iter().map(|text| peer(text).tokens as f64).sum::<f64>();
        let bytes = files.iter().map(String::len).sum::<usize>();
        println!(
            "{}: {} files, {} kB, {tokens} tokens, and {peer_tokens} for the peer",
            example.name,
            files.len(),
            bytes / 1000,
        );
        assert!((tokens / peer_tokens - 1.0).abs() < MAX_COUNT_DIFFERENCE, "the counts differ");
        let [peer, called, cursor] = race(&files, [peer, example.called, example.cursor]);
        let row = [peer / tokens, cursor / tokens, peer / called, peer / cursor, called / cursor];
        rows.push((example.name, row.map(Some)));
    }
    let caption = "Nanoseconds for a token, then lexgen's speed as a multiple of the peer's.";
    let headings = ["peer ns", "cursor ns", "called", "cursor", "cursor / called"];
    table::print_under(caption, headings, &rows);

    if is_wanted("parser") {
        let files = texts::javascript_files();
        let tokens = agreed_count(&files, outline::through_next_token, outline::through_cursor);
        let [bare, cursor] = race(&files, [outline::through_next_token, outline::through_cursor]);
        let row = [bare / tokens, cursor / tokens, bare / cursor].map(Some);
        let headings = ["next_token ns", "cursor ns", "cursor / next_token"];
        table::print_under("A parser, timed whole.", headings, &[("JavaScript", row)]);
    }
    if is_wanted("text") {
        let rows = [("100 bytes", 100), ("1 kB", 1000), ("100 kB", 100_000)].map(|(name, len)| {
            let files = [prose_with_comments(len)];
            assert_eq!((TEMPLATE.called)(&files[0]).tokens, handwritten::memchr(&files[0]).tokens);
            let [peer, called] = race(&files, [handwritten::memchr, TEMPLATE.called]);
            let speed = |nanoseconds: f64| 1000.0 * files[0].len() as f64 / nanoseconds;
            (name, [speed(peer), speed(called), peer / called].map(Some))
        });
        let caption = "A template's text, by the length of each stretch between two comments.";
        table::print_under(caption, ["memchr MB/s", "lexgen MB/s", "called"], &rows);
    }
}

/// Real Markdown without its own tags, and with a comment after every `len` bytes on average.
fn prose_with_comments(len: usize) -> String {
    let mut prose =
        texts::text(Language::Markdown).unwrap_or_else(|remedy| panic!("no input: {remedy}"));
    for opener in ["{{", "{%", "{#"] {
        prose = prose.replace(opener, "{ ");
    }
    let mut rng = fastrand::Rng::with_seed(26);
    let mut template = String::new();
    let mut rest = &prose[..];
    while !rest.is_empty() {
        let (text, after) = rest.split_at(rest.ceil_char_boundary(rng.usize(1..2 * len)));
        template += text;
        template += " {# comment #}";
        rest = after;
    }
    template
}

/// How many tokens the files have. Both runners must find the same ones.
fn agreed_count(files: &[String], one: Runner, other: Runner) -> f64 {
    let count = |text: &String| {
        assert_eq!(one(text), other(text));
        one(text).tokens as f64
    };
    files.iter().map(count).sum()
}

/// For each runner, the sum of each file's best time in nanoseconds.
///
/// A runner goes through all the files in its turn, so that the branch predictor learns none of them.
fn race<const RUNNERS: usize>(files: &[String], runners: [Runner; RUNNERS]) -> [f64; RUNNERS] {
    let mut best = runners.map(|_| vec![Duration::MAX; files.len()]);
    let race_started = Instant::now();
    while race_started.elapsed() < TIME {
        for (run, best) in runners.iter().zip(&mut best) {
            for (text, best) in files.iter().zip(best) {
                let started = Instant::now();
                black_box(run(black_box(text)));
                *best = started.elapsed().min(*best);
            }
        }
    }
    best.map(|times| times.iter().sum::<Duration>().as_nanos() as f64)
}
