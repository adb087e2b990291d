//! The MDD rebuilt so that a walk never stops.
//!
//! Where the MDD would stop, this table marks the end of a match and takes the start state's step
//! instead. It is built at run time, so it costs nothing in the build or the binary.

use alloc::vec::Vec;

use crate::scan::{Class, Machine, NO_RULE, Rule, State, Wide};
use crate::unchecked::lanes::{Rows, SKIP};

/// The mark of a match that takes backing up, more context, or an error, or has no mark of its own.
pub(super) const UNDECIDED: u8 = 0xFF;
/// Marks for rules run from 1 to this.
const LAST_RULE_MARK: u8 = SKIP - 1;
/// A row takes a kilobyte, though most of it is never touched.
const MAX_STATES: usize = 16_000;

/// What a table is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    fingerprint: u128,
    mode: usize,
    /// The last rule that is only skipped.
    last_skip: Rule,
}

impl Key {
    pub(super) fn new(machine: &Machine, mode: usize, keeps_trivia: bool) -> Self {
        let last_skip = if keeps_trivia { machine.last_skip } else { machine.last_trivia };
        Self { fingerprint: machine.fingerprint, mode, last_skip }
    }
}

#[derive(Clone)]
pub(super) struct Table {
    pub(super) key: Key,
    /// The class of each byte. A byte that starts a character of a trie needs decoding besides.
    pub(super) columns: [u8; 256],
    /// Row 0 starts a lane, and each other row is a state.
    pub(super) rows: Rows,
    rule_of_mark: [Rule; 256],
    /// The marks of plain tokens lie below it.
    pub(super) first_action_mark: u8,
}

impl Table {
    /// How many steps it takes to build the table, if the machine fits one.
    pub(super) fn size(machine: &Machine) -> Option<usize> {
        let (states, columns) = (machine.state_count(), machine.class_count + 1);
        (states <= MAX_STATES && columns <= Rows::COLUMNS)
            .then_some((states + if machine.looks_behind { 2 * columns } else { 1 }) * columns)
    }

    /// The table of a machine that has a [`size`](Self::size).
    pub(super) fn new(machine: &Machine, key: Key) -> Self {
        // One more column changes nothing. It is for the later bytes of a character.
        let stay = machine.class_count;
        let firsts: Vec<State> =
            (0..stay).map(|class| first_step(machine, key.mode, Class(class))).collect();
        let mut marks = Marks::new(machine, key.last_skip);
        // The states that this mode reaches get their rows in the order in which they are met.
        let mut row_of = alloc::vec![0; machine.state_count()];
        let (mut states, mut entries) = (alloc::vec![None], Vec::new());
        while let Some(&state) = states.get(entries.len() / (stay + 1)) {
            let row = entries.len() / (stay + 1);
            for (class, &first) in firsts.iter().enumerate() {
                let (next, mark) =
                    match state.map(|state| (state, machine.step(state, Class(class)))) {
                        None => (first, 0),
                        Some((state, State::DEAD)) => (first, marks.of(state, Class(class))),
                        Some((_, next)) => (next, 0),
                    };
                if row_of[next.0] == 0 {
                    row_of[next.0] = states.len();
                    states.push(Some(next));
                }
                entries.push((row_of[next.0], mark));
            }
            entries.push((row, 0));
        }
        let column = |byte: usize| match (machine.wide, byte) {
            (Wide::Absent, _) | (_, ..0x80) => {
                machine.class_at(&[byte as u8], 0).map_or(stay, |(class, _)| class.0)
            }
            (Wide::Uniform(class), 0xC0..) => class,
            _ => stay,
        };
        Self {
            key,
            columns: core::array::from_fn(|byte| column(byte) as u8),
            rows: Rows::new(states.len(), stay + 1, |row, column| {
                entries[row * (stay + 1) + column]
            }),
            rule_of_mark: marks.rule_of_mark,
            first_action_mark: if marks_are_rules(machine) {
                machine.last_plain as u8 + 1
            } else {
                marks.unused.end
            },
        }
    }

    /// The rule of a mark that is neither a skip nor undecided.
    #[inline(always)]
    pub(super) fn rule(&self, machine: &Machine, mark: u8) -> Rule {
        if marks_are_rules(machine) { mark.into() } else { self.rule_of_mark[usize::from(mark)] }
    }
}

#[inline(always)]
fn marks_are_rules(machine: &Machine) -> bool {
    machine.last_rule <= LAST_RULE_MARK.into()
}

/// Where a token's first unit leads. If that depends on the unit before, it is dead: undecided.
/// No lane starts at the start of the input.
fn first_step(machine: &Machine, mode: usize, class: Class) -> State {
    let after = |behind| machine.step(machine.start_after(mode, Some(Class(behind))), class);
    let depends =
        machine.looks_behind && (1..machine.class_count).any(|behind| after(behind) != after(0));
    if depends { State::DEAD } else { after(0) }
}

/// Hands out marks. With more rules than marks, they go to the first met, which are the shortest:
/// to plain tokens from the bottom, and to actions from the top.
struct Marks<'m> {
    machine: &'m Machine,
    last_skip: Rule,
    mark_of_rule: Vec<u8>,
    rule_of_mark: [Rule; 256],
    unused: core::ops::Range<u8>,
}

impl<'m> Marks<'m> {
    fn new(machine: &'m Machine, last_skip: Rule) -> Self {
        let mark_of_rule = alloc::vec![0; machine.last_rule as usize + 1];
        Self {
            machine,
            last_skip,
            mark_of_rule,
            rule_of_mark: [NO_RULE; 256],
            unused: 1..LAST_RULE_MARK + 1,
        }
    }

    /// The mark of a match that stops in `state`, before a unit of class `next`.
    fn of(&mut self, state: State, next: Class) -> u8 {
        let machine = self.machine;
        let mut rule = machine.verdict(state);
        if rule > machine.last_rule {
            rule = machine.ask(rule, Some(next));
        }
        if rule == NO_RULE || rule > machine.last_rule {
            return UNDECIDED;
        }
        if (machine.last_fieldless + 1..=self.last_skip).contains(&rule) {
            return SKIP;
        }
        if marks_are_rules(machine) {
            return rule as u8;
        }
        let mark = &mut self.mark_of_rule[rule as usize];
        if *mark == 0 {
            let is_plain = rule <= machine.last_plain;
            *mark = if is_plain { self.unused.next() } else { self.unused.next_back() }
                .unwrap_or(UNDECIDED);
            self.rule_of_mark[usize::from(*mark)] = rule;
        }
        *mark
    }
}
