//! Lazy repeats, anchors and word boundaries mean what they do to the `regex` crate.

use fastrand::Rng;
use lexgen_core::pattern::parse_regex;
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

fn random_regex(rng: &mut Rng, has_looks: bool, is_lazy: bool) -> String {
    let mut soup = Soup::new(rng, Input::Text);
    (soup.has_looks, soup.is_lazy) = (has_looks, is_lazy);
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
        let peer = Regex::new(&regex).unwrap();
        matches += compare(&regex, rng, |input, start| {
            peer.find_at(input, start).filter(|found| found.start() == start).map(|m| m.end())
        });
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
