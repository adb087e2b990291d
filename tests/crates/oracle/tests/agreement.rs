//! Every way of lexing gives the tokens, spans and errors of the model.

use std::sync::LazyLock;

use fastrand::Rng;
use lexgen::StreamError;
use lexgen_core::automata::Mdd;
use lexgen_model::{Item, Kind, Lexed, Matcher, Spec, Start, lex, positions};
use lexgen_oracle::inputs::{Probe, Writer};
use lexgen_oracle::prose::{self, Style};
use lexgen_oracle::{Stream, Subject, promptness, subjects};

static LEXERS: LazyLock<Vec<(Spec, Mdd)>> = LazyLock::new(|| {
    subjects().iter().map(|subject| (subject.spec(), subject.compilation().stages.mdd)).collect()
});

/// One lexer, and the model of it.
struct Trial<'a> {
    subject: &'a Subject,
    mdd: &'a Mdd,
    matcher: Matcher<'a>,
}

fn for_each_lexer(mut test: impl FnMut(&mut Trial, &mut Writer)) {
    for (subject, (spec, mdd)) in subjects().iter().zip(&*LEXERS) {
        let rng = Rng::with_seed(subject.seed << 16 | subject.index as u64);
        let mut trial = Trial { subject, mdd, matcher: Matcher::new(spec) };
        test(&mut trial, &mut Writer::new(mdd, spec, rng));
    }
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
            let (expected, input) = (trial.check_next_token(&probe), probe.0);
            for form in [Stream::Feeder, Stream::Reader] {
                let chunks = cut(&input, [1, 4, 40][round % 3], &mut writer.rng);
                trial.check_stream(form, &input, &chunks, &expected);
            }
            cases.push((input, expected));
        }
        trial.check_drain_into(&cases, &mut writer.rng);
    });
}

#[test]
fn a_stream_reads_no_more_once_an_item_is_settled() {
    for_each_lexer(|trial, writer| {
        // Their items can wait for a margin, and start from states that `promptness` does not know.
        let rounds = if trial.matcher.spec.has_history() { 0 } else { 60 };
        for round in 0..rounds {
            let input = writer.jumble();
            let expected = lex(&mut trial.matcher, &input, Start::default());
            let due = promptness::due(trial.mdd, &mut trial.matcher, &input, &expected);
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
    let (mut clean, mut faulty) = (0, 0);
    for_each_lexer(|trial, writer| {
        let (index, mut cases) = (trial.subject.index, Vec::new());
        for round in 0..3 {
            let style = STYLES[round + 3 * writer.rng.usize(..2)];
            let len = writer.rng.usize(50_000..if index % 9 == round { 200_000 } else { 70_000 });
            let probe = (prose::write(writer, &mut trial.matcher, style, len), Start::default());
            let (expected, input) = (trial.check_next_token(&probe), probe.0);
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
