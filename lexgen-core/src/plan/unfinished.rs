//! Lets an error name the token that was left unfinished, as in "the input ends inside a string".
//!
//! The table and the names of the rules go in. A state gets messages if all the rules that can still win from
//! that state have the same name.

use std::collections::HashMap;

use crate::automata::{Table, Verdict};

/// The error messages for a walk that finds no match, by the state in which it stopped.
#[derive(Default)]
pub struct Unfinished {
    /// For each name, the message for the end of the input, and the message for an unexpected character.
    pub messages: Vec<[String; 2]>,
    /// For each state, 1 + its index in `messages`, or 0 if it has none. It is empty if no rule has a name.
    pub of_state: Vec<usize>,
}

/// The names of the rules that can still win from a state.
#[derive(Clone, Copy, PartialEq)]
enum Prospect<'n> {
    Nothing,
    Only(&'n str),
    /// Several names, or a rule that has no name.
    Unclear,
}

impl Prospect<'_> {
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, either) | (either, Self::Nothing) => either,
            _ if self == other => self,
            _ => Self::Unclear,
        }
    }
}

impl Unfinished {
    /// The two messages for a token of this name.
    pub fn messages(name: &str) -> [String; 2] {
        [format!("the input ends inside {name}"), format!("unexpected character inside {name}")]
    }

    /// Finds the messages of each state. `names` is indexed by rule.
    pub fn new(table: &Table, names: &[Option<&str>]) -> Self {
        let mut found = Self::default();
        if names.iter().all(Option::is_none) {
            return found;
        }
        let mut numbers: HashMap<&[u8], usize> = HashMap::new();
        for prospect in &prospects(table, names) {
            let Prospect::Only(name) = prospect else {
                found.of_state.push(0);
                continue;
            };
            let number = *numbers.entry(name.as_bytes()).or_insert(found.messages.len() + 1);
            if number > found.messages.len() {
                found.messages.push(Self::messages(name));
            }
            found.of_state.push(number);
        }
        found
    }
}

/// The prospect of each state. Each state's own verdict spreads backwards along the edges, until nothing
/// changes. A prospect changes at most twice, so that takes linear time.
fn prospects<'n>(table: &Table, names: &[Option<&'n str>]) -> Vec<Prospect<'n>> {
    let of = |verdict, probes: &[Prospect<'n>]| match verdict {
        Verdict::Reject => Prospect::Nothing,
        Verdict::Accept(rule) => names[rule.index()].map_or(Prospect::Unclear, Prospect::Only),
        Verdict::Ask(probe) => probes[probe.index()],
    };
    let mut probes = Vec::new();
    for probe in &table.probes {
        let mut prospect = Prospect::Nothing;
        for answer in probe.values() {
            prospect = prospect.or(of(answer, &probes));
        }
        probes.push(prospect);
    }
    let mut prospects = Vec::with_capacity(table.state_count());
    for &verdict in &table.verdicts {
        prospects.push(of(verdict, &probes));
    }
    let mut sources = vec![Vec::new(); table.state_count()];
    for state in table.live_states() {
        for target in table.row(state).chunk_by(|a, b| a == b) {
            sources[target[0].index()].push(state.index());
        }
    }
    let mut changed: Vec<usize> = (1..table.state_count()).collect();
    while let Some(state) = changed.pop() {
        for &source in &sources[state] {
            let wider = prospects[source].or(prospects[state]);
            if wider != prospects[source] {
                prospects[source] = wider;
                changed.push(source);
            }
        }
    }
    prospects
}
