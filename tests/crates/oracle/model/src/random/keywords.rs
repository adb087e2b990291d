//! Keywords, in every shape that a table of keywords has to mind.

use fastrand::Rng;

use super::{draw, one_in, pick};
use crate::{Case, Rule};

/// Keywords for the language at `index`.
pub(super) fn rules(rng: &mut Rng, index: usize) -> Vec<Rule> {
    let count = match index % 24 {
        1 => 320,
        6 | 12 | 22 => 90,
        9 => 0,
        _ => draw(rng, 3..24),
    };
    let cases: &[Case] = match index % 5 {
        0 | 3 => &[Case::Exact],
        1 => &[Case::IgnoreAscii],
        2 => &[Case::Ignore],
        _ => &[Case::Exact, Case::IgnoreAscii, Case::Ignore],
    };
    let has_capitals = index % 5 >= 3;
    let mut words: Vec<String> = Vec::new();
    for _ in 0..count {
        let stem = if one_in(rng, 4) {
            (!words.is_empty()).then(|| words[draw(rng, ..words.len())].clone())
        } else {
            None
        };
        let mut word = stem.unwrap_or_default();
        word.truncate(pick(rng, &[1, 3, 15, 16, 99]));
        if has_capitals && one_in(rng, 2) {
            word.make_ascii_uppercase();
        }
        let is_long = one_in(rng, 4 + count / 4) && index % 3 != 0;
        let len = if is_long { pick(rng, &[8, 9, 15, 16, 17, 33]) } else { draw(rng, 1..7) };
        while word.len() < len {
            let rare = !word.is_empty() && one_in(rng, 12);
            word.push(if rare { pick(rng, &['_', '1', '9']) } else { rng.u8(b'a'..=b'z').into() });
        }
        words.push(word);
    }
    let mut rules: Vec<Rule> =
        words.iter().map(|word| Rule { case: pick(rng, cases), ..Rule::literal(word) }).collect();
    if count > 0 && index % 2 == 0 {
        for _ in 0..draw(rng, 1..4) {
            let [first, second] = [(); 2].map(|()| &words[draw(rng, ..count)]);
            rules.push(Rule { case: pick(rng, cases), ..unusual(rng, first, second) });
        }
    }
    // Too many words start such a rule for them to be listed.
    if index % 24 == 14 {
        rules.push(Rule::regex("[0-9a-f]{8}-[0-9a-f]{2}"));
    }
    rules
}

/// A rule that starts as a keyword does, but is more than a word.
fn unusual(rng: &mut Rng, first: &str, second: &str) -> Rule {
    match draw(rng, ..11) {
        0 | 1 => Rule::literal(format!("{first} {second}")),
        2 => Rule::regex(format!(r"{first}[ \n]+{second}(?-u:\b)")),
        3 | 4 => Rule::regex(format!("{first}'[a-z ]*'")),
        5 => Rule::literal(format!("{first}!")),
        6 => Rule::literal(format!("{first}é")),
        7 => Rule { followed_by: Some(r" ?\(".into()), priority: 1, ..Rule::literal(first) },
        8 => Rule { not_followed_by: Some("[.:]".into()), ..Rule::literal(format!("{first}q")) },
        9 => Rule { priority: 1, ..Rule::regex(format!("{first}[0-9]{{1,2}}")) },
        _ => Rule { priority: -1, ..Rule::literal(format!("{first}z")) },
    }
}
