//! Every way of lexing gives the tokens, spans and errors of the model.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use fastrand::Rng;
use lexgen::StreamError;
use lexgen_core::automata::Mdd;
use lexgen_model::{Input, Item, Kind, Lexed, Matcher, Spec, Start, lex, positions};
use lexgen_oracle::inputs::{Probe, Writer};
use lexgen_oracle::promptness::{self, Starts};
use lexgen_oracle::prose::{self, Style};
use lexgen_oracle::resuming::{Restart, Step, resumed_at};
use lexgen_oracle::{Stream, Subject, subjects};

static LEXERS: LazyLock<Vec<(Spec, Mdd, Starts)>> = LazyLock::new(|| {
    let compile = |subject: &Subject| {
        let spec = subject.spec();
        let compilation = subject.compilation();
        let starts = Starts::new(subject.kept, &compilation);
        (spec, compilation.stages.mdd, starts)
    };
    subjects().iter().map(compile).collect()
});

/// One lexer, and the model of it.
struct Trial<'a> {
    subject: &'a Subject,
    mdd: &'a Mdd,
    starts: &'a Starts,
    matcher: Matcher<'a>,
}

/// Goes on after a failure, so that one fault does not hide the others in a long run.
fn for_each_lexer(mut test: impl FnMut(&mut Trial, &mut Writer)) {
    let mut failed = Vec::new();
    for (subject, (spec, mdd, starts)) in subjects().iter().zip(&*LEXERS) {
        let rng = Rng::with_seed(subject.seed << 16 | subject.index as u64);
        let mut trial = Trial { subject, mdd, starts, matcher: Matcher::new(spec) };
        let mut writer = Writer::new(mdd, spec, rng);
        if catch_unwind(AssertUnwindSafe(|| test(&mut trial, &mut writer))).is_err() {
            failed.push(subject.index);
        }
    }
    assert!(failed.is_empty(), "these specs failed: {failed:?}");
}

impl Trial<'_> {
    /// Returns what the model makes of the input.
    fn check_next_token(&mut self, (input, start): &Probe) -> Lexed {
        let expected = lex(&mut self.matcher, input, *start);
        let actual = (self.subject.next_token)(input, *start);
        if actual.items != expected.items {
            let way = format!("next_token from {start:?}");
            self.subject.assert_same(&way, input, &actual.items, &expected.items);
        }
        assert_eq!(actual.calls, expected.calls, "callbacks of spec {}", self.subject.index);
        expected
    }

    /// Drains the inputs into one buffer, some of them after a few items have been taken.
    fn check_drain_into(&self, cases: &[(Vec<u8>, Lexed)], rng: &mut Rng) {
        let taken = |lexed: &Lexed| rng.usize(..=lexed.items.len().min(99)) * rng.usize(..2);
        let takes: Vec<usize> = cases.iter().map(|case| &case.1).map(taken).collect();
        let jobs: Vec<(&[u8], usize)> = cases.iter().map(|case| &case.0[..]).zip(takes).collect();
        let results = (self.subject.drain_into)(&jobs);
        for (((input, expected), (_, taken)), actual) in cases.iter().zip(jobs).zip(results) {
            let is_error = |item: &Item| matches!(item.kind, Kind::Error(..));
            let (errors, tokens): (Vec<_>, Vec<_>) =
                expected.items[taken..].iter().cloned().partition(is_error);
            let way = format!("drain_into after {taken} items");
            self.subject.assert_same(&way, input, &actual.tokens, &tokens);
            self.subject.assert_same(&way, input, &actual.errors, &errors);
            assert_eq!(actual.calls, expected.calls, "callbacks of spec {}", self.subject.index);
        }
    }

    fn check_stream(&self, form: Stream, input: &[u8], chunks: &[&[u8]], expected: &Lexed) {
        let actual = (self.subject.stream)(form, chunks);
        let lens: Vec<usize> = chunks.iter().take(100).map(|chunk| chunk.len()).collect();
        let way = format!("{form:?} of spec {} with chunks of {lens:?}", self.subject.index);
        let items = &expected.items[..expected.before_read_ahead.unwrap_or(expected.items.len())];
        self.subject.assert_same(&way, input, &actual.items, items);
        assert!(actual.positions == positions(self.matcher.spec.input, input, items), "{way}");
        let texts: Vec<&[u8]> = items.iter().map(|item| &input[item.span.clone()]).collect();
        assert!(actual.texts == texts.concat(), "{way}");
        match (&actual.failures[..], expected.before_read_ahead) {
            ([], None) => assert_eq!(actual.calls, expected.calls, "{way}"),
            ([StreamError::ReadAhead { .. }], Some(_)) => {}
            (failures, _) => panic!("{way} failed with {failures:?}"),
        }
    }

    /// Checks the items and the snapshots of a lexer that was resumed at `offset`.
    fn check_resumed(&self, input: &[u8], offset: usize, actual: &[Step], expected: &[Step]) {
        let way = format!("resuming spec {} at {offset}", self.subject.index);
        let actual_items = Vec::from_iter(actual.iter().map(|step| step.0.clone()));
        let items = Vec::from_iter(expected.iter().map(|step| resumed_at(offset, step.0.clone())));
        self.subject.assert_same(&way, input, &actual_items, &items);
        for ((item, actual), (_, expected)) in actual.iter().zip(expected) {
            assert_eq!(actual, expected, "{way}: after {item:?} in \"{}\"", input.escape_ascii());
        }
    }

    /// The model's items, each with the snapshot after it.
    fn steps_of(&self, input: &[u8], expected: &Lexed) -> Vec<Step> {
        let steps = (self.subject.resume)(input, Restart::START).steps;
        let items = Vec::from_iter(steps.iter().map(|step| step.0.clone()));
        self.subject.assert_same("taking snapshots", input, &items, &expected.items);
        steps
    }
}

fn cut<'i>(mut input: &'i [u8], max_len: usize, rng: &mut Rng) -> Vec<&'i [u8]> {
    let mut chunks = Vec::new();
    while !input.is_empty() {
        let (chunk, rest) = input.split_at(rng.usize(..=max_len).min(input.len()));
        chunks.push(chunk);
        input = rest;
    }
    chunks
}

#[test]
fn every_transition_of_every_machine() {
    for_each_lexer(|trial, writer| {
        writer.cover_transitions(|probe| drop(trial.check_next_token(&probe)));
    });
}

#[test]
fn runs_across_the_edges_of_vectors_and_at_the_end_of_input() {
    for_each_lexer(|trial, writer| writer.cover_runs(|probe| drop(trial.check_next_token(&probe))));
}

#[test]
fn short_inputs_in_every_way_of_lexing() {
    for_each_lexer(|trial, writer| {
        let mut cases = Vec::new();
        for round in 0..120 {
            let probe = (writer.jumble(), Start::default());
            let expected = trial.check_next_token(&probe);
            let input = probe.0;
            for form in [Stream::Feeder, Stream::Reader] {
                let chunks = cut(&input, [1, 4, 40][round % 3], &mut writer.rng);
                trial.check_stream(form, &input, &chunks, &expected);
            }
            cases.push((input, expected));
        }
        trial.check_drain_into(&cases, &mut writer.rng);
    });
}

/// Texts to put in place of the input before a snapshot. Anchors treat each of them differently, so a lexer
/// that looked at this text, and not at its snapshot, would give other tokens.
const FILLERS: [&[u8]; 4] = [b"", b"word", b"\n", "\u{FEFF}+é\r".as_bytes()];

#[test]
fn resuming_after_every_item_on_shifted_text() {
    for_each_lexer(|trial, writer| {
        for _ in 0..40 {
            let input = writer.jumble();
            let expected = lex(&mut trial.matcher, &input, Start::default());
            let steps = trial.steps_of(&input, &expected);
            for (index, (item, snapshot)) in steps.iter().enumerate() {
                let offset = item.span.end;
                let filler = FILLERS[writer.rng.usize(..FILLERS.len())];
                let restart =
                    Restart { offset, snapshot: Some(snapshot), filler, ..Restart::START };
                let resumed = (trial.subject.resume)(&input, restart);
                trial.check_resumed(&input, offset, &resumed.steps, &steps[index + 1..]);
            }
        }
    });
}

#[test]
fn a_text_cut_anywhere_and_lexed_in_part_gives_the_items_of_the_whole() {
    for_each_lexer(|trial, writer| {
        for round in 0..120 {
            let input = writer.jumble();
            let expected = lex(&mut trial.matcher, &input, Start::default());
            // A callback that looks beyond its token would see the cut.
            if expected.before_read_ahead.is_some() {
                continue;
            }
            let steps = trial.steps_of(&input, &expected);
            let is_text = trial.matcher.spec.input == Input::Text;
            let is_cut = |&len: &usize| {
                (!is_text || std::str::from_utf8(&input[..len]).is_ok())
                    && writer.rng.usize(..[1, 4, 20][round % 3]) == 0
            };
            let cuts = Vec::from_iter((0..=input.len()).filter(is_cut));
            let lens = cuts.into_iter().map(|len| (len, true)).chain([(input.len(), false)]);
            let mut stop =
                (trial.subject.resume)(b"", Restart { is_partial: true, ..Restart::START });
            let mut rest = &steps[..];
            for (len, is_partial) in lens {
                let offset = stop.offset;
                let filler = FILLERS[len % FILLERS.len()];
                let restart =
                    Restart { offset, snapshot: Some(&stop.snapshot), filler, is_partial };
                stop = (trial.subject.resume)(&input[..len], restart);
                let count = if is_partial { stop.steps.len().min(rest.len()) } else { rest.len() };
                trial.check_resumed(&input, offset, &stop.steps, &rest[..count]);
                rest = &rest[count..];
            }
        }
    });
}

#[test]
fn a_stream_reads_no_more_once_an_item_is_settled() {
    let mut checked_with_history = 0;
    for_each_lexer(|trial, writer| {
        let spec = trial.matcher.spec;
        for round in 0..60 {
            let input = writer.jumble();
            let expected = lex(&mut trial.matcher, &input, Start::default());
            let due =
                promptness::due(trial.mdd, trial.starts, &mut trial.matcher, &input, &expected);
            if spec.has_history() {
                checked_with_history += due.iter().filter(|&&due| due != promptness::END).count();
            }
            let chunks = cut(&input, [1, 3, 20][round % 3], &mut writer.rng);
            let actual = (trial.subject.stream)(Stream::Reader, &chunks);
            for ((item, last_read), due) in actual.items.iter().zip(actual.last_reads).zip(due) {
                assert!(
                    last_read < due,
                    "spec {}: {item:?} was settled by {due} bytes, but waited for byte {last_read} \
                     of \"{}\"",
                    trial.subject.index,
                    input.escape_ascii(),
                );
            }
        }
    });
    // An item that may wait for the end of the input passes whatever the stream does.
    let any_has_history = LEXERS.iter().any(|(spec, ..)| spec.has_history());
    assert!(checked_with_history > 0 || !any_has_history, "`after` and `layout` went unchecked");
}

#[test]
fn long_inputs_in_every_way_of_lexing() {
    const STYLES: [Style; 6] = [
        Style { has_newlines: true, max_run: 20, stray_distance: None },
        Style { has_newlines: false, max_run: 20, stray_distance: Some(5000) },
        Style { has_newlines: true, max_run: 9000, stray_distance: Some(9000) },
        Style { has_newlines: true, max_run: 100, stray_distance: Some(30) },
        Style { has_newlines: false, max_run: 700, stray_distance: None },
        Style { has_newlines: true, max_run: 100, stray_distance: Some(1000) },
    ];
    let mut clean = 0;
    let mut faulty = 0;
    for_each_lexer(|trial, writer| {
        let index = trial.subject.index;
        let mut cases = Vec::new();
        for round in 0..3 {
            let style = STYLES[round + 3 * writer.rng.usize(..2)];
            let len = writer.rng.usize(50_000..if index % 9 == round { 200_000 } else { 70_000 });
            let probe = (prose::write(writer, &mut trial.matcher, style, len), Start::default());
            let expected = trial.check_next_token(&probe);
            let input = probe.0;
            if round == index % 3 {
                let form = if writer.rng.bool() { Stream::Feeder } else { Stream::Reader };
                let chunks = cut(&input, [50, 3000, 100_000][index / 3 % 3], &mut writer.rng);
                trial.check_stream(form, &input, &chunks, &expected);
            }
            let errors =
                expected.items.iter().filter(|i| matches!(i.kind, Kind::Error(..))).count();
            clean += usize::from(expected.items.len() > 3000 && errors < 30);
            faulty += usize::from(errors > 300);
            cases.push((input, expected));
        }
        trial.check_drain_into(&cases, &mut writer.rng);
    });
    let least = subjects().len() / 6;
    assert!(clean >= least && faulty >= least, "{clean} have few errors, and {faulty} have many");
}
