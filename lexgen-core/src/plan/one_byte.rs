//! The tokens of one byte, which are looked up. Such a byte may also start a longer token, as `<` starts `<=`.

use super::byte_view::{ByteView, Step};
use super::first_bytes::FirstBytes;
use super::{ByStart, ByteSet, Role};
use crate::automata::{RuleId, StateId};

/// The pairs must fit the bits of a byte.
const MAX_PAIRS: usize = 8;
/// With fewer such bytes, branching on each is cheaper than testing every second byte.
const MIN_AMBIGUOUS: usize = 3;
/// A byte that so many others extend is more likely the start of a longer token.
const MAX_SECONDS: usize = 16;

/// The tokens of one byte in a set of starts.
pub struct OneByte {
    /// Each byte, with its rule.
    pub rules: ByStart<Vec<(u8, RuleId)>>,
    /// Pairs of first bytes and the second bytes after which they are no token alone, in some start.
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
        let mut known: Vec<(StateId, Option<(RuleId, ByteSet)>)> = Vec::new();
        let mut candidate = |(byte, state)| {
            let place = known.iter().position(|it| it.0 == state).unwrap_or_else(|| {
                known.push((state, token_in(view, state, roles)));
                known.len() - 1
            });
            known[place].1.map(|(rule, seconds)| Candidate { byte, rule, seconds })
        };
        let mut candidates = firsts.map(|it| Vec::from_iter(it.iter().filter_map(&mut candidate)));
        let ambiguous = candidates.values().iter().flatten().filter(|it| !it.seconds.is_empty());
        if ByteSet::from_iter(ambiguous.map(|it| it.byte)).len() < MIN_AMBIGUOUS {
            candidates.values_mut().iter_mut().for_each(|it| it.retain(|it| it.seconds.is_empty()));
        }

        let rules = candidates.map(|all| Vec::from_iter(all.iter().map(|it| (it.byte, it.rule))));
        let mut found = Self { rules, longer: Vec::new() };
        let mut left = ByteSet::default();
        for (candidates, firsts) in candidates.values().iter().zip(firsts.values()) {
            let mut finals = ByteSet::default();
            for Candidate { byte, seconds, .. } in candidates {
                if seconds.is_empty() {
                    finals.insert(*byte);
                } else {
                    found.add_pair(*byte, *seconds);
                }
            }
            left = left | firsts.iter().map(|(byte, _)| byte).collect::<ByteSet>() & !finals;
        }
        firsts.values_mut().iter_mut().for_each(|firsts| firsts.take(!left));
        found
    }

    /// Whether there is no such token in any start.
    pub fn is_empty(&self) -> bool {
        self.rules.values().iter().all(Vec::is_empty)
    }

    /// Past the limit a pair joins the one that it widens least. That only sends more to the branches.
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
            None => self.longer.push((ByteSet::from_iter([first]), seconds)),
        }
    }
}

/// The fieldless token that usually ends in this state, and the next bytes before which it may not.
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
