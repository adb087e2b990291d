//! The shortcuts of one set of starts, tried in order on a token's first byte.
//!
//! Each is read off the MDD and finds the token that the table walk would. None backs up: whatever
//! needs that is left to the walk.

use super::branches::Branches;
use super::byte_view::ByteView;
use super::chosen::Prefix;
use super::first_bytes::FirstBytes;
use super::one_byte::OneByte;
use super::run::Run;
use super::starts::Start;
use super::words::Words;
use super::{ByStart, Role};
use crate::automata::{ModeId, StateId};

/// What a node's code costs rustc, which is more than it costs to find it.
const STEPS_PER_NODE: usize = 1500;

/// The shortcuts of one set of starts.
pub struct Shortcuts {
    /// The starts that take them. Those that the MDD does not tell apart are one member.
    pub starts: ByStart<Vec<ModeId>>,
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

impl Shortcuts {
    /// Plans one of `set_count` sets of starts.
    pub(super) fn new(
        view: &ByteView,
        starts: &ByStart<Start>,
        set_count: usize,
        roles: &[Role],
    ) -> Self {
        let spaces = starts.values()[0].spaces.clone();
        let space_bytes = spaces.as_ref().map(|run| run.bytes).unwrap_or_default();
        let of_spaces = starts.map(|start| start.firsts.without(!space_bytes));
        let is_trivia = |(_, state)| view.role_in(state, roles) == Some(Role::Trivia);
        let has_trivia = of_spaces.values().iter().flat_map(FirstBytes::iter).any(is_trivia);
        let kept_spaces = has_trivia.then(|| Branches::new(view, &of_spaces, &[], set_count));

        let words = Words::merge_all(view, &starts.map(|start| &start.words[..]));
        let taken = words.iter().fold(space_bytes, |bytes, words| bytes | words.firsts);
        let mut firsts = starts.map(|start| start.firsts.without(taken));
        let one_byte = OneByte::find(view, &mut firsts, roles);

        let mut prefixes = Vec::new();
        for words in &words {
            for (start, firsts) in starts.values().iter().zip(firsts.values_mut()) {
                give_back_prefixes(view, words, &start.firsts, firsts, &mut prefixes);
            }
        }
        let branches = Branches::new(view, &firsts, &prefixes, set_count);
        let nodes: usize = kept_spaces.iter().chain([&branches]).map(|it| it.nodes.len()).sum();
        view.spend(STEPS_PER_NODE * nodes);
        let starts = starts.map(|start| start.modes.clone());
        Self { starts, spaces, kept_spaces, words, one_byte, branches }
    }
}

/// Lets the branches have the first bytes of words that can also open another token, as `b` opens `b"…"`.
fn give_back_prefixes(
    view: &ByteView,
    words: &Words,
    all: &FirstBytes,
    firsts: &mut FirstBytes,
    prefixes: &mut Vec<Prefix>,
) {
    let exits = view.classes_of(!words.run.bytes & view.narrow_bytes());
    for (byte, state) in all.iter().filter(|&(byte, _)| words.firsts.contains(byte)) {
        if exits.iter().all(|&exit| view.mdd.table.step(state, exit) == StateId::DEAD) {
            continue;
        }
        firsts.0[usize::from(byte)] = Some(state);
        if prefixes.iter().all(|prefix| prefix.state != state) {
            prefixes.push(Prefix { state, letters: view.classes_of(words.run.bytes) });
        }
    }
}
