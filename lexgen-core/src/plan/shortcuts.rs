//! The shortcuts of one mode, tried in order on a token's first byte.
//!
//! Each is read off the MDD and finds the token that the table walk would. None backs up: whatever
//! needs that is left to the walk.

use super::branches::{Branches, Prefix};
use super::byte_view::{ByteView, Step};
use super::first_bytes::FirstBytes;
use super::run::Run;
use super::words::Words;
use super::{ByteSet, Role};
use crate::automata::{ModeId, RuleId, StateId, Verdict};

/// What their code costs rustc, which is more than it costs to find them.
const STEPS_PER_MODE: usize = 10_000;
const STEPS_PER_NODE: usize = 1500;

/// The shortcuts of one mode.
pub struct Shortcuts {
    /// Bytes that are skipped whatever follows them.
    pub spaces: Option<Run>,
    /// If some of those are trivia, the code for them in a lexer that keeps it.
    pub kept_spaces: Option<Branches>,
    /// Families of identifiers, each with the keywords among them.
    pub words: Vec<Words>,
    /// Tokens that are one byte long.
    pub one_byte: OneByte,
    /// Code for the states that the other first bytes lead to.
    pub branches: Branches,
}

/// The tokens of one byte. Such a byte may also start a longer token, as `<` starts `<=`.
#[derive(Default)]
pub struct OneByte {
    /// Each byte, with its rule.
    pub rules: Vec<(u8, RuleId)>,
    /// Pairs of first bytes and the second bytes after which they are no token alone.
    pub longer: Vec<(ByteSet, ByteSet)>,
}

impl Shortcuts {
    /// Leaves every token to the table.
    pub(super) fn none(view: &ByteView) -> Self {
        let branches = Branches::new(view, &FirstBytes(Vec::new()), &[]);
        Self {
            spaces: None,
            kept_spaces: None,
            words: Vec::new(),
            one_byte: OneByte::default(),
            branches,
        }
    }

    pub(super) fn new(view: &ByteView, mode: ModeId, roles: &[Role]) -> Self {
        let first =
            |byte| view.first_step(mode, view.class(byte)?).filter(|&to| to != StateId::DEAD);
        let mut firsts = FirstBytes((0..=u8::MAX).map(first).collect());
        let spaces = spaces(view, mode, &firsts, roles);
        let space_bytes = spaces.as_ref().map(|run| run.bytes).unwrap_or_default();
        let mut of_spaces = FirstBytes(firsts.0.clone());
        of_spaces.take(!space_bytes);
        let is_trivia = |(_, state)| role_in(view, state, roles) == Some(Role::Trivia);
        let kept_spaces =
            of_spaces.iter().any(is_trivia).then(|| Branches::new(view, &of_spaces, &[]));
        firsts.take(space_bytes);
        let before_words = FirstBytes(firsts.0.clone());
        let words = Words::find_all(view, mode, &mut firsts);
        let one_byte = OneByte::find(view, &mut firsts, roles);
        let mut prefixes = Vec::new();
        for words in &words {
            let letters = view.classes_of(words.run.bytes);
            let exits = view.classes_of(words.exits & view.narrow_bytes());
            for (byte, state) in
                before_words.iter().filter(|&(byte, _)| words.firsts.contains(byte))
            {
                if exits.iter().any(|&exit| view.mdd.table.step(state, exit) != StateId::DEAD) {
                    firsts.0[usize::from(byte)] = Some(state);
                    prefixes.push(Prefix { state, letters: letters.clone() });
                }
            }
        }
        let branches = Branches::new(view, &firsts, &prefixes);
        let nodes: usize = kept_spaces.iter().chain([&branches]).map(|it| it.nodes.len()).sum();
        view.spend(STEPS_PER_MODE + STEPS_PER_NODE * nodes);
        Self { spaces, kept_spaces, words, one_byte, branches }
    }
}

/// The role of the rule that wins in a state whatever follows.
fn role_in(view: &ByteView, state: StateId, roles: &[Role]) -> Option<Role> {
    let Verdict::Accept(rule) = view.mdd.table.verdict(state) else { return None };
    Some(roles[rule.index()])
}

/// A first byte can be dropped if it is skipped, and all that could extend its match would be
/// skipped in the same way as a token's start.
fn spaces(view: &ByteView, mode: ModeId, firsts: &FirstBytes, roles: &[Role]) -> Option<Run> {
    let table = &view.mdd.table;
    let is_space = |state: StateId| {
        let restarts = |(target, classes): (StateId, Vec<_>)| {
            target == state && classes.into_iter().all(|c| view.first_step(mode, c) == Some(state))
        };
        matches!(role_in(view, state, roles), Some(Role::Skip | Role::Trivia))
            && table.edges(state).into_iter().all(restarts)
    };
    Run::over(firsts.iter().filter(|&(_, state)| is_space(state)).map(|(byte, _)| byte).collect())
}

impl OneByte {
    /// The pairs must fit the bits of a byte.
    const MAX_PAIRS: usize = 8;
    /// With fewer such bytes, branching on each is cheaper than testing every second byte.
    const MIN_AMBIGUOUS: usize = 3;
    /// A byte that so many others extend is more likely the start of a longer token.
    const MAX_SECONDS: usize = 16;

    fn find(view: &ByteView, firsts: &mut FirstBytes, roles: &[Role]) -> Self {
        let mut found = Self::default();
        let mut ambiguous = Vec::new();
        for (byte, state) in firsts.iter() {
            let is_plain = |rule: &RuleId| roles[rule.index()] == Role::Plain;
            let Some(rule) = view.mdd.winner_at_end(state).filter(is_plain) else { continue };
            if view.final_rule(state).is_some() {
                found.rules.push((byte, rule));
                continue;
            }
            let steps = view.steps(state);
            let seconds =
                ByteSet::matching(|second| steps[usize::from(second)] != Step::Stop(rule));
            let is_rarely_longer = (seconds & view.narrow_bytes()).len() <= Self::MAX_SECONDS;
            if is_rarely_longer && !steps.contains(&Step::To(state)) {
                ambiguous.push((byte, rule, seconds));
            }
        }
        firsts.take(found.rules.iter().map(|&(byte, _)| byte).collect());
        if ambiguous.len() >= Self::MIN_AMBIGUOUS {
            for (byte, rule, seconds) in ambiguous {
                found.rules.push((byte, rule));
                found.add_pair(byte, seconds);
            }
        }
        found
    }

    /// Past the limit a pair joins the one that it widens least. That only sends more to the branches.
    fn add_pair(&mut self, first: u8, seconds: ByteSet) {
        let is_full = self.longer.len() == Self::MAX_PAIRS;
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
