//! Finds the tokens that are one byte long, so that the lexer can look up their rules without branching on
//! each.
//!
//! Such a byte may also start a longer token, as `<` starts `<=`. A second test catches that. With the tokens
//! `(`, `<`, `<=`, `>`, `>=`, `-` and `->`:
//!
//! ```text
//! rules    (  <  >  -                  each is a token by itself,
//! longer   [<>] then =,  - then >      unless it is the first byte of one of these pairs
//! ```
//!
//! Whatever matches a pair goes on to the branches, so a pair that covers too much only costs time.

use super::byte_view::{ByteView, Step};
use super::first_bytes::FirstBytes;
use super::{ByStart, ByteSet, Role};
use crate::automata::{RuleId, StateId};

/// The lookup tables give each pair one bit of a byte.
const MAX_PAIRS: usize = 8;
/// If fewer bytes than this can start a longer token, branching on each is cheaper than testing the second
/// byte of every token.
const MIN_AMBIGUOUS: usize = 3;
/// A byte that more second bytes than this can extend is seldom a token by itself.
const MAX_SECONDS: usize = 16;

/// The tokens of one byte in a set of starts.
pub struct OneByte {
    /// Each byte, with its rule.
    pub rules: ByStart<Vec<(u8, RuleId)>>,
    /// Pairs of sets. In some start, a byte of the first set may not be a whole token if a byte of the second
    /// set follows.
    pub longer: Vec<(ByteSet, ByteSet)>,
}

/// A first byte that is a token, unless one of the `seconds` follows.
struct Candidate {
    byte: u8,
    rule: RuleId,
    seconds: ByteSet,
}

impl OneByte {
    /// Finds the tokens, and takes the first bytes that start nothing longer in any start.
    pub(super) fn find(view: &ByteView, firsts: &mut ByStart<FirstBytes>, roles: &[Role]) -> Self {
        // Many bytes and starts lead to the same state, so each state is examined once.
        let mut known: Vec<(StateId, Option<(RuleId, ByteSet)>)> = Vec::new();
        let mut ambiguous = ByteSet::default();
        let mut candidates = firsts.map(|firsts| {
            let mut candidates = Vec::new();
            for (byte, state) in firsts.iter() {
                let place = known.iter().position(|it| it.0 == state).unwrap_or(known.len());
                if place == known.len() {
                    known.push((state, token_in(view, state, roles)));
                }
                let Some((rule, seconds)) = known[place].1 else { continue };
                if !seconds.is_empty() {
                    ambiguous.insert(byte);
                }
                candidates.push(Candidate { byte, rule, seconds });
            }
            candidates
        });
        if ambiguous.len() < MIN_AMBIGUOUS {
            for candidates in candidates.values_mut() {
                candidates.retain(|it| it.seconds.is_empty());
            }
        }

        let rules = candidates.map(|candidates| {
            let mut rules = Vec::new();
            for candidate in candidates {
                rules.push((candidate.byte, candidate.rule));
            }
            rules
        });
        let mut found = Self { rules, longer: Vec::new() };
        // The first bytes that still need the branches in some start.
        let mut left = ByteSet::default();
        for (member, candidates) in candidates.values().iter().enumerate() {
            let mut finals = ByteSet::default();
            for Candidate { byte, seconds, .. } in candidates {
                if seconds.is_empty() {
                    finals.insert(*byte);
                } else {
                    found.add_pair(*byte, *seconds);
                }
            }
            left = left | (firsts.values()[member].bytes() & !finals);
        }
        for firsts in firsts.values_mut() {
            firsts.take(!left);
        }
        found
    }

    /// Whether there is no such token in any start.
    pub fn is_empty(&self) -> bool {
        self.rules.values().iter().all(Vec::is_empty)
    }

    /// Records that `first` may start a longer token before these `seconds`. Once there are `MAX_PAIRS`
    /// pairs, it joins the pair that will then have the fewest second bytes. That only sends more tokens to
    /// the branches.
    fn add_pair(&mut self, first: u8, seconds: ByteSet) {
        let covers =
            |pair: &(ByteSet, ByteSet)| pair.0.contains(first) && pair.1 & seconds == seconds;
        if self.longer.iter().any(covers) {
            return;
        }
        let is_full = self.longer.len() == MAX_PAIRS;
        let fits = |pair: &&mut (ByteSet, ByteSet)| is_full || pair.1 == seconds;
        match self.longer.iter_mut().filter(fits).min_by_key(|pair| (pair.1 | seconds).len()) {
            Some(pair) => {
                pair.0.insert(first);
                pair.1 = pair.1 | seconds;
            }
            None => self.longer.push((ByteSet::single(first), seconds)),
        }
    }
}

/// The rule of the token without fields that usually ends in this state, and the next bytes before which that
/// token may not end. `None` if the state does not suit a lookup.
fn token_in(view: &ByteView, state: StateId, roles: &[Role]) -> Option<(RuleId, ByteSet)> {
    let rule = view.mdd.winner_at_end(state)?;
    if !matches!(roles[rule.index()], Role::Plain | Role::ChangesMode) {
        return None;
    }
    if view.final_rule(state).is_some() {
        return Some((rule, ByteSet::default()));
    }
    let steps = view.steps(state);
    let seconds = ByteSet::matching(|second| steps[usize::from(second)] != Step::Stop(rule));
    let is_rarely_longer = (seconds & view.narrow_bytes()).len() <= MAX_SECONDS;
    (is_rarely_longer && !steps.contains(&Step::To(state))).then_some((rule, seconds))
}
