//! One form for an automaton of any stage, and the formats in which it is shown.

mod build;
mod graph_languages;
mod heights;
mod json;
mod layout;
mod partitions;
mod shapes;
mod svg;
mod table;
mod view;
mod working;

use std::collections::BTreeMap;

use clap::ValueEnum;
use lexgen_core::automata::{ClassId, ModeId, RuleId};

use super::columns::count;
use super::labels::Labels;
use crate::lexer::automata::Via;
use crate::lexer::subject::Subject;
use crate::status::Failure;
pub use shapes::escape;
pub use view::{Folding, View};

/// Beyond these a picture is too dense to read, and slow to lay out.
const MAX_DRAWN_STATES: usize = 200;
const MAX_DRAWN_EDGES: usize = 600;
/// What stands before the first token.
const NOTHING: Label = Label::Word("nothing");

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Stage {
    /// Thompson's ε-NFA
    Enfa,
    /// The same without ε-edges
    Nfa,
    /// The DFA, before it is minimised
    Dfa,
    /// The minimal DFA of the union of the rules
    Min,
    /// The minimal DFA that keeps the rules apart, which the lexer runs
    #[default]
    Mdd,
}

impl Stage {
    /// The stages that a route passes.
    pub fn of_route(via: Via) -> &'static [Self] {
        let all = Self::value_variants();
        if via == Via::Thompson { all } else { &all[Self::Dfa as usize..] }
    }

    fn is_deterministic(self) -> bool {
        !matches!(self, Self::Enfa | Self::Nfa)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Enfa => "ε-NFA",
            Self::Nfa => "NFA",
            Self::Dfa => "DFA",
            Self::Min => "Minimal DFA",
            Self::Mdd => "MDD",
        }
    }
}

/// An automaton without its dead state. None of its text holds a control character.
pub struct Diagram<'s> {
    pub stage: Stage,
    subject: &'s Subject,
    labels: Labels<'s>,
    starts: Vec<Start>,
    /// In the order of their ids. A [`View`] leaves some out.
    pub states: Vec<State>,
    /// Which keywords are folded away, in words, if any are.
    folding: Option<String>,
    /// For each state that is folded away, the one that is shown in its place.
    pub shown_as: BTreeMap<usize, usize>,
    /// What the states stand for, as a heading. The first stage has none.
    origin: Option<&'static str>,
    /// Tables that show how the route got here.
    pub working: String,
}

struct Start {
    state: usize,
    mode: ModeId,
    /// What must stand before the token, if that matters.
    after: Option<Label>,
}

pub struct State {
    pub id: usize,
    acceptance: Acceptance,
    /// In an NFA the rule that it is part of, and in a DFA those that can win in it.
    rules: Vec<RuleId>,
    /// The states, positions or derivatives of the stage before.
    stands_for: Vec<Origin>,
    edges: Vec<Edge>,
}

#[derive(Default)]
struct Acceptance {
    is_accepting: bool,
    /// Whether that, or the winner, depends on what follows.
    is_conditional: bool,
    /// The rules that can win. The minimal DFA of the union knows none.
    rules: Vec<String>,
}

enum Origin {
    Number(usize),
    Derivative(String),
}

#[derive(Clone, PartialEq)]
struct Edge {
    to: usize,
    label: Label,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Label {
    /// `ε`, or a condition. An edge with one reads nothing.
    Word(&'static str),
    Classes(Vec<ClassId>),
}

impl Label {
    fn classes(&self) -> &[ClassId] {
        if let Self::Classes(classes) = self { classes } else { &[] }
    }
}

impl Edge {
    fn is_silent(&self) -> bool {
        matches!(self.label, Label::Word(_))
    }
}

impl Diagram<'_> {
    /// `8 states, 12 edges`.
    pub fn size(&self) -> String {
        let (states, edges) =
            (count(self.states.len(), "state"), count(self.edges().count(), "edge"));
        format!("{states}, {edges}{}", if self.folding.is_some() { " when folded" } else { "" })
    }

    fn edges(&self) -> impl Iterator<Item = (&State, &Edge)> {
        self.states.iter().flat_map(|state| state.edges.iter().map(move |edge| (state, edge)))
    }

    /// Where a state stands in `states`.
    fn place_of(&self, id: usize) -> usize {
        self.states.partition_point(|state| state.id < id)
    }

    fn text(&self, label: &Label) -> String {
        match label {
            Label::Word(word) => (*word).to_owned(),
            Label::Classes(classes) => self.labels.named(classes),
        }
    }

    /// What tells a start from the others.
    fn start_text(&self, start: &Start) -> String {
        let mode = &self.subject.starts[start.mode.index()];
        let after = start.after.as_ref().map(|after| match *after == NOTHING {
            true => "at byte 0".to_owned(),
            false => format!("after {}", self.text(after)),
        });
        let parts = self.subject.has_starts().then(|| mode.clone()).into_iter().chain(after);
        parts.collect::<Vec<_>>().join(" ")
    }

    fn check_drawable(&self) -> Result<(), Failure> {
        if self.states.len() <= MAX_DRAWN_STATES && self.edges().count() <= MAX_DRAWN_EDGES {
            return Ok(());
        }
        Err(self.too_large(&format!("{MAX_DRAWN_STATES} states and {MAX_DRAWN_EDGES} edges")))
    }

    fn too_large(&self, limit: &str) -> Failure {
        let mode = |start: &Start| self.subject.mode_of(start.mode);
        let by_mode = match self.starts.iter().all(|it| mode(it) == mode(&self.starts[0])) {
            true => String::new(),
            false => format!("--mode NAME ({}) or ", self.subject.modes.join(", ")),
        };
        Failure::Refused(format!(
            "the {} is too large to draw: it has {}, and the limit is {limit}. \
             Narrow it with {by_mode}--rule NAME, or use --format table, json or dot",
            self.stage.title(),
            self.size(),
        ))
    }
}

impl State {
    /// Its rules. A `?` says that what follows decides.
    fn verdict(&self) -> String {
        let Acceptance { rules, is_conditional, .. } = &self.acceptance;
        rules.join(" or ") + if *is_conditional { "?" } else { "" }
    }

    fn origins(&self) -> String {
        let texts = self.stands_for.iter().map(|origin| match origin {
            Origin::Number(number) => number.to_string(),
            Origin::Derivative(text) => text.clone(),
        });
        match self.stands_for.first() {
            None => String::new(),
            Some(Origin::Number(_)) => crate::render::columns::braces(texts),
            Some(Origin::Derivative(_)) => texts.collect::<Vec<_>>().join(";  "),
        }
    }

    /// The lines in its node: its number and rules, and in a DFA what it stands for.
    fn caption(&self, stage: Stage) -> Vec<String> {
        const MAX_CHARS: usize = 28;
        let mut lines = vec![format!("{} {}", self.id, self.verdict()).trim_end().to_owned()];
        if stage == Stage::Dfa {
            let mut origins = self.origins();
            if let Some((cut, _)) = origins.char_indices().nth(MAX_CHARS) {
                origins.replace_range(cut.., "…");
            }
            lines.push(origins);
        }
        lines
    }
}
