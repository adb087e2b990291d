//! A diagram as a transition table.

use std::collections::BTreeSet;

use lexgen_core::automata::ClassId;

use super::label;
use super::{Diagram, Edge, State};
use crate::render::columns::align;

/// With more columns than this a table is mostly gaps, so each row lists its edges.
const MAX_COLUMNS: usize = 14;

/// What heads a column of targets.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Column<'d> {
    Silent(&'d str),
    Class(ClassId),
}

impl Edge {
    fn columns(&self) -> impl Iterator<Item = Column<'_>> {
        let silent = self.classes.is_empty().then_some(Column::Silent(&self.label));
        self.classes.iter().copied().map(Column::Class).chain(silent)
    }
}

impl Diagram {
    pub fn to_table(&self) -> String {
        let mut text = format!("{}: {}\n", self.stage.title(), self.size());
        text.extend(self.start_lines().map(|line| line + "\n"));
        if !self.working.is_empty() {
            text += &format!("\n{}", self.working);
        }
        text + "\n" + &align(&self.rows())
    }

    /// A line for each start that needs more said than its `→`.
    pub fn start_lines(&self) -> impl Iterator<Item = String> {
        let labelled = self.starts.iter().filter(|start| !start.label.is_empty());
        labelled.map(|start| format!("starts in {}: {}", start.state, start.label))
    }

    /// The headings, then a row for each state. `→` marks a start, and `*` a state that accepts.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let columns: BTreeSet<Column> = self.edges().flat_map(|(_, edge)| edge.columns()).collect();
        let is_grid = columns.len() <= MAX_COLUMNS;
        let has_verdicts = self.states.iter().any(|state| !state.verdict().is_empty());
        let row = |state: String, verdict: String, edges: Vec<String>, origin: Option<String>| {
            let verdict = has_verdicts.then_some(verdict);
            [state].into_iter().chain(verdict).chain(edges).chain(origin).collect()
        };
        let heading = |column: &Column| match *column {
            Column::Silent(label) => label.to_owned(),
            Column::Class(class) => label(&[class], &self.alphabet),
        };
        let headings =
            if is_grid { columns.iter().map(heading).collect() } else { vec!["EDGES".into()] };
        let origin = self.origin.map(|origin| origin.to_ascii_uppercase());
        let mut rows = vec![row("STATE".into(), "ACCEPTS".into(), headings, origin)];
        for state in &self.states {
            let is_start = self.starts.iter().any(|start| start.state == state.id);
            let start = if is_start { '→' } else { ' ' };
            let star = if state.acceptance.is_accepting { '*' } else { ' ' };
            let edges = match is_grid {
                true => columns.iter().map(|column| targets(state, column)).collect(),
                false => vec![edge_list(state)],
            };
            let origin = self.origin.map(|_| state.origins());
            rows.push(row(format!("{start}{star}{}", state.id), state.verdict(), edges, origin));
        }
        rows
    }
}

fn targets(state: &State, column: &Column) -> String {
    let edges = state.edges.iter().filter(|edge| edge.columns().any(|it| it == *column));
    let targets: Vec<String> = edges.map(|edge| edge.to.to_string()).collect();
    if targets.is_empty() { "·".to_owned() } else { targets.join(",") }
}

fn edge_list(state: &State) -> String {
    let edges = state.edges.iter().map(|edge| format!("{} → {}", edge.label, edge.to));
    edges.collect::<Vec<_>>().join("   ")
}
