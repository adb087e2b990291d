//! The table walk: maximal munch, with no fast path. It defines what a lexer does, and every shortcut must
//! agree with it.
//!
//! The walk takes a start state and an offset. It steps the DFA until the DFA dies or the input ends, and
//! then backs up to the last state that accepted. With the rules `.` and `...`:
//!
//! ```text
//! input     .     .     x
//! accepts   `.`   -     dead     the match is the first `.`, and the next walk reads the second again
//! ```
//!
//! Reading text again can take quadratic time, so the walk reports each long backup to the [`Guard`].

use super::guard::{Guard, Trail};
use super::machine::{Class, Machine, NO_RULE, Rule, State};
use super::tables::{Event, Tables};

/// The guard is not told of a backup of up to this many bytes, since that costs only a constant per token.
pub const MAX_UNGUARDED_BACKUP: usize = 16;

/// The result of a walk.
pub(crate) struct Walked {
    /// The rule of the longest match, or `NO_RULE`.
    pub(crate) rule: Rule,
    /// The end of that match. If there is no match, this is the end of the error: the offset at which the DFA
    /// stopped, but at least one unit after the start.
    pub(crate) end: usize,
    /// Whether the automaton read to the end of the input.
    pub(crate) ran_out: bool,
    /// The last live state, or the dead state if the DFA could not read even one unit.
    pub(crate) state: State,
    /// Whether input that is still to come could change the result.
    pub(crate) needs_more: bool,
}

/// Finds the longest match that begins at offset `start`, with the DFA in `state`.
///
/// `may_grow` says that more input may follow, as in a stream.
#[inline(never)]
pub(crate) fn walk<T: Tables>(
    tables: T,
    input: &[u8],
    start: usize,
    mut state: State,
    guard: &mut Guard<T>,
    may_grow: bool,
) -> Walked {
    let machine = tables.machine();
    guard.advance(tables, input, start);
    let mut trail: Option<Trail<T>> = None;
    // Whether the guard itself has stopped the walk, and so already knows of this failure.
    let mut is_known = false;
    let mut at = start;
    // The longest match so far: its rule, its accepting state and its end.
    let mut best = None;
    // Whether the result depends on the input ending where it does.
    let mut saw_end = false;
    // Whether an error also covers the unit at which the DFA died.
    let mut takes_stop = false;
    tables.observe(Event::Start { state: state.0 });
    if machine.matches_empty {
        let (rule, asked_end) = machine.winner(state, input, at);
        saw_end = asked_end;
        best = (rule != NO_RULE).then_some((rule, state, at));
    }
    loop {
        let Some((class, after)) = machine.class_at(input, at) else {
            saw_end |= may_grow && machine.can_continue(state);
            break;
        };
        let next = machine.step(state, class);
        if next == State::DEAD {
            tables.observe(Event::Step { state: next.0, end: after, rule: NO_RULE });
            takes_stop = best.is_none() && could_read(machine, state, input[at]);
            break;
        }
        state = next;
        at = after;
        let (rule, asked_end) = machine.winner(state, input, at);
        tables.observe(Event::Step { state: state.0, end: at, rule });
        // A longer match replaces the shorter ones, so it no longer matters whether their lookahead reached
        // the end of the input.
        saw_end = asked_end || saw_end && rule == NO_RULE;
        if rule != NO_RULE {
            best = Some((rule, state, at));
        }
        // The guard may stop a walk only once it has a match, since an error covers all that the DFA reads.
        if guard.is_empty() || best.is_none() {
            continue;
        }
        if let Some(trail) = &mut trail {
            if trail.follow(tables, input) {
                tables.observe(Event::KnownFailure);
                break;
            }
            continue;
        }
        guard.advance(tables, input, at);
        if guard.contains(state, at) {
            tables.observe(Event::KnownFailure);
            is_known = true;
            break;
        }
        // The guard never moves back, and later walks go unchecked until they reach it. So it stays near the
        // end of the match, and a trail checks the rest of this walk.
        if at >= best.map_or(0, |(.., end)| end + machine.state_count()) {
            trail = Some(Trail::new(guard, state, at));
        }
    }
    let needs_more = may_grow && saw_end;
    let ran_out = at == input.len();
    let Some((rule, last_accepting, end)) = best else {
        let end = match machine.class_at(input, at) {
            Some((_, after)) if at == start || takes_stop => after,
            _ => at,
        };
        let state = if at == start { State::DEAD } else { state };
        return Walked { rule: NO_RULE, end, ran_out, state, needs_more };
    };
    if at - end > MAX_UNGUARDED_BACKUP && !needs_more && !is_known {
        guard.insert(tables, input, last_accepting, end);
    }
    Walked { rule, end, ran_out, state, needs_more }
}

/// Whether `state` has a transition on any character whose UTF-8 starts with the byte `lead`. This is always
/// false unless the machine has [`Machine::lead_bytes`].
#[inline(always)]
fn could_read(machine: &Machine, state: State, lead: u8) -> bool {
    let goes_on = |(class, leads): (usize, &u64)| {
        leads >> (lead % 64) & 1 == 1 && machine.step(state, Class(class)) != State::DEAD
    };
    lead >= 0xC0 && machine.lead_bytes.iter().enumerate().any(goes_on)
}
