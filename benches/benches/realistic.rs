//! lexgen beside logos, on lexers as users write and call them. Ends with the table of ratios.
//!
//! With `--profile dev` it measures unoptimised builds. Name languages to run only those.

use std::time::{Duration, Instant};

use common::Language;
use lexgen_benches::race::Race;
use lexgen_benches::{realistic, table, texts};

const HEADINGS: [&str; 8] =
    ["logos MB/s", "lexgen MB/s", "called", "as logos", "next", "vec", "bulk", "bulk / own vec"];
/// For all the races on one input.
const TIME: Duration = Duration::from_secs(4);

fn main() {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let (mut rows, mut parser) = (Vec::new(), None);
    for language in Language::ALL {
        let name: &str = format!("{language:?}").leak();
        if !wanted.is_empty() && !wanted.iter().any(|each| each.eq_ignore_ascii_case(name)) {
            continue;
        }
        let text: &str = match texts::text(language) {
            Ok(text) => text.leak(),
            Err(remedy) => {
                println!("{name} is left out, for want of input: {remedy}.");
                continue;
            }
        };
        println!("{name}: {} kB", text.len() / 1000);
        rows.push((name, measure(language, text)));
        if language == Language::Toml {
            parser = Some(measure_parser(text));
        }
    }
    rows.push(("geometric mean", table::geometric_mean(&rows)));
    rows.extend(parser.map(|row| ("Toml parser", row)));
    table::print(HEADINGS, &rows);
}

fn measure(language: Language, text: &'static str) -> table::Row<{ HEADINGS.len() }> {
    let (mut ours, mut logos) =
        (realistic::contender(language), peers::realistic::contender(language));
    let mut ported = ported::realistic::contender(language);
    let expected = (logos.tokens)(text);
    for tokens in [(ours.tokens)(text), (ported.tokens)(text)] {
        assert_eq!(tokens.iter().zip(&expected).find(|(ours, theirs)| ours != theirs), None);
    }
    drop(expected);

    let race = || Race::new(text.len());
    let mut drained = ours.drained.expect("lexgen has `drain_into`");
    let mut races = [
        race()
            .with("lexgen", || (ours.called)(text))
            .with("ported", || (ported.called)(text))
            .with("logos", || (logos.called)(text)),
        race().with("lexgen", || (ours.next)(text)).with("logos", || (logos.next)(text)),
        race()
            .with("lexgen", || drained(text))
            .with("own vec", || (ours.pushed)(text))
            .with("logos", || (logos.pushed)(text)),
    ];
    run(&mut races);
    let [called, next, bulk] = &races;
    [
        called.speed("logos"),
        called.speed("lexgen"),
        called.ratio_to("logos"),
        called.ratio("ported", "logos"),
        next.ratio_to("logos"),
        bulk.ratio("own vec", "logos"),
        bulk.ratio_to("logos"),
        bulk.ratio_to("own vec"),
    ]
}

fn measure_parser(text: &str) -> table::Row<{ HEADINGS.len() }> {
    let mut races = [Race::new(text.len())
        .with("lexgen", || realistic::parse_toml(text))
        .with("ported", || ported::realistic::parse_toml(text))
        .with("logos", || peers::realistic::parse_toml(text))];
    run(&mut races);
    let [race] = &races;
    let ported = race.ratio("ported", "logos");
    [
        race.speed("logos"),
        race.speed("lexgen"),
        race.ratio_to("logos"),
        ported,
        None,
        None,
        None,
        None,
    ]
}

fn run(races: &mut [Race]) {
    races.iter_mut().for_each(|race| race.check_agreement("a realistic lexer"));
    let started = Instant::now();
    while started.elapsed() < TIME {
        for race in &mut *races {
            race.run(1);
        }
    }
}
