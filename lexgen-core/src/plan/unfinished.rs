//! Names the token that an error broke off, in the states from which only one could have matched.

use crate::automata::{Table, Verdict};

/// What a walk says if it finds no match.
#[derive(Default)]
pub struct Unfinished {
    /// For each name, the messages for the end of the input and for a character that cannot go on.
    pub messages: Vec<[String; 2]>,
    /// For each state, the number of its messages from 1, or 0. It is empty if nothing has a name.
    pub of_state: Vec<usize>,
}

/// The names of the rules that can still win.
#[derive(Clone, Copy, PartialEq)]
enum Prospect<'n> {
    Nothing,
    Only(&'n str),
    /// Several, or a rule that has none.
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
        ["the input ends", "unexpected character"].map(|cause| format!("{cause} inside {name}"))
    }

    /// `names` is indexed by rule.
    pub fn new(table: &Table, names: &[Option<&str>]) -> Self {
        let mut found = Self::default();
        if names.iter().all(Option::is_none) {
            return found;
        }
        let mut numbers = std::collections::HashMap::new();
        for prospect in prospects(table, names) {
            found.of_state.push(match prospect {
                Prospect::Only(name) => *numbers.entry(name).or_insert_with(|| {
                    found.messages.push(Self::messages(name));
                    found.messages.len()
                }),
                Prospect::Nothing | Prospect::Unclear => 0,
            });
        }
        found
    }
}

/// Spreads each state's own verdict back along the edges. A prospect changes at most twice.
fn prospects<'n>(table: &Table, names: &[Option<&'n str>]) -> Vec<Prospect<'n>> {
    let of = |verdict, probes: &[Prospect<'n>]| match verdict {
        Verdict::Reject => Prospect::Nothing,
        Verdict::Accept(rule) => names[rule.index()].map_or(Prospect::Unclear, Prospect::Only),
        Verdict::Ask(probe) => probes[probe.index()],
    };
    let mut probes = Vec::new();
    for probe in &table.probes {
        probes.push(probe.values().map(|it| of(it, &probes)).fold(Prospect::Nothing, Prospect::or));
    }
    let mut prospects: Vec<_> = table.verdicts.iter().map(|&it| of(it, &probes)).collect();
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
            if std::mem::replace(&mut prospects[source], wider) != wider {
                changed.push(source);
            }
        }
    }
    prospects
}
