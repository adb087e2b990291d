//! Converts the automaton of each stage into a [`Diagram`].
//!
//! A state keeps the number that it has in its automaton, so that each stage can refer to the states of the
//! stage before. State 0 of a DFA is the dead state, which a diagram leaves out. Until a view is applied,
//! state `n` of a DFA is therefore at index `n - 1`.

use std::collections::{BTreeMap, BTreeSet};

use lexgen_core::automata::epsilon::Move;
use lexgen_core::automata::look::{Look, Neighbor, Neighbors};
use lexgen_core::automata::table::ByNeighbor;
use lexgen_core::automata::thompson::{self, Contexts};
use lexgen_core::automata::{
    Alphabet, ClassId, Enfa, Mdd, ModeId, Nfa, RuleId, StateId, Table, Verdict,
};

use super::view::closure;
use super::{
    Acceptance, Diagram, Edge, Folding, Label, NOTHING, Origin, Stage, Start, State, View,
    partitions, working,
};
use crate::lexer::automata::{Automata, Route};
use crate::lexer::subject::Subject;
use crate::render::labels::Labels;
use crate::status::Failure;

/// How many bytes of a derivative are shown.
const MAX_DERIVATIVE_LEN: usize = 120;

impl<'s> Diagram<'s> {
    /// Builds the diagram of a stage, which must be one of [`Stage::of_route`] for the route of `automata`.
    pub fn of(automata: &Automata<'s>, stage: Stage, view: View) -> Result<Self, Failure> {
        let Automata { subject, alphabet, .. } = automata;
        let builder = |alphabet: &Alphabet| Builder::new(subject, stage, alphabet);
        let mut diagram = match (stage, &automata.route) {
            (Stage::Enfa, Route::Thompson(enfa, ..)) => builder(alphabet).enfa(enfa),
            (Stage::Nfa, Route::Thompson(_, nfa, _)) => builder(alphabet).nfa(nfa),
            (Stage::Enfa | Stage::Nfa | Stage::Dfa, route) => {
                debug_assert!(stage == Stage::Dfa, "only Thompson's route has NFAs");
                let mut diagram = builder(alphabet).table(automata.dfa());
                diagram.add_origins(route, view);
                diagram
            }
            (Stage::Min | Stage::Mdd, _) => {
                let minimal =
                    if stage == Stage::Min { automata.language() } else { automata.mdd() }?;
                let mut diagram = builder(&minimal.alphabet).table(&minimal.table);
                diagram.add_merged_states(automata, &minimal);
                if view.has_steps {
                    let dfa =
                        Self::of(automata, Stage::Dfa, View { keywords: Folding::Show, ..view })?;
                    diagram.working = partitions::working(automata, &dfa, stage)?;
                }
                diagram
            }
        };
        debug_assert!(diagram.states.is_sorted_by_key(|state| state.id));
        diagram.apply(view, automata);
        Ok(diagram)
    }

    /// Records what each state of the DFA stands for, which depends on the route that built it.
    fn add_origins(&mut self, route: &Route, view: View) {
        let subject = self.subject;
        match route {
            Route::Thompson(enfa, nfa, dfa) if view.has_closures => {
                self.origin = Some("ε-NFA states");
                for (state, subset) in self.states.iter_mut().zip(&dfa.subsets[1..]) {
                    let origins = subset.iter().map(|it| nfa.states[it.index()].origin.index());
                    let closure = closure(origins.collect(), |from| {
                        enfa.states[from].edges.iter().filter_map(|edge| match edge {
                            thompson::Edge::Epsilon(to) => Some(to.index()),
                            _ => None,
                        })
                    });
                    state.stands_for = closure.into_iter().map(Origin::Number).collect();
                }
            }
            Route::Thompson(_, _, dfa) => {
                self.origin = Some("NFA states");
                for (state, subset) in self.states.iter_mut().zip(&dfa.subsets[1..]) {
                    state.stands_for = subset.iter().map(|s| Origin::Number(s.index())).collect();
                }
            }
            Route::Followpos(direct) => {
                self.origin = Some("positions");
                self.working = working::followpos(direct, subject, &self.labels);
                for (state, parts) in self.states.iter_mut().zip(&direct.dfa.parts[1..]) {
                    let positions = parts.iter().flat_map(|(_, positions)| positions);
                    state.stands_for = positions.map(working::number).map(Origin::Number).collect();
                }
            }
            Route::Derivatives(derived) => {
                self.origin = Some("derivatives");
                let mut write = derived.writer(&self.labels.alphabet, MAX_DERIVATIVE_LEN);
                let mut origin = |&(rule, term): &(RuleId, _)| match subject.rules.len() {
                    1 => Origin::Derivative(write(term)),
                    _ => {
                        Origin::Derivative(format!("{}: {}", subject.rule(rule).name, write(term)))
                    }
                };
                for (state, parts) in self.states.iter_mut().zip(&derived.dfa.parts[1..]) {
                    state.stands_for = parts.iter().map(&mut origin).collect();
                }
            }
        }
    }

    /// Records which states of the DFA were merged into each state of a minimal automaton.
    fn add_merged_states(&mut self, automata: &Automata, minimal: &Mdd) {
        let merged_into = automata.states_in(minimal);
        self.origin = Some("DFA states");
        for (from, to) in merged_into.iter().enumerate().filter(|(_, to)| **to != StateId::DEAD) {
            self.states[to.index() - 1].stands_for.push(Origin::Number(from));
        }
    }
}

struct Builder<'s> {
    diagram: Diagram<'s>,
    /// The NFA states at which a `followed_by` or a `not_followed_by` starts.
    contexts: Vec<usize>,
}

impl<'s> Builder<'s> {
    fn new(subject: &'s Subject, stage: Stage, alphabet: &Alphabet) -> Self {
        let diagram = Diagram {
            stage,
            subject,
            labels: Labels::new(alphabet, &subject.set_names),
            starts: Vec::new(),
            states: Vec::new(),
            folding: None,
            shown_as: BTreeMap::new(),
            origin: None,
            working: String::new(),
        };
        Self { diagram, contexts: Vec::new() }
    }

    fn enfa(mut self, enfa: &Enfa) -> Diagram<'s> {
        for (mode, start) in enfa.starts.iter().enumerate() {
            self.add_start(mode, None, start.index());
        }
        for (id, from) in enfa.states.iter().enumerate() {
            let mut state = blank(id, from.rule);
            for edge in &from.edges {
                match (edge, from.rule) {
                    (thompson::Edge::Epsilon(to), _) => state.edges.push(silent("ε", to.index())),
                    (thompson::Edge::Look(look, to), _) => {
                        state.edges.push(silent(look_label(*look), to.index()));
                    }
                    (thompson::Edge::Step(classes, to), _) => {
                        state.edges.extend(reading(classes, to.index()));
                    }
                    (thompson::Edge::Accept(contexts), Some(rule)) => {
                        self.accept(&mut state, rule, contexts, |start| start.index());
                    }
                    (thompson::Edge::Accept(_), None) => {}
                }
            }
            self.diagram.states.push(state);
        }
        self.finish_nfa()
    }

    fn nfa(mut self, nfa: &Nfa) -> Diagram<'s> {
        for (mode, starts) in nfa.starts.iter().enumerate() {
            if starts.iter().all(|start| *start == starts[0]) {
                self.add_start(mode, None, starts[0].index());
                continue;
            }
            for (behind, start) in Neighbor::ALL.into_iter().zip(starts) {
                self.add_start(mode, Some(neighbor_label(behind)), start.index());
            }
        }
        for (id, from) in nfa.states.iter().enumerate() {
            let mut state = State {
                stands_for: vec![Origin::Number(from.origin.index())],
                ..blank(id, from.rule)
            };
            for step in &from.moves {
                match step {
                    Move::Step(classes, to) => state.edges.extend(reading(classes, to.index())),
                    Move::Accept(it) => {
                        self.accept(&mut state, it.rule, &it.contexts, |start| start.index());
                        state.acceptance.is_conditional |= it.ahead != Neighbors::ANY;
                    }
                }
            }
            self.diagram.states.push(state);
        }
        self.diagram.origin = Some("ε-closure of");
        self.finish_nfa()
    }

    /// Makes an NFA state accept `rule`, with a silent edge to the automaton of each of the rule's contexts.
    fn accept<S: Copy>(
        &mut self,
        state: &mut State,
        rule: RuleId,
        contexts: &Contexts<S>,
        index: fn(S) -> usize,
    ) {
        state.acceptance.is_accepting = true;
        state.acceptance.rules.push(self.diagram.subject.rule(rule).name.clone());
        state.acceptance.rules.dedup();
        let both =
            [("followed by", contexts.followed_by), ("not followed by", contexts.not_followed_by)];
        for (label, start) in both {
            let Some(start) = start.map(index) else { continue };
            state.acceptance.is_conditional = true;
            state.edges.push(silent(label, start));
            self.contexts.push(start);
        }
    }

    /// Relabels the accepting states of contexts as `context of Rule`, since reaching one is not a match of
    /// the rule.
    fn finish_nfa(mut self) -> Diagram<'s> {
        let mut seen = BTreeSet::new();
        while let Some(id) = self.contexts.pop() {
            let State { acceptance, edges, .. } = &mut self.diagram.states[id];
            if seen.insert(id) {
                acceptance.rules.iter_mut().for_each(|name| name.insert_str(0, "context of "));
                self.contexts.extend(edges.iter().map(|edge| edge.to));
            }
        }
        self.diagram
    }

    fn table(mut self, table: &Table) -> Diagram<'s> {
        for (mode, starts) in table.starts.iter().enumerate() {
            self.add_table_starts(mode, starts);
        }
        // The rules that can win through each probe. A probe refers only to earlier probes, so one pass is
        // enough.
        let mut winners: Vec<BTreeSet<RuleId>> = Vec::new();
        let winners_of = |verdict, winners: &[BTreeSet<RuleId>]| match verdict {
            Verdict::Reject => BTreeSet::new(),
            Verdict::Accept(rule) => BTreeSet::from([rule]),
            Verdict::Ask(probe) => winners[probe.index()].clone(),
        };
        for probe in &table.probes {
            winners.push(probe.values().flat_map(|answer| winners_of(answer, &winners)).collect());
        }
        for id in table.live_states() {
            let verdict = table.verdict(id);
            let winners = winners_of(verdict, &winners);
            let name = |&rule: &RuleId| self.diagram.subject.rule(rule).name.clone();
            let rules = match self.diagram.stage {
                Stage::Min => Vec::new(),
                _ => winners.iter().map(name).collect(),
            };
            let acceptance = Acceptance {
                is_accepting: verdict != Verdict::Reject,
                is_conditional: matches!(verdict, Verdict::Ask(_)),
                rules,
            };
            let edges = table.edges(id).into_iter();
            let edges = edges.filter_map(|(to, classes)| reading(&classes, to.index())).collect();
            self.diagram.states.push(State { acceptance, edges, ..blank(id.index(), winners) });
        }
        self.diagram
    }

    /// Adds a mode's start. With anchors or word boundaries, the start state can depend on the unit before
    /// the token, and each such state gets a start of its own.
    fn add_table_starts(&mut self, mode: usize, starts: &ByNeighbor<StateId>) {
        let is_constant = starts.constant().is_some();
        if starts.at_edge != StateId::DEAD {
            let after = (!is_constant).then_some(NOTHING);
            self.add_start(mode, after, starts.at_edge.index());
        }
        if is_constant {
            return;
        }
        let mut classes_of: BTreeMap<StateId, Vec<ClassId>> = BTreeMap::new();
        for class in self.diagram.labels.alphabet.classes() {
            classes_of.entry(starts.get(Some(class))).or_default().push(class);
        }
        classes_of.remove(&StateId::DEAD);
        for (start, classes) in classes_of {
            self.add_start(mode, Some(Label::Classes(classes)), start.index());
        }
    }

    fn add_start(&mut self, mode: usize, after: Option<Label>, state: usize) {
        self.diagram.starts.push(Start { state, mode: ModeId::new(mode), after });
    }
}

/// A state that has no edges and does not accept.
fn blank(id: usize, rules: impl IntoIterator<Item = RuleId>) -> State {
    State {
        id,
        acceptance: Acceptance::default(),
        rules: Vec::from_iter(rules),
        stands_for: Vec::new(),
        edges: Vec::new(),
    }
}

/// The edge that reads these classes, unless there are none.
fn reading(classes: &[ClassId], to: usize) -> Option<Edge> {
    (!classes.is_empty()).then(|| Edge { to, label: Label::Classes(classes.to_vec()) })
}

fn silent(word: &'static str, to: usize) -> Edge {
    Edge { to, label: Label::Word(word) }
}

fn neighbor_label(neighbor: Neighbor) -> Label {
    match neighbor {
        Neighbor::Edge => NOTHING,
        Neighbor::LineFeed => Label::Word(r"\n"),
        Neighbor::CarriageReturn => Label::Word(r"\r"),
        Neighbor::AsciiWord => Label::Word(r"ASCII \w"),
        Neighbor::UnicodeWord => Label::Word(r"other \w"),
        Neighbor::Other => Label::Word("anything else"),
    }
}

fn look_label(look: Look) -> &'static str {
    match look {
        Look::Start => r"\A",
        Look::End => r"\z",
        Look::StartLF | Look::StartCRLF => "line start",
        Look::EndLF | Look::EndCRLF => "line end",
        Look::WordAscii | Look::WordUnicode => r"\b",
        Look::WordAsciiNegate | Look::WordUnicodeNegate => r"\B",
        Look::WordStartAscii | Look::WordStartUnicode => r"\b{start}",
        Look::WordEndAscii | Look::WordEndUnicode => r"\b{end}",
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => r"\b{start-half}",
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => r"\b{end-half}",
    }
}
