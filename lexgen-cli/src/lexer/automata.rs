//! Builds the automata of a [`Subject`] for `lexgen explain`.
//!
//! `--via` chooses the route from the rules to a DFA, and `--minimizer` the algorithm that minimises the DFA.
//! Every choice ends at the same minimal automaton. The intermediate results are kept, since they are what is
//! shown.

use clap::ValueEnum;
use lexgen_core::automata::{
    Alphabet, Dfa, Enfa, Mdd, Nfa, RuleId, StateId, Table, TooLarge, determinize, hopcroft,
};
use lexgen_core::textbook::derivatives::{self, Derivatives};
use lexgen_core::textbook::followpos::{self, Followpos};
use lexgen_core::textbook::rivals::Rivals;
use lexgen_core::textbook::{Refusal, busiest_rule, moore, table_filling, union};

use super::subject::Subject;
use crate::status::Failure;

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Via {
    /// An ε-NFA, an NFA, then the subset construction, as the macros do
    #[default]
    Thompson,
    /// Straight to a DFA, from nullable, firstpos, lastpos and followpos
    Followpos,
    /// Straight to a DFA, by Brzozowski's derivatives
    Derivatives,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Minimizer {
    /// Split blocks by the smaller half, as the macros do
    #[default]
    Hopcroft,
    /// Refine every block in each round
    Moore,
    /// Mark the pairs of states that differ
    TableFilling,
}

/// A DFA, with the intermediate results of the construction that built it.
pub enum Route {
    Thompson(Enfa, Nfa, Dfa),
    Followpos(Followpos),
    Derivatives(Derivatives),
}

pub struct Automata<'s> {
    pub subject: &'s Subject,
    pub alphabet: Alphabet,
    pub route: Route,
    pub minimizer: Minimizer,
}

impl<'s> Automata<'s> {
    pub fn build(subject: &'s Subject, via: Via, minimizer: Minimizer) -> Result<Self, Failure> {
        let grammar = &subject.grammar;
        let budget = &mut subject.budget();
        let mut build = || {
            let alphabet = Alphabet::of(grammar, budget)?;
            let route = match via {
                Via::Thompson => {
                    let (enfa, nfa, dfa) = determinize(grammar, &alphabet, budget)?;
                    Route::Thompson(enfa, nfa, dfa)
                }
                Via::Followpos => {
                    Route::Followpos(followpos::construct(grammar, &alphabet, budget)?)
                }
                Via::Derivatives => {
                    Route::Derivatives(derivatives::construct(grammar, &alphabet, budget)?)
                }
            };
            Ok(Self { subject, alphabet, route, minimizer })
        };
        build().map_err(|refusal| match refusal {
            Refusal::Unsupported(rule, feature) => Failure::Refused(format!(
                "--via {} cannot express {feature}, which rule {} has; --via thompson can",
                name_of(via),
                subject.describe(rule),
            )),
            Refusal::TooLarge(TooLarge { rule, limit }) => {
                Failure::Refused(format!("rule {} is too large: {limit}", subject.describe(rule)))
            }
        })
    }

    pub fn dfa(&self) -> &Table {
        match &self.route {
            Route::Thompson(_, _, dfa) => &dfa.table,
            Route::Followpos(direct) => &direct.dfa.table,
            Route::Derivatives(derived) => &derived.dfa.table,
        }
    }

    /// Every rule that can match in a state of the DFA, the strongest first.
    pub fn matching(&self, state: StateId) -> &[RuleId] {
        let by_state = match &self.route {
            Route::Thompson(_, _, dfa) => &dfa.matching,
            Route::Followpos(direct) => &direct.dfa.matching,
            Route::Derivatives(derived) => &derived.dfa.matching,
        };
        &by_state[state.index()]
    }

    /// Tells where the context of each rule holds. The other routes refuse rules with a context, and so give
    /// `None`.
    pub fn rivals(&self) -> Option<Rivals<'_>> {
        let Route::Thompson(_, nfa, dfa) = &self.route else { return None };
        Some(Rivals::new(nfa, dfa, &self.alphabet, &mut self.subject.budget()))
    }

    /// The minimal DFA that keeps the rules apart.
    pub fn mdd(&self) -> Result<Mdd, Failure> {
        self.minimize(self.dfa())
    }

    /// The minimal DFA of the union of the rules.
    pub fn language(&self) -> Result<Mdd, Failure> {
        self.minimize(&union::of_rules(self.dfa()))
    }

    /// Maps each state of the DFA to the state that the same input reaches in a smaller automaton, by walking
    /// the two in step.
    pub fn states_in(&self, Mdd { table, alphabet }: &Mdd) -> Vec<StateId> {
        let dfa = self.dfa();
        // The smaller automaton may have merged classes too. `coarse` maps the DFA's classes to its classes.
        let fine = &self.alphabet;
        let coarse: Vec<_> = fine.classes().map(|c| alphabet.class_of(fine.example(c))).collect();
        let mut pending = Vec::new();
        for (from, to) in dfa.starts.iter().zip(&table.starts) {
            let coarse_starts = coarse.iter().map(|&class| to.get(Some(class)));
            pending.extend(from.values().zip(coarse_starts.chain([to.at_edge])));
        }
        let mut merged_into = vec![StateId::DEAD; dfa.state_count()];
        while let Some((from, to)) = pending.pop() {
            if merged_into[from.index()] != to {
                merged_into[from.index()] = to;
                let coarse_row = coarse.iter().map(|&class| table.step(to, class));
                pending.extend(dfa.row(from).iter().copied().zip(coarse_row));
            }
        }
        merged_into
    }

    fn minimize(&self, table: &Table) -> Result<Mdd, Failure> {
        let budget = &mut self.subject.budget();
        let minimal = match self.minimizer {
            Minimizer::Hopcroft => Ok(hopcroft::minimize(table)),
            Minimizer::Moore => moore::minimize(table, budget),
            Minimizer::TableFilling => table_filling::minimize(table, budget),
        };
        let minimal = minimal.map_err(|limit| {
            Failure::Refused(format!(
                "{} states are too many for --minimizer {}: {limit}; rule {} has the most. \
                 Use hopcroft, or narrow the lexer with --rule NAME",
                table.live_states().count(),
                name_of(self.minimizer),
                self.subject.describe(busiest_rule(self.dfa())),
            ))
        })?;
        Ok(Mdd::new(&minimal, &self.alphabet))
    }
}

/// How a choice is spelled on the command line.
pub fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
