//! One form for an automaton of any stage, and the formats in which it is shown.

mod build;
mod graph_languages;
mod heights;
mod json;
mod layout;
mod svg;
mod table;
mod working;

use clap::ValueEnum;
use lexgen_core::automata::{Alphabet, CharSet, ClassId};

use super::columns::count;
use crate::lexer::automata::Via;
use crate::status::Failure;
pub use svg::escape;

/// Beyond these a picture is too dense to read, and slow to lay out.
const MAX_DRAWN_STATES: usize = 200;
const MAX_DRAWN_EDGES: usize = 400;
/// How many ranges of a set a label lists.
const MAX_RANGES: usize = 12;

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
pub struct Diagram {
    pub stage: Stage,
    alphabet: Alphabet,
    starts: Vec<Start>,
    /// Their ids go up by one.
    pub states: Vec<State>,
    /// What the states stand for, as a heading. The first stage has none.
    origin: Option<&'static str>,
    /// Tables that show how the route got here.
    pub working: String,
}

struct Start {
    state: usize,
    mode: String,
    /// What must stand before the token, if that matters.
    after: Option<String>,
    /// What tells it from the other starts.
    label: String,
}

pub struct State {
    pub id: usize,
    acceptance: Acceptance,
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

struct Edge {
    to: usize,
    /// What it reads. An ε-edge or a condition reads nothing.
    classes: Vec<ClassId>,
    label: String,
}

impl Diagram {
    /// `8 states, 12 edges`.
    pub fn size(&self) -> String {
        format!("{}, {}", count(self.states.len(), "state"), count(self.edges().count(), "edge"))
    }

    fn edges(&self) -> impl Iterator<Item = (&State, &Edge)> {
        self.states.iter().flat_map(|state| state.edges.iter().map(move |edge| (state, edge)))
    }

    fn check_drawable(&self) -> Result<(), Failure> {
        if self.states.len() <= MAX_DRAWN_STATES && self.edges().count() <= MAX_DRAWN_EDGES {
            return Ok(());
        }
        Err(self.too_large(&format!("{MAX_DRAWN_STATES} states and {MAX_DRAWN_EDGES} edges")))
    }

    fn too_large(&self, limit: &str) -> Failure {
        Failure::Refused(format!(
            "the {} is too large to draw: it has {}, and the limit is {limit}. \
             Narrow it with --rule NAME, or use --format table, json or dot",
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

/// The members of some classes, such as `[a-z]`.
fn label(classes: &[ClassId], alphabet: &Alphabet) -> String {
    let ranges = classes.iter().flat_map(|&class| alphabet.members(class).ranges());
    match CharSet::new(ranges.copied()).describe(alphabet.universe(), MAX_RANGES) {
        letter if letter == "ε" => "[ε]".to_owned(),
        text => text,
    }
}
