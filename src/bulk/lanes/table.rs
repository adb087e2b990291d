//! Rebuilds the DFA as a table on which a walk never stops.
//!
//! The lanes must not branch at the end of a token. So where the DFA would die, this table emits a *mark* for
//! the match that has just ended, and takes the start state's transition on the same unit. With the rules
//! `[a-z]+ => Name` and `'=' => Is`:
//!
//! ```text
//! row        on a letter        on `=`
//! 0          name               is
//! name       name               is, mark Name
//! is         name, mark Is      is, mark Is
//! ```
//!
//! Such a walk cannot back up. If the DFA dies in a state that does not accept, the mark is [`UNDECIDED`],
//! and the real lexer finds that match. The table is built at run time, so it adds nothing to the build time
//! or the binary.

use alloc::vec::Vec;

use crate::scan::{Class, Machine, NO_RULE, Rule, State, Wide};
use crate::unchecked::lanes::{Rows, SKIP};

/// The mark of a match that is left to the real lexer. It may need backing up or more context, or be an
/// error, or belong to a rule for which no mark was left.
pub(super) const UNDECIDED: u8 = 0xFF;
/// Marks for rules run from 1 to this.
const LAST_RULE_MARK: u8 = SKIP - 1;
/// Bounds the table's memory. A row takes a kilobyte, though most of it is never touched.
const MAX_STATES: usize = 16_000;

/// Everything that a table depends on. A cached table is reused only if its key is the same.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    fingerprint: u128,
    mode: usize,
    /// The last rule that is skipped. That includes the trivia rules, unless the lexer keeps trivia.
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
    /// The column of each byte. If the machine has a trie, `decode` then corrects the columns of the lead
    /// bytes of characters beyond ASCII.
    pub(super) columns: [u8; 256],
    /// Each lane starts in row 0. Every other row is a state of the DFA.
    pub(super) rows: Rows,
    rule_of_mark: [Rule; 256],
    /// Marks below this one are plain tokens. The rules of the others run actions.
    pub(super) first_action_mark: u8,
}

impl Table {
    /// Estimates the steps that it takes to build the table. Returns `None` if the machine is too large for
    /// one.
    pub(super) fn size(machine: &Machine) -> Option<usize> {
        let states = machine.state_count();
        let columns = machine.class_count + 1;
        if states > MAX_STATES || columns > Rows::COLUMNS {
            return None;
        }
        // With look-behind, `first_step` tries every class before each class, at two steps a time.
        let start_rows = if machine.looks_behind { 2 * columns } else { 1 };
        Some((states + start_rows) * columns)
    }

    /// Builds the table. The machine must have a [`size`](Self::size).
    pub(super) fn new(machine: &Machine, key: Key) -> Self {
        // An extra column stays in the same row. It is for the continuation bytes of a character.
        let stay = machine.class_count;
        let width = stay + 1;
        let firsts: Vec<State> =
            (0..stay).map(|class| first_step(machine, key.mode, Class(class))).collect();
        let mut marks = Marks::new(machine, key.last_skip);
        // A breadth-first search gives a row to each state that this mode can reach. Row 0 is no state's, so
        // in `row_of` a 0 means that the state has no row yet.
        let mut row_of = alloc::vec![0; machine.state_count()];
        let mut states = alloc::vec![None];
        let mut entries = Vec::new();
        let mut row = 0;
        while let Some(&state) = states.get(row) {
            for (class, &first) in firsts.iter().enumerate() {
                let (next, mark) = match state {
                    None => (first, 0),
                    Some(state) => match machine.step(state, Class(class)) {
                        State::DEAD => (first, marks.of(state, Class(class))),
                        next => (next, 0),
                    },
                };
                if row_of[next.0] == 0 {
                    row_of[next.0] = states.len();
                    states.push(Some(next));
                }
                entries.push((row_of[next.0], mark));
            }
            entries.push((row, 0));
            row += 1;
        }
        debug_assert_eq!(entries.len(), states.len() * width);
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
            rows: Rows::new(states.len(), width, |row, column| entries[row * width + column]),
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

/// Whether the rules are few enough that each rule's number can be its mark.
#[inline(always)]
fn marks_are_rules(machine: &Machine) -> bool {
    machine.last_rule <= LAST_RULE_MARK.into()
}

/// The state after a token's first unit. If that depends on the unit before the token, the result is the dead
/// state, which makes the match undecided.
///
/// No lane starts at the start of the input, so that case is not considered.
fn first_step(machine: &Machine, mode: usize, class: Class) -> State {
    let after = |behind| machine.step(machine.start_after(mode, Some(Class(behind))), class);
    let depends =
        machine.looks_behind && (1..machine.class_count).any(|behind| after(behind) != after(0));
    if depends { State::DEAD } else { after(0) }
}

/// Assigns marks to rules.
///
/// If there are more rules than marks, the rules that the search meets first get them, and those have the
/// shortest matches. Plain tokens take marks from the bottom and actions from the top, so that one comparison
/// tells the two apart.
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

    /// The mark of a match that ends in `state`, before a unit of class `next`.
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
            let free = if is_plain { self.unused.next() } else { self.unused.next_back() };
            *mark = free.unwrap_or(UNDECIDED);
            self.rule_of_mark[usize::from(*mark)] = rule;
        }
        *mark
    }
}
