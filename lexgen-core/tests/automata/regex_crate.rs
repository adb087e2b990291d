//! Lazy repeats, anchors and word boundaries mean what they do to the `regex` crate.

use fastrand::Rng;
use lexgen_core::lowering::parse_regex;
use lexgen_model::Input;
use lexgen_model::random::Soup;
use regex::Regex;

use crate::{classes, longest, stages_of, text};

/// Compares the match at each place of some texts with `expected`, and counts the matches.
fn compare(regex: &str, rng: &mut Rng, expected: impl Fn(&str, usize) -> Option<usize>) -> usize {
    let (mdd, mut matches) = (stages_of(&[regex]).mdd, 0);
    for input in (0..30).map(|_| text(rng)) {
        let (mut offsets, units): (Vec<usize>, Vec<u32>) =
            input.char_indices().map(|(offset, c)| (offset, u32::from(c))).unzip();
        offsets.push(input.len());
        let word = classes(&mdd.alphabet, &units);
        for start in 0..word.len() {
            let end = longest(&mdd.table, &word, start).map(|(_, end)| offsets[end]);
            assert_eq!(
                end,
                expected(&input, offsets[start]),
                "{regex:?} on {input:?} from {start}"
            );
            matches += usize::from(end.is_some());
        }
    }
    matches
}

fn compare_lazy(regex: &str, rng: &mut Rng) -> usize {
    let peer = Regex::new(regex).unwrap();
    compare(regex, rng, |input, start| {
        peer.find_at(input, start).filter(|found| found.start() == start).map(|m| m.end())
    })
}

fn random_regex(rng: &mut Rng, has_looks: bool, is_lazy: bool) -> String {
    let mut soup = Soup::new(rng, Input::Text);
    soup.has_looks = has_looks;
    soup.is_lazy = is_lazy;
    let is_fit = |regex: &String| {
        let expr = parse_regex(regex).unwrap();
        (expr.has_looks(), expr.is_lazy()) == (has_looks, is_lazy)
    };
    std::iter::repeat_with(|| soup.token_regex()).find(is_fit).unwrap()
}

#[test]
fn a_rule_with_a_lazy_repeat_ends_where_the_regex_crate_does() {
    let (rng, mut matches) = (&mut Rng::with_seed(4), 0);
    for round in 0..500 {
        let regex = random_regex(rng, round % 3 == 0, true);
        matches += compare_lazy(&regex, rng);
    }
    assert!(matches > 2000, "only {matches} matches were compared");
}

/// Repeats of what may be empty, where the shape of the NFA decides which match is preferred.
fn nested_repeats(rng: &mut Rng, depth: usize) -> String {
    let repeat = rng.choice(["*", "*", "+", "+", "?", "{2}", "{0,2}", "{2,}"]).unwrap();
    let (choice, laziness) = (rng.usize(..6), if rng.bool() { "?" } else { "" });
    if depth == 0 {
        return ["a", "a", "b", "[ab]", "", r"(?-u:\b)"][choice].into();
    }
    let mut part = || nested_repeats(rng, depth - 1);
    match choice {
        0 => part() + &part(),
        1 => format!("(?:{}|{})", part(), part()),
        _ => format!("(?:{}){repeat}{laziness}", part()),
    }
}

#[test]
fn lazy_repeats_inside_other_repeats_end_where_the_regex_crate_does() {
    let (rng, mut matches) = (&mut Rng::with_seed(6), 0);
    let known = ["(?:(?:a*?)+){2}[ab]b", "(?:a*?)+?[ab]", "(?:a*?)*[ab]b"].map(String::from);
    let random =
        (0..1500).map(|round| nested_repeats(rng, 2 + round % 3) + ["[ab]", "[ab]b"][round % 2]);
    for regex in Vec::from_iter(known.into_iter().chain(random)) {
        if parse_regex(&regex).unwrap().is_lazy() {
            matches += compare_lazy(&regex, rng);
        }
    }
    assert!(matches > 2000, "only {matches} matches were compared");
}

#[test]
fn a_rule_with_looks_takes_the_longest_text_that_the_regex_crate_allows() {
    let (rng, mut matches) = (&mut Rng::with_seed(5), 0);
    for _ in 0..80 {
        let regex = random_regex(rng, true, false);
        // A lazy tail would not do: the crate prefers by order, so each end is asked for by itself.
        let leaving = |count| Regex::new(&format!(r"({regex})(?s:.){{{count}}}\z")).unwrap();
        let peers: Vec<Regex> = (0..8).map(leaving).collect();
        matches += compare(&regex, rng, |input, start| {
            let mut found = peers.iter().filter_map(|peer| peer.captures_at(input, start)?.get(1));
            found.find(|found| found.start() == start).map(|found| found.end())
        });
    }
    assert!(matches > 200, "only {matches} matches were compared");
}
