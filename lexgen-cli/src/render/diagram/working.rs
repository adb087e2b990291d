//! Writes out the working of `--via followpos`: a table of `nullable`, `firstpos` and `lastpos` for the
//! rules, and a table of `followpos` for the positions.

use lexgen_core::textbook::followpos::{Followpos, PositionId};

use crate::lexer::subject::Subject;
use crate::render::columns::{align, braces};
use crate::render::labels::Labels;

/// The number that is shown for a position. Textbooks count positions from 1.
pub(super) fn number(&PositionId(index): &PositionId) -> usize {
    index + 1
}

pub(super) fn followpos(direct: &Followpos, subject: &Subject, labels: &Labels) -> String {
    let set = |positions: &[PositionId]| {
        braces(std::collections::BTreeSet::from_iter(positions.iter().map(number)))
    };
    let headings = |names: [&str; 4]| vec![names.map(str::to_owned).to_vec()];

    let mut patterns = headings(["RULE", "NULLABLE", "FIRSTPOS", "LASTPOS"]);
    for (rule, pattern) in subject.rules.iter().zip(&direct.patterns) {
        let first = set(&pattern.firstpos);
        let last = set(&pattern.lastpos);
        patterns.push(vec![rule.name.clone(), pattern.nullable.to_string(), first, last]);
    }
    let mut positions = headings(["POSITION", "RULE", "READS", "FOLLOWPOS"]);
    for (index, position) in direct.positions.iter().enumerate() {
        positions.push(vec![
            number(&PositionId(index)).to_string(),
            subject.rule(position.rule).name.clone(),
            position.classes.as_ref().map_or("the end".to_owned(), |set| labels.named(set)),
            set(&position.followpos),
        ]);
    }
    format!("{}\n{}", align(&patterns), align(&positions))
}
