//! Writes the doc comments of the MDD's tables, so that `cargo expand` shows what their numbers mean.

use std::collections::HashMap;

use super::Emitter;
use super::literals::{code, filled};
use crate::automata::table::ShortestPaths;
use crate::automata::{ClassId, Mdd, StateId, Unit, Verdict};

const MAX_RANGES_SHOWN: usize = 12;
const MAX_STATES_SHOWN: usize = 6;
const MAX_UNITS_SHOWN: usize = 24;
/// A row that differs from another in at most this many columns is described by those columns.
const MAX_DEPARTURES: usize = 4;
/// Naming a large set takes about a millisecond, so later edges list their columns instead.
const MAX_NAMED_EDGES: usize = 48;

pub(super) struct Legend<'a> {
    emitter: Emitter<'a>,
    mdd: &'a Mdd,
    start_names: Vec<String>,
    columns: Vec<String>,
    edges: HashMap<Vec<ClassId>, String>,
}

impl<'a> Legend<'a> {
    pub(super) fn new(emitter: Emitter<'a>) -> Self {
        let crate::Compilation { modes, history, stages, set_names, .. } = emitter.lexer;
        let alphabet = &stages.mdd.alphabet;
        let last = alphabet.universe().last();
        let column = |class| match alphabet.members(class) {
            rest if rest.contains(last) && rest.ranges().len() > MAX_RANGES_SHOWN / 2 => {
                "all others".to_owned()
            }
            members => code(&set_names.describe(members, MAX_RANGES_SHOWN)),
        };
        Self {
            emitter,
            mdd: &stages.mdd,
            start_names: history.start_names(modes).iter().map(|it| code(it)).collect(),
            columns: alphabet.classes().map(column).collect(),
            edges: HashMap::new(),
        }
    }

    /// What the table is, how to read it, and the heading of each column.
    pub(super) fn of_table(&self, layout: &str) -> String {
        let name = &self.emitter.item.name;
        let table = &self.mdd.table;
        let mut about = format!(
            "The minimal discriminating machine (MDD) of `{name}`.\n\n\
             A token begins in its state of `STARTS`, and each character leads on, until state 0.\n\
             The last state on the way that has a rule in `ACCEPTS` gives the token.\n\n\
             There are {} states and {} classes. {layout}\n\nColumn | Class\n-------|------\n",
            table.state_count(),
            table.class_count,
        );
        about.extend(self.columns.iter().enumerate().map(|(at, it)| format!("{at:6} | {it}\n")));
        about
    }

    /// For each state: a text that reaches it, what it accepts, and where its edges lead.
    pub(super) fn of_rows(&mut self) -> Vec<String> {
        let Mdd { table, alphabet } = self.mdd;
        let examples = Vec::from_iter(alphabet.classes().map(|class| alphabet.example(class)));
        let paths = table.shortest_paths(&alphabet.readable_first());
        let mut row = |state: StateId| {
            let verdict = match table.verdict(state) {
                Verdict::Reject => String::new(),
                Verdict::Accept(rule) => format!(", accepts `{}`", self.emitter.rule(rule).name),
                Verdict::Ask(probe) => format!(", asks row {} of `PROBES`", probe.index()),
            };
            let place = self.place(state, &paths, &examples);
            format!("{}: {place}{verdict}\n{}", state.index(), filled(self.edges(state)))
        };
        let mut rows = vec!["0: dead".to_owned()];
        for state in table.live_states() {
            rows.push(row(state));
        }
        rows
    }

    fn place(&self, state: StateId, paths: &ShortestPaths, examples: &[Unit]) -> String {
        let path = paths.to(state);
        let universe = self.mdd.alphabet.universe();
        let shown = path.iter().take(MAX_UNITS_SHOWN).map(|class| examples[class.index()]);
        let mut place = match path.len().saturating_sub(MAX_UNITS_SHOWN) {
            _ if path.is_empty() => "start".to_owned(),
            0 => format!("after {}", code(&universe.quote(&Vec::from_iter(shown)))),
            more => {
                format!("after {} and {more} more", code(&universe.quote(&Vec::from_iter(shown))))
            }
        };
        let mode = paths.mode_of(state);
        if self.start_names.len() > 1 {
            place += &format!(" in {}", self.start_names[mode.index()]);
        }
        let is_only_at_edge = !self.mdd.table.starts[mode.index()].by_class.contains(&state);
        if path.is_empty() && is_only_at_edge {
            place += " at byte 0";
        }
        place
    }

    /// The edges of a state, in words. A state inside a keyword has nearly the same edges as the state
    /// for identifiers, its model, so only those that differ are listed.
    fn edges(&mut self, state: StateId) -> Vec<String> {
        let table = &self.mdd.table;
        let edges = table.edges(state);
        let model = self.model_of(state, &edges);
        let mut described = Vec::new();
        for (target, mut classes) in edges {
            classes.retain(|&class| model.is_none_or(|model| table.step(model, class) != target));
            if !classes.is_empty() {
                described.push(format!("{} → {}", self.label(classes), target.index()));
            }
        }
        if let Some(model) = model {
            let otherwise = if described.is_empty() { "" } else { "else " };
            described.push(format!("{otherwise}as in {}", model.index()));
        }
        described
    }

    /// The target of a state's widest edge, if the two states have nearly the same row.
    fn model_of(&self, state: StateId, edges: &[(StateId, Vec<ClassId>)]) -> Option<StateId> {
        let (model, classes) = edges.iter().max_by_key(|(_, classes)| classes.len())?;
        let own_row = self.mdd.table.row(state);
        let model_row = self.mdd.table.row(*model);
        // Only a state that loops is a model, and such a state has no model, so the reader has no chains to follow.
        if classes.len() <= MAX_DEPARTURES || own_row.contains(&state) || !model_row.contains(model)
        {
            return None;
        }
        let mut departures = 0;
        for (column, &own) in own_row.iter().enumerate() {
            if own == model_row[column] {
                continue;
            }
            departures += 1;
            if own == StateId::DEAD || departures > MAX_DEPARTURES {
                return None;
            }
        }
        Some(*model)
    }

    fn label(&mut self, classes: Vec<ClassId>) -> String {
        if let [only] = classes[..] {
            return self.columns[only.index()].clone();
        }
        if self.edges.len() == MAX_NAMED_EDGES && !self.edges.contains_key(&classes) {
            return format!("{} columns from {}", classes.len(), classes[0].index());
        }
        let name = |classes: &Vec<ClassId>| {
            let set = self.mdd.alphabet.union(classes);
            code(&self.emitter.lexer.set_names.describe(&set, MAX_RANGES_SHOWN))
        };
        self.edges.entry(classes).or_insert_with_key(name).clone()
    }

    /// The rule of each number, and some of the states in which it wins.
    pub(super) fn of_verdicts(&self) -> String {
        let crate::Compilation { spec, plan, .. } = self.emitter.lexer;
        let rules = &plan.numbering.rules;
        let mut states_of = vec![Vec::new(); rules.len() + 1];
        for (state, &verdict) in plan.verdicts.iter().enumerate() {
            if let Some(states) = states_of.get_mut(verdict).filter(|s| s.len() <= MAX_STATES_SHOWN)
            {
                let is_shown = states.len() < MAX_STATES_SHOWN;
                states.push(if is_shown { state.to_string() } else { "…".into() });
            }
        }
        let mut about = "The rule that wins in each state, or 0 for none.\n\n".to_owned();
        for (index, id) in rules.iter().enumerate() {
            let rule = &spec.rules[id.index()];
            let states = match &states_of[index + 1][..] {
                [] => "through probes".to_owned(),
                [state] => format!("in state {state}"),
                states => format!("in states {}", states.join(", ")),
            };
            let name = format!("- {}: `{}`", index + 1, rule.name);
            about += &filled([name, code(&rule.pattern), states]);
        }
        if !plan.probes.is_empty() {
            let first = rules.len() + 1;
            about += &format!("- {first} and up: ask that row of `PROBES`, counting from here");
        }
        about
    }

    pub(super) fn of_starts(&self) -> String {
        let mut about = "The state in which a token starts".to_owned();
        if self.emitter.lexer.modes.is_used || self.start_names.len() > 1 {
            about += &format!(", for each mode:\n{}", filled(self.start_names.clone()).trim_end());
        }
        if self.emitter.lexer.plan.looks_behind {
            about += ".\nA row has one for each class of the character before, then one for byte 0";
        }
        about + "."
    }
}
