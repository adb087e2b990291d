//! Prints a diagram as a transition table.
//!
//! A small alphabet gets the textbook's grid, with a row for each state and a column for each class. A larger
//! alphabet gets a row for each edge.

use std::collections::BTreeSet;

use unicode_width::UnicodeWidthStr;

use super::{Diagram, Edge, Label, State};
use crate::render::columns::align;

/// Beyond either limit, a grid would be mostly gaps or wider than a screen.
const MAX_COLUMNS: usize = 14;
const MAX_HEADINGS_WIDTH: usize = 64;

/// A transition table. `→` marks a start, and `*` a state that accepts.
pub struct Rows {
    pub headings: Vec<String>,
    /// The cells of each row, with the id of the state that the row belongs to.
    pub body: Vec<(usize, Vec<String>)>,
}

impl Edge {
    /// The columns of a grid in which this edge appears: one for each class that it reads, or one for its
    /// silent label.
    fn columns(&self) -> impl Iterator<Item = Label> {
        let classes = self.label.classes().iter().map(|&class| Label::Classes(vec![class]));
        classes.chain(self.is_silent().then(|| self.label.clone()))
    }
}

impl Diagram<'_> {
    pub fn to_table(&self) -> String {
        let mut text =
            if self.working.is_empty() { String::new() } else { self.working.clone() + "\n" };
        text += &format!("{}: {}\n", self.stage.title(), self.size());
        text.extend(self.folding.iter().cloned().chain(self.start_lines()).map(|line| line + "\n"));
        let Rows { headings, body } = self.rows();
        let rows = [headings].into_iter().chain(body.into_iter().map(|(_, cells)| cells));
        text + "\n" + &align(&Vec::from_iter(rows))
    }

    /// A line for each start that has a label, such as its mode, since the `→` in the table cannot show that.
    pub fn start_lines(&self) -> impl Iterator<Item = String> {
        let labelled = self.starts.iter().map(|start| (start.state, self.start_text(start)));
        let labelled = labelled.filter(|(_, label)| !label.is_empty());
        labelled.map(|(state, label)| format!("starts in {state}: {label}"))
    }

    pub fn rows(&self) -> Rows {
        let grid = self.grid_columns();
        let has_verdicts = self.states.iter().any(|state| !state.verdict().is_empty());
        let row = |[state, verdict, origin]: [String; 3], edges: Vec<String>| -> Vec<String> {
            let verdict = has_verdicts.then_some(verdict);
            let origin = self.origin.is_some().then_some(origin);
            [state].into_iter().chain(verdict).chain(edges).chain(origin).collect()
        };
        let headings = match &grid {
            Some(columns) => columns.iter().map(|column| self.text(column)).collect(),
            None => vec!["READS".into(), "GOES TO".into()],
        };
        let origin = self.origin.unwrap_or_default().to_ascii_uppercase();
        let headings = row(["STATE".into(), "ACCEPTS".into(), origin], headings);
        let mut body = Vec::new();
        for state in &self.states {
            let is_start = self.starts.iter().any(|start| start.state == state.id);
            let start = if is_start { '→' } else { ' ' };
            let star = if state.acceptance.is_accepting { '*' } else { ' ' };
            let mut about =
                [format!("{start}{star}{}", state.id), state.verdict(), state.origins()];
            let edge = |edge: &Edge| vec![self.text(&edge.label), edge.to.to_string()];
            let lines = match &grid {
                Some(columns) => vec![columns.iter().map(|it| targets(state, it)).collect()],
                None if state.edges.is_empty() => vec![vec![String::new(); 2]],
                None => state.edges.iter().map(edge).collect(),
            };
            // Only a state's first row describes the state. `take` leaves empty cells for its other rows.
            let rows = lines.into_iter().map(|edges| row(std::mem::take(&mut about), edges));
            body.extend(rows.map(|cells| (state.id, cells)));
        }
        Rows { headings, body }
    }

    /// The columns of the grid, or `None` if the table must have a row for each edge.
    fn grid_columns(&self) -> Option<BTreeSet<Label>> {
        let columns = BTreeSet::from_iter(self.edges().flat_map(|(_, edge)| edge.columns()));
        let width = || columns.iter().map(|column| self.text(column).width() + 2).sum::<usize>();
        (columns.len() <= MAX_COLUMNS && width() <= MAX_HEADINGS_WIDTH).then_some(columns)
    }
}

fn targets(state: &State, column: &Label) -> String {
    let edges = state.edges.iter().filter(|edge| edge.columns().any(|it| it == *column));
    let targets: Vec<String> = edges.map(|edge| edge.to.to_string()).collect();
    if targets.is_empty() { "·".to_owned() } else { targets.join(",") }
}
