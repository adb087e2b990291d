//! The plain table walk. It defines what a lexer does; every shortcut must agree with it.

use super::guard::{Guard, Trail};
use super::machine::{Class, Machine, NO_RULE, Rule, State};
use super::tables::{Event, Tables};

/// Backing up this little costs a constant for each token, so the guard need not hear of it.
pub const MAX_UNGUARDED_BACKUP: usize = 16;

/// The result of a walk.
pub(crate) struct Walked {
    /// The rule of the longest match, or `NO_RULE`.
    pub(crate) rule: Rule,
    /// The end of that match. Without one, where the automaton stopped, and at least one unit on.
    pub(crate) end: usize,
    /// Whether the automaton read to the end of the input.
    pub(crate) ran_out: bool,
    /// The last live state, or the dead one if it read nothing.
    pub(crate) state: State,
    /// Whether input that is still to come could change the result.
    pub(crate) needs_more: bool,
}

/// Walks from `state` at `start` until the automaton stops, and goes back to the last state that accepted.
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
    let (mut trail, mut is_known) = (None::<Trail<_>>, false);
    let mut at = start;
    let (mut best, mut saw_end, mut takes_stop) = (None, false, false);
    tables.observe(Event::Start { state: state.0 });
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
        (state, at) = (next, after);
        let (rule, asked_end) = machine.winner(state, input, at);
        tables.observe(Event::Step { state: state.0, end: at, rule });
        // Once a longer match is certain, what a shorter one's context would see is of no account.
        saw_end = asked_end || saw_end && rule == NO_RULE;
        if rule != NO_RULE {
            best = Some((rule, state, at));
        }
        // Without a match the walk goes on, since the error covers all that it reads.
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
        if at >= best.map_or(0, |(.., end)| end + machine.state_count()) {
            trail = Some(Trail::new(guard, state, at));
        }
    }
    let (needs_more, ran_out) = (may_grow && saw_end, at == input.len());
    let Some((rule, last_accepting, end)) = best else {
        let stop = machine.class_at(input, at).filter(|_| at == start || takes_stop);
        let end = stop.map_or(at, |(_, after)| after);
        let state = if at == start { State::DEAD } else { state };
        return Walked { rule: NO_RULE, end, ran_out, state, needs_more };
    };
    if at - end > MAX_UNGUARDED_BACKUP && !needs_more && !is_known {
        guard.insert(tables, input, last_accepting, end);
    }
    Walked { rule, end, ran_out, state, needs_more }
}

/// Whether a character that starts with `lead` could go on from `state`. See [`Machine::lead_bytes`].
#[inline(always)]
fn could_read(machine: &Machine, state: State, lead: u8) -> bool {
    let goes_on = |(class, leads): (usize, &u64)| {
        leads >> (lead % 64) & 1 == 1 && machine.step(state, Class(class)) != State::DEAD
    };
    lead >= 0xC0 && machine.lead_bytes.iter().enumerate().any(goes_on)
}
