//! lexgen beside logos, re2c and flex, on the same rules and inputs. Ends with the table of ratios.

use std::time::Duration;

use common::Contender;
use criterion::{Criterion, SamplingMode, Throughput};
use lexgen_benches::inputs::{self, Input};
use lexgen_benches::race::Race;
use lexgen_benches::{lexers, table};

const HEADINGS: [&str; 10] = [
    "logos MB/s",
    "lexgen MB/s",
    "fold",
    "dispatch",
    "shared",
    "bulk",
    "short",
    "bulk MB/s",
    "fold / re2c",
    "fold / flex",
];

type Row = table::Row<{ HEADINGS.len() }>;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(1001)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    let rows_of = |inputs: &[Input], criterion: &mut Criterion| -> Vec<(&str, Row)> {
        inputs.iter().map(|input| (input.name, measure(criterion, input))).collect()
    };
    let mut rows = rows_of(&inputs::corpus(), &mut criterion);
    rows.push(("geometric mean", table::geometric_mean(&rows)));
    rows.extend(rows_of(&inputs::rust(), &mut criterion));
    table::print(HEADINGS, &rows);
}

fn measure(criterion: &mut Criterion, input: &Input) -> Row {
    let (text, len) = (input.text.as_str(), input.text.len());
    let mut ours = lexers::contender(input.grammar());
    let mut logos = peers::logos::contender(input.grammar());
    let items = (ours.items)(text);
    let tokens = |items: &[common::Found]| -> Vec<_> {
        items.iter().filter(|item| item.0.is_some()).cloned().collect()
    };
    assert!(tokens(&items) == tokens(&(logos.items)(text)), "{}: the tokens differ", input.name);

    let pieces: Vec<&str> =
        inputs::short_pieces(&items).into_iter().map(|piece| &text[piece]).collect();
    let fold_pieces = |&Contender { fold, .. }: &Contender| {
        let pieces = &pieces;
        move || pieces.iter().fold(0, |sum, piece| sum ^ fold(piece))
    };
    let mut fold =
        Race::new(len).with("lexgen", || (ours.fold)(text)).with("logos", || (logos.fold)(text));
    for lexer in peers::C_LEXERS.iter().filter(|lexer| lexer.grammar == input.grammar()) {
        fold = fold.with(lexer.tool, lexer.folder(text));
    }
    let mut short = Race::new(pieces.iter().map(|piece| piece.len()).sum())
        .with("lexgen", fold_pieces(&ours))
        .with("logos", fold_pieces(&logos));
    let mut dispatch = Race::new(len)
        .with("lexgen", || (ours.dispatch)(text))
        .with("logos", || (logos.dispatch)(text));
    let mut shared = Race::new(len)
        .with("lexgen", || (ours.shared)(text))
        .with("logos", || (logos.shared)(text));
    let mut bulk =
        Race::new(len).with("lexgen", || (ours.bulk)(text)).with("logos", || (logos.bulk)(text));

    let mut group = criterion.benchmark_group(input.name);
    group.sampling_mode(SamplingMode::Flat);
    for (name, race) in [
        ("fold", &mut fold),
        ("dispatch", &mut dispatch),
        ("shared", &mut shared),
        ("bulk", &mut bulk),
        ("short", &mut short),
    ] {
        race.check_agreement(&format!("{}/{name}", input.name));
        group.throughput(Throughput::BytesDecimal(race.bytes as u64));
        group.bench_function(name, |bencher| bencher.iter_custom(|rounds| race.run(rounds)));
    }
    [
        fold.speed("logos"),
        fold.speed("lexgen"),
        fold.ratio_to("logos"),
        dispatch.ratio_to("logos"),
        shared.ratio_to("logos"),
        bulk.ratio_to("logos"),
        short.ratio_to("logos"),
        bulk.speed("lexgen"),
        fold.ratio_to("re2c"),
        fold.ratio_to("flex"),
    ]
}
