//! [`Diagram`], a common form for the automaton of any stage, and the formats in which it is shown.
//!
//! `build` makes a diagram from an automaton, and `view` removes what the user did not ask to see. `table`,
//! `json`, `graph_languages` and `svg` then print it. The SVG is placed by `layout` and `heights`, and drawn
//! with `shapes`. `working` and `partitions` write out the steps of the constructions.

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
/// The label of a start that applies at the beginning of the input, where nothing precedes the token.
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
    /// The stages that a route goes through. The direct routes have no NFAs.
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

/// An automaton without its dead state. All of its text is already escaped, and so holds no control
/// character.
pub struct Diagram<'s> {
    pub stage: Stage,
    subject: &'s Subject,
    labels: Labels<'s>,
    starts: Vec<Start>,
    /// Sorted by id. A [`View`] leaves some states out, so an id is not an index: see [`Self::place_of`].
    pub states: Vec<State>,
    /// If keywords were folded away, a note such as `3 keywords folded into Name`.
    folding: Option<String>,
    /// Maps the id of each state that was folded away to the id of the state that is shown in its place.
    pub shown_as: BTreeMap<usize, usize>,
    /// The heading for what the states stand for, such as `NFA states`. The ε-NFA has none.
    origin: Option<&'static str>,
    /// The tables that show how this stage was computed. It is empty if there are none.
    pub working: String,
}

struct Start {
    state: usize,
    mode: ModeId,
    /// What must precede the token for this start to apply, if the mode's start state depends on that.
    after: Option<Label>,
}

pub struct State {
    pub id: usize,
    acceptance: Acceptance,
    /// In an NFA, the rule that the state is part of. In a DFA, the rules that can win in the state.
    rules: Vec<RuleId>,
    /// The states of the previous stage that this state stands for, or its positions or derivatives.
    stands_for: Vec<Origin>,
    edges: Vec<Edge>,
}

#[derive(Default)]
struct Acceptance {
    is_accepting: bool,
    /// Whether the text that follows decides if the state accepts, or which rule wins.
    is_conditional: bool,
    /// The names of the rules that can win. It is empty in [`Stage::Min`], which does not tell rules apart.
    rules: Vec<String>,
}

/// One of the things that a state stands for.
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
    /// `ε`, or a condition such as `\b`. An edge with such a label is *silent*: it reads no input.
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
    /// Describes the size, such as `8 states, 12 edges`.
    pub fn size(&self) -> String {
        let states = count(self.states.len(), "state");
        let edges = count(self.edges().count(), "edge");
        format!("{states}, {edges}{}", if self.folding.is_some() { " when folded" } else { "" })
    }

    fn edges(&self) -> impl Iterator<Item = (&State, &Edge)> {
        self.states.iter().flat_map(|state| state.edges.iter().map(move |edge| (state, edge)))
    }

    /// The index in `states` of the state with this id.
    fn place_of(&self, id: usize) -> usize {
        self.states.partition_point(|state| state.id < id)
    }

    fn text(&self, label: &Label) -> String {
        match label {
            Label::Word(word) => (*word).to_owned(),
            Label::Classes(classes) => self.labels.named(classes),
        }
    }

    /// The label that tells a start from the other starts. It is empty if there is nothing to tell.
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
    /// The names of the rules that can win here, with a `?` if the text that follows decides.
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

    /// The lines of text in the state's node: its id and verdict, and in [`Stage::Dfa`] what it stands for.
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
